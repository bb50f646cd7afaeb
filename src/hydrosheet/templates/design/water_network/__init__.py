"""A water network: demand, four design states side by side, a profile, fire flows and cost."""

from collections.abc import Sequence
from dataclasses import replace

from hydrosheet.calc.common.arguments import BME, LECTURES
from hydrosheet.core.quantities import (
    DIAMETER,
    FLOW,
    LENGTH,
    SLOPE,
    VELOCITY,
    Quantity,
)
from hydrosheet.templates.design._limits import ROUGHNESSES, symbol
from hydrosheet.templates.design.water_network import _sample as sample
from hydrosheet.templates.design.water_network import _tables as shared
from hydrosheet.templates.design.water_network._inputs import CRITERIA, DEMAND, LOADS, STATE_LOADS
from hydrosheet.templates.design.water_network._tables import amount, number
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Book,
    Chart,
    Check,
    Input,
    Out,
    Project,
    Result,
    Section,
    Series,
    Sheet,
    Spill,
    Summary,
    Table,
)

TITLE = "Water network"
STATES = ("minimum", "peak", "fire", "failure")
_LEVELS = ("ground", *(f"{state}_head" for state in STATES))
# Every result of the network waits for these.
_READY = "pipes nodes peak_day viscosity min_factor peak_factor failure_factor fire_node fire_flow"


def _checked(output: str, *columns: Out) -> Spill:
    formula = f'=NETWORK_CHECK(pipes, nodes, states, units, "{output}", viscosity, devices)'
    return Spill(formula, columns, needs=_READY)


def _each(name: str, unit: Quantity, digits: int | None = None) -> list[Out]:
    return [Out(f"{state}_{name}", unit, digits=digits) for state in STATES]


def _verdict(about: str) -> Out:
    return Out("check", text=True, verdict=True, about=about, width=34, optional=True)


OUTCOMES = Table(
    "outcomes",
    "Results",
    [
        _checked(
            "summary",
            Out("state", text=True),
            Out("demand", FLOW),
            Out("lowest", LENGTH, digits=1),
            Out("lowest_at", text=True),
            Out("highest", LENGTH, digits=1),
            Out("highest_at", text=True),
            Out("fastest", VELOCITY, digits=2),
            Out("fastest_pipe", text=True),
            Out("steepest", SLOPE, digits=4),
            Out("steepest_pipe", text=True),
            _verdict("Each state meets its limits"),
        )
    ],
    size=len(STATES),
)


def _nodes(rows: int) -> Table:
    working = [Out(name, hidden=True) for name in ("same_id", "by_length", "own", "together")]
    columns: list[AnyItem] = [
        Input("id", "Node", text=True),
        Input("elevation", "Ground level", unit=LENGTH, digits=2),
        number("head", "Water level", LENGTH, 2),
        replace(number("point", "Point demand", FLOW), total=True),
        replace(number("steady", "Steady demand", FLOW), total=True),
        number("least", "Min pressure head", LENGTH),
        *shared.PLACE,
        Result("share", "Share by length", "=by_length", FLOW, digits=3, total=True),
        Result("demand", "Demand", "=together", FLOW, digits=3, total=True),
    ]
    shares = Spill("=NODE_DEMANDS(pipes, nodes[id:y], peak_day, units)", working)
    note = (
        "Give a water level, the lowest in use, only for a tank or reservoir. A point demand is a "
        "large user's on the peak day, and follows the states' factors; a steady demand does not, "
        "and comes on top of the column Demand. "
        "A node's own Min pressure head replaces the criteria. X and Y are only for a plan."
    )
    return Table("nodes", "Nodes", [*columns, shares], room=rows, rows=sample.NODES, note=note)


def _pipes(rows: int) -> Table:
    columns: list[AnyItem] = [
        *shared.ROUTE,
        replace(shared.LAWS["roughness"], likely=ROUGHNESSES),
        shared.LAWS["C"],
        *shared.FITTINGS,
        amount("weight", "Weight"),
        Check(
            "wide",
            "Wide enough",
            "=diameter >= min_diameter * (1 - 1E-9)",
            about="No pipe is under the smallest diameter",
        ),
    ]
    note = (
        "Give each pipe a roughness (Colebrook-White) or a C, not both. Its weight, 1 if blank, "
        "multiplies its length when the demand is shared: 0 is for a main that serves no houses."
    )
    return Table("pipes", "Pipes", columns, room=rows, rows=sample.PIPES, note=note)


def _results(rows: int) -> list[Table]:
    at_nodes = _checked(
        "nodes",
        Out("id", text=True),
        *_each("demand", FLOW, 2),
        *_each("pressure", LENGTH, 1),
        _verdict("Pressure at each node"),
    )
    in_pipes = _checked(
        "pipes",
        Out("id", text=True),
        *_each("flow", FLOW, 2),
        *_each("velocity", VELOCITY, 2),
        *_each("gradient", SLOPE, 4),
        _verdict("Velocity and gradient in each pipe"),
    )
    return [
        Table(
            "pressures", "Pressures", [at_nodes], room=rows, note="A negative demand is a supply."
        ),
        Table(
            "flows", "Flows", [in_pipes], room=rows, note="A negative flow runs from To to From."
        ),
    ]


def _profile(rows: int) -> list[Section | Chart | Table]:
    path = Input(
        "path",
        "Through the nodes",
        "Tank, B, H",
        optional=True,
        note="With commas between. Gaps are filled by the shortest route.",
    )
    spill = Spill(
        "=NETWORK_PROFILE(pipes, nodes, path, units, viscosity, devices, states)",
        [
            Out("node", text=True),
            Out("chainage", LENGTH, digits=0),
            Out("ground", LENGTH, digits=2),
            *_each("head", LENGTH, 2),
            *_each("pressure", LENGTH, 1),
        ],
        ragged=True,
        needs=_READY,
        when='=path <> ""',
    )
    # A chart's axis would start at 0, so levels are plotted above a round datum.
    lowest = ", ".join(f"profile.{name}" for name in _LEVELS)
    datum = Result(
        "datum", "Datum of the chart", f"=10 * INT(MIN({lowest}) / 10)", LENGTH, digits=0
    )
    raised = [Result(f"{name}_over", name, f"={name} - datum", hidden=True) for name in _LEVELS]
    heads, pressures = (
        [Series(state.title(), "profile.chainage", f"profile.{state}_{what}") for state in STATES]
        for what in ("head_over", "pressure")
    )
    ground = Series(
        "Ground", "profile.chainage", "profile.ground_over", "both", labels="profile.node"
    )
    charts = [
        Chart(title, "Chainage", label, series, x_unit=LENGTH, y_unit=LENGTH, height=15)
        for title, label, series in (
            ("Hydraulic grade in each state", "Level above the datum", [*heads, ground]),
            ("Pressure in each state", "Pressure head", pressures),
        )
    ]
    table = Table("profile", "Profile", [spill, *raised], room=rows)
    return [Section("Path", [path, datum]), *charts, table]


def _hydrants(rows: int) -> list[Section | Table]:
    switch = Input(
        "survey",
        "Try a fire at every node",
        "yes",
        choices=["yes", "no"],
        optional=True,
        note="It is then checked. A large network takes seconds: say no while you type.",
    )
    spill = Spill(
        "=NETWORK_FIRE_FLOW(pipes, nodes, min_fire_pressure_head, units, viscosity, devices)",
        [
            Out("id", text=True),
            Out("pressure", LENGTH, digits=1),
            Out("own", FLOW),
            Out("available", FLOW),
            Out("limit", text=True),
        ],
        needs=f"{_READY} min_fire_pressure_head",
        when='=survey = "yes"',
    )
    note = (
        "One fire at a time, on the peak day. The flow at residual takes the node itself down to "
        "the lowest pressure head for a fire; the available flow keeps that at every node in use."
    )
    enough = Check(
        "enough",
        "Gives the fire flow",
        "=available >= fire_flow",
        applies="=nodes.demand.here > 0",
        about="Fire flow at every node in use",
    )
    return [
        Section("Survey", [switch]),
        Table(
            "hydrants",
            "Fire flow",
            [spill, enough],
            room=rows,
            note=note,
            applies='=survey = "yes"',
        ),
    ]


def _costs() -> list[Section | Table]:
    lengths = Spill(
        "=NETWORK_COST(pipes, prices, units)",
        [
            Out("same_diameter", hidden=True),
            Out("count", digits=0, total=True),
            Out("length", LENGTH, digits=0, total=True),
            Out("cost", digits=0, total=True),
        ],
        when="=COUNT(prices.price) > 0",
    )
    price = Input("price", "Price", unit=f'="per " & {symbol(LENGTH)}', low=0)
    stock: list[AnyItem | Spill] = [
        Input("material", "Material", text=True, optional=True),
        Input("grade", "Pressure class", text=True, optional=True),
        Input("diameter", "Inside diameter", unit=DIAMETER, above=0),
        price,
        lengths,
    ]
    items: list[AnyItem] = [
        Input("item", "Item", text=True, width=26),
        Input("count", "Number", low=0),
        Input("each", "Price of each", low=0),
        Result("cost", "Cost", "=count * each", digits=0, total=True),
    ]
    return [
        Table(
            "fittings",
            "Fittings and other items",
            items,
            room=20,
            rows=sample.FITTINGS,
            entry="Fittings",
            optional=True,
        ),
        Table(
            "prices",
            "Pipes, supplied and laid",
            stock,
            room=30,
            rows=sample.PRICES,
            optional=True,
            entry="Prices",
        ),
    ]


def workbook(rows: int = 300) -> Book:
    headlines = [
        Result("supply", "Demand in the peak hour", "=outcomes.demand[2]", FLOW),
        Result(
            "worst", "Lowest pressure head at the peak", "=outcomes.lowest[2]", LENGTH, digits=1
        ),
        Result("laid", "Length of pipe", "=pipes.length.total", LENGTH, digits=0),
        Result(
            "cost",
            "Cost",
            "=SUM(prices.cost, fittings.cost)",
            digits=0,
            needs="pipes",
            when="=COUNT(prices.price) > 0",
        ),
    ]
    design = Sheet(
        "Design",
        TITLE,
        method="The peak day's demand is shared among the nodes by pipe length, and the network is "
        "balanced in four states by the global gradient method. Type the network on the sheets "
        "Nodes, Pipes and Devices.",
        source=f"{BME}, sections 2 to 6. {LECTURES}.",
        blocks=[
            Project("Hillside distribution network (a made-up project)"),
            Summary(headlines),
            DEMAND,
            LOADS,
            CRITERIA,
        ],
    )
    devices = Table(
        "devices",
        "Pumps and valves",
        shared.DEVICE_COLUMNS,
        room=max(40, rows // 5),
        optional=True,
        note=shared.DEVICES_NOTE,
    )
    pressures, flows = _results(rows)
    pages: dict[str, Sequence[Block]] = {
        "Nodes": [_nodes(rows)],
        "Pipes": [_pipes(rows)],
        "Devices": [devices],
        "States": [STATE_LOADS, OUTCOMES],
        "Pressures": [pressures],
        "Flows": [flows],
        "Profile": _profile(rows),
        "Fire flow": _hydrants(rows),
        "Cost": _costs(),
    }
    sheets = [Sheet(name, f"{TITLE}: {name.lower()}", blocks) for name, blocks in pages.items()]
    summary = "Demand, pressures and velocities in four states, a profile, fire flows and cost."
    return Book(TITLE, summary, [design, *sheets], design=True)
