"""A bracketed root finder, to full precision, for one value or an array of them.

The method is Chandrupatla's (1997): inverse quadratic interpolation where the last three points
make it safe, and bisection elsewhere. scipy has it too, but its import and its fixed cost for each
call are far more than a cell's whole calculation.
"""

import math
import sys
from collections.abc import Callable
from typing import Any, overload

import numpy as np

from hydrosheet.core.arrays import Floats, Real, Truth
from hydrosheet.core.working import SILENT, listening, require

_EPSILON = sys.float_info.epsilon
_TINY = sys.float_info.min
_MOST_STEPS = 2200  # enough to bisect the whole range of doubles

Residual = Callable[[Any], Real]  # of a float, or of an array where the ends are arrays


@overload
def find_root(
    residual: Callable[[float], float], low: float, high: float, failure: str = ..., **values: Any
) -> float: ...
@overload
def find_root(
    residual: Residual, low: Real, high: Real, failure: str = ..., **values: Any
) -> Real: ...
def find_root(
    residual: Residual, low: Real, high: Real, failure: str = "there is no solution", **values: Any
) -> Real:
    """The x from `low` to `high` at which `residual(x)` changes sign.

    The ends and the residual broadcast together, and `residual` always gets every row, so it may
    close over arrays. Its steps and warnings are dropped. Rows where the ends have the same sign,
    or where the residual is NaN or jumps across zero, are refused with `failure`, a format string
    over `values`.

    >>> find_root(lambda x: x * x - 2, 0.0, 2.0) == math.sqrt(2)
    True
    """
    root: Real
    found: Truth
    with listening(SILENT), np.errstate(all="ignore"):
        at_low, at_high = _at(residual, low), _at(residual, high)
        require((at_low <= 0) & (at_high >= 0) | (at_low >= 0) & (at_high <= 0), failure, **values)
        ends = (low, high, at_low, at_high)
        if all(isinstance(end, float | int) for end in ends) or not any(map(np.ndim, ends)):
            root, found = _one(residual, *map(float, ends))
        else:
            root, found = _many(residual, *np.broadcast_arrays(*(1.0 * end for end in ends)))
    require(found, failure, **values)
    return root


def _at(residual: Residual, x: Real) -> Real:
    """The residual. Plain floats are quick, but raise or turn complex where numpy's do not."""
    if type(x) not in (float, int):
        return residual(x)
    try:
        value = residual(x)
    except ArithmeticError:
        return residual(np.float64(x))
    return residual(np.float64(x)) if isinstance(value, complex) else value


def _is_smooth(a: Real, b: Real, c: Real, fa: Real, fb: Real, fc: Real) -> Truth:
    """Whether the inverse parabola through the three points is monotonic between them."""
    xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
    return (phi * phi < xi) & ((1 - phi) * (1 - phi) < 1 - xi)


def _interpolate(a: Real, b: Real, c: Real, fa: Real, fb: Real, fc: Real) -> Real:
    towards_b = fa / (fb - fa) * fc / (fb - fc)
    towards_c = fa / (fc - fa) * fb / (fc - fb)
    return a + towards_b * (b - a) + towards_c * (c - a)


def _is_root(left: Real, width: Real, first_left: Real, first_width: Real) -> Truth:
    """Whether what is left of the residual shrank with the bracket; at a jump it does not."""
    return (left <= 1e-4 * first_left) | (width > 1e-9 * first_width)


def _one(residual: Residual, a: float, b: float, fa: float, fb: float) -> tuple[float, Truth]:
    """a is the newest point, b the other end of the bracket, and c the point last dropped."""
    first = max(abs(fa), abs(fb)), abs(b - a)
    x = a / 2 + b / 2
    for _ in range(_MOST_STEPS):
        best, left = (a, abs(fa)) if abs(fa) < abs(fb) else (b, abs(fb))
        margin = _EPSILON * abs(best) + _TINY
        if left == 0 or abs(b - a) <= 2 * margin:
            return best, _is_root(left, abs(b - a), *first)
        x = min(max(x, min(a, b) + margin), max(a, b) - margin)
        fx = float(_at(residual, x))
        if math.isnan(fx):
            break
        if (fx < 0) == (fa < 0):
            a, c, fa, fc = x, a, fx, fa
        else:
            a, b, c, fa, fb, fc = x, a, b, fx, fa, fb
        points = a, b, c, fa, fb, fc
        x = float(_interpolate(*points)) if _is_smooth(*points) else a / 2 + b / 2
    return math.nan, False


def _many(residual: Residual, a: Floats, b: Floats, fa: Floats, fb: Floats) -> tuple[Floats, Truth]:
    """`_one` for arrays. A row that is done waits at its best point for the rest."""
    first = np.maximum(abs(fa), abs(fb)), abs(b - a)
    x = a / 2 + b / 2
    broken = np.zeros(a.shape, dtype=bool)
    for _ in range(_MOST_STEPS):
        best = np.where(abs(fa) < abs(fb), a, b)
        left = np.minimum(abs(fa), abs(fb))
        margin = _EPSILON * abs(best) + _TINY
        done = (left == 0) | (abs(b - a) <= 2 * margin) | broken
        if done.all():
            break
        x = np.where(done, a, np.clip(x, np.minimum(a, b) + margin, np.maximum(a, b) - margin))
        fx = np.where(done, fa, residual(x))
        broken |= np.isnan(fx)
        same = (fx < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        points = a, b, c, fa, fb, fc
        x = np.where(_is_smooth(*points), _interpolate(*points), a / 2 + b / 2)
    return best, done & ~broken & _is_root(left, abs(b - a), *first)
