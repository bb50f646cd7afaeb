"""The three laws of annual maxima side by side."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.hydrology import gumbel
from hydrosheet.calc.hydrology.frequency import FLOODS
from hydrosheet.calc.hydrology.gev import gev_quantile
from hydrosheet.calc.hydrology.log_pearson import lp3_quantile
from hydrosheet.calc.hydrology.records import EXAMPLE, record
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Result
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import require

LAW = Choice(
    ("gumbel", "gev", "lp3"),
    'The law: the GEV is fitted by L-moments unless method is "mle", and LP3 by its station skew',
    aliases={"log-Pearson": "lp3", "log-Pearson III": "lp3", "EV1": "gumbel"},
)
Law = Annotated[str, LAW]


def quantile(law: str, sample: Floats, return_period: Real, method: str) -> Real:
    """`method` is one of Gumbel's."""
    if law == "gumbel":
        return gumbel.gumbel_quantile(sample, return_period, method)
    require(len(sample) >= 5, "a law of three parameters needs at least 5 values")
    if law == "gev":
        return gev_quantile(sample, return_period, "mle" if method == "mle" else "lmoments")
    return lp3_quantile(sample, return_period)


@declare(
    topic=FLOODS,
    formula="the ranked values against the law's quantiles at Cunnane's positions",
    source="The probability plot correlation of Filliben (1975)",
    example=(EXAMPLE, "gev"),
)
def frequency_goodness(
    sample: Annotated[Floats, record(5)],
    law: Law,
    output: Annotated[str, Choice(("error", "correlation"), "What to return")] = "error",
    method: gumbel.Method = "moments",
) -> Annotated[float, Result(NUMBER, "The error, in the sample's unit, or the correlation")]:
    """How closely Gumbel's, the GEV or the log-Pearson III law follows a record.

    "error" is the root mean square gap on the probability plot, over n less the number of
    parameters, so that a third parameter has to earn its place. It compares laws on one record,
    and is no test: GUMBEL_GOODNESS is one.
    """
    n = len(sample)
    exceedance = (np.arange(n, 0, -1) - 0.4) / (n + 0.2)
    fitted, ranked = quantile(law, sample, 1 / exceedance, method), np.sort(sample)
    if output == "correlation":
        return float(np.corrcoef(fitted, ranked)[0, 1])
    parameters = 2 if law == "gumbel" else 3
    return float(np.sqrt(np.sum((fitted - ranked) ** 2) / (n - parameters)))
