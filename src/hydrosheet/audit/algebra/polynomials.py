"""A formula as a sum of products, with its helper cells written out."""

import math
from collections.abc import Callable
from typing import TypeAlias

from hydrosheet.audit.algebra.branches import ROUNDINGS
from hydrosheet.audit.algebra.monomials import (
    MOST_HELPER_DEPTH,
    Algebra,
    Atom,
    core,
    has_cells,
    is_log,
)
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.labels.label import Label
from hydrosheet.formulas.tree import CellRef, Function, Minus, Node, Product, Sum

MOST_TERMS = 24

Powers: TypeAlias = frozenset[tuple[Atom, float]]
Polynomial: TypeAlias = dict[Powers, float]

ONE: Powers = frozenset()
VARIATE = Label(frozenset({"variate"}))


def alone(atom: Atom) -> Powers:
    return frozenset({(atom, 1.0)})


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    total: Polynomial = {}
    for one, a in left.items():
        for other, b in right.items():
            powers = dict(one)
            for atom, power in other:
                powers[atom] = powers.get(atom, 0) + power
            key = frozenset(pair for pair in powers.items() if pair[1])
            total[key] = total.get(key, 0) + a * b
    return total


def atoms_of(polynomial: Polynomial) -> list[Atom]:
    found = {atom for powers in polynomial for atom, _ in powers}
    return sorted(found, key=lambda atom: (atom.host, atom.node.start))


def _unrounded(node: Node) -> Node:
    """A helper that is rounded to three decimals or more is as good as the formula in it."""
    is_fine = node.is_call(*ROUNDINGS) and len(node.args) == 2 and (node.args[1].number or 0) >= 3
    return node.args[0].bare() if is_fine else node


class Expansion:
    """A logarithm of a logarithm becomes a multiple of the reduced variate, −ln(−ln F).

    The variate is an atom whose node is F, or 1/F. `is_leaf` says which cells to leave whole.
    """

    def __init__(self, algebra: Algebra, is_leaf: Callable[[Atom], bool]) -> None:
        self.algebra, self.scope, self.is_leaf = algebra, algebra.scope, is_leaf
        self.helpers: list[Spot] = []
        self.variates: dict[object, Atom] = {}
        self.steps = 0

    def value(self, polynomial: Polynomial) -> float:
        """NaN where a part has no value."""
        terms = (c * math.prod(self.of(a) ** p for a, p in ps) for ps, c in polynomial.items())
        return sum(terms)

    def of(self, atom: Atom) -> float:
        value = self.scope.evaluator.number(atom.node, atom.host.at())
        if atom.label is not VARIATE or value is None:
            return math.nan if value is None else value
        return -math.log(abs(math.log(value))) if value > 0 and value != 1 else math.nan

    def expand(self, node: Node, host: Spot, depth: int = 0) -> Polynomial:
        self.steps += 1
        found = self._expanded(node, host, depth) if self.steps < 500 else None
        if found is None or len(found) > MOST_TERMS:
            return {alone(self.algebra.atom(node, host)): 1.0}
        return {powers: c for powers, c in found.items() if abs(c) > 1e-12}

    def _expanded(self, written: Node, host: Spot, depth: int) -> Polynomial | None:
        node = written.bare()
        if is_log(node) and (variate := self._variate(node, host, depth)):
            return variate
        if not has_cells(node):
            value = self.scope.evaluator.number(node, host.at())
            return None if value is None else {ONE: value}
        if isinstance(node, CellRef):
            atom = self.algebra.atom(written, host)
            shape = atom.spot and self.scope.shape(atom.spot)
            if not atom.spot or not shape or depth >= MOST_HELPER_DEPTH or self.is_leaf(atom):
                return None
            inner = _unrounded(core(shape.tree)[0])
            if isinstance(inner, Function) and not is_log(inner) and not inner.is_call("EXP"):
                return None
            self.helpers.append(atom.spot)
            return self.expand(inner, atom.spot, depth + 1)
        if not isinstance(node, Minus | Sum | Product):
            return None
        parts = [self.expand(arg, host, depth) for arg in node.args]
        if isinstance(node, Product):
            return self._product(parts, node.powers)
        total: Polynomial = {}
        for part, sign in zip(parts, node.signs if isinstance(node, Sum) else (-1,), strict=True):
            for powers, coefficient in part.items():
                total[powers] = total.get(powers, 0) + sign * coefficient
        return total

    def _product(self, parts: list[Polynomial], signs: tuple[int, ...]) -> Polynomial | None:
        total = {ONE: 1.0}
        for part, sign in zip(parts, signs, strict=True):
            if sign < 0:
                if len(part) != 1:
                    return None
                ((powers, coefficient),) = part.items()
                part = {frozenset((atom, -power) for atom, power in powers): 1 / coefficient}
            total = times(total, part)
            if len(total) > MOST_TERMS:
                return None
        return total

    def _variate(self, node: Node, host: Spot, depth: int) -> Polynomial | None:
        argument, at, scale = node.args[0].bare(), host, 1.0
        for _ in range(MOST_HELPER_DEPTH):
            if isinstance(argument, CellRef):
                at = at.reaching(argument.cell)
                if not (shape := self.scope.shape(at)):
                    return None
                argument = core(shape.tree)[0]
            elif isinstance(argument, Minus) or (argument.is_call("ABS") and argument.args):
                argument = argument.args[0].bare()
            elif isinstance(argument, Product):
                monomial = self.algebra.monomial([(argument, at, 1)])
                if list(monomial.powers.values()) != [1]:
                    return None
                inner = next(iter(monomial.powers))
                argument, at, scale = inner.node.bare(), inner.host, scale * monomial.constant
        if not is_log(argument):
            return None
        outer, inside = self._ln_base(node, host), self._ln_base(argument, at)
        key = at.at(), argument.start
        atom = self.variates.setdefault(key, Atom(key, argument.args[0], at, None, VARIATE))
        return {alone(atom): -1 / outer, ONE: math.log(scale / inside) / outer}

    def _ln_base(self, node: Node, host: Spot) -> float:
        if node.is_call("LN"):
            return 1.0
        base = self.scope.evaluator.number(node.args[1], host.at()) if node.args[1:] else 10
        return math.log(base if base and base > 1 else 10)
