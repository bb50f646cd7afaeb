"""Verifying one workbook."""

import gc
import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.findings import MOST_DEPENDANTS, VERDICTS, Audit, Finding, Judgment
from hydrosheet.audit.laws import gumbel
from hydrosheet.audit.laws.hardy_cross import tables as hardy_cross
from hydrosheet.audit.matching import recognition
from hydrosheet.audit.readings import Factor, Reading
from hydrosheet.audit.rules import column_pattern as columns
from hydrosheet.audit.rules import out_of_range as validity
from hydrosheet.audit.rules import stale_goal_seek as goal_seek
from hydrosheet.audit.rules import unchecked
from hydrosheet.audit.rules import unfinished_iteration as iteration
from hydrosheet.cells.values import CellError
from hydrosheet.core.text import listing
from hydrosheet.files.limits import read_file
from hydrosheet.files.xlsx.address import cell_name
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.package import WrongFormat
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import Workbook, shown


@dataclass
class Examination:
    knowledge: Knowledge
    judged: dict[Address, Judgment]
    notes: list[str]

    @property
    def workbook(self) -> Workbook:
        return self.knowledge.workbook


def verify(path: Path | str) -> Audit:
    """Check the hydraulics in a workbook. The file is only read."""
    path = Path(path)
    with _collecting_rarely():
        book, notes = open_book(path)
        examination = examine(book)
        findings = list(_findings(examination, str(path)))
    checksum = hashlib.sha256(read_file(path)).hexdigest()
    formulas = len(examination.workbook.shapes)
    return Audit(str(path), findings, formulas, notes + examination.notes, checksum=checksum)


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """A large workbook is millions of objects that all stay, so looking for garbage is wasted."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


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


def examine(book: Book) -> Examination:
    book, notes = _with_values(book)
    knowledge = Knowledge(Workbook(book))
    recognition.recognise(knowledge)
    gumbel.recognise(knowledge)
    judged = {
        at: _judgment(knowledge, at, found) for at, found in knowledge.readings.items() if found
    }
    _settle_helpers(knowledge, judged)
    iteration.check(knowledge.workbook, judged)
    validity.check(knowledge, judged)
    for at, judgment in hardy_cross.check(knowledge):
        if at not in judged or judged[at].verdict == "unsure" or _is_worse(judgment, judged[at]):
            judged[at] = judgment
    judged |= goal_seek.check(knowledge, judged)
    for at, judgment in columns.check(knowledge, judged).items():
        if at not in judged or judgment.verdict == "fault" or _is_worse(judgment, judged[at]):
            judged[at] = judgment
    for at, judgment in unchecked.check(knowledge.workbook):
        shape = knowledge.workbook.shapes.get(at)
        over_ranges = "array" in judgment.message and shape is not None and bool(shape.ranges)
        if at not in judged or (over_ranges and judged[at].verdict != "fault"):
            judged[at] = judgment
    if book.has_macros:
        notes.append("It has macros, which were neither read nor run.")
    return Examination(knowledge, judged, notes)


def _is_worse(one: Judgment, other: Judgment) -> bool:
    return VERDICTS.index(one.verdict) < VERDICTS.index(other.verdict)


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


def _judgment(knowledge: Knowledge, at: Address, readings: list[Reading]) -> Judgment:
    workbook, first = knowledge.workbook, readings[0]
    tree, actual = workbook.shapes[at].tree, workbook.number(at)
    verdict, message = first.verdict, first.scope.worded(first.message, first.shift_to(at))
    parts, unknown = {}, False
    for reading in readings:
        value = knowledge.evaluator.number(reading.node, at)
        if reading.node is tree and actual is not None:
            if value is None:
                value = actual
            elif reading.is_sound and not reading.friction and not near(actual, value, 1e-3):
                verdict = "unsure"
                message += "; but its saved value is not what the formula gives: recalculate"
        if value is None and isinstance(reading.detail, Factor):  # f needs no value to start from
            value = 1.0
        right = None if value is None else reading.right_value(value, at)
        if right is None:
            unknown |= reading.verdict != "ok"
        else:
            parts[reading.node] = right
    expected = None if unknown else validity.value_with(knowledge, at, parts)
    if expected is None and verdict == "ok":
        expected = actual
    return Judgment(
        first.law, verdict, message, expected, (first.message, workbook.shapes[at]), readings
    )


def _settle_helpers(knowledge: Knowledge, judged: dict[Address, Judgment]) -> None:
    """A piece of a law is not judged as if it were the whole, nor a circle that is no pipe."""
    workbook = knowledge.workbook
    absorbed: dict[Address, Reading] = {}
    for at, judgment in judged.items():
        for reading in judgment.readings:
            if reading.verdict != "unsure":
                absorbed |= {h.at(reading.shift_to(at)): reading for h in reading.helpers}
    for at, reading in absorbed.items():
        own = judged.get(at)
        if own and own.verdict == "unsure":
            del judged[at]
        elif own and own.verdict == "fault" and reading.is_sound:
            own.verdict = "unsure"
            own.message += "; but a cell that reads it makes up for that"
        elif not own and reading.law == "caquot" and reading.is_sound and at in workbook.shapes:
            message = "Caquot: a constant that follows from Montana's a and b"
            if not workbook.shapes[at].numbers.isdisjoint((0.287, 0.41, 0.507, 6.6, 0.95)):
                judged[at] = Judgment("caquot", "ok", message, workbook.number(at), message)
    circles = [at for at, judgment in judged.items() if judgment.law == "pipe_area"]
    others = (at for at, judgment in judged.items() if circles and judgment.law != "pipe_area")
    hydraulic = {at[0] for at in others}
    for at in circles:
        if at[0] not in hydraulic or (
            judged[at].verdict == "fault" and not _feeds_a_law(workbook, judged, at)
        ):
            del judged[at]


def _feeds_a_law(workbook: Workbook, judged: dict[Address, Judgment], at: Address) -> bool:
    return any(cell in judged for cell in workbook.dependants(at, 8))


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
        )
