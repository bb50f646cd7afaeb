"""HS_EXPLAIN: the working behind a result, or the reason for an error."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np

from hydrosheet.cells.arguments import means_default, read_cell
from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import find
from hydrosheet.cells.values import CellError, Grid, as_grid
from hydrosheet.core.declaration import UNITS, Declaration, declare
from hydrosheet.core.kinds import Choice, Raw, Result, Text
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.core.tables import Figure
from hydrosheet.core.working import Working

_MOST_ERRORS = 5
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
    return lines + [f"Warning: {warning}" for warning in working.warnings[:20]]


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
    function = find(function_name)
    declared = len(function.arguments) if function else 0
    while len(args) > declared and means_default(args[-1]):
        args.pop()  # padding: hosts send an omitted argument as None or 0
    return "; ".join(explain(function_name, args))[:_LONGEST]
