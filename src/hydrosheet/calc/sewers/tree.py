"""A sewer network as a tree of reaches, each flowing from one manhole to the next."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hydrosheet.core.arrays import Flags, Floats
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote, suggest
from hydrosheet.core.working import caution


def key(name: str) -> str:
    """Names match whatever their case and spaces, or "MH 1" would drain nothing into "mh1"."""
    return name.casefold().replace(" ", "")


@dataclass(frozen=True)
class Tree:
    """Reaches are numbered as the table's rows. `order` puts each after all that drain into it."""

    ids: list[str]
    order: list[int]
    incoming: list[list[int]]
    following: list[int | None]
    outfalls: list[str]

    def accumulated(self, local: Floats) -> Floats:
        """For each reach, the sum of its own value and all those upstream. A blank is 0."""
        totals = np.nan_to_num(local).tolist()
        for reach in self.order:
            totals[reach] += sum(totals[above] for above in self.incoming[reach])
        return np.array(totals, dtype=float)

    def of_inlets(self, values: Floats, pick: np.ufunc) -> Floats:
        """The least or greatest value among the reaches that drain into each; NaN at a head."""
        inner = [reach for reach, below in enumerate(self.following) if below is not None]
        picked = np.full(len(values), np.nan)
        pick.at(picked, np.array([self.following[reach] for reach in inner], int), values[inner])
        return picked

    @property
    def is_last(self) -> Flags:
        """The reaches that end at an outfall."""
        return np.array([below is None for below in self.following], dtype=bool)

    def places_of(self, rows: Rows, column: str) -> list[int]:
        """The reach that each row of another table names."""
        places = {key(name): reach for reach, name in enumerate(self.ids)}
        for at, name in enumerate(rows[column]):
            if key(name) not in places:
                problem = f"there is no reach {quote(name)}{suggest(name, self.ids)}"
                raise InputError(problem).at(rows.place(at, column))
        return [places[key(name)] for name in rows[column]]


def read_tree(rows: Rows) -> Tree:
    """The tree of a table whose rows are in any order. Forks, loops and twins are named."""
    starts, ends = rows["from"], rows["to"]
    ids = [name or f"{a}-{b}" for name, a, b in zip(rows["id"], starts, ends, strict=True)]
    leaving: dict[str, int] = {}
    named: dict[str, int] = {}
    for reach, start in enumerate(starts):
        if (twin := named.setdefault(key(ids[reach]), reach)) != reach:
            raise InputError(f"duplicate reach {quote(ids[reach])}, also on {rows.where(twin)}").at(
                rows.place(reach)
            )
        if (other := leaving.setdefault(key(start), reach)) != reach:
            raise DomainError(
                f"the sewer forks at manhole {quote(start)}, which both "
                f"{quote(ids[other])} and {quote(ids[reach])} leave. Are from and to swapped? "
                "Where two sewers start at one summit, give each its own manhole"
            ).at(rows.place(reach, "from"))
    following = [leaving.get(key(end)) for end in ends]
    incoming: list[list[int]] = [[] for _ in ids]
    for reach, below in enumerate(following):
        if below is not None:
            incoming[below].append(reach)
    waiting = [len(above) for above in incoming]
    order = [reach for reach, count in enumerate(waiting) if not count]
    for reach in order:  # it grows as the reaches below come free
        if (below := following[reach]) is not None:
            waiting[below] -= 1
            if not waiting[below]:
                order.append(below)
    if len(order) < len(ids):
        loop = path_from(next(reach for reach, count in enumerate(waiting) if count), following)
        raise DomainError(
            f"the flow goes round in a loop, through {listing(ids[reach] for reach in loop)}, "
            "and reaches no outfall"
        ).at(rows.place(loop[0], "to"))
    last = (end for end, below in zip(ends, following, strict=True) if below is None)
    outfalls = list({key(end): end for end in last}.values())
    caution(
        len(outfalls) > 1,
        f"there are {len(outfalls)} outfalls, {listing(outfalls)}: is a manhole misspelt?",
    )
    return Tree(ids, order, incoming, following, outfalls)


def path_from(reach: int, following: Sequence[int | None]) -> list[int]:
    """The reaches from this one down to its outfall, or once round its loop."""
    path = [reach]
    while (below := following[path[-1]]) not in (None, reach):
        assert below is not None
        path.append(below)
    return path


def run_of(rows: Rows, tree: Tree, start: str, end: str = "") -> list[int]:
    """The reaches from one manhole down to another. Where either is blank, the longest such run."""
    following = tree.following
    if end:
        arrives = [key(name) == key(end) for name in rows["to"]]
        if not any(arrives):
            nearest = suggest(end, rows["to"])
            raise InputError(f"end: no reach arrives at manhole {quote(end)}{nearest}")
        following = [
            None if last else below for last, below in zip(arrives, following, strict=True)
        ]
    else:
        arrives = tree.is_last.tolist()
    remaining = np.full(len(rows), -np.inf)
    for reach in reversed(tree.order):
        if arrives[reach]:
            remaining[reach] = rows["length"][reach]
        elif (below := following[reach]) is not None:
            remaining[reach] = rows["length"][reach] + remaining[below]
    if not start:
        return path_from(int(remaining.argmax()), following) if len(rows) else []
    first = next((at for at, name in enumerate(rows["from"]) if key(name) == key(start)), None)
    if first is None:
        nearest = suggest(start, rows["from"])
        raise InputError(f"start: no reach leaves manhole {quote(start)}{nearest}")
    if remaining[first] < 0:
        raise InputError(f"end: manhole {quote(end)} is not downstream of {quote(start)}")
    return path_from(first, following)
