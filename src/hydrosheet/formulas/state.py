"""The cells of a sheet while it is being computed, indexed so that a long range is cheap."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.formulas.values import Array, Uncomputable, check_size


class Mark(IntEnum):
    """Why a cell's value cannot simply be used."""

    NONE = 0
    PENDING = 1
    UNCOMPUTED = 2
    PROVISIONAL = 3  # it rests on a circular reference that is still being iterated
    ERROR = 4


class _Column(NamedTuple):
    rows: list[int]  # those in use, in order; `marks` goes with it
    marks: bytearray

    def span(self, area: Area) -> tuple[int, int]:
        return bisect_left(self.rows, area.top), bisect_right(self.rows, area.bottom)


class SheetState:
    def __init__(self, constants: dict[Position, Cell], results: Iterable[Position]) -> None:
        self.values = constants
        self.uncomputed: dict[Position, Uncomputable] = {}
        self.marks = {at: Mark.ERROR for at, value in constants.items() if type(value) is CellError}
        self.marks |= dict.fromkeys(results, Mark.PENDING)
        used = defaultdict(list)
        for row, column in constants.keys() | self.marks.keys():
            used[column].append(row)
        self._columns = {}
        for column, rows in used.items():
            rows.sort()
            marks = bytearray(self.marks.get((row, column), 0) for row in rows)
            self._columns[column] = _Column(rows, marks)
        self._numbers = sorted(used)
        self.last_row = max((rows[-1] for rows in used.values()), default=1)

    def set(self, at: Position, value: Cell, mark: Mark = Mark.NONE) -> None:
        """Give a result cell its value."""
        self.values[at] = value
        if not mark and type(value) is CellError:
            mark = Mark.ERROR
        if mark:
            self.marks[at] = mark
        else:
            self.marks.pop(at, None)
        column = self._columns[at[1]]
        column.marks[bisect_left(column.rows, at[0])] = mark

    def _across(self, area: Area) -> Iterator[tuple[int, _Column]]:
        start, end = bisect_left(self._numbers, area.left), bisect_right(self._numbers, area.right)
        return ((number, self._columns[number]) for number in self._numbers[start:end])

    def marked(self, area: Area, mark: Mark) -> Iterator[Position]:
        for number, column in self._across(area):
            for index in _indices(column.marks, mark, *column.span(area)):
                yield column.rows[index], number

    def used(self, area: Area) -> Iterator[Position]:
        for number, column in self._across(area):
            for row in column.rows[slice(*column.span(area))]:
                yield row, number

    def array(self, area: Area) -> Array:
        last = min(area.bottom, max(area.top, self.last_row + 1))
        check_size(last - area.top + 1, area.width)
        get, columns = self.values.get, range(area.left, area.right + 1)
        rows = [[get((row, column)) for column in columns] for row in range(area.top, last + 1)]
        return Array(rows, area.height)


def _indices(flags: bytearray, flag: int, start: int, end: int) -> Iterator[int]:
    while (start := flags.find(flag, start, end)) >= 0:
        yield start
        start += 1
