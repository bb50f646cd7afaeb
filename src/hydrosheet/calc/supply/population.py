"""Forecasts of population."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import AL_KHOBAR, LECTURES, REZAK
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series
from hydrosheet.core.quantities import CATCHMENT, NUMBER, YEARS, by_set
from hydrosheet.core.working import require, step

PER_AREA = by_set("per area", "1/ha", "1/ha", "1/acre")

Present = Annotated[Real, Number(NUMBER, "Population at the start", least=0, most=1e10)]
Period = Annotated[
    Real,
    Number(
        YEARS,
        "Time from the start",
        least=-300,
        most=300,
        usual=(-100, 100),
        too_high="is it a date? Give the number of years.",
    ),
]
Rate = Annotated[
    Real,
    Number(
        NUMBER,
        "Growth in a year, as a fraction",
        least=-0.2,
        most=0.2,
        usual=(-0.05, 0.08),
        too_low="is it in %?",
        too_high="is it in %?",
    ),
]
Forecast = Annotated[Real, Result(NUMBER, "Population, not rounded")]


@declare(
    topic="Population",
    formula="P = P0 + K t",
    source=f"{LECTURES}, equation 2-3",
    example=(25000, 400, 30),
    on_floats=True,
)
def population_arithmetic(
    population: Present,
    growth: Annotated[Real, Number(NUMBER, "People added in a year")],
    years: Period,
) -> Forecast:
    """Future population, with the same number of people added each year."""
    future = population + step("people added", growth * years)
    require(future >= 0, "the population would fall below 0, to {p:.6g}", p=future)
    return future


@declare(
    topic="Population",
    formula="P = P0 (1 + i)^t",
    source=f"{REZAK}, IV.4.3",
    example=(1639, 0.03, 28),
    on_floats=True,
)
def population_geometric(population: Present, rate: Rate, years: Period) -> Forecast:
    """Future population, with growth compounded each year."""
    return population * step("growth factor", (1 + rate) ** years)


@declare(topic="Population", formula="P = P0 e^(k t)", source=AL_KHOBAR, example=(120, 0.0205, 30))
def population_exponential(population: Present, rate: Rate, years: Period) -> Forecast:
    """Future population, with growth compounded continuously."""
    return population * step("growth factor", np.exp(rate * years))


@declare(
    topic="Population",
    formula="P = density × area",
    source=f"{REZAK}, IV.4.4.1",
    example=(35, 120),
    on_floats=True,
)
def population_by_density(
    area: Annotated[Real, Number(CATCHMENT, "Inhabited area", least=0, most=1e8)],
    density: Annotated[
        Real,
        Number(
            PER_AREA,
            "People on a unit of area",
            least=0,
            most=2e4,
            usual=(0, 1500),
            too_high="is it for a km²?",
        ),
    ],
) -> Forecast:
    """Population of a district, from its area and the density of its people."""
    return density * area


def _slope(years: Floats, values: Floats, method: str) -> float:
    """How fast `values` rise, by one of the three ways to take a trend."""
    if method == "endpoints":
        return (values[-1] - values[0]) / (years[-1] - years[0])
    if method == "mean":
        return step("slope of each interval", np.diff(values) / np.diff(years)).mean()
    offsets = years - years.mean()
    return float(offsets @ (values - values.mean()) / (offsets @ offsets))


@declare(
    topic="Population",
    formula="the slope against time of P (arithmetic) or ln P (exponential); i = e^k − 1",
    source=f"{LECTURES}, equation 2-2",
    example=([[1981], [2001], [2021]], [[23100], [26000], [31200]], "geometric"),
)
def growth_rate(
    years: Annotated[Floats, Series(NUMBER, "Year of each census", least=0, most=3000, fewest=2)],
    populations: Annotated[Floats, Series(NUMBER, "Population at each census", above=0, most=1e10)],
    law: Annotated[str, Choice(("arithmetic", "geometric", "exponential"), "Law of growth")],
    method: Annotated[
        str, Choice(("mean", "endpoints", "least_squares"), "How censuses are combined")
    ] = "mean",
) -> Annotated[Real, Result(NUMBER, "People a year if arithmetic, else a fraction a year")]:
    """Yearly growth from two or more censuses, as the POPULATION function of that law takes it.

    "mean" averages the slopes between successive censuses; "endpoints" uses the first and the
    last alone; "least_squares" fits a line to them all.
    """
    order = np.argsort(years)
    years, populations = years[order], populations[order]
    require(np.diff(years) > 0, "the year {year:g} has two censuses", year=years[1:])
    if law == "arithmetic":
        return _slope(years, populations, method)
    continuous = _slope(years, np.log(populations), method)
    return continuous if law == "exponential" else np.expm1(continuous)
