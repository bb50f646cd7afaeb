"""The sheet on which long formulas are worked: a table for each method, and a row for each call."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hydrosheet.files.xlsx.address import LAST_COLUMN, Area, Position, cell_name
from hydrosheet.files.xlsx.new_sheet import Entry, NewSheet
from hydrosheet.rewrite.copies import HEADING, PLAIN, TITLE
from hydrosheet.rewrite.native.forms import Form
from hydrosheet.rewrite.native.spelling import NO_VALUE, in_steps

NAME = "hs_steps"
MOST_CELLS = 300_000

_HEADER_ROWS = 4
_WIDTH = 13


class Input(NamedTuple):
    """An argument's text on this sheet. A series gets no cell: the steps read it where it is."""

    text: str
    is_series: bool = False
    is_array: bool = False


class Row(NamedTuple):
    inputs: dict[str, Position]
    result: Position


@dataclass
class _Table:
    left: int
    last_row: int = _HEADER_ROWS


class Full(Exception):
    """The sheet has no room for another call."""


class Steps:
    def __init__(self, name: str) -> None:
        self.name = name
        self._cells: dict[Position, Entry] = {}
        self._tables: dict[object, _Table] = {}
        self._rows: dict[object, Row] = {}
        self._columns = 0

    def work(self, form: Form, inputs: Mapping[str, Input], caption: str, label: str) -> Row:
        """The row that works out a call. `caption` says what is the same in all of its table."""
        key = form, tuple(inputs.items())
        if key not in self._rows:
            self._rows[key] = self._new_row(form, inputs, caption, label)
        return self._rows[key]

    def _new_row(self, form: Form, inputs: Mapping[str, Input], caption: str, label: str) -> Row:
        steps, function = in_steps(form), form.function
        headings = ["cell", *(f"{name}, as given" for name in inputs), *(s.heading for s in steps)]
        title = f"{function.name}{caption}"
        table = self._table((title, *inputs, steps), title, function.formula, headings)
        table.last_row = row = table.last_row + 1
        columns = iter(range(table.left + 1, table.left + len(headings)))
        self._cells[row, table.left] = Entry(label, link=label)
        places, texts = {}, {}
        for name, given in inputs.items():
            at = row, next(columns)
            if given.is_series:
                self._cells[at], texts[name] = Entry(given.text), given.text
            else:
                is_typed = re.fullmatch(r"-?[0-9.]+(E[-+]?[0-9]+)?", given.text)
                formula = given.text if is_typed else f"IFERROR({given.text},{NO_VALUE})"
                self._cells[at] = Entry(formula=formula, is_array=given.is_array)
                places[name], texts[name] = at, cell_name(at)
        reads_arrays = any(given.is_series and given.is_array for given in inputs.values())
        for number, step in enumerate(steps, 1):
            at = row, next(columns)
            formula = step.formula.format_map(texts)
            self._cells[at] = Entry(formula=formula, is_array=step.is_array or reads_arrays)
            texts[f"step{number}"] = cell_name(at)
        return Row(places, at)

    def arrange(self, rows: Sequence[Sequence[Entry]], label: str) -> Area:
        """Lay out the results of a call over ranges, in the shape that it gave them."""
        width = len(rows[0])
        headings = ["cell", *(f"result {n}" for n in range(1, width + 1))]
        about = "Each row was worked in its method's table."
        table = self._table(width, "Calls over ranges", about, headings)
        area = Area.at((table.last_row + 1, table.left + 1), len(rows), width)
        self._cells[area.top, table.left] = Entry(label, link=label)
        self._cells |= zip(area.cells(), (entry for row in rows for entry in row), strict=True)
        table.last_row = area.bottom + 1
        return area

    def _table(self, key: object, title: str, about: str, headings: list[str]) -> _Table:
        needs_columns = key not in self._tables and self._columns + len(headings) > LAST_COLUMN
        if needs_columns or len(self._cells) > MOST_CELLS:
            raise Full
        if key not in self._tables:
            self._tables[key] = table = _Table(self._columns + 1)
            self._columns += len(headings) + 1
            self._cells[2, table.left] = Entry(title, TITLE)
            self._cells[3, table.left] = Entry(about, PLAIN)
            for column, heading in enumerate(headings, table.left):
                self._cells[_HEADER_ROWS, column] = Entry(heading, HEADING)
        return self._tables[key]

    def sheets(self) -> list[NewSheet]:
        about = (
            "The working of the longer formulas: a table for each method, side by side, and a row "
            'for each call. "n/a" is a step that is not needed, or whose input is refused.'
        )
        rows = [[Entry(about, PLAIN)]]
        widths = [float(_WIDTH)] * self._columns
        for table in self._tables.values():
            widths[table.left - 1] = 1.5 * _WIDTH
        sheet = NewSheet(self.name, rows, widths, (), _HEADER_ROWS, self._cells, False)
        return [sheet] if self._cells else []
