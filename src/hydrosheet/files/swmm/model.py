"""A sewer's grade line as the nodes and conduits of a SWMM model, in SI.

SWMM keeps one flow and two depths for a conduit, so it cannot follow a backwater curve along one.
A pipe whose depth changes much is therefore divided, at sealed nodes.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hydrosheet.calc.sewers.grade_line import GradeLine
from hydrosheet.calc.sewers.tree import key

_LONGEST_NAME = 60
_EVEN = 0.03  # m: a change of depth that one conduit follows well enough
_SHORTEST = 8.0  # m; SWMM's time step shrinks with its shortest conduit


@dataclass(eq=False)
class Node:
    """`ground` is NaN where it is sealed. An outfall's `tailwater` is NaN where it is free."""

    name: str
    invert: float
    place: tuple[float, float]
    ground: float = np.nan
    inflow: float = 0.0
    tailwater: float = np.nan


@dataclass(eq=False)
class Link:
    name: str
    start: Node
    end: Node
    length: float
    diameter: float
    n: float
    inverts: tuple[float, float]
    entry_loss: float


@dataclass
class Model:
    junctions: list[Node] = field(default_factory=list)
    outfalls: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    renamed: dict[str, str] = field(default_factory=dict)  # ours, and SWMM's
    divided: int = 0


class Names:
    """Names that SWMM can read and tell apart. Those that already are so are kept."""

    def __init__(self, wanted: list[str]) -> None:
        self._taken: set[str] = set()
        sound = {name: self.fresh(name) for name in wanted if self._readable(name) == name}
        self.of = {name: sound.get(name) or self.fresh(name) for name in wanted}

    @staticmethod
    def _readable(name: str) -> str:
        printable = "".join(letter if letter.isprintable() else "_" for letter in name)
        return re.sub(r'[\s;"\[\]]', "_", printable)[:_LONGEST_NAME]

    def fresh(self, wanted: str) -> str:
        name, count = self._readable(wanted), 1
        while name.upper() in self._taken:
            count += 1
            name = f"{self._readable(wanted)}_{count}"
        self._taken.add(name.upper())
        return name


def _places(line: GradeLine) -> tuple[list[float], list[float]]:
    """A diagram, for want of coordinates: chainage across, and a row for each branch."""
    tree, lengths = line.tree, line.rows["length"]
    x, y = [0.0] * len(lengths), [0.0] * len(lengths)
    gap, row = float(np.median(lengths)) / 2, -1
    waiting = [(reach, True) for reach in np.flatnonzero(tree.is_last).tolist()]
    while waiting:
        reach, branches = waiting.pop()
        below = tree.following[reach]
        if branches:
            row += 1
        x[reach], y[reach] = (0.0 if below is None else x[below]) - lengths[reach], row * gap
        waiting += [(inlet, True) for inlet in tree.incoming[reach][1:]]
        waiting += [(inlet, False) for inlet in tree.incoming[reach][:1]]
    return x, y


def _cuts(line: GradeLine, reach: int, loss_k: float) -> list[float]:
    """The shares of its length at which a pipe is divided, with its two ends."""
    pipe, water = line.pipes[reach], line.water[reach]
    length = line.rows["length"][reach]
    shortest = _SHORTEST / length

    def is_even(start: float, end: float) -> bool:
        """Just under the crown the friction changes far more than the depth does."""
        shares = start, (start + end) / 2, end
        depths = [min(line.depth_along(reach, share), pipe.diameter) for share in shares]
        friction = np.ptp([pipe.friction_slope(depth) for depth in depths]) * (end - start) * length
        return np.ptp(depths) <= _EVEN and (
            friction <= _EVEN / 5 or max(depths) < 0.9 * pipe.diameter
        )

    def halved(start: float, end: float) -> list[float]:
        if end - start < 2 * shortest or is_even(start, end):
            return [end]
        return [*halved(start, (start + end) / 2), *halved((start + end) / 2, end)]

    if water.state in ("dry", "supercritical"):
        return [0.0, 1.0]
    loss = loss_k * pipe.velocity_head(water.depth_from)
    if water.depth_from < pipe.diameter and loss > _EVEN / 2 and shortest < 0.5:
        return [0.0, shortest, *halved(shortest, 1.0)]  # so that the loss falls at the manhole
    return [0.0, *halved(0.0, 1.0)]


def build_model(line: GradeLine, divide: bool) -> Model:
    rows, tree = line.rows, line.tree
    manholes, pipes = Names([*rows["from"], *tree.outfalls]), Names(tree.ids)
    renamed = {a: b for names in (manholes, pipes) for a, b in names.of.items() if a != b}
    model = Model(renamed=renamed)
    x, y = _places(line)
    lowest = np.fmin(rows["invert_from"], tree.of_inlets(rows["invert_to"], np.fmin))
    for reach, name in enumerate(rows["from"]):
        inflow = rows["design_flow"][reach] - rows["design_flow"][tree.incoming[reach]].sum()
        place, ground = (x[reach], y[reach]), line.ground_from[reach]
        model.junctions.append(Node(manholes.of[name], lowest[reach], place, ground, inflow))
    unused = {key(name): manholes.of[name] for name in tree.outfalls}
    for reach, below in enumerate(tree.following):
        if below is None:  # in SWMM only one conduit may reach an outfall
            name = unused.pop(key(rows["to"][reach]), "") or manholes.fresh(rows["to"][reach])
            end = Node(name, rows["invert_to"][reach], (0.0, y[reach]))
            end.tailwater = line.tailwater[reach] if line.tailwater[reach] > end.invert else np.nan
            model.outfalls.append(end)
        else:
            end = model.junctions[below]
        loss_k = line.equivalent_k(reach)
        cuts = _cuts(line, reach, loss_k) if divide else [0.0, 1.0]
        _add_pipe(model, line, reach, end, cuts, loss_k, (manholes, pipes))
    return model


def _add_pipe(
    model: Model,
    line: GradeLine,
    reach: int,
    end: Node,
    cuts: list[float],
    loss_k: float,
    names: tuple[Names, Names],
) -> None:
    """The first part keeps the pipe's name."""
    rows, pipe, start = line.rows, line.pipes[reach], model.junctions[reach]
    name = names[1].of[line.tree.ids[reach]]
    inverts = np.interp(cuts, (0, 1), (rows["invert_from"][reach], rows["invert_to"][reach]))
    xs, ys = (np.interp(cuts, (0, 1), ends) for ends in zip(start.place, end.place, strict=True))
    inner = [
        Node(names[0].fresh(f"{name}.{at}"), inverts[at], (xs[at], ys[at]))
        for at in range(1, len(cuts) - 1)
    ]
    model.junctions += inner
    model.divided += bool(inner)
    for at, (upper, lower) in enumerate(pairwise([start, *inner, end])):
        depth = line.depth_along(reach, (cuts[at] + cuts[at + 1]) / 2)
        model.links.append(
            Link(
                names[1].fresh(f"{name}.{at}") if at else name,
                upper,
                lower,
                (cuts[at + 1] - cuts[at]) * rows["length"][reach],
                pipe.diameter,
                pipe.manning_n(depth),
                (inverts[at], inverts[at + 1]),
                0.0 if at else loss_k,
            )
        )
