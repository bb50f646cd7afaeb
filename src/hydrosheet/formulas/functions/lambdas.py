"""Local names, the functions that a formula defines for itself, and those that apply them."""

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from hydrosheet.cells.values import Cell
from hydrosheet.formulas.functions.references import part, shape
from hydrosheet.formulas.functions.registry import Context, define, is_skipped
from hydrosheet.formulas.tree import Function, Local, Node
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Lambda,
    Uncomputable,
    as_array,
    check_size,
    checked,
)

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator


def _local(node: Node) -> Local:
    if type(node) is not Local:
        raise Uncomputable("LET or LAMBDA is given something other than a name")
    return node


@define("LET", "xxx*")
def _let(context: Context, *nodes: Node) -> Any:
    if len(nodes) % 2 == 0:
        raise Uncomputable(f"LET cannot take {len(nodes)} arguments")
    evaluator = context.evaluator
    local = evaluator.local
    for name, node in zip(nodes[:-1:2], nodes[1::2], strict=True):
        local = {**local, _local(name).name: evaluator.with_names(local, node)}
    return evaluator.with_names(local, nodes[-1])


@define("LAMBDA", "x*")
def _lambda(context: Context, *nodes: Node) -> Lambda:
    return Lambda(tuple(map(_local, nodes[:-1])), nodes[-1], context.evaluator.local)


@define("ISOMITTED", "x")
def _is_omitted(context: Context, node: Node) -> bool:
    return type(node) is Local and context.evaluator.local.get(node.name) is SKIPPED


def _call(evaluator: "Evaluator", function: Any, values: Sequence[Any]) -> Any:
    if type(checked(function)) is not Lambda:
        raise Failure("#VALUE!", "something is called that is no LAMBDA")
    names = [parameter.name for parameter in function.parameters]
    left_out = function.parameters[len(values) :]
    if len(values) > len(names) or not all(parameter.optional for parameter in left_out):
        raise Failure("#VALUE!", f"the LAMBDA cannot take {len(values)} arguments")
    given = dict.fromkeys(names, SKIPPED) | dict(zip(names, values, strict=False))
    return evaluator.with_names({**function.local, **given}, function.body)


def _values(evaluator: "Evaluator", nodes: Sequence[Node]) -> list[Any]:
    return [SKIPPED if is_skipped(node) else evaluator.evaluate(node, True) for node in nodes]


def invoke(evaluator: "Evaluator", node: Node, _: bool) -> Any:
    function, *values = _values(evaluator, node.args)
    return _call(evaluator, function, values)


def call_defined(evaluator: "Evaluator", definition: Node, call: Function) -> Any:
    """Call a defined name."""
    function = evaluator.with_names({}, definition)
    if type(function) is not Lambda:
        raise Uncomputable(f"{call.name} is a name in this workbook, and cannot be called")
    return _call(evaluator, function, _values(evaluator, call.args))


def _function(context: Context, node: Node) -> Lambda:
    function = checked(context.evaluator.evaluate(node, True))
    if type(function) is not Lambda:
        raise Failure("#VALUE!", f"the last argument of {context.name} must be a LAMBDA")
    return function


def _element(context: Context, function: Lambda, *values: Any) -> Cell:
    """A result that has to fit in one cell of an array."""
    result = as_array(context.contents(_call(context.evaluator, function, values)))
    if result.height * result.width > 1:
        raise Failure("#CALC!", f"the LAMBDA of {context.name} gives more than one value")
    return result.rows[0][0]


def _places(height: int, width: int) -> list[list[tuple[int, int]]]:
    check_size(height, width)
    return [[(row, column) for column in range(1, width + 1)] for row in range(1, height + 1)]


@define("MAKEARRAY", "nnx")
def _make_array(context: Context, height: float, width: float, node: Node) -> Array:
    if min(height, width) < 1:
        raise context.failure("#VALUE!", height, width)
    function, places = _function(context, node), _places(int(height), int(width))
    return Array([[_element(context, function, *map(float, at)) for at in row] for row in places])


@define("MAP", "xx*")
def _map(context: Context, *nodes: Node) -> Array:
    function, operands = _function(context, nodes[-1]), _values(context.evaluator, nodes[:-1])
    if len(set(map(shape, operands))) > 1:
        raise Uncomputable("the arrays of MAP differ in size")
    return Array(
        [
            [_element(context, function, *(part(one, *at) for one in operands)) for at in row]
            for row in _places(*shape(operands[0]))
        ]
    )


@define("BYROW BYCOL", "ax")
def _by_line(context: Context, operand: Any, node: Node) -> Array:
    function, (height, width) = _function(context, node), shape(operand)
    if context.name == "BYROW":
        rows = (part(operand, row, 0) for row in range(1, height + 1))
        return Array([[_element(context, function, row)] for row in rows])
    columns = (part(operand, 0, column) for column in range(1, width + 1))
    return Array([[_element(context, function, column) for column in columns]])


@define("REDUCE SCAN", "Aax")
def _fold(context: Context, start: Any, operand: Any, node: Node) -> Any:
    """With no first value, the array's first is taken."""
    function, (height, width) = _function(context, node), shape(operand)
    items = [part(operand, *at) for row in _places(height, width) for at in row]
    if context.name == "REDUCE":
        total = items.pop(0) if start is SKIPPED else start
        for item in items:
            total = _call(context.evaluator, function, (total, item))
        return total
    first = None if start is SKIPPED else start
    totals = list(
        accumulate(items, lambda *pair: _element(context, function, *pair), initial=first)
    )
    cells = [context.contents(total) for total in totals[-len(items) :]]
    return Array([cells[at : at + width] for at in range(0, len(cells), width)])
