"""Reading cells for a formula, and keeping track of what its result then rests on."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position, place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.state import Mark, SheetState
from hydrosheet.formulas.values import Array, Reference, Uncomputable

Place: TypeAlias = tuple[str, Position]

_MOST_ERRORS_TRACED = 1000  # in one range


class NotYet(Exception):
    """The formula has to wait for these others."""

    def __init__(self, formulas: list[Place]) -> None:
        self.formulas = formulas


class Reading:
    """All the sheets of one calculation. `spills` holds the range of every array formula."""

    def __init__(self, book: Book, spills: dict[str, dict[Position, Area]]) -> None:
        self.book, self.spills = book, spills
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

    def cell(self, sheet: str, at: Position) -> Cell:
        state = self.sheets[sheet]
        if at in state.marks:
            self.prepare(Reference(sheet, Area(*at, *at)))
        return state.values.get(at)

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
