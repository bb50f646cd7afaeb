"""Uniform flow in a circular sewer, by whichever law its wall is given for."""

from dataclasses import replace
from math import pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import circle, peak_depth_ratio
from hydrosheet.calc.channels.uniform import GAMMA, bazin_chezy, manning_velocity
from hydrosheet.calc.common.arguments import GRAVITY, LIKELY_ROUGHNESS, MANNING_N, ROUGHNESS
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.sewers.conduit import Friction
from hydrosheet.core.arrays import Floats, Indices, Real
from hydrosheet.core.errors import DomainError
from hydrosheet.core.messages import worded
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import require, step

SEWAGE_VISCOSITY = 1.31e-6  # m²/s, at 10 °C
ONE_LAW = "give one of n (Manning), roughness (Prandtl-Colebrook) and gamma (Bazin)"

# No sewer is as smooth as drawn tubing: 0.0015 there is a roughness in metres.
SEWER_ROUGHNESS = replace(ROUGHNESS, likely=replace(LIKELY_ROUGHNESS, low=7e-6, high=0.02))

WallN = Annotated[Real, MANNING_N]
WallRoughness = Annotated[Real, SEWER_ROUGHNESS]
WallGamma = Annotated[Real, GAMMA]


class Wall(NamedTuple):
    """One of the three coefficients is above 0, and chooses the law."""

    n: Real
    roughness: Real
    gamma: Real
    viscosity: Real

    @property
    def laws(self) -> Indices:
        """How many of the coefficients are given."""
        return np.sum(np.broadcast_arrays(self.n > 0, self.roughness > 0, self.gamma > 0), axis=0)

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

    def of(self, reach: int) -> "Wall":
        """One of the walls of `read_walls`."""
        return Wall(*(np.asarray(values)[reach] for values in self))

    def friction(self, diameter: float) -> Friction:
        """One pipe's law, for flow that is not uniform. In it, Bazin's is Manning's."""
        radius = diameter / 4
        n = radius ** (1 / 6) / bazin_chezy(radius, self.gamma) if self.gamma else self.n
        return Friction(float(n), float(self.roughness), float(self.viscosity))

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


def read_walls(rows: Rows, default: Wall) -> Wall:
    """Each reach's wall. A coefficient of its own replaces the function's argument."""
    typed: Floats = np.nan_to_num([rows["n"], rows["roughness"], rows["gamma"]])
    n, roughness, gamma = np.where(typed.any(axis=0), typed, np.array(default[:3])[:, None])
    walls = Wall(n, roughness, gamma, np.full(len(rows), default.viscosity))
    rows.refuse(np.asarray(walls.laws != 1), f"{ONE_LAW}, as argument or column", "n")
    why = worded("roughness is over {k:.2g diameter}: is it in {smaller_diameter}?", {"k": 0.05})
    rows.refuse(roughness > 0.05, why, "roughness", DomainError)
    return walls
