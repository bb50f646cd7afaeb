"""The arguments that a workbook gives to one of our functions."""

from collections.abc import Iterator
from typing import Any

from hydrosheet.cells.values import CellError
from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.tree import Function, Node
from hydrosheet.formulas.values import Array, Uncomputable
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook


class Calls:
    """The calls in a workbook, with the fresh values of what each is given."""

    def __init__(self, book: Book, computed: Computed) -> None:
        self._workbook = Workbook(book)
        self._workbook.values = {
            (sheet, row, column): computed.value(sheet, (row, column))
            for sheet, cells in computed.values.items()
            for row, column in (*cells, *computed.uncomputed.get(sheet, ()))
        }
        self._source = WhatIf(self._workbook)

    def of(self, name: str, sheets: list[str]) -> Iterator[tuple[str, list[Any]]]:
        """The cell of each call of that function on those sheets, and its arguments."""
        for at, shape in self._workbook.shapes.items():
            if at[0] in sheets and name in self._workbook.formula(at).upper():
                evaluator = Evaluator(self._source, at)
                for node in shape.tree.walk():
                    if isinstance(node, Function) and node.name == name:
                        yield place(at[0], at[1:]), [_given(evaluator, arg) for arg in node.args]


def _given(evaluator: Evaluator, node: Node) -> Any:
    try:
        value = evaluator.contents(evaluator.evaluate(node, True), True)
    except Uncomputable as cause:
        return CellError("#N/A", f"not computed: {cause.reason}")
    if not isinstance(value, Array):
        return value
    return Array(value.rows, len(value.rows)).grid()
