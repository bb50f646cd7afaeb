"""The a and c of x = mean + deviation × (a y + c): which pairs are right."""

import math
from functools import cache

import numpy as np

from hydrosheet.audit.algebra.monomials import near

SCALE = 6**0.5 / math.pi  # in standard deviations
SHIFT = -float(np.euler_gamma) * SCALE  # of the location from the mean, likewise
BASE_10 = "it takes LOG, which is to base 10, where the law has LN"
MARKS = (SCALE, -SHIFT, 1 / SCALE, 0.5772, 6)


@cache
def _finite_samples() -> list[tuple[float, float]]:
    """(a, c) from Gumbel's Yn and Sn, for records of each length."""
    pairs = []
    for count in (*range(5, 101), 150, 200, 300, 500, 1000):
        variates = -np.log(-np.log(np.arange(1, count + 1) / (count + 1)))
        pairs += [(1 / s, -variates.mean() / s) for s in (variates.std(), variates.std(ddof=1))]
    return pairs


def judged(a: float, c: float) -> tuple[str, str, float, float]:
    """The verdict on a pair of coefficients, its reason, and what they should be."""
    if near(a, SCALE, 0.003) and near(c, SHIFT, 0.015):
        exact = near(a, SCALE, 1e-4) and near(c, SHIFT, 2e-4)
        reason = "it agrees with the law" if exact else f"it uses {a:.4g} and {-c:.4g}, rounded"
        return "ok" if exact else "variant", reason, SCALE, SHIFT
    if any(near(a, x, 0.012) and near(c, y, 0.012) for x, y in _finite_samples()):
        return "ok", "it agrees with the law, with Yn and Sn for a finite record", a, c
    if near(a, -SCALE, 0.003) and near(c, -SHIFT, 0.015):
        return "unsure", "its signs are those for minima, not for maxima", SCALE, SHIFT
    if 0.79 < a < 1.3 and 0.45 < -c / a < 0.57:
        return (
            "unsure",
            f"Yn = {-c / a:.4g} and Sn = {1 / a:.4g} are not of one length of record",
            a,
            c,
        )
    if near(a, -SHIFT, 0.01) and near(c, -SCALE, 0.01):
        return "fault", "0.45 and 0.78 are on the wrong parameters", SCALE, SHIFT
    if near(a, SCALE / math.log(10), 0.003):
        return "fault", BASE_10, SCALE, SHIFT
    wrong = []
    if not near(a, SCALE, 0.003):
        wrong.append(f"the scale is {a:.3g} standard deviations, and should be 0.78")
    if not near(c, SHIFT, 0.015):
        wrong.append(f"the location is {c:+.3g} standard deviations from the mean, not −0.45")
    return "fault", "; ".join(wrong), SCALE, SHIFT
