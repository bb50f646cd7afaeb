"""A typed value that was found by Goal Seek or by trial, and no longer solves its equation.

Why: a sought value does not follow its inputs, and nothing on the sheet says so.
Example: a normal depth of 1.2034517 beside a difference of flows that is no longer 0.
Fix: none; it is to be sought again.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from hydrosheet.audit.algebra.monomials import core, has_cells
from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment, figure
from hydrosheet.audit.rules.digits import has_many_digits, is_rounding_of
from hydrosheet.core.text import fold
from hydrosheet.formulas.tree import Address, CellRef, Node, Power, Product, RelativeCell, Sum
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook, shown

DEPTH = 8
SOLVED = 0.005  # the two sides agree within this share

_SEEK = (
    "goal ?seek|solver|solveur|valeur cible|buscar objetivo|atingir meta|zielwert|ricerca obiettivo"
    "|подбор параметра|单变量求解"
)
_TRIAL = re.compile(
    rf"{_SEEK}|\b(trial|guess|by changing|changing cell|essai|tanteo|tentativa|coba|itera)|试算"
)
_RESIDUAL = re.compile(
    rf"{_SEEK}|\b(resid|objecti|objetivo|zero|erro|erreur|fehler)|\b0$|残差|误差"
)
_SOUGHT = re.compile(rf"{_SEEK}|\b(resid|objecti|objetivo|zero)|残差")
_DIFFERENCE = re.compile(r"\b(dif|ecart|delta|balance|check|selisih|abweichung|δ)")
_TARGET = re.compile(r"\b(target|required|design|given|wanted|cible|projet|objetivo|diseno|alvo)")


def check(examination: Examination) -> Judgments:
    knowledge, workbook, judged = examination.knowledge, examination.workbook, examination.judged
    laws = {at: each.law for at, each in judged.items() if _is_a_plain_law(each)}
    sides = {shape: _sides(shape.tree) for shape in set(workbook.shapes.values())}
    equations = []
    for at, shape in workbook.shapes.items():
        if (pair := sides[shape]) and not _is_a_step(workbook, at, pair):
            law = next((laws[cell] for cell in (at, *workbook.precedents(at)) if cell in laws), "")
            wording = law and fold(knowledge.layout.wording(at))
            if law and (sought := _trial(knowledge, at, wording)):
                equations.append((sought, at, pair, law))
    shared = Counter(trial for (trial, _), *_ in equations)  # a fit, not an equation
    targets = Counter(
        _target_key(workbook, at, pair) for _, at, pair, _ in equations
    )  # a table of trials
    found = {}
    for (trial, sure), at, pair, law in equations:
        if shared[trial] == 1 and targets[_target_key(workbook, at, pair)] == 1:
            found[trial] = _judgment(workbook, trial, _of_nodes(pair, at), at, law, sure)
    for trial, at, target in _without_residual(knowledge, laws):
        if trial not in shared:
            sure = _was_sought(knowledge, trial)
            found[trial] = _judgment(workbook, trial, _of_cells(at, target), at, laws[at], sure)
    return [(at, judgment) for at, judgment in found.items() if judgment]


def _is_a_plain_law(judgment: Judgment) -> bool:
    """Colebrook's equation and Hardy Cross tables have rules of their own."""
    if judgment.verdict not in ("ok", "variant") or not judgment.readings:
        return False
    return judgment.law != "colebrook" and not judgment.readings[0].is_common


Sides = Callable[[WhatIf], tuple[object, object]]


def _of_nodes(pair: tuple[Node, Node], at: Address) -> Sides:
    return lambda evaluator: (evaluator.number(pair[0], at), evaluator.number(pair[1], at))


def _of_cells(at: Address, target: Address) -> Sides:
    return lambda evaluator: (evaluator.cell(at), evaluator.cell(target))


def _sides(node: Node) -> tuple[Node, Node] | None:
    """The two sides of a difference, which may be scaled, squared or in ABS."""
    node = core(node)[0]
    while node.args and (isinstance(node, Power | Product) or node.is_call("ABS")):
        first, *others = [arg.bare() for arg in node.args if has_cells(arg)] or [node.args[0]]
        sides = {side.cell for side in first.walk() if isinstance(side, CellRef)}
        if any(not isinstance(other, CellRef) or other.cell not in sides for other in others):
            return None
        node = first
    return (node.args[0], node.args[1]) if isinstance(node, Sum) and node.signs == (1, -1) else None


def _cells(pair: tuple[Node, Node]) -> list[RelativeCell]:
    return [side.cell for side in map(Node.bare, pair) if isinstance(side, CellRef)]


def _is_a_step(workbook: Workbook, at: Address, pair: tuple[Node, Node]) -> bool:
    """Whether it is the change from one row of a table to the next."""
    cells = [cell.seen_from(at) for cell in _cells(pair)]
    shapes = [workbook.shapes.get(cell) for cell in cells]
    return len(shapes) == 2 and shapes[0] is not None and shapes[0] is shapes[1]


def _target_key(workbook: Workbook, at: Address, pair: tuple[Node, Node]) -> object:
    cells = _cells(pair)
    fixed = [cell.seen_from(at) for cell in cells if not (cell.row_moves and cell.column_moves)]
    return (workbook.shapes[at], *fixed) if fixed or len(cells) < 2 else at


def _inputs(workbook: Workbook, at: Address) -> list[Address]:
    cells = [at]
    for cell in cells:
        if len(cells) < 60:
            cells += [each for each in workbook.precedents(cell) if each not in cells]
    return [cell for cell in cells if workbook.is_typed(cell)]


def _trial(knowledge: Knowledge, residual: Address, wording: str) -> tuple[Address, bool] | None:
    """The typed cell that was changed to bring a difference to 0, and whether that is sure."""
    workbook, inputs = knowledge.workbook, _inputs(knowledge.workbook, residual)
    is_residual = bool(_RESIDUAL.search(wording))
    worded = [cell for cell in inputs if _TRIAL.search(fold(knowledge.layout.wording(cell)))]
    is_difference = bool(_DIFFERENCE.search(wording))
    if len(worded) == 1:
        return worded[0], is_residual or (is_difference and _was_sought(knowledge, worded[0]))
    if not is_residual and not is_difference:
        return None
    long = [cell for cell in inputs if has_many_digits(workbook.number(cell))]
    depths = [cell for cell in inputs if knowledge.label(cell).may_be("depth")]
    sought = bool(_SOUGHT.search(wording))
    if len(long) == 1:  # or else a value pasted from elsewhere, beside a measured one
        sides = (fold(knowledge.layout.wording(cell)) for cell in workbook.precedents(residual))
        is_sure = sought or (long == depths and any(map(_TARGET.search, sides)))
        return (long[0], is_sure) if is_residual or _is_unknown(knowledge, long[0]) else None
    return (depths[0], True) if sought and len(depths) == 1 else None


def _was_sought(knowledge: Knowledge, trial: Address) -> bool:
    """A round "trial" may be a chosen size, unless its label names Goal Seek."""
    named = re.search(_SEEK, fold(knowledge.layout.wording(trial)))
    return bool(named) or has_many_digits(knowledge.workbook.number(trial))


def _is_unknown(knowledge: Knowledge, at: Address) -> bool:
    """Whether it is one of the quantities that no formula gives."""
    return any(map(knowledge.label(at).may_be, ("depth", "diameter", "friction")))


def _without_residual(
    knowledge: Knowledge, laws: Mapping[Address, str]
) -> Iterator[tuple[Address, Address, Address]]:
    """A cell marked as a trial, a law that follows from it, and the one target for that law."""
    workbook, layout = knowledge.workbook, knowledge.layout
    for (sheet, row, column), text in layout.texts.items():
        if len(text) > 80 or not _TRIAL.search(fold(text)):
            continue
        beside = [(sheet, row, column + step) for step in (1, 2, 3, -1, -2)]
        trial = next((cell for cell in beside if workbook.is_typed(cell)), None)
        if not trial or not _TRIAL.search(fold(layout.wording(trial))):
            continue
        near_by = [(sheet, other, trial[2]) for other in range(max(1, row - 15), row + 15)]
        targets = [
            c for c in near_by if workbook.is_typed(c) and _TARGET.search(fold(layout.wording(c)))
        ]
        for at in (cell for cell in workbook.dependants(trial, 20) if cell in laws):
            own, inputs = knowledge.label(at), _inputs(workbook, at)
            alike = [
                c for c in targets if c not in inputs and knowledge.label(c).units == own.units
            ]
            alike = [c for c in alike if own.units or own.words == knowledge.label(c).words]
            if len(alike) == 1:
                yield trial, at, alike[0]
                break


def _judgment(
    workbook: Workbook, trial: Address, sides: Sides, at: Address, law: str, sure: bool
) -> Judgment | None:
    def gap(value: float) -> float:
        left, right = sides(WhatIf(workbook, {trial: value}, DEPTH))
        if not isinstance(left, float | int) or not isinstance(right, float | int):
            return math.nan
        return (left - right) / (max(abs(left), abs(right)) or 1)

    typed = workbook.number(trial) or 0.0
    root = _root(gap, typed)
    if root is None:
        return None
    where = shown(at, trial[0])
    if (abs(gap(typed)) <= SOLVED and is_rounding_of(typed, root, 0.02)) or is_rounding_of(
        typed, root, 0.002
    ):
        return Judgment(
            law, "ok", f"Goal Seek: this value solves the equation in {where}", root, trial
        )
    left, right = sides(WhatIf(workbook))
    message = (
        f"Goal Seek: this typed value does not solve the equation in {where}, whose sides are"
        f" {figure(left)} and {figure(right)}; seek it again, since its inputs may have changed"
    )
    return Judgment(law, "fault" if sure else "unsure", message, root, trial)


def _root(gap: Callable[[float], float], start: float) -> float | None:
    """The root nearest to `start`, by widening steps and then halving."""
    at_start = gap(start)
    if at_start == 0:
        return start
    for step in range(1, 40):
        for other in (start * 1.01 ** (step * step / 2), start / 1.01 ** (step * step / 2)):
            if gap(other) * at_start <= 0:
                for _ in range(50):
                    middle = (start + other) / 2
                    start, other = (
                        (middle, other) if gap(middle) * at_start > 0 else (start, middle)
                    )
                return other
    return None


RULE = Rule("stale_goal_seek", check)
