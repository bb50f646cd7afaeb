"""A sheet once it is laid out: cells at their places, before any value is known."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from hydrosheet.templates.model import AnyItem, Chart, Input, Sheet, Table

_quoted = cache(quote_sheetname)


class Region(NamedTuple):
    """A rectangle on a named sheet, as XlsxWriter takes one: counting from 0."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    def cells(self) -> list[tuple[int, int]]:
        columns = range(self.left, self.right + 1)
        return [(row, column) for row in range(self.top, self.bottom + 1) for column in columns]

    def rows(self, top: int, bottom: int) -> "Region":
        return self._replace(top=top, bottom=bottom)

    def address(self, seen_from: str = "", moves: tuple[bool, bool] = (False, False)) -> str:
        """A1 notation. `moves` says which of its two corners follow a formula filled down."""
        first = xl_rowcol_to_cell(self.top, self.left, not moves[0], not moves[0])
        last = xl_rowcol_to_cell(self.bottom, self.right, not moves[1], not moves[1])
        sheet = "" if seen_from == self.sheet else f"{_quoted(self.sheet)}!"
        return sheet + (first if first == last else f"{first}:{last}")


@dataclass
class Formula:
    """A formula in names. `guarded` ones are blank while what they need is."""

    text: str
    table: str = ""  # the table that it is in, with its row there and its column on the sheet
    index: int = 0
    column: int = 0
    guarded: bool = False
    needs: str | None = None
    when: str = ""
    applies: str = ""
    within: str = ""
    array: Region | None = None
    dynamic: bool = False
    resolved: str = ""  # in addresses


@dataclass
class Cell:
    content: Any
    style: str
    span: int = 1
    item: "Placed | None" = None  # whose number format it takes
    lines: int = 1


@dataclass(eq=False)
class Placed:
    """An item and its cells."""

    item: AnyItem
    area: Region
    copied: bool = False  # an input that is typed elsewhere


@dataclass(eq=False)
class PlacedTable:
    table: Table
    body: Region
    columns: dict[str, Placed]
    totals_row: int | None
    beyond: int  # how many rows under it belong to nothing else


@dataclass
class Page:
    sheet: Sheet
    widths: list[float]
    text_span: int  # the columns that headings, lines and charts stretch over
    value_column: int
    template: bool = False
    job: str = ""  # the formula of the line that names the job on every printed page
    job_row: int | None = None
    thin_rows: set[int] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    row: int = 0  # the next free one
    names: dict[str, Placed | PlacedTable] = field(default_factory=dict)
    charts: list[tuple[Chart, Region]] = field(default_factory=list)
    blocks: list[tuple[int, int]] = field(default_factory=list)  # first and last rows

    @property
    def name(self) -> str:
        return self.sheet.name

    @property
    def tables(self) -> list[PlacedTable]:
        return [named for named in self.names.values() if isinstance(named, PlacedTable)]

    @property
    def placed(self) -> list[Placed]:
        lines = [named for named in self.names.values() if isinstance(named, Placed)]
        return lines + [column for table in self.tables for column in table.columns.values()]

    @property
    def inputs(self) -> list[Placed]:
        return [p for p in self.placed if isinstance(p.item, Input) and not p.copied]

    def put(self, column: int, content: Any, style: str, span: int = 1, **more: Any) -> None:
        """Fill a cell of the next free row."""
        self.cells[self.row, column] = Cell(content, style, span, **more)

    def add_row(self, content: Any, style: str, span: int = 0, lines: int = 1) -> None:
        self.put(0, content, style, span or self.text_span, lines=lines)
        self.row += 1

    def declare(self, name: str, named: Placed | PlacedTable) -> None:
        if self.names.setdefault(name, named) is not named:
            raise DefinitionError(f"{self.name}: two things are named {name}")


class DefinitionError(Exception):
    """A mistake in a workbook's definition."""


def words(text: str) -> str | Formula:
    """A definition's text, which is a formula if it starts with "="."""
    return Formula(text) if text.startswith("=") else text
