"""The converted file. Only the parts that hold a changed cell, and the list of sheets, differ."""

from itertools import count

from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.escapes import escaped
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.files.xlsx.opening import on_opening
from hydrosheet.files.xlsx.package import open_package, serialised
from hydrosheet.files.xlsx.patch import patch
from hydrosheet.rewrite.changes import Conversion
from hydrosheet.rewrite.changes_sheet import NAME, changes_sheet
from hydrosheet.rewrite.passes import Rewrite
from hydrosheet.rewrite.recomputing import by_sheet


def free_sheet_name(book: Book) -> str:
    tabs = book.package.xml(book.package.workbook).iterfind("{*}sheets/{*}sheet")
    taken = {tab.get("name", "").lower() for tab in tabs}
    names = (NAME if number == 1 else f"{NAME} {number}" for number in count(1))
    return next(name for name in names if name not in taken)


def converted(book: Book, done: Rewrite, conversion: Conversion) -> bytes:
    if not done.formulas:
        return book.package.data
    saved = {(s.name, *at): s.values.get(at) for s in book.sheets.values() for at in s.formulas}
    has_results = any(saved.values())
    fresh = {
        at: value
        for at, value in done.after.items()
        if at in done.formulas
        or done.moves(at, 1e-12)
        or (at in saved and (saved[at] is None or not has_results))
    }
    data = patch(book, by_sheet(fresh), by_sheet(done.formulas), [changes_sheet(conversion)])
    package = open_package(data, book.label)
    lacks_results = any(fresh.get(at, value) is None for at, value in saved.items())
    opening = on_opening(package, compute=lacks_results)
    return package.rewritten(opening | _calculated_columns(book, done))


def _calculated_columns(book: Book, done: Rewrite) -> dict[str, bytes]:
    """A table keeps a column's formula for its new rows, which must get the call too."""
    changed = {}
    for sheet in book.sheets.values():
        for part in book.package.related(sheet.part, "table"):
            root = book.package.xml(part)
            area = Area.parse(root.get("ref"))
            top = area.top + int(root.get("headerRowCount", 1))
            rows = range(top, area.bottom + 1 - int(root.get("totalsRowCount", 0)))
            for column, heading in enumerate(root.iterfind("{*}tableColumns/{*}*"), area.left):
                stored = heading.find("{*}calculatedColumnFormula")
                formulas = {
                    shift(done.formulas[at], top - row, 0)
                    for row in rows
                    if (at := (sheet.name, row, column)) in done.formulas
                    and stored is not None
                    and shift(sheet.formulas.get(at[1:], ""), top - row, 0) == stored.text
                }
                if len(formulas) == 1:
                    stored.text = escaped(formulas.pop())
                    changed[part] = serialised(root)
    return changed
