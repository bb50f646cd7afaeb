"""The operators, on single values, by a spreadsheet's rules."""

import math
from collections.abc import Callable
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.core.text import fold
from hydrosheet.formulas.values import Failure, checked, finite, to_number, to_text

MOST_TEXT = 32_767  # characters in a cell
_RANKS = {float: 0, str: 1, bool: 2}


def as_shown(number: float) -> float:
    """To the 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 equals 0.3."""
    return float(f"{number:.15g}")


def compare(left: Cell, right: Cell) -> int:
    """-1, 0 or 1. Numbers come before text, and a blank is 0, "" or FALSE as needed."""
    a, b = checked(left), checked(right)
    if a is None:
        a = 0.0 if b is None else type(b)()
    if b is None:
        b = type(a)()
    if type(a) is not type(b):
        a, b = _RANKS[type(a)], _RANKS[type(b)]
    elif type(a) is str:
        a, b = (fold(a), a.lower()), (fold(b), b.lower())
    elif math.isclose(a, b, rel_tol=1e-13):
        a, b = as_shown(a), as_shown(b)
    return (a > b) - (a < b)


def add(left: Cell, right: Cell) -> float:
    """What is left when two numbers cancel to their last digits is 0."""
    a = to_number(left)
    total = finite(a + to_number(right))
    return 0.0 if abs(total) < 1e-15 * abs(a) and not total.is_integer() else total


def subtract(left: Cell, right: Cell) -> float:
    return add(to_number(left), -to_number(right))


def negate(value: Cell) -> float:
    return 0.0 - to_number(value)


def percent(value: Cell) -> float:
    return to_number(value) / 100


def multiply(left: Cell, right: Cell) -> float:
    return finite(to_number(left) * to_number(right))


def divide(left: Cell, right: Cell) -> float:
    a, b = to_number(left), to_number(right)
    if b == 0:
        raise Failure("#DIV/0!", "division by " + ("a blank cell" if right is None else "zero"))
    return finite(a / b)


def power(left: Cell, right: Cell) -> float:
    base, exponent = to_number(left), to_number(right)
    if base == 0 and exponent <= 0:
        raise Failure("#DIV/0!" if exponent else "#NUM!", f"0 is raised to the power {exponent:g}")
    if base < 0 and not exponent.is_integer():
        root = 1 / exponent
        if abs(root) < 1e15 and math.isclose(root, round(root), rel_tol=1e-14) and round(root) % 2:
            return -power(-base, exponent)
        raise Failure("#NUM!", f"the negative number {base:g} is raised to the power {exponent:g}")
    try:
        return base**exponent
    except OverflowError:
        return finite(math.inf)


def joined(*parts: Cell) -> str:
    text = "".join(map(to_text, parts))
    check_length(len(text))
    return text


def check_length(characters: float) -> None:
    if characters > MOST_TEXT:
        raise Failure("#VALUE!", f"the text would be longer than {MOST_TEXT:,} characters")


COMPARISONS: dict[str, Callable[[Any, Any], Cell]] = {
    "=": lambda a, b: compare(a, b) == 0,
    "<>": lambda a, b: compare(a, b) != 0,
    "<": lambda a, b: compare(a, b) < 0,
    ">": lambda a, b: compare(a, b) > 0,
    "<=": lambda a, b: compare(a, b) <= 0,
    ">=": lambda a, b: compare(a, b) >= 0,
}
