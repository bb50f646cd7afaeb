"""Head loss against flow, with its gradient, for all the links of a network at once."""

from dataclasses import dataclass, fields
from functools import cached_property
from math import pi
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.calc.pipes.friction import darcy_factor_and_slope
from hydrosheet.calc.pipes.headloss import HW_CONSTANT, HW_DIAMETER_EXPONENT, HW_FLOW_EXPONENT
from hydrosheet.core.arrays import Real

STILL = 1e-12  # m³/s: the least flow at which a gradient is taken


def velocity_head(diameter: Real) -> Real:
    """V²/2g at unit flow."""
    return 8 / (GRAVITY * pi**2 * diameter**4)


def hazen_williams(length: Real, diameter: Real, c: Real) -> Real:
    """r in h = r Q^1.852."""
    return HW_CONSTANT * length / (c**HW_FLOW_EXPONENT * diameter**HW_DIAMETER_EXPONENT)


def manning(length: Real, diameter: Real, n: Real) -> Real:
    """r in h = r Q²."""
    return length * (n / (pi / 4 * diameter**2)) ** 2 / (diameter / 4) ** (4 / 3)


class Curve(NamedTuple):
    """A loss that runs in straight lines through points, and straight on beyond them."""

    flows: tuple[float, ...]
    losses: tuple[float, ...]

    def at(self, flow: float) -> tuple[float, float]:
        flows, losses = self
        i = min(max(int(np.searchsorted(flows, flow)), 1), len(flows) - 1)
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

    resistance: Real
    exponent: Real
    minor: Real
    lift: Real
    relative_roughness: Real
    reynolds: Real
    special: tuple[tuple[int, Special], ...] = ()

    @cached_property
    def _darcy(self) -> Real:
        return np.flatnonzero(~np.isnan(self.relative_roughness))

    @cached_property
    def _power(self) -> Real:
        """n − 1, as one number where all links share it, which is quicker."""
        same = self.exponent.size and (self.exponent == self.exponent[0]).all()
        return float(self.exponent[0]) - 1 if same else self.exponent - 1

    def at(self, flow: Real) -> tuple[Real, Real]:
        """Each link's loss, and its derivative by the flow."""
        size = np.maximum(np.abs(flow), STILL)
        secant = self.resistance * size**self._power
        gradient = secant * self.exponent
        if (rough := self._darcy).size:
            reynolds = size[rough] * self.reynolds[rough]
            f, slope = darcy_factor_and_slope(reynolds, self.relative_roughness[rough])
            secant[rough] *= f
            gradient[rough] = secant[rough] * (2 + slope)
        minor = self.minor * size
        loss = (secant + minor) * flow - self.lift
        gradient += 2 * minor
        for link, law in self.special:
            more, steeper = law.at(float(flow[link]))
            loss[link] += more
            gradient[link] += steeper
        return loss, gradient

    def of(self, pipes: Real) -> "Laws":
        """The laws of some of the pipes."""
        return Laws(*(getattr(self, field.name)[pipes] for field in fields(self)[:-1]))

    def linear(self) -> Real:
        """Roughly h/Q where h is 1 m. These straight lines split a flow nearly as the laws do."""
        resistance = self.resistance.copy()
        resistance[self._darcy] *= 0.02
        return resistance ** (1 / self.exponent) + np.sqrt(self.minor)
