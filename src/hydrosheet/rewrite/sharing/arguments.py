"""The arguments of a call: their values today, and their text as another sheet must write it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hydrosheet.cells.arguments import takes_range
from hydrosheet.cells.values import Cell, Grid, is_blank
from hydrosheet.core.declaration import UNITS, Argument
from hydrosheet.core.kinds import Text
from hydrosheet.files.xlsx.address import LAST_ROW, Area, column_letters, sheet_prefix
from hydrosheet.files.xlsx.formula import spliced, tokens
from hydrosheet.formulas import tree
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.values import Array, Reference, Uncomputable
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.rewrite.filled import depends_on_place
from hydrosheet.rewrite.native.forms import Given

_ARITHMETIC = (tree.Sum, tree.Product, tree.Power, tree.Minus, tree.Percent)
_OPERATORS = (*_ARITHMETIC, tree.Join, tree.Comparison)
_OF_ONE_VALUE = ("IF", "IFERROR", "ROUND", "ROUNDUP", "ROUNDDOWN", "SQRT", "POWER", "ABS", "LN")
_OWN_PLACE = ("ROW", "COLUMN")


class NeedsFreezing(Exception):
    """A call cannot be replaced where it stands, so its whole formula has to be frozen."""


@dataclass(frozen=True)
class Site:
    """A formula and the cell that it is read in. `values` has today's value of every cell."""

    values: WhatIf
    at: Address
    text: str
    is_array: bool

    def written(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def evaluate(self, node: Node) -> Any:
        return Evaluator(self.values, self.at).evaluate(node, self.is_array)

    def contents(self, node: Node) -> Cell | Grid:
        """As a call of ours receives it. A whole column is cut after the rows in use."""
        value = Evaluator(self.values, self.at).contents(self.evaluate(node), True)
        if not isinstance(value, Array):
            return value
        grid = value.rows if value.height > LAST_ROW // 2 else value.grid()
        return grid[0][0] if value.height == value.width == 1 else grid

    def in_line(self, node: Node) -> str | None:
        """The cell of a range that is in the formula's own row or column, if `node` is a range."""
        if not isinstance(cells := node.bare(), tree.RangeRef):
            return None
        sheet, area = cells.area(self.at)
        row = area.top if area.height == 1 else self.at[1]
        column = area.left if area.width == 1 else self.at[2]
        return absolute(sheet, Area.at((row, column))) if area.holds((row, column)) else "#VALUE!"


def absolute(sheet: str, area: Area) -> str:
    first = f"{sheet_prefix(sheet)}${column_letters(area.left)}${area.top}"
    return first if area.size == 1 else f"{first}:${column_letters(area.right)}${area.bottom}"


def takes_one_value(node: Node) -> bool:
    """Whether, outside an array formula, it takes one cell of a range that it is given."""
    return isinstance(node, (*_OPERATORS, tree.Group, tree.Single)) or node.is_call(*_OF_ONE_VALUE)


def own_nodes(node: Node) -> Iterator[Node]:
    """Those that are written in the formula itself, and not in a name that it uses."""
    yield node
    for arg in () if isinstance(node, tree.Name) else node.args:
        yield from own_nodes(arg)


def qualified(site: Site, text: str) -> str:
    """With the sheet's name on each reference, and on each name that is the sheet's own."""
    book, sheet, edits = site.values.book, site.at[0], []
    for token in tokens(text):
        if token.kind in ("cell", "range", "name") and not token.split()[0]:
            defined = book.name(token.text, sheet) if token.kind == "name" else None
            if token.kind != "name" or (defined and defined.sheet):
                edits.append((token.start, token.start, sheet_prefix(sheet)))
    return spliced(text, edits)


def pinned(site: Site, node: Node) -> str | None:
    """What a node means in this very cell, if on another sheet it would mean something else."""
    if node.is_call(*_OWN_PLACE) and not node.args:
        return str(site.at[1 if node.is_call("ROW") else 2])
    is_own_table = isinstance(node, tree.Name) and node.text.startswith("[")
    if isinstance(node, tree.Name) and (is_own_table or depends_on_place(node)):
        cells = site.evaluate(node)
        if not isinstance(cells, Reference):
            raise NeedsFreezing
        return absolute(*cells)
    return None


@dataclass
class Passed:
    """An argument as a call passes it. `text` has no call of ours left in it."""

    site: Site
    argument: Argument
    node: Node
    text: str

    @cached_property
    def value(self) -> Cell | Grid:
        """None also where it cannot be known, as in another file."""
        try:
            return self.site.contents(self.node)
        except Uncomputable:
            return None

    @property
    def grid(self) -> Grid | None:
        """Its cells, if it is a range where one cell would do, and so asks for a result each."""
        return self.value if isinstance(self.value, list) and not self.is_series else None

    @property
    def is_series(self) -> bool:
        return takes_range(self.argument)

    @property
    def is_reference(self) -> bool:
        return isinstance(self.node.bare(), tree.CellRef | tree.RangeRef)

    @property
    def operand(self) -> str:
        """The text, fit to stand beside any operator."""
        is_whole = not isinstance(self.node, _OPERATORS)
        return self.text if is_whole else f"({self.text})"

    def given(self, value: Cell | Grid) -> Given:
        """`value` is the argument's own, or one cell of its grid."""
        node = self.node
        if isinstance(node, tree.Constant):
            return Given("typed", node.value)
        if isinstance(node, tree.Minus) and (number := node.args[0].number) is not None:
            return Given("typed", -number)
        if self.is_series:
            return _series(value)
        if isinstance(node, _ARITHMETIC):
            return Given("worked")
        is_usual_set = self.argument is UNITS and value in getattr(UNITS.kind, "options", ())
        text = value if isinstance(value, str) and not is_usual_set else None
        if isinstance(self.argument.kind, Text):
            return Given("read", text, self._texts())
        return Given("read", "" if text and is_blank(text) else text)

    def _texts(self) -> tuple[str, ...]:
        """Those that are typed in the argument, or in the formula of the cell that it names."""
        nodes, cell = list(self.node.walk()), self.node.bare()
        if isinstance(cell, tree.CellRef):
            shape = self.site.values.workbook.shapes.get(cell.cell.seen_from(self.site.at))
            nodes += shape.tree.walk() if shape else ()
        typed = (node.value for node in nodes if isinstance(node, tree.Constant))
        return tuple(dict.fromkeys(text for text in typed if isinstance(text, str) and text))


def _series(value: Cell | Grid) -> Given:
    """Its headings are the texts before its first number."""
    rows = value if isinstance(value, list) else [[value]]
    if len(rows) > 1 and len(rows[0]) > 1:
        return Given("typed", "a block")
    cells = [cell for row in rows for cell in row if not is_blank(cell)]
    first = next((at for at, cell in enumerate(cells) if not isinstance(cell, str)), len(cells))
    return Given("read", None if cells else "", tuple(map(str, cells[:first])))
