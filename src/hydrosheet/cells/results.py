"""The result of a calculation, to cell values."""

from typing import Any

import numpy as np

from hydrosheet.cells.values import Grid
from hydrosheet.core.errors import DomainError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.core.quantities import Quantity
from hydrosheet.core.tables import Report

NO_FINITE_RESULT = "there is no finite result for these arguments: check their sizes and units"


def report_cells(report: Report, units: str) -> Grid:
    """A header row with units, then the rows."""
    if report.figures:
        return [
            ["item", "value"],
            *(
                [_heading(name, quantity, units), *_cells([value], quantity, units)]
                for name, value, quantity in report.figures
            ),
        ]
    header = [_heading(name, quantity, units) for name, _, quantity in report.fields]
    columns = [_cells(values, quantity, units) for _, values, quantity in report.fields]
    with seldom_collecting():
        rows = list(map(list, zip(*columns, strict=True)))
    beside = report.beside
    if beside is not None and beside.height > len(rows):
        spaced: Grid = [[""] * len(header) for _ in range(beside.height)]
        for position, row in zip(beside.positions, rows, strict=True):
            spaced[position] = row
        rows = spaced
    return [header, *rows]


def _heading(name: str, quantity: Quantity | None, units: str) -> str:
    return quantity.heading(name, units) if quantity else name


def _cells(values: Any, quantity: Quantity | None, units: str) -> list[Any]:
    if quantity is None:
        cells = values.tolist() if isinstance(values, np.ndarray) else values
        return cells if set(map(type, cells)) <= {str} else [_plain(cell) for cell in cells]
    numbers = quantity.from_si(np.asarray(values, dtype=float), units) + 0.0  # no minus zero
    if np.isfinite(numbers).all():
        return numbers.tolist()
    return [_plain(number) for number in numbers.tolist()]


def _plain(cell: Any) -> Any:
    if isinstance(cell, str):
        return str(cell)
    if cell is None or cell != cell:
        return ""
    if not np.isfinite(cell):
        raise DomainError(NO_FINITE_RESULT)
    return float(cell)
