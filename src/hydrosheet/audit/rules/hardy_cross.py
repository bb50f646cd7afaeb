"""A Hardy Cross table with a wrong sign or exponent, or whose last trial is not balanced.

Why: such a table still settles, slowly or on flows that do not balance.
Example: a correction inside ABS, which can then only raise the flows.
Fix: none; HARDY_CROSS can replace the whole table.
"""

from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.laws.hardy_cross.tables import judgments


def check(examination: Examination) -> Judgments:
    for at, judgment in judgments(examination.knowledge):
        old = examination.judged.get(at)
        judgment.amends = old is not None and old.verdict == "unsure"  # the table explains it
        yield at, judgment


RULE = Rule("hardy_cross", check)
