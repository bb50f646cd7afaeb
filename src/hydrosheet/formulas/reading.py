"""Reading cells for a formula, and keeping track of what its result then rests on."""

from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import LAST_ROW, Area, Position, place
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.searching import Numbers
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.state import Mark, SheetState, Stretch, marked, numbers_in, used
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.values import Array, Reference, Uncomputable, checked

Place: TypeAlias = tuple[str, Position]

_MOST_ERRORS_TRACED = 1000  # in one range
_MOST_KEPT_RANGES, _MOST_KEPT_CELLS = 2000, 3_000_000
_MARKS = tuple(Mark)
_SMALL_BLOCK = 1000  # cells; its numbers are given row by row, the order in which Excel adds


class NotYet(Exception):
    """The formula has to wait for these others."""

    def __init__(self, formulas: list[Place]) -> None:
        self.formulas = formulas


@dataclass(slots=True)
class _Range:
    """A range in which every cell has a value, and what has been worked out from it."""

    stretches: list[Stretch]
    errors: list[tuple[Place, CellError]]  # row by row
    size: int
    array: Array | None = None
    numbers: Numbers | None = None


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
        self.errors_read: list[list[tuple[Place, CellError]]] = []
        self._kept: OrderedDict[Reference, _Range] = OrderedDict()  # the last used comes last
        self._kept_cells = 0

    def cell(self, at: Address) -> Cell:
        state, cell = self.sheets[at[0]], at[1:]
        if cell in state.marks:
            self._heed(at[0], {state.marks[cell]: [cell]})
        return state.values.get(cell)

    def array(self, reference: Reference) -> Array:
        found = self._range(reference)
        if found.array is None:
            found.array = self.sheets[reference.sheet].array(reference.area)
        return found.array

    def filled(self, reference: Reference) -> Mapping[Position, Cell]:
        cells, values = used(self._range(reference).stretches), self.sheets[reference.sheet].values
        return {at: values[at] for at in cells if values[at] is not None}

    def count(self, reference: Reference) -> int:
        return sum(each.end - each.start for each in self._range(reference).stretches)

    def numbers(self, reference: Reference, past_errors: bool = False) -> Numbers:
        found = self._range(reference)
        if found.errors and not past_errors:
            checked(found.errors[0][1])
        if found.numbers is None and len(found.stretches) > 1 and found.size < _SMALL_BLOCK:
            found.numbers = Numbers.among(self.filled(reference).values())
        elif found.numbers is None:
            found.numbers = Numbers(numbers_in(found.stretches))
        return found.numbers

    def whole_column(self, reference: Reference) -> Reference:
        whole = Reference(reference.sheet, reference.area._replace(top=1, bottom=LAST_ROW))
        if whole not in self._kept:
            stretches = self.sheets[whole.sheet].stretches(whole.area)
            if any(any(marked(stretches, mark)) for mark in Mark if mark is not Mark.ERROR):
                return reference
        return whole

    def last_row(self, sheet: str) -> int:
        return self.sheets[sheet].last_row

    def arrays(self, sheet: str) -> Mapping[Position, Area]:
        return self.spills[sheet]

    def _range(self, reference: Reference) -> _Range:
        """A range that many formulas read is gathered once, unless its values may yet change."""
        if found := self._kept.get(reference):
            self._kept.move_to_end(reference)
            if found.errors:
                self.errors_read.append(found.errors)
            return found
        sheet, area = reference
        state = self.sheets[sheet]
        stretches = state.stretches(area)
        most = {Mark.UNCOMPUTED: 1, Mark.ERROR: _MOST_ERRORS_TRACED}
        cells = {mark: list(islice(marked(stretches, mark), most.get(mark))) for mark in _MARKS}
        size = min(area.height, state.last_row) * area.width
        found = _Range(stretches, self._heed(sheet, cells), size)
        if not (cells[Mark.PENDING] or cells[Mark.PROVISIONAL]):
            self._keep(reference, found)
        return found

    def _keep(self, reference: Reference, found: _Range) -> None:
        while self._kept and (
            len(self._kept) >= _MOST_KEPT_RANGES or self._kept_cells > _MOST_KEPT_CELLS
        ):
            self._kept_cells -= self._kept.popitem(last=False)[1].size
        self._kept[reference] = found
        self._kept_cells += found.size

    def _heed(
        self, sheet: str, cells: Mapping[Mark, list[Position]]
    ) -> list[tuple[Place, CellError]]:
        """Return only if these marked cells have values that can be used. Gives their errors."""
        state = self.sheets[sheet]
        for at in cells.get(Mark.UNCOMPUTED, ()):
            cause = state.uncomputed[at]
            raise type(cause)(cause.reason, cause.origin or (sheet, at))
        if pending := cells.get(Mark.PENDING):
            self._wait_for(sheet, pending)
        if cells.get(Mark.PROVISIONAL):
            self.provisional = True
        values = ((at, state.values[at]) for each in cells.values() for at in each)
        errors = [((sheet, at), value) for at, value in values if isinstance(value, CellError)]
        if errors:
            errors.sort(key=lambda error: error[0])
            self.errors_read.append(errors)
        return errors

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
