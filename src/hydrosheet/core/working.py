"""What a calculation says as it goes: refusals, warnings and the working for HS_EXPLAIN."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from hydrosheet.core.arrays import Flags, Truth
from hydrosheet.core.errors import DomainError, RangeWarning
from hydrosheet.core.messages import worded
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.core.tables import Figure, Rows
from hydrosheet.core.text import counted

T = TypeVar("T")


@dataclass
class Working:
    """The steps and warnings of one call. With `kept` false they are dropped unread."""

    kept: bool = True
    steps: dict[str, Figure] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


SILENT = Working(kept=False)

# None stands for a call from Python, where a warning is a Python warning.
listener: ContextVar[Working | None] = ContextVar("listener", default=None)


@contextmanager
def listening(working: Working) -> Iterator[Working]:
    """Send steps and warnings to `working`. Solvers pass `SILENT` around their trial values."""
    token = listener.set(working)
    try:
        yield working
    finally:
        listener.reset(token)


def explaining() -> bool:
    """Whether steps are being kept, so that one which only explains is worth computing."""
    working = listener.get()
    return working is not None and working.kept


def heeded() -> bool:
    """Whether a warning would reach anyone, so that it is worth looking for."""
    working = listener.get()
    return working is None or working.kept


def step(name: str, value: T, quantity: Quantity = NUMBER) -> T:
    """Show an intermediate value (SI, or text) in the working, and return it."""
    working = listener.get()
    if working is not None and working.kept:
        working.steps[name] = Figure(name, value, quantity)
    return value


def require(holds: Truth, message: str, **values: Any) -> None:
    """Refuse the rows where `holds` is false. `message` and `values` go to `worded`."""
    if holds is not True and not np.all(holds):
        broken = np.logical_not(holds)
        raise DomainError(_first(broken, message, values), broken)


def caution(applies: Truth, message: str, **values: Any) -> None:
    """Warn where `applies` is true, and go on. `message` and `values` go to `worded`."""
    if applies is False:
        return
    if heeded() and np.any(applies):
        text = _first(applies, message, values)
        if (working := listener.get()) is None:
            warnings.warn(text, RangeWarning, stacklevel=_depth_of_caller())
        elif text not in working.warnings:
            working.warnings.append(text)


def caution_rows(rows: Rows, doubtful: Flags, doubt: str, column: str = "") -> None:
    """Warn of the first row of a table that is `doubtful`, and count the others."""
    if count := int(doubtful.sum()):
        more = f" (and in {counted(count - 1, 'more row')})" if count > 1 else ""
        caution(True, f"{rows.where(int(doubtful.argmax()), column)}: {doubt}{more}")


def _depth_of_caller() -> int:
    """The stack level, seen from `caution`, of the first code that is not ours."""
    depth, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("hydrosheet."):
        depth, frame = depth + 1, frame.f_back
    return depth


def _first(mask: Any, message: str, values: dict[str, Any]) -> str:
    if not values:
        return message
    mask, *arrays = np.broadcast_arrays(mask, *values.values())
    at = int(np.argmax(mask))
    return worded(message, {name: a.flat[at] for name, a in zip(values, arrays, strict=True)})
