"""Cells that only bring a quantity into another unit."""

import math

from hydrosheet.audit.algebra.monomials import Atom, Monomial, near
from hydrosheet.audit.algebra.scope import Scope
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import units_of
from hydrosheet.audit.matching import slips
from hydrosheet.audit.readings import Reading
from hydrosheet.core.text import fold
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Node

_CONVERTED = frozenset(
    {"flow", "diameter", "length", "roughness", "slope", "area", "catchment", "intensity"}
    | {"hydraulic radius", "velocity", "kinematic viscosity", "head", "depth", "width"}
)
_SIZES = frozenset({"diameter", "roughness", "kinematic viscosity"})  # no share of one is wanted
_IMPERIAL_IN_US_GALLONS = 1.201


def reading(scope: Scope, monomial: Monomial, node: Node, out: Label) -> Reading | None:
    """A fault, where the same quantity in two labelled units is out by a power of ten."""
    if list(monomial.powers.values()) != [1]:
        return None
    (atom,) = monomial.powers
    same = _CONVERTED & (out.words or out.symbols) & (atom.label.words or atom.label.symbols)
    unnamed = not out.has_text and _CONVERTED & (atom.label.words or atom.label.symbols)
    pairs = [(a, b) for a in atom.label.units for b in out.units if a.dimension == b.dimension]
    if not (same or unnamed) or not pairs or pairs[0][0].size == pairs[0][1].size:
        return None
    source, target = pairs[0]
    factor = source.size / target.size
    tens = math.log10(monomial.constant / factor)
    if round(tens) == 0 or abs(tens - round(tens)) > 0.002 or source.dimension == "ratio":
        return None
    if any(near(v**p, factor, 0.002) for v, p in monomial.literals):
        return None  # the right factor is there, so the rest is meant: thousands, say
    how = f"divided by {1 / factor:.6g}" if factor < 1 else f"multiplied by {factor:.6g}"
    message = (
        f"{slips.named(scope, atom)} is in {source.symbol}, and should be {how}"
        f" to give {target.symbol}"
    )
    ratio = factor / monomial.constant
    is_same = not out.has_text or same & _SIZES or _are_named_alike(scope, atom)
    found = Reading(
        "units",
        "fault" if is_same else "unsure",
        "Units",
        message,
        node,
        scope,
        lambda value, _: value * ratio,
        6.0,
    )
    found.detail = Monomial({atom: 1.0}, [(factor, 1.0)])
    return found


def _are_named_alike(scope: Scope, atom: Atom) -> bool:
    """Whether the result is the same quantity, and not a tenth of it by another name."""
    cells = (scope.origin, atom.spot or scope.origin)
    texts = (scope.knowledge.layout.wording(cell.at()) for cell in cells)
    return len({tuple(fold(text).split()[:1]) for text in texts}) == 1


def with_imperial_gallons(scope: Scope, shape: Shape, label: Label) -> Label:
    """A flow in plain "gpm" that is worked out from Imperial gallons is in those too."""
    unit = label.unit_in("flow")
    if not unit or unit.symbol not in ("gpm", "gph", "gpd", "mgd"):
        return label
    sources = [scope.label(scope.origin.reaching(cell)).unit_in("flow") for cell in shape.cells]
    converts = any(
        near(number, _IMPERIAL_IN_US_GALLONS, 0.003) or near(number, 0.8327, 0.005)
        for number in shape.numbers
    )
    if converts or not any(source and source.symbol.startswith("i") for source in sources):
        return label
    return label._replace(units=units_of("i" + unit.symbol))
