"""Water surface profiles and the hydraulic jump."""

from functools import cache
from math import isfinite
from typing import Annotated

import numpy as np

from hydrosheet.calc.channels.backwater import Conduit, Profile
from hydrosheet.calc.channels.depths import DEEPEST, SOURCE, critical_depth, note_trickle
from hydrosheet.calc.channels.sections import (
    Height,
    Shape,
    SideSlope,
    Width,
    crown,
    is_closed,
    require_shape,
    section,
)
from hydrosheet.calc.channels.uniform import TOPIC, Flow
from hydrosheet.calc.common.arguments import GRAVITY, ManningN
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, TableResult
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import LENGTH, NUMBER, SLOPE, VELOCITY
from hydrosheet.core.tables import Field, Report
from hydrosheet.core.working import SILENT, caution, listening, require, step

MOST_STEPS = 10_000
_ROUNDED_CRITICAL = 0.005  # a control this near to critical depth is that depth, rounded
_ABOVE_CROWN = "depth {y:length} is above the crown at {h:length}: are they in one unit?"

Depth = Annotated[
    Real,
    Number(
        LENGTH,
        "Depth of water",
        least=1e-4,
        below=DEEPEST,
        too_high="is it a level?",
        likely=Likely(high=20, too_high="is it a level?"),
    ),
]


def _start(conduit: Conduit, depth: float) -> float:
    """Just the wrong side of critical depth, a free overfall's profile would have no length."""
    near = abs(depth - conduit.critical) <= _ROUNDED_CRITICAL * conduit.critical
    if near and Profile(conduit, depth).limit == conduit.critical:
        return conduit.critical
    return min(depth, conduit.top)


def _note_end(profile: Profile) -> None:
    conduit, reach = profile.conduit, profile.reach
    if profile.limit == conduit.top:
        require(conduit.closed, "the water would be over 200 m deep: check the slope and the flow")
        caution(True, "the pipe is full after {x:.4g length}: the profile ends there", x=reach)
    else:
        message = (
            "the profile ends at critical depth after {x:.4g length}: the jump lies before that"
        )
        caution(True, message, x=reach)


@declare(
    topic=TOPIC,
    formula="dy/dx = (S0 − Sf) / (1 − Fr²), with Sf by Manning's formula",
    source=SOURCE,
    example=("trapezoid", 10, 3, 0.0009, 0.015, 1.4, 500, "SI", 2, 0, 5),
)
def water_profile(
    shape: Shape,
    flow: Flow,
    width: Width,
    slope: Annotated[
        Real,
        Number(
            SLOPE,
            "Slope of the bed: 0 if flat, negative if adverse",
            least=-1,
            most=1,
            usual=(-0.1, 0.1),
            too_high="is it in % or ‰?",
        ),
    ],
    n: ManningN,
    depth: Depth,
    length: Annotated[Real, Number(LENGTH, "Length of the channel", above=0, most=1e7)],
    side_slope: SideSlope = 0.0,
    height: Height = 0.0,
    steps: Annotated[
        Real,
        Number(NUMBER, "Rows after the first", least=1, most=MOST_STEPS, whole=True),
    ] = 20,
) -> Annotated[Report, TableResult("A row for each distance from the control", dimensional=True)]:
    """Backwater or drawdown curve in a prismatic channel or pipe, from a known depth.

    It runs upstream if the flow is subcritical, and downstream if not. The last row is at length,
    or where the profile meets critical depth or the crown. The depths are converged, whatever the
    number of steps. Levels are above the bed at the control. For a free overfall, or the head of a
    steep channel, start from CRITICAL_DEPTH.
    """
    require_shape(shape, width, side_slope, height)
    conduit = Conduit(shape, *map(float, (width, slope, n, flow, side_slope, height)))
    require(depth <= conduit.top * (1 + 1e-12), _ABOVE_CROWN, y=depth, h=conduit.top)
    require(
        conduit.critical < conduit.top,
        "flow {q:flow} is critical only at the very crown: is it in {smaller_flow}?",
        q=flow,
    )
    note_trickle(shape, max(conduit.critical, float(depth)), width)
    step("critical depth", conduit.critical, LENGTH)
    if isfinite(conduit.normal):
        step("normal depth", conduit.normal, LENGTH)
    profile = Profile(conduit, _start(conduit, float(depth)))
    direction = step("direction", "upstream" if profile.upstream else "downstream")
    if profile.reach < length:
        _note_end(profile)
    distances = np.unique(np.linspace(0, min(length, profile.reach), int(steps) + 1))
    depths = profile.depths(distances)
    bed = slope * distances if profile.upstream else -slope * distances
    velocity = conduit.velocity(depths)
    caution(velocity > 15, "velocity {v:.3g velocity} is very high: check the units", v=velocity)
    return Report(
        [
            Field("distance", distances, LENGTH),
            Field("depth", depths, LENGTH),
            Field("bed level", bed, LENGTH),
            Field("water level", bed + depths, LENGTH),
            Field("energy level", bed + depths + velocity**2 / (2 * GRAVITY), LENGTH),
            Field("velocity", velocity, VELOCITY),
            Field("Froude number", np.sqrt(conduit.froude_squared(conduit.wet(depths))), NUMBER),
            Field("profile", [profile.name] * len(distances)),
            Field("direction", [direction] * len(distances)),
        ]
    )


@cache
def _quadrature() -> tuple[Floats, Floats]:
    """Gauss's rule from 0 to 1 in sin² of an angle, which is smooth at an invert and a crown."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    angle = (nodes + 1) * np.pi / 4
    return np.sin(angle) ** 2, np.pi / 4 * np.sin(2 * angle) * weights


def _first_moment(shape: str, depth: Real, width: Real, side_slope: Real) -> Real:
    """The area times the depth of its centroid, which is the integral of area over depth."""
    shares, weights = _quadrature()
    depths, widths, sides = (np.asarray(each)[..., None] for each in (depth, width, side_slope))
    areas = section(shape, depths * shares, widths, sides).area
    return depth * np.dot(areas, weights)


_JUMP_OUTPUTS = {"sequent_depth": LENGTH, "head_loss": LENGTH, "froude": NUMBER}


@declare(
    topic=TOPIC,
    formula="the other depth with the same Q²/(g A) + A z, where z is the depth of the centroid",
    source=SOURCE,
    example=("trapezoid", 0.2, 0.5, 0.1, "SI", 1),
)
def hydraulic_jump(
    shape: Shape,
    flow: Flow,
    width: Width,
    depth: Depth,
    side_slope: SideSlope = 0.0,
    height: Height = 0.0,
    output: Annotated[str, Choice(tuple(_JUMP_OUTPUTS), "What to return")] = "sequent_depth",
) -> Annotated[Real, Result(_JUMP_OUTPUTS, "The depth, loss or Froude number", by="output")]:
    """Depth on the other side of a hydraulic jump on a level bed, or the head that it loses.

    Give the depth on either side. "froude" is the Froude number before the jump.
    """
    require_shape(shape, width, side_slope, height)
    top = crown(shape, width, height) if is_closed(shape) else DEEPEST
    require(depth <= top, _ABOVE_CROWN, y=depth, h=top)
    with listening(SILENT):
        critical = critical_depth(shape, flow, width, side_slope, GRAVITY, height)
    step("critical depth", critical, LENGTH)

    def momentum(y: Real) -> Real:
        area = section(shape, y, width, side_slope).area
        return flow**2 / (GRAVITY * area) + _first_moment(shape, y, width, side_slope)

    def energy(y: Real) -> Real:
        return y + (flow / section(shape, y, width, side_slope).area) ** 2 / (2 * GRAVITY)

    given = np.maximum(momentum(depth), momentum(critical))  # which is less, but for rounding
    far_side = np.where(depth < critical, top, 1e-9 * critical)[()]
    failure = "the jump from {y:length} fills the section: there is no sequent depth"
    sequent = find_root(lambda y: momentum(y) - given, critical, far_side, failure, y=depth)
    before, after = np.minimum(depth, sequent), np.maximum(depth, sequent)
    wet = section(shape, before, width, side_slope)
    froude = step("Froude number", flow / wet.area / np.sqrt(GRAVITY * wet.hydraulic_depth))
    caution(froude < 1.7, "at a Froude number of {f:.3g} the jump is only a wave train", f=froude)
    caution(froude > 20, "a Froude number of {f:.3g} is very high: check the units", f=froude)
    loss = step("head loss", np.maximum(energy(before) - energy(after), 0), LENGTH)
    return {"sequent_depth": sequent, "head_loss": loss, "froude": froude}[output]
