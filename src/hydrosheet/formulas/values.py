"""What a formula works on: single values, arrays and references, and how one becomes another."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import chain, repeat
from typing import Any, NamedTuple

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.core.text import quote
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.formulas.tree import Local, Node

_PLAIN_NUMBER = re.compile(r" *([-+]? *(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) *(%?) *")
# A date and a time that every country reads alike: 2024-03-31 14:30.
_MOMENT = re.compile(
    r"((?:19[1-9]|2[0-9]{2})[0-9]-[0-9]{2}-[0-9]{2})?"
    r"(?:(?(1) )([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?)?"
)
# Dates, times, money and grouped digits, which each country reads in its own way.
_REGIONAL_NUMBER = re.compile(
    r"(?=.*[0-9])(?:[-+0-9 .,:/$€£%()\u00a0\u202f]|\b[ap]m\b"
    r"|(?<![a-z])(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)+",
    re.I,
)
_UNEVEN = CellError("#N/A", "the formula combines ranges of different sizes")


class Uncomputable(Exception):
    """The true value is not known. Unlike a cell error, no formula can catch it.

    `origin` is the cell in which the trouble starts, if that is another.
    """

    def __init__(self, reason: str, origin: tuple[str, Position] | None = None) -> None:
        self.reason, self.origin = reason, origin


class Unsupported(Uncomputable):
    """This engine lacks something that a spreadsheet program has."""


class Failure(Exception):
    """Ends an operation with a cell error."""

    def __init__(self, code: str, reason: str) -> None:
        self.error = CellError(code, reason)


SKIPPED = object()  # stands for the argument between two commas


class Reference(NamedTuple):
    sheet: str
    area: Area


class Union(tuple[Reference, ...]):
    """Several ranges as one argument: (A1:A3,C1:C3) or Jan:Dec!B2."""


class Lambda(NamedTuple):
    parameters: tuple[Local, ...]
    body: Node
    local: Mapping[str, Any]  # the names that were known where it was written


class Array:
    """Rows of values. If `height` is more than there are rows, the last row fills the rest,
    which keeps a whole column as small as the part of it that is in use.
    """

    __slots__ = ("height", "index", "rows", "width")

    def __init__(self, rows: Grid, height: int = 0) -> None:
        self.rows, self.height, self.width = rows, height or len(rows), len(rows[0])
        self.index: Any = None  # made when the array is first searched

    def ends_blank(self) -> bool:
        return all(cell is None for cell in self.rows[-1])

    def cut(self, height: int) -> "Array":
        """Its first rows."""
        return self if height >= self.height else Array(self.rows[:height], height)

    def row(self, index: int) -> list[Cell]:
        return self.rows[min(index, len(self.rows) - 1)]

    def grid(self) -> Grid:
        check_size(self.height, self.width)
        return self.rows + self.rows[-1:] * (self.height - len(self.rows))

    def cells(self) -> Iterator[Cell]:
        return chain.from_iterable(self.grid())

    def fitted_row(self, index: int, width: int, padding: CellError) -> list[Cell]:
        """A row of the array as stretched over a larger one: a lone row or column repeats."""
        if index >= self.height > 1:
            return [padding] * width
        row = self.row(index)
        if self.width == width:
            return row
        return row * width if self.width == 1 else row[:width] + [padding] * (width - self.width)


def as_array(value: Any) -> Array:
    return value if type(value) is Array else Array([[value]])


def check_size(height: float, width: float) -> None:
    if height * width > limits.MOST_RANGE_CELLS:
        raise Uncomputable(
            f"it works on an array of {height:,.0f} by {width:,.0f} cells, which is over the "
            f"limit of {limits.MOST_RANGE_CELLS:,}"
        )


def each(operation: Callable[..., Any], operands: Sequence[Any]) -> Any:
    """An operation on single values, applied to every element if any operand is an array."""
    if Array not in map(type, operands):
        return attempt(operation, *operands)
    arrays = [as_array(operand) for operand in operands]
    height, width = max(a.height for a in arrays), max(a.width for a in arrays)
    distinct = max(len(a.rows) if a.height in (1, height) else a.height + 1 for a in arrays)
    check_size(distinct, width)
    columns = [_stretched(array, distinct, width) for array in arrays]
    cells = []
    for given in zip(*columns, strict=False):
        try:
            result = operation(*given)
        except Failure as failure:
            result = failure.error
        cells.append(result.rows[0][0] if type(result) is Array else result)
    return Array([cells[at : at + width] for at in range(0, len(cells), width)], height)


def _stretched(array: Array, height: int, width: int) -> Iterator[Cell]:
    if array.height == array.width == 1:
        return repeat(array.rows[0][0], height * width)
    if len(array.rows) == height and array.width == width:
        return chain.from_iterable(array.rows)
    return chain.from_iterable(array.fitted_row(at, width, _UNEVEN) for at in range(height))


def attempt(operation: Callable[..., Any], *operands: Any) -> Any:
    try:
        return operation(*operands)
    except Failure as failure:
        return failure.error


def first_of(value: Any) -> Any:
    return value.rows[0][0] if type(value) is Array else value


def checked(value: Any) -> Any:
    """The value, unless it is an error, which ends the operation."""
    if type(value) is CellError:
        raise Failure(value.code, value.reason)
    return value


def finite(number: float) -> float:
    if not math.isfinite(number):
        raise Failure("#NUM!", "the result is too large a number")
    return number


def to_number(value: Cell) -> float:
    if type(value) is float:
        return value
    if type(value) is bool:
        return 1.0 if value else 0.0
    if not isinstance(value, str):
        return float(checked(value) or 0)
    if plain := _PLAIN_NUMBER.fullmatch(value[:400]):
        return finite(float(plain[1].replace(" ", "")) / (100 if plain[2] else 1))
    if value and (moment := _MOMENT.fullmatch(value)):
        with suppress(ValueError):
            day, hours, minutes, seconds = moment.groups()
            days = (date.fromisoformat(day) - date(1899, 12, 30)).days if day else 0
            return (
                days + (int(hours or 0) * 3600 + int(minutes or 0) * 60 + int(seconds or 0)) / 86400
            )
    if _REGIONAL_NUMBER.fullmatch(value[:100]):
        raise Unsupported(
            f"the text {quote(value)} is used as a number, and its value depends on the "
            "computer's regional settings: enter it as a number"
        )
    raise Failure("#VALUE!", f"the text {quote(value)} is used as a number")


def to_text(value: Cell) -> str:
    """
    >>> [to_text(x) for x in (0.1 + 0.2, 1e-5, 1.5e-21, 2e15, 2e21, True, None)]
    ['0.3', '0.00001', '1.5E-21', '2000000000000000', '2E+21', 'TRUE', '']
    """
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, float):
        return checked(value) or ""
    short = f"{value + 0.0:.15G}"
    written_out = f"{Decimal(short):f}"
    return written_out if len(written_out.lstrip("-")) <= 20 else short


def to_logical(value: Cell) -> bool:
    if type(value) is bool:
        return value
    if not isinstance(value, str):
        return bool(checked(value))
    if value.upper() not in ("TRUE", "FALSE"):
        raise Failure("#VALUE!", f"the text {quote(value)} is used as TRUE or FALSE")
    return value.upper() == "TRUE"


def shown(operand: Any) -> str:
    """For a message."""
    if type(operand) is Reference:
        return str(operand.area)
    if type(operand) is CellError:
        return operand.code
    if type(operand) is float:
        return f"{operand:g}"
    if type(operand) is str:
        return quote(operand)
    names = {Array: "an array", bool: str(operand).upper(), type(None): "a blank"}
    return names.get(type(operand), "")
