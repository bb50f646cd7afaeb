"""A network as arrays, built from its tables and checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan
from operator import itemgetter
from typing import Any

import numpy as np

from hydrosheet.calc.networks.devices import Device, DeviceLaw, device_law, read_devices, setting
from hydrosheet.calc.networks.laws import COLEBROOK, Friction, Laws
from hydrosheet.calc.networks.pipes import PipeData, read_pipes
from hydrosheet.calc.networks.tables import MOST_LINKS
from hydrosheet.core.arrays import Flags, Floats, Indices
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.places import Place
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import fold, listing, quote, suggest
from hydrosheet.core.working import caution_rows

MOST_PRESSURE_VALVES = 2000
PLAIN, PRV, PSV, FCV = range(4)
_LAW_TERMS = ("resistance", "exponent", "minor", "lift")
_STATE_TERMS = ("closed", "check", "valve", "setting", "duty")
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
    laws: Laws
    # One value for each node
    elevation: Floats
    demand: Floats
    head: Floats  # NaN at a junction
    min_head: Floats  # where a tank is empty; NaN at other nodes
    max_head: Floats  # where it is full
    # One value for each link
    start: Indices
    end: Indices
    closed: Flags
    check: Flags  # no flow from its end to its start
    valve: Indices  # PLAIN, or the kind of valve that is free to regulate
    setting: Floats  # the head above datum, or the flow, that such a valve holds
    duty: Floats  # a likely flow for a pump, and 0 for other links

    @property
    def node_ids(self) -> list[str]:
        return self.node_rows["id"]

    @cached_property
    def link_ids(self) -> list[str]:
        return [*self.pipe_rows["id"], *(device.id for device in self.devices)]

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {name: link for link, name in enumerate(self.link_ids)}

    @cached_property
    def fixed(self) -> Flags:
        return ~np.isnan(self.head)

    @cached_property
    def has_source(self) -> bool:
        """Without one, heads count from the first node, and pressures mean nothing."""
        return bool(self.fixed[: len(self.node_rows)].any())

    @cached_property
    def barred(self) -> tuple[Flags, Flags]:
        """The links that can take no forward flow, and those that can take no backward flow."""
        empty, full = self.head <= self.min_head + 1e-9, self.head >= self.max_head - 1e-9
        if not (empty.any() or full.any()):
            return np.zeros_like(self.check), self.check
        return empty[self.start] | full[self.end], self.check | empty[self.end] | full[self.start]

    def inflow(self, flow: Floats) -> Floats:
        """What the links bring to each node, less what they take from it."""
        count = len(self.head)
        net = np.bincount(self.end, flow, count) - np.bincount(self.start, flow, count)
        return np.asarray(net, dtype=float)

    def zones(self, links: Flags) -> Indices:
        """A number for each node, shared by those that a mask of links joins."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends, count = (self.start[links], self.end[links]), len(self.head)
        graph = coo_array((np.ones(len(ends[0])), ends), shape=(count, count))
        return connected_components(graph.tocsr(), directed=False)[1]

    def unreached(self, links: Flags) -> Flags:
        """The table's nodes that these links do not join to a reservoir or tank."""
        count = len(self.node_rows)
        zones = self.zones(links & (self.end < count))[:count]
        reached = np.zeros(len(self.head), dtype=bool)
        reached[zones[self.fixed[:count]] if self.has_source else zones[0]] = True
        return ~reached[zones]

    def nodes_named(self, mask: Flags) -> str:
        """For a message: "node A", or "nodes A, B and 3 more"."""
        names = [self.node_ids[at][:40] for at in np.flatnonzero(mask[: len(self.node_rows)])]
        return f"{'node' if len(names) == 1 else 'nodes'} {listing(names)}"

    def links_named(self, mask: Flags) -> str:
        return listing(self.link_ids[at] for at in np.flatnonzero(mask))

    def with_diameters(self, diameter: Floats) -> "Network":
        pipes = self.pipes._replace(diameter=diameter)
        laws = _joined(pipes.laws(self.viscosity, self.laws.friction), self.device_laws)
        return replace(self, pipes=pipes, laws=laws)

    def with_devices(self, changed: Mapping[int, Device]) -> "Network":
        """The network with the devices at some links given another status, speed or setting."""
        devices, device_laws, laws = list(self.devices), list(self.device_laws), self.laws
        terms = {name: getattr(laws, name).copy() for name in _LAW_TERMS}
        states = {name: getattr(self, name).copy() for name in _STATE_TERMS}
        special = dict(laws.special)
        for link, device in changed.items():
            law, at = device_law(device, laws.friction), link - len(self.pipe_rows)
            devices[at], device_laws[at] = device, law
            for name, values in terms.items():
                values[link] = getattr(law, name)
            levels = self.elevation[self.start[link]], self.elevation[self.end[link]]
            for values, value in zip(states.values(), _state(device, law, *levels), strict=True):
                values[link] = value
            special.pop(link, None)
            if law.special:
                special[link] = law.special
        laws = replace(laws, **terms, special=tuple(special.items()))
        return replace(self, devices=devices, device_laws=device_laws, laws=laws, **states)


def build_network(
    pipes: Rows,
    nodes: Rows,
    viscosity: float,
    devices: Rows | None,
    friction: Friction = COLEBROOK,
    outlets: Sequence[Device] = (),
    forgiving: bool = False,
) -> Network:
    """`outlets` are further devices, which no table lists. `forgiving` is that of `read_pipes`."""
    if max(len(pipes) + len(devices or ()), len(nodes)) > MOST_LINKS:
        raise InputError(f"a network may have at most {MOST_LINKS:,} links, and as many nodes")
    pipes, nodes = matched(pipes, nodes, devices)
    parts = [*read_devices(devices), *outlets]
    if not len(pipes) + len(parts) or not len(nodes):
        raise InputError(f"{'pipes' if len(nodes) else 'nodes'} has no rows under its header")
    elevation, demand, head = _read_nodes(nodes)
    index = node_index(nodes)
    start, end = pipe_ends(pipes, index)
    data = read_pipes(pipes, forgiving)
    device_laws = [device_law(device, friction) for device in parts]
    network = Network(
        pipes,
        nodes,
        devices,
        data,
        parts,
        device_laws,
        float(viscosity),
        _joined(data.laws(viscosity, friction), device_laws),
        elevation,
        demand,
        head,
        nodes["min_head"],
        nodes["max_head"],
        start,
        end,
        closed=_says(pipes, "status", "closed"),
        check=_says(pipes, "status", "check") | _says(pipes, "check_valve", "yes"),
        valve=np.zeros(len(pipes), dtype=np.intp),
        setting=np.full(len(pipes), nan),
        duty=np.zeros(len(pipes)),
    )
    return _join_devices(network, index) if parts else network


def _says(rows: Rows, column: str, word: str) -> Flags:
    if column in rows.given and word in rows[column]:
        return np.array(rows[column], object) == word
    return np.zeros(len(rows), dtype=bool)


def _joined(laws: Laws, more: Sequence[DeviceLaw]) -> Laws:
    """The laws of the pipes, and then of the devices."""
    if not more:
        return laws
    terms = {n: np.append(getattr(laws, n), [getattr(law, n) for law in more]) for n in _LAW_TERMS}
    none = np.full(len(more), nan)
    return Laws(
        **terms,
        relative_roughness=np.append(laws.relative_roughness, none),
        reynolds=np.append(laws.reynolds, none),
        friction=laws.friction,
        special=tuple(
            (at, law.special) for at, law in enumerate(more, len(laws.lift)) if law.special
        ),
    )


def matched(pipes: Rows, nodes: Rows, devices: Rows | None = None) -> tuple[Rows, Rows]:
    """The tables with ids that agree, and with no subheading among the nodes."""
    labels = nodes.rivals.get("id")
    # WaterCAD's tables have an ID and a Label, and its pipes name their nodes by the label.
    if labels and not set(pipes["from"]) <= set(nodes["id"]) and pipes["from"][0] in labels:
        pipes, nodes = (
            replace(rows, columns=rows.columns | {"id": rows.rivals.get("id", rows["id"])})
            for rows in (pipes, nodes)
        )
    spare = np.ones(len(nodes), dtype=bool)
    for values in nodes.columns.values():
        if isinstance(values, np.ndarray):
            spare &= np.isnan(values)
    if spare.any():
        links = [pipes, devices] if devices else [pipes]
        joined = {name for rows in links for column in ("from", "to") for name in rows[column]}
        spare &= np.array([name not in joined for name in nodes["id"]])
    return pipes, nodes.only(~spare) if spare.any() else nodes


def node_index(nodes: Rows) -> dict[str, int]:
    return dict(zip(nodes["id"], range(len(nodes)), strict=True))


def unknown(what: str, name: str, known: Mapping[str, int], table: str) -> str:
    """The message for an id that is not among those `known`."""
    nearest = suggest(name, list(known)[:2000])
    return f"unknown {what} {quote(name)}, which is not in {table}{nearest}"


def find_node(index: Mapping[str, int], name: str, where: Place | str) -> int:
    """`where` is the cell that names the node, or the argument."""
    if name in index:
        return index[name]
    problem = unknown("node", name, index, "nodes")
    raise (
        InputError(f"{where}: {problem}")
        if isinstance(where, str)
        else InputError(problem).at(where)
    )


def find_nodes(rows: Rows, column: str, index: Mapping[str, int]) -> Indices:
    """The node that each row names in a column."""
    try:
        names = rows[column]
        found = itemgetter(*names)(index) if len(names) > 1 else [index[name] for name in names]
        return np.fromiter(found, np.intp, len(names))
    except KeyError as error:
        name = error.args[0]
        place = rows.place(rows[column].index(name), column)
        raise InputError(unknown("node", name, index, "nodes")).at(place) from None


def pipe_ends(pipes: Rows, index: Mapping[str, int]) -> tuple[Indices, Indices]:
    """The node at the start of each pipe, and at its end."""
    start, end = find_nodes(pipes, "from", index), find_nodes(pipes, "to", index)
    pipes.refuse(start == end, "it starts and ends at the same node", "to")
    return start, end


def _read_nodes(nodes: Rows) -> tuple[Floats, Floats, Floats]:
    head, elevation = nodes["head"], nodes["elevation"]
    fixed, unlevelled = ~np.isnan(head), np.isnan(elevation)
    demand = np.nansum([nodes["demand"], nodes["steady_demand"]], axis=0)
    if fixed.all() and demand.any():
        raise InputError(
            "every node has a head, so the demands would count for nothing: is that a column of "
            "results? Give a head only for reservoirs and tanks, and leave the rest blank"
        )
    if "type" in nodes.given:
        types = np.array([fold(text) for text in nodes["type"]], object)
        stores = np.array([text in _STORES for text in types])
        nodes.refuse(stores & ~fixed, "a reservoir or tank needs its head", "head")
        nodes.refuse((types == "junction") & fixed, "a junction has no head", "head")
    caution_rows(
        nodes, head > nodes["max_head"] + 1e-6, "the tank is above its maximum level", "head"
    )
    caution_rows(
        nodes, head < nodes["min_head"] - 1e-6, "the tank is below its minimum level", "head"
    )
    if unlevelled.all():
        return np.zeros(len(nodes)), demand, head
    caution_rows(nodes, unlevelled & ~fixed, "a blank elevation counts as 0", "elevation")
    return np.where(unlevelled, np.nan_to_num(head), elevation), demand, head


def _state(
    device: Device, law: DeviceLaw, start_level: float, end_level: float
) -> tuple[bool, bool, int, float, float]:
    """A device's value for each of `_STATE_TERMS`."""
    valve = {"PRV": PRV, "PSV": PSV}.get(device.type, FCV) if device.regulates else PLAIN
    target = setting(device) + {PRV: end_level, PSV: start_level}.get(valve, 0.0)
    check = device.type in ("pump", "demand") or device.status == "check" or valve in (PRV, PSV)
    return device.closed, check, valve, target, law.duty


def _join_devices(network: Network, index: Mapping[str, int]) -> Network:
    pipe_ids = set(network.pipe_rows["id"])
    air: list[float] = []
    held: dict[int, Device] = {}
    links = []
    for device, law in zip(network.devices, network.device_laws, strict=True):
        if device.id in pipe_ids:
            raise device.error(f"duplicate id {quote(device.id)}, also in pipes")
        start = end = _end_of(device, "from", device.start, index)
        if device.is_outlet:
            air.append(network.elevation[start] + device.given("min_pressure_head"))
        elif (end := _end_of(device, "to", device.end, index)) == start:
            raise device.error("it starts and ends at the same node", "to")
        holds = device.regulates and device.type in ("PRV", "PSV")
        if not network.has_source and (holds or device.is_outlet):
            raise device.error(
                f"this {device.type} needs a node with a fixed head", "", DomainError
            )
        if holds:
            node = end if device.type == "PRV" else start
            check_held(network, device, node, held.setdefault(node, device))
        state = _state(device, law, network.elevation[start], network.elevation[end])
        links.append((start, len(index) + len(air) - 1 if device.is_outlet else end, *state))
    if len(held) > MOST_PRESSURE_VALVES:
        raise InputError(f"a network may have at most {MOST_PRESSURE_VALVES:,} PRVs and PSVs")
    columns = zip(("start", "end", *_STATE_TERMS), zip(*links, strict=True), strict=True)
    none = np.full(len(air), nan)
    more = {"elevation": air, "head": air, "min_head": none, "max_head": none}
    added: dict[str, Any] = {**dict(columns), **more, "demand": np.zeros(len(air))}
    arrays: dict[str, Any] = {n: np.append(getattr(network, n), new) for n, new in added.items()}
    return replace(network, **arrays)


def _end_of(device: Device, column: str, name: str, index: Mapping[str, int]) -> int:
    if name not in index:
        raise device.error(unknown("node", name, index, "nodes"), column)
    return index[name]


def check_held(network: Network, device: Device, node: int, first: Device) -> None:
    """Refuse a valve that would hold a head which is fixed, or which the valve `first` holds."""
    if network.fixed[node]:
        clash = "it has a fixed head"
    elif first is not device:
        clash = f"{quote(first.id)} holds it too"
    else:
        return
    raise device.error(
        f"this {device.type} cannot hold the pressure at node {quote(network.node_ids[node])}, "
        f"since {clash}. Put a short pipe between them",
        kind=DomainError,
    )
