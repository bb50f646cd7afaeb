"""Return periods that fall as the floods rise.

Why: rank 1 must be the largest value. With a record sorted the other way, each formula is right.
Example: `=(N+1)/m` beside peaks that rise from rank 1, so that the largest is called the commonest.
Fix: none; sort the record the other way.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from hydrosheet.audit.examination import Examination, Judgments, Rule, Run
from hydrosheet.audit.findings import Judgment, figure
from hydrosheet.core.text import fold
from hydrosheet.files.xlsx.address import column_letters

FEWEST = 5

_OF_MINIMA = r"low.?flow|minim|drought|[ée]tiage|estia[gj]|7q|q7|枯水"
_OF_MAXIMA = re.compile(r"peak|max|flood|crue|creci|cheia|avenida|banjir|洪")


def check(examination: Examination) -> Judgments:
    workbook, layout = examination.workbook, examination.layout
    for run in examination.runs:
        readings = examination.knowledge.readings.get(run.first)
        is_period = readings and readings[0].result and readings[0].result[0] == "return period"
        if (
            run.height < FEWEST
            or not is_period
            or not layout.label(run.first).may_be("return period")
        ):
            continue
        periods = [workbook.number(at) or 0.0 for at in run.cells()]
        records = list(_records(examination, run))
        if not records or layout.mentions(run.first[0], _OF_MINIMA):
            continue
        if _trend(periods) and all(_trend(values) == -_trend(periods) for _, values in records):
            column, values = records[0]
            largest = periods[values.index(max(values))]
            message = (
                f"The plotting position: the ranks run the wrong way, so that the largest"
                f" value of column {column_letters(column)}"
                f" gets a return period of {figure(largest, 4)}, not {figure(max(periods), 4)}"
            )
            is_sure = _OF_MAXIMA.search(fold(layout.wording((*run.first[:2], column))))
            for at, right in zip(run.cells(), reversed(periods), strict=True):
                yield (
                    at,
                    Judgment(
                        "plotting_position", "fault" if is_sure else "unsure", message, right, run
                    ),
                )


def _records(examination: Examination, run: Run) -> Iterator[tuple[int, list[float]]]:
    """The sorted columns of flows or rain beside it."""
    sheet, top, own = run.first
    for column in range(max(1, own - 6), own + 4):
        label = examination.layout.label((sheet, top, column))
        values = [examination.workbook.number((sheet, at[1], column)) or 0.0 for at in run.cells()]
        is_record = label.unit_in("flow") or label.words & {"flow", "intensity"}
        if is_record and all(values) and _trend(values):
            yield column, values


def _trend(values: list[float]) -> int:
    """1 if they only rise, -1 if they only fall, and else 0."""
    ways = {1 if after > before else -1 for before, after in pairwise(values) if after != before}
    return ways.pop() if len(ways) == 1 else 0


RULE = Rule("reversed_ranks", check)
