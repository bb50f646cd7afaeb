"""The sheet that convert adds, to list what it changed and what it left."""

from collections.abc import Sequence
from itertools import zip_longest

from hydrosheet.audit.findings import spans
from hydrosheet.audit.reports.wording import law_title, percent
from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.new_sheet import NewSheet
from hydrosheet.rewrite.changes import MOST_LISTED, Change, Conversion, Left, left_because, where

NAME = "hydrosheet changes"
MOST_ROWS = MOST_LISTED
_MOST_WIDTH = 80

_HEADINGS = (
    *("Sheet", "Cell", "Law", "Verdict", "Old value", "New value", "  Change"),
    *("Old formula", "New formula", "Effect downstream", "What was wrong"),
)


def changes_sheet(conversion: Conversion) -> NewSheet:
    """It uses no format, since the workbook's own list of formats stays as it is."""
    runs = conversion.runs()
    if len(conversion.changes) <= MOST_ROWS:
        table = [_row([change]) for run in runs for change in run]
    else:
        table = [_row(run) for run in runs]
    left = _left_rows(conversion)
    cautions = [(change, run) for run in runs for change in run if change.caution]
    sections: list[list[Sequence[Cell]]] = [
        [
            ["Changes made by hydrosheet convert"],
            [conversion.summary()],
            *([note] for note in conversion.notes),
            ["The new formulas need the hydrosheet add-in. This sheet can be deleted."],
        ],
        [["Left as they were"], *left],
        [
            ["Where a call differs from the old formula"],
            *([f"{where(run)}: {change.caution}"] for change, run in cautions),
        ],
        [_HEADINGS, *table],
    ]
    rows: list[Sequence[Cell]] = []
    bold = []
    for section in (section for section in sections if len(section) > 1):
        bold.append(len(rows) + 1)
        rows += [*section, []]
    columns = zip_longest(_HEADINGS, *table, *(row[:3] for row in left))
    longest = (max(len(str(cell or "")) for cell in cells) for cells in columns)
    widths = [min(_MOST_WIDTH, 3 + 1.05 * length) for length in longest]
    return NewSheet(conversion.sheet, rows, widths, bold)


def _row(run: list[Change]) -> list[Cell]:
    first = run[0]
    return [
        *(
            first.sheet,
            spans(change.position for change in run),
            law_title(first.law),
            first.verdict,
        ),
        *(_value(first.old_value), _value(first.new_value)),
        f"  {percent(first.move)}",  # clear of the number that is set right beside it
        *(first.old_formula, first.new_formula, first.downstream, first.fault or None),
    ]


def _value(value: Cell) -> Cell:
    if isinstance(value, float):
        return float(f"{value:.7g}")
    return value.code if isinstance(value, CellError) else value


def _left_rows(conversion: Conversion) -> list[list[Cell]]:
    """A row for each unbroken run of cells, so that every cell can be found."""
    runs: list[list[Left]] = []
    for each in sorted(conversion.left, key=lambda each: each.verdict != "fault"):
        last = runs[-1][-1] if runs else None
        same = last and (last.sheet, last.law, last.reason) == (each.sheet, each.law, each.reason)
        if last and same and "," not in spans((last.position, each.position)):
            runs[-1].append(each)
        else:
            runs.append([each])
    return [
        [
            *(run[0].sheet, spans(each.position for each in run), law_title(run[0].law)),
            *(run[0].verdict, ". ".join(filter(None, (left_because(run), run[0].fault)))),
        ]
        for run in runs[:MOST_ROWS]
    ]
