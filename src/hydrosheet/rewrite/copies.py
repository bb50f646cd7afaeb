"""What the copies that convert, share and verify --mark write have in common."""

from collections.abc import Callable
from pathlib import Path

from hydrosheet.core.errors import InputError
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.looks import Look
from hydrosheet.files.xlsx.parts import CONTENT_TYPES

# It is told each stage as it starts. It may raise, and then nothing is written.
Progress = Callable[[str], None]

THROUGH_LIBREOFFICE = (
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


def check_ending(book: Book, target: Path) -> None:
    types = book.package.read(CONTENT_TYPES)
    ending = next((ending for kind, ending in _ENDINGS.items() if kind in types), ".xlsx")
    if target.suffix.lower() != ending:
        raise InputError(f"the name of the copy must end in {ending}, or Excel will not open it")
