"""A definition with its inputs converted to another set of units."""

from collections.abc import Mapping, Sequence
from typing import Any

from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import UNIT_SETS, Quantity
from hydrosheet.core.text import listing
from hydrosheet.core.units import convert, unit
from hydrosheet.templates.filling import filled, inputs_of
from hydrosheet.templates.model import Book, Criterion, Input


def in_units(
    book: Book, units: str, symbols: Mapping[str, Sequence[str]] | None = None
) -> tuple[Book, list[str]]:
    """The book in other units, and a note on each text that stands where a number should.

    `symbols` gives an input's unit in each set, if its value came from where that was different.
    """
    items = dict(inputs_of(book))
    cell = items.pop("units")
    assert isinstance(cell, Input)
    if units not in cell.choices:
        raise InputError(f"the units of this sheet are {listing(map(str, cell.choices))}")
    data: dict[str, Any] = {"units": units}
    notes = []
    for name, item in items.items():
        per = item.per if isinstance(item, Input) else None
        quantity = per or (item.quantity if isinstance(item, Input) else None) or item.unit
        if not isinstance(quantity, Quantity):
            continue
        before = (symbols or {}).get(name, quantity.symbols)[UNIT_SETS.index(cell.value)]
        if before == quantity.symbol(units):
            continue
        ends = [unit(before, quantity.dimension), quantity.unit(units)]
        source, target = reversed(ends) if per else ends
        held: Any = item.own if isinstance(item, Criterion) else item.value
        values = list(held or ()) if "." in name else [held]
        notes += [
            f'"{text}" under {item.label.lstrip("=")} is text, and is still in {before}.'
            for text in values
            if isinstance(text, str)
        ]
        values = [
            v if v is None or isinstance(v, str) else float(f"{convert(v, source, target):.12g}")
            for v in values
        ]
        data[name] = values if "." in name else values[0]
    return filled(book, data), notes
