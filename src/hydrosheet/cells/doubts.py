"""Warnings for numbers that are allowed, but are outside a method's range or look like slips."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from hydrosheet.cells.numbers import may_be_thousands
from hydrosheet.core.arrays import Flags, Floats, Real
from hydrosheet.core.kinds import Column, Number
from hydrosheet.core.messages import worded
from hydrosheet.core.plausible import ANY_SIZE, missing_codes
from hydrosheet.core.tables import Rows
from hydrosheet.core.units import Unit, convert
from hydrosheet.core.working import caution, caution_rows, heeded


def warn_of_values(name: str, kind: Number, value: Real, units: str, unit: Unit | None) -> None:
    """`value` is in SI. `unit` is the one that it was taken in, or None if it came with its own."""
    if heeded() and (kind.usual or kind.plausible is not ANY_SIZE):
        for _, doubt in _doubts(name, kind, np.atleast_1d(value), units, unit):
            caution(True, doubt)


def warn_of_record(name: str, kind: Number, values: Floats, units: str, unit: Unit) -> None:
    """For the numbers of a series or a matrix, among which a code for "missing" can be seen."""
    if heeded():
        for _, doubt in _record_doubts(name, kind, values.ravel(), units, unit):
            caution(True, doubt)


def warn_of_numbers(rows: Rows, cells: Mapping[Column, Sequence[Any]], units: str) -> None:
    """For a table, with the cells from which each of its columns was read."""
    kinds = {column: column.kind for column in cells if isinstance(column.kind, Number)}
    for column, kind in kinds.items():
        name = column.name
        if str in set(map(type, cells[column])):
            every = chain.from_iterable(cells[each] for each in kinds)
            grouped = np.array(may_be_thousands(cells[column], every))
            if grouped.any():
                text = cells[column][int(grouped.argmax())].strip()
                doubt = (
                    f'{name} "{text}" is read as {float(text):g}: is it {text.replace(".", "")}?'
                )
                caution_rows(rows, grouped, doubt, name)
        for doubtful, doubt in _record_doubts(name, kind, rows[name], units, rows.units[name]):
            caution_rows(rows, doubtful, doubt, name)


def _record_doubts(
    name: str, kind: Number, values: Floats, units: str, unit: Unit
) -> Iterator[tuple[Flags, str]]:
    typed = convert(values, kind.quantity.unit(), unit)
    codes = missing_codes(typed)
    if codes.any():
        yield codes, f'{name} {typed[codes][0]:g} looks like a code for "missing": leave it blank'
    yield from _doubts(name, kind, np.where(codes, np.nan, values), units, unit)


def _doubts(
    name: str, kind: Number, values: Floats, units: str, unit: Unit | None
) -> Iterator[tuple[Flags, str]]:
    """Each doubt, with the values that it fits. A value has one at most: the likeliest cause."""
    low, high = kind.usual or (-np.inf, np.inf)
    outside = (values < low) | (values > high)
    fresh = np.ones(values.shape, dtype=bool)
    if unit is not None:
        typed = convert(values, kind.quantity.unit(), unit)
        for doubtful, why in kind.plausible.doubts(typed, kind.quantity, unit):
            if (doubtful := doubtful & fresh).any():
                shown = f"{typed[doubtful][0]:.6g} {unit.symbol}".rstrip()
                yield doubtful, f"{name} {shown} {worded(why, units=units)}"
                fresh &= ~doubtful
    if (outside := outside & fresh).any():
        yield outside, kind.unusual(name, values[outside][0], units)
