"""Converting a workbook: a copy whose recognised formulas are calls of our functions."""

from pathlib import Path

from hydrosheet.audit.verification import examine
from hydrosheet.core.errors import InputError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.files.output import check_target, write_bytes
from hydrosheet.files.xlsx.new_sheet import free_sheet_name
from hydrosheet.rewrite.changes import Conversion, account
from hydrosheet.rewrite.changes_sheet import NAME
from hydrosheet.rewrite.copies import Progress, open_original, silent
from hydrosheet.rewrite.passes import rewrite
from hydrosheet.rewrite.saving import converted

TOLERANCE = 0.005


@seldom_collecting()
def convert(
    path: Path | str,
    out: Path | str | None,
    *,
    fix: bool = False,
    tolerance: float = TOLERANCE,
    dry_run: bool = False,
    progress: Progress = silent,
) -> Conversion:
    """Write a converted copy. `tolerance` is the share by which a variant may move."""
    path, target = Path(path), Path(out) if out else None
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance must be at least 0% and under 100%")
    if target is None and not dry_run:
        raise InputError("give the name of the copy with -o, or ask for --dry-run")
    if target is not None:
        check_target(target, [path])
    progress("Reading")
    book, notes = open_original(path, target)
    examination = examine(book, lambda stage, _: progress(stage))
    done = rewrite(examination, fix, tolerance, progress)
    progress("Listing the changes")
    conversion = account(examination.workbook, done)
    conversion.notes += notes
    if target is not None and not dry_run:
        progress("Writing")
        conversion.sheet = free_sheet_name(book.package, NAME) if done.formulas else ""
        write_bytes(target, converted(book, done, conversion), [path])
    return conversion
