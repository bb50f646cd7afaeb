"""Intensity against duration as authorities publish it: a table, or a/(t + b)^c."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology.frequency import TOPIC
from hydrosheet.core.arrays import Floats, Real, magnitude
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series
from hydrosheet.core.plausible import ANY_SIZE
from hydrosheet.core.quantities import MINUTES, NUMBER, RAIN, RAIN_DEPTH
from hydrosheet.core.working import caution, require, step

IMPOSSIBLE_HOUR = 600.0  # mm of rain in an hour: well above the world record
USUAL_HOUR = (5.0, 150.0)
LARGE_MISFIT = 0.1
_ROUNDED = 0.05  # a published intensity has two figures, so a long rain may seem to lose this much

DURATION = Number(MINUTES, "Duration of the rain", above=0, most=1e5)
INTENSITY = Number(RAIN, "Mean intensity for each duration", above=0, most=5000)
CURVE_A = Number(RAIN, "a, for t in minutes", above=0, most=1e9, likely=ANY_SIZE)
CURVE_B = Number(MINUTES, "b, which is added to the duration", least=0, most=1000, likely=ANY_SIZE)
CURVE_C = Number(NUMBER, "The exponent c, with either sign", least=-3, most=3)

Duration = Annotated[Real, DURATION]
Durations = Annotated[Floats, Series(MINUTES, "Durations", above=0, most=DURATION.most, fewest=2)]
Intensities = Annotated[
    Floats, Series(RAIN, INTENSITY.help, above=0, most=INTENSITY.most, fewest=2)
]


class Curve(NamedTuple):
    """i = a/(t + b)^c, in mm/h and minutes. With b = 0 it is Montana's law."""

    a: Real
    b: Real
    c: Real

    def intensity(self, duration: Real) -> Real:
        return self.a * (duration + self.b) ** -self.c


@dataclass(frozen=True, eq=False)
class Tabulated:
    """A table in rising order of duration, as logarithms of minutes and of mm/h."""

    log_durations: Floats
    log_intensities: Floats

    def intensity(self, duration: Real) -> Real:
        """On the straight line between two rows; beyond the table, on that of its last two."""
        xs, ys, x = self.log_durations, self.log_intensities, np.log(duration)
        at = xs[1:-1].searchsorted(x)
        return np.exp(ys[at] + (x - xs[at]) * (ys[at + 1] - ys[at]) / (xs[at + 1] - xs[at]))

    def caution_outside(self, duration: Real) -> None:
        first, last = np.exp(self.log_durations[[0, -1]])
        caution(
            (duration < first * (1 - 1e-9)) | (duration > last * (1 + 1e-9)),
            "a rain of {t:.4g} minutes is outside the table, which runs from {first:.4g} to "
            "{last:.4g}: its intensity is extrapolated",
            t=duration,
            first=first,
            last=last,
        )


def _check_hour(rain: Curve | Tabulated, doubt: str) -> None:
    """The rain of one hour shows most slips of units."""
    hour = step("rain in one hour", rain.intensity(60.0), RAIN_DEPTH)
    message = "this is {h:.3g} mm of rain in an hour: " + doubt
    require(hour <= IMPOSSIBLE_HOUR, message, h=hour)
    caution((hour < USUAL_HOUR[0]) | (hour > USUAL_HOUR[1]), message, h=hour)


def checked_curve(a: Real, b: Real, c: Real) -> Curve:
    require(c != 0, "c is 0: is its cell blank? The exponent is about 0.5 to 1")
    curve = Curve(a, b, magnitude(c))
    _check_hour(curve, "a must be in the intensity of units, for t in minutes")
    return curve


def checked_table(durations: Floats, intensities: Floats) -> Tabulated:
    """A table in any order, once it is seen to hold intensities of one return period."""
    order = durations.argsort()
    times, rates = durations[order], intensities[order]
    require(np.diff(times) > 0, "the duration of {t:g} minutes is there twice", t=times[1:])
    require(
        np.diff(rates) <= 0,
        "the intensity rises from {short:g} to {long:g} minutes: are these depths of rain?",
        short=times[:-1],
        long=times[1:],
    )
    depths = times * rates
    caution(
        depths[1:] < depths[:-1] * (1 - _ROUNDED),
        "the rain of {long:g} minutes brings less water than that of {short:g}: check both rows",
        short=times[:-1],
        long=times[1:],
    )
    caution_of_hours(times)
    table = Tabulated(np.log(times), np.log(rates))
    _check_hour(table, "are the intensities in that of units, and the durations in minutes?")
    return table


def caution_of_hours(durations: Floats) -> None:
    caution(
        durations.max() <= 24 and durations.min() < 5,
        "the durations are read as minutes: if they are hours, multiply them by 60",
    )


def misfit(curve: Curve, durations: Floats, intensities: Floats, advice: str) -> float:
    """The largest miss as a share of the table's value, which is warned of if it is large."""
    misses = np.asarray(curve.intensity(durations)) / intensities - 1
    worst = int(abs(misses).argmax())
    step("duration of the largest miss", durations[worst], MINUTES)
    caution(
        abs(misses[worst]) > LARGE_MISFIT,
        "the fit misses the intensity of {t:g} minutes by {miss:+.0%}: " + advice,
        t=durations[worst],
        miss=misses[worst],
    )
    return step("misfit", float(abs(misses[worst])))


@declare(
    topic=TOPIC,
    formula="a straight line between two rows, in the logarithms of duration and of intensity",
    source=f"{HEC22}, section 4.1 and table 9.8",
    example=(12, [[5], [10], [15], [30], [60]], [[180], [150], [130], [89], [61]]),
)
def idf_intensity(
    duration: Duration, durations: Durations, intensities: Intensities
) -> Annotated[Real, Result(RAIN, "Mean intensity")]:
    """Mean intensity of the rain of a given duration, from one return period of an IDF table.

    The rows go in any order. Beyond the table, the line through its two nearest rows is carried
    on, with a warning.
    """
    table = checked_table(durations, intensities)
    table.caution_outside(duration)
    rain = table.intensity(duration)
    step("depth", rain * duration / 60, RAIN_DEPTH)
    return rain


@declare(
    topic=TOPIC,
    formula="i = a/(t + b)^c, with t and b in minutes",
    source="The three-parameter IDF curve: Talbot's has c = 1, and Montana's b = 0",
    example=(15, 2382, 15.36, 0.8554),
)
def idf_curve(
    duration: Duration,
    a: Annotated[Real, CURVE_A],
    b: Annotated[Real, CURVE_B],
    c: Annotated[Real, CURVE_C],
) -> Annotated[Real, Result(RAIN, "Mean intensity")]:
    """Mean intensity of the rain of a given duration, by the three-parameter IDF curve.

    a is in the unit of intensity: mm/h, or in/h with US units. Authorities name the three
    coefficients in many ways, so match them to the formula and not by their letters.
    """
    rain = checked_curve(a, b, c).intensity(duration)
    step("depth", rain * duration / 60, RAIN_DEPTH)
    return rain


def _fitted(durations: Floats, intensities: Floats) -> Curve:
    """For any b, the best a and c are a straight line in logarithms. So only b is searched for."""
    y = np.log(intensities)

    def line(b: float) -> tuple[Curve, Floats]:
        x = np.log(durations + b)
        c = -(x - x.mean()) @ (y - y.mean()) / np.sum((x - x.mean()) ** 2)
        log_a = y.mean() + c * x.mean()
        return Curve(np.exp(log_a), b, c), y - log_a + c * x

    def rise(b: float) -> float:
        """Has the sign of the change, with b, of the sum of the squared misses."""
        return float(line(b)[1] @ (1 / (durations + b)))

    trials = np.append(0.0, np.geomspace(0.01, min(durations.max(), 1000), 60))
    best = int(np.argmin([np.sum(line(b)[1] ** 2) for b in trials]))
    low, high = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    return line(find_root(rise, low, high) if rise(low) < 0 < rise(high) else trials[best])[0]


_FITTED = {"a": RAIN, "b": MINUTES, "c": NUMBER, "misfit": NUMBER}


@declare(
    topic=TOPIC,
    formula="least squares of ln i on ln(t + b), for the b that leaves the least",
    source="Least squares in logarithms, on i = a/(t + b)^c",
    example=([[5], [10], [15], [30], [60]], [[180], [150], [130], [89], [61]], "a"),
)
def idf_fit(
    durations: Durations,
    intensities: Intensities,
    coefficient: Annotated[str, Choice(tuple(_FITTED), "What to return")],
) -> Annotated[Real, Result(_FITTED, "The coefficient", by="coefficient")]:
    """A coefficient of i = a/(t + b)^c fitted to an IDF table, or how far the fit misses.

    "misfit" is the largest difference from the table, as a share of the table's value. Over 0.1
    it draws a warning. b lies between 0 and the longest duration.
    """
    require(len(durations) >= 3, "three coefficients need at least 3 durations")
    checked_table(durations, intensities)
    require(intensities.min() < intensities.max(), "the intensities are all the same")
    curve = _fitted(durations, intensities)
    require(curve.c <= 3, "no such curve fits the table: use it as it is, with IDF_INTENSITY")
    figures = {name: step(name, value, _FITTED[name]) for name, value in curve._asdict().items()}
    advice = "check that row, or use the table as it is, with IDF_INTENSITY"
    figures["misfit"] = misfit(curve, durations, intensities, advice)
    return figures[coefficient]
