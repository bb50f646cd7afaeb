"""NETWORK_PROFILE: ground level and head along a path."""

from itertools import pairwise
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.checks import solve_state
from hydrosheet.calc.networks.loops import split_names
from hydrosheet.calc.networks.model import Network, build_network, find_node, node_index
from hydrosheet.calc.networks.states import OptionalStates, read_states
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Labels, TableResult
from hydrosheet.core.quantities import LENGTH
from hydrosheet.core.tables import Field, Report
from hydrosheet.core.text import quote

MOST_STOPS = 2000


def _trace(network: Network, stops: list[int]) -> tuple[list[int], list[float]]:
    """Every node from stop to stop, and the distance to each from the one before.

    Neighbours are joined directly, and other stops by the shortest route. A device has no length.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    lengths = np.append(network.pipes.length, np.zeros(len(network.devices))).tolist()
    spans: dict[tuple[int, int], float] = {}
    for a, b, length in zip(network.start.tolist(), network.end.tolist(), lengths, strict=True):
        spans[a, b] = spans[b, a] = float(np.fmin(length, spans.get((a, b), np.nan)))
    weights = np.nan_to_num(list(spans.values()), nan=1e9) + 1e-9
    cells = np.array(list(spans), dtype=np.int32).T
    graph = coo_array((weights, cells), shape=(len(network.head),) * 2).tocsr()
    route = stops[:1]
    for here, there in pairwise(stops):
        if (here, there) in spans:
            route.append(there)
            continue
        towards = dijkstra(graph, indices=there, return_predecessors=True)[1]
        if here != there and towards[here] < 0:
            ends = (quote(network.node_ids[node]) for node in (here, there))
            raise DomainError(f"path: no pipes lead from {' to '.join(ends)}")
        while route[-1] != there:
            route.append(int(towards[route[-1]]))
    return route, [0.0, *(spans[pair] for pair in pairwise(route))]


@declare(
    topic=tables.TOPIC,
    formula="the heads of HARDY_CROSS, node by node along the path",
    source=f"{BME}, section 6",
    example=(tables.EXAMPLE_PIPES, tables.EXAMPLE_NODES, "R, B, C", "L/s"),
)
def network_profile(
    pipes: tables.Pipes,
    nodes: tables.Nodes,
    path: Annotated[list[str], Labels('Nodes to pass, in a range or as "A, B, C"')],
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: tables.Devices = None,
    states: OptionalStates = None,
) -> Annotated[Report, TableResult("Chainage, level and head at each node", dimensional=True)]:
    """Chainage, ground level, head and pressure head along a path through a network.

    Between nodes that are not neighbours it takes the shortest route, so the two ends may be
    enough. With `states`, as for NETWORK_CHECK, there is a head and a pressure head for each.
    """
    network = build_network(pipes, nodes, float(viscosity), devices)
    index = node_index(network.node_rows)
    stops = [find_node(index, name, "path") for text in path for name in split_names(text, index)]
    if not 2 <= len(stops) <= MOST_STOPS:
        raise InputError(f"path must name from 2 to {MOST_STOPS:,} nodes")
    answers = {state.name: solve_state(state) for state in read_states(network, states)}
    if states is None:
        answers[""].require_supplied()
    route, spans = _trace(network, stops)
    fields = [
        Field("node", [network.node_ids[node] for node in route]),
        Field("chainage", np.cumsum(spans), LENGTH),
        Field("elevation", network.elevation[route], LENGTH),
        *(Field(f"{name} head".strip(), a.head[route], LENGTH) for name, a in answers.items()),
        *(
            Field(f"{name} pressure head".strip(), a.pressure_head[route], LENGTH)
            for name, a in answers.items()
        ),
    ]
    return Report(fields)
