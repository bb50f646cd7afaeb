"""Functions that give a range, or ask where one is."""

import os
import re
from types import NoneType
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Position,
    column_letters,
    sheet_prefix,
)
from hydrosheet.formulas.functions.registry import Context, define, with_defaults
from hydrosheet.formulas.tree import CellRef, Link, Name, RangeOperation, RangeRef
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    Union,
    Unsupported,
    as_array,
    check_size,
    checked,
    first_of,
)

_FILE_PREFIXES = re.compile(r'("[^"]*")|_xl(?:fn|ws|pm)\.')


def shape(operand: Any) -> tuple[int, int]:
    if type(operand) is Reference:
        top, left, bottom, right = operand.area
        return bottom - top + 1, right - left + 1
    array = as_array(checked(operand))
    return array.height, array.width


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


@define("INDEX", "un|nN")
def _index(
    context: Context, operand: Any, row: float, column: float | None = None, area: Any = SKIPPED
) -> Any:
    ranges = operand if type(operand) is Union else [operand]
    chosen = 1 if area is SKIPPED else int(area)
    if not 1 <= chosen <= len(ranges):
        raise context.failure("#VALUE!" if chosen < 1 else "#REF!", operand, row, column, area)
    operand = ranges[chosen - 1]
    if column is None and type(operand) is Reference and row >= 1 and min(shape(operand)) > 1:
        raise Failure("#REF!", f"INDEX needs both a row and a column of {operand.area}")
    if column is None:
        row, column = (1, row) if shape(operand)[0] == 1 else (row, 0)
    if row < 0 or column < 0:
        raise context.failure("#VALUE!", operand, row, column)
    found = part(operand, int(row), int(column))
    return first_of(found) if type(found) is Array and shape(found) == (1, 1) else found


@define("OFFSET", "rnn|NN")
def _offset(context: Context, start: Any, rows: float, columns: float, *size: Any) -> Reference:
    sheet, area = as_range(context, start)
    height, width = map(_whole_size, with_defaults(size, *shape(start)))
    # A negative size reaches up or to the left.
    top = area.top + int(rows) + (height + 1 if height < 0 else 0)
    left = area.left + int(columns) + (width + 1 if width < 0 else 0)
    moved = Area.at((top, left), abs(height), abs(width))
    if not (1 <= top <= moved.bottom <= LAST_ROW and 1 <= left <= moved.right <= LAST_COLUMN):
        raise Failure("#REF!", "OFFSET gives a range that is empty or off the sheet")
    return Reference(sheet, moved)


def _whole_size(size: float) -> int:
    """A part of one row is one row."""
    return int(size) or (1 if size > 0 else 0)


@define("INDIRECT", "t|b")
def _indirect(context: Context, text: str, in_a1_style: bool = True) -> Any:
    if not in_a1_style:
        raise Unsupported("the embedded engine lacks R1C1 addresses: try --engine libreoffice")
    tree = context.source.resolver.tree(text, context.evaluator.at)
    if isinstance(tree, RangeOperation) and tree.sign == ":":
        raise Unsupported(f"the embedded engine cannot follow INDIRECT({quote(text)})")
    if isinstance(tree, CellRef | RangeRef | Name | Link):
        found = context.evaluator.evaluate(tree, False)
        if type(found) is Reference:
            return found
    raise Failure("#REF!", f"INDIRECT is given {quote(text)}, which is not an address")


@define("ROW COLUMN", "|r")
def _numbers(context: Context, operand: Any = None) -> Any:
    area = _own_area(context) if operand is None else as_range(context, operand).area
    if not context.in_array or area.size == 1:
        return float(area.top if context.name == "ROW" else area.left)
    if context.name == "ROW":
        numbers = Array([[float(row)] for row in range(area.top, area.bottom + 1)])
    else:
        numbers = Array([[float(column) for column in range(area.left, area.right + 1)]])
    return first_of(numbers) if shape(numbers) == (1, 1) else numbers


def _own_area(context: Context) -> Area:
    """The cells that the formula is entered in."""
    sheet, row, column = context.evaluator.at
    own = context.source.arrays(sheet).get((row, column))
    if own is None or (row, column) in context.source.book.sheets[sheet].dynamic:
        return Area(row, column, row, column)
    return own


@define("ROWS COLUMNS", "a")
def _count(context: Context, operand: Any) -> float:
    height, width = shape(operand)
    return float(height if context.name == "ROWS" else width)


@define("ISREF", "u")
def _is_reference(_: Context, operand: Any) -> bool:
    return type(operand) in (Reference, Union)


@define("AREAS", "u")
def _areas(context: Context, operand: Any) -> float:
    return float(len(operand if type(operand) is Union else [as_range(context, operand)]))


@define("ISFORMULA FORMULATEXT", "r")
def _formulas(context: Context, operand: Any) -> Any:
    sheet, area = as_range(context, operand)
    formulas = context.source.book.sheets[sheet].formulas
    arrays = [(at, one) for at, one in context.source.arrays(sheet).items() if one.meets(area)]

    def answer(at: Position) -> Cell:
        anchor = next((first for first, one in arrays if one.holds(at)), at)
        if context.name == "ISFORMULA":
            return anchor in formulas
        if anchor not in formulas:
            return context.failure("#N/A", operand).error
        text = "=" + _FILE_PREFIXES.sub(r"\1", formulas[anchor])
        is_fixed = (
            arrays and anchor in dict(arrays).keys() - context.source.book.sheets[sheet].dynamic
        )
        return f"{{{text}}}" if is_fixed else text

    if area.size == 1 or not context.in_array:
        return answer(area.first)
    last = min(area.bottom, max(area.top, context.source.last_row(sheet) + 1))
    check_size(last - area.top + 1, area.width)
    columns = range(area.left, area.right + 1)
    return Array(
        [[answer((r, c)) for c in columns] for r in range(area.top, last + 1)], area.height
    )


@define("CELL", "t|r")
def _about_cell(context: Context, kind: str, operand: Any = None) -> Any:
    """With no reference it speaks of the selected cell, which no file can foresee."""
    book, own_sheet, kind = context.source.book, context.evaluator.at[0], kind.lower()
    if operand is None and (kind != "filename" or len(book.sheets) > 1):
        raise Unsupported("CELL needs a reference here: add one, or try --engine libreoffice")
    sheet, area = (own_sheet, Area(1, 1, 1, 1)) if operand is None else as_range(context, operand)
    if kind in ("row", "col"):
        return float(area.top if kind == "row" else area.left)
    if kind == "address" and sheet == own_sheet:
        return f"${column_letters(area.left)}${area.top}"
    if kind in ("contents", "type"):
        value = context.source.cell((sheet, *area.first))
        return value if kind == "contents" else {NoneType: "b", str: "l"}.get(type(value), "v")
    if kind == "filename" and context.source.is_fresh and os.path.isfile(book.label):
        folder, name = os.path.split(os.path.abspath(book.label))
        return os.path.join(folder, f"[{name}]{sheet}")
    raise Unsupported(f"the embedded engine lacks CELL({quote(kind)}): try --engine libreoffice")


@define("ANCHORARRAY", "r")
def _spilled(context: Context, operand: Any) -> Reference:
    """The operator #."""
    sheet, area = as_range(context, operand)
    source = context.source
    source.cell((sheet, *area.first))
    if area.first in source.arrays(sheet):
        return Reference(sheet, source.arrays(sheet)[area.first])
    if area.first not in source.book.sheets[sheet].formulas:
        raise Failure("#REF!", f"{area}# refers to a cell that does not spill")
    return operand


@define("HYPERLINK", "v|v")
def _link_text(_: Context, *arguments: Any) -> Any:
    return arguments[-1]


@define("ADDRESS", "nn|NBT")
def _address(context: Context, row: float, column: float, *options: Any) -> str:
    kind, in_a1_style, sheet = with_defaults(options, 1.0, True, None)
    if not (1 <= row < LAST_ROW + 1 and 1 <= column < LAST_COLUMN + 1 and 1 <= kind < 5):
        raise context.failure("#VALUE!", row, column, kind)
    patterns = ("${2}${0}", "{2}${0}", "${2}{0}", "{2}{0}")
    if not in_a1_style:
        patterns = ("R{0}C{1}", "R{0}C[{1}]", "R[{0}]C{1}", "R[{0}]C[{1}]")
    cell = patterns[int(kind) - 1].format(int(row), int(column), column_letters(int(column)))
    prefix = "" if sheet is None else sheet_prefix(sheet) if sheet else "!"
    return prefix + cell
