"""The generalised extreme value (GEV) law of annual maxima."""

from functools import lru_cache
from math import log
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology import simulation
from hydrosheet.calc.hydrology.frequency import FLOODS, RETURN_PERIOD, ReturnPeriod
from hydrosheet.calc.hydrology.gumbel import reduced_variate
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
from hydrosheet.core.kinds import Choice, Result
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import caution, require, step

SOURCE = "Jenkinson (1955); Hosking, Wallis and Wood (1985) for L-moments"

Sample = Annotated[Floats, record(5)]
Method = Annotated[
    str,
    Choice(
        ("lmoments", "mle"),
        "How the law is fitted",
        aliases={"pwm": "lmoments", "maximum likelihood": "mle"},
    ),
]


def _stretched(shape: Real, variate: Real) -> Real:
    """(1 − e^(−k u))/k, which is u for Gumbel's k = 0."""
    k = np.where(np.abs(shape) < 1e-12, 1e-12, shape)
    return -np.expm1(-k * variate) / k


class Fit(NamedTuple):
    """`shape` is Hosking's k: negative for a heavy upper tail."""

    location: Real
    scale: Real
    shape: Real

    def at(self, variate: Real) -> Real:
        """The value at Gumbel's reduced variate."""
        return self.location + self.scale * _stretched(self.shape, variate)


def _by_l_moments(samples: Floats) -> Fit:
    """Fits each row, with the shape solved exactly rather than by Hosking's polynomial."""
    from scipy.special import gamma

    ranked, n = np.sort(samples), samples.shape[-1]
    below = np.arange(n)
    b0 = ranked.mean(axis=-1)
    b1 = ranked @ (below / (n - 1)) / n
    b2 = ranked @ (below * (below - 1) / ((n - 1) * (n - 2))) / n
    second = 2 * b1 - b0
    skew = (6 * b2 - 6 * b1 + b0) / second

    def excess(k: Real) -> Real:
        return 2 * _stretched(k, log(3)) / _stretched(k, log(2)) - 3 - skew

    k = find_root(excess, -1 + 1e-9, 40.0, "the sample is too skewed for the GEV law")
    k = np.where(np.abs(k) < 1e-8, 1e-8, k)[()]
    scale = second / (_stretched(k, log(2)) * gamma(1 + k))
    return Fit(b0 - scale * (1 - gamma(1 + k)) / k, scale, k)


@lru_cache(maxsize=8)
def _simulated(shape: float, years: int) -> Fit:
    """The fits to many records from the law of location 0 and scale 1."""
    chances = simulation.random_source(years).random_sample((simulation.TRIALS, years))
    return _by_l_moments(np.asarray(_stretched(shape, -np.log(-np.log(chances)))))


def _by_likelihood(sample: Floats) -> Fit:
    """For a sample of mean 0 and deviation 1. Past k = 1 the likelihood has no maximum."""
    from scipy.optimize import minimize

    def misfit(trial: Floats) -> float:
        location, log_scale, k = trial
        reduced = (sample - location) / np.exp(log_scale)
        if abs(k) >= 1 or (k * reduced).max() >= 1:
            return 1e100
        variates = -np.log1p(-k * reduced) / k if k else reduced
        return float(np.mean(log_scale + (1 - k) * variates + np.exp(-variates)))

    gumbel = np.array([-0.45, log(0.78), 0.0])
    simplex = np.vstack([gumbel, gumbel + 0.1 * np.diag([1, 1, -1])])
    options = {"xatol": 1e-8, "fatol": 1e-14, "maxfev": 3000, "initial_simplex": simplex}
    best = minimize(misfit, gumbel, method="Nelder-Mead", options=options)
    location, log_scale, k = best.x
    require(
        best.success and abs(k) < 0.99 and log_scale > -10,
        'the likelihood has no maximum for this sample: use "lmoments"',
    )
    return Fit(location, np.exp(log_scale), k)


def fit(sample: Floats, method: str) -> Fit:
    check_record(sample)
    mean, deviation = sample.mean(), sample.std(ddof=1)
    standard = (_by_likelihood if method == "mle" else _by_l_moments)((sample - mean) / deviation)
    law = Fit(
        step("location", mean + deviation * standard.location),
        step("scale", deviation * standard.scale),
        step("shape k", standard.shape),
    )
    caution(
        np.abs(law.shape) > 0.5,
        "the shape k is {k:.2f}, beyond what floods and rain show: check the extreme values",
        k=law.shape,
    )
    caution(
        law.shape > 0 and law.location + law.scale / law.shape < sample.max(),
        "the fitted law has an upper bound below the largest value of the record",
    )
    return law


@declare(
    topic=FLOODS,
    formula="x = location + scale (1 − e^(−k u))/k, with u = −ln(−ln(1 − 1/T))",
    source=SOURCE,
    example=(EXAMPLE, 10),
)
def gev_quantile(
    sample: Sample, return_period: ReturnPeriod, method: Method = "lmoments"
) -> Annotated[Real, Result(NUMBER, "The value, in the sample's unit")]:
    """Value of a given return period, from the GEV law fitted to annual maxima.

    Blanks and a text heading in the sample are skipped. "mle" is by maximum likelihood, which is
    erratic on records of under about 30 years.
    """
    value = fit(sample, method).at(step("reduced variate", reduced_variate(return_period)))
    caution_of_extrapolation(return_period, len(sample), "GEV_CONFIDENCE")
    caution((value < 0) & (sample.min() >= 0), "the law's lower tail is below zero here")
    return value


@declare(
    topic=FLOODS,
    formula="by L-moments, k solves τ3 = 2 (1 − 3^−k)/(1 − 2^−k) − 3",
    source=SOURCE,
    example=(EXAMPLE, "shape"),
)
def gev_fit(
    sample: Sample,
    parameter: Annotated[str, Choice(Fit._fields, "Parameter", aliases={"k": "shape"})],
    method: Method = "lmoments",
) -> Annotated[Real, Result(NUMBER, "The parameter")]:
    """Location, scale or shape of the GEV law fitted to annual maxima.

    The shape is Hosking's k, which is negative for a heavy upper tail. Many texts give ξ = −k.
    """
    return getattr(fit(sample, method), parameter)


@declare(
    topic=FLOODS,
    formula="from the errors of the quantile in 4,000 records drawn from the fitted law",
    source="The parametric bootstrap-t",
    example=(EXAMPLE, 10, "upper"),
    rowwise=True,
)
def gev_confidence(
    sample: Sample,
    return_period: Annotated[float, RETURN_PERIOD],
    limit: Limit,
    confidence: Annotated[float, CONFIDENCE] = 0.95,
) -> Annotated[float, Result(NUMBER, "The limit, in the sample's unit")]:
    """Confidence limit of a GEV quantile that is fitted by L-moments.

    The records are drawn with a fixed seed, so the result never changes.
    """
    law, variate = fit(sample, "lmoments"), reduced_variate(return_period)
    trials = _simulated(float(law.shape), len(sample))

    def spread(each: Fit) -> Real:
        steepness = np.exp(-each.shape * np.maximum(variate, 0.0))
        return each.scale * steepness**simulation.STEEPNESS_POWER

    errors = (trials.at(variate) - _stretched(law.shape, variate)) / spread(trials)
    value = step("quantile", law.at(variate))
    found = float(value + spread(law) * simulation.margin(limit, confidence, errors))
    return simulation.noted(found, value, len(sample))
