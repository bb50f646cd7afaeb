"""The design criteria of each source, as named sets."""

from typing import Annotated

from hydrosheet.calc.common.arguments import (
    AL_KHOBAR,
    AZIZ,
    BME,
    GRAVITY,
    LECTURES,
    REZAK,
    WATER_DENSITY,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Result, TableResult
from hydrosheet.core.quantities import (
    ANGLE,
    DIAMETER,
    FLOW,
    LENGTH,
    NUMBER,
    PRESSURE,
    SLOPE,
    VELOCITY,
    VOLUME,
    Quantity,
)
from hydrosheet.core.tables import Figure, Report
from hydrosheet.core.working import step

_FOOT, _INCH = 0.3048, 0.0254
_PSI = PRESSURE.to_si(1.0, "gpm")
_PSI_HEAD = _PSI / (WATER_DENSITY * GRAVITY)
_BAR_HEAD = 1e5 / (WATER_DENSITY * GRAVITY)

SOURCES = {
    "Lectures": LECTURES,
    "Budapest": BME,
    "Rezak": REZAK,
    "Aziz": AZIZ,
    "Al Khobar": AL_KHOBAR,
}

# Each criterion's quantity, and its value in SI in each source that states one.
CRITERIA: dict[str, tuple[Quantity, dict[str, float]]] = {
    # Water mains
    "min_velocity": (VELOCITY, {"Lectures": 0.6, "Budapest": 0.5, "Rezak": 0.6, "Aziz": 3 * _FOOT}),
    "max_velocity": (VELOCITY, {"Lectures": 3, "Budapest": 1.5, "Rezak": 1.85, "Aziz": 4 * _FOOT}),
    "max_gradient": (SLOPE, {"Lectures": 0.01, "Budapest": 0.01}),
    "min_pressure_head": (
        LENGTH,
        {"Lectures": 25, "Budapest": 25, "Rezak": _BAR_HEAD, "Aziz": 20 * _PSI_HEAD},
    ),
    "max_pressure_head": (
        LENGTH,
        {"Lectures": 70, "Budapest": 60, "Aziz": 120 * _PSI_HEAD, "Al Khobar": 2 * _BAR_HEAD},
    ),
    "min_fire_pressure_head": (LENGTH, {"Lectures": 15, "Aziz": 60 * _PSI_HEAD}),
    "min_diameter": (DIAMETER, {"Lectures": 0.1, "Budapest": 0.1, "Aziz": 6 * _INCH}),
    # Demand and storage
    "peak_day_factor": (NUMBER, {"Budapest": 1.4, "Rezak": 1.2}),
    "peak_hour_share": (NUMBER, {"Budapest": 0.08}),
    "min_hour_share": (NUMBER, {"Budapest": 0.01}),
    "loss_factor": (NUMBER, {"Lectures": 1 / 0.85, "Budapest": 1.1}),
    "safety_factor": (NUMBER, {"Al Khobar": 1.5}),
    "fire_flow": (FLOW, {"Budapest": 0.01}),
    "fire_reserve": (VOLUME, {"Rezak": 120}),
    # Pumps
    "max_suction_lift": (LENGTH, {"Aziz": 15 * _FOOT}),
    "min_strainer_submergence": (LENGTH, {"Rezak": 0.8}),
    "steel_working_stress": (PRESSURE, {"Aziz": 16000 * _PSI}),
    # Intakes and screens
    "max_port_velocity": (VELOCITY, {"Lectures": 0.08, "Aziz": 4 * _INCH}),
    "min_port_submergence": (LENGTH, {"Lectures": 2, "Aziz": 10 * _FOOT}),
    "min_port_clearance": (LENGTH, {"Rezak": 0.8, "Aziz": 4 * _FOOT}),
    "min_approach_velocity": (VELOCITY, {"Lectures": 0.3}),
    "min_screen_velocity": (VELOCITY, {"Lectures": 0.6}),
    "max_screen_velocity": (VELOCITY, {"Lectures": 1.2}),
    "min_bar_spacing": (DIAMETER, {"Lectures": 0.02}),
    "max_bar_spacing": (DIAMETER, {"Lectures": 0.05}),
    "min_rack_angle": (ANGLE, {"Lectures": 30}),
    "max_rack_angle": (ANGLE, {"Lectures": 60}),
    "min_flotation_factor": (NUMBER, {"Lectures": 1}),
    # Sewers
    "sewer_min_diameter": (DIAMETER, {"Budapest": 0.2}),
    "sewer_min_slope": (SLOPE, {"Budapest": 0.003}),
    "sewer_max_slope": (SLOPE, {"Budapest": 0.05}),
    "sewer_min_velocity": (VELOCITY, {"Budapest": 0.4}),
    "sewer_max_velocity": (VELOCITY, {"Budapest": 2}),
    "sewer_min_water_depth": (LENGTH, {"Budapest": 0.03}),
    "sewer_min_full_velocity": (VELOCITY, {"Rezak": 0.7}),
    "sewer_min_half_full_velocity": (VELOCITY, {"Rezak": 0.5}),
    "sewer_min_shallow_velocity": (VELOCITY, {"Rezak": 0.3}),
}

_QUANTITIES = {name: quantity for name, (quantity, _) in CRITERIA.items()}
_SOURCE = "Rezak, Aziz, the Budapest manual, the sanitary lecture notes and the Al Khobar study"

Source = Annotated[
    str, Choice(tuple(SOURCES), "The source", aliases={"BME": "Budapest", "Al Raka": "Al Khobar"})
]


@declare(
    topic="Look-ups",
    formula="the value that the source states",
    source=_SOURCE,
    example=("Lectures", "max_velocity"),
)
def design_criterion(
    source: Source, criterion: Annotated[str, Choice(tuple(CRITERIA), "The criterion")]
) -> Annotated[Real, Result(_QUANTITIES, "The limit or factor", by="criterion")]:
    """One design criterion from a named source. DESIGN_CRITERIA lists all that a source has.

    These are teaching texts, not codes: your own authority's rules come first. Pressures are
    given as heads of water. A few figures are those of a source's worked design: Budapest's
    lowest pressure, factors and fire flow, and the lecture notes' for ports.
    """
    stated = CRITERIA[criterion][1]
    if source not in stated:
        raise InputError(f"{source} states no {criterion}. It is in: {', '.join(stated)}")
    step("source", SOURCES[source])
    return float(stated[source])


@declare(
    topic="Look-ups", formula="the values that the source states", source=_SOURCE, example=("Aziz",)
)
def design_criteria(
    source: Source,
) -> Annotated[Report, TableResult("A row for each criterion", dimensional=True)]:
    """Every design criterion that a source states, with its unit."""
    return Report(
        figures=[
            Figure(name, stated[source], quantity)
            for name, (quantity, stated) in CRITERIA.items()
            if source in stated
        ]
    )
