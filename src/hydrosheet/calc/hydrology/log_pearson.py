"""The log-Pearson type III (LP3) law of annual maxima."""

from functools import lru_cache
from math import log10, sqrt
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.hydrology import simulation
from hydrosheet.calc.hydrology.frequency import FLOODS, RETURN_PERIOD, ReturnPeriod
from hydrosheet.calc.hydrology.records import (
    CONFIDENCE,
    EXAMPLE,
    Limit,
    caution_of_extrapolation,
    check_record,
    record,
)
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import caution, require, step

SOURCE = "Moments of the logarithms, as in US Bulletins 17B and 17C for a complete record"
MAP_SKEW_ERROR = 0.302  # of Bulletin 17B's national map

REGIONAL_SKEW = Number(NUMBER, "Regional skew of the logarithms", least=-3, most=3, usual=(-1, 1))
SKEW_ERROR = Number(NUMBER, "Mean square error of the regional skew", above=0, most=3)
Sample = Annotated[Floats, record(5)]
Method = Annotated[str, Choice(("station", "weighted", "regional"), "Which skew is used")]


class Fit(NamedTuple):
    """Of the logarithms to base 10."""

    mean: Real
    deviation: Real
    skew: Real

    def log_quantile(self, return_period: Real) -> Real:
        return self.mean + self.deviation * frequency_factor(self.skew, 1 / return_period)


def frequency_factor(skew: Real, exceedance: Real) -> Real:
    """The quantile of Pearson's type III law with mean 0 and deviation 1."""
    from scipy.special import gammainccinv, ndtri

    normal = -ndtri(exceedance)
    slight = np.abs(skew) < 1e-3
    g = np.where(slight, 1.0, skew)
    exact = g / 2 * gammainccinv(4 / g**2, np.where(g > 0, exceedance, 1 - exceedance)) - 2 / g
    series = normal + (normal**2 - 1) * skew / 6 + (normal**3 - 7 * normal) * skew**2 / 144
    return np.where(slight, series, exact)[()]


def _moments(logs: Floats) -> Fit:
    """Of each row."""
    n = logs.shape[-1]
    departures = logs - logs.mean(axis=-1, keepdims=True)
    deviation = logs.std(axis=-1, ddof=1)
    skew = n * (departures**2 * departures).sum(axis=-1) / ((n - 1) * (n - 2) * deviation**3)
    return Fit(logs.mean(axis=-1), deviation, skew)


@lru_cache(maxsize=8)
def _simulated(skew: float, years: int) -> tuple[Fit, Floats]:
    """The moments of many records of mean 0 and deviation 1, and a normal deviate for each."""
    source = simulation.random_source(years)
    draws = source.standard_gamma(4 / skew**2, (simulation.TRIALS, years))
    return _moments(skew / 2 * draws - 2 / skew), source.standard_normal(simulation.TRIALS)


def _design_skew(station: Real, years: int, method: str, regional: Real, error: Real) -> Real:
    """Each skew is weighted by the other's mean square error, the station's as in Bulletin 17B."""
    if method != "weighted":
        return station if method == "station" else regional
    size = np.abs(station)
    a = np.where(size <= 0.9, -0.33 + 0.08 * size, -0.52 + 0.3 * size)
    b = np.where(size <= 1.5, 0.94 - 0.26 * size, 0.55)
    own_error = 10 ** (a - b * log10(years / 10))
    return (error * station + own_error * regional) / (error + own_error)


def fit(sample: Floats, method: str, regional: Real, error: Real) -> Fit:
    check_record(sample)
    require(
        sample.min() > 0,
        "the sample has {x:g}, which has no logarithm: leave a missing year blank. "
        "Years of no flow need the full method of Bulletin 17C",
        x=sample.min(),
    )
    require(
        (regional == 0) | (method != "station"),
        'regional_skew is used only if method is "weighted" or "regional"',
    )
    mean, deviation, skew = _moments(np.log10(sample))
    require(deviation > 0, "the sample's values are too close together to fit a law")
    log_years = log10(len(sample))
    grubbs_beck = -0.9043 + 3.345 * sqrt(log_years) - 0.4046 * log_years
    caution(
        log10(sample.min()) < mean - grubbs_beck * deviation,
        "{x:g} is a low outlier, which distorts the skew: Bulletin 17C would censor it",
        x=sample.min(),
    )
    step("station skew", skew)
    skew = step("skew", _design_skew(skew, len(sample), method, regional, error))
    return Fit(step("mean of logarithms", mean), step("deviation of logarithms", deviation), skew)


@declare(
    topic=FLOODS,
    formula="log x = mean + K deviation, with K from Pearson's type III law for the skew",
    source=SOURCE,
    example=(EXAMPLE, 10),
)
def lp3_quantile(
    sample: Sample,
    return_period: ReturnPeriod,
    method: Method = "station",
    regional_skew: Annotated[Real, REGIONAL_SKEW] = 0.0,
    skew_error: Annotated[Real, SKEW_ERROR] = MAP_SKEW_ERROR,
) -> Annotated[Real, Result(NUMBER, "The value, in the sample's unit")]:
    """Value of a given return period, from the log-Pearson type III law fitted to annual maxima.

    "weighted" weights the station's skew with a regional one, which may be 0. Of Bulletin 17C,
    these are not done: expected moments, historical floods and flow intervals, years of no flow,
    the multiple Grubbs-Beck test, and its confidence limits.
    """
    law = fit(sample, method, regional_skew, skew_error)
    caution_of_extrapolation(return_period, len(sample), "LP3_CONFIDENCE")
    return 10 ** law.log_quantile(return_period)


@declare(
    topic=FLOODS,
    formula="G = n Σ(y − mean)³ / ((n − 1)(n − 2) s³), with y = log x",
    source=SOURCE,
    example=(EXAMPLE, "skew"),
)
def lp3_fit(
    sample: Sample,
    parameter: Annotated[str, Choice(Fit._fields, "Parameter")],
    method: Method = "station",
    regional_skew: Annotated[Real, REGIONAL_SKEW] = 0.0,
    skew_error: Annotated[Real, SKEW_ERROR] = MAP_SKEW_ERROR,
) -> Annotated[Real, Result(NUMBER, "The parameter")]:
    """Mean, standard deviation or skew of the logarithms, to base 10, of annual maxima."""
    return getattr(fit(sample, method, regional_skew, skew_error), parameter)


@declare(
    topic=FLOODS,
    formula="from the errors of the quantile in 4,000 records drawn from the fitted law",
    source="The parametric bootstrap-t",
    example=(EXAMPLE, 10, "upper"),
    rowwise=True,
)
def lp3_confidence(
    sample: Sample,
    return_period: Annotated[float, RETURN_PERIOD],
    limit: Limit,
    confidence: Annotated[float, CONFIDENCE] = 0.95,
    method: Method = "station",
    regional_skew: Annotated[float, REGIONAL_SKEW] = 0.0,
    skew_error: Annotated[float, SKEW_ERROR] = MAP_SKEW_ERROR,
) -> Annotated[float, Result(NUMBER, "The limit, in the sample's unit")]:
    """Confidence limit of a log-Pearson type III quantile.

    It allows for the error of the skew, so it is wider than Bulletin 17B's. The records are drawn
    with a fixed seed, so the result never changes.
    """
    law, years = fit(sample, method, regional_skew, skew_error), len(sample)
    skew = float(np.copysign(np.clip(np.abs(law.skew), 1e-3, 3), law.skew))
    trials, regional_errors = _simulated(skew, years)
    regions = skew + sqrt(skew_error) * regional_errors
    trials = trials._replace(skew=_design_skew(trials.skew, years, method, regions, skew_error))

    def spread(each: Fit) -> Real:
        rarer = 1 / (1 + (return_period - 1) * 1.1)
        rise = frequency_factor(each.skew, rarer) - frequency_factor(each.skew, 1 / return_period)
        return each.deviation * rise**simulation.STEEPNESS_POWER

    errors = trials.log_quantile(return_period) - frequency_factor(skew, 1 / return_period)
    margin = simulation.margin(limit, confidence, errors / spread(trials))
    value = law.log_quantile(return_period)
    found = float(10 ** (value + spread(law) * margin))
    return simulation.noted(found, step("quantile", 10**value), years)
