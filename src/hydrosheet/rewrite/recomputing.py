"""The whole workbook, computed before and after, and the rewrites that this shows to be unsound."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from hydrosheet.audit.findings import UNCHECKED
from hydrosheet.audit.verification import Examination
from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Position
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Link
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import shown
from hydrosheet.rewrite.precedents import read_by
from hydrosheet.rewrite.proof import EXACT, Refusal, is_alike

CHAINED = 10 * EXACT  # how far a right cell may move with the right cells that it reads
_VOLATILE = frozenset({"RAND", "RANDBETWEEN", "NOW", "TODAY", "RANDARRAY"})

T = TypeVar("T")
Values = dict[Address, Cell]


class Recomputation:
    """What cannot be computed here, such as a VBA function or a link, keeps its saved value."""

    def __init__(self, examination: Examination) -> None:
        self.workbook, self.book = examination.workbook, examination.workbook.book
        shapes = self.workbook.shapes
        fixed = {shape for shape in set(shapes.values()) if _is_out_of_reach(shape)}
        foreign = {at for at, each in examination.judged.items() if each.law == UNCHECKED}
        self.frozen = {
            at
            for at, shape in shapes.items()
            if (shape in fixed or at in foreign) and at[1:] not in self.book.sheets[at[0]].arrays
        }
        self.uncomputed: set[Address] = set()  # in the latest computation

    @cached_property
    def before(self) -> Values:
        return self.values({})

    def values(self, formulas: Mapping[Address, str]) -> Values:
        """Every cell, with these formulas in place of the workbook's."""
        book = with_formulas(self.book, formulas, {})
        for name, row, column in self.frozen - formulas.keys():
            del book.sheets[name].formulas[row, column]
        saved = Computed("saved", {name: sheet.values for name, sheet in book.sheets.items()})
        computed = compute_apart(replace(book, precision_as_displayed=False), saved)
        values = {(name, *at): v for name, own in computed.values.items() for at, v in own.items()}
        self.uncomputed = {(name, *at) for name, own in computed.uncomputed.items() for at in own}
        evaluator = WhatIf(self.workbook)
        for at in self.uncomputed:
            tree = self.workbook.shape_of(formulas[at], at).tree if at in formulas else None
            value = evaluator.number(tree, at) if tree else None
            values[at] = self.workbook.values.get(at) if value is None else value
        return values

    def following(self, cells: Iterable[Address]) -> set[Address]:
        """The cells, and all that depend on them."""
        found = set(waiting := list(cells))
        for cell in waiting:
            fresh = set(self.workbook.readers(cell)) - found
            found |= fresh
            waiting += fresh
        return found

    def unsound(self, verdicts: Mapping[Address, str], after: Values) -> dict[Address, Refusal]:
        """The rewrites to withdraw, given the verdict on each rewritten cell.

        A mend may change anything that follows from it. A variant may move numbers and so tip a
        check, but makes no error. A right cell changes nothing.
        """
        mended = self.following(at for at, verdict in verdicts.items() if verdict == "fault")
        moved = self.following(at for at, verdict in verdicts.items() if verdict != "ok")
        spoilt = []
        for at in {*self.workbook.shapes, *verdicts}:
            old, new = self.before.get(at), after.get(at)
            if isinstance(new, CellError) and not isinstance(old, CellError):
                spoilt += [at] * (at in verdicts or at not in mended)
            elif at not in moved and not is_alike(new, old, CHAINED):
                spoilt += [at] * (at in verdicts or not isinstance(old, float))
        first = set(spoilt) - self.following(r for at in spoilt for r in self.workbook.readers(at))
        found: dict[Address, Refusal] = {}
        for at in sorted(first or spoilt):
            found |= dict.fromkeys(
                self._causes(at, verdicts), _refusal(at, after.get(at), verdicts)
            )
        return found

    def _causes(self, at: Address, rewritten: Mapping[Address, str]) -> list[Address]:
        """The nearest rewritten cells behind a cell; all of them, if none is to be seen."""
        waiting, seen, found = [at], {at}, []
        for cell in waiting:
            if cell in rewritten:
                found.append(cell)
                continue
            fresh = set(read_by(self.workbook, cell)) - seen
            seen |= fresh
            waiting += fresh
        return found or list(rewritten)


def _refusal(at: Address, new: Cell, rewritten: Mapping[Address, str]) -> Refusal:
    if at not in rewritten:
        return Refusal(f"with a call here, {shown(at)} would change")
    if isinstance(new, CellError):
        return Refusal(f"the call would give {new}")
    return Refusal("in the whole workbook, recomputed, a call would give another value")


def _is_out_of_reach(shape: Shape) -> bool:
    return bool(shape.calls & _VOLATILE) or Link in shape.kinds


def by_sheet(cells: Mapping[Address, T]) -> dict[str, dict[Position, T]]:
    sheets: dict[str, dict[Position, T]] = {}
    for (sheet, row, column), value in cells.items():
        sheets.setdefault(sheet, {})[row, column] = value
    return sheets


def with_formulas(book: Book, formulas: Mapping[Address, str], values: Values) -> Book:
    """A copy of the book, in memory."""
    new, fresh = by_sheet(formulas), by_sheet(values)
    sheets = {
        name: replace(
            sheet,
            formulas=sheet.formulas | new.get(name, {}),
            values=sheet.values | fresh.get(name, {}),
        )
        for name, sheet in book.sheets.items()
    }
    return replace(book, sheets=sheets)
