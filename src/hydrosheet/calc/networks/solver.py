"""The steady flow of a network, by Newton's method on both of Hardy Cross's laws.

This is the global gradient method (Todini and Pilati, 1988). It is run for one set of valve
statuses at a time, and the statuses are then corrected until none needs to change.
"""

from dataclasses import dataclass
from random import Random

import numpy as np

from hydrosheet.calc.networks.matrix import HeadMatrix
from hydrosheet.calc.networks.model import FCV, Network
from hydrosheet.calc.networks.statuses import (
    ACTIVE,
    CLOSED,
    FLOW_MARGIN,
    OPEN,
    Layout,
    first_statuses,
    float_zones,
    idle_pumps,
    lay_out,
    next_statuses,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError
from hydrosheet.core.text import listing

_MOST_ITERATIONS = 100  # for one set of statuses
_MOST_ROUNDS = 200  # sets of statuses
# Errors are measured against the spread of the heads and the largest flow. The aim is full
# precision; rounding can keep a network with extreme contrasts from it, but never past `_ENOUGH`.
_AIM = 1e-11
_ENOUGH = 1e-8
_CONTRAST = 1e-13  # the least gradient, over the greatest, that the factorisation can carry


@dataclass(frozen=True, eq=False)
class Solution:
    flow: Real
    loss: Real  # by each open link's own law; across an active valve; 0 if closed
    head: Real
    status: Real
    starved: Real  # nodes of zones whose demand cannot be met; their heads and flows mean nothing
    iterations: int
    head_error: float  # the worst breach of the loop law, on any link
    flow_error: float  # the worst breach of continuity, at any junction


class Solver:
    """Solves a network, and then variants of it with the same links, each from the last answer."""

    def __init__(self, network: Network) -> None:
        _require_connected(network)
        self.matrix = HeadMatrix(network)
        self._sources = network.fixed.copy()
        self._sources[0] |= not network.has_source
        self._layout: Layout | None = None
        self._flow = network.duty.copy()
        self._head = np.zeros(len(network.head))
        self._fresh = True  # there are no flows to start from yet
        self.conductance: Real = None  # dQ/dh of each link, at the last factorisation

    def solve(self, network: Network) -> Solution:
        """Never returns an answer that breaks either law, or has a valve in the wrong status."""
        if not network.has_source:
            _require_balanced(network)
        # Heads are counted from the highest source, so that small losses keep their digits.
        datum = np.nanmax(network.head) if network.has_source else 0.0
        if self._layout is None:
            status = first_statuses(network)
            self._enter(network, status, status)
        self._iterations = 0
        tried, chance, stopped = set(), Random(0), list[int]()
        for _ in range(_MOST_ROUNDS):
            assert self._layout is not None
            status = self._layout.status
            with np.errstate(all="ignore"):
                solution, balanced = self._balance(network, self._layout, datum)
                wanted = next_statuses(network, self._layout, solution.flow, solution.head)
            wanted[stopped] = CLOSED
            if (wanted == status).all():  # an idle pump's head has opened every valve that it can
                stopped += idle_pumps(network, status, solution.flow)
                wanted[stopped] = CLOSED
            changing = np.flatnonzero(wanted != status)
            if not changing.size:
                if balanced:
                    return solution
                break
            if status.tobytes() in tried:  # changing all at once goes round in a circle
                others = np.delete(changing, chance.randrange(len(changing)))
                wanted[others] = status[others]
            tried.add(status.tobytes())
            self._enter(network, wanted, status)
        self._layout = None
        if changing.size:
            names = listing(network.link_ids[link] for link in changing)
            raise DomainError(f"the network has no steady state: {names} cannot settle")
        raise DomainError("the network does not converge: check the sizes and units of its data")

    def _enter(self, network: Network, status: Real, before: Real) -> None:
        self._layout = layout = lay_out(network, self._sources, status, before)
        known = self._sources.copy()
        known[layout.held] = known[layout.pins] = True
        self._known = known
        self._essential = _essential(network, layout.status == OPEN, known)
        self.matrix.arrange(known, layout.valves, layout.held)
        # The flows of a wrong set of statuses can be wild, so a new set starts afresh.
        self._fresh = True
        self._flow = np.where(layout.status == OPEN, network.duty, 0.0)
        metered = (layout.status == ACTIVE) & (network.valve == FCV)
        self._flow[metered] = network.setting[metered]
        self._head[:] = 0.0

    def _balance(self, network: Network, layout: Layout, datum: float) -> tuple[Solution, bool]:
        """Newton's method for one set of statuses, and whether it converged."""
        laws, start, end = network.laws, network.start, network.end
        flow, head, is_open = self._flow, self._head.copy(), layout.status == OPEN
        head[network.fixed] = network.head[network.fixed] - datum
        head[layout.held] = network.setting[layout.valves] - datum
        balancing = ~self._known
        balancing[layout.held] = True
        loss, gradient = laws.at(flow)
        good = 0
        for _ in range(_MOST_ITERATIONS):
            # 1. How far each law is from holding
            excess = (head[start] - head[end] - loss) * is_open
            surplus = network.inflow(flow) - network.demand
            head_error = np.abs(excess).max()
            flow_error = np.abs(surplus * balancing).max()
            heads, flows = np.abs(head).max() + 1e-6, np.abs(flow).max() + 1e-9
            near = head_error <= _ENOUGH * min(heads, 1e3) and flow_error <= _ENOUGH * flows
            if near and not self._fresh:
                good += 1
                allowed = 2e-15 * heads + _AIM * np.minimum(heads, gradient * flows)
                if good > 12 or ((np.abs(excess) <= allowed).all() and flow_error <= _AIM * flows):
                    break
            else:
                good = 0
            if not np.isfinite(head_error + flow_error):
                break
            # 2. Each law as a straight line
            fresh, self._fresh = self._fresh, False
            if fresh:
                gradient = np.where(network.duty > 0, gradient, laws.linear())
            least = _CONTRAST * np.max(gradient, where=self._essential, initial=1e-9)
            self.conductance = is_open / np.maximum(gradient, least)
            # 3. The heads at which those lines balance every junction
            self.matrix.factorise(self.conductance)
            rise, passed = self.matrix.respond(surplus + network.inflow(self.conductance * excess))
            head += rise
            # 4. The flows at those heads
            change = self.conductance * (excess + rise[start] - rise[end])
            change[layout.valves] = passed
            drop = None if fresh or good else (head[start] - head[end]) * is_open
            flow, loss, gradient = _advance(network, flow, change, loss, drop, is_open)
            self._iterations += 1
        self._flow, self._head = flow, head

        stranded = np.where(np.abs(surplus[layout.pins]) > FLOW_MARGIN, surplus[layout.pins], 0.0)
        if layout.pins.size:
            head = float_zones(network, layout, head, stranded)
        flow = np.where(np.abs(flow) > 1e-14 * flows, flow, 0.0)
        across = np.where(layout.status == CLOSED, 0.0, head[start] - head[end])
        solution = Solution(
            flow,
            np.where(is_open, laws.at(flow)[0], across),
            np.where(network.fixed, network.head, head + datum),
            layout.status,
            np.isin(layout.zone, np.flatnonzero(stranded)),
            self._iterations,
            float(head_error),
            float(flow_error),
        )
        return solution, good > 0


def _essential(network: Network, is_open: Real, known: Real) -> Real:
    """The open links, less hair-thin ones on which no node depends for its head."""
    resistance = network.laws.linear()
    thin = is_open & (resistance > 1e3 * np.median(resistance))
    if not thin.any():
        return is_open
    zones = network.zones(is_open & ~thin)
    anchored = np.isin(zones, zones[known])
    return is_open & ~(thin & anchored[network.start] & anchored[network.end])


def _advance(
    network: Network, flow: Real, change: Real, loss: Real, drop: Real, is_open: Real
) -> tuple[Real, Real, Real]:
    """Take the step, or as much of it as does not overshoot: the new flow, loss and gradient.

    Along the step, Σ ΔQ (loss − drop) rises from below zero, and is zero at the best point.
    """
    new_loss, gradient = network.laws.at(flow + change)
    if drop is None:
        return flow + change, new_loss, gradient
    moved = change * is_open
    near = 0.5 * abs(np.sum(moved * (loss - drop)))
    low, high, share = 0.0, 1.0, 1.0
    for _ in range(60):
        slope = np.sum(moved * (new_loss - drop))
        if slope <= near and (share == 1 or slope >= -near):
            break
        low, high = (share, high) if slope < 0 else (low, share)
        share = (low + high) / 2
        new_loss, gradient = network.laws.at(flow + share * change)
    return flow + share * change, new_loss, gradient


def _require_connected(network: Network) -> None:
    cut_off = network.unreached(np.ones(len(network.start), dtype=bool))
    if cut_off.any():
        source = "a reservoir or tank" if network.has_source else f"node {network.node_ids[0]}"
        raise DomainError(f"{network.nodes_named(cut_off)}: cut off, with no pipe to {source}")


def _require_balanced(network: Network) -> None:
    drawn = network.demand[network.demand > 0].sum()
    fed = abs(network.demand[network.demand < 0].sum())
    if abs(drawn - fed) > 1e-6 * max(drawn, fed):
        unit = network.node_rows.units["demand"]
        drawn, fed = (f"{flow / float(unit.size):.8g} {unit.symbol}" for flow in (drawn, fed))
        raise DomainError(
            f"the demands are unbalanced: {drawn} is drawn off and {fed} flows in. Make them "
            "balance (an inflow is a negative demand), or give a reservoir or tank its head"
        )
