"""The kinds of argument and result that a calculation may declare."""

import math
import sys
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from hydrosheet.core.arrays import Real, Truth
from hydrosheet.core.messages import worded
from hydrosheet.core.plausible import Likely, likely_for
from hydrosheet.core.quantities import NUMBER, Quantity


@dataclass(frozen=True, eq=False)
class Number:
    """One number; a range of them broadcasts.

    The bounds, in SI, say what is physical: `above` and `below` are strict, `least` and `most`
    are not. `too_low` and `too_high` give the likely fix. Outside `usual`, the method's stated
    range, the function computes with a warning. So it does outside `likely`, which by default is
    the range of its quantity.
    """

    quantity: Quantity
    help: str
    _: KW_ONLY
    above: float | None = None
    least: float | None = None
    most: float | None = None
    below: float | None = None
    whole: bool = False
    usual: tuple[float, float] | None = None
    likely: Likely | None = None
    too_low: str = ""
    too_high: str = ""

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The smallest and largest finite values that are allowed."""
        low = -sys.float_info.max if self.least is None else self.least
        high = sys.float_info.max if self.most is None else self.most
        return (
            low if self.above is None else math.nextafter(self.above, math.inf),
            high if self.below is None else math.nextafter(self.below, -math.inf),
        )

    def allows(self, value: Real) -> Truth:
        low, high = self.limits
        inside = (value >= low) & (value <= high)
        return inside & (np.floor(value) == value) if self.whole else inside

    def bounds(self, units: str = "SI") -> str:
        """The physical range in words, or "" where any number will do."""
        words = {
            "above": self.above,
            "at least": self.least,
            "at most": self.most,
            "below": self.below,
        }
        parts = [f"{w} {self.quantity.text(v, units)}" for w, v in words.items() if v is not None]
        whole = "a whole number" if self.whole else ""
        return ", ".join(filter(None, [whole, " and ".join(parts)]))

    def refusal(self, name: str, value: float, units: str = "SI") -> str:
        """Why a value that is not allowed is refused."""
        if not math.isfinite(value):
            return f"{name} is not a finite number"
        low, high = self.limits
        hint = self.too_low if value < low else self.too_high if value > high else ""
        hint = worded(hint, units=units) or ("is its cell blank?" if value == 0 else "")
        given = f"{name} {self.quantity.text(value, units)}"
        rule = f"must be {self.bounds(units)}"
        return f"{given}: {hint} It {rule}" if hint else f"{given}: it {rule}"

    @cached_property
    def plausible(self) -> Likely:
        return self.likely or likely_for(self.quantity)

    def unusual(self, name: str, value: float, units: str = "SI") -> str:
        """A warning if the value is outside `usual`, or ""."""
        if self.usual is None or not (value < self.usual[0] or value > self.usual[1]):
            return ""
        given = self.quantity.text(value, units)
        return f"{name} {given} is outside the method's range, {self.usual_range(units)}"

    def usual_range(self, units: str = "SI") -> str:
        """The method's stated range in words, or ""."""
        if self.usual is None:
            return ""
        low, high = (self.quantity.text(bound, units) for bound in self.usual)
        return f"{low} or more" if math.isinf(self.usual[1]) else f"{low} to {high}"


@dataclass(frozen=True, eq=False)
class Series(Number):
    """A row or column of numbers, taken whole as a 1-D array, less its blanks and heading.

    A function's series are read row by row together, so that a gap in one cannot shift it
    against another; `alone` frees this one from that. An optional series defaults to None.
    """

    _: KW_ONLY
    fewest: int = 1
    alone: bool = False


@dataclass(frozen=True, eq=False)
class Matrix(Number):
    """A block of numbers, taken whole as a 2-D array in which a blank is NaN."""


@dataclass(frozen=True, eq=False)
class Choice:
    """One of a few words, in any case; the function gets it as spelled in `options`."""

    options: tuple[str, ...]
    help: str
    _: KW_ONLY
    aliases: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Text:
    """Free text, such as a name to look up or an id. A number arrives as it would be typed."""

    help: str


@dataclass(frozen=True, eq=False)
class Labels:
    """A row or column of texts, taken whole as a list, less its blanks."""

    help: str


@dataclass(frozen=True, eq=False)
class Raw:
    """A cell value or range, passed on as it is."""

    help: str


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a `Table`, found by its name or an alias, whatever their case and accents.

    A `required` column must be there and filled in on every row. The first column of a table,
    if it is `Text`, names its rows in messages; with `unique` no two rows share a value.
    `hints` mark an optional column that changes the answer: while it is absent, an unknown
    heading that holds one of these words, or is nearly one of its spellings, is refused.
    """

    name: str
    kind: Number | Choice | Text
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    required: bool = False
    unique: bool = False
    hints: tuple[str, ...] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A range with a header row; the function gets `Rows`. An optional table defaults to None.

    A filled column that is not read draws a warning, unless it is among `others`: those that the
    same range holds for another function.
    """

    columns: tuple[Column, ...]
    help: str
    _: KW_ONLY
    others: tuple[Column, ...] = ()


@dataclass(frozen=True, eq=False)
class Result:
    """What a function returns: a number (or text) for each row of its arguments.

    Where a `Choice` decides the kind of quantity, `by` names that argument and `quantity` maps
    its options.
    """

    quantity: Quantity | Mapping[str, Quantity] = NUMBER
    help: str = ""
    _: KW_ONLY
    by: str = ""

    def quantity_for(self, arguments: Mapping[str, Any]) -> Quantity:
        if isinstance(self.quantity, Quantity):
            return self.quantity
        return self.quantity[arguments[self.by]]

    @property
    def quantities(self) -> list[Quantity]:
        single = isinstance(self.quantity, Quantity)
        return [self.quantity] if single else list(self.quantity.values())  # type: ignore[list-item, union-attr]


@dataclass(frozen=True, eq=False)
class TableResult:
    """The function returns a `Report`. `dimensional` says that it needs `units` for that."""

    help: str
    _: KW_ONLY
    dimensional: bool = False


Kind: TypeAlias = Number | Choice | Text | Labels | Raw | Table
