"""A formula that is one of the laws, or is one but for a slip.

Why: a law is typed again in every workbook, and one wrong bracket or constant goes unseen.
Example: `=4*Q/PI()*D^2` under "Velocity" should be `=4*Q/(PI()*D^2)`.
Fix: the law's call, or the formula without the slip. It is unsafe where a heading may be what is
wrong, and in a branch that no cell takes.
"""

from hydrosheet.audit.algebra.branches import Fork, first_not_taken, forks_to, kept, values_of
from hydrosheet.audit.algebra.monomials import has_cells, near
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.audit.readings import Factor, Reading
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Constant, Node

STALE = 1e-3  # how far a saved value may be from what its formula gives


def check(examination: Examination) -> Judgments:
    judge = _Judge(examination)
    readings = examination.knowledge.readings
    judged = {at: found for at, own in readings.items() if own and (found := judge.cell(at, own))}
    judged |= judge.unused_branches()
    _settle_helpers(examination, judged)
    _drop_those_of_other_trades(examination, judged)
    return judged.items()


class _Judge:
    """A cell's verdict is that of the branch that it takes."""

    def __init__(self, examination: Examination) -> None:
        self.knowledge, self.workbook = examination.knowledge, examination.workbook
        self.evaluator = self.knowledge.evaluator
        self.forks: dict[Node, list[Fork]] = {}
        self.only_guards: dict[Node, bool] = {}
        self.taken: set[Node] = set()
        self.passed_over: dict[Node, tuple[Address, Reading]] = {}

    def cell(self, at: Address, readings: list[Reading]) -> Judgment | None:
        shape, used, others = self.workbook.shapes[at], [], []
        shows_its_value = bool(self.workbook.number(at))
        for reading in readings:
            if reading.node not in self.forks:
                self.forks[reading.node] = forks_to(shape.tree, reading.node)
                self.only_guards[reading.node] = all(
                    map(_gives_nothing_else, self.forks[reading.node])
                )
            forks = self.forks[reading.node]
            is_open = forks and not (
                shows_its_value and reading.is_the_value and self.only_guards[reading.node]
            )
            other = first_not_taken(forks, self.evaluator, at) if is_open else None
            if other is None:
                used.append(reading)
                self.taken.add(reading.node)
            else:
                others.append(other.branch)
                self._note_passed_over(at, reading)
        if used:
            return self._judgment(at, used, readings)
        is_guarded = not any(has_cells(value) for each in others for value in values_of(each))
        sound = [reading for reading in readings if reading.is_sound]
        if is_guarded:  # such as a row that waits for data
            return (
                self._judgment(at, readings, readings)
                if sound == readings
                else self._as_its_column(at, readings)
            )
        message = "Not checked: the branch that it takes is no law that is known"
        return Judgment(UNCHECKED, "unsure", message, None, message) if sound else None

    def _as_its_column(self, at: Address, readings: list[Reading]) -> Judgment | None:
        """A blank row has the fault of its column, so that a fix reaches it too."""
        is_idle = not self.workbook.number(at)
        return self._judgment(at, readings, readings) if is_idle else None

    def _note_passed_over(self, at: Address, reading: Reading) -> None:
        if reading.verdict == "fault" and not reading.rests_on_units:
            self.passed_over.setdefault(reading.node, (at, reading))

    def unused_branches(self) -> dict[Address, Judgment]:
        """A fault that no cell shows today is told once, with the test that would bring it out."""
        found = {}
        for node, (at, reading) in self.passed_over.items():
            if node not in self.taken and self.workbook.number(at):
                choice, branch = self.forks[node][-1]
                test = self.workbook.shapes[at].written(at, choice.args[0])
                when = (
                    "is false"
                    if choice.is_call("IF") and branch is not choice.args[1]
                    else "calls for it"
                )
                message = (
                    f"{_worded(reading, at)}; that branch is not in use now,"
                    f" but is when {test} {when}"
                )
                found[at] = Judgment(
                    reading.law,
                    "fault",
                    message,
                    None,
                    at,
                    self.knowledge.readings[at],
                    is_safe_to_fix=False,
                )
        return found

    def _judgment(self, at: Address, used: list[Reading], every: list[Reading]) -> Judgment:
        shape, first, actual = self.workbook.shapes[at], used[0], self.workbook.number(at)
        verdict, message = first.verdict, _worded(first, at)
        parts, is_known, is_changed = {}, True, verdict != "ok"
        for reading in used:
            value = self.evaluator.number(reading.node, at)
            if reading.node is shape.tree and actual is not None:
                if value is None:
                    value = actual
                elif reading.is_sound and not reading.friction and not near(actual, value, STALE):
                    verdict = "unsure"
                    message += "; but its saved value is not what the formula gives: recalculate"
            if value is None and isinstance(reading.detail, Factor):  # f needs no value to start
                value = 1.0
            right = None if value is None else reading.right_value(value, at)
            if right is not None:
                parts[reading.node] = right
                is_changed |= verdict != "ok" or not near(right, value or 0, 1e-9)
            elif reading.verdict != "ok":
                is_known = False
        if is_known and not is_changed and actual is not None:
            expected: float | None = actual
        else:
            expected = self.knowledge.value_with(at, parts) if is_known else None
        if expected is None and verdict == "ok":
            expected = actual
        judgment = Judgment(
            first.law, verdict, message, expected, (first.message, shape), every, units=first.units
        )
        if verdict == "fault":
            judgment.is_safe_to_fix = all(reading.is_safe_to_fix for reading in used)
            self._check_its_labels(at, first, judgment)
        return judgment

    def _check_its_labels(self, at: Address, reading: Reading, judgment: Judgment) -> None:
        """A fault of units stands only on labels that are surely those of its cells."""
        cells = [at, *self.workbook.precedents(at)] if reading.rests_on_units else []
        layout = self.knowledge.layout
        if not all(layout.is_firm(cell) for cell in cells if layout.label(cell).units):
            judgment.verdict, judgment.kind = "unsure", (judgment.kind, "unsure")
            judgment.message += "; check the units that its labels give"


def _gives_nothing_else(fork: Fork) -> bool:
    """Whether each other branch is text or 0, so that any other number shows this one taken."""
    others = (branch for branch in kept(fork.choice) if branch is not fork.branch)
    return all(isinstance(branch, Constant) and not branch.number for branch in others)


def _worded(reading: Reading, at: Address) -> str:
    return reading.scope.worded(reading.message, reading.shift_to(at))


def _settle_helpers(examination: Examination, judged: dict[Address, Judgment]) -> None:
    """A piece of a law is not judged as if it were the whole."""
    workbook = examination.workbook
    absorbed: dict[Address, Reading] = {}
    for at, judgment in judged.items():
        for reading in judgment.readings:
            if reading.helpers and reading.verdict != "unsure":
                absorbed |= {each.at(reading.shift_to(at)): reading for each in reading.helpers}
    for at, reading in absorbed.items():
        own = judged.get(at)
        if own and own.verdict == "unsure":
            del judged[at]
        elif own and own.verdict == "fault" and reading.is_sound:
            own.verdict = "unsure"
            own.message += "; but a cell that reads it makes up for that"
        elif not own and reading.is_sound and _is_a_piece(workbook.shapes.get(at), reading):
            message = f"{reading.title}: one of its constants, worked out in a cell of its own"
            judged[at] = Judgment(reading.law, "ok", message, workbook.number(at), message)


def _is_a_piece(helper: Shape | None, reading: Reading) -> bool:
    return helper is not None and not helper.numbers.isdisjoint(reading.marks_of_pieces)


def _drop_those_of_other_trades(examination: Examination, judged: dict[Address, Judgment]) -> None:
    """A circle is a pipe only beside other laws, and is at fault only where it feeds one."""
    common = {at for at, each in judged.items() if each.readings and each.readings[0].is_common}
    for at in common:
        is_ours = at[0] in examination.hydraulic_sheets
        if (
            is_ours
            and judged[at].verdict in ("fault", "unsure")
            and not judged[at].readings[0].rests_on_units
        ):
            fed = examination.workbook.dependants(at, 8)
            is_ours = any(cell in judged and cell not in common for cell in fed)
        if not is_ours:
            del judged[at]


RULE = Rule("law", check)
