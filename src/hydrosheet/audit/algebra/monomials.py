"""A formula as a constant times a product of powers, looking through helper cells as needed."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.labels.label import NO_LABEL, Label
from hydrosheet.formulas.tree import (
    ArrayConstant,
    CellRef,
    Constant,
    ErrorValue,
    Group,
    Local,
    Minus,
    Name,
    Node,
    Percent,
    Power,
    Product,
    RangeRef,
    Sum,
    Unknown,
)
from hydrosheet.formulas.what_if import WhatIf

if TYPE_CHECKING:
    from hydrosheet.audit.laws.colebrook.logarithm import Friction

MOST_HELPER_DEPTH = 8
MOST_FACTORS = 200
GROUPED = "a bracket under a power is one factor"

# Numbers that people keep in a cell of their own, and that are part of a law or of a unit.
_CONSTANTS = (
    *(1, 2, 4, 8, 12, 60, 100, 144, 1e3, 1e4, 1e6, 1e-3, 3600, 86400, 25.4, 0.3048, 3.281, 448.83),
    0.01,
    *(math.pi, math.pi / 4, 1.486, 10.67, 10.44, 4.727, 4.52, 0.849, 1.318, 0.278, 0.00278, 360),
    *(3.6, 1.008, 3960, 3300, 550, 746, 102, 3.7, 2.51, 5.74, 6.9, 1.8, 0.25, 6.6, 0.5, 0.3117),
)
_NOT_TYPED_NUMBERS = CellRef, RangeRef, Local, ArrayConstant, ErrorValue, Unknown
_OF_A_VELOCITY = Label(frozenset({"velocity"}))
_OF_AN_ANGLE = Label(frozenset({"other"}), frozenset({"slope"}))


@dataclass(eq=False)
class Atom:
    """A factor that is not taken apart: `scale` times the size of `node` to the `power`."""

    key: Hashable
    node: Node
    host: Spot  # the cell in whose formula it stands
    spot: Spot | None  # the cell that it is, if it is one
    label: Label
    opens: bool = False
    scale: float = 1.0
    power: float = 1.0
    friction: "Friction | None" = None  # where it is a friction law written out

    def size(self, evaluator: WhatIf, shift: Shift = (0, 0)) -> float | None:
        value = evaluator.cell(self.spot.at(shift)) if self.spot else None
        if type(value) is not float:
            value = evaluator.number(self.node, self.host.at(shift))
        if value is None or (value == 0 and self.power < 0):
            return None
        return self.scale * abs(value) ** self.power


@dataclass(eq=False)
class Monomial:
    """Signs are left out: laws are matched by size."""

    powers: dict[Atom, float] = field(default_factory=dict)
    literals: list[tuple[float, float]] = field(default_factory=list)  # a number and its power
    helpers: list[Spot] = field(default_factory=list)  # the cells that were looked through
    negative: bool = False
    guarded: bool = False  # a helper's IF was passed over, which may give another number
    groups: bool = False  # GROUPED would make a difference

    @property
    def constant(self) -> float:
        return _product(tuple(self.literals))

    def raised(self, power: float, times: float = 1.0) -> "Monomial":
        """`times` this monomial, all to a power."""
        literals = [*self.literals, (times, 1.0)] if times != 1 else self.literals
        return replace(
            self,
            powers={atom: own * power for atom, own in self.powers.items()},
            literals=[(value, own * power) for value, own in literals],
        )

    def without(self, *atoms: Atom) -> "Monomial":
        return replace(self, powers={a: p for a, p in self.powers.items() if a not in atoms})

    def size(self, evaluator: WhatIf, shift: Shift = (0, 0)) -> float | None:
        total = self.constant
        for atom, power in self.powers.items():
            size = atom.size(evaluator, shift)
            if size is None or (size == 0 and power < 0):
                return None
            total *= size**power
        return total


@lru_cache(maxsize=4096)
def _product(literals: tuple[tuple[float, float], ...]) -> float:
    return math.exp(max(-600, min(600, sum(p * math.log(v) for v, p in literals))))


def core(node: Node) -> tuple[Node, bool]:
    """A formula less the IFs that only guard it, and whether one of them can give a number."""
    guarded = False
    while True:
        node = node.bare()
        if not node.is_call("IF", "IFERROR") or len(node.args) < 2:
            return node, guarded
        branches = [arg.bare() for arg in node.args[node.is_call("IF") :]]
        real = [b for b in branches if not isinstance(b, Constant) and not b.is_call("NA")]
        if len(real) != 1:
            return node, guarded
        node, guarded = real[0], guarded or any(branch.is_number for branch in branches)


def is_product(node: Node) -> bool:
    kinds = Product, Power, Minus, Percent, CellRef
    return isinstance(node, kinds) or node.is_call("SQRT", "POWER", "ABS", "PRODUCT", "CONVERT")


def is_log(node: Node) -> bool:
    return node.is_call("LN", "LOG", "LOG10") and bool(node.args)


def has_cells(node: Node) -> bool:
    return any(isinstance(each, _NOT_TYPED_NUMBERS) for each in node.walk())


def near(value: float, wanted: float, tolerance: float = 1e-3) -> bool:
    return abs(value - wanted) <= tolerance * abs(wanted)


def is_constant(value: float) -> bool:
    return any(near(value, known, 0.005) for known in _CONSTANTS)


Factor = tuple[Node, Spot, float]


class Algebra:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.workbook = scope, scope.workbook
        self._atoms: dict[Hashable, Atom] = {}
        self.frictions: dict[Hashable, Atom | None] = {}

    def monomials(
        self, factors: list[Factor], most: int = 20, less: Hashable = None
    ) -> Iterator[Monomial]:
        """The product as it stands, then with more and more of its helper cells written out.

        `less` is the key of an atom that `factors` holds a replacement for.
        """
        waiting: list[frozenset[Hashable]] = [frozenset()]
        seen = set(waiting)
        for count, opened in enumerate(waiting):
            if count == most:
                return
            found = self.monomial(factors, opened, less)
            yield found
            openable = [atom for atom in found.powers if atom.opens]
            nameless = {a.key for a in openable if self.is_nameless(a)}
            steps = [{atom.key} for atom in openable]
            if found.groups:
                steps.append({GROUPED})
            steps += [{atom.key for atom in openable if atom.key not in self._typed}]
            if nameless and opened | nameless not in seen:  # the likeliest step goes first
                seen.add(opened | nameless)
                waiting.insert(count + 1, opened | nameless)
            for step in steps:
                if opened | step not in seen:
                    seen.add(opened | step)
                    waiting.append(opened | step)

    @property
    def _typed(self) -> set[Hashable]:
        return {k for k, a in self._atoms.items() if not a.spot or not self.scope.shape(a.spot)}

    def is_nameless(self, atom: Atom) -> bool:
        """Whether it is a helper cell that nothing marks as a quantity in its own right."""
        helper = atom.opens and atom.spot is not None and self.scope.shape(atom.spot) is not None
        return helper and not atom.label.names_something

    def monomial(
        self,
        factors: list[Factor],
        opened: frozenset[Hashable] = frozenset(),
        less: Hashable = None,
    ) -> Monomial:
        found = Monomial()
        waiting = [(node, host, power, ()) for node, host, power in reversed(factors)]
        for _ in range(MOST_FACTORS):
            if not waiting:
                break
            waiting += reversed(self._step(found, opened, *waiting.pop()))
        else:
            return Monomial()
        found.powers = {a: p for a, p in found.powers.items() if abs(p) > 1e-9 and a.key != less}
        return found

    def _step(
        self, found: Monomial, opened: frozenset, node: Node, host: Spot, power: float, path: tuple
    ) -> list:
        """Put one factor into the monomial, or give the factors that it is made of."""
        written, node = node, node.bare()
        if isinstance(node, Product):
            return [(a, host, power * p, path) for a, p in zip(node.args, node.powers, strict=True)]
        if node.is_call("PRODUCT") and all(not isinstance(arg, RangeRef) for arg in node.args):
            return [(arg, host, power, path) for arg in node.args]
        if isinstance(node, Minus | Percent) or (node.is_call("ABS") and node.args):
            found.negative ^= isinstance(node, Minus)
            if isinstance(node, Percent):
                found.literals.append((100.0, -power))
            return [(node.args[0], host, power, path)]
        if node.is_call("CONVERT") and (factor := self.conversion(node, host)):
            found.literals.append((factor, power))
            return [(node.args[0], host, power, path)]
        if node.is_call("SIGN") or _is_sign_switch(node):
            return []
        if (exponent := self._exponent(node, host)) is not None:
            base = node.args[0]
            if (exponent % 1 or exponent == 2) and _is_compound(base.bare()):
                found.groups = GROUPED not in opened
                if GROUPED in opened:
                    atom = self.atom(base, host)
                    found.powers[atom] = found.powers.get(atom, 0) + power * exponent
                    return []
            return [(base, host, power * exponent, path)]
        if not has_cells(node) and (value := self.scope.evaluator.number(node, host.at())):
            found.literals.append((abs(value), power))
            return []
        atom = self.atom(written, host)
        helper = atom.spot and self.scope.shape(atom.spot)
        fresh = atom.key not in path and len(path) < MOST_HELPER_DEPTH
        if atom.opens and fresh and (atom.key in opened or (helper and self._only_scales(atom))):
            if helper and atom.spot:
                inner, guarded = self._in_force(helper.tree, atom.spot)
                found.helpers.append(atom.spot)
                found.guarded |= guarded
                return [(inner, atom.spot, power, (*path, atom.key))]
            if value := self.scope.pinned(node, host):
                found.literals.append((abs(value), power))
                return []
        found.powers[atom] = found.powers.get(atom, 0) + power
        return []

    def conversion(self, call: Node, host: Spot) -> float | None:
        """What a CONVERT multiplies by; None for a temperature, or for units that are not typed."""
        if len(call.args) != 3 or any(map(has_cells, call.args[1:])):
            return None
        one, two = (
            WhatIf(self.workbook, parts={call.args[0]: value}).number(call, host.at())
            for value in (1.0, 2.0)
        )
        return one if one and two and near(two, 2 * one, 1e-9) else None

    def _in_force(self, tree: Node, spot: Spot) -> tuple[Node, bool]:
        """A helper's `core`; where it chooses between two laws, the one that it has chosen."""
        inner, guarded = core(tree)
        branches = inner.args[1:] if inner.is_call("IF") else ()
        chooses = len(branches) == 2 and all(isinstance(each.bare(), Product) for each in branches)
        if chooses and (holds := self.scope.pinned(inner.args[0], spot)) is not None:
            return branches[not holds].bare(), True
        return inner, guarded

    def _exponent(self, node: Node, host: Spot) -> float | None:
        if node.is_call("SQRT") and node.args:
            return 0.5
        if not isinstance(node, Power) and not (node.is_call("POWER") and len(node.args) == 2):
            return None
        value = self.scope.evaluator.number(node.args[1], host.at())
        if value is None or abs(value) > 6:
            return None
        return self.scope.pinned(node.args[1], host)

    def atom(self, written: Node, host: Spot) -> Atom:
        node = written.bare()
        spot = host.reaching(node.cell) if isinstance(node, CellRef) else None
        key = self.scope.identity(spot) if spot else self._key(node, host)
        if key not in self._atoms:
            label = self.scope.label(spot) if spot else self._label(node, host, 0)
            self._atoms[key] = atom = Atom(key, written, host, spot, label)
            atom.opens = self._opens(atom)
        return self._atoms[key]

    def _key(self, node: Node, host: Spot) -> Hashable:
        return tuple(
            host.reaching(each.cell).at() if isinstance(each, CellRef) else each.signature
            for each in node.walk()
            if not isinstance(each, Group | Name)
        ) + (host.at() if any(isinstance(each, RangeRef) for each in node.walk()) else ())

    def _opens(self, atom: Atom) -> bool:
        node, shape = atom.node.bare(), atom.spot and self.scope.shape(atom.spot)
        if atom.spot and shape and has_cells(shape.tree):
            inner = self._in_force(shape.tree, atom.spot)[0]
            if is_product(inner) or is_log(inner):
                return self.scope.may_open(atom.spot)
            if not _is_switch(inner):
                return False
        elif not atom.spot and not _is_switch(node):
            return False
        if atom.label.words - {"other", "n", "hazen c", "strickler"}:
            return False
        value = atom.size(self.scope.evaluator)
        return value is not None and is_constant(value)

    def _only_scales(self, atom: Atom) -> bool:
        """Whether a helper is a multiple of another cell, whose label says more than its own."""
        assert atom.spot
        shape = self.scope.shape(atom.spot)
        if atom.label.units or not shape or len(shape.cells) != 1:
            return False
        if Power in shape.kinds or shape.calls - {"IF", "IFERROR", "ABS"} or Sum in shape.kinds:
            return False
        if self._is_reciprocal(core(shape.tree)[0]):
            return False
        cell = atom.spot.reaching(shape.cells[0])
        if isinstance(shape.tree.bare(), CellRef) and self.scope.state(cell):
            return True  # a copy of a law's result
        source = self.scope.label(cell)
        own = atom.label.words or atom.label.symbols
        return not own or bool(source.units and own <= (source.words | source.symbols))

    def _is_reciprocal(self, node: Node) -> bool:
        pairs = zip(node.args, node.powers, strict=True) if isinstance(node, Product) else ()
        return any(power < 0 and has_cells(arg) for arg, power in pairs)

    def _label(self, node: Node, host: Spot, depth: int) -> Label:
        """What a sum or a rounded value is, from the cells in it."""
        node = node.bare()
        if isinstance(node, CellRef):
            return self.scope.label(host.reaching(node.cell))
        if node.is_call("SIN", "COS", "TAN", "EXP"):
            return _OF_AN_ANGLE
        if depth > 3 or not node.args:
            return NO_LABEL
        if isinstance(node, Product) and len(node.args) == 2:  # a mean, or a half
            varying = [arg for arg in node.args if arg.number not in (2, 0.5)]
            is_scaled = len(varying) == 1 and node.powers[node.args.index(varying[0])] > 0
            if is_scaled:
                return self._label(varying[0], host, depth + 1)
        if isinstance(node, Product) and node.powers[-1] < 0:  # a flow, however reduced, by an area
            first, last = (self._label(node.args[end], host, depth + 1) for end in (0, -1))
            return _OF_A_VELOCITY if first.may_be("flow") and last.may_be("area") else NO_LABEL
        if node.is_call("ROUND", "ROUNDUP", "ROUNDDOWN", "CEILING", "FLOOR", "MROUND", "ABS"):
            return self._label(node.args[0], host, depth + 1)
        if not isinstance(node, Sum) and not node.is_call("MAX", "MIN", "AVERAGE", "IF"):
            return NO_LABEL
        terms = [arg for arg in node.args[node.is_call("IF") :] if has_cells(arg)]
        labels = [self._label(term, host, depth + 1) for term in terms]
        if len(labels) == 2 and all("level" in label.words for label in labels):
            labels = [label._replace(units=labels[0].units or labels[1].units) for label in labels]
        if not labels or any(label.units != labels[0].units for label in labels):
            return NO_LABEL
        words = frozenset.intersection(*(label.words for label in labels))
        symbols = frozenset.intersection(*(label.symbols for label in labels))
        return Label(frozenset({"head"}) if "level" in words else words, symbols, labels[0].units)


def _is_compound(node: Node) -> bool:
    """A product with a sum or a function in it, such as the hydraulic radius of a section."""
    parts = (each for each in node.walk() if isinstance(each, Sum) or each.is_call("SIN", "ACOS"))
    return isinstance(node, Product) and any(map(has_cells, parts))


def _is_switch(node: Node) -> bool:
    """IF(units="SI", 1, 1.486), and the like."""
    return node.is_call("IF", "CHOOSE") and not any(map(has_cells, node.args[1:]))


def _is_sign_switch(node: Node) -> bool:
    if not node.is_call("IF") or len(node.args) != 3:
        return False
    sizes = [arg.args[0] if isinstance(arg, Minus) else arg for arg in node.args[1:]]
    return all(size.number == 1 for size in sizes)
