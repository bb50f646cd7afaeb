"""A formula as a function of its inputs, to be tried on many values at once."""

import operator
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from hydrosheet.audit.algebra.branches import CHOICES, ROUNDINGS, chosen
from hydrosheet.audit.algebra.monomials import MOST_HELPER_DEPTH, Algebra, Atom, core, has_cells
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.core.arrays import Real
from hydrosheet.formulas.tree import (
    CellRef,
    Function,
    Minus,
    Node,
    Percent,
    Power,
    Product,
    RangeRef,
    Sum,
)

MOST_NODES = 300
MOST_INPUTS = 9

# An input's values by its atom, and those of a typed number by that number.
Inputs: TypeAlias = Mapping[Atom | float, Real]
Computation: TypeAlias = Callable[[Inputs], Real]

_OF_ANGLES = {
    **{"SIN": np.sin, "COS": np.cos, "TAN": np.tan},
    **{"ASIN": np.arcsin, "ACOS": np.arccos, "ATAN": np.arctan},
}
_FUNCTIONS: dict[str, Callable[[Real], Real]] = _OF_ANGLES | {
    **{"ABS": np.abs, "SQRT": np.sqrt, "EXP": np.exp, "LN": np.log},
    **{"LOG": np.log10, "LOG10": np.log10, "RADIANS": np.radians, "DEGREES": np.degrees},
}
_SIMPLE = (
    *(thirds / 3 for thirds in range(1, 19)),
    0.5,
    1.5,
    2.5,
    0.2,
    0.4,
    0.6,
    0.25,
    3 / 8,
    1 / 6,
)
_GIVE_ANGLES = frozenset({"ASIN", "ACOS", "ATAN"})


class View(NamedTuple):
    """How far a formula is taken apart.

    Helper cells are written out if they are in `opened` or within `depth` steps, and with
    `opens_nameless` if no label names them. With `closes_sums`, a plain sum is one input.
    """

    opens_nameless: bool = True
    closes_sums: bool = False
    opened: frozenset[Hashable] = frozenset()
    depth: int = 0


class TooLarge(Exception):
    """It has more parts than any law."""


@dataclass(eq=False)
class Expression:
    """`rarity` is how unlikely its shape is to be a law's by chance."""

    compute: Computation = field(init=False)
    atoms: list[Atom] = field(default_factory=list)
    numbers: list[float] = field(default_factory=list)
    exponents: list[float] = field(default_factory=list)
    helpers: list[Spot] = field(default_factory=list)
    sums: int = 0
    has_angles: bool = False
    has_logarithm: bool = False

    @cached_property
    def has_odd_exponent(self) -> bool:
        """One that is no simple fraction, even as people round those."""
        return not all(
            any(abs(abs(each) / simple - 1) < 0.011 for simple in _SIMPLE)
            for each in self.exponents
        )

    @cached_property
    def rarity(self) -> float:
        has_root = any(exponent % 1 for exponent in self.exponents)
        has_power = any(exponent % 1 == 0 for exponent in self.exponents)
        functions = 2 if self.has_angles or self.has_logarithm else 0
        return (
            min(self.sums, 2) * (1 if has_root or has_power else 0.5)
            + functions
            + (1 if has_root else 0)
            + (0.5 if has_power else 0)
        )


def expression(algebra: Algebra, node: Node, view: View) -> Expression | None:
    builder = _Builder(algebra, view, node.bare())
    try:
        builder.found.compute = builder.build(node, algebra.scope.origin, ())
    except TooLarge:
        return None
    return builder.found if 0 < len(builder.found.atoms) <= MOST_INPUTS else None


def expressions(
    algebra: Algebra, node: Node, opens_nameless: bool
) -> Iterator[tuple[View, Expression]]:
    """The formula as it stands, then with more and more of its helper cells written out."""
    plain = View(opens_nameless and not _only_scales(node))
    first = expression(algebra, node, plain)
    views = [plain]
    if opens_nameless and not _only_scales(node):
        helpers = [atom for atom in first.atoms if _may_open(algebra, atom)] if first else []
        views += [View(opened=frozenset({atom.key})) for atom in helpers[:5]]
        views += [View(depth=depth) for depth in (1, 2, 4) if helpers]
    seen = set()
    for view in (each._replace(closes_sums=closes) for each in views for closes in (False, True)):
        found = expression(algebra, node, view)
        if found and (key := frozenset(found.atoms)) not in seen:
            seen.add(key)
            yield view, found


def _only_scales(node: Node) -> bool:
    """Whether it is one cell times a number, so that what is behind that cell is no part of it."""
    cells = [each for each in node.walk() if isinstance(each, CellRef)]
    return len(cells) == 1 and not any(
        isinstance(each, Power | Sum | Function) for each in node.walk()
    )


def _may_open(algebra: Algebra, atom: Atom) -> bool:
    scope, spot = algebra.scope, atom.spot
    shape = spot and scope.shape(spot)
    if not spot or not shape or not shape.cells or shape.ranges:
        return False
    return spot.at() != scope.origin.at() and scope.state(spot) != "fault"


def _is_plain_sum(node: Node) -> bool:
    """Such as a level less a crest, or a length less 0.2 times a head."""
    if not isinstance(node, Sum):
        return False
    terms = [term.bare() for term in node.args]
    factors = [
        [arg for arg in term.args if has_cells(arg)] if isinstance(term, Product) else [term]
        for term in terms
    ]
    return all(len(own) < 2 and not any(arg.bare().args for arg in own) for own in factors)


def _is_a_mean(node: Node) -> bool:
    """(a+b)/2, or 0.5*(a+b)."""
    if not isinstance(node, Product) or len(node.args) != 2:
        return node.is_call("AVERAGE")
    sums = [arg.bare() for arg in node.args if _is_plain_sum(arg.bare())]
    shares = [
        arg.number**power for arg, power in zip(node.args, node.powers, strict=True) if arg.number
    ]
    return bool(sums and shares) and shares[0] * len(sums[0].args) == 1


class _Builder:
    def __init__(self, algebra: Algebra, view: View, root: Node) -> None:
        self.algebra, self.scope, self.view, self.root = algebra, algebra.scope, view, root
        self.found, self.nodes = Expression(), 0

    def build(self, written: Node, host: Spot, path: tuple[Hashable, ...]) -> Computation:
        """`path` has the helper cells that are being written out."""
        self.nodes += 1
        if self.nodes > MOST_NODES:
            raise TooLarge
        node = core(written)[0]
        if node.number is not None or node.is_call("PI"):
            return self._number(np.pi if node.number is None else node.number)
        if isinstance(node, CellRef):
            return self._cell(written if written.bare() is node else node, host, path)
        is_closed = self.view.closes_sums and node is not self.root and has_cells(node)
        if is_closed and (_is_plain_sum(node) or _is_a_mean(node)):
            return self._input(self.algebra.atom(node, host))
        if isinstance(node, Power) or (node.is_call("POWER") and len(node.args) == 2):
            return self._power(node, host, path)
        if isinstance(node, Sum | Product | Minus | Percent):
            return self._arithmetic(node, [self.build(arg, host, path) for arg in node.args])
        found = self._function(node, host, path) if isinstance(node, Function) else None
        return found or self._input(self.algebra.atom(node, host))

    def _number(self, number: float) -> Computation:
        if number not in self.found.numbers:
            self.found.numbers.append(number)
        typed = np.float64(number)
        return lambda inputs: inputs.get(number, typed)

    def _input(self, atom: Atom) -> Computation:
        if atom not in self.found.atoms:
            self.found.atoms.append(atom)
        return operator.itemgetter(atom)

    def _cell(self, node: Node, host: Spot, path: tuple[Hashable, ...]) -> Computation:
        atom, view = self.algebra.atom(node, host), self.view
        shape = atom.spot and self.scope.shape(atom.spot)
        is_fresh = atom.key not in path and len(path) < MOST_HELPER_DEPTH
        if not (shape and atom.spot and is_fresh and _may_open(self.algebra, atom)):
            return self._input(atom)
        inner = core(shape.tree)[0]
        is_opaque = isinstance(inner, Function) and not inner.is_call(
            *_FUNCTIONS, *CHOICES, *ROUNDINGS, "POWER", "CONVERT"
        )
        is_nameless = not atom.label.names_something and not atom.label.units
        # Only its formula shows whether an angle is the whole or the half.
        is_vague = view.opens_nameless and (is_nameless or bool(shape.calls & _GIVE_ANGLES))
        if is_opaque or not (is_vague or atom.key in view.opened or len(path) < view.depth):
            return self._input(atom)
        self.found.helpers.append(atom.spot)
        return self.build(shape.tree, atom.spot, (*path, atom.key))

    def _power(self, node: Node, host: Spot, path: tuple[Hashable, ...]) -> Computation:
        exponent = self.scope.pinned(node.args[1], host)
        if exponent is None:
            return self._input(self.algebra.atom(node, host))
        if has_cells(node.args[0]):
            self.found.exponents.append(exponent)
        base = self.build(node.args[0], host, path)
        return lambda inputs: base(inputs) ** exponent

    def _arithmetic(self, node: Node, parts: list[Computation]) -> Computation:
        if isinstance(node, Sum):
            self.found.sums += has_cells(node)
            steps = [operator.add if sign > 0 else operator.sub for sign in node.signs]
        elif isinstance(node, Product):
            steps = [operator.mul if power > 0 else operator.truediv for power in node.powers]
        else:
            times = -1 if isinstance(node, Minus) else 0.01
            return lambda inputs: times * parts[0](inputs)

        def compute(inputs: Inputs) -> Real:
            total = parts[0](inputs)
            for step, part in zip(steps[1:], parts[1:], strict=True):
                total = step(total, part(inputs))
            return total

        return compute

    def _function(
        self, node: Function, host: Spot, path: tuple[Hashable, ...]
    ) -> Computation | None:
        """None where its value can only be taken as an input."""
        args, name = node.args, node.name
        if name in _FUNCTIONS and (
            len(args) == 1 or (name == "LOG" and args and args[-1].number == 10)
        ):
            self.found.has_angles |= name in _OF_ANGLES
            self.found.has_logarithm |= name.startswith("L")
            self.found.exponents += [0.5] if name == "SQRT" and has_cells(node) else []
            function, inner = _FUNCTIONS[name], self.build(args[0], host, path)
            return lambda inputs: function(inner(inputs))
        if name == "CONVERT" and (factor := self.algebra.conversion(node, host)):
            converted = self.build(args[0], host, path)
            return lambda inputs: factor * converted(inputs)
        if (
            name in ("SUM", "PRODUCT", "AVERAGE")
            and args
            and not any(isinstance(arg.bare(), RangeRef) for arg in args)
        ):
            self.found.sums += name != "PRODUCT"
            parts = [self.build(arg, host, path) for arg in args]
            step = operator.mul if name == "PRODUCT" else operator.add
            share = 1 / len(parts) if name == "AVERAGE" else 1
            return lambda inputs: share * reduce(step, (part(inputs) for part in parts))
        passed = self._passed_on(node, host)
        return self.build(passed, host, path) if passed else None

    def _passed_on(self, node: Function, host: Spot) -> Node | None:
        """The argument that a rounding, a limit or a choice gives."""
        if node.name in ROUNDINGS and node.args:
            return node.args[0]
        if node.name in ("MAX", "MIN"):
            varying = [arg for arg in node.args if has_cells(arg)]
            return varying[0] if len(varying) == 1 < len(node.args) else None
        if node.name in CHOICES:
            return chosen(node, lambda test: self.scope.pinned(test, host))
        return None
