"""Which links are open, closed or regulating, and which nodes that leaves without a head."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hydrosheet.calc.networks.laws import ConstantPower
from hydrosheet.calc.networks.model import FCV, PLAIN, PRV, PSV, Network
from hydrosheet.core.arrays import Flags, Floats, Indices

OPEN, CLOSED, ACTIVE = range(3)
STATUS_NAMES = ("open", "closed", "active")
Statuses: TypeAlias = NDArray[np.int8]

# A link changes status only when it is wrong by more than these, so that rounding cannot flip it.
HEAD_MARGIN = 1e-7  # m
FLOW_MARGIN = 1e-10  # m³/s
_FAR = 1e7  # m: how far the head of a zone falls when it draws water that it cannot get


class Layout(NamedTuple):
    """What a set of statuses makes of the equations."""

    status: Statuses
    valves: Indices  # the active PRVs and PSVs
    held: Indices  # the node whose head each of those holds
    zone: Indices  # for each node, the number of its floating zone, or -1
    pins: Indices  # a node of each floating zone, whose head is taken as known


def first_statuses(network: Network) -> Statuses:
    no_forward, no_backward = network.barred
    status = np.where(network.valve == PLAIN, OPEN, ACTIVE)
    return np.where(network.closed | (no_forward & no_backward), CLOSED, status).astype(np.int8)


def statuses_after(network: Network, last: Network, status: Statuses, flow: Floats) -> Statuses:
    """The statuses to try first, given those and the flows of the network as it last stood."""
    no_forward, no_backward = network.barred
    changed = (network.closed != last.closed) | (network.valve != last.valve)
    changed |= (no_forward != last.barred[0]) | (no_backward != last.barred[1])
    if not changed.any():
        return status
    status = np.where(changed, first_statuses(network), status)
    status[(no_forward & (flow > FLOW_MARGIN)) | (no_backward & (flow < -FLOW_MARGIN))] = CLOSED
    return status


def lay_out(
    network: Network, sources: Flags, status: Statuses, before: Statuses, has_islands: bool
) -> Layout:
    """The layout for these statuses, less any valve that has no power over its node's head."""
    zone, none = np.full(len(sources), -1), np.zeros(0, dtype=int)
    if not status.any() and not has_islands:
        return Layout(status, none, none, zone, none)
    valves = np.flatnonzero((status == ACTIVE) & (network.valve != FCV))
    held = np.where(network.valve[valves] == PRV, network.end[valves], network.start[valves])
    zones = network.zones(status == OPEN)
    floating = np.flatnonzero(~np.isin(zones, np.append(zones[sources], zones[held])))
    _, first, zone[floating] = np.unique(zones[floating], return_index=True, return_inverse=True)
    layout = Layout(status, valves, held, zone, floating[first])
    powerless = _powerless(network, sources, layout) if valves.size else none
    if not powerless.size:
        return layout
    # Such a valve runs on to the end of its travel.
    status = status.copy()
    status[powerless[0]] = CLOSED if before[powerless[0]] == OPEN else OPEN
    return lay_out(network, sources, status, before, has_islands)


def _powerless(network: Network, sources: Flags, layout: Layout) -> Indices:
    """The valves whose flow only goes round in a circle, and so moves no head that they hold."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    # A surplus at a held node leaves through its valve; elsewhere, through any open link.
    count, is_open = len(sources), layout.status == OPEN
    here = np.concatenate([network.start[is_open], network.end[is_open]])
    there = np.concatenate([network.end[is_open], network.start[is_open]])
    free = ~np.isin(here, layout.held)
    across = network.start[layout.valves] + network.end[layout.valves] - layout.held
    sinks = np.append(np.flatnonzero(sources), layout.pins)
    here = np.concatenate([here[free], layout.held, sinks])
    there = np.concatenate([there[free], across, np.full(len(sinks), count)])
    graph = coo_array((np.ones(len(here)), (there, here)), shape=(count + 1, count + 1)).tocsr()
    drained = breadth_first_order(graph, count, return_predecessors=False)
    stuck = ~np.isin(layout.held, drained)
    if not stuck.any():
        return layout.valves[stuck]
    circle = connected_components(graph, connection="strong")[1]
    leaky = circle[here[circle[here] != circle[there]]]
    return layout.valves[stuck & ~np.isin(circle[layout.held], leaky)]


def float_zones(network: Network, layout: Layout, head: Floats, surplus: Floats) -> Floats:
    """The heads, with each floating zone moved to where a slight leak in its bounds would take it.

    That is the mean of the heads around it, as in EPANET; or far above or below them if the zone
    has a `surplus` or a lack of water, which opens any valve that can put that right.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    count = len(layout.pins)
    here = np.concatenate([network.start, network.end])
    there = np.concatenate([network.end, network.start])
    bounds = (layout.zone[here] >= 0) & (layout.zone[here] != layout.zone[there])
    here, there = here[bounds], there[bounds]
    own, other = layout.zone[here], layout.zone[there]
    pull = np.bincount(own, head[there] - head[here], count) + _FAR * np.sign(surplus)
    both = other >= 0
    # An island has no bounds, and the least of leaks keeps it where it is.
    total = np.bincount(own, minlength=count) + 1e-12
    if not both.any():
        return head + np.where(layout.zone >= 0, (pull / total)[layout.zone], 0.0)
    each = np.arange(count)
    cells = np.append(each, own[both]), np.append(each, other[both])
    leaks = coo_array((np.append(total, -np.ones(both.sum())), cells), (count, count))
    shift = np.atleast_1d(spsolve(leaks.tocsc(), pull))
    return head + np.where(layout.zone >= 0, shift[layout.zone], 0.0)


def next_statuses(
    network: Network, status: Statuses, flow: Floats, head: Floats, loss: Floats
) -> Statuses:
    """The status that each link's flow and heads call for."""
    wanted = status.copy()
    no_forward, no_backward = network.barred
    free = np.flatnonzero((no_forward | no_backward | (network.valve != PLAIN)) & ~network.closed)
    if not free.size:
        return wanted
    open_loss = np.where(status == OPEN, loss, network.laws.at_rest)[free]
    if (status[free] == ACTIVE).any():
        open_loss = network.laws.at(flow)[0][free]
    status, flow, no_forward, no_backward = (
        status[free],
        flow[free],
        no_forward[free],
        no_backward[free],
    )
    valve, setting = network.valve[free], network.setting[free]
    up, down = head[network.start[free]], head[network.end[free]]
    # The head left over once the fully open link has had its share.
    spare = up - down - open_loss
    # How far a valve is on the side of its setting where it should open further.
    slack = np.where(valve == PRV, setting - down, np.where(valve == PSV, up - setting, np.inf))

    new = status.copy()
    new[(status == ACTIVE) & (spare < -HEAD_MARGIN)] = OPEN
    too_much = (slack < -HEAD_MARGIN) | ((valve == FCV) & (flow > setting + FLOW_MARGIN))
    new[(status == OPEN) & too_much] = ACTIVE
    new[(no_backward & (flow < -FLOW_MARGIN)) | (no_forward & (flow > FLOW_MARGIN))] = CLOSED

    forward = ~no_forward & (spare > HEAD_MARGIN) & (slack > HEAD_MARGIN)
    backward = ~no_backward & (spare < -HEAD_MARGIN)
    opens = (status == CLOSED) & (forward | backward)
    throttled = ((valve == PRV) & (up > setting)) | ((valve == PSV) & (down < setting))
    new[opens] = np.where(throttled[opens], ACTIVE, OPEN)
    wanted[free] = new
    return wanted


def idle_pumps(network: Network, status: Statuses, flow: Floats) -> list[int]:
    """Pumps of constant power that run with no flow, at a head that has no physical meaning."""
    powered = ((link, law) for link, law in network.laws.special if isinstance(law, ConstantPower))
    return [link for link, law in powered if status[link] == OPEN and flow[link] < law.least]
