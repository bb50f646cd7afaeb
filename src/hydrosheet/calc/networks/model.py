"""A network as arrays, built from its tables and checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan
from typing import Any

import numpy as np

from hydrosheet.calc.common.columns import refuse_near_misses
from hydrosheet.calc.networks.devices import Device, DeviceLaw, device_law, read_devices, setting
from hydrosheet.calc.networks.laws import Laws
from hydrosheet.calc.networks.pipes import PipeData, read_pipes
from hydrosheet.calc.networks.tables import (
    MOST_LINKS,
    NODE_HINTS,
    NODES,
    PIPE_HINTS,
    PIPES,
    refuse_rows,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import fold, listing, quote, suggest
from hydrosheet.core.working import caution

MOST_PRESSURE_VALVES = 2000
PLAIN, PRV, PSV, FCV = range(4)
_STORES = frozenset({"reservoir", "tank", "embalse", "deposito", "tanque", "reservatorio", "bache"})


@dataclass(frozen=True, eq=False)
class Network:
    """Links are the pipes, then the devices. Nodes are the table's, then one for each outlet.

    That last kind is the open air: a fixed head at the level of the outlet's own node.
    """

    pipe_rows: Rows
    node_rows: Rows
    device_rows: Rows | None
    pipes: PipeData
    devices: Sequence[Device]
    device_laws: Sequence[DeviceLaw]
    viscosity: float
    # One value for each node
    elevation: Real
    demand: Real
    head: Real  # NaN at a junction
    # One value for each link
    start: Real
    end: Real
    closed: Real
    check: Real  # no flow from its end to its start
    valve: Real  # PLAIN, or the kind of valve that is free to regulate
    setting: Real  # the head above datum, or the flow, that such a valve holds

    @property
    def node_ids(self) -> list[str]:
        return self.node_rows["id"]

    @cached_property
    def link_ids(self) -> list[str]:
        return [*self.pipe_rows["id"], *(device.id for device in self.devices)]

    @cached_property
    def fixed(self) -> Real:
        return ~np.isnan(self.head)

    @cached_property
    def has_source(self) -> bool:
        """Without one, heads count from the first node, and pressures mean nothing."""
        return bool(self.fixed[: len(self.node_rows)].any())

    @cached_property
    def laws(self) -> Laws:
        laws, more, first = self.pipes.laws(self.viscosity), self.device_laws, len(self.pipe_rows)
        if not more:
            return laws
        blank = np.full(len(more), nan)
        return Laws(
            np.append(laws.resistance, [law.resistance for law in more]),
            np.append(laws.exponent, [law.exponent for law in more]),
            np.append(laws.minor, [law.minor for law in more]),
            np.append(laws.lift, [law.lift for law in more]),
            np.append(laws.relative_roughness, blank),
            np.append(laws.reynolds, blank),
            tuple((at, law.special) for at, law in enumerate(more, first) if law.special),
        )

    @cached_property
    def duty(self) -> Real:
        """A likely flow for each pump, and 0 for other links."""
        return np.append(np.zeros(len(self.pipe_rows)), [law.duty for law in self.device_laws])

    @cached_property
    def barred(self) -> tuple[Real, Real]:
        """The links that can take no forward flow, and those that can take no backward flow."""
        rows = self.node_rows
        empty, full = np.zeros((2, len(self.head)), dtype=bool)
        empty[: len(rows)] = self.head[: len(rows)] <= rows["min_head"] + 1e-9
        full[: len(rows)] = self.head[: len(rows)] >= rows["max_head"] - 1e-9
        return empty[self.start] | full[self.end], self.check | empty[self.end] | full[self.start]

    def inflow(self, flow: Real) -> Real:
        """What the links bring to each node, less what they take from it."""
        count = len(self.head)
        return np.bincount(self.end, flow, count) - np.bincount(self.start, flow, count)

    def zones(self, links: Real) -> Real:
        """A number for each node, shared by those that a mask of links joins."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends, count = (self.start[links], self.end[links]), len(self.head)
        graph = coo_array((np.ones(len(ends[0])), ends), shape=(count, count))
        return connected_components(graph.tocsr(), directed=False)[1]

    def unreached(self, links: Real) -> Real:
        """The table's nodes that these links do not join to a reservoir or tank."""
        count = len(self.node_rows)
        zones = self.zones(links & (self.end < count))[:count]
        return ~np.isin(zones, zones[self.fixed[:count]] if self.has_source else zones[0])

    def nodes_named(self, mask: Real) -> str:
        """For a message: "node A", or "nodes A, B and 3 more"."""
        names = [self.node_ids[at][:40] for at in np.flatnonzero(mask[: len(self.node_rows)])]
        return f"node{'s' * (len(names) != 1)} {listing(names)}"

    def with_diameters(self, diameter: Real) -> "Network":
        return replace(self, pipes=self.pipes._replace(diameter=diameter))


def build_network(pipes: Rows, nodes: Rows, viscosity: float, devices: Rows | None) -> Network:
    if max(len(pipes) + len(devices or ()), len(nodes)) > MOST_LINKS:
        raise InputError(f"a network may have at most {MOST_LINKS:,} links, and as many nodes")
    refuse_near_misses(nodes, NODES, NODE_HINTS)
    pipes, nodes = by_label(pipes, nodes)
    parts = read_devices(devices)
    if not len(pipes) + len(parts) or not len(nodes):
        raise InputError(f"{'pipes' if len(nodes) else 'nodes'} has no rows under its header")
    elevation, demand, head = _read_nodes(nodes)
    index = node_index(nodes)
    start, end = pipe_ends(pipes, index)
    data = read_pipes(pipes)
    refuse_near_misses(pipes, PIPES, PIPE_HINTS)
    status = np.array(pipes["status"] if "status" in pipes.given else [""] * len(pipes), object)
    check = status == "check"
    if "check_valve" in pipes.given:
        check |= np.array(pipes["check_valve"], object) == "yes"
    network = Network(
        pipes,
        nodes,
        devices,
        data,
        parts,
        [device_law(device) for device in parts],
        float(viscosity),
        elevation,
        demand,
        head,
        start,
        end,
        closed=status == "closed",
        check=check,
        valve=np.zeros(len(pipes), dtype=int),
        setting=np.full(len(pipes), nan),
    )
    return _with_devices(network, index) if parts else network


def by_label(pipes: Rows, nodes: Rows) -> tuple[Rows, Rows]:
    """WaterCAD's tables have an ID and a Label, and its pipes name their nodes by the label."""
    labels = nodes.rivals.get("id")
    if not labels or set(pipes["from"]) <= set(nodes["id"]) or pipes["from"][0] not in labels:
        return pipes, nodes
    pipes, nodes = (
        replace(rows, columns=rows.columns | {"id": rows.rivals.get("id", rows["id"])})
        for rows in (pipes, nodes)
    )
    return pipes, nodes


def node_index(nodes: Rows) -> dict[str, int]:
    return dict(zip(nodes["id"], range(len(nodes)), strict=True))


def find_node(index: dict[str, int], name: str, where: str) -> int:
    if name not in index:
        raise _unknown_node(index, name, where)
    return index[name]


def _unknown_node(index: dict[str, int], name: str, where: str) -> InputError:
    nearest = suggest(name, list(index)[:2000])
    return InputError(f"{where}: unknown node {quote(name)}, which is not in nodes{nearest}")


def pipe_ends(pipes: Rows, index: dict[str, int]) -> tuple[Real, Real]:
    """The node at the start of each pipe, and at its end."""
    try:
        start, end = (
            np.fromiter(map(index.__getitem__, pipes[c]), np.intp, len(pipes))
            for c in ("from", "to")
        )
    except KeyError as error:
        name = error.args[0]
        column = pipes["from"] if name in pipes["from"] else pipes["to"]
        raise _unknown_node(index, name, pipes.where(column.index(name))) from None
    refuse_rows(pipes, start == end, "it starts and ends at the same node", InputError)
    return start, end


def _read_nodes(nodes: Rows) -> tuple[Real, Real, Real]:
    head, elevation = nodes["head"], nodes["elevation"]
    fixed, unlevelled = ~np.isnan(head), np.isnan(elevation)
    demand = np.nan_to_num(nodes["demand"]) + np.nan_to_num(nodes["steady_demand"])
    if fixed.all() and demand.any():
        raise InputError(
            "every node has a head, so the demands would count for nothing: is that a column of "
            "results? Give a head only for reservoirs and tanks, and leave the rest blank"
        )
    if "type" in nodes.given:
        types = np.array([fold(text) for text in nodes["type"]], object)
        stores = np.array([text in _STORES for text in types])
        refuse_rows(nodes, stores & ~fixed, "a reservoir or tank needs its head", InputError)
        refuse_rows(nodes, (types == "junction") & fixed, "a junction has no head", InputError)
    if unlevelled.all():
        return np.zeros(len(nodes)), demand, head
    if (doubtful := unlevelled & ~fixed).any():
        caution(True, f"{nodes.where(int(doubtful.argmax()))}: a blank elevation counts as 0")
    return np.where(unlevelled, np.nan_to_num(head), elevation), demand, head


def _with_devices(network: Network, index: dict[str, int]) -> Network:
    pipe_ids = set(network.pipe_rows["id"])
    air: list[float] = []
    held: dict[int, Device] = {}
    links: list[tuple[Any, ...]] = []
    for device in network.devices:
        if device.id in pipe_ids:
            raise InputError(f"{device.where}: duplicate id {quote(device.id)}, also in pipes")
        start = find_node(index, device.start, device.where)
        if device.is_outlet:
            end = len(index) + len(air)
            air.append(network.elevation[start] + device.given("min_pressure_head"))
        elif (end := find_node(index, device.end, device.where)) == start:
            raise InputError(f"{device.where}: it starts and ends at the same node")
        valve = {"PRV": PRV, "PSV": PSV}.get(device.type, FCV) if device.regulates else PLAIN
        target = setting(device)
        if not network.has_source and (valve in (PRV, PSV) or device.is_outlet):
            raise DomainError(f"{device.where}: this {device.type} needs a node with a fixed head")
        if valve in (PRV, PSV):
            node = end if valve == PRV else start
            _check_held(network, device, node, held.setdefault(node, device))
            target += network.elevation[node]
        check = device.type in ("pump", "demand") or device.status == "check" or valve in (PRV, PSV)
        links.append((start, end, device.closed, check, valve, target))
    if len(held) > MOST_PRESSURE_VALVES:
        raise InputError(f"a network may have at most {MOST_PRESSURE_VALVES:,} PRVs and PSVs")
    names = ("start", "end", "closed", "check", "valve", "setting")
    arrays: dict[str, Any] = {
        name: np.append(getattr(network, name), values)
        for name, values in zip(names, zip(*links, strict=True), strict=True)
    }
    return replace(
        network,
        elevation=np.append(network.elevation, air),
        demand=np.append(network.demand, np.zeros(len(air))),
        head=np.append(network.head, air),
        **arrays,
    )


def _check_held(network: Network, device: Device, node: int, first: Device) -> None:
    name = quote(network.node_ids[node])
    if network.fixed[node]:
        clash = "it has a fixed head"
    elif first is not device:
        clash = f"{quote(first.id)} holds it too"
    else:
        return
    raise DomainError(
        f"{device.where}: this {device.type} cannot hold the pressure at node {name}, since "
        f"{clash}. Put a short pipe between them"
    )
