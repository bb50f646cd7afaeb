"""One cell as Gumbel's law sees it: its statistics, and what is said of it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import Algebra, Atom, core, near
from hydrosheet.audit.algebra.polynomials import VARIATE, Expansion
from hydrosheet.audit.algebra.scope import Knowledge, Scope, Spot
from hydrosheet.audit.algebra.text import written
from hydrosheet.audit.laws.gumbel.coefficients import MARKS
from hydrosheet.audit.readings import Calls, Reading
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Function, Minus, Name, Node, RangeRef, Sum

_STATISTICS = {"AVERAGE": "mean"} | dict.fromkeys(
    ("STDEV", "STDEV.S", "STDEVP", "STDEV.P"), "deviation"
)


def is_marked(shape: Shape) -> bool:
    logs = bool(shape.calls & {"LN", "LOG", "LOG10", "EXP"}) and 3.7 not in shape.numbers
    return logs or any(near(number, mark, 0.002) for number in shape.numbers for mark in MARKS)


class Moments(NamedTuple):
    mean: Atom
    deviation: Atom


class GumbelCell:
    def __init__(self, knowledge: Knowledge, at: Address) -> None:
        self.knowledge, self.scope = knowledge, Scope(knowledge, at)
        self.algebra = Algebra(self.scope)
        self.expansion = Expansion(self.algebra, lambda atom: bool(self.kind(atom)))
        self.shape = knowledge.workbook.shapes[at]

    def statistic(self, atom: Atom) -> tuple[Function, Spot] | None:
        shape = atom.spot and self.scope.shape(atom.spot)
        node, host = (
            (core(shape.tree)[0], atom.spot)
            if shape and atom.spot
            else (atom.node.bare(), atom.host)
        )
        return (node, host) if isinstance(node, Function) and node.name in _STATISTICS else None

    def kind(self, atom: Atom) -> str:
        if statistic := self.statistic(atom):
            return _STATISTICS[statistic[0].name]
        shape = atom.spot and self.scope.shape(atom.spot)
        if (shape and is_marked(shape)) or (shape and Sum in shape.kinds and not shape.calls):
            return ""
        return next((kind for kind in ("deviation", "mean") if kind in atom.label.words), "")

    def say(
        self,
        node: Node,
        what: str,
        verdict: str,
        reason: str,
        right: Callable[[], float],
        *calls: str,
    ) -> bool:
        def right_value(value: float, _: object) -> float | None:
            try:
                found = right()
            except (ArithmeticError, ValueError):
                return None
            return found if math.isfinite(found) else None

        scope, at = self.scope, self.scope.origin.at()
        reading = Reading("gumbel", verdict, f"Gumbel, {what}", reason, node, scope, right_value)
        reading.detail = Calls([call for call in calls if "\0" not in call])
        self.knowledge.record(at, [reading], self.knowledge.own_label(at))
        return True

    def text(self, atom: Atom | None) -> str:
        return (atom and written(self.scope, atom)) or "\0"

    def sample(self, moments: Moments) -> str:
        """The range of which they are the mean and the deviation."""
        found = [self.statistic(atom) for atom in moments]
        ranges = [(each[0].args[0], each[1]) for each in found if each and len(each[0].args) == 1]
        bare = ((node.bare(), host) for node, host in ranges)
        areas = {node.area(host.at()) for node, host in bare if isinstance(node, RangeRef)}
        if len(ranges) != 2 or len(areas) != 1:
            return "\0"
        return self.text(Atom(None, *ranges[0], None, VARIATE))

    def with_call(self, node: Node, call: str) -> str:
        """The formula with a call for the −LN(−LN(F)) in it."""
        text, at = self.shape.text, self.scope.origin.at()
        for part in node.walk() if Name not in self.shape.kinds else ():
            logs = sum(each.is_call("LN") for each in part.walk()) if isinstance(part, Minus) else 0
            if logs == 2 and part.args[0].is_call("LN"):
                marked = f'{text[node.start : part.start]}"y"{text[part.end : node.end]}'
                rows, columns = at[1] - self.shape.home[1], at[2] - self.shape.home[2]
                return shift(marked, rows, columns).replace('"y"', call)
        return "\0"
