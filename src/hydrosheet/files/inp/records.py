"""The rows of a model's tables as the reader collects them, each with its line in the file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from hydrosheet.cells.values import Grid
from hydrosheet.core.errors import InputError
from hydrosheet.core.places import Address

Record = dict[str, Any]  # by column, in our set of units; and "line"

_DEVICE_COLUMNS = """id type from to flow head pressure_head min_pressure_head power speed diameter
    minor_k exponent status pattern open_k"""
_OPTION_COLUMNS = """hours step pattern_step report_step rule_step start_clock pattern_start
    report_start pattern demand_factor required_pressure_head min_pressure_head pressure_exponent
    efficiency price price_pattern demand_charge specific_gravity"""
# A file has one loss law, whose column takes the place of "law".
COLUMNS = {
    "pipes": "id from to length diameter law minor_k status leak_area leak_expansion",
    "nodes": "id elevation demand head pattern x y",
    "devices": _DEVICE_COLUMNS,
    "patterns": "pattern factor",
    "tanks": "id diameter min_level max_level overflow level volume",
    "controls": "link status setting node below above hour clock",
    "options": _OPTION_COLUMNS,
    "rules": "rule clause id quantity relation value status priority",
    "demands": "node demand pattern",
    "energy": "pump flow efficiency price price_pattern",
}


@dataclass
class Remarks:
    """See `NetworkFile`."""

    notes: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    flaws: list[str] = field(default_factory=list)

    @contextmanager
    def only_for_a_run(self) -> Iterator[None]:
        """Read something that has no part at time zero, so that a fault in it can wait."""
        try:
            yield
        except InputError as error:
            self.flaws.append(str(error))


def scaled(value: float, size: float) -> float:
    """In another unit, without the last-digit noise of the change."""
    return value if size == 1 else float(f"{value * size:.14g}")


def as_grid(table: str, records: list[Record], law: str) -> Grid:
    columns = COLUMNS[table].split()
    header = [law if column == "law" else column for column in columns]
    return [list(header), *(list(map(record.get, columns)) for record in records)]


def line_of(records: list[Record]) -> Address:
    lines = [record.get("line") for record in records]
    return lambda row, column: f"line {lines[row - 1]}" if lines[row - 1] else "the options"
