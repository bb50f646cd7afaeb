"""Filtering, sorting and stacking arrays."""

from collections import Counter
from functools import cmp_to_key
from typing import Any

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.formulas.functions.matching import key_of
from hydrosheet.formulas.functions.references import shape
from hydrosheet.formulas.functions.registry import Context, define, is_skipped
from hydrosheet.formulas.operators import compare
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    as_array,
    check_size,
    first_of,
    to_logical,
    to_number,
)


def _turned(rows: Grid, turn: bool) -> Grid:
    return [list(column) for column in zip(*rows, strict=True)] if turn else rows


def _lines(context: Context, operand: Any, by_column: bool) -> Grid:
    return _turned(as_array(context.contents(operand)).grid(), by_column)


def _array(context: Context, lines: Grid, by_column: bool) -> Array:
    if not lines:
        raise Failure("#CALC!", f"{context.name} leaves no rows")
    return Array(_turned(lines, by_column))


def _keyed(context: Context, operand: Any, keys: Any) -> tuple[Grid, list[Cell], bool]:
    """The rows and the cell of `keys` that goes with each; or the columns, if `keys` is a row."""
    (height, width), size = shape(operand), shape(keys)
    if size not in ((height, 1), (1, width)):
        raise Failure("#VALUE!", f"the ranges of {context.name} differ in size")
    by_column = size != (height, 1)
    cells = list(as_array(context.contents(keys)).cells())
    return _lines(context, operand, by_column), cells, by_column


@define("FILTER", "aa|x")
def _filter(context: Context, operand: Any, keep: Any, instead: Any = SKIPPED) -> Any:
    lines, flags, by_column = _keyed(context, operand, keep)
    kept = [line for line, flag in zip(lines, flags, strict=True) if to_logical(flag)]
    return (
        _array(context, kept, by_column)
        if kept or instead is SKIPPED or is_skipped(instead)
        else context.value(instead)
    )


def _order(context: Context, places: list[int], keys: list[Cell], direction: Any) -> list[int]:
    """`places`, sorted stably by their keys. Errors and then blanks go last either way."""
    sign = 1 if direction is SKIPPED else to_number(first_of(context.contents(direction)))
    if sign not in (1, -1):
        raise Failure("#VALUE!", f"the order in {context.name} must be 1 or -1")
    errors = [at for at in places if type(keys[at]) is CellError]
    blanks = [at for at in places if keys[at] is None]
    others = [at for at in places if keys[at] is not None and type(keys[at]) is not CellError]
    rank = cmp_to_key(compare)
    others.sort(key=lambda at: rank(keys[at]), reverse=sign < 0)
    return others + errors + blanks


@define("SORT", "a|AAb")
def _sort(
    context: Context, operand: Any, by: Any = SKIPPED, way: Any = SKIPPED, by_column: bool = False
) -> Array:
    lines = _lines(context, operand, by_column)
    indices = list(as_array(1.0 if by is SKIPPED else context.contents(by)).cells())
    ways = list(as_array(context.contents(way)).cells())
    places = list(range(len(lines)))
    for at, index in reversed(list(enumerate(map(to_number, indices)))):
        if not 1 <= index < len(lines[0]) + 1:
            raise context.failure("#VALUE!", operand, index)
        keys = [line[int(index) - 1] for line in lines]
        places = _order(context, places, keys, ways[min(at, len(ways) - 1)])
    return _array(context, [lines[at] for at in places], by_column)


@define("SORTBY", "aa|A*")
def _sort_by(context: Context, operand: Any, *rest: Any) -> Array:
    lines, _, by_column = _keyed(context, operand, rest[0])
    places = list(range(len(lines)))
    for keys, way in reversed(list(zip(rest[::2], (*rest[1::2], SKIPPED), strict=False))):
        if shape(keys) != shape(rest[0]):
            raise Failure("#VALUE!", "the ranges of SORTBY differ in size")
        places = _order(context, places, _keyed(context, operand, keys)[1], way)
    return _array(context, [lines[at] for at in places], by_column)


@define("UNIQUE", "a|bb")
def _unique(context: Context, operand: Any, by_column: bool = False, once: bool = False) -> Array:
    lines = _lines(context, operand, by_column)
    keys = [tuple(map(key_of, line)) for line in lines]
    first = dict(zip(reversed(keys), reversed(lines), strict=True))
    kept = [first[key] for key, count in Counter(keys).items() if count == 1 or not once]
    return _array(context, kept, by_column)


@define("VSTACK HSTACK", "a*")
def _stack(context: Context, *operands: Any) -> Array:
    by_column = context.name == "HSTACK"
    sizes = [shape(operand) for operand in operands]
    width = max(size[not by_column] for size in sizes)
    check_size(sum(size[by_column] for size in sizes), width)
    padding = [CellError("#N/A", f"the arrays of {context.name} differ in size")]
    lines = [line for operand in operands for line in _lines(context, operand, by_column)]
    return _array(context, [line + padding * (width - len(line)) for line in lines], by_column)
