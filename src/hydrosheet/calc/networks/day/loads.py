"""What the patterns make of the demands and the reservoirs, and the outlets that stand for them."""

from dataclasses import replace
from math import sqrt
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.day.options import Options
from hydrosheet.calc.networks.day.patterns import CONSTANT, Patterns
from hydrosheet.calc.networks.devices import Device
from hydrosheet.calc.networks.laws import AS_EPANET
from hydrosheet.calc.networks.model import Network, find_nodes, node_index, pipe_ends
from hydrosheet.core.arrays import Floats, Indices
from hydrosheet.core.tables import Rows

_NO_FLOW = 1e-12  # m³/s
_ORIFICE = 0.6 * sqrt(2 * AS_EPANET.gravity)  # the flow through 1 m² of crack under 1 m of head


class Following(NamedTuple):
    """Values that follow patterns: those at the nodes or links `at`."""

    at: Indices
    base: Floats
    pattern: Indices

    def values(self, factors: Floats) -> Floats:
        return self.base * factors[self.pattern]


def read_demands(
    nodes: Rows, more: Rows | None, patterns: Patterns, default: int, factor: float
) -> Following:
    """Every demand that is not 0. A node may have several, each with its own pattern."""
    every = np.arange(len(nodes))
    parts = [
        (every, factor * nodes["demand"], patterns.named_in(nodes, "pattern", default)),
        (every, nodes["steady_demand"], np.full(len(nodes), CONSTANT)),
    ]
    if more:
        at = find_nodes(more, "node", node_index(nodes))
        more.refuse(~np.isnan(nodes["head"][at]), "this node is not a junction", "node")
        parts.append((at, factor * more["demand"], patterns.named_in(more, "pattern", default)))
    at, base, pattern = map(np.concatenate, zip(*parts, strict=True))
    drawing = np.abs(base) > 0
    return Following(at[drawing], base[drawing], pattern[drawing])


def demand_outlets(nodes: Rows, demands: Following, options: Options) -> list[Device]:
    """If demands are pressure-driven, each junction that has one draws it through an outlet."""
    if not options.required_pressure_head:
        return []
    numbers = {
        "flow": 1.0,  # until the patterns set it
        "pressure_head": options.required_pressure_head,
        "min_pressure_head": options.min_pressure_head,
        "exponent": options.pressure_exponent,
    }
    drawing = np.unique(demands.at[demands.base > 0])
    names = [nodes["id"][at] for at in drawing[np.isnan(nodes["head"][drawing])]]
    return [Device(f"demand {name}", "demand", name, "", "", numbers) for name in names]


def leak_outlets(pipes: Rows, nodes: Rows) -> list[Device]:
    """A pipe's cracks are orifices at the junctions on its ends, and widen with the pressure."""
    outlets = []
    for column, name, exponent in (("leak_area", "leak", 0.5), ("leak_expansion", "crack", 1.5)):
        if not (pipes[column] > 0).any():
            continue
        start, end = pipe_ends(pipes, node_index(nodes))
        junction = np.isnan(nodes["head"])
        area = np.nan_to_num(pipes[column] * 1e-6 * pipes["length"] / 100)
        share = area / np.maximum(junction[start].astype(int) + junction[end], 1)
        total = np.bincount(start, share, len(nodes)) + np.bincount(end, share, len(nodes))
        for at in np.flatnonzero(junction & (total > 1e-14)):
            node = nodes["id"][at]
            numbers = {"flow": _ORIFICE * total[at], "pressure_head": 1.0, "exponent": exponent}
            outlets.append(Device(f"{name} {node}", "emitter", node, "", "check", numbers))
    return outlets


class Loads:
    """Puts the demands and the reservoir heads of one pattern step on a network."""

    def __init__(
        self, network: Network, demands: Following, patterns: Patterns, default: int, factor: float
    ) -> None:
        self.demands = demands
        nodes = network.node_rows
        followed = patterns.named_in(nodes, "pattern")
        moving = np.flatnonzero(network.fixed[: len(nodes)] & (followed != CONSTANT))
        self.heads = Following(moving, network.head[moving], followed[moving])
        # A reservoir with no ground level of its own has no pressure, wherever its water stands.
        self._afloat = moving[network.elevation[moving] == network.head[moving]]

        devices = enumerate(network.devices, len(network.pipe_rows))
        outlets = {link: device for link, device in devices if device.type == "demand"}
        listed = {link: device for link, device in outlets.items() if device.rows}
        self.listed = Following(
            np.array(list(listed), dtype=np.intp),
            np.array([factor * device.given("flow") for device in listed.values()]),
            np.array([pattern_of(d, patterns, default) for d in listed.values()], dtype=np.intp),
        )
        self._standing_in = np.array([link for link in outlets if link not in listed], np.intp)
        self.outlets = np.append(self.listed.at, self._standing_in)
        flows = np.array([outlets[link].given("flow") for link in self.outlets.tolist()])
        laws = network.laws
        self._full_head = laws.resistance[self.outlets] * flows ** laws.exponent[self.outlets]

    def total_demand(self, factors: Floats) -> float:
        """What is asked for, whatever the pressure."""
        return float(sum(f.values(factors).clip(min=0).sum() for f in (self.demands, self.listed)))

    def on(self, network: Network, factors: Floats) -> Network:
        head, elevation = network.head, network.elevation
        if self.heads.at.size:
            head, elevation = head.copy(), elevation.copy()
            head[self.heads.at] = self.heads.values(factors)
            elevation[self._afloat] = head[self._afloat]
        demand = np.bincount(self.demands.at, self.demands.values(factors), len(head)).astype(float)
        network = replace(network, head=head, elevation=elevation, demand=demand)
        return self._through_outlets(network, factors) if self.outlets.size else network

    def _through_outlets(self, network: Network, factors: Floats) -> Network:
        outlets, demand, laws = self.outlets, network.demand.copy(), network.laws
        nodes = network.start[self._standing_in]
        wanted = np.append(self.listed.values(factors), demand[nodes])
        demand[nodes] = demand[nodes].clip(max=0)
        idle = wanted <= _NO_FLOW
        wanted[idle] = 1.0
        closed, setting = network.closed.copy(), network.setting.copy()
        resistance = laws.resistance.copy()
        closed[outlets] |= idle
        setting[outlets] = wanted
        resistance[outlets] = self._full_head / wanted ** laws.exponent[outlets]
        laws = replace(laws, resistance=resistance)
        return replace(network, demand=demand, closed=closed, setting=setting, laws=laws)


def pattern_of(device: Device, patterns: Patterns, default: int = CONSTANT) -> int:
    if not device.rows:
        return default
    place = device.rows.place(device.row, "pattern")
    return patterns.find(device.rows["pattern"][device.row], place, default)
