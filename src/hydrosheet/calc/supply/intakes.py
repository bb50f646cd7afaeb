"""Intake ports, bar screens and settling tanks."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import (
    FASTEST,
    GRAVITY,
    LECTURES,
    REZAK,
    WATER_DENSITY,
    Density,
    Flow,
    Gravity,
)
from hydrosheet.calc.pipes.headloss import Loss
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import (
    ANGLE,
    AREA,
    DIAMETER,
    LENGTH,
    MASS,
    NUMBER,
    VELOCITY,
    VOLUME,
    Quantity,
)
from hydrosheet.core.working import caution, require, step

SURFACE_LOADING = Quantity("velocity", ("m/s", "m/h", "m/h", "m/d", "ft/s", "gpd/ft²", "igpd/ft²"))

_TOPIC = "Intakes and treatment"

Approach = Annotated[
    Real, Number(VELOCITY, "Velocity in the approach channel", least=0, most=20, usual=(0, 2))
]
BarWidth = Annotated[
    Real,
    Number(
        DIAMETER,
        "Width of a bar across the flow",
        above=0,
        most=0.5,
        too_high="is it in {smaller_diameter}?",
        likely=Likely(0.001, 0.15),
    ),
]
Spacing = Annotated[
    Real,
    Number(
        DIAMETER,
        "Clear gap between bars",
        least=1e-4,
        most=0.9,
        too_high="is it in {smaller_diameter}?",
        likely=Likely(5e-4, 0.3),
    ),
]
Clogged = Annotated[
    Real,
    Number(
        NUMBER, "Share of the opening that is blocked", least=0, below=1, too_high="is it in %?"
    ),
]


@declare(
    topic=_TOPIC,
    formula="h = (Q / (C A))² / 2g, on the area that is not clogged",
    source=f"{LECTURES}, equation 3.1",
    example=(0.66, 9),
    on_floats=True,
)
def headloss_orifice(
    flow: Flow,
    area: Annotated[Real, Number(AREA, "Open area under water", above=0)],
    coefficient: Annotated[
        Real, Number(NUMBER, "Coefficient of discharge", above=0, most=1, usual=(0.6, 0.9))
    ] = 0.6,
    clogged: Clogged = 0.0,
    gravity: Gravity = GRAVITY,
) -> Loss:
    """Head loss through a submerged port, or a screen with no approach velocity."""
    velocity = step("velocity in the opening", flow / (area * (1 - clogged)), VELOCITY)
    require(
        velocity <= FASTEST,
        "the velocity is {v:.4g velocity}: is the flow in {smaller_flow}?",
        v=velocity,
    )
    caution(
        velocity > 10, "velocity {v:.3g velocity} is very high: check the flow's unit", v=velocity
    )
    return (velocity / coefficient) ** 2 / (2 * gravity)


@declare(
    topic=_TOPIC,
    formula="A = Q / (N V)",
    source=f"{LECTURES}, 3.3.2",
    example=(1.31, 0.08),
    on_floats=True,
)
def gate_area(
    flow: Flow,
    velocity: Annotated[
        Real,
        Number(
            VELOCITY,
            "Velocity allowed in the port",
            above=0,
            most=20,
            likely=Likely(high=3, too_high="is it in cm/s?"),
        ),
    ],
    gates: Annotated[Real, Number(NUMBER, "Gates in use", least=1, most=1000, whole=True)] = 1.0,
) -> Annotated[Real, Result(AREA, "Area of each gate")]:
    """Area of each intake gate, for an entrance velocity."""
    area = step("total area", flow / velocity, AREA) / gates
    step("side of a square gate", area**0.5, LENGTH)
    return area


@declare(
    topic=_TOPIC,
    formula="F = m / (ρ V)",
    source=f"{LECTURES}, 3.3.2",
    example=(4206330, 3562.5),
    on_floats=True,
)
def flotation_factor(
    mass: Annotated[Real, Number(MASS, "Mass of the empty structure", above=0)],
    displaced_volume: Annotated[
        Real, Number(VOLUME, "Volume that it displaces at the highest water level", above=0)
    ],
    density: Density = WATER_DENSITY,
) -> Annotated[Real, Result(NUMBER, "Factor of safety")]:
    """Factor of safety of an empty structure against floating, on its own weight alone."""
    factor = mass / step("mass of water displaced", density * displaced_volume, MASS)
    caution(factor < 1, "the structure would float")
    return factor


@declare(
    topic=_TOPIC,
    formula="Vb = Va (W + b) / (b (1 − clogged))",
    source=f"{LECTURES}, 3.3.2",
    example=(0.6, 0.015, 0.025),
    on_floats=True,
)
def screen_velocity(
    velocity: Approach, bar_width: BarWidth, spacing: Spacing, clogged: Clogged = 0.0
) -> Annotated[Real, Result(VELOCITY, "Velocity between the bars")]:
    """Velocity between the bars of a screen, clean or partly clogged."""
    return velocity / step("open fraction", spacing / (spacing + bar_width) * (1 - clogged))


@declare(
    topic=_TOPIC,
    formula="h = (Vb² − Va²) / (0.7 × 2g)",
    source=f"{LECTURES}, equation 3.2",
    example=(1, 0.015, 0.025),
    on_floats=True,
)
def headloss_screen(
    velocity: Approach,
    bar_width: BarWidth,
    spacing: Spacing,
    clogged: Clogged = 0.0,
    coefficient: Annotated[
        Real, Number(NUMBER, "Empirical coefficient", above=0, most=1, usual=(0.6, 0.84))
    ] = 0.7,
    gravity: Gravity = GRAVITY,
) -> Loss:
    """Head loss through a bar screen in a channel, clean or partly clogged."""
    between = screen_velocity(velocity, bar_width, spacing, clogged)
    step("velocity between the bars", between, VELOCITY)
    return (between**2 - velocity**2) / (coefficient * 2 * gravity)


@declare(
    topic=_TOPIC,
    formula="h = β (W/b)^(4/3) (V²/2g) sin θ",
    source=f"Kirschmer, in {LECTURES}, equation 3.3",
    example=(0.6, 0.015, 0.025, 60, 2.42),
)
def headloss_kirschmer(
    velocity: Approach,
    bar_width: BarWidth,
    spacing: Spacing,
    angle: Annotated[
        Real,
        Number(
            ANGLE,
            "Angle of the rack from the horizontal",
            least=2,
            most=90,
            usual=(30, 90),
            too_low="is it in radians?",
        ),
    ],
    shape_factor: Annotated[
        Real, Number(NUMBER, "β, from BAR_SHAPE_FACTOR", above=0, most=5, usual=(0.7, 2.5))
    ],
    gravity: Gravity = GRAVITY,
) -> Loss:
    """Head loss through a clean inclined bar rack, by Kirschmer."""
    k = shape_factor * (bar_width / spacing) ** (4 / 3) * np.sin(np.radians(angle))
    return step("K", k) * step("velocity head", velocity**2 / (2 * gravity), LENGTH)


@declare(
    topic=_TOPIC,
    formula="V = Q / A",
    source=f"{REZAK}, VI.4",
    example=(0.1, 300),
    on_floats=True,
)
def overflow_rate(
    flow: Flow, area: Annotated[Real, Number(AREA, "Surface area of the tank", above=0)]
) -> Annotated[Real, Result(SURFACE_LOADING, "Overflow rate")]:
    """Overflow rate of a settling tank: particles that sink faster than this are all removed."""
    return flow / area
