"""The ranges of array formulas: fixed ones, and dynamic ones that follow their results."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from hydrosheet.cells.values import Cell, CellError, is_blank
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Position,
    cell_name,
    place,
)
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.values import Array, Uncomputable, as_array

_MOST_RESIZINGS = 25


class Spills:
    """A calculation starts from the ranges as they were saved. If a dynamic array turns out to
    need another, `moved` is set, and the calculation has to be done again.
    """

    def __init__(self, book: Book, may_resize: bool) -> None:
        self.book, self.may_resize = book, may_resize
        self.moved = False
        self._areas = {name: dict(sheet.arrays) for name, sheet in book.sheets.items()}
        self._rounds = 0
        self._notes: dict[tuple[str, Position], str] = {}
        self.constants: dict[str, dict[Position, Cell]] = {}
        for name, sheet in book.sheets.items():
            filled = {at for area in sheet.arrays.values() for at in area.cells()}
            self.constants[name] = {
                at: _typed_error(name, at, value) if isinstance(value, CellError) else value
                for at, value in sheet.values.items()
                if at not in filled and at not in sheet.formulas
            }

    def ranges(self) -> dict[str, dict[Position, Area]]:
        """The ranges for a new calculation."""
        self.moved = False
        self._rounds += 1
        self._notes.clear()
        return {name: dict(areas) for name, areas in self._areas.items()}

    def resized(self) -> dict[str, dict[Position, Area]]:
        return {
            name: changed
            for name, sheet in self.book.sheets.items()
            if (changed := dict(self._areas[name].items() - sheet.arrays.items()))
        }

    def notes(self) -> list[str]:
        return list(self._notes.values())

    def lay_out(
        self, sheet: str, anchor: Position, area: Area, result: Any
    ) -> Iterator[tuple[Position, Any]]:
        """The value of each cell of `area`, the range that the formula has in this calculation."""
        array = as_array(result)
        if area.size == array.height == array.width == 1:
            return iter([(anchor, array.rows[0][0])])
        size = f"{array.height:,} by {array.width:,} cells"
        if anchor in self.book.sheets[sheet].dynamic:
            array = self._spill(sheet, anchor, array)
        elif _is_cut(array, area):
            self._notes[sheet, anchor] = (
                f"{place(sheet, area)} shows only part of a result of {size}: enter the formula "
                "as an array formula over a range of that size"
            )
        padding = CellError("#N/A", f"the array formula's range is larger than its result, {size}")
        rows = (array.fitted_row(at, area.width, padding) for at in range(area.height))
        return zip(area.cells(), (cell for row in rows for cell in row), strict=True)

    def _spill(self, sheet: str, anchor: Position, array: Array) -> Array:
        wanted = Area.at(anchor, array.height, array.width)
        if wanted == self._areas[sheet][anchor]:
            return array
        if obstacle := self._obstacle(sheet, wanted):
            array = as_array(CellError("#SPILL!", f"the result needs {obstacle}"))
            wanted = Area.at(anchor)
        if wanted != self._areas[sheet][anchor]:
            if not self.may_resize:
                raise Uncomputable(f"its result now needs {wanted}: try --engine embedded")
            if self._rounds > _MOST_RESIZINGS:
                raise Uncomputable("the size of its result keeps changing")
            others = sum(area.size for areas in self._areas.values() for area in areas.values())
            if others + wanted.size - self._areas[sheet][anchor].size > limits.MOST_BOOK_CELLS:
                most = limits.MOST_BOOK_CELLS
                raise Uncomputable(
                    f"its result takes the workbook over the limit of {most:,} cells"
                )
            self._areas[sheet][anchor] = wanted
            self.moved = True
        return array

    def _obstacle(self, name: str, wanted: Area) -> str:
        sheet = self.book.sheets[name]
        if wanted.size == 1:
            return ""
        if wanted.bottom > LAST_ROW or wanted.right > LAST_COLUMN:
            return "more rows or columns than the sheet has"
        tables = [table.area for table in self.book.tables if table.sheet == name]
        others = [area for at, area in self._areas[name].items() if at != wanted.first]
        for what, areas in (
            ("merged cells", sheet.merged),
            ("a table", tables),
            ("an array", others),
        ):
            for area in areas:
                if area.meets(wanted):
                    return f"{wanted}, which runs into {what} at {area}"
        constants, formulas = self.constants[name], sheet.formulas
        few = wanted.size < len(constants) + len(formulas)
        for at in wanted.cells() if few else (*constants, *formulas):
            if at != wanted.first and wanted.holds(at) and (at in constants or at in formulas):
                return f"{wanted}, but {cell_name(at)} is not empty"
        return ""


def _is_cut(array: Array, area: Area) -> bool:
    """Whether anything but blanks falls outside the range."""
    if array.height <= area.height and array.width <= area.width:
        return False
    beside = (cell for row in array.rows[: area.height] for cell in row[area.width :])
    below = (cell for row in array.rows[area.height :] for cell in row)
    return not all(map(is_blank, chain(beside, below)))


def _typed_error(sheet: str, at: Position, error: CellError) -> CellError:
    return CellError(
        error.code, error.reason or f"{place(sheet, at)} holds {error.code} as a value"
    )
