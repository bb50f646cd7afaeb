"""A formula as a tree that does not depend on the cell in which it stands.

So a column that was filled down has one tree. Every node knows where it stands in the formula's
text, and brackets are kept, so that a part of a formula can be quoted or replaced.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import NamedTuple, TypeAlias

from hydrosheet.cells.values import CellError, Grid
from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, Area

Address: TypeAlias = tuple[str, int, int]  # sheet, row, column


class RelativeCell(NamedTuple):
    """A cell. A row or column that moves is held as its distance from the formula's own."""

    sheet: str
    row: int
    column: int
    row_moves: bool = False
    column_moves: bool = False

    def seen_from(self, at: Address) -> Address:
        """What leaves the sheet comes in at the other side, as it does in a defined name."""
        sheet, row, column, row_moves, column_moves = self
        if row_moves:
            row = (row + at[1] - 1) % LAST_ROW + 1
        if column_moves:
            column = (column + at[2] - 1) % LAST_COLUMN + 1
        return sheet, row, column


@dataclass(eq=False, slots=True, kw_only=True)
class Node:
    """It is written at formula[start:end]. Two nodes are equal only if they are the same node."""

    args: tuple["Node", ...] = ()
    start: int = 0
    end: int = 0

    def walk(self) -> Iterator["Node"]:
        """This node and all beneath it, in the order in which they are written."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += node.args[::-1]

    def bare(self) -> "Node":
        """What stands inside any brackets, names or "@"."""
        node = self
        while isinstance(node, Wrapper):
            node = node.args[0]
        return node

    def is_call(self, *names: str) -> bool:
        return isinstance(self, Function) and self.name in names

    @property
    def number(self) -> float | None:
        """Its value, if it is a number typed in the formula."""
        return self.value if isinstance(self, Constant) and type(self.value) is float else None

    @property
    def is_number(self) -> bool:
        return self.number is not None

    @property
    def signature(self) -> tuple[object, ...]:
        """Equal for nodes that differ only in their place and in what is beneath them."""
        own = (getattr(self, each.name) for each in fields(self) if not each.kw_only)
        return type(self), *(str(value) if type(value) is list else value for value in own)


@dataclass(eq=False, slots=True)
class Constant(Node):
    value: float | str | bool | None  # None is the argument between two commas


@dataclass(eq=False, slots=True)
class ArrayConstant(Node):
    rows: Grid


@dataclass(eq=False, slots=True)
class ErrorValue(Node):
    """An error that is typed in the formula, or a sheet, name or table that does not exist."""

    error: CellError


@dataclass(eq=False, slots=True)
class CellRef(Node):
    cell: RelativeCell

    def area(self, at: Address) -> tuple[str, Area]:
        sheet, row, column = self.cell.seen_from(at)
        return sheet, Area(row, column, row, column)


@dataclass(eq=False, slots=True)
class RangeRef(Node):
    first: RelativeCell
    last: RelativeCell

    def area(self, at: Address) -> tuple[str, Area]:
        (sheet, top, left), (_, bottom, right) = self.first.seen_from(at), self.last.seen_from(at)
        if top > bottom:
            top, bottom = bottom, top
        if left > right:
            left, right = right, left
        return sheet, Area(top, left, bottom, right)


@dataclass(eq=False, slots=True)
class Local(Node):
    """A name that LET or LAMBDA gives, in capitals."""

    name: str
    optional: bool = False  # a parameter that a call may leave out


@dataclass(eq=False, slots=True)
class Unknown(Node):
    """Something whose value cannot be known here."""

    reason: str


class Link(Unknown):
    """Cells or a name in another file."""

    __slots__ = ()


class Unreadable(Unknown):
    """A whole formula that is beyond the parser or the limits."""

    __slots__ = ()


class Wrapper(Node):
    """It stands for its one argument."""

    __slots__ = ()


class Group(Wrapper):
    """Brackets."""

    __slots__ = ()


class Single(Wrapper):
    """The operator "@": of a range, the cell that is in line with the formula."""

    __slots__ = ()


@dataclass(eq=False, slots=True)
class Name(Wrapper):
    """A defined name, a part of a table, or a range on several sheets.

    The places of the nodes beneath it are not places in this formula. A table's "this row" has a
    meaning only in `rows`.
    """

    text: str
    rows: range | None = None


@dataclass(eq=False, slots=True)
class Function(Node):
    """A call. `name` is in capitals, without the prefixes that a file adds."""

    name: str
    owner: str = ""  # the sheet, file or add-in that is named before it
    ours: bool = False
    is_new: bool = field(default=False, kw_only=True)  # marked as a spreadsheet's own by "_xlfn."


class Invocation(Node):
    """A call of a LAMBDA that has no defined name. The first argument is what is called."""

    __slots__ = ()


@dataclass(eq=False, slots=True)
class Sum(Node):
    signs: tuple[int, ...]  # 1 or -1 for each argument; the first is 1


@dataclass(eq=False, slots=True)
class Product(Node):
    powers: tuple[int, ...]  # 1 for a factor and -1 for a divisor; the first is 1


class Power(Node):
    __slots__ = ()


class Minus(Node):
    __slots__ = ()


class Percent(Node):
    __slots__ = ()


class Join(Node):
    """Any number of texts with "&" between them."""

    __slots__ = ()


@dataclass(eq=False, slots=True)
class Comparison(Node):
    sign: str


@dataclass(eq=False, slots=True)
class RangeOperation(Node):
    sign: str  # ":" spans its ranges, " " is what they share, and "," is all of them
