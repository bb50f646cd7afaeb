"""HARDY_CROSS: the flows and heads of a network."""

from math import nan, pi
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks.answer import Answer, solve
from hydrosheet.calc.networks.devices import SPECIFIC_WEIGHT
from hydrosheet.calc.networks.laws import FRICTIONS
from hydrosheet.calc.networks.model import Network, build_network
from hydrosheet.calc.networks.statuses import STATUS_NAMES
from hydrosheet.calc.networks.tables import (
    EXAMPLE_NODES,
    EXAMPLE_PIPES,
    TOPIC,
    Devices,
    FrictionName,
    Nodes,
    Pipes,
)
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH, POWER, SLOPE, VELOCITY
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Figure, Report
from hydrosheet.core.text import listing
from hydrosheet.core.working import caution, heeded, step

PIPE_COLUMNS = ResultColumns(
    {"id": None, "flow": FLOW, "velocity": VELOCITY, "headloss": LENGTH, "gradient": SLOPE}
)
NODE_COLUMNS = ResultColumns({"id": None, "head": LENGTH, "pressure head": LENGTH, "demand": FLOW})
DEVICE_COLUMNS = ResultColumns(
    {
        "id": None,
        "flow": FLOW,
        "velocity": VELOCITY,
        "headloss": LENGTH,
        "water power": POWER,
        "status": None,
        "remark": None,
    }
)


def pipe_report(network: Network, flow: Floats, headloss: Floats) -> Report:
    values = {
        "id": network.pipe_rows["id"],
        "flow": flow,
        "velocity": flow / (pi / 4 * network.pipes.diameter**2),
        "headloss": headloss,
        "gradient": headloss / network.pipes.length,
    }
    return PIPE_COLUMNS.report(values, beside=network.pipe_rows)


def _pipes(answer: Answer) -> Report:
    return pipe_report(answer.network, answer.flow, answer.headloss)


def _nodes(answer: Answer) -> Report:
    values = {
        "id": answer.network.node_ids,
        "head": answer.head,
        "pressure head": answer.pressure_head,
        "demand": np.where(answer.starved, nan, answer.demand),
    }
    return NODE_COLUMNS.report(values, beside=answer.network.node_rows)


def every_device(answer: Answer) -> Report:
    """A row for each device, whether a table lists it or not. A pump's headloss is negative."""
    network, solution, first = answer.network, answer.solution, len(answer.network.pipe_rows)
    flow, loss = answer.link_flow[first:], answer.link_loss[first:]
    area = np.array([pi / 4 * device.given("diameter") ** 2 or nan for device in network.devices])
    pumps = np.array([device.type == "pump" for device in network.devices], dtype=bool)
    values = {
        "id": [device.id for device in network.devices],
        "flow": flow,
        "velocity": flow / area,
        "headloss": loss,
        "water power": np.where(pumps, -SPECIFIC_WEIGHT * flow * loss, nan),
        "status": [STATUS_NAMES[status] for status in solution.status[first:]],
        "remark": answer.device_remarks(),
    }
    return DEVICE_COLUMNS.report(values)


def beside_devices(network: Network, report: Report) -> Report:
    """A report on every device, spaced like their table. A curve's further rows stay blank."""
    rows, listed = network.device_rows, [d.row for d in network.devices if d.rows]
    if rows is not None:
        rows = rows.only(np.isin(np.arange(len(rows)), listed))
    return Report([f._replace(values=f.values[: len(listed)]) for f in report.fields], beside=rows)


def _devices(answer: Answer) -> Report:
    return beside_devices(answer.network, every_device(answer))


def extreme(values: Floats, names: list[str], lowest: bool = False) -> tuple[float, str]:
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
    if heeded():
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
    friction: FrictionName = "colebrook",
) -> Annotated[Report, TableResult("Flows and losses, heads, or a summary", dimensional=True)]:
    """Flows and heads in a looped or branched network, with no loops or starting flows to give.

    It solves Hardy Cross's two laws for all the pipes at once, by a sparse Newton (global
    gradient) method. HARDY_CROSS_STEPS is the hand method, loop by loop. Flow, velocity, headloss
    and gradient are negative where the water runs from `to` to `from`. With no fixed head the
    demands must balance, and heads count from the first node as 0.
    """
    network = build_network(pipes, nodes, float(viscosity), devices, FRICTIONS[friction])
    answer = solve(network, psv_yields=True)
    answer.require_supplied()
    step("iterations", answer.solution.iterations)
    step("largest flow imbalance", answer.solution.flow_error, FLOW)
    step("largest head imbalance", answer.solution.head_error, LENGTH)
    warn(answer)
    return REPORTS[output](answer)
