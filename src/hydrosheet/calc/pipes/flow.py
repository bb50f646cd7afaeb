"""Continuity, Reynolds number and Bernoulli's equation in a full pipe."""

from math import pi
from typing import Annotated

from hydrosheet.calc.common.arguments import (
    AZIZ,
    FASTEST,
    GRAVITY,
    LIKELY_LEVEL,
    REZAK,
    WATER_DENSITY,
    WATER_VISCOSITY,
    Density,
    Diameter,
    Gravity,
    Pressure,
    SignedFlow,
    Velocity,
    Viscosity,
)
from hydrosheet.calc.pipes.friction import regime_name
from hydrosheet.core.arrays import Real, magnitude
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import AREA, DIAMETER, FLOW, LENGTH, NUMBER, PRESSURE, VELOCITY
from hydrosheet.core.working import caution, explaining, require, step

Elevation = Annotated[
    Real, Number(LENGTH, "Level of the point above the datum", likely=LIKELY_LEVEL)
]


@declare(
    topic="Pressure pipes",
    formula="V = Q / (π D²/4)",
    source=f"{REZAK}, I.3.7",
    example=(0.1, 0.3),
    on_floats=True,
)
def pipe_velocity(
    flow: SignedFlow, diameter: Diameter
) -> Annotated[Real, Result(VELOCITY, "Mean velocity")]:
    """Mean velocity in a full pipe. It has the sign of the flow."""
    velocity = step("velocity", flow / (pi / 4 * diameter * diameter), VELOCITY)
    speed = magnitude(velocity)
    require(
        speed <= FASTEST,
        "flow {q:flow} in diameter {d:diameter} is a velocity of {v:.4g velocity}: "
        "is the flow in {smaller_flow}? If not, check the diameter's unit.",
        q=flow,
        d=diameter,
        v=speed,
    )
    caution(speed > 10, "velocity {v:.3g velocity} is very high: check the flow's unit", v=speed)
    caution(
        (speed > 0) & (speed < 0.05) & (diameter > 1.2),
        "velocity {v:.2g velocity} is very low for so large a pipe: is the diameter in "
        "{smaller_diameter}?",
        v=speed,
    )
    return velocity


@declare(
    topic="Pressure pipes",
    formula="Q = V π D²/4",
    source=f"{REZAK}, I.3.7",
    example=(1.5, 0.3),
    on_floats=True,
)
def pipe_flow(velocity: Velocity, diameter: Diameter) -> Annotated[Real, Result(FLOW, "Flow")]:
    """Flow in a full pipe at a given velocity."""
    return velocity * step("area", pi / 4 * diameter**2, AREA)


@declare(
    topic="Pressure pipes",
    formula="D = √(4 Q / (π V))",
    source=f"{AZIZ}, 5.4",
    example=(0.1, 1.5),
    on_floats=True,
)
def pipe_diameter(
    flow: Annotated[
        Real,
        Number(FLOW, "Flow", above=0, likely=Likely(high=50, too_high="is it in {smaller_flow}?")),
    ],
    velocity: Annotated[
        Real, Number(VELOCITY, "Design velocity", above=0, most=FASTEST, usual=(0.1, 10))
    ],
) -> Annotated[Real, Result(DIAMETER, "Inside diameter")]:
    """Diameter that carries a flow at a given velocity. STOCK_DIAMETER rounds it up."""
    diameter = (4 / pi * step("area", flow / velocity, AREA)) ** 0.5
    require(
        diameter <= 20,
        "the diameter would be {d:.4g diameter}: is the flow in {smaller_flow}?",
        d=diameter,
    )
    return diameter


@declare(
    topic="Pressure pipes",
    formula="Re = |V| D / ν",
    source=f"{REZAK}, III.3.2 (which misprints a factor ρ)",
    example=(1.5, 0.3),
    on_floats=True,
)
def reynolds_number(
    velocity: Velocity, diameter: Diameter, viscosity: Viscosity = WATER_VISCOSITY
) -> Annotated[Real, Result(NUMBER, "Reynolds number")]:
    """Reynolds number of a full pipe. For a channel, give 4 times the hydraulic radius."""
    reynolds = magnitude(velocity) * diameter / viscosity
    if explaining():
        step("regime", regime_name(reynolds))
    return reynolds


@declare(
    topic="Pressure pipes",
    formula="H = z + p/(ρ g) + V²/2g",
    source=f"{REZAK}, III.4",
    example=(12, 250000, 1.5),
    on_floats=True,
)
def bernoulli_head(
    elevation: Elevation,
    pressure: Pressure,
    velocity: Velocity,
    density: Density = WATER_DENSITY,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(LENGTH, "Total head")]:
    """Total head at a point: its level, pressure head and velocity head."""
    pressure_head = step("pressure head", pressure / (density * gravity), LENGTH)
    return elevation + pressure_head + step("velocity head", velocity**2 / (2 * gravity), LENGTH)


@declare(
    topic="Pressure pipes",
    formula="p = ρ g (H − z − V²/2g)",
    source=f"{REZAK}, III.4",
    example=(40, 12, 1.5),
    on_floats=True,
)
def bernoulli_pressure(
    head: Annotated[Real, Number(LENGTH, "Total head at the point", likely=LIKELY_LEVEL)],
    elevation: Elevation,
    velocity: Velocity,
    density: Density = WATER_DENSITY,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(PRESSURE, "Gauge pressure")]:
    """Pressure at a point of known total head: the head upstream, less the losses on the way."""
    velocity_head = step("velocity head", velocity**2 / (2 * gravity), LENGTH)
    pressure = density * gravity * step("pressure head", head - elevation - velocity_head, LENGTH)
    caution(pressure < -1e5, "this is below a vacuum: the liquid would boil, and the flow break")
    return pressure
