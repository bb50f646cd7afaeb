"""The duration of rain that needs the most storage, by the modified rational method."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.drainage.level_pool import Pond, route
from hydrosheet.calc.drainage.pond_routing import POND, read_pond, require_contained
from hydrosheet.calc.drainage.pond_storage import TOPIC
from hydrosheet.calc.hydrology.curve_numbers import LIKELY_CONCENTRATION
from hydrosheet.calc.hydrology.hydrographs import Hydrograph
from hydrosheet.calc.hydrology.idf_curves import Durations, Intensities, checked_table
from hydrosheet.calc.hydrology.rational import LARGEST_CATCHMENT, RUNOFF, rational_flow
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, TableResult
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, MINUTES, RAIN, VOLUME
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Figure, Report, Rows
from hydrosheet.core.working import caution, require

MOST_DURATIONS = 200
COLUMNS = ResultColumns(
    {
        "duration": MINUTES,
        "intensity": RAIN,
        "peak inflow": FLOW,
        "peak outflow": FLOW,
        "storage": VOLUME,
        "stage": LENGTH,
    }
)


class Trial(NamedTuple):
    """One storm's row of `COLUMNS`."""

    duration: float
    intensity: float
    inflow: float
    outflow: float
    storage: float
    stage: float


def _above_release(peak: float, duration: float, rise: float, release: float) -> float:
    """The part of a trapezoidal hydrograph that lies above a constant flow."""
    return 60 * (peak - release) * (duration - rise * release / peak) if peak > release else 0.0


def _routed(pond: Pond, peak: float, duration: float, rise: float) -> tuple[float, float, float]:
    corners = np.array([0, rise, duration, duration + rise])
    times = np.unique(np.interp(np.linspace(0, 3, 121), range(4), corners))
    flows = np.interp(times, corners, [0, peak, peak, 0]) if rise else np.full(len(times), peak)
    routed = route(pond, Hydrograph(times, flows), pond.stages[0])
    require_contained(routed)
    return routed.outflows.max(), routed.storages.max(), routed.stages.max()


@declare(
    topic=TOPIC,
    formula="the maximum over t of (Q − q)(t − tc q/Q), with Q = C i(t) A and a release q",
    source="The modified rational method; with no time of concentration, the méthode des pluies",
    example=([[10], [30], [60], [180], [720]], [[150], [89], [61], [27], [9]], 0.7, 2, "SI", 0.06),
)
def critical_storm(
    durations: Durations,
    intensities: Intensities,
    runoff: Annotated[float, RUNOFF],
    area: Annotated[
        float,
        Number(CATCHMENT, "Area of the catchment", above=0, most=LARGEST_CATCHMENT, usual=(0, 200)),
    ],
    release: Annotated[float, Number(FLOW, "A constant outflow", least=0, most=1e5)] = 0.0,
    concentration: Annotated[
        float,
        Number(MINUTES, "Time of concentration", least=0, most=1e4, likely=LIKELY_CONCENTRATION),
    ] = 0.0,
    pond: Annotated[Rows | None, POND] = None,
    output: Annotated[str, Choice(("summary", "table"), "What to return")] = "summary",
) -> Annotated[
    Report, TableResult("The critical storm, or a row for each duration", dimensional=True)
]:
    """The duration of steady rain that fills a pond most, and the storage that it needs.

    Give either a constant release or a pond to route each storm through. The inflow rises over
    the time of concentration to C i A, and falls as long after the rain. An orifice passes less
    than its peak while the pond fills, so it needs more storage than a constant release does.
    """
    require((release > 0) != (pond is not None), "give either release or pond, after units")
    require(len(durations) <= MOST_DURATIONS, f"the limit is {MOST_DURATIONS} durations")
    table = checked_table(durations, intensities)
    require(concentration < durations.max(), "every duration is within the time of concentration")
    rating = None if pond is None else read_pond(pond)

    def trial(duration: float) -> Trial:
        intensity = float(table.intensity(duration))
        peak = float(rational_flow(runoff * area, intensity))
        if rating is not None:
            return Trial(duration, intensity, peak, *_routed(rating, peak, duration, concentration))
        storage = _above_release(peak, duration, concentration, release)
        return Trial(duration, intensity, peak, min(peak, release), storage, np.nan)

    listed = np.unique(np.maximum(durations, concentration))
    tried = np.union1d(listed, np.geomspace(listed[0], listed[-1], 25)[1:-1])
    for _ in range(4):  # each round looks five times closer
        trials = [trial(duration) for duration in tried]
        at = int(np.argmax([each.storage for each in trials]))
        worst, near = trials[at], tried[max(at - 1, 0) : at + 2]
        tried = np.union1d(near, np.linspace(near[0], near[-1], 11))
    require(
        worst.duration < listed[-1] * (1 - 1e-9),
        "the storage still grows at the longest duration, {t:g} minutes: add longer ones",
        t=listed[-1],
    )
    caution(worst.storage == 0, "the release is above every inflow, so no storage is needed")
    caution(
        worst.storage > 0 and worst.duration == listed[0] > concentration,
        "the shortest duration needs the most storage: add shorter ones",
    )
    if output == "summary":
        return Report(figures=list(map(Figure, COLUMNS, worst, COLUMNS.values())))
    rows = [trial(duration) for duration in np.union1d(listed, [worst.duration])]
    return COLUMNS.report(dict(zip(COLUMNS, np.transpose(rows), strict=True)))
