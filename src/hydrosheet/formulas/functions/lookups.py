"""Looking values up. formualizer's approximate search goes wrong at blanks, text and errors."""

from collections.abc import Sequence
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.formulas.functions.matching import cells_of, equal_to
from hydrosheet.formulas.functions.references import part, shape
from hydrosheet.formulas.functions.registry import Context, define, is_skipped
from hydrosheet.formulas.operators import compare
from hydrosheet.formulas.values import SKIPPED, Array, Failure, as_array, shown


def _not_found(context: Context, wanted: Cell) -> Failure:
    return Failure("#N/A", f"{context.name} does not find {shown(wanted)}")


def _line(context: Context, operand: Any) -> Array:
    if min(shape(operand)) > 1:
        raise Failure("#N/A", f"{context.name} needs one row or one column to search")
    return as_array(context.contents(operand))


def _exact(wanted: Cell, line: Array, wildcards: bool = True) -> int | None:
    return next((at + 1 for at in equal_to(wanted, line, wildcards)), None)


def _bisected(wanted: Cell, cells: Sequence[Cell], order: int) -> int | None:
    """The last cell that is not beyond `wanted`, passing over cells of any other type."""
    low, high, found = 0, len(cells) - 1, None
    while low <= high:
        middle = (low + high) // 2
        at = next((i for i in range(middle, high + 1) if type(cells[i]) is type(wanted)), None)
        if at is None or compare(cells[at], wanted) == order:
            high = middle - 1
        else:
            low = found = at + 1
    return found


def _place(context: Context, wanted: Cell, operand: Any, order: float) -> int:
    line = _line(context, operand)
    if order:
        found = _bisected(0.0 if wanted is None else wanted, cells_of(line), 1 if order > 0 else -1)
    else:
        found = None if wanted is None else _exact(wanted, line)
    if found is None:
        raise _not_found(context, wanted)
    return found


@define("MATCH", "va|n")
def _match(context: Context, wanted: Cell, operand: Any, order: float = 1) -> float:
    return float(_place(context, wanted, operand, order))


@define("VLOOKUP HLOOKUP", "van|b")
def _in_table(context: Context, wanted: Cell, table: Any, index: float, near: bool = True) -> Any:
    if index < 1:
        raise context.failure("#VALUE!", wanted, table, index)
    if context.name == "VLOOKUP":
        cell = part(table, _place(context, wanted, part(table, 0, 1), near), int(index))
    else:
        cell = part(table, int(index), _place(context, wanted, part(table, 1, 0), near))
    return context.contents(cell)


@define("LOOKUP", "va|a")
def _lookup(context: Context, wanted: Cell, table: Any, results: Any = None) -> Any:
    height, width = shape(table)
    across = width > height
    at = _place(context, wanted, part(table, across, not across), 1)
    if results is None:
        results = part(table, height, 0) if across else part(table, 0, width)
    return context.contents(
        part(results, 1, at) if shape(results)[0] == 1 else part(results, at, 1)
    )


@define("XMATCH", "va|nn")
def _x_match(
    context: Context, wanted: Cell, operand: Any, mode: float = 0, way: float = 1
) -> float:
    if mode not in (-1, 0, 1, 2) or way not in (-2, -1, 0, 1, 2):
        raise context.failure("#VALUE!", wanted, operand, mode, way)
    line = _line(context, operand)
    if way == -1:
        line = Array([cells_of(line)[::-1]])
    found, cells = _exact(wanted, line, wildcards=mode == 2), cells_of(line)
    if found is None and mode in (-1, 1):
        for at, cell in enumerate(cells, 1):
            beyond = type(cell) is type(wanted) and compare(cell, wanted) != -mode
            if beyond and (found is None or compare(cells[found - 1], cell) == mode):
                found = at
    if found is None:
        raise _not_found(context, wanted)
    return float(len(cells) + 1 - found if way == -1 else found)


@define("XLOOKUP", "vaa|xnn")
def _x_lookup(
    context: Context, wanted: Cell, keys: Any, results: Any, instead: Any = SKIPPED, *modes: float
) -> Any:
    across = shape(keys)[1] > 1
    if shape(keys)[across] != shape(results)[across]:
        raise Failure("#VALUE!", "the ranges of XLOOKUP differ in size")
    try:
        at = int(_x_match(context, wanted, keys, *modes))
    except Failure as failure:
        if instead is SKIPPED or is_skipped(instead) or failure.error.code != "#N/A":
            raise
        return context.value(instead)
    return part(results, 0, at) if across else part(results, at, 0)
