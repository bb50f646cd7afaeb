"""A reference to one input that was filled down without its $.

Why: the first row is right, and each of the others reads whatever lies below that input.
Example: `=C10/B3` filled down, so that row 11 divides by the slope in B4 and not by n.
Fix: the reference with its $, which is safe.
"""

from itertools import islice

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.algebra.text import edited, own_nodes, reference
from hydrosheet.audit.examination import Examination, Judgments, Rule, Run
from hydrosheet.audit.findings import Fix, Judgment
from hydrosheet.audit.rules.patterns import LAW, is_abreast
from hydrosheet.formulas.tree import CellRef, RelativeCell
from hydrosheet.formulas.workbook import shown


def check(examination: Examination) -> Judgments:
    for run in examination.hydraulic_runs:
        has_own_inputs = any(is_abreast(cell, True) for cell in run.shape.cells)
        if run.height < 2 or not has_own_inputs or not _is_one_quantity(examination, run):
            continue
        nodes = [node for node in own_nodes(run.shape.tree) if isinstance(node, CellRef)]
        if loose := [node for node in nodes if _has_drifted(examination, run, node.cell)]:
            yield from _judgments(examination, run, loose)


def _is_one_quantity(examination: Examination, run: Run) -> bool:
    layout = examination.layout
    return layout.label(run.first).has_text and layout.wording(run.first) == layout.wording(
        run.last
    )


def _has_drifted(examination: Examination, run: Run, cell: RelativeCell) -> bool:
    """Whether it starts on an input with a label of its own, and goes on to other things."""
    if not cell.row_moves or (cell.sheet == run.first[0] and cell.row > -2):
        return False
    workbook, layout = examination.workbook, examination.layout
    first, second = (cell.seen_from(at) for at in islice(run.cells(), 2))
    label, below = layout.label(first), layout.label(second)
    if not (workbook.number(first) and layout.is_labelled_beside(first) and label.names_something):
        return False
    if second not in workbook.values:
        return True
    is_alike = label.units == below.units and (label.words, label.symbols) == (
        below.words,
        below.symbols,
    )
    return layout.is_labelled_beside(second) and below.has_meaning and not is_alike


def _judgments(examination: Examination, run: Run, loose: list[CellRef]) -> Judgments:
    workbook, shape = examination.workbook, run.shape
    meant = [Spot(*node.cell.seen_from(run.first), False, False) for node in loose]
    anchored = [
        (node, reference(spot, (0, 0), run.first[0]))
        for node, spot in zip(loose, meant, strict=True)
    ]
    mended = workbook.shape_of(edited(shape, run.first, list(anchored)), run.first)
    for at in islice(run.cells(), 1, None):
        expected = examination.knowledge.evaluator.number(mended.tree, at)
        if expected and not near(workbook.number(at) or 0, expected, 1e-6):
            read, first = shown(loose[0].cell.seen_from(at), at[0]), shown(meant[0].at(), at[0])
            message = f"It reads {read} where its first row reads {first}: a $ is missing"
            fix = Fix(mended.written(at), safe=True)
            yield at, Judgment(LAW, "fault", message, expected, run, fix=fix, amends=True)


RULE = Rule("missing_anchor", check)
