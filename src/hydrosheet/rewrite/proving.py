"""The step that convert and share both end in: prove new formulas, then patch them in.

The whole workbook is computed before and after. A command says which cells the change has
spoilt; `blame` traces each to the new formulas behind it, which the command then takes back.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.files.xlsx.book import Book, DefinedName, Sheet
from hydrosheet.files.xlsx.escapes import escaped, unescaped
from hydrosheet.files.xlsx.looks import Looks
from hydrosheet.files.xlsx.new_sheet import NewSheet, add_sheet
from hydrosheet.files.xlsx.opening import set_opening
from hydrosheet.files.xlsx.parts import Parts
from hydrosheet.files.xlsx.patch import change_cells
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Link
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite.by_columns import recompute
from hydrosheet.rewrite.precedents import read_by

LARGE = 2000  # formulas

_VOLATILE = frozenset({"RAND", "RANDBETWEEN", "NOW", "TODAY", "RANDARRAY"})
_MOST_RETRIES = 3

T = TypeVar("T")
Values = dict[Address, Cell]


@dataclass
class Patch:
    """New formulas for cells and for defined names, and sheets to add."""

    formulas: dict[Address, str] = field(default_factory=dict)
    names: dict[DefinedName, str] = field(default_factory=dict)
    sheets: list[NewSheet] = field(default_factory=list)


class Recomputation:
    """What cannot be computed here, such as a VBA function or a link, keeps its saved value."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook, self.book = workbook, workbook.book
        fixed = {shape for shape in set(workbook.shapes.values()) if _is_out_of_reach(shape)}
        self.out_of_reach = {at for at, shape in workbook.shapes.items() if shape in fixed}
        self.reasons: dict[Address, str] = {}  # why a cell was not computed, the latest time

    @cached_property
    def before(self) -> Values:
        """A cell in which trouble starts is set aside, so that those which read it can go on."""
        if (quickly := self._by_columns(self.workbook.values, {})) is not None:
            return quickly
        for _ in range(_MOST_RETRIES):
            values, computed = self._compute(Patch())
            starts = {
                (name, *at)
                for name, cells in computed.uncomputed.items()
                for at in cells
                if at not in computed.origins.get(name, {})
            }
            self.out_of_reach |= starts
            if len(starts) == len(self.reasons):
                break
        return values

    @cached_property
    def results(self) -> list[Address]:
        """The cells that formulas fill."""
        areas = ((name, a) for name, s in self.book.sheets.items() for a in s.arrays.values())
        spilt = ((name, *at) for name, area in areas for at in area.cells())
        return list(dict.fromkeys([*self.workbook.shapes, *spilt]))

    def after(self, patch: Patch) -> Values:
        """Every cell of the patched workbook."""
        is_of_cells = patch.formulas and not patch.sheets and not patch.names
        values = self._by_columns(self.before, patch.formulas) if is_of_cells else None
        return self._compute(patch)[0] if values is None else values

    def _by_columns(self, start: Values, formulas: Mapping[Address, str]) -> Values | None:
        """The quick way, which a large workbook needs and a plain one allows."""
        if len(self.workbook.shapes) < LARGE:
            return None
        values = dict.fromkeys(self.workbook.shapes) | start
        if not recompute(
            holding(self.workbook, values), formulas, self.out_of_reach, bool(formulas)
        ):
            return None
        self.reasons = {}
        return values

    def _compute(self, patch: Patch) -> tuple[Values, Computed]:
        book = patched(self.book, patch)
        for name, row, column in self.out_of_reach - patch.formulas.keys():
            sheet, at = book.sheets[name], (row, column)
            sheet.formulas.pop(at, None)
            if at in sheet.arrays:
                sheet.arrays = {first: area for first, area in sheet.arrays.items() if first != at}
        saved = Computed("saved", {name: sheet.values for name, sheet in book.sheets.items()})
        computed = compute_apart(replace(book, precision_as_displayed=False), saved)
        values = {(name, *at): v for name, own in computed.values.items() for at, v in own.items()}
        self.reasons = {
            (name, *at): why for name, own in computed.uncomputed.items() for at, why in own.items()
        }
        return values | {at: self.workbook.values.get(at) for at in self.reasons}, computed

    def readers(self, at: Address) -> list[Address]:
        """With all the cells of an array formula that reads it."""
        found = self.workbook.readers(at)
        for name, row, column in list(found):
            if area := self.book.sheets[name].arrays.get((row, column)):
                found += [(name, *cell) for cell in area.cells()]
        return found

    def following(self, cells: Iterable[Address]) -> set[Address]:
        """The cells, and all that depend on them."""
        found = set(waiting := list(cells))
        for cell in waiting:
            fresh = set(self.readers(cell)) - found
            found |= fresh
            waiting += fresh
        return found

    def blame(
        self, spoilt: Collection[Address], suspects: Collection[Address]
    ) -> dict[Address, Address]:
        """The suspects that are nearest behind the first spoilt cells, each with one such cell."""
        later = self.following(reader for at in spoilt for reader in self.readers(at))
        found: dict[Address, Address] = {}
        for at in sorted(set(spoilt) - later or spoilt, reverse=True):
            found |= dict.fromkeys(self._behind(at, suspects), at)
        return found

    def _behind(self, at: Address, suspects: Collection[Address]) -> list[Address]:
        """All of them, if none is to be seen, as through INDIRECT."""
        waiting, seen, found = [at], {at}, []
        for cell in waiting:
            cell = self._anchors.get(cell, cell)
            if cell in suspects:
                found.append(cell)
                continue
            fresh = set(read_by(self.workbook, cell)) - seen
            seen |= fresh
            waiting += fresh
        return found or list(suspects)

    @cached_property
    def _anchors(self) -> dict[Address, Address]:
        """The cell that holds the formula, for each cell of an array."""
        return {
            (name, *at): (name, *first)
            for name, sheet in self.book.sheets.items()
            for first, area in sheet.arrays.items()
            for at in area.cells()
        }


def _is_out_of_reach(shape: Shape) -> bool:
    return bool(shape.calls & _VOLATILE) or Link in shape.kinds


def is_alike(new: Cell, old: Cell, tolerance: float) -> bool:
    """Whether they are close numbers, the same text, or both errors."""
    if isinstance(new, float) and isinstance(old, float):
        return abs(new - old) <= tolerance * abs(old)
    return new == old or (isinstance(new, CellError) and isinstance(old, CellError))


def by_sheet(cells: Mapping[Address, T]) -> dict[str, dict[Position, T]]:
    sheets: dict[str, dict[Position, T]] = {}
    for (sheet, row, column), value in cells.items():
        sheets.setdefault(sheet, {})[row, column] = value
    return sheets


def patched(book: Book, patch: Patch, values: Mapping[Address, Cell] | None = None) -> Book:
    """A copy of the book, in memory."""
    new, fresh = by_sheet(patch.formulas), by_sheet(values or {})
    sheets = {
        name: replace(
            sheet,
            formulas=sheet.formulas | new.get(name, {}),
            values=sheet.values | fresh.get(name, {}),
        )
        for name, sheet in book.sheets.items()
    }
    sheets |= {added.name: _as_read(added) for added in patch.sheets}
    names = [each._replace(formula=patch.names.get(each, each.formula)) for each in book.names]
    return replace(book, sheets=sheets, names=names)


def holding(workbook: Workbook, values: Values) -> Workbook:
    """The workbook with other values in its cells, and without parsing it again."""
    other = copy(workbook)
    other.values = values
    if len(values) != len(workbook.values):  # as where it was saved with no results
        other.book = patched(workbook.book, Patch(), values)
    return other


def _as_read(added: NewSheet) -> Sheet:
    sheet = Sheet(added.name, "")
    for at, entry in added.entries().items():
        if entry.formula:
            sheet.formulas[at] = entry.formula
        elif entry.value is not None:
            sheet.values[at] = entry.value
        if entry.is_array:
            sheet.arrays[at] = Area.at(at)
    return sheet


def written(book: Book, patch: Patch, results: Mapping[Address, Cell]) -> Parts:
    """The file's parts with the patch in them, and `results` saved with their formulas."""
    parts, values = Parts(book.package), by_sheet(results)
    own = {name: cells for name, cells in values.items() if name in book.sheets}
    change_cells(parts, book, own, by_sheet(patch.formulas), {})
    looks, lacks_results = Looks(parts), False
    for added in patch.sheets:
        computed = values.get(added.name, {})
        formulas = {at: entry for at, entry in added.entries().items() if entry.formula}
        cells = {
            at: entry._replace(value=computed.get(at, entry.value))
            for at, entry in formulas.items()
        }
        lacks_results |= any(entry.value is None for entry in cells.values())
        add_sheet(parts, added._replace(cells={**added.cells, **cells}), looks)
    _redefine(parts, list(patch.names.items()))
    lacks_results |= any(
        values.get(name, {}).get(at, sheet.values.get(at)) is None
        for name, sheet in book.sheets.items()
        for at in sheet.formulas
    )
    set_opening(parts[book.package.workbook], compute=lacks_results)
    return parts


def _redefine(parts: Parts, names: Sequence[tuple[DefinedName, str]]) -> None:
    workbook = parts[parts.package.workbook]
    titles = [unescaped(tab.get("name", "")) for tab in workbook.iterfind("{*}sheets/{*}sheet")]
    scopes = {str(at): title for at, title in enumerate(titles)}
    new = {(defined.name, defined.sheet): formula for defined, formula in names}
    for element in workbook.iterfind("{*}definedNames/{*}definedName"):
        if formula := new.get((element.get("name"), scopes.get(element.get("localSheetId")))):
            element.text = escaped(formula)
