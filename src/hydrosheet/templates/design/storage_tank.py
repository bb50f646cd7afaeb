"""A service reservoir: its capacity by the mass curve and reserves, its size and its levels."""

from hydrosheet.core.quantities import AREA, FLOW, HOURS, LENGTH, PER_PERSON, VOLUME, fixed
from hydrosheet.templates.design._limits import (
    FIRE_FLOWS,
    LEVELS,
    checks,
    converted,
    customary,
    source_choice,
    sourced,
)
from hydrosheet.templates.model import (
    Book,
    Chart,
    Fixed,
    Input,
    Limit,
    Out,
    Project,
    Result,
    Rule,
    Section,
    Series,
    Sheet,
    Spill,
    Summary,
    Table,
    Units,
)

DAYS = fixed("time", "d")

USERS = [
    ("Residents at the design year", 4200, 150),
    ("School pupils", 480, 60),
    ("Clinic beds", 20, 400),
    ("Offices and workshops", 150, 60),
]
NIGHT_AND_MORNING = [1.5, 1.5, 1.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.25, 6.25, 6.25, 6.25]
AFTERNOON_AND_EVENING = [5.0, 5.0, 5.5, 6.0, 6.0, 5.5, 5.0, 4.5, 4.0, 3.0, 2.0, 1.5]

_BY_HOURS = "COUNT(day.supply) = 0"
_MASS_CURVE = (
    f"peak_day, day.share, units, IF({_BY_HOURS}, pumping_hours, 0), "
    f"IF({_BY_HOURS}, start_hour, 0), day.supplied"
)
_WHOLE_DAY = "=COUNT(day.share) = 24"


def _in_gallons(name: str) -> str:
    """A note for the sets whose flows are in gallons, though their volumes are in ft³."""
    us, imperial = (f"ROUND({converted(name, VOLUME, unit)}, 0)" for unit in ("gal", "igal"))
    return (
        f'=IF(units = "gpm", {us} & " US gallons", '
        f'IF(units = "igpm", {imperial} & " Imperial gallons", ""))'
    )


DEMAND = Section(
    "Demand and inflow",
    [
        Units("m3/d"),
        Input("loss_factor", "Water supplied over water used", 1.15, low=1, high=4),
        Input("pumping_hours", "Inflow lasts", 16, HOURS, low=0.1, high=24),
        Input(
            "start_hour",
            "Inflow starts at",
            5,
            HOURS,
            low=0,
            high=24,
            note="An inflow pattern on the sheet Day replaces these two.",
        ),
        Input(
            "breakdown_hours", "Reserve for a breakdown", 6, HOURS, low=0, note="Of the peak day."
        ),
        Input("fire_flow", "Fire flow", 1440, FLOW, low=0, likely=FIRE_FLOWS),
        Input("fire_hours", "Duration of the fire", 2.5, HOURS, low=0, high=48),
    ],
)
TANK = Section(
    "Tank and district",
    [
        Input("shape", "Shape in plan", "circular", choices=["circular", "rectangular"]),
        Input("cells", "Number of tanks or cells", 2, low=1, whole=True),
        Input(
            "size", "Inside diameter, or length, of each", 9.5, LENGTH, above=0, likely=(0.5, 500)
        ),
        Input(
            "breadth",
            "Inside width",
            None,
            LENGTH,
            above=0,
            optional=True,
            needed_if='=shape = "rectangular"',
            note="If rectangular.",
            likely=(0.5, 500),
        ),
        Input("wall_top", "Top of the wall", 156.7, LENGTH, digits=2, likely=LEVELS),
        Input("top_water", "Top water level", 156.2, LENGTH, digits=2),
        Input("low_water", "Lowest level that can be drawn", 152.2, LENGTH, digits=2),
        Input("floor", "Floor", 152.0, LENGTH, digits=2),
        Input("high_ground", "Highest ground served", 121.0, LENGTH, digits=2),
        Input("network_loss", "Head loss to there in the peak hour", 4.5, LENGTH, low=0, digits=2),
        Input("low_ground", "Lowest ground served", 97.0, LENGTH, digits=2),
    ],
)
CRITERIA = Section(
    "Criteria",
    [
        source_choice("Pressures from", "Budapest", "min_pressure_head", "max_pressure_head"),
        sourced("min_pressure_head", "Minimum pressure head", digits=1),
        sourced("max_pressure_head", "Maximum pressure head", digits=1),
        sourced("peak_day_factor", "Peak day over average day", "Rezak", 2),
        sourced("fire_reserve", "Minimum fire reserve", "Rezak", 0),
        customary("least_freeboard", "Minimum freeboard", 0.3, LENGTH),
        customary("longest_stay", "Maximum retention time", 3, DAYS, 1),
    ],
)
CAPACITY = Section(
    "Capacity needed",
    [
        Result("average", "Average demand, with losses", "=users.demand.total", FLOW, digits=1),
        Result(
            "peak_day",
            "Demand on the peak day",
            "=DEMAND_PEAK_DAY(average, peak_day_factor, units)",
            FLOW,
            digits=1,
        ),
        Result(
            "balancing",
            "Balancing volume",
            f"=STORAGE_BALANCING({_MASS_CURVE})",
            VOLUME,
            when=_WHOLE_DAY,
            digits=1,
            note="Maximum surplus plus maximum deficit.",
        ),
        Result(
            "breakdown",
            "Breakdown reserve",
            "=STORAGE_TOTAL(0, 0, units, peak_day, breakdown_hours)",
            VOLUME,
            digits=1,
        ),
        Result(
            "fire",
            "Fire reserve",
            "=STORAGE_TOTAL(0, fire_reserve, units, 0, 0, fire_flow, "
            "IF(fire_flow > 0, fire_hours, 0))",
            VOLUME,
            digits=1,
            note="The fire's volume, or the minimum reserve.",
        ),
        Result(
            "required",
            "Capacity needed",
            "=balancing + breakdown + fire",
            VOLUME,
            digits=1,
            key=True,
            note=_in_gallons("required"),
        ),
        Result(
            "economic",
            "Economic diameter of each tank",
            "=TANK_DIAMETER(required / cells, units)",
            LENGTH,
            digits=2,
            note="Circular, with a depth equal to its radius.",
        ),
        Result(
            "at_depth",
            "Diameter needed at the chosen depth",
            "=TANK_DIAMETER(required / cells, units, 0, top_water - low_water)",
            LENGTH,
            when="=top_water > low_water",
            digits=2,
        ),
    ],
)
PROVIDED = Section(
    "Tank provided",
    [
        Result(
            "area",
            "Area in plan",
            '=cells * IF(shape = "circular", PI() * size^2 / 4, size * breadth)',
            AREA,
            when='=OR(shape = "circular", breadth > 0)',
            digits=1,
        ),
        Result(
            "usable",
            "Usable capacity",
            "=area * (top_water - low_water)",
            VOLUME,
            digits=1,
            key=True,
            note=_in_gallons("usable"),
        ),
        Result(
            "fire_level", "Top of the fire reserve", "=low_water + fire / area", LENGTH, digits=2
        ),
        Result(
            "reserve_level",
            "Top of both reserves",
            "=fire_level + breakdown / area",
            LENGTH,
            digits=2,
        ),
        Result("freeboard", "Freeboard", "=wall_top - top_water", LENGTH, digits=2),
        Result(
            "stay",
            "Retention time at average demand",
            f"={converted('area * (top_water - floor)', VOLUME, 'm3')} "
            f"/ {converted('average', FLOW, 'm3/d')}",
            DAYS,
            digits=2,
        ),
        Result(
            "lowest_pressure",
            "Pressure head at the highest ground",
            "=low_water - network_loss - high_ground",
            LENGTH,
            digits=1,
            note="Tank empty, in the peak hour.",
        ),
        Result(
            "highest_pressure",
            "Pressure head at the lowest ground",
            "=top_water - low_ground",
            LENGTH,
            digits=1,
            note="Tank full, with no flow.",
        ),
    ],
)
CHECKS = checks(
    Rule("drawn", "This level is under the floor.", "=floor <= low_water", at="low_water"),
    Rule("deep", "It must be above the lowest level.", "=low_water < top_water", at="top_water"),
    Rule(
        "grounds",
        "This is above the highest ground.",
        "=low_ground <= high_ground",
        at="low_ground",
    ),
    Rule(
        "whole",
        "The hourly demands must add up to 100 %.",
        "=ABS(day.share.total - 100) <= 0.5",
        at="day.share",
    ),
    Limit("enough", "Capacity", "=usable", VOLUME, minimum="required"),
    Limit("dry_top", "Freeboard", "=freeboard", LENGTH, minimum="least_freeboard"),
    Limit("fresh", "Retention time", "=stay", DAYS, maximum="longest_stay"),
    Limit(
        "high_enough",
        "Minimum pressure",
        "=lowest_pressure",
        LENGTH,
        minimum="min_pressure_head",
        place='"the highest ground"',
    ),
    Limit(
        "low_enough",
        "Maximum pressure",
        "=highest_pressure",
        LENGTH,
        maximum="max_pressure_head",
        place='"the lowest ground"',
    ),
)
DAY = Table(
    "day",
    "The peak day, hour by hour",
    [
        Fixed("period", "Hour", [f"{hour:02}–{hour + 1:02}" for hour in range(24)], text=True),
        Input("share", "Demand", NIGHT_AND_MORNING + AFTERNOON_AND_EVENING, "%", low=0, total=True),
        Input("supply", "Inflow pattern", unit="optional", low=0, optional=True),
        Result(
            "supplied",
            "Inflow pattern, with zeros",
            f'=IF({_BY_HOURS}, "", SUM(supply))',
            hidden=True,
            optional=True,
        ),
        Spill(
            f"=STORAGE_MASS_CURVE({_MASS_CURVE})",
            [
                Out("hour", hidden=True),
                Out("inflow", VOLUME, label="Inflow", digits=1, total=True),
                Out("outflow", VOLUME, label="Demand", digits=1, total=True),
                Out("inflow_so_far", VOLUME, label="Cumulative inflow", digits=1),
                Out("outflow_so_far", VOLUME, label="Cumulative demand", digits=1),
                Out("balance", VOLUME, label="Balance", digits=1),
                Out("stored", VOLUME, label="Stored", digits=1),
            ],
            when=_WHOLE_DAY,
            quiet=True,
        ),
        Result(
            "level", "Water level", "=top_water - (balancing - stored) / area", LENGTH, digits=2
        ),
    ],
    note="An inflow pattern may be in any unit: it is scaled to the day's demand. "
    "The water level is for a tank that is full once a day.",
    entry="Day",
)
MASS_CURVE = Chart(
    "Mass curve",
    "Hour of the day",
    "Volume since midnight",
    [
        Series("Inflow", "day.hour", "day.inflow_so_far"),
        Series("Demand", "day.hour", "day.outflow_so_far"),
        Series("In the tank, above its lowest level", "day.hour", "day.stored", "dashed"),
    ],
    y_unit=VOLUME,
    x_range=(0, 24),
    y_range=(0, None),
    x_step=2,
)


def workbook(rows: int = 100) -> Book:
    users = Table(
        "users",
        "Users",
        room=rows,
        rows=USERS,
        results="Demand",
        columns=[
            Input("user", "User", width=34),
            Input("count", "Number", low=0),
            Input("each", "Demand of each", unit=PER_PERSON, above=0, likely=(1, 1e7)),
            Result(
                "demand",
                "Average, with losses",
                "=DEMAND_AVERAGE(count, each, units, loss_factor)",
                FLOW,
                digits=1,
                total=True,
            ),
        ],
    )
    design = Sheet(
        "Design",
        "Storage tank",
        method="Balancing volume by the mass curve of the peak day, plus reserves for a breakdown "
        "and a fire. Give the users on the sheet Users, and their hourly pattern on the sheet Day.",
        source="S. Rezak, Roads and Miscellaneous Networks, IV.4; M. A. Aziz, A Text Book of "
        "Water Supply Engineering, 9.7; BME, Public Works: Practical Manual.",
        blocks=[
            Project("Service reservoir for a small town"),
            Summary(),
            *(DEMAND, TANK, CRITERIA, CAPACITY, PROVIDED),
        ],
    )
    return Book(
        "Storage tank",
        "Capacity of a service reservoir by the mass curve and reserves, with its size and levels.",
        [
            design,
            Sheet("Users", "Storage tank: users", [users]),
            Sheet("Mass curve", "Storage tank: mass curve", [DAY, MASS_CURVE]),
            CHECKS,
        ],
        design=True,
    )
