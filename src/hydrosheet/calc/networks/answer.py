"""A solved network: what it means, and the memory of the last few."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha1
from math import pi

import numpy as np

from hydrosheet.calc.common.arguments import FASTEST
from hydrosheet.calc.networks.devices import HIGHEST_LIFT
from hydrosheet.calc.networks.laws import ConstantPower
from hydrosheet.calc.networks.memory import Memory
from hydrosheet.calc.networks.model import PSV, Network
from hydrosheet.calc.networks.solver import Solution, Solver
from hydrosheet.calc.networks.statuses import ACTIVE, CLOSED, HEAD_MARGIN, OPEN
from hydrosheet.core.arrays import Flags, Floats
from hydrosheet.core.errors import DomainError
from hydrosheet.core.text import listing

_solutions = Memory[Solution](most=64, room=500_000, size=lambda solution: len(solution.flow))
_CUT_OFF = "cut off, with no pipe to a reservoir or tank"


@dataclass(frozen=True, eq=False)
class Answer:
    """A network with its solution. Node arrays cover the nodes table, pipe arrays the pipes."""

    network: Network
    solution: Solution

    @property
    def shut_off(self) -> Flags:
        return self.solution.shut_off

    @cached_property
    def starved(self) -> Flags:
        """Nodes of the zones whose demand cannot be met."""
        network, count = self.network, len(self.network.node_rows)
        starved = self.solution.starved[:count]
        if len(network.head) > count:  # air drawn in at an emitter is no supply
            starved = starved | (self.shut_off & (network.demand[:count] > 0))
        return starved

    @cached_property
    def head(self) -> Floats:
        unknown = self.starved | self.solution.cut_off
        return np.where(unknown, np.nan, self.solution.head[: len(unknown)])

    @cached_property
    def pressure_head(self) -> Floats:
        return self.head - self.network.elevation[: len(self.head)]

    @cached_property
    def junctions(self) -> Flags:
        return ~self.network.fixed[: len(self.head)]

    @cached_property
    def negative(self) -> Flags:
        """Junctions whose pressure is below that of the air."""
        judged = self.junctions & ~self.shut_off & self.network.has_source
        return judged & (self.pressure_head < -1e-6)

    @cached_property
    def demand(self) -> Floats:
        """What leaves the network at each node, outlets included; at a source, negative."""
        network, flow, count = self.network, self.solution.flow, len(self.head)
        taken = np.where(network.fixed, network.inflow(flow), network.demand)[:count]
        if len(network.head) > count:
            taken += np.bincount(network.start, flow * (network.end >= count), count)[:count]
        return taken

    @property
    def total_demand(self) -> float:
        return float(self.demand[self.junctions].clip(min=0).sum())

    @cached_property
    def link_flow(self) -> Floats:
        """Of pipes and devices; NaN inside a zone that has no supply."""
        network, solution = self.network, self.solution
        if not solution.starved.any():
            return solution.flow
        inside = solution.starved[network.start] & (solution.status == OPEN)
        return np.where(inside, np.nan, solution.flow)

    @cached_property
    def link_loss(self) -> Floats:
        network, solution = self.network, self.solution
        if not solution.starved.any():
            return solution.loss
        touching = solution.starved[network.start] | solution.starved[network.end]
        return np.where(touching & (solution.status != CLOSED), np.nan, solution.loss)

    @property
    def flow(self) -> Floats:
        return self.link_flow[: len(self.network.pipe_rows)]

    @property
    def headloss(self) -> Floats:
        return self.link_loss[: len(self.network.pipe_rows)]

    @cached_property
    def velocity(self) -> Floats:
        return self.flow / (pi / 4 * self.network.pipes.diameter**2)

    @cached_property
    def gradient(self) -> Floats:
        return self.headloss / self.network.pipes.length

    def require_possible_speeds(self) -> None:
        problem = f"the velocity is over {FASTEST:g} m/s: do the demands and diameters match units?"
        too_fast = np.abs(self.velocity) > FASTEST
        self.network.pipe_rows.refuse(too_fast, problem, "diameter", DomainError)

    def require_supplied(self) -> None:
        """Refuse a network in which some demand cannot be met."""
        if shortages := self.shortages():
            raise DomainError(shortages[0])

    def shortages(self) -> list[str]:
        """The zones whose demand cannot be met, each with its cause."""
        network, cut_off, found = self.network, self.solution.cut_off, []
        if (island := self.starved & cut_off).any():
            found.append(f"{network.nodes_named(island)}: {_CUT_OFF}")
        if (zone := self.starved & ~cut_off).any():
            found.append(f"{network.nodes_named(zone)}: {self._cause(zone)}")
        return found

    def _cause(self, starved: Flags) -> str:
        network, status = self.network, self.solution.status
        zone = np.append(starved, np.zeros(len(network.head) - len(starved), dtype=bool))
        bounds = zone[network.start] != zone[network.end]
        if (limiting := bounds & (status == ACTIVE)).any():
            return f"the demand cannot be met at the setting of {network.links_named(limiting)}"
        feeding = bounds & zone[network.end] & ~network.closed & ~network.barred[0]
        for link, law in network.laws.special:
            if isinstance(law, ConstantPower) and feeding[link] and network.demand[zone].sum() > 0:
                return (
                    f"at so small a flow {network.link_ids[link]}, a pump of constant power, would "
                    f"lift the water over {HIGHEST_LIFT / 1000:g} km. Give it a curve"
                )
        around = np.zeros(len(zone), dtype=bool)
        around[network.start[bounds]] = around[network.end[bounds]] = True
        cause = "shut off from every source, so the demand cannot be met. "
        if (empty := np.flatnonzero(around & (network.head <= network.min_head + 1e-9))).size:
            cause += f"Empty: {listing(network.node_ids[at] for at in empty)}. "
        closed = network.links_named(bounds & (status == CLOSED))
        return f"{cause}Closed, or facing the other way: {closed}"

    def warnings(self) -> list[str]:
        network, found = self.network, []
        if self.negative.any():
            found.append(f"negative pressure at {network.nodes_named(self.negative)}")
        cut_off = self.solution.cut_off
        if (island := cut_off & ~self.starved).any():
            found.append(f"{network.nodes_named(island)}: {_CUT_OFF}, and so with no head")
        if (idle := self.shut_off & ~cut_off & ~self.starved).any():
            nodes = network.nodes_named(idle)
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
        first = len(self.network.pipe_rows)
        return [self.remark(first + at) for at in range(len(self.network.devices))]

    def remark(self, link: int) -> str:
        network, solution, at = self.network, self.solution, link - len(self.network.pipe_rows)
        device, (least, most) = network.devices[at], network.device_laws[at].curve_range
        status, flow = solution.status[link], solution.flow[link]
        if network.closed[link]:
            return ""
        if device.type == "pump" and status == CLOSED:
            return "cannot deliver, and has stopped"
        if status == OPEN and not least - 1e-9 <= flow <= most + 1e-9:
            return "runs beyond the end of its curve"
        if device.type == "demand":
            return "" if status == ACTIVE else "lacks the pressure for its full flow"
        if status == OPEN and network.valve[link] == PSV:
            low = solution.head[network.start[link]] < network.setting[link] - 10 * HEAD_MARGIN
            return "cannot hold its setting and pass the demand, so is taken as open" if low else ""
        if status == OPEN and device.regulates:
            return "is fully open, and short of its setting"
        return "flows backwards" if device.type in ("PBV", "emitter") and flow < -1e-9 else ""


def solve(network: Network, psv_yields: bool = False) -> Answer:
    """The answer, from memory if this very network has just been solved. See `Solver`."""
    psv_yields = psv_yields and bool((network.valve == PSV).any())
    key = _fingerprint(network, psv_yields)
    solution = _solutions.recall(key, lambda: Solver(network, psv_yields=psv_yields).solve(network))
    answer = Answer(network, solution)
    answer.require_possible_speeds()
    return answer


def _fingerprint(network: Network, psv_yields: bool) -> bytes:
    sizes = len(network.head), len(network.start), network.viscosity
    others = (*sizes, network.laws.friction.name, psv_yields, network.device_laws)
    digest = sha1(repr(others).encode(), usedforsecurity=False)
    nodes = (network.demand, network.head)
    links = (network.start, network.end, network.closed, network.valve, network.setting)
    for array in (*nodes, *links, *network.barred, *network.pipes):
        digest.update(array.tobytes())
    return digest.digest()
