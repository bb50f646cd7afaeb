"""Local names, and the functions that a formula defines for itself."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.tree import Local, Node
from hydrosheet.formulas.values import Failure, Uncomputable, checked

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator


class Lambda(NamedTuple):
    parameters: list[Local]
    body: Node
    local: Mapping[str, Any]  # the names that were known where it was written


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
        local = {**local, _local(name).name: evaluator.with_names(local, node, True)}
    return evaluator.with_names(local, nodes[-1], True)


def as_lambda(evaluator: "Evaluator", node: Node) -> Lambda:
    """The function that a node stands for."""
    node = node.bare()
    if not node.is_call("LAMBDA") or not node.args:
        raise Uncomputable("something is called that is no LAMBDA")
    return Lambda([_local(name) for name in node.args[:-1]], node.args[-1], {})


def call_lambda(evaluator: "Evaluator", function: Lambda, values: Sequence[Any]) -> Any:
    names = [parameter.name for parameter in checked(function).parameters]
    if len(values) != len(names):
        raise Failure("#VALUE!", f"the LAMBDA cannot take {len(values)} arguments")
    local = {**function.local, **dict(zip(names, values, strict=True))}
    return evaluator.with_names(local, function.body, True)


def invoke(evaluator: "Evaluator", node: Node, in_array: bool) -> Any:
    values = [evaluator.evaluate(argument, in_array) for argument in node.args[1:]]
    return call_lambda(evaluator, as_lambda(evaluator, node.args[0]), values)
