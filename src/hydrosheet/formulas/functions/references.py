"""Functions that give a range, or ask where one is."""

from typing import Any

from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, Area
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.tree import CellRef, Link, Name, RangeOperation, RangeRef
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    Unsupported,
    as_array,
    checked,
    first_of,
    to_number,
)


def shape(operand: Any) -> tuple[int, int]:
    sized = operand.area if type(operand) is Reference else as_array(checked(operand))
    return sized.height, sized.width


def part(operand: Any, row: int, column: int) -> Any:
    """A cell of a range or array, counting from 1; 0 stands for a whole column or row."""
    height, width = shape(operand)
    if row > height or column > width:
        raise Failure(
            "#REF!", f"row {row}, column {column} is outside a range of {height} by {width}"
        )
    if type(operand) is Reference:
        first = (operand.area.top + max(row - 1, 0), operand.area.left + max(column - 1, 0))
        return Reference(
            operand.sheet, Area.at(first, 1 if row else height, 1 if column else width)
        )
    array = as_array(operand)
    rows = [array.row(row - 1)] if row else array.rows
    rows = [cells[column - 1 : column] for cells in rows] if column else rows
    return rows[0][0] if row and column else Array(rows, 1 if row else height)


def as_range(context: Context, operand: Any) -> Reference:
    if type(checked(operand)) is not Reference:
        raise Failure("#VALUE!", f"{context.name} needs a range")
    return operand


@define("INDEX", "an|n")
def _index(context: Context, operand: Any, row: float, column: float | None = None) -> Any:
    if column is None:
        row, column = (1, row) if shape(operand)[0] == 1 else (row, 0)
    if row < 0 or column < 0:
        raise context.failure("#VALUE!", operand, row, column)
    found = part(operand, int(row), int(column))
    return first_of(found) if type(found) is Array and shape(found) == (1, 1) else found


@define("OFFSET", "rnn|vv")
def _offset(context: Context, start: Any, rows: float, columns: float, *size: Any) -> Reference:
    sheet, area = as_range(context, start)
    height, width = (
        whole if given is None else int(to_number(given))
        for whole, given in zip(shape(start), (*size, None, None), strict=False)
    )
    # A negative size reaches up or to the left.
    top = area.top + int(rows) + (height + 1 if height < 0 else 0)
    left = area.left + int(columns) + (width + 1 if width < 0 else 0)
    moved = Area.at((top, left), abs(height), abs(width))
    if not (1 <= top <= moved.bottom <= LAST_ROW and 1 <= left <= moved.right <= LAST_COLUMN):
        raise Failure("#REF!", "OFFSET gives a range that is empty or off the sheet")
    return Reference(sheet, moved)


@define("INDIRECT", "t|b")
def _indirect(context: Context, text: str, in_a1_style: bool = True) -> Any:
    if not in_a1_style:
        raise Unsupported("the embedded engine lacks R1C1 addresses: try --engine libreoffice")
    tree = context.evaluator.source.resolver.tree(text, context.evaluator.at)
    if isinstance(tree, RangeOperation):
        raise Unsupported(f"the embedded engine cannot follow INDIRECT({quote(text)})")
    if isinstance(tree, CellRef | RangeRef | Name | Link):
        found = context.evaluator.evaluate(tree, False)
        if type(found) is Reference:
            return found
    raise Failure("#REF!", f"INDIRECT is given {quote(text)}, which is not an address")


@define("ROW COLUMN", "|r")
def _numbers(context: Context, operand: Any = None) -> Any:
    source, sheet, at = context.evaluator.source, context.evaluator.at[0], context.evaluator.at[1:]
    own = source.arrays(sheet).get(at)
    if own is None or at in source.book.sheets[sheet].dynamic:
        own = Area.at(at)
    area = own if operand is None else as_range(context, operand).area
    if not context.in_array:
        area = Area.at(area.first)
    if context.name == "ROW":
        numbers = Array([[float(row)] for row in range(area.top, area.bottom + 1)])
    else:
        numbers = Array([[float(column) for column in range(area.left, area.right + 1)]])
    return first_of(numbers) if shape(numbers) == (1, 1) else numbers


@define("ROWS COLUMNS", "a")
def _count(context: Context, operand: Any) -> float:
    return float(shape(operand)[context.name == "COLUMNS"])


@define("ISREF", "r")
def _is_reference(_: Context, operand: Any) -> bool:
    return type(operand) is Reference


@define("ISFORMULA FORMULATEXT", "r")
def _formula(context: Context, operand: Any) -> Any:
    sheet, area = as_range(context, operand)
    source = context.evaluator.source
    if area.size > 1 and context.in_array:
        if context.name != "ISFORMULA" or area.height > LAST_ROW // 2:
            raise Unsupported(f"the embedded engine takes one cell for {context.name}")
        typed = source.book.sheets[sheet].formulas
        arrays = [filled for filled in source.arrays(sheet).values() if filled.meets(area)]
        found = [at in typed or any(a.holds(at) for a in arrays) for at in area.cells()]
        return Array([found[at : at + area.width] for at in range(0, area.size, area.width)])
    around = (at for at, filled in source.arrays(sheet).items() if filled.holds(area.first))
    formulas = source.book.sheets[sheet].formulas
    text = formulas.get(area.first) or formulas.get(next(around, area.first))
    if context.name == "ISFORMULA":
        return text is not None
    if text is None:
        raise context.failure("#N/A", operand)
    return "=" + text.replace("_xlfn.", "")


@define("ANCHORARRAY", "r")
def _spilled(context: Context, operand: Any) -> Reference:
    """The operator #."""
    sheet, area = as_range(context, operand)
    source = context.evaluator.source
    source.cell((sheet, *area.first))
    if area.first in source.arrays(sheet):
        return Reference(sheet, source.arrays(sheet)[area.first])
    if area.first not in source.book.sheets[sheet].formulas:
        raise Failure("#REF!", f"{area}# refers to a cell that does not spill")
    return operand


@define("HYPERLINK", "v|v")
def _link_text(_: Context, *arguments: Any) -> Any:
    return arguments[-1]


@define("ADDRESS", "nn|NBt")
def _address(context: Context, row: float, column: float, *options: Any) -> Any:
    filled = zip(options, (1.0, True, ""), strict=False)
    return context.library("ADDRESS", row, column, *(d if o is SKIPPED else o for o, d in filled))
