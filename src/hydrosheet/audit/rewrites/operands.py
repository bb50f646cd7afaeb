"""The user's cells and expressions, as pieces of a new formula."""

from dataclasses import dataclass
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import Atom, Monomial
from hydrosheet.audit.algebra.scope import Shift
from hydrosheet.audit.algebra.text import Lacking, Text, reference, written
from hydrosheet.audit.laws.colebrook.logarithm import COLEBROOK, Friction
from hydrosheet.audit.readings import Reading
from hydrosheet.formulas.tree import Address

SURELY_TURBULENT = 1e4  # far enough from the bridge in COLEBROOK_F for "turbulent" to be left out
_MOST_VISCOSITY = 2e-5  # that of water, in m²/s or ft²/s


class Choice(NamedTuple):
    """One way to write a call. `sign` is a pattern such as "ABS({})"."""

    sign: str = "{}"
    through_helpers: bool = False
    units: str = "SI"
    option: int = 0
    turbulent: bool = False


@dataclass
class Pieces:
    """What a reading is made of, as the cell `at` has to write it."""

    reading: Reading
    at: Address
    choice: Choice

    @property
    def shift(self) -> Shift:
        return self.reading.shift_to(self.at)

    def signed(self, atom: Atom) -> Text:
        if atom.friction:
            return self.friction_call(atom.friction)
        text = self._copy_of(atom) or written(self.reading.scope, atom, self.shift)
        if text is None:
            raise Lacking
        return Text.of(text)

    def _copy_of(self, atom: Atom) -> str:
        """The user's own copy of the atom's cell, if the formula reads that instead."""
        shapes, origin = self.reading.scope.workbook.shapes, self.reading.scope.origin
        shape = shapes.get(atom.host.at())
        if atom.host == origin or not shape or shape.tree.bare() is not atom.node.bare():
            return ""
        is_read = atom.host.at() in self.reading.scope.workbook.precedents(origin.at())
        return reference(atom.host, self.shift, self.at[0]) if is_read else ""

    def size(self, atom: Atom) -> Text:
        """The atom without its sign: in ABS if the user has it so, or turned if it is negative."""
        scope, piece = self.reading.scope, self.signed(atom)
        host = scope.workbook.shapes.get(atom.host.at(self.shift))
        if atom.friction or not host:
            return piece
        if any(atom.node in node.walk() for node in host.tree.walk() if node.is_call("ABS")):
            return Text.of(f"ABS({piece})")
        if (scope.evaluator.number(atom.node, atom.host.at()) or 0) < 0:
            return Text.of(f"-{piece}" if atom.spot else f"-({piece})")
        return piece

    def product(self, monomial: Monomial) -> Text:
        total = Text(monomial.constant)
        for atom, power in monomial.powers.items():
            total = total.times(self.size(atom), power)
        for value, power in monomial.literals:
            if value < _MOST_VISCOSITY and abs(power) == 1:  # stays to be seen
                total = total.times(Text.of(f"{value:.15G}", 1 / value), power)
        return total

    def friction_call(self, friction: Friction) -> Text:
        arguments = [str(self.product(p.quantity)) for p in (friction.viscous, friction.rough)]
        if friction.law is COLEBROOK:
            arguments.append(self._regime(friction))
            if friction.rough.coefficient == 3.71:
                arguments.append("3.71")
        return Text.of(f"{friction.law.name.upper()}_F({','.join(arguments).rstrip(',')})")

    def _regime(self, friction: Friction) -> str:
        """Left out unless the formula provides for laminar flow itself, or comes near to it."""
        scope = self.reading.scope
        if self.choice.turbulent or 64 in scope.workbook.shapes[self.at].numbers:
            return '"turbulent"'
        if (friction.inputs(scope, self.shift)[0] or SURELY_TURBULENT) < SURELY_TURBULENT:
            raise Lacking
        return ""
