"""Whether a formula decides otherwise once the cells that it reads have moved."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import (
    Address,
    Comparison,
    Function,
    Minus,
    Node,
    Power,
    Product,
    RangeRef,
    Sum,
)
from hydrosheet.formulas.values import Array, Uncomputable
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite.proving import Values, holding, is_alike

BALANCED = 2e-4  # what is left of a balance that was sought, as a share of its largest term
JUMP = 0.05  # a look-up or a rounding that moves by more has gone to another step

_BY_KEY = ("VLOOKUP", "HLOOKUP", "LOOKUP", "XLOOKUP")
_COUNTING = ("MATCH", "XMATCH", "COUNTIF", "COUNTIFS", "RANK", "RANK.EQ", "SIGN", "STOCK_DIAMETER")
_STEPPED = (
    *("ROUNDUP", "ROUNDDOWN", "CEILING", "CEILING.MATH", "FLOOR", "FLOOR.MATH", "MROUND", "INT"),
    *("TRUNC", "EVEN", "ODD", "SUMIF", "SUMIFS", "AVERAGEIF", "MINIFS", "MAXIFS"),
)
_DECIDING = frozenset({"IF", "CHOOSE", *_BY_KEY, *_COUNTING, *_STEPPED})
_GOAL_SEEK_STOPS_AT = 1e-3  # Excel's default, whatever the size of the terms


class Decisions:
    """Compares the workbook's own formulas on two sets of values."""

    def __init__(self, workbook: Workbook, before: Values, after: Values) -> None:
        self.workbook = workbook
        self._old, self._new = (WhatIf(holding(workbook, values)) for values in (before, after))
        self._decides, self._difference = cache(_decides), cache(_difference)

    def flips(self, cells: Iterable[Address]) -> dict[Address, str]:
        """What each cell would do otherwise, if anything, in words that follow its name."""
        found, sheets = {}, self.workbook.book.sheets
        for at in cells:
            shape = self.workbook.shapes.get(at)
            is_array = at[1:] in sheets[at[0]].arrays
            if shape and self._decides(shape) and (words := self._flip(shape.tree, at, is_array)):
                found[at] = words
        return found

    def _flip(self, node: Node, at: Address, in_array: bool) -> str:
        """Only the branch that is taken counts."""
        inside = node.args
        if node.is_call("IF", "CHOOSE") and node.args:
            old, new = (_way(value, node) for value in self._both(node.args[0], at, in_array))
            if old != new:
                return "would take another branch"
            inside = node.args[old : old + 1] if isinstance(old, int) else node.args[1:]
        elif words := self._own_flip(node, at, in_array):
            return words
        in_array = in_array or node.is_call("SUMPRODUCT")
        return next(filter(None, (self._flip(arg, at, in_array) for arg in inside)), "")

    def _own_flip(self, node: Node, at: Address, in_array: bool) -> str:
        if not _is_a_decision(node):
            return ""
        old, new = self._both(node, at, in_array)
        if is_alike(new, old, 0):
            return ""
        if isinstance(node, Comparison):
            return "would fail a test that it passes, or pass one that it fails"
        if node.is_call(*_BY_KEY):
            key = {node.args[0]: self._old.result(node.args[0], at)}
            with_old_key = _value(Evaluator(self._new, at, key), node, in_array)
            is_same = is_alike(new, with_old_key, 0) and is_alike(new, old, JUMP)
            return "" if is_same else "would look up another entry"
        if node.is_call(*_COUNTING):
            return "would look up another entry"
        return "" if is_alike(new, old, JUMP) else "would go to another step"

    def _both(self, node: Node, at: Address, in_array: bool) -> tuple[Any, Any]:
        old, new = (_value(Evaluator(each, at), node, in_array) for each in (self._old, self._new))
        return old, new

    def breaks_balance(self, at: Address) -> bool:
        """Whether the cell is a difference that is all but 0, and would no longer be."""
        shape = self.workbook.shapes.get(at)
        total = self._difference(shape.tree) if shape else None
        if total is None:
            return False
        (old, size), (new, _) = (_residue(values, total, at) for values in (self._old, self._new))
        is_sought = old <= BALANCED * size or old <= min(_GOAL_SEEK_STOPS_AT, 50 * BALANCED * size)
        return is_sought and new > max(BALANCED * size, 3 * old)


def _decides(shape: Shape) -> bool:
    return any(map(_is_a_decision, shape.tree.walk()))


def _is_a_decision(node: Node) -> bool:
    """Rounding to decimals is only for show."""
    if isinstance(node, Function) and node.args:
        return node.name in _DECIDING or (node.name == "ROUND" and (node.args[-1].number or 0) <= 0)
    return isinstance(node, Comparison)


def _value(evaluator: Evaluator, node: Node, in_array: bool) -> Any:
    try:
        value = evaluator.value(node, in_array)
    except Uncomputable:
        return None
    return value.rows if isinstance(value, Array) else value


def _way(test: Any, node: Node) -> Any:
    """The place of the argument that is chosen; or, for an array, what chooses each."""
    if isinstance(test, list):
        return [[_way(cell, node) for cell in row] for row in test]
    if not isinstance(test, float | bool | None):
        return "neither"
    return int(test or 0) if node.is_call("CHOOSE") else 1 if test else 2


def _difference(node: Node) -> Node | None:
    """The sum of which a formula is the size, the square or a share, if it is one."""
    node = node.bare()
    if node.is_call("SUM") or (isinstance(node, Sum) and len(node.args) > 1):
        return node
    if isinstance(node, Product):
        sums = [found for arg in node.args if (found := _difference(arg))]
        return sums[0] if len(sums) == 1 and len(node.args) <= 3 else None
    is_around = isinstance(node, Power | Minus) or node.is_call("ABS", "ROUND")
    return _difference(node.args[0]) if is_around and node.args else None


def _residue(values: WhatIf, total: Node, at: Address) -> tuple[float, float]:
    """The size of a sum, and that of its largest term."""
    terms = [values.number(arg, at) for arg in total.args]
    for cells in (arg.bare() for arg in total.args):
        if isinstance(cells, RangeRef):
            terms += map(values.workbook.number, values.workbook.filled(*cells.area(at)))
    return abs(values.number(total, at) or 0), max((abs(term or 0) for term in terms), default=0)
