"""A formula that was filled down or across is parsed once, for all its cells."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property

from hydrosheet.files.xlsx.address import Position
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.files.xlsx.formula import mover, shift
from hydrosheet.formulas.tree import Address, CellRef, Function, Node, RangeRef, RelativeCell


@dataclass(eq=False)
class Shape:
    """A formula, as all the cells that it was filled into have it."""

    text: str
    home: Address  # the cell that `text` is from
    tree: Node

    @cached_property
    def cells(self) -> tuple[RelativeCell, ...]:
        return tuple(dict.fromkeys(n.cell for n in self.tree.walk() if isinstance(n, CellRef)))

    @cached_property
    def ranges(self) -> tuple[RangeRef, ...]:
        return tuple(node for node in self.tree.walk() if isinstance(node, RangeRef))

    @cached_property
    def calls(self) -> frozenset[str]:
        return frozenset(node.name for node in self.tree.walk() if isinstance(node, Function))

    @cached_property
    def kinds(self) -> frozenset[type[Node]]:
        return frozenset(map(type, self.tree.walk()))

    @cached_property
    def numbers(self) -> frozenset[float]:
        return frozenset(n.number for n in self.tree.walk() if n.number is not None)

    def written(self, at: Address, node: Node | None = None) -> str:
        """The formula, or a part of it, as it reads in the cell `at`."""
        text = self.text if node is None else self.text[node.start : node.end]
        return text if at == self.home else shift(text, at[1] - self.home[1], at[2] - self.home[2])


def shapes_on(
    book: Book, sheet: Sheet, shape_of: Callable[[str, Address], Shape]
) -> dict[Position, Shape]:
    """The shape of each formula of a sheet. `shape_of` is called for each new one."""
    shapes: dict[Position, Shape] = {}
    known: dict[Hashable, Shape] = {}
    # By column: the last formula that had to be read, with its row and its setting.
    above: dict[int, tuple[Callable[[int, int], str], int, Hashable, Shape]] = {}
    for at, text in sheet.formulas.items():
        row, column = at
        setting = at in sheet.arrays, "[" in text and _table_around(book, sheet, at)
        last = above.get(column)
        if last and last[2] == setting and last[0](row - last[1], 0) == text:
            shapes[at] = last[3]
            continue
        moved = mover(text)
        key = moved(1 - row, 1 - column), setting
        if key not in known:
            known[key] = shape_of(text, (sheet.name, row, column))
        shapes[at] = known[key]
        above[column] = moved, row, setting, known[key]
    return shapes


def _table_around(book: Book, sheet: Sheet, at: Position) -> str:
    """It gives [@Flow] its meaning."""
    around = (t.name for t in book.tables if t.sheet == sheet.name and t.area.holds(at))
    return next(around, "")
