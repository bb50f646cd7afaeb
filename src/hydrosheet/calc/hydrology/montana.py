"""Intensity against duration: Montana's law, and the Hungarian form of it."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.calc.hydrology.frequency import TOPIC
from hydrosheet.calc.hydrology.idf_curves import (
    IMPOSSIBLE_HOUR,
    Curve,
    Duration,
    Durations,
    Intensities,
    caution_of_hours,
    misfit,
)
from hydrosheet.core.arrays import Real, magnitude
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER, RAIN, RAIN_DEPTH, YEARS, fixed
from hydrosheet.core.working import caution, require, step

MONTANA_A = fixed("velocity", "mm/min")
_FIX = "a must be in mm/min with t in minutes; MONTANA_CONVERT converts it"
_USUAL_HOUR = (5.0, 120.0)

COEFFICIENT_A = Number(
    MONTANA_A,
    "Montana a, for t in minutes",
    above=0,
    most=100,
    too_high="is it in mm/h or L/s/ha? MONTANA_CONVERT converts it.",
)
MontanaA = Annotated[Real, COEFFICIENT_A]
MontanaB = Annotated[Real, Number(NUMBER, "Montana b, with either sign", least=-1, most=1)]
_FITTED = {"a": MONTANA_A, "b": NUMBER, "r2": NUMBER, "misfit": NUMBER}

# Each unit in mm/min, or in minutes.
_INTENSITY_UNITS = {"mm/min": 1.0, "mm/h": 1 / 60, "L/s/ha": 0.006, "in/h": 25.4 / 60}
_TIME_UNITS = {"min": 1.0, "h": 60.0, "10 min": 10.0, "s": 1 / 60}
_INTENSITY_ALIASES = {"mm/hr": "mm/h", "mm/mn": "mm/min", "in/hr": "in/h"}
_TIME_ALIASES = {"minutes": "min", "mn": "min", "hours": "h", "hr": "h", "seconds": "s"}

# (a, b) by region and return period in years.
_REGIONS = {
    "I": {10: (5.9, -0.59), 5: (5.0, -0.61), 2: (3.7, -0.62), 1: (3.1, -0.64)},
    "II": {10: (6.7, -0.55), 5: (5.5, -0.57), 2: (4.6, -0.62), 1: (3.5, -0.62)},
    "III": {10: (6.1, -0.44), 5: (5.9, -0.51), 2: (5.0, -0.54), 1: (3.8, -0.53)},
}
# (a in L/s/ha, m) by return period in years.
_HUNGARIAN = {1: (133.0, 0.69), 2: (203.0, 0.71), 4: (270.0, 0.72)}


def falling(b: Real) -> Real:
    """Montana's exponent as a negative number: intensity falls with duration."""
    require(b != 0, "b is 0: is its cell blank? Montana's b is about 0.4 to 0.8, with either sign")
    return -magnitude(b)


def checked_exponent(a: Real, b: Real) -> Real:
    """The negative exponent, once the pair is seen to give a possible hour of rain."""
    b = falling(b)
    hour = step("rain in one hour", a * 60 ** (1 + b), RAIN_DEPTH)
    message = "a {a:.4g} and b {b:.3g} give {h:.3g} mm of rain in an hour: " + _FIX
    require(hour <= IMPOSSIBLE_HOUR, message, a=a, b=b, h=hour)
    caution((hour < _USUAL_HOUR[0]) | (hour > _USUAL_HOUR[1]), message, a=a, b=b, h=hour)
    return b


def intensity(duration: Real, a: Real, b: Real) -> Real:
    """Montana's law in mm/h, for a negative b."""
    return 60 * a * duration**b


@declare(
    topic=TOPIC,
    formula="i = a t^(−|b|), with a in mm/min and t in minutes",
    source=f"{REZAK}, V.6.1.2",
    example=(15, 5.9, -0.59),
)
def montana_intensity(
    duration: Duration, a: MontanaA, b: MontanaB
) -> Annotated[Real, Result(RAIN, "Mean intensity")]:
    """Mean intensity of the rain of a given duration, by Montana's law.

    A pair of coefficients holds only over the durations to which it was fitted.
    """
    caution(duration < 5, "a duration of {t:g} minutes is very short: is it in hours?", t=duration)
    rain = intensity(duration, a, checked_exponent(a, b))
    step("depth", rain * duration / 60, RAIN_DEPTH)
    return rain


@declare(
    topic=TOPIC,
    formula="least squares of ln i on ln t",
    source=f"{REZAK}, V.6.1.3.2",
    example=([[6], [15], [30], [60]], [[123], [72], [48], [32]], "a"),
)
def montana_fit(
    durations: Durations,
    intensities: Intensities,
    coefficient: Annotated[str, Choice(tuple(_FITTED), "What to return")],
) -> Annotated[Real, Result(_FITTED, "The coefficient", by="coefficient")]:
    """Montana coefficient fitted to intensities, in the form that CAQUOT_Q takes.

    a is in mm/min for t in minutes, and b is negative, whatever the units. "r2" is the share of
    the variance of ln i that the line explains. "misfit" is the largest difference from the
    table, as a share of the table's value: over 0.1 it draws a warning.
    """
    require(durations.min() < durations.max(), "the durations are all the same")
    x, y = np.log(durations), np.log(intensities / 60)
    dx, dy = x - x.mean(), y - y.mean()
    b = step("b", dx @ dy / (dx @ dx))
    require(b < 0, "the intensities do not fall with duration: are they depths of rain?")
    require(b >= -1, "the intensities fall so fast that a longer rain would bring less water")
    a = step("a", np.exp(y.mean() - b * x.mean()), MONTANA_A)
    r2 = step("r²", b * (dx @ dy) / (dy @ dy))
    caution(r2 < 0.95, "r² is {r:.3f}: fit short and long durations separately", r=r2)
    caution_of_hours(durations)
    advice = "fit fewer durations, or use IDF_INTENSITY or IDF_FIT"
    miss = misfit(Curve(60 * a, 0.0, -b), durations, intensities, advice)
    return {"a": a, "b": b, "r2": r2, "misfit": miss}[coefficient]


@declare(
    topic=TOPIC,
    formula="a′ = a · (old/new unit of intensity) · (old/new unit of time)^|b|",
    source="Montana's law, i = a t^(−|b|), with its units changed",
    example=(15.3546, 0.450937, "mm/h", "h"),
)
def montana_convert(
    a: Annotated[Real, Number(NUMBER, "Montana a, as published", above=0, most=1e6)],
    b: MontanaB,
    intensity_unit: Annotated[
        str, Choice(tuple(_INTENSITY_UNITS), "Its unit of intensity", aliases=_INTENSITY_ALIASES)
    ],
    time_unit: Annotated[
        str, Choice(tuple(_TIME_UNITS), "Its unit of duration", aliases=_TIME_ALIASES)
    ],
    to_intensity: Annotated[
        str, Choice(tuple(_INTENSITY_UNITS), "New unit of intensity", aliases=_INTENSITY_ALIASES)
    ] = "mm/min",
    to_time: Annotated[
        str, Choice(tuple(_TIME_UNITS), "New unit of duration", aliases=_TIME_ALIASES)
    ] = "min",
) -> Annotated[Real, Result(NUMBER, "Montana a in the new units")]:
    """Montana's a in other units: by default those that CAQUOT_Q takes. b does not change.

    Dividing by 60 is not enough, because the unit of time is under the exponent too. The time
    unit "10 min" is for laws written as a (t/10)^−m.
    """
    rain = step(
        "intensity factor", _INTENSITY_UNITS[intensity_unit] / _INTENSITY_UNITS[to_intensity]
    )
    return (
        a
        * rain
        * step("time factor", (_TIME_UNITS[to_time] / _TIME_UNITS[time_unit]) ** falling(b))
    )


def _tabulated(table: dict[int, tuple[float, float]], period: float) -> tuple[float, float]:
    if period not in table:
        periods = ", ".join(map(str, sorted(table)))
        raise DomainError(f"return_period {period:g} years is not tabulated: choose {periods}")
    return table[int(period)]


@declare(
    topic="Look-ups",
    formula="the table of the three rainfall regions of France",
    source="Instruction technique 77-284 (1977), from two published transcriptions that agree",
    example=("I", 10, "a"),
    rowwise=True,
)
def montana_region(
    region: Annotated[
        str, Choice(tuple(_REGIONS), "Region", aliases={"1": "I", "2": "II", "3": "III"})
    ],
    return_period: Annotated[float, Number(YEARS, "Return period: 1, 2, 5 or 10", above=0)],
    coefficient: Annotated[str, Choice(("a", "b"), "What to return")],
) -> Annotated[float, Result({"a": MONTANA_A, "b": NUMBER}, "The coefficient", by="coefficient")]:
    """Montana coefficient of a region of the French instruction of 1977, for 5 to 120 minutes."""
    a, b = _tabulated(_REGIONS[region], return_period)
    return {"a": step("a", a, MONTANA_A), "b": step("b", b)}[coefficient]


@declare(
    topic=TOPIC,
    formula="i = a (t/10)^−m, with a in L/s/ha; 1 L/s/ha is 0.36 mm/h",
    source=f"{BME}, Table 2.1",
    example=(20, 2),
    rowwise=True,
)
def hungarian_intensity(
    duration: Duration,
    return_period: Annotated[float, Number(YEARS, "Return period: 1, 2 or 4", above=0)],
) -> Annotated[Real, Result(RAIN, "Mean intensity")]:
    """Design rain intensity by the Hungarian law, in the unit that RATIONAL_Q takes."""
    a, m = _tabulated(_HUNGARIAN, return_period)
    caution(duration < 10, "the law is scaled from the rain of 10 minutes: this one is shorter")
    per_hectare = step("a (L/s/ha)", a) * (duration / 10) ** -step("m", m)
    return 0.36 * step("intensity (L/s/ha)", per_hectare)
