"""Where in a table a fault lies, and how a message names that place."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Protocol


class Place(NamedTuple):
    """`row` and `column` count from 0 in the range that was given for the argument `table`."""

    table: str
    row: int
    column: int = 0
    label: str = ""  # the row's id

    def __str__(self) -> str:
        """'pipes row 4 (P3)', or 'Pipes!C10 (P3)' where the host has said where the range is."""
        address = _addresses.get().get(self.table)
        where = address(self.row, self.column) if address else f"{self.table} row {self.row + 1}"
        return f"{where} ({self.label[:40]})" if self.label else where


class Address(Protocol):
    def __call__(self, row: int, column: int, /) -> str:
        """The name of the cell so many rows and columns from the corner of a range."""


_addresses: ContextVar[Mapping[str, Address]] = ContextVar("addresses", default={})  # noqa: B039


@contextmanager
def naming_cells(addresses: Mapping[str, Address]) -> Iterator[None]:
    """Have errors and warnings name cells as the user sees them. Keys are argument names."""
    token = _addresses.set(addresses)
    try:
        yield
    finally:
        _addresses.reset(token)
