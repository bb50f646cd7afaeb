"""A call of one of our own functions that fails, warns, or is in other units than its labels say.

Why: so that a workbook stays verified once it is converted, and when it is edited after that.
Example: `=PIPE_VELOCITY(B2,C2)`, which takes m³/s and m, with B2 under "Flow (L/s)".
Fix: none; the message gives the function's own reason.
"""

from hydrosheet.audit.algebra.branches import first_not_taken, forks_to, values_of
from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.cells.catalogue import find
from hydrosheet.cells.values import CellError
from hydrosheet.core.declaration import UNITS
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import NUMBER, Quantity, unit_set
from hydrosheet.core.text import listing
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.tree import Address, CellRef, Function, Node
from hydrosheet.formulas.values import Uncomputable, first_of
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import shown

LAW = "call"


def check(examination: Examination) -> Judgments:
    for run in examination.runs:
        calls = (
            [node for node in run.shape.tree.walk() if isinstance(node, Function) and node.ours]
            if run.shape.calls
            else []
        )
        calls = [call for call in calls if not call.name.startswith("HS_")]
        contradictions: dict[object, str] = {}
        for at in run.cells() if calls else ():
            if judgment := _judgment(examination, at, calls, contradictions):
                yield at, judgment


def _judgment(
    examination: Examination, at: Address, calls: list[Function], contradictions: dict[object, str]
) -> Judgment | None:
    workbook, evaluator = examination.workbook, examination.knowledge.evaluator
    shape, actual = workbook.shapes[at], workbook.number(at)
    made = [
        call for call in calls if not first_not_taken(forks_to(shape.tree, call), evaluator, at)
    ]
    if not made:
        return None
    names = listing(dict.fromkeys(call.name for call in made))
    try:
        value, warnings = _computed(evaluator, shape.tree, at)
    except Uncomputable as cause:
        return Judgment(UNCHECKED, "unsure", f"Not checked: {cause.reason}", None, shape)
    key = tuple(made), examination.layout.label(at)
    if key not in contradictions or contradictions[key]:
        found = (_contradiction(examination, call, at) for call in made)
        contradictions[key] = next(filter(None, found), "")
    if contradictions[key]:
        return Judgment(LAW, "fault", contradictions[key], None, (shape, "units"))
    if isinstance(value, CellError):
        return _on_error(examination, at, made, value)
    if warnings:
        warning = (
            call for call in reversed(made) if len(made) == 1 or _computed(evaluator, call, at)[1]
        )
        message = f"{next(warning, made[0]).name}: {warnings[0].rstrip('.')}"
        return Judgment(LAW, "unsure", message, None, (shape, "warning"))
    if actual is not None and isinstance(value, float) and not near(actual, value, 1e-3):
        message = f"{names}: its saved value is not what the call gives: recalculate"
        return Judgment(LAW, "unsure", message, value, (shape, "stale"))
    return Judgment(LAW, "ok", f"{names}: it computes with no warning", actual, shape)


def _computed(source: WhatIf, node: Node, at: Address) -> tuple[object, list[str]]:
    """The value, or the first cell of a table, and the warnings."""
    evaluator = Evaluator(source, at)
    return first_of(evaluator.value(node, at[1:] in source.arrays(at[0]))), evaluator.warnings


def _on_error(
    examination: Examination, at: Address, calls: list[Function], error: CellError
) -> Judgment | None:
    """An error that is only passed on is told where it starts, and a blank row has none."""
    workbook, shape = examination.workbook, examination.workbook.shapes[at]
    inputs = [workbook.values.get(cell) for cell in workbook.precedents(at)]
    own = [
        workbook.values.get(cell.seen_from(at))
        for cell in shape.cells
        if cell.row_moves and not cell.row
    ]
    if any(isinstance(each, CellError) for each in inputs) or (
        own and all(each in (None, "") for each in own)
    ):
        return None
    if inputs and all(each in (None, "") for each in inputs):
        return None  # a form that is not filled in yet
    for call in reversed(calls):
        if _computed(examination.knowledge.evaluator, call, at)[0] == error:
            return Judgment(
                LAW,
                "fault",
                f"{call.name}: {error.reason.rstrip('.') or error.code}",
                None,
                (shape, "error"),
            )
    return None


def _contradiction(examination: Examination, call: Function, at: Address) -> str:
    """Of a cell that is passed as it is, or of the heading of a call that stands alone."""
    function, evaluator = find(call.name), examination.knowledge.evaluator
    if function is None:
        return ""
    given = dict(zip(function.arguments, call.args, strict=False))
    units = evaluator.result(given[UNITS], at) if UNITS in given else None
    try:
        units = unit_set(units) if isinstance(units, str) and units else "SI"
    except InputError:
        return ""
    for argument, node in given.items():
        cell = node.bare()
        if isinstance(argument.kind, Number) and isinstance(cell, CellRef):
            source = cell.cell.seen_from(at)
            if other := _other_unit(examination, source, argument.kind.quantity, units):
                taken = argument.kind.quantity.symbol(units) or "a ratio"
                return (
                    f"{call.name} takes its {argument.name} in {taken},"
                    f" but {shown(source, at[0])} is labelled {other}"
                )
    quantity = function.result.quantity if isinstance(function.result, Result) else None
    stands_alone = call in values_of(examination.workbook.shapes[at].tree)
    if not stands_alone or not isinstance(quantity, Quantity):
        return ""
    other = _other_unit(examination, at, quantity, units)
    return other and f"{call.name} gives {quantity.symbol(units) or 'a ratio'}, not {other}"


def _other_unit(examination: Examination, at: Address, quantity: Quantity, units: str) -> str:
    unit = None if quantity is NUMBER else examination.inference.unit_of(at)
    if unit is None or unit.dimension != quantity.dimension or not examination.layout.is_firm(at):
        return ""
    return "" if near(unit.size, float(quantity.unit(units).size), 0.02) else unit.symbol


RULE = Rule("call", check)
