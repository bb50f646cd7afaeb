"""A line of street inlets, each passing its bypass on to another."""

from graphlib import CycleError, TopologicalSorter
from typing import Annotated

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.arguments import MANNING_N
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.drainage import gutters, inlets
from hydrosheet.calc.drainage.gutters import TOPIC, CrossSection, checked_section
from hydrosheet.calc.drainage.inlets import (
    GRATES,
    LONGEST_GRATE,
    Inlet,
    Street,
    depth_in_sag,
    efficiency_on_grade,
)
from hydrosheet.calc.hydrology.rational import RUNOFF, RUNOFF_SPELLINGS, rational_flow
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import HydroError, InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult, Text
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, NUMBER, RAIN
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.text import quote, suggest
from hydrosheet.core.working import SILENT, caution_rows, listening, require

MOST_INLETS = 2000
INTENSITY = Number(
    RAIN,
    "Design intensity",
    least=0,
    most=5000,
    likely=Likely(15, 600, too_low="is it in in/h?", too_high="is it in mm/h?"),
)
INLETS = Table(
    (
        Column(
            "id", Text("Name"), aliases=spellings("name, label, no"), required=True, unique=True
        ),
        Column(
            "bypass_to",
            Text("The inlet that its bypass reaches: blank if that leaves the street"),
            aliases=spellings("to, next, next inlet, downstream, downstream inlet, bypass target"),
            hints=("bypass", "downstream"),
        ),
        Column("inlet", inlets.INLET, aliases=spellings("type, inlet type, grate"), required=True),
        Column(
            "location",
            Choice(
                ("grade", "sag"),
                "On a grade if blank",
                aliases={"on grade": "grade", "sump": "sag", "low point": "sag", "in sag": "sag"},
            ),
            hints=("sag", "sump"),
        ),
        Column(
            "area",
            Number(
                CATCHMENT,
                "Area that drains straight to it",
                least=0,
                most=100,
                too_high="is it in m² or ft²?",
                likely=Likely(high=5),
            ),
            aliases=columns.AREA,
            hints=("area",),
        ),
        Column("runoff", RUNOFF, aliases=RUNOFF_SPELLINGS),
        Column("intensity", INTENSITY, aliases=spellings("i, rainfall intensity")),
        Column(
            "flow",
            gutters.GUTTER_FLOW,
            aliases=spellings("Q, local flow, inflow, other flow"),
            hints=("flow",),
        ),
        Column(
            "slope",
            gutters.STREET_SLOPE,
            aliases=spellings("longitudinal slope, street slope, gradient, grade, SL, S"),
        ),
        Column("cross_slope", gutters.CROSS_SLOPE, aliases=("crossfall", "Sx"), required=True),
        Column("length", inlets.INLET_LENGTH, aliases=("inlet length", "L"), required=True),
        Column("width", inlets.INLET_WIDTH, aliases=("grate width",)),
        Column("height", inlets.OPENING_HEIGHT, aliases=("opening height", "h")),
        Column("curb_length", inlets.CURB_LENGTH, aliases=("curb opening length",)),
        Column("local_depression", inlets.LOCAL_DEPRESSION),
        Column("clogging", inlets.CLOGGING, hints=("clogging", "clogged", "blockage")),
        Column("n", MANNING_N, aliases=columns.MANNING_N),
        Column("gutter_width", gutters.GUTTER_WIDTH),
        Column("depression", gutters.DEPRESSION, aliases=("gutter depression",)),
    ),
    "A row for each inlet",
)
COLUMNS = ResultColumns(
    {
        "id": None,
        "local flow": FLOW,
        "carried flow": FLOW,
        "total flow": FLOW,
        "spread": LENGTH,
        "depth": LENGTH,
        "captured": FLOW,
        "bypass": FLOW,
        "efficiency": NUMBER,
        "lost": FLOW,
    }
)


def _targets(rows: Rows) -> list[int | None]:
    """The row that each row's bypass reaches."""
    if "bypass_to" not in rows.given:
        return [*range(1, len(rows)), None]
    row_of = {name: at for at, name in enumerate(rows["id"])}
    for at, name in enumerate(rows["bypass_to"]):
        if name and name not in row_of:
            problem = f"there is no inlet {quote(name)}{suggest(name, row_of)}"
            raise InputError(problem).at(rows.place(at, "bypass_to"))
    return [row_of.get(name) for name in rows["bypass_to"]]


def _downstream_order(rows: Rows, targets: list[int | None]) -> list[int]:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for at, target in enumerate(targets):
        sorter.add(at)
        if target is not None:
            sorter.add(target, at)
    try:
        return list(sorter.static_order())
    except CycleError as loop:
        place = rows.place(min(loop.args[1]), "bypass_to")
        raise InputError("its bypass comes back to it").at(place) from None


def _local_flows(rows: Rows, intensity: float) -> Floats:
    area, runoff, flow = rows["area"], rows["runoff"], rows["flow"]
    rain = np.nan_to_num(rows["intensity"], nan=intensity)
    rows.refuse(np.isnan(area) & np.isnan(flow), "give an area or a flow, even if it is 0", "area")
    rows.refuse(np.isnan(area) & (runoff > 0), "it has a runoff coefficient but no area", "area")
    rows.refuse((area > 0) & np.isnan(runoff), "an area needs a runoff coefficient", "runoff")
    rows.refuse((area > 0) & (rain == 0), "an area needs an intensity", "intensity")
    return np.nan_to_num(flow) + np.nan_to_num(rational_flow(runoff * area, rain))


def _at_inlet(
    street: Street, inlet: Inlet, flow: float, in_sag: bool
) -> tuple[float, float, float]:
    """Spread, depth at the curb, and efficiency. A sag may have no slope."""
    inlet.require_sizes(in_sag)
    section = street.section
    lowered = checked_section(section.cross_slope, section.width, section.depression + street.local)
    spread = 0.0 if np.isnan(street.slope) else street.spread(flow)
    if not in_sag:
        efficiency = efficiency_on_grade(street, flow, inlet)
        return float(spread), float(section.rise(spread)), float(efficiency)
    depth = depth_in_sag(lowered, flow, inlet)
    return float(max(spread, lowered.spread(depth))), float(max(depth, section.rise(spread))), 1.0


@declare(
    topic=TOPIC,
    formula="each inlet gets C i A, its own flow and the bypass from above; then INLET_ON_GRADE "
    "or INLET_IN_SAG",
    source=f"{HEC22}, section 7.4",
    example=(
        [
            ["id", "inlet", "flow", "slope", "cross_slope", "length", "width"],
            ["I1", "P-1-7/8-4", 0.09, 0.03, 0.04, 0.9, 0.6],
            ["I2", "P-1-7/8-4", 0.05, 0.03, 0.04, 0.9, 0.6],
        ],
    ),
)
def street_inlets(
    inlets: Annotated[Rows, INLETS],
    intensity: Annotated[float, INTENSITY] = 0.0,
    n: Annotated[float, MANNING_N] = 0.016,
    gutter_width: Annotated[float, gutters.GUTTER_WIDTH] = 0.0,
    depression: Annotated[float, gutters.DEPRESSION] = 0.0,
) -> Annotated[Report, TableResult("A row for each inlet", dimensional=True)]:
    """Spread, capture and bypass at each inlet of a street, with the bypass carried downhill.

    With no bypass_to column, each inlet passes to the next row. "lost" is bypass that reaches no
    inlet. A sag takes all its flow; if it has a slope, the spread of that whole flow on the
    approach counts too. The arguments after units stand for blanks in the columns of their names.
    """
    require(0 < len(inlets) <= MOST_INLETS, f"inlets must have from 1 to {MOST_INLETS:,} rows")
    in_sag = np.array(inlets["location"]) == "sag"
    problem = 'an inlet on a grade needs a slope: at a low point, set its location to "sag"'
    inlets.refuse(~in_sag & np.isnan(inlets["slope"]), problem, "slope")
    blanks = {"n": n, "gutter_width": gutter_width, "depression": depression, "slope": np.nan}

    def cell(name: str, at: int) -> float:
        value = inlets[name][at]
        return np.float64(blanks.get(name, 0.0)) if np.isnan(value) else value

    targets, local = _targets(inlets), _local_flows(inlets, intensity)
    carried, spread, depth, efficiency = np.zeros((4, len(inlets)))
    for at in _downstream_order(inlets, targets):
        section = CrossSection(
            *(cell(c, at) for c in ("cross_slope", "gutter_width", "depression"))
        )
        street = Street(section, *(cell(c, at) for c in ("slope", "n", "local_depression")))
        inlet = Inlet._make([inlets["inlet"][at], *(cell(c, at) for c in Inlet._fields[1:])])
        flow = local[at] + carried[at]
        try:
            with listening(SILENT):
                spread[at], depth[at], efficiency[at] = _at_inlet(street, inlet, flow, in_sag[at])
        except HydroError as error:
            raise error.at(inlets.place(at)) from None
        if (target := targets[at]) is not None:
            carried[target] += (1 - efficiency[at]) * flow
    caution_rows(
        inlets, spread > gutters.WIDEST_SPREAD, "the spread would pass most streets' crown"
    )
    long_grates = np.isin(inlets["inlet"], list(GRATES)) & (inlets["length"] > LONGEST_GRATE)
    caution_rows(inlets, long_grates, "the grate is unusually long: check its unit", "length")
    total = local + carried
    bypass = (1 - efficiency) * total
    results = {
        "id": inlets["id"],
        "local flow": local,
        "carried flow": carried,
        "total flow": total,
        "spread": spread,
        "depth": depth,
        "captured": total - bypass,
        "bypass": bypass,
        "efficiency": efficiency,
        "lost": np.where([target is None for target in targets], bypass, 0.0),
    }
    return COLUMNS.report(results, beside=inlets)
