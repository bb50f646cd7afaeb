"""What a user typed outside a design sheet's inputs: notes, sums, and numbers over formulas."""

from collections.abc import Iterator

from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.templates.builder.faults import ROOM_MARK
from hydrosheet.templates.builder.marks import constants, mark, marks
from hydrosheet.templates.carrying.found import Found, Spot


def strays(book: Book, found: Found) -> Iterator[str]:
    """A line for each thing that is neither an input nor the template's own."""
    inputs = {*found.cells.values(), *(spot for c in found.columns.values() for spot in c)}
    for sheet in book.sheets.values():
        ours = any(spot.sheet == sheet.name for spot in inputs) or bool(marks(sheet) & found.own)
        if not ours and (sheet.values or sheet.formulas):
            yield f"The sheet {quote(sheet.name)} is not carried over."
        for at, typed, label in constants(sheet) if ours and not sheet.hidden else ():
            known = mark(typed, label) in found.own or str(typed).startswith(ROOM_MARK)
            if not known and Spot(sheet.name, at) not in inputs:
                beside = f" ({label[:60]})" if label else ""
                yield f"{place(sheet.name, at)}{beside} is not an input. It held {shown(typed)}."
        if book.package.related(sheet.part, "comments"):
            yield f"The comments on the sheet {quote(sheet.name)} are not carried over."
    if any("/media/" in part for part in book.package.names):
        yield "The pictures are not carried over."
    if book.has_macros:
        yield "The macros are not carried over."


def shown(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else f'"{value}"'
