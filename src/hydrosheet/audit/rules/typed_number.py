"""A number that is typed over a column of formulas.

Why: it looks like its neighbours, and does not follow its inputs.
Example: 0.42 in E7, between `=B6/C6` and `=B8/C8`.
Fix: the column's formula. It is safe where the column holds a law, and the number differs.
"""

from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.rules.patterns import breaks
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import Workbook


def check(examination: Examination) -> Judgments:
    workbook = examination.workbook
    for found in breaks(examination):
        own = workbook.shapes.get(found.at)
        if own and (own.cells or own.ranges):
            continue
        may_be_an_end = found.law and found.is_in_column and found.actual
        if not found.is_inside and (not may_be_an_end or _numbers_the_columns(workbook, found.at)):
            continue
        message = "A typed number among formulas"
        if not found.differs and found.expected is not None:
            message += ", which agrees now but will not follow its inputs"
        yield found.at, found.judgment(message, found.differs and bool(found.law))


def _numbers_the_columns(workbook: Workbook, at: Address) -> bool:
    """Whether it is in a row such as 1, 2, 3 under the headings."""
    own = workbook.number(at) or 0.0
    beside = (workbook.number((at[0], at[1], at[2] + step)) for step in (-2, -1, 1, 2))
    return own % 1 == 0 and any(each is not None and abs(each - own) == 1 for each in beside)


RULE = Rule("typed_number", check)
