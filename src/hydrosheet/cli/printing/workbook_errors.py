"""The errors of a workbook: each cause once, followed by the cells that it spoils."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from hydrosheet.cells.values import Cell
from hydrosheet.core.text import listing
from hydrosheet.files.xlsx.address import Area, Position, place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.calls import plain_calls
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.display import printable

_MOST_CAUSES = 200
_MOST_WARNINGS = 40
_LONGEST_LINE = 1_000_000
_FIGURE = re.compile(r"[-+]?[0-9][0-9.e+-]*")
_MOST_PLACES = 40
_LABEL_REACH = 400  # rows up to a heading

Place = tuple[str, Position]


@dataclass
class _Cause:
    what: str
    cells: list[Place] = field(default_factory=list)
    spoiled: list[Place] = field(default_factory=list)


def problem_lines(book: Book, computed: Computed, whole: bool) -> Iterator[str]:
    """Causes that spoil the most cells come first."""
    causes = sorted(_causes(computed), key=lambda cause: -len(cause.spoiled))
    most = None if whole else _MOST_CAUSES
    for cause in causes[:most]:
        sheet, at = cause.cells[0]
        label = _label(computed.values[sheet], at) if len(cause.cells) == 1 else ""
        named = f" ({label})" if label else ""
        yield printable(f"{_places(cause.cells, whole)}{named}: {cause.what}", _LONGEST_LINE)
        if formula := book.sheets[sheet].formulas.get(at):
            yield f"    ={printable(plain_calls(formula), 200)}"
        if cause.spoiled:
            yield "    and therefore " + printable(_places(cause.spoiled, whole), _LONGEST_LINE)
    if rest := causes[len(causes[:most]) :]:
        yield f"... and {len(rest):,} more causes (--all shows them)"


def warning_lines(computed: Computed, whole: bool) -> list[str]:
    """Warnings that differ only in their figures are told once, by the first cell's."""
    alike: dict[str, tuple[str, list[Place]]] = {}
    for cell, warnings in computed.warnings.items():
        for warning in warnings:
            alike.setdefault(_FIGURE.sub("", warning), (warning, []))[1].append(cell)
    lines = list(computed.notes)
    for warning, cells in alike.values():
        (sheet, at), *others = dict.fromkeys(cells)
        more = f"; likewise {_places(others, whole)}" if others else ""
        lines.append(f"{place(sheet, at)}: {warning}{more}")
    if len(lines) > _MOST_WARNINGS and not whole:
        lines[_MOST_WARNINGS:] = [
            f"... and {len(lines) - _MOST_WARNINGS:,} more (--all shows them)"
        ]
    return [printable(line, _LONGEST_LINE) for line in lines]


def _causes(computed: Computed) -> list[_Cause]:
    what: dict[Place, str] = {}
    for sheet, at, error in computed.errors():
        uncomputed = at in computed.uncomputed.get(sheet, ())
        what[sheet, at] = error.reason if uncomputed else str(error)
    causes: dict[tuple[str, str], _Cause] = {}
    for cell in what:
        origin = computed.origins.get(cell[0], {}).get(cell[1], cell)
        origin = origin if origin in what else cell
        cause = causes.setdefault((origin[0], what[origin]), _Cause(what[origin]))
        (cause.cells if origin == cell else cause.spoiled).append(cell)
    for cause in causes.values():
        if not cause.cells:  # an error that goes round a loop has no first cell
            cause.cells.append(cause.spoiled.pop(0))
    return list(causes.values())


def _places(cells: Iterable[Place], whole: bool) -> str:
    """Addresses, with a long run down a column as a range."""
    columns: dict[tuple[str, int], list[int]] = defaultdict(list)
    for sheet, (row, column) in cells:
        columns[sheet, column].append(row)
    names = []
    for (sheet, column), rows in columns.items():
        for _, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
            run = [row for _, row in pairs]
            spans = [(run[0], run[-1])] if len(run) > 5 else [(row, row) for row in run]
            names += [place(sheet, Area(top, column, bottom, column)) for top, bottom in spans]
    return listing(names, len(names) if whole else _MOST_PLACES)


def _label(values: dict[Position, Cell], at: Position) -> str:
    """The text that starts the cell's row, and in a table its column's heading too."""
    row, column = at
    before = [values.get((row, c)) for c in range(max(column - 30, 1), column)]
    labels = [text for text in before if isinstance(text, str) and text.strip()][:1]
    if not labels or any(isinstance(value, float) for value in before):
        above = (values.get((r, column)) for r in range(row - 1, row - _LABEL_REACH, -1))
        heading = next((v for v in above if v is None or (isinstance(v, str) and v.strip())), None)
        labels += [heading] if isinstance(heading, str) else []
    return ", ".join(printable(label, 40) for label in labels)
