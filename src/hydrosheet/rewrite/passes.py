"""Rewriting a workbook until nothing more can be, so that converting twice changes nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.rules import call
from hydrosheet.audit.rules.catalogue import RULES
from hydrosheet.audit.verification import Examination, examine
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.rewrite.copies import Progress
from hydrosheet.rewrite.harm import Comparison, worsened
from hydrosheet.rewrite.planning import UNSURE, Plan, plan
from hydrosheet.rewrite.proof import Refusal
from hydrosheet.rewrite.proving import Patch, Recomputation, Values, is_alike, patched

MOST_ROUNDS = 5
UNMOVED = 1e-9

_ON_NEW_FORMULAS = [rule for rule in RULES if rule is not call.RULE]  # each call was just proved


@dataclass
class Rewrite(Plan):
    """A plan that has been carried out in memory. `judged` has the verdicts that it went by."""

    judged: dict[Address, Judgment] = field(default_factory=dict)
    before: Values = field(default_factory=dict)
    after: Values = field(default_factory=dict)
    unknown: set[Address] = field(default_factory=set)  # may have moved, but cannot be computed
    flips: list[Address] = field(
        default_factory=list
    )  # decide otherwise, now that faults are fixed

    def moves(self, at: Address, share: float = UNMOVED) -> bool:
        return not is_alike(self.after.get(at), self.before.get(at), share)

    @property
    def fixes(self) -> dict[Address, str]:
        return {at: new for at, new in self.formulas.items() if self.judged[at].verdict == "fault"}


def rewrite(first: Examination, fix: bool, tolerance: float, progress: Progress) -> Rewrite:
    """A fix that leaves another cell worse is only seen at the end, and then all starts anew."""
    whole, harmful = Recomputation(first.workbook), dict[Address, Refusal]()
    while True:
        rounds = _Rounds(first, whole, progress, harmful)
        done = rounds.run(fix, tolerance)
        found = worsened(whole, set(done.fixes), first.judged, rounds.latest.judged, done.after)
        if found.keys() <= harmful.keys():
            return done
        harmful |= found


class _Rounds:
    """Fixing a cell can bring out a fault behind it, or put a law back into its range."""

    def __init__(
        self,
        first: Examination,
        whole: Recomputation,
        progress: Progress,
        barred: Mapping[Address, Refusal],
    ) -> None:
        self.first = self.latest = first
        self.whole, self.progress, self.withdrawn = whole, progress, dict(barred)
        self.done = Rewrite(judged=dict(first.judged))
        self._with_fixes: tuple[dict[Address, str], Values] = {}, {}

    def run(self, fix: bool, tolerance: float) -> Rewrite:
        done, whole, after_fixes = self.done, self.whole, set[Address]()
        for _ in range(MOST_ROUNDS):
            self.progress("Choosing calls")
            barred = _in_doubt(self.first, self.latest, after_fixes) | self.withdrawn
            more = plan(self.latest, fix, tolerance, barred)
            self._adopt(more, barred, after_fixes)
            if not more.formulas:
                break
            self.progress("Comparing the workbook before and after")
            self._prove()
            after_fixes = whole.following(done.fixes)
            if not self._may_change(more):
                break
            self.progress("Verifying the new formulas")
            book = patched(whole.book, Patch(done.formulas), done.after)
            self.latest = examine(book, rules=_ON_NEW_FORMULAS)
        left = done.left | self.withdrawn
        done.left = {at: why for at, why in left.items() if at not in done.formulas}
        if unknown := (whole.out_of_reach | whole.reasons.keys()) - done.formulas.keys():
            done.unknown = unknown & whole.following(at for at in done.formulas if done.moves(at))
        if done.fixes:
            done.flips = self._compare(done.fixes, done.before, done.after).flips()
        return done

    def _adopt(self, more: Plan, barred: Mapping[Address, Refusal], fresh: set[Address]) -> None:
        """A later round's word counts only for the `fresh` cells, which follow from a fix."""
        done, first = self.done, self.first.judged
        for at in {*more.formulas, *more.left} - done.formulas.keys() - barred.keys():
            if at in fresh or at not in first:
                done.judged[at] = self.latest.judged[at]
            if at in more.left and (at in fresh or (at in first and at not in done.left)):
                done.left[at] = more.left[at]
        done.formulas |= more.formulas
        done.cautions |= more.cautions

    def _may_change(self, more: Plan) -> bool:
        """Whether another round could come to anything new, since it costs as much as verify."""
        if more.formulas.keys() & self.done.fixes.keys():
            return True
        waiting = self.latest.judged.keys() - self.done.formulas.keys()
        behind = (self.whole.workbook.precedents(at) for at in waiting)
        return any(cell in more.formulas for cells in behind for cell in cells)

    def _prove(self) -> None:
        """Compute the book with its new formulas, and take back those that do harm.

        The fixes go first, so that what the other rewrites decide is seen apart from them.
        """
        done = self.done
        done.before = done.after = self.whole.before
        while done.formulas:
            fixes, fixed = done.fixes, self._fixed_only()
            harmful = self._compare(fixes, done.before, fixed).of_fixes() if fixes else {}
            others = {at: text for at, text in done.formulas.items() if at not in fixes}
            after = fixed
            if others and not harmful:
                after = self._values(done.formulas)
                harmful = self._compare(others, fixed, after).of_rewrites()
            if not harmful:
                done.after = after
                return
            self.withdrawn |= harmful
            done.formulas = {at: text for at, text in done.formulas.items() if at not in harmful}

    def _fixed_only(self) -> Values:
        fixes = self.done.fixes
        if fixes and fixes != self._with_fixes[0]:
            self._with_fixes = fixes, self._values(fixes)
        return self._with_fixes[1] if fixes else self.whole.before

    def _values(self, formulas: dict[Address, str]) -> Values:
        """A new formula that cannot be computed with the rest is tried on the saved values."""
        workbook = self.whole.workbook
        values, saved = self.whole.after(Patch(formulas)), WhatIf(workbook)
        for at in self.whole.reasons.keys() & formulas.keys():
            if (value := saved.number(workbook.shape_of(formulas[at], at).tree, at)) is not None:
                values[at] = value
        return values

    def _compare(self, changed: Mapping[Address, str], old: Values, new: Values) -> Comparison:
        return Comparison(self.whole, {at: self.done.judged[at] for at in changed}, old, new)


def _in_doubt(
    first: Examination, later: Examination, after_fixes: set[Address]
) -> dict[Address, Refusal]:
    """Only a fix can overturn what verify says of the workbook as the user has it.

    Not even that clears a cell that broke its column's pattern: the pattern is merely gone.
    """
    found = {}
    for at, judgment in later.judged.items() if later is not first else ():
        was = first.judged.get(at)
        verdicts = {judgment.verdict, was.verdict if was else "ok"}
        broke_pattern = was and was.fix and not was.readings
        if broke_pattern or (at not in after_fixes and verdicts & {"fault", "unsure"}):
            found[at] = UNSURE
    return found
