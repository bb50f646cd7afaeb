"""The operators, on single values, by a spreadsheet's rules."""

import math
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.formulas.values import Failure, checked, finite, to_number, to_text

MOST_TEXT = 32_767  # characters in a cell

SortKey: TypeAlias = tuple[Any, ...]
NUMBER, TEXT, LOGICAL, ERROR, BLANK = range(5)  # the first item of a sort key

_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
ERROR_NUMBERS = {code: at for at, code in enumerate(_ERRORS, 1)} | {"#SPILL!": 9, "#CALC!": 14}
# Signs come before digits and letters, in this order. Hyphens and apostrophes only break ties.
_SIGNS = ' !"#$%&()*,./:;?@[\\]^_`{|}~+<=>'
_COLLATION = {ord(sign): at for at, sign in enumerate(_SIGNS)} | dict.fromkeys(b"-'")


def as_shown(number: float) -> float:
    """To the 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 equals 0.3."""
    return float(f"{number:.15g}")


@lru_cache(maxsize=4096)
def _text_key(text: str) -> SortKey:
    lower = plain = text.lower()
    if not text.isascii():
        letters = unicodedata.normalize("NFD", lower)
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return TEXT, plain.translate(_COLLATION), len(lower), lower


def sort_key(cell: Cell) -> SortKey:
    """Equal for cells that a spreadsheet takes to be equal. A text's ends with it in lower case."""
    if type(cell) is float:
        return NUMBER, as_shown(cell)
    if isinstance(cell, str):
        return _text_key(cell)
    if isinstance(cell, CellError):
        return ERROR, ERROR_NUMBERS.get(cell.code, 0)
    return (BLANK,) if cell is None else (LOGICAL, cell)


def compare(left: Cell, right: Cell) -> int:
    """-1, 0 or 1. Numbers come before text, and a blank is 0, "" or FALSE as needed."""
    a: Any = left
    b: Any = right
    if type(a) is not float or type(b) is not float or (a != b and abs(a - b) < 1e-13 * abs(a)):
        if checked(a) is None:
            a = 0.0 if checked(b) is None else type(b)()
        a, b = sort_key(a), sort_key(type(a)() if checked(b) is None else b)
    return (a > b) - (a < b)


def equal(left: Any, right: Any) -> bool:
    """The commonest comparisons, with a text, need no sort keys."""
    if type(right) is str:
        if type(left) is str:
            return left == right or left.lower() == right.lower()
        if left is None or type(left) is float:
            return left is None and not right
    return compare(left, right) == 0


def add(left: Cell, right: Cell) -> float:
    return finite(to_number(left) + to_number(right))


def subtract(left: Cell, right: Cell) -> float:
    return finite(to_number(left) - to_number(right))


def add_last(left: Cell, right: Cell) -> float:
    """In the last step of a formula or of SUM, what is left when two numbers cancel is 0."""
    total = add(left, right)
    return 0.0 if abs(total) < 8 * math.ulp(to_number(left)) else total


def subtract_last(left: Cell, right: Cell) -> float:
    return add_last(to_number(left), -to_number(right))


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
    "=": equal,
    "<>": lambda a, b: not equal(a, b),
    "<": lambda a, b: compare(a, b) < 0,
    ">": lambda a, b: compare(a, b) > 0,
    "<=": lambda a, b: compare(a, b) <= 0,
    ">=": lambda a, b: compare(a, b) >= 0,
}
