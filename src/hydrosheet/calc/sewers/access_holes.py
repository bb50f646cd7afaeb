"""The energy level in a manhole by the FHWA method: HEC-22, 4th edition, section 9.1.6.7."""

from collections.abc import Sequence
from math import cos, pi, radians, sqrt
from typing import NamedTuple

from hydrosheet.calc.common.arguments import GRAVITY

ENTRANCE_LOSS = 0.2
EXIT_LOSS = 0.4  # into a manhole; into still water it is the whole velocity head
STRAIGHT = 180.0
# Table 9.5: the benching coefficient where the bench is submerged, and where it is not.
BENCHES = {
    "flat": (-0.05, -0.05),
    "depressed": (0.0, 0.0),
    "half": (-0.05, -0.85),
    "full": (-0.25, -0.93),
    "improved": (-0.60, -0.98),
}


class Outlet(NamedTuple):
    """The pipe that leaves the manhole. `energy` is above its invert, just inside it."""

    flow: float
    diameter: float
    energy: float
    velocity_head: float
    supercritical: bool


class Inflow(NamedTuple):
    """`height` is above the outlet's invert. `angle` is to the outlet, in degrees."""

    flow: float
    height: float
    angle: float = STRAIGHT


def _initial_energy(outlet: Outlet) -> float:
    """Equations 9.13 to 9.18: outlet control, or the inlet as an orifice or a weir."""
    diameter = outlet.diameter
    intensity = outlet.flow / (pi / 4 * diameter**2 * sqrt(GRAVITY * diameter))
    inlet_control = diameter * max(intensity**2, 1.6 * intensity**0.67)
    if outlet.supercritical:
        return inlet_control
    return max(inlet_control, outlet.energy + ENTRANCE_LOSS * outlet.velocity_head)


def _benching(bench: str, depth_ratio: float) -> float:
    submerged, clear = BENCHES[bench]
    return clear + (submerged - clear) * min(max((depth_ratio - 1) / 1.5, 0), 1)


def _angled(inflows: Sequence[Inflow], outlet: Outlet, initial: float) -> float:
    """Equations 9.21 and 9.22, over the inflows that do not plunge."""
    joined = [inflow for inflow in inflows if inflow.height <= initial]
    if not (flow := sum(inflow.flow for inflow in joined)):
        return 0.0
    angle = sum(inflow.flow * inflow.angle for inflow in joined) / flow
    return 4.5 * flow / outlet.flow * cos(radians(angle) / 2)


def _plunging(inflows: Sequence[Inflow], outlet: Outlet, initial: float) -> float:
    """Equations 9.24 and 9.25. No fall counts from higher than ten diameters."""
    highest = 10 * outlet.diameter
    falls = sum(inflow.flow * max(min(inflow.height, highest) - initial, 0) for inflow in inflows)
    return falls / (outlet.diameter * outlet.flow)


def manhole_energy(outlet: Outlet, pipes: Sequence[Inflow], depth: float, bench: str) -> float:
    """The energy level above the outlet's invert.

    What the outlet carries beyond the flow of the incoming pipes falls from the ground, which is
    `depth` above that invert.
    """
    initial = _initial_energy(outlet)
    if initial <= outlet.energy:
        return outlet.energy
    from_surface = max(outlet.flow - sum(pipe.flow for pipe in pipes), 0)
    coefficient = (
        (_benching(bench, initial / outlet.diameter) if pipes else 0)
        + _angled(pipes, outlet, initial)
        + _plunging([*pipes, Inflow(from_surface, depth)], outlet, initial)
    )
    return initial + max(coefficient, 0) * (initial - outlet.energy)
