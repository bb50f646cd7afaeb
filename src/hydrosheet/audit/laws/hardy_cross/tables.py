"""The verdicts on Hardy Cross tables."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.laws.hardy_cross.loops import Loop, Pipe, loops_in, value_after
from hydrosheet.core.text import listing
from hydrosheet.formulas.tree import Address, Sum
from hydrosheet.formulas.workbook import Workbook, shown

LAW = "hardy_cross"
_UNSIGNED = "the head losses are added without regard to direction, so the loop cannot balance"
BALANCED, UNBALANCED = 0.01, 0.04  # |Σh| over Σ|h|


def judgments(knowledge: Knowledge) -> Iterator[tuple[Address, Judgment]]:
    workbook, loops = knowledge.workbook, loops_in(knowledge)
    tables = [_Table(workbook, loop, loops) for loop in loops]
    for table in tables:
        yield from table.judgments()
    yield from _on_shared_pipes(knowledge, [table for table in tables if table.is_sound])


def _on_shared_pipes(
    knowledge: Knowledge, tables: list["_Table"]
) -> Iterator[tuple[Address, Judgment]]:
    """A pipe that is in two loops of one trial takes the corrections of both."""
    workbook, alike = knowledge.workbook, defaultdict(list)
    for table in tables:
        for at, (pipe, _) in table.updates.items():
            if name := _name(knowledge, pipe, table.pipes):
                sizes = f"{abs(pipe.flow):.9g} {abs(pipe.loss):.9g}"
                alike[at[0], name, sizes].append((table, pipe, at))
    for pair in alike.values():
        loops = {frozenset(_name(knowledge, p, t.pipes) for p in t.pipes) for t, _, _ in pair}
        if len(pair) != 2 or len(loops) != 2:
            continue
        steps = [table.step_of(pipe) for table, pipe, _ in pair]
        for (_, pipe, at), other in zip(pair, steps[::-1], strict=True):
            right = abs(pipe.flow) + sum(steps)
            values = (workbook.number(cell) or 0 for cell in (at, *workbook.readers(at)))
            is_off = all(abs(abs(value) - abs(right)) > abs(other) / 2 for value in values)
            if is_off and abs(other) > 0.002 * abs(pipe.flow):
                reason = (
                    "this pipe is shared, and does not take the other loop's correction rightly"
                )
                message = f"Hardy Cross: {reason}, so the flows at its ends no longer add up"
                expected = right * math.copysign(1, pipe.flow)
                yield at, Judgment(LAW, "fault", message, expected, "shared pipe")


def _name(knowledge: Knowledge, pipe: Pipe, among: list[Pipe]) -> str:
    """The text at the left that tells it from its loop's other pipes; AB is the same as BA."""
    for column in range(1, pipe.flow_cell[2]):
        texts = {each: knowledge.layout.texts.get((*each.flow_cell[:2], column)) for each in among}
        if all(texts.values()) and len(set(texts.values())) == len(among):
            return "".join(sorted(texts[pipe] or ""))
    return ""


class _Table:
    """The verdicts on one loop in one trial."""

    def __init__(self, workbook: Workbook, loop: Loop, loops: list[Loop]) -> None:
        self.workbook, self.loop, self.loops, self.pipes = workbook, loop, loops, loop.pipes
        self.value = workbook.number(loop.at) or 0.0
        first = self.pipes[0]
        self.factor = abs(first.slope * first.flow / first.loss) * loop.divisor
        self.unit = 10.0 ** math.floor(math.log10(self.factor / 0.6))  # flows in L/s, say
        self.factor /= self.unit
        exponents = [pipe.exponent for pipe in self.pipes if pipe.exponent]
        self.exponent = round(exponents[0], 3) if exponents else 0.0
        self.updates = self._updates()
        self.is_sound = False  # known once it has been judged

    def step_of(self, pipe: Pipe) -> float:
        """By how much this loop's correction makes the size of a pipe's flow grow."""
        return math.copysign(self.value, -sum(self.loop.losses) * pipe.loss)

    def judgments(self) -> Iterator[tuple[Address, Judgment]]:
        slips = [*self._wrong_terms()]
        yield from ((at, self._judgment("fault", why, right)) for at, why, right in slips)
        updates = self.updates
        wrong_way = [at for at, (_, way) in updates.items() if way * self._pull() > 0]
        ways = Counter(way for _, way in updates.values())
        sign = -ways.most_common(1)[0][0] if ways and self.value else -1
        if not ways and self.value * sum(pipe.loss for pipe in self.pipes) > 0:
            sign = 1  # it is subtracted from the flows by hand
        reason = self._mistake(slips, bool(updates) and len(wrong_way) == len(updates))
        yield self.loop.at, self._correction(reason, sign)
        steps = (abs((self.workbook.number(at) or 0) - p.flow) for at, (p, _) in updates.items())
        self.is_sound = not reason and any(near(step, abs(self.value)) for step in steps)
        if not reason:
            yield from self._on_updates(updates, wrong_way)
        for pipe in self.pipes:
            if not pipe.has_lost_its_sign and pipe.loss_cell in self.workbook.shapes:
                value = self.workbook.number(pipe.loss_cell)
                yield pipe.loss_cell, self._judgment("ok", "a pipe's head loss, h = r Qⁿ", value)

    def _judgment(
        self, verdict: str, reason: str, expected: float | None, kind: object = None
    ) -> Judgment:
        return Judgment(LAW, verdict, f"Hardy Cross: {reason}", expected, kind or reason[:25])

    def _pull(self) -> float:
        """Positive where the correction has the sign of Σh."""
        return self.value * sum(pipe.loss for pipe in self.pipes)

    def _wrong_terms(self) -> Iterator[tuple[Address, str, float]]:
        total = sum(pipe.slope for pipe in self.pipes)
        sizes = sum(abs(pipe.slope) for pipe in self.pipes)
        divides_by_sizes = near(
            abs(self.value * self.loop.divisor) * sizes, abs(sum(p.loss for p in self.pipes)), 1e-3
        )
        signed = not near(abs(total), sizes, 1e-9) and not divides_by_sizes
        for pipe in self.pipes:
            if pipe.has_lost_its_sign:
                flow = shown(pipe.flow_cell, pipe.loss_cell[0])
                why = f"the flow {flow} is negative, but its head loss is still added as positive"
                yield pipe.loss_cell, why, -(self.workbook.number(pipe.loss_cell) or 0)
            elif signed and pipe.slope < 0:
                why = "h/Q is negative here, and is summed with its sign; the sum must be of sizes"
                yield pipe.slope_cell, why, -pipe.slope

    def _mistake(self, slips: list[tuple[Address, str, float]], is_backwards: bool) -> str:
        sheet, n = self.loop.at[0], self.exponent or 2
        held = {pipe.slope_cell: self.workbook.number(pipe.slope_cell) or 0 for pipe in self.pipes}
        flipped = {p.loss_cell: -(self.workbook.number(p.loss_cell) or 0) for p in self.pipes}
        if self.value and value_after(self.workbook, held | flipped, self.loop.at) * self.value > 0:
            return "the correction has lost its sign to ABS, so it can push the flows the wrong way"
        if slips:
            cells = listing(shown(at, sheet) for at, _, _ in slips)
            return f"its sums take {cells} with the wrong sign"
        if self._is_unsigned():
            return _UNSIGNED
        if near(self.factor, n * n, 0.09):
            return f"the exponent {n:g} is applied twice, in h/Q's column and in the correction"
        if near(self.factor, 1, 0.02):
            return f"the exponent {n:g} is missing from the divisor"
        if is_backwards:
            return "the correction has the wrong sign, and drives the flows away from balance"
        return ""

    def _is_unsigned(self) -> bool:
        is_one_way = len({pipe.loss > 0 for pipe in self.pipes}) == 1 and len(self.pipes) > 2
        return is_one_way and self._never_signed()

    def _never_signed(self) -> bool:
        """First guesses may all run one way round, but then a reversed flow reverses its loss."""
        return all(
            value_after(self.workbook, {pipe.flow_cell: -pipe.flow}, pipe.loss_cell) * pipe.loss > 0
            or not self._is_followed()
            for pipe in self.pipes
        )

    def _correction(self, mistake: str, sign: float) -> Judgment:
        losses, n = self.loop.losses, self.exponent or 2
        fair = 1.8 <= self.factor <= 2.05
        slope = sum(abs(pipe.loss / pipe.flow) for pipe in self.pipes) * self.unit
        expected = sign * sum(losses) / ((self.factor if fair else n) * slope)
        if mistake:
            return self._judgment("fault", mistake, None if mistake is _UNSIGNED else expected)
        if not fair:
            return self._judgment(
                "unsure", f"it divides by {self.factor:.3g} Σ|h/Q|, not {n:g}", expected
            )
        share = abs(sum(losses)) / sum(map(abs, losses))
        if share > BALANCED and not self._is_followed():
            reason = (
                f"the last trial is not balanced: the loop's losses add up to {sum(losses):.3g},"
                f" {share:.0%} of their total, where they should cancel; it needs more trials"
            )
            return self._judgment("fault" if share > UNBALANCED else "unsure", reason, 0.0)
        if (near(self.factor, 1.85, 0.005) and near(n, 2, 0.005)) or (
            near(self.factor, 2) and near(n, 1.85, 0.003)
        ):
            reason = (
                f"it divides by {self.factor:.3g} for an exponent of {n:g}, which only slows it"
            )
            return self._judgment("variant", reason, expected * self.factor / n)
        return self._judgment(
            "ok", "the loop's correction agrees with the law", self.value or expected
        )

    def _is_followed(self) -> bool:
        """Whether the same loop has another trial, linked to this one or typed in after it."""
        following = set(self.workbook.dependants(self.loop.at, 60))
        mine, later = _resistances(self.loop), self.loops[self.loops.index(self.loop) + 1 :]
        fed = (p.flow_cell for x in self.loops if x is not self.loop for p in x.pipes)
        is_circular = self.loop.at in following or self.pipes[0].flow_cell in following
        if not following.isdisjoint(fed) and not is_circular:
            return True
        return any(
            len(other.pipes) == len(mine)
            and all(near(a, b, 0.25) for a, b in zip(_resistances(other), mine, strict=True))
            and self._starts_from_here(other)
            for other in later
        )

    def _starts_from_here(self, other: Loop) -> bool:
        step = abs(self.value)
        pairs = list(zip(self.pipes, other.pipes, strict=True))
        moved = [abs(abs(a.flow) - abs(b.flow)) for a, b in pairs]
        return any(near(each, step, 0.25) or near(each * self.unit, step, 0.25) for each in moved)

    def _updates(self) -> dict[Address, tuple[Pipe, float]]:
        """Each cell that adds the correction to a flow, and how that changes the pipe's loss."""
        found, workbook = {}, self.workbook
        by_flow = {pipe.flow_cell: pipe for pipe in self.pipes}
        readers = workbook.readers(self.loop.at)
        for at in dict.fromkeys(
            [*readers, *(r for cell in readers for r in workbook.readers(cell))]
        ):
            flows = [by_flow[cell] for cell in workbook.precedents(at) if cell in by_flow]
            value = workbook.number(at)
            if len(flows) != 1 or value is None or Sum not in workbook.shapes[at].kinds:
                continue
            pipe, step = flows[0], abs(flows[0].flow) * 1e-3
            held = {
                cell: workbook.number(cell) or 0
                for cell in workbook.precedents(at)
                if cell not in readers
            }
            held |= {self.loop.at: self.value}
            by_correction = (
                value_after(workbook, held | {self.loop.at: self.value + step}, at) - value
            )
            by_flow_step = (
                value_after(workbook, held | {pipe.flow_cell: pipe.flow + step}, at) - value
            )
            if abs(by_flow_step) > step / 2 and abs(by_correction) > step * 1e-6:
                found[at] = (
                    pipe,
                    math.copysign(1, by_correction * by_flow_step * pipe.loss * pipe.flow),
                )
        return found

    def _on_updates(
        self, updates: dict[Address, tuple[Pipe, float]], wrong_way: list[Address]
    ) -> Iterator[tuple[Address, Judgment]]:
        by_row = {pipe.flow_cell[:2]: pipe for pipe in self.pipes}
        in_rows = sum(at[:2] == pipe.flow_cell[:2] for at, (pipe, _) in updates.items())
        for at, (pipe, _) in updates.items():
            own = by_row.get(at[:2])
            if own and own is not pipe and in_rows * 2 > len(updates) and len(by_row) > 1:
                read, meant = (shown(each.flow_cell, at[0]) for each in (pipe, own))
                right = value_after(
                    self.workbook, {pipe.flow_cell: own.flow, self.loop.at: self.value}, at
                )
                reason = f"it corrects {read}, the flow of another row, where its own is {meant}"
                yield at, self._judgment("fault", reason, right)
            elif at in wrong_way:
                reason = "it applies the correction the other way from the rest of its loop"
                yield (
                    at,
                    self._judgment(
                        "fault", reason, value_after(self.workbook, {self.loop.at: -self.value}, at)
                    ),
                )
            else:
                yield at, self._judgment("ok", "a corrected flow", self.workbook.number(at))


def _resistances(loop: Loop) -> list[float]:
    return [abs(pipe.loss) / abs(pipe.flow) ** (pipe.exponent or 1.9) for pipe in loop.pipes]
