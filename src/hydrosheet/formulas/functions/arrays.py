"""Functions of whole arrays."""

import math
import re
from collections import Counter
from typing import Any

import numpy as np

from hydrosheet.cells.values import CellError
from hydrosheet.formulas.functions.references import shape
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    as_array,
    check_size,
    checked,
    each,
    finite,
    to_number,
)

_SUBTOTALS = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM"),
    *("VAR.S", "VAR.P", "MEDIAN", "MODE.SNGL", "LARGE", "SMALL"),
    *("PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC"),
)
_SUBTOTAL_CALL = re.compile(r"\b(?:SUBTOTAL|AGGREGATE)\(", re.I)


@define("SUMPRODUCT", "a*")
def _sum_of_products(context: Context, *operands: Any) -> float:
    if len(set(map(shape, operands))) > 1:
        raise Failure("#VALUE!", "the ranges of SUMPRODUCT differ in size")

    def product(*cells: Any) -> float:
        return math.prod([cell if type(checked(cell)) is float else 0.0 for cell in cells])

    products = each(product, [as_array(context.contents(operand)) for operand in operands])
    sums = [sum(map(checked, row)) for row in products.rows]
    return finite(sum(sums) + sums[-1] * (products.height - len(sums)))


@define("SLOPE INTERCEPT RSQ CORREL PEARSON STEYX COVARIANCE.P COVARIANCE.S COVAR", "aa")
@define("SUMX2MY2 SUMX2PY2 SUMXMY2", "aa")
def _of_pairs(context: Context, ys: Any, xs: Any) -> Any:
    name = "COVARIANCE.P" if context.name == "COVAR" else context.name
    return context.library(name, *_pairs(context, ys, xs))


@define("FORECAST FORECAST.LINEAR", "naa")
def _forecast(context: Context, x: float, ys: Any, xs: Any) -> Any:
    return context.library("FORECAST.LINEAR", x, *_pairs(context, ys, xs))


def _pairs(context: Context, *operands: Any) -> list[Array]:
    """Two series without the rows in which either has no number."""
    first, second = ([*map(checked, as_array(context.contents(one)).cells())] for one in operands)
    if len(first) != len(second):
        raise Failure("#N/A", f"the ranges of {context.name} differ in size")
    pairs = [(a, b) for a, b in zip(first, second, strict=True) if type(a) is type(b) is float]
    if not pairs:
        raise context.failure("#DIV/0!", *operands)
    return [Array([list(series)]) for series in zip(*pairs, strict=True)]


@define("NPV", "ns*")
def _present_value(context: Context, rate: float, *operands: Any) -> Any:
    flows = _cash_flows(context, *operands)
    return context.library("NPV", rate, Array([flows])) if flows else 0.0


@define("IRR", "r|n")
def _rate_of_return(context: Context, operand: Any, *guess: float) -> Any:
    return context.library("IRR", Array([_cash_flows(context, operand) or [0.0]]), *guess)


def _cash_flows(context: Context, *operands: Any) -> list[Any]:
    """The numbers in order. A blank or a text takes up no period."""
    cells = (cell for one in operands for cell in as_array(context.contents(one)).cells())
    return [cell for cell in cells if type(checked(cell)) is float]


@define("LINEST LOGEST", "a|ABb")
@define("TREND GROWTH", "a|AAB")
def _regression(context: Context, ys: Any, xs: Any = SKIPPED, *rest: Any) -> Any:
    if xs is SKIPPED:
        xs = _sequence(context, *map(float, shape(ys)))
    series = [_numbers(_matrix(context, operand)) for operand in (ys, xs)]
    defaults = (series[1], True) if context.name in ("TREND", "GROWTH") else (True, False)
    rest = tuple(d if given is SKIPPED else given for d, given in zip(defaults, rest, strict=False))
    return context.library(context.name, *series, *map(context.contents, rest))


@define("MODE MODE.SNGL", "a*")
def _mode(context: Context, *operands: Any) -> float:
    """Of equally common numbers, the first."""
    cells = (cell for operand in operands for cell in as_array(context.contents(operand)).cells())
    counts = Counter(cell for cell in map(checked, cells) if type(cell) is float)
    if max(counts.values(), default=0) < 2:
        raise context.failure("#N/A", *operands)
    return counts.most_common(1)[0][0]


@define("SEQUENCE", "v|vvv")
def _sequence(context: Context, *given: Any) -> Any:
    numbers = [1.0 if value is None else to_number(value) for value in given]
    height, width, start, step = numbers + [1.0] * (4 - len(numbers))
    if min(height, width) < 1:
        raise context.failure("#VALUE!" if min(height, width) < 0 else "#CALC!", *numbers)
    check_size(height, width)
    with np.errstate(all="ignore"):
        return _numbers(start + step * np.arange(int(height) * int(width)).reshape(int(height), -1))


def _matrix(context: Context, operand: Any) -> Any:
    array = as_array(context.contents(operand))
    if any(type(checked(cell)) is not float for cell in array.cells()):
        raise Failure("#VALUE!", f"{context.name} is given a cell that holds no number")
    return np.array(array.grid())


def _numbers(matrix: Any) -> Array:
    return Array([list(map(finite, row)) for row in matrix.tolist()])


@define("MMULT", "aa")
def _matrix_product(context: Context, left: Any, right: Any) -> Array:
    a, b = _matrix(context, left), _matrix(context, right)
    if a.shape[1] != b.shape[0]:
        raise Failure("#VALUE!", "MMULT needs as many columns on the left as rows on the right")
    check_size(a.shape[0], b.shape[1])
    with np.errstate(all="ignore"):
        return _numbers(a @ b)


@define("MINVERSE MDETERM", "a")
def _of_square(context: Context, operand: Any) -> Any:
    matrix = _matrix(context, operand)
    if matrix.shape[0] != matrix.shape[1]:
        raise Failure("#VALUE!", f"{context.name} needs a square matrix")
    with np.errstate(all="ignore"):
        determinant = float(np.linalg.det(matrix))
        if context.name == "MDETERM":
            return finite(determinant)
        try:
            return _numbers(np.linalg.inv(matrix))
        except np.linalg.LinAlgError:
            raise Failure("#NUM!", "the matrix has no inverse") from None


@define("MUNIT", "n")
def _identity(context: Context, size: float) -> Array:
    if size < 1:
        raise context.failure("#VALUE!", size)
    check_size(size, size)
    return _numbers(np.eye(int(size)))


@define("SUBTOTAL", "nr*")
def _subtotal(context: Context, kind: float, *operands: Any) -> Any:
    if int(kind) not in (*range(1, 12), *range(101, 112)):
        raise context.failure("#VALUE!", kind, *operands)
    cells = _counted(context, operands, skip_hidden=kind > 100, skip_subtotals=True)
    return context.library(_SUBTOTALS[int(kind) % 100 - 1], Array([cells or [None]]))


@define("AGGREGATE", "nna*")
def _aggregate(context: Context, kind: float, options: float, *operands: Any) -> Any:
    ranked = kind >= 14  # these take one array, then a rank
    if not (1 <= kind < 20 and 0 <= options < 8) or (ranked and len(operands) != 2):
        raise context.failure("#VALUE!", kind, options, *operands)
    operands, rank = (operands[:1], [context.contents(operands[1])]) if ranked else (operands, [])
    cells = _counted(context, operands, bool(int(options) & 1), options < 4)
    if int(options) & 2:
        cells = [cell for cell in cells if type(cell) is not CellError]
    name, array = _SUBTOTALS[int(kind) - 1], Array([cells or [None]])
    return each(lambda *k: context.library(name, array, *map(to_number, k)), rank)


def _counted(context: Context, operands: Any, skip_hidden: bool, skip_subtotals: bool) -> list[Any]:
    """The cells that a subtotal takes in. Rows hidden by a filter never count."""
    source = context.evaluator.source
    cells: list[Any] = []
    for operand in operands:
        if type(operand) is not Reference:
            cells += as_array(context.contents(operand)).cells()
            continue
        sheet = source.book.sheets[operand.sheet]
        hidden = sheet.hidden_rows if skip_hidden or sheet.filtered else ()
        cells += [
            value
            for at, value in source.filled(operand).items()
            if at[0] not in hidden
            and not (skip_subtotals and _SUBTOTAL_CALL.search(sheet.formulas.get(at, "")))
        ]
    return cells
