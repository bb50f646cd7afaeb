"""What a conversion did, in words and figures for people."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from hydrosheet.audit.algebra.text import filled
from hydrosheet.audit.findings import MOST_DEPENDANTS, figure, spans
from hydrosheet.audit.reports.wording import counted, percent
from hydrosheet.cells.values import Cell
from hydrosheet.files.xlsx.address import Position, cell_name, sheet_prefix
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import Workbook, shown
from hydrosheet.rewrite.passes import UNMOVED, Rewrite
from hydrosheet.rewrite.proving import by_sheet, is_alike

MOST_LISTED = 5000  # changes; beyond that, the first of a filled column speaks for it
MOST_SHEETS = 3
MOST_FLIPS = 5  # that are shown with their values
ROUNDING_NOISE = 1e-11  # what is left of a difference that should be 0
STALE = 1e-3  # a saved result is further than this from what its formula gives


@dataclass(slots=True)
class Change:
    """`caution` says how the call differs from the old formula at impossible inputs.

    `fault` says what was wrong, if anything was.
    """

    sheet: str
    cell: str
    law: str
    verdict: str
    old_formula: str
    new_formula: str
    old_value: Cell
    new_value: Cell
    downstream: str
    caution: str = ""
    fault: str = ""
    run: int = 0  # the same for the cells of a filled column
    position: Position = (0, 0)

    @property
    def move(self) -> float | None:
        return _move(self.old_value, self.new_value)


@dataclass(frozen=True)
class Left:
    """A recognised cell that stays as it is. `move` is what a call would have done to it."""

    sheet: str
    cell: str
    law: str
    verdict: str
    reason: str
    move: float | None = None
    fault: str = ""
    position: Position = (0, 0)


@dataclass
class Conversion:
    changes: list[Change] = field(default_factory=list)
    left: list[Left] = field(default_factory=list)
    effect: str = ""  # on the whole workbook
    notes: list[str] = field(default_factory=list)
    sheet: str = ""  # the one that was added, if one was

    @property
    def faults_left(self) -> int:
        return sum(each.verdict == "fault" for each in self.left)

    def summary(self) -> str:
        fixed = sum(change.verdict == "fault" for change in self.changes)
        parts = [f"{counted(len(self.changes), 'cell')} rewritten"]
        if fixed:
            parts.append(f"{fixed:,} of them to fix a fault")
        if self.faults_left:
            parts.append(f"{self.faults_left:,} left with a fault")
        return ", ".join(parts) + f". {self.effect}".rstrip()

    def runs(self) -> list[list[Change]]:
        """The changes, with those of a filled column together."""
        in_order = sorted(self.changes, key=lambda change: change.run)
        return [list(run) for _, run in groupby(in_order, lambda change: change.run)]

    def reasons(self) -> list[list[Left]]:
        """The cells that were left, with those of one reason together, and faults first."""
        groups: dict[str, list[Left]] = {}
        for each in sorted(self.left, key=lambda each: each.verdict != "fault"):
            groups.setdefault(each.reason, []).append(each)
        return list(groups.values())


def where(cells: Iterable[Change | Left]) -> str:
    return _places((each.sheet, *each.position) for each in cells)


def _places(cells: Iterable[Address]) -> str:
    """The cells as ranges, on the first few of their sheets."""
    sheets = by_sheet(dict.fromkeys(cells))
    places = [sheet_prefix(sheet) + spans(own) for sheet, own in sheets.items()]
    return "; ".join(places if len(places) <= MOST_SHEETS else [*places[:MOST_SHEETS], "..."])


def account(workbook: Workbook, done: Rewrite) -> Conversion:
    order = {name: index for index, name in enumerate(workbook.book.sheets)}
    conversion, runs = Conversion(), dict[Address, int]()
    firsts: dict[object, list[Address]] = {}  # of the runs that had one formula
    for at in sorted({*done.formulas, *done.left}, key=lambda at: (order[at[0]], at[2], at[1])):
        judgment, old = done.judged[at], workbook.formula(at)
        named = at[0], cell_name(at[1:]), judgment.law, judgment.verdict
        fault = judgment.message if judgment.verdict == "fault" else ""
        if at in done.left:
            conversion.left.append(Left(*named, *done.left[at], fault, at[1:]))
            continue
        formulas = f"={old}" if old else figure(workbook.values.get(at)), f"={done.formulas[at]}"
        values = done.before.get(at), done.after.get(at)
        alike = firsts.setdefault((at[0], workbook.shapes.get(at), judgment.verdict), [])
        same = (c for c in alike if filled(done.formulas[c], c, at) == done.formulas[at])
        if (first := next(same, at)) == at:
            alike.append(at)
        run = runs.setdefault(first, len(runs))
        is_listed = first == at or len(done.formulas) <= MOST_LISTED
        downstream = _downstream(workbook, at, done) if is_listed else ""
        words = downstream, done.cautions.get(at, ""), fault
        conversion.changes.append(Change(*named, *formulas, *values, *words, run, at[1:]))
    if done.formulas:
        conversion.effect = _whole_effect(workbook, done)
        conversion.notes += _notes(workbook, done)
    return conversion


def _move(old: Cell, new: Cell) -> float | None:
    """As a share of the old value; None where that cannot be said."""
    if not isinstance(old, float) or not isinstance(new, float):
        return 0.0 if is_alike(new, old, 0) else None
    if math.isclose(new, old, rel_tol=UNMOVED, abs_tol=ROUNDING_NOISE):
        return 0.0
    return (new - old) / abs(old) if old else None


def _moved(cells: Iterable[Address], done: Rewrite) -> list[Address]:
    """Those that change, the one that changes most first. A change of words is the greatest."""

    def size(at: Address) -> float:
        move = _move(done.before.get(at), done.after.get(at))
        if move is None:  # from 0, or not a number
            return 1.0 if isinstance(done.after.get(at), float) else math.inf
        return float(f"{abs(move):.6g}")

    return sorted(filter(size, cells), key=size, reverse=True)


def _how(at: Address, done: Rewrite, seen_from: str = "") -> str:
    old, new = done.before.get(at), done.after.get(at)
    share = _move(old, new)
    change = f" ({percent(share)})" if share else ""
    return f"{shown(at, seen_from)}, from {figure(old)} to {figure(new)}{change}"


def _downstream(workbook: Workbook, at: Address, done: Rewrite) -> str:
    cells = workbook.dependants(at, MOST_DEPENDANTS)
    if not cells:
        return "no cell reads it"
    moved = _moved(cells, done) if _moved([at], done) else []
    among = f"{'the first' if len(cells) == MOST_DEPENDANTS else 'its'} {len(cells)} dependants"
    if not moved:
        return "none"
    if len(cells) == 1:
        return _how(moved[0], done, at[0])
    return f"{len(moved)} of {among}; most of all {_how(moved[0], done, at[0])}"


def _whole_effect(workbook: Workbook, done: Rewrite) -> str:
    cells = dict.fromkeys([*workbook.shapes, *done.formulas])
    moved = _moved([at for at in cells if done.moves(at)], done)
    if not moved:
        return "No result changes."
    verb = "changes" if len(moved) == 1 else "change"
    change = f"{len(moved):,} of {counted(len(cells), 'result')} {verb}"
    return f"{change}; most of all {_how(moved[0], done)}."


def _notes(workbook: Workbook, done: Rewrite) -> Iterable[str]:
    if done.flips:
        first = "; ".join(_how(at, done) for at in done.flips[:MOST_FLIPS])
        others = f"; and {_places(done.flips[MOST_FLIPS:])}" if done.flips[MOST_FLIPS:] else ""
        yield f"With the faults fixed, these decide otherwise: {first}{others}. Review the design."
    if done.unknown:
        yield (
            f"{_places(sorted(done.unknown))} may change too, but cannot be computed"
            " here (VBA, a link or a circular reference)."
        )
    numbers = {at: value for at in workbook.shapes if (value := workbook.number(at))}
    stale = [at for at, saved in numbers.items() if not _is_fresh(saved, done.before.get(at))]
    if stale:
        cells = _places(stale)
        yield f"The saved results in {cells} differ from the recomputed ones that are shown."


def _is_fresh(saved: float, computed: Cell) -> bool:
    return isinstance(computed, float) and math.isclose(
        saved, computed, rel_tol=STALE, abs_tol=1e-9
    )


def left_because(cells: list[Left]) -> str:
    """The reason that the cells share, with the greatest move that it kept them from."""
    move = max(each.move or 0 for each in cells)
    if not move:
        return cells[0].reason
    size = f"up to {move:.2%}" if len(cells) > 1 else f"{move:.2%}"
    enough = math.ceil(1000 * move) / 10
    return f"{cells[0].reason} ({size}): --tolerance {enough:g} would convert it"
