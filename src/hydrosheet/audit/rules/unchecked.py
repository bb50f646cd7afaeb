"""What verify cannot check, so that its silence is never taken for approval."""

from collections.abc import Iterator
from functools import cache

from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.cells.catalogue import find
from hydrosheet.core.text import listing
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Function, Unreadable
from hydrosheet.formulas.workbook import Workbook

# Known without the time that it takes to load the list of all functions.
_COMMON = frozenset(
    {"IF", "SUM", "PI", "SQRT", "ABS", "ROUND", "LOG", "LOG10", "LN", "POWER", "EXP"}
)


def check(workbook: Workbook) -> Iterator[tuple[Address, Judgment]]:
    reasons = {shape: _why_unchecked(shape) for shape in set(workbook.shapes.values())}
    for name, sheet in workbook.book.sheets.items():
        special = dict.fromkeys(sheet.arrays, "it is an array formula")
        special |= {area.first: "it is a data table" for area in sheet.data_tables}
        for cell in (*sheet.formulas, *(area.first for area in sheet.data_tables)):
            at = name, *cell
            shape = workbook.shapes.get(at)
            is_ours = cell in special and shape and any(map(find, shape.calls))
            if (reason := (shape and reasons[shape]) or special.get(cell)) and not is_ours:
                yield at, Judgment(UNCHECKED, "unsure", f"Not checked: {reason}", None, reason)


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
