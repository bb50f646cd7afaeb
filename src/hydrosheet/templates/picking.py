"""The columns of a `Spill`, picked by name from those that its function declares."""

from collections.abc import Mapping
from dataclasses import replace

from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.templates.model import Out


def picked(declared: ResultColumns, wanted: Mapping[str, Out]) -> list[Out]:
    """An `Out` for every declared column, with its declared unit. Those not wanted are hidden."""
    if unknown := wanted.keys() - declared.keys():
        raise KeyError(f"the result has no column {sorted(unknown)}: it has {list(declared)}")
    columns = []
    for name, quantity in declared.items():
        out = wanted.get(name) or Out(name.replace(" ", "_"), hidden=True)
        columns.append(replace(out, unit=quantity or "", text=quantity is None))
    return columns


def every_column(declared: ResultColumns) -> list[Out]:
    """For a hidden sheet: each column under its declared name, as a formula can spell it."""
    return picked(declared, {name: Out(name.replace(" ", "_").lower()) for name in declared})
