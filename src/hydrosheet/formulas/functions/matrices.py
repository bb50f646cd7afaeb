"""Matrices and cash flows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hydrosheet.formulas.functions.registry import Context, define, with_defaults
from hydrosheet.formulas.values import (
    Array,
    Failure,
    Unsupported,
    check_size,
    checked,
    finite,
)


@define("NPV", "ns*")
def _present_value(context: Context, rate: float, *operands: Any) -> Any:
    flows = _cash_flows(context, *operands)
    return context.library("NPV", rate, Array([[flow] for flow in flows])) if flows else 0.0


@define("IRR", "a|N")
def _rate_of_return(context: Context, operand: Any, *guess: Any) -> Any:
    """The library stops at 8 digits, and Newton's method gives the rest."""
    flows = _cash_flows(context, operand) or [0.0]
    rate = _found(context, context.library("IRR", Array([[one] for one in flows]), *guess), flows)
    worth = np.polynomial.Polynomial(flows)  # at a discount factor
    with np.errstate(all="ignore"):
        factor = 1 / np.float64(1 + rate)
        better = float(1 / (factor - worth(factor) / worth.deriv()(factor)) - 1)
    return better if abs(better - rate) < 1e-6 else rate


@define("RATE", "nnn|nnN")
def _rate(context: Context, periods: float, *others: Any) -> float:
    if periods <= 0:
        raise context.failure("#NUM!", periods, *others)
    return _found(context, context.library("RATE", periods, *others), others[:3])


def _found(context: Context, rate: Any, flows: Sequence[float]) -> float:
    """Where money goes both ways, Excel's search may find a rate that the library's does not."""
    if type(rate) is not float and min(flows) < 0 < max(flows):
        raise Unsupported(f"the embedded engine finds no rate for {context.name}")
    return checked(rate)


def _cash_flows(context: Context, *operands: Any) -> list[Any]:
    """The numbers in order. A blank or a text takes up no period."""
    cells = (cell for one in operands for cell in context.array(one).cells())
    return [cell for cell in cells if type(checked(cell)) is float]


@define("SEQUENCE", "N|NNN")
def _sequence(context: Context, *given: Any) -> Any:
    height, width, start, step = numbers = with_defaults(given, 1.0, 1.0, 1.0, 1.0)
    if min(height, width) < 1:
        raise context.failure("#VALUE!" if min(height, width) < 0 else "#CALC!", *numbers)
    check_size(height, width)
    with np.errstate(all="ignore"):
        return from_matrix(
            start + step * np.arange(int(height) * int(width)).reshape(int(height), -1)
        )


def as_matrix(context: Context, operand: Any) -> Any:
    array = context.array(operand)
    if any(type(checked(cell)) is not float for cell in array.cells()):
        raise Failure("#VALUE!", f"{context.name} is given a cell that holds no number")
    return np.array(array.grid())


def from_matrix(matrix: Any) -> Array:
    return Array([list(map(finite, row)) for row in matrix.tolist()])


@define("MMULT", "AA")
def _matrix_product(context: Context, left: Any, right: Any) -> Array:
    a, b = as_matrix(context, left), as_matrix(context, right)
    if a.shape[1] != b.shape[0]:
        raise Failure("#VALUE!", "MMULT needs as many columns on the left as rows on the right")
    check_size(a.shape[0], b.shape[1])
    with np.errstate(all="ignore"):
        return from_matrix(a @ b)


@define("MINVERSE MDETERM", "a")
def _of_square(context: Context, operand: Any) -> Any:
    matrix = as_matrix(context, operand)
    if matrix.shape[0] != matrix.shape[1]:
        raise Failure("#VALUE!", f"{context.name} needs a square matrix")
    with np.errstate(all="ignore"):
        determinant = float(np.linalg.det(matrix))
        if context.name == "MDETERM":
            return finite(determinant)
        try:
            return from_matrix(np.linalg.inv(matrix))
        except np.linalg.LinAlgError:
            raise Failure("#NUM!", "the matrix has no inverse") from None


@define("MUNIT", "n")
def _identity(context: Context, size: float) -> Array:
    if size < 1:
        raise context.failure("#VALUE!", size)
    check_size(size, size)
    return from_matrix(np.eye(int(size)))
