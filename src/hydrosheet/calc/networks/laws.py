"""Head loss against flow, with its gradient, for all the links of a network at once."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import log, pi
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.calc.pipes.friction import LAMINAR_BELOW, TURBULENT_FROM, darcy_factor_and_slope
from hydrosheet.calc.pipes.headloss import HW_CONSTANT, HW_DIAMETER_EXPONENT, HW_FLOW_EXPONENT
from hydrosheet.core.arrays import Floats, Indices, Real

STILL = 1e-12  # m³/s: the least flow at which a gradient is taken


def swamee_jain(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """EPANET's f and d ln f / d ln Re: 64/Re, Swamee and Jain's formula, and a cubic between."""
    smooth = 5.74 / np.maximum(reynolds, TURBULENT_FROM) ** 0.9
    inside = relative_roughness / 3.7 + smooth
    f = (log(10) / 2 / np.log(inside)) ** 2
    slope = 1.8 * smooth / inside / np.log(inside)
    # Dunlop's cubic meets both in value and slope. Re 2000 is t = 0, and Re 4000 is t = 1.
    start, t = 64 / LAMINAR_BELOW, np.clip(reynolds / LAMINAR_BELOW - 1, 0, 1)
    square = 3 * f - start - f * slope / 2
    cube = start - 2 * f + f * slope / 2
    between = start + t * (-start + t * (square + t * cube))
    between_slope = (-start + t * (2 * square + 3 * t * cube)) * (t + 1) / between
    laminar, slow = reynolds <= LAMINAR_BELOW, reynolds < TURBULENT_FROM
    return (
        np.where(laminar, 64 / reynolds, np.where(slow, between, f)),
        np.where(laminar, -1.0, np.where(slow, between_slope, slope)),
    )


def _colebrook(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """A roughness larger than its pipe has been warned of, and can give the equation no root."""
    f, slope = darcy_factor_and_slope(reynolds, np.minimum(relative_roughness, 1.0))
    return np.asarray(f), np.asarray(slope)


class Friction(NamedTuple):
    """The formulas and constants that turn a pipe's data into its losses."""

    name: str
    darcy_factor: Callable[[Floats, Floats], tuple[Floats, Floats]]
    gravity: float
    hazen_factor: float  # on the loss by Hazen-Williams
    manning_factor: float  # on the loss of a pipe with a hydraulic radius of 1 m
    manning_exponent: float  # of that radius

    def velocity_head(self, diameter: Real) -> Real:
        """V²/2g at unit flow."""
        return 8 / (self.gravity * pi**2 * diameter**4)

    def manning(self, length: Real, diameter: Real, n: Real) -> Real:
        """r in h = r Q²."""
        rough = (n / (pi / 4 * diameter**2)) ** 2 / (diameter / 4) ** self.manning_exponent
        return self.manning_factor * length * rough


_FOOT = 0.3048
_HAZEN_IN_FEET = 4.727 * _FOOT ** (HW_DIAMETER_EXPONENT - 3 * HW_FLOW_EXPONENT)
COLEBROOK = Friction("colebrook", _colebrook, GRAVITY, 1.0, 1.0, 4 / 3)
# EPANET works in feet, with g = 32.2, 4.727 for Hazen-Williams, and 1.49 and 1.333 for Manning.
AS_EPANET = Friction(
    "epanet",
    swamee_jain,
    32.2 * _FOOT,
    _HAZEN_IN_FEET / HW_CONSTANT,
    _FOOT**-0.667 / 1.49**2,
    1.333,
)
FRICTIONS = {each.name: each for each in (COLEBROOK, AS_EPANET)}


def hazen_williams(length: Real, diameter: Real, c: Real) -> Real:
    """r in h = r Q^1.852."""
    return HW_CONSTANT * length / (c**HW_FLOW_EXPONENT * diameter**HW_DIAMETER_EXPONENT)


class Curve(NamedTuple):
    """A loss that runs in straight lines through points, and straight on beyond them."""

    flows: tuple[float, ...]
    losses: tuple[float, ...]

    def at(self, flow: float) -> tuple[float, float]:
        flows, losses = self
        i = min(max(bisect_left(flows, flow), 1), len(flows) - 1)
        slope = (losses[i] - losses[i - 1]) / (flows[i] - flows[i - 1])
        return losses[i] + slope * (flow - flows[i]), slope


class ConstantPower(NamedTuple):
    """A pump whose head times flow is `product`. Below `least` it follows its tangent."""

    product: float
    least: float

    def at(self, flow: float) -> tuple[float, float]:
        on_curve = max(flow, self.least)
        slope = self.product / on_curve / on_curve
        return -self.product / on_curve + slope * (flow - on_curve), slope


class Breaker(NamedTuple):
    """A fixed loss, or that of the open valve if it is more."""

    loss: float
    minor: float

    def at(self, flow: float) -> tuple[float, float]:
        open_loss = self.minor * flow * abs(flow)
        return (open_loss, 2 * self.minor * flow) if open_loss > self.loss else (self.loss, 0.0)


Special = Curve | ConstantPower | Breaker


@dataclass(frozen=True, eq=False)
class Laws:
    """h = r |Q|^(n−1) Q + m |Q| Q − lift, plus its `special` law for a link that has one.

    Where `relative_roughness` is not NaN, r is multiplied by the Darcy factor at the Reynolds
    number |Q| × `reynolds`.
    """

    resistance: Floats
    exponent: Floats
    minor: Floats
    lift: Floats
    relative_roughness: Floats
    reynolds: Floats
    friction: Friction
    special: tuple[tuple[int, Special], ...] = ()

    @cached_property
    def _darcy(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.relative_roughness))

    @cached_property
    def _power(self) -> Real:
        """n − 1, as one number where all links share it, which is quicker."""
        same = self.exponent.size and (self.exponent == self.exponent[0]).all()
        return float(self.exponent[0]) - 1 if same else self.exponent - 1

    @cached_property
    def _has_minor(self) -> bool:
        return bool(self.minor.any())

    def at(self, flow: Floats) -> tuple[Floats, Floats]:
        """Each link's loss, and its derivative by the flow."""
        size = np.maximum(np.abs(flow), STILL)
        secant = self.resistance * size**self._power
        gradient = secant * self.exponent
        if (rough := self._darcy).size:
            reynolds = size[rough] * self.reynolds[rough]
            f, slope = self.friction.darcy_factor(reynolds, self.relative_roughness[rough])
            secant[rough] *= f
            gradient[rough] = secant[rough] * (2 + slope)
        if self._has_minor:
            minor = self.minor * size
            secant += minor
            gradient += 2 * minor
        loss = secant * flow - self.lift
        for link, law in self.special:
            more, steeper = law.at(float(flow[link]))
            loss[link] += more
            gradient[link] += steeper
        return loss, gradient

    @cached_property
    def at_rest(self) -> Floats:
        """Each link's loss with no flow: less than 0 for a pump."""
        loss = -self.lift
        for link, law in self.special:
            loss[link] += law.at(0.0)[0]
        return loss

    @cached_property
    def linear(self) -> Floats:
        """Roughly h/Q where h is 1 m. These straight lines split a flow nearly as the laws do."""
        resistance = self.resistance.copy()
        resistance[self._darcy] *= 0.02
        return resistance ** (1 / self.exponent) + np.sqrt(self.minor)

    def of(self, pipes: Indices) -> "Laws":
        """The laws of some of the pipes."""
        arrays = {name: getattr(self, name)[pipes] for name in _ARRAYS}
        return replace(self, **arrays, special=())


_ARRAYS = ("resistance", "exponent", "minor", "lift", "relative_roughness", "reynolds")
