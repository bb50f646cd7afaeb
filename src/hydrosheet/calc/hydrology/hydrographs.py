"""The NRCS unit hydrograph, and convolution."""

from math import exp, lgamma, log
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology.curve_numbers import (
    CATCHMENT_AREA,
    CONCENTRATION,
    CUBIC_METRES,
    CURVE_NUMBER,
    RAIN_TOTAL,
    runoff_depth,
)
from hydrosheet.calc.hydrology.rational import TOPIC
from hydrosheet.calc.hydrology.storms import MOST_STEPS, Storm, TimeStep, require_steps
from hydrosheet.core import working
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Column, Number, Series, Table, TableResult
from hydrosheet.core.plausible import ANY_SIZE
from hydrosheet.core.quantities import FLOW, MINUTES, NUMBER, RAIN, RAIN_DEPTH
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.working import caution, require

SOURCE = f"NRCS National Engineering Handbook 630, chapter 16; {HEC22}, section 4.3.1.1"
STANDARD_PEAK_FACTOR = 484.0
_ALL_IN_THE_RISE = 645.33  # the peak factor at which qp tp is the whole volume
_STEP = 2 / 15  # of the time of concentration, which makes the time to peak 2/3 of it

# The dimensionless unit hydrograph: t/tp, and q/qp.
_TIMES = (*np.linspace(0, 2, 21), *np.linspace(2.2, 4, 10), 4.5, 5.0)
_FLOWS = (
    *(0.0, 0.03, 0.1, 0.19, 0.31, 0.47, 0.66, 0.82, 0.93, 0.99, 1.0),
    *(0.99, 0.93, 0.86, 0.78, 0.68, 0.56, 0.46, 0.39, 0.33, 0.28),
    *(0.207, 0.147, 0.107, 0.077, 0.055, 0.04, 0.029, 0.021, 0.015, 0.011, 0.005, 0.0),
)

TIME = Column(
    "time",
    Number(MINUTES, "Time from the start", least=0, most=1e8, likely=ANY_SIZE),
    aliases=spellings("t, elapsed time, minutes, temps, tiempo, tempo"),
    required=True,
)
HYDROGRAPH_COLUMNS = ResultColumns(
    {"time": MINUTES, "flow": FLOW, "cumulative rain": RAIN_DEPTH, "cumulative runoff": RAIN_DEPTH}
)
CUMULATIVE = tuple(Column(name, RAIN_TOTAL) for name in ("cumulative rain", "cumulative runoff"))
STORM = Table(
    (
        TIME,
        Column(
            "rain",
            Number(RAIN_DEPTH, "Depth of rain in the step", least=0, most=3000),
            aliases=spellings("rainfall, depth, precipitation, P, pluie, lluvia, chuva"),
            required=True,
        ),
    ),
    "The rain in each step, at the time when the step ends, as from DESIGN_STORM",
    others=(Column("intensity", Number(RAIN, "Intensity")), *CUMULATIVE),
)
Area = Annotated[float, CATCHMENT_AREA]
Concentration = Annotated[float, CONCENTRATION]
PeakFactor = Annotated[
    float,
    Number(NUMBER, "Peak rate factor, in US units whatever the set", least=100, most=600),
]


class Hydrograph(NamedTuple):
    times: Floats  # minutes
    flows: Floats


def read_times(rows: Rows) -> Floats:
    """The times of a series, which must rise."""
    times = rows["time"]
    rows.refuse(np.diff(times, prepend=-np.inf) <= 0, "time must be later than the last", "time")
    if len(times) > 1:
        span, longest = times[-1] - times[0], np.diff(times).max()
        caution(
            (span <= 24 and longest < 5) or (span <= 72 and longest < 1),
            'the times are read as minutes: if they are hours, head the column "time (h)", and if '
            'they are dates or times of day, "time (d)"',
        )
    return times


def _read_storm(rows: Rows) -> Storm:
    require(len(rows) > 0, "the storm has no rows")
    require_steps(len(rows), "the storm")
    times, rain = read_times(rows), rows["rain"]
    if times[0] == 0 and rain[0] == 0:
        times, rain = times[1:], rain[1:]
    require(len(times) > 0 and times[-1] > 0, "the storm has no duration")
    first_step = times[1] - times[0] if len(times) > 1 else times[0]
    if times[0] == 0:  # no step ends at 0, so these are the times at which they begin
        edges = np.append(times, 2 * times[-1] - times[-2])
    else:
        edges = np.append(max(times[0] - first_step, 0.0), times)
    caution(
        len(rain) > 4 and bool((np.diff(rain) >= 0).all()) and rain[-1] > rain[0],
        "the rain never falls off: if it is cumulative, give the depth in each step",
    )
    message = "the storm has {p:.4g} mm of rain in all: is the column cumulative, or intensities?"
    require(rain.sum() <= 3000, message, p=rain.sum())
    caution(rain.sum() > 1000, message, p=rain.sum())
    return Storm(edges, np.cumsum(np.append(0.0, rain)))


def _gamma_exponent(peak_factor: float) -> float:
    """The m for which q/qp = (x e^(1 − x))^m has the volume that the peak factor implies."""

    def excess(m: float) -> float:
        return exp(m + lgamma(m + 1) - (m + 1) * log(m)) - _ALL_IN_THE_RISE / peak_factor

    return float(find_root(excess, 0.1, 10.0))


def unit_flows(area: float, concentration: float, step: float, peak_factor: float) -> Floats:
    """The flow at each step from 0, for 1 mm of runoff in the first. It holds just that volume."""
    to_peak = working.step("time to peak", step / 2 + 0.6 * concentration, MINUTES)
    caution(
        step > 0.29 * to_peak,
        "a step of {s:g} minutes is too coarse for the peak: take {best:.2g} or less",
        s=step,
        best=_STEP * concentration,
    )
    standard = peak_factor == STANDARD_PEAK_FACTOR
    m = _gamma_exponent(peak_factor)
    count = np.ceil((_TIMES[-1] if standard else 3 + 9 / m) * to_peak / step)
    require_steps(count, "the unit hydrograph")
    x = np.arange(count + 1) * step / to_peak
    shape = np.interp(x, _TIMES, _FLOWS) if standard else (x * np.exp(1 - x)) ** m
    shape[-1] = 0.0
    return shape * CUBIC_METRES * area / (60 * step * shape.sum())


def fine_step(storm: Storm, concentration: float) -> float:
    """The storm's shortest step, divided until it suits the catchment."""
    shortest = np.diff(storm.times).min()
    return float(shortest / np.ceil(shortest / (_STEP * concentration) - 1e-9))


def runoff_hydrograph(
    storm: Storm,
    area: float,
    curve_number: float,
    concentration: float,
    step: float,
    peak_factor: float = STANDARD_PEAK_FACTOR,
) -> Hydrograph:
    count = np.ceil((storm.times[-1] - storm.times[0]) / step - 1e-9)
    require_steps(count, "the hydrograph")
    fallen = np.interp(storm.times[0] + step * np.arange(count + 1), *storm)
    excess = np.maximum(np.diff(runoff_depth(fallen, curve_number)), 0)
    flows = np.convolve(excess, unit_flows(area, concentration, step, peak_factor))
    return Hydrograph(storm.times[0] + step * np.arange(len(flows)), flows)


@declare(
    topic=TOPIC,
    formula="qp = 484 A Q / tp in ft³/s, mi², inches and hours, with tp = step/2 + 0.6 tc",
    source=SOURCE,
    example=(120, 80, 1),
)
def unit_hydrograph(
    area: Area,
    concentration: Concentration,
    runoff: Annotated[
        float, Number(RAIN_DEPTH, "Depth of runoff: 1 for a unit hydrograph", above=0, most=3000)
    ],
    step: TimeStep = 0.0,
    peak_factor: PeakFactor = STANDARD_PEAK_FACTOR,
) -> Annotated[Report, TableResult("A row for each step", dimensional=True)]:
    """The NRCS unit hydrograph: the flow from a depth of runoff that forms in one step.

    The step is by default 0.133 of the time of concentration. A peak factor of 484 takes the
    tabulated shape, and any other the gamma curve.
    """
    step = step or _STEP * concentration
    flows = runoff * unit_flows(area, concentration, step, peak_factor)
    return Report(
        [Field("time", step * np.arange(len(flows)), MINUTES), Field("flow", flows, FLOW)]
    )


@declare(
    topic=TOPIC,
    formula="the runoff of each step by the curve number, convolved with the NRCS unit hydrograph",
    source=SOURCE,
    example=([["time", "rain"], [10, 8], [20, 25], [30, 12]], 20, 85, 75),
)
def scs_hydrograph(
    storm: Annotated[Rows, STORM],
    area: Area,
    curve_number: Annotated[float, CURVE_NUMBER],
    concentration: Concentration,
    step: TimeStep = 0.0,
    peak_factor: PeakFactor = STANDARD_PEAK_FACTOR,
) -> Annotated[Report, TableResult("A row for each step, until the flow ends", dimensional=True)]:
    """Runoff hydrograph of a catchment in a storm, by the curve number and unit hydrograph.

    By default the storm's step is divided until it is at most 0.133 of the time of concentration.
    The result can be the inflow of POND_ROUTING.
    """
    rain = _read_storm(storm)
    step = working.step("step", step or fine_step(rain, concentration), MINUTES)
    times, flows = runoff_hydrograph(rain, area, curve_number, concentration, step, peak_factor)
    working.step("peak flow", flows.max(), FLOW)
    working.step("time of the peak", times[flows.argmax()], MINUTES)
    caution(flows.max() == 0, "the storm gives no runoff: is its rain in the unit that units says?")
    fallen = np.interp(times, *rain)
    return HYDROGRAPH_COLUMNS.report(
        {
            "time": times,
            "flow": flows,
            "cumulative rain": fallen,
            "cumulative runoff": runoff_depth(fallen, curve_number),
        }
    )


@declare(
    topic=TOPIC,
    formula="Q(n) = Σ P(m) U(n − m + 1)",
    source="Discrete convolution",
    example=([[2], [3], [1]], [[4], [11], [7], [2]]),
)
def convolve_hydrograph(
    runoff: Annotated[
        Floats,
        Series(
            NUMBER,
            "Depth of runoff in each step, in the depth that the unit hydrograph is for",
            least=0,
            most=1e9,
            alone=True,
        ),
    ],
    ordinates: Annotated[
        Floats,
        Series(NUMBER, "The unit hydrograph, at the same step", least=0, most=1e12, alone=True),
    ],
) -> Annotated[Report, TableResult("A row for each step, in the unit of the ordinates")]:
    """Hydrograph from a series of runoff depths and a unit hydrograph of your own.

    Step 1 is at the time of the first ordinate. Blanks are skipped, so type 0 for a dry step.
    """
    require(max(len(runoff), len(ordinates)) <= MOST_STEPS, f"the limit is {MOST_STEPS:,} steps")
    flows = np.convolve(runoff, ordinates)
    return Report(
        [Field("step", np.arange(1, len(flows) + 1), NUMBER), Field("flow", flows, NUMBER)]
    )
