"""Verifying one workbook."""

import hashlib
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.examination import Examination, Rule
from hydrosheet.audit.findings import MOST_DEPENDANTS, UNCHECKED, Audit, Finding
from hydrosheet.audit.laws import gumbel
from hydrosheet.audit.matching import recognition
from hydrosheet.audit.rules.catalogue import RULES
from hydrosheet.cells.values import CellError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.core.text import listing
from hydrosheet.files.limits import read_file
from hydrosheet.files.xlsx.address import cell_name
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.package import WrongFormat
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.workbook import Workbook, shown

# It is told the stage, and the share of the whole work that is done.
Progress: TypeAlias = Callable[[str, float], None]

_READ, _MATCHED = 0.35, 0.6  # the shares of the work that are done by then


def verify(path: Path | str, progress: Progress | None = None) -> Audit:
    """Check the hydraulics in a workbook. The file is only read."""
    path, progress = Path(path), progress or _unheard
    progress("Reading", 0.0)
    with seldom_collecting():
        book, notes = open_book(path)
        examination = examine(book, progress)
        findings = list(_findings(examination, str(path)))
    judged, shapes = examination.judged, examination.workbook.shapes
    checked = {at for at, each in judged.items() if each.law != UNCHECKED and at in shapes}
    units = (at for cells, outcome in examination.units if outcome.is_checked for at in cells)
    return Audit(
        str(path),
        findings,
        len(shapes),
        notes + examination.notes,
        checksum=hashlib.sha256(read_file(path)).hexdigest(),
        checked=len(checked),
        units_only=sum(at not in checked for at in units),
    )


def _unheard(stage: str, share: float) -> None:
    pass


def open_book(path: Path) -> tuple[Book, list[str]]:
    """The workbook, and a note if it had to be read through a copy."""
    try:
        return read_book(path), []
    except WrongFormat as wrong:
        if wrong.kind not in ("xls", "ods"):
            raise
    from hydrosheet.hosts.libreoffice import to_xlsx

    with tempfile.TemporaryDirectory(prefix="hydrosheet-") as folder:
        to_xlsx(path, Path(folder, "copy.xlsx"))
        book = read_book(read_file(Path(folder, "copy.xlsx")), str(path))
    return book, ["It was read through a LibreOffice copy, with macros and links off."]


def examine(
    book: Book, progress: Progress | None = None, rules: Sequence[Rule] = RULES
) -> Examination:
    """Read each formula as a law where it is one, and then apply the rules."""
    progress = progress or _unheard
    book, notes = _with_values(book)
    progress("Finding laws", _READ)
    examination = Examination(Knowledge(Workbook(book)), notes=notes)
    for share in recognition.recognise(examination.knowledge):
        progress("Finding laws", _READ + (_MATCHED - _READ) * share)
    gumbel.recognise(examination.knowledge)
    for count, rule in enumerate(rules):
        progress("Checking", _MATCHED + (1 - _MATCHED) * count / len(rules))
        examination.apply(rule)
    if book.has_macros:
        notes.append("It has macros, which were neither read nor run.")
    return examination


def _with_values(book: Book) -> tuple[Book, list[str]]:
    """A workbook that a program wrote may hold no results, or a 0 for each."""
    saved = [sheet.values.get(at) for sheet in book.sheets.values() for at in sheet.formulas]
    if (any(saved) and saved.count(None) * 2 < len(saved)) or not saved:
        return book, []
    computed = compute_apart(book)
    sheets = {
        name: replace(sheet, values=computed.values[name]) for name, sheet in book.sheets.items()
    }
    return replace(book, sheets=sheets), ["It holds no saved results, so it was computed first."]


def _findings(examination: Examination, file: str) -> Iterator[Finding]:
    """In the order of the workbook. Rows of a table that wait for data are passed over."""
    workbook, judged = examination.workbook, examination.judged
    order = {name: index for index, name in enumerate(workbook.book.sheets)}
    idle = {
        at
        for at in judged
        if workbook.number(at) is None and not isinstance(workbook.values.get(at), CellError)
    }
    told = {judgment.kind for at, judgment in judged.items() if at not in idle}
    faults = {at for at, judgment in judged.items() if judgment.verdict == "fault"}
    kinds: dict[object, int] = {}
    for at in sorted(judged, key=lambda at: (order[at[0]], at[1], at[2])):
        judgment, sheet = judged[at], at[0]
        if at in idle and judgment.kind in told:
            continue
        told.add(judgment.kind)
        message = judgment.message + "."
        dependants: tuple[str, ...] = ()
        if at in faults:
            cells = workbook.dependants(at, MOST_DEPENDANTS)
            dependants = tuple(shown(cell, sheet) for cell in cells)
        elif faults and (read := [shown(c, sheet) for c in workbook.precedents(at) if c in faults]):
            message += f" It reads {listing(read)}, at fault."
        kind = kinds.setdefault(judgment.kind, len(kinds))
        values = workbook.number(at), judgment.expected
        formula = workbook.formula(at) and "=" + workbook.formula(at)
        yield Finding(
            file,
            sheet,
            cell_name(at[1:]),
            judgment.law,
            judgment.verdict,
            *values,
            message,
            formula,
            dependants,
            kind,
            judgment.units,
            f"={judgment.fix.formula}" if judgment.fix else "",
        )
