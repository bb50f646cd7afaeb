"""Saying that a frozen result is stale: beside it, and in a design sheet's verdict."""

import re
from collections.abc import Iterator, Mapping

from hydrosheet.files.xlsx.address import LAST_COLUMN, Area
from hydrosheet.formulas.tree import Address, CellRef
from hydrosheet.formulas.workbook import Workbook

_VERDICT, _NOTE = "hydrosheet_verdict", "hydrosheet_verdict_note"
# Design sheets of the first release name neither cell, but both start with the same test.
_FIRST_VERDICT = re.compile(r'(IF\(Working!\$[A-Z]+\$[0-9]+<>"",)"INCOMPLETE",')
_FURTHEST = 20  # columns from a result to its alert
_BESIDE = "STALE: an input has changed, and the result in {} is frozen."


def beside(workbook: Workbook, tests: Mapping[Address, list[str]]) -> dict[Address, str]:
    """A formula for a free cell near each result, given the tests that the result is current."""
    found: dict[Address, str] = {}
    for at, own in tests.items():
        sheet = workbook.book.sheets[at[0]]
        area = sheet.arrays.get(at[1:], Area.at(at[1:]))
        near = ((at[0], *cell) for cell in _around(area))
        free = next((cell for cell in near if cell not in found and _is_free(workbook, cell)), None)
        if free and not sheet.hidden:
            test = own[0] if len(own) == 1 else f"AND({','.join(own)})"
            found[free] = f'IF({test},"","{_BESIDE.format(area)}")'
    return found


def _around(area: Area) -> Iterator[tuple[int, int]]:
    right = [(area.top, area.right + step) for step in range(1, _FURTHEST + 1)]
    above = [(area.top - 1, area.left)] if area.top > 1 else []
    nearest_first = [*above, *right] if area.size > 1 else [*right[:3], *above, *right[3:]]
    return (cell for cell in nearest_first if cell[1] <= LAST_COLUMN)


def _is_free(workbook: Workbook, at: Address) -> bool:
    """Whether a formula there would be seen, and would change and hide nothing."""
    book, (name, row, column) = workbook.book, at
    sheet = book.sheets[name]
    if at in workbook.values or at in workbook.shapes or sheet.hides((row, column)):
        return False
    left = name, row, column - 1
    if isinstance(workbook.values.get(left), str) and left not in workbook.shapes:
        return False  # a label may run on into this cell
    tables = [table.area for table in book.tables if table.sheet == name]
    areas = [*sheet.merged, *sheet.arrays.values(), *sheet.data_tables, *tables]
    return not any(area.holds((row, column)) for area in areas) and not workbook.readers(at)


def in_verdicts(
    workbook: Workbook, formulas: Mapping[Address, str], alert: str
) -> dict[Address, str]:
    """The overall verdict of a design sheet and its note, led by the `alert` cell."""
    found = {}
    for cells in (_named(workbook), *_of_first_release(workbook)):
        for at, stale in zip(cells, ('"STALE"', alert), strict=False):
            found[at] = f'IF({alert}<>"",{stale},{formulas.get(at) or workbook.formula(at)})'
    return found


def _named(workbook: Workbook) -> list[Address]:
    cells = []
    for defined in filter(None, map(workbook.book.name, (_VERDICT, _NOTE))):
        home = next(iter(workbook.book.sheets)), 1, 1
        node = workbook.resolver.definition(defined, home[0])
        if not isinstance(node, CellRef) or node.cell.seen_from(home) not in workbook.shapes:
            break
        cells.append(node.cell.seen_from(home))
    return cells


def _of_first_release(workbook: Workbook) -> Iterator[list[Address]]:
    for sheet in workbook.book.sheets.values():
        for (row, column), formula in sheet.formulas.items():
            if found := _FIRST_VERDICT.match(formula):
                later = ((sheet.name, row, c) for c in range(column + 1, column + _FURTHEST))
                notes = [at for at in later if workbook.formula(at).startswith(found[1])]
                yield [(sheet.name, row, column), *notes[:1]]
