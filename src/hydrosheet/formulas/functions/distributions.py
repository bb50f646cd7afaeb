"""Probability distributions, from scipy, which keeps its digits in the tails.

Each is given with the arguments that Excel accepts. Counts and degrees of freedom lose their
fractions.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np

from hydrosheet.formulas.functions.registry import Context, F, define
from hydrosheet.formulas.values import SKIPPED, Failure, Unsupported

_MOST_FREEDOM = 1e10


def _distribution(names: str, signature: str) -> Callable[[F], F]:
    """The formula is given scipy.special first, and gives None for arguments that it refuses."""

    def register(formula: F) -> F:
        @define(names, signature)
        def body(context: Context, *arguments: Any) -> float:
            from scipy import special

            try:
                with np.errstate(all="ignore"):
                    result = formula(special, *arguments)
            except (ArithmeticError, ValueError):
                result = math.nan
            if result is None or math.isinf(result):
                raise context.failure("#NUM!", *arguments)
            if math.isnan(result):
                raise Unsupported(f"the embedded engine cannot compute {context.name} so far out")
            return float(result) + 0.0

        return formula

    return register


def _is_free(*degrees: float) -> bool:
    return all(1 <= each <= _MOST_FREEDOM for each in degrees)


@_distribution("NORM.DIST NORMDIST", "nnnb")
def _normal(s: Any, x: float, mean: float, deviation: float, cumulative: bool) -> Any:
    return _standard(s, (x - mean) / deviation, cumulative, deviation) if deviation > 0 else None


@_distribution("NORM.S.DIST", "nb")
@_distribution("NORMSDIST", "n")
def _standard(s: Any, z: float, cumulative: bool = True, scale: float = 1) -> Any:
    return s.ndtr(z) if cumulative else math.exp(-z * z / 2) / math.sqrt(2 * math.pi) / scale


_distribution("PHI", "n")(lambda s, z: _standard(s, z, cumulative=False))
_distribution("GAUSS", "n")(lambda s, z: s.erf(z / math.sqrt(2)) / 2)
_distribution("NORM.S.INV NORMSINV", "n")(lambda s, p: s.ndtri(p) if 0 < p < 1 else None)
_distribution("GAMMALN GAMMALN.PRECISE", "n")(lambda s, x: s.gammaln(x) if x > 0 else None)


@_distribution("NORM.INV NORMINV", "nnn")
def _normal_inverse(s: Any, p: float, mean: float, deviation: float) -> Any:
    return mean + deviation * s.ndtri(p) if 0 < p < 1 and deviation > 0 else None


@_distribution("LOGNORM.DIST", "nnnb")
@_distribution("LOGNORMDIST", "nnn")
def _log_normal(s: Any, x: float, mean: float, deviation: float, cumulative: bool = True) -> Any:
    if x <= 0 or deviation <= 0:
        return None
    return _standard(s, (math.log(x) - mean) / deviation, cumulative, deviation * x)


@_distribution("LOGNORM.INV LOGINV", "nnn")
def _log_normal_inverse(s: Any, p: float, mean: float, deviation: float) -> Any:
    return np.exp(mean + deviation * s.ndtri(p)) if 0 < p < 1 and deviation > 0 else None


@_distribution("GAMMA.DIST GAMMADIST", "nnnb")
def _gamma(s: Any, x: float, shape: float, scale: float, cumulative: bool) -> Any:
    if x < 0 or shape <= 0 or scale <= 0:
        return None
    if cumulative:
        return s.gammainc(shape, x / scale)
    if shape > 1e6:  # the logarithms cancel
        return math.nan
    return np.exp(s.xlogy(shape - 1, x / scale) - x / scale - s.gammaln(shape)) / scale


@_distribution("GAMMA.INV GAMMAINV", "nnn")
def _gamma_inverse(s: Any, p: float, shape: float, scale: float) -> Any:
    return s.gammaincinv(shape, p) * scale if 0 <= p < 1 and min(shape, scale) > 0 else None


@_distribution("CHISQ.DIST", "nnb")
def _chi_square(s: Any, x: float, freedom: float, cumulative: bool) -> Any:
    return _gamma(s, x, int(freedom) / 2, 2, cumulative) if _is_free(freedom) else None


@_distribution("CHISQ.DIST.RT CHIDIST", "nn")
def _chi_square_right(s: Any, x: float, freedom: float) -> Any:
    return s.chdtrc(int(freedom), x) if x >= 0 and _is_free(freedom) else None


@_distribution("CHISQ.INV", "nn")
def _chi_square_inverse(s: Any, p: float, freedom: float) -> Any:
    return 2 * s.gammaincinv(int(freedom) / 2, p) if 0 <= p < 1 and _is_free(freedom) else None


@_distribution("CHISQ.INV.RT CHIINV", "nn")
def _chi_square_right_inverse(s: Any, p: float, freedom: float) -> Any:
    return 2 * s.gammainccinv(int(freedom) / 2, p) if 0 < p <= 1 and _is_free(freedom) else None


@_distribution("EXPON.DIST EXPONDIST", "nnb")
def _exponential(_: Any, x: float, rate: float, cumulative: bool) -> Any:
    if x < 0 or rate <= 0:
        return None
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


@_distribution("WEIBULL.DIST WEIBULL", "nnnb")
def _weibull(_: Any, x: float, shape: float, scale: float, cumulative: bool) -> Any:
    if x < 0 or shape <= 0 or scale <= 0:
        return None
    power = np.float64(x / scale) ** shape
    if cumulative:
        return -np.expm1(-power)
    return shape / x * np.exp(shape * math.log(x / scale) - power) if x else 0.0


@_distribution("POISSON.DIST POISSON", "nnb")
def _poisson(s: Any, count: float, mean: float, cumulative: bool) -> Any:
    if count < 0 or mean < 0:
        return None
    return (
        s.gammaincc(count // 1 + 1, mean)
        if cumulative
        else _gamma(s, mean, count // 1 + 1, 1, False)
    )


def _beta_density(s: Any, x: float, a: float, b: float) -> Any:
    if a + b > 2e6:  # the logarithms cancel
        return math.nan
    return np.exp(s.xlogy(a - 1, x) + s.xlog1py(b - 1, -x) - s.betaln(a, b))


@_distribution("BINOM.DIST BINOMDIST", "nnnb")
def _binomial(s: Any, hits: float, trials: float, p: float, cumulative: bool) -> Any:
    k, n = hits // 1, trials // 1
    if not (0 <= k <= n and 0 <= p <= 1):
        return None
    if cumulative:
        return s.betaincc(k + 1, n - k, p) if k < n else 1.0
    return _beta_density(s, p, k + 1, n - k + 1) / (n + 1)


@_distribution("NEGBINOM.DIST", "nnnb")
@_distribution("NEGBINOMDIST", "nnn")
def _negative_binomial(
    s: Any, misses: float, hits: float, p: float, cumulative: bool = False
) -> Any:
    k, r = misses // 1, hits // 1
    if k < 0 or r < 1 or not 0 < p < 1:
        return None
    return s.betainc(r, k + 1, p) if cumulative else p / (r + k) * _beta_density(s, p, r, k + 1)


@_distribution("BINOM.INV CRITBINOM", "nnn")
def _binomial_inverse(s: Any, trials: float, p: float, level: float) -> Any:
    if not (0 <= trials < 2**31 and 0 < p < 1 and 0 < level < 1):
        return None
    counts = range(int(trials) + 1)
    return bisect_left(counts, level * (1 - 1e-14), key=lambda k: _binomial(s, k, trials, p, True))


def _ends(low: Any, high: Any) -> tuple[float, float]:
    return 0.0 if low is SKIPPED else low, 1.0 if high is SKIPPED else high


@_distribution("BETA.DIST", "nnnb|NN")
def _beta(
    s: Any, x: float, a: float, b: float, cumulative: bool, low: Any = 0.0, high: Any = 1.0
) -> Any:
    low, high = _ends(low, high)
    if min(a, b) <= 0 or not low <= x <= high or low == high:
        return None
    share = (x - low) / (high - low)
    return s.betainc(a, b, share) if cumulative else _beta_density(s, share, a, b) / (high - low)


_distribution("BETADIST", "nnn|NN")(lambda s, x, a, b, *ends: _beta(s, x, a, b, True, *ends))


@_distribution("BETA.INV BETAINV", "nnn|NN")
def _beta_inverse(s: Any, p: float, a: float, b: float, low: Any = 0.0, high: Any = 1.0) -> Any:
    low, high = _ends(low, high)
    is_possible = 0 < p < 1 and min(a, b) > 0 and low < high
    return low + (high - low) * s.betaincinv(a, b, p) if is_possible else None


@_distribution("T.DIST", "nnb")
def _student(s: Any, t: float, freedom: float, cumulative: bool) -> Any:
    if not _is_free(n := freedom // 1):
        return None
    if cumulative:
        return s.stdtr(n, t)
    return math.exp(-(n + 1) / 2 * math.log1p(t * t / n) - s.betaln(n / 2, 0.5)) / math.sqrt(n)


@_distribution("T.DIST.RT", "nn")
def _student_right(s: Any, t: float, freedom: float) -> Any:
    return s.stdtr(freedom // 1, -t) if _is_free(freedom) else None


@_distribution("T.DIST.2T", "nn")
@_distribution("TDIST", "nnn")
def _student_tails(s: Any, t: float, freedom: float, tails: float = 2) -> Any:
    is_possible = t >= 0 and _is_free(freedom) and 1 <= tails < 3
    return int(tails) * s.stdtr(freedom // 1, -t) if is_possible else None


def _student_beyond(s: Any, p: float, freedom: float) -> Any:
    """The t that is passed, on one side or the other, with the probability p."""
    n = freedom // 1
    return math.sqrt(n * s.betainccinv(0.5, n / 2, p) / s.betaincinv(n / 2, 0.5, p))


@_distribution("T.INV", "nn")
def _student_inverse(s: Any, p: float, freedom: float) -> Any:
    if not (0 < p < 1 and _is_free(freedom)):
        return None
    return math.copysign(_student_beyond(s, 2 * min(p, 1 - p), freedom), p - 0.5)


@_distribution("T.INV.2T TINV", "nn")
def _student_tails_inverse(s: Any, p: float, freedom: float) -> Any:
    if not (0 < p < 2 and _is_free(freedom)):
        return None
    return math.copysign(_student_beyond(s, min(p, 2 - p), freedom), 1 - p)


@_distribution("CONFIDENCE.NORM CONFIDENCE", "nnn")
def _confidence(s: Any, alpha: float, deviation: float, size: float) -> Any:
    is_possible = 0 < alpha < 1 and deviation > 0 and size >= 1
    return -s.ndtri(alpha / 2) * deviation / math.sqrt(size // 1) if is_possible else None


@_distribution("CONFIDENCE.T", "nnn")
def _student_confidence(s: Any, alpha: float, deviation: float, size: float) -> Any:
    if not (0 < alpha < 1 and deviation > 0 and size >= 1):
        return None
    if size < 2:
        raise Failure("#DIV/0!", "CONFIDENCE.T needs a sample of 2 or more")
    return _student_beyond(s, alpha, size - 1) * deviation / math.sqrt(size // 1)


@_distribution("F.DIST", "nnnb")
def _fisher(s: Any, x: float, above: float, below: float, cumulative: bool) -> Any:
    m, n = above // 1, below // 1
    if x < 0 or not _is_free(m, n):
        return None
    if cumulative:
        return s.fdtr(m, n, x)
    return _beta_density(s, m * x / (m * x + n), m / 2, n / 2) * m * n / (m * x + n) / (m * x + n)


@_distribution("F.DIST.RT FDIST", "nnn")
def _fisher_right(s: Any, x: float, above: float, below: float) -> Any:
    return s.fdtrc(above // 1, below // 1, x) if x >= 0 and _is_free(above, below) else None


@_distribution("F.INV", "nnn")
def _fisher_inverse(s: Any, p: float, above: float, below: float) -> Any:
    m, n = above // 1, below // 1
    if not (0 <= p < 1 and _is_free(m, n)):
        return None
    return n / m * s.betaincinv(m / 2, n / 2, p) / s.betainccinv(n / 2, m / 2, p)


@_distribution("F.INV.RT FINV", "nnn")
def _fisher_right_inverse(s: Any, p: float, above: float, below: float) -> Any:
    m, n = above // 1, below // 1
    if not (0 < p <= 1 and _is_free(m, n)):
        return None
    return n / m * s.betainccinv(m / 2, n / 2, p) / s.betaincinv(n / 2, m / 2, p)
