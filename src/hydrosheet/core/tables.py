"""Tables as a calculation receives and returns them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, NamedTuple

from hydrosheet.core.arrays import Flags
from hydrosheet.core.errors import HydroError, InputError
from hydrosheet.core.places import Place
from hydrosheet.core.quantities import Quantity
from hydrosheet.core.text import listing, quote
from hydrosheet.core.units import Unit


@dataclass(eq=False)
class Rows:
    """The filled rows of an input table, by column, in SI.

    Every declared column is present: numbers as a float array with NaN for a blank, text as a
    list with "" for a blank. `given` names those that the user's table has.
    """

    name: str
    columns: dict[str, Any]
    given: frozenset[str]
    units: dict[str, Unit]  # the unit in which each number column was typed
    positions: Sequence[int]  # where each row stood, counting from 0 under the header
    height: int  # rows under the header, blank ones included
    header_row: int = 1  # the header's row in the range, counting from 1
    ignored: tuple[str, ...] = ()  # headings that matched no column
    # The texts under a second heading for a text column, such as "Label" beside "ID".
    rivals: dict[str, list[str]] = field(default_factory=dict)
    offsets: dict[str, int] = field(default_factory=dict)  # of each given column, in the range

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, column: str) -> Any:
        return self.columns[column]

    def place(self, index: int, column: str = "") -> Place:
        """The cell of a row in that column, or in the first if the table lacks it."""
        first = next(iter(self.columns.values()), None)
        label = first[index] if isinstance(first, list) else ""
        offset = self.offsets.get(column, min(self.offsets.values(), default=0))
        return Place(self.name, self.header_row + self.positions[index], offset, label)

    def where(self, index: int, column: str = "") -> str:
        """That cell as a message names it."""
        return str(self.place(index, column))

    def refuse(
        self, faulty: Flags, problem: str, column: str = "", error: type[HydroError] = InputError
    ) -> None:
        """Raise at the first row that is `faulty`, if any is."""
        if faulty.any():
            raise error(problem).at(self.place(int(faulty.argmax()), column))

    def require(self, missing: Flags, *columns: str) -> None:
        """Raise at the first row that is `missing` a value, which any of `columns` would give."""
        given = [column for column in columns if column in self.given]
        if given:
            self.refuse(missing, f"{' or '.join(given)} is blank", given[0])
        elif missing.any():
            wanted = " or ".join(map(quote, columns))
            unknown = f". Headings not known: {listing(map(quote, self.ignored))}"
            raise InputError(f"{self.name} has no {wanted} column{unknown if self.ignored else ''}")

    def only(self, kept: Flags) -> "Rows":
        """The table as if its other rows were blank."""

        def some(values: Any) -> Any:
            return list(compress(values, kept)) if isinstance(values, list) else values[kept]

        return replace(
            self,
            columns={name: some(values) for name, values in self.columns.items()},
            rivals={name: some(values) for name, values in self.rivals.items()},
            positions=some(list(self.positions)),
        )


class Field(NamedTuple):
    """A column of a `Report`: SI numbers of a quantity, or text. NaN and None show as blank."""

    name: str
    values: Any
    quantity: Quantity | None = None


class Figure(NamedTuple):
    """One line of a summary: an SI number of a quantity, or text."""

    name: str
    value: Any
    quantity: Quantity | None = None


@dataclass(eq=False)
class Report:
    """A table of results, in `fields`, or a summary, in `figures`.

    With `beside`, the fields have one row for each of that table's, and are spaced like it.
    """

    fields: Sequence[Field] = field(default_factory=tuple)
    beside: Rows | None = None
    figures: Sequence[Figure] = field(default_factory=tuple)
