"""Caquot's peak flow from one urban catchment, as in the French instruction of 1977."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.calc.hydrology.montana import MontanaA, MontanaB, checked_exponent, falling
from hydrosheet.calc.hydrology.rational import LARGEST_CATCHMENT, TOPIC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, MINUTES, NUMBER, SLOPE
from hydrosheet.core.working import caution, step

SOURCE = f"Instruction technique 77-284 (1977), as given in {REZAK}, V.6.2"
LEAST_ELONGATION = 0.8
RAIN_DURATIONS = (5.0, 120.0)  # minutes

BASIN_AREA = Number(
    CATCHMENT,
    "Area of the catchment",
    above=0,
    most=LARGEST_CATCHMENT,
    usual=(0, 200),
    too_high="is it in m²?",
)
BASIN_SLOPE = Number(
    SLOPE,
    "Mean slope of the longest flow path",
    above=0,
    most=1,
    usual=(0.002, 0.05),
    too_high="is it in % or ‰?",
)
BASIN_RUNOFF = Number(
    NUMBER, "Runoff coefficient", above=0, most=1, usual=(0.2, 1), too_high="is it in %?"
)
BASIN_LENGTH = Number(LENGTH, "Length of the longest flow path", above=0, most=1e6)

Area = Annotated[Real, BASIN_AREA]
Slope = Annotated[Real, BASIN_SLOPE]
Length = Annotated[Real, BASIN_LENGTH]
Correction = Annotated[str, Choice(("it77", "desbordes"), "Correction for elongation")]


def elongation(area: Real, length: Real) -> Real:
    """M, raised to 0.8; with no length it is 2, which needs no correction."""
    return np.where(length > 0, np.maximum(length / (100 * area**0.5), LEAST_ELONGATION), 2.0)


def correction_factor(elongation: Real, b: Real, correction: str) -> Real:
    exponent = 0.84 * b / (1 + 0.287 * b) if correction == "it77" else 0.7 * b
    return (elongation / 2) ** exponent


def uncorrected_flow(area: Real, slope: Real, runoff: Real, a: Real, b: Real) -> Real:
    """Caquot's formula for M = 2 and a negative b."""
    u = 1 + 0.287 * b
    k = step("K", (0.5**b * a / 6.6) ** (1 / u))
    x = step("exponent of I", -0.41 * b / u)
    y = step("exponent of C", 1 / u)
    z = step("exponent of A", (0.95 + 0.507 * b) / u)
    return k * slope**x * runoff**y * area**z


def concentration_time(area: Real, slope: Real, flow: Real, length: Real) -> Real:
    mu = np.where(length > 0, 0.28 * elongation(area, length) ** 0.84, 0.5)
    return mu * slope**-0.41 * area**0.507 * flow**-0.287


def _noted_elongation(area: Real, length: Real) -> Real:
    actual = length / (100 * area**0.5)
    caution(
        (length > 0) & (actual < LEAST_ELONGATION),
        "elongation {m:.3g} is raised to 0.8: the length is in m or ft, not hm",
        m=actual,
    )
    return step("M", elongation(area, length))


def _noted_time(time: Real) -> Real:
    caution(
        (time < RAIN_DURATIONS[0]) | (time > RAIN_DURATIONS[1]),
        "the time of concentration, {t:.3g} min, is outside the method's 5 to 120 min",
        t=time,
    )
    return time


@declare(
    topic=TOPIC,
    formula="Q = m (0.5^b a/6.6)^(1/u) I^(−0.41 b/u) C^(1/u) A^((0.95 + 0.507 b)/u), "
    "with u = 1 + 0.287 b and b negative",
    source=SOURCE,
    example=(10, 0.01, 0.6, 5.9, -0.59),
)
def caquot_q(
    area: Area,
    slope: Slope,
    runoff: Annotated[Real, BASIN_RUNOFF],
    a: MontanaA,
    b: MontanaB,
    length: Length = 0.0,
    correction: Correction = "it77",
) -> Annotated[Real, Result(FLOW, "Peak flow")]:
    """Peak storm flow from an urban catchment by Caquot's formula.

    Montana's a is in mm/min with t in minutes, whatever the units: MONTANA_CONVERT converts other
    forms. With a length the flow is corrected for the elongation M, which is raised to 0.8 if it
    is less: by (M/2)^(0.84 b/u) for "it77", or (M/2)^(0.7 b) for "desbordes".
    """
    b = checked_exponent(a, b)
    flow = step("uncorrected flow", uncorrected_flow(area, slope, runoff, a, b), FLOW)
    flow = flow * step("m", correction_factor(_noted_elongation(area, length), b, correction))
    time = concentration_time(area, slope, flow, length)
    step("time of concentration", _noted_time(time), MINUTES)
    return flow


@declare(topic=TOPIC, formula="M = L/√A, at least 0.8", source=SOURCE, example=(10, 900))
def caquot_elongation(
    area: Area, length: Length
) -> Annotated[Real, Result(NUMBER, "Elongation M")]:
    """Elongation of a catchment: its longest flow path over the side of a square of its area."""
    step("side of the square", 100 * area**0.5, LENGTH)
    return _noted_elongation(area, length)


@declare(
    topic=TOPIC,
    formula="m = (M/2)^(0.84 b/(1 + 0.287 b)), or (M/2)^(0.7 b) by Desbordes; b negative",
    source=SOURCE,
    example=(2.85, -0.59),
)
def caquot_correction(
    elongation: Annotated[Real, Number(NUMBER, "Elongation M", above=0, most=1000)],
    b: MontanaB,
    correction: Correction = "it77",
) -> Annotated[Real, Result(NUMBER, "Factor m")]:
    """Factor by which Caquot's flow is multiplied for an elongation other than 2."""
    caution(elongation < LEAST_ELONGATION, "elongation {m:.3g} is raised to 0.8", m=elongation)
    raised = step("M", np.maximum(elongation, LEAST_ELONGATION))
    return correction_factor(raised, falling(b), correction)


@declare(
    topic=TOPIC,
    formula="tc = μ I^−0.41 A^0.507 Q^−0.287, with μ = 0.28 M^0.84, or 0.5 with no length",
    source=SOURCE,
    example=(10, 0.01, 1.228),
)
def caquot_time(
    area: Area,
    slope: Slope,
    flow: Annotated[Real, Number(FLOW, "Peak flow", above=0, most=1e5)],
    length: Length = 0.0,
) -> Annotated[Real, Result(MINUTES, "Time of concentration")]:
    """Time of concentration of an urban catchment in Caquot's model."""
    _noted_elongation(area, length)
    return _noted_time(concentration_time(area, slope, flow, length))
