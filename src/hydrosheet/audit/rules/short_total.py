"""A total under a column that leaves out its last rows, or its first.

Why: a row that is added at the end of a table falls outside the range.
Example: `=SUM(D2:D8)` in D10, with one more of the column's values in D9.
Fix: the whole range. It is unsafe, since a row may have been left out on purpose.
"""

from itertools import takewhile

from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Fix, Judgment
from hydrosheet.core.text import listing
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, RangeRef
from hydrosheet.formulas.workbook import shown

LAW = "total"


def check(examination: Examination) -> Judgments:
    workbook = examination.workbook
    for shape, at, height in examination.hydraulic_runs:
        total = shape.tree.bare()
        cells = total.args[0] if total.is_call("SUM") and len(total.args) == 1 else None
        if height > 1 or not isinstance(cells, RangeRef):
            continue
        sheet, area = cells.area(at)
        is_under = (sheet, area.left, area.right) == (at[0], at[2], at[2]) and area.bottom < at[1]
        if not is_under or area.height < 2:
            continue
        below = _more_rows(examination, (sheet, area.bottom, at[2]), range(area.bottom + 1, at[1]))
        above = _more_rows(examination, (sheet, area.top, at[2]), range(area.top - 1, 0, -1))
        left_out = [cell for cell in (*reversed(above), *below) if workbook.number(cell)]
        if left_out:
            rows = [area.top, area.bottom, *(cell[1] for cell in left_out)]
            formula = f"SUM({area._replace(top=min(rows), bottom=max(rows))})"
            expected = (workbook.number(at) or 0) + sum(
                workbook.number(cell) or 0 for cell in left_out
            )
            names = listing((shown(cell, sheet) for cell in left_out), 4)
            is_sure = not above and _is_unlike_its_row(examination, at, shape)
            message = f"The total leaves out {names}, which its column has too"
            yield (
                at,
                Judgment(
                    LAW,
                    "fault" if is_sure else "unsure",
                    message,
                    expected,
                    at,
                    fix=Fix(formula, safe=False),
                ),
            )


def _more_rows(examination: Examination, end: Address, rows: range) -> list[Address]:
    """The cells beyond the end of the range that are like it, and that no other formula reads."""
    workbook, layout = examination.workbook, examination.layout

    def is_alike(at: Address) -> bool:
        is_same = workbook.shapes.get(at) is workbook.shapes.get(end) and layout.label(
            at
        ) == layout.label(end)
        is_data = at in workbook.shapes or rows.step > 0
        return (
            is_same
            and is_data
            and workbook.number(at) is not None
            and len(workbook.readers(at)) < len(workbook.readers(end))
        )

    return list(takewhile(is_alike, ((end[0], row, end[2]) for row in rows[:200])))


def _is_unlike_its_row(examination: Examination, at: Address, shape: Shape) -> bool:
    """Whether a total beside it does take those rows."""
    beside = (
        examination.workbook.shapes.get((at[0], at[1], at[2] + step)) for step in (-2, -1, 1, 2)
    )
    totals = [each for each in beside if each and each.tree.bare().is_call("SUM") and each.ranges]
    own = shape.ranges[0].area(at)[1].bottom
    return any(each.ranges[0].area(at)[1].bottom > own for each in totals)


RULE = Rule("short_total", check)
