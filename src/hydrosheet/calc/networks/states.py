"""Design states: the demands, fires and failures under which a network must meet its criteria."""

from dataclasses import replace
from math import inf
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.networks.loops import split_names
from hydrosheet.calc.networks.model import Network, find_node, node_index
from hydrosheet.calc.networks.tables import flow, level
from hydrosheet.core.arrays import Floats
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Column, Number, Table, Text
from hydrosheet.core.quantities import NUMBER, SLOPE, VELOCITY
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import quote, suggest

MOST_STATES = 50


def _limit(name: str, kind: Number, *hints: str) -> Column:
    bound, _, what = name.partition("_")
    words = ("minimum", "lowest") if bound == "min" else ("maximum", "highest")
    aliases = [f"{word} {what}" for word in words]
    if what == "pressure_head":
        aliases += [f"{word} pressure" for word in (bound, *words)]
    return Column(name, kind, aliases=tuple(aliases), hints=hints)


STATES = Table(
    (
        Column(
            "state",
            Text("Name"),
            aliases=spellings("id, name, case, scenario, cas, caso, escenario, cenário"),
            required=True,
            unique=True,
        ),
        Column(
            "demand_factor",
            Number(NUMBER, "Multiplies each node's demand; default 1", least=0, most=1000),
            aliases=spellings("factor, peak factor, multiplier, demand multiplier"),
            hints=("factor",),
        ),
        Column(
            "fire_node", Text("Nodes on fire"), aliases=spellings("fire at, fire nodes"), hints=()
        ),
        Column(
            "fire_flow",
            flow("Drawn at each of those", least=0),
            aliases=("fire demand",),
            hints=("fire",),
        ),
        Column(
            "closed",
            Text("Pipes or devices out of service"),
            aliases=spellings("closed pipe, closed pipes, out of service, failed pipe"),
            hints=(),
        ),
        Column(
            "head_change", level("Added to every fixed head"), aliases=("level change",), hints=()
        ),
        _limit("min_pressure_head", level("Default 0"), "pressure", "residual"),
        _limit("max_pressure_head", level("Blank for no limit")),
        _limit("min_velocity", Number(VELOCITY, "Blank for no limit", least=0, most=100)),
        _limit(
            "max_velocity", Number(VELOCITY, "Blank for no limit", least=0, most=100), "velocity"
        ),
        _limit(
            "max_gradient",
            Number(SLOPE, "Blank for no limit", least=0, most=0.5, too_high="is it in m/km?"),
            "gradient",
        ),
    ),
    "Design states, with a header row: state, demand_factor, fire_node, fire_flow, closed, limits",
)
OptionalStates = Annotated[Rows | None, STATES]


class State(NamedTuple):
    """A network as one state loads it, and the limits that it must keep."""

    name: str
    network: Network
    min_pressure_head: Floats  # for each node
    max_pressure_head: float = inf
    min_velocity: float = 0.0
    max_velocity: float = inf
    max_gradient: float = inf


def require_source(network: Network) -> None:
    if not network.has_source:
        raise DomainError("pressures need a reservoir or tank: give a node its head")


def read_states(
    network: Network, rows: Rows | None, pressure_head: float = 0.0, velocity: float = 0.0
) -> list[State]:
    """The two limits given here stand in for blanks. With no table there is one plain state."""
    own = network.node_rows["min_pressure_head"]
    if rows is None:
        least = np.where(np.isnan(own), pressure_head, own)
        return [State("", network, least, max_velocity=velocity or inf)]
    if not 0 < len(rows) <= MOST_STATES:
        raise InputError(f"states must have from 1 to {MOST_STATES} rows under its header")
    require_source(network)
    states = []
    for at, name in enumerate(rows["state"]):
        least = np.nan_to_num(rows["min_pressure_head"][at], nan=pressure_head)
        highest, slowest, fastest, steepest = (
            float(np.nan_to_num(rows[column.name][at])) for column in STATES.columns[-4:]
        )
        limits = highest or inf, slowest, fastest or velocity or inf, steepest or inf
        loaded = _loaded(network, rows, at)
        states.append(State(name, loaded, np.where(np.isnan(own), least, own), *limits))
    return states


def _loaded(network: Network, rows: Rows, at: int) -> Network:
    nodes = network.node_rows
    demand, head, closed = network.demand.copy(), network.head.copy(), network.closed.copy()
    factor = np.nan_to_num(rows["demand_factor"][at], nan=1.0)
    steady = np.nan_to_num(nodes["steady_demand"])
    demand[: len(nodes)] = factor * np.nan_to_num(nodes["demand"]) + steady
    head[: len(nodes)] += np.nan_to_num(rows["head_change"][at])

    index = node_index(nodes)
    fires, fire_flow = _names(rows["fire_node"][at], index), np.nan_to_num(rows["fire_flow"][at])
    fire_place = rows.place(at, "fire_node")
    if bool(fires) != bool(fire_flow):
        raise InputError("give both fire_node and fire_flow, or neither").at(fire_place)
    for name in fires:
        if network.fixed[node := find_node(index, name, fire_place)]:
            raise DomainError(f"fire_node {quote(name)} is a reservoir or tank").at(fire_place)
        demand[node] += fire_flow

    links = network.link_index
    for name in _names(rows["closed"][at], links):
        if name not in links:
            problem = f"unknown pipe {quote(name)}{suggest(name, links)}"
            raise InputError(problem).at(rows.place(at, "closed"))
        closed[links[name]] = True
    return replace(network, demand=demand, head=head, closed=closed)


def _names(text: str, known: dict[str, int]) -> list[str]:
    """A formula that points at a blank cell gives 0, which names nothing."""
    return [] if text == "0" and text not in known else split_names(text, known)
