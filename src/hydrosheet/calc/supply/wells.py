"""Steady flow to a well that reaches through the whole aquifer."""

from math import pi
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import HOUR, REZAK
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import (
    AREA,
    FLOW,
    HOURS,
    LENGTH,
    NUMBER,
    SLOPE,
    VELOCITY,
    VISCOSITY,
)
from hydrosheet.core.working import caution, require, step

_NEAREST = 10  # well radii. Sichardt's radius shrinks to nothing with the drawdown; R cannot.
_THIEM = "Q = 2π K e s / ln(R/r) if confined, Q = π K (H² − h²) / ln(R/r) if not"

Conductivity = Annotated[
    Real,
    Number(
        VELOCITY,
        "Hydraulic conductivity",
        least=1e-14,
        most=1,
        usual=(1e-9, 0.03),
        too_high='is it for a day? Type it with its unit, such as "25 m/d".',
    ),
]
Thickness = Annotated[
    Real,
    Number(
        LENGTH, "Thickness of the aquifer; if unconfined, its depth of water", above=0, most=5e3
    ),
]
Drawdown = Annotated[
    Real,
    Number(
        LENGTH,
        "Drawdown in the well",
        least=0,
        most=5e3,
        likely=Likely(high=200, too_high="is it in {smaller_length}?"),
    ),
]
Radius = Annotated[
    Real,
    Number(
        LENGTH,
        "Radius of the well",
        least=0.005,
        most=20,
        too_high="is it in {smaller_length}?",
        likely=Likely(high=10, too_high="is it in {smaller_length}?"),
    ),
]
Aquifer = Annotated[
    str,
    Choice(
        ("confined", "unconfined"),
        "Kind of aquifer",
        aliases={"artesian": "confined", "captive": "confined", "free": "unconfined"},
    ),
]
InfluenceRadius = Annotated[
    Real, Number(LENGTH, "Radius of influence; Sichardt's if left out", above=0, most=1e6)
]
Pumped = Annotated[
    Real,
    Number(
        FLOW,
        "Flow pumped",
        least=0,
        most=100,
        too_high="is it in {smaller_flow}?",
        likely=Likely(high=0.75, too_high="is it in {smaller_flow}?"),
    ),
]
Reach = Annotated[Real, Result(LENGTH, "Radius of influence")]


@declare(
    topic="Wells",
    formula="Q = K i A",
    source=f"{REZAK}, II.6.1.1",
    example=(0.0005, 0.004, 2000),
    on_floats=True,
)
def seepage_darcy(
    conductivity: Conductivity,
    gradient: Annotated[
        Real,
        Number(
            SLOPE,
            "Hydraulic gradient, as a ratio",
            least=0,
            most=1000,
            likely=Likely(high=1, too_high="is it in % or ‰?"),
        ),
    ],
    area: Annotated[Real, Number(AREA, "Gross area across the flow", above=0)],
) -> Annotated[Real, Result(FLOW, "Flow")]:
    """Flow through the ground, by Darcy's law."""
    return step("filtration velocity", conductivity * gradient, VELOCITY) * area


@declare(
    topic="Wells",
    formula="R = 3000 s √K, in m and m/s",
    source=f"Sichardt, in {REZAK}, II.6.1.3",
    example=(5, 0.0005),
    on_floats=True,
)
def well_influence_radius(drawdown: Drawdown, conductivity: Conductivity) -> Reach:
    """Radius of influence of a well, by Sichardt's rough rule."""
    return 3000 * drawdown * conductivity**0.5


@declare(
    topic="Wells",
    formula="R = 1.5 √(K H t / S) by Jacob, or √(6 K H t / S) by Schultze",
    source=f"{REZAK}, II.6.1.3 (which drops K from Schultze's) and II.6.1.6",
    example=(0.0005, 20, 24, 0.15),
    on_floats=True,
)
def well_transient_radius(
    conductivity: Conductivity,
    thickness: Thickness,
    hours: Annotated[Real, Number(HOURS, "Time since pumping began", above=0, most=1e6)],
    storativity: Annotated[
        Real,
        Number(
            NUMBER,
            "Storage coefficient; if unconfined, the effective porosity",
            above=0,
            most=0.6,
            too_high="is it in %?",
        ),
    ],
    method: Annotated[str, Choice(("jacob", "schultze"), "Whose constant")] = "jacob",
) -> Reach:
    """Radius of influence of a well after a time of pumping."""
    transmissivity = step("transmissivity", conductivity * thickness, VISCOSITY)
    return (1.5 if method == "jacob" else 6**0.5) * (
        transmissivity * hours * HOUR / storativity
    ) ** 0.5


def _reach(drawdown: Real, conductivity: Real, radius: Real, given: Real) -> Real:
    """The radius of influence that is given, or else Sichardt's."""
    require(
        (given == 0) | (given > radius),
        "influence_radius {R:length} must be more than the well's radius",
        R=given,
    )
    sichardt = well_influence_radius(drawdown, conductivity)
    caution(
        (given == 0) & (sichardt < _NEAREST * radius) & (drawdown > 0),
        f"Sichardt's radius is under {_NEAREST} well radii, which is used instead: "
        "give influence_radius",
    )
    reach = np.where(given > 0, given, np.maximum(sichardt, _NEAREST * radius))
    return step("radius of influence", reach, LENGTH)


def _potential(drawdown: Real, thickness: Real, aquifer: str) -> Real:
    """e s if confined and (H² − h²)/2 if not: the flow is 2π K times it, over ln(R/r)."""
    if aquifer == "confined":
        return thickness * drawdown
    require(
        drawdown <= thickness,
        "drawdown {s:length} is more than the aquifer's {H:length} of water",
        s=drawdown,
        H=thickness,
    )
    caution(drawdown > 2 / 3 * thickness, "a drawdown over 2/3 of the aquifer gains little flow")
    return drawdown * (thickness - drawdown / 2)


@declare(
    topic="Wells",
    formula=_THIEM,
    source=f"Thiem and Dupuit, in {REZAK}, II.6.1.2",
    example=(5, 0.0005, 20, 0.2, "unconfined"),
)
def well_yield(
    drawdown: Drawdown,
    conductivity: Conductivity,
    thickness: Thickness,
    radius: Radius,
    aquifer: Aquifer,
    influence_radius: InfluenceRadius = 0.0,
) -> Annotated[Real, Result(FLOW, "Yield")]:
    """Steady yield of a well for a given drawdown.

    The well is open through the whole aquifer and has no losses of its own. A confined aquifer
    must stay full: the water in the well stays above its top.
    """
    spread = step(
        "ln(R/r)", np.log(_reach(drawdown, conductivity, radius, influence_radius) / radius)
    )
    return 2 * pi * conductivity * _potential(drawdown, thickness, aquifer) / spread


def _best_drawdown(conductivity: Real, thickness: Real, radius: Real, given: Real) -> Real:
    """Where an unconfined well yields most: before it is dry, if R grows with the drawdown."""

    def gain(drawdown: Real) -> Real:  # has the sign of dQ/ds
        spread = np.log(_reach(drawdown, conductivity, radius, 0.0) / radius)
        return (thickness - drawdown) * spread - (thickness - drawdown / 2)

    growing_from = _NEAREST * radius / well_influence_radius(1.0, conductivity)
    best = np.clip(growing_from, find_root(gain, thickness / 2, thickness), thickness)
    return np.where(given > 0, thickness, best)


@declare(
    topic="Wells",
    formula=f"s such that {_THIEM}",
    source=f"Thiem and Dupuit, in {REZAK}, II.6.1.2",
    example=(0.03, 0.0005, 20, 0.2, "unconfined"),
)
def well_drawdown(
    flow: Pumped,
    conductivity: Conductivity,
    thickness: Thickness,
    radius: Radius,
    aquifer: Aquifer,
    influence_radius: InfluenceRadius = 0.0,
    distance: Annotated[
        Real, Number(LENGTH, "Distance from the well's axis; in the well if left out", above=0)
    ] = 0.0,
) -> Annotated[Real, Result(LENGTH, "Drawdown")]:
    """Steady drawdown in a well, or at a distance from it, for a given flow.

    It is the inverse of WELL_YIELD. Sichardt's radius depends on the drawdown, and is solved
    with it.
    """
    ground = conductivity, thickness, radius, aquifer, influence_radius
    confined = aquifer == "confined"
    deepest = 5e3 if confined else _best_drawdown(conductivity, thickness, radius, influence_radius)
    in_well = find_root(
        lambda drawdown: well_yield(drawdown, *ground) - flow,
        0.0,
        deepest,
        "the aquifer cannot yield {q:flow} to this well: it would be pumped dry",
        q=flow,
    )
    well_yield(step("drawdown in the well", in_well, LENGTH), *ground)  # for its working
    reach = _reach(in_well, conductivity, radius, influence_radius)
    potential = flow * np.log(reach / np.clip(distance, radius, reach)) / (2 * pi * conductivity)
    if confined:
        return potential / thickness
    away = 2 * potential / (thickness + np.maximum(thickness**2 - 2 * potential, 0) ** 0.5)
    return np.where(distance > radius, away, in_well)


@declare(
    topic="Wells",
    formula="K = Q ln(r2/r1) / (2π e (s1 − s2)) if confined, Q ln(r2/r1) / (π (h2² − h1²)) if not",
    source=f"Thiem and Dupuit, in {REZAK}, II.6.1.2",
    example=(0.03, 20, 10, 1.8, 50, 0.9, "unconfined"),
)
def well_conductivity(
    flow: Annotated[
        Real,
        Number(
            FLOW,
            "Flow pumped",
            above=0,
            most=100,
            too_high="is it in {smaller_flow}?",
            likely=Likely(high=0.75, too_high="is it in {smaller_flow}?"),
        ),
    ],
    thickness: Thickness,
    distance_1: Annotated[Real, Number(LENGTH, "Distance to the first piezometer", above=0)],
    drawdown_1: Annotated[
        Real,
        Number(
            LENGTH,
            "Drawdown in it",
            least=0,
            most=5e3,
            likely=Likely(high=200, too_high="is it in {smaller_length}?"),
        ),
    ],
    distance_2: Annotated[Real, Number(LENGTH, "Distance to the second piezometer", above=0)],
    drawdown_2: Annotated[
        Real,
        Number(
            LENGTH,
            "Drawdown in it",
            least=0,
            most=5e3,
            likely=Likely(high=200, too_high="is it in {smaller_length}?"),
        ),
    ],
    aquifer: Aquifer,
) -> Annotated[Real, Result(VELOCITY, "Hydraulic conductivity")]:
    """Hydraulic conductivity from a steady pumping test with two piezometers."""
    spread = step("ln(r2/r1)", np.log(distance_2 / distance_1))
    fall = _potential(drawdown_1, thickness, aquifer) - _potential(drawdown_2, thickness, aquifer)
    require(spread * fall > 0, "the nearer piezometer must have the greater drawdown")
    return flow * spread / (2 * pi * fall)


@declare(
    topic="Wells",
    formula="V = √K / 15, in m/s",
    source=f"Sichardt, in {REZAK}, II.6.1.4",
    example=(0.0005,),
    on_floats=True,
)
def well_critical_velocity(
    conductivity: Conductivity,
) -> Annotated[Real, Result(VELOCITY, "Critical velocity")]:
    """Filtration velocity at a well's face above which fine sand is drawn in."""
    return conductivity**0.5 / 15


@declare(
    topic="Wells",
    formula="Q = 2π r h √K / 15, in m and m/s",
    source=f"Sichardt, in {REZAK}, II.6.1.4",
    example=(0.0005, 15, 0.2),
    on_floats=True,
)
def well_critical_yield(
    conductivity: Conductivity,
    height: Annotated[
        Real,
        Number(
            LENGTH,
            "Height of screen under water",
            above=0,
            most=5e3,
            likely=Likely(high=300, too_high="is it in {smaller_length}?"),
        ),
    ],
    radius: Radius,
) -> Annotated[Real, Result(FLOW, "Critical yield")]:
    """Maximum flow that a well can take without drawing in fine sand."""
    velocity = step("critical velocity", well_critical_velocity(conductivity), VELOCITY)
    return step("area of the face", 2 * pi * radius * height, AREA) * velocity
