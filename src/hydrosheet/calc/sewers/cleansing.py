"""The flattest slope at which a sewer cleanses itself, by each kind of rule."""

from math import acos, pi

from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.sewers.conduit import Friction, wetted

FLATTEST = 1e-4
# A trickle would ask for any slope at all. Past this one it is left to fail its check.
STEEPEST = 0.05
_SHALLOWEST, _FULLEST = 0.02, 2.6  # half-angles of the water surface; the second is at 0.93 D


def slope_at_depth(
    friction: Friction, diameter: float, depth_ratio: float, velocity: float
) -> float:
    """The slope that gives a velocity at a depth."""
    radius = wetted(acos(1 - 2 * depth_ratio), diameter)[1]
    return min(max(friction.slope(velocity, radius), FLATTEST), 1.0)


def slope_at_flow(
    friction: Friction, diameter: float, flow: float, velocity: float, shear: float
) -> float:
    """The slope at which a flow has both that velocity and that shear stress. Either may be 0."""

    def uniform(angle: float) -> tuple[float, float, float]:
        area, radius = wetted(angle, diameter)
        slope = min(friction.slope(flow / area, radius), 1.0)
        return slope, flow / area, WATER_DENSITY * GRAVITY * radius * slope

    def excess(angle: float) -> float:
        """Both fall as the flow deepens, which is as the pipe flattens."""
        _, *reached = uniform(angle)
        wanted = zip(reached, (velocity, shear), strict=True)
        return min(value / limit for value, limit in wanted if limit) - 1

    if excess(_FULLEST) >= 0:
        return FLATTEST  # at any slope that can carry the flow
    angle = _FULLEST
    while excess(angle) < 0:
        if uniform(angle)[0] >= STEEPEST or angle < _SHALLOWEST:
            return STEEPEST
        angle /= 1.5
    return min(uniform(find_root(excess, angle, min(1.5 * angle, pi)))[0], STEEPEST)
