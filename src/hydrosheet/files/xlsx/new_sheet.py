"""Adding a sheet to a workbook."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from textwrap import wrap
from types import MappingProxyType
from typing import Any, NamedTuple

from hydrosheet.cells.values import Cell
from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import Area, Position, cell_name
from hydrosheet.files.xlsx.book import Sheet
from hydrosheet.files.xlsx.looks import Look, Looks
from hydrosheet.files.xlsx.package import Package
from hydrosheet.files.xlsx.parts import Parts, append, new_root
from hydrosheet.files.xlsx.sheet_editor import SheetEditor

_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\\x00-\x1f]{1,31}(?<!')")
_LONGEST_TEXT = 32_767  # in a cell of Excel
_LINE, _TALLEST = 13, 400  # points
_LONGEST_SHOWN = 1500
_MOST_LINKS = 60_000  # Excel allows 65,530 on a sheet


class Entry(NamedTuple):
    """A cell that is more than a constant. `link` is a place in the workbook, as "Pipes!B3"."""

    value: Cell = None
    look: Look | None = None
    formula: str = ""
    is_array: bool = False
    link: str = ""


class NewSheet(NamedTuple):
    """Text stays text, whatever it starts with."""

    name: str
    rows: Sequence[Sequence[Cell | Entry]]
    widths: Sequence[float] = ()  # of the columns, in characters
    bold_rows: Collection[int] = (1,)  # by a means that leaves the workbook's formats alone
    header_rows: int = 0  # that stay in view
    cells: Mapping[Position, Entry] = MappingProxyType({})  # besides the rows
    fits_page: bool = True  # in width, when it is printed

    def entries(self) -> dict[Position, Entry]:
        in_rows = {
            (row, column): cell if isinstance(cell, Entry) else Entry(cell)
            for row, cells in enumerate(self.rows, 1)
            for column, cell in enumerate(cells, 1)
        }
        return in_rows | dict(self.cells)


def free_sheet_name(package: Package, wanted: str) -> str:
    taken = _sheet_names(package.xml(package.workbook))
    names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
    return next(name for name in names if name.lower() not in taken)


def _sheet_names(workbook: Any) -> set[str]:
    return {tab.get("name", "").lower() for tab in workbook.iterfind("{*}sheets/{*}sheet")}


def add_sheet(parts: Parts, new: NewSheet, looks: Looks) -> None:
    """It goes last, so that every other sheet keeps its number."""
    package = parts.package
    workbook = parts[package.workbook]
    if new.name.lower() in _sheet_names(workbook) or not _SHEET_NAME.fullmatch(new.name):
        raise InputError(f"{package.label} cannot take a new sheet named {quote(new.name)}")
    root, kind = sheet_tree(parts, new, looks), "spreadsheetml.worksheet+xml"
    _, link_id = parts.add("worksheets/sheet{}.xml", root, kind, package.workbook)
    tabs = workbook.find("{*}sheets")
    with package.reading(package.workbook):
        number = max(int(tab.get("sheetId", 0)) for tab in tabs.iterfind("{*}sheet")) + 1
    append(tabs, "sheet", name=new.name, sheetId=str(number), **{parts.link_attribute: link_id})


def sheet_tree(parts: Parts, new: NewSheet, looks: Looks) -> Any:
    root = new_root(parts.namespace, "worksheet")
    if new.fits_page:
        append(append(root, "sheetPr"), "pageSetUpPr", fitToPage="1")
    if new.header_rows:
        view = append(append(root, "sheetViews"), "sheetView", workbookViewId="0")
        split = {"ySplit": str(new.header_rows), "topLeftCell": f"A{new.header_rows + 1}"}
        append(view, "pane", **split, activePane="bottomLeft", state="frozen")
    if new.widths:
        columns = append(root, "cols")
        for at, width in enumerate(new.widths, 1):
            append(columns, "col", min=str(at), max=str(at), width=str(width), customWidth="1")
    append(root, "sheetData")
    links = _fill(SheetEditor(root, Sheet(new.name, "")), new, looks)
    if links:
        listing = append(root, "hyperlinks")
        for cell, link in links[:_MOST_LINKS]:
            append(listing, "hyperlink", ref=cell, location=link)
    sides = ("left", "right", "top", "bottom", "header", "footer")
    append(root, "pageMargins", **dict.fromkeys(sides, "0.4"))
    append(root, "pageSetup", orientation="landscape", fitToHeight="0")
    return root


def _fill(editor: SheetEditor, new: NewSheet, looks: Looks) -> list[tuple[str, str]]:
    """Write the cells, and give those that link somewhere."""
    links, lines = [], Counter[int]()
    for at, entry in sorted(new.entries().items()):
        if entry.formula:
            editor.set_formulas({at: entry.formula})
        if entry.is_array:
            editor.set_array(at, Area.at(at))
        value = entry.value
        editor.set_value(at, value[:_LONGEST_TEXT] if isinstance(value, str) else value)
        if entry.look:
            editor.set_style(at, looks.of(entry.look))
        elif at[0] in new.bold_rows:
            editor.embolden(at)
        if entry.link:
            links.append((cell_name(at), entry.link))
        if entry.look and entry.look.wraps and at[1] <= len(new.widths):
            paragraphs = str(value)[:_LONGEST_SHOWN].splitlines()
            needed = sum(len(wrap(each, int(new.widths[at[1] - 1]))) for each in paragraphs)
            lines[at[0]] = max(lines[at[0]], needed)
    for row, needed in lines.items():
        editor.set_height(row, min(_LINE * needed + 3, _TALLEST))
    return links
