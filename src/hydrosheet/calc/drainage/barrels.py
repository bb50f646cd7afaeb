"""The hydraulics of one culvert barrel, by HDS-5."""

from math import sqrt
from typing import NamedTuple

from hydrosheet.calc.channels.backwater import Conduit, upstream_depth
from hydrosheet.calc.channels.sections import full_section
from hydrosheet.calc.common.arguments import GRAVITY

_TO_FEET = 1 / sqrt(0.3048)  # for Q/(A √D), in which the constants are given
_UNSUBMERGED, _SUBMERGED = 3.5, 4.0  # values of Q/(A √D), in feet
_SHORTCUT_HOLDS = 0.75  # of the rise: the lowest headwater for the full-flow approximation


class Entrance(NamedTuple):
    """The constants of HDS-5's table 9, and ke. Form 2 has no critical head and no slope term."""

    shape: str
    form: int
    k: float
    m: float
    c: float
    y: float
    loss: float
    slope_factor: float = -0.5


ENTRANCES = {
    "concrete square edge": Entrance("circle", 1, 0.0098, 2.0, 0.0398, 0.67, 0.5),
    "concrete groove headwall": Entrance("circle", 1, 0.0018, 2.0, 0.0292, 0.74, 0.2),
    "concrete groove projecting": Entrance("circle", 1, 0.0045, 2.0, 0.0317, 0.69, 0.2),
    "corrugated headwall": Entrance("circle", 1, 0.0078, 2.0, 0.0379, 0.69, 0.5),
    "corrugated mitered": Entrance("circle", 1, 0.0210, 1.33, 0.0463, 0.75, 0.7, 0.7),
    "corrugated projecting": Entrance("circle", 1, 0.0340, 1.5, 0.0553, 0.54, 0.9),
    "beveled ring 45": Entrance("circle", 1, 0.0018, 2.5, 0.0300, 0.74, 0.2),
    "beveled ring 33.7": Entrance("circle", 1, 0.0018, 2.5, 0.0243, 0.83, 0.2),
    "box wingwalls 30 to 75": Entrance("box", 1, 0.026, 1.0, 0.0347, 0.81, 0.4),
    "box wingwalls 90 or 15": Entrance("box", 1, 0.061, 0.75, 0.0400, 0.80, 0.5),
    "box wingwalls 0": Entrance("box", 1, 0.061, 0.75, 0.0423, 0.82, 0.7),
    "box wingwalls 45 top bevel": Entrance("box", 2, 0.510, 0.667, 0.0309, 0.80, 0.2),
    "box wingwalls 18 to 34 top bevel": Entrance("box", 2, 0.486, 0.667, 0.0249, 0.83, 0.2),
    "box headwall chamfers": Entrance("box", 2, 0.515, 0.667, 0.0375, 0.79, 0.5),
    "box headwall bevels 45": Entrance("box", 2, 0.495, 0.667, 0.0314, 0.82, 0.2),
    "box headwall bevels 33.7": Entrance("box", 2, 0.486, 0.667, 0.0252, 0.865, 0.2),
}


class Performance(NamedTuple):
    """Headwater depths over the inlet's invert. `outlet_control` is 0 where the outlet has none."""

    inlet_control: float
    outlet_control: float
    outlet_velocity: float

    @property
    def headwater(self) -> float:
        return max(self.inlet_control, self.outlet_control)

    @property
    def control(self) -> str:
        return "inlet" if self.inlet_control >= self.outlet_control else "outlet"


class Barrel(NamedTuple):
    entrance: Entrance
    rise: float
    span: float
    length: float
    slope: float
    n: float

    @property
    def area(self) -> float:
        return float(full_section(self.entrance.shape, self.span, self.rise).area)

    def _carrying(self, flow: float) -> Conduit:
        return Conduit(self.entrance.shape, self.span, self.slope, self.n, flow, height=self.rise)

    def _unsubmerged(self, pipe: Conduit, intensity: float) -> float:
        entrance = self.entrance
        ratio = entrance.k * intensity**entrance.m
        if entrance.form == 1:
            critical_head = pipe.critical + _velocity_head(float(pipe.velocity(pipe.critical)))
            ratio += critical_head / self.rise + entrance.slope_factor * self.slope
        # At a trickle on a steep slope, the slope's term would take the headwater below the bed.
        return max(ratio * self.rise, pipe.critical)

    def _submerged(self, intensity: float) -> float:
        entrance = self.entrance
        ratio = entrance.c * intensity**2 + entrance.y + entrance.slope_factor * self.slope
        return ratio * self.rise

    def _inlet_control(self, pipe: Conduit) -> float:
        intensity = _TO_FEET * pipe.flow / (self.area * sqrt(self.rise))
        if intensity <= _UNSUBMERGED:
            return self._unsubmerged(pipe, intensity)
        if intensity >= _SUBMERGED:
            return self._submerged(intensity)
        low = self._unsubmerged(self._carrying(pipe.flow * _UNSUBMERGED / intensity), _UNSUBMERGED)
        share = (intensity - _UNSUBMERGED) / (_SUBMERGED - _UNSUBMERGED)
        return low + share * (self._submerged(_SUBMERGED) - low)

    def _as_if_full(self, pipe: Conduit, tailwater: float) -> float:
        """HDS-5's hand method for outlet control, or 0 where it does not hold."""
        start = max(tailwater, (pipe.critical + self.rise) / 2)
        minor = (1 + self.entrance.loss) * _velocity_head(pipe.flow / self.area)
        depth = start + minor + (pipe.full_friction_slope - self.slope) * self.length
        return depth if depth >= _SHORTCUT_HOLDS * self.rise else 0.0

    def performance(self, flow: float, tailwater: float) -> Performance:
        still = max(tailwater - self.slope * self.length, 0.0)
        if flow == 0:
            return Performance(0.0, still, 0.0)
        pipe = self._carrying(flow)
        inlet_control = self._inlet_control(pipe)
        outlet_control = max(self._as_if_full(pipe, tailwater), still)
        depth, backed_up = upstream_depth(pipe, tailwater, self.length)
        if backed_up:
            entering = (1 + self.entrance.loss) * _velocity_head(float(pipe.velocity(depth)))
            outlet_control = max(outlet_control, depth + entering)
        shooting = pipe.normal < pipe.critical and not (
            backed_up and outlet_control > inlet_control
        )
        at_outlet = pipe.normal if shooting else max(tailwater, pipe.critical)
        return Performance(inlet_control, outlet_control, float(pipe.velocity(at_outlet)))


def _velocity_head(velocity: float) -> float:
    return velocity * velocity / (2 * GRAVITY)
