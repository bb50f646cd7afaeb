"""What verify cannot check, so that its silence is never taken for approval.

Example: a call of a VBA function, an array formula, a data table.
Fix: none.
"""

from functools import cache

from hydrosheet.audit.examination import Examination, Judgments, Rule, calls_ours
from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.cells.catalogue import find
from hydrosheet.core.text import listing
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Function, Unreadable

# Known without the time that it takes to load the list of all functions.
_COMMON = frozenset(
    {"IF", "SUM", "PI", "SQRT", "ABS", "ROUND", "LOG", "LOG10", "LN", "POWER", "EXP"}
)


def check(examination: Examination) -> Judgments:
    workbook = examination.workbook
    reasons = {run.shape: _why_unchecked(run.shape) for run in examination.runs}
    for run in examination.runs:
        if reason := reasons[run.shape]:
            yield from ((at, _judgment(reason)) for at in run.cells())
    for name, sheet in workbook.book.sheets.items():
        for area in sheet.data_tables:
            yield (name, *area.first), _judgment("it is a data table")
        for at in ((name, *cell) for cell in sheet.arrays):
            shape, old = workbook.shapes.get(at), examination.judged.get(at)
            if shape and not calls_ours(shape):
                judgment = _judgment("it is an array formula")
                # A law that was read in it speaks of its first cell alone.
                judgment.amends = bool(shape.ranges and old and old.verdict in ("ok", "variant"))
                yield at, judgment


def _judgment(reason: str) -> Judgment:
    return Judgment(UNCHECKED, "unsure", f"Not checked: {reason}", None, reason)


@cache
def _is_foreign(function: str) -> bool:
    """Whether it is neither a spreadsheet's own function nor one of ours."""
    from openpyxl.utils.formulas import FORMULAE

    built_in = function in FORMULAE or function.startswith(("_XLPM.", "ORG.", "COM."))
    return not built_in and find(function) is None


def _why_unchecked(shape: Shape) -> str:
    if isinstance(shape.tree, Unreadable):
        return f"the formula could not be read: {shape.tree.reason}"
    calls = (node for node in shape.tree.walk() if isinstance(node, Function) and not node.is_new)
    rare = {call.name for call in calls} - _COMMON
    if foreign := sorted(filter(_is_foreign, rare)):
        return f"it calls {listing(foreign)}, a VBA or add-in function"
    return ""


RULE = Rule("unchecked", check)
