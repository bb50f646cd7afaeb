"""Steady flow along one circular pipe, full or part full.

It works on plain floats, since a grade line takes thousands of pipes one after another. A depth is
that of the grade line over the invert, and so is above the crown where the pipe is surcharged.
"""

from dataclasses import dataclass
from math import acos, cos, exp, inf, log, pi, sin, sqrt
from typing import NamedTuple

from hydrosheet.calc.common.arguments import GRAVITY

_ARRIVED = 1e-5  # how near to its limit a water surface is followed, in radians
_GAUSS = 0.5 - sqrt(3) / 6, 0.5 + sqrt(3) / 6
# Short at first, where the friction and the Froude number change quickly.
_STEPS = (0.01, 0.02, 0.04, 0.08, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, *[1.0] * 3, *[2.0] * 4)


class Friction(NamedTuple):
    """Manning's law, or Prandtl-Colebrook's where `n` is 0."""

    n: float
    roughness: float
    viscosity: float

    def slope(self, velocity: float, radius: float) -> float:
        if self.n:
            return (self.n * velocity) ** 2 / radius ** (4 / 3)
        rough = self.roughness / (3.71 * 4 * radius)
        if rough >= 1:
            return inf
        viscous = 2.51 * self.viscosity / (4 * radius * velocity)
        # With 1/√f = −c z the law is e^z + c viscous z = rough: convex, so Newton's method is safe.
        c, z, change = 2 / log(10), min(log(7 * viscous + rough), 0), inf
        while abs(change) > 1e-7:
            change = (exp(z) + c * viscous * z - rough) / (exp(z) + c * viscous)
            z -= change
        return (velocity / (c * z)) ** 2 / (8 * GRAVITY * radius)


def wetted(angle: float, diameter: float) -> tuple[float, float]:
    """The area and hydraulic radius under a surface that is `angle` each side of the invert."""
    area = diameter * diameter / 4 * (angle - sin(angle) * cos(angle))
    return area, area / (diameter * angle)


@dataclass(frozen=True, slots=True)
class Conduit:
    """`normal` is infinite where there is none: in a flat, adverse or overloaded pipe."""

    flow: float
    diameter: float
    slope: float
    friction: Friction
    critical: float
    normal: float

    @property
    def steep(self) -> bool:
        return self.normal < self.critical

    def _angle(self, depth: float) -> float:
        return acos(1 - 2 * depth / self.diameter) if depth < self.diameter else pi

    def _depth(self, angle: float) -> float:
        return self.diameter * sin(angle / 2) ** 2

    def velocity(self, depth: float) -> float:
        return self.flow / wetted(self._angle(depth), self.diameter)[0]

    def velocity_head(self, depth: float) -> float:
        return self.velocity(depth) ** 2 / (2 * GRAVITY)

    def friction_slope(self, depth: float) -> float:
        area, radius = wetted(self._angle(depth), self.diameter)
        return self.friction.slope(self.flow / area, radius)

    def manning_n(self, depth: float) -> float:
        """The n that gives this pipe's friction at that depth, whatever its law."""
        if self.friction.n:
            return self.friction.n
        area, radius = wetted(self._angle(max(depth, self.diameter / 10)), self.diameter)
        velocity = max(self.flow / area, 0.1)  # a trickle's law is of no use to anyone else
        return sqrt(self.friction.slope(velocity, radius)) * radius ** (2 / 3) / velocity

    def force(self, depth: float) -> float:
        """Momentum and pressure over the weight of water, which a jump leaves unchanged."""
        angle = self._angle(depth)
        area = wetted(angle, self.diameter)[0]
        moment = area * (depth - self.diameter / 2) + (self.diameter * sin(angle)) ** 3 / 12
        return self.flow**2 / (GRAVITY * area) + moment

    def depth_upstream(self, depth: float, distance: float) -> float:
        """The depth that far above a subcritical one; critical if the backwater dies out first."""
        crown = self.diameter
        gain = self.friction_slope(crown) - self.slope  # of depth, for each metre that runs full
        if depth >= crown:
            if depth + gain * distance >= crown:
                return depth + gain * distance
            distance -= (crown - depth) / gain
            depth = crown
        limit = self._limit(depth)
        depth, left = self._backwater(depth, limit, distance)
        return crown + max(gain, 0) * left if limit == crown and left else depth

    def _limit(self, depth: float) -> float:
        """What the depth tends to upstream. It grows wherever friction exceeds the slope."""
        if abs(depth - self.normal) < 1e-9 * depth:
            return depth
        if self.friction_slope(depth) > self.slope:
            return self.normal if depth < self.normal < inf else self.diameter
        return max(self.normal, self.critical) if self.normal < depth else depth

    def _backwater(self, depth: float, limit: float, distance: float) -> tuple[float, float]:
        """The depth after a distance, and what is left of that if the limit is reached first.

        The distance is integrated over the surface's angle. A step of 1 divides the gap to the
        limit by e, so the integrand stays finite as the depth nears normal.
        """
        goal = self._angle(limit)
        gap = self._angle(depth) - goal
        for step in _STEPS:
            if abs(gap) < _ARRIVED:
                break
            length = self._distance(goal, gap, step)
            if length >= distance:
                part = step * sqrt(distance / length)
                for _ in range(3):  # Newton's method
                    over = self._distance(goal, gap, part) - distance
                    part -= over / self._distance_rate(goal, gap * exp(-part))
                    part = min(max(part, 0), step)
                return self._depth(goal + gap * exp(-part)), 0.0
            distance -= length
            gap *= exp(-step)
        return limit, distance

    def _distance(self, goal: float, gap: float, step: float) -> float:
        """The length of a step, by Gauss's rule."""
        first = self._distance_rate(goal, gap * exp(-step * _GAUSS[0]))
        return step / 2 * (first + self._distance_rate(goal, gap * exp(-step * _GAUSS[1])))

    def _distance_rate(self, goal: float, gap: float) -> float:
        """dx = (1 − Fr²)/(Sf − S0) dy, for each unit of step."""
        angle = goal + gap
        area, radius = wetted(angle, self.diameter)
        velocity, top = self.flow / area, self.diameter * sin(angle)
        excess = self.friction.slope(velocity, radius) - self.slope
        subcritical = 1 - velocity * velocity * top / (GRAVITY * area)
        return abs(subcritical * top / 2 * gap / (excess or 1e-30)) + 1e-30
