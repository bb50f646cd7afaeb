"""Rewriting a workbook until nothing more can be, so that converting twice changes nothing."""

from dataclasses import dataclass, field

from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.verification import Examination, examine
from hydrosheet.formulas.tree import Address
from hydrosheet.rewrite.planning import UNSURE, Plan, plan
from hydrosheet.rewrite.proof import Refusal, is_alike
from hydrosheet.rewrite.recomputing import Recomputation, Values, with_formulas

MOST_ROUNDS = 5
UNMOVED = 1e-9


@dataclass
class Rewrite(Plan):
    """A plan that has been carried out in memory. `judged` has the verdicts that it went by."""

    judged: dict[Address, Judgment] = field(default_factory=dict)
    before: Values = field(default_factory=dict)
    after: Values = field(default_factory=dict)
    unknown: set[Address] = field(default_factory=set)  # may have moved, but cannot be computed

    def moves(self, at: Address, share: float = UNMOVED) -> bool:
        return not is_alike(self.after.get(at), self.before.get(at), share)


def rewrite(first: Examination, fix: bool, tolerance: float) -> Rewrite:
    """Mending a cell can bring out a fault behind it, or put a law back into its range."""
    whole, done = Recomputation(first), Rewrite(judged=dict(first.judged))
    examination, mended = first, set[Address]()
    withdrawn: dict[Address, Refusal] = {}
    for _ in range(MOST_ROUNDS):
        barred = _in_doubt(first, examination, mended) | withdrawn
        more = plan(examination, fix, tolerance, barred)
        for at in {*more.formulas, *more.left} - done.formulas.keys() - barred.keys():
            if at in mended or at not in first.judged:
                done.judged[at] = examination.judged[at]
            if at in more.left and (at in mended or (at in first.judged and at not in done.left)):
                done.left[at] = more.left[at]
        if not more.formulas:
            break
        done.formulas |= more.formulas
        done.cautions |= more.cautions
        withdrawn |= _recompute(whole, done)
        mended = whole.following(at for at in done.formulas if done.judged[at].verdict == "fault")
        examination = examine(with_formulas(whole.book, done.formulas, done.after))
    done.left = {at: why for at, why in (done.left | withdrawn).items() if at not in done.formulas}
    moved = (at for at in done.formulas if done.moves(at))
    done.unknown = (whole.frozen | whole.uncomputed) & whole.following(moved) - done.formulas.keys()
    return done


def _in_doubt(
    first: Examination, later: Examination, mended: set[Address]
) -> dict[Address, Refusal]:
    """Only a mend can overturn what verify says of the workbook as the user has it.

    Not even that clears a cell that broke its column's pattern: the pattern is merely gone.
    """
    found = {}
    for at, judgment in later.judged.items() if later is not first else ():
        was = first.judged.get(at)
        verdicts = {judgment.verdict, was.verdict if was else "ok"}
        if (was and was.fix) or (at not in mended and verdicts & {"fault", "unsure"}):
            found[at] = UNSURE
    return found


def _recompute(whole: Recomputation, done: Rewrite) -> dict[Address, Refusal]:
    """Compute the book with its new formulas, taking back those that spoil it."""
    withdrawn: dict[Address, Refusal] = {}
    done.before = done.after = whole.before
    while done.formulas:
        after = whole.values(done.formulas)
        unsound = whole.unsound({at: done.judged[at].verdict for at in done.formulas}, after)
        if not unsound:
            done.after = after
            break
        withdrawn |= unsound
        done.formulas = {at: text for at, text in done.formulas.items() if at not in unsound}
    return withdrawn
