"""The tables that describe a network's day, beside its pipes, nodes and devices."""

from dataclasses import replace
from typing import Annotated

from hydrosheet.calc.common import columns as named
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.networks import tables as steady
from hydrosheet.calc.networks.tables import flow, level, meaning, yes_or_no
from hydrosheet.core.kinds import Choice, Column, Number, Table, Text
from hydrosheet.core.plausible import ANY_SIZE
from hydrosheet.core.quantities import HOURS, LENGTH, MINUTES, NUMBER, VOLUME
from hydrosheet.core.tables import Rows

MOST_HOURS = 87_600


def hours(help: str, most: float = MOST_HOURS) -> Number:
    return Number(HOURS, help, least=0, most=most)


def _minutes(name: str, help: str, aliases: str = "") -> Column:
    kind = Number(MINUTES, help, least=0, most=60 * MOST_HOURS)
    return Column(name, kind, aliases=spellings(aliases or name), hints=())


def _plain(help: str, least: float = -1e15) -> Number:
    return Number(NUMBER, help, least=least, most=1e15)


def _forgiving(column: Column) -> Column:
    """One mistyped roughness in a model of thousands of pipes is warned of, and not refused."""
    if column.name == "roughness" and isinstance(column.kind, Number):
        return replace(column, kind=replace(column.kind, most=1e3))
    return column


PIPES = replace(steady.PIPES, columns=(*map(_forgiving, steady.PIPES.columns), *steady.LEAKS))
NODES = replace(steady.NODES, columns=(*steady.NODES.columns, steady.PATTERN))
DEVICES = replace(steady.DEVICES, columns=(*steady.DEVICES.columns, steady.PATTERN, steady.OPEN_K))

PATTERNS = Table(
    (
        Column("pattern", Text("Name; blank for more of the one above"), aliases=("id", "name")),
        Column(
            "hour",
            hours("Hour of the day at which the factor starts"),
            aliases=spellings("from hour, start hour, time, clock, heure, hora"),
            hints=("hour", "time"),
        ),
        Column(
            "factor",
            _plain("Multiplies a demand, a head, a speed or a price"),
            aliases=spellings("multiplier, demand factor, coefficient, facteur, fator"),
            required=True,
        ),
    ),
    "Patterns, with a header row: factor, and if you wish pattern and hour",
)

TANKS = Table(
    (
        Column("id", Text("Its node; blank for more of a curve"), aliases=("tank", *named.NODE_ID)),
        Column(
            "diameter",
            Number(LENGTH, "Of a round tank", least=0, most=1e6),
            aliases=("tank diameter", *named.DIAMETER),
        ),
        Column(
            "min_level",
            level("Above the node's elevation; default 0"),
            aliases=spellings("minimum level, lowest level"),
            hints=("min", "minimum"),
        ),
        Column(
            "max_level",
            level("Above the node's elevation"),
            aliases=spellings("maximum level, top level"),
        ),
        Column(
            "start_level",
            level("Above the node's elevation; by default its head"),
            aliases=spellings("initial level, init level, starting level"),
            hints=("start", "initial"),
        ),
        Column("overflow", yes_or_no("It spills when full"), aliases=("can overflow",), hints=()),
        Column("level", level("At a point of its volume curve"), aliases=("depth",)),
        Column("volume", Number(VOLUME, "Held at that level", least=0, most=1e15)),
    ),
    "Tanks, with a header row: id, diameter, min_level, max_level, and if you wish start_level",
)

DEMANDS = Table(
    (
        Column("node", Text("Its junction"), aliases=("id", *named.NODE_ID), required=True),
        replace(steady.DEMAND, required=True),
        steady.PATTERN,
    ),
    "Further demands, each with its own pattern, with a header row: node, demand, pattern",
)

_STATUS_WORDS = meaning(open=f"{steady.OPEN_WORDS}, start", closed=f"{steady.CLOSED_WORDS}, stop")
CONTROLS = Table(
    (
        Column(
            "link",
            Text("The pump, valve or pipe"),
            aliases=spellings("pump, valve, pipe, device, id"),
            required=True,
        ),
        Column(
            "status",
            Choice(("open", "closed"), "What it becomes", aliases=_STATUS_WORDS),
            aliases=("action",),
        ),
        Column("setting", _plain("Or its speed or setting, in the set of units")),
        Column("node", Text("The node that is watched"), aliases=spellings("tank, junction")),
        Column("below", level("Acts at or below this level or pressure head"), hints=("below",)),
        Column("above", level("Acts at or above this one"), hints=("above",)),
        Column("hour", hours("Acts once, so long after the start"), aliases=("at hour",)),
        Column(
            "clock", hours("Acts daily at this hour", 24), aliases=("clock time", "time of day")
        ),
    ),
    "Controls, with a header row: link, status or setting, and node with below or above, or clock",
)

NODE_QUANTITIES = ("level", "pressure head", "head", "demand", "fill time", "drain time")
LINK_QUANTITIES = ("flow", "status", "setting")
SYSTEM_QUANTITIES = ("hour", "clock", "total demand")
RELATIONS = ("is", "not", "below", "above", "at most", "at least")
RULES = Table(
    (
        Column("rule", Text("Name; blank for more of the one above"), aliases=("name",)),
        Column("clause", Choice(("if", "and", "or", "then", "else"), "Its part"), required=True),
        Column("id", Text("The node or link"), aliases=("item", "object")),
        Column(
            "quantity",
            Choice(
                (*NODE_QUANTITIES, *LINK_QUANTITIES, *SYSTEM_QUANTITIES),
                "What is tested or set",
                aliases={"clock time": "clock", "speed": "setting"},
            ),
            aliases=("attribute",),
            required=True,
        ),
        Column("relation", Choice(RELATIONS, "Default is")),
        Column("value", _plain("In the set of units; times are in hours")),
        Column("status", Choice(("open", "closed", "active"), "Or that", aliases=_STATUS_WORDS)),
        Column("priority", _plain("The higher rule wins"), hints=()),
    ),
    "Rules, with a header row: rule, clause, id, quantity, relation, value, status, priority",
)

_EFFICIENCY = Number(NUMBER, "Of pump and motor", least=0, most=1, too_high="is it in %?")
_PRICE = Column("price", _plain("Of a kWh", least=0), aliases=("tariff",), hints=("price",))
_PRICE_PATTERN = Column("price_pattern", Text("Multiplies the price"), hints=())
ENERGY = Table(
    (
        Column("pump", Text("Its id; blank for more of a curve"), aliases=("id", "device")),
        Column("flow", flow("At a point of its efficiency curve", least=0)),
        Column("efficiency", _EFFICIENCY, hints=()),
        _PRICE,
        _PRICE_PATTERN,
    ),
    "Pumps' own efficiencies and prices, with a header row: pump, flow, efficiency, price",
)

OPTIONS = Table(
    (
        Column("hours", hours("Length of the run; default 24"), aliases=("duration",), hints=()),
        _minutes("step", "Longest time step; default 60", "time step, hydraulic step"),
        _minutes("pattern_step", "How long a factor lasts, if it has no hour; default 60"),
        _minutes("report_step", "Between the rows of a series; default 60"),
        _minutes("rule_step", "Between tests of the rules; default a tenth of the step"),
        Column("start_clock", hours("Hour of the day at the start", 24), hints=("clock",)),
        Column("pattern_start", hours("How far into the patterns the run starts")),
        Column("report_start", hours("When a series starts")),
        Column("pattern", Text("For demands that name none"), aliases=("default pattern",)),
        Column("demand_factor", _plain("Multiplies every demand", least=0), hints=("multiplier",)),
        Column(
            "required_pressure_head",
            level("Makes demands pressure-driven: they are met in full from here up"),
            hints=("required",),
        ),
        Column("min_pressure_head", level("At and below this they draw nothing")),
        Column(
            "pressure_exponent", Number(NUMBER, "Between the two; default 0.5", least=0, most=3)
        ),
        Column("friction", steady.FRICTION, hints=()),
        Column("efficiency", replace(_EFFICIENCY, help="Default 0.75"), hints=()),
        _PRICE,
        _PRICE_PATTERN,
        Column("demand_charge", _plain("For each kW of the peak power", least=0)),
        Column(
            "specific_gravity",
            Number(NUMBER, "For the pumps' power", least=0, most=100, likely=ANY_SIZE),
        ),
    ),
    "A header row over one row of options: hours, step, start_clock, price, friction...",
)

# Every table of a model, by the name of its argument.
TABLES = {
    "pipes": PIPES,
    "nodes": NODES,
    "devices": DEVICES,
    "patterns": PATTERNS,
    "tanks": TANKS,
    "controls": CONTROLS,
    "options": OPTIONS,
    "rules": RULES,
    "demands": DEMANDS,
    "energy": ENERGY,
}

Pipes = Annotated[Rows, PIPES]
Nodes = Annotated[Rows, NODES]
Devices = Annotated[Rows | None, DEVICES]
Patterns = Annotated[Rows | None, PATTERNS]
Tanks = Annotated[Rows | None, TANKS]
Controls = Annotated[Rows | None, CONTROLS]
Options = Annotated[Rows | None, OPTIONS]
Rules = Annotated[Rows | None, RULES]
Demands = Annotated[Rows | None, DEMANDS]
Energy = Annotated[Rows | None, ENERGY]


def groups(rows: Rows, column: str) -> dict[str, list[int]]:
    """The rows under each name. A row with no name belongs to the one above."""
    found: dict[str, list[int]] = {}
    last = ""
    for at, name in enumerate(rows[column]):
        last = name or last
        found.setdefault(last, []).append(at)
    return found
