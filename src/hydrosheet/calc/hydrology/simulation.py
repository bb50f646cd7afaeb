"""Confidence limits of a quantile, from records simulated with the fitted law."""

import numpy as np

from hydrosheet.core.arrays import Real
from hydrosheet.core.working import caution, require

TRIALS = 4000
LONGEST_SIMULATED = 500  # years
# A quantile's standard error grows about as this power of the law's steepness at that quantile.
# With it, the true value falls outside each limit about as often as it should.
STEEPNESS_POWER = 0.7


def random_source(years: int) -> np.random.RandomState:
    """The same numbers on every call. numpy promises that for this generator, in any version."""
    require(years <= LONGEST_SIMULATED, f"the record is over {LONGEST_SIMULATED} years")
    return np.random.RandomState(17)


def margin(limit: str, confidence: float, errors: Real) -> float:
    """What to add to an estimate, in spreads, given the trials' errors in their own spreads."""
    tail = (1 - confidence) / 2
    if limit == "upper":
        return max(-float(np.quantile(errors, tail)), 0.0)
    return min(-float(np.quantile(errors, 1 - tail)), 0.0)


def noted(limit: float, estimate: Real, years: int) -> float:
    caution(
        years < 20 or limit > 5 * estimate > 0,
        "the record says little of the law's shape, so this limit is rough",
    )
    return limit
