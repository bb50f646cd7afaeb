"""The loops of the hand method: found, or read from the user's table."""

import re
from collections import deque
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.networks.model import Network
from hydrosheet.core.arrays import Floats, Indices
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Column, Table, Text
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import quote, suggest

LOOPS = Table(
    (
        Column(
            "loop",
            Text("Name"),
            aliases=spellings("id, name, ring, maille, boucle, malla, anel, circuito"),
            required=True,
        ),
        Column(
            "pipes",
            Text("Its pipes in order, with commas between"),
            aliases=spellings("pipe, links, tronçons, conduites, tramos, tuberías, trechos"),
            required=True,
        ),
    ),
    'Your own loops, with a header row: loop, and pipes in order round it ("AB, BC, CA")',
)


class Loop(NamedTuple):
    """A closed ring, or a path between two fixed heads that lie `fall` apart."""

    name: str
    pipes: Indices
    signs: Floats  # 1 where a pipe points along the loop, and -1 where against
    fall: float


def find_loops(network: Network) -> list[Loop]:
    """Each pipe that closes a ring gives a loop: the shortest among the pipes met before it."""
    around: list[list[tuple[int, int]]] = [[] for _ in network.head]
    for pipe in np.flatnonzero(~network.closed).tolist():
        around[network.start[pipe]].append((pipe, int(network.end[pipe])))
        around[network.end[pipe]].append((pipe, int(network.start[pipe])))
    sources = np.flatnonzero(network.fixed).tolist() or [0]
    met: set[int] = set()
    rings = []
    for source in sources:
        seen, queue = {source}, deque([source])
        while queue:
            for pipe, node in around[queue.popleft()]:
                if pipe in met:
                    continue
                if node in seen:
                    ends = int(network.end[pipe]), {int(network.start[pipe])}
                    rings.append([pipe, *_route(around, met, *ends)])
                else:
                    seen.add(node)
                    queue.append(node)
                met.add(pipe)
    loops = [_walk(network, "", _from_first(ring), "") for ring in rings]
    for count, source in enumerate(sources):
        if path := _route(around, met, source, set(sources[:count])):
            loops.append(_walk(network, "", path, "", network.start[path[0]] != source))
    return [loop._replace(name=str(number)) for number, loop in enumerate(loops, 1)]


def _from_first(ring: list[int]) -> list[int]:
    at = ring.index(min(ring))
    return ring[at:] + ring[:at]


def _route(
    around: list[list[tuple[int, int]]], usable: set[int], start: int, goals: set[int]
) -> list[int]:
    """The fewest pipes from a node to the nearest of some others; none if there is no way."""
    routes: dict[int, list[int]] = {start: []}
    queue = deque([start])
    while queue:
        node = queue.popleft()
        if node in goals:
            return routes[node]
        for pipe, far in around[node]:
            if pipe in usable and far not in routes:
                routes[far] = [*routes[node], pipe]
                queue.append(far)
    return []


def _walk(network: Network, name: str, pipes: list[int], where: str, back: bool = False) -> Loop:
    """Follow pipes end to end, along the first or `back` against it, in either order of listing."""
    first = (network.end if back else network.start)[pipes[0]]
    for order in (pipes, [pipes[0], *reversed(pipes[1:])]):
        node, signs = first, {}
        for pipe in order:
            if node not in (network.start[pipe], network.end[pipe]):
                break
            signs[pipe] = 1.0 if node == network.start[pipe] else -1.0
            node = network.start[pipe] + network.end[pipe] - node
        else:
            fall = 0.0 if node == first else network.head[first] - network.head[node]
            if not np.isnan(fall):
                return Loop(name, np.array(pipes), np.array([signs[p] for p in pipes]), fall)
    raise DomainError(
        f"{where}: its pipes must join end to end, round a ring or from one fixed head to another"
    )


def split_names(text: str, known: dict[str, int]) -> list[str]:
    """The names in a list, parted by commas, semicolons or spaces unless they hold one."""
    parts = [text] if text in known else [part.strip() for part in re.split("[,;]", text)]
    whole = (([p] if p in known or p[1:] in known else p.split()) for p in parts)
    return [name for names in whole for name in names]


def read_loops(network: Network, rows: Rows, needed: int) -> list[Loop]:
    """Rows with the same name make one loop. A minus sign marks a pipe that points against it."""
    index = network.link_index
    listed: dict[str, list[tuple[int, bool]]] = {}
    places: dict[str, str] = {}
    for at, (name, text) in enumerate(zip(rows["loop"], rows["pipes"], strict=True)):
        where = places.setdefault(name, rows.where(at))
        for word in split_names(text, index):
            pipe = word if word in index else word.lstrip("+-−")
            if pipe not in index:
                raise InputError(f"{where}: unknown pipe {quote(pipe)}{suggest(pipe, index)}")
            if network.closed[index[pipe]]:
                raise DomainError(f"{where}: pipe {quote(pipe)} is closed")
            listed.setdefault(name, []).append((index[pipe], word != pipe and word[0] != "+"))
    loops = []
    for name, members in listed.items():
        pipes, against = [pipe for pipe, _ in members], np.array([minus for _, minus in members])
        if len(set(pipes)) < len(pipes):
            raise DomainError(f"{places[name]}: a pipe is listed twice")
        loop = _walk(network, name, pipes, places[name], against[0])
        if against[1:].any() and (against != (loop.signs < 0)).any():
            wrong = network.link_ids[pipes[int((against != (loop.signs < 0)).argmax())]]
            raise DomainError(f"{places[name]}: the sign of pipe {quote(wrong)} is wrong")
        loops.append(loop)
    incidence = np.zeros((len(loops), len(index)))
    for row, loop in zip(incidence, loops, strict=True):
        row[loop.pipes] = loop.signs
    independent = np.linalg.matrix_rank(incidence) if loops else 0
    if not independent == len(loops) == needed:
        raise DomainError(
            f"loops lists {len(loops)}, of which {independent} are independent, but the network "
            f"has {needed} (counting a path to each further fixed head)"
        )
    return loops
