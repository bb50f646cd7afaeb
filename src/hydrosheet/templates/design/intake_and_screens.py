"""A raw water intake: ports, conduit, bar screen, and the tower's safety against floating."""

from hydrosheet.calc.common.named_tables import names
from hydrosheet.calc.supply.lookups import BAR_SHAPES
from hydrosheet.core.quantities import (
    ANGLE,
    AREA,
    DENSITY,
    DIAMETER,
    FLOW,
    LENGTH,
    MASS,
    VELOCITY,
    VOLUME,
    Quantity,
    by_set,
)
from hydrosheet.templates.design._limits import (
    LEVELS,
    ROUGHNESSES,
    checks,
    converted,
    customary,
    source_choice,
    sourced,
)
from hydrosheet.templates.model import (
    Book,
    Input,
    Limit,
    Project,
    Result,
    Rule,
    Section,
    Sheet,
    Summary,
    Table,
    Units,
)

PORTS = [("Upper", 82.0, 2.4, 2.0, 2), ("Middle", 74.5, 2.4, 2.0, 2), ("Lower", 66.0, 2.4, 2.0, 2)]

_FLOW = converted("flow", FLOW, by_set("flow", "m³/s", "m³/s", "ft³/s"))
_BARS = "approach, bar, gap"
_TOWER = "outer, wall, tower_height, slab, slab_thickness, slab_level, concrete"
_HAS_TOWER = f"=COUNT({_TOWER}) > 0"
_PLAN = 'IF(plan = "circular", PI() / 4, 1)'

SOURCE = Section(
    "Source and flow",
    [
        Units("m3/h"),
        Input("flow", "Design flow", 2700, FLOW, above=0),
        Input("low_flow", "Lowest flow", 1500, FLOW, above=0),
        Input("high_water", "Highest water level", 90.0, LENGTH, digits=2),
        Input("low_water", "Lowest water level", 70.0, LENGTH, digits=2),
        Input("bed", "Bed level", 62.0, LENGTH, digits=2),
        Input("coefficient", "Coefficient of discharge of a port", 0.6, low=0.3, high=1, digits=2),
    ],
)
CONDUIT = Section(
    "Conduit to the screen",
    [
        Input("diameter", "Inside diameter of the conduit", 900, DIAMETER, above=0),
        Input("length", "Length of the conduit", 120, LENGTH, above=0, likely=(0.5, 20_000)),
        Input("roughness", "Roughness", 0.3, DIAMETER, low=0, likely=ROUGHNESSES),
        Input("minor_k", "Sum of K", 2.1, low=0, note="With the entrance and the exit.", high=100),
    ],
)
SCREEN = Section(
    "Bar screen",
    [
        Input("width", "Width of the channel", 1.1, LENGTH, above=0, likely=(0.1, 50)),
        Input(
            "depth",
            "Minimum depth of water at the design flow",
            1.05,
            LENGTH,
            above=0,
            likely=(0.02, 50),
        ),
        Input(
            "low_depth",
            "Maximum depth at the lowest flow",
            1.15,
            LENGTH,
            above=0,
            likely=(0.02, 50),
        ),
        Input("bar", "Width of a bar", 10, DIAMETER, above=0, likely=(0.001, 0.2)),
        Input("gap", "Clear gap", 25, DIAMETER, above=0),
        Input("section", "Section of the bars", "rectangular", choices=names(BAR_SHAPES)),
        Input("angle", "Angle from the horizontal", 60, ANGLE, low=10, high=90),
        Input("clogged", "Blocked before it is raked", 0.3, low=0, high=0.95, digits="0%"),
    ],
    note="The first depth gives the highest velocities, and the second the lowest.",
)


def _of_the_tower(
    name: str, label: str, value: float, unit: Quantity, least: float, most: float
) -> Input:
    """`least` and `most` are its likely sizes, in SI."""
    return Input(
        name, label, value, unit, above=0, optional=True, needed_if=_HAS_TOWER, likely=(least, most)
    )


TOWER = Section(
    "Tower",
    [
        Input(
            "plan",
            "Shape in plan",
            "circular",
            choices=["circular", "square"],
            optional=True,
            needed_if=_HAS_TOWER,
        ),
        _of_the_tower("outer", "Outside diameter or side", 7.0, LENGTH, 1, 100),
        _of_the_tower("wall", "Thickness of the wall", 0.9, LENGTH, 0.05, 10),
        _of_the_tower("tower_height", "Height of the wall", 30, LENGTH, 1, 300),
        _of_the_tower("slab", "Diameter or side of the base slab", 12, LENGTH, 1, 100),
        _of_the_tower("slab_thickness", "Thickness of the slab", 2.5, LENGTH, 0.1, 20),
        Input(
            "slab_level",
            "Level of the slab's top",
            62.0,
            LENGTH,
            digits=2,
            optional=True,
            needed_if=_HAS_TOWER,
            likely=LEVELS,
        ),
        _of_the_tower("concrete", "Density of the concrete", 2400, DENSITY, 1000, 5000),
    ],
    note="Leave all of these blank if there is no tower.",
)
CRITERIA = Section(
    "Criteria",
    [
        source_choice("Ports from", "Lectures", "max_port_velocity", "min_port_submergence"),
        sourced("max_port_velocity", "Maximum velocity in a port", digits=3),
        sourced("min_port_submergence", "Minimum water over a port", digits=2),
        sourced("min_port_clearance", "Minimum height of a port over the bed", "Aziz", 2),
        sourced("min_velocity", "Minimum velocity in the conduit", "Rezak", 2),
        sourced("max_velocity", "Maximum velocity in the conduit", "Rezak", 2),
        sourced("min_approach_velocity", "Minimum velocity in the channel", "Lectures", 2),
        sourced("min_screen_velocity", "Minimum velocity between bars", "Lectures", 2),
        sourced("max_screen_velocity", "Maximum velocity between bars", "Lectures", 2),
        sourced("min_bar_spacing", "Advice: minimum gap", "Lectures", 0),
        sourced("max_bar_spacing", "Advice: maximum gap", "Lectures", 0),
        sourced("min_rack_angle", "Advice: minimum angle of the rack", "Lectures", 0),
        sourced("max_rack_angle", "Advice: maximum angle of the rack", "Lectures", 0),
        customary("most_loss", "Maximum loss at a blocked screen", 0.15, LENGTH),
        customary("least_safety", "Minimum safety against floating", 1.2, low=1),
    ],
)
HYDRAULICS = Section(
    "Velocities and losses",
    [
        Result(
            "port_area",
            "Area of ports needed at each level",
            "=GATE_AREA(flow, max_port_velocity, units)",
            AREA,
            digits=2,
        ),
        Result(
            "cover",
            "Water over the deepest port at low water",
            "=MAX(ports.over)",
            LENGTH,
            digits=2,
        ),
        Result("port_loss", "Maximum loss at a port", "=MAX(ports.loss)", LENGTH, digits=3),
        Result(
            "conduit_velocity",
            "Velocity in the conduit",
            "=PIPE_VELOCITY(flow, diameter, units)",
            VELOCITY,
            digits=2,
        ),
        Result(
            "conduit_low",
            "Its velocity at the lowest flow",
            "=PIPE_VELOCITY(low_flow, diameter, units)",
            VELOCITY,
            digits=2,
        ),
        Result(
            "conduit_loss",
            "Loss in the conduit",
            "=HEADLOSS_DW(flow, diameter, length, roughness, units, 0, minor_k)",
            LENGTH,
            digits=3,
        ),
        Result(
            "approach",
            "Velocity in the channel",
            f"={_FLOW} / (width * depth)",
            VELOCITY,
            digits=2,
        ),
        Result(
            "low_approach",
            "Its velocity at the lowest flow",
            "=approach * low_flow / flow * depth / low_depth",
            VELOCITY,
            digits=2,
        ),
        Result(
            "between",
            "Velocity between clean bars",
            f"=SCREEN_VELOCITY({_BARS}, units)",
            VELOCITY,
            digits=2,
        ),
        Result(
            "clean_loss",
            "Loss at the clean screen",
            f"=HEADLOSS_SCREEN({_BARS}, units)",
            LENGTH,
            digits=3,
        ),
        Result(
            "kirschmer",
            "The same by Kirschmer",
            f"=HEADLOSS_KIRSCHMER({_BARS}, angle, BAR_SHAPE_FACTOR(section), units)",
            LENGTH,
            digits=3,
        ),
        Result(
            "blocked_loss",
            "Loss at the blocked screen",
            f"=MAX(HEADLOSS_SCREEN({_BARS}, units, clogged), kirschmer)",
            LENGTH,
            digits=3,
            note="Never taken as less than Kirschmer's.",
        ),
        Result(
            "total_loss",
            "Total loss",
            "=port_loss + conduit_loss + blocked_loss",
            LENGTH,
            digits=3,
            key=True,
        ),
        Result(
            "well_level",
            "Lowest level behind the screen",
            "=low_water - total_loss",
            LENGTH,
            digits=2,
            key=True,
            note="The sump level for the pumps.",
        ),
    ],
)
FLOTATION = Section(
    "Flotation of the empty tower",
    [
        Result(
            "slab_volume",
            "Volume of the slab",
            f"={_PLAN} * slab^2 * slab_thickness",
            VOLUME,
            when=f"=COUNTA(plan, {_TOWER}) = 8",
            digits=1,
        ),
        Result(
            "mass",
            "Mass of wall and slab",
            f"=concrete * (slab_volume + {_PLAN} * 4 * wall * (outer - wall) * tower_height)",
            MASS,
            digits=0,
        ),
        Result(
            "displaced",
            "Volume displaced at the highest level",
            f"=slab_volume + {_PLAN} * outer^2 * MAX(high_water - slab_level, 0)",
            VOLUME,
            digits=1,
        ),
        Result(
            "safety",
            "Safety against floating",
            "=FLOTATION_FACTOR(mass, displaced, units)",
            digits=2,
            key=True,
        ),
    ],
)
CHECKS = checks(
    Rule("over_bed", "The lowest water must be above the bed.", "=bed < low_water", at="low_water"),
    Rule("rises", "This is under the lowest water.", "=low_water <= high_water", at="high_water"),
    Rule("lower", "This is more than the design flow.", "=low_flow <= flow", at="low_flow"),
    Rule(
        "built",
        "The wall must leave a space inside it, and fit on its slab.",
        "=AND(2 * wall < outer, outer <= slab)",
        needs="safety",
        at="outer",
    ),
    Rule(
        "founded",
        "The slab must be under the lowest water.",
        "=slab_level < low_water",
        needs="safety",
        at="slab_level",
    ),
    Limit("drowned", "A port works at low water", "=cover", LENGTH, minimum="min_port_submergence"),
    Limit(
        "conduit_slow",
        "Maximum velocity in the conduit",
        "=conduit_velocity",
        VELOCITY,
        maximum="max_velocity",
    ),
    Limit(
        "conduit_clean",
        "Minimum velocity in the conduit",
        "=conduit_low",
        VELOCITY,
        minimum="min_velocity",
    ),
    Limit(
        "channel_clean",
        "Minimum velocity in the channel",
        "=low_approach",
        VELOCITY,
        minimum="min_approach_velocity",
    ),
    Limit(
        "screened",
        "Velocity between the bars",
        "=between",
        VELOCITY,
        minimum="min_screen_velocity",
        maximum="max_screen_velocity",
    ),
    Limit(
        "spaced",
        "Gap between the bars",
        "=gap",
        DIAMETER,
        minimum="min_bar_spacing",
        maximum="max_bar_spacing",
        advice=True,
    ),
    Limit(
        "sloped",
        "Angle of the rack",
        "=angle",
        ANGLE,
        minimum="min_rack_angle",
        maximum="max_rack_angle",
        advice=True,
    ),
    Limit("free", "Loss at the blocked screen", "=blocked_loss", LENGTH, maximum="most_loss"),
    Limit(
        "above_flood",
        "Top of the tower",
        "=slab_level + tower_height",
        LENGTH,
        minimum="high_water",
        needs="safety",
        applies=_HAS_TOWER,
    ),
    Limit(
        "heavy", "Safety against floating", "=safety", minimum="least_safety", applies=_HAS_TOWER
    ),
)


def workbook(rows: int = 30) -> Book:
    ports = Table(
        "ports",
        "Ports",
        room=rows,
        rows=PORTS,
        results="Port checks",
        repeat=["centre"],
        note="One row for each level. Each level is checked for the whole design flow.",
        columns=[
            Input("port", "Level"),
            Input("centre", "Centre", unit=LENGTH, digits=2),
            Input("across", "Width", unit=LENGTH, above=0, digits=2, likely=(0.05, 20)),
            Input("tall", "Height", unit=LENGTH, above=0, digits=2, likely=(0.05, 20)),
            Input("gates", "Gates open", low=1, whole=True, high=100),
            Result("area", "Area", "=gates * across * tall", AREA, digits=2),
            Result("velocity", "Velocity", f"={_FLOW} / area", VELOCITY, digits=3),
            Result(
                "loss",
                "Head loss",
                "=HEADLOSS_ORIFICE(flow, area, units, coefficient)",
                LENGTH,
                digits=4,
            ),
            Result(
                "usable_from",
                "Usable from water level",
                "=centre + tall / 2 + min_port_submergence",
                LENGTH,
                digits=2,
            ),
            Result("over", "Water over it", "=low_water - centre - tall / 2", LENGTH, hidden=True),
            Result("clearance", "Sill over the bed", "=centre - tall / 2 - bed", LENGTH, digits=2),
            Limit(
                "gentle",
                "Velocity",
                "=velocity",
                VELOCITY,
                maximum="max_port_velocity",
                about="Velocity in the ports",
                group="Checks",
            ),
            Limit(
                "clear",
                "Sill",
                "=clearance",
                LENGTH,
                minimum="min_port_clearance",
                about="Height of the ports over the bed",
                group="Checks",
            ),
            Limit(
                "reached",
                "Depth",
                "=usable_from",
                LENGTH,
                maximum="high_water",
                about="Water level that each port needs",
                group="Checks",
            ),
        ],
    )
    design = Sheet(
        "Design",
        "Intake and screens",
        method="Ports by the orifice equation, the conduit by Darcy-Weisbach, and the screen by "
        "(Vb² − Va²)/(0.7 × 2g) and by Kirschmer. The tower resists floating by its own weight, "
        "with no deduction for ports. Give the ports on the sheet Ports.",
        source="M. A. Aziz, A Text Book of Water Supply Engineering, chapter 4; S. Rezak, Roads "
        "and Miscellaneous Networks, II.3. Teaching values are from unpublished lecture notes.",
        blocks=[
            Project("Reservoir intake for a treatment works"),
            Summary(),
            *(SOURCE, CONDUIT, SCREEN, TOWER, CRITERIA, HYDRAULICS, FLOTATION),
        ],
    )
    return Book(
        "Intake and screens",
        "Ports, conduit and bar screen of a raw water intake, and flotation of its tower.",
        [design, Sheet("Ports", "Intake and screens: ports", [ports]), CHECKS],
        design=True,
    )
