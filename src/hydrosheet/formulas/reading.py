"""Reading cells for a formula, and keeping track of what its result then rests on."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position, place
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.state import Mark, SheetState
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.values import Array, Reference, Uncomputable

Place: TypeAlias = tuple[str, Position]

_MOST_ERRORS_TRACED = 1000  # in one range


class NotYet(Exception):
    """The formula has to wait for these others."""

    def __init__(self, formulas: list[Place]) -> None:
        self.formulas = formulas


class Reading(Source):
    """All the sheets of one calculation. `spills` holds the range of every array formula."""

    def __init__(self, resolver: Resolver, spills: dict[str, dict[Position, Area]]) -> None:
        super().__init__(resolver)
        self.spills = spills
        self.sheets: dict[str, SheetState] = {}
        self.anchors = {
            name: {at: anchor for anchor, area in areas.items() for at in area.cells()}
            for name, areas in spills.items()
        }
        self.waiting: set[Place] = set()  # formulas that were started and have not finished
        self.fed_back: dict[Place, Cell] = {}  # the values assumed in order to enter each loop
        self.provisional = False  # whether the present formula has read one, however remotely
        self.errors_read: list[tuple[Place, CellError]] = []
        self._gather_once = lru_cache(maxsize=16)(self._gather)

    def start_formula(self) -> None:
        self.provisional = False
        self.errors_read = []

    def cell(self, at: Address) -> Cell:
        state, cell = self.sheets[at[0]], at[1:]
        if cell in state.marks:
            self.prepare(Reference(at[0], Area(*cell, *cell)))
        return state.values.get(cell)

    def filled(self, reference: Reference) -> Mapping[Position, Cell]:
        self.prepare(reference)
        state = self.sheets[reference.sheet]
        cells = ((at, state.values.get(at)) for at in sorted(state.used(reference.area)))
        return {at: value for at, value in cells if value is not None}

    def last_row(self, sheet: str) -> int:
        return self.sheets[sheet].last_row

    def arrays(self, sheet: str) -> Mapping[Position, Area]:
        return self.spills[sheet]

    def array(self, reference: Reference) -> Array:
        """A range that many formulas search is gathered once."""
        self.prepare(reference)
        gather = self._gather if self.provisional else self._gather_once
        return gather(reference)

    def _gather(self, reference: Reference) -> Array:
        return self.sheets[reference.sheet].array(reference.area)

    def prepare(self, reference: Reference) -> None:
        """Return only if every cell of the range has a value that can be used."""
        sheet, area = reference
        state = self.sheets[sheet]
        for at in state.marked(area, Mark.UNCOMPUTED):
            cause = state.uncomputed[at]
            raise type(cause)(cause.reason, cause.origin or (sheet, at))
        if pending := list(state.marked(area, Mark.PENDING)):
            self._wait_for(sheet, pending)
        if any(state.marked(area, Mark.PROVISIONAL)):
            self.provisional = True
        self.errors_read += islice(self.errors(reference), _MOST_ERRORS_TRACED)

    def errors(self, reference: Reference) -> Iterator[tuple[Place, CellError]]:
        state = self.sheets[reference.sheet]
        for mark in (Mark.ERROR, Mark.PROVISIONAL):
            for at in state.marked(reference.area, mark):
                if isinstance(value := state.values[at], CellError):
                    yield (reference.sheet, at), value

    def _wait_for(self, sheet: str, cells: list[Position]) -> None:
        anchors = self.anchors[sheet]
        formulas = dict.fromkeys((sheet, anchors.get(at, at)) for at in cells)
        if unstarted := [formula for formula in formulas if formula not in self.waiting]:
            raise NotYet(unstarted)
        if not self.book.iteration.on:
            raise Uncomputable(
                f"circular reference through {place(sheet, cells[0])}, and the workbook does "
                "not have iterative calculation turned on"
            )
        self.provisional = True
        state, saved = self.sheets[sheet], self.book.sheets[sheet].values
        for at in cells:
            if at not in state.values:
                start = saved.get(at)
                state.set(at, None if isinstance(start, CellError) else start, Mark.PENDING)
            self.fed_back[sheet, at] = state.values[at]
