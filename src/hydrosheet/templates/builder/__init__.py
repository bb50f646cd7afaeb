"""The one builder: a definition is expanded, laid out, computed, measured and written."""

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import Computed, store
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.marks import own_marks
from hydrosheet.templates.builder.writer import write
from hydrosheet.templates.model import Book


def build(book: Book) -> tuple[bytes, Computed]:
    """The workbook, holding its computed values so that it reads in Protected View."""
    from hydrosheet.formulas.recalculation import compute

    layout = lay_out(book)
    draft = read_book(write(layout), book.title)
    computed = compute(draft)
    layout.marks = own_marks(layout, draft) if book.template else set()
    fitted = write(layout, lambda sheet, row, column: computed.value(sheet, (row + 1, column + 1)))
    return store(read_book(fitted, book.title), computed), computed
