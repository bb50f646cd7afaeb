"""Tables for water supply: roughness, fittings, unit demands, bars and design periods."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import EPANET, LECTURES, REZAK, Diameter
from hydrosheet.calc.common.named_tables import Bound, Entries, figure, naming
from hydrosheet.calc.pipes import materials
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series, Text
from hydrosheet.core.quantities import DIAMETER, NUMBER, PER_PERSON, YEARS
from hydrosheet.core.working import require, step

ROUGHNESS_MM: Entries = {
    materials.PLASTIC: 0.0015,
    materials.DUCTILE_IRON: (0.03, 0.1),
    materials.STEEL: (0.045, 0.09),
    materials.CAST_IRON: (0.25, 0.8),
    materials.CONCRETE: 1,
    materials.GALVANIZED: 0.15,
    materials.ASBESTOS_CEMENT: (0.05, 0.1),
    materials.CLAY: 1.4,
    f"{materials.COPPER}|lead": (0.001, 0.002),
    "stainless steel": 0.015,
    "drawn steel": 0.015,
    "welded steel": 0.045,
    "rusty steel": (0.1, 1),
    "used cast iron|old cast iron": (0.8, 1.5),
    "encrusted cast iron": (1.5, 2.5),
    "smooth cement": 0.3,
    "rough concrete": 5,
    "wood": 1,
}
HAZEN_WILLIAMS: Entries = {
    materials.PLASTIC: (140, 150),
    f"{materials.DUCTILE_IRON}|concrete lined|cement lined": (120, 140),
    materials.STEEL: (140, 150),
    materials.CAST_IRON: (130, 140),
    materials.CONCRETE: (120, 140),
    materials.GALVANIZED: 120,
    materials.CLAY: 110,
    materials.ASBESTOS_CEMENT: 140,
    materials.COPPER: (130, 140),
    "GRP|FRP|fibreglass|fiberglass": 150,
    "cast iron 20 years old": (89, 100),
    "cast iron 40 years old": (64, 83),
}
FITTINGS: Entries = {
    "entrance|square entrance": 0.5,
    "bellmouth|rounded entrance": 0.04,
    "projecting entrance": 0.78,
    "exit|outlet": 1.0,
    "gate valve": 0.2,
    "check valve|swing check valve|non-return valve": 2.5,
    "butterfly valve": 0.63,
    "foot valve|foot valve with strainer": 5.9,
    "hinged foot valve": 1.06,
    "globe valve": 10.0,
    "angle valve": 5.0,
    "short-radius elbow|90° elbow|90 degree elbow": 0.9,
    "medium-radius elbow": 0.8,
    "long-radius elbow": 0.6,
    "45° elbow|45 degree elbow": 0.4,
    "return bend": 2.2,
    "tee run|tee through run": 0.6,
    "tee branch|tee through branch": 1.8,
    "rounded bend R/D 0.5": 0.9,
    "rounded bend R/D 0.75": 0.45,
    "rounded bend R/D 1": 0.35,
    "rounded bend R/D 1.5": 0.25,
    "rounded bend R/D 2": 0.2,
    "sharp bend 15°": 0.1,
    "sharp bend 30°": 0.2,
    "sharp bend 45°": 0.5,
    "sharp bend 60°": 0.7,
    "sharp bend 90°": 1.3,
}
LITRES_A_DAY: Entries = {
    "village|rural": 125,
    "village with livestock": 200,
    "small town": (150, 200),
    "town": (200, 300),
    "city": (300, 400),
    "school|école": 60,
    "boarding school|internat": 150,
    "canteen|cantine": 10,
    "office|workshop|bureau|atelier": 60,
    "barracks|caserne": 90,
    "hospital|hôpital": 400,
    "hotel": 500,
    "gymnasium|gymnase": 20,
}
BAR_SHAPES: Entries = {
    "rectangular|sharp-edged": 2.42,
    "rounded upstream": 1.83,
    "circular|round": 1.79,
    "rounded both faces": 1.67,
}
DESIGN_PERIODS: Entries = {
    "storage reservoir|reservoir": 50,
    "pipe connections": 30,
    "distribution system|network": 30,
    "treatment units|treatment": 15,
    "pumps|pump|motors": 15,
}

Material = Annotated[str, Text('Material of the pipe, such as "cast iron"')]


@declare(
    topic="Look-ups",
    formula="a table of absolute roughness",
    source=f"{REZAK}, table 6; Idelchik for asbestos cement and clay; "
    "ductile iron is a common design range",
    example=("cast iron",),
)
@naming(ROUGHNESS_MM)
def pipe_roughness(
    material: Material, bound: Bound = "mid"
) -> Annotated[Real, Result(DIAMETER, "Absolute roughness")]:
    """Absolute roughness of a pipe's wall, for HEADLOSS_DW.

    Figures are for clean pipes unless the name says otherwise, and ductile iron is cement lined.
    Mains in service are often designed with 0.1 mm or more, for joints and slime.
    """
    return figure("material", material, ROUGHNESS_MM, bound, DIAMETER, per=1000)


@declare(
    topic="Look-ups",
    formula="a table of C",
    source=f"{EPANET}, table 3.2; the last five are common design values",
    example=("PVC",),
)
@naming(HAZEN_WILLIAMS)
def hazen_williams_c(
    material: Material, bound: Bound = "mid"
) -> Annotated[Real, Result(NUMBER, "Hazen-Williams C")]:
    """Hazen-Williams C of a pipe: a new one, unless the name says otherwise.

    Ductile iron is taken as cement lined. C falls with age, in unlined iron to 100 or less.
    """
    return figure("material", material, HAZEN_WILLIAMS, bound)


@declare(
    topic="Look-ups",
    formula="a table of K in h = K V²/2g",
    source=f"{EPANET}, table 3.3; bends from {REZAK}, table 7; "
    "bellmouth, projecting entrance, butterfly and foot valves from Crane TP-410, at 200 mm",
    example=("gate valve",),
)
@naming(FITTINGS)
def fitting_k(
    fitting: Annotated[str, Text('The fitting, such as "gate valve"')],
) -> Annotated[Real, Result(NUMBER, "Minor loss coefficient")]:
    """Minor loss coefficient of a fitting. Valves are fully open."""
    return figure("fitting", fitting, FITTINGS)


@declare(
    topic="Look-ups",
    formula="K = (1 − D1²/D2²)², or 0.2 (1 − D1⁴/D2⁴) for a cone of under 10°",
    source=f"{REZAK}, table 7",
    example=(0.2, 0.3),
    on_floats=True,
)
def enlargement_k(
    diameter_1: Diameter,
    diameter_2: Diameter,
    shape: Annotated[str, Choice(("sudden", "gradual"), "Gradual is under 10°")] = "sudden",
) -> Annotated[Real, Result(NUMBER, "Minor loss coefficient, on the upstream velocity")]:
    """Minor loss coefficient where a pipe widens from one diameter to another."""
    require(diameter_1 <= diameter_2, "diameter_1, upstream, must be the smaller")
    areas = step("ratio of areas", (diameter_1 / diameter_2) ** 2)
    return (1 - areas) ** 2 if shape == "sudden" else 0.2 * (1 - areas**2)


@declare(
    topic="Look-ups",
    formula="a table of daily demand for each user",
    source=f"{REZAK}, IV.4 and table 17",
    example=("small town",),
)
@naming(LITRES_A_DAY)
def unit_demand(
    user: Annotated[str, Text('The kind of place, such as "small town" or "school"')],
    bound: Bound = "mid",
) -> Annotated[Real, Result(PER_PERSON, "Demand of each user")]:
    """Daily demand for water of each person, pupil, hospital bed or hotel room.

    A village has under 2,000 people, a small town under 20,000, and a city over 100,000.
    """
    return figure("user", user, LITRES_A_DAY, bound, PER_PERSON)


@declare(
    topic="Look-ups",
    formula="a table of β in Kirschmer's equation",
    source=f"{LECTURES}, equation 3.3",
    example=("circular",),
)
@naming(BAR_SHAPES)
def bar_shape_factor(
    shape: Annotated[str, Text('Section of the bars, such as "rectangular"')],
) -> Annotated[Real, Result(NUMBER, "Shape factor β")]:
    """Shape factor of a screen's bars, for HEADLOSS_KIRSCHMER."""
    return figure("shape", shape, BAR_SHAPES)


@declare(
    topic="Look-ups",
    formula="a table of design periods",
    source=f"{LECTURES}, lectures 4 to 6",
    example=("pumps",),
)
@naming(DESIGN_PERIODS)
def design_period(
    component: Annotated[str, Text('The part of the works, such as "pumps"')],
) -> Annotated[Real, Result(YEARS, "Design period")]:
    """Years for which a part of a water supply is designed."""
    return figure("component", component, DESIGN_PERIODS)


@declare(
    topic="Look-ups",
    formula="a straight line between the two nearest points",
    source="Linear interpolation",
    example=([[20], [40], [60]], [[0.55], [0.74], [0.7]], 50),
)
def curve_value(
    known_x: Annotated[Floats, Series(NUMBER, "x of each point", least=-1e15, most=1e15, fewest=2)],
    known_y: Annotated[Floats, Series(NUMBER, "y of each point", least=-1e15, most=1e15)],
    x: Annotated[Real, Number(NUMBER, "The x at which to read the curve")],
) -> Annotated[Real, Result(NUMBER, "y, in the unit of known_y")]:
    """Read a curve that is given as points, such as a pump's efficiency. It never extrapolates."""
    order = np.argsort(known_x)
    known_x, known_y = known_x[order], known_y[order]
    require(np.all(np.diff(known_x) > 0), "known_x has the same value twice")
    first, last = known_x[0], known_x[-1]
    rounding = 1e-12 * (last - first)
    require(
        (x >= first - rounding) & (x <= last + rounding),
        "x {x:.6g} is off the curve, which runs from {a:.6g} to {b:.6g}",
        x=x,
        a=first,
        b=last,
    )
    return np.interp(x, known_x, known_y)
