"""A road culvert: headwater, control, outlet velocity and flow over the road, for each flood."""

from functools import partial

from hydrosheet.calc.common.manuals import HDS5
from hydrosheet.calc.drainage.barrels import ENTRANCES
from hydrosheet.calc.drainage.culverts import RATING_COLUMNS
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, SLOPE, VELOCITY
from hydrosheet.templates.design._limits import LEVELS, checks, converted, customary
from hydrosheet.templates.model import (
    AnyItem,
    Book,
    Chart,
    Criterion,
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
from hydrosheet.templates.picking import picked

TITLE = "Culvert"
FLOODS = [
    ("10 years", "design", 3.8),
    ("25 years", "design", 5.2),
    ("100 years", "check", 12.5),
]
_CURVE_POINTS = 20
_BY_CHANNEL = 'tailwater_from = "channel"'


def _level(name: str, label: str, value: float | None, note: str = "") -> Input:
    optional = value is None
    return Input(name, label, value, LENGTH, digits=2, likely=LEVELS, optional=optional, note=note)


_of_channel = partial(Input, optional=True, needed_if=f"={_BY_CHANNEL}")

BARREL = Section(
    "Culvert",
    [
        Units("SI"),
        Input("shape", "Shape", "circle", choices=["circle", "box"]),
        Input(
            "rise",
            "Diameter, or height of a box",
            1.35,
            DIAMETER,
            above=0,
            likely=(0.15, 6),
            digits=2,
        ),
        Input(
            "span",
            "Width of a box",
            None,
            DIAMETER,
            above=0,
            likely=(0.15, 12),
            digits=2,
            optional=True,
            needed_if='=shape = "box"',
        ),
        Input("barrels", "Number of barrels", 2, low=1, high=100, whole=True),
        Input("inlet", "Inlet", "concrete groove headwall", choices=list(ENTRANCES)),
        Input("n", "Manning's n of the barrel", 0.013, low=0.008, high=0.1, digits=3),
        Input("length", "Length", 24, LENGTH, above=0, likely=(2, 500), digits=1),
        _level("inlet_invert", "Inlet invert", 52.30),
        _level("outlet_invert", "Outlet invert", 52.10),
    ],
)
ROAD = Section(
    "Road and land upstream",
    [
        _level("road_level", "Lowest level of the road's crest", 54.45),
        Input("road_length", "Length of road that would overflow", 30, LENGTH, above=0, digits=1),
        _level("allowed_level", "Maximum headwater level", None, "If land upstream sets one."),
    ],
)
TAILWATER = Section(
    "Tailwater",
    [
        Input(
            "tailwater_from",
            "Tailwater from",
            "channel",
            choices=["channel", "levels", "none"],
            note="Normal depth below, levels on Floods, or a free outlet.",
        ),
        _of_channel("bed_level", "Channel's bed level at the outlet", 52.10, unit=LENGTH, digits=2),
        _of_channel("bed_width", "Bed width", 3, unit=LENGTH, above=0, digits=1),
        _of_channel("side_slope", "Side slope, horizontal over vertical", 2, low=0, high=100),
        _of_channel("bed_slope", "Slope of the bed", 0.006, unit=SLOPE, above=0, high=0.3),
        _of_channel("bed_n", "Manning's n of the channel", 0.035, low=0.008, high=0.3, digits=3),
    ],
)
CRITERIA = Section(
    "Criteria",
    [
        customary("max_ratio", "Design flood: maximum headwater / rise", 1.2),
        customary("min_freeboard", "Design flood: minimum freeboard to the road", 0.3, LENGTH),
        customary("max_velocity", "Design flood: maximum outlet velocity", 4.5, VELOCITY, 1),
        customary("scour_velocity", "Outlet velocity that needs protection", 3, VELOCITY, 1),
        customary("max_overflow", "Check flood: maximum depth over the road", 0.15, LENGTH),
        customary("min_cover", "Minimum cover, from inside the crown", 0.6, LENGTH),
        Criterion(
            "road_coefficient",
            "Road's C in Q = C L √(2g) h^1.5",
            0.33,
            digits=2,
            low=0.1,
            high=0.6,
            note="HEC-22, table 10.7",
        ),
    ],
)
GEOMETRY = Section(
    "Barrel",
    [
        Result("slope", "Slope", "=(inlet_invert - outlet_invert) / length", SLOPE, digits=4),
        Result("height", "Rise", f"={converted('rise', DIAMETER, LENGTH)}", LENGTH, digits=2),
        Result(
            "cover",
            "Cover at the higher end",
            "=road_level - MAX(inlet_invert, outlet_invert) - height",
            LENGTH,
            digits=2,
        ),
    ],
)
CHECKS = checks(
    Limit("covered", "Cover", "=cover", LENGTH, minimum="min_cover"),
    Rule(
        "has_design",
        'At least one flood must be a "design" flood',
        '=COUNTIF(floods.role, "design") > 0',
        at="floods.role",
    ),
    Rule(
        "road_above",
        "The road is below the top of the culvert",
        "=road_level > inlet_invert + height",
        at="road_level",
    ),
    Rule(
        "bed_near",
        "The channel's bed is far from the outlet invert: give a level",
        f"=IF({_BY_CHANNEL}, ABS(bed_level - outlet_invert) <= 5 * height, TRUE)",
        at="bed_level",
    ),
    Rule(
        "levels_used",
        'Tailwater levels are typed on Floods: choose "levels", or clear them',
        '=OR(tailwater_from = "levels", COUNT(floods.level) = 0)',
        at="tailwater_from",
    ),
)


def _tailwater(flow: str, level: str) -> str:
    """The depth over the outlet's invert. `level` is the term for a level that was typed."""
    shape = 'IF(side_slope > 0, "trapezoid", "rectangle")'
    normal = f"NORMAL_DEPTH({shape}, {flow}, bed_width, bed_slope, bed_n, units, side_slope)"
    water = f"IF({_BY_CHANNEL}, bed_level + {normal}, {level})"
    return f'=IF(tailwater_from = "none", 0, MAX({water} - outlet_invert, 0))'


def _rating(flows: str) -> str:
    return (
        f'=CULVERT_RATING({flows}, shape, rise, length, slope, n, inlet, units, IF(shape = "box", '
        "span, 0), barrels, road_level - inlet_invert, road_length, road_coefficient)"
    )


def _flood_checks() -> list[AnyItem]:
    limit = partial(
        Limit,
        hidden=True,
        applies='=role = "design"',
        fix="Take a larger barrel, more barrels or a better inlet.",
    )
    return [
        limit("low", "Headwater / rise", "=ratio", maximum="max_ratio"),
        limit("dry", "Freeboard to the road", "=freeboard", LENGTH, minimum="min_freeboard"),
        limit(
            "land",
            "Headwater level",
            "=headwater_level",
            LENGTH,
            maximum="allowed_level",
            applies='=AND(role = "design", allowed_level <> "")',
        ),
        limit(
            "slow",
            "Outlet velocity",
            "=velocity",
            VELOCITY,
            maximum="max_velocity",
            fix="Flatten or roughen the barrel.",
        ),
        limit(
            "calm",
            "Outlet needs no scour protection",
            "=velocity",
            VELOCITY,
            maximum="scour_velocity",
            advice=True,
            fix="Protect the bed below the outlet.",
        ),
        limit(
            "passable",
            "Depth over the road in a check flood",
            "=overflow",
            LENGTH,
            maximum="max_overflow",
            applies='=role = "check"',
        ),
        Rule(
            "is_level",
            "The tailwater is far below the outlet: give a level, not a depth",
            '=IF(level = "", TRUE, level >= outlet_invert - 5 * height)',
            at="level",
        ),
    ]


def _floods(rows: int) -> Sheet:
    wanted = {
        "id": Out("rated_id", hidden=True),
        "flow": Out("rated_flow", hidden=True),
        "tailwater": Out("tailwater_depth", label="Tailwater depth", digits=2),
        "culvert flow": Out("through", label="Through the culvert", digits=2),
        "road flow": Out("over", label="Over the road", digits=2),
        "inlet control": Out("by_inlet", label="Depth by inlet control", digits=2),
        "outlet control": Out("by_outlet", label="Depth by outlet control", digits=2),
        "control": Out("control", label="Control"),
        "outlet velocity": Out("velocity", label="Outlet velocity", digits=2),
    }
    columns: list[AnyItem | Spill] = [
        Input("name", "Flood", text=True, width=14),
        Input("role", "Design or check", choices=["design", "check"]),
        Input("total", "Flow", unit=FLOW, above=0, digits=2),
        Input(
            "level",
            "Tailwater level",
            unit=LENGTH,
            digits=2,
            optional=True,
            needed_if='=(tailwater_from = "levels") * (total <> "")',
        ),
        Result("id", "id", "=name", hidden=True, text=True),
        Result("flow", "flow", "=total", hidden=True),
        Result("tailwater", "tailwater", _tailwater("total", "level"), hidden=True),
        Spill(_rating("floods[id:tailwater]"), picked(RATING_COLUMNS, wanted)),
        Result("headwater_level", "Headwater level", "=inlet_invert + headwater", LENGTH, digits=2),
        Result("ratio", "Headwater / rise", "=headwater / height", digits=2),
        Result("freeboard", "Freeboard to road", "=road_level - headwater_level", LENGTH, digits=2),
        Result("overflow", "Depth over the road", "=MAX(-freeboard, 0)", LENGTH, hidden=True),
        *_flood_checks(),
    ]
    table = Table(
        "floods",
        "Floods",
        columns,
        rows=FLOODS,
        room=rows,
        results="Results",
        repeat=["name", "role", "total"],
        note="A design flood must pass under the road. A check flood may go over it.",
    )
    return Sheet("Floods", f"{TITLE}: floods", [table])


def _curve() -> Sheet:
    """Between typed levels the tailwater is on a straight line, and beyond them it is level."""
    within = "MEDIAN(MIN(floods.total), flow, MAX(floods.total))"
    typed = f"IFERROR(CURVE_VALUE(floods.total, floods.level, {within}), MAX(floods.level))"
    wanted = {
        "id": Out("rated_id", hidden=True),
        "flow": Out("total", label="Flow", digits=2),
        "tailwater": Out("tailwater_depth", hidden=True),
        "culvert flow": Out("through", label="Through the culvert", digits=2),
        "road flow": Out("over", label="Over the road", digits=2),
        "control": Out("control", label="Control"),
        "outlet velocity": Out("velocity", label="Outlet velocity", digits=2),
    }
    columns: list[AnyItem | Spill] = [
        Result(
            "flow",
            "flow",
            f"=1.25 * MAX(floods.total) * row / {_CURVE_POINTS}",
            hidden=True,
            when="=COUNT(floods.total) > 0",
        ),
        Result("tailwater", "tailwater", _tailwater("flow", typed), hidden=True, quiet=True),
        Spill(_rating("curve[flow:tailwater]"), picked(RATING_COLUMNS, wanted), quiet=True),
        Result("low", "Tailwater level", "=outlet_invert + tailwater_depth", LENGTH, digits=2),
        Result("high", "Headwater level", "=inlet_invert + headwater", LENGTH, digits=2),
        Result("road", "Road", "=road_level", hidden=True, needs="flow road_level"),
    ]
    series = [
        Series("Headwater", "curve.total", "curve.high"),
        Series("Tailwater", "curve.total", "curve.low"),
        Series("Road", "curve.total", "curve.road", "dashed"),
        Series("Floods", "floods.total", "floods.headwater_level", "points", 0, "floods.name"),
    ]
    chart = Chart("Rating curve", "Flow", "Level", series, x_unit=FLOW, y_unit=LENGTH, height=18)
    table = Table("curve", "Rating", columns, size=_CURVE_POINTS)
    return Sheet("Rating", f"{TITLE}: rating curve", [chart, table])


def workbook(rows: int = 20) -> Book:
    design = Sheet(
        "Design",
        TITLE,
        method="The headwater is the greater of inlet and outlet control. Outlet control is the "
        "greater of a backwater profile and the full-flow method. The road overflows as a level "
        "weir. The approach velocity and storage upstream are neglected.",
        source=f"{HDS5}.",
        blocks=[
            Project("Mill Lane crossing (made up)"),
            Summary(),
            *(BARREL, ROAD, TAILWATER, CRITERIA, GEOMETRY),
        ],
    )
    summary = "Headwater, control, outlet velocity and road overflow of a pipe or box culvert."
    return Book(TITLE, summary, [design, _floods(rows), _curve(), CHECKS], design=True)
