"""Normal depth, critical depth and the Froude number."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.channels.sections import (
    Height,
    Shape,
    SideSlope,
    Width,
    crown,
    full_section,
    is_closed,
    peak_depth_ratio,
    require_shape,
    section,
)
from hydrosheet.calc.channels.uniform import TOPIC, Flow, manning_velocity
from hydrosheet.calc.common.arguments import GRAVITY, Gravity, ManningN, Slope
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import AREA, FLOW, LENGTH, NUMBER, VELOCITY
from hydrosheet.core.working import caution, require, step

SOURCE = "V. T. Chow, Open-Channel Hydraulics (1959)"
DEEPEST = 200.0  # m

SURCHARGED = (
    "flow {q:flow} is more than the {most:flow} that the pipe carries with a free "
    "surface: it is surcharged, or the flow is in another unit"
)
TWO_DEPTHS = "the flow is above the full-bore flow: this is the lower of two depths, and unstable"
_TOO_DEEP = "flow {q:flow} would be over 200 m deep: is it in {smaller_flow}?"


def note_trickle(shape: str, depth: Real, width: Real) -> None:
    """A diameter in inches is a possible one in feet, so it can only draw a warning."""
    if is_closed(shape):
        caution(
            (width > 1.5) & (depth < 0.1 * width),
            "the flow is a trickle in a section {w:.3g length} wide: "
            "width is in m or ft, not inches",
            w=width,
        )


def fullest_depth(shape: str, width: Real, height: Real = 0.0) -> Real:
    """The depth at which a closed section carries its maximum flow with a free surface."""
    if shape == "box":
        return height
    return peak_depth_ratio(shape, "flow") * crown(shape, width)


@declare(
    topic=TOPIC,
    formula="the depth at which A R^(2/3) √S / n = Q",
    source=SOURCE,
    example=("rectangle", 3, 2, 0.001, 0.013),
)
def normal_depth(
    shape: Shape,
    flow: Flow,
    width: Width,
    slope: Slope,
    n: ManningN,
    side_slope: SideSlope = 0.0,
    height: Height = 0.0,
) -> Annotated[Real, Result(LENGTH, "Normal depth")]:
    """Depth of uniform flow in a channel or sewer, by Manning's formula.

    A closed section carries a little more than its full-bore flow (7.6 % for a circle) at two
    depths: this is the lower. Beyond that it is surcharged, which is an error. A circle's
    diameter is in the unit of the depth; SEWER_DEPTH takes it in mm or inches.
    """
    require_shape(shape, width, side_slope, height)

    def carried(depth: Real) -> Real:
        wet = section(shape, depth, width, side_slope)
        return wet.area * manning_velocity(wet.hydraulic_radius, slope, n)

    top: Real = DEEPEST
    if is_closed(shape):
        top = fullest_depth(shape, width, height)
        require(flow <= carried(top), SURCHARGED, q=flow, most=carried(top))
        bore = full_section(shape, width, height)
        full = bore.area * manning_velocity(bore.hydraulic_radius, slope, n)
        caution(flow > step("full-bore flow", full, FLOW) * (1 + 1e-9), TWO_DEPTHS)
    depth = find_root(lambda y: carried(y) - flow, 0.0, top, _TOO_DEEP, q=flow)
    note_trickle(shape, depth, width)
    wet = section(shape, depth, width, side_slope)
    step("hydraulic radius", wet.hydraulic_radius, LENGTH)
    velocity = step("velocity", flow / step("area", wet.area, AREA), VELOCITY)
    caution(velocity > 10, "velocity {v:.3g velocity} is very high: check the units", v=velocity)
    step("Froude number", velocity / np.sqrt(GRAVITY * wet.hydraulic_depth))
    return depth


@declare(
    topic=TOPIC,
    formula="the depth at which Q² T = g A³",
    source=SOURCE,
    example=("rectangle", 3, 2),
)
def critical_depth(
    shape: Shape,
    flow: Flow,
    width: Width,
    side_slope: SideSlope = 0.0,
    gravity: Gravity = GRAVITY,
    height: Height = 0.0,
) -> Annotated[Real, Result(LENGTH, "Critical depth")]:
    """Depth at which a flow has the minimum specific energy, and a Froude number of 1."""
    require_shape(shape, width, side_slope, height)

    def excess(depth: Real) -> Real:
        wet = section(shape, depth, width, side_slope)
        return wet.area * np.sqrt(gravity * wet.hydraulic_depth) - flow

    if is_closed(shape):
        top = crown(shape, width, height) * (1 - 1e-6)
        failure = "flow {q:flow} is critical only at the very crown: is it in {smaller_flow}?"
    else:
        top, failure = DEEPEST, _TOO_DEEP
    depth = find_root(excess, 0.0, top, failure, q=flow)
    note_trickle(shape, depth, width)
    area = step("area", section(shape, depth, width, side_slope).area, AREA)
    velocity = step("velocity", flow / area, VELOCITY)
    step("specific energy", depth + velocity**2 / (2 * gravity), LENGTH)
    return depth


@declare(topic=TOPIC, formula="Fr = V / √(g A/T)", source=SOURCE, example=(1.5, 0.8))
def froude_number(
    velocity: Annotated[Real, Number(VELOCITY, "Mean velocity", above=0, most=300)],
    hydraulic_depth: Annotated[
        Real, Number(LENGTH, "Area over top width: the depth, in a rectangle", above=0, most=1e4)
    ],
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(NUMBER, "Froude number")]:
    """Froude number of a free-surface flow: below 1 it is subcritical, above 1 supercritical."""
    froude = velocity / step("wave speed", np.sqrt(gravity * hydraulic_depth), VELOCITY)
    step("regime", np.where(froude > 1, "supercritical", "subcritical"))
    return froude
