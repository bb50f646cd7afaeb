"""A workbook as it was saved: its values, the trees of its formulas, and who reads whom."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from hydrosheet.cells.values import Cell
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import Area, cell_name, place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.shapes import Shape, shapes_on
from hydrosheet.formulas.tree import (
    Address,
    CellRef,
    Function,
    Name,
    Node,
    RangeOperation,
    RangeRef,
    Unreadable,
)

MOST_NODES = 20_000  # in one formula with its names written out

_OF_ONE_VALUE = ("IF", "IFERROR", "ROUND", "SQRT", "POWER", "ABS", "SIGN", "LN", "LOG", "LOG10")


class Workbook:
    def __init__(self, book: Book) -> None:
        if sum(len(sheet.formulas) for sheet in book.sheets.values()) > limits.MOST_FORMULAS:
            raise limits.too_large(book.label, "its number of formulas", limits.MOST_FORMULAS)
        self.book = book
        self.values: dict[Address, Cell] = {
            (name, *at): value
            for name, sheet in book.sheets.items()
            for at, value in sheet.values.items()
        }
        self.resolver = Resolver(book)
        self.shapes: dict[Address, Shape] = {
            (name, *at): shape
            for name, sheet in book.sheets.items()
            for at, shape in shapes_on(book, sheet, self.shape_of).items()
        }

    def shape_of(self, text: str, at: Address) -> Shape:
        tree = self.resolver.tree(text, at)
        if any(count == MOST_NODES for count, _ in enumerate(tree.walk())):
            tree = Unreadable("it is too long, with its names written out", end=len(text))
        sheet = self.book.sheets.get(at[0])
        if sheet and at[1:] not in sheet.arrays:
            _intersect(tree)
        return Shape(text, at, tree)

    @cached_property
    def last_rows(self) -> dict[str, int]:
        return {name: sheet.extent().bottom for name, sheet in self.book.sheets.items()}

    def number(self, at: Address) -> float | None:
        value = self.values.get(at)
        return float(value) if isinstance(value, int | float) and type(value) is not bool else None

    def is_typed(self, at: Address) -> bool:
        return at not in self.shapes and self.number(at) is not None

    def formula(self, at: Address) -> str:
        return self.book.sheets[at[0]].formulas.get(at[1:], "")

    def filled(self, sheet: str, area: Area) -> list[Address]:
        """The cells of a range that hold something, row by row."""
        if area.size <= len(self.book.sheets[sheet].values) + 1000:
            every = ((sheet, *at) for at in area.cells())
            return [at for at in every if at in self.values or at in self.shapes]
        return [(sheet, *at) for at in sorted(self.book.sheets[sheet].values) if area.holds(at)]

    def precedents(self, at: Address) -> list[Address]:
        """The cells that a formula names one by one."""
        shape = self.shapes.get(at)
        return [cell.seen_from(at) for cell in shape.cells] if shape else []

    def readers(self, at: Address) -> list[Address]:
        """The formulas that read a cell, alone or in a range."""
        singly, in_columns, widely = self._readers
        sheet, row, column = at
        ranges = [*in_columns.get((sheet, column, row // 64), ()), *widely.get(sheet, ())]
        within = [reader for area, by in ranges if area.holds(at[1:]) for reader in by]
        return [*singly.get(at, ()), *within]

    @cached_property
    def _readers(self) -> tuple[dict, dict, dict]:
        singly, by_range = defaultdict(list), defaultdict(list)
        for at, shape in self.shapes.items():
            for cell in shape.cells:
                singly[cell.seen_from(at)].append(at)
            for node in shape.ranges:
                by_range[node.area(at)].append(at)
        in_columns, widely = defaultdict(list), defaultdict(list)
        for (sheet, area), by in by_range.items():
            bands = range(area.top // 64, area.bottom // 64 + 1)
            if area.width * len(bands) > 64:
                widely[sheet].append((area, by))
                continue
            for column in range(area.left, area.right + 1):
                for band in bands:
                    in_columns[sheet, column, band].append((area, by))
        return singly, in_columns, widely

    def dependants(self, at: Address, most: int) -> list[Address]:
        """The cells whose values follow from this one, nearest first."""
        found, seen = [at], {at}
        for cell in found:
            for reader in self.readers(cell):
                if reader not in seen:
                    seen.add(reader)
                    found.append(reader)
                if len(found) > most:
                    return found[1:]
        return found[1:]

    @cached_property
    def in_order(self) -> list[Address]:
        """Every formula cell, after the cells that it names; a circle is cut where it closes."""
        order, seen = [], set()
        for start in self.shapes:
            if start in seen:
                continue
            seen.add(start)
            path: list[tuple[Address, Iterator[Address]]] = [(start, iter(self.precedents(start)))]
            while path:
                for cell in path[-1][1]:
                    if cell not in seen and cell in self.shapes:
                        seen.add(cell)
                        path.append((cell, iter(self.precedents(cell))))
                        break
                else:
                    order.append(path.pop()[0])
        return order


def _intersect(tree: Node) -> None:
    """In plain arithmetic, the name of a column stands for its cell in the formula's own row."""
    waiting = [tree]
    for node in waiting:
        if isinstance(node, Name) and isinstance(cells := node.args[0], RangeRef):
            first, last = cells.first, cells.last
            if first.column == last.column and not (first.column_moves or first.row_moves):
                if not last.row_moves:
                    node.rows = range(first.row, last.row + 1)
                node.args = (CellRef(first._replace(row=0, row_moves=True)),)
        elif not isinstance(node, Name | Function | RangeOperation) or node.is_call(*_OF_ONE_VALUE):
            waiting += node.args


def shown(at: Address, seen_from: str = "") -> str:
    """A cell's name in a message about the sheet `seen_from`."""
    return cell_name(at[1:]) if at[0] == seen_from else place(at[0], at[1:])
