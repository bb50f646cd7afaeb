"""Computing every formula of a workbook, each after those that it needs."""

import math
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position, place
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.reading import NotYet, Place, Reading
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.spills import Spills
from hydrosheet.formulas.state import Mark, SheetState
from hydrosheet.formulas.values import Uncomputable, Unsupported

# A loop is iterated until it stands still, whatever change the workbook would accept: the usual
# 0.001 leaves a friction factor wrong in its second digit.
_STILL = 1e-13
_NEARLY_STILL = 1e-9  # accepted when the passes have run out
_FEWEST_PASSES, _MOST_PASSES, _MOST_STEPS = 100, 10_000, 200_000

_DATA_TABLE = "it is in a data table (What-If Analysis): try --engine libreoffice"
_AS_DISPLAYED = 'the workbook is set to "precision as displayed": try --engine libreoffice'


class Calculation:
    """One calculation of a workbook, with the array formulas in the ranges that `spills` gives.

    `fallback` holds another engine's values, to stand in where this one lacks a feature.
    """

    def __init__(
        self,
        resolver: Resolver,
        shapes: Mapping[str, Mapping[Position, Shape]],
        spills: Spills,
        fallback: Computed | None,
    ) -> None:
        self.book, self.shapes, self.spills, self.fallback = resolver.book, shapes, spills, fallback
        self.reading = Reading(resolver, spills.ranges())
        self.origins: dict[Place, Place] = {}
        self.warnings: dict[Place, list[str]] = {}
        self.provisional: list[Place] = []
        self.hopeless: dict[Place, Uncomputable] = {}
        for name, sheet in self.book.sheets.items():
            tabled = [at for area in sheet.data_tables for at in area.cells()]
            results = {*sheet.formulas, *self.reading.anchors[name], *tabled}
            constants = {at: v for at, v in spills.constants[name].items() if at not in results}
            self.reading.sheets[name] = SheetState(constants, results)
            self._give_up(name, tabled, Unsupported(_DATA_TABLE))

    def run(self) -> Computed:
        self._compute([(name, at) for name, s in self.book.sheets.items() for at in s.formulas])
        if self.reading.fed_back:
            self._iterate()
        return self._outcome()

    def _compute(self, formulas: list[Place]) -> None:
        """A formula that has to wait goes back on the stack, so no chain is too long."""
        reading, stack = self.reading, formulas[::-1]
        while stack:
            sheet, at = formula = stack[-1]
            if reading.sheets[sheet].marks.get(at) is Mark.PENDING:
                reading.waiting.add(formula)
                try:
                    self._compute_one(sheet, at)
                except NotYet as wait:
                    # The farthest goes first, since running totals build up from the far end.
                    stack += sorted(wait.formulas, key=lambda other: abs(other[1][0] - at[0]))
                    continue
                except Uncomputable as cause:
                    self._give_up(sheet, self._cells_of(sheet, at), cause.with_traceback(None))
                reading.waiting.discard(formula)
            stack.pop()

    def _compute_one(self, sheet: str, at: Position) -> None:
        reading, state = self.reading, self.reading.sheets[sheet]
        if self.book.precision_as_displayed:
            raise Unsupported(_AS_DISPLAYED)
        if (sheet, at) in self.hopeless:
            raise self.hopeless[sheet, at]
        reading.provisional = False
        reading.errors_read.clear()
        self.warnings.pop((sheet, at), None)
        evaluator = Evaluator(reading, (sheet, *at))
        area = reading.spills[sheet].get(at)
        try:
            result = evaluator.result(self.shapes[sheet][at].tree)
        except RecursionError:
            raise Uncomputable("the formula and the names in it are nested too deep") from None
        if evaluator.warnings:
            self.warnings[sheet, at] = list(dict.fromkeys(evaluator.warnings))
        mark = Mark.PROVISIONAL if reading.provisional else None
        if area is None and type(result) in (float, str):
            state.set(at, result, mark)
        else:
            self._set_all(sheet, self.spills.lay_out(sheet, at, area or Area.at(at), result), mark)
        if reading.provisional:
            self.provisional.append((sheet, at))

    def _set_all(
        self, sheet: str, cells: Iterable[tuple[Position, Any]], mark: Mark | None
    ) -> None:
        causes: dict[CellError, Place | None] = {}
        for cell, value in cells:
            self.reading.sheets[sheet].set(cell, 0.0 if value is None else value, mark)
            if type(value) is CellError:
                if value not in causes:
                    causes[value] = self._origin(value)
                self.origins[sheet, cell] = causes[value] or (sheet, cell)

    def _origin(self, error: CellError) -> Place | None:
        """The cell in which an error first arose, if the formula only passes it on."""
        for source, read in chain.from_iterable(self.reading.errors_read):
            if read.code == error.code and read.reason in error.reason:
                return self.origins.get(source, source)
        return None

    def _cells_of(self, sheet: str, at: Position) -> Iterable[Position]:
        area = self.reading.spills[sheet].get(at)
        return area.cells() if area else [at]

    def _give_up(self, sheet: str, cells: Iterable[Position], cause: Uncomputable) -> None:
        state = self.reading.sheets[sheet]
        for at in cells:
            if self.fallback and isinstance(cause, Unsupported):
                state.set(at, self.fallback.values[sheet].get(at))
            else:
                state.set(at, None, Mark.UNCOMPUTED)
                state.uncomputed[at] = cause

    def _iterate(self) -> None:
        """Compute the circular references again and again, until they stand still."""
        passes = _MOST_STEPS // max(len(self.provisional), 1)
        passes = min(max(passes, _FEWEST_PASSES), _MOST_PASSES)
        for _ in range(passes):
            if not self._moving(_STILL):
                return
            self._again()
        cause = Uncomputable(f"the circular reference does not converge in {passes:,} iterations")
        while moving := self._moving(_NEARLY_STILL):
            for sheet, at in moving:
                self.hopeless[sheet, self.reading.anchors[sheet].get(at, at)] = cause
            self._again()

    def _moving(self, tolerance: float) -> list[Place]:
        sheets = self.reading.sheets
        return [
            (sheet, at)
            for (sheet, at), assumed in self.reading.fed_back.items()
            if at in sheets[sheet].uncomputed
            or not _agree(assumed, sheets[sheet].values[at], tolerance)
        ]

    def _again(self) -> None:
        """One more pass, in the order of the last, with the same cells fed back."""
        reading = self.reading
        reading.waiting |= {(s, reading.anchors[s].get(at, at)) for s, at in reading.fed_back}
        reading.fed_back.clear()
        formulas, self.provisional = self.provisional, []
        for sheet, at in formulas:
            state = self.reading.sheets[sheet]
            for cell in self._cells_of(sheet, at):
                if cell not in state.uncomputed:
                    state.set(cell, state.values[cell], Mark.PENDING)
        self._compute(formulas)
        reading.waiting.clear()

    def _outcome(self) -> Computed:
        computed = Computed("embedded", {}, arrays=self.spills.resized(), notes=self.spills.notes())
        computed.warnings = self.warnings
        for name, state in self.reading.sheets.items():
            computed.values[name] = {at: v for at, v in state.values.items() if v is not None}
            origins = {
                at: cause.origin for at, cause in state.uncomputed.items() if cause.origin
            } | _passed_on(name, state.values, self.origins)
            if origins:
                computed.origins[name] = origins
            for at, cause in state.uncomputed.items():
                via = f"it depends on {place(*cause.origin)}, where " if cause.origin else ""
                computed.uncomputed.setdefault(name, {})[at] = via + cause.reason
        return computed


def _passed_on(
    sheet: str, values: Mapping[Position, Cell], origins: Mapping[Place, Place]
) -> dict[Position, Place]:
    return {
        at: origin
        for (name, at), origin in origins.items()
        if name == sheet and origin != (name, at) and type(values[at]) is CellError
    }


def _agree(before: Cell, after: Cell, tolerance: float) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=tolerance, abs_tol=tolerance * 1e-6)
    if isinstance(before, CellError) and isinstance(after, CellError):
        return before.code == after.code
    return before == after
