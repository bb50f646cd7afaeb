"""A scalar function over ranges. One bad row spoils only that row."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from hydrosheet.cells.arguments import read_cell
from hydrosheet.cells.doubts import warn_of_values
from hydrosheet.cells.evaluate import CHUNK, evaluate_rows
from hydrosheet.cells.values import MOST_CELLS, Cell, Grid, is_blank
from hydrosheet.core.declaration import Argument, Declaration
from hydrosheet.core.errors import DomainError, HydroError, InputError
from hydrosheet.core.kinds import Number, Result


def broadcast(
    function: Declaration,
    grids: Mapping[Argument, Grid],
    fixed: Mapping[str, Any] | None,
    units: str,
    one_row: Callable[[Mapping[Argument, Any]], Cell],
) -> Grid:
    """A result for each row of `grids`, the arguments that were given as ranges.

    Rows of sound numbers are computed together with `fixed`, the other arguments' values. The
    rest, or all if `fixed` is None, go to `one_row`, which also words their errors.
    """
    shape = _common_shape(grids)
    cells = {argument: _flat(grid, shape) for argument, grid in grids.items()}
    count = shape[0] * shape[1]
    results = np.full(count, None, dtype=object)
    pending = np.ones(count, dtype=bool)
    numeric = all(isinstance(argument.kind, Number) for argument in cells)
    if fixed is not None and numeric and not function.rowwise:
        columns = {a.name: _sound_numbers(a, values, units) for a, values in cells.items()}
        sound = np.logical_and.reduce([~np.isnan(values) for values in columns.values()])
        for start in range(0, count, CHUNK):
            rows = start + np.flatnonzero(sound[start : start + CHUNK])
            rows, values = _together(function, fixed, columns, rows, units)
            results[rows], pending[rows] = values, False
        # A blank counts as 0, so a row of blanks may have been computed.
        pending |= _blank_rows(cells, count)
    for at in np.flatnonzero(pending).tolist():
        row = {argument: values[at] for argument, values in cells.items()}
        results[at] = "" if all(map(is_blank, row.values())) else one_row(row)
    return results.reshape(shape).tolist()


def _common_shape(grids: Mapping[Argument, Grid]) -> tuple[int, int]:
    shapes = {argument.name: (len(grid), len(grid[0])) for argument, grid in grids.items()}
    try:
        height, width = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {h} by {w}" for name, (h, w) in shapes.items())
        raise InputError(f"the ranges differ in size: {sizes}") from None
    if height * width > MOST_CELLS:
        raise InputError(
            f"the result would be {height:,} by {width:,} cells: is one range a row and "
            "another a column?"
        )
    return height, width


def _flat(grid: Grid, shape: tuple[int, int]) -> list[Any]:
    height, width = shape
    cells = [row[0] for row in grid] if len(grid[0]) == 1 else list(chain.from_iterable(grid))
    if len(grid[0]) < width:
        cells = [cell for cell in cells for _ in range(width)]
    return cells * height if len(grid) < height else cells


def _blank_rows(cells: Mapping[Argument, list[Any]], count: int) -> Any:
    blank = np.ones(count, dtype=bool)
    for values in cells.values():
        if set(map(type, values)) <= {float, int}:
            return np.zeros(count, dtype=bool)
        blank &= np.array([is_blank(cell) for cell in values], dtype=bool)
    return blank


def _sound_numbers(argument: Argument, cells: list[Any], units: str) -> Any:
    """The cells in SI, with NaN for each that is refused."""
    kind = argument.kind
    assert isinstance(kind, Number)
    if set(map(type, cells)) != {float}:
        return np.array([_or_nan(argument, cell, units) for cell in cells], dtype=float)
    typed = np.fromiter(cells, float, len(cells))
    values = kind.quantity.to_si(typed, units)
    values = np.where(kind.allows(values), values, np.nan)
    given = values[typed != 0] if argument.optional else values
    warn_of_values(argument.name, kind, given, units, kind.quantity.unit(units))
    return np.where(typed == 0, argument.default, values) if argument.optional else values


def _or_nan(argument: Argument, cell: Any, units: str) -> float:
    try:
        return read_cell(argument, cell, units)
    except HydroError:
        return np.nan


def _together(
    function: Declaration,
    fixed: Mapping[str, Any],
    columns: Mapping[str, Any],
    rows: Any,
    units: str,
) -> tuple[Any, Any]:
    """The rows that could be computed together, and their results in the user's units."""
    assert isinstance(function.result, Result)
    numbers = {name: value for name, value in fixed.items() if name in function.numbers}
    shared = {name: value for name, value in fixed.items() if name not in numbers}
    while rows.size:
        chunk = {name: values[rows] for name, values in columns.items()}
        chunk |= {name: np.full(rows.size, float(value)) for name, value in numbers.items()}
        try:
            values = evaluate_rows(function, shared, chunk, rows.size)
        except DomainError as error:
            rows = rows[~error.rows]
            continue
        except HydroError:
            break
        if values.dtype.kind != "f":
            return rows, values.tolist()
        values = function.result.quantity_for(fixed).from_si(values, units)
        finite = np.isfinite(values)
        return rows[finite], values[finite]
    return rows[:0], []
