"""Working out one formula.

`in_array` says how a range is taken where one value is wanted: element by element, as in an
array formula, or as the one cell that is in line with the formula, as in an ordinary one.
"""

from collections.abc import Callable
from typing import Any

from hydrosheet.cells.values import CellError
from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.files.xlsx.book import DefinedName
from hydrosheet.formulas import syntax
from hydrosheet.formulas.library import Library
from hydrosheet.formulas.operators import OPERATORS
from hydrosheet.formulas.reading import Reading
from hydrosheet.formulas.tables import table_cells
from hydrosheet.formulas.values import (
    Array,
    Failure,
    Reference,
    Uncomputable,
    Union,
    Unsupported,
    checked,
    each,
)

Caller = Callable[["Evaluator", syntax.Function, bool], Any]


class Evaluator:
    def __init__(self, reading: Reading, call: Caller) -> None:
        self.reading, self.book, self._call = reading, reading.book, call
        self.library = Library(reading)
        self._definitions: dict[DefinedName, syntax.Node] = {}
        self.start("", (1, 1))

    def start(self, sheet: str, at: Position) -> None:
        """Turn to the formula in this cell."""
        self.sheet, self.at = sheet, at
        self.local: dict[str, Any] = {}  # the names of LET and LAMBDA
        self.warnings: list[str] = []
        self._named: dict[DefinedName, Any] = {}

    def evaluate(self, node: syntax.Node, in_array: bool) -> Any:
        """A single value, an `Array`, a `Reference` or a `Union`."""
        try:
            if type(node) is syntax.Cells:
                return self._cells(node)
            if type(node) is syntax.Constant:
                return node.value
            if type(node) is syntax.Operations:
                return self._operations(node, in_array)
            if type(node) is syntax.Function:
                return self._call(self, node, in_array)
            if type(node) is syntax.Name:
                return self._name(node)
            assert type(node) is syntax.TableCells
            self.refuse_link(node.owner)
            return table_cells(self.book, node.text, self.sheet, self.at)
        except Failure as failure:
            return failure.error

    def value(self, node: syntax.Node, in_array: bool) -> Any:
        """A single value or an `Array`."""
        if type(node) is syntax.Constant:
            return node.value
        if type(node) is syntax.Cells and node.is_near_cell:
            return self.reading.cell(self.sheet, node.first(self.at))
        result = self.evaluate(node, in_array)
        return result if type(result) is float else self.contents(result, in_array)

    def contents(self, operand: Any, in_array: bool) -> Any:
        if type(operand) is Union:
            return CellError("#VALUE!", "several ranges stand where one value is needed")
        if type(operand) is not Reference:
            return operand
        sheet, (top, left, bottom, right) = operand
        if top == bottom and left == right:
            return self.reading.cell(sheet, (top, left))
        if in_array:
            return self.reading.array(operand)
        in_line = (top if top == bottom else self.at[0], left if left == right else self.at[1])
        if operand.area.holds(in_line):
            return self.reading.cell(sheet, in_line)
        return CellError(
            "#VALUE!",
            f"the range {operand.area} stands where one value is needed: enter the formula as "
            "an array formula",
        )

    def refuse_link(self, owner: str) -> None:
        """Give up on whatever is in another file. "[0]" is this one."""
        if "[" in owner.removeprefix("[0]") or ("." in owner and not self._is_sheets(owner)):
            raise Uncomputable(f"it needs {self.file_of(owner)}, and links are never followed")

    def file_of(self, owner: str) -> str:
        """The name of the file to which a prefix such as "[1]Sheet1" points."""
        name = owner.partition("[")[2].partition("]")[0] or owner
        if name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(self.book.links):
            name = self.book.links[int(name) - 1]
        name = name.replace("\\", "/").rpartition("/")[2]
        return "another file" if name.isdecimal() or not name else f"the file {quote(name)}"

    def _is_sheets(self, owner: str) -> bool:
        return all(map(self.book.sheet, owner.split(":")))

    def _sheet_named(self, name: str) -> str:
        if sheet := self.book.sheet(name):
            return sheet.name
        if name == "#REF":
            raise Failure("#REF!", "the formula refers to a sheet that was deleted")
        raise Failure("#REF!", f"there is no sheet named {quote(name)}")

    def _cells(self, node: syntax.Cells) -> Reference | Union:
        area = node.area(self.at)
        if not node.owner:
            return Reference(self.sheet, area)
        self.refuse_link(node.owner)
        first, _, last = node.owner.removeprefix("[0]").partition(":")
        if not last:
            return Reference(self._sheet_named(first), area)
        names = list(self.book.sheets)
        start, end = sorted(names.index(self._sheet_named(name)) for name in (first, last))
        return Union(Reference(name, area) for name in names[start : end + 1])

    def definition(self, owner: str, name: str) -> tuple[DefinedName, syntax.Node] | None:
        """A defined name and its tree, whose relative references count from A1."""
        self.refuse_link(owner)
        scope = None if owner == "[0]" else self._sheet_named(owner) if owner else self.sheet
        defined = self.book.name(name, scope)
        if defined is None:
            return None
        if defined not in self._definitions:
            self._definitions[defined] = syntax.parse(defined.formula, (1, 1))
        return defined, self._definitions[defined]

    def _name(self, node: syntax.Name) -> Any:
        if not node.owner and node.name.upper() in self.local:
            return self.local[node.name.upper()]
        found = self.definition(*node)
        if found is None:
            if any(table.name.lower() == node.name.lower() for table in self.book.tables):
                return table_cells(self.book, f"{node.name}[]", self.sheet, self.at)
            if node.name.lower().startswith("_xl"):
                raise Unsupported(f"the embedded engine does not know {node.name}")
            raise Failure("#NAME?", f"the name {quote(node.name)} is not defined")
        defined, tree = found
        if defined not in self._named:
            self._named[defined] = _UNFINISHED
            self._named[defined] = self.with_names({}, tree, True)
        if self._named[defined] is _UNFINISHED:
            raise Uncomputable(f"the name {quote(node.name)} is defined by itself")
        return self._named[defined]

    def with_names(self, local: dict[str, Any], node: syntax.Node, in_array: bool) -> Any:
        outer, self.local = self.local, local
        result = self.evaluate(node, in_array)
        self.local = outer
        return result

    def _operations(self, node: syntax.Operations, in_array: bool) -> Any:
        take = self.value if node.rest[0][0] in OPERATORS else self.evaluate
        result = take(node.first, in_array)
        for sign, operand in node.rest:
            if sign not in OPERATORS:
                result = _combine(sign, checked(result), checked(self.evaluate(operand, in_array)))
                continue
            left = result if type(result) is float else self.contents(result, in_array)
            right = self.value(operand, in_array)
            if type(left) is Array or type(right) is Array:
                result = each(OPERATORS[sign], (left, right))
                continue
            try:
                result = OPERATORS[sign](left, right)
            except Failure as failure:
                result = failure.error
        return result


_UNFINISHED = object()


def _combine(sign: str, left: Any, right: Any) -> Reference | Union:
    """Two ranges: both (","), the one that spans them (":"), or what they share (" ")."""
    if sign == "," and {type(left), type(right)} <= {Reference, Union}:
        return Union(r for side in (left, right) for r in (side if type(side) is Union else [side]))
    if type(left) is not Reference or type(right) is not Reference or left.sheet != right.sheet:
        raise Failure("#VALUE!", f'"{sign}" needs a range of the same sheet on each side')
    outer, inner = (min, max) if sign == ":" else (max, min)
    a, b = left.area, right.area
    area = Area(*map(outer, a[:2], b[:2]), *map(inner, a[2:], b[2:]))
    if area.height < 1 or area.width < 1:
        raise Failure("#NULL!", f"{a} and {b} have no cell in common: is an operator missing?")
    return Reference(left.sheet, area)
