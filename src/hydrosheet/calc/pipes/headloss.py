"""Head loss in a full pipe."""

from math import pi
from typing import Annotated

from hydrosheet.calc.common.arguments import (
    AZIZ,
    BME,
    EPANET,
    GRAVITY,
    LECTURES,
    REZAK,
    WATER_VISCOSITY,
    Diameter,
    Gravity,
    ManningN,
    MinorK,
    PipeLength,
    Roughness,
    SignedFlow,
    Viscosity,
)
from hydrosheet.calc.pipes.flow import pipe_velocity
from hydrosheet.calc.pipes.friction import darcy_factor, note_regime
from hydrosheet.core.arrays import Real, magnitude
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, RESISTANCE, SLOPE, Quantity
from hydrosheet.core.working import caution, require, step

# Hazen-Williams in m and m³/s: h = HW_CONSTANT L (Q/C)^HW_FLOW_EXPONENT / D^HW_DIAMETER_EXPONENT
HW_CONSTANT = 10.667
HW_FLOW_EXPONENT = 1.852
HW_DIAMETER_EXPONENT = 4.871

HAZEN_WILLIAMS_C = Number(
    NUMBER,
    "Hazen-Williams C",
    least=10,
    most=200,
    usual=(60, 160),
    too_low="is it a roughness or a Manning's n?",
)

HAZEN_RESISTANCE = Quantity(
    "hazen resistance",
    tuple(f"{h}/({q})^1.852" for h, q in zip(LENGTH.symbols, FLOW.symbols, strict=True)),
)

Loss = Annotated[Real, Result(LENGTH, "Head loss")]
GivenFactor = Annotated[
    Real, Number(NUMBER, "Friction factor", above=0, most=10, usual=(0.001, 0.2))
]
Convention = Annotated[
    str, Choice(("darcy", "fanning"), "Which factor f is (Fanning's is a quarter of Darcy's)")
]
HazenWilliamsC = Annotated[Real, HAZEN_WILLIAMS_C]
HazenConstant = Annotated[
    Real,
    Number(
        NUMBER,
        "Constant of the formula, always for m and m³/s",
        least=10,
        most=11.5,
        too_low="is it the constant for other units?",
        too_high="is it the constant for other units?",
    ),
]
FlowExponent = Annotated[Real, Number(NUMBER, "Exponent of flow and C", least=1.8, most=1.9)]
DiameterExponent = Annotated[Real, Number(NUMBER, "Exponent of diameter", least=4.8, most=4.95)]


def _as_darcy(f: Real, convention: str) -> Real:
    if convention == "fanning":
        caution(f > 0.02, "f {f:.3g} is high for a Fanning factor: is it Darcy's?", f=f)
        return step("Darcy f", 4 * f)
    caution(f < 0.008, "f {f:.3g} is low for a Darcy factor: is it Fanning's?", f=f)
    return f


def _velocity_head(velocity: Real, gravity: Real) -> Real:
    """V²/2g, with the sign of V."""
    return step("velocity head", velocity * magnitude(velocity) / (2 * gravity), LENGTH)


def relative_roughness(roughness: Real, diameter: Real) -> Real:
    """k/D, refused where it is not physical."""
    ratio = roughness / diameter
    require(
        ratio <= 0.25,
        "roughness {k:diameter} is over a quarter of the diameter {d:diameter}: "
        "is it in {smaller_diameter}?",
        k=roughness,
        d=diameter,
    )
    caution(ratio > 0.05, "roughness / diameter is {r:.3g}, beyond Colebrook's 0.05", r=ratio)
    return ratio


@declare(
    topic="Pressure pipes",
    formula="h = (f L/D + K) V²/2g, with f from COLEBROOK_F",
    source="Darcy-Weisbach, with Colebrook (1939)",
    example=(0.1, 0.3, 1000, 0.0001),
    on_floats=True,
)
def headloss_dw(
    flow: SignedFlow,
    diameter: Diameter,
    length: PipeLength,
    roughness: Roughness,
    viscosity: Viscosity = WATER_VISCOSITY,
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> Loss:
    """Head loss in a full pipe by Darcy-Weisbach and Colebrook-White.

    It has the sign of the flow, and is 0 at zero flow.
    """
    velocity = pipe_velocity(flow, diameter)
    speed = magnitude(velocity)
    reynolds = step("Re", speed * diameter / viscosity)
    note_regime(reynolds)
    still = reynolds == 0  # any finite f gives no loss
    f = step("f", darcy_factor(reynolds + still, relative_roughness(roughness, diameter)))
    return (f * length / diameter + minor_k) * velocity * speed / (2 * gravity)


@declare(
    topic="Pressure pipes",
    formula="h = (f L/D + K) V²/2g; with Fanning's factor, 4 f for f",
    source=f"{REZAK}, III.3.2; {AZIZ}, 5.4",
    example=(0.1, 0.3, 1000, 0.02),
    on_floats=True,
)
def headloss_darcy(
    flow: SignedFlow,
    diameter: Diameter,
    length: PipeLength,
    f: GivenFactor,
    convention: Convention = "darcy",
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> Loss:
    """Head loss in a full pipe by Darcy-Weisbach, for a friction factor that you give.

    It has the sign of the flow. HEADLOSS_DW finds the factor from the roughness instead.
    """
    velocity_head = _velocity_head(pipe_velocity(flow, diameter), gravity)
    return (_as_darcy(f, convention) * length / diameter + minor_k) * velocity_head


@declare(
    topic="Pressure pipes",
    formula="h = 10.667 L Q^1.852 / (C^1.852 D^4.871) + K V²/2g, in m and m³/s",
    source=f"{EPANET}, table 3.1",
    example=(0.1, 0.3, 1000, 130),
    on_floats=True,
)
def headloss_hw(
    flow: SignedFlow,
    diameter: Diameter,
    length: PipeLength,
    c: HazenWilliamsC,
    minor_k: MinorK = 0.0,
    constant: HazenConstant = HW_CONSTANT,
    flow_exponent: FlowExponent = HW_FLOW_EXPONENT,
    diameter_exponent: DiameterExponent = HW_DIAMETER_EXPONENT,
) -> Loss:
    """Head loss in a full pipe by Hazen-Williams.

    It has the sign of the flow. The law is for cold water, in pipes of 50 mm or more, at up to
    3 m/s. Give the constant and exponents only to match a text that rounds them.
    """
    velocity = pipe_velocity(flow, diameter)
    speed = magnitude(velocity)
    caution(speed > 3, "velocity {v:.3g velocity} is over Hazen-Williams' 3 m/s", v=speed)
    caution(
        diameter < 0.05, "diameter {d:.3g diameter} is under Hazen-Williams' 0.05 m", d=diameter
    )
    signed_power = flow * magnitude(flow) ** (flow_exponent - 1)
    gradient = constant * signed_power / (c**flow_exponent * diameter**diameter_exponent)
    return step("gradient", gradient, SLOPE) * length + minor_k * _velocity_head(velocity, GRAVITY)


@declare(
    topic="Pressure pipes",
    formula="h = L (n V)² / (D/4)^(4/3) + K V²/2g, in m and m/s",
    source=f"{REZAK}, III.2.1.3",
    example=(0.1, 0.3, 1000, 0.011),
    on_floats=True,
)
def headloss_manning(
    flow: SignedFlow, diameter: Diameter, length: PipeLength, n: ManningN, minor_k: MinorK = 0.0
) -> Loss:
    """Head loss in a full pipe by Manning. It has the sign of the flow."""
    velocity = pipe_velocity(flow, diameter)
    speed = magnitude(velocity)
    gradient = step("gradient", n**2 * velocity * speed / (diameter / 4) ** (4 / 3), SLOPE)
    return gradient * length + minor_k * _velocity_head(velocity, GRAVITY)


@declare(
    topic="Pressure pipes",
    formula="h = K V²/2g",
    source=f"{REZAK}, III.3.3",
    example=(0.1, 0.3, 2.5),
    on_floats=True,
)
def headloss_minor(
    flow: SignedFlow, diameter: Diameter, minor_k: MinorK, gravity: Gravity = GRAVITY
) -> Loss:
    """Head loss in bends, valves and other fittings.

    It has the sign of the flow. FITTING_K looks up the coefficients; a K of 1 gives the velocity
    head.
    """
    return minor_k * _velocity_head(pipe_velocity(flow, diameter), gravity)


@declare(
    topic="Pressure pipes",
    formula="r = 8 (f L/D + K) / (g π² D⁴), so that h = r Q²",
    source=f"{LECTURES}, Hardy Cross method; {BME}, section 6",
    example=(0.3, 1000, 0.0163),
    on_floats=True,
)
def resistance_darcy(
    diameter: Diameter,
    length: PipeLength,
    f: GivenFactor,
    convention: Convention = "darcy",
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(RESISTANCE, "Resistance")]:
    """Resistance r of a pipe in h = r Q², for a friction factor that you give.

    It suits the flow and head of the set of units: with "L/s", r Q² is in m for Q in L/s.
    """
    velocity_heads = step("f L/D + K", _as_darcy(f, convention) * length / diameter + minor_k)
    return 8 * velocity_heads / (gravity * pi**2 * diameter**4)


@declare(
    topic="Pressure pipes",
    formula="r = 10.667 L / (C^1.852 D^4.871), in m and m³/s, so that h = r Q^1.852",
    source=f"{EPANET}, table 3.1",
    example=(0.3, 1000, 130),
    on_floats=True,
)
def resistance_hw(
    diameter: Diameter, length: PipeLength, c: HazenWilliamsC
) -> Annotated[Real, Result(HAZEN_RESISTANCE, "Resistance")]:
    """Resistance r of a pipe in h = r Q^1.852, by Hazen-Williams.

    It suits the flow and head of the set of units, as RESISTANCE_DARCY does.
    """
    return HW_CONSTANT * length / (c**HW_FLOW_EXPONENT * diameter**HW_DIAMETER_EXPONENT)
