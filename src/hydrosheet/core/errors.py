"""The errors that hydrosheet raises on purpose. Each message names its cause."""

from typing import Any, Self

from hydrosheet.core.places import Place


class HydroError(ValueError):
    """Base of every refusal. `code` is the cell error that it becomes."""

    code = "#VALUE!"
    place: Place | None = None  # of a fault in a table

    def at(self, place: Place) -> Self:
        """This error, as the fault of one cell of a table."""
        self.place, self.args = place, (f"{place}: {self}",)
        return self


class InputError(HydroError):
    """The wrong kind of input: text for a number, an unknown option, a missing column."""


class DomainError(HydroError):
    """The impossible: a negative diameter, a surcharged pipe, no convergence.

    `rows`, when known, is a mask of the elements of an array call that are at fault.
    """

    code = "#NUM!"

    def __init__(self, message: str, rows: Any = None) -> None:
        super().__init__(message)
        self.rows = rows


class FileError(HydroError):
    """A file could not be read or written, or a program that we need could not be run."""


class RangeWarning(UserWarning):
    """The input is physical, but outside the range for which the method is stated."""
