"""What the copies that convert, share and verify --mark write have in common."""

from collections.abc import Callable
from pathlib import Path

from hydrosheet.audit.verification import open_book
from hydrosheet.core.errors import InputError
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.looks import Look
from hydrosheet.files.xlsx.parts import CONTENT_TYPES
from hydrosheet.files.xlsx.patch import patch
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite.proving import Recomputation, by_sheet

# It is told each stage as it starts. It may raise, and then nothing is written.
Progress = Callable[[str], None]

_THROUGH_LIBREOFFICE = (
    "LibreOffice turned it into .xlsx, which drops macros and may alter formats and charts."
)

PLAIN = Look()
WRAPPED = Look(wraps=True)
TITLE = Look(bold=True, ink="1F4E79")
HEADING = Look(bold=True, fill="1F4E79", ink="FFFFFF", wraps=True)
LINK = Look(ink="0563C1", wraps=True)

# Excel opens a workbook only under the ending that goes with the type of its main part.
_ENDINGS = {
    b"sheet.macroEnabled.main": ".xlsm",
    b"template.macroEnabled.main": ".xltm",
    b"template.main": ".xltx",
}


def silent(_: str) -> None:
    """Progress that is shown nowhere."""


def open_original(path: Path, target: Path | None) -> tuple[Book, list[str]]:
    """The workbook of which `target` is to be a copy, and what its reader should be told."""
    book, through_copy = open_book(path)
    if target is not None:
        _check_ending(book, target)
    return (_with_words(book), [_THROUGH_LIBREOFFICE]) if through_copy else (book, [])


def _with_words(book: Book) -> Book:
    """LibreOffice reads a 0 for each saved result of an .xls that is a text."""
    zeros = [(s, at) for s in book.sheets.values() for at in s.formulas if not s.values.get(at)]
    computed = Recomputation(Workbook(book)).before if zeros else {}
    results = {(sheet.name, *at): computed.get((sheet.name, *at)) for sheet, at in zeros}
    words = {at: value for at, value in results.items() if isinstance(value, str)}
    return read_book(patch(book, by_sheet(words)), book.label) if words else book


def _check_ending(book: Book, target: Path) -> None:
    types = book.package.read(CONTENT_TYPES)
    ending = next((ending for kind, ending in _ENDINGS.items() if kind in types), ".xlsx")
    if target.suffix.lower() != ending:
        raise InputError(f"the name of the copy must end in {ending}, or Excel will not open it")
