"""The cells of a sheet while it is being computed, indexed so that a long range is cheap."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from math import nan
from typing import NamedTuple

import numpy as np

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.arrays import Floats
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.formulas.values import Array, Uncomputable, check_size


class Mark(IntEnum):
    """Why a cell's value cannot simply be used."""

    PENDING = 1
    UNCOMPUTED = 2
    PROVISIONAL = 3  # it rests on a circular reference that is still being iterated
    ERROR = 4


class _Column(NamedTuple):
    rows: list[int]  # those in use, in order; the others go with it
    marks: bytearray
    numbers: Floats  # NaN where a cell holds none


class Stretch(NamedTuple):
    """The part of a column that lies in a range."""

    number: int
    column: _Column
    start: int
    end: int


class SheetState:
    def __init__(self, constants: dict[Position, Cell], results: Iterable[Position]) -> None:
        self.values = constants
        self.uncomputed: dict[Position, Uncomputable] = {}
        self.marks = {at: Mark.ERROR for at, value in constants.items() if type(value) is CellError}
        self.marks |= dict.fromkeys(results, Mark.PENDING)
        self._rows = defaultdict(list)
        for row, column in constants | self.marks:
            self._rows[column].append(row)
        self._in_use = sorted(self._rows)
        self._columns: dict[int, _Column] = {}  # those that a range has been asked of
        self.last_row = max(map(max, self._rows.values()), default=1)

    def set(self, at: Position, value: Cell, mark: Mark | None = None) -> None:
        """Give a result cell its value."""
        self.values[at] = value
        if not mark and type(value) is CellError:
            mark = Mark.ERROR
        if mark:
            self.marks[at] = mark
        else:
            self.marks.pop(at, None)
        if column := self._columns.get(at[1]):
            index = bisect_left(column.rows, at[0])
            column.marks[index] = mark or 0
            column.numbers[index] = value if type(value) is float else nan

    def _column(self, number: int) -> _Column:
        if number not in self._columns:
            rows = sorted(self._rows[number])
            marks = bytearray(self.marks.get((row, number), 0) for row in rows)
            values = (self.values.get((row, number)) for row in rows)
            numbers = np.array([value if type(value) is float else nan for value in values])
            self._columns[number] = _Column(rows, marks, numbers)
        return self._columns[number]

    def stretches(self, area: Area) -> list[Stretch]:
        top, left, bottom, right = area
        found = []
        for number in self._in_use[
            bisect_left(self._in_use, left) : bisect_right(self._in_use, right)
        ]:
            column = self._column(number)
            start, end = bisect_left(column.rows, top), bisect_right(column.rows, bottom)
            if start < end:
                found.append(Stretch(number, column, start, end))
        return found

    def array(self, area: Area) -> Array:
        last = min(area.bottom, max(area.top, self.last_row + 1))
        check_size(last - area.top + 1, area.width)
        get, columns = self.values.get, range(area.left, area.right + 1)
        rows = [[get((row, column)) for column in columns] for row in range(area.top, last + 1)]
        return Array(rows, area.height)


def marked(stretches: list[Stretch], mark: Mark) -> Iterator[Position]:
    for number, column, index, end in stretches:
        while (index := column.marks.find(mark, index, end)) >= 0:
            yield column.rows[index], number
            index += 1


def used(stretches: list[Stretch]) -> list[Position]:
    """Row by row."""
    return sorted(
        (row, number) for number, column, start, end in stretches for row in column.rows[start:end]
    )


def numbers_in(stretches: list[Stretch]) -> Floats:
    """Column by column."""
    parts = [column.numbers[start:end] for _, column, start, end in stretches]
    numbers = parts[0] if len(parts) == 1 else np.concatenate([*parts, []])
    missing = np.isnan(numbers)
    return numbers[~missing] if missing.any() else numbers
