"""Saying, in an engineer's words, why a product is not quite its law."""

import math
from fractions import Fraction
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import Atom, near
from hydrosheet.audit.algebra.scope import Scope
from hydrosheet.audit.findings import times_off
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import Measure
from hydrosheet.audit.matching.assignments import STANDARD
from hydrosheet.audit.matching.constants import Match, Term, offs
from hydrosheet.calc.common.arguments import GRAVITY

_IN_FEET = {"length": 0.3048, "area": 0.3048**2, "velocity": 0.3048, "flow": 0.3048**3}
_OF_WATER = STANDARD | {"kinematic viscosity", "dynamic viscosity"}


def named(scope: Scope, atom: Atom) -> str:
    if atom.spot:
        return scope.mention(atom.spot)
    shape = scope.shape(atom.host)
    within = shape and any(node is atom.node for node in shape.tree.walk())
    return scope.mention((shape, atom.node, atom.host)) if shape and within else "in brackets"


def called(scope: Scope, term: Term) -> str:
    return f"{term.role.title} {named(scope, term.atom)}" if term.atom else term.role.title


def exponent_text(power: float) -> str:
    """
    >>> exponent_text(2 / 3), exponent_text(1.852)
    ('2/3', '1.852')
    """
    fraction = Fraction(power).limit_denominator(16)
    return (
        str(fraction)
        if abs(fraction - power) < 1e-9 and fraction.denominator not in (4, 5, 10)
        else f"{power:.4g}"
    )


def wrong_exponent(scope: Scope, match: Match, term: Term) -> str:
    who, title = called(scope, term), match.form.law.title
    if near(-term.typed, term.power, 0.011):
        does, should = ("multiplies", "divide") if term.typed > 0 else ("divides", "multiply")
        return f"it {does} by {who} where it should {should}"
    if term.typed * term.power < 0:
        return f"{who} has the power {term.typed:.4g} in all, and {title} has {term.power:.4g}"
    typed, exact = exponent_text(abs(term.typed)), exponent_text(abs(term.power))
    if (typed, exact) == ("1", "1/2"):
        return f"the square root of {who} is missing"
    return f"{who} is raised to the power {typed}, where the law has {exact}"


class Reason(NamedTuple):
    words: str
    is_certain: bool  # it can be nothing but a mistake
    may_be_meant: bool = False


def wrong_constant(scope: Scope, match: Match, out: Label) -> Reason:
    """What is wrong with the constant of a product whose label is `out`."""
    every = [match.out, *match.terms]
    for value, power in match.monomial.literals:
        is_g = 9.78 < value < 9.83 or 32.1 < value < 32.21
        if (near(value, math.pi) or is_g) and _explains(match, value ** (2 * power)):
            does, should = ("multiplies", "divide") if power > 0 else ("divides", "multiply")
            name = ("g" if is_g else "π") + ("²" if abs(power) == 2 else "")
            return Reason(f"it {does} by {name} where it should {should}", True)
    readable = not out.odd_unit and not any(t.atom.label.odd_unit for t in match.terms if t.atom)
    if match.out.is_labelled and _fits_other_system(match):
        given, other = ("feet", "metres") if match.out.unit.imperial else ("metres", "feet")
        return Reason(
            f"its constant is the one for {other}, but the labels are in {given}", readable
        )
    labelled = readable and all(_is_settled(term) for term in every)
    likely = readable and all(_is_settled(term) or _is_likely(term) for term in every)
    for term in sorted(every, key=lambda term: term is match.out):
        unit = _unit_that_fits(match, term) if term.is_labelled else None
        if unit:
            return Reason(_wrong_unit(scope, match, term, unit), likely)
    times = times_off(match.off)
    for factor, words in _known_factors(match):
        if _explains(match, factor):
            return Reason(f"{words}, which makes it {times}", labelled)
    factors = [(v, p) for v, p in match.monomial.literals if _explains(match, v**p)]
    if any(math.log10(v) % 1 or (v in (0.1, 10) and abs(p) == 1) for v, p in factors):
        how = f"times {match.off:.3g}" if match.off > 1 else f"divided by {1 / match.off:.3g}"
        return Reason(f"it gives the law's value {how}, which may be meant", False, True)
    if near(math.log10(match.off) + 100, round(math.log10(match.off)) + 100, 5e-5):
        return Reason(f"its units are converted wrongly, which makes it {times}", labelled)
    # A number may stand for a coefficient, or for the density of another fluid.
    typed = any(not term.atom and term.role.name != "gravity" for term in match.terms)
    is_a_pressure = _explains(match, GRAVITY) and not match.out.is_labelled
    universal = match.form.law.is_universal and not typed and not is_a_pressure
    return Reason(f"its constant is {times}", labelled and universal)


def _is_settled(term: Term) -> bool:
    """Whether there is no doubt of its unit."""
    plain = term.role.dimension in ("", "ratio", "friction")
    return term.is_labelled or plain or (term.source != "cell" and term.role.name in _OF_WATER)


def _is_likely(term: Term) -> bool:
    """Whether its label names it, and its value is a usual one in the unit that was guessed."""
    if term.atom and term.atom.label.units:  # and yet its value overruled them
        return False
    return term.agreement >= 1 and term.role.is_usual((term.size or 0) * term.unit.size)


def _explains(match: Match, factor: float) -> bool:
    return near(match.off, factor, match.form.law.tolerance * max(1, match.form.scale))


def _fits(match: Match, units: list[Measure]) -> bool:
    off = min(map(abs, offs(match, tuple(units), math.log(match.monomial.constant))))
    return off <= match.form.law.tolerance * max(1, match.form.scale)


def _fits_other_system(match: Match) -> bool:
    """Whether it would be right with feet for metres. A conversion such as mm to m stays."""
    units = []
    for term in (match.out, *match.terms):
        feet = _IN_FEET.get(term.role.dimension, 1.0)
        size = term.unit.size * (1 / feet if term.unit.imperial else feet)
        units.append(term.unit._replace(size=size))
    return match.form.law.has_feet_form and _fits(match, units)


def _unit_that_fits(match: Match, term: Term) -> Measure | None:
    every = [match.out, *match.terms]
    others = [unit for unit, _ in term.role.units if unit.imperial == term.unit.imperial]
    others += [unit for unit, _ in term.role.units if unit not in others]
    for unit in others:
        if _fits(match, [unit if each is term else each.unit for each in every]):
            return unit
    return None


def _wrong_unit(scope: Scope, match: Match, term: Term, unit: Measure) -> str:
    taken, given = (each.symbol or "a ratio" for each in (unit, term.unit))
    if term is match.out:
        return f"it gives {taken}, but is labelled {given}"
    if term.role.name == "friction":
        return f"it takes {called(scope, term)} as {taken}, but that is {given}"
    if {unit.symbol, term.unit.symbol} == {"gpm", "igpm"}:
        taken, given = ("US gallons" if u == "gpm" else "Imperial gallons" for u in (taken, given))
    return f"it takes {called(scope, term)} to be in {taken}, but that is in {given}"


def _known_factors(match: Match) -> list[tuple[float, str]]:
    """The slips that are often made, and the factor that each gives."""
    found, gravity = [], match.term("gravity")
    if gravity:
        found.append((2**-gravity.power, "the 2 of 2g is missing"))
    if gravity and gravity.source == "standard":
        found += [(g**-gravity.power, "g is missing") for g in (GRAVITY, GRAVITY / 0.3048)]
    diameter, through = match.term("diameter"), match.form.through
    if not (diameter.agreement >= 1 if diameter else match.out.role.name == "diameter"):
        return found
    # With its 4 in place, a quarter or four times as much may be a share of the pipe.
    has_a_4 = any(v in (4, 0.25) and p % 1 == 0 for v, p in match.monomial.literals)
    may_be_a_share = has_a_4 and match.form.law.is_step
    may_be_a_share |= diameter is None and not match.form.law.bare  # or another shape's size
    if diameter and "hydraulic radius" in through:
        power = through["hydraulic radius"]
        found.append((2**power, "the hydraulic radius of a full pipe is D/4, not D/2"))
        found.append((4**power, "the hydraulic radius of a full pipe is D/4, not D"))
    if "area" in through and not may_be_a_share:
        words = "the area of the pipe is taken as πD², without the division by 4"
        found.append((4 ** through["area"], words))
    if diameter and not may_be_a_share:
        found.append((2**diameter.power, "the diameter is used as if it were the radius"))
    return found
