"""Return periods, risk and plotting positions."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER, YEARS
from hydrosheet.core.working import require, step

TOPIC = "Rainfall"
FLOODS = "Flood frequency"

RETURN_PERIOD = Number(
    YEARS,
    "Return period",
    above=1,
    most=1e9,
    too_low="annual maxima have none of a year or less. For a probability p, give 1/p.",
)
ReturnPeriod = Annotated[Real, RETURN_PERIOD]
Years = Annotated[Real, Number(YEARS, "Life of the works", above=0, most=1e6)]

# The constant c of F = (rank − c) / (count + 1 − 2c).
_POSITIONS = {"hazen": 0.5, "weibull": 0.0, "gringorten": 0.44, "cunnane": 0.4, "blom": 0.375}


@declare(
    topic=TOPIC,
    formula="T = 1 / (1 − (1 − p)^(1/N)), which is 1/p for one year",
    source=f"{REZAK}, V.5",
    example=(0.1, 30),
)
def return_period(
    probability: Annotated[
        Real,
        Number(
            NUMBER,
            "Probability of at least one exceedance in that many years",
            above=0,
            below=1,
            too_high="is it in %?",
        ),
    ],
    years: Years = 1.0,
) -> Annotated[Real, Result(YEARS, "Return period")]:
    """Return period of the event that has a given chance of being exceeded in so many years."""
    return 1 / step("annual probability", -np.expm1(np.log1p(-probability) / years))


@declare(topic=TOPIC, formula="J = 1 − (1 − 1/T)^N", source=f"{REZAK}, V.5.2", example=(25, 30))
def exceedance_risk(
    return_period: ReturnPeriod, years: Years
) -> Annotated[Real, Result(NUMBER, "Probability, from 0 to 1")]:
    """Chance that the event of a return period is exceeded at least once in so many years."""
    annual = step("annual probability", 1 / return_period)
    return -np.expm1(years * np.log1p(-annual))


@declare(
    topic=TOPIC,
    formula="F = (r − c) / (n + 1 − 2c); c is 0.5 (Hazen), 0 (Weibull), 0.44 (Gringorten), "
    "0.4 (Cunnane) or 0.375 (Blom)",
    source=f"Hazen's from {REZAK}, V.6.1.3.1; the others are named for their authors",
    example=(2, 29),
)
def plotting_position(
    rank: Annotated[Real, Number(NUMBER, "Rank, 1 for the smallest value", least=1)],
    count: Annotated[Real, Number(NUMBER, "Number of values", least=1, most=1e9, whole=True)],
    method: Annotated[str, Choice(tuple(_POSITIONS), "Formula")] = "hazen",
) -> Annotated[Real, Result(NUMBER, "Frequency of non-exceedance")]:
    """Empirical frequency of non-exceedance of the value of a given rank.

    Ranked from the largest instead, it is the frequency of exceedance.
    """
    require(rank <= count, "rank {r:g} is above count {n:g}: are they swapped?", r=rank, n=count)
    c = step("c", _POSITIONS[method])
    return (rank - c) / (count + 1 - 2 * c)
