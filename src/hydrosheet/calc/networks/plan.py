"""NETWORK_PLAN: one line through a network, for a chart."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.model import matched, node_index, pipe_ends
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Table, TableResult
from hydrosheet.core.quantities import LENGTH
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.working import caution, caution_rows

COLUMNS = ResultColumns({"node": None, "x": LENGTH, "y": LENGTH})

_PIPES = Table(
    (tables.LINK_ID, tables.FROM, tables.TO),
    "Pipes, with a header row: id, from, to",
    others=(*tables.PIPES.columns, *tables.PIPES.others, *tables.LEAKS),
)
_NODES = Table(
    (tables.NODE_ID, *tables.PLACE),
    "Nodes, with a header row: id, x, y",
    others=(*tables.NODES.columns, *tables.NODES.others),
)
_EXAMPLE_NODES = [["id", "x", "y"], ["R", 0, 0], ["A", 500, 0], ["B", 850, 190], ["C", 760, -150]]


def _walk(neighbours: list[set[int]], first: int) -> list[int]:
    """Go out along every link that can be reached, and back the same way. It uses them up."""
    walk, way_back, seen, last_new = [first], [first], {first}, 1
    while way_back:
        here = way_back[-1]
        if not neighbours[here]:
            way_back.pop()
            walk += way_back[-1:]
            continue
        there = min(neighbours[here])
        neighbours[here].remove(there)
        neighbours[there].remove(here)
        last_new = len(walk) + 1
        if there in seen:
            walk += [there, here]
        else:
            seen.add(there)
            walk.append(there)
            way_back.append(there)
    return walk[:last_new]


@declare(
    topic=tables.TOPIC,
    formula="a depth-first walk along every pipe and device",
    source="hydrosheet",
    example=(tables.EXAMPLE_PIPES, _EXAMPLE_NODES, "L/s"),
)
def network_plan(
    pipes: Annotated[Rows, _PIPES],
    nodes: Annotated[Rows, _NODES],
    devices: tables.Devices = None,
) -> Annotated[Report, TableResult("x and y of each point of the line", dimensional=True)]:
    """The points of one line that runs along every pipe, so that an x-y chart draws the plan.

    It has at most twice as many points as the network has links. Nodes with no x or y are left
    out with their links. One line cannot draw separate parts, so it draws the largest.
    """
    pipes, nodes = matched(pipes, nodes, devices)
    index = node_index(nodes)
    links = list(zip(*(ends.tolist() for ends in pipe_ends(pipes, index)), strict=True))
    for ends in zip(devices["from"], devices["to"], strict=True) if devices else ():
        if ends[0] != ends[1] and all(name in index for name in ends):
            links.append((index[ends[0]], index[ends[1]]))
    placed = ~np.isnan(nodes["x"] + nodes["y"])
    caution_rows(nodes, ~placed & placed.any(), "it has no x or y, so is not on the plan", "x")
    neighbours: list[set[int]] = [set() for _ in range(len(nodes))]
    for start, end in links:
        if placed[start] and placed[end]:
            neighbours[start].add(end)
            neighbours[end].add(start)
    walks = [_walk(neighbours, node) for node in range(len(nodes)) if neighbours[node]]
    caution(len(walks) > 1, f"the plan shows only the largest of {len(walks)} separate parts")
    walk = max(walks, key=len, default=[])
    ids = [nodes["id"][node] for node in walk]
    return COLUMNS.report({"node": ids, "x": nodes["x"][walk], "y": nodes["y"][walk]})
