"""The rational method, and the means that describe a catchment."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.calc.common.columns import spellings
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result, Series
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, NUMBER, RAIN, SLOPE
from hydrosheet.core.working import require, step

TOPIC = "Runoff"
LARGEST_CATCHMENT = 1e5  # ha

RUNOFF = Number(NUMBER, "Runoff coefficient", above=0, most=1, too_high="is it in %?")
RUNOFF_SPELLINGS = spellings("""
    runoff coefficient, runoff coeff, coefficient of runoff, C, Cr, α, ψ, ruissellement,
    coefficient de ruissellement, coef de ruissellement, coef ruissellement, escorrentia,
    coeficiente de escorrentia, coef de escorrentia, coeficiente de escoamento, escoamento,
    coeficiente de deflúvio""")


def rational_flow(active_area: Real, intensity: Real) -> Real:
    """m³/s from C·A in ha and rain in mm/h."""
    return active_area * intensity / 360


@declare(
    topic=TOPIC,
    formula="Q = C i A, which is C i A / 360 in m³/s, mm/h and ha",
    source=f"{REZAK}, V.7; {BME}",
    example=(0.4, 45, 3.72),
    on_floats=True,
)
def rational_q(
    runoff: Annotated[Real, RUNOFF],
    intensity: Annotated[
        Real, Number(RAIN, "Intensity for the time of concentration", above=0, most=5000)
    ],
    area: Annotated[
        Real,
        Number(
            CATCHMENT,
            "Area of the catchment",
            above=0,
            most=LARGEST_CATCHMENT,
            usual=(0, 200),
            too_high="is it in m²?",
        ),
    ],
) -> Annotated[Real, Result(FLOW, "Peak flow")]:
    """Peak storm flow by the rational method.

    It takes the rain as uniform over the catchment, so it suits small ones. In US units the
    factor of 1.008, which is often dropped, is kept. Give L/s/ha as text: "120 L/s/ha".
    """
    return rational_flow(step("active area", runoff * area, CATCHMENT), intensity)


@declare(
    topic=TOPIC,
    formula="C = Σ(C A) / ΣA",
    source=f"{REZAK}, V.6.2",
    example=([[10], [5]], [[0.6], [0.4]]),
)
def weighted_runoff(
    areas: Annotated[Floats, Series(CATCHMENT, "Area of each surface", least=0, most=1e12)],
    runoffs: Annotated[
        Floats,
        Series(NUMBER, "Runoff coefficient of each", least=0, most=1, too_high="is it in %?"),
    ],
) -> Annotated[Real, Result(NUMBER, "Runoff coefficient")]:
    """Runoff coefficient of a catchment with several kinds of surface, weighted by area."""
    total = step("total area", areas.sum(), CATCHMENT)
    require(total > 0, "the areas add up to 0")
    return step("active area", areas @ runoffs, CATCHMENT) / total


@declare(
    topic=TOPIC,
    formula="I = (ΣL / Σ(L/√I))²",
    source=f"{REZAK}, V.6.2, with its misprint mended",
    example=([[900], [400]], [[0.01], [0.02]]),
)
def mean_slope(
    lengths: Annotated[Floats, Series(LENGTH, "Length of each stretch", above=0, most=1e7)],
    slopes: Annotated[
        Floats, Series(SLOPE, "Slope of each", above=0, most=1, too_high="is it in % or ‰?")
    ],
) -> Annotated[Real, Result(SLOPE, "Mean slope")]:
    """The uniform slope that gives a flow path the same travel time as its stretches do."""
    return (step("total length", lengths.sum(), LENGTH) / np.sum(lengths / slopes**0.5)) ** 2
