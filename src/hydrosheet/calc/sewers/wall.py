"""Uniform flow in a circular sewer, by whichever law its wall is given for."""

from math import pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import circle, peak_depth_ratio
from hydrosheet.calc.channels.uniform import GAMMA, bazin_chezy, manning_velocity
from hydrosheet.calc.common.arguments import GRAVITY, MANNING_N, ROUGHNESS
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Real
from hydrosheet.core.working import require, step

SEWAGE_VISCOSITY = 1.31e-6  # m²/s, at 10 °C
ONE_LAW = "give one of n (Manning), roughness (Prandtl-Colebrook) and gamma (Bazin)"

WallN = Annotated[Real, MANNING_N]
WallRoughness = Annotated[Real, ROUGHNESS]
WallGamma = Annotated[Real, GAMMA]


class Wall(NamedTuple):
    """One of the three coefficients is above 0, and chooses the law."""

    n: Real
    roughness: Real
    gamma: Real
    viscosity: Real

    @property
    def laws(self) -> Real:
        """How many of the coefficients are given."""
        return 1 * (self.n > 0) + (self.roughness > 0) + (self.gamma > 0)

    def checked(self) -> "Wall":
        require(self.laws == 1, f"{ONE_LAW}, after units")
        names = np.where(self.roughness > 0, "Prandtl-Colebrook", "Bazin")
        step("law", np.where(self.n > 0, "Manning", names))
        return self

    def velocity(self, diameter: Real, slope: Real, radius_ratio: Real = 1.0) -> Real:
        """The velocity where the hydraulic radius is that share of the full pipe's.

        Bazin's law gives the full pipe, and R^(2/3) the rest, as in the French charts.
        """
        full, radius = diameter / 4, diameter / 4 * radius_ratio
        shear = np.sqrt(8 * GRAVITY * radius * slope)
        drag = (2.51 * self.viscosity / shear + self.roughness / 3.71) / (4 * radius)
        colebrook = -2 * shear * np.log10(np.minimum(drag, 1))
        bazin = bazin_chezy(full, self.gamma) * np.sqrt(full * slope) * radius_ratio ** (2 / 3)
        manning = manning_velocity(radius, slope, self.n)
        return np.where(self.n > 0, manning, np.where(self.gamma > 0, bazin, colebrook))[()] + 0.0

    def capacity(self, diameter: Real, slope: Real) -> Real:
        return pi / 4 * diameter**2 * self.velocity(diameter, slope)

    def part_full(self, diameter: Real, slope: Real, depth_ratio: Real) -> tuple[Real, Real]:
        """The flow and velocity at that depth."""
        wet = circle(depth_ratio, 1.0)
        velocity = self.velocity(diameter, slope, 4 * wet.hydraulic_radius)
        return wet.area * diameter**2 * velocity, velocity

    def most(self, diameter: Real, slope: Real) -> Real:
        """The flow above which the pipe is surcharged."""
        return self.part_full(diameter, slope, peak_depth_ratio("circle", "flow"))[0]

    def depth_ratio(self, flow: Real, diameter: Real, slope: Real) -> Real:
        """The lower depth that carries a flow of no more than `most`."""
        return find_root(
            lambda ratio: self.part_full(diameter, slope, ratio)[0] - flow,
            0.0,
            peak_depth_ratio("circle", "flow"),
            "no depth carries flow {q:flow} in this pipe: check the units",
            q=flow,
        )
