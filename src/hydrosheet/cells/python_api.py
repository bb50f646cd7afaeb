"""The plain Python functions: SI, scalars or arrays, DataFrames for tables, and exceptions."""

import inspect
import sys
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import numpy as np

from hydrosheet.cells.arguments import read_cell, read_ranges, takes_range
from hydrosheet.cells.doubts import warn_of_values
from hydrosheet.cells.evaluate import evaluate, evaluate_rows, shortcut
from hydrosheet.cells.values import is_range
from hydrosheet.core.declaration import Argument, Declaration
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Number, Raw, Table, TableResult
from hydrosheet.core.tables import Report


def plain_function(function: Declaration) -> Callable[..., Any]:
    """The declared function with its checks."""
    signature = inspect.signature(function.body)
    quickly = shortcut(function)

    @wraps(function.body)
    def checked(*args: Any, **named: Any) -> Any:
        if not named and (result := quickly(args)) is not None:
            return result
        return _general(function, signature.bind(*args, **named).arguments)

    checked.__module__ = "hydrosheet"
    checked.__doc__ = _docstring(function)
    checked.__signature__ = signature.replace(  # type: ignore[attr-defined]
        parameters=[p.replace(annotation=p.empty) for p in signature.parameters.values()],
        return_annotation=signature.empty,
    )
    return checked


def _docstring(function: Declaration) -> str:
    lines = [f"{p.name}: {p.help.replace(', or as units says', '')}" for p in function.parameters]
    parts = [function.summary, function.formula, function.notes, "\n".join(lines)]
    return "\n\n".join(filter(None, [*parts, f"Source: {function.source}"]))


def _general(function: Declaration, given: Mapping[str, Any]) -> Any:
    values: dict[str, Any] = {}
    ranges, arrays = {}, {}
    for argument in function.parameters:
        value: Any = given.get(argument.name)
        if takes_range(argument):
            ranges[argument] = _as_cells(argument, value)
        elif is_range(value) or (hasattr(value, "__len__") and np.ndim(value) > 0):
            arrays[argument] = np.asarray(value, None if hasattr(value, "dtype") else _dtype(value))
        elif value is None and not argument.optional:
            raise InputError(f"{argument.name} is None")
        else:
            cell = value.item() if isinstance(value, np.ndarray) else value
            values[argument.name] = read_cell(argument, cell, "SI")
    values |= read_ranges(ranges, "SI")
    if not arrays:
        result = evaluate(function, values)
        return _as_frame(result) if isinstance(result, Report) else result
    if isinstance(function.result, TableResult):
        raise InputError(f"{next(iter(arrays)).name} must be one value, not an array")
    result = _over_arrays(function, values, arrays)
    pandas = sys.modules.get("pandas")
    series = [given[a.name] for a in arrays if pandas and isinstance(given[a.name], pandas.Series)]
    if pandas and series and result.shape == series[0].shape:
        if not all(each.index.equals(series[0].index) for each in series):
            raise InputError("the Series have different indexes: align them first")
        return pandas.Series(result, index=series[0].index, name=function.name.lower())
    return result


def _dtype(values: Any) -> Any:
    """Keep a list that mixes numbers and text as it is; numpy would make it all text."""
    return float if set(map(type, values)) <= {float, int} else object


def _over_arrays(
    function: Declaration, fixed: dict[str, Any], arrays: Mapping[Argument, Any]
) -> Any:
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{a.name} is {array.shape}" for a, array in arrays.items())
        raise InputError(f"the arrays differ in shape: {sizes}") from None
    count = int(np.prod(shape))
    columns = {
        argument.name: np.broadcast_to(_read_array(argument, array), shape).reshape(-1)
        for argument, array in arrays.items()
    }
    if function.rowwise or not all(isinstance(a.kind, Number) for a in arrays):
        rows = zip(*(values.tolist() for values in columns.values()), strict=True)
        results = [evaluate(function, fixed | dict(zip(columns, r, strict=True))) for r in rows]
        return np.array(results).reshape(shape)
    for name in function.numbers & fixed.keys():
        columns[name] = np.broadcast_to(float(fixed.pop(name)), count)
    return evaluate_rows(function, fixed, columns, count).reshape(shape)


def _read_array(argument: Argument, array: Any) -> Any:
    kind = argument.kind
    if not isinstance(kind, Number) or array.dtype.kind not in "fiu":
        cells = array.reshape(-1).tolist()
        if not argument.optional and any(cell is None for cell in cells):
            raise InputError(f"{argument.name} holds None")
        return np.array([read_cell(argument, cell, "SI") for cell in cells]).reshape(array.shape)
    values = array.astype(float, copy=False)
    given = values[values != 0] if argument.optional else values
    if given.size:
        ends = np.array([given.min(), given.max()])
        if not np.all(kind.allows(given if kind.whole else ends)):
            refused = np.logical_not(kind.allows(values)) & (
                (values != 0) | (not argument.optional)
            )
            at = int(refused.argmax())
            raise DomainError(kind.refusal(f"{argument.name}[{at}]", values.flat[at]), refused)
        warn_of_values(argument.name, kind, ends, "SI", kind.quantity.unit())
    return np.where(values == 0, argument.default, values) if argument.optional else values


def _as_cells(argument: Argument, value: Any) -> Any:
    """A DataFrame, Series, mapping of columns or list of records, as rows. NaN is a blank."""
    if value is None or isinstance(argument.kind, Raw):
        return value
    records = isinstance(value, list) and value and isinstance(value[0], Mapping)
    if isinstance(argument.kind, Table) and (records or isinstance(value, Mapping)):
        import pandas

        value = pandas.DataFrame(value)
    if hasattr(value, "to_numpy"):
        if isinstance(argument.kind, Table) and value.index.name not in (None, *value.columns):
            value = value.reset_index()
        cells = value.astype(object).where(value.notna(), None).to_numpy().tolist()
        return [list(value.columns), *cells] if isinstance(argument.kind, Table) else cells
    return _nan_as_blank(value.tolist() if isinstance(value, np.ndarray) else value)


def _nan_as_blank(value: Any) -> Any:
    if isinstance(value, list | tuple | range):
        return [_nan_as_blank(item) for item in value]
    return None if isinstance(value, float) and value != value else value


def _as_frame(report: Report) -> Any:
    """Columns have plain names; `attrs["units"]` holds their SI units."""
    import pandas

    parts = report.figures or report.fields
    if report.figures:
        frame = pandas.DataFrame([figure[:2] for figure in report.figures], None, ["item", "value"])
    else:
        frame = pandas.DataFrame({name: values for name, values, _ in report.fields})
    frame.attrs["units"] = {name: quantity.symbol() for name, _, quantity in parts if quantity}
    return frame
