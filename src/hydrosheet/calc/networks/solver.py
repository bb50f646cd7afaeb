"""The steady flow of a network, by Newton's method on both of Hardy Cross's laws.

This is the global gradient method (Todini and Pilati, 1988). It is run for one set of valve
statuses at a time, and the statuses are then corrected until none needs to change.
"""

from dataclasses import dataclass
from math import inf, isfinite
from random import Random
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.laws import Laws
from hydrosheet.calc.networks.matrix import HeadMatrix
from hydrosheet.calc.networks.model import FCV, PSV, Network
from hydrosheet.calc.networks.statuses import (
    ACTIVE,
    CLOSED,
    FLOW_MARGIN,
    OPEN,
    Layout,
    Statuses,
    first_statuses,
    float_zones,
    idle_pumps,
    lay_out,
    next_statuses,
    statuses_after,
)
from hydrosheet.core.arrays import Flags, Floats
from hydrosheet.core.errors import DomainError
from hydrosheet.core.text import listing

_MOST_ITERATIONS = 100  # for one set of statuses
_MOST_ROUNDS = 200  # sets of statuses
_KEPT_LAYOUTS = 16
_CONTRAST = 1e-13  # the least gradient, over the greatest, that the factorisation can carry


class Accuracy(NamedTuple):
    """Errors over the spread of the heads, and over the largest flow.

    Rounding can keep a network with extreme contrasts from the `aim`, but never past `enough`.
    """

    aim: float
    enough: float
    head: float  # m: nor past this, however wide the spread


FULL = Accuracy(1e-11, 1e-8, 1e-5)
QUICK = Accuracy(5e-4, 1e-5, 1e-4)  # for the many solves of a run


@dataclass(frozen=True, eq=False)
class Solution:
    flow: Floats
    loss: Floats  # by each open link's own law; across an active valve; 0 if closed
    head: Floats
    status: Statuses
    starved: Flags  # nodes of zones whose demand cannot be met; their heads and flows mean nothing
    cut_off: Flags  # nodes that no link, open or closed, joins to a source
    shut_off: Flags  # those, and the nodes that closed links part from every source
    iterations: int
    head_error: float  # the worst breach of the loop law, on any link
    flow_error: float  # the worst breach of continuity, at any junction


class _Equations(NamedTuple):
    """What one set of statuses makes of the network. The weights are 1 or 0."""

    layout: Layout
    known: Flags  # nodes whose head is given
    shut_off: Flags
    is_open: Floats
    essential: Floats  # links that set the smallest gradient that the matrix can carry
    balancing: Floats  # nodes at which the flows must balance


class Solver:
    """Solves a network, and then variants of it with the same links, each from the last answer.

    A PSV that cannot both hold its setting and pass the demand beyond it leaves that demand
    unmet; or, with `psv_yields`, it opens.
    """

    def __init__(self, network: Network, accuracy: Accuracy = FULL, psv_yields: bool = False):
        self._cut_off = network.unreached(np.ones(len(network.start), dtype=bool))
        if self._cut_off.any() and not network.has_source:
            nodes = network.nodes_named(self._cut_off)
            raise DomainError(f"{nodes}: cut off, with no pipe to node {network.node_ids[0]}")
        self.matrix = HeadMatrix(network)
        self.conductance = np.zeros(0)  # dQ/dh of each link, at the last factorisation
        self._accuracy, self._psv_yields = accuracy, psv_yields
        self._sources = network.fixed.copy()
        self._sources[0] |= not network.has_source
        self._kept: dict[bytes, _Equations] = {}
        self._arranged: _Equations | None = None
        self._last: tuple[Network, Solution] | None = None
        self._iterations = 0

    def solve(self, network: Network) -> Solution:
        """Never returns an answer that breaks either law, or has a valve in the wrong status."""
        if not network.has_source:
            _require_balanced(network)
        self._iterations = 0
        last, self._last = self._last, None
        solution = None
        if last:
            status = statuses_after(network, last[0], last[1].status, last[1].flow)
            try:
                solution = self._settle(network, status, last[1])
            except DomainError:  # the last answer may have been a bad start
                solution = None
        solution = solution or self._settle(network, first_statuses(network), None)
        self._last = network, solution
        return solution

    def _settle(self, network: Network, wanted: Statuses, start: Solution | None) -> Solution:
        """Balance the network and correct its statuses, until they agree."""
        tried, chance, accuracy, status = set(), None, self._accuracy, wanted
        stopped, yielded = list[int](), list[int]()
        for _ in range(_MOST_ROUNDS):
            equations = self._equations(network, wanted, status)
            status = equations.layout.status
            with np.errstate(all="ignore"):
                solution, balanced = self._balance(network, equations, start, accuracy)
                wanted = next_statuses(network, status, solution.flow, solution.head, solution.loss)
            if solution.starved.any():  # where the flows mean nothing, no FCV need hold one back
                closing_in = (network.valve == FCV) & (status == OPEN) & (wanted == ACTIVE)
                wanted[closing_in & solution.starved[network.start]] = OPEN
            _overrule(wanted, stopped, yielded)
            if np.array_equal(wanted, status):
                # By now an idle pump's head has opened every valve that it can.
                stopped += idle_pumps(network, status, solution.flow)
                yielded += _overdrawn(network, solution) if self._psv_yields else []
                _overrule(wanted, stopped, yielded)
            changing = np.flatnonzero(wanted != status)
            if not changing.size:
                if balanced:
                    return solution
                raise DomainError(
                    "the network does not converge: check the sizes and units of its data"
                )
            if status.tobytes() in tried:  # changing all at once goes round in a circle
                chance, accuracy = chance or Random(0), FULL
                others = np.delete(changing, chance.randrange(len(changing)))
                wanted[others] = status[others]
            tried.add(status.tobytes())
        names = listing(network.link_ids[link] for link in changing)
        raise DomainError(f"the network has no steady state: {names} cannot settle")

    def _equations(self, network: Network, status: Statuses, before: Statuses) -> _Equations:
        equations = self._kept.get(status.tobytes())
        if equations is None:
            layout = lay_out(network, self._sources, status, before, bool(self._cut_off.any()))
            known = self._sources.copy()
            known[layout.held] = known[layout.pins] = True
            is_open, balancing = layout.status == OPEN, ~known
            balancing[layout.held] = True
            weights = is_open, _essential(network, is_open, known), balancing
            passing = layout.status != CLOSED
            shut_off = self._cut_off if passing.all() else network.unreached(passing)
            equations = _Equations(
                layout, known, shut_off, *(each.astype(float) for each in weights)
            )
            if len(self._kept) >= _KEPT_LAYOUTS:
                del self._kept[next(iter(self._kept))]
            self._kept[layout.status.tobytes()] = equations
        if equations is not self._arranged:
            self.matrix.arrange(equations.known, equations.layout.valves, equations.layout.held)
            self._arranged = equations
        return equations

    def _balance(
        self, network: Network, equations: _Equations, start: Solution | None, accuracy: Accuracy
    ) -> tuple[Solution, bool]:
        """Newton's method for one set of statuses, and whether it converged."""
        laws, demand, matrix = network.laws, network.demand, self.matrix
        layout, _, shut_off, is_open, essential, balancing = equations
        # Heads are counted from the highest source, so that small losses keep their digits.
        datum = network.head[network.fixed].max() if network.has_source else 0.0
        head: Floats = np.where(network.fixed, network.head - datum, 0.0)
        head[layout.held] = network.setting[layout.valves] - datum
        flow, unstarted = _first_flows(network, layout.status, start)
        loss, gradient = laws.at(flow)
        if guessing := bool(unstarted.any()):
            gradient = np.where(unstarted, laws.linear, gradient)
        excess: Floats = (matrix.drop(head) - loss) * is_open
        good, flow_error = 0, inf
        for _ in range(_MOST_ITERATIONS):
            # 1. Each law as a straight line
            least = _CONTRAST * max((gradient * essential).max(), 1e-9)
            self.conductance = conductance = is_open / np.maximum(gradient, least)
            # 2. The heads at which those lines balance every junction
            matrix.factorise(conductance)
            rise, passed = matrix.respond(matrix.inflow(flow + conductance * excess) - demand)
            head += rise
            # 3. The flows at those heads
            change = conductance * (excess + matrix.drop(rise))
            change[layout.valves] = passed
            drop = matrix.drop(head)
            if guessing or good:
                flow = flow + change
                loss, gradient = laws.at(flow)
                excess = (drop - loss) * is_open
            else:
                flow, loss, gradient, excess = _advance(laws, flow, change, loss, drop, is_open)
            guessing = False
            self._iterations += 1
            # 4. How far each law is from holding
            breach = np.abs(excess)
            if not isfinite(head_error := float(breach.max())):
                good = 0
                break
            if head_error > accuracy.head:
                good = 0
                continue
            flow_error = np.abs((matrix.inflow(flow) - demand) * balancing).max()
            heads, flows = np.abs(head).max() + 1e-6, np.abs(flow).max() + 1e-9
            near = head_error <= accuracy.enough * heads
            good = good + 1 if near and flow_error <= accuracy.enough * flows else 0
            if good:
                allowed = 2e-15 * heads + accuracy.aim * np.minimum(heads, gradient * flows)
                if good > 12 or ((breach <= allowed).all() and flow_error <= accuracy.aim * flows):
                    break

        starved = np.zeros(len(head), dtype=bool)
        if layout.pins.size:
            floating = layout.zone >= 0
            spare = np.bincount(layout.zone[floating], (matrix.inflow(flow) - demand)[floating])
            stranded = np.where(np.abs(spare) > FLOW_MARGIN, spare, 0.0)
            head = float_zones(network, layout, head, stranded)
            drop = matrix.drop(head)
            starved = floating & (stranded[layout.zone] != 0)
        still = np.abs(flow) <= 1e-14 * (np.abs(flow).max() + 1e-9)
        loss = np.where(still, laws.at_rest, loss)
        solution = Solution(
            np.where(still, 0.0, flow),
            np.where(layout.status == ACTIVE, drop, loss * is_open),
            np.where(network.fixed, network.head, head + datum),
            layout.status,
            starved,
            self._cut_off,
            shut_off,
            self._iterations,
            float(head_error),
            float(flow_error),
        )
        return solution, good > 0


def _first_flows(
    network: Network, status: Statuses, start: Solution | None
) -> tuple[Floats, Flags]:
    """The flows to start from, and the open links that have none and so no gradient yet.

    The flows of a wrong set of statuses can be wild, so only a settled answer is built on.
    """
    flow = network.duty if start is None else np.where(start.flow, start.flow, network.duty)
    is_open = status == OPEN
    metered = (status == ACTIVE) & (network.valve == FCV)
    flow = np.where(metered, network.setting, flow * is_open)
    return flow, is_open & (flow == 0)


def _overrule(wanted: Statuses, stopped: list[int], yielded: list[int]) -> None:
    for link in stopped:
        wanted[link] = CLOSED
    for link in yielded:
        if wanted[link] == ACTIVE:
            wanted[link] = OPEN


def _overdrawn(network: Network, solution: Solution) -> list[int]:
    """The PSVs that hold their setting by starving the zone beyond them."""
    if not solution.starved.any():
        return []
    holding = (solution.status == ACTIVE) & (network.valve == PSV)
    return np.flatnonzero(holding & solution.starved[network.end]).tolist()


def _essential(network: Network, is_open: Flags, known: Flags) -> Flags:
    """The open links, less hair-thin ones on which no node depends for its head."""
    resistance = network.laws.linear
    if resistance.max() <= 1e3 * resistance.min():
        return is_open
    thin = is_open & (resistance > 1e3 * np.median(resistance))
    if not thin.any():
        return is_open
    zones = network.zones(is_open & ~thin)
    anchored = np.isin(zones, zones[known])
    return is_open & ~(thin & anchored[network.start] & anchored[network.end])


def _advance(
    laws: Laws, flow: Floats, change: Floats, loss: Floats, drop: Floats, is_open: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Take the step, or as much as does not overshoot: the flow, loss, gradient and spare head.

    Along the step, Σ ΔQ (loss − drop) rises from below zero, and is zero at the best point.
    """
    low, high, share, near = 0.0, 1.0, 1.0, 0.0
    for _ in range(60):
        moved = flow + share * change
        new_loss, gradient = laws.at(moved)
        excess = (drop - new_loss) * is_open
        slope = -(change * excess).sum()
        if share == 1 and slope > 0:
            near = 0.5 * abs((change * is_open * (loss - drop)).sum())
        if slope <= near and (share == 1 or slope >= -near):
            break
        low, high = (share, high) if slope < 0 else (low, share)
        share = (low + high) / 2
    return moved, new_loss, gradient, excess


def _require_balanced(network: Network) -> None:
    drawn = network.demand[network.demand > 0].sum()
    fed = abs(network.demand[network.demand < 0].sum())
    if abs(drawn - fed) > 1e-6 * max(drawn, fed):
        unit = network.node_rows.units["demand"]
        shown = [f"{flow / float(unit.size):.8g} {unit.symbol}" for flow in (drawn, fed)]
        raise DomainError(
            f"the demands are unbalanced: {shown[0]} is drawn off and {shown[1]} flows in. Make "
            "them balance (an inflow is a negative demand), or give a reservoir or tank its head"
        )
