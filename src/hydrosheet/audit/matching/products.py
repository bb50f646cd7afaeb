"""Reading a product as one of the power laws, and giving the verdict on it."""

import math
from collections.abc import Iterable
from functools import lru_cache, partial

from hydrosheet.audit.algebra.monomials import Algebra, Atom, Monomial, near
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.matching import slips
from hydrosheet.audit.matching.assignments import STANDARD
from hydrosheet.audit.matching.constants import SURE, Match, Term, best_match, strong_labels
from hydrosheet.audit.matching.roles import agreement
from hydrosheet.audit.readings import Reading
from hydrosheet.formulas.tree import Node, Power

EXACT = 1e-4  # a constant or an exponent this near to ours is no variant

# What these cells hold is a step towards a law as often as an end in itself.
_PARTS = frozenset(
    {"slope", "pressure gradient", "resistance", "hazen resistance", "conveyance", "velocity head"}
    | {"area", "hydraulic radius", "relative roughness"}
)
_SELDOM_SOUGHT = frozenset({"n", "strickler", "hazen c", "length", "hydraulic radius"})
_WORDS = {"hazen resistance": "resistance", "lift": "head", "run": "slope"}
USUAL_G = (9.81, 9.80665, 9.807, 9.806, 32.2, 32.174, 32.17)


class Search:
    """Looks for the best reading of one product, with more and more helper cells written out."""

    def __init__(self, algebra: Algebra, out: Label, value: float | None) -> None:
        self.algebra, self.scope, self.out, self.value = algebra, algebra.scope, out, value
        self.best: Match | None = None
        self.hints: list[tuple[Spot, str]] = []

    def among(self, monomials: Iterable[Monomial]) -> Match | None:
        for monomial in monomials:
            self.consider(monomial)
            if self.is_over:
                break
        return self.best

    def consider(self, monomial: Monomial) -> None:
        match = best_match(self.scope, monomial, self.out, self.value)
        if match is None or not self._is_its_own(match):
            return
        if is_believed(match):
            self.hints += [
                (term.atom.spot, _WORDS.get(term.role.name, term.role.name))
                for term in match.terms
                if term.atom and term.atom.spot and not term.atom.label.words
                if term.role.name != "loss coefficient" and not _is_interchangeable(term, match)
            ]
        if self.best is None or self._is_better(match, self.best):
            self.best = match

    @property
    def is_over(self) -> bool:
        best = self.best
        if best is None or not is_believed(best) or best.extra or _is_folded(best):
            return False
        if _stops_at_velocity_head(best):
            return False
        if best.form.law.may_be_part:
            return not any(atom.opens for atom in best.monomial.powers if not atom.label.words)
        return not any(map(self.algebra.is_nameless, best.monomial.powers))

    def _is_its_own(self, match: Match) -> bool:
        """False where a match only repeats what a helper cell has been told already."""
        states = [self.scope.state(helper) for helper in match.monomial.helpers]
        if "fault" in states:
            return is_believed(match)
        own = self.scope.shape(self.scope.origin)
        rescales = own is not None and len(own.cells) == 1 and Power not in own.kinds
        helpers = match.monomial.helpers
        if rescales and helpers and self.scope.label(helpers[0]).words and not match.is_exact:
            return False  # a share of another result
        return not (rescales and states[:1] == ["part"] and not _has_friction(match))

    def _is_better(self, new: Match, old: Match) -> bool:
        if is_believed(old) and not (old.extra or _is_folded(old)):
            if is_believed(new):
                further = _stops_at_velocity_head(old) and new.form.law is old.form.law
                return further or (old.form.law.minor and not new.form.law.minor)
            unnamed = {a.key for a in old.monomial.powers if self.algebra.is_nameless(a)}
            opened = any(helper.at() in unnamed for helper in new.monomial.helpers)
            return opened and new.score > old.score and new.form.law is old.form.law
        if is_believed(new) and old.wrong and old.wrong.agreement < 1:
            return True  # the mistake was a guess at a factor with no label
        is_likelier = new.score + is_believed(new) > old.score + is_believed(old)
        return is_likelier and not self._blurs(new, old)

    def _blurs(self, new: Match, old: Match) -> bool:
        """Whether it finds the same wrong factor as a fault did, but no longer its cause."""
        is_alike = new.form.law is old.form.law and near(new.off, old.off, 0.001)
        if new.explained or old.explained or not is_alike:
            return False
        before, after = (judge(self.scope, each, self.out) or ("", "") for each in (old, new))
        return before[0] == "fault" and after[0] != "fault"


def is_believed(match: Match) -> bool:
    return match.is_exact and match.score >= SURE and _is_labelled_enough(match)


def stands_alone(match: Match) -> bool:
    """Whether it is plainly a law with no label on its result to say so."""
    law = match.form.law
    is_a_part = law.bare or law.minor or match.out.role.name in _PARTS - {"slope"}
    return not (is_a_part or _is_folded(match)) and match.fit.exponents >= 2.5


def _is_interchangeable(term: Term, match: Match) -> bool:
    """Whether no label tells it from another term with its exponent."""
    twins = [each for each in match.terms if each.atom and each.power == term.power]
    return term.agreement < 1 and sum(each.agreement < 1 for each in twins) > 1


def _stops_at_velocity_head(match: Match) -> bool:
    term = match.term("velocity head")
    return bool(term and term.atom and term.atom.opens)


def _is_folded(match: Match) -> bool:
    return any(term.source == "implied" for term in match.terms)


def _has_friction(match: Match) -> bool:
    return any(atom.friction for atom in match.monomial.powers)


def _is_labelled_enough(match: Match) -> bool:
    """A bare product needs labels on two of its factors, or on one and a telling constant."""
    points = match.agreements
    named = sum(each >= 1 for each in points)
    telling = match.score - match.fit.points >= 2.5 and match.fit.labels >= 1
    enough = named >= min(2, len(points)) and match.fit.labels >= 2.5
    if not match.form.law.bare:
        return True
    return _is_anchored(match) and min(points) > -0.6 and (enough or telling)


def _is_anchored(match: Match) -> bool:
    """Whether a label names one of its quantities that only hydraulics has."""
    named = {term.role.name for term in (match.out, *match.terms) if term.agreement >= 1}
    return all(named & anchors for anchors in match.form.law.anchors)


def judge(scope: Scope, match: Match, out: Label) -> tuple[str, str] | None:
    """The verdict and its reason; None where it is better to say nothing."""
    law, sure = match.form.law, match.score >= SURE
    has_extra = match.extra and not near(match.extra.size(scope.evaluator) or 1, 1, 1e-9)
    if is_believed(match) and not match.doubt:
        return _sound(match)
    is_look_alike = "structure" in out.words and not law.bare
    if has_extra or is_look_alike or (not match.is_exact and _is_folded(match)):
        return None
    if match.is_exact:
        reason = match.doubt or "it looks right, but no labels confirm it"
        return ("unsure", reason) if _is_worth_a_word(match) else None
    may_be_meant = False
    if match.missing:
        reason, certain = f"{match.missing.role.title} is missing", strong_labels(match)
        if not certain:
            return None
    elif match.wrong:
        reason, certain = slips.wrong_exponent(scope, match, match.wrong), _is_plain(scope, match)
    else:
        reason, certain, may_be_meant = slips.wrong_constant(scope, match, out)
    if law.bare and not all_agree(match, out):
        return None
    if sure and certain and is_likely_result(match) and not match.doubt and match.fit.labels > -1:
        return "fault", reason
    hedged = reason if may_be_meant else f"it seems that {reason}"
    return ("unsure", hedged) if _is_worth_a_word(match) else None


def is_likely_result(match: Match) -> bool:
    """A law is seldom solved for its coefficient, so only a label can show that it is."""
    return match.out.agreement >= 1 or match.out.role.name not in _SELDOM_SOUGHT


def _is_worth_a_word(match: Match) -> bool:
    """Doubts are voiced only where no label speaks for something else."""
    points = [*match.agreements, match.out.agreement]
    if match.form.law.minor or min(points) < -0.3 or (_is_folded(match) and match.doubt):
        return False
    if match.form.law.bare:
        measured = sum(term.atom is not None for term in match.terms) >= 2
        named = _is_anchored(match) and sum(each >= 1 for each in points) >= 2
        plain = min(points) >= 0 and match.score - match.fit.labels >= 2.75
        is_plain = plain and abs(match.off - 1) < 0.003
        return measured and bool(match.out.size) and (named or is_plain)
    if not match.is_exact and match.fit.exponents < 2:
        return _is_anchored(match) and match.fit.labels >= 4
    return match.fit.exponents >= 1.25 or match.fit.labels >= 4


def all_agree(match: Match, out: Label) -> bool:
    points = match.agreements
    is_radius = match.out.role.name == "hydraulic radius" and "radius" in out.symbols | out.words
    named = not is_radius or "hydraulic radius" in out.words
    inputs = min(points) >= 1 or (min(points) >= -0.25 and sum(p >= 2 for p in points) >= 2)
    return named and inputs and match.out.agreement >= 1 and match.fit.labels >= 3.75


def _is_plain(scope: Scope, match: Match) -> bool:
    """Whether the exponent is surely wrong: the cell may hold a power itself."""
    atom = match.wrong.atom if match.wrong else None
    is_another_law = match.form.law.is_another_law
    if is_another_law and is_another_law(scope, match):
        return False
    if match.wrong and match.wrong.role.name == "efficiency":
        return True
    if match.wrong and atom and _hides_a_section(match.wrong, atom.label):
        return False
    if match.wrong and atom and not atom.spot and match.wrong.agreement < 1:
        return False  # nothing says what the bracket is
    shape = atom and atom.spot and scope.shape(atom.spot)
    if not atom or not atom.spot:
        return bool(atom and abs(match.monomial.powers[atom]) != 1)
    if not shape or scope.state(atom.spot) or abs(match.monomial.powers[atom]) != 1:
        return True
    return Power not in shape.kinds and not shape.calls & {"SQRT", "POWER"}


def _hides_a_section(term: Term, label: Label) -> bool:
    """Whether a length may stand for the area as well: y^(8/3) in a V-shaped ditch."""
    more = term.typed - term.power
    is_akin = bool(label.words) and term.role.name not in label.words
    is_whole = term.power % 1 and abs(more - round(more)) < 0.01
    return term.role.name in ("hydraulic radius", "depth") and bool(is_akin or is_whole)


def _sound(match: Match) -> tuple[str, str]:
    rounded = [
        f"{abs(term.typed):.5g} for the exponent {slips.exponent_text(abs(term.power))}"
        for term in match.terms
        if not near(term.typed, term.power, EXACT / 10)
    ]
    gravity = match.term("gravity")
    if gravity and gravity.source == "typed" and gravity.size not in USUAL_G:
        rounded.append(f"g = {gravity.size:g}")
    off = match.monomial.constant / match.right_constant() - 1
    off = match.off - 1 if rounded else off
    if abs(off) > (0.005 if rounded else EXACT):
        rounded.append(f"a constant that is {abs(off):.2%} {'high' if off > 0 else 'low'}")
    if abs(off) > match.form.law.doubtful_beyond * max(1, match.form.scale):
        return "unsure", f"it uses {rounded[-1]}, and is perhaps meant for other units"
    notes = [
        f"its constant holds {term.role.title}, {term.size:.3g}"
        for term in match.terms
        if term.source == "implied" or (term.source == "typed" and term.role.name not in STANDARD)
    ]
    if match.allowance != 1:
        notes.append(f"it is multiplied by {match.allowance:.4g}")
    if rounded:
        return "variant", "; ".join([f"it uses {', '.join(dict.fromkeys(rounded))}", *notes])
    return "ok", "; ".join(["it agrees with the law", *notes])


def reading_of(
    search: Search, node: Node, share: tuple[Atom, Node] | None = None
) -> Reading | None:
    """`share` is a sum in the product and its one term that the match is of, if not of all."""
    match, scope = search.best, search.scope
    judged = match and judge(scope, match, search.out)
    if not match or not judged:
        return None
    verdict, reason = judged
    _stand_in_for_missing(search, match)
    law, out = match.form.law, match.out
    units = ", ".join(
        f"{term.role.title.removeprefix('the ')} in {term.unit.symbol}"
        for term in (out, *match.terms)
        if term.unit.symbol
        and term.source == "cell"
        and term.role.name not in ("gravity", "friction")
    )
    solved = "" if law.minor or law.name == out.role.name else f", for {out.role.title}"
    known = out.is_labelled or all(t.is_labelled for t in match.terms if t.unit.symbol and t.atom)
    has_unit = bool(out.role.guesses) and (known or out.role.name == law.first == "friction")
    word = _WORDS.get(out.role.name, out.role.name)
    return Reading(
        law.name,
        verdict,
        law.title + solved,
        reason,
        node,
        scope,
        partial(_right_value, scope, match, bool(share)),
        match.score,
        Label(frozenset({word}), frozenset(), (out.unit,) if has_unit else (), True),
        out.role.name in _PARTS or law.is_step,
        match.monomial.helpers,
        search.hints,
        match,
        share=share,
        units=units,
        is_common=law.is_common,
        rests_on_units=not match.explained,
        limit=law.limit,
        inputs={term.role.name: _in_si(term) for term in match.terms if term.atom},
        result=(out.role.name, out.unit.size),
    )


def _in_si(term: Term) -> Monomial:
    return Monomial({term.atom: 1.0} if term.atom else {}, [(term.unit.size, 1.0)])


def _stand_in_for_missing(search: Search, match: Match) -> None:
    """Use the one cell nearby that is labelled as what the formula left out."""
    term, scope = match.missing, search.scope
    if term is None:
        return
    sheet, row, column = scope.origin.at()
    across = [Spot(sheet, row, other) for other in range(max(1, column - 40), column + 10)]
    down = [Spot(sheet, other, column) for other in range(max(1, row - 20), row + 5)]
    for spots in (across, down):
        cells = [s for s in spots if scope.workbook.number(s.at()) and s != scope.origin]
        found = [s for s in cells if agreement(term.role, scope.knowledge.label(s.at())) >= 2]
        if len(found) == 1:
            label = scope.label(found[0])
            reference = scope.workbook.shape_of("A1", (sheet, 1, 1)).tree
            term.atom = Atom(found[0].at(), reference, found[0], found[0], label)
            term.unit, term.typed = term.role.unit_on(label) or term.unit, 0.0
            return


def right_size(scope: Scope, match: Match, shift: Shift) -> float | None:
    """The law's value over the formula's."""
    ratio, varying = _fixed_part(match)
    for term in varying if ratio else ():
        assert ratio
        assert term.atom
        size = term.atom.size(scope.evaluator, shift)
        right = term.atom.friction.right(scope, shift) if term.atom.friction else size
        if not size or not right:
            return None
        ratio *= right**term.power / size**term.typed
    return ratio


@lru_cache(maxsize=256)
def _fixed_part(match: Match) -> tuple[float | None, list[Term]]:
    """What is the same in every row, and the terms whose part is not."""
    if any(term.source == "missing" and not term.atom for term in match.terms):
        return None, []
    ratio = match.right_constant() / match.monomial.constant
    ratio *= math.prod(_standard_gravity(term) for term in match.terms if not term.atom)
    return ratio, [t for t in match.terms if t.atom and (t.typed != t.power or t.atom.friction)]


def _standard_gravity(term: Term) -> float:
    if term.role.name != "gravity" or term.source != "typed" or term.size in USUAL_G:
        return 1.0
    return (9.81 / ((term.size or 1) * term.unit.size)) ** term.power


def _right_value(
    scope: Scope, match: Match, is_share: bool, value: float, shift: Shift
) -> float | None:
    ratio = right_size(scope, match, shift) if value else 1.0
    if ratio is None or not is_share:
        return ratio and value * ratio
    size = match.monomial.size(scope.evaluator, shift)
    return None if size is None else value + (ratio - 1) * size * (1 if value > 0 else -1)
