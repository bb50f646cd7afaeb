"""A detention pond through several design storms: the site's flows before and after."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22, TR55
from hydrosheet.calc.drainage.level_pool import Pond, Routed, route
from hydrosheet.calc.drainage.pond_outlets import EXAMPLE_OUTLETS, OutletTable
from hydrosheet.calc.drainage.pond_routing import EXAMPLE_CONTOURS, rate
from hydrosheet.calc.drainage.pond_storage import TOPIC, ContourTable, read_basin
from hydrosheet.calc.hydrology.curve_numbers import (
    CATCHMENT_AREA,
    CONCENTRATION,
    CURVE_NUMBER,
    STORM_TYPE,
)
from hydrosheet.calc.hydrology.hydrographs import (
    STANDARD_PEAK_FACTOR,
    Hydrograph,
    PeakFactor,
    fine_step,
    runoff_hydrograph,
)
from hydrosheet.calc.hydrology.idf_curves import DURATION, INTENSITY
from hydrosheet.calc.hydrology.storms import Storm, alternating_blocks, day_storm
from hydrosheet.core.arrays import Floats, Indices
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult, Text
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, HOURS, LENGTH, MINUTES, RAIN_DEPTH, VOLUME
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.text import look_up
from hydrosheet.core.working import caution, require

MOST_STORMS = 50
MOST_CATCHMENTS = 200
PLOTTED_POINTS = 120
_LEFT_WHEN_DRAINED = 0.1  # of the storage above the lowest outlet

STORMS = Table(
    (
        Column(
            "id",
            Text("Name of the storm"),
            aliases=spellings("storm, return period, name, event"),
            required=True,
            unique=True,
        ),
        Column(
            "rain",
            Number(
                RAIN_DEPTH,
                "Depth of rain in the whole storm",
                above=0,
                most=3000,
                likely=Likely(13, 700, too_low="is it in inches?", too_high="is it in mm?"),
            ),
            aliases=spellings("rainfall, depth, precipitation, P"),
            required=True,
        ),
        Column(
            "allowed",
            Number(FLOW, "Peak flow that may leave: if blank, the peak before", least=0, most=1e5),
            aliases=spellings("allowed flow, allowable flow, allowable release, limit"),
            hints=("allowed", "allowable", "permitted"),
        ),
    ),
    "A row for each return period",
)
CATCHMENTS = Table(
    (
        Column("id", Text("Name"), aliases=spellings("name, label, cover")),
        Column(
            "state",
            Choice(
                ("before", "after", "bypass"),
                "Before development, after it, or after it and not draining to the pond",
                aliases={"pre": "before", "existing": "before", "post": "after"}
                | {"proposed": "after", "undetained": "bypass"},
            ),
            aliases=("condition",),
            required=True,
        ),
        Column("area", CATCHMENT_AREA, aliases=columns.AREA, required=True),
        Column("curve_number", CURVE_NUMBER, aliases=("CN",), required=True),
        Column(
            "concentration", CONCENTRATION, aliases=("tc", "time of concentration"), required=True
        ),
    ),
    "A row for each part of the site, before and after development",
)
IDF = Table(
    (Column("duration", DURATION, required=True), Column("intensity", INTENSITY, required=True)),
    'With storm_type "IDF": one return period of the IDF table, for the shape of the storm',
)
PEAK_COLUMNS = ResultColumns(
    {
        "id": None,
        "rain": RAIN_DEPTH,
        "before": FLOW,
        "after": FLOW,
        "allowed": FLOW,
        "release": FLOW,
        "water level": LENGTH,
        "storage": VOLUME,
        "drain time": HOURS,
        "spilled": VOLUME,
    }
)
HYDROGRAPH_COLUMNS = ResultColumns(
    {"time": MINUTES, "before": FLOW, "after": FLOW, "release": FLOW, "water level": LENGTH}
)


class Event(NamedTuple):
    """The site's flows at the pond's times. `after` is without the pond, and `release` with it."""

    before: Floats
    after: Floats
    release: Floats
    pond: Routed


def _shape_of_storm(storm_type: str, idf: Rows | None) -> Storm:
    """A storm of 1 mm."""
    if storm_type != "IDF":
        caution(bool(idf), 'the IDF table is used only if storm_type is "IDF"')
        return day_storm(1.0, storm_type)
    if idf is None or len(idf) < 2:
        raise InputError('storm_type "IDF" needs an IDF table of at least 2 rows')
    durations = idf["duration"]
    step = durations.max() / np.floor(durations.max() / durations.min())
    times, fallen = alternating_blocks(durations, idf["intensity"], durations.max(), step)
    return Storm(times, fallen / fallen[-1])


def _site_flows(storm: Storm, catchments: Rows, peak_factor: float) -> dict[str, Hydrograph]:
    """For each state, on the same times, which run on for the pond to fall."""
    step = fine_step(storm, catchments["concentration"].min())
    parts = [
        runoff_hydrograph(storm, area, number, minutes, step, peak_factor).flows
        for area, number, minutes in zip(
            *(catchments[c] for c in ("area", "curve_number", "concentration")), strict=True
        )
    ]
    times = step * np.arange(int(1.25 * max(map(len, parts))))
    totals = {state: np.zeros(len(times)) for state in ("before", "after", "bypass")}
    for state, flows in zip(catchments["state"], parts, strict=True):
        totals[state][: len(flows)] += flows
    return {state: Hydrograph(times, flows) for state, flows in totals.items()}


def _pool_row(pond: Pond) -> int:
    """The row of the permanent pool: the highest from which nothing flows out."""
    return max(int(np.count_nonzero(pond.outflows == 0)) - 1, 0)


def _event(pond: Pond, flows: dict[str, Hydrograph]) -> Event:
    routed = route(pond, flows["after"], pond.stages[_pool_row(pond)])
    before, bypass = (np.interp(routed.times, *flows[state]) for state in ("before", "bypass"))
    spilling = np.diff(routed.spilled, prepend=0.0) > 0
    leaving = np.where(spilling, np.maximum(routed.inflows, routed.outflows), routed.outflows)
    return Event(before, routed.inflows + bypass, leaving + bypass, routed)


def _drain_time(pond: Pond, routed: Routed) -> float:
    """Hours from the highest level until nine tenths of the storage has gone."""
    fullest, pool = int(routed.storages.argmax()), pond.storages[_pool_row(pond)]
    if routed.storages[fullest] <= pool:
        return 0.0
    drained = pool + _LEFT_WHEN_DRAINED * (routed.storages[fullest] - pool)
    low_enough = routed.storages[fullest:] <= drained
    if low_enough.any():
        return float(routed.times[fullest + low_enough.argmax()] - routed.times[fullest]) / 60
    storages = np.linspace(drained, routed.storages[-1], 200)
    seconds_each = 1 / np.interp(storages, pond.storages, pond.outflows)
    seconds = np.diff(storages) @ (seconds_each[:-1] + seconds_each[1:]) / 2
    return float(routed.times[-1] - routed.times[fullest]) / 60 + float(seconds) / 3600


def _peaks(storms: Rows, pond: Pond, event_of: Callable[[float], Event]) -> Report:
    rows = []
    for name, rain, limit in zip(storms["id"], storms["rain"], storms["allowed"], strict=True):
        before, after, release, routed = event_of(rain)
        allowed = before.max() if np.isnan(limit) else limit
        flows = (before.max(), after.max(), allowed, release.max())
        fullest = (routed.stages.max(), routed.storages.max(), _drain_time(pond, routed))
        rows.append((name, rain, *flows, *fullest, routed.spilled[-1]))
    by_column = map(list, zip(*rows, strict=True))
    return PEAK_COLUMNS.report(dict(zip(PEAK_COLUMNS, by_column, strict=True)), beside=storms)


def _plotted(series: list[Floats]) -> Indices:
    """Enough rows to draw each series: evenly along the curves, and at their peaks."""
    moves = [abs(np.diff(values)) / (np.ptp(values) or 1.0) for values in series]
    along = np.append(0.0, np.cumsum(np.sum(moves, axis=0)))
    evenly = along.searchsorted(np.linspace(0, along[-1], PLOTTED_POINTS - len(series)))
    return np.union1d(np.minimum(evenly, len(along) - 1), [values.argmax() for values in series])


def _hydrographs(event: Event) -> Report:
    series = [event.pond.times, event.before, event.after, event.release, event.pond.stages]
    rows = _plotted(series)
    thinned = (values[rows] for values in series)
    return HYDROGRAPH_COLUMNS.report(dict(zip(HYDROGRAPH_COLUMNS, thinned, strict=True)))


def _check_site(storms: Rows, catchments: Rows) -> None:
    require(0 < len(storms) <= MOST_STORMS, f"storms must have from 1 to {MOST_STORMS} rows")
    require(len(catchments) <= MOST_CATCHMENTS, f"catchments has over {MOST_CATCHMENTS} rows")
    require("after" in catchments["state"], 'no catchment is "after", so none drains to the pond')
    before = np.array(catchments["state"]) == "before"
    if not before.any():
        problem = 'give the allowed flow, or a catchment that is "before"'
        storms.refuse(np.isnan(storms["allowed"]), problem, "allowed")
        return
    was, becomes = catchments["area"][before].sum(), catchments["area"][~before].sum()
    caution(
        abs(was - becomes) > 0.02 * was,
        "the site is {was:.4g catchment} before development and {becomes:.4g catchment} after",
        was=was,
        becomes=becomes,
    )


@declare(
    topic=TOPIC,
    formula="SCS_HYDROGRAPH of each catchment, summed, and POND_ROUTING through POND_RATING",
    source=f"{TR55}; {HEC22}, chapter 10",
    example=(
        [["id", "rain"], ["10 years", 110]],
        [
            ["state", "area", "curve_number", "concentration"],
            ["before", 2, 70, 60],
            ["after", 2, 85, 45],
        ],
        *(EXAMPLE_CONTOURS, EXAMPLE_OUTLETS, "II"),
    ),
)
def pond_design(
    storms: Annotated[Rows, STORMS],
    catchments: Annotated[Rows, CATCHMENTS],
    contours: ContourTable,
    outlets: OutletTable,
    storm_type: Annotated[
        str,
        Choice(
            (*STORM_TYPE.options, "IDF"),
            "An NRCS 24-hour storm, or alternating blocks",
            aliases=STORM_TYPE.aliases,
        ),
    ],
    output: Annotated[str, Choice(("peaks", "hydrographs"), "What to return")] = "peaks",
    storm: Annotated[str, Text("The storm whose hydrographs are given: the largest if blank")] = "",
    idf: Annotated[Rows | None, IDF] = None,
    peak_factor: PeakFactor = STANDARD_PEAK_FACTOR,
) -> Annotated[Report, TableResult("A row for each storm, or for each time", dimensional=True)]:
    """Peak flows from a site before and after development, and with a pond, for several storms.

    "after" is without the pond. "release" is the pond's outflow with any bypass. The pond starts
    full to its lowest outlet; what rises past its top contour is "spilled", and is in the release.
    Drain time runs from the peak until nine tenths of the storage has gone. "IDF" storms last the
    table's longest duration, and are scaled to each depth of rain. Hydrographs are thinned to at
    most 120 rows, for a chart.
    """
    _check_site(storms, catchments)
    shape = _shape_of_storm(storm_type, idf)
    pond = rate(read_basin(contours, "conic"), outlets)
    require(pond.outflows[-1] > 0, "no outlet is below the top of the pond")

    def event_of(rain: float) -> Event:
        scaled = Storm(shape.times, rain * shape.fallen)
        return _event(pond, _site_flows(scaled, catchments, peak_factor))

    if output == "peaks":
        return _peaks(storms, pond, event_of)
    depths = dict(zip(storms["id"], storms["rain"], strict=True))
    return _hydrographs(
        event_of(look_up("storm", storm, depths) if storm else storms["rain"].max())
    )
