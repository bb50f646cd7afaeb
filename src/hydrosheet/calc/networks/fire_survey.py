"""The quick way to a fire flow: Newton's method with that flow as one more unknown.

Many hydrants are tried at once, each in its own copy of the network. Every link keeps the status
that it has with no fire, so a hydrant whose fire would change one is left to a search.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.matrix import HeadMatrix
from hydrosheet.calc.networks.model import FCV, PRV, Network
from hydrosheet.calc.networks.statuses import ACTIVE, OPEN, next_statuses
from hydrosheet.core.arrays import Flags, Floats, Indices

_LINKS_AT_ONCE = 8000  # in all the copies; more would not stay in the processor's cache
_VALVES_AT_ONCE = 6  # each PRV or PSV that holds a head costs a solve of them all
_MOST_ITERATIONS = 25
_FIRST_FLOW = 0.02  # m³/s
_NEAR = 1e-7  # m


def survey(
    plain: Answer, hydrants: list[int], residual: float, least: Floats, watched: Indices
) -> Iterator[tuple[int, tuple[float, float, int]]]:
    """Each hydrant that this way can settle, with what `fire` would find for it.

    That is the flow which leaves it the `residual` pressure head, the flow which also leaves the
    `watched` nodes their `least`, and the node that limits the second.
    """
    network, status = plain.network, plain.solution.status
    spare = (plain.pressure_head - least)[watched]
    hydrants = [node for node in hydrants if plain.pressure_head[node] > residual]
    if plain.shut_off.any() or not hydrants:
        return
    holding = int(((status == ACTIVE) & (network.valve != FCV)).sum())
    count = min(
        _LINKS_AT_ONCE // len(status), _VALVES_AT_ONCE // holding if holding else len(hydrants)
    )
    copies = _Copies(plain, count := max(min(count, len(hydrants)), 1))
    each = np.arange(count)
    for first in range(0, len(hydrants), count):
        nodes = np.resize(hydrants[first : first + count], count)
        floors = np.full((count, len(network.head)), -np.inf)
        floors[each, nodes] = own_floor = network.elevation[nodes] + residual
        copies.start(nodes)
        own, _, sound = copies.draw_down_to(floors)
        if (spare > 0).all():
            floors[:, watched] = network.elevation[watched] + least[watched]
            floors[each, nodes] = own_floor
            shared, limit, also_sound = copies.draw_down_to(floors)
            sound &= also_sound
        else:  # a node in use is short of pressure before any fire
            shared, limit = np.zeros(count), np.full(count, watched[spare.argmin()])
        for at in np.flatnonzero(sound):
            yield int(nodes[at]), (own[at], min(shared[at], own[at]), int(limit[at]))


def _side_by_side(network: Network, count: int) -> Network:
    """One network of so many separate copies. Only its arrays are whole."""
    nodes, links = len(network.head), len(network.start)
    laws = network.laws.of(np.tile(np.arange(links), count))
    special = (
        (at + copy * links, law) for copy in range(count) for at, law in network.laws.special
    )
    names = ("demand", "head", "min_head", "max_head", "closed", "check", "valve", "setting")
    arrays: dict[str, Any] = {name: np.tile(getattr(network, name), count) for name in names}
    shift = np.repeat(np.arange(count) * nodes, links)
    return replace(
        network,
        laws=replace(laws, special=tuple(special)),
        start=np.tile(network.start, count) + shift,
        end=np.tile(network.end, count) + shift,
        **arrays,
    )


class _Copies:
    def __init__(self, plain: Answer, count: int) -> None:
        self._plain, self._count = plain.solution, count
        self._network = network = _side_by_side(plain.network, count)
        self._status = status = np.tile(plain.solution.status, count)
        self._is_open = (status == OPEN).astype(float)
        self._valves = valves = np.flatnonzero((status == ACTIVE) & (network.valve != FCV))
        held = np.where(network.valve[valves] == PRV, network.end[valves], network.start[valves])
        known = network.fixed.copy()
        known[held] = True
        self._matrix = HeadMatrix(network)
        self._matrix.arrange(known, valves, held)

    def start(self, nodes: Indices) -> None:
        """From no fire, with a hydrant at one node of each copy."""
        self._flow = np.tile(self._plain.flow, self._count)
        self._head = np.tile(self._plain.head, self._count)
        self._drawn = np.zeros(self._count)
        self._hydrants = np.arange(self._count) * len(self._plain.head) + nodes

    def _by_copy(self, values: Floats) -> Floats:
        return values.reshape(self._count, -1)

    def draw_down_to(self, floors: Floats) -> tuple[Floats, Indices, Flags]:
        """In each copy: the flow that takes a head to its floor, that node, and if it is sound."""
        network, matrix, is_open = self._network, self._matrix, self._is_open
        unit = np.zeros(len(network.head))
        unit[self._hydrants] = 1.0
        for iteration in range(_MOST_ITERATIONS + 1):
            loss, gradient = network.laws.at(self._flow)
            excess = (matrix.drop(self._head) - loss) * is_open
            surplus = matrix.inflow(self._flow) - network.demand
            surplus[self._hydrants] -= self._drawn
            margins = self._by_copy(self._head) - floors
            settled = np.abs(self._by_copy(excess)).max(axis=1) < _NEAR
            settled &= np.abs(margins.min(axis=1)) < _NEAR
            settled &= np.abs(self._by_copy(surplus * ~network.fixed)).max(axis=1) < 1e-9
            if settled.all() or iteration == _MOST_ITERATIONS:
                break
            # A pipe with next to no flow has no gradient to go by, least of all at the start.
            least = network.laws.linear * (1e-4 if self._drawn.any() else 1.0)
            conductance = is_open / np.maximum(gradient, least)
            matrix.factorise(conductance)
            rise, passed = matrix.respond(surplus + matrix.inflow(conductance * excess))
            sinking, passing = matrix.respond(unit)  # for each unit of flow that is drawn
            room = (margins + self._by_copy(rise)) / np.maximum(self._by_copy(sinking), 1e-12)
            more = np.clip(room.min(axis=1), -0.75 * self._drawn, 4 * self._drawn + _FIRST_FLOW)
            rise -= (self._by_copy(sinking) * more[:, None]).ravel()
            change = conductance * (excess + matrix.drop(rise))
            change[self._valves] = passed - passing * more[self._valves // len(self._plain.flow)]
            self._flow, self._head = self._flow + change, self._head + rise
            self._drawn = self._drawn + more
        wanted = next_statuses(network, self._status, self._flow, self._head, loss)
        kept = (wanted == self._status).reshape(self._count, -1).all(axis=1)
        return self._drawn, margins.argmin(axis=1), settled & kept
