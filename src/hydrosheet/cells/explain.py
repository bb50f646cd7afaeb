"""HS_EXPLAIN and HS_MESSAGE: the working behind a result, its warnings, or why it is an error."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any

import numpy as np

from hydrosheet.cells.arguments import means_default, read_cell
from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import find
from hydrosheet.cells.values import CellError, Grid, as_grid
from hydrosheet.core.declaration import UNITS, Declaration, declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Raw, Result, Text
from hydrosheet.core.places import Address, naming_cells
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.core.tables import Figure
from hydrosheet.core.text import quote
from hydrosheet.core.working import Working

WARNING = "Warning: "
_CORNER = re.compile(r"\s*(\w+)\s*=\s*(.+!|)([A-Z]{1,3})(\d{1,7})\s*")
_MOST_ERRORS = _MOST_WARNINGS = 5
_LONGEST = 8000  # characters; well inside what a cell holds


def explain(name: str, args: Sequence[Any]) -> list[str]:
    """The lines that explain a call: its result or error, the working, and any warnings."""
    working = Working()
    result = call_with(working, name, args)
    function = find(name)
    if isinstance(result, CellError) or function is None:
        return [str(result)]
    cells = {a: as_grid(a.name, v)[0][0] for a, v in zip(function.arguments, args, strict=False)}
    if isinstance(result, list) and isinstance(function.result, Result):
        working.steps.clear()  # those of many rows would be mixed up
    units = (
        read_cell(UNITS, cells.get(UNITS), "SI")
        if working.steps or not isinstance(result, list)
        else "SI"
    )
    if isinstance(result, list):
        lines = _array_lines(function, result)
    else:
        shown = result if isinstance(result, str) else f"{result:.6g}"
        symbol = "" if isinstance(result, str) else _quantity(function, cells).symbol(units)
        lines = [f"{function.name} = {shown} {symbol}".rstrip()]
    lines.append(f"Method: {function.formula}")
    lines += [line for s in working.steps.values() if (line := _step_line(s, units))]
    return lines + [WARNING + warning for warning in working.warnings[:20]]


def _quantity(function: Declaration, cells: dict[Any, Any]) -> Quantity:
    assert isinstance(function.result, Result)
    choices = [a for a in function.parameters if isinstance(a.kind, Choice)]
    return function.result.quantity_for({a.name: read_cell(a, cells.get(a), "SI") for a in choices})


def _array_lines(function: Declaration, rows: Grid) -> list[str]:
    errors = [
        f"Row {i}{f', column {j}' if len(row) > 1 else ''}: {cell}"
        for i, row in enumerate(rows, 1)
        for j, cell in enumerate(row, 1)
        if isinstance(cell, CellError)
    ]
    size = f"{function.name} gives {len(rows)} by {len(rows[0])} cells"
    return [size + (f", {len(errors)} with errors" if errors else ""), *errors[:_MOST_ERRORS]]


def _step_line(figure: Figure, units: str) -> str:
    values = np.ravel(figure.value).tolist()
    if not 0 < len(values) <= 12:
        return ""
    quantity = figure.quantity or NUMBER
    shown = (v if isinstance(v, str) else quantity.text(v, units) for v in values)
    return f"{figure.name} = {', '.join(shown)}"


Passed = Annotated[Any, Raw("The function's next argument")]


@declare(
    topic="Help",
    formula="the named function is computed again, keeping its steps",
    source="hydrosheet",
    example=("HEADLOSS_DW", 0.1, 0.3, 1000, 0.0001),
    rowwise=True,
)
def hs_explain(
    function_name: Annotated[str, Text('The name of a function, such as "HEADLOSS_DW"')],
    arg_1: Passed = None,
    arg_2: Passed = None,
    arg_3: Passed = None,
    arg_4: Passed = None,
    arg_5: Passed = None,
    arg_6: Passed = None,
    arg_7: Passed = None,
    arg_8: Passed = None,
    arg_9: Passed = None,
    arg_10: Passed = None,
    arg_11: Passed = None,
    arg_12: Passed = None,
    arg_13: Passed = None,
    arg_14: Passed = None,
    arg_15: Passed = None,
    arg_16: Passed = None,
    arg_17: Passed = None,
    arg_18: Passed = None,
    arg_19: Passed = None,
    arg_20: Passed = None,
) -> Annotated[str, Result(help="The explanation, as text")]:
    """The working and warnings behind a function's result, or the reason for its error.

    Give the function's name in quotes, then the same arguments as in the call.
    """
    args = [arg_1, arg_2, arg_3, arg_4, arg_5, arg_6, arg_7]
    args += [arg_8, arg_9, arg_10, arg_11, arg_12, arg_13, arg_14]
    args += [arg_15, arg_16, arg_17, arg_18, arg_19, arg_20]
    return "; ".join(explain(function_name, _unpadded(function_name, args)))[:_LONGEST]


def _unpadded(function_name: str, args: list[Any]) -> list[Any]:
    """Hosts send an omitted argument as None or 0."""
    function = find(function_name)
    declared = len(function.arguments) if function else 0
    while len(args) > declared and means_default(args[-1]):
        args.pop()
    return args


@declare(
    topic="Help",
    formula="the named function is computed again, keeping its warnings",
    source="hydrosheet",
    example=("HEADLOSS_DW", "", 0.1, 300, 1000, 0.0001),
    rowwise=True,
)
def hs_message(
    function_name: Annotated[str, Text('The name of a function, such as "HEADLOSS_DW"')],
    tables: Annotated[Any, Raw('Where each table starts, as "pipes=Pipes!A6;nodes=H6"; or ""')],
    arg_1: Passed = None,
    arg_2: Passed = None,
    arg_3: Passed = None,
    arg_4: Passed = None,
    arg_5: Passed = None,
    arg_6: Passed = None,
    arg_7: Passed = None,
    arg_8: Passed = None,
    arg_9: Passed = None,
    arg_10: Passed = None,
    arg_11: Passed = None,
    arg_12: Passed = None,
    arg_13: Passed = None,
    arg_14: Passed = None,
    arg_15: Passed = None,
    arg_16: Passed = None,
    arg_17: Passed = None,
    arg_18: Passed = None,
    arg_19: Passed = None,
    arg_20: Passed = None,
) -> Annotated[str, Result(help='The reason for an error, or the warnings, or ""')]:
    """A call's warnings, or the reason for its error; empty text if it has neither.

    Give the function's name in quotes, where its tables start, then the same arguments as in the
    call. A fault in such a table is named by its cell. A warning starts with "Warning", and an
    error with its code. An error that is only passed on from an argument gives empty text.
    """
    args = [arg_1, arg_2, arg_3, arg_4, arg_5, arg_6, arg_7]
    args += [arg_8, arg_9, arg_10, arg_11, arg_12, arg_13, arg_14]
    args += [arg_15, arg_16, arg_17, arg_18, arg_19, arg_20]
    if any(isinstance(cell, CellError) for a in args for row in as_grid("arg", a) for cell in row):
        return ""
    working = Working()
    with naming_cells(_addresses(tables)):
        result = call_with(working, function_name, _unpadded(function_name, args))
    for cell in (cell for row in as_grid("result", result) for cell in row):
        if isinstance(cell, CellError):
            return f"{cell}. "[:_LONGEST]
    told = [f"{warning.rstrip('.')}. " for warning in working.warnings[:_MOST_WARNINGS]]
    if untold := len(working.warnings) - len(told):
        told.append(f"And {untold} more. ")
    return (WARNING + "".join(told))[:_LONGEST] if told else ""


def _addresses(tables: Any) -> dict[str, Address]:
    text = as_grid("tables", tables)[0][0]
    found: dict[str, Address] = {}
    for part in [] if means_default(text) else str(text).split(";"):
        corner = _CORNER.fullmatch(part)
        if corner is None:
            raise InputError(f'tables has {quote(part)}, where "pipes=Pipes!A6" is the form')
        found[corner[1]] = partial(_address, corner)
    return found


def _address(corner: re.Match[str], row: int, column: int) -> str:
    from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

    left = xl_cell_to_rowcol(f"{corner[3]}1")[1]
    return f"{corner[2]}{xl_col_to_name(left + column)}{int(corner[4]) + row}"
