"""The cells at which a formula that was filled down or across breaks off."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from hydrosheet.audit.examination import Examination, Run, calls_ours
from hydrosheet.audit.findings import Fix, Judgment
from hydrosheet.audit.rules.digits import is_rounding_of
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, RelativeCell
from hydrosheet.formulas.workbook import Workbook

LAW = "column_pattern"

Step = tuple[int, int]


class Break(NamedTuple):
    """`shape` is the formula of the cell's neighbours, and `law` what they hold or are part of."""

    at: Address
    beside: Address
    shape: Shape
    law: str
    is_in_column: bool
    is_inside: bool  # the formula goes on at both sides of it
    actual: float
    expected: float | None  # by that formula

    @property
    def differs(self) -> bool:
        return self.expected is not None and not is_rounding_of(self.actual, self.expected, 0.01)

    def judgment(self, message: str, is_sure: bool) -> Judgment:
        formula, line = self.shape.written(self.at), "column" if self.is_in_column else "row"
        return Judgment(
            self.law or LAW,
            "fault" if is_sure else "unsure",
            f"{message}; the {line} has ={formula}",
            self.expected,
            self.at,
            fix=Fix(formula, is_sure),
            amends=is_sure,
        )

    def is_abreast(self, cell: RelativeCell) -> bool:
        return is_abreast(cell, self.is_in_column)


def is_abreast(cell: RelativeCell, is_in_column: bool) -> bool:
    """Whether it is in the formula's own row, for a formula that is filled down."""
    if is_in_column:
        return cell.row_moves and cell.row == 0
    return cell.column_moves and cell.column == 0


def breaks(examination: Examination) -> Iterator[Break]:
    workbook, seen = examination.workbook, set()
    for run in examination.hydraulic_runs:
        for at, step in _ends(workbook, run):
            odd = _moved(at, step, 1)
            if odd in seen or workbook.number(odd) is None:
                continue
            if found := _break(examination, run.shape, odd, step, at):
                seen.add(odd)
                yield found


def _moved(at: Address, step: Step, times: int) -> Address:
    return at[0], at[1] + step[0] * times, at[2] + step[1] * times


def _ends(workbook: Workbook, run: Run) -> Iterator[tuple[Address, Step]]:
    """Each cell at the end of a line of its formula, and the way out of that line."""
    shapes = workbook.shapes
    ends = [(run.first, (-1, 0)), (run.last, (1, 0))]
    if any(shapes.get(_moved(run.first, (0, 1), times)) is run.shape for times in (-2, -1, 1, 2)):
        ends += [(at, step) for at in run.cells() for step in ((0, 1), (0, -1))]
    for at, step in ends:
        around = [shapes.get(_moved(at, step, times)) for times in (-1, 2)]
        if run.shape in around and shapes.get(_moved(at, step, 1)) is not run.shape:
            yield at, step


def _length(workbook: Workbook, shape: Shape, start: Address, step: Step, way: int) -> int:
    """How many cells in a line, up to 4, have the formula."""
    cells = (_moved(start, step, way * times) for times in range(1, 5))
    return len(list(takewhile(lambda at: workbook.shapes.get(at) is shape, cells)))


def _break(
    examination: Examination, shape: Shape, at: Address, step: Step, beside: Address
) -> Break | None:
    workbook, is_in_column = examination.workbook, bool(step[0])
    before, after = (_length(workbook, shape, at, step, way) for way in (-1, 1))
    moving = [
        cell for cell in shape.cells if (cell.row_moves if is_in_column else cell.column_moves)
    ]
    abreast = [cell for cell in moving if is_abreast(cell, is_in_column)]
    is_inside = before > 0 and after > 0
    if not abreast or any(workbook.number(cell.seen_from(at)) is None for cell in abreast):
        return None
    if not is_inside and (before + after < 3 or len(abreast) < len(moving)):
        return None
    label = examination.layout.label
    if any(
        label(cell.seen_from(at)).units != label(cell.seen_from(beside)).units for cell in abreast
    ):
        return None  # a list of unlike quantities
    law = _law_of(examination, beside, is_inside)
    expected = examination.knowledge.evaluator.number(shape.tree, at)
    return Break(
        at, beside, shape, law, is_in_column, is_inside, workbook.number(at) or 0.0, expected
    )


def _law_of(examination: Examination, at: Address, is_inside: bool) -> str:
    """The law that a cell holds, or that was read through it."""
    judgment = examination.judged.get(at)
    if (
        judgment
        and judgment.verdict != "unsure"
        and (judgment.readings or judgment.verdict != "fault")
    ):
        reading = judgment.readings[0] if judgment.readings else None
        if reading and reading.detail is None and (reading.is_common or not is_inside):
            return ""  # a depth, a slope or a time is often given for some rows
        return (
            ""
            if reading and reading.is_common and not feeds_a_law(examination, at)
            else judgment.law
        )
    if calls_ours(examination.workbook.shapes[at]):
        return LAW
    for reader in examination.workbook.dependants(at, 12):
        judgment = examination.judged.get(reader)
        for reading in judgment.readings if judgment and judgment.verdict != "unsure" else ():
            if any(helper.at(reading.shift_to(reader)) == at for helper in reading.helpers):
                return reading.law
    return ""


def feeds_a_law(examination: Examination, at: Address) -> bool:
    judgments = map(examination.judged.get, examination.workbook.readers(at)[:20])
    return any(each and each.verdict != "unsure" for each in judgments)
