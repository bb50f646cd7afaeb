"""Criteria and checks as the design sheets word them."""

from hydrosheet.calc.common.criteria import CRITERIA
from hydrosheet.core.quantities import NUMBER, RAIN_DEPTH, UNIT_SETS, Quantity
from hydrosheet.templates.builder.labels import literal, term, unit_label
from hydrosheet.templates.model import Check, Criterion, Input, Limit, Result, Section, Sheet

# Likely sizes, in SI
FIRE_FLOWS = (0.001, 2.0)
ROUGHNESSES = (1e-6, 0.02)
LEVELS = (0.0, 9000.0)

# How a sheet cites each source of DESIGN_CRITERION. The lecture notes have no author to cite.
CITED = {
    "Lectures": "Teaching value: confirm it",
    "Budapest": "BME Public Works manual",
    "Rezak": "Rezak, course handout",
    "Aziz": "Aziz, textbook",
    "Al Khobar": "Al Raka design study",
}


def symbol(quantity: Quantity) -> str:
    """A formula's term for the unit that a quantity has in the chosen set."""
    return term(unit_label(quantity, UNIT_SETS))


def converted(term: str, source: Quantity | str, target: Quantity | str) -> str:
    """A term in another unit: that of a quantity in the chosen set, or a named one."""
    units = (symbol(u) if isinstance(u, Quantity) else literal(u) for u in (source, target))
    return f"UNIT_CONVERT({term}, {', '.join(units)})"


def source_choice(label: str, value: str, *criteria: str) -> Input:
    """The cell `source`, which offers the sources that state all of these criteria."""
    stating = [s for s in CRITERIA[criteria[0]][1] if all(s in CRITERIA[c][1] for c in criteria)]
    return Input("source", label, value, choices=stating)


def cited(source: str) -> str:
    """A term for the citation of the source that a cell names."""
    names, citations = (",".join(map(literal, texts)) for texts in (CITED, CITED.values()))
    return f'IFERROR(CHOOSE(MATCH({source}, {{{names}}}, 0), {citations}), "")'


def sourced(name: str, label: str, source: str = "", digits: int | None = None) -> Criterion:
    """One of DESIGN_CRITERION's limits, from that source or the one in the cell `source`."""
    preset = f"=DESIGN_CRITERION({literal(source) if source else 'source'}, {literal(name)}, units)"
    note = CITED[source] if source else f"={cited('source')}"
    return Criterion(name, label, preset, CRITERIA[name][0], note=note, digits=digits)


def customary(
    name: str,
    label: str,
    value: float,
    quantity: Quantity = NUMBER,
    digits: int = 2,
    *,
    low: float | None = 0,
    high: float | None = None,
    note: str = "Common practice",
) -> Criterion:
    """A limit that DESIGN_CRITERION does not have. `value` is in SI."""
    preset = f"={converted(str(value), quantity.symbol(), quantity)}" if quantity.varies else value
    return Criterion(name, label, preset, quantity, note=note, digits=digits, low=low, high=high)


def holds(
    name: str, label: str, test: str, fix: str, needs: str | None = None, when: str = ""
) -> Check:
    return Check(name, label, test, fix=fix, needs=needs, applies=when)


def hour_of_rain() -> Result:
    """The depth that Montana's `a` and `b` give, by which a slip in their units shows."""
    depth = converted("a * 60^(1 - ABS(b))", "mm", RAIN_DEPTH)
    note = "If this is not what you expect, check the units"
    return Result("hourly", "Rain of one hour", f"={depth}", RAIN_DEPTH, digits=1, note=note)


LIKELY_HOUR = [
    customary("least_hour", "Minimum rain of one hour", 5, RAIN_DEPTH, 0),
    customary("most_hour", "Maximum rain of one hour", 120, RAIN_DEPTH, 0),
]
LIKELY_RAIN = Limit(
    "likely_rain",
    "The rain of one hour is likely",
    "=hourly",
    RAIN_DEPTH,
    minimum="least_hour",
    maximum="most_hour",
)


def checks(*lines: Check) -> Sheet:
    """A sheet for checks that the summary shows in full, so that they are not printed twice."""
    return Sheet("Checks", "Checks", [Section("Checks", lines)], hidden=True)
