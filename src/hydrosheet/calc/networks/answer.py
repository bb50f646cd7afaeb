"""A solved network: what it means, and the memory of the last few."""

from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha1
from math import pi
from threading import Lock

import numpy as np

from hydrosheet.calc.common.arguments import FASTEST
from hydrosheet.calc.networks.model import Network
from hydrosheet.calc.networks.solver import Solution, Solver
from hydrosheet.calc.networks.statuses import ACTIVE, CLOSED, OPEN
from hydrosheet.calc.networks.tables import refuse_rows
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError
from hydrosheet.core.text import listing

_REMEMBERED_LINKS = 500_000  # over all the solutions that are kept
_REMEMBERED = 64
_solutions: OrderedDict[bytes, Solution] = OrderedDict()
_lock = Lock()


@dataclass(frozen=True, eq=False)
class Answer:
    """A network with its solution. Node arrays cover the nodes table, pipe arrays the pipes."""

    network: Network
    solution: Solution

    @cached_property
    def shut_off(self) -> Real:
        """Nodes that closed links part from every source."""
        passing = self.solution.status != CLOSED
        if passing.all():
            return np.zeros(len(self.network.node_rows), dtype=bool)
        return self.network.unreached(passing)

    @cached_property
    def starved(self) -> Real:
        """Nodes of the zones whose demand cannot be met."""
        network, count = self.network, len(self.network.node_rows)
        starved = self.solution.starved[:count]
        if len(network.head) > count:  # air drawn in at an emitter is no supply
            starved = starved | (self.shut_off & (network.demand[:count] > 0))
        return starved

    @cached_property
    def head(self) -> Real:
        return np.where(self.starved, np.nan, self.solution.head[: len(self.starved)])

    @cached_property
    def pressure_head(self) -> Real:
        return self.head - self.network.elevation[: len(self.head)]

    @cached_property
    def junctions(self) -> Real:
        return ~self.network.fixed[: len(self.head)]

    @cached_property
    def negative(self) -> Real:
        """Junctions whose pressure is below that of the air."""
        judged = self.junctions & ~self.shut_off & self.network.has_source
        return judged & (self.pressure_head < -1e-6)

    @cached_property
    def demand(self) -> Real:
        """What leaves the network at each node, outlets included; at a source, negative."""
        network, flow, count = self.network, self.solution.flow, len(self.head)
        emitted = np.bincount(network.start, flow * (network.end >= count), count)[:count]
        taken = np.where(network.fixed, network.inflow(flow), network.demand)
        return taken[:count] + emitted

    @property
    def total_demand(self) -> float:
        return float(self.demand[self.junctions].clip(min=0).sum())

    def _of_pipes(self, values: Real) -> Real:
        count = len(self.network.pipe_rows)
        return np.where(self.starved[self.network.start[:count]], np.nan, values[:count])

    @cached_property
    def flow(self) -> Real:
        return self._of_pipes(self.solution.flow)

    @cached_property
    def headloss(self) -> Real:
        return self._of_pipes(self.solution.loss)

    @cached_property
    def velocity(self) -> Real:
        return self.flow / (pi / 4 * self.network.pipes.diameter**2)

    @cached_property
    def gradient(self) -> Real:
        return self.headloss / self.network.pipes.length

    def require_supplied(self) -> None:
        """Refuse a network in which some demand cannot be met, naming the zone and its bounds."""
        if not self.starved.any():
            return
        network, status = self.network, self.solution.status
        zone = np.zeros(len(network.head), dtype=bool)
        zone[: len(self.starved)] = self.starved
        bounds = zone[network.start] != zone[network.end]
        nodes = network.nodes_named(zone)
        if (limiting := np.flatnonzero(bounds & (status == ACTIVE))).size:
            valves = listing(network.link_ids[link] for link in limiting)
            raise DomainError(f"{nodes}: the demand cannot be met at the setting of {valves}")
        closed = listing(network.link_ids[at] for at in np.flatnonzero(bounds & (status == CLOSED)))
        raise DomainError(
            f"{nodes}: shut off from every source, so the demand cannot be met. "
            f"Closed, or facing the other way: {closed}"
        )

    def warnings(self) -> list[str]:
        network, found = self.network, []
        if self.negative.any():
            found.append(f"negative pressure at {network.nodes_named(self.negative)}")
        if self.shut_off.any():
            nodes = network.nodes_named(self.shut_off)
            found.append(f"{nodes}: shut off from every source, so the head there is not certain")
        if (fast := np.flatnonzero(np.abs(self.velocity) > 10)).size:
            names = listing(network.link_ids[at] for at in fast)
            found.append(f"velocity over 10 m/s in {names}: check the units of the demands")
        if (drawn := network.fixed & (network.demand > 0)).any():
            found.append(f"the demand at {network.nodes_named(drawn)} is met by its own fixed head")
        remarks: dict[str, list[str]] = {}
        for device, remark in zip(network.devices, self.device_remarks(), strict=True):
            remarks.setdefault(remark, []).append(device.id)
        return found + [f"{listing(ids)}: {remark}" for remark, ids in remarks.items() if remark]

    def device_remarks(self) -> list[str]:
        """For each device, how it fails to do what it is there for, or ""."""
        network, remarks = self.network, []
        pairs = zip(network.devices, network.device_laws, strict=True)
        for link, (device, law) in enumerate(pairs, len(network.pipe_rows)):
            status, flow = self.solution.status[link], self.solution.flow[link]
            least, most = law.curve_range
            if device.type == "pump" and status == CLOSED and not network.closed[link]:
                remarks.append("cannot deliver, and has stopped")
            elif status == OPEN and not least - 1e-9 <= flow <= most + 1e-9:
                remarks.append("runs beyond the end of its curve")
            elif device.type == "demand" and status != ACTIVE and not device.closed:
                remarks.append("lacks the pressure for its full flow")
            elif device.regulates and device.type != "PSV" and status == OPEN:
                remarks.append("is fully open, and short of its setting")
            elif device.type in ("PBV", "emitter") and flow < -1e-9:
                remarks.append("flows backwards")
            else:
                remarks.append("")
        return remarks


def solve(network: Network) -> Answer:
    """The answer, from memory if this very network has just been solved."""
    key = _fingerprint(network)
    with _lock:
        solution = _solutions.pop(key, None)
    solution = solution or Solver(network).solve(network)
    with _lock:
        _solutions[key] = solution
        while len(_solutions) > _REMEMBERED or (
            sum(len(kept.flow) for kept in _solutions.values()) > _REMEMBERED_LINKS
        ):
            _solutions.popitem(last=False)
    answer = Answer(network, solution)
    refuse_rows(
        network.pipe_rows,
        np.abs(answer.velocity) > FASTEST,
        f"the velocity is over {FASTEST:g} m/s: do the demands and diameters match units?",
    )
    return answer


def forget() -> None:
    """Drop the remembered solutions."""
    with _lock:
        _solutions.clear()


def _fingerprint(network: Network) -> bytes:
    others = (len(network.head), len(network.start), network.viscosity, network.device_laws)
    digest = sha1(repr(others).encode(), usedforsecurity=False)
    nodes = (network.demand, network.head)
    links = (network.start, network.end, network.closed, network.valve, network.setting)
    for array in (*nodes, *links, *network.barred, *network.pipes):
        digest.update(array.tobytes())
    return digest.digest()
