"""Colebrook's equation, solved step by step or by Goal Seek, that has not reached its root.

Why: every step is a right formula, and the last one still shows a likely number.
Example: f was sought for last year's flow, and is still typed beside the equation.
Fix: COLEBROOK_F in place of the last step, which is safe. A typed value is to be sought again.
"""

from collections.abc import Iterator
from dataclasses import replace

from hydrosheet.audit.algebra.monomials import core, near
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.readings import Factor, Reading
from hydrosheet.audit.rules.digits import has_many_digits, is_rounding_of
from hydrosheet.formulas.tree import Address, CellRef, Product, Sum
from hydrosheet.formulas.workbook import Workbook, shown

SETTLED, NEARLY, SHORT = 1e-4, 0.01, 0.03  # how far the last step may be from the root


def check(examination: Examination) -> Judgments:
    workbook, judged = examination.workbook, examination.judged
    steps = {
        at: reading
        for at, judgment in judged.items()
        for reading in judgment.readings
        if reading.friction and reading.friction.viscous.trial
    }
    if not steps:
        return
    sources = {at: list(_sources(workbook, reading, at)) for at, reading in steps.items()}
    followed = {cell for at, cells in sources.items() for cell in cells if at not in cells}
    solvers = (at for at, shape in workbook.shapes.items() if "COLEBROOK_F" in shape.calls)
    solved = {cell for at in solvers for cell in workbook.precedents(at)}
    for at, reading in steps.items():
        judgment, shift = judged[at], reading.shift_to(at)
        if judgment.verdict == "fault" or not isinstance(reading.detail, Factor):
            continue
        friction = reading.friction
        assert friction
        reynolds = {a.spot.at(shift) for a in friction.viscous.quantity.powers if a.spot}
        is_last = at not in followed and not (reynolds and reynolds <= solved)
        typed = next((cell for cell in sources[at] if workbook.is_typed(cell)), None)
        is_check = typed is not None and _is_the_answer(workbook, judged, typed, at)
        if is_last and typed and is_check and (root := friction.right(reading.scope, shift)):
            yield typed, _on_typed(workbook, reading, at, typed, root)
        if not is_last or is_check or (reading.is_part and at not in sources[at]):
            message = f"{reading.title}: a step of the iteration, which agrees with the law"
            value = workbook.number(at)
            yield at, Judgment(judgment.law, judgment.verdict, message, value, reading, amends=True)
        else:
            yield at, _on_last_step(workbook, reading, at, judgment, typed)


def _sources(workbook: Workbook, reading: Reading, at: Address) -> Iterator[Address]:
    """The cells that a step takes its f from, back through copies and roots."""
    trial = reading.friction.viscous.trial if reading.friction else None
    for atom in trial.powers if trial else ():
        if atom.friction:  # an earlier step, written inside this one
            continue
        host = atom.host.at(reading.shift_to(at))
        cells = [
            node.cell.seen_from(host) for node in atom.node.walk() if isinstance(node, CellRef)
        ]
        cells = list(dict.fromkeys(cells))
        for cell in cells:
            if len(cells) == 1 or cell in workbook.shapes or _is_a_factor(workbook, cell):
                yield cell
            shape = workbook.shapes.get(cell)
            if shape and len(shape.cells) == 1 and len(cells) < 6:
                cells += workbook.precedents(cell)


def _is_a_factor(workbook: Workbook, at: Address) -> bool:
    """Whether its value could be f, or 1/√f."""
    value = workbook.number(at) or 0
    return 0.002 < value < 0.2 or 2 < value < 23


def _is_the_answer(
    workbook: Workbook, judged: dict[Address, Judgment], typed: Address, step: Address
) -> bool:
    """Whether a typed f is shown to be the unknown, and not a guess that a step starts from."""
    if not _is_a_factor(workbook, typed) or _is_corrected(workbook, typed, step):
        return False
    shape = workbook.shapes[step]
    if isinstance(core(shape.tree)[0], Sum) and judged[step].readings[0].is_part:
        return not _feeds_a_loss(workbook, judged, step)  # the two sides, as a difference
    if _feeds_a_loss(workbook, judged, step):
        return False
    users = (judged[cell] for cell in workbook.readers(typed) if cell in judged)
    is_used = any(each.law == "darcy_weisbach" for each in users)
    is_a_side = judged[step].readings[0].is_part and len(workbook.readers(typed)) > 1
    return is_used or is_a_side or has_many_digits(workbook.number(typed))


def _is_corrected(workbook: Workbook, typed: Address, step: Address) -> bool:
    """Whether a later cell is the typed value less a correction, as in Newton's method."""
    for at in set(workbook.readers(typed)) & set(workbook.dependants(step, 8)):
        tree = core(workbook.shapes[at].tree)[0]
        if isinstance(tree, Sum) and any(isinstance(term.bare(), Product) for term in tree.args):
            return True
    return False


def _feeds_a_loss(workbook: Workbook, judged: dict[Address, Judgment], at: Address) -> bool:
    laws = (judged[cell].law for cell in workbook.dependants(at, 8) if cell in judged)
    return "darcy_weisbach" in laws


def _on_last_step(
    workbook: Workbook, reading: Reading, at: Address, judgment: Judgment, guess: Address | None
) -> Judgment:
    actual = workbook.number(at)
    off = abs(actual / judgment.expected - 1) if actual and judgment.expected else 0
    if off <= (NEARLY if reading.friction and reading.friction.rounded else SETTLED):
        return judgment
    is_wrong = off > SHORT and bool(workbook.readers(at))
    verdict = "fault" if is_wrong else "unsure" if off > NEARLY else "variant"
    message = f"{reading.title}: the iteration stops short of the root"
    if guess:
        message += f", since it takes one step from the guess in {shown(guess, at[0])}"
    return replace(judgment, verdict=verdict, message=message, kind=(reading, verdict), amends=True)


def _on_typed(
    workbook: Workbook, reading: Reading, at: Address, typed: Address, root: float
) -> Judgment:
    value = workbook.number(typed) or 0.0
    if reading.friction and reading.friction.viscous.is_for_fanning:
        root /= 4
    expected, where = root**-0.5 if value > 1 else root, shown(at, typed[0])
    if is_rounding_of(value, expected, 0.005):
        verdict = "ok" if near(value, expected, 1e-3) else "variant"
        message = f"Goal Seek: this value solves Colebrook's equation in {where}"
    else:
        verdict = "unsure" if near(value, expected, 0.02) else "fault"
        message = (
            f"Goal Seek: this typed value does not solve Colebrook's equation in {where};"
            " seek it again, since its inputs may have changed"
        )
    return Judgment("colebrook", verdict, message, expected, (reading, verdict))


RULE = Rule("unfinished_iteration", check)
