"""Gradually varied flow in a prismatic channel or pipe.

The depth tends to a limit: normal depth, critical depth or the crown. So the distance is integrated
over the depth, dx = |1 − Fr²| / |Sf − S0| dy, which has no step that can be too long. The depths
are spaced along a logistic curve, crowding at both ends, where the integrand may be singular.
"""

from dataclasses import dataclass
from math import inf, log
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.channels.depths import DEEPEST, fullest_depth
from hydrosheet.calc.channels.sections import Section, crown, full_section, is_closed, section
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Floats, Real

_SAME_DEPTH = 1e-8  # relative; nearer than this to normal depth, Sf − S0 is rounding noise
_FIRST = -24.0  # on the logistic curve: what lies before it is 4e-11 of the change in depth
_PANELS = 64
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_TOO_DEEP = "flow {q:flow} would be over 200 m deep: is it in {smaller_flow}?"


@dataclass(eq=False)
class Conduit:
    """A steady flow in a prismatic channel or pipe, with Manning's friction. All are floats.

    `critical` and `normal` are solved for unless given. Normal depth is infinite where there is
    none: on a flat or adverse bed, or past a pipe's capacity.
    """

    shape: str
    width: float
    slope: float
    n: float
    flow: float
    side_slope: float = 0.0
    height: float = 0.0
    critical: float = 0.0
    normal: float = 0.0

    def __post_init__(self) -> None:
        self.closed = is_closed(self.shape)
        self.top = float(crown(self.shape, self.width, self.height)) if self.closed else DEEPEST
        self.critical = self.critical or self._critical_depth()
        self.normal = self.normal or self._normal_depth()

    def wet(self, depth: Real) -> Section:
        return section(self.shape, depth, self.width, self.side_slope)

    def velocity(self, depth: Real) -> Real:
        return self.flow / self.wet(np.minimum(depth, self.top)).area

    def friction_slope(self, wet: Section) -> Real:
        return (self.flow * self.n / wet.area) ** 2 / wet.hydraulic_radius ** (4 / 3)

    def froude_squared(self, wet: Section) -> Real:
        return self.flow**2 * wet.top_width / (GRAVITY * wet.area**3)

    @property
    def full_friction_slope(self) -> float:
        return float(self.friction_slope(full_section(self.shape, self.width, self.height)))

    def _critical_depth(self) -> float:
        def excess(depth: Real) -> Real:
            wet = self.wet(depth)
            return wet.area * np.sqrt(GRAVITY * wet.hydraulic_depth) - self.flow

        highest = self.top * (1 - 1e-9)
        if self.closed and excess(highest) <= 0:
            return self.top
        return float(find_root(excess, 0.0, highest, _TOO_DEEP, q=self.flow))

    def _normal_depth(self) -> float:
        def excess(depth: Real) -> Real:
            wet = self.wet(depth)
            conveyance = wet.area * wet.hydraulic_radius ** (2 / 3) / self.n
            return conveyance * self.slope**0.5 - self.flow

        highest = fullest_depth(self.shape, self.width, self.height) if self.closed else DEEPEST
        if self.slope <= 0 or excess(highest) < 0:
            return inf
        return float(find_root(excess, 0.0, highest))


class Profile:
    """The water surface from a control depth: upstream if subcritical, downstream if not.

    It tends to the depth `limit`, and stops there after the distance `reach`. That is infinite if
    the limit is normal depth. From critical depth it runs upstream unless the bed is steep.
    """

    def __init__(self, conduit: Conduit, start: float) -> None:
        self.conduit, self.start = conduit, start
        critical, normal = conduit.critical, conduit.normal
        self.upstream = start > critical or (start == critical and normal > critical)
        self.limit = self._limit()
        self.reach = inf if self.limit == normal else 0.0
        self._change = abs(self.limit - start)
        if self._change > _SAME_DEPTH * self.limit:
            closest = _SAME_DEPTH * self.limit / 10
            self._knots = np.linspace(_FIRST, log(self._change / closest), _PANELS + 1)
            panels = self._integral(self._knots[:-1], self._knots[1:])
            self._distances = np.concatenate([[0.0], np.cumsum(panels)])
            self.reach = self.reach or float(self._distances[-1])

    def _limit(self) -> float:
        """Away from its control the water deepens wherever friction exceeds the bed's slope."""
        conduit, start = self.conduit, self.start
        if abs(start - conduit.normal) <= _SAME_DEPTH * start:
            return conduit.normal
        depths = (conduit.normal, conduit.critical)
        if conduit.friction_slope(conduit.wet(start)) > conduit.slope:
            return min([conduit.top, *(depth for depth in depths if depth > start)])
        return max((depth for depth in depths if depth < start), default=start)

    def _depth(self, place: Real) -> Real:
        return self.limit + (self.start - self.limit) / (1 + np.exp(place))

    def _rate(self, place: Real) -> Real:
        """Distance for each unit of place on the logistic curve."""
        conduit = self.conduit
        wet = conduit.wet(self._depth(place))
        per_depth = (1 - conduit.froude_squared(wet)) / (
            conduit.friction_slope(wet) - conduit.slope
        )
        return np.abs(per_depth) * self._change / (2 + 2 * np.cosh(place))

    def _integral(self, low: Floats, high: Floats) -> Floats:
        middle, half = (high + low)[:, None] / 2, (high - low) / 2
        return np.dot(self._rate(middle + half[:, None] * _NODES), _WEIGHTS) * half

    def depths(self, distances: Floats) -> Floats:
        """The depth at each of an array of distances from the control."""
        if self._change <= _SAME_DEPTH * self.limit:
            return np.full(distances.shape, self.start)
        panel = np.searchsorted(self._distances[1:-1], distances)
        low, high = self._knots[panel], self._knots[panel + 1]
        left = distances - self._distances[panel]
        place = np.interp(distances, self._distances, self._knots)
        for _ in range(3):  # Newton's method, from a guess that is already close
            error = (self._integral(low, place) - left) / np.maximum(self._rate(place), 1e-300)
            place = np.clip(place - error, low, high)
        depths = np.where(distances >= self._distances[-1], self.limit, self._depth(place))
        return np.where(distances <= 0, self.start, depths)

    @property
    def name(self) -> str:
        """The profile's class, such as "M1"."""
        conduit = self.conduit
        critical, normal = conduit.critical, conduit.normal
        if abs(self.start - normal) <= 1e-6 * self.start:
            return "uniform"
        if conduit.slope <= 0:
            return ("H" if conduit.slope == 0 else "A") + ("2" if self.upstream else "3")
        if abs(normal - critical) <= 1e-3 * critical:
            return "C1" if self.upstream else "C3"
        if normal > critical:
            return "M1" if self.start > normal else "M2" if self.upstream else "M3"
        return "S1" if self.upstream else "S2" if self.start > normal else "S3"


class Inlet(NamedTuple):
    """`depth` is the grade line over the invert, above the crown where the pipe is full."""

    depth: float
    backed_up: bool  # false where the flow enters at critical depth, free of the outlet


def upstream_depth(pipe: Conduit, outlet_depth: float, length: float) -> Inlet:
    """The water at the head of a closed pipe, given the water over its outlet's invert."""
    gain = pipe.full_friction_slope - pipe.slope  # of pressure head, for each metre upstream
    depth = max(outlet_depth, pipe.critical)
    if depth >= pipe.top:
        if depth + gain * length >= pipe.top:
            return Inlet(depth + gain * length, True)
        length -= (pipe.top - depth) / gain
        depth = pipe.top
    profile = Profile(pipe, depth)
    if not profile.upstream:
        return Inlet(pipe.critical, False)
    if length <= profile.reach:
        return Inlet(float(profile.depths(np.array([length]))[0]), True)
    if profile.limit == pipe.critical:
        return Inlet(pipe.critical, False)
    return Inlet(pipe.top + gain * (length - profile.reach), True)
