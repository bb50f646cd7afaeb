"""A formula that shows an error because a cell that it read was deleted.

Why: everything that follows from it is lost, or is hidden by an IFERROR.
Example: `=B5*#REF!`.
Fix: none; only its author knows which cell was meant.
"""

from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment
from hydrosheet.cells.values import CellError
from hydrosheet.formulas.tree import ErrorValue


def check(examination: Examination) -> Judgments:
    for run in examination.hydraulic_runs:
        nodes = run.shape.tree.walk() if ErrorValue in run.shape.kinds else ()
        if any(isinstance(node, ErrorValue) and node.error.code == "#REF!" for node in nodes):
            message = "It refers to a cell that no longer exists (#REF!)"
            for at in run.cells():
                if isinstance(examination.workbook.values.get(at), CellError):
                    yield at, Judgment("reference", "fault", message, None, run.shape)


RULE = Rule("broken_reference", check)
