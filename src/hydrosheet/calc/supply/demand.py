"""Demand for water: average, peaks and fire."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, DAY, LECTURES, LIKELY_DEMAND, REZAK
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, NUMBER, PER_PERSON
from hydrosheet.core.working import explaining, step

_BETA = {
    1_000: 2.0,
    1_500: 1.8,
    2_500: 1.6,
    4_000: 1.5,
    6_000: 1.4,
    10_000: 1.3,
    20_000: 1.2,
    50_000: 1.15,
    100_000: 1.1,
    200_000: 1.05,
    300_000: 1.0,
}

Served = Annotated[
    Real, Number(NUMBER, "Population served", above=0, most=1e10, usual=(1000, np.inf))
]
Alpha = Annotated[
    Real, Number(NUMBER, "α, for the standard of comfort: 1.2 to 1.4", least=1, most=3)
]
LossFactor = Annotated[
    Real,
    Number(
        NUMBER,
        "Water supplied over water used",
        least=1,
        most=4,
        too_low="for 15 % added, give 1.15.",
        too_high="for 15 % added, give 1.15.",
    ),
]
PeakDay = Annotated[Real, Number(FLOW, "Demand on the peak day", least=0, likely=LIKELY_DEMAND)]
Demand = Annotated[Real, Result(FLOW, "Demand, as a flow")]


@declare(
    topic="Demand",
    formula="Q = N q × loss factor",
    source=f"{REZAK}, IV.4.4.2; {BME}, table 1",
    example=(3750, 150),
    on_floats=True,
)
def demand_average(
    population: Annotated[Real, Number(NUMBER, "People, or other users", least=0, most=1e10)],
    unit_demand: Annotated[
        Real,
        Number(PER_PERSON, "Demand of each in a day", above=0, most=1e7, usual=(2, 2000)),
    ],
    loss_factor: LossFactor = 1.0,
) -> Demand:
    """Average demand of a population. UNIT_DEMAND looks up the demand of each user."""
    return step("water used", population * unit_demand / (1000 * DAY), FLOW) * loss_factor


@declare(
    topic="Demand",
    formula="Q = average × day factor × loss factor",
    source=f"{REZAK}, IV.4.4.2; {BME}, table 1",
    example=(0.0068, 1.2),
    on_floats=True,
)
def demand_peak_day(
    average: Annotated[Real, Number(FLOW, "Average demand", least=0, likely=LIKELY_DEMAND)],
    day_factor: Annotated[
        Real,
        Number(
            NUMBER, "Peak day over average day (seasonal ratio)", least=1, most=10, usual=(1, 3)
        ),
    ],
    loss_factor: LossFactor = 1.0,
) -> Demand:
    """Demand on the peak day, for which sources, treatment and storage are sized."""
    return step("before losses", average * day_factor, FLOW) * loss_factor


@declare(
    topic="Demand",
    formula="k = α β, with β from 2 at 1,000 people to 1 at 300,000",
    source=f"{REZAK}, IV.4.4.2",
    example=(3750,),
)
def peak_hour_factor(
    population: Served, alpha: Alpha = 1.3
) -> Annotated[Real, Result(NUMBER, "Peak hour over the mean hour of the peak day")]:
    """Peak hour factor of a town, from its population.

    β is interpolated in the source's table; an alpha of 1 gives β itself. Under 1,000 people it
    stays at 2, with a warning, since smaller places peak more sharply.
    """
    return alpha * step("β", np.interp(population, list(_BETA), list(_BETA.values())))


@declare(
    topic="Demand",
    formula="Q = peak day × α β",
    source=f"{REZAK}, IV.4.4.2",
    example=(0.0082, 3750),
)
def demand_peak_hour(peak_day: PeakDay, population: Served, alpha: Alpha = 1.3) -> Demand:
    """Demand in the peak hour of the peak day, for which a network is sized."""
    return peak_day * step("α β", peak_hour_factor(population, alpha))


@declare(
    topic="Demand",
    formula="Q = 3860.7 √P (1 − 0.01 √P), in L/min, with P in thousands",
    source=f"{LECTURES}, lectures 4 to 6",
    example=(50000,),
    on_floats=True,
)
def demand_fire(
    population: Annotated[
        Real,
        Number(
            NUMBER,
            "Population, in people",
            least=100,
            most=2.5e6,
            usual=(1000, 200_000),
            too_low="is it in thousands?",
            too_high="beyond that the formula falls as the city grows.",
        ),
    ],
) -> Demand:
    """Fire flow for a town, from its population."""
    root = (population / 1000) ** 0.5
    return step("L/min", 3860.7 * root * (1 - 0.01 * root)) / 60_000


@declare(
    topic="Demand",
    formula="Q = the greater of the peak hour, and the peak day plus fire",
    source=f"{LECTURES}, lectures 4 to 6",
    example=(0.12, 0.08, 0.06),
)
def demand_design(
    peak_hour: Annotated[
        Real, Number(FLOW, "Demand in the peak hour", least=0, likely=LIKELY_DEMAND)
    ],
    peak_day: PeakDay,
    fire: Annotated[
        Real,
        Number(
            FLOW, "Fire flow", least=0, likely=Likely(high=2, too_high="is it in {smaller_flow}?")
        ),
    ],
) -> Demand:
    """Design flow for pumps and distribution pipes."""
    with_fire = step("peak day plus fire", peak_day + fire, FLOW)
    if explaining():
        step("governed by", np.where(with_fire > peak_hour, "fire", "peak hour"))
    return np.maximum(peak_hour, with_fire)


@declare(
    topic="Demand",
    formula="Q = downstream flow + 0.55 × route flow",
    source=f"{REZAK}, IV.5, branched network",
    example=(0.0816, 0.0223),
    on_floats=True,
)
def equivalent_flow(
    downstream_flow: Annotated[
        Real, Number(FLOW, "Flow leaving the far end", least=0, likely=LIKELY_DEMAND)
    ],
    route_flow: Annotated[
        Real, Number(FLOW, "Flow drawn off evenly along the pipe", least=0, likely=LIKELY_DEMAND)
    ],
    factor: Annotated[
        Real, Number(NUMBER, "Share of the route flow", above=0, most=1, usual=(0.5, 0.58))
    ] = 0.55,
) -> Annotated[Real, Result(FLOW, "Equivalent flow")]:
    """The steady flow that loses as much head as a pipe with draw-offs along its length."""
    return downstream_flow + factor * route_flow
