"""The unit of a part of a formula, and whether two of them agree.

A typed number may be a change of unit, a coefficient, a constant such as g, or a quantity that
has no cell. Two amounts differ only if no such reading of their numbers makes them agree.
"""

import math
from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from hydrosheet.audit.labels.measures import POWERS, Measure, Powers
from hydrosheet.formulas.tree import Address

MOST_NUMBERS = 8
FOOT, POUND_FORCE = 0.3048, 4.4482216
NO_POWERS: Powers = (0, 0, 0)

Numbers = tuple[tuple[float, float], ...]  # each with its power

# What a number may be instead: its range, its dimension, its unit's size, and what is left of it.
_CONSTANTS = (
    (9.78, 9.83, "acceleration", 1.0, 1),
    (19.56, 19.66, "acceleration", 1.0, 2),
    (32.1, 32.21, "acceleration", FOOT, 1),
    (64.2, 64.42, "acceleration", FOOT, 2),
    (9.78, 9.83, "specific weight", 1e3, 1),
    (9780, 9830, "specific weight", 1.0, 1),
    (62.2, 62.5, "specific weight", POUND_FORCE / FOOT**3, 1),
    (62.2, 62.5, "density", 0.45359237 / FOOT**3, 1),
    (995, 1000, "density", 1.0, 1),
)
_OF_TIME = (60, 3600, 86400, 1440, 24, 3.6, 86.4, 3.6e6, 6e4, 8.64e7)
_OF_FEET = (12, 144, 1728, 25.4, 2.54, 0.0254, 304.8, FOOT, 1 / FOOT, FOOT**2, FOOT**3, 39.37)
_OF_VOLUME = (43560, 448.83, 7.48, 3.785, 15.85, 4.403)
_CHANGES_OF_UNIT = (*_OF_TIME, *_OF_FEET, *_OF_VOLUME)
_NEVER_A_COEFFICIENT = (1e3, 1e6, 3600, 86400)
_OF_SHAPES = (1, 2, 3, 4, 8, 0.5, 0.25, math.pi, math.pi / 4, math.pi / 2)


class Amount(NamedTuple):
    """Typed `numbers` times cells, whose units multiply to `size` in SI."""

    powers: Powers = NO_POWERS
    size: float = 1.0
    numbers: Numbers = ()
    cells: tuple[tuple[Address, Measure], ...] = ()  # those whose labels gave the units
    is_empirical: bool = False  # a quantity has an exponent that only a fit would give it

    @staticmethod
    def of(cell: Address, unit: Measure) -> "Amount":
        return Amount(unit.powers, unit.size, (), ((cell, unit),))

    def times(self, other: "Amount", power: float = 1.0) -> "Amount":
        length, mass, time = (a + b * power for a, b in zip(self.powers, other.powers, strict=True))
        return Amount(
            (round(length, 6), round(mass, 6), round(time, 6)),
            self.size * other.size**power,
            (*self.numbers, *((value, own * power) for value, own in other.numbers)),
            (*self.cells, *other.cells),
            self.is_empirical or other.is_empirical or (any(other.powers) and power * 2 % 1 != 0),
        )


class Difference(NamedTuple):
    """One amount is `times` what it should be beside another, or else has `powers` too many."""

    times: float = 1.0
    powers: Powers = NO_POWERS
    has_coefficient: bool = False  # a typed number may be part of the change of unit


AGREED = Difference()


def compare(one: Amount, other: Amount) -> Difference | None:
    """None where their numbers leave it open."""
    ratio = one.times(other, -1)
    if len(ratio.numbers) > MOST_NUMBERS or ratio.is_empirical:
        return None
    alike = [each for each in _with_constants(ratio) if not any(each.powers)]
    if not alike:
        is_plain = all(
            _is_of_a_shape(value) or _is_a_change(value) or _is_g(value)
            for value, _ in ratio.numbers
        )
        return Difference(powers=ratio.powers) if is_plain else None
    found = [_of_scale(each) for each in alike]
    return AGREED if AGREED in found else None if None in found else found[0]


def _with_constants(amount: Amount) -> Iterator[Amount]:
    """With each number as itself, and as each constant that it may be."""
    options = []
    for value, power in amount.numbers:
        own = [Amount(numbers=((value, 1.0),))]
        for low, high, dimension, size, rest in _CONSTANTS:
            if low <= value <= high:
                own.append(Amount(POWERS[dimension], size, ((rest, 1.0),)))
        options.append([Amount().times(each, power) for each in own])
    for chosen in product(*options):
        total = amount._replace(numbers=())
        for each in chosen:
            total = total.times(each)
        yield total


def _of_scale(ratio: Amount) -> Difference | None:
    """For a ratio with no dimension. Its numbers should make up for its size."""
    numbers = [(value, power) for value, power in ratio.numbers if value != 1]
    doubled = None
    for count in range(len(numbers), -1, -1):
        for places in combinations(range(len(numbers)), count):
            if not _near(math.prod(numbers[at][0] ** numbers[at][1] for at in places), ratio.size):
                continue
            rest = [each for at, each in enumerate(numbers) if at not in places]
            spare = math.prod(v**p for v, p in rest if _is_one_of(v, _NEVER_A_COEFFICIENT))
            others = [v for v, _ in rest if not _is_one_of(v, _NEVER_A_COEFFICIENT)]
            if _near(spare, 1):
                return AGREED
            if all(map(_is_of_a_shape, others)):
                doubled = doubled or Difference(spare)
            else:
                return None
    changes = math.prod(value**power for value, power in numbers if _is_a_change(value))
    others = [
        value for value, _ in numbers if not _is_a_change(value) and not _is_of_a_shape(value)
    ]
    times, whole = changes / ratio.size, math.prod(v**p for v, p in numbers) / ratio.size
    is_by_hours = _is_one_of(times, (24,)) and not _near(whole, times)  # such as 8 hours of pumping
    is_reversed = _near(changes * ratio.size, 1) and not 0.5 < changes < 2
    if doubled or is_by_hours or (others and 0.02 < whole < 50):
        return doubled
    if not (is_reversed or _is_a_ratio_of_units(times)):
        return doubled
    if any(not 0.05 < value < 20 for value in others):
        return None
    return Difference(times, has_coefficient=bool(others))


def _near(value: float, wanted: float) -> bool:
    return abs(value / wanted - 1) < 0.021


def _is_one_of(value: float, known: tuple[float, ...]) -> bool:
    return any(abs(each / one - 1) < 0.003 for each in (value, 1 / value) for one in known)


def _is_a_power_of_ten(value: float) -> bool:
    tens = math.log10(value)
    return round(tens) != 0 and abs(tens - round(tens)) < 1e-3


def _is_a_change(value: float) -> bool:
    return _is_a_power_of_ten(value) or _is_one_of(value, _CHANGES_OF_UNIT)


def _is_of_a_shape(value: float) -> bool:
    return _is_one_of(value, _OF_SHAPES)


def _is_g(value: float) -> bool:
    return any(low <= value <= high for low, high, *_ in _CONSTANTS[:4])


def _is_a_ratio_of_units(times: float) -> bool:
    scaled = (times * 10.0**tens for tens in (0, 3, -3))
    return not 1 / 3 < times < 3 and (_is_a_power_of_ten(times) or any(map(_is_a_change, scaled)))
