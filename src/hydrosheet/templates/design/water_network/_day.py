"""The peak day hour by hour: its pattern, tanks and controls, and the checks on them.

The sheet's levels are above datum, as on a drawing. NETWORK_DAY counts them from the ground.
"""

from hydrosheet.core.quantities import HOURS, LENGTH
from hydrosheet.templates.design._limits import customary
from hydrosheet.templates.design.water_network import _sample as sample
from hydrosheet.templates.design.water_network._day_results import PRESSURES, Run, day_chart
from hydrosheet.templates.design.water_network._states import READY, own_minimum
from hydrosheet.templates.design.water_network._tables import name, number, options_table
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Check,
    Input,
    Limit,
    Out,
    Result,
    Rule,
    Section,
    Series,
    Table,
)

_MOST_TANKS = 12
_ASKED = '=run_day = "yes"'
RUN = Run(
    "viscosity, devices, pattern[hour:factor], tanks[tank:start_level], "
    "controls[worked:daily], options",
    READY,
    _ASKED,
)

_EFFICIENCY = Input(
    "efficiency",
    "Efficiency of the pumps",
    0.72,
    low=0.1,
    high=1,
    optional=True,
    note="Blank for 0.75.",
)
_PRICE = Input("price", "Price of a kWh", 0.14, low=0, optional=True)
SETTINGS = Section(
    "Through the day",
    [
        Input(
            "run_day",
            "Run the peak day hour by hour",
            "yes",
            choices=["yes", "no"],
            optional=True,
            note="With the sheets Pattern, Tanks and Controls.",
        ),
        _EFFICIENCY,
        _PRICE,
        customary("shortfall", "A tank may end the day lower by", 0.1, LENGTH),
    ],
)
OPTIONS = options_table([_EFFICIENCY, _PRICE])

_NEXT_HOUR = "SMALL(pattern.hour, SUMPRODUCT(ISNUMBER(pattern.hour) * (pattern.hour <= hour)) + 1)"
PATTERN = Table(
    "pattern",
    "Pattern of the demand",
    [
        Input("hour", "From hour", unit=HOURS, low=0, high=24),
        Input("factor", "Factor", low=0, high=20, digits=2),
        Result(
            "weighed",
            "weighed",
            f"=factor * (IFERROR({_NEXT_HOUR}, 24) - hour)",
            needs="hour factor",
            hidden=True,
        ),
    ],
    room=49,
    rows=sample.PATTERN,
    optional=True,
    note="Each factor multiplies the peak day's demand from its hour until the next, so they "
    "average 1. Start at hour 0, and type 6.5 for half past six.",
)
LINES: list[AnyItem] = [
    Rule(
        "patterned",
        "the day needs a pattern. Type one, or say no to the day on the sheet Design.",
        "=COUNT(pattern.factor) > 0",
        needs="",
        when=_ASKED,
        at="pattern.hour",
    ),
    Result("mean_factor", "Mean factor", "=SUM(pattern.weighed) / 24", needs="", digits=2),
    Limit(
        "whole_day",
        "The pattern's factors average 1",
        "=mean_factor",
        minimum="0.98",
        maximum="1.1",
        applies=_ASKED,
        digits=2,
    ),
]


def _of_node(column: str, node: str) -> str:
    return f'IFERROR(INDEX(nodes.{column}, MATCH({node}, nodes.id, 0)), "")'


def _working(name: str, label: str, formula: str, needs: str | None = None) -> Result:
    return Result(name, label, formula, LENGTH, needs=needs, hidden=True)


def _level(name: str, label: str, depth: str) -> Result:
    return Result(name, label, f"=ground + {depth}", LENGTH, digits=2)


TANKS = Table(
    "tanks",
    "Tanks",
    [
        Input("id", "Tank", text=True),
        Input("diameter", "Diameter", unit=LENGTH, above=0, likely=(0.5, 300)),
        Input("top", "Top water level", unit=LENGTH, digits=2),
        Input("start", "Level at hour 0", unit=LENGTH, digits=2),
        Result(
            "bottom",
            "Bottom water level",
            f"={_of_node('head', 'id')}",
            LENGTH,
            needs="id",
            digits=2,
        ),
        _working("ground", "ground", f"={_of_node('elevation', 'id')}", "id"),
        Result("tank", "id", "=id", text=True, hidden=True),
        _working("across", "diameter", "=diameter"),
        _working("min_level", "min level", "=bottom - ground"),
        _working("max_level", "max level", "=top - ground"),
        _working("start_level", "start level", "=start - ground"),
        RUN.tanks(shown=False),
        _level("lowest", "Lowest level", "min_depth"),
        _level("highest", "Highest level", "max_depth"),
        _level("end", "Level at hour 24", "end_depth"),
        _working("needed", "needed", "=start - shortfall"),
        Rule(
            "known",
            "this is not a node with a water level, on the sheet Nodes.",
            '=bottom <> ""',
            needs="id",
            when=_ASKED,
            hidden=True,
        ),
        Rule(
            "between",
            "the level at hour 0 must be from the node's water level up to the top water level.",
            "=AND(start >= bottom, start <= top, top > bottom)",
            when=_ASKED,
            at="start",
            hidden=True,
        ),
        Check(
            "wet",
            "Never empty",
            "=OR(lowest > bottom + 0.001, AND(lowest_hour = 0, empty = 0))",
            applies=_ASKED,
            about="No tank runs empty",
            fix="Enlarge it, or pump sooner or more.",
        ),
        Limit(
            "recovers",
            "Recovers",
            "=end",
            LENGTH,
            minimum="needed",
            applies=_ASKED,
            about="Tanks recover by the end of the day",
            fix="Pump more. If controls make it cycle, start it where it ends.",
            digits=2,
        ),
    ],
    room=_MOST_TANKS,
    rows=sample.TANKS,
    optional=True,
    results="Tank levels",
    repeat=["top", "start"],
    note="A tank is a node whose water level, on the sheet Nodes, is its lowest. A node with a "
    "water level that is not listed here stays at that level. For a tank that is not round, give "
    "the diameter of a circle with its area.",
)

_IN_TANK = "MATCH(node, tanks.id, 0)"
CONTROLS = Table(
    "controls",
    "Controls",
    [
        Input("link", "Pump or valve", text=True),
        Input("status", "Becomes", choices=["open", "closed"]),
        name("node", "When tank"),
        number("falls", "Falls to level", LENGTH, 2),
        number("rises", "Rises to level", LENGTH, 2),
        Input("clock", "Or at hour", unit=HOURS, low=0, high=24, optional=True),
        _working("ground", "ground", f'=IF(node = "", "", {_of_node("elevation", "node")})', ""),
        Result("worked", "link", "=link", text=True, hidden=True),
        Result("becomes", "status", "=status", text=True, hidden=True),
        Result("watched", "node", "=node", text=True, needs="", hidden=True),
        _working("low", "below", '=IF(COUNT(falls, ground) = 2, falls - ground, "")', ""),
        _working("high", "above", '=IF(COUNT(rises, ground) = 2, rises - ground, "")', ""),
        Result("daily", "clock", "=clock", HOURS, needs="", hidden=True),
        Rule(
            "one_trigger",
            "give a tank with one level, or else an hour.",
            '=IF(node = "", AND(COUNT(falls, rises) = 0, COUNT(clock) = 1), '
            "AND(COUNT(falls, rises) = 1, COUNT(clock) = 0))",
            needs="link",
            when=_ASKED,
            at="node",
            hidden=True,
        ),
        Rule(
            "reached",
            "this is not a tank on the sheet Tanks, or the level is outside it.",
            f"=IFERROR(AND(SUM(falls, rises) >= INDEX(tanks.bottom, {_IN_TANK}), "
            f"SUM(falls, rises) <= INDEX(tanks.top, {_IN_TANK})), FALSE)",
            needs="link",
            when='=AND(run_day = "yes", node <> "")',
            at="node",
            hidden=True,
        ),
    ],
    room=40,
    rows=sample.CONTROLS,
    optional=True,
    note="One row starts a pump (open), and another stops it (closed). At hour 0 it is as on the "
    "sheet Devices. The four states have no controls.",
)


def worst_hours(rows: int) -> Table:
    junction = '=(nodes.head.here = "") * (id <> "") = 1'
    columns: list[AnyItem] = [
        own_minimum("need", "min_pressure_head"),
        Limit(
            "served",
            "Minimum",
            "=lowest",
            LENGTH,
            minimum="need",
            applies='=(nodes.head.here = "") * (lowest <> "") = 1',
            about="Pressure head at the worst hour",
            group="Check",
            digits=1,
        ),
        Limit(
            "safe",
            "Maximum",
            "=highest",
            LENGTH,
            maximum="max_pressure_head",
            applies='=(nodes.head.here = "") * (highest <> "") = 1',
            about="Maximum pressure head of the day",
            group="Check",
            digits=1,
        ),
        Check(
            "supplied",
            "Supply",
            "=dry = 0",
            applies=junction,
            about="Every node has a supply all day",
            group="Check",
        ),
    ]
    spill = RUN.nodes(Out("id", label="Node"))
    return Table(
        "daily", "The worst hour at each node", [spill, *columns], room=rows, applies=_ASKED
    )


def _charted(column: str) -> str:
    return f"INDEX(tanks.{column}, MATCH(charted, tanks.id, 0))"


# The levels come for the tanks in their order, with no gaps for blank rows.
_NTH = f"COUNT(tanks.top[1]:{_charted('top')})"
_CHOICE = Section(
    "Tank in the chart",
    [
        Input("chart_tank", "Tank", text=True, optional=True, note="Blank for the first."),
        Result(
            "charted",
            "Shown",
            '=IF(ISNUMBER(MATCH(chart_tank, tanks.id, 0)) * (chart_tank <> ""), chart_tank, '
            "INDEX(tanks.id, MATCH(1, INDEX(1 * ISNUMBER(tanks.top), 0), 0)))",
            text=True,
            needs="",
            when="=COUNT(tanks.lowest) > 0",
        ),
    ],
)
_DEPTH = f"INDEX(hourly.body[depth_1:depth_{_MOST_TANKS}], row, {_NTH})"
_LEVELS = [
    Result(
        "level",
        "Level in the tank",
        f"={_charted('ground')} + {_DEPTH}",
        LENGTH,
        needs="hour charted",
        digits=2,
    ),
    _working("held", "held", f"=level - {_charted('bottom')}", "level"),
    _working("full", "full", f"={_charted('top')} - {_charted('bottom')}", "level"),
]
_TANK_SERIES = [
    Series("=charted", "hourly.hour", "hourly.held"),
    Series("Top water level", "hourly.hour", "hourly.full", "dashed"),
]
HOUR_BY_HOUR: list[Block] = [
    _CHOICE,
    day_chart("Level in the tank", "Above its bottom level", _TANK_SERIES, 24),
    day_chart("Pressures", "Pressure head", PRESSURES, 24),
    Table("hourly", "Hour by hour", [RUN.system(), RUN.levels(_MOST_TANKS), *_LEVELS], room=25),
]
