"""The single pipe that loses as much head as several in series or in parallel."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import AZIZ, LIKELY_DIAMETER, Diameter, PipeLength
from hydrosheet.calc.pipes.headloss import HW_DIAMETER_EXPONENT, HW_FLOW_EXPONENT
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series
from hydrosheet.core.quantities import DIAMETER, LENGTH, NUMBER
from hydrosheet.core.working import require, step


class _Law(NamedTuple):
    """The exponents in h ∝ L coefficient^a Q^n / D^m, and the coefficients that are real."""

    a: float
    n: float
    m: float
    least: float
    most: float


_LAWS = {
    "hazen-williams": _Law(-HW_FLOW_EXPONENT, HW_FLOW_EXPONENT, HW_DIAMETER_EXPONENT, 10, 200),
    "darcy": _Law(1, 2, 5, 0, 1),
    "manning": _Law(2, 2, 16 / 3, 0, 1),
}

_FORMULA = "r = Σ r in series, r^(−1/n) = Σ r^(−1/n) in parallel, where h = r Q^n"

Diameters = Annotated[
    Floats,
    Series(
        DIAMETER,
        "Inside diameter of each pipe",
        least=1e-4,
        most=20,
        too_high="is it in {smaller_diameter}?",
        likely=LIKELY_DIAMETER,
    ),
]
Lengths = Annotated[Floats, Series(LENGTH, "Length of each pipe", above=0, most=1e7)]
Arrangement = Annotated[str, Choice(("series", "parallel"), "How the pipes are joined")]
Law = Annotated[str, Choice(tuple(_LAWS), "Loss law", aliases={"hw": "hazen-williams"})]
Coefficients = Annotated[
    Floats | None, Series(NUMBER, "C, f or n of each pipe, if they differ", above=0, most=200)
]
Coefficient = Annotated[
    Real, Number(NUMBER, "C, f or n of the equivalent pipe, with coefficients", above=0, most=200)
]


def _length_over_diameter_power(
    diameters: Floats, lengths: Floats, arrangement: str, law: _Law, each: Floats | None, own: Real
) -> Real:
    """L/D^m of the equivalent pipe. `each` and `own` are the friction coefficients."""
    require(
        (own > 0) == (each is not None),
        "give both coefficients and coefficient, or neither where the pipes are all alike",
    )
    if each is None:
        each, own = np.ones(1), 1.0
    else:
        real = (np.minimum(each.min(), own) >= law.least) & (
            np.maximum(each.max(), own) <= law.most
        )
        require(real, "the coefficients do not suit the law: is it the one that you mean?")
    resistances = lengths * each**law.a / diameters**law.m
    if arrangement == "series":
        step("share of the loss", resistances / resistances.sum())
        return resistances.sum() / own**law.a
    capacities = resistances ** (-1 / law.n)
    step("share of the flow", capacities / capacities.sum())
    return capacities.sum() ** -law.n / own**law.a


@declare(
    topic="Pressure pipes",
    formula=_FORMULA,
    source=f"{AZIZ}, 9.11",
    example=([[0.3], [0.2]], [[500], [400]], 0.25, "series"),
)
def equivalent_length(
    diameters: Diameters,
    lengths: Lengths,
    diameter: Diameter,
    arrangement: Arrangement,
    law: Law = "hazen-williams",
    coefficients: Coefficients = None,
    coefficient: Coefficient = 0.0,
) -> Annotated[Real, Result(LENGTH, "Length of the equivalent pipe")]:
    """Length of one pipe of a given diameter that is equivalent to pipes in series or parallel."""
    pipes = diameters, lengths, arrangement, _LAWS[law], coefficients, coefficient
    return _length_over_diameter_power(*pipes) * diameter ** _LAWS[law].m


@declare(
    topic="Pressure pipes",
    formula=_FORMULA,
    source=f"{AZIZ}, 9.11",
    example=([[0.3], [0.2]], [[500], [400]], 500, "parallel"),
)
def equivalent_diameter(
    diameters: Diameters,
    lengths: Lengths,
    length: PipeLength,
    arrangement: Arrangement,
    law: Law = "hazen-williams",
    coefficients: Coefficients = None,
    coefficient: Coefficient = 0.0,
) -> Annotated[Real, Result(DIAMETER, "Diameter of the equivalent pipe")]:
    """Diameter of one pipe of a given length that is equivalent to pipes in series or parallel."""
    pipes = diameters, lengths, arrangement, _LAWS[law], coefficients, coefficient
    return (length / _length_over_diameter_power(*pipes)) ** (1 / _LAWS[law].m)
