"""Pressure in a liquid at rest, and manometers."""

from typing import Annotated

from hydrosheet.calc.common.arguments import (
    GRAVITY,
    REZAK,
    WATER_DENSITY,
    Density,
    Gravity,
    Pressure,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import DENSITY, LENGTH, PRESSURE, SPECIFIC_WEIGHT
from hydrosheet.core.working import require, step

_MANOMETER = "pA − pB = (ρm − ρ) g h + ρ g (zB − zA)"

GaugeDensity = Annotated[
    Real,
    Number(
        DENSITY,
        "Density of the manometer's liquid",
        least=400,
        most=25000,
        too_low="is it a relative density, or in other units?",
    ),
]
PipeFluidDensity = Annotated[
    Real,
    Number(
        DENSITY,
        "Density of the fluid at A and B; for a gas give its own, not 0",
        above=0,
        most=25000,
    ),
]
Rise = Annotated[Real, Number(LENGTH, "Height of B above A")]


@declare(
    topic="Fluid",
    formula="p = p0 + ρ g h",
    source=f"{REZAK}, I.4.1",
    example=(10,),
    on_floats=True,
)
def hydrostatic_pressure(
    depth: Annotated[Real, Number(LENGTH, "Depth below the surface, or pressure head")],
    density: Density = WATER_DENSITY,
    surface_pressure: Annotated[Real, Number(PRESSURE, "Pressure on the surface")] = 0.0,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(PRESSURE, "Pressure")]:
    """Pressure under a depth of liquid; it also turns a head into a pressure.

    It is a gauge pressure unless surface_pressure is absolute. For layers of liquids, pass each
    one's result as the next one's surface pressure.
    """
    return surface_pressure + step("ρ g", density * gravity, SPECIFIC_WEIGHT) * depth


@declare(
    topic="Fluid",
    formula="h = p / (ρ g)",
    source=f"{REZAK}, I.4.1",
    example=(250000,),
    on_floats=True,
)
def pressure_head(
    pressure: Pressure, density: Density = WATER_DENSITY, gravity: Gravity = GRAVITY
) -> Annotated[Real, Result(LENGTH, "Pressure head")]:
    """A pressure as a height of liquid."""
    return pressure / step("ρ g", density * gravity, SPECIFIC_WEIGHT)


def _weight_difference(gauge_density: Real, density: Real, gravity: Real) -> Real:
    require(gauge_density > density, "the manometer's liquid must be denser than the fluid over it")
    return step("(ρm − ρ) g", (gauge_density - density) * gravity, SPECIFIC_WEIGHT)


@declare(topic="Fluid", formula=_MANOMETER, source=f"{REZAK}, I.4", example=(0.25, 13546))
def manometer_pressure(
    reading: Annotated[Real, Number(LENGTH, "Height of the liquid on B's side over that on A's")],
    gauge_density: GaugeDensity,
    density: PipeFluidDensity = WATER_DENSITY,
    rise: Rise = 0.0,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(PRESSURE, "Pressure at A less that at B")]:
    """Difference in pressure between two points, A and B, from a U-tube manometer's reading."""
    return _weight_difference(gauge_density, density, gravity) * reading + density * gravity * rise


@declare(topic="Fluid", formula=_MANOMETER, source=f"{REZAK}, I.4", example=(30000, 13546))
def manometer_reading(
    pressure_difference: Annotated[Real, Number(PRESSURE, "Pressure at A less that at B")],
    gauge_density: GaugeDensity,
    density: PipeFluidDensity = WATER_DENSITY,
    rise: Rise = 0.0,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(LENGTH, "Height of the liquid on B's side over that on A's")]:
    """Reading of a U-tube manometer between two points, A and B.

    For the travel of the interface in a two-liquid gauge with wells of S times the tube's area,
    give gauge_density times (1 + 1/S) and density times (1 − 1/S).
    """
    unbalanced = pressure_difference - density * gravity * rise
    return unbalanced / _weight_difference(gauge_density, density, gravity)
