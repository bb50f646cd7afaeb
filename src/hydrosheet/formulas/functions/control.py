"""Conditions, and tests of a value's kind."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from hydrosheet.cells.values import CellError
from hydrosheet.formulas.functions.registry import Context, define, is_skipped
from hydrosheet.formulas.operators import ERROR_NUMBERS, compare
from hydrosheet.formulas.tree import Constant, ErrorValue, Function, Node
from hydrosheet.formulas.values import (
    Array,
    Failure,
    Reference,
    checked,
    each,
    first_of,
    to_logical,
    to_number,
)

_FALSE = Constant(False)
_KINDS: dict[str, Callable[[Any], bool]] = {
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISNONTEXT": lambda value: type(value) is not str,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISERROR": lambda value: type(value) is CellError,
    "ISERR": lambda value: type(value) is CellError and value.code != "#N/A",
    "ISNA": lambda value: type(value) is CellError and value.code == "#N/A",
}


def _branch(context: Context, key: Any, choose: Callable[[Any], int], *options: Node) -> Any:
    """The option that `choose` picks for the key. No other is worked out, unless for an array."""
    if type(key) is not Array:
        option = options[choose(key)]
        return 0.0 if is_skipped(option) else context.evaluator.evaluate(option, context.in_array)
    values = [0.0 if is_skipped(one) else context.evaluator.value(one, True) for one in options]
    return each(lambda one, *cells: cells[choose(one)], [key, *values])


def _tested(context: Context, node: Node) -> Any:
    """In SUMPRODUCT and its like, IF takes a whole range only if it is in an array formula."""
    return context.evaluator.value(node, context.in_array and context.evaluator.is_array)


@define("IF", "xx|x")
def _if(context: Context, test: Node, then: Node, otherwise: Node | None = None) -> Any:
    return _branch(context, _tested(context, test), to_logical, otherwise or _FALSE, then)


@define("IFS", "xx**")
def _ifs(context: Context, test: Node, then: Node, *rest: Node) -> Any:
    unmet = ErrorValue(CellError("#N/A", "no condition of IFS is met"))
    return _if(context, test, then, Function("IFS", args=rest) if rest else unmet)


@define("CHOOSE", "xx*")
def _choose(context: Context, index: Node, *options: Node) -> Any:
    def choose(cell: Any) -> int:
        if not 1 <= (number := int(to_number(cell))) <= len(options):
            raise Failure("#VALUE!", f"CHOOSE has no choice number {number}")
        return number - 1

    return _branch(context, context.value(index), choose, *options)


@define("SWITCH", "xxx*")
def _switch(context: Context, key: Node, *rest: Node) -> Any:
    cases = [first_of(context.value(case)) for case in rest[:-1:2]]
    default = rest[-1] if len(rest) % 2 else ErrorValue(CellError("#N/A", "no case of SWITCH fits"))

    def choose(cell: Any) -> int:
        return next((at for at, case in enumerate(cases) if not compare(cell, case)), len(cases))

    return _branch(context, context.value(key), choose, *rest[1::2], default)


@define("IFERROR IFNA", "xx")
def _if_error(context: Context, tried: Node, instead: Node) -> Any:
    value = _tested(context, tried)
    caught = _KINDS["ISNA" if context.name == "IFNA" else "ISERROR"]
    cells = chain(*value.rows) if type(value) is Array else [value]
    if not any(map(caught, cells)):
        return value
    if type(value) is not Array:
        return 0.0 if is_skipped(instead) else context.evaluator.evaluate(instead, context.in_array)
    other = 0.0 if is_skipped(instead) else context.value(instead)
    return each(lambda cell, other: other if caught(cell) else cell, [value, other])


@define("AND OR XOR", "r*")
def _logic(context: Context, *operands: Any) -> bool:
    def truths() -> Iterator[bool]:
        for operand in operands:
            if type(operand) in (Array, Reference):
                cells = chain(*context.array(operand).rows)
                yield from (bool(checked(c)) for c in cells if c is not None and type(c) is not str)
            elif type(operand) is not str or operand.upper() in ("TRUE", "FALSE"):
                yield to_logical(operand)

    found = list(truths())
    if not found:
        raise Failure("#VALUE!", f"{context.name} is given no TRUE or FALSE")
    return {"AND": all(found), "OR": any(found), "XOR": sum(found) % 2 == 1}[context.name]


@define("NOT", "b")
def _not(_: Context, truth: bool) -> bool:
    return not truth


@define("TRUE FALSE", "")
def _truth(context: Context) -> bool:
    return context.name == "TRUE"


@define("NA", "")
def _not_available(_: Context) -> CellError:
    return CellError("#N/A", "the formula gives NA()")


@define(" ".join(_KINDS), "e")
def _is_kind(context: Context, value: Any) -> bool:
    return _KINDS[context.name](value)


@define("ERROR.TYPE", "e")
def _error_type(context: Context, value: Any) -> float:
    if type(value) is not CellError or value.code not in ERROR_NUMBERS:
        raise context.failure("#N/A", value)
    return float(ERROR_NUMBERS[value.code])


@define("TYPE", "r")
def _type(context: Context, operand: Any) -> float:
    kinds = {str: 2.0, bool: 4.0, CellError: 16.0, Array: 64.0}
    return kinds.get(type(context.contents(operand)), 1.0)


@define("N", "v")
def _n(_: Context, value: Any) -> float:
    return 0.0 if type(value) is str else to_number(value)


@define("T", "v")
def _t(_: Context, value: Any) -> str:
    return value if type(value) is str else ""
