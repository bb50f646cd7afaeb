"""Proving that a new formula computes what it should: on the saved inputs, and on others."""

import random
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hydrosheet.audit.algebra.text import edited
from hydrosheet.audit.laws.caquot import Caquot
from hydrosheet.audit.matching.constants import Match
from hydrosheet.audit.readings import Reading
from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.text import listing
from hydrosheet.formulas.tree import Address, CellRef, Comparison, Constant, Node, Sum
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook, shown
from hydrosheet.rewrite.precedents import DEPTH, Reach, cells_of
from hydrosheet.rewrite.proving import is_alike

EXACT = 3e-4  # how far an "ok" cell may move: 1.486 stands for 1.48592
DRIFT = 0.002  # what a rounded exponent or an unfinished iteration adds when the inputs move
TRIALS = 4
SPREAD = 0.15
MOVES_TOO_FAR = "it would move by more than the tolerance"

_LOOK_UPS = ("VLOOKUP", "HLOOKUP", "LOOKUP", "INDEX", "MATCH")
_MOST_EDGES = 12
_ROUGHLY = 0.05  # at the edges, values are told apart by their kind, sign and size
_OUTCOMES = {
    "error": "It now gives an error",
    "number": "It no longer gives an error",
    "sign": "It now has the opposite sign",
    "default": "It now takes a default value",
}

Inputs = dict[Address, Cell]


class Refusal(NamedTuple):
    reason: str
    move: float | None = None  # as a share of the old value


NOT_THE_SAME = Refusal("none of our functions gives its value from these cells")


@dataclass
class Claim:
    """That `text` can stand for the reading's part of a cell's formula, within `tolerance`.

    One that `fixes` a fault must give the law's value, and not the old one.
    """

    reading: Reading
    at: Address
    text: str
    new: Node  # the tree of the text
    tolerance: float
    fixes: bool = False
    may_reverse: bool = False  # flows in this column can be negative

    @property
    def workbook(self) -> Workbook:
        return self.reading.scope.workbook

    @cached_property
    def reach(self) -> Reach:
        return Reach(self.workbook, self.at, self.reading.node, self.new)

    def on_saved_inputs(self) -> Refusal | None:
        """Why the claim fails; None where it holds."""
        old, new = self._values({})
        if old is None:
            return Refusal("the right value could not be worked out")
        if new is None:
            return Refusal("our function refuses its inputs as impossible")
        if is_close(new, old, self.tolerance):
            return None
        move = abs(new / old - 1) if old else 1.0
        if self.fixes or move > 0.1:
            return NOT_THE_SAME
        return Refusal(MOVES_TOO_FAR, move)

    def on_other_inputs(self) -> Refusal | None:
        if switch := self._lost_switch():
            return Refusal(f"a call would pass over the choice that is made in {switch}")
        if self._law_passed_over():
            return Refusal("it only builds on another cell, which holds the law")
        drifts = self.tolerance != EXACT or self.reading.friction
        allowed = self.tolerance + DRIFT if drifts else self.tolerance
        compared = 0
        for inputs in self._trials():
            old, new = self._values(inputs)
            if old is not None and new is not None:
                if not is_close(new, old, allowed):
                    return self._why_unlike(inputs, allowed)
                compared += 1
        if not compared:
            return Refusal("it could not be tried on other inputs")
        for cell, condition, outcome in self._edges:
            if outcome == "other":
                where = shown(cell, self.at[0])
                return Refusal(f"a call would give another value if {where} were {condition}")
        return None

    def cautions(self) -> list[str]:
        """How the new formula differs from the old at inputs that are no pipe's."""
        sentences = []
        for outcome, words in _OUTCOMES.items():
            states: dict[str, list[str]] = defaultdict(list)
            for cell, condition, _ in (edge for edge in self._edges if edge[2] == outcome):
                states[shown(cell, self.at[0])] += condition.split(" or ")
            cells: dict[str, list[str]] = defaultdict(list)
            for name, conditions in states.items():
                cells[_either(conditions)].append(name)
            cases = [f"{_either(names)} is {state}" for state, names in cells.items()]
            if cases:
                sentences.append(f"{words} if {', or if '.join(cases)}.")
        return sentences

    def _values(self, inputs: Inputs) -> tuple[float | None, float | None]:
        """What the part should give, and what the new text gives."""
        reading, at = self.reading, self.at
        evaluator = WhatIf(self.workbook, inputs, DEPTH if inputs else 0)
        new = evaluator.number(self.new, at)
        if self.fixes:
            with _evaluating(reading, evaluator):
                old = evaluator.number(reading.node, at) or (1.0 if reading.friction else None)
                return None if old is None else reading.right(old, reading.shift_to(at)), new
        if reading.friction and self.reach.is_circular:
            tree, value = self.workbook.shapes[at].tree, self.workbook.number(at)
            for _ in range(30):
                evaluator = WhatIf(self.workbook, {**inputs, at: value}, DEPTH)
                value = evaluator.number(tree, at)
        return evaluator.number(reading.node, at), new

    def _trials(self) -> Iterator[Inputs]:
        chance, number = random.Random(repr(self.at)), self.workbook.number
        cells = [*self.reach.inputs, *self.reach.lost]
        # A look-up that stays as it is would find nothing for a key that has moved.
        kept = (node for node in self.new.walk() if node.is_call(*_LOOK_UPS))
        keys = {cell for node in kept for cell in cells_of(self.workbook, node, self.at)}
        saved = {cell: value for cell in cells if cell not in keys and (value := number(cell))}
        # An allowance that is 0 or blank today must still count when it is filled in.
        unused = {c: 0.5 for c in self.reach.lost if self.workbook.values.get(c) in (None, 0)}
        for trial in range(TRIALS):
            most = SPREAD if trial else 0  # the first only goes down: C and efficiencies end at 1
            inputs: Inputs = {
                cell: value * (1 + chance.uniform(-SPREAD, most) / (10 if _is_g(value) else 1))
                for cell, value in saved.items()
            }
            yield inputs if trial else inputs | unused

    def _why_unlike(self, inputs: Inputs, allowed: float) -> Refusal:
        old, new = self._values({c: v for c, v in inputs.items() if c not in self.reach.lost})
        if self.reach.lost and old and new and is_close(new, old, allowed):
            cells = listing((shown(cell, self.at[0]) for cell in self.reach.lost), 3)
            return Refusal(f"a call would no longer follow {cells}")
        return Refusal("with other inputs a call would give another value")

    def _law_passed_over(self) -> bool:
        """Whether a helper holds the law already, as a gradient or a resistance does."""
        reading = self.reading
        if self.fixes or not isinstance(reading.detail, Match | Caquot):
            return False
        theirs = (
            r for h in self.reach.helpers for r in reading.scope.knowledge.readings.get(h, ())
        )
        return any(r.is_sound and r.law == reading.law and r.detail for r in theirs)

    def _lost_switch(self) -> str:
        """The cell of an IF that the new text drops, unless it only tests for an empty row."""
        for node, host in self.reach.dropped():
            if not node.is_call("IF", "CHOOSE", "IFS", "SWITCH") or not node.args:
                continue
            test = node.args[0]
            is_seed = self.reach.is_circular and self.at in cells_of(self.workbook, test, host)
            is_kept = self.workbook.shapes[host].written(host, test) in self.text
            if not (is_seed or is_kept or (node.is_call("IF") and _is_guard(test))):
                return shown(host, self.at[0])
        return ""

    @cached_property
    def _edges(self) -> list[tuple[Address, str, str]]:
        """Each cell that makes a difference when blank or negative, and what the difference is."""
        workbook, at, reach = self.workbook, self.at, self.reach
        shape = workbook.shapes[at]
        whole = workbook.shape_of(edited(shape, at, [(self.reading.node, self.text)]), at).tree
        held = {each: workbook.values.get(each) for each in reach.inputs}
        found = []
        for cell in [*reach.inputs][:_MOST_EDGES] + [c for c in reach.lost if c in self._tested]:
            saved = workbook.number(cell)
            changes = {"blank or 0": None} | ({"negative": -saved} if saved else {})
            for condition, value in changes.items():
                evaluator = WhatIf(workbook, held | {cell: value}, DEPTH)
                old, new = evaluator.result(shape.tree, at), evaluator.result(whole, at)
                refused = evaluator.number(self.new, at) is None
                if outcome := self._outcome(old, new, refused, cell, value is None):
                    found.append((cell, condition, outcome))
        return found

    def _outcome(self, old: Cell, new: Cell, refused: bool, cell: Address, is_blank: bool) -> str:
        if is_alike(new, old, _ROUGHLY):
            return ""
        if refused:
            return "" if isinstance(old, CellError) else "error"
        if self.fixes:
            return self._fixed_outcome(old, new, is_blank)
        if isinstance(old, CellError):
            return "number"
        if is_blank and cell in self.reach.inputs:
            return "other" if cell in self._tested else "default"
        return "other" if self._minds_signs or cell in self.reach.lost else "sign"

    def _fixed_outcome(self, old: Cell, new: Cell, is_blank: bool) -> str:
        """A fix changes the size of a value, and should leave its sign alone."""
        if is_blank or not isinstance(old, float) or not isinstance(new, float) or old * new >= 0:
            return ""
        return "other" if self._minds_signs else "sign"

    @cached_property
    def _tested(self) -> set[Address]:
        tests = ((node.args[0], host) for node, host in self.reach.dropped() if node.is_call("IF"))
        return {cell for test, host in tests for cell in cells_of(self.workbook, test, host)}

    @cached_property
    def _minds_signs(self) -> bool:
        """Whether flows can be negative here, or the old formula provides for that."""
        return self.may_reverse or any(
            node.is_call("SIGN", "ABS")
            or (isinstance(node, Comparison) and node.sign not in ("=", "<>"))
            for node, _ in self.reach.dropped()
        )


def is_close(new: float, old: float, tolerance: float) -> bool:
    return abs(new - old) <= tolerance * abs(old)


def _is_guard(test: Node) -> bool:
    """Whether a test only asks if cells are blank, 0 or negative, which the proof tries."""
    test = test.bare()
    if test.is_call("AND", "OR", "NOT"):
        return all(map(_is_guard, test.args))
    if isinstance(test, Comparison):
        sides = [arg.bare() for arg in test.args]
        is_empty = [isinstance(side, Constant) and side.value in (0, "") for side in sides]
        return any(is_empty) and all(not isinstance(node, Sum) for node in test.walk())
    return isinstance(test, CellRef) or test.is_call("ISBLANK", "ISNUMBER", "ISERROR", "ISERR")


def _is_g(value: float) -> bool:
    """Our functions refuse a g that is far from the Earth's."""
    return 9.7 < value < 10.01 or 32 < value < 32.3


def _either(cells: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(cells[:-1]), cells[-1])))


@contextmanager
def _evaluating(reading: Reading, evaluator: WhatIf) -> Iterator[None]:
    scope = reading.scope
    saved, scope.evaluator = scope.evaluator, evaluator
    try:
        yield
    finally:
        scope.evaluator = saved
