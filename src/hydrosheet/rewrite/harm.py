"""The rewrites that would harm the rest of the workbook, each with the reason."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property

from hydrosheet.audit.findings import Judgment, figure
from hydrosheet.cells.values import Cell, CellError
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import shown
from hydrosheet.rewrite.decisions import BALANCED, Decisions
from hydrosheet.rewrite.precedents import read_by
from hydrosheet.rewrite.proof import EXACT, Refusal
from hydrosheet.rewrite.proving import Recomputation, Values, is_alike

CHAINED = 10 * EXACT  # how far a right cell may move with the right cells that it reads

_CANCELS = 0.02  # how nearly two errors must make up for each other
_FEW = 3  # cells with one formula; a value that is sought in each row has a difference beside it
_SOUGHT_DIGITS = 4  # nobody types more


class Comparison:
    """The workbook with and without the `changed` cells' new formulas."""

    def __init__(
        self, whole: Recomputation, changed: Mapping[Address, Judgment], old: Values, new: Values
    ) -> None:
        self.whole, self.workbook, self.changed = whole, whole.workbook, changed
        self.old, self.new = old, new
        self.decisions = Decisions(self.workbook, old, new)

    @cached_property
    def moved(self) -> set[Address]:
        """A decision that leaves its cell's value as it was does no harm."""
        old, new = self.old.get, self.new.get
        return {at for at in (*self.whole.results, *self.changed) if old(at) != new(at)}

    def of_rewrites(self) -> dict[Address, Refusal]:
        """A right or a rounded cell may move numbers a little, and must decide nothing anew."""
        harms, far = dict(self._errors_and_balances()), []
        for at in self.moved - harms.keys():
            old, new = self.old.get(at), self.new.get(at)
            if isinstance(old, float) and isinstance(new, float):
                if at in self.changed and not is_alike(new, old, CHAINED):
                    far.append(at)
            elif not is_alike(new, old, 0) and not isinstance(old, CellError):
                harms[at] = f"would change from {_quoted(old)} to {_quoted(new)}"
        for at in self._beyond_rounding(far):
            harms[at] = "would have another value in the whole workbook, recomputed"
        for at, flip in self.decisions.flips(self.moved - harms.keys()).items():
            harms[at] = f"{flip}, and go from {figure(self.old[at])} to {figure(self.new[at])}"
        return self._blamed(harms, "with a call here")

    def of_fixes(self) -> dict[Address, Refusal]:
        """A fix is meant to change what follows, but must make no right cell wrong."""
        harms = dict(self._errors_and_balances())
        for at in self.changed:
            for reader in set(self.workbook.readers(at)) - self.changed.keys():
                if self._makes_up_for(reader, at):
                    harms[reader] = "would go wrong, since it makes up for this fault: fix the two"
        return self._blamed(harms, "with this fault fixed")

    def flips(self) -> list[Address]:
        """The cells that decide otherwise, or show other words."""
        changed = {at for at in self.moved if not is_alike(self.new.get(at), self.old.get(at), 0)}
        words = {at for at in changed if not isinstance(self.new.get(at), float)}
        return sorted(words | self.decisions.flips(changed - words).keys())

    def _beyond_rounding(self, cells: list[Address]) -> list[Address]:
        """Those that no rounded constant, their own or an earlier cell's, accounts for."""
        exact = [at for at in cells if self.changed[at].verdict == "ok"]
        rounded = (at for at, judgment in self.changed.items() if judgment.verdict != "ok")
        may_move = self.whole.following(rounded) if exact else set()
        return [at for at in exact if at not in may_move]

    def _errors_and_balances(self) -> Iterator[tuple[Address, str]]:
        for at in self.moved:
            old, new = self.old.get(at), self.new.get(at)
            if isinstance(new, CellError) and not isinstance(old, CellError):
                yield at, f"would give {new}"
            elif self.decisions.breaks_balance(at):
                yield at, f"would no longer balance ({figure(new)}), and Goal Seek be needed again"
            elif target := self._missed_target(at):
                yield at, f"would no longer match {shown(target)}, and Goal Seek be needed again"

    def _missed_target(self, at: Address) -> Address | None:
        """The typed cell that this one was made to equal, by seeking one of its inputs."""
        old, new, shape = self.old.get(at), self.new.get(at), self.workbook.shapes.get(at)
        if not isinstance(old, float) or is_alike(new, old, 2 * BALANCED):
            return None
        if shape is None or self._uses[shape] > _FEW:
            return None
        start = bisect_left(self._typed, (old - BALANCED * abs(old),))
        near = [
            cell for value, cell in self._typed[start : start + 5] if is_alike(value, old, BALANCED)
        ]
        behind = self._typed_behind(at) if near else {}
        is_sought = any(float(f"{v:.{_SOUGHT_DIGITS}g}") != v for v in behind.values())
        return next((cell for cell in near if is_sought and cell not in behind), None)

    @cached_property
    def _uses(self) -> Counter[object]:
        return Counter(self.workbook.shapes.values())

    @cached_property
    def _typed(self) -> list[tuple[float, Address]]:
        values, shapes = self.workbook.values.items(), self.workbook.shapes
        return sorted((v, at) for at, v in values if isinstance(v, float) and at not in shapes)

    def _typed_behind(self, at: Address) -> dict[Address, float]:
        waiting, seen = [at], {at}
        for cell in waiting:
            fresh = set(read_by(self.workbook, cell)) - seen
            seen |= fresh
            waiting += fresh
        return {
            cell: self.workbook.number(cell) or 0 for cell in seen if self.workbook.is_typed(cell)
        }

    def _makes_up_for(self, reader: Address, at: Address) -> bool:
        """Whether the reader shows the right value of the faulty cell already."""
        right, old = self.new.get(at), self.old.get(reader)
        is_far = not is_alike(right, self.old.get(at), 10 * _CANCELS)
        moves = not is_alike(self.new.get(reader), old, _CANCELS)
        return isinstance(right, float) and is_far and moves and is_alike(old, right, _CANCELS / 10)

    def _blamed(self, harms: dict[Address, str], opening: str) -> dict[Address, Refusal]:
        return {
            cause: Refusal(f"{opening}, {'it' if at == cause else shown(at)} {harms[at]}")
            for cause, at in self.whole.blame(harms, self.changed).items()
        }


def worsened(
    whole: Recomputation,
    fixed: set[Address],
    first: Mapping[Address, Judgment],
    last: Mapping[Address, Judgment],
    after: Values,
) -> dict[Address, Refusal]:
    """The fixes behind a cell that was right and is now a fault, by verify's first and last word.

    A cell was right, too, if its own fault and the one before it cancelled.
    """
    spoilt = []
    for at in whole.following(fixed) - fixed:
        now, old = last.get(at), whole.before.get(at)
        if (
            now
            and now.verdict in ("fault", "unsure")
            and not is_alike(after.get(at), old, _CANCELS)
        ):
            was_sound = at not in first or first[at].verdict in ("ok", "variant")
            if is_alike(now.expected, old, _CANCELS) or (was_sound and now.verdict == "fault"):
                spoilt.append(at)
    return {
        cause: Refusal(f"with this fault fixed, {shown(at)} would go wrong: fix the two together")
        for cause, at in whole.blame(spoilt, fixed).items()
    }


def _quoted(value: Cell) -> str:
    return f'"{value[:40]}"' if isinstance(value, str) else figure(value)
