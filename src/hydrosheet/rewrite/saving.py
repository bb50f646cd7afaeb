"""The converted file. Only the parts that hold a changed cell, and the list of sheets, differ."""

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.escapes import escaped
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.files.xlsx.package import serialised
from hydrosheet.rewrite.changes import Conversion
from hydrosheet.rewrite.changes_sheet import changes_sheet
from hydrosheet.rewrite.passes import Rewrite
from hydrosheet.rewrite.proving import Patch, Values, written


def converted(book: Book, done: Rewrite, conversion: Conversion) -> bytes:
    if not done.formulas:
        return book.package.data
    patch = Patch(done.formulas, sheets=[changes_sheet(conversion)])
    parts = written(book, patch, _results(book, done))
    parts |= _calculated_columns(book, done)
    return parts.packed()


def _results(book: Book, done: Rewrite) -> Values:
    """Those that are new, that move, or that the file lacks."""
    saved = {(s.name, *at): s.values.get(at) for s in book.sheets.values() for at in s.formulas}
    has_results = any(saved.values())
    return {
        at: value
        for at, value in done.after.items()
        if at in done.formulas
        or (value != done.before.get(at) and done.moves(at, 1e-12))
        or (at in saved and (not has_results or _is_placeholder(saved[at], value)))
    }


def _is_placeholder(saved: Cell, value: Cell) -> bool:
    """Programs that compute nothing store a 0, even where the formula gives words."""
    return saved is None or (saved == 0 and isinstance(value, str | CellError))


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
