"""A pond's rating, and the routing of a hydrograph through it."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.drainage.level_pool import MOST_STEPS, Pond, Routed, route
from hydrosheet.calc.drainage.pond_outlets import EXAMPLE_OUTLETS, OutletTable, read_outlets
from hydrosheet.calc.drainage.pond_storage import (
    MOST_STAGES,
    STAGE,
    SURFACE,
    TOPIC,
    Basin,
    ContourTable,
    Method,
    read_basin,
    rising,
)
from hydrosheet.calc.hydrology.hydrographs import CUMULATIVE, TIME, Hydrograph, read_times
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult
from hydrosheet.core.quantities import AREA, FLOW, LENGTH, MINUTES, NUMBER, VOLUME
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Figure, Report, Rows
from hydrosheet.core.working import caution, caution_rows, require

RATING_COLUMNS = ResultColumns({"stage": LENGTH, "area": AREA, "storage": VOLUME, "outflow": FLOW})
ROUTING_COLUMNS = ResultColumns(
    {"time": MINUTES, "inflow": FLOW, "outflow": FLOW, "stage": LENGTH, "storage": VOLUME}
)
INFLOW = Table(
    (
        TIME,
        Column(
            "flow",
            Number(FLOW, "Flow into the pond", least=0, most=1e6),
            aliases=spellings("inflow, discharge, Q, I, debit, caudal, vazao"),
            required=True,
        ),
    ),
    "The inflow hydrograph",
    others=CUMULATIVE,
)
POND = Table(
    (
        STAGE,
        Column(
            "storage",
            Number(VOLUME, "Volume below that stage", least=0, most=1e12),
            aliases=spellings("volume, cumulative storage, cumulative volume, S, V, volumen"),
            required=True,
        ),
        Column(
            "outflow",
            Number(FLOW, "Flow out at that stage", least=0, most=1e6),
            aliases=spellings("discharge, total outflow, release, flow, Q, O, debit, caudal"),
            required=True,
        ),
    ),
    "Storage and outflow at each stage, as from POND_RATING",
    others=(SURFACE,),
)
EXAMPLE_CONTOURS = [["stage", "area"], [100, 400], [101, 750], [102, 1200]]


def rate(basin: Basin, outlets: Rows, steps: int = 200) -> Pond:
    """The rating at even steps, with more at each contour and just above each invert or crest."""
    floor, top = basin.stages[[0, -1]]
    read = read_outlets(outlets)
    outlets.refuse(
        outlets["level"] < floor - max(top - floor, 2.0),
        "the level is far below the pond's floor: give a level, not a height above the floor",
        "level",
        DomainError,
    )
    caution_rows(outlets, outlets["level"] >= top, "it is above the pond, so never flows", "level")
    spacing = (top - floor) / steps
    starts = np.fmax(outlets["level"], outlets["tailwater"])
    near_starts = (starts[:, None] + spacing * np.array([0, 0.25, 0.5])).ravel()
    crowns = [outlet.level + outlet.opening for outlet in read]
    stages = np.concatenate([np.linspace(floor, top, steps + 1), basin.stages, near_starts, crowns])
    stages = np.sort(stages[(stages >= floor) & (stages <= top)])
    stages = stages[np.diff(stages, prepend=-np.inf) > 1e-6 * spacing]
    outflows = np.array([outlet.flow(stages) for outlet in read]).sum(axis=0)
    return Pond(stages, np.asarray(basin.storage(stages)), outflows)


@declare(
    topic=TOPIC,
    formula="POND_STORAGE and POND_OUTFLOW at each stage",
    source=f"{HEC22}, sections 10.3.2 and 10.3.3",
    example=(EXAMPLE_CONTOURS, EXAMPLE_OUTLETS, "SI", "conic", 4),
)
def pond_rating(
    contours: ContourTable,
    outlets: OutletTable,
    method: Method = "conic",
    steps: Annotated[
        float,
        Number(NUMBER, "Even steps from floor to top", least=1, most=MOST_STAGES / 2, whole=True),
    ] = 40,
) -> Annotated[Report, TableResult("A row for each stage", dimensional=True)]:
    """Stage, storage and outflow of a pond, as POND_ROUTING needs them.

    Rows are added at each contour, and at and just above each invert or crest.
    """
    basin = read_basin(contours, method)
    stages, storages, outflows = rate(basin, outlets, int(steps))
    return RATING_COLUMNS.report(
        {"stage": stages, "area": basin.area(stages), "storage": storages, "outflow": outflows}
    )


def read_pond(rows: Rows) -> Pond:
    order, ranks = rising(rows)
    pond = Pond(*(rows[name][order] for name in ("stage", "storage", "outflow")))
    no_more = np.diff(pond.storages, prepend=-np.inf) <= 0
    problem = "storage must rise with stage: give the whole volume below each"
    rows.refuse(no_more[ranks], problem, "storage", DomainError)
    less = np.diff(pond.outflows, prepend=0.0) < 0
    rows.refuse(less[ranks], "outflow must not fall as stage rises", "outflow", DomainError)
    caution(
        0 < pond.outflows[0] < pond.outflows[1],
        "the lowest stage has an outflow, as a pump would: is the row of the pond's floor missing?",
    )
    mean_area = np.ptp(pond.storages) / np.ptp(pond.stages)
    tiny = (
        'the pond covers only {a:.2g area}: if storage is in acre-ft, head it "storage (acre-ft)"'
    )
    require(mean_area > 0.3, tiny, a=mean_area)
    caution(mean_area < 5, tiny, a=mean_area)
    return pond


def _summary(routed: Routed) -> Report:
    times = routed.times
    return Report(
        figures=[
            Figure("peak inflow", routed.inflows.max(), FLOW),
            Figure("time of peak inflow", times[routed.inflows.argmax()], MINUTES),
            Figure("peak outflow", routed.outflows.max(), FLOW),
            Figure("time of peak outflow", times[routed.outflows.argmax()], MINUTES),
            Figure("maximum stage", routed.stages.max(), LENGTH),
            Figure("maximum storage", routed.storages.max(), VOLUME),
            Figure("inflow volume", routed.volume(routed.inflows), VOLUME),
            Figure("outflow volume", routed.volume(routed.outflows), VOLUME),
            Figure("change in storage", routed.storages[-1] - routed.storages[0], VOLUME),
            Figure("volume error", routed.volume_error, VOLUME),
            Figure("parts in each step", routed.parts, NUMBER),
        ]
    )


def require_contained(routed: Routed) -> None:
    require(
        routed.spilled[-1] <= 1e-9 * routed.storages.max(),
        "the pond overtops at {t:.4g} minutes: it rises past its highest stage, {z:length}. "
        "Enlarge it, or add higher rows with the spillway's flow",
        t=routed.times[(routed.spilled > 0).argmax()],
        z=routed.stages.max(),
    )


@declare(
    topic=TOPIC,
    formula="2 S2/Δt + O2 = I1 + I2 + 2 S1/Δt − O1",
    source=f"Storage indication (modified Puls); {HEC22}, section 10.5",
    example=(
        [["time", "flow"], [0, 0], [10, 0.5], [20, 1], [30, 0.6], [40, 0.3], [50, 0], [60, 0]],
        [["stage", "storage", "outflow"], [0, 0, 0], [1, 900, 0.2], [2, 2200, 0.35]],
    ),
)
def pond_routing(
    inflow: Annotated[Rows, INFLOW],
    pond: Annotated[Rows, POND],
    output: Annotated[str, Choice(("table", "summary"), "What to return")] = "table",
    start_depth: Annotated[
        float, Number(LENGTH, "Depth of water over the lowest stage at first", least=0, most=1000)
    ] = 0.0,
) -> Annotated[Report, TableResult("A row for each row of inflow", dimensional=True)]:
    """Outflow and water level of a pond through a storm, by level-pool routing.

    It routes at the inflow's own steps, which may be uneven. If halving them would change outflow
    or storage by over 1 % of its peak, it divides them, and warns. A pond that overtops is an
    error. It starts empty: for a permanent pool, give start_depth.
    """
    require(len(inflow) >= 2, "inflow needs at least 2 rows")
    require(len(inflow) <= MOST_STEPS, f"inflow has over {MOST_STEPS:,} rows")
    rating = read_pond(pond)
    start = rating.stages[0] + start_depth
    require(start <= rating.stages[-1], "start_depth is above the pond: give a depth, not a level")
    caution(
        start_depth == 0 and rating.outflows[1] == 0,
        "the pond starts empty, below its outlet: if it has a permanent pool, give start_depth",
    )
    routed = route(rating, Hydrograph(read_times(inflow), inflow["flow"]), start)
    require_contained(routed)
    caution(
        routed.parts > 1,
        "the time step is too coarse for this pond, so each was routed in {n} parts: "
        "the peak outflow, which may lie between rows, is {q:.4g flow}",
        n=routed.parts,
        q=routed.outflows.max(),
    )
    caution(
        routed.storages[-1] > routed.storages[:-1].max() and routed.inflows[-1] > 0,
        "the pond is still rising when the inflow ends: add rows until it falls",
    )
    if output == "summary":
        return _summary(routed)
    rows = routed.at_given_times()
    columns = (rows.times, rows.inflows, rows.outflows, rows.stages, rows.storages)
    return ROUTING_COLUMNS.report(dict(zip(ROUTING_COLUMNS, columns, strict=True)), beside=inflow)
