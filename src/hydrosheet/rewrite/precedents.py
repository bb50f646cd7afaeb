"""Which cells an old and a new formula depend on, and so which must be varied to compare them."""

from collections.abc import Iterator

from hydrosheet.formulas.tree import Address, CellRef, Node, RangeRef
from hydrosheet.formulas.workbook import Workbook

DEPTH = 9  # of helper cells behind helper cells
MOST_CELLS = 2000
_SHARED_DEPTH = 3


class Reach:
    """`inputs` are the cells that both formulas start from; what is behind them does not matter.

    The old formula may get to them through `helpers`, which the new one passes over. It may also
    read `lost` cells, which the new one does not follow.
    """

    def __init__(self, workbook: Workbook, at: Address, old: Node, new: Node) -> None:
        self.workbook, self.at, self.old = workbook, at, old
        self.inputs = dict.fromkeys(cells_of(workbook, new, at))
        self.helpers: list[Address] = []
        self.lost: list[Address] = []
        self.is_circular = False
        self._shared: set[Address] = set()  # formulas between the inputs and the new formula
        self._walk()
        for _ in range(DEPTH):
            if not self._move_back():
                break
            self._walk()

    def _walk(self) -> None:
        self.helpers, self.lost, seen = [], [], set()
        waiting = [(cell, 0) for cell in cells_of(self.workbook, self.old, self.at)]
        for cell, depth in waiting:
            self.is_circular |= cell == self.at
            if cell in seen or cell in self.inputs or cell == self.at:
                continue
            seen.add(cell)
            if cell not in self.workbook.shapes or depth == DEPTH or len(seen) > MOST_CELLS:
                self.lost.append(cell)
                continue
            if cell not in self._shared:
                self.helpers.append(cell)
            waiting += [(each, depth + 1) for each in read_by(self.workbook, cell)]

    def _move_back(self) -> bool:
        """An input is not free to vary if the old formula also reads what it is worked out from."""
        lost = set(self.lost)
        tied = [cell for cell in self.inputs if lost and not lost.isdisjoint(self._behind(cell))]
        self._shared.update(tied)
        cells = [*self.inputs, *(each for cell in tied for each in read_by(self.workbook, cell))]
        computed = {*self._shared, *self.helpers, self.at}
        self.inputs = {cell: None for cell in cells if cell not in computed}
        return bool(tied)

    def _behind(self, cell: Address) -> set[Address]:
        found, layer = set(), [cell]
        for _ in range(_SHARED_DEPTH):
            layer = [c for each in layer if each != self.at for c in self.workbook.precedents(each)]
            found.update(layer)
        return found

    def dropped(self) -> Iterator[tuple[Node, Address]]:
        """Every node of the old formula and of its helpers, with its cell."""
        trees = [(self.old, self.at), *((self.workbook.shapes[h].tree, h) for h in self.helpers)]
        return ((node, host) for tree, host in trees for node in tree.walk())


def cells_of(workbook: Workbook, node: Node, at: Address) -> Iterator[Address]:
    """The cells that a part of a formula reads, alone or in ranges."""
    for each in node.walk():
        if isinstance(each, CellRef):
            yield each.cell.seen_from(at)
        elif isinstance(each, RangeRef):
            yield from workbook.filled(*each.area(at))[:MOST_CELLS]


def read_by(workbook: Workbook, at: Address) -> Iterator[Address]:
    shape = workbook.shapes.get(at)
    return cells_of(workbook, shape.tree, at) if shape else iter(())
