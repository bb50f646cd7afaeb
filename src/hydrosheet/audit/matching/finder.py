"""Finding the laws in one formula."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from hydrosheet.audit.algebra import edits
from hydrosheet.audit.algebra.branches import kept, values_of
from hydrosheet.audit.algebra.edits import Edit, Slip
from hydrosheet.audit.algebra.monomials import (
    Algebra,
    Atom,
    Monomial,
    core,
    has_cells,
    is_log,
    is_product,
)
from hydrosheet.audit.algebra.scope import Scope, Shift
from hydrosheet.audit.findings import VERDICTS
from hydrosheet.audit.labels.label import NO_LABEL, Label
from hydrosheet.audit.laws import caquot, conversions
from hydrosheet.audit.laws.colebrook import factor, logarithm
from hydrosheet.audit.matching import products
from hydrosheet.audit.matching.assignments import rarity
from hydrosheet.audit.matching.constants import SURE, Match, constant_points
from hydrosheet.audit.matching.relations import RelationSearch
from hydrosheet.audit.matching.relevance import is_relevant
from hydrosheet.audit.readings import Factor, Reading
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import CellRef, Constant, Group, Name, Node, Product, Sum

MOST_SITES = 24  # products tried in one formula
MOST_VALUES = 6  # branches or terms that are tried as relations
MOST_REPAIRS = 16

_OF_FRICTION = frozenset({3.7, 3.71, 2.51, 5.74, 6.9})


class Finder:
    """Reads each product in a formula, through its wrappers and its helper cells."""

    def __init__(self, scope: Scope, shape: Shape) -> None:
        self.scope, self.shape, self.algebra = scope, shape, Algebra(scope)
        self.sites = 0

    def readings(self, label: Label, tries_relations: bool = True) -> list[Reading]:
        """Powers are matched first, since they alone can be rewritten as calls."""
        found = list(self._within(self.shape.tree, label, True))
        for node in list(values_of(self.shape.tree))[:MOST_VALUES] if tries_relations else ():
            if node.args and has_cells(node) and not isinstance(node, Name):
                found = self._with_relations(node, label, found)
        sure = [reading for reading in found if reading.verdict != "unsure"]
        return sorted(sure or found, key=lambda r: (r.verdict != "fault", -r.score))

    def _with_relations(self, node: Node, out: Label, found: list[Reading]) -> list[Reading]:
        """The readings, amended by what the relations show of one value of the formula."""
        inside = [
            each for each in found if node.start <= each.node.start <= each.node.end <= node.end
        ]
        whole = next((each for each in inside if each.node.bare() is node), None)
        if whole and whole.verdict != "unsure" and not _may_be_overruled(whole, out):
            return found
        has_fault = any(each.verdict == "fault" for each in inside)
        reading = RelationSearch(self.algebra, self.shape, node, out).reading(not has_fault)
        others = [each for each in found if each not in inside]
        if reading is None:
            return (
                found if inside or not isinstance(node, Sum) else [*found, *self._terms(node, out)]
            )
        if whole and whole.is_sound:
            return [*others, reading] if reading.verdict == "fault" else found
        if has_fault and (not reading.is_sound or reading.score < max(r.score for r in inside) - 1):
            return found
        sound = [each for each in inside if each.is_sound and reading.is_sound]
        return [*others, *sound, reading]

    def _terms(self, node: Sum, out: Label) -> Iterator[Reading]:
        """The laws that are added up: a weir's flow and an orifice's."""
        for term in node.args[:MOST_VALUES]:
            for value in values_of(term):
                if value.args and has_cells(value) and not isinstance(value, Name):
                    reading = RelationSearch(self.algebra, self.shape, value, out).reading(False)
                    if reading and reading.is_sound:
                        reading.is_the_value = False
                        yield reading

    def _within(self, node: Node, out: Label, is_the_value: bool) -> Iterator[Reading]:
        """The laws in a node, whose value is what `out` describes."""
        if isinstance(node, Group):
            yield from self._within(node.args[0], out, is_the_value)
        elif isinstance(node, Name | CellRef):
            return
        elif is_product(node):
            self.sites += 1
            for reading in self._product(node, out) if self.sites <= MOST_SITES else ():
                reading.is_the_value &= is_the_value
                yield reading
        else:
            added = isinstance(node, Sum) or node.is_call("SUM")
            for arg in node.args[node.is_call("IF") :]:
                if added or arg in kept(node):
                    yield from self._within(arg, out, is_the_value and not added)
                else:
                    yield from self._within(arg, NO_LABEL, False)

    def _product(self, node: Node, out: Label) -> list[Reading]:
        scope = self.scope
        whole = self._read(node, out)
        if whole and whole.verdict != "unsure" and not _may_be_part(whole):
            return [(whole.verdict == "fault" and self._repaired(node, out, whole)) or whole]
        first = self.algebra.monomial([(node, scope.origin, 1)])
        found = [
            reading for atom in first.powers for reading in self._spread(node, first, atom, out)
        ]
        if any(reading.verdict != "unsure" for reading in found):
            return found
        if not (whole and whole.is_sound):
            mended = self._repaired(node, out, whole)
            whole = mended or whole or conversions.reading(scope, first, node, out)
        if whole and whole.verdict != "unsure":
            return [whole]
        if bracketed := list(self._in_brackets(node)):
            return bracketed
        for atom, power in first.powers.items():
            if not atom.spot and atom.host == scope.origin and not isinstance(atom.node, Name):
                same = power == 1 and 0.5 < first.constant < 2 and len(first.powers) == 1
                found += self._within(atom.node, out if same else NO_LABEL, False)
        return [*found, whole] if whole else found

    def _in_brackets(self, node: Node) -> Iterator[Reading]:
        """A whole law that is one factor of something else: Q/(Manning's capacity)."""
        for arg in node.args if isinstance(node, Product) else ():
            inner = arg.bare()
            if isinstance(arg, Group) and isinstance(inner, Product) and len(inner.args) > 1:
                reading = self._read(inner, NO_LABEL, 6)
                match = reading and reading.detail
                is_whole = not isinstance(match, Match) or products.stands_alone(match)
                if reading and is_whole and (reading.is_sound or isinstance(match, Factor)):
                    reading.is_the_value = False
                    yield reading

    def _read(self, node: Node, out: Label, most: int = 20) -> Reading | None:
        algebra, scope = self.algebra, self.scope
        search = products.Search(
            algebra, out, _size(scope.evaluator.number(node, scope.origin.at()))
        )
        for monomial in algebra.monomials([(node, scope.origin, 1)], most):
            monomial = logarithm.with_friction(algebra, monomial)
            fresh = "fault" not in map(scope.state, monomial.helpers)
            special = fresh and (
                factor.reading(scope, monomial, node, out)
                or caquot.flow_reading(algebra, monomial, node, out)
                or caquot.correction_reading(algebra, monomial, node)
            )
            if special:
                return special
            search.consider(monomial)
            if search.is_over:
                break
        reading = products.reading_of(search, node)
        return reading and _with_its_friction(reading)

    def _spread(self, node: Node, first: Monomial, atom: Atom, out: Label) -> Iterator[Reading]:
        """The laws among the terms of a product with a sum in it: (1 + f L/D) V²/2g."""
        algebra, scope, host, inner = self.algebra, self.scope, atom.host, atom.node.bare()
        if atom.spot and (shape := scope.shape(atom.spot)) and not atom.label.units:
            host, inner = atom.spot, core(shape.tree)[0]
        if not isinstance(inner, Sum) or first.powers[atom] != 1 or len(inner.args) > 6:
            return
        if len(first.powers) == 1 and all(isinstance(term.bare(), CellRef) for term in inner.args):
            return  # a mean of results
        for term in inner.args:
            if isinstance(term.bare(), Constant):
                continue
            search = products.Search(algebra, out, None)
            spread = algebra.monomials([(node, scope.origin, 1), (term, host, 1)], 8, atom.key)
            match = search.among(logarithm.with_friction(algebra, each) for each in spread)
            whole_law = match and not match.form.law.minor and not match.form.law.bare
            if match and whole_law and (reading := products.reading_of(search, node, (atom, term))):
                yield _with_its_friction(reading)

    def _repaired(self, node: Node, out: Label, plain: Reading | None) -> Reading | None:
        """A fault, if the formula with one bracket or exponent changed is surely a law."""
        scope, home = self.scope, self.shape.home
        first = self.algebra.monomial([(node, scope.origin, 1)])
        names = [out, *(atom.label for atom in first.powers)]
        signs: float = sum(label.has_meaning and "other" not in label.words for label in names)
        signs += constant_points(first) + sum(map(rarity, first.powers.values()))
        has_log = any(map(is_log, node.walk()))
        if (signs < 2.5 and not has_log) or "other" in out.words or self.sites > 4:
            return None
        if not is_relevant(scope, first, out) and not (
            has_log and self.shape.numbers & _OF_FRICTION
        ):
            return None
        if plain and (plain.friction or isinstance(plain.detail, caquot.Caquot)) and not has_log:
            return None
        likeliest = edits.of_a_product(self.shape.text, node)[:MOST_REPAIRS]
        for text, slip, words in [*self._without_density(node, first, out), *likeliest]:
            if plain and _has_wrong_exponent(plain) and slip is Slip.POWER:
                continue  # the plain reading has judged that exponent
            shape = scope.workbook.shape_of(text, home)
            finder = Finder(scope, shape)
            mended = finder._read(shape.tree, out, 5) if is_product(shape.tree.bare()) else None
            if not mended or not mended.is_sound:
                continue
            is_sure = _is_surely(mended, out, plain) and not _is_a_guess(mended, slip)
            if not is_sure and (plain or slip is not Slip.ROOT or not _is_labelled(mended)):
                continue
            should = scope.mention((shape, None, scope.origin))
            reason = f"{words}; it should read {should}"
            right = partial(_right_when_mended, mended)
            return replace(
                mended,
                verdict="fault" if is_sure else "unsure",
                reason=reason,
                node=node,
                right=right,
                mended=shape,
            )
        return None

    def _without_density(self, node: Node, first: Monomial, out: Label) -> Iterator[Edit]:
        """ρVD/ν, where the density belongs only beside a dynamic viscosity."""
        named = {word: atom for atom in first.powers for word in atom.label.words}
        if out.may_be("reynolds") and named.keys() >= {"density", "kinematic viscosity"}:
            density, text = named["density"].node, self.shape.text
            if any(each is density for each in node.walk()):
                mended = f"{text[node.start : density.start]}1{text[density.end : node.end]}"
                words = "a kinematic viscosity holds the density already"
                yield Edit(mended.removeprefix("1*").removesuffix("*1"), Slip.FACTOR, words)


def _may_be_part(reading: Reading) -> bool:
    return isinstance(reading.detail, Match) and reading.detail.form.law.may_be_part


def _may_be_overruled(reading: Reading, out: Label) -> bool:
    """A fault may be some other law. A right product may have a wrong sum in it, or be misnamed."""
    match = reading.detail
    if not isinstance(match, Match) or reading.friction:
        return False
    has_a_sum = any(not atom.spot for atom in match.monomial.powers)
    return not reading.is_sound or has_a_sum or "hydraulic depth" in out.narrower


def _size(value: float | None) -> float | None:
    return value and abs(value)


def _has_wrong_exponent(reading: Reading) -> bool:
    return isinstance(reading.detail, Match) and reading.detail.wrong is not None


def _is_surely(mended: Reading, out: Label, plain: Reading | None) -> bool:
    match = mended.detail
    if plain and plain.verdict == "fault" and plain.score > mended.score:
        return False
    if not isinstance(match, Match):
        return True
    scaled = (match.extra or match.allowance != 1) and not _is_labelled(mended)
    loose = scaled or any(term.source == "implied" for term in match.terms)
    agreed = products.all_agree(match, out) or not (match.form.law.bare or match.form.law.minor)
    return not loose and agreed and mended.score >= SURE + 0.5 and match.fit.labels > -1


def _is_a_guess(mended: Reading, slip: Slip) -> bool:
    """A root makes a law of many a product, so that labels must speak for it."""
    match = mended.detail
    if not isinstance(match, Match):
        return False
    return not products.is_likely_result(match) or (slip is Slip.ROOT and match.fit.labels < 2.5)


def _is_labelled(mended: Reading) -> bool:
    """Whether it has telling exponents, and labels on its result and on all its inputs."""
    match = mended.detail
    if not isinstance(match, Match) or match.fit.exponents < 3:
        return False
    terms = [match.out, *(term for term in match.terms if term.atom)]
    return sum(term.agreement < 1 for term in terms) <= 1 and match.fit.labels >= 5


def _right_when_mended(mended: Reading, value: float, shift: Shift) -> float | None:
    scope = mended.scope
    meant = scope.evaluator.number(mended.node, scope.origin.at(shift))
    return None if meant is None else mended.right(meant, shift)


def _with_its_friction(reading: Reading) -> Reading:
    """The reading of a power law, with the verdict on a friction law that is written inside it."""
    match = reading.detail
    assert isinstance(match, Match)
    inner = next((atom.friction for atom in match.monomial.powers if atom.friction), None)
    if inner is None:
        return reading
    verdict, reason = factor.verdict_on(inner, [])
    reading.friction, reading.hints = inner, [*reading.hints, *factor.hints_from(inner)]
    if not reading.is_part:
        reading.limit = factor.limit_of(inner)
        reading.inputs = {"reynolds": inner.viscous.quantity}
    if inner.is_explicit:
        reading.law = inner.law.name
        reading.title = f"{inner.law.title}, for {match.out.role.title}"
    if VERDICTS.index(verdict) < VERDICTS.index(reading.verdict):
        reading.verdict, reading.title, reading.reason = verdict, inner.law.title, reason
        reading.law = inner.law.name if verdict == "fault" else reading.law
    return reading
