"""Carrying units through a formula, and noting where two that must agree do not."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hydrosheet.audit.algebra.branches import kept
from hydrosheet.audit.algebra.monomials import has_cells
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.layout import Layout
from hydrosheet.audit.labels.measures import NO_UNIT, Measure, measure
from hydrosheet.audit.units.amounts import AGREED, Amount, Difference, compare
from hydrosheet.formulas.tree import (
    Address,
    CellRef,
    Comparison,
    Minus,
    Node,
    Percent,
    Power,
    Product,
    RangeRef,
    Sum,
)
from hydrosheet.formulas.what_if import WhatIf

MOST_DEPTH = 4  # helper cells with no unit of their own
MOST_LISTED = 12  # cells of a range that are compared

_PURE = frozenset(
    {"friction", "reynolds", "loss coefficient", "specific gravity", "relative roughness"}
    | {"froude", "count", "margin"}
)
_FRACTIONS = frozenset({"efficiency", "runoff", "discharge coefficient"})  # unless they are over 1
_COME_IN = frozenset({"flow", "velocity", "pressure", "level", "power", "area"})
_OF_TIME = re.compile(
    r"\b(h(ou)?rs?|days?|min|sec|hora|d[ií]a|heure|jour|jam\b|hari|stund|tag)", re.I
)


class Clash(NamedTuple):
    """`one` is that of `node`. With no `beside`, the `other` is that of the cell's heading."""

    node: Node
    one: Amount
    other: Amount
    difference: Difference
    beside: Node | None = None


class Outcome(NamedTuple):
    clashes: list[Clash]
    is_checked: bool  # every unit in it was known, and something was compared


class Inference:
    """`doubted` are the cells whose labels are not to be believed."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.workbook = layout, layout.workbook
        self.evaluator = WhatIf(self.workbook)
        self.doubted: set[Address] = set()
        self.helpers: dict[tuple[Address, int], Amount | None] = {}  # by cell and depth

    def doubt(self, cells: Iterable[Address]) -> None:
        self.doubted.update(cells)
        self.helpers.clear()

    def outcome(self, tree: Node, at: Address) -> Outcome:
        walk, unit = _Walk(self, at, 0), self.unit_of(at, is_result=True)
        amount = walk.amount(tree, unit and Amount.of(at, unit))
        return Outcome(walk.clashes, bool(amount and walk.compared and not walk.is_open))

    def unit_of(self, at: Address, is_result: bool = False) -> Measure | None:
        """None where it has none, or more than one."""
        label, value = self.layout.label(at), self.workbook.number(at)
        if (at in self.doubted and not is_result) or label.is_scaled or label.odd_unit:
            return None
        if len(label.units) != 1:
            return None if label.units else self._implied(at, label, value)
        unit = label.units[0]
        if unit.dimension == "friction":
            return NO_UNIT
        is_a_word = unit.symbol == "in" and not label.words.isdisjoint(_COME_IN)  # "flow (in)"
        is_a_length = unit.symbol == "cm³" and "volume" not in label.narrower  # "ml", in French
        if (
            unit.dimension == "angle"
            or unit.symbol in ("years", "metric hp")
            or is_a_word
            or is_a_length
        ):
            return None
        if unit.symbol in ("%", "‰") and not is_result:
            if "%" in self.workbook.book.number_format(at[0], at[1:]):
                return NO_UNIT
            return unit if value and abs(value) > 1 else None  # else it may be the ratio itself
        return unit

    def _implied(self, at: Address, label: Label, value: float | None) -> Measure | None:
        if label.may_be("gravity") and value and (9.7 < value < 9.9 or 32 < value < 32.3):
            return measure("m/s²" if value < 10 else "ft/s²", "acceleration")
        named = (label.words | label.narrower) - {"other"}
        if "count" in named and _OF_TIME.search(self.layout.wording(at)):
            return None
        is_fraction = named <= _FRACTIONS and value is not None and value <= 1
        is_pure = "count" in named or named <= _PURE or is_fraction
        return NO_UNIT if named and is_pure else None


class _Walk:
    def __init__(self, inference: Inference, at: Address, depth: int) -> None:
        self.inference, self.at, self.depth = inference, at, depth
        self.clashes: list[Clash] = []
        self.compared, self.is_open = 0, False

    def amount(self, written: Node, heading: Amount | None = None) -> Amount | None:
        """With a `heading`, each value that the node may have is compared with it."""
        node = written.bare()
        if kept(node) and not node.is_call("SUM", "AVERAGE"):
            return self._one_of(node, heading)
        found = self._of(node)
        if found and heading and found.cells:
            self._compare(written, found, heading, None)
        return found

    def _of(self, node: Node) -> Amount | None:
        if not has_cells(node):
            value = self.inference.evaluator.number(node, self.at)
            return Amount(numbers=self._typed(node, abs(value))) if value else None
        if isinstance(node, CellRef):
            return self._cell(node.cell.seen_from(self.at))
        if isinstance(node, Sum) or node.is_call("SUM", "AVERAGE"):
            return self._alike(node.args)
        if isinstance(node, Comparison):
            self._alike(node.args)
            return None
        parts = [self.amount(arg) for arg in node.args]
        if isinstance(node, Minus | Percent) or node.is_call("ABS"):
            return parts[0] if parts and not isinstance(node, Percent) else None
        if isinstance(node, Product) or node.is_call("PRODUCT"):
            return _product(parts, node.powers if isinstance(node, Product) else [1] * len(parts))
        if node.is_call("SQRT") and parts:
            return _product(parts[:1], [0.5])
        if isinstance(node, Power) or (node.is_call("POWER") and len(parts) == 2):
            power = self.inference.evaluator.number(node.args[1], self.at)
            is_fixed = power is not None and abs(power) < 9 and not has_cells(node.args[1])
            return _product(parts[:1], [power]) if power and is_fixed else None
        return None

    def _typed(self, node: Node, value: float) -> tuple[tuple[float, float], ...]:
        """(2*9.81) and (24*3600) are kept as their numbers."""
        if not isinstance(node, Product):
            return ((value, 1.0),)
        whole = _product([self.amount(arg) for arg in node.args], node.powers)
        return whole.numbers if whole else ((value, 1.0),)

    def _cell(self, at: Address) -> Amount | None:
        inference = self.inference
        if unit := inference.unit_of(at):
            return Amount.of(at, unit)
        shape, label = inference.workbook.shapes.get(at), inference.layout.label(at)
        is_unreadable = label.units or label.odd_unit or at in inference.doubted
        if not shape or is_unreadable or self.depth == MOST_DEPTH or at == self.at:
            return None
        if (at, self.depth) not in inference.helpers:
            inner = _Walk(inference, at, self.depth + 1)
            found = inner.amount(shape.tree)
            is_known = found and found.cells and not inner.clashes
            inference.helpers[at, self.depth] = found if is_known else None
        return inference.helpers[at, self.depth]

    def _one_of(self, node: Node, heading: Amount | None) -> Amount | None:
        """An IF, a limit or a rounding."""
        values = kept(node)
        for arg in node.args:
            if arg not in values:
                self.amount(arg)
        if node.is_call("MAX", "MIN"):
            found = self._alike(values)
            if found and heading and found.cells:
                self._compare(node, found, heading, None)
            return found
        amounts = [self.amount(arg, heading) for arg in values if has_cells(arg)]
        first = amounts[0] if amounts else None
        is_one = first and all(each and compare(each, first) == AGREED for each in amounts[1:])
        return first if is_one else None

    def _alike(self, args: Sequence[Node]) -> Amount | None:
        """The terms of a sum. A typed one takes the unit of the others."""
        terms = [(arg, amount) for arg in args if has_cells(arg) for amount in self._listed(arg)]
        known = [(arg, amount) for arg, amount in terms if amount and amount.cells]
        self.is_open |= len(known) < len(terms)
        if not known:
            return None
        beside, plainest = min(known, key=lambda term: len(term[1].numbers) + len(term[1].cells))
        others = [(arg, amount) for arg, amount in known if amount is not plainest]
        agreed = [self._compare(arg, amount, plainest, beside) for arg, amount in others]
        return plainest if all(agreed) else None

    def _listed(self, arg: Node) -> list[Amount | None]:
        cells = arg.bare()
        if not isinstance(cells, RangeRef):
            return [self.amount(arg)]
        sheet, area = cells.area(self.at)
        if area.size > MOST_LISTED:
            area = area._replace(bottom=area.top + (area.height > 1), right=area.left)
        workbook = self.inference.workbook
        return [self._cell(at) for at in workbook.filled(sheet, area) if workbook.number(at)]

    def _compare(self, node: Node, one: Amount, other: Amount, beside: Node | None) -> bool:
        difference = compare(one, other)
        self.compared += difference is not None
        self.is_open |= difference != AGREED
        if difference and difference != AGREED:
            self.clashes.append(Clash(node, one, other, difference, beside))
        return difference == AGREED


def _product(parts: Sequence[Amount | None], powers: Sequence[float]) -> Amount | None:
    total = Amount()
    for part, power in zip(parts, powers, strict=True):
        if part is None or len(total.cells) > 40:
            return None
        total = total.times(part, power)
    return total
