"""Colebrook, Swamee-Jain and Haaland: 1/√f is a logarithm of a rough term plus a viscous one."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import (
    Algebra,
    Atom,
    Monomial,
    core,
    has_cells,
    is_log,
    near,
)
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import DARCY
from hydrosheet.audit.matching import slips
from hydrosheet.audit.matching.constants import Match, best_match
from hydrosheet.audit.matching.products import EXACT, judge, right_size
from hydrosheet.audit.matching.roles import ROLES, agreement
from hydrosheet.calc.pipes.friction import colebrook_f, haaland_f, swamee_jain_f
from hydrosheet.formulas.tree import CellRef, Node, Power, Sum

ROUNDED = 0.025  # how far a published variant of a coefficient is from ours
_UNIT_RATIOS = (1, 1e-3, 1e3, 1e-6, 12, 1 / 12, 1 / 25.4, 1 / 304.8, 0.1, 0.01)
_OTHER_AUTHORS = (5.02, 5.1286, 5.16, 5.09, 12, 13, 14.5, 15, 6.5, 7, 6.97)
_REYNOLDS, _KARMAN = (Label(frozenset({word})) for word in ("reynolds", "karman"))


class LogLaw(NamedTuple):
    """1/√f = −`outer` log10((k/(3.7 D))^`rough` + `viscous`/Re^`power`), or /(Re √f)."""

    name: str
    title: str
    outer: float
    rough: float
    viscous: float
    power: float


COLEBROOK = LogLaw("colebrook", "Colebrook-White", 2, 1, 2.51, 1)
LOG_LAWS = (
    COLEBROOK,
    LogLaw("swamee_jain", "Swamee-Jain", 2, 1, 5.74, 0.9),
    LogLaw("haaland", "Haaland", 1.8, 1.11, 6.9, 1),
)


@dataclass(eq=False)
class Part:
    """One of the two terms: `quantity` is the relative roughness or Re, as it should be."""

    quantity: Monomial
    mistakes: list[str] = field(default_factory=list)
    rounded: list[str] = field(default_factory=list)
    coefficient: float = 0.0
    is_marked: bool = True  # it has the law's own coefficient
    trial: Monomial | None = None  # the f that a step of Colebrook starts from
    inner: Match | None = None  # of a Reynolds number that is written out
    is_for_fanning: bool = False  # that f is Fanning's, so that 2.51 is halved


@dataclass(eq=False)
class Friction:
    law: LogLaw
    rough: Part
    viscous: Part
    mistakes: list[str]
    is_explicit: bool = False  # Colebrook for the velocity: the quantity is Re √f

    @property
    def rounded(self) -> list[str]:
        return self.rough.rounded + self.viscous.rounded

    def inputs(self, scope: Scope, shift: Shift) -> tuple[float | None, float | None]:
        rough, viscous = (
            p.quantity.size(scope.evaluator, shift) for p in (self.rough, self.viscous)
        )
        return viscous, rough

    def right(self, scope: Scope, shift: Shift) -> float | None:
        """The friction factor by our solvers."""
        reynolds, rough = self.inputs(scope, shift)
        if not reynolds or rough is None or rough > 1 or (reynolds < 10 and not self.is_explicit):
            return None
        if self.is_explicit:
            return (2 * math.log10(rough / self.rough.coefficient + 2.51 / reynolds)) ** -2
        try:
            with warnings.catch_warnings(action="ignore"):  # its range is checked apart
                if self.law is COLEBROOK:
                    return float(colebrook_f(reynolds, rough, "turbulent", self.rough.coefficient))
                return float((haaland_f if self.law.rough != 1 else swamee_jain_f)(reynolds, rough))
        except ValueError:
            return None


def with_friction(algebra: Algebra, monomial: Monomial, depth: int = 0) -> Monomial:
    """The monomial with a friction factor in place of each logarithm that is one."""
    for atom, power in list(monomial.powers.items()):
        node = atom.node.bare()
        if atom.spot or depth > 12 or not (is_log(node) or isinstance(node, Sum)):
            continue
        if atom.key not in algebra.frictions:
            algebra.frictions[atom.key] = _friction_atom(algebra, atom, depth)
        if found := algebra.frictions[atom.key]:
            monomial = monomial.without(atom)
            monomial.powers[found] = -power / 2
            monomial.literals = [*monomial.literals, (found.scale**0.5, power)]
    return monomial


def _logarithm(algebra: Algebra, node: Node, host: Spot) -> tuple[Node, Spot, float, float] | None:
    """X, its cell, G and m, where the node is G log10(m X)."""
    if is_log(node):
        base = math.e if node.is_call("LN") else 10.0
        base = (algebra.scope.pinned(node.args[1], host) or 0) if len(node.args) > 1 else base
        inside, power = node.args[0].bare(), 1.0
        if isinstance(inside, Power) and (exponent := inside.args[1].number):
            inside, power = inside.args[0], exponent
        return (inside, host, power / math.log10(base), 1.0) if base > 1 else None
    assert isinstance(node, Sum)
    terms = list(zip(node.args, node.signs, strict=True))
    varying = [(term, sign) for term, sign in terms if has_cells(term)]
    if len(varying) != 1 or len(terms) != 2:
        return None
    monomial = algebra.monomial([(varying[0][0], host, 1)])
    atoms = [a for a, p in monomial.powers.items() if p == 1 and is_log(a.node.bare())]
    inner = atoms and len(monomial.powers) == 1 and _logarithm(algebra, atoms[0].node.bare(), host)
    added = sum((algebra.scope.pinned(t, host) or 0) * s for t, s in terms if not has_cells(t))
    if not inner or abs(added) > 10:
        return None
    gain = inner[2] * monomial.constant * varying[0][1] * (-1 if monomial.negative else 1)
    return (inner[0], host, abs(gain), 10 ** (added / gain)) if abs(gain) > 0.1 else None


def _friction_atom(algebra: Algebra, atom: Atom, depth: int) -> Atom | None:
    logarithm = _logarithm(algebra, atom.node.bare(), atom.host)
    if logarithm is None:
        return None
    inside, host, gain, times = logarithm
    inside = inside.bare()
    if isinstance(inside, CellRef) and (shape := algebra.scope.shape(host.reaching(inside.cell))):
        host, inside = host.reaching(inside.cell), core(shape.tree)[0]
    if not isinstance(inside, Sum) or len(inside.args) != 2:
        return None
    terms = [
        [
            with_friction(algebra, m, depth + 1).raised(1, times)
            for m in algebra.monomials([(t, host, 1)], 6)
        ]
        for t in inside.args
    ]
    found = []
    for law in LOG_LAWS:
        for rough_terms, viscous_terms in (terms, terms[::-1]):
            viscous = _best(_viscous(algebra, law, term) for term in viscous_terms)
            rough = viscous and _best(_rough(algebra, law, term) for term in rough_terms)
            if viscous and rough:
                mistakes = rough.mistakes + viscous.mistakes
                if -1 in inside.signs:
                    mistakes.insert(0, "its two terms are subtracted, and should be added")
                explicit = law is COLEBROOK and not viscous.trial and not viscous.mistakes
                found.append(Friction(law, rough, viscous, mistakes, explicit))
    found = [f for f in found if len(f.mistakes) <= 1 + f.viscous.is_marked]
    if not found:
        return None
    best = min(found, key=lambda each: (len(each.mistakes), not each.viscous.is_marked))
    label = Label(frozenset({"friction"}), units=(DARCY,))
    scale = (gain / best.law.outer) ** 2
    return replace(atom, label=label, scale=scale, power=-2, friction=best, opens=False)


def _best(parts: Iterable[Part | None]) -> Part | None:
    return min(filter(None, parts), key=lambda part: len(part.mistakes), default=None)


def _rough(algebra: Algebra, law: LogLaw, term: Monomial) -> Part | None:
    scope, atoms = algebra.scope, list(term.powers)
    if not atoms:
        return _typed_rough(law, term)
    powers = {round(abs(power), 6) for power in term.powers.values()}
    if not 0 < len(atoms) <= 2 or len(powers) != 1 or not 0.5 < (power := powers.pop()) < 2.5:
        return None
    part = Part(term, coefficient=3.7)
    if not near(power, law.rough, 0.01):
        part.mistakes.append(
            f"the roughness term has the power {power:g}, and should have {law.rough:g}"
        )
    elif power != law.rough:
        part.rounded.append(f"the exponent {power:g}")
    term = term.raised(1 / power)
    atoms.sort(key=lambda atom: (-term.powers[atom], atom.size(scope.evaluator) or 0))
    if len(atoms) == 2 and term.powers[atoms[1]] > 0:
        part.mistakes.append(
            f"the roughness is multiplied by the diameter {slips.named(scope, atoms[1])}"
        )
        term.powers[atoms[1]] = -1.0
    if len(atoms) == 1 and term.powers[atoms[0]] > 0 and _is_a_diameter(atoms[0].label):
        part.mistakes.append(f"it multiplies by the diameter {slips.named(scope, atoms[0])}")
        term.powers[atoms[0]] = -1.0
    typed = [v for v, p in term.literals if p < 0 and 3.6 < v < 3.8]
    if len(atoms) == 1 and (term.powers[atoms[0]] < 0 or (typed and len(term.literals) > 1)):
        if not typed:  # a roughness or a diameter is typed in, and may hide any constant
            return None
        ratios: tuple[float, ...] = (term.constant * typed[0],)
    else:
        ratios = _unit_ratios(atoms)
    ratio = min(ratios, key=lambda each: abs(math.log(each / 3.7 / term.constant)))
    divisor = ratio / term.constant
    if not near(divisor, 3.7, 0.012):
        if any(scope.shape(a.spot) and not a.opens and not a.label.words for a in atoms if a.spot):
            return None
        ratio = next((each for each in ratios if near(each, term.constant)), ratio)
        part.mistakes.append(_wrong_divisor(scope, atoms, ratio / term.constant, bool(typed)))
    elif law is COLEBROOK and near(divisor, 3.71, 1e-6):
        part.coefficient = 3.71
    elif not near(divisor, 3.7, EXACT):
        part.rounded.append(f"{divisor:.4g} for 3.7")
    powers_of = {atom: float(round(term.powers[atom])) for atom in atoms}
    part.quantity = replace(term, powers=powers_of, literals=[(ratio, 1.0)])
    return part


def _is_a_diameter(label: Label) -> bool:
    named = label.words or label.symbols - {"hydraulic depth"}
    return named == {"diameter"} and bool(label.units)


def _typed_rough(law: LogLaw, term: Monomial) -> Part | None:
    """The relative roughness is a number in the formula."""
    divisors = [v for v, p in term.literals if v in (3.7, 3.71) and near(-p, law.rough, 0.01)]
    if not divisors:
        return None
    relative = term.constant ** (1 / law.rough) * divisors[0]
    return Part(Monomial(literals=[(relative, 1.0)]), coefficient=divisors[0])


def _unit_ratios(atoms: list[Atom]) -> tuple[float, ...]:
    """What the roughness over the diameter may have to be multiplied by."""
    if len(atoms) == 1:
        return (1.0,)
    rough, diameter = (atom.label.unit_in("length") for atom in atoms)
    ratios = (rough.size / diameter.size,) if rough and diameter else _UNIT_RATIOS
    by_radius = () if atoms[1].label.may_be("diameter") else (0.25, 0.5)
    return tuple(ratio * shape for shape in (1, *by_radius) for ratio in ratios)


def _wrong_divisor(scope: Scope, atoms: list[Atom], divisor: float, has_it: bool) -> str:
    if near(divisor, 1):
        return "the relative roughness is not divided by 3.7"
    units = [atom.label.unit_in("length") for atom in atoms]
    if has_it and len(atoms) == 2 and units[0] and units[1] and not 2 < divisor < 6:
        rough, diameter = (slips.named(scope, atom) for atom in atoms)
        return (
            f"the roughness {rough} is in {units[0].symbol} and the diameter {diameter} in"
            f" {units[1].symbol}, and their ratio is not converted to match"
        )
    return f"the relative roughness is divided by {divisor:.3g}, and should be by 3.7"


def _take_trial(scope: Scope, term: Monomial, part: Part) -> Monomial:
    """The term without the f, or 1/√f, that Colebrook's equation starts from."""
    sizes = {atom: atom.size(scope.evaluator) for atom in term.powers}
    many = len(sizes) > 1
    for atom, power in term.powers.items():
        size, said = sizes[atom], agreement(ROLES["friction"], atom.label)
        is_f = said >= 1 or (said > -1 and 0.003 < (size or 0) < 0.5)
        alone = sum(abs(p) % 1 == 0.5 for p in term.powers.values()) == 1
        if many and (
            (power == -0.5 and alone)
            or (power == 1 and said < 1 and 2 < (size or 7) < 17 and len(sizes) == 2)
        ):
            part.trial = Monomial({atom: -2 * power if power < 0 else -2.0})
            return term.without(atom)
        if many and is_f and (said >= 1 or len(sizes) == 2) and power in (-1, 0.5, 1):
            wrong = "is not under a square root" if power == -1 else "should divide the term"
            part.mistakes.append(f"the friction factor {slips.named(scope, atom)} {wrong}")
            part.trial = Monomial({atom: 1.0})
            return term.without(atom)
    for value, power in term.literals:
        if power == -0.5 and 0.005 < value < 0.1:
            part.trial = Monomial(literals=[(value, 1.0)])
            return term.raised(1, value**0.5)
    return term


def _viscous(algebra: Algebra, law: LogLaw, term: Monomial) -> Part | None:
    scope, part = algebra.scope, Part(term)
    if law is COLEBROOK:
        term = _take_trial(scope, term, part)
        if part.trial and any(p == 1 and near(v, law.viscous / 2, 0.006) for v, p in term.literals):
            part.is_for_fanning, part.trial = True, part.trial.raised(1, 4.0)
            term = replace(
                term,
                literals=[
                    (2 * v if near(v, law.viscous / 2, 0.006) else v, p) for v, p in term.literals
                ],
            )
    if not term.powers or any(a.friction or is_log(a.node.bare()) for a in term.powers):
        return None
    explicit = law is COLEBROOK and not part.trial and len(term.powers) > 1
    power = 1.0 if explicit else min(map(abs, term.powers.values()))
    if not 0.05 < power < 2.5:
        return None
    if law is COLEBROOK and not part.trial and not explicit:
        part.mistakes.append("√f is missing from the term 2.51/(Re √f)")
    if not near(power, law.power, 1e-6):
        part.mistakes.append(f"Re has the power {power:g}, and should have {law.power:g}")
    if len(term.powers) == 1 and (near(term.constant, law.viscous, 0.5) or len(term.literals) < 2):
        if next(iter(term.powers.values())) > 0:
            part.mistakes.append(
                f"{law.viscous:g} is multiplied by Re, and should be divided by it"
            )
        part.quantity = Monomial(dict.fromkeys(term.powers, 1.0), helpers=term.helpers)
        return part if _coefficient(law, part, term.constant) else None
    typed = [v**p for v, p in term.literals if near(v**p, law.viscous, ROUNDED)]
    others = [v for v, p in term.literals if p == 1 and v % 1]
    for coefficient in typed or [law.viscous, *others[:1]]:
        quantity = term.raised(-1 / power, 1 / coefficient)
        quantity.literals = [(v, round(p, 9)) for v, p in quantity.literals]
        quantity.powers = {atom: round(p, 9) for atom, p in quantity.powers.items()}
        if _written_out(scope, part, quantity, _KARMAN if explicit else _REYNOLDS, bool(typed)):
            return part if _coefficient(law, part, coefficient) else None
    return None


def _written_out(scope: Scope, part: Part, quantity: Monomial, out: Label, marked: bool) -> bool:
    """Whether a product is a Reynolds number, putting it right in `part` if it is a wrong one."""
    match = best_match(scope, quantity, out, quantity.size(scope.evaluator))
    part.quantity, part.inner = quantity, match
    if match and match.is_exact:
        return marked or not any(term.source == "implied" for term in match.terms)
    judged = match and marked and judge(scope, match, out)
    if match and judged and judged[0] == "fault" and right_size(scope, match, (0, 0)):
        part.mistakes.append(f"in its Reynolds number, {judged[1]}")
        powers = {term.atom: term.power for term in match.terms if term.atom}
        part.quantity = Monomial(powers, [(match.right_constant(), 1.0)])
    return marked and out is _REYNOLDS


def _coefficient(law: LogLaw, part: Part, typed: float) -> bool:
    """False where it is the coefficient of someone else's approximation."""
    if not near(typed, law.viscous, ROUNDED):
        part.is_marked = False
        part.mistakes.append(f"it has {typed:.4g} where the law has {law.viscous:g}")
        return not any(near(typed, other, 0.003) for other in _OTHER_AUTHORS)
    if not near(typed, law.viscous, EXACT):
        part.rounded.append(f"{typed:.4g} for {law.viscous:g}")
    return True
