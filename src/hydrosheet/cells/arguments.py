"""Cells to the arguments of a calculation, by declared kind."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from hydrosheet.cells.doubts import warn_of_record, warn_of_values
from hydrosheet.cells.headings import split_heading
from hydrosheet.cells.numbers import (
    has_own_unit,
    read_number,
    read_text,
    shows_decimal_comma,
    split_number,
)
from hydrosheet.cells.tables import read_table
from hydrosheet.cells.values import ERROR_CODES, as_grid, is_blank
from hydrosheet.core.declaration import UNITS, Argument
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Choice, Labels, Matrix, Number, Raw, Series, Table
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.text import fold, look_up
from hydrosheet.core.units import Unit, find_unit

_NO_VALUE = {"n a", "na", "n d", "nd", "nan", "null", "none", "missing", "trace", "s d"}


def takes_range(argument: Argument) -> bool:
    """Whether the argument takes a range whole, rather than one cell for each result."""
    return isinstance(argument.kind, Series | Matrix | Table | Labels | Raw)


def means_default(cell: Any) -> bool:
    """Omitted, blank and 0 are one thing, because some hosts cannot tell them apart."""
    return is_blank(cell) or (isinstance(cell, int | float | np.number) and cell == 0)


def read_cell(argument: Argument, cell: Any, units: str) -> Any:
    """The value of an argument that takes one cell."""
    name, kind, default = argument
    if argument.optional and means_default(cell):
        return default
    if isinstance(kind, Number):
        typed_in = kind.quantity.unit(units)
        value = read_number(name, 0.0 if is_blank(cell) else cell, kind.quantity, typed_in)
        if value == 0 and argument.optional:
            return default
        _checked(name, kind, value, units)
        warn_of_values(name, kind, value, units, None if has_own_unit(cell) else typed_in)
        return value
    text = read_text(name, cell)
    if argument is UNITS:
        return unit_set(text)
    return _option(name, kind, text) if isinstance(kind, Choice) else text


@lru_cache(maxsize=1024)
def _option(name: str, kind: Choice, text: str) -> str:
    return look_up(name, text, {option: option for option in kind.options} | dict(kind.aliases))


def _checked(name: str, kind: Number, value: float, units: str) -> float:
    if not kind.allows(value):
        raise DomainError(kind.refusal(name, value, units))
    return value


def read_ranges(given: Mapping[Argument, Any], units: str) -> dict[str, Any]:
    """The values of the arguments that take a range whole."""
    values: dict[str, Any] = {}
    paired: list[tuple[Argument, list[float | None]]] = []
    for argument, value in given.items():
        name, kind, default = argument
        if isinstance(kind, Raw):
            values[name] = value
            continue
        grid = as_grid(name, value)
        if argument.optional and _is_absent(grid):
            values[name] = default
        elif isinstance(kind, Table):
            values[name] = read_table(name, kind, grid, units)
        elif isinstance(kind, Labels):
            values[name] = [text for row in grid for c in row if (text := read_text(name, c))]
        elif isinstance(kind, Series):
            paired.append((argument, _read_series(name, kind, grid, units)))
            if kind.alone:
                values |= _align([paired.pop()])
        elif isinstance(kind, Matrix):
            values[name] = _read_matrix(name, kind, grid, units)
    return values | _align(paired)


def _is_absent(grid: Sequence[Sequence[Any]]) -> bool:
    if len(grid) == len(grid[0]) == 1:
        return means_default(grid[0][0])
    return all(is_blank(cell) for row in grid for cell in row)


def _read_matrix(name: str, kind: Number, grid: Sequence[Sequence[Any]], units: str) -> Any:
    typed_in = kind.quantity.unit(units)
    matrix = np.full((len(grid), len(grid[0])), np.nan)
    commas = any(shows_decimal_comma(cell) for row in grid for cell in row)
    for i, row in enumerate(grid):
        for j, cell in enumerate(row):
            if not is_blank(cell):
                place = f"{name} row {i + 1}, column {j + 1}"
                number = read_number(place, cell, kind.quantity, typed_in, commas)
                matrix[i, j] = _checked(place, kind, number, units)
    warn_of_record(name, kind, matrix, units, typed_in)
    return matrix


def _read_series(
    name: str, kind: Series, grid: Sequence[Sequence[Any]], units: str
) -> list[float | None]:
    """One entry for each cell, with None for a blank or a heading."""
    if len(grid) > 1 and len(grid[0]) > 1:
        # Years beside values would otherwise be fitted as if they were values.
        raise InputError(
            f"{name} must be one column or one row, not {len(grid)} rows by {len(grid[0])} columns"
        )
    cells = [cell for row in grid for cell in row]
    commas = any(map(shows_decimal_comma, cells))
    typed_in = kind.quantity.unit(units)
    numbers: list[float | None] = []
    at_top = True
    for at, cell in enumerate(cells, 1):
        if is_blank(cell):
            numbers.append(None)
        elif at_top and _is_heading(cell, kind):
            typed_in = _heading_unit(cell, kind) or typed_in
            numbers.append(None)
        else:
            at_top = False
            place = f"{name} cell {at}"
            number = read_number(place, cell, kind.quantity, typed_in, commas)
            numbers.append(_checked(place, kind, number, units))
    warn_of_record(name, kind, np.array(numbers, dtype=float), units, typed_in)
    return numbers


def _is_heading(cell: Any, kind: Series) -> bool:
    """A title, name or unit. "24 h rainfall" is one; "12.x" and "n/a" stand for values."""
    if not isinstance(cell, str) or cell in ERROR_CODES or fold(cell[:80]) in _NO_VALUE:
        return False
    try:
        parts = split_number(cell)
    except InputError:
        return False
    if parts is None:
        return any(letter.isalpha() or letter in "%‰" for letter in cell)
    if find_unit(parts[1], kind.quantity.dimension):
        return False
    # "24 h" heads a column of rain depths, while "24 mm" is one of them.
    return bool(find_unit(parts[1], "time") or re.search(r"[^\W\d]{3}", parts[1]))


def _heading_unit(heading: str, kind: Series) -> Unit | None:
    text = split_heading(heading)[1] or heading
    # A plain sample is in the user's own unit, and its result comes out in the same.
    return find_unit(text, kind.quantity.dimension) if kind.quantity.symbol() else None


def _align(series: Sequence[tuple[Argument, list[float | None]]]) -> dict[str, Any]:
    """Drop the rows that are blank in every series, and refuse one that is blank in only some."""
    if not series:
        return {}
    names = [argument.name for argument, _ in series]
    if len({len(numbers) for _, numbers in series}) > 1:
        sizes = ", ".join(f"{a.name} has {len(numbers)}" for a, numbers in series)
        raise InputError(f"{' and '.join(names)} must have the same number of cells: {sizes}")
    rows = []
    for at, row in enumerate(zip(*(numbers for _, numbers in series), strict=True), 1):
        if None not in row:
            rows.append(row)
        elif any(number is not None for number in row):
            raise InputError(f"{names[row.index(None)]} cell {at} is blank, but its row is not")
    for argument, _ in series:
        assert isinstance(argument.kind, Series)
        if len(rows) < (fewest := argument.kind.fewest):
            raise DomainError(f"{argument.name} has {len(rows)} values: it needs at least {fewest}")
    return dict(zip(names, np.array(rows, dtype=float).reshape(-1, len(names)).T, strict=True))
