"""Design storms: rain against time."""

from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.manuals import TR55
from hydrosheet.calc.hydrology.curve_numbers import RAIN_TOTAL, STORM_TYPE, StormType
from hydrosheet.calc.hydrology.frequency import TOPIC
from hydrosheet.calc.hydrology.idf_curves import Durations, Intensities, checked_table
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, TableResult
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import MINUTES, NUMBER, RAIN, RAIN_DEPTH
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report
from hydrosheet.core.working import caution, require

MOST_STEPS = 20_000  # of a storm, or of a unit hydrograph
DAY = 1440.0  # minutes

STORM_COLUMNS = ResultColumns(
    {"time": MINUTES, "rain": RAIN_DEPTH, "intensity": RAIN, "cumulative rain": RAIN_DEPTH}
)
TimeStep = Annotated[
    float,
    Number(MINUTES, "Time step", above=0, most=1e5, likely=Likely(0.3, too_low="is it in hours?")),
]
StormTable = Annotated[
    Report, TableResult("A row for each step, at the time when it ends", dimensional=True)
]


class Storm(NamedTuple):
    """The rain in mm that has fallen by each time in minutes. None has by the first."""

    times: Floats
    fallen: Floats

    def report(self) -> Report:
        rain = np.diff(self.fallen)
        return STORM_COLUMNS.report(
            {
                "time": self.times[1:],
                "rain": rain,
                "intensity": 60 * rain / np.diff(self.times),
                "cumulative rain": self.fallen[1:],
            }
        )


def require_steps(count: float, what: str) -> None:
    message = f"{what} would have {count:,.0f} steps, and the limit is {MOST_STEPS:,}"
    require(count <= MOST_STEPS, f"{message}: lengthen the step")


def _even_times(duration: float, step: float) -> Floats:
    require_steps(duration / step, "the storm")
    count = round(duration / step)
    require(
        count >= 1 and abs(count * step - duration) <= 1e-6 * duration,
        "{d:g} minutes is not a whole number of steps of {s:g}: are both in minutes?",
        d=duration,
        s=step,
    )
    return np.linspace(0, duration, count + 1)


def alternating_blocks(
    durations: Floats, intensities: Floats, duration: float, step: float, peak: float = 0.5
) -> Storm:
    times = _even_times(duration, step)
    table = checked_table(durations, intensities)
    table.caution_outside(times[[1, -1]])
    depths = np.maximum.accumulate(table.intensity(times[1:]) * times[1:] / 60)
    blocks = np.sort(np.diff(depths, prepend=0.0))[::-1]
    # The largest k blocks lie together, with the share `peak` of the others before the largest.
    before = np.floor(peak * np.arange(len(blocks)) + 1e-9)
    goes_before = np.diff(before, prepend=0.0) > 0
    rain = np.concatenate([blocks[goes_before][::-1], blocks[~goes_before]])
    return Storm(times, np.cumsum(np.append(0.0, rain)))


@declare(
    topic=TOPIC,
    formula="each block is the increase in i t over one step; they alternate about the largest",
    source="The alternating block method",
    example=([[5], [10], [15], [30], [60]], [[180], [150], [130], [89], [61]], 60, 10),
)
def design_storm(
    durations: Durations,
    intensities: Intensities,
    duration: Annotated[float, Number(MINUTES, "Duration of the storm", above=0, most=1e5)],
    step: TimeStep,
    peak: Annotated[
        float,
        Number(
            NUMBER, "Share of the storm before its peak", above=0, most=1, too_high="is it in %?"
        ),
    ] = 0.5,
) -> StormTable:
    """Design storm by alternating blocks, from one return period of an IDF table.

    For every duration, its wettest part holds the table's depth. From a curve, give IDF_CURVE or
    MONTANA_INTENSITY of the durations as the intensities: with a duration for each step, nothing
    is interpolated.
    """
    return alternating_blocks(durations, intensities, duration, step, peak).report()


@cache
def _distributions() -> Floats:
    return np.loadtxt(Path(__file__).with_name("scs_storms.csv"), delimiter=",").T


def day_storm(rain: float, storm_type: str, step: float = 6.0) -> Storm:
    minutes, *shares = _distributions()
    times = _even_times(DAY, step)
    share = shares[STORM_TYPE.options.index(storm_type)]
    return Storm(times, rain * np.interp(times, minutes, share))


@declare(
    topic=TOPIC,
    formula="the depth of rain, times the share that has fallen by each time",
    source=f"{TR55}, appendix B; the NRCS tables at steps of 6 minutes",
    example=(150, "II", "SI", 120),
)
def scs_storm(
    rain: Annotated[float, RAIN_TOTAL], storm_type: StormType, step: TimeStep = 6.0
) -> StormTable:
    """The NRCS 24-hour design storm of type I, IA, II or III.

    Many US states have replaced these by distributions from NOAA Atlas 14. DESIGN_STORM builds
    such a storm from the local IDF table.
    """
    caution(rain < 15, "{p:g} mm is little rain for a design storm: is it in inches?", p=rain)
    return day_storm(rain, storm_type, step).report()
