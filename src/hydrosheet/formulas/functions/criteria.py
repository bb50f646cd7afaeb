"""Counting and adding the cells that meet criteria. formualizer miscounts blanks and errors."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from hydrosheet.cells.values import ERROR_CODES, Cell, CellError
from hydrosheet.files.xlsx.address import Area
from hydrosheet.formulas.functions.matching import cells_of, equal_to, places_of
from hydrosheet.formulas.functions.references import as_range, shape
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import COMPARISONS
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    Unsupported,
    attempt,
    checked,
    finite,
    to_number,
)

_CRITERION = re.compile(r"(<>|<=|>=|[<>=]|)(.*)", re.S)


def _read(criterion: Cell) -> tuple[str, Cell]:
    """The comparison and the value that a criterion such as ">=2" stands for."""
    found = _CRITERION.fullmatch(criterion) if isinstance(criterion, str) else None
    if found is None:
        return "", 0.0 if criterion is None else criterion
    sign, text = found.groups()
    if text.upper() in ERROR_CODES:
        return sign, CellError(text.upper())
    if text.upper() in ("TRUE", "FALSE"):
        return sign, text.upper() == "TRUE"
    # An id such as "1-2" is matched as text, but cannot be ranked as a date would be.
    with suppress(Failure, *([Unsupported] if sign in ("", "=", "<>") else [])):
        return sign, to_number(text)
    return sign, text


def _meeting(criterion: Cell, array: Array) -> set[int]:
    sign, value = _read(criterion)
    if sign not in ("", "=", "<>"):
        return {
            at
            for (kind, cell), places in places_of(array).items()
            if kind is type(value) and attempt(COMPARISONS[sign], cell, value) is True
            for at in places
        }
    equal = set(equal_to(None if value == "" else value, array))
    if sign == "<>":
        return set(range(len(cells_of(array)))) - equal
    if value == "" and not sign:
        return equal.union(equal_to("", array))
    if type(value) is float:  # a number stored as text counts too
        return equal.union(*(each for text, each in _number_texts(array) if text == value))
    return equal


@lru_cache(maxsize=32)
def _number_texts(array: Array) -> list[tuple[float, list[int]]]:
    found = []
    for (kind, text), places in places_of(array).items():
        with suppress(Failure, Unsupported):
            found += [(to_number(text), places)] if kind is str else []
    return found


def _chosen(context: Context, values: Any, pairs: tuple[Any, ...]) -> list[tuple[Cell, int]]:
    """The values at which every range meets its criterion, each with how often it repeats."""
    ranges = [as_range(context, operand) for operand in (values, *pairs[::2])]
    if len(set(map(shape, ranges))) > 1:
        raise Failure("#VALUE!", f"the ranges of {context.name} differ in size")
    arrays = [context.evaluator.source.array(one) for one in ranges]
    stored = max(len(array.rows) for array in arrays)
    first, *tested = (
        a if len(a.rows) == stored else Array([a.row(at) for at in range(stored)], a.height)
        for a in arrays
    )
    places = set.intersection(*map(_meeting, pairs[1::2], tested))
    cells, last_row = cells_of(first), (stored - 1) * first.width
    return [
        (cells[at], first.height - stored + 1 if at >= last_row else 1) for at in sorted(places)
    ]


@define("COUNTIF", "re")
@define("COUNTIFS", "re**")
def _count_where(context: Context, *pairs: Any) -> float:
    return float(sum(times for _, times in _chosen(context, pairs[0], pairs)))


@define("COUNTBLANK", "r")
def _count_blank(context: Context, operand: Any) -> float:
    return _count_where(context, operand, "")


@define("SUMIFS AVERAGEIFS MAXIFS MINIFS", "rre**")
def _total_where(context: Context, values: Any, *pairs: Any) -> float:
    cells = (checked(cell) for cell, _ in _chosen(context, values, pairs))
    numbers = [cell for cell in cells if type(cell) is float]
    if context.name in ("MAXIFS", "MINIFS"):
        return (max if context.name == "MAXIFS" else min)(numbers, default=0.0)
    if context.name.startswith("SUM"):
        return finite(sum(numbers, 0.0))
    if not numbers:
        raise Failure("#DIV/0!", f"no number meets the criteria of {context.name}")
    return finite(sum(numbers) / len(numbers))


@define("SUMIF AVERAGEIF", "re|R")
def _total_if(context: Context, tested: Any, criterion: Any, values: Any = SKIPPED) -> float:
    """Of the range to add, only its first cell counts: it takes the shape of the other."""
    sheet, area = as_range(context, tested if values is SKIPPED else values)
    values = Reference(sheet, Area.at(area.first, *shape(tested)))
    return _total_where(context, values, tested, criterion)


@define("COUNT", "r*")
def _count(context: Context, *operands: Any) -> float:
    """An error is not counted, and does not spoil the count."""
    total = 0.0
    for operand in operands:
        if type(operand) is Reference:
            cells = context.evaluator.source.filled(operand).values()
            total += sum(type(cell) is float for cell in cells)
        elif type(operand) is Array:
            total += sum(type(cell) is float for cell in operand.cells())
        else:
            total += type(attempt(to_number, operand)) is float
    return total
