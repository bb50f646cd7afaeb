"""The tables of results of a run. Hours count from its start."""

from math import nan, pi

import numpy as np

from hydrosheet.calc.common.arguments import HOUR
from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.options import clock_text
from hydrosheet.calc.networks.day.record import Record
from hydrosheet.core.arrays import Floats
from hydrosheet.core.quantities import ENERGY, FLOW, HOURS, LENGTH, NUMBER, POWER, VELOCITY, VOLUME
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Field, Figure, Report
from hydrosheet.core.text import listing

RECOVERED = 0.01  # m: a tank that ends less than this below its start has recovered

NODE_COLUMNS = ResultColumns(
    {
        "id": None,
        "min pressure head": LENGTH,
        "hour of min": HOURS,
        "max pressure head": LENGTH,
        "hour of max": HOURS,
        "time without supply": HOURS,
    }
)
PIPE_COLUMNS = ResultColumns(
    {"id": None, "max flow": FLOW, "max velocity": VELOCITY, "hour of max": HOURS}
)
TANK_COLUMNS = ResultColumns(
    {
        "id": None,
        "start level": LENGTH,
        "min level": LENGTH,
        "hour of min": HOURS,
        "max level": LENGTH,
        "hour of max": HOURS,
        "end level": LENGTH,
        "inflow": VOLUME,
        "outflow": VOLUME,
        "overflow": VOLUME,
        "time empty": HOURS,
    }
)
PUMP_COLUMNS = ResultColumns(
    {
        "id": None,
        "time running": HOURS,
        "starts": NUMBER,
        "volume": VOLUME,
        "energy": ENERGY,
        "peak power": POWER,
        "cost": NUMBER,
    }
)
SYSTEM_COLUMNS = ResultColumns(
    {
        "hour": HOURS,
        "demand": FLOW,
        "min pressure head": LENGTH,
        "min at": None,
        "max pressure head": LENGTH,
        "power": POWER,
    }
)


def _nodes(model: Model, run: Record) -> Report:
    values = {
        "id": model.network.node_ids,
        "min pressure head": -run.lowest.value,
        "hour of min": run.lowest.time / HOUR,
        "max pressure head": run.highest.value,
        "hour of max": run.highest.time / HOUR,
        "time without supply": run.seconds_starved / HOUR,
    }
    return NODE_COLUMNS.report(values, beside=model.network.node_rows)


def _pipes(model: Model, run: Record) -> Report:
    values = {
        "id": model.network.pipe_rows["id"],
        "max flow": run.max_flow,
        "max velocity": run.max_velocity,
        "hour of max": run.flow.time / HOUR,
    }
    return PIPE_COLUMNS.report(values, beside=model.network.pipe_rows)


def _tanks(model: Model, run: Record) -> Report:
    """The further rows of a volume curve stay blank."""
    nodes, rows = [tank.node for tank in model.tanks], model.tables.tanks
    values = {
        "id": [tank.id for tank in model.tanks],
        "start level": [tank.start_level for tank in run.tanks],
        "min level": -run.lowest.value[nodes],
        "hour of min": run.lowest.time[nodes] / HOUR,
        "max level": run.highest.value[nodes],
        "hour of max": run.highest.time[nodes] / HOUR,
        "end level": [tank.end_level for tank in run.tanks],
        "inflow": [tank.inflow for tank in run.tanks],
        "outflow": [tank.outflow for tank in run.tanks],
        "overflow": [tank.overflow for tank in run.tanks],
        "time empty": [tank.seconds_empty / HOUR for tank in run.tanks],
    }
    if rows is not None:
        rows = rows.only(np.isin(np.arange(len(rows)), [tank.row for tank in model.tanks]))
    return TANK_COLUMNS.report(values, beside=rows)


def _pumps(model: Model, run: Record) -> Report:
    values = {
        "id": [model.network.link_ids[pump.link] for pump in model.pumps],
        "time running": [pump.seconds / HOUR for pump in run.pumps],
        "starts": [pump.starts for pump in run.pumps],
        "volume": [pump.volume for pump in run.pumps],
        "energy": [pump.energy for pump in run.pumps],
        "peak power": [pump.peak_power for pump in run.pumps],
        "cost": [pump.cost for pump in run.pumps],
    }
    return PUMP_COLUMNS.report(values)


def _hours(run: Record) -> Floats:
    return np.array(run.series.times) / HOUR


def _system(model: Model, run: Record) -> Report:
    demand, lowest, highest, power = run.series.system.T
    names = [model.network.node_ids[node] for node in run.series.lowest_at]
    values = {
        "hour": _hours(run),
        "demand": demand,
        "min pressure head": lowest,
        "min at": np.where(np.isnan(lowest), "", names),
        "max pressure head": highest,
        "power": power,
    }
    return SYSTEM_COLUMNS.report(values)


def _levels(model: Model, run: Record) -> Report:
    levels = zip(model.tanks, run.series.levels.T, strict=True)
    fields = [Field(f"{tank.id} level", values, LENGTH) for tank, values in levels]
    return Report([Field("hour", _hours(run), HOURS), *fields])


def link_areas(model: Model) -> Floats:
    """NaN for a link with no diameter."""
    network = model.network
    devices = [device.given("diameter") or nan for device in network.devices]
    return pi / 4 * np.append(network.pipes.diameter, devices) ** 2


def _series(model: Model, run: Record) -> Report:
    network, series, areas = model.network, run.series, link_areas(model)
    fields = [Field("hour", _hours(run), HOURS)]
    for column, name in enumerate(network.node_ids[node] for node in series.nodes):
        fields += [
            Field(f"{name} head", series.head[:, column], LENGTH),
            Field(f"{name} pressure head", series.pressure_head[:, column], LENGTH),
            Field(f"{name} demand", series.demand[:, column], FLOW),
        ]
    for column, link in enumerate(series.links):
        name, flow = network.link_ids[link], series.flow[:, column]
        fields += [
            Field(f"{name} flow", flow, FLOW),
            Field(f"{name} velocity", flow / areas[link], VELOCITY),
            Field(f"{name} headloss", series.loss[:, column], LENGTH),
        ]
    return Report(fields)


def shortages(run: Record) -> list[str]:
    return [f"from {clock_text(time)}, {text}" for text, time in run.shortages.items()]


def _worst(values: Floats, times: Floats, names: list[str]) -> tuple[float, str, float]:
    """The highest value that is not NaN, its place and its hour."""
    if np.isnan(values).all():
        return nan, "", nan
    at = int(np.nanargmax(values))
    return float(values[at]), names[at], float(times[at] / HOUR)


def _summary(model: Model, run: Record) -> Report:
    network = model.network
    sources, nodes = network.fixed[: len(network.node_rows)], network.node_ids
    figures = [Figure("duration", run.duration / HOUR, HOURS), Figure("steps", run.steps)]
    low, *low_at = _worst(np.where(sources, nan, run.lowest.value), run.lowest.time, nodes)
    high = _worst(np.where(sources, nan, run.highest.value), run.highest.time, nodes)
    fast = _worst(run.max_velocity, run.flow.time, network.link_ids)
    for name, (value, place, hour), quantity in (
        ("min pressure head", (-low, *low_at), LENGTH),
        ("max pressure head", high, LENGTH),
        ("max velocity", fast, VELOCITY),
    ):
        figures.append(Figure(name, value, quantity))
        figures += [Figure(f"{name} at", place), Figure(f"{name} hour", hour, HOURS)]
    tanks = list(zip(model.tanks, run.tanks, strict=True))
    lower = [tank.id for tank, each in tanks if each.end_level < each.start_level - RECOVERED]
    emptied = [tank.id for tank, each in tanks if each.first_empty is not None]
    dry = [nodes[at] for at in np.flatnonzero(run.starved | (run.seconds_starved > 0))]
    figures += [
        Figure("demand", run.asked, VOLUME),
        Figure("demand not met", run.unmet, VOLUME),
        Figure("no supply at", listing(dry) or "none"),
        Figure("tanks that empty", listing(emptied) or "none"),
        Figure("tanks that end lower", listing(lower) or "none"),
        Figure("energy", sum(pump.energy for pump in run.pumps), ENERGY),
        Figure("peak power", run.peak_power, POWER),
        Figure("cost", run.cost),
        Figure("warnings", "; ".join([*shortages(run), *run.warnings()][:10]) or "none"),
    ]
    return Report(figures=figures)


REPORTS = {
    "nodes": _nodes,
    "pipes": _pipes,
    "tanks": _tanks,
    "pumps": _pumps,
    "system": _system,
    "levels": _levels,
    "series": _series,
    "summary": _summary,
}
