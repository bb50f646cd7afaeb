"""Sums, counts, ranks and other summaries of many cells."""

import math
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.arrays import Floats
from hydrosheet.formulas.functions.references import shape
from hydrosheet.formulas.functions.registry import FUNCTIONS, Context, define
from hydrosheet.formulas.operators import as_shown
from hydrosheet.formulas.searching import Numbers
from hydrosheet.formulas.values import (
    Array,
    Failure,
    Reference,
    attempt,
    checked,
    each,
    finite,
    to_number,
)

# Each has the fewest numbers that it needs, and what it gives for fewer.
_SUMMARIES: dict[str, tuple[int, float | str, Callable[[Numbers], Any]]] = {
    "SUM": (1, 0.0, lambda numbers: numbers.total),
    "SUMSQ": (1, 0.0, lambda numbers: Numbers(numbers.values**2).total),
    "PRODUCT": (1, 0.0, lambda numbers: numbers.values.prod()),
    "MIN": (1, 0.0, lambda numbers: numbers.values.min()),
    "MAX": (1, 0.0, lambda numbers: numbers.values.max()),
    "AVERAGE": (1, "#DIV/0!", lambda numbers: numbers.total / len(numbers.values)),
    "MEDIAN": (1, "#NUM!", lambda numbers: np.median(numbers.values)),
    "DEVSQ": (1, "#NUM!", lambda numbers: _variance(numbers, len(numbers.values) - 1)),
    "SKEW": (3, "#DIV/0!", lambda numbers: _skew(numbers.values)),
    "SKEW.P": (3, "#DIV/0!", lambda numbers: _moment(numbers.values, 3)),
    "KURT": (4, "#DIV/0!", lambda numbers: _kurtosis(numbers.values)),
    "VAR.S": (2, "#DIV/0!", lambda numbers: _variance(numbers, 1)),
    "VAR.P": (1, "#DIV/0!", lambda numbers: _variance(numbers, 0)),
    "STDEV.S": (2, "#DIV/0!", lambda numbers: _variance(numbers, 1) ** 0.5),
    "STDEV.P": (1, "#DIV/0!", lambda numbers: _variance(numbers, 0) ** 0.5),
}
_SUMMARIES |= {name: _SUMMARIES[f"{name}.S"] for name in ("VAR", "STDEV")}
_SUMMARIES |= {f"{name}P": _SUMMARIES[f"{name}.P"] for name in ("VAR", "STDEV")}
_SUBTOTALS = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM"),
    *("VAR.S", "VAR.P", "MEDIAN", "MODE.SNGL", "LARGE", "SMALL"),
    *("PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC"),
)
_SUBTOTAL_CALL = re.compile(r"\b(?:SUBTOTAL|AGGREGATE)\(", re.I)


def _variance(numbers: Numbers, lost: int) -> float:
    """Measured from the first number, so that equal numbers give exactly 0."""
    return float((numbers.values - numbers.values[0]).var(ddof=lost))


def _moment(values: Floats, power: int) -> float:
    """About the mean, in standard deviations."""
    deviations = values - values[0]
    deviations -= deviations.mean()
    if not deviations.any():
        raise Failure("#DIV/0!", "the numbers are all the same")
    return float(((deviations / deviations.std()) ** power).mean())


def _skew(values: Floats) -> float:
    n = len(values)
    return _moment(values, 3) * math.sqrt(n * (n - 1)) / (n - 2)


def _kurtosis(values: Floats) -> float:
    n = len(values)
    return (n - 1) * ((n + 1) * _moment(values, 4) - 3 * (n - 1)) / ((n - 2) * (n - 3))


def numbers_of(context: Context, *operands: Any) -> Numbers:
    """In a range or an array only numbers count. An error ends the operation."""
    if len(operands) == 1 and type(operands[0]) is Reference:
        return context.source.numbers(operands[0])
    parts: list[Any] = []
    for operand in operands:
        if type(operand) is Array:
            parts.append(Numbers.among(map(checked, _cells(operand))).values)
        elif type(operand) is not Reference:
            parts.append([to_number(operand)])
        elif operand.area.size > 1:
            parts.append(context.source.numbers(operand).values)
        elif type(cell := checked(context.contents(operand))) is float:
            parts.append([cell])
    return Numbers(np.concatenate([*parts, []]))


def _cells(array: Array) -> Any:
    """All but the blanks at the foot of whole columns."""
    return (array.cut(len(array.rows)) if array.ends_blank() else array).cells()


@define(" ".join(_SUMMARIES), "s*")
def _summary(context: Context, *operands: Any) -> float:
    numbers = numbers_of(context, *operands)
    fewest, otherwise, summarise = _SUMMARIES[context.name]
    if len(numbers.values) < fewest:
        if isinstance(otherwise, str):
            raise context.failure(otherwise, *operands)
        return otherwise
    if context.name not in numbers.results:
        with np.errstate(all="ignore"):
            numbers.results[context.name] = float(summarise(numbers))
    return finite(numbers.results[context.name])


@define("MINA MAXA AVERAGEA", "s*")
def _summary_of_all(context: Context, *operands: Any) -> Any:
    """In a range, a text counts as 0, and TRUE as 1. In an array neither counts."""
    cells: list[Cell] = []
    for operand in operands:
        if type(operand) is Reference:
            filled = context.source.filled(operand).values()
            cells += [0.0 if type(cell) is str else to_number(cell) for cell in filled]
        else:
            cells += context.array(operand).cells()
    return _named(context, context.name.removesuffix("A"), cells)


@define("COUNT", "r*")
def _count(context: Context, *operands: Any) -> float:
    """An error is not counted, and does not spoil the count."""
    total = 0.0
    for operand in operands:
        if type(operand) is Reference and operand.area.size == 1:
            if type(context.contents(operand)) is float:
                total += 1
        elif type(operand) is Reference:
            total += len(context.source.numbers(operand, past_errors=True).values)
        elif type(operand) is Array:
            total += sum(type(cell) is float for cell in _cells(operand))
        elif type(attempt(to_number, operand)) is float:
            total += 1
    return total


@define("COUNTA", "r*")
def _count_filled(context: Context, *operands: Any) -> float:
    total = 0.0
    for operand in operands:
        if type(operand) is Reference:
            total += context.source.count(operand)
        else:
            total += sum(cell is not None for cell in _cells(context.array(operand)))
    return total


@define("SUMPRODUCT", "a*")
def _sum_of_products(context: Context, *operands: Any) -> float:
    if len(set(map(shape, operands))) > 1:
        raise Failure("#VALUE!", "the ranges of SUMPRODUCT differ in size")
    arrays = [context.array(operand) for operand in operands]
    stored = max(len(array.rows) for array in arrays)
    products = np.ones(stored * arrays[0].width)
    with np.errstate(all="ignore"):
        for array in arrays:
            cells = array.cut(stored).cells()
            products *= [cell if type(cell) is float else _nothing(cell) for cell in cells]
        repeated = products[-arrays[0].width :].sum() * (arrays[0].height - stored)
    return finite(Numbers(products).total + float(repeated))


def _nothing(cell: Cell) -> float:
    checked(cell)
    return 0.0


@define("LARGE SMALL", "an")
def _by_rank(context: Context, operand: Any, rank: float) -> float:
    ascending = numbers_of(context, operand).ascending
    if not 1 <= rank <= len(ascending):
        raise context.failure("#NUM!", operand, rank)
    if context.name == "LARGE":
        rank = len(ascending) + 1 - rank
    return ascending[int(rank) - 1]


@define("RANK RANK.EQ RANK.AVG", "nr|n")
def _rank(context: Context, number: float, operand: Any, upward: float = 0) -> float:
    ascending = numbers_of(context, operand).ascending
    below, through = bisect_left(ascending, number), bisect_right(ascending, number)
    if below == through:
        raise context.failure("#N/A", number, operand)
    before = below if upward else len(ascending) - through
    return before + ((through - below + 1) / 2 if context.name == "RANK.AVG" else 1.0)


@define("PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC", "an")
def _percentile(context: Context, operand: Any, given: float) -> float:
    ascending = numbers_of(context, operand).ascending
    share = math.floor(given) / 4 if context.name.startswith("QUARTILE") else given
    if not ascending or not 0 <= share <= 1:
        raise context.failure("#NUM!", operand, given)
    index, beyond = divmod(share * (len(ascending) - 1), 1)
    low = ascending[int(index)]
    return finite(low + beyond * (ascending[int(index) + 1] - low)) if beyond else low


@define("PERCENTRANK PERCENTRANK.INC", "an|n")
def _percent_rank(context: Context, operand: Any, number: float, digits: float = 3) -> float:
    """It is cut off at so many digits, not rounded."""
    ascending = numbers_of(context, operand).ascending
    if digits < 1:
        raise context.failure("#NUM!", operand, number, digits)
    if not ascending or not ascending[0] <= number <= ascending[-1]:
        raise context.failure("#N/A", operand, number)
    rank: float = (at := bisect_left(ascending, number))
    if ascending[at] != number:
        rank -= (ascending[at] - number) / (ascending[at] - ascending[at - 1])
    share, scale = rank / (len(ascending) - 1) if ascending[1:] else 1, 10 ** int(min(digits, 15))
    return math.floor(as_shown(finite(share * scale))) / scale


@define("MODE MODE.SNGL MODE.MULT", "a*")
def _mode(context: Context, *operands: Any) -> Any:
    """Equally common numbers come in the order in which they first appear."""
    cells = (checked(cell) for operand in operands for cell in _cells(context.array(operand)))
    counts = Counter(cell for cell in cells if type(cell) is float)
    if (most := max(counts.values(), default=0)) < 2:
        raise context.failure("#N/A", *operands)
    modes = [number for number, count in counts.items() if count == most]
    return Array([[mode] for mode in modes]) if context.name == "MODE.MULT" else modes[0]


@define("FREQUENCY", "aa")
def _frequency(context: Context, operand: Any, limits: Any) -> Array:
    """The bins may come in any order. Of two that are equal, the first has the count."""
    ascending = numbers_of(context, operand).ascending
    bins = Numbers.among(map(checked, _cells(context.array(limits)))).values.tolist() or [0.0]
    counts, counted = [0.0] * len(bins), 0
    for at in sorted(range(len(bins)), key=bins.__getitem__):
        through = bisect_right(ascending, bins[at])
        counts[at], counted = float(through - counted), through
    return Array([[count] for count in (*counts, float(len(ascending) - counted))])


@define("SUBTOTAL", "nr*")
def _subtotal(context: Context, kind: float, *operands: Any) -> Any:
    if int(kind) not in (*range(1, 12), *range(101, 112)):
        raise context.failure("#VALUE!", kind, *operands)
    cells = _counted(context, operands, skip_hidden=kind > 100, skip_subtotals=True)
    return _named(context, _SUBTOTALS[int(kind) % 100 - 1], cells)


@define("AGGREGATE", "nna*")
def _aggregate(context: Context, kind: float, options: float, *operands: Any) -> Any:
    ranked = kind >= 14  # these take one array, then a rank
    if not (1 <= kind < 20 and 0 <= options < 8) or (ranked and len(operands) != 2):
        raise context.failure("#VALUE!", kind, options, *operands)
    operands, rank = (operands[:1], [context.contents(operands[1])]) if ranked else (operands, [])
    cells = _counted(context, operands, bool(int(options) & 1), options < 4)
    if int(options) & 2:
        cells = [cell for cell in cells if type(cell) is not CellError]
    name = _SUBTOTALS[int(kind) - 1]
    return each(lambda *k: _named(context, name, cells, *map(to_number, k)), rank)


def _named(context: Context, name: str, cells: list[Cell], *others: float) -> Any:
    column = Array([[cell] for cell in cells or [None]])
    return FUNCTIONS[name].body(Context(context.evaluator, name, context.in_array), column, *others)


def _counted(
    context: Context, operands: Any, skip_hidden: bool, skip_subtotals: bool
) -> list[Cell]:
    """The cells that a subtotal takes in. Rows hidden by a filter never count."""
    cells: list[Cell] = []
    for operand in operands:
        if type(operand) is not Reference:
            cells += context.array(operand).cells()
            continue
        sheet = context.source.book.sheets[operand.sheet]
        hidden = sheet.hidden_rows if skip_hidden or sheet.filtered else ()
        cells += [
            value
            for at, value in context.source.filled(operand).items()
            if at[0] not in hidden
            and not (skip_subtotals and _SUBTOTAL_CALL.search(sheet.formulas.get(at, "")))
        ]
    return cells
