"""Stresses, surge and thrust in a pipe under pressure."""

from dataclasses import replace
from math import pi
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import (
    AZIZ,
    GRAVITY,
    WATER_DENSITY,
    Density,
    Diameter,
    Flow,
    Gravity,
)
from hydrosheet.calc.pipes.flow import pipe_velocity
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.plausible import ANY_SIZE, Likely
from hydrosheet.core.quantities import (
    ANGLE,
    DIAMETER,
    FORCE,
    LENGTH,
    NUMBER,
    PRESSURE,
    VELOCITY,
)
from hydrosheet.core.working import caution, require, step

WATER_BULK_MODULUS = 2.19e9  # Pa, at 20 °C

_GIVE_ITS_UNIT = 'is it in MPa or GPa? Type it with its unit, such as "200 GPa".'

InternalPressure = Annotated[
    Real,
    Number(
        PRESSURE,
        "Internal gauge pressure",
        least=0,
        most=1e9,
        likely=Likely(
            5e4, 1e7, too_low="is it in bar, or a head?", too_high="is it in a smaller unit?"
        ),
    ),
]
Thickness = Annotated[
    Real,
    Number(
        DIAMETER,
        "Thickness of the wall",
        least=1e-4,
        most=2,
        too_high="is it in {smaller_diameter}?",
        likely=Likely(5e-4, 0.3, too_high="is it in {smaller_diameter}?"),
    ),
]
MODULUS = Number(
    PRESSURE,
    "Young's modulus of the wall",
    least=1e8,
    most=5e11,
    usual=(5e8, 2.5e11),
    too_low=_GIVE_ITS_UNIT,
    too_high="does it match units?",
    likely=ANY_SIZE,
)
# Steel's 210,000 MPa, read as kPa, would pass for a soft plastic and give a tenth of the surge.
SHORT_TERM_MODULUS = replace(MODULUS, help="Short-term Young's modulus of the wall", least=2.2e8)
Stress = Annotated[Real, Result(PRESSURE, "Stress, positive in tension")]


def _slenderness(diameter: Real, thickness: Real, thin_from: float = 20) -> Real:
    """D/t, for formulas that take the wall as thin."""
    ratio = step("D/t", diameter / thickness)
    require(
        ratio >= 1,
        "thickness {t:diameter} is more than the diameter {d:diameter}: are they in the same unit?",
        t=thickness,
        d=diameter,
    )
    message = "D/t is {r:.3g}: under {thin:g} a thin-wall formula is approximate"
    caution(ratio < thin_from, message, r=ratio, thin=thin_from)
    return ratio


@declare(
    topic="Pipe strength",
    formula="σ = p D / (2 t)",
    source=f"{AZIZ}, equation 4.1",
    example=(1000000, 0.6, 0.006),
    on_floats=True,
)
def hoop_stress(pressure: InternalPressure, diameter: Diameter, thickness: Thickness) -> Stress:
    """Hoop stress in a thin pipe wall from internal pressure.

    For a thick wall, as in plastic pipes, give the mean diameter, D + t.
    """
    return pressure * _slenderness(diameter, thickness) / 2


@declare(
    topic="Pipe strength",
    formula="σ = p D² / (4 t (D + t)), or p D / (4 t) for a thin wall",
    source=f"{AZIZ}, equations 4.2 and 4.3",
    example=(1000000, 0.6, 0.006),
    on_floats=True,
)
def longitudinal_stress(
    pressure: InternalPressure,
    diameter: Diameter,
    thickness: Thickness,
    method: Annotated[str, Choice(("exact", "thin"), "Area of the wall")] = "exact",
) -> Stress:
    """Stress along a pipe with closed ends, from internal pressure."""
    thin = pressure * _slenderness(diameter, thickness) / 4
    return thin if method == "thin" else thin * diameter / (diameter + thickness)


@declare(
    topic="Pipe strength",
    formula="t = p D / (2 σ η) + allowance",
    source=f"{AZIZ}, equation 4.1",
    example=(1600000, 0.6, 110000000),
    on_floats=True,
)
def wall_thickness(
    pressure: InternalPressure,
    diameter: Diameter,
    allowable_stress: Annotated[
        Real,
        Number(
            PRESSURE,
            "Allowable stress",
            least=1e6,
            most=2e9,
            too_low='is it in MPa? Type it with its unit, such as "110 MPa".',
            likely=ANY_SIZE,
        ),
    ],
    joint_efficiency: Annotated[
        Real, Number(NUMBER, "Strength of the seam over that of the plate", above=0, most=1)
    ] = 1.0,
    allowance: Annotated[
        Real,
        Number(
            DIAMETER,
            "Added for corrosion",
            least=0,
            most=0.05,
            too_high="is it in {smaller_diameter}?",
            likely=Likely(1e-4, 0.013),
        ),
    ] = 0.0,
) -> Annotated[Real, Result(DIAMETER, "Thickness of the wall")]:
    """Wall thickness that keeps the hoop stress to an allowable value.

    It is for internal pressure alone: earth loads, vacuum and handling may need more.
    """
    ratio = pressure / (2 * allowable_stress * joint_efficiency)
    require(ratio <= 0.5, "the pressure is above the allowable stress: are they in the same unit?")
    caution(ratio > 0.05, "the wall is over D/20, where the thin-wall formula gives too little")
    return step("thickness for pressure", ratio * diameter, DIAMETER) + allowance


@declare(
    topic="Pipe strength",
    formula="σ = −E α ΔT",
    source="Hooke's law, for a pipe that is held at both ends",
    example=(2e11, 1.2e-5, -25),
    on_floats=True,
)
def thermal_stress(
    modulus: Annotated[Real, MODULUS],
    expansion: Annotated[
        Real,
        Number(
            NUMBER,
            "Linear expansion for each degree",
            above=0,
            most=1e-3,
            too_high="is it in millionths?",
        ),
    ],
    temperature_change: Annotated[
        Real, Number(NUMBER, "Rise in temperature, in the same degrees", least=-500, most=500)
    ],
) -> Stress:
    """Stress along a pipe that cannot expand or contract. Cooling gives tension."""
    return -modulus * step("strain prevented", expansion * temperature_change)


@declare(
    topic="Pipe strength",
    formula="a = √(K/ρ) / √(1 + c K D / (E t))",
    source="Korteweg (1878)",
    example=(0.3, 0.007, 1.7e11),
    on_floats=True,
)
def wave_speed(
    diameter: Diameter,
    thickness: Thickness,
    modulus: Annotated[Real, SHORT_TERM_MODULUS],
    restraint: Annotated[
        Real,
        Number(NUMBER, "c: 1 with expansion joints, 1 − Poisson² if anchored", least=0.5, most=3),
    ] = 1.0,
    bulk_modulus: Annotated[
        Real,
        Number(
            PRESSURE,
            "Bulk modulus of the liquid",
            least=1e7,
            most=5e10,
            too_low=_GIVE_ITS_UNIT,
            likely=ANY_SIZE,
        ),
    ] = WATER_BULK_MODULUS,
    density: Density = WATER_DENSITY,
) -> Annotated[Real, Result(VELOCITY, "Speed of the wave")]:
    """Speed of a pressure wave in an elastic pipe, full of liquid with no free air.

    In a wall as thick as a plastic pipe's, down to SDR 11, it errs on the high side.
    """
    unconfined = step("speed in a rigid pipe", (bulk_modulus / density) ** 0.5, VELOCITY)
    stretch = restraint * bulk_modulus / modulus * _slenderness(diameter, thickness, thin_from=8)
    return unconfined / (1 + stretch) ** 0.5


@declare(
    topic="Pipe strength",
    formula="ΔH = a ΔV / g",
    source="Joukowsky (1898)",
    example=(1.5, 1100),
    on_floats=True,
)
def surge_joukowsky(
    velocity_change: Annotated[
        Real, Number(VELOCITY, "Velocity that is stopped", least=-50, most=50, usual=(-10, 10))
    ],
    wave_speed: Annotated[
        Real,
        Number(
            VELOCITY,
            "Speed of the wave",
            least=50,
            most=2000,
            too_high="is it in ft/s?",
            likely=ANY_SIZE,
        ),
    ],
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(LENGTH, "Change in head")]:
    """Surge head when a flow is stopped within the time 2 L/a.

    The head swings this far up and down. Line packing, or a column that parts and rejoins, can
    give more.
    """
    return wave_speed * velocity_change / gravity


@declare(
    topic="Pipe strength",
    formula="F = 2 (p A + ρ Q V) sin(θ/2)",
    source="The momentum equation, for a level bend of uniform diameter",
    example=(1000000, 0.3, 90),
)
def bend_thrust(
    pressure: InternalPressure,
    diameter: Diameter,
    angle: Annotated[
        Real, Number(ANGLE, "Angle through which the pipe turns", above=0, most=180, usual=(4, 180))
    ],
    flow: Flow = 0.0,
    density: Density = WATER_DENSITY,
) -> Annotated[Real, Result(FORCE, "Thrust, outwards along the bisector")]:
    """Resultant force on a bend, for its anchor block.

    With socket joints the pressure acts on the outside diameter: give that. A 60° bend has the
    same thrust as a closed end or the branch of a tee.
    """
    static = step("pressure force", pressure * pi / 4 * diameter**2, FORCE)
    momentum = step("momentum force", density * flow * pipe_velocity(flow, diameter), FORCE)
    return 2 * (static + momentum) * np.sin(np.radians(angle) / 2)
