"""References to a table by its columns, such as Pipes[[#This Row],[Flow]]."""

import re

from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.book import Book, SheetTable
from hydrosheet.formulas.tree import Address, CellRef, Name, Node, RangeRef, RelativeCell
from hydrosheet.formulas.values import Failure

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.S)


def table_part(book: Book, text: str, at: Address) -> Name:
    name, _, inside = text.removesuffix("]").partition("[")
    for table in book.tables:
        around = table.sheet == at[0] and table.area.holds(at[1:])
        if table.name.lower() == name.lower() or (around and not name):
            cells, rows = _cells(table, inside)
            return Name(text, rows, args=(cells,))
    raise Failure("#REF!", f"there is no table named {quote(name)}")


def _cells(table: SheetTable, inside: str) -> tuple[Node, range | None]:
    """The cells; and for "this row", the rows in which it has a meaning."""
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
        "#this row": (0, 0),
    }
    parts = [item.lower() for item in items if item.lower() in bands] or ["#data"]
    top, bottom = min(bands[p][0] for p in parts), max(bands[p][1] for p in parts)
    if top > bottom:
        raise Failure("#REF!", f"the table {table.name} has no {parts[0][1:]}")
    columns = [_column(table, item) for item in items if item.lower() not in bands]
    this_row = "#this row" in parts
    start = RelativeCell(table.sheet, top, min(columns, default=whole.left), this_row)
    end = RelativeCell(table.sheet, bottom, max(columns, default=whole.right), this_row)
    cells = CellRef(start) if start == end else RangeRef(start, end)
    return cells, range(first, last + 1) if this_row else None


def _column(table: SheetTable, item: str) -> int:
    wanted = re.sub("'(.)", r"\1", item)
    for key in (str.lower, lambda text: text.lower().split()):
        for column, heading in enumerate(table.columns, table.area.left):
            if key(heading) == key(wanted):
                return column
    raise Failure("#REF!", f"the table {table.name} has no column {quote(wanted)}")
