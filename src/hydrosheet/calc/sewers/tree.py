"""A sewer network as a tree of reaches, each flowing from one manhole to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.columns import spellings
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Column, Number, Text
from hydrosheet.core.quantities import FLOW
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote
from hydrosheet.core.working import caution

ID = Column(
    "id",
    Text("Name of the reach; from-to if blank"),
    aliases=(*columns.LINK_ID, *spellings("sewer, section, collecteur, colector, coletor")),
    unique=True,
)
TREE_COLUMNS = (
    ID,
    Column("from", Text("Upstream manhole"), aliases=columns.FROM, required=True),
    Column("to", Text("Downstream manhole"), aliases=columns.TO, required=True),
)
PEAK_INFLOW = Column(
    "peak_inflow",
    Number(FLOW, "Flow that enters here and is carried on as it is", least=0, most=1e4),
    aliases=spellings("""
    pumped flow, pumped inflow, fixed inflow, fixed flow, base flow, point flow, point load,
    debit ponctuel, debit de refoulement, apport de pointe, caudal puntual, caudal bombeado,
    vazao concentrada, vazao pontual"""),
)

_ENDS = {
    "from": spellings("from, up, upstream, us, start, top, amont, inicial, aguas arriba, montante"),
    "to": spellings("to, down, downstream, ds, end, bottom, aval, final, aguas abajo, jusante"),
}


def at_end(names: Sequence[str], end: str) -> tuple[str, ...]:
    """The headings of a level at the "from" or "to" end: "GL up", "upstream GL" and so on."""
    pairs = list(product(names, _ENDS[end]))
    return (*(f"{name} {word}" for name, word in pairs), *(f"{w} {name}" for name, w in pairs))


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

    def accumulated(self, local: Real) -> Real:
        """For each reach, the sum of its own value and all those upstream. A blank is 0."""
        totals = np.nan_to_num(local).tolist()
        for reach in self.order:
            totals[reach] += sum(totals[above] for above in self.incoming[reach])
        return np.array(totals, dtype=float)


def read_tree(rows: Rows) -> Tree:
    """The tree of a table whose rows are in any order. Forks, loops and twins are named."""
    starts, ends = rows["from"], rows["to"]
    ids = [name or f"{a}-{b}" for name, a, b in zip(rows["id"], starts, ends, strict=True)]
    leaving: dict[str, int] = {}
    named: dict[str, int] = {}
    for reach, start in enumerate(starts):
        if (twin := named.setdefault(key(ids[reach]), reach)) != reach:
            raise InputError(
                f"{rows.where(reach)}: duplicate reach {quote(ids[reach])}, also on "
                f"{rows.where(twin)}"
            )
        if (other := leaving.setdefault(key(start), reach)) != reach:
            raise DomainError(
                f"{rows.where(reach)}: the sewer forks at manhole {quote(start)}, which both "
                f"{quote(ids[other])} and {quote(ids[reach])} leave. Are from and to swapped? "
                "Where two sewers start at one summit, give each its own manhole"
            )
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
            f"{rows.where(loop[0])}: the flow goes round in a loop, through "
            f"{listing(ids[reach] for reach in loop)}"
        )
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
