"""Converting a workbook: a copy whose recognised formulas are calls of our functions."""

from pathlib import Path

from hydrosheet.audit.verification import examine, open_book
from hydrosheet.core.errors import InputError
from hydrosheet.files.output import check_target, write_bytes
from hydrosheet.files.xlsx.book import Book
from hydrosheet.rewrite.changes import Conversion, account
from hydrosheet.rewrite.passes import rewrite
from hydrosheet.rewrite.saving import converted, free_sheet_name

TOLERANCE = 0.005

# Excel opens a workbook only under the ending that goes with the type of its main part.
_ENDINGS = {
    b"sheet.macroEnabled.main": ".xlsm",
    b"template.macroEnabled.main": ".xltm",
    b"template.main": ".xltx",
}


def convert(
    path: Path | str,
    out: Path | str | None,
    *,
    fix: bool = False,
    tolerance: float = TOLERANCE,
    dry_run: bool = False,
) -> Conversion:
    """Write a converted copy. `tolerance` is the share by which a variant may move."""
    path, target = Path(path), Path(out) if out else None
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance must be at least 0% and under 100%")
    if target is None and not dry_run:
        raise InputError("give the name of the copy with -o, or ask for --dry-run")
    if target is not None:
        check_target(target, [path])
    book, through_copy = open_book(path)
    if target is not None and target.suffix.lower() != (ending := _ending(book)):
        raise InputError(f"the name of the copy must end in {ending}, or Excel will not open it")
    examination = examine(book)
    done = rewrite(examination, fix, tolerance)
    conversion = account(examination.workbook, done)
    if through_copy:
        conversion.notes.append(
            "LibreOffice turned it into .xlsx, which drops macros and may alter formats and charts."
        )
    if target is not None and not dry_run:
        conversion.sheet = free_sheet_name(book) if done.formulas else ""
        write_bytes(target, converted(book, done, conversion), [path])
    return conversion


def _ending(book: Book) -> str:
    types = book.package.read("[Content_Types].xml")
    return next((ending for kind, ending in _ENDINGS.items() if kind in types), ".xlsx")
