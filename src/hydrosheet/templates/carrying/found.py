"""The inputs that were found in an old workbook."""

from dataclasses import dataclass, field
from typing import NamedTuple

from hydrosheet.files.xlsx.address import Position


class Spot(NamedTuple):
    sheet: str
    at: Position


@dataclass
class Found:
    """Inputs go by the names that `filling.filled` takes. A column is "table.column".

    The columns of one table are of one length. `symbols` has an input's unit in each set, if that
    was recorded. `own` holds the marks of the template's own constants: see `builder.marks`.
    """

    template: str
    cells: dict[str, Spot] = field(default_factory=dict)
    columns: dict[str, list[Spot]] = field(default_factory=dict)
    symbols: dict[str, list[str]] = field(default_factory=dict)
    own: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
