"""What drains to each reach of a storm sewer, and how long it takes to get there."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.tree import Tree
from hydrosheet.core.arrays import Floats
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Number, Table, Text
from hydrosheet.core.quantities import MINUTES
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import caution_rows

CATCHMENT_COLUMNS = (
    columns.AREA,
    columns.RUNOFF_COLUMN,
    replace(columns.PEAK_INFLOW, hints=("inflow",)),
)
_REACH = Column(
    "reach", Text("The reach that it drains to"), aliases=("id", *columns.ID.aliases), required=True
)
SurfacesTable = Annotated[
    Rows | None,
    Table(
        (
            _REACH,
            # "Surface" heads the kind of ground here, and is no spelling of the area.
            replace(columns.AREA, aliases=("drainage area", "aire", "superficie"), required=True),
            replace(columns.RUNOFF_COLUMN, required=True),
        ),
        "More areas, any number for each reach: reach, area and runoff",
        others=(Column("surface", Text(""), aliases=spellings("land use, cover, type")),),
    ),
]
PathsTable = Annotated[
    Rows | None,
    Table(
        (
            _REACH,
            Column(
                "time",
                Number(MINUTES, "Travel time along the segment", least=0, most=1440),
                aliases=("travel time",),
                required=True,
            ),
        ),
        "Segments of flow paths, whose sum is a reach's inlet time: reach and time",
        others=tuple(
            Column(name, Text(""))
            for name in spellings("segment, length, slope, n, rain, hydraulic radius")
        ),
    ),
]


def drained_areas(rows: Rows, tree: Tree, surfaces: Rows | None) -> tuple[Floats, Floats]:
    """Each reach's own area, and that times its runoff coefficient; 0 where it drains none."""
    for name in ("area", "runoff"):
        if name not in rows.given and surfaces is None:
            raise InputError(f'{rows.name} has no "{name}" column')
    area = np.nan_to_num(rows["area"])
    rows.refuse((area > 0) & ~(rows["runoff"] > 0), "it has an area, but no runoff", "runoff")
    active = area * np.nan_to_num(rows["runoff"])
    if surfaces is not None:
        reaches = np.array(tree.places_of(surfaces, "reach"), dtype=int)
        surfaces.refuse(surfaces["runoff"] == 0, "runoff must be above 0", "runoff")
        np.add.at(area, reaches, surfaces["area"])
        np.add.at(active, reaches, surfaces["area"] * surfaces["runoff"])
    forgotten = np.isnan(rows["area"]) & (rows["runoff"] > 0) & (area == 0)
    caution_rows(rows, forgotten, "it has a runoff coefficient, but no area", "area")
    return area, active


def inlet_times(rows: Rows, tree: Tree, paths: Rows | None, usual: float) -> Floats:
    """Each reach's own inlet time, or the sum of its flow path's segments, or the usual one."""
    times = np.where(np.isnan(rows["inlet_time"]), usual, rows["inlet_time"])
    if paths is None:
        return times
    summed = np.bincount(np.array(tree.places_of(paths, "reach"), int), paths["time"], len(rows))
    both = (summed > 0) & ~np.isnan(rows["inlet_time"])
    rows.refuse(both, "it has both an inlet time and a flow path: clear one", "inlet_time")
    return np.where(summed > 0, summed, times)
