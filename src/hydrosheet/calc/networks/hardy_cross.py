"""HARDY_CROSS: the flows and heads of a network."""

from math import nan, pi
from typing import Annotated, Any

import numpy as np

from hydrosheet.calc.common.arguments import WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks.answer import Answer, solve
from hydrosheet.calc.networks.devices import SPECIFIC_WEIGHT
from hydrosheet.calc.networks.model import Network, build_network
from hydrosheet.calc.networks.statuses import STATUS_NAMES
from hydrosheet.calc.networks.tables import (
    EXAMPLE_NODES,
    EXAMPLE_PIPES,
    TOPIC,
    Devices,
    Nodes,
    Pipes,
    fields_of,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH, POWER, SLOPE, VELOCITY
from hydrosheet.core.tables import Field, Figure, Report
from hydrosheet.core.text import listing
from hydrosheet.core.working import SILENT, caution, listener, step


def pipe_report(network: Network, flow: Real, headloss: Real) -> Report:
    fields = [
        Field("id", network.pipe_rows["id"]),
        Field("flow", flow, FLOW),
        Field("velocity", flow / (pi / 4 * network.pipes.diameter**2), VELOCITY),
        Field("headloss", headloss, LENGTH),
        Field("gradient", headloss / network.pipes.length, SLOPE),
    ]
    return Report(fields, beside=network.pipe_rows)


def _pipes(answer: Answer) -> Report:
    return pipe_report(answer.network, answer.flow, answer.headloss)


def _nodes(answer: Answer) -> Report:
    fields = [
        Field("id", answer.network.node_ids),
        Field("head", answer.head, LENGTH),
        Field("pressure head", answer.pressure_head, LENGTH),
        Field("demand", answer.demand, FLOW),
    ]
    return Report(fields, beside=answer.network.node_rows)


def _devices(answer: Answer) -> Report:
    """The further rows of a curve stay blank. A pump's headloss is negative."""
    network, solution = answer.network, answer.solution
    count = len(network.device_rows or ())
    rows: list[tuple[Any, ...]] = [("", nan, nan, nan, nan, "", "")] * count
    pairs = zip(network.devices, answer.device_remarks(), strict=True)
    for link, (device, remark) in enumerate(pairs, len(network.pipe_rows)):
        flow, loss = solution.flow[link], solution.loss[link]
        area = pi / 4 * device.given("diameter") ** 2
        power = -SPECIFIC_WEIGHT * flow * loss if device.type == "pump" else nan
        status = STATUS_NAMES[solution.status[link]]
        rows[device.row] = (device.id, flow, flow / (area or nan), loss, power, status, remark)
    numbers = {"flow": FLOW, "velocity": VELOCITY, "headloss": LENGTH, "water power": POWER}
    fields = fields_of(rows, {"id": None, **numbers, "status": None, "remark": None})
    return Report(fields, beside=network.device_rows)


def extreme(values: Real, names: list[str], lowest: bool = False) -> tuple[float, str]:
    """The highest or lowest value that is not NaN, and the name that goes with it."""
    if np.isnan(values).all():
        return nan, ""
    at = np.nanargmin(values) if lowest else np.nanargmax(values)
    return float(values[at]), names[at]


def _summary(answer: Answer) -> Report:
    network, solution = answer.network, answer.solution
    pressures = np.where(answer.junctions & ~answer.shut_off, answer.pressure_head, nan)
    figures = [
        Figure("pipes", len(network.pipe_rows)),
        Figure("nodes", len(network.node_rows)),
        Figure("devices", len(network.devices)),
        Figure("total demand", answer.total_demand, FLOW),
    ]
    for name, (value, place), quantity in (
        ("lowest pressure head", extreme(pressures, network.node_ids, lowest=True), LENGTH),
        ("highest pressure head", extreme(pressures, network.node_ids), LENGTH),
        ("highest velocity", extreme(abs(answer.velocity), network.link_ids), VELOCITY),
        ("steepest gradient", extreme(abs(answer.gradient), network.link_ids), SLOPE),
    ):
        figures += [Figure(name, value, quantity), Figure(f"{name} at", place)]
    for name, mask in (("negative pressure at", answer.negative), ("shut off", answer.shut_off)):
        nodes = listing(network.node_ids[at] for at in np.flatnonzero(mask))
        figures.append(Figure(name, nodes or "none"))
    figures += [
        Figure("iterations", solution.iterations),
        Figure("largest flow imbalance", solution.flow_error, FLOW),
        Figure("largest head imbalance", solution.head_error, LENGTH),
        Figure("warnings", "; ".join(answer.warnings()[:10]) or "none"),
    ]
    return Report(figures=figures)


REPORTS = {"pipes": _pipes, "nodes": _nodes, "devices": _devices, "summary": _summary}


def warn(answer: Answer) -> None:
    """Pass on the answer's warnings, if anyone is listening."""
    if listener.get() is not SILENT:
        for warning in answer.warnings():
            caution(True, warning)


@declare(
    topic=TOPIC,
    formula="Σ Q = demand at each node and Σ h = 0 round each loop, by the global gradient method",
    source="Cross (1936), Univ. of Illinois Bulletin 286; Todini and Pilati (1988)",
    example=(EXAMPLE_PIPES, EXAMPLE_NODES, "L/s"),
)
def hardy_cross(
    pipes: Pipes,
    nodes: Nodes,
    output: Annotated[str, Choice(tuple(REPORTS), "Table to return")] = "pipes",
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: Devices = None,
) -> Annotated[Report, TableResult("Flows and losses, heads, or a summary", dimensional=True)]:
    """Flows and heads in a looped or branched network, with no loops or starting flows to give.

    It solves Hardy Cross's two laws for all the pipes at once, by a sparse Newton (global
    gradient) method. HARDY_CROSS_STEPS is the hand method, loop by loop. Flow, velocity, headloss
    and gradient are negative where the water runs from `to` to `from`. With no fixed head the
    demands must balance, and heads count from the first node as 0.
    """
    answer = solve(build_network(pipes, nodes, viscosity, devices))
    answer.require_supplied()
    step("iterations", answer.solution.iterations)
    step("largest flow imbalance", answer.solution.flow_error, FLOW)
    step("largest head imbalance", answer.solution.head_error, LENGTH)
    warn(answer)
    return REPORTS[output](answer)
