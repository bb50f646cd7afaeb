"""One cell as text."""

import re
from datetime import datetime, timedelta

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Position
from hydrosheet.files.xlsx.book import Book

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


def printable(text: str, most: int = 1000) -> str:
    """On one line, cut short if need be, and with nothing that a terminal would obey."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text[: most + 100]).split())
    return text if len(text) <= most else f"{text[: most - 3]}..."


def displayed(book: Book, sheet: str, at: Position, value: Cell) -> str:
    """A number has six digits, whatever its format hides; dates and percentages show as such."""
    if isinstance(value, CellError):
        return printable(value.code)
    if isinstance(value, bool):
        return str(value).upper()
    if value is None or isinstance(value, str):
        return printable(value or "")
    code = _LITERALS.sub("", book.number_format(sheet, at)).lower()
    if "%" in code:
        return f"{100 * value:.6g}%"
    if re.search("yy|dd", code) and 61 <= value < 1e6:
        epoch = datetime(1904, 1, 1) if book.from_1904 else datetime(1899, 12, 30)
        moment = epoch + timedelta(seconds=round(value * 86400))
        return f"{moment:%Y-%m-%d %H:%M}" if "h" in code else f"{moment:%Y-%m-%d}"
    return f"{value:.0f}" if 999_999 <= abs(value) < 1e12 else f"{value + 0.0:.6g}"
