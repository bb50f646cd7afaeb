"""The hidden sheet on which the verdict, the lists and the charts' points are worked out."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from hydrosheet.templates.builder.labels import literal
from hydrosheet.templates.model import AnyItem, Block, Book, Result, Section, Sheet, Summary, Table

WORKING = "Working"
DELETED = "A row or column that the sheet needs has been deleted: undo that."


class Fault(NamedTuple):
    """Two terms of a formula. A test that is itself an error counts as false."""

    test: str
    wording: str


class Working:
    """The sheet's blocks so far. Each method returns the full name of what it adds."""

    def __init__(self) -> None:
        self._blocks: list[Block] = []
        self._lines: list[AnyItem] = []

    def cell(self, name: str, formula: str, **more: Any) -> str:
        self._lines.append(Result(name, name, f"={formula}", needs="", quiet=True, **more))
        return f"{WORKING}!{name}"

    def numbered(self, stem: str, formula: str, **more: Any) -> str:
        return self.cell(f"{stem}_{len(self._lines)}", formula, **more)

    def first_row(self, term: str, within: str = "") -> str:
        """The number of the first row in which a term on whole columns is true; 0 for none."""
        found = f"IFERROR(MATCH(TRUE, ({term}) * {{1}} > 0, 0), 0)"  # an array, of one row too
        return self.numbered("row", found, array=True, within=within)

    def first_of(self, name: str, faults: Iterable[Fault]) -> str:
        """The wording of the first fault that holds, or "". Each cell tests one and passes on."""
        later = '""'
        for test, wording in reversed(list(faults)):
            said = f"IFERROR({wording}, {literal(DELETED)})"
            later = self.numbered(name, f"IF(IFERROR({test}, FALSE), {said}, {later})")
        return self.cell(f"first_{name}", later)

    def table(self, stem: str, title: str, columns: list[AnyItem], size: int = 0) -> str:
        name = f"{stem}_{len(self._blocks)}"
        self._blocks.append(Table(name, title, columns, size=size))
        return f"{WORKING}!{name}"

    def sheets(self) -> list[Sheet]:
        blocks = [Section("Tests", self._lines), *self._blocks] if self._lines else self._blocks
        title = "Working for lists, charts and checks"
        return [Sheet(WORKING, title, blocks, hidden=True)] if blocks else []


def lines_of(book: Book) -> Iterator[tuple[str, AnyItem, AnyItem]]:
    """Each item that is one cell, with the name of its sheet and the line that it is on."""
    for sheet in book.sheets:
        for block in sheet.blocks:
            for line in block.lines if isinstance(block, Section | Summary) else ():
                for item in (line, *line.beside):
                    yield sheet.name, line, item


def tables_of(book: Book) -> Iterator[tuple[str, Table]]:
    return ((sheet.name, table) for sheet in book.sheets for table in sheet.tables)
