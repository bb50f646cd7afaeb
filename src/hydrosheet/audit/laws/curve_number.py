"""Runoff by the curve number: S = 25.4 m/CN − 0.254 m, and Q = (P − Ia)²/(P − Ia + S)."""

from collections.abc import Mapping

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.cases import Case, Relation, Values
from hydrosheet.audit.readings import Limit
from hydrosheet.core.arrays import Real


def retention(curve_number: Real) -> Values:
    return {"retention": shared.INCH * (1000 / curve_number - 10)}


def runoff(rain_depth: Real, retention: Real, share: Real) -> Values:
    """`share` is Ia over S."""
    excess = rain_depth - share * retention
    return {"abstraction": share * retention, "runoff_depth": excess**2 / (excess + retention)}


def wet_and_dry(curve_number: Real) -> Values:
    return {
        "curve_number2": 23 * curve_number / (10 + 0.13 * curve_number),
        "curve_number3": 4.2 * curve_number / (10 - 0.058 * curve_number),
    }


def _before_runoff(values: Mapping[str, float]) -> Limit | None:
    """The square makes runoff of a rain that has not filled the initial abstraction."""
    if not values.keys() >= {"rain depth", "runoff depth", "retention"}:
        return None
    rain, held = values["rain depth"], values["retention"]
    abstraction = values.get("abstraction", 0.2 * held)
    squared = (rain - abstraction) ** 2 / (rain - abstraction + held)
    if rain < abstraction and squared > 1e-6 and abs(values["runoff depth"] / squared - 1) < 1e-3:
        return Limit(
            "fault", "the rain is less than the initial abstraction, so nothing runs off", 0.0
        )
    return None


_STORMS = {"curve_number": (55, 95), "rain_depth": (0.06, 0.2)}

RUNOFF = Relation(
    "curve_number",
    "The curve-number method",
    tuple(
        Case(
            "", (retention, runoff, wet_and_dry), _STORMS | {"share": share}, is_special=is_special
        )
        for share, is_special in (((0.2, 0.2), False), ((0.05, 0.05), True), ((0.05, 0.25), True))
    ),
    "retention, abstraction, runoff depth, curve number",
    typed="curve number, rain depth",
    numbers=(25400, 254, 2540, 0.2, 0.8, 0.13, 0.058),
    slips=frozenset({Slip.BRACKET, Slip.SIGN, Slip.NUMBER, Slip.POWER}),
    limit=_before_runoff,
)
