"""Filtering, sorting, cutting and stacking arrays."""

from collections import Counter
from types import NoneType
from typing import Any

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.files.xlsx.address import Area
from hydrosheet.formulas.functions.references import shape
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import sort_key
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    as_array,
    check_size,
    first_of,
    to_logical,
    to_number,
)


def _turned(rows: Grid, turn: bool) -> Grid:
    return [list(column) for column in zip(*rows, strict=True)] if turn else rows


def _lines(context: Context, operand: Any, by_column: bool) -> Grid:
    return _turned(context.array(operand).grid(), by_column)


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
    cells = list(context.array(keys).cells())
    return _lines(context, operand, by_column), cells, by_column


@define("FILTER", "aa|X")
def _filter(context: Context, operand: Any, keep: Any, instead: Any = SKIPPED) -> Any:
    if shape(keep) == (shape(operand)[0], 1):
        flags = context.array(keep)
        if not to_logical(flags.rows[-1][0]):  # none of the empty rows of whole columns is kept
            operand, keep = context.array(operand).cut(len(flags.rows)), flags.cut(len(flags.rows))
    lines, cells, by_column = _keyed(context, operand, keep)
    kept = [line for line, flag in zip(lines, cells, strict=True) if to_logical(flag)]
    if kept or instead is SKIPPED:
        return _array(context, kept, by_column)
    return context.evaluator.value(instead, True)


def _order(context: Context, places: list[int], keys: list[Cell], direction: Any) -> list[int]:
    """`places`, sorted stably by their keys. Blanks go last either way."""
    sign = 1 if direction is SKIPPED else to_number(first_of(context.contents(direction)))
    if sign not in (1, -1):
        raise Failure("#VALUE!", f"the order in {context.name} must be 1 or -1")
    filled = [at for at in places if keys[at] is not None]
    filled.sort(key=lambda at: sort_key(keys[at]), reverse=sign < 0)
    return filled + [at for at in places if keys[at] is None]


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
    keys = [tuple(map(sort_key, line)) for line in lines]
    first = dict(zip(reversed(keys), reversed(lines), strict=True))
    kept = [first[key] for key, count in Counter(keys).items() if count == 1 or not once]
    return _array(context, kept, by_column)


@define("VSTACK HSTACK", "a*")
def _stack(context: Context, *operands: Any) -> Array:
    by_column = context.name == "HSTACK"
    heights, widths = zip(*map(shape, operands), strict=True)
    length, width = (sum(widths), max(heights)) if by_column else (sum(heights), max(widths))
    check_size(length, width)
    padding = [CellError("#N/A", f"the arrays of {context.name} differ in size")]
    lines = [line for operand in operands for line in _lines(context, operand, by_column)]
    return _array(context, [line + padding * (width - len(line)) for line in lines], by_column)


@define("TRANSPOSE", "a")
def _transpose(context: Context, operand: Any) -> Array:
    return Array(_lines(context, operand, by_column=True))


@define("TAKE DROP", "aN|N")
def _take(context: Context, operand: Any, rows: Any, columns: Any = SKIPPED) -> Any:
    """Of a range, it gives a range."""
    height, width = shape(operand)
    down, across = _kept(context, height, rows), _kept(context, width, columns)
    if not (down and across):
        raise Failure("#CALC!", f"{context.name} leaves no cells")
    if type(operand) is Reference:
        first = operand.area.top + down.start, operand.area.left + across.start
        return Reference(operand.sheet, Area.at(first, len(down), len(across)))
    array = context.array(operand)
    stored = array.rows[down.start : down.stop] or array.rows[-1:]
    return Array([row[across.start : across.stop] for row in stored], len(down))


def _kept(context: Context, size: int, given: Any) -> range:
    """A negative count is from the end."""
    if given is SKIPPED:
        return range(size)
    count = int(given)
    if context.name == "TAKE":
        return range(size)[:count] if count >= 0 else range(size)[count:]
    return range(size)[count:] if count >= 0 else range(size)[:count]


@define("CHOOSEROWS CHOOSECOLS", "aa*")
def _choose(context: Context, operand: Any, *choices: Any) -> Array:
    array, by_column = context.array(operand), context.name == "CHOOSECOLS"
    size = array.width if by_column else array.height
    numbers = [int(to_number(cell)) for one in choices for cell in context.array(one).cells()]
    if not all(1 <= abs(number) <= size for number in numbers):
        raise context.failure("#VALUE!", operand, *choices)
    places = [number - 1 if number > 0 else size + number for number in numbers]
    check_size(len(places), len(array.rows) if by_column else array.width)
    if by_column:
        return Array([[row[at] for at in places] for row in array.rows], array.height)
    return Array([array.row(at) for at in places])


@define("TOCOL TOROW", "a|nb")
def _to_line(context: Context, operand: Any, ignore: float = 0, by_column: bool = False) -> Array:
    ignored = {0: (), 1: (NoneType,), 2: (CellError,), 3: (NoneType, CellError)}.get(int(ignore))
    if ignored is None:
        raise context.failure("#VALUE!", operand, ignore)
    array = context.array(operand)
    if NoneType in ignored and array.ends_blank():
        array = array.cut(len(array.rows))
    cells = (cell for line in _lines(context, array, by_column) for cell in line)
    lines = [[cell] for cell in cells if type(cell) not in ignored]
    return _array(context, lines, context.name == "TOROW")


@define("WRAPROWS WRAPCOLS", "an|E")
def _wrap(context: Context, operand: Any, count: float, padding: Any = SKIPPED) -> Array:
    if min(shape(operand)) > 1 or count < 1:
        raise context.failure("#NUM!" if count < 1 else "#VALUE!", operand, count)
    check_size(count, 1)
    cells, size = list(context.array(operand).cells()), int(count)
    cells += [_padding(context, padding)] * (-len(cells) % size)
    lines = [cells[at : at + size] for at in range(0, len(cells), size)]
    return _array(context, lines, context.name == "WRAPCOLS")


@define("EXPAND", "aN|NE")
def _expand(
    context: Context, operand: Any, rows: Any, columns: Any = SKIPPED, padding: Any = SKIPPED
) -> Array:
    array, cell = context.array(operand), _padding(context, padding)
    height = array.height if rows is SKIPPED else int(rows)
    width = array.width if columns is SKIPPED else int(columns)
    if height < array.height or width < array.width:
        raise context.failure("#VALUE!", operand, rows, columns)
    check_size(height, width)
    widened = [row + [cell] * (width - array.width) for row in array.grid()]
    return Array(widened + [[cell] * width] * (height - array.height))


def _padding(context: Context, given: Any) -> Cell:
    return CellError("#N/A", f"{context.name} has no value here") if given is SKIPPED else given
