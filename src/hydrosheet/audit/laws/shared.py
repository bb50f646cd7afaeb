"""What several laws have in common: ways to write a quantity out, and steps of a case."""

import numpy as np

from hydrosheet.audit.matching.cases import Values
from hydrosheet.audit.matching.forms import of
from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY
from hydrosheet.core.arrays import Real

FOOT, INCH = 0.3048, 0.0254

CIRCLE = of(np.pi / 4, 0, diameter=2)
FALL = of(1, 0, head=1, length=-1)
RUN = of(run=-1)
BY_PRESSURE = of(1, 0.5, pressure_gradient=1, specific_weight=-1)
BY_RESISTANCE = of(resistance=1, flow=2, length=-1), of(1, 1, resistance=1, flow=2)
BY_FLOW = of(1, 0, flow=1, area=-1)

VELOCITY = "velocity", (BY_FLOW,)
ROUND = "area", (CIRCLE, of(np.pi, 0.75, radius=2))
MASS = "flow", (of(1, 1, mass_flow=1, density=-1),)
VISCOSITY = "kinematic viscosity", (of(1, 0, dynamic_viscosity=1, density=-1),)
WEIGHT = "specific weight", (of(1, 0, density=1, gravity=1),)
PRESSURE = "head", (of(pressure=1, specific_weight=-1),)
ENERGY = "head", (*PRESSURE[1], of(energy_per_mass=1, gravity=-1))
HYDRAULIC_DIAMETER = "diameter", (of(4, 1, hydraulic_radius=1),)


def flowing(velocity: Real, area: Real) -> Values:
    return {"flow": velocity * area, "velocity_head": velocity**2 / (2 * GRAVITY)}


def per_width(flow: Real, top_width: Real) -> Values:
    return {"unit_flow": flow / top_width}


def water() -> Values:
    return {"density": WATER_DENSITY, "specific_weight": WATER_DENSITY * GRAVITY}


def any_liquid(density: Real) -> Values:
    return {"specific_weight": density * GRAVITY, "specific_gravity": density / WATER_DENSITY}


LIQUIDS = water, any_liquid


def other_measures(head: Real, specific_weight: Real) -> Values:
    """A head as a pressure, and as an energy per mass."""
    return {"pressure": head * specific_weight, "energy_per_mass": head * GRAVITY}


def viscous(kinematic_viscosity: Real, density: Real, flow: Real) -> Values:
    return {"dynamic_viscosity": kinematic_viscosity * density, "mass_flow": flow * density}
