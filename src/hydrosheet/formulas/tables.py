"""References to a table by its columns, such as Pipes[[#This Row],[Flow]]."""

import re

from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.files.xlsx.book import Book, SheetTable
from hydrosheet.formulas.values import Failure, Reference

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.S)


def table_cells(book: Book, text: str, sheet: str, at: Position) -> Reference:
    name, _, inside = text[:-1].partition("[")
    for table in book.tables:
        around = table.sheet == sheet and table.area.holds(at)
        if table.name.lower() == name.lower() or (around and not name):
            return Reference(table.sheet, _area(table, inside, at[0]))
    raise Failure("#REF!", f"there is no table named {quote(name)}")


def _area(table: SheetTable, inside: str, row: int) -> Area:
    items = ["#This Row"] if inside.startswith("@") else []
    inside = inside.removeprefix("@")
    items += _ITEM.findall(inside) if inside.lstrip().startswith("[") else filter(None, [inside])
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.totals_rows
    bands = {
        "#all": (whole.top, whole.bottom),
        "#headers": (whole.top, first - 1),
        "#data": (first, last),
        "#totals": (last + 1, whole.bottom),
        "#this row": (row, row),
    }
    parts = [item.lower() for item in items if item.lower() in bands] or ["#data"]
    if "#this row" in parts and not first <= row <= last:
        raise Failure("#VALUE!", f"this row is not a row of the table {table.name}")
    top, bottom = min(bands[p][0] for p in parts), max(bands[p][1] for p in parts)
    if top > bottom:
        raise Failure("#REF!", f"the table {table.name} has no {parts[0][1:]}")
    columns = [_column(table, item) for item in items if item.lower() not in bands]
    return Area(top, min(columns, default=whole.left), bottom, max(columns, default=whole.right))


def _column(table: SheetTable, item: str) -> int:
    wanted = re.sub("'(.)", r"\1", item)
    for key in (str.lower, lambda text: text.lower().split()):
        for column, heading in enumerate(table.columns, table.area.left):
            if key(heading) == key(wanted):
                return column
    raise Failure("#REF!", f"the table {table.name} has no column {quote(wanted)}")
