"""Working out one formula.

`in_array` says how a range is taken where one value is wanted: element by element, as in an
array formula, or as the one cell that is in line with the formula, as in an ordinary one.
"""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from math import inf
from typing import Any

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area
from hydrosheet.formulas import operators, tree
from hydrosheet.formulas.functions import call_function
from hydrosheet.formulas.functions.lambdas import invoke
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Lambda,
    Reference,
    Uncomputable,
    Union,
    checked,
    each,
    first_of,
)

_NO_PARTS: Mapping[Node, Cell] = {}
_NO_NAMES: Mapping[str, Any] = {}
_PLAIN = frozenset({float, str, bool, Array})
_NOT_VALUES = {
    Union: CellError("#VALUE!", "several ranges stand where one value is needed"),
    Lambda: CellError("#CALC!", "a LAMBDA is not called"),
}


class Evaluator:
    """The formula stands in the cell `at`, and reads `source`. `parts` gives values to nodes."""

    __slots__ = ("_is_volatile", "_named", "at", "is_array", "local", "parts", "source", "warnings")

    def __init__(self, source: Source, at: Address, parts: Mapping[Node, Cell] = _NO_PARTS) -> None:
        self.source, self.at, self.parts = source, at, parts
        self.is_array = at[1:] in source.arrays(at[0])
        self.local: Mapping[str, Any] = _NO_NAMES  # those of LET and LAMBDA
        self.warnings: list[str] = []
        self._named: dict[Node, Any] = {}
        self._is_volatile = False

    def note_volatile(self, function: str) -> None:
        """To be called by a function that gives another value each time."""
        if not self.source.is_fresh:
            raise Uncomputable(f"{function} does not give the same value twice")
        self._is_volatile = True

    def result(self, formula: Node) -> Any:
        """The value of a whole formula: a single value or an `Array`."""
        if type(formula) is tree.Sum and formula not in self.parts:
            return self._sum(formula, self.is_array, is_whole=True)
        return self.value(formula, self.is_array)

    def evaluate(self, node: Node, in_array: bool) -> Any:
        """A single value, an `Array`, a `Reference`, a `Union` or a `Lambda`."""
        if node in self.parts:
            return self.parts[node]
        try:
            return _RULES[type(node)](self, node, in_array)
        except Failure as failure:
            return failure.error

    def value(self, node: Node, in_array: bool) -> Any:
        """A single value or an `Array`."""
        if self.parts and node in self.parts:
            return self.parts[node]
        if type(node) is tree.CellRef:
            return self.source.cell(node.cell.seen_from(self.at))
        if type(node) is tree.Constant:
            return node.value
        try:
            result = _RULES[type(node)](self, node, in_array)
        except Failure as failure:
            return failure.error
        return result if type(result) in _PLAIN else self.contents(result, in_array)

    def contents(self, operand: Any, in_array: bool) -> Any:
        if type(operand) is not Reference:
            return _NOT_VALUES.get(type(operand), operand)
        sheet, (top, left, bottom, right) = operand
        if top == bottom and left == right:
            return self.source.cell((sheet, top, left))
        if in_array:
            return self.source.array(operand)
        in_line = (top if top == bottom else self.at[1], left if left == right else self.at[2])
        if operand.area.holds(in_line):
            return self.source.cell((sheet, *in_line))
        return CellError(
            "#VALUE!",
            f"the range {operand.area} stands where one value is needed: enter the formula as "
            "an array formula",
        )

    def with_names(self, local: Mapping[str, Any], node: Node, is_whole: bool = False) -> Any:
        """What a name, LET or LAMBDA holds is always worked out as in an array formula."""
        outer = self.local, self.is_array
        self.local, self.is_array = local, True
        is_sum = is_whole and type(node) is tree.Sum
        result = self.result(node) if is_sum else self.evaluate(node, True)
        self.local, self.is_array = outer
        return result

    def _name(self, node: tree.Name, _: bool) -> Any:
        if node.rows is not None and self.at[1] not in node.rows:
            raise Failure("#VALUE!", f"{node.text[:100]} has no cell in this row")
        definition = node.args[0]
        if definition not in self._named or self._is_volatile:
            self._named[definition] = self.with_names(_NO_NAMES, definition, is_whole=True)
        return self._named[definition]

    def _sum(self, node: tree.Sum, in_array: bool, is_whole: bool = False) -> Any:
        args, signs = node.args, node.signs
        total = self.value(args[0], in_array)
        for at in range(1, len(args)):
            if is_whole and at == len(args) - 1:
                operation = operators.add_last if signs[at] > 0 else operators.subtract_last
            else:
                operation = operators.add if signs[at] > 0 else operators.subtract
            total = _apply(operation, total, self.value(args[at], in_array))
        return total

    def _product(self, node: tree.Product, in_array: bool) -> Any:
        args, powers = node.args, node.powers
        total = self.value(args[0], in_array)
        for at in range(1, len(args)):
            factor = self.value(args[at], in_array)
            if type(total) is float and type(factor) is float and factor:  # the commonest case
                result = total * factor if powers[at] > 0 else total / factor
                if -inf < result < inf:
                    total = result
                    continue
            operation = operators.multiply if powers[at] > 0 else operators.divide
            total = _apply(operation, total, factor)
        return total

    def _power(self, node: tree.Power, in_array: bool) -> Any:
        base, exponent = self.value(node.args[0], in_array), self.value(node.args[1], in_array)
        return _apply(operators.power, base, exponent)

    def _operate(self, node: Node, in_array: bool, operation: Callable[..., Any]) -> Any:
        return each(operation, [self.value(arg, in_array) for arg in node.args])

    def _compare(self, node: tree.Comparison, in_array: bool) -> Any:
        left, right = self.value(node.args[0], in_array), self.value(node.args[1], in_array)
        return _apply(operators.COMPARISONS[node.sign], left, right)

    def _ranges(self, node: tree.RangeOperation, in_array: bool) -> Any:
        operands = [checked(self.evaluate(arg, in_array)) for arg in node.args]
        return reduce(partial(_combine, node.sign), operands)

    def _single(self, node: Node, _: bool) -> Any:
        return first_of(self.contents(self.evaluate(node.args[0], True), False))


def _apply(operation: Callable[[Any, Any], Cell], left: Any, right: Any) -> Any:
    if type(left) is Array or type(right) is Array:
        return each(operation, (left, right))
    try:
        return operation(left, right)
    except Failure as failure:
        return failure.error


def _combine(sign: str, left: Any, right: Any) -> Reference | Union:
    """Two ranges: both (","), the one that spans them (":"), or what they share (" ")."""
    if sign == "," and {type(left), type(right)} <= {Reference, Union}:
        return Union(r for side in (left, right) for r in (side if type(side) is Union else [side]))
    if type(left) is not Reference or type(right) is not Reference or left.sheet != right.sheet:
        raise Failure("#VALUE!", f'"{sign}" needs a range of the same sheet on each side')
    outer, inner = (min, max) if sign == ":" else (max, min)
    a, b = left.area, right.area
    area = Area(*map(outer, a[:2], b[:2]), *map(inner, a[2:], b[2:]))
    if area.height < 1 or area.width < 1:
        raise Failure("#NULL!", f"{a} and {b} have no cell in common: is an operator missing?")
    return Reference(left.sheet, area)


def _give_up(_: Evaluator, node: tree.Unknown, __: bool) -> None:
    unreadable = isinstance(node, tree.Unreadable)
    raise Uncomputable(f"the formula cannot be read: {node.reason}" if unreadable else node.reason)


def _local(evaluator: Evaluator, node: tree.Local, _: bool) -> Any:
    if node.name not in evaluator.local:
        raise Uncomputable(f"the name {node.name[:100]} has no value outside its LET or LAMBDA")
    value = evaluator.local[node.name]
    return None if value is SKIPPED else value


# How each kind of node is worked out, given the evaluator, the node and `in_array`.
_RULES: dict[type[Node], Callable[[Evaluator, Any, bool], Any]] = {
    tree.Constant: lambda _, node, __: node.value,
    tree.ArrayConstant: lambda _, node, __: Array(node.rows),
    tree.ErrorValue: lambda _, node, __: node.error,
    tree.CellRef: lambda evaluator, node, _: Reference(*node.area(evaluator.at)),
    tree.RangeRef: lambda evaluator, node, _: Reference(*node.area(evaluator.at)),
    tree.Group: lambda evaluator, node, in_array: evaluator.evaluate(node.args[0], in_array),
    tree.Local: _local,
    tree.Name: Evaluator._name,
    tree.Single: Evaluator._single,
    tree.Function: call_function,
    tree.Invocation: invoke,
    tree.Sum: Evaluator._sum,
    tree.Product: Evaluator._product,
    tree.Power: Evaluator._power,
    tree.Minus: partial(Evaluator._operate, operation=operators.negate),
    tree.Percent: partial(Evaluator._operate, operation=operators.percent),
    tree.Join: partial(Evaluator._operate, operation=operators.joined),
    tree.Comparison: Evaluator._compare,
    tree.RangeOperation: Evaluator._ranges,
    **dict.fromkeys((tree.Unknown, tree.Link, tree.Unreadable), _give_up),
}
