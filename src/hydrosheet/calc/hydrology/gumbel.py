"""Gumbel's law of annual maxima."""

from math import log, pi, sqrt
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology.frequency import TOPIC, ReturnPeriod
from hydrosheet.calc.hydrology.records import (
    EXAMPLE,
    caution_of_extrapolation,
    check_record,
    record,
)
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER, YEARS
from hydrosheet.core.working import caution, require, step

SOURCE = f"Gumbel (1958); {REZAK}, V.6.1.3"
ANDERSON_DARLING_5_PERCENT = 0.757  # Stephens (1977), with both parameters fitted

Sample = Annotated[Floats, record(2)]
Method = Annotated[
    str,
    Choice(
        ("moments", "lmoments", "mle", "finite"),
        "How the law is fitted",
        aliases={"mom": "moments", "pwm": "lmoments", "maximum likelihood": "mle"},
    ),
]
_FREQUENCIES = ("return_period", "non_exceedance", "exceedance")


class Fit(NamedTuple):
    location: float
    scale: float


def reduced_variate(return_period: Real) -> Real:
    return -np.log(-np.log1p(-1 / return_period))


def fit(sample: Floats, method: str) -> Fit:
    """The law's two parameters, with the working shown."""
    check_record(sample)
    mean = step("mean", sample.mean())
    deviation = step("standard deviation", sample.std(ddof=1))
    location, scale = _STANDARD_FITS[method](np.sort(sample - mean) / deviation)
    return Fit(step("location", mean + deviation * location), step("scale", deviation * scale))


# Each of these fits a sorted sample of mean 0 and standard deviation 1.


def _by_moments(sample: Floats) -> Fit:
    scale = sqrt(6) / pi
    return Fit(-np.euler_gamma * scale, scale)


def _by_l_moments(sample: Floats) -> Fit:
    second_l_moment = np.mean(np.linspace(-1, 1, len(sample)) * sample)
    scale = second_l_moment / log(2)
    return Fit(-np.euler_gamma * scale, scale)


def _by_finite_sample(sample: Floats) -> Fit:
    """Gumbel's Yn and Sn: the mean and deviation of the variates at Weibull's positions."""
    variates = -np.log(-np.log(np.arange(1, len(sample) + 1) / (len(sample) + 1)))
    yn, sn = step("Yn", variates.mean()), step("Sn", variates.std())
    return Fit(-yn / sn, 1 / sn)


def _by_likelihood(sample: Floats) -> Fit:
    excess = sample - sample[0]  # so that no exponential overflows

    def imbalance(scale: float) -> float:
        return scale - excess.mean() + np.average(excess, weights=np.exp(-excess / scale))

    scale = find_root(imbalance, 1e-9 * excess.mean(), 2 * excess.mean())
    return Fit(sample[0] - scale * log(np.mean(np.exp(-excess / scale))), scale)


_STANDARD_FITS = {
    "moments": _by_moments,
    "lmoments": _by_l_moments,
    "mle": _by_likelihood,
    "finite": _by_finite_sample,
}


@declare(
    topic=TOPIC,
    formula="x = location + scale · u, with u = −ln(−ln(1 − 1/T))",
    source=SOURCE,
    example=(EXAMPLE, 10),
)
def gumbel_quantile(
    sample: Sample, return_period: ReturnPeriod, method: Method = "moments"
) -> Annotated[Real, Result(NUMBER, "The value, in the sample's unit")]:
    """Value of a given return period, from Gumbel's law fitted to annual maxima.

    Blanks and a text heading in the sample are skipped. "moments" takes the standard deviation
    with n − 1, and Euler's constant in full; "lmoments" is by L-moments; "mle" by maximum
    likelihood; "finite" uses Gumbel's Yn and Sn for the size of the sample.
    """
    location, scale = fit(sample, method)
    value = location + scale * step("reduced variate", reduced_variate(return_period))
    caution_of_extrapolation(return_period, len(sample), "GUMBEL_CONFIDENCE")
    caution((value < 0) & (sample.min() >= 0), "the law's lower tail is below zero here")
    return value


@declare(
    topic=TOPIC,
    formula="by moments, scale = s √6/π and location = mean − 0.5772… scale",
    source=SOURCE,
    example=(EXAMPLE, "scale"),
)
def gumbel_fit(
    sample: Sample,
    parameter: Annotated[str, Choice(Fit._fields, "Parameter", aliases={"mode": "location"})],
    method: Method = "moments",
) -> Annotated[Real, Result(NUMBER, "The parameter, in the sample's unit")]:
    """Location or scale of Gumbel's law fitted to annual maxima."""
    return getattr(fit(sample, method), parameter)


@declare(
    topic=TOPIC,
    formula="u = −ln(−ln F), with F = 1 − 1/T",
    source=SOURCE,
    example=(10,),
)
def gumbel_variate(
    frequency: Annotated[Real, Number(NUMBER, "Return period in years, or a probability", above=0)],
    given: Annotated[str, Choice(_FREQUENCIES, "What frequency is")] = "return_period",
) -> Annotated[Real, Result(NUMBER, "Reduced variate")]:
    """Gumbel's reduced variate for a return period or a probability."""
    if given == "return_period":
        require(
            frequency > 1,
            "a return period of {t:g} years must be above 1: for a probability, set given to "
            '"non_exceedance" or "exceedance"',
            t=frequency,
        )
        step("non-exceedance", 1 - 1 / frequency)
        return reduced_variate(frequency)
    require(frequency < 1, "probability {p:g} must be below 1: is it in %?", p=frequency)
    return -np.log(-(np.log(frequency) if given == "non_exceedance" else np.log1p(-frequency)))


@declare(
    topic=TOPIC,
    formula="F = exp(−exp(−(x − location)/scale)), and T = 1/(1 − F)",
    source=SOURCE,
    example=(EXAMPLE, 50, "return_period"),
)
def gumbel_probability(
    sample: Sample,
    value: Annotated[Real, Number(NUMBER, "The event, in the sample's unit")],
    output: Annotated[str, Choice(_FREQUENCIES, "What to return")],
    method: Method = "moments",
) -> Annotated[
    Real,
    Result(
        {"return_period": YEARS, "non_exceedance": NUMBER, "exceedance": NUMBER},
        "Return period or annual probability",
        by="output",
    ),
]:
    """How rare an event is, by Gumbel's law fitted to annual maxima."""
    location, scale = fit(sample, method)
    log_f = -np.exp(-step("reduced variate", (value - location) / scale))
    if output == "non_exceedance":
        return np.exp(log_f)
    return -np.expm1(log_f) if output == "exceedance" else -1 / np.expm1(log_f)


def _standard_error(sample: Floats, return_period: Real, method: str) -> Real:
    n, u = len(sample), reduced_variate(return_period)
    location, scale = fit(sample, method)
    if method == "mle":
        return scale * np.sqrt((1.1087 + 0.5140 * u + 0.6079 * u**2) / n)
    if method == "lmoments":
        terms = 1.1128 * n - 0.9066 + (0.4574 * n - 1.1722) * u + (0.8046 * n - 0.1855) * u**2
        return scale * np.sqrt(terms / (n * (n - 1)))
    deviation = sample.std(ddof=1)
    k = step("frequency factor", (location + scale * u - sample.mean()) / deviation)
    return deviation * np.sqrt((1 + 1.1396 * k + 1.1 * k**2) / n)


@declare(
    topic=TOPIC,
    formula="x ± z SE; by moments SE = s √((1 + 1.1396 K + 1.1 K²)/n), with K = (x − mean)/s",
    source="Large-sample standard errors: Kite (1977), and Phien (1987) for L-moments",
    example=(EXAMPLE, 10, "upper"),
)
def gumbel_confidence(
    sample: Sample,
    return_period: ReturnPeriod,
    limit: Annotated[str, Choice(("lower", "upper", "standard_error"), "What to return")],
    method: Method = "moments",
    confidence: Annotated[
        Real,
        Number(NUMBER, "Two-sided confidence level", least=0.5, below=1, too_high="is it in %?"),
    ] = 0.95,
) -> Annotated[Real, Result(NUMBER, "The limit or error, in the sample's unit")]:
    """Confidence limit or standard error of a Gumbel quantile.

    The limits are symmetric, from the normal approximation, with the standard error that belongs
    to the method of fitting. On a short record the true upper limit lies higher.
    """
    from scipy.special import ndtri

    value = step("quantile", gumbel_quantile(sample, return_period, method))
    error = step("standard error", _standard_error(sample, return_period, method))
    if limit == "standard_error":
        return error
    margin = step("z", ndtri((1 + confidence) / 2)) * error
    return value + margin if limit == "upper" else value - margin


@declare(
    topic=TOPIC,
    formula="Anderson-Darling: the law is rejected at 5 % where A² (1 + 0.2/√n) is above 0.757",
    source="Stephens (1977), Biometrika 64",
    example=(EXAMPLE,),
)
def gumbel_goodness(
    sample: Annotated[Floats, record(5)],
    output: Annotated[
        str, Choice(("verdict", "anderson_darling", "critical", "kolmogorov"), "What to return")
    ] = "verdict",
) -> Annotated[Real | str, Result(NUMBER, '"PASS" or "FAIL", or the statistic')]:
    """Whether annual maxima follow Gumbel's law, by the Anderson-Darling test at 5 %.

    The test is of the law, not of one way to fit it, and uses the maximum-likelihood fit, for
    which its critical value holds. "critical" is the largest A² that passes; "kolmogorov" is the
    greatest gap between the sample's distribution and that fit.
    """
    n = len(sample)
    location, scale = fit(sample, "mle")
    log_f = -np.exp(-(np.sort(sample) - location) / scale)
    rank = np.arange(1, n + 1)
    if output == "kolmogorov":
        return np.abs(np.exp(log_f) - (rank - 0.5) / n).max() + 0.5 / n
    log_rest = np.log(np.maximum(-np.expm1(log_f), np.finfo(float).tiny))
    statistic: Real = step("A²", -n - np.mean((2 * rank - 1) * (log_f + log_rest[::-1])))
    critical: Real = step("critical A²", ANDERSON_DARLING_5_PERCENT / (1 + 0.2 / sqrt(n)))
    if output == "verdict":
        return "PASS" if statistic <= critical else "FAIL"
    return statistic if output == "anderson_darling" else critical
