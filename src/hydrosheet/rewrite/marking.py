"""A copy of a workbook that shows each finding of verify on its cell, and lists them."""

from collections import defaultdict
from pathlib import Path

from hydrosheet.audit.findings import Audit, Finding, Line
from hydrosheet.audit.reports.wording import law_title, speaker
from hydrosheet.audit.verification import verify
from hydrosheet.files.output import check_target, write_bytes
from hydrosheet.files.xlsx.address import Position, place, position
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.files.xlsx.looks import Look, Looks
from hydrosheet.files.xlsx.new_sheet import Entry, NewSheet, add_sheet, free_sheet_name, sheet_tree
from hydrosheet.files.xlsx.notes import Notes
from hydrosheet.files.xlsx.parts import Parts
from hydrosheet.files.xlsx.sheet_editor import SheetEditor
from hydrosheet.rewrite.copies import HEADING, LINK, PLAIN, TITLE, WRAPPED, open_original

NAME = "hydrosheet findings"
MOST_NOTES = 3000  # Excel crawls with many more
MOST_LISTED = 20_000

# Each is a shade off Excel's own, so that a copy that is marked again can be cleared of them.
COLOURS = {
    "fault": "FF9B9B",
    "unsure": "FFD967",
    "variant": "CFE3F5",
    "ok": "D5EDCF",
    "unchecked": "E3E3E1",
}
_TITLE = "Findings of hydrosheet verify"
_COLUMNS = {
    **{"Verdict": 10, "Sheet": 14, "Cells": 17, "Law": 16, "Value": 11, "Should be": 11},
    **{"What was found": 56, "Formula": 34},
}


def mark(path: Path | str, out: Path | str) -> Audit:
    """Verify a workbook, and write its marked copy."""
    check_target(Path(out), [Path(path)])
    audit = verify(Path(path))
    write_marked(Path(path), audit, Path(out))
    return audit


def write_marked(path: Path, audit: Audit, out: Path) -> None:
    book, _ = open_original(path, out)
    write_bytes(out, marked(book, audit), [path])


def marked(book: Book, audit: Audit) -> bytes:
    parts, lines = Parts(book.package), audit.lines()
    looks, notes, texts = Looks(parts), Notes(parts), _notes(lines)
    earlier = book.sheet(NAME)
    if earlier and earlier.values.get((1, 1)) != _TITLE:
        earlier = None
    colours: dict[str, dict[Position, str]] = defaultdict(dict)
    for finding in (each for line in reversed(lines) for each in line.findings):
        colours[finding.sheet][position(finding.cell)] = COLOURS[finding.heading]
    for sheet in book.sheets.values():
        if sheet is not earlier:
            with book.package.reading(sheet.part):
                old = _marked_before(sheet, looks) if earlier else {}
                _colour(parts, sheet, looks, old | colours[sheet.name])
                notes.put(sheet.part, texts[sheet.name])
    if earlier:
        parts[earlier.part] = sheet_tree(parts, _list(earlier.name, audit, lines), looks)
    else:
        add_sheet(parts, _list(free_sheet_name(book.package, NAME), audit, lines), looks)
    return parts.packed()


def _marked_before(sheet: Sheet, looks: Looks) -> dict[Position, str]:
    ours = {index for index in {*sheet.styles.values()} if looks.fill_of(index) in COLOURS.values()}
    return {at: "" for at, index in sheet.styles.items() if index in ours}


def _colour(parts: Parts, sheet: Sheet, looks: Looks, colours: dict[Position, str]) -> None:
    if colours:
        editor = SheetEditor(parts[sheet.part], sheet)
        for at, colour in colours.items():
            editor.set_style(at, looks.filled(editor.style(at), colour))
        editor.finish()


def _needs_action(finding: Finding) -> bool:
    return finding.heading in ("fault", "unsure")


def _notes(lines: list[Line]) -> dict[str, dict[Position, str]]:
    """One on the first cell of every line, and on each other cell that needs action."""
    wanted = [(line.findings[0], line) for line in lines]
    wanted += [(each, line) for line in lines for each in line.findings[1:] if _needs_action(each)]
    wanted.sort(key=lambda pair: not _needs_action(pair[0]))
    notes: dict[str, dict[Position, str]] = defaultdict(dict)
    for finding, line in wanted[:MOST_NOTES]:
        text = f"{finding.heading.upper()}, {law_title(finding.law)}\n{finding.message}"
        if finding.fix:
            text += f"\nIt may be ={finding.fix.removeprefix('=')}"
        if len(line.findings) > 1 and not _needs_action(finding):
            text += f"\nThe same holds for {line.cells}."
        own, at = notes[finding.sheet], position(finding.cell)
        own[at] = f"{own[at]}\n{text}" if at in own else text
    return notes


def _list(name: str, audit: Audit, lines: list[Line]) -> NewSheet:
    remarks = [
        f"{Path(audit.file).name}: {audit.summary()}.",
        audit.coverage(),
        *audit.notes,
        "Click a cell's name to go to it. A formula with no colour is not approved.",
    ]
    if len(lines) > MOST_LISTED:
        remarks.append(f"Only the first {MOST_LISTED:,} of {len(lines):,} lines are listed.")
    top = [
        [Entry(_TITLE, TITLE)],
        *([Entry(remark, PLAIN)] for remark in remarks),
        [Entry(heading, HEADING) for heading in _COLUMNS],
    ]
    rows = [*top, *map(_row, lines[:MOST_LISTED])]
    return NewSheet(
        name, rows, list(_COLUMNS.values()), header_rows=len(top) if len(top) < 7 else 0
    )


def _row(line: Line) -> list[Entry]:
    finding = speaker(line)
    values = finding.actual, finding.expected if finding.heading != "ok" else None
    message = finding.message if len(line.findings) == 1 else f"{finding.cell}: {finding.message}"
    return [
        Entry(finding.heading, Look(bold=True, fill=COLOURS[finding.heading])),
        Entry(finding.sheet, WRAPPED),
        Entry(line.cells, LINK, link=place(finding.sheet, position(finding.cell))),
        Entry(law_title(finding.law), WRAPPED),
        *(Entry(None if value is None else float(f"{value:.6g}"), PLAIN) for value in values),
        Entry(message, WRAPPED),
        Entry(finding.formula or None, WRAPPED),
    ]
