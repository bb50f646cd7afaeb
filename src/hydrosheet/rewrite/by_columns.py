"""Recomputing a large workbook a filled column at a time, where its columns can be put in order."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from hydrosheet.audit.algebra.text import filled
from hydrosheet.cells.values import Cell
from hydrosheet.files.xlsx.address import Area
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, RangeRef
from hydrosheet.formulas.values import Uncomputable
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite.filled import computed

_FINDS_ITS_CELLS = frozenset({"INDIRECT", "OFFSET", "SUMIF", "AVERAGEIF", "ANCHORARRAY"})


@dataclass(eq=False)
class _Run:
    """Cells under each other that have one formula."""

    shape: Shape
    cells: list[Address]

    def reads(self) -> Iterator[tuple[str, Area]]:
        for node in self.shape.tree.walk():
            if isinstance(node, CellRef | RangeRef):
                (sheet, first), (_, last) = node.area(self.cells[0]), node.area(self.cells[-1])
                yield sheet, Area(*map(min, first[:2], last[:2]), *map(max, first[2:], last[2:]))

    def reads_below(self) -> bool:
        """Whether a cell reads itself, or one further down in the run."""
        name, _, column = self.cells[0]
        nodes = [node for node in self.shape.tree.walk() if isinstance(node, CellRef | RangeRef)]
        return any(
            sheet == name and area.meets(Area(at[1], column, self.cells[-1][1], column))
            for at in self.cells
            for sheet, area in (node.area(at) for node in nodes)
        )


def recompute(
    workbook: Workbook, formulas: Mapping[Address, str], kept: Collection[Address], is_fresh: bool
) -> bool:
    """Bring `workbook.values` up to date with new `formulas`; False if the engine is needed.

    The cells in `kept` stay as they are. If the values are `is_fresh`, so do all that do not
    follow from a new formula.
    """
    book = workbook.book
    if any(sheet.arrays or sheet.data_tables for sheet in book.sheets.values()):
        return False
    runs = _runs(workbook, formulas, kept)
    needs = _needs(runs)
    if any(run.shape.calls & _FINDS_ITS_CELLS for run in runs):
        return False
    if any(run in own and run.reads_below() for run, own in needs.items()):
        return False
    values, moved = WhatIf(workbook), set[_Run]()
    try:
        order = TopologicalSorter({run: own - {run} for run, own in needs.items()}).static_order()
        for run in order:
            if is_fresh and run.cells[0] not in formulas and not needs[run] & moved:
                continue
            moved.add(run)
            for cells in ([at] for at in run.cells) if run in needs[run] else [run.cells]:
                found: list[Cell] = computed(values, run.shape.tree, cells)
                workbook.values.update(zip(cells, found, strict=True))
    except (CycleError, Uncomputable, RecursionError):
        return False
    return True


def _runs(
    workbook: Workbook, formulas: Mapping[Address, str], kept: Collection[Address]
) -> list[_Run]:
    runs: list[_Run] = []
    above: dict[tuple[str, int], _Run] = {}
    for at in sorted({*(workbook.shapes.keys() - kept), *formulas}):
        run = above.get((at[0], at[2]))
        if run and (
            run.cells[-1][1] != at[1] - 1 or (run.cells[0] in formulas) != (at in formulas)
        ):
            run = None
        if at not in formulas:
            shape = workbook.shapes[at]
        elif run and filled(run.shape.text, run.shape.home, at) == formulas[at]:
            shape = run.shape
        else:
            shape = workbook.shape_of(formulas[at], at)
        if run and run.shape is shape:
            run.cells.append(at)
        else:
            runs.append(_Run(shape, [at]))
            above[at[0], at[2]] = runs[-1]
    return runs


def _needs(runs: list[_Run]) -> dict[_Run, set[_Run]]:
    """The runs that each one reads."""
    columns: dict[str, dict[int, list[_Run]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        columns[run.cells[0][0]][run.cells[0][2]].append(run)
    needs: dict[_Run, set[_Run]] = {run: set() for run in runs}
    for run in runs:
        for sheet, area in run.reads():
            for own in (v for c, v in columns[sheet].items() if area.left <= c <= area.right):
                start = bisect_right(own, area.top - 1, key=lambda each: each.cells[-1][1])
                end = bisect_right(own, area.bottom, key=lambda each: each.cells[0][1])
                needs[run].update(own[start:end])
    return needs
