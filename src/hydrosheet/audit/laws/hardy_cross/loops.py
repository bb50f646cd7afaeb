"""Finding the loops of Hardy Cross tables by their corrections: ΔQ = −Σh / (n Σ|h/Q|)."""

import math
from collections import Counter
from dataclasses import dataclass

from hydrosheet.audit.algebra.monomials import Algebra, Atom, core
from hydrosheet.audit.algebra.scope import Knowledge, Scope
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Minus, Node, Product, RangeRef, Sum
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook

MOST_PIPES = 200
DEPTH = 7  # helper columns between a flow and its loss
_OF_LOOPS = r"hardy|\bloop|maille|malla|\banel\b|\banillo|masche|平差|h ?f? ?/ ?q"
_SUMS = frozenset({"SUM", "SUMIF", "SUMPRODUCT"})


@dataclass(eq=False)
class Pipe:
    loss_cell: Address
    slope_cell: Address  # h/Q, or n h/Q
    flow_cell: Address
    loss: float  # as it enters the loop's sum
    slope: float
    flow: float
    exponent: float | None
    has_lost_its_sign: bool = False


@dataclass(eq=False)
class Loop:
    at: Address
    pipes: list[Pipe]
    divisor: float  # of Σh / Σ(slope)

    @property
    def losses(self) -> list[float]:
        return [-pipe.loss if pipe.has_lost_its_sign else pipe.loss for pipe in self.pipes]


def loops_in(knowledge: Knowledge) -> list[Loop]:
    """Each loop in each trial."""
    workbook, loops = knowledge.workbook, []
    misses: Counter[Shape] = Counter()
    for at, shape in workbook.shapes.items():
        if misses[shape] < 6 and Product in shape.kinds:
            loop = _loop_at(knowledge, at) if _reads_a_sum(workbook, at) else None
            misses[shape] += -1000 if loop else 1
            loops += [loop] if loop else []
    used = {loop.pipes[0].loss_cell for loop in loops if workbook.readers(loop.at)}
    return [x for x in loops if workbook.readers(x.at) or x.pipes[0].loss_cell not in used]


def _is_sum(shape: Shape | None) -> bool:
    return shape is not None and bool(
        shape.calls & _SUMS or (Sum in shape.kinds and len(shape.cells) > 1)
    )


def _reads_a_sum(workbook: Workbook, at: Address) -> bool:
    return any(_is_sum(workbook.shapes.get(cell)) for cell in (at, *workbook.precedents(at)))


def _terms(scope: Scope, atom: Atom) -> list[tuple[Address, float]]:
    """The cells that a sum adds, each with its sign."""
    workbook, node, at = scope.workbook, atom.node.bare(), atom.host.at()
    if atom.spot and (shape := scope.shape(atom.spot)):
        node, at = core(shape.tree)[0], atom.spot.at()
    node = node.args[0].bare() if node.is_call("ROUND") and node.args else node
    args = [
        arg.args[0] if arg.is_call("ABS") and arg.args else arg for arg in map(Node.bare, node.args)
    ]
    if not all(
        isinstance(arg.bare(), CellRef | RangeRef) for arg in args[:: 1 + node.is_call("SUMIF")]
    ):
        return []
    areas = [a.area(at) for a in map(Node.bare, args) if isinstance(a, CellRef | RangeRef)]
    if any(area.size > MOST_PIPES * 5 for _, area in areas):
        return []
    cells = [[(sheet, *cell) for cell in area.cells()] for sheet, area in areas]
    if (
        isinstance(node, Sum)
        or node.is_call("SUM")
        or (node.is_call("SUMPRODUCT") and len(cells) == 1)
    ):
        signs = node.signs if isinstance(node, Sum) else [1] * len(cells)
        terms = [(cell, float(s)) for s, each in zip(signs, cells, strict=True) for cell in each]
    elif node.is_call("SUMIF") and len(args) == 3:
        wanted = scope.evaluator.result(args[1], at)
        pairs = zip(cells[0], cells[-1], strict=False)
        terms = [(cell, 1.0) for key, cell in pairs if workbook.values.get(key) == wanted]
    elif node.is_call("SUMPRODUCT") and len(cells) == 2:
        cells.sort(key=lambda each: any(abs(workbook.number(cell) or 1) != 1 for cell in each))
        terms = [(cell, workbook.number(sign) or 0) for sign, cell in zip(*cells, strict=False)]
    else:
        return []
    return [(cell, sign) for cell, sign in terms if sign and workbook.number(cell) is not None]


def _loop_at(knowledge: Knowledge, at: Address) -> Loop | None:
    scope = Scope(knowledge, at)
    node = core(knowledge.workbook.shapes[at].tree)[0]
    while node.args and (isinstance(node, Minus) or node.is_call("ROUND", "ABS")):
        node = node.args[0].bare()
    for monomial in Algebra(scope).monomials([(node, scope.origin, 1)], 6):
        sums = {atom: terms for atom in monomial.powers if (terms := _terms(scope, atom))}
        if sorted(monomial.powers[atom] for atom in sums) != [-1, 1]:
            continue
        losses, slopes = sorted(
            sums.values(), key=lambda t: -monomial.powers[next(a for a in sums if sums[a] is t)]
        )
        rest = monomial.without(*sums).size(scope.evaluator)
        if not rest or not 2 <= len(losses) == len(slopes) <= MOST_PIPES:
            return None
        pipes = [_pipe(scope.workbook, *pair) for pair in zip(losses, slopes, strict=True)]
        found = [pipe for pipe in pipes if pipe]
        idle = sum(not scope.workbook.number(cell) for cell, _ in losses)
        if len(found) >= max(2, len(pipes) - idle) and _is_of_pipes(knowledge, found):
            return Loop(at, found, 1 / rest)
    return None


def _is_of_pipes(knowledge: Knowledge, pipes: list[Pipe]) -> bool:
    """Where the losses are typed, only labels tell Σh / Σ(h/Q) from a weighted mean."""
    flows = (knowledge.label(pipe.flow_cell) for pipe in pipes)
    named = all("flow" in label.words or label.unit_in("flow") for label in flows)
    if "other" in knowledge.label(pipes[0].loss_cell).words:
        return False
    if named or all(pipe.exponent and pipe.exponent != 2 for pipe in pipes):
        return True
    is_signed = any(pipe.loss < 0 for pipe in pipes) and all(pipe.exponent for pipe in pipes)
    return is_signed or knowledge.layout.mentions(pipes[0].loss_cell[0], _OF_LOOPS)


def value_after(workbook: Workbook, changed: dict[Address, float], at: Address) -> float:
    """A cell's value when others have been changed; NaN if it has none."""
    value = WhatIf(workbook, changed, DEPTH).cell(at)
    return float(value) if isinstance(value, int | float) else math.nan


def _pipe(
    workbook: Workbook, loss: tuple[Address, float], slope: tuple[Address, float]
) -> Pipe | None:
    """The flow is the cell with which the loss grows by one power more than h/Q does."""
    h, d = workbook.number(loss[0]), workbook.number(slope[0])
    if not h or not d:
        return None
    cells = [*workbook.precedents(slope[0]), *workbook.precedents(loss[0])]
    for cell in list(dict.fromkeys([*cells, *(p for c in cells for p in workbook.precedents(c))]))[
        :14
    ]:
        flow = workbook.number(cell)
        if not flow or cell == loss[0]:
            continue
        doubled = [
            abs(value_after(workbook, {cell: 2 * flow}, x) / v)
            for x, v in ((loss[0], h), (slope[0], d))
        ]
        if not all(0 < ratio < math.inf for ratio in doubled):
            continue
        n, less = map(math.log2, doubled)
        if abs(n - less - 1) < 0.06 and (1.6 < n < 2.1 or n == 0):
            keeps_sign = (
                flow < 0 and n != 0 and value_after(workbook, {cell: -flow}, loss[0]) * h > 0
            )
            pipe = Pipe(loss[0], slope[0], cell, h * loss[1], d * slope[1], flow, n or None)
            pipe.has_lost_its_sign = keeps_sign and pipe.loss > 0
            return pipe
    return None
