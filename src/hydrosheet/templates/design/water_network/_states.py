"""The results of the four design states: pressures, flows, a profile and fire flows."""

from collections.abc import Collection
from dataclasses import replace

from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, SLOPE, VELOCITY, Quantity
from hydrosheet.templates.design.water_network._cost import PRICED
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Chart,
    Check,
    Input,
    Limit,
    Out,
    Result,
    Section,
    Series,
    Spill,
    Table,
)

STATES = {"minimum": "Minimum", "peak": "Peak", "fire": "Fire", "failure": "Failure"}
# Every result of the network waits for these.
READY = "pipes nodes peak_day viscosity min_factor peak_factor failure_factor fire_node fire_flow"
_MOST_STOPS = 300  # nodes in the profile
_PROFILE = "NETWORK_PROFILE(pipes, nodes, path, units, viscosity, devices, states)"


def _checked(output: str, *columns: Out) -> Spill:
    formula = f'=NETWORK_CHECK(pipes, nodes, states, units, "{output}", viscosity, devices)'
    return Spill(formula, columns, needs=READY, quiet=output != "summary")


def _each(
    name: str, group: str, unit: Quantity, digits: int, shown: Collection[str] = STATES
) -> list[Out]:
    return [
        Out(
            f"{state}_{name}",
            unit,
            label=label,
            group=group,
            digits=digits,
            hidden=state not in shown,
        )
        for state, label in STATES.items()
    ]


def _verdict(about: str) -> Out:
    return Out(
        "check", label="Check", text=True, verdict=True, about=about, width=30, optional=True
    )


def _over(function: str, name: str, *states: str) -> str:
    """The formula of a MIN or MAX over some states. A zone with no supply has no value."""
    cells = ", ".join(f"{state}_{name}" for state in states)
    return f'=IF(COUNT({cells}) > 0, {function}({cells}), "")'


def _limit(name: str, label: str, value: str, unit: Quantity, digits: int, **limits: str) -> Limit:
    """It gives the summary a governing value. The column Check has judged the rest."""
    return Limit(
        name,
        label,
        f"={value}",
        unit,
        minimum=limits.get("minimum", ""),
        maximum=limits.get("maximum", ""),
        applies=f'={value} <> ""',
        hidden=True,
        digits=digits,
    )


def own_minimum(name: str, criterion: str) -> Result:
    """A column: the node's own minimum pressure head, or else the criterion."""
    formula = f'=IF(nodes.least.here = "", {criterion}, nodes.least.here)'
    return Result(name, name, formula, LENGTH, needs=criterion, when='=id <> ""', hidden=True)


OUTCOMES = Table(
    "outcomes",
    "Results",
    [
        _checked(
            "summary",
            Out("state", label="State", text=True),
            Out("demand", FLOW, label="Demand"),
            Out("lowest", LENGTH, label="Minimum pressure head", digits=1),
            Out("lowest_at", label="At node", text=True),
            Out("highest", LENGTH, label="Maximum pressure head", digits=1),
            Out("highest_at", label="At node", text=True),
            Out("fastest", VELOCITY, label="Maximum velocity", digits=2),
            Out("fastest_pipe", label="In pipe", text=True),
            Out("steepest", SLOPE, label="Maximum gradient", digits=4),
            Out("steepest_pipe", label="In pipe", text=True),
            Out("check", label="Check", text=True, width=30),
        )
    ],
    size=len(STATES),
)


def pressures(rows: int) -> Table:
    spill = _checked(
        "nodes",
        Out("id", label="Node", text=True),
        *_each("demand", "Demand", FLOW, 2),
        *_each("pressure", "Pressure head", LENGTH, 1),
        _verdict("Pressure at each node"),
    )
    extremes = {
        "usual": _over("MIN", "pressure", "minimum", "peak"),
        "strained": _over("MIN", "pressure", "fire", "failure"),
        "most": _over("MAX", "pressure", *STATES),
    }
    working = [
        Result(name, name, formula, LENGTH, needs="", when='=check <> ""', hidden=True)
        for name, formula in extremes.items()
    ]
    working += [own_minimum("usual_need", "min_pressure_head")]
    working += [own_minimum("strained_need", "min_fire_pressure_head")]
    limits = [
        _limit("served", "Pressure head in normal use", "usual", LENGTH, 1, minimum="usual_need"),
        _limit(
            "kept",
            "Pressure head in a fire or failure",
            "strained",
            LENGTH,
            1,
            minimum="strained_need",
        ),
        _limit("safe", "Maximum pressure head", "most", LENGTH, 1, maximum="max_pressure_head"),
    ]
    note = "A negative demand is a supply."
    return Table("pressures", "Pressures", [spill, *working, *limits], room=rows, note=note)


def flows(rows: int) -> Table:
    spill = _checked(
        "pipes",
        Out("id", label="Pipe", text=True),
        *_each("flow", "Flow", FLOW, 2),
        *_each("velocity", "Velocity", VELOCITY, 2),
        *_each("gradient", "Gradient", SLOPE, 4, shown=["peak"]),
        _verdict("Velocity and gradient in each pipe"),
    )
    rushing = _over("MAX", "velocity", "fire", "failure")
    columns: list[AnyItem] = [
        Result("rushing", "rushing", rushing, VELOCITY, needs="", hidden=True),
        Result("bore", "bore", "=pipes.diameter.here", DIAMETER, hidden=True),
        _limit(
            "calm", "Velocity at the peak", "peak_velocity", VELOCITY, 2, maximum="max_velocity"
        ),
        _limit(
            "held",
            "Velocity in a fire or failure",
            "rushing",
            VELOCITY,
            2,
            maximum="max_fire_velocity",
        ),
        _limit("gentle", "Gradient at the peak", "peak_gradient", SLOPE, 4, maximum="max_gradient"),
        _limit("wide", "Diameter", "bore", DIAMETER, 1, minimum="min_diameter"),
        replace(
            _limit(
                "flushed",
                "Minimum velocity at the peak",
                "peak_velocity",
                VELOCITY,
                2,
                minimum="min_velocity",
            ),
            advice=True,
        ),
        PRICED,
    ]
    note = "A negative flow runs from To to From."
    return Table("flows", "Flows", [spill, *columns], room=rows, note=note)


def path_found(rows: int) -> Check:
    """The profile is a drawing, so a path left over from another network spoils no verdict."""
    room = min(rows, _MOST_STOPS)
    return Check(
        "path_found",
        "The profile's path is in the network",
        f"=IF(ISNUMBER(INDEX({_PROFILE}, 2, 2)), ROWS({_PROFILE}) <= {room + 1}, FALSE)",
        needs=READY,
        applies='=path <> ""',
        array=True,
        advice=True,
        quiet=True,
        fix=f"On the sheet Profile, name a path of 2 to {room} of its nodes.",
    )


def profile(rows: int) -> list[Block]:
    path = Input(
        "path",
        "Through the nodes",
        "Tank, B, H",
        optional=True,
        note="With commas between. Gaps are filled by the shortest route.",
    )
    spill = Spill(
        f"={_PROFILE}",
        [
            Out("node", label="Node", text=True),
            Out("chainage", LENGTH, label="Chainage", digits=0),
            Out("ground", LENGTH, label="Ground level", digits=2),
            *_each("head", "Head", LENGTH, 2),
            *_each("pressure", "Pressure head", LENGTH, 1),
        ],
        ragged=True,
        needs=READY,
        when='=path_found = "OK"',
        quiet=True,
    )
    # A chart's axis would start at 0, so levels are plotted above a round datum.
    levels = ("ground", *(f"{state}_head" for state in STATES))
    lowest = ", ".join(f"profile.{name}" for name in levels)
    datum = Result(
        "datum", "Datum of the chart", f"=10 * INT(MIN({lowest}) / 10)", LENGTH, digits=0
    )
    raised = [Result(f"{name}_over", name, f"={name} - datum", hidden=True) for name in levels]
    heads, pressures = (
        [
            Series(label, "profile.chainage", f"profile.{state}_{what}")
            for state, label in STATES.items()
        ]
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
    table = Table("profile", "Profile", [spill, *raised], room=min(rows, _MOST_STOPS))
    return [Section("Path", [path, datum]), *charts, table]


def hydrants(rows: int) -> list[Block]:
    switch = Input(
        "survey",
        "Try a fire at every node",
        "yes",
        choices=["yes", "no"],
        optional=True,
        note="It is then checked. In a large network, say no while you type.",
    )
    spill = Spill(
        "=NETWORK_FIRE_FLOW(pipes, nodes, min_fire_pressure_head, units, viscosity, devices)",
        [
            Out("id", label="Node", text=True),
            Out("pressure", LENGTH, label="Pressure head", digits=1),
            Out("own", FLOW, label="Flow at residual"),
            Out("available", FLOW, label="Available flow"),
            Out("limit", label="Limited by", text=True),
        ],
        needs=f"{READY} min_fire_pressure_head",
        when='=survey = "yes"',
        quiet=True,
    )
    note = (
        "One fire at a time, on the peak day. The flow at residual takes the node itself down to "
        "the minimum pressure head for a fire; the available flow keeps that at every node in use."
    )
    enough = Limit(
        "enough",
        "Gives the fire flow",
        "=available",
        FLOW,
        minimum="fire_flow",
        applies='=(N(nodes.demand.here) > 0) * (nodes.head.here = "") = 1',
        about="Fire flow at every node in use",
    )
    table = Table(
        "hydrants", "Fire flow", [spill, enough], room=rows, note=note, applies='=survey = "yes"'
    )
    return [Section("Survey", [switch]), table]
