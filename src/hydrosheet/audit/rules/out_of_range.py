"""A right formula that is used outside the range of its law."""

from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.laws.caquot import Caquot
from hydrosheet.audit.readings import Factor, Reading
from hydrosheet.calc.pipes.friction import LAMINAR_BELOW, TURBULENT_FROM
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook

BLASIUS_UP_TO = 2e5
CAQUOT_AREA = 200.0  # ha


def check(knowledge: Knowledge, judged: dict[Address, Judgment]) -> None:
    """Amend the judgments on friction factors and on Caquot's formula."""
    for at, judgment in list(judged.items()):
        for reading in judgment.readings if judgment.verdict in ("ok", "variant") else ():
            found = _out_of_range(knowledge.workbook, judged, reading, at)
            if found and _is_live(knowledge, reading, at) and judged[at].verdict != "fault":
                verdict, reason, value = found
                expected = value and value_with(knowledge, at, {reading.node: value})
                message = f"{reading.title}: out of its range, since {reason}"
                kind = reading, verdict
                judged[at] = Judgment(judgment.law, verdict, message, expected, kind)


def value_with(knowledge: Knowledge, at: Address, parts: dict[Node, float]) -> float | None:
    """A cell's value when some parts of its formula have others."""
    tree = knowledge.workbook.shapes[at].tree
    return (
        parts[tree] if tree in parts else WhatIf(knowledge.workbook, parts=parts).number(tree, at)
    )


def _is_live(knowledge: Knowledge, reading: Reading, at: Address) -> bool:
    """Whether the value is used: an IF, in this cell or in each that reads it, may pass it over."""
    workbook = knowledge.workbook
    values = {value_with(knowledge, at, {reading.node: trial}) for trial in (0.0123, 45.6)}
    readers = workbook.readers(at)
    if len(values) == 1 or not readers:
        return len(values) > 1
    trials = [WhatIf(workbook, {at: trial}) for trial in (0.0123, 45.6)]
    trees = [(workbook.shapes[reader].tree, reader) for reader in readers[:20]]
    return any(len({trial.number(*tree) for trial in trials}) > 1 for tree in trees)


def _out_of_range(
    workbook: Workbook, judged: dict[Address, Judgment], reading: Reading, at: Address
) -> tuple[str, str, float | None] | None:
    scope, shift = reading.scope, reading.shift_to(at)
    if isinstance(reading.detail, Caquot):
        slope, runoff, area = reading.detail.sizes(scope, shift)
        if area > CAQUOT_AREA:
            return "fault", f"the catchment is {area:.4g} ha, and it holds up to 200 ha", None
        if slope and not 0.002 <= round(slope, 9) <= 0.05:
            return "unsure", f"the slope is {slope:.3g}, and it holds from 0.002 to 0.05", None
        if 0 < runoff < 0.2:
            return "unsure", f"C is {runoff:.3g}, and it holds from 0.2", None
        return None
    if reading.friction and not reading.friction.is_explicit and not reading.is_part:
        quantity = reading.friction.viscous.quantity
        atoms = list(quantity.powers)
    elif reading.law in ("laminar", "blasius"):
        quantity, atoms = None, [reading.detail.terms[0].atom]
    else:
        return None
    reynolds = (quantity or atoms[0]).size(scope.evaluator, shift)
    source = judged.get(atoms[0].spot.at(shift)) if len(atoms) == 1 and atoms[0].spot else None
    if source and source.verdict == "fault":
        reynolds = source.expected and abs(source.expected)
    if not reynolds:
        return None
    is_factor = isinstance(reading.detail, Factor) or reading.law == "blasius"
    if reading.law == "laminar":
        reason = f"Re is {reynolds:.0f}, and 64/Re holds only for laminar flow"
        return ("unsure", reason, None) if reynolds > TURBULENT_FROM else None
    if reynolds < LAMINAR_BELOW:
        reason = f"Re is {reynolds:.4g}: the flow is laminar, and f is 64/Re"
        return "fault", reason, 64 / reynolds if is_factor else None
    if reynolds < TURBULENT_FROM and "IF" not in workbook.shapes[at].calls:
        return "unsure", f"Re is {reynolds:.0f}: the flow is transitional, and no law holds", None
    if reading.law == "blasius" and reynolds > BLASIUS_UP_TO:
        return "unsure", f"Re is {reynolds:.3g}, and it holds up to about 1e5", None
    return None
