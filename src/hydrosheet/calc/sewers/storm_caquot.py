"""Caquot's method down a tree of storm sewers."""

from dataclasses import replace
from math import isnan
from typing import Annotated

import numpy as np

from hydrosheet.calc.hydrology import caquot
from hydrosheet.calc.hydrology.caquot_assembly import Basin, Caquot, ParallelLength
from hydrosheet.calc.hydrology.montana import MontanaA, MontanaB, checked_exponent
from hydrosheet.calc.hydrology.rational import TOPIC
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.catchments import CATCHMENT_COLUMNS, SurfacesTable, drained_areas
from hydrosheet.calc.sewers.levels import complete_ground_levels, given_slopes
from hydrosheet.calc.sewers.tree import Tree, read_tree
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import TableResult
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, MINUTES, NUMBER, SLOPE
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows

REACHES = columns.reaches_table(
    (
        columns.REACH_LENGTH,
        *columns.GROUNDS,
        replace(columns.INVERT_FROM, hints=None),
        columns.INVERT_TO,
        columns.SLOPE_COLUMN,
        *CATCHMENT_COLUMNS,
        *columns.BASIN,
        columns.TAILWATER,
    ),
    "Reaches: from, to, length, area, runoff, and slope or ground_from and ground_to",
)
_FIGURES = {
    "total area": ("area", CATCHMENT),
    "mean runoff": ("runoff", NUMBER),
    "mean slope": ("slope", SLOPE),
    "path length": ("length", LENGTH),
    "elongation": ("elongation", NUMBER),
    "concentration time": ("time", MINUTES),
}
CAQUOT_COLUMNS = ResultColumns(
    {"id": None, "own flow": FLOW}
    | {name: quantity for name, (_, quantity) in _FIGURES.items()}
    | {"design flow": FLOW, "note": None}
)


def _path_slopes(rows: Rows, tree: Tree) -> Floats:
    """The basin's slope where it is given, else the pipe's, else the ground's."""
    ground_from, ground_to = complete_ground_levels(rows, tree)
    slopes = rows["basin_slope"]
    for other in (given_slopes(rows), (ground_from - ground_to) / rows["length"]):
        slopes = np.where(np.isnan(slopes), other, slopes)
    return slopes


def _note(group: Basin | None) -> str:
    if group is None:
        return ""
    outside = ", ".join(group.outside_range)
    return "; ".join(filter(None, [group.bound, outside and f"{outside} out of range"]))


@declare(
    topic=TOPIC,
    formula="at each manhole the incoming basins are joined in parallel, "
    "then in series with the reach's own, as by CAQUOT_ASSEMBLY",
    source=caquot.SOURCE,
    example=(
        [
            ["from", "to", "length", "slope", "area", "runoff"],
            ["A", "B", 900, 0.01, 10, 0.6],
            ["B", "C", 400, 0.02, 5, 0.4],
        ],
        5.9,
        -0.59,
    ),
)
def storm_caquot(
    reaches: Annotated[Rows, REACHES],
    a: MontanaA,
    b: MontanaB,
    correction: caquot.Correction = "it77",
    parallel_length: ParallelLength = "flow",
    surfaces: SurfacesTable = None,
) -> Annotated[
    Report, TableResult("The equivalent basin and flow of each reach", dimensional=True)
]:
    """Storm flows down a tree of sewers by Caquot's method, assembled in series and parallel.

    Each row holds only the area that drains to its own reach. That basin's flow path is the
    reach, at the pipe's slope or else the ground's, unless basin_length or basin_slope is filled
    in. A reach with no area lengthens the path and carries the flow on. Pass the result to
    SEWER_DESIGN as loads for pipe sizes.
    """
    method = Caquot(np.float64(a), np.float64(checked_exponent(a, b)), correction, parallel_length)
    tree = read_tree(reaches)
    areas, active = drained_areas(reaches, tree, surfaces)
    lengths = np.where(
        np.isnan(reaches["basin_length"]), reaches["length"], reaches["basin_length"]
    )
    slopes = _path_slopes(reaches, tree)
    own_flows = np.zeros(len(reaches))
    groups: list[Basin | None] = [None] * len(reaches)
    for at in tree.order:
        above = [group for other in tree.incoming[at] if (group := groups[other])]
        if not above and not areas[at]:
            continue
        if not 0 < slopes[at] <= 1:
            why = (
                "it has no slope"
                if isnan(slopes[at])
                else f"the ground's slope is {slopes[at]:.3g}"
            )
            raise InputError(
                f"{why}, and Caquot's formula needs a fall: fill in its slope or basin_slope"
            ).at(reaches.place(at, "basin_slope"))
        own = Basin(0.0, 0.0, slopes[at], lengths[at], 0.0)
        if areas[at]:
            own = method.basin(areas[at], active[at] / areas[at], slopes[at], lengths[at])
        own_flows[at] = own.flow
        groups[at] = method.series([method.parallel(above), own]) if above else own
    storm = np.array([group.flow if group else 0.0 for group in groups])
    figures = {
        name: [float(getattr(group, figure)) if group else np.nan for group in groups]
        for name, (figure, _) in _FIGURES.items()
    }
    return CAQUOT_COLUMNS.report(
        {
            "id": tree.ids,
            "own flow": own_flows,
            **figures,
            "design flow": storm + tree.accumulated(reaches["peak_inflow"]),
            "note": [_note(group) for group in groups],
        },
        beside=reaches,
    )
