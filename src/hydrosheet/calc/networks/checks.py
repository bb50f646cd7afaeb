"""NETWORK_CHECK: several design states side by side, each against its criteria."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import BME, WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.answer import Answer, solve
from hydrosheet.calc.networks.hardy_cross import extreme
from hydrosheet.calc.networks.model import build_network
from hydrosheet.calc.networks.states import STATES, State, read_states
from hydrosheet.calc.networks.statuses import CLOSED
from hydrosheet.core.arrays import Flags
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Choice, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH, SLOPE, VELOCITY
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.text import listing, quote

ROUNDING = 1e-9  # a value this near its limit meets it


class Checked(NamedTuple):
    """A state's answer, and the nodes and pipes at fault, by the name of the fault."""

    name: str
    answer: Answer
    nodes: Mapping[str, Flags]
    pipes: Mapping[str, Flags]


def solve_state(state: State) -> Answer:
    try:
        return solve(state.network)
    except DomainError as error:
        if not state.name:
            raise
        raise DomainError(f"state {quote(state.name)}: {error}") from None


def _check(state: State) -> Checked:
    answer = solve_state(state)
    pressure = np.where(answer.junctions & ~answer.shut_off, answer.pressure_head, nan)
    speed = np.abs(answer.velocity)
    in_use = answer.solution.status[: len(speed)] != CLOSED
    unsized = np.isnan(speed) & ~np.isnan(answer.flow)
    unmeasured = np.isnan(answer.gradient) & ~np.isnan(answer.flow)
    nodes = {
        "no supply": answer.starved | answer.solution.cut_off,
        "low pressure": pressure < state.min_pressure_head - ROUNDING,
        "high pressure": pressure > state.max_pressure_head + ROUNDING,
    }
    pipes = {
        "too fast": speed > state.max_velocity + ROUNDING,
        "too slow": in_use & (speed < state.min_velocity - ROUNDING),
        "too steep": np.abs(answer.gradient) > state.max_gradient + ROUNDING,
        "no diameter": unsized & (state.min_velocity > 0 or np.isfinite(state.max_velocity)),
        "no length": unmeasured & np.isfinite(state.max_gradient),
    }
    return Checked(state.name, answer, nodes, pipes)


def _verdict(faults: Sequence[str]) -> str:
    text = f"FAIL: {'; '.join(faults)}" if faults else "PASS"
    return text if len(text) <= 250 else f"{text[:247]}..."


def _verdicts(faults: Mapping[str, Mapping[str, Flags]], judged: Flags) -> Field:
    """For each row that is judged, its faults and the states in which it has them."""
    found: list[dict[str, list[str]]] = [{} for _ in judged]
    for state, masks in faults.items():
        for fault, mask in masks.items():
            for row in np.flatnonzero(mask):
                found[row].setdefault(fault, []).append(state)
    words = ([f"{fault} ({listing(states)})" for fault, states in row.items()] for row in found)
    return Field(
        "check", [_verdict(row) if j else "" for row, j in zip(words, judged, strict=True)]
    )


def _nodes(states: Sequence[Checked], nodes: Rows) -> Report:
    fields = [
        Field("id", nodes["id"]),
        *(Field(f"{s.name} demand", s.answer.demand, FLOW) for s in states),
        *(Field(f"{s.name} pressure head", s.answer.pressure_head, LENGTH) for s in states),
        _verdicts({state.name: state.nodes for state in states}, states[0].answer.junctions),
    ]
    return Report(fields, beside=nodes)


def _pipes(states: Sequence[Checked], pipes: Rows) -> Report:
    fields = [
        Field("id", pipes["id"]),
        *(Field(f"{s.name} flow", s.answer.flow, FLOW) for s in states),
        *(Field(f"{s.name} velocity", abs(s.answer.velocity), VELOCITY) for s in states),
        *(Field(f"{s.name} gradient", abs(s.answer.gradient), SLOPE) for s in states),
        _verdicts({state.name: state.pipes for state in states}, np.ones(len(pipes), dtype=bool)),
    ]
    return Report(fields, beside=pipes)


def _summary(states: Sequence[Checked], rows: Rows) -> Report:
    lines = []
    for name, answer, at_nodes, in_pipes in states:
        nodes, links = answer.network.node_ids, answer.network.link_ids
        pressure = np.where(answer.junctions & ~answer.shut_off, answer.pressure_head, nan)
        faults = [
            f"{fault} {word} {listing((ids[at] for at in np.flatnonzero(mask)), 4)}"
            for masks, word, ids in ((at_nodes, "at", nodes), (in_pipes, "in", links))
            for fault, mask in masks.items()
            if mask.any()
        ]
        line = (
            name,
            answer.total_demand,
            *extreme(pressure, nodes, lowest=True),
            *extreme(pressure, nodes),
            *extreme(abs(answer.velocity), links),
            *extreme(abs(answer.gradient), links),
            _verdict(faults),
        )
        lines.append(line)
    quantities = {
        "state": None,
        "demand": FLOW,
        "lowest pressure head": LENGTH,
        "lowest at": None,
        "highest pressure head": LENGTH,
        "highest at": None,
        "highest velocity": VELOCITY,
        "fastest pipe": None,
        "steepest gradient": SLOPE,
        "steepest pipe": None,
        "check": None,
    }
    return Report(tables.fields_of(lines, quantities), beside=rows)


_EXAMPLE_STATES = [
    ["state", "demand_factor", "fire_node", "fire_flow", "min_pressure_head"],
    ["Peak", 1.5, "", "", 25],
    ["Fire", 1, "B", 17, 10],
]


@declare(
    topic=tables.TOPIC,
    formula="HARDY_CROSS for each state, with demand × demand_factor + steady_demand + fire_flow",
    source=f"{BME}, sections 4 to 6",
    example=(tables.EXAMPLE_PIPES, tables.EXAMPLE_NODES, _EXAMPLE_STATES, "L/s"),
)
def network_check(
    pipes: tables.Pipes,
    nodes: tables.Nodes,
    states: Annotated[Rows, STATES],
    output: Annotated[str, Choice(("summary", "nodes", "pipes"), "Table to return")] = "summary",
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: tables.Devices = None,
) -> Annotated[Report, TableResult("Results of each state, with PASS or FAIL", dimensional=True)]:
    """Checks pressures, velocities and gradients in several states, such as peak, fire and failure.

    A state may scale the demands, add a fire, close pipes and move the fixed heads. Its limits
    are min_pressure_head, max_pressure_head, min_velocity, max_velocity and max_gradient. A zone
    that a state shuts off fails with "no supply", and the rest is still computed.
    """
    network = build_network(pipes, nodes, float(viscosity), devices)
    checked = [_check(state) for state in read_states(network, states)]
    if output == "summary":
        return _summary(checked, states)
    if output == "nodes":
        return _nodes(checked, network.node_rows)
    return _pipes(checked, network.pipe_rows)
