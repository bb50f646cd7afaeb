"""A law of any shape, declared as the cases in which it holds.

A case is a few plain functions in SI, each of which works out more quantities from those before.
The ones that nothing works out are drawn at random. A formula is the law if it gives the right
result from the right inputs in every draw, however it is arranged.

A name is that of a role in `roles`. With a number after it, it is a second quantity of the same
kind, or another way to measure the same one: `angle2` is half of `angle`.
"""

import inspect
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TypeAlias

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.matching.roles import ROLES, Role
from hydrosheet.audit.readings import Limits
from hydrosheet.core.arrays import Floats, Real

DRAWS = 7

Values: TypeAlias = dict[str, Real]
Step: TypeAlias = Callable[..., Values]

# Narrower than what is usual, so that no term of a sum is lost beside another.
_RANGES = {
    **{"width": (0.6, 5), "depth": (0.3, 3), "diameter": (0.2, 2), "length": (20, 2000)},
    **{"head": (0.2, 6), "velocity": (0.6, 5), "flow": (0.05, 20), "slope": (5e-4, 0.05)},
    **{"area": (0.1, 20), "side_slope": (0.4, 4), "level": (2, 30), "share": (0.2, 0.8)},
    **{"loss_coefficient": (0.3, 8), "density": (700, 1400), "pressure": (2e4, 4e5)},
}


@dataclass(frozen=True, eq=False)
class Case:
    """`doubt` is said of a formula that holds in this case alone."""

    title: str
    steps: tuple[Step, ...]
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    doubt: str = ""
    is_special: bool = False  # too particular for a mistake to be judged by

    def then(self, *steps: Step) -> "Case":
        return Case(self.title, self.steps + steps, self.ranges, self.doubt, self.is_special)

    def drawn(self) -> Values:
        values: Values = {}
        for step in self.steps:
            names = inspect.signature(step).parameters
            values |= {name: self._draw(name) for name in names if name not in values}
            values |= step(**{name: values[name] for name in names})
        # What is fixed could stand for any cell, and so prove nothing of it.
        return {
            name: value for name, value in values.items() if np.ptp(value) > 1e-9 * np.max(value)
        }

    def _draw(self, name: str) -> Floats:
        """Spread evenly over its range, in an order that is its own and always the same."""
        kind = name.rstrip("0123456789")
        low, high = self.ranges.get(name) or _RANGES.get(kind) or role_of(name).values[1:3]
        chance = np.random.default_rng(zlib.crc32(name.encode()))
        places = (chance.permutation(DRAWS) + chance.random(DRAWS)) / DRAWS
        return low * (high / low) ** places


def case(title: str, *steps: Step, doubt: str = "", **ranges: tuple[float, float]) -> Case:
    return Case(title, steps, ranges, doubt)


@cache
def role_of(name: str) -> Role:
    return ROLES[name.rstrip("0123456789").replace("_", " ")]


@dataclass(frozen=True, eq=False)
class Relation:
    """Lists of roles are separated by commas."""

    name: str
    title: str
    cases: tuple[Case, ...]
    solved_for: str
    needs: str = ""  # a formula with none of these is some simpler law
    typed: str = ""  # these may be typed in the formula as numbers
    numbers: tuple[float, ...] = ()  # the constants by which it is known
    tolerance: float = 0.012  # how far a customary rounding may be from the law
    enough: float = 3.7  # points, for labels and for shape, at which a match is believed
    is_common: bool = False  # other trades use it too
    is_empirical: bool = False  # it may have logarithms and odd exponents
    has_multiples: bool = False  # a count or a margin may multiply it
    slips: frozenset[Slip] = frozenset()  # the kinds of mistake that are looked for
    factors: Mapping[float, str] = field(default_factory=dict)  # and those that scale the result
    confusions: Mapping[str, str] = field(default_factory=dict)  # a role taken for another
    misread: str = ""  # for these, a neighbouring cell of another kind may have been read
    named_by: str = ""  # its result's label must say one of these, for a fault
    variant: str = "it uses rounded constants"
    limit: Limits | None = None

    @cached_property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for values in self._drawn for name in values))

    @cached_property
    def table(self) -> Floats:
        """By name, case and draw; NaN where a case has no such quantity. The last row is ones."""
        table = np.ones((len(self.names) + 1, len(self.cases), DRAWS))
        for row, name in enumerate(self.names):
            for column, values in enumerate(self._drawn):
                table[row, column] = values.get(name, np.nan)
        return table

    @cached_property
    def cases_with(self) -> list[int]:
        """For each name, the cases that have it, as bits."""
        return [
            sum(1 << at for at, values in enumerate(self._drawn) if name in values)
            for name in self.names
        ]

    @cached_property
    def _drawn(self) -> list[Values]:
        return [each.drawn() for each in self.cases]
