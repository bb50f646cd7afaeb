"""One formula worked out in many cells at once, which is several times faster than one by one.

Each operator and call is given whole columns, as in an array formula, by the one evaluator.
"""

from collections.abc import Sequence

from hydrosheet.cells.arguments import takes_range
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Cell
from hydrosheet.core.kinds import Result
from hydrosheet.formulas import tree
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.values import Array, Uncomputable, first_of
from hydrosheet.formulas.what_if import WhatIf

MANY = 16  # cells; fewer go one by one

_OPERATORS = (tree.Sum, tree.Product, tree.Power, tree.Minus, tree.Percent, tree.Comparison)
_OF_NUMBERS = (
    *("SQRT", "POWER", "ABS", "SIGN", "LN", "LOG", "LOG10", "EXP", "ROUND", "ROUNDUP"),
    *("SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "RADIANS", "DEGREES"),
)


class _NotOneValue(Exception):
    pass


def results(values: WhatIf, node: Node, cells: Sequence[Address]) -> list[Cell]:
    """What `values.result` gives for the node in each of the cells, which are on one sheet."""
    try:
        if len(cells) >= MANY and not isinstance(node.bare(), tree.RangeRef):
            return _together(values, node, cells)
    except (Uncomputable, _NotOneValue):
        pass
    return [values.result(node, at) for at in cells]


def computed(values: WhatIf, node: Node, cells: Sequence[Address]) -> list[Cell]:
    """The same for whole formulas, as a recalculation has them. It may raise `Uncomputable`."""
    try:
        found = _together(values, node, cells)
    except _NotOneValue:
        found = [first_of(Evaluator(values, at).value(node, False)) for at in cells]
    return [0.0 if value is None else value for value in found]


def depends_on_place(node: Node) -> bool:
    """Whether it would mean something else in another cell."""
    return any(map(_moves, node.walk()))


def _moves(node: Node) -> bool:
    if isinstance(node, tree.CellRef):
        return node.cell.row_moves or node.cell.column_moves
    if isinstance(node, tree.RangeRef):
        return any(end.row_moves or end.column_moves for end in (node.first, node.last))
    return node.is_call("ROW", "COLUMN") and not node.args


def _together(values: WhatIf, node: Node, cells: Sequence[Address]) -> list[Cell]:
    if len(cells) < MANY:
        return _one_by_one(values, node, cells)
    if isinstance(node, tree.CellRef):
        return list(map(values.cell, map(node.cell.seen_from, cells)))
    if not any(_moves(each) or isinstance(each, tree.RangeRef) for each in node.walk()):
        return _one_by_one(values, node, cells[:1]) * len(cells)
    if isinstance(node, tree.Group):
        return _together(values, node.args[0], cells)
    if node.is_call("IF") and len(node.args) == 3:
        return _branches(values, node, cells)
    if not _goes_cell_by_cell(node):
        return _one_by_one(values, node, cells)
    moving = (arg for arg in node.args if depends_on_place(arg))
    columns: dict = {arg: Array([_together(values, arg, cells)]) for arg in moving}
    whole = Evaluator(values, cells[0], columns).value(node, True)
    if not isinstance(whole, Array):
        return _one_by_one(values, node, cells)
    # Over ranges a call gives "" for a blank row; alone, it takes the blanks for zeros.
    return [
        _one_by_one(values, node, [at])[0] if value == "" else value
        for at, value in zip(cells, whole.rows[0], strict=True)
    ]


def _goes_cell_by_cell(node: Node) -> bool:
    if any(isinstance(each, tree.RangeRef | tree.ArrayConstant) for each in node.walk()):
        return False
    if isinstance(node, tree.Function) and node.ours:
        function = functions()[node.name]
        return isinstance(function.result, Result) and not any(map(takes_range, function.arguments))
    return isinstance(node, _OPERATORS) or node.is_call(*_OF_NUMBERS)


def _branches(values: WhatIf, node: Node, cells: Sequence[Address]) -> list[Cell]:
    """Each branch is worked out only where it is taken."""
    test, then, otherwise = node.args
    ways: dict[Node, list[Address]] = {then: [], otherwise: [], node: []}
    for at, truth in zip(cells, _together(values, test, cells), strict=True):
        ways[then if truth is True else otherwise if truth is False else node].append(at)
    found: dict[Address, Cell] = {}
    for way, own in ways.items():
        is_plain = way is not node and not (isinstance(way, tree.Constant) and way.value is None)
        taken = _together(values, way, own) if is_plain else _one_by_one(values, node, own)
        found |= zip(own, taken, strict=True)
    return [found[at] for at in cells]


def _one_by_one(values: WhatIf, node: Node, cells: Sequence[Address]) -> list[Cell]:
    found = [Evaluator(values, at).value(node, False) for at in cells]
    if Array in map(type, found):
        raise _NotOneValue
    return found
