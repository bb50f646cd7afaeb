"""The value of a formula or of a part of one, from saved values, or with some of them changed."""

import math
from collections.abc import Mapping
from typing import Any

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Position
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.searching import Numbers
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.tree import Address, Node, RangeRef
from hydrosheet.formulas.values import Array, Reference, Uncomputable, first_of
from hydrosheet.formulas.workbook import Workbook

MOST_RANGE = 100_000  # cells in use that one argument may cover
_MOST_KEPT = 64  # ranges

_NOT_ONE_VALUE = CellError("#VALUE!", "it is not one value")


class WhatIf(Source):
    """Other cells have their saved values, but for `inputs`.

    With `depth`, formulas that many steps back are computed again, so that they follow `inputs`.
    `parts` gives values to nodes of a tree.
    """

    is_fresh = False

    def __init__(
        self,
        workbook: Workbook,
        inputs: Mapping[Address, Cell] | None = None,
        depth: int = 0,
        parts: Mapping[Node, Cell] | None = None,
    ) -> None:
        super().__init__(workbook.resolver)
        self.workbook, self.depth = workbook, depth
        self.known, self.parts = _with_floats(inputs), _with_floats(parts)
        self._arrays: dict[Reference, Array] = {}
        self._numbers: dict[Reference, Numbers] = {}

    def number(self, node: Node, at: Address) -> float | None:
        """None where the value is no finite number."""
        value = self.result(node, at)
        return value if type(value) is float and math.isfinite(value) else None

    def result(self, node: Node, at: Address) -> Cell:
        """The value of a node in the cell `at`; #N/A with the reason if it cannot be known."""
        try:
            value = self._value(node, at)
        except Uncomputable as cause:
            return CellError("#N/A", f"not computed: {cause.reason}")
        if type(value) is Array and value.height * value.width > 1:
            return _NOT_ONE_VALUE
        return _NOT_ONE_VALUE if isinstance(node.bare(), RangeRef) else first_of(value)

    def cell(self, at: Address) -> Cell:
        if at in self.known:
            return self.known[at]
        saved = self.workbook.values.get(at)
        if not self.depth or at not in self.workbook.shapes:
            return saved
        self.known[at] = saved  # what a circular reference sees
        self.depth -= 1
        try:
            value = first_of(self._value(self.workbook.shapes[at].tree, at))
            self.known[at] = 0.0 if value is None else value
        except Uncomputable:
            pass
        finally:
            self.depth += 1
        return self.known[at]

    def array(self, reference: Reference) -> Array:
        if reference not in self._arrays:
            sheet, area = reference
            last = min(area.bottom, max(area.top, self.last_row(sheet) + 1))
            if (last - area.top + 1) * area.width > MOST_RANGE:
                raise Uncomputable(f"the range {area} is too large to try")
            rows, columns = range(area.top, last + 1), range(area.left, area.right + 1)
            grid = [[self.cell((sheet, row, column)) for column in columns] for row in rows]
            _make_room(self._arrays)
            self._arrays[reference] = Array(grid, area.height)
        return self._arrays[reference]

    def filled(self, reference: Reference) -> Mapping[Position, Cell]:
        sheet, area = reference
        typed = [at for at in self.known if at[0] == sheet and area.holds(at[1:])]
        cells = self.workbook.filled(sheet, area)
        values = ((at, self.cell(at)) for at in (sorted({*cells, *typed}) if typed else cells))
        return {at[1:]: value for at, value in values if value is not None}

    def numbers(self, reference: Reference, past_errors: bool = False) -> Numbers:
        if past_errors:
            return super().numbers(reference, past_errors)
        if reference not in self._numbers:
            _make_room(self._numbers)
            self._numbers[reference] = super().numbers(reference)
        return self._numbers[reference]

    def last_row(self, sheet: str) -> int:
        return self.workbook.last_rows[sheet]

    def _value(self, node: Node, at: Address) -> Any:
        try:
            return Evaluator(self, at, self.parts).result(node)
        except RecursionError:
            raise Uncomputable("the formulas are nested too deep") from None


def _make_room(kept: dict[Reference, Any]) -> None:
    if len(kept) >= _MOST_KEPT:
        del kept[next(iter(kept))]


def _with_floats(values: Mapping[Any, Cell] | None) -> dict[Any, Cell]:
    """The evaluator knows one kind of number."""
    return {
        key: float(value) if isinstance(value, int | float) and type(value) is not bool else value
        for key, value in (values or {}).items()
    }
