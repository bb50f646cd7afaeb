"""Running a calculation on arguments that have been read, once or for many rows."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from hydrosheet.cells.results import NO_FINITE_RESULT
from hydrosheet.core.declaration import Declaration
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Number

# Rows in one pass: small enough for a formula's temporaries to stay in the processor's cache.
CHUNK = 8192


def evaluate(function: Declaration, arguments: Mapping[str, Any]) -> Any:
    """One result, in SI: a finite float, text or a `Report`."""
    result = None
    if function.on_floats:
        result = on_floats(function.body, **arguments)
    if result is None:
        # numpy's scalars overflow to infinity where Python's raise or turn complex.
        wide = {k: np.float64(v) if k in function.numbers else v for k, v in arguments.items()}
        with np.errstate(all="ignore"):
            result = function.body(**wide)
    if isinstance(result, np.ndarray | np.generic):
        result = result.item()
    if isinstance(result, float | int):
        if not math.isfinite(result):
            raise DomainError(NO_FINITE_RESULT)
        return result + 0.0  # a float, and no minus zero
    return result


def on_floats(body: Callable[..., Any], /, *args: Any, **named: Any) -> float | None:
    """The result on plain floats, or None where they cannot give a finite one."""
    try:
        result = body(*args, **named)
    except DomainError:
        raise
    except (ArithmeticError, ValueError):
        return None
    return result if type(result) is float and math.isfinite(result) else None


@cache
def shortcut(function: Declaration) -> Callable[[Sequence[Any]], float | None]:
    """A quick way for the commonest call: the required arguments alone, as plain floats in SI.

    It gives None unless all of them are such as to be neither refused nor warned of.
    """
    kinds = [p.kind for p in function.parameters if not p.optional]
    quiet = [_quiet_range(kind) for kind in kinds if type(kind) is Number and not kind.whole]
    count = len(kinds) if function.on_floats and len(quiet) == len(kinds) else -1
    body = function.body

    def quickly(args: Sequence[Any]) -> float | None:
        if len(args) != count:
            return None
        for value, (low, high) in zip(args, quiet):  # noqa: B905 (a keyword slows it)
            if type(value) is not float or not low <= value <= high:
                return None
        result = on_floats(body, *args)
        return None if result is None else result + 0.0

    return quickly


def _quiet_range(kind: Number) -> tuple[float, float]:
    low, high = kind.limits
    usual = kind.usual or kind.limits
    small, large = kind.plausible.span(kind.quantity, kind.quantity.unit())
    return max(low, usual[0], small or -large), min(high, usual[1], large)


def evaluate_rows(
    function: Declaration, shared: Mapping[str, Any], columns: Mapping[str, Any], count: int
) -> Any:
    """An array of `count` results. `columns` holds every number argument, as 1-D arrays."""
    parts = []
    with np.errstate(all="ignore"):
        for start in range(0, count, CHUNK):
            chunk = {name: values[start : start + CHUNK] for name, values in columns.items()}
            size = min(CHUNK, count - start)
            try:
                parts.append(np.broadcast_to(function.body(**shared, **chunk), size))
            except DomainError as error:
                error.rows = _placed(error.rows, start, size, count)
                raise
    results = np.concatenate(parts) if parts else np.empty(0)
    if results.dtype.kind not in "UO":
        results = results.astype(float, copy=False)
        results += 0.0
        if not (finite := np.isfinite(results)).all():
            raise DomainError(NO_FINITE_RESULT, ~finite)
    return results


def _placed(mask: Any, start: int, size: int, count: int) -> Any:
    """A chunk's mask of faulty rows, among all the rows. Without one, any of them may be."""
    rows = np.zeros(count, dtype=bool)
    rows[start : start + size] = mask if np.shape(mask) == (size,) else True
    return rows
