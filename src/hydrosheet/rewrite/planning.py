"""Which cells to rewrite, to what, and why the others stay."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from hydrosheet.audit.algebra.text import Trees, edited, filled, own_nodes
from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.audit.readings import Reading
from hydrosheet.audit.verification import Examination
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Cell
from hydrosheet.files.xlsx.calls import find_calls
from hydrosheet.files.xlsx.macros import own_functions
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Node
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.rewrite.columns import NO_FUNCTION, TOO_PLAIN, Column, Written
from hydrosheet.rewrite.filled import results
from hydrosheet.rewrite.precedents import cells_of
from hydrosheet.rewrite.proof import DRIFT, EXACT, MOVES_TOO_FAR, Refusal
from hydrosheet.rewrite.proving import is_alike

MOST_FORMULA_LENGTH = 8192  # in Excel

UNSURE = Refusal("it is unsure, and needs an engineer's eye")
BY_HAND = Refusal("it has to be fixed by hand: see what verify says of it")
NOT_IN_USE = Refusal("its fault is in a branch that is not in use, and is to be fixed by hand")
ONLY_A_STEP = Refusal("it is only a step towards a result")
NOT_FIXED = Refusal("it is a fault, and --fix was not given")

_WORKED_IN_STEPS = ("colebrook", "gumbel", "caquot")

Edit = tuple[Node, Written]
# The cells that have a part of a formula, by that part and by whether it is to be fixed.
Columns = dict[tuple[Node, bool], dict[Address, Reading]]


@dataclass
class Plan:
    """`cautions` say how a new formula differs from the old one at impossible inputs."""

    formulas: dict[Address, str] = field(default_factory=dict)
    cautions: dict[Address, str] = field(default_factory=dict)
    left: dict[Address, Refusal] = field(default_factory=dict)


def plan(
    examination: Examination, fix: bool, tolerance: float, barred: Mapping[Address, Refusal]
) -> Plan:
    """`barred` cells stay, whatever their verdict."""
    return _Planner(examination, fix, tolerance, barred).run()


class _Planner:
    def __init__(
        self,
        examination: Examination,
        fix: bool,
        tolerance: float,
        barred: Mapping[Address, Refusal],
    ) -> None:
        self.workbook, self.evaluator = examination.workbook, examination.knowledge.evaluator
        self.judged = {at: j for at, j in examination.judged.items() if _is_ours_to_convert(j)}
        self.fix, self.tolerance, self.barred = fix, tolerance, barred
        self.plan, self.trees = Plan(), Trees(self.workbook)
        book = self.workbook.book
        self.taken = {name.name.upper() for name in book.names}
        self.taken |= {table.name.upper() for table in book.tables}
        self.taken |= own_functions(book.package) if book.has_macros else set()

    def run(self) -> Plan:
        alike: dict[tuple[Shape, tuple[Edit, ...]], list[Address]] = defaultdict(list)
        for at, edits in self._edits(self._columns()).items():
            alike[self.workbook.shapes[at], tuple(edits)].append(at)
        for (shape, own), cells in alike.items():
            self._assemble(shape, own, cells)
        for at, judgment in self.judged.items():
            if judgment.fix and at not in self.plan.left:
                self._take_fix(at, judgment.fix.formula)
        for at in self.plan.formulas:
            self.plan.left.pop(at, None)
        self._wait_for_velocities()
        return self.plan

    def _take_fix(self, at: Address, fix: str) -> None:
        """A rule's fix is a whole formula, and must give the value that the rule says is right."""
        formula, expected = self._like_its_neighbours(at, fix), self.judged[at].expected
        value = self.evaluator.result(self.trees.of(fix, at), at)
        if refusal := self._clash(formula):
            self.plan.left[at] = refusal
        elif expected is None or is_alike(value, expected, DRIFT):
            self.plan.formulas[at] = formula
        else:
            self.plan.left[at] = BY_HAND

    def _columns(self) -> Columns:
        columns: Columns = defaultdict(dict)
        for at, judgment in self.judged.items():
            if refusal := self.barred.get(at) or self._never(at, judgment):
                self.plan.left[at] = refusal
                continue
            for reading in () if judgment.fix else judgment.readings:
                if reading.is_sound and self._is_an_argument(at, reading.node):
                    self.plan.left.setdefault(at, Refusal("it is part of a call already"))
                elif reading.verdict != "unsure":
                    columns[reading.node, _is_at_fault(reading, judgment)][at] = reading
        return columns

    def _edits(self, columns: Columns) -> dict[Address, list[Edit]]:
        """The proved calls for each cell. A cell with a fault that stays gets none."""
        edits: dict[Address, list[Edit]] = defaultdict(list)
        unfixed: dict[Address, Refusal] = {}
        for (node, fixes), readings in columns.items():
            if fixes and not any(self._is_in_use(node, at) for at in readings):
                unfixed |= dict.fromkeys(readings, NOT_IN_USE)
                continue
            tolerances = {at: self._allowed(at, fixes) for at in readings}
            column = Column(readings, tolerances, fixes).rewritten()
            self.plan.cautions |= column.cautions
            for at, text in column.texts.items():
                edits[at].append((node, text))
            for at, refusal in column.left.items():
                if fixes:
                    unfixed[at] = BY_HAND if refusal == NO_FUNCTION else refusal
                elif self.plan.left.get(at) in (None, NO_FUNCTION, TOO_PLAIN):
                    self.plan.left[at] = refusal
        self.plan.left |= unfixed
        return {at: own for at, own in edits.items() if at not in unfixed}

    def _is_in_use(self, node: Node, at: Address) -> bool:
        """A branch that no row takes may be for other units than the labels give today."""
        tree = self.workbook.shapes[at].tree
        trials = (WhatIf(self.workbook, parts={node: value}) for value in (0.0123, 4.56e7))
        return len({trial.result(tree, at) for trial in trials}) > 1

    def _wait_for_velocities(self) -> None:
        """A law that reads a velocity can point at the flow instead, once that is exact."""
        formulas, judged = self.plan.formulas, self.judged
        inexact = {at for at in formulas if judged[at].verdict != "ok"}
        velocities = {at for at in inexact if judged[at].law == "continuity"}
        for at in list(formulas) if velocities else ():
            is_roundabout = "PIPE_FLOW(" in formulas[at] and judged[at].verdict != "fault"
            if is_roundabout and velocities & set(self.workbook.precedents(at)) - {at}:
                del formulas[at]

    def _never(self, at: Address, judgment: Judgment) -> Refusal | None:
        if judgment.verdict == "unsure":
            return UNSURE
        if judgment.verdict == "fault" and not self.fix:
            return NOT_FIXED
        if judgment.verdict == "fault" and not judgment.is_safe_to_fix:
            fix = f": it may be ={judgment.fix.formula}" if judgment.fix else ""
            return Refusal(f"its fix needs an engineer's eye{fix}")
        if any(area.holds(at[1:]) for area in self.workbook.book.sheets[at[0]].arrays.values()):
            return Refusal("it is an array formula")
        if judgment.readings or judgment.fix:
            return None
        if at not in self.workbook.shapes:
            advice = ": run Goal Seek again" if judgment.verdict == "fault" else ""
            return Refusal(f"it is a typed value{advice}")
        if judgment.law == "hardy_cross" and judgment.verdict != "fault":
            return Refusal("it is a step of a Hardy Cross table; HARDY_CROSS can replace the whole")
        if judgment.verdict == "fault":
            return BY_HAND
        return ONLY_A_STEP if judgment.law in _WORKED_IN_STEPS else NO_FUNCTION

    def _is_an_argument(self, at: Address, node: Node) -> bool:
        shape = self.workbook.shapes[at]
        ours = [name for name in shape.calls if name in functions()]
        return bool(ours) and any(node in n.walk() for n in shape.tree.walk() if n.is_call(*ours))

    def _allowed(self, at: Address, fixes: bool) -> float:
        if fixes:
            return DRIFT
        return max(self.tolerance, 1e-12) if self.judged[at].verdict == "variant" else EXACT

    def _assemble(self, shape: Shape, calls: Sequence[Edit], cells: list[Address]) -> None:
        """Put the calls into the formula that these cells have, and check the whole in each."""
        first = cells[0]
        edits = [(node, text.at(first)) for node, text in calls]
        edits.sort(key=lambda edit: (edit[0].start, -edit[0].end))
        apart = [e for n, e in enumerate(edits) if all(o.end <= e[0].start for o, _ in edits[:n])]
        formula = edited(shape, first, apart)
        is_colebrook = self.judged[first].law == "colebrook"
        if is_colebrook and self._circles(first, self.workbook.precedents(first)):
            formula = self._without_seeds(first, formula)
        # A call that is the whole formula has been proved in each cell already.
        is_proved = formula == edits[0][1] and all(self._has_sound_number(at) for at in cells)
        refusals = dict.fromkeys(cells, self._clash(formula))
        if not refusals[first] and not is_proved:
            olds, news = (
                results(self.evaluator, tree, cells)
                for tree in (shape.tree, self.trees.of(formula, first))
            )
            refusals = dict(zip(cells, map(self._mismatch, cells, olds, news), strict=True))
        for at, refusal in refusals.items():
            if refusal:
                self.plan.left[at] = refusal
            else:
                self.plan.formulas[at] = filled(formula, first, at)

    def _has_sound_number(self, at: Address) -> bool:
        return self.judged[at].verdict != "fault" and bool(self.workbook.number(at))

    def _clash(self, formula: str) -> Refusal | None:
        if len(formula) > MOST_FORMULA_LENGTH:
            return Refusal("the new formula would be too long")
        for call in find_calls(formula) if self.taken else ():
            if call.name in self.taken:
                return Refusal(
                    f"the workbook has a name, table or macro of its own called {call.name}"
                )
        return None

    def _mismatch(self, at: Address, old: Cell, new: Cell) -> Refusal | None:
        judgment = self.judged[at]
        if judgment.verdict == "fault" and isinstance(old, float) and old:
            is_right = judgment.expected is None or is_alike(new, judgment.expected, 0.02)
            return None if is_right else Refusal("no call gives the right value")
        if judgment.law == "colebrook" and isinstance(old, float) and isinstance(new, float):
            old = judgment.expected if is_alike(judgment.expected, old, DRIFT) else old
        if is_alike(new, old, self._allowed(at, False)):
            return None
        if isinstance(old, float) and isinstance(new, float) and old:
            return Refusal(MOVES_TOO_FAR, abs(new / old - 1))
        return Refusal("its row is incomplete, and a call would show something else there")

    def _circles(self, at: Address, cells: Iterable[Address]) -> bool:
        """Whether one of the cells is `at` itself, or a copy of it."""
        return any(cell == at or set(self.workbook.precedents(cell)) == {at} for cell in cells)

    def _without_seeds(self, at: Address, formula: str) -> str:
        """Less the IF or IFERROR that gave a circular formula a number to start from."""
        shape = self.workbook.shape_of(formula, at)
        for node in own_nodes(shape.tree):
            branches: tuple[Node, ...]
            if node.is_call("IF") and len(node.args) == 3:
                circles = self._circles(at, cells_of(self.workbook, node.args[0], at))
                branches = node.args[1:] if circles else ()
            else:
                branches = node.args if node.is_call("IFERROR") else ()
            kept = [arg for arg in branches if not arg.number]
            if len(branches) == 2 and len(kept) == 1:
                return self._without_seeds(
                    at, edited(shape, at, [(node, shape.written(at, *kept))])
                )
        return formula

    def _like_its_neighbours(self, at: Address, formula: str) -> str:
        """The column's formula, as it is being rewritten."""
        for rows, columns in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            beside = at[0], at[1] - rows, at[2] - columns
            new = self.plan.formulas.get(beside)
            if new and filled(self.workbook.formula(beside), beside, at) == formula:
                return filled(new, beside, at)
        return formula


def _is_ours_to_convert(judgment: Judgment) -> bool:
    """A call of ours is converted already, though it may have a fault."""
    return judgment.law != UNCHECKED and (judgment.law != "call" or judgment.verdict == "fault")


def _is_at_fault(reading: Reading, judgment: Judgment) -> bool:
    """A right step of Colebrook is at fault too, where the iteration stops short of the root."""
    stops_short = judgment.verdict == "fault" and all(each.is_sound for each in judgment.readings)
    return reading.verdict == "fault" or (stops_short and bool(reading.friction))
