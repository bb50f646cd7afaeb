"""The habits of engineers in several countries, from the made-up sheets in habits/.

A sheet starts with "# what it shows: verdict [law] ["words of the message"]", which is said of its
last line. Its lines are "label | value or formula | unit", from row 1. No other cell is a fault,
unless its line starts with "!". "right" is ok or variant; "alone" is no finding; "no fault" allows
any other verdict.
"""

import re
from pathlib import Path

import pytest
from support.legacy import write_cells
from support.legacy_books import findings_by_sheet, lines

VERDICTS = {
    "right": ("ok", "variant"),
    "fault": ("fault",),
    "unsure": ("unsure",),
    "alone": (None,),
    "no fault": ("ok", "variant", "unsure", None),
}
HEADING = re.compile(rf'# (.+): ({"|".join(VERDICTS)}) ?(\w*) ?(?:"(.+)")?')
WRONG_HEADING = re.compile("^metres under|^a heading that")  # right only with all to go by
SHEETS = [
    (HEADING.fullmatch(heading).groups(""), rows)
    for file in sorted(Path(__file__).with_name("habits").glob("*.txt"))
    for heading, *rows in map(str.splitlines, file.read_text("utf-8").split("\n\n"))
]


def cells_of(row):
    parts = (part.strip() for part in row.removeprefix("!").split("|"))
    return [float(part) if re.fullmatch(r"-?[\d.]+(e-?\d+)?", part) else part for part in parts]


@pytest.fixture(scope="module")
def by_sheet(tmp_path_factory):
    sheets = {f"S{at}_": lines(*map(cells_of, rows)) for at, (_, rows) in enumerate(SHEETS)}
    return findings_by_sheet(write_cells(tmp_path_factory.mktemp("habits") / "book.xlsx", sheets))


@pytest.mark.parametrize("at", range(len(SHEETS)), ids=[heading[0] for heading, _ in SHEETS])
def test_habit(by_sheet, at):
    (_, verdict, law, words), rows = SHEETS[at]
    found, last = by_sheet[f"S{at}_"], f"B{len(rows)}"
    finding = found.get(last)
    assert (finding and finding.verdict) in VERDICTS[verdict], found
    assert found.faults - {last} == {f"B{n}" for n, row in enumerate(rows, 1) if row[0] == "!"}, (
        found
    )
    assert not law or finding.law == law, found
    assert not words or words in finding.message, found


@pytest.mark.parametrize("left_out", ["labels", "units", "labels and units", "inputs"])
def test_a_right_sheet_has_no_fault_with_less_to_go_by(tmp_path, left_out):
    def thinned(label, value, unit=""):
        is_blank = left_out == "inputs" and isinstance(value, float)
        kept = ["labels" not in left_out, not is_blank, "units" not in left_out]
        return [cell if keep else "" for cell, keep in zip((label, value, unit), kept, strict=True)]

    right = {
        title: lines(*(thinned(*cells_of(row)) for row in rows))
        for (title, verdict, _, _), rows in SHEETS
        if verdict not in ("fault", "unsure") and not any(row[0] == "!" for row in rows)
        if not WRONG_HEADING.search(title)
    }
    sheets = {f"S{at}_": cells for at, cells in enumerate(right.values())}
    found = findings_by_sheet(write_cells(tmp_path / "book.xlsx", sheets))
    assert [title for title, name in zip(right, sheets, strict=True) if found[name].faults] == []
