"""The sheet that holds frozen results, and a copy of their inputs to tell when they are stale."""

from collections.abc import Iterator
from typing import NamedTuple

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.files.xlsx.address import LAST_ROW, Area, Position, cell_name
from hydrosheet.files.xlsx.new_sheet import Entry, NewSheet
from hydrosheet.formulas import tree
from hydrosheet.formulas.tree import Node
from hydrosheet.formulas.values import Reference, Uncomputable
from hydrosheet.rewrite.copies import HEADING, PLAIN, TITLE
from hydrosheet.rewrite.filled import depends_on_place
from hydrosheet.rewrite.native.spelling import NO_VALUE
from hydrosheet.rewrite.sharing.arguments import (
    Site,
    absolute,
    own_nodes,
    qualified,
)

NAME = "hs_frozen"
CURRENT, STALE = '"current"', '"STALE"'
OUTDATED = '"outdated"'  # of words that only explain a result, and so leave a verdict standing
ADVICE = "Undo the change, or recalculate the original with hydrosheet and share it again."

_LABEL, _STATE, _NOW, _FIRST_VALUE = 1, 2, 3, 4  # columns
_HEADER_ROWS = 3
_DRIFT = "1E-9"  # by which a computed input may differ between one program and another
_OF_SIZE_ONLY = ("ROW", "ROWS", "COLUMN", "COLUMNS")
_FINDS_CELLS = ("OFFSET", "INDIRECT")
_MOST_GUARDS = 8


class Frozen(NamedTuple):
    """`is_current` is a test that any sheet can hold; `guards` are more for the call's own cell."""

    is_current: str
    guards: list[str]
    area: Area


class FrozenResults:
    def __init__(self, name: str) -> None:
        self.name = name
        self._cells: dict[Position, Entry] = {}
        self._inputs: dict[str, int] = {}  # the row of each
        self._results: dict[object, Area] = {}
        self._last_row = _HEADER_ROWS

    @property
    def alert(self) -> str:
        """The cell that says which result is stale, if any is; "" if nothing is frozen."""
        return self.place(Area.at((2, 1))) if self._cells else ""

    def place(self, area: Area) -> str:
        return absolute(self.name, area)

    def freeze(self, site: Site, node: Node, values: Grid, label: str, when_changed: str) -> Frozen:
        """Keep the values of a part of a formula, and watch every cell that it reads."""
        rows = tuple(
            {text: self._watch(site, text, read) for text, read in _read(site, node)}.values()
        )
        key = rows, repr(values), when_changed
        if key not in self._results:
            self._results[key] = area = self._block(label, values, keeps_errors=True)
            tests = [f'{cell_name((row, _STATE))}="same"' for row in rows]
            state = (
                f"IF({'*'.join(f'({test})' for test in tests) or 'TRUE'},{CURRENT},{when_changed})"
            )
            self._cells[area.top, _STATE] = Entry(formula=state)
            self._cells[area.top, _LABEL] = Entry(label, TITLE, link=label)
        area = self._results[key]
        is_current = f"{self.place(Area.at((area.top, _STATE)))}={CURRENT}"
        return Frozen(is_current, self._guards(site, node), area)

    def _guards(self, site: Site, node: Node) -> list[str]:
        """A formula that is copied to another row must not bring this row's result with it."""
        guards: dict[str, None] = {}
        for each in own_nodes(node):
            if not (isinstance(each, tree.CellRef) and depends_on_place(each)):
                continue
            if row := self._inputs.get(absolute(*each.area(site.at))):
                guards[f"{site.written(each)}={self.place(Area.at((row, _NOW)))}"] = None
        return list(guards)[:_MOST_GUARDS]

    def _watch(self, site: Site, text: str, node: Node) -> int:
        if text in self._inputs:
            return self._inputs[text]
        value = site.contents(node)
        area = self._block(text, value if isinstance(value, list) else [[value]])
        self._inputs[text] = row = area.top
        tests = []
        if not isinstance(value, list):
            self._cells[row, _NOW] = Entry(formula=f"IFERROR({text},{NO_VALUE})", is_array=True)
        elif isinstance(cells := site.evaluate(node), Reference) and _is_long(cells.area):
            beyond = f"INDEX({text},{area.height + 1},1):INDEX({text},ROWS({text}),{area.width})"
            tests.append(f"COUNTA({beyond})=0")
            text = f"INDEX({text},1,1):INDEX({text},{area.height},{area.width})"
        else:
            tests += [f"ROWS({text})={area.height}", f"COLUMNS({text})={area.width}"]
        tests.append(f"SUM(1*{_differs(text, str(area))})=0")
        state = f'IF(IFERROR(AND({",".join(tests)}),FALSE),"same","changed")'
        self._cells[row, _STATE] = Entry(formula=state, is_array=True)
        return row

    def _block(self, label: str, values: Grid, keeps_errors: bool = False) -> Area:
        area = Area.at((self._last_row + 1, _FIRST_VALUE), len(values), len(values[0]))
        self._last_row = area.bottom
        self._cells[area.top, _LABEL] = Entry(label)
        cells = (cell for row in values for cell in row)
        for at, cell in zip(area.cells(), cells, strict=True):
            if isinstance(cell, CellError) and not (keeps_errors and area.size > 1):
                self._cells[at] = Entry(str(cell) if keeps_errors else NO_VALUE.strip('"'))
            elif cell == "" and keeps_errors:
                self._cells[at] = Entry(formula='""')  # or it would be read as 0
            elif cell is not None and cell != "":
                self._cells[at] = Entry(cell)
        return area

    def sheets(self) -> list[NewSheet]:
        if not self._cells:
            return []
        labels, states = (Area(_HEADER_ROWS + 1, c, self._last_row, c) for c in (_LABEL, _STATE))
        first = f"INDEX({labels},MATCH({STALE},{states},0))"
        alert = f'"STALE: an input of the frozen result in "&{first}&" has changed. {ADVICE}"'
        about = "Results that have no plain formula, each after a copy of the inputs that it had."
        rows = [
            [Entry(about, PLAIN)],
            [Entry(formula=f'IF(COUNTIF({states},{STALE})=0,"",{alert})', look=TITLE)],
            [Entry(heading, HEADING) for heading in ("Cells", "State", "Now", "When shared")],
        ]
        return [NewSheet(self.name, rows, [34, 10, 14, 14], (), _HEADER_ROWS, self._cells, False)]


def _is_long(area: Area) -> bool:
    return area.height > LAST_ROW // 2


def _differs(now: str, then: str) -> str:
    """For each cell, as an array formula. A blank differs from 0, and an error reads "n/a"."""
    new, old = (f"IF(ISNUMBER({cells}),{cells},0)" for cells in (now, then))  # "1-2" is no date
    moved = f"ABS({new}-{old})>{_DRIFT}*ABS({old})+1E-12"
    other = f'IF(ISERROR({now}),{then}<>{NO_VALUE},1-EXACT({now}&"",{then}&""))'
    return f"IF(ISNUMBER({now})*ISNUMBER({then}),{moved},{other})"


def _read(site: Site, node: Node, is_own: bool = True) -> Iterator[tuple[str, Node]]:
    """Each cell, range or name that a node reads, as another sheet writes it.

    A name or a spilt range is watched as such, since it may come to mean more cells.
    """
    if isinstance(node, tree.CellRef | tree.RangeRef):
        yield absolute(*node.area(site.at)), node
    elif is_own and (node.is_call("ANCHORARRAY") or _is_watched_by_name(site, node)):
        yield qualified(site, site.written(node)), node
    elif not node.is_call(*_OF_SIZE_ONLY):
        if node.is_call(*_FINDS_CELLS) and isinstance(cells := site.evaluate(node), Reference):
            yield absolute(*cells), node
        if isinstance(node, tree.Function) and (
            own := site.values.book.name(node.name, site.at[0])
        ):
            yield from _read_in_lambda(site, site.values.resolver.definition(own, site.at[0]))
        for arg in node.args:
            yield from _read(site, arg, is_own and not isinstance(node, tree.Name))


def _read_in_lambda(site: Site, definition: Node) -> Iterator[tuple[str, Node]]:
    for node in definition.walk():
        if isinstance(node, tree.CellRef | tree.RangeRef):
            yield absolute(*node.area(site.at)), node


def _is_watched_by_name(site: Site, node: Node) -> bool:
    if not isinstance(node, tree.Name) or depends_on_place(node) or node.text.startswith("["):
        return False
    if any(isinstance(each, tree.Function) and each.ours for each in node.walk()):
        return False
    try:
        return not isinstance(node.args[0], tree.RangeOperation) and _is_value(site.contents(node))
    except Uncomputable:
        return False


def _is_value(value: Cell | Grid) -> bool:
    return value is None or isinstance(value, float | str | bool | list)
