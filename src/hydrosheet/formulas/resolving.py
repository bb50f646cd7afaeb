"""What the references in a formula mean in a workbook: its sheets, names, tables and links."""

import re
from functools import partial

from hydrosheet.cells.values import CellError
from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, column_number
from hydrosheet.files.xlsx.book import Book, DefinedName
from hydrosheet.files.xlsx.formula import Token
from hydrosheet.formulas.parser import parse
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tables import table_part
from hydrosheet.formulas.tree import (
    Address,
    CellRef,
    ErrorValue,
    Link,
    Name,
    Node,
    RangeOperation,
    RangeRef,
    RelativeCell,
    Unknown,
)
from hydrosheet.formulas.values import Failure

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")


class Resolver:
    """Parses the formulas of one workbook. Each defined name is parsed once for each sheet."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._definitions: dict[tuple[DefinedName, str], Node] = {}

    def tree(self, formula: str, at: Address) -> Node:
        """The tree of a formula as it is written in the cell `at`."""
        return parse(formula, partial(self._resolve, at))

    def shape(self, formula: str, at: Address) -> Shape:
        return Shape(formula, at, self.tree(formula, at))

    def definition(self, defined: DefinedName, sheet: str) -> Node:
        """The tree of a defined name. A file stores it as if it stood in A1."""
        key = defined, sheet
        if key not in self._definitions:
            self._definitions[key] = Unknown(f"the name {quote(defined.name)} is defined by itself")
            self._definitions[key] = self.tree(defined.formula, (sheet, 1, 1))
        return self._definitions[key]

    def link(self, owner: str) -> Link | None:
        """A node for a prefix such as "[1]Sheet1", if that is in another file. "[0]" is this."""
        is_sheets = all(map(self.book.sheet, owner.split(":")))
        if "[" in owner.removeprefix("[0]") or ("." in owner and not is_sheets):
            return Link(f"it needs {self.file_of(owner)}, and links are never followed")
        return None

    def file_of(self, owner: str) -> str:
        name = owner.partition("[")[2].partition("]")[0] or owner
        if name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(self.book.links):
            name = self.book.links[int(name) - 1]
        name = name.replace("\\", "/").rpartition("/")[2]
        return "another file" if name.isdecimal() or not name else f"the file {quote(name)}"

    def _resolve(self, at: Address, token: Token) -> Node:
        owner, text = token.split()
        if owner and (link := self.link(owner)):
            return link
        try:
            if token.kind == "table":
                return table_part(self.book, text, at)
            sheets = self._sheets(owner.removeprefix("[0]")) or [at[0]]
            if token.kind == "name":
                return self._name(token, sheets[0], at)
        except Failure as failure:
            return ErrorValue(failure.error)
        if len(sheets) == 1:
            return _cells(text, sheets[0], at)
        ranges = tuple(_cells(text, sheet, at) for sheet in sheets)
        return Name(token.text, args=(RangeOperation(",", args=ranges),))

    def _sheets(self, owner: str) -> list[str]:
        """Those that "Data" or "Jan:Dec" stands for."""
        ends = [self._sheet(name) for name in owner.split(":") if name]
        if len(ends) < 2:
            return ends
        names = list(self.book.sheets)
        first, last = sorted(map(names.index, ends[:2]))
        return names[first : last + 1]

    def _sheet(self, name: str) -> str:
        if sheet := self.book.sheet(name):
            return sheet.name
        if name == "#REF":
            raise Failure("#REF!", "the formula refers to a sheet that was deleted")
        raise Failure("#REF!", f"there is no sheet named {quote(name)}")

    def _name(self, token: Token, sheet: str, at: Address) -> Node:
        owner, name = token.split()
        if defined := self.book.name(name, None if owner == "[0]" else sheet):
            return Name(token.text, args=(self.definition(defined, sheet),))
        if any(table.name.lower() == name.lower() for table in self.book.tables):
            return table_part(self.book, name, at)
        if name.lower().startswith("_xl"):
            return Unknown(f"the embedded engine does not know {name[:100]}")
        return ErrorValue(CellError("#NAME?", f"the name {quote(name)} is not defined"))


def _cells(text: str, sheet: str, at: Address) -> Node:
    """The node for "$B3", "A1:C4" or "A:A"."""
    first, _, last = text.partition(":")
    start = _corner(first, sheet, at, 1, 1)
    return (
        RangeRef(start, _corner(last, sheet, at, LAST_ROW, LAST_COLUMN)) if last else CellRef(start)
    )


def _corner(text: str, sheet: str, at: Address, row: int, column: int) -> RelativeCell:
    """`row` and `column` stand in for what a whole column or row leaves out."""
    found = _CORNER.fullmatch(text)
    assert found
    column_mark, letters, row_mark, digits = found.groups()
    row, column = int(digits or row), column_number(letters) if letters else column
    row_moves, column_moves = row_mark == "", column_mark == ""
    if row_moves:
        row -= at[1]
    if column_moves:
        column -= at[2]
    return RelativeCell(sheet, row, column, row_moves, column_moves)
