"""The inputs of a design sheet of the first release, which names none of them.

They are found by their labels, so that inserted rows and columns do no harm. `format_1.json`
records those labels as they were released, and never changes.
"""

import json
import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import Position, place
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.templates.builder.faults import ROOM_MARK
from hydrosheet.templates.builder.marks import marks
from hydrosheet.templates.carrying.format_2 import named_cell
from hydrosheet.templates.carrying.found import Found, Spot

_LEAST_LIKENESS = 0.6  # the share of a template's own texts by which a workbook is known as one


@cache
def _records() -> dict[str, Any]:
    return dict(json.loads((files(__package__) / "format_1.json").read_text(encoding="utf-8")))


def read(book: Book) -> Found | None:
    """None if the workbook is no design sheet of format 1."""
    present = {each for sheet in book.sheets.values() for each in marks(sheet)}
    own = {name: set(record["marks"].split()) for name, record in _records().items()}
    likeness, template = max((len(own[name] & present) / len(own[name]), name) for name in own)
    if likeness < _LEAST_LIKENESS:
        return None
    record = _records()[template]
    found = Found(template, symbols=dict(record["symbols"]), own=own[template])
    for name, page in record["sheets"].items():
        sheet = book.sheet(name) or _titled(book, page["title"])
        if sheet is None:
            found.notes.append(f"The sheet {quote(name)} is missing.")
            continue
        _read_lines(book, sheet, page["sections"], found)
        for table in page["tables"]:
            _read_table(sheet, table, found)
    return found


def _titled(book: Book, title: str) -> Sheet | None:
    return next((sheet for sheet in book.sheets.values() if _find(sheet, title)), None)


def _text(sheet: Sheet, at: Position) -> str:
    """A label without its unit. A heading's formula is read, since its result may not be saved."""
    if formula := sheet.formulas.get(at):
        return leading[1] if (leading := re.match(r'"([^"]*)"\s*&\s*" \(', formula)) else ""
    value = sheet.values.get(at)
    return value.strip() if isinstance(value, str) else ""


def _cells(sheet: Sheet, label: str, after: Position) -> Iterator[Position]:
    for at in sorted(at for at in {*sheet.values, *sheet.formulas} if at > after):
        if re.fullmatch(rf"{re.escape(label)}( \(.*\))?", _text(sheet, at)):
            yield at


def _find(sheet: Sheet, label: str, after: Position = (0, 0)) -> Position | None:
    return next(_cells(sheet, label, after), None)


def _right_of(sheet: Sheet, at: Position) -> Position:
    return at[0], max([at[1], *(area.right for area in sheet.merged if area.holds(at))]) + 1


def _read_lines(book: Book, sheet: Sheet, sections: list[Any], found: Found) -> None:
    """A line is [name, label, where]: "value", "own" for a criterion, or "right" of the label."""
    units = named_cell(book, "Units")
    last: Position = (0, 0)
    for section in sections:
        last = _find(sheet, section["title"], last) or last
        own = _find(sheet, "Your value", last)
        for name, label, where in section["lines"]:
            at = _find(sheet, label, last)
            if at is None or (where == "own" and own is None):
                found.notes.append(f"The line {quote(label)} is missing from {quote(sheet.name)}.")
                continue
            last, column = at, _right_of(sheet, at)[1]
            if where == "own" and own:
                column = own[1]
            elif where == "value" and units and units.sheet == sheet.name:
                column = units.at[1]
            found.cells[name] = Spot(sheet.name, (at[0], column))


def _read_table(sheet: Sheet, table: dict[str, Any], found: Found) -> None:
    """A table has a `size`, or else runs to the title that is `followed_by`, or the sheet's end."""
    title = _find(sheet, table["title"]) or (0, 0)
    at = _find(sheet, next(iter(table["columns"].values())), (title[0], 2**14))
    if at is None:
        found.notes.append(f"The headings of {quote(table['title'])} are missing.")
        return
    header, column = at[0], at[1] - 1
    following = table.get("followed_by") and _find(sheet, table["followed_by"], at)
    end = following[0] - 2 if following else sheet.extent().bottom
    rows = range(header + 1, (header + table["size"] if "size" in table else end) + 1)
    kept = [row for row in rows if not _text(sheet, (row, at[1])).startswith(ROOM_MARK)]
    for name, label in table["columns"].items():
        heading = _find(sheet, label, (header, 0)) if label else None
        if heading and heading[0] == header:
            column = heading[1]
        else:
            column += 1
            if label:
                where = place(sheet.name, (header, column))
                found.notes.append(f"{where} is taken as the column {label}: check that it is.")
        found.columns[f"{table['name']}.{name}"] = [Spot(sheet.name, (r, column)) for r in kept]
