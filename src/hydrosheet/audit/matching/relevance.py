"""Whether anything about a product suggests hydraulics. Most of a workbook has nothing."""

import math
from collections.abc import Iterable
from functools import lru_cache

from hydrosheet.audit.algebra.monomials import Monomial, near
from hydrosheet.audit.algebra.scope import Scope
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.matching.assignments import rarity
from hydrosheet.audit.matching.roles import HYDRAULIC

_DIMENSIONS = frozenset({"flow", "mass flow", "velocity", "diffusivity", "dynamic viscosity"})
_OF_WATER_ALONE = frozenset(
    {"hydraulic radius", "velocity head", "catchment", "runoff", "weir", "orifice", "npsh"}
    | {"reynolds", "froude", "hazen c", "n", "strickler", "curve number"}
)
_OFTEN_OF_WATER = frozenset(
    {"head", "wetted", "flow area", "perimeter", "top width", "side slope", "slope", "critical"}
    | {"return period", "probability", "density", "conjugate", "pressure", "time"}
)
_OF_PIPES = frozenset({"pressure", "head", "velocity", "energy per mass"})
_CONSTANTS = (0.0826, 12.1, 0.2778, 0.002778, 2.778, 360, 3.6, 1.273, 0.4085, 3960, 9810, 64)


def gravity_in(value: float) -> float | None:
    """g, from a number that is g or 2g in either system."""
    return next((g for g in (value, value / 2) if 9.78 <= g <= 9.83 or 32.1 <= g <= 32.21), None)


def is_relevant(scope: Scope, monomial: Monomial, out: Label) -> bool:
    labels = [out, *(atom.label for atom in monomial.powers)]
    if any(map(is_hydraulic, labels)) or any(rarity(p) > 1 for p in monomial.powers.values()):
        return True
    lettered = sum(not label.words and bool(label.symbols & HYDRAULIC) for label in labels)
    if lettered >= 2 or (lettered and all(label.has_meaning for label in labels)):
        return True
    numbers = [value for value, _ in monomial.literals]
    sizes = [atom.size(scope.evaluator) or 0 for atom in monomial.powers]
    if any(map(gravity_in, numbers + sizes)) or any(3e-7 < size < 2e-5 for size in sizes):
        return True
    if any(near(value, math.pi * part) for value in numbers for part in (1, 0.25)):
        return out.may_be("area") or out.may_be("diameter") or not out.has_text
    if any(label.has_text for label in labels[1:]) and out.has_text:
        return False
    is_long = len(sizes) > 3 and 2 in monomial.powers.values()
    return is_long or any(near(value, known, 0.003) for value in numbers for known in _CONSTANTS)


def is_hydraulic(label: Label) -> bool:
    by_unit = any(unit.dimension in _DIMENSIONS for unit in label.units)
    return by_unit or not label.words.isdisjoint(HYDRAULIC)


def speaks_of_water(labels: Iterable[Label]) -> bool:
    """Whether a sheet's labels give a flow with its unit, or heads and pressures of a fluid."""
    named: set[str] = set()
    for label in labels:
        if label.unit_in("flow") and (label.may_be("flow") or not label.names_something):
            return True
        named |= label.words | label.narrower | {unit.dimension for unit in label.units}
    is_a_fluid = not named.isdisjoint({"density", "viscosity", "flow", "energy per mass"})
    return bool(named & _OF_WATER_ALONE) or (is_a_fluid and len(named & _OF_PIPES) > 1)


@lru_cache(maxsize=4096)
def may_be_of_water(label: Label) -> bool:
    is_a_flow = not label.words and not label.symbols.isdisjoint({"flow", "reynolds", "froude"})
    named = label.words | label.narrower | label.symbols & {"curve number"}
    return (
        is_a_flow or is_hydraulic(label) or not named.isdisjoint(_OF_WATER_ALONE | _OFTEN_OF_WATER)
    )
