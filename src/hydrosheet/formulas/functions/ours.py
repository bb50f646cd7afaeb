"""Calls of hydrosheet's functions."""

import re
from contextlib import nullcontext
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import functions
from hydrosheet.core.places import naming_cells
from hydrosheet.core.working import Working
from hydrosheet.files.xlsx.address import LAST_ROW, place
from hydrosheet.files.xlsx.macros import own_functions
from hydrosheet.formulas.tree import Function
from hydrosheet.formulas.values import Array, Reference, Uncomputable

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator

_own_functions = lru_cache(maxsize=1)(own_functions)


def call_ours(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    _refuse_namesake(evaluator, node)
    operands = [evaluator.evaluate(argument, in_array) for argument in node.args]
    values = [evaluator.contents(operand, True) for operand in operands]
    cells = [_rows(evaluator, value) if type(value) is Array else value for value in values]
    ranges = {
        argument.name: partial(_address, operand)
        for argument, operand in zip(functions()[node.name].arguments, operands, strict=False)
        if type(operand) is Reference and operand.area.size > 1
    }
    with naming_cells(ranges) if ranges else nullcontext():
        result = call_with(Working(warnings=evaluator.warnings), node.name, cells)
    if isinstance(result, list):
        return Array(
            [[float(cell) if type(cell) is int else cell for cell in row] for row in result]
        )
    return float(result) if type(result) is int else result


def _address(reference: Reference, row: int, column: int) -> str:
    return place(reference.sheet, (reference.area.top + row, reference.area.left + column))


def _rows(evaluator: "Evaluator", array: Array) -> Any:
    """A range that runs to the foot of the sheet is cut where the workbook's rows end."""
    if array.height > LAST_ROW // 2 and array.height > len(array.rows):
        last_row = max(map(evaluator.source.last_row, evaluator.source.book.sheets))
        height = max(last_row - (LAST_ROW - array.height), len(array.rows))
        array = Array(array.rows, min(height, array.height))
    return array.grid()


def _refuse_namesake(evaluator: "Evaluator", node: Function) -> None:
    """Someone else's function of the same name may take other arguments, or other units."""
    book = evaluator.source.book
    if node.owner not in ("", "[0]"):
        file = evaluator.source.resolver.file_of(node.owner)
        if not re.search("hydrosheet|^another file$", file, re.I):
            raise Uncomputable(f"it calls the {node.name} of {file}, which is not hydrosheet's")
    elif book.has_macros and node.name in _own_functions(book.package):
        raise Uncomputable(f"{node.name} is a VBA function of this workbook: macros are never run")
