"""Looking values up."""

from bisect import bisect_left
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.formulas.functions.references import part, shape
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import ERROR, compare, sort_key
from hydrosheet.formulas.searching import Index
from hydrosheet.formulas.values import SKIPPED, Array, Failure, Reference, Uncomputable, shown


def _not_found(context: Context, wanted: Cell) -> Failure:
    return Failure("#N/A", f"{context.name} does not find {shown(wanted)}")


def _line(context: Context, operand: Any, code: str = "#N/A") -> Index:
    if min(shape(operand)) > 1:
        raise Failure(code, f"{context.name} needs one row or one column to search")
    return Index.of(context.array(operand))


def _bisected(wanted: Any, line: Index, order: int) -> int | None:
    """The last cell that is not beyond `wanted`, passing over cells of any other type."""
    cells: list[Any] = line.cells
    places = line.by_type.get(type(wanted), [])
    low, high, found = 0, len(cells) - 1, None
    while low <= high:
        middle = (low + high) // 2
        nearest = bisect_left(places, middle)
        at = places[nearest] if nearest < len(places) else len(cells)
        side = order if at > high else _order(cells[at], wanted)
        if side == order:
            high = middle - 1
        elif side == 0 and order > 0:
            return _end_of_run(line, at)
        else:
            low, found = at + 1, at
    return found


def _end_of_run(line: Index, at: int) -> int:
    """The last of the equal cells that stand together. Excel stops there, sorted or not."""
    if ("run", at) not in line.results:
        cells, end = line.cells, at + 1
        while end < len(cells) and sort_key(cells[end]) == sort_key(cells[at]):
            end += 1
        line.results["run", at] = end - 1
    return line.results["run", at]


def _order(cell: Any, wanted: Any) -> int:
    """Unlike = and <, a look-up minds the last bit of a number."""
    return (cell > wanted) - (cell < wanted) if type(cell) is float else compare(cell, wanted)


def _place(context: Context, wanted: Cell, operand: Any, order: float) -> int:
    line = _line(context, operand)
    if order:
        found = _bisected(0.0 if wanted is None else wanted, line, 1 if order > 0 else -1)
    else:
        found = None if wanted is None else line.find(wanted, wildcards=True)
    if found is None:
        raise _not_found(context, wanted)
    return found + 1


@define("MATCH", "va|n")
def _match(context: Context, wanted: Cell, operand: Any, order: float = 1) -> float:
    return float(_place(context, wanted, operand, order))


@define("VLOOKUP HLOOKUP", "van|b")
def _in_table(context: Context, wanted: Cell, table: Any, index: float, near: bool = True) -> Any:
    if index < 1 or type(table) is str:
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
    at = _place(context, wanted, part(table, 1, 0) if across else part(table, 0, 1), 1)
    if results is None:
        results = part(table, height, 0) if across else part(table, 0, width)
    height, width = shape(results)
    if min(height, width) > 1:
        raise Failure("#N/A", "LOOKUP needs one row or one column of results")
    row, column = (1, at) if height == 1 else (at, 1)
    if type(results) is Reference:  # a range that is too short is read beyond its end
        top, left = results.area.first
        return context.source.cell((results.sheet, top + row - 1, left + column - 1))
    if at > height * width:
        raise _not_found(context, wanted)
    return part(results, row, column)


@define("XMATCH", "va|nN")
def _x_match(context: Context, wanted: Cell, operand: Any, mode: float = 0, way: Any = 1) -> float:
    mode, way = int(mode), 1 if way is SKIPPED else int(way)
    if mode == 3:
        raise Uncomputable(f"the embedded engine lacks {context.name} with a regular expression")
    if mode not in (-1, 0, 1, 2) or way not in (-2, -1, 1, 2) or (mode == abs(way) == 2):
        raise context.failure("#VALUE!", wanted, operand, float(mode), float(way))
    line = _line(context, operand, "#VALUE!")
    if abs(way) == 2:
        found = _halved(wanted, line.cells, mode, descending=way < 0)
    else:
        found = line.find(wanted, wildcards=mode == 2, last=way < 0)
        if found is None and abs(mode) == 1 and wanted is not None:
            found = _nearest(wanted, line, mode, last=way < 0)
    if found is None:
        raise _not_found(context, wanted)
    if way == -1 and found == len(line.cells) - 1:  # it stands for all the rows that repeat it
        return float(max(shape(operand)))
    return float(found + 1)


def _nearest(wanted: Cell, line: Index, mode: int, last: bool) -> int | None:
    """The next smaller or larger value. Any text is larger than any number."""
    ranking = line.ranking
    at, after = ranking.equal_to(sort_key(wanted))
    rank = at if mode > 0 else after - 1
    if not 0 <= rank < ranking.of_kind(ERROR)[0]:
        return None
    return int(ranking.order[ranking.starts[rank + 1] - 1 if last else ranking.starts[rank]])


def _halved(wanted: Cell, cells: list[Cell], mode: int, descending: bool) -> int | None:
    """A binary search. Of equal values it finds the one that is nearest to the small end."""
    places = range(len(cells))[:: -1 if descending else 1]
    key = sort_key(wanted)
    at = bisect_left(places, key, key=lambda place: sort_key(cells[place]))
    if at < len(places) and (mode > 0 or sort_key(cells[places[at]]) == key):
        return places[at]
    return places[at - 1] if mode < 0 and at else None


@define("XLOOKUP", "vaa|XnN")
def _x_lookup(
    context: Context, wanted: Cell, keys: Any, results: Any, instead: Any = SKIPPED, *modes: Any
) -> Any:
    across = shape(keys)[1] > 1 or (shape(keys)[0] == 1 and shape(results)[0] > 1)
    axis = 1 if across else 0
    if shape(keys)[axis] != shape(results)[axis]:
        raise Failure("#VALUE!", "the ranges of XLOOKUP differ in size")
    try:
        at = int(_x_match(context, wanted, keys, *modes))
    except Failure as failure:
        if instead is SKIPPED or failure.error.code != "#N/A":
            raise
        return context.evaluator.evaluate(instead, context.in_array)
    found = part(results, 0, at) if across else part(results, at, 0)
    return found.rows[0][0] if type(found) is Array and shape(found) == (1, 1) else found
