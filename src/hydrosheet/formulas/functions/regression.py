"""Lines and curves of best fit, and other functions of paired series.

They work from deviations and a QR factorisation. The library's normal equations lose half the
digits of a polynomial that is fitted to a pump curve.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.arrays import Floats
from hydrosheet.formulas.functions.matrices import as_matrix, from_matrix
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.values import SKIPPED, Array, Failure, Unsupported, checked, finite


class _Pairs(NamedTuple):
    """`xx`, `xy` and `yy` are sums of products of deviations from the means."""

    ys: Floats
    xs: Floats
    mean_y: float
    mean_x: float
    xx: float
    xy: float
    yy: float

    @property
    def size(self) -> int:
        return len(self.xs)

    def at(self, x: float) -> float:
        return self.mean_y + self.xy / self.xx * (x - self.mean_x)


_OF_PAIRS: dict[str, Callable[[_Pairs], Any]] = {
    "SLOPE": lambda p: p.xy / p.xx,
    "INTERCEPT": lambda p: p.at(0),
    "RSQ": lambda p: p.xy / p.xx * p.xy / p.yy,
    "CORREL": lambda p: p.xy / p.xx**0.5 / p.yy**0.5,
    "STEYX": lambda p: (max(p.yy - p.xy / p.xx * p.xy, 0) / max(p.size - 2, 0)) ** 0.5,
    "COVARIANCE.P": lambda p: p.xy / p.size,
    "COVARIANCE.S": lambda p: p.xy / (p.size - 1),
    "SUMX2MY2": lambda p: (p.ys**2 - p.xs**2).sum(),
    "SUMX2PY2": lambda p: (p.ys**2 + p.xs**2).sum(),
    "SUMXMY2": lambda p: ((p.ys - p.xs) ** 2).sum(),
}
_OF_PAIRS |= {"PEARSON": _OF_PAIRS["CORREL"], "COVAR": _OF_PAIRS["COVARIANCE.P"]}


@define(" ".join(_OF_PAIRS), "aa")
def _of_pairs(context: Context, ys: Any, xs: Any, x: float | None = None) -> float:
    try:
        with np.errstate(all="ignore"):
            pairs = _paired(context.name, context.array(ys), context.array(xs))
            return finite(float(_OF_PAIRS[context.name](pairs) if x is None else pairs.at(x)))
    except ZeroDivisionError:
        raise context.failure("#DIV/0!", ys, xs) from None


@define("FORECAST FORECAST.LINEAR", "naa")
def _forecast(context: Context, x: float, ys: Any, xs: Any) -> float:
    return _of_pairs(context, ys, xs, x)


@lru_cache(maxsize=16)
def _paired(name: str, *arrays: Array) -> _Pairs:
    """Two series without the rows in which either has no number."""
    if len({array.height * array.width for array in arrays}) > 1:
        raise Failure("#N/A", f"the ranges of {name} differ in size")
    if all(array.ends_blank() and array.width == arrays[0].width for array in arrays):
        arrays = tuple(array.cut(max(len(one.rows) for one in arrays)) for array in arrays)
    first, second = ([*map(checked, array.cells())] for array in arrays)
    pairs = [(y, x) for y, x in zip(first, second, strict=True) if type(y) is type(x) is float]
    if not pairs:
        raise ZeroDivisionError
    both = np.array(pairs)
    means = _means(both)
    (yy, xy), (_, xx) = ((both - means).T @ (both - means)).tolist()
    return _Pairs(both[:, 0], both[:, 1], float(means[0]), float(means[1]), xx, xy, yy)


def _means(columns: Floats) -> Floats:
    """Measured from the first row, so that equal numbers deviate by exactly 0."""
    return columns[0] + (columns - columns[0]).mean(axis=0)


class _Fit:
    """y = intercept + xs @ slopes, by least squares. An x that never varies has a slope of 0."""

    def __init__(self, context: Context, ys: Any, xs: Any, has_intercept: Any) -> None:
        y = as_matrix(context, ys)
        x = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is SKIPPED else as_matrix(context, xs)
        self.given_xs, self.has_intercept = x, has_intercept is not False
        self.by_row = x.shape != y.shape and y.shape[1] > 1  # each variable has a row, not a column
        self.is_logarithmic = context.name in ("LOGEST", "GROWTH")
        if x.shape == y.shape:
            x = x.reshape(-1, 1)
        elif self.by_row:
            x = x.T
        if len(x) != y.size or (min(y.shape) > 1 and x.size != y.size):
            raise Failure("#REF!", f"the ranges of {context.name} differ in size")
        if self.is_logarithmic and (y <= 0).any():
            raise Failure("#NUM!", f"{context.name} needs values above 0")
        y = np.log(y.ravel()) if self.is_logarithmic else y.ravel()
        self.mean_x = _means(x) if self.has_intercept else np.zeros(x.shape[1])
        mean_y = _means(y) if self.has_intercept else 0.0
        self.x, self.y = x - self.mean_x, y - mean_y
        self._solve(context.name)
        self.intercept = mean_y - self.mean_x @ self.slopes

    def _solve(self, name: str) -> None:
        sizes = np.linalg.norm(self.x, axis=0)
        finite(float(sizes.sum() + np.linalg.norm(self.y)))
        self.varies = sizes > 0
        q, r = np.linalg.qr(self.x[:, self.varies] / sizes[self.varies])
        if r.shape[0] < r.shape[1] or (abs(r.diagonal()) < 1e-13).any():
            raise Unsupported(f"the columns of {name} depend on each other, so it has many answers")
        self.inverse = np.zeros((len(sizes), len(r)))
        self.inverse[self.varies] = np.linalg.inv(r) / sizes[self.varies, None]
        self.slopes = self.inverse @ (q.T @ self.y)
        self.slopes += self.inverse @ (q.T @ (self.y - self.x @ self.slopes))  # the last digits

    def restored(self, values: Floats) -> Floats:
        return np.exp(values) if self.is_logarithmic else values


@define("LINEST LOGEST", "a|ABb")
@np.errstate(all="ignore")
def _coefficients(
    context: Context, ys: Any, xs: Any = SKIPPED, has_intercept: Any = True, more: bool = False
) -> Array:
    fit = _Fit(context, ys, xs, has_intercept)
    first = from_matrix(fit.restored(np.array([[*fit.slopes[::-1], fit.intercept]])))
    return Array(first.rows + _statistics(fit)) if more else first


def _statistics(fit: _Fit) -> list[list[Cell]]:
    """Rows 2 to 5 of LINEST."""
    absent = CellError("#N/A", "LINEST has no value here")
    variables = int(fit.varies.sum())
    freedom = len(fit.y) - variables - int(fit.has_intercept)
    explained, left = ((fit.x @ fit.slopes) ** 2).sum(), ((fit.y - fit.x @ fit.slopes) ** 2).sum()
    if not freedom:
        left = np.float64(0)
    error = np.sqrt(left / max(freedom, 1))
    at_origin = error * np.sqrt(1 / len(fit.y) + ((fit.mean_x @ fit.inverse) ** 2).sum())
    rows: list[list[Any]] = [
        [*(error * np.linalg.norm(fit.inverse, axis=1))[::-1], at_origin],
        [explained / (explained + left) if left else 1, error],
        [explained / variables / error**2, freedom],
        [explained, left],
    ]
    overflow = CellError("#NUM!", "the fit is exact, so LINEST has no F statistic")
    cells: list[list[Cell]] = [[float(v) if np.isfinite(v) else overflow for v in r] for r in rows]
    if not fit.has_intercept:
        cells[0][-1] = absent
    return [row + [absent] * (len(cells[0]) - len(row)) for row in cells]


@define("TREND GROWTH", "a|AAB")
@np.errstate(all="ignore")
def _predictions(
    context: Context, ys: Any, xs: Any = SKIPPED, new: Any = SKIPPED, has_intercept: Any = True
) -> Array:
    fit = _Fit(context, ys, xs, has_intercept)
    x = fit.given_xs if new is SKIPPED else as_matrix(context, new)
    if len(fit.slopes) == 1:
        return from_matrix(fit.restored(fit.intercept + x * fit.slopes[0]))
    if x.shape[0 if fit.by_row else 1] != len(fit.slopes):
        raise Failure("#REF!", f"the new values of {context.name} are for other variables")
    sums = fit.slopes[None] @ x if fit.by_row else x @ fit.slopes[:, None]
    return from_matrix(fit.restored(fit.intercept + sums))
