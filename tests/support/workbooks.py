"""Fill a template with another project, compute it in either engine, and read it by name.

book = filled(definition("storage-tank"), {"population": 5000, "hours.share": [...]})
sheet = calculate(book, engine)  # or emptied(book); engine from ENGINES
assert sheet["volume"] == approx(...)
assert sheet["pipes.flow"] == approx([...])  # a column, without its blank tail
assert sheet["overall"] == "PASS" and not sheet.errors
"""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pytest

from hydrosheet.files.xlsx.address import place
from hydrosheet.formulas.computed import Computed
from hydrosheet.templates.builder.layout import Layout, lay_out
from hydrosheet.templates.builder.writer import write
from hydrosheet.templates.catalogue import templates
from hydrosheet.templates.filling import emptied, filled
from hydrosheet.templates.model import Book

__all__ = ["ENGINES", "Results", "calculate", "calculate_many", "definition", "emptied", "filled"]

ENGINES = ["embedded", pytest.param("libreoffice", marks=pytest.mark.libreoffice)]


class Results:
    """A computed workbook. Any name that a formula may use is a key, with "Sheet!" if need be."""

    def __init__(self, layout: Layout, computed: Computed, sheet: str = "") -> None:
        self.layout, self.computed = layout, computed
        self.sheet = sheet or layout.pages[0].name

    def on(self, sheet: str) -> "Results":
        """The same results, with names as that sheet sees them."""
        return Results(self.layout, self.computed, sheet)

    def __getitem__(self, name: str) -> Any:
        """A value, a column or rows. A blank is "", and blank rows at the end are dropped."""
        area = self.layout.names.find(name, self.sheet).area
        rows = [
            [self._value(area.sheet, row, column) for column in range(area.left, area.right + 1)]
            for row in range(area.top, area.bottom + 1)
        ]
        if "." not in name.rpartition("!")[2] and len(rows) == len(rows[0]) == 1:
            return rows[0][0]
        if name.endswith((".total", ".heading")) or (name.endswith("]") and ":" not in name):
            return rows[0][0]
        while rows and all(value == "" for value in rows[-1]):
            rows.pop()
        return [row[0] for row in rows] if area.left == area.right else rows

    def _value(self, sheet: str, row: int, column: int) -> Any:
        value = self.computed.value(sheet, (row + 1, column + 1))
        return "" if value is None else value

    @property
    def errors(self) -> list[str]:
        """The first of the cells that are errors, or could not be computed."""
        return [f"{place(sheet, at)}: {error}" for sheet, at, error in self.computed.errors()[:20]]

    @property
    def checks(self) -> dict[str, tuple[str, str]]:
        """The summary: each check's verdict and remark, by its wording."""
        lines = (line for sheet in self.layout.book.sheets for line in sheet.lines)
        shown = [line for line in lines if line.name.removeprefix("check_").isdigit()]
        return {line.label: (self[line.name], self[f"{line.name}_note"]) for line in shown}


def definition(name: str, rows: int | None = None) -> Book:
    """A template's definition, by the name that `hydrosheet new` takes."""
    return templates()[name].book(rows)


def calculate(book: Book, engine: str = "embedded") -> Results:
    return calculate_many([book], engine)[0]


def calculate_many(books: Sequence[Book], engine: str = "embedded") -> list[Results]:
    """Several books, for the price of one start of LibreOffice."""
    layouts = [lay_out(book) for book in books]
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"book{at}.xlsx") for at in range(len(books))]
        for path, layout in zip(paths, layouts, strict=True):
            path.write_bytes(write(layout))
        return list(map(Results, layouts, compute_files(paths, engine)))


def compute_files(paths: Sequence[Path], engine: str) -> list[Computed]:
    if engine == "libreoffice":
        from hydrosheet.hosts.libreoffice import compute_many

        return compute_many(paths)
    from hydrosheet.formulas.recalculation import compute

    return [compute(path) for path in paths]
