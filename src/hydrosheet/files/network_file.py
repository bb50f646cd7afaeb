"""A network as a file holds it: the arguments of HARDY_CROSS, still as cells."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.model import Network, build_network
from hydrosheet.cells.arguments import read_cell, read_ranges
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Grid
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import Argument
from hydrosheet.core.errors import HydroError
from hydrosheet.core.kinds import Column, Number, Table
from hydrosheet.core.quantities import LENGTH
from hydrosheet.core.working import SILENT, listening

_MAP = Number(LENGTH, "On the map")
_PLACES = Table(
    (
        *tables.NODES.columns,
        Column("x", _MAP, aliases=spellings("x coord, x coordinate, easting, coord x, longitude")),
        Column("y", _MAP, aliases=spellings("y coord, y coordinate, northing, coord y, latitude")),
    ),
    "Nodes with coordinates",
)


@dataclass(eq=False)
class NetworkFile:
    """`notes` tell the user what was assumed or left behind in reading it."""

    title: str
    units: str
    pipes: Grid
    nodes: Grid
    devices: Grid | None = None
    viscosity: Any = None
    bends: dict[str, list[tuple[float, float]]] = field(default_factory=dict)  # by link, on the map
    notes: list[str] = field(default_factory=list)

    @cached_property
    def network(self) -> Network:
        """Read and checked just as in a cell."""
        argument = {each.name: each for each in functions()["HARDY_CROSS"].parameters}
        grids = {argument[name]: getattr(self, name) for name in ("pipes", "nodes", "devices")}
        viscosity = read_cell(argument["viscosity"], self.viscosity, self.units)
        return build_network(viscosity=viscosity, **read_ranges(grids, self.units))

    def check(self) -> None:
        """Refuse tables that make no network."""
        _ = self.network

    @cached_property
    def places(self) -> Real:
        """x and y of each node, as typed. They are NaN where blank, and all NaN if unreadable."""
        try:
            with listening(SILENT):
                rows = read_ranges({Argument("nodes", _PLACES): self.nodes}, self.units)["nodes"]
        except HydroError:
            return np.full((len(self.network.node_rows), 2), np.nan)
        return np.column_stack([rows[axis] / float(rows.units[axis].size) for axis in "xy"])
