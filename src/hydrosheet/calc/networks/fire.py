"""NETWORK_FIRE_FLOW: the flow that each node can give before a pressure falls too low."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import inf, isfinite
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.answer import Answer, solve
from hydrosheet.calc.networks.fire_survey import survey
from hydrosheet.calc.networks.loops import split_names
from hydrosheet.calc.networks.model import Network, build_network, find_node, node_index
from hydrosheet.calc.networks.solver import Solver
from hydrosheet.calc.networks.states import require_source
from hydrosheet.core.arrays import Floats, Indices, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Labels, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH
from hydrosheet.core.tables import Field, Report

MOST_WORK = 4_000_000  # hydrants times links
_BOUNDLESS = 1e3  # m³/s
_NEAR = 1e-6  # m


def _largest_flow(margin: Callable[[float], float], guess: float) -> tuple[float, float]:
    """The flow at which a falling margin reaches 0, and one just past it.

    Losses go nearly with Q², so the secant is drawn on that. Where a valve makes the margin jump,
    or the secant is slow, the bracket is halved instead.
    """
    low, high = 0.0, inf
    last, flow = 0.0, guess
    for attempt in range(200):
        before, now = margin(last), margin(flow)
        if abs(now) <= _NEAR:
            return flow, flow
        low, high = (flow, high) if now > 0 else (low, flow)
        if low >= _BOUNDLESS:
            return inf, low
        if high - low <= 1e-9 * low + 1e-12:
            break
        square = -1.0
        if isfinite(before + now) and before != now and (attempt < 8 or attempt % 2):
            square = flow**2 + now * (flow**2 - last**2) / (before - now)
        last, flow = flow, square**0.5 if low**2 < square < high**2 else (low + high) / 2
        flow = min(flow, 10 * max(low, guess))
    return low, high


def _at_hydrant(
    solver: Solver, network: Network, node: int, least: Floats, watched: Indices, guess: float
) -> tuple[float, float, int]:
    """The flow that the node's own pressure allows, that which all allow, and the node at fault."""

    @cache
    def margins(flow: float) -> Floats:
        demand = network.demand.copy()
        demand[node] += flow
        loaded = replace(network, demand=demand)
        pressure = Answer(loaded, solver.solve(loaded)).pressure_head
        return np.nan_to_num(pressure - least, nan=-inf)

    if margins(0.0)[node] <= 0:
        return 0.0, 0.0, node
    own, _ = _largest_flow(lambda flow: margins(flow)[node], guess)
    if not isfinite(own):
        raise DomainError(f"nothing limits the flow at node {network.node_ids[node]}")
    watched = np.union1d(watched, [node])
    if margins(own)[watched].min() >= -_NEAR:
        return own, own, node
    shared = beyond = 0.0
    if margins(0.0)[watched].min() > 0:
        shared, beyond = _largest_flow(lambda flow: margins(flow)[watched].min(), own)
    return own, shared, int(watched[margins(beyond)[watched].argmin()])


@declare(
    topic=tables.TOPIC,
    formula="the largest flow, on top of the demands, that leaves the residual pressure head",
    source="The steady state of HARDY_CROSS, solved for the flow",
    example=(tables.EXAMPLE_PIPES, tables.EXAMPLE_NODES, 15, "L/s"),
)
def network_fire_flow(
    pipes: tables.Pipes,
    nodes: tables.Nodes,
    pressure_head: Annotated[
        Real, replace(tables.level("Residual pressure head that must remain"), least=0)
    ],
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: tables.Devices = None,
    hydrants: Annotated[
        list[str] | None, Labels("The nodes to try; by default every junction")
    ] = None,
) -> Annotated[Report, TableResult("Fire flow available at each node", dimensional=True)]:
    """The fire flow available at each node of a network, for a residual pressure head.

    "flow at residual" brings the node itself down to the residual. "available flow" also keeps
    the residual at every node that has a demand, and "limited by" is the node that gives out first.
    """
    network = build_network(pipes, nodes, float(viscosity), devices)
    require_source(network)
    plain = solve(network)
    plain.require_supplied()
    tried = np.flatnonzero(plain.junctions).tolist()
    if hydrants:
        index = node_index(network.node_rows)
        names = (name for text in hydrants for name in split_names(text, index))
        tried = sorted({find_node(index, name, "hydrants") for name in names} & set(tried))
    if len(tried) * len(network.start) > MOST_WORK:
        most = MOST_WORK // len(network.start)
        raise InputError(f"this network is too large to try every node: list up to {most} hydrants")

    nodes = network.node_rows
    least = np.fmin(nodes["min_pressure_head"], pressure_head)
    watched = np.flatnonzero(plain.junctions & (network.demand[: len(nodes)] > 0))
    own, shared = np.full((2, len(nodes)), np.nan)
    limits = [""] * len(nodes)
    solver, guess = Solver(network), 0.02
    with np.errstate(all="ignore"):
        found = dict(survey(plain, tried, float(pressure_head), least, watched))
    for node in tried:
        if node not in found:
            needed = least.copy()
            needed[node] = pressure_head
            found[node] = _at_hydrant(solver, network, node, needed, watched, guess)
        own[node], shared[node], limit = found[node]
        limits[node], guess = network.node_ids[limit], max(own[node], 1e-3)
    fields = [
        Field("id", network.node_ids),
        Field("pressure head", plain.pressure_head, LENGTH),
        Field("flow at residual", own, FLOW),
        Field("available flow", shared, FLOW),
        Field("limited by", limits),
    ]
    return Report(fields, beside=nodes)
