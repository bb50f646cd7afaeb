"""A network as a file holds it: the arguments of NETWORK_DAY, still as cells."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hydrosheet.calc.common.arguments import WATER_VISCOSITY
from hydrosheet.calc.networks import tables as steady
from hydrosheet.calc.networks.day.model import Model, Tables
from hydrosheet.calc.networks.day.tables import TABLES
from hydrosheet.calc.networks.model import Network
from hydrosheet.cells.arguments import read_cell, read_ranges
from hydrosheet.cells.catalogue import find
from hydrosheet.cells.values import Cell, Grid
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import Argument
from hydrosheet.core.errors import DomainError, HydroError
from hydrosheet.core.kinds import Number, Table
from hydrosheet.core.places import Address, naming_cells
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import SILENT, caution, listening

Point = tuple[float, float]

_PLACES = Table((steady.NODE_ID, *steady.PLACE), "Nodes with coordinates")


@dataclass(eq=False)
class NetworkFile:
    """`notes` tell the user what was assumed in reading it."""

    title: str
    units: str
    tables: dict[str, Grid]  # by the name of their argument
    viscosity: Cell = None
    bends: dict[str, list[Point]] = field(default_factory=dict)  # by link, on the map
    notes: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)  # what the file has, and the tables lack
    flaws: list[str] = field(default_factory=list)  # faults that spoil only a run through time
    addresses: Mapping[str, Address] = field(default_factory=dict)  # of each table's cells
    exact: bool = False  # a program made the tables, so their ids and numbers need no tidying
    options: dict[str, Any] = field(default_factory=dict)  # that override the table of options

    @property
    def has_day(self) -> bool:
        """Whether it says anything of time."""
        return bool(self.tables.keys() - {"pipes", "nodes", "devices"})

    def with_options(self, **options: Any) -> "NetworkFile":
        changed = replace(self, options=self.options | options)
        with listening(SILENT):  # its warnings are among the notes already
            _ = changed.model
        return changed

    def losses(self) -> list[str]:
        """Notes on what a copy made from the tables lacks."""
        left_out = [f"{flaw}. It is left out" for flaw in self.flaws]
        return [*left_out, f"not kept: {'; '.join(self.dropped)}"] if self.dropped else left_out

    def naming_cells(self) -> AbstractContextManager[None]:
        """Within this, a fault in a table names its line or its cell."""
        return naming_cells(self.addresses)

    @cached_property
    def model(self) -> Model:
        """Read and checked just as in a cell."""
        with self.naming_cells():
            rows = {
                name: self._read(name, TABLES[name], grid) for name, grid in self.tables.items()
            }
            if "patterns" not in rows:
                rows = {name: each and _without_patterns(each) for name, each in rows.items()}
            tables = Tables(**rows)
            return Model(tables, self._viscosity(), self.units, self.options, self.has_day)

    @property
    def network(self) -> Network:
        """As its tables give it, before any pattern or control has acted."""
        return self.model.network

    def _viscosity(self) -> float:
        solver = find("HARDY_CROSS")
        if solver is None or self.viscosity is None:
            return WATER_VISCOSITY
        argument = next(each for each in solver.parameters if each.name == "viscosity")
        return read_cell(argument, self.viscosity, self.units)

    def _read(self, name: str, table: Table, grid: Grid) -> Any:
        if self.exact:
            return _exact_rows(name, table, grid, self.units)
        argument = (
            Argument(name, table) if name in ("pipes", "nodes") else Argument(name, table, None)
        )
        return read_ranges({argument: grid}, self.units)[name]

    @cached_property
    def places(self) -> Floats:
        """x and y of each node, as typed. They are NaN where blank, and all NaN if unreadable."""
        places = np.full((len(self.network.node_rows), 2), np.nan)
        try:
            with listening(SILENT):
                rows = self._read("nodes", _PLACES, self.tables["nodes"])
        except HydroError:
            return places
        typed = np.column_stack([rows[axis] / float(rows.units[axis].size) for axis in "xy"])
        by_row = dict(zip(rows.positions, typed, strict=True))
        for node, position in enumerate(self.network.node_rows.positions):
            places[node] = by_row.get(position, np.nan)
        return places


def _without_patterns(rows: Rows) -> Rows:
    """Tables pasted from EPANET name their patterns, and often come without them."""
    if not any(name not in ("", "0") for name in rows.columns.get("pattern", ())):
        return rows
    caution(True, f"{rows.name} names patterns, but there is no table of them: all factors are 1")
    return replace(rows, columns=rows.columns | {"pattern": [""] * len(rows)})


def _exact_rows(name: str, table: Table, grid: Grid, units: str) -> Rows:
    """From a header of the columns' own names over numbers, texts and None."""
    header, *body = grid
    cells = dict(zip(map(str, header), zip(*body, strict=True), strict=False))
    rows = Rows(name, {}, frozenset(map(str, header)), {}, list(range(len(body))), len(body))
    for column in table.columns:
        kind, given = column.kind, cells.get(column.name)
        if not isinstance(kind, Number):
            rows.columns[column.name] = [cell or "" for cell in given or [""] * len(body)]
            continue
        typed = np.array(given, dtype=float) if given else np.full(len(body), np.nan)
        rows.columns[column.name] = values = kind.quantity.to_si(typed, units)
        rows.units[column.name] = kind.quantity.unit(units)
        if (refused := ~(kind.allows(values) | np.isnan(values))).any():
            problem = kind.refusal(column.name, values[refused][0], units)
            rows.refuse(refused, problem, column.name, DomainError)
    return rows
