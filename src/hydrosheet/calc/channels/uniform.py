"""Uniform flow in a channel of any section: Manning-Strickler and Chézy-Bazin."""

from math import pi
from typing import Annotated

from hydrosheet.calc.common.arguments import REZAK, ManningN, Slope
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import AREA, DIAMETER, FLOW, LENGTH, NUMBER, SLOPE, VELOCITY
from hydrosheet.core.working import caution, require, step

TOPIC = "Open channels"
MANNING_SOURCE = f"Manning-Strickler; {REZAK}, III.2.1.3"
WIDEST_PIPE = 20.0  # m

GAMMA = Number(
    NUMBER,
    "Bazin's γ, in m^½ whatever the units",
    above=0,
    most=5,
    usual=(0.06, 1.75),
    too_high="it looks like a Strickler K or a Chézy C.",
)
Gamma = Annotated[Real, GAMMA]
Flow = Annotated[Real, Number(FLOW, "Flow", above=0, most=1e6)]
WettedArea = Annotated[Real, Number(AREA, "Wetted area", above=0, most=1e6)]
HydraulicRadius = Annotated[
    Real,
    Number(
        LENGTH,
        "Wetted area over wetted perimeter",
        above=0,
        most=50,
        too_high="is it in {smaller_length}?",
    ),
]


def manning_velocity(hydraulic_radius: Real, slope: Real, n: Real) -> Real:
    return hydraulic_radius ** (2 / 3) * slope**0.5 / n


def bazin_chezy(hydraulic_radius: Real, gamma: Real) -> Real:
    """Chézy's coefficient by Bazin, in m^½/s."""
    return 87 / (1 + gamma / hydraulic_radius**0.5)


def _note_section(area: Real, hydraulic_radius: Real) -> None:
    """No section has a larger hydraulic radius for its area than a half circle."""
    caution(
        2 * pi * hydraulic_radius**2 > 1.05 * area,
        "no whole section of {a:.4g area} has a hydraulic radius of {r:.4g length}: unless "
        "this is a strip of a wide channel, check their order and units",
        a=area,
        r=hydraulic_radius,
    )


def _noted(velocity: Real) -> Real:
    caution(velocity > 10, "velocity {v:.3g velocity} is very high: is the slope in %?", v=velocity)
    return velocity


@declare(
    topic=TOPIC,
    formula="Q = A R^(2/3) √S / n",
    source=MANNING_SOURCE,
    example=(2, 0.5, 0.001, 0.013),
    on_floats=True,
)
def manning_q(
    area: WettedArea, hydraulic_radius: HydraulicRadius, slope: Slope, n: ManningN
) -> Annotated[Real, Result(FLOW, "Flow")]:
    """Uniform flow in a channel or sewer by Manning's formula.

    n is the same number in every set of units: the 1.486 of US practice comes from the
    conversion. For a Strickler K, give 1/K.
    """
    _note_section(area, hydraulic_radius)
    return area * step("velocity", manning_v(hydraulic_radius, slope, n), VELOCITY)


@declare(
    topic=TOPIC,
    formula="V = R^(2/3) √S / n",
    source=MANNING_SOURCE,
    example=(0.5, 0.001, 0.013),
    on_floats=True,
)
def manning_v(
    hydraulic_radius: HydraulicRadius, slope: Slope, n: ManningN
) -> Annotated[Real, Result(VELOCITY, "Mean velocity")]:
    """Mean velocity of uniform flow by Manning's formula."""
    step("Strickler K", 1 / n)
    return _noted(manning_velocity(hydraulic_radius, slope, n))


@declare(
    topic=TOPIC,
    formula="S = (Q n / (A R^(2/3)))²",
    source=MANNING_SOURCE,
    example=(3, 2, 0.5, 0.013),
    on_floats=True,
)
def manning_slope(
    flow: Flow, area: WettedArea, hydraulic_radius: HydraulicRadius, n: ManningN
) -> Annotated[Real, Result(SLOPE, "Slope")]:
    """Slope at which a section carries a flow, by Manning's formula."""
    _note_section(area, hydraulic_radius)
    velocity = step("velocity", flow / area, VELOCITY)
    slope = (velocity * n / hydraulic_radius ** (2 / 3)) ** 2
    require(
        slope <= 1 + 1e-12,
        "flow {q:flow} would need a slope of {s:.3g}: is the flow in {smaller_flow}?",
        q=flow,
        s=slope,
    )
    return slope


def require_buildable(diameter: Real, flow: Real) -> None:
    require(
        diameter <= WIDEST_PIPE,
        "flow {q:flow} would need a pipe over 20 m wide: is the flow in {smaller_flow}?",
        q=flow,
    )


@declare(
    topic=TOPIC,
    formula="D = 4^(5/8) (Q n / (π √S))^(3/8)",
    source=f"Manning-Strickler; {REZAK}, V.7.1",
    example=(0.0376, 0.008, 0.0143),
    on_floats=True,
)
def manning_diameter(
    flow: Flow, slope: Slope, n: ManningN
) -> Annotated[Real, Result(DIAMETER, "Inside diameter")]:
    """Diameter of the circular pipe that carries a flow just full, by Manning's formula."""
    diameter = 4 ** (5 / 8) * (flow * n / (pi * slope**0.5)) ** (3 / 8)
    require_buildable(diameter, flow)
    step("velocity", _noted(manning_velocity(diameter / 4, slope, n)), VELOCITY)
    return diameter


@declare(
    topic=TOPIC,
    formula="Q = A C √(R S), with C = 87 / (1 + γ/√R)",
    source=f"Chézy-Bazin; {REZAK}, III.2.1.2",
    example=(2, 0.5, 0.001, 0.46),
    on_floats=True,
)
def bazin_q(
    area: WettedArea, hydraulic_radius: HydraulicRadius, slope: Slope, gamma: Gamma
) -> Annotated[Real, Result(FLOW, "Flow")]:
    """Uniform flow in a channel or sewer by Chézy's formula with Bazin's coefficient."""
    _note_section(area, hydraulic_radius)
    chezy = step("Chézy C (m^½/s)", bazin_chezy(hydraulic_radius, gamma))
    return area * step("velocity", _noted(chezy * (hydraulic_radius * slope) ** 0.5), VELOCITY)
