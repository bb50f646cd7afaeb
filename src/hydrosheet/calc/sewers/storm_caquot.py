"""Caquot's method down a tree of storm sewers."""

from math import isnan
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.columns import refuse_near_misses, spellings
from hydrosheet.calc.hydrology import caquot
from hydrosheet.calc.hydrology.caquot_assembly import PATH_SPELLINGS, Basin, Caquot, ParallelLength
from hydrosheet.calc.hydrology.montana import MontanaA, MontanaB, checked_exponent
from hydrosheet.calc.hydrology.rational import TOPIC
from hydrosheet.calc.sewers.catchments import CATCHMENT_COLUMNS, CATCHMENT_HINTS, drained_areas
from hydrosheet.calc.sewers.tables import LIE_COLUMNS, given_slopes, ground_levels
from hydrosheet.calc.sewers.tree import TREE_COLUMNS, read_tree
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Table, TableResult
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, MINUTES, NUMBER, SLOPE
from hydrosheet.core.tables import Field, Report, Rows

REACHES = Table(
    (
        *TREE_COLUMNS,
        *LIE_COLUMNS,
        *CATCHMENT_COLUMNS,
        Column("basin_length", caquot.BASIN_LENGTH, aliases=PATH_SPELLINGS),
        Column(
            "basin_slope",
            caquot.BASIN_SLOPE,
            aliases=spellings("""
            catchment slope, path slope, mean slope, pente du bassin, pente bassin, pente moyenne,
            pendiente de cuenca, pendiente media, declividade da bacia, declividade media"""),
        ),
    ),
    "Reaches: from, to, length, area, runoff, and slope or ground_from and ground_to",
)
_HINTS = CATCHMENT_HINTS | {"basin_length": (), "basin_slope": (), "slope": ()}
_FIGURES = {
    "total area": ("area", CATCHMENT),
    "mean runoff": ("runoff", NUMBER),
    "mean slope": ("slope", SLOPE),
    "path length": ("length", LENGTH),
    "elongation": ("elongation", NUMBER),
    "concentration time": ("time", MINUTES),
}


def _path_slopes(rows: Rows) -> Real:
    """The basin's slope where it is given, else the pipe's, else the ground's."""
    ground_from, ground_to = ground_levels(rows)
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
) -> Annotated[
    Report, TableResult("The equivalent basin and flow of each reach", dimensional=True)
]:
    """Storm flows down a tree of sewers by Caquot's method, assembled in series and parallel.

    Each row holds only the area that drains to its own reach. That basin's flow path is the
    reach, at the pipe's slope or else the ground's, unless basin_length or basin_slope is filled
    in. A reach with no area lengthens the path and carries the flow on. Pass the result to
    SEWER_DESIGN as loads for pipe sizes.
    """
    refuse_near_misses(reaches, REACHES, _HINTS)
    method = Caquot(a, checked_exponent(a, b), correction, parallel_length)
    tree = read_tree(reaches)
    areas, _ = drained_areas(reaches)
    lengths = np.where(
        np.isnan(reaches["basin_length"]), reaches["length"], reaches["basin_length"]
    )
    slopes = _path_slopes(reaches)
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
                f"{reaches.where(at)}: {why}, and Caquot's formula needs a fall: "
                "fill in its slope or basin_slope"
            )
        own = Basin(0.0, 0.0, slopes[at], lengths[at], 0.0)
        if areas[at]:
            own = method.basin(areas[at], reaches["runoff"][at], slopes[at], lengths[at])
        own_flows[at] = own.flow
        groups[at] = method.series([method.parallel(above), own]) if above else own
    storm = np.array([group.flow if group else 0.0 for group in groups])
    fields = [
        Field("id", tree.ids),
        Field("own flow", own_flows, FLOW),
        *(
            Field(name, [float(getattr(g, figure)) if g else np.nan for g in groups], quantity)
            for name, (figure, quantity) in _FIGURES.items()
        ),
        Field("design flow", storm + tree.accumulated(reaches["peak_inflow"]), FLOW),
        Field("note", [_note(group) for group in groups]),
    ]
    return Report(fields, beside=reaches)
