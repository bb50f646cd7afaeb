"""The view from one cell, which records what it looked at so that its neighbours need not."""

import math
import re
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.layout import Layout
from hydrosheet.audit.readings import Reading
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Node, RangeRef, RelativeCell
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook, shown

if TYPE_CHECKING:
    from hydrosheet.audit.algebra.monomials import Atom

Shift: TypeAlias = tuple[int, int]  # rows and columns from the cell that was studied

_MENTION = re.compile("\ue000([0-9]+)\ue001")


class Spot(NamedTuple):
    """A cell, and whether it moves when the formula that reaches it is filled down or across."""

    sheet: str
    row: int
    column: int
    row_moves: bool = True
    column_moves: bool = True

    def at(self, shift: Shift = (0, 0)) -> Address:
        sheet, row, column, row_moves, column_moves = self
        return sheet, row + shift[0] * row_moves, column + shift[1] * column_moves

    def reaching(self, cell: RelativeCell) -> "Spot":
        moves = self.row_moves and cell.row_moves, self.column_moves and cell.column_moves
        return Spot(*cell.seen_from(self[:3]), *moves)


class Knowledge:
    """What is known of a workbook's cells so far."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook, self.layout = workbook, Layout(workbook)
        self.evaluator = WhatIf(workbook)
        self.wet_sheets: set[str] = set()  # those with any label that could be of our trade
        self.wetted: set[Address] = set()  # the areas and perimeters that a law reads
        self.hints: dict[Address, str] = {}
        self.readings: dict[Address, list[Reading]] = {}
        self.labels: dict[Address, Label] = {}
        self._signatures: dict[Address, int] = {}
        self._numbered: dict[object, int] = {}

    def own_label(self, at: Address) -> Label:
        label = self.layout.label(at)
        if at in self.wetted:
            label = label._replace(narrower=label.narrower | {"wetted"})
        if at in self.hints and not label.words:
            return label._replace(words=frozenset({self.hints[at]}))
        return label

    def label(self, at: Address) -> Label:
        return self.labels.get(at) or self.own_label(at)

    def state(self, at: Address) -> str:
        readings = self.readings.get(at)
        if not readings or readings[0].verdict == "unsure":
            return ""
        return "fault" if not readings[0].is_sound else "part" if readings[0].is_part else "whole"

    def signature(self, at: Address) -> int:
        """A number that is the same for cells that any formula would see alike."""
        found = self._signatures.get(at)
        if found is None:
            seen = self.workbook.shapes.get(at), self.label(at), self.state(at)
            found = self._signatures[at] = self._numbered.setdefault(seen, len(self._numbered))
        return found

    def value_with(self, at: Address, parts: dict[Node, float]) -> float | None:
        """A cell's value when some parts of its formula have others."""
        tree = self.workbook.shapes[at].tree
        return parts[tree] if tree in parts else WhatIf(self.workbook, parts=parts).number(tree, at)

    def record(self, at: Address, readings: list[Reading], label: Label) -> None:
        self.readings[at], self.labels[at] = readings, label
        self._signatures.pop(at, None)

    def forget(self) -> None:
        self.readings, self.labels, self._signatures = {}, {}, {}


class Scope:
    def __init__(self, knowledge: Knowledge, at: Address) -> None:
        self.knowledge, self.origin = knowledge, Spot(*at)
        self.workbook, self.evaluator = knowledge.workbook, knowledge.evaluator
        self._seen: dict[Spot, int] = {}
        self._pins: dict[tuple[Node, Spot], object] = {}
        self._sizes: dict[Atom, float | None] = {}
        self._spots: dict[Address, Spot] = {}
        self._twins: set[tuple[Spot, Spot]] = set()
        self._mentions: list[Spot | tuple[Shape, Node | None, Spot]] = []

    def _see(self, spot: Spot) -> Address:
        at = spot[:3]
        if spot not in self._seen and spot != self.origin:
            self._seen[spot] = self.knowledge.signature(at)
        return at

    def shape(self, spot: Spot) -> Shape | None:
        return self.workbook.shapes.get(self._see(spot))

    def label(self, spot: Spot) -> Label:
        return self.knowledge.label(self._see(spot))

    def state(self, spot: Spot) -> str:
        return self.knowledge.state(self._see(spot))

    def size(self, atom: "Atom") -> float | None:
        if atom not in self._sizes:
            self._sizes[atom] = atom.size(self.evaluator)
        return self._sizes[atom]

    def may_open(self, spot: Spot) -> bool:
        return spot[:3] != self.origin[:3] and self.state(spot) != "whole"

    def identity(self, spot: Spot) -> Address:
        """The cell, noting where two references meet on it here but might not in the next row."""
        first = self._spots.setdefault(spot[:3], spot)
        if first != spot:
            self._twins.add((first, spot))
        return spot[:3]

    def pinned(self, node: Node, host: Spot) -> float | None:
        """The value of a node, on which the reading then depends."""
        value = self.evaluator.result(node, host.at())
        if any(isinstance(each, CellRef | RangeRef) for each in node.walk()):
            self._pins[node, host] = value
        return float(value) if isinstance(value, int | float) and math.isfinite(value) else None

    def holds_at(self, shift: Shift) -> bool:
        """Whether a cell so far away, with the same formula, would be read in the same way."""
        rows, columns = shift
        signature = self.knowledge.signature
        for (sheet, row, column, row_moves, column_moves), seen in self._seen.items():
            if signature((sheet, row + rows * row_moves, column + columns * column_moves)) != seen:
                return False
        return all(
            self.evaluator.result(node, host.at(shift)) == value
            for (node, host), value in self._pins.items()
        ) and all(one.at(shift) == other.at(shift) for one, other in self._twins)

    def mention(self, what: Spot | tuple[Shape, Node | None, Spot]) -> str:
        """A mark that stands in a message for a cell's name, or for a piece of a formula."""
        self._mentions.append(what)
        return f"\ue000{len(self._mentions) - 1}\ue001"

    def worded(self, message: str, shift: Shift) -> str:
        def named(mark: re.Match[str]) -> str:
            what = self._mentions[int(mark[1])] if int(mark[1]) < len(self._mentions) else None
            if isinstance(what, Spot):
                return shown(what.at(shift), self.origin.sheet)
            return what[0].written(what[2].at(shift), what[1]) if what else ""

        return _MENTION.sub(named, message) if self._mentions else message
