"""A law, as it was found in a formula."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hydrosheet.audit.labels.label import NO_LABEL, Label
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Node

if TYPE_CHECKING:
    from hydrosheet.audit.algebra.monomials import Atom, Monomial
    from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
    from hydrosheet.audit.laws.caquot import Caquot
    from hydrosheet.audit.laws.colebrook.logarithm import Friction
    from hydrosheet.audit.matching.constants import Match


class Factor(NamedTuple):
    """A friction factor and nothing more: `share` times Darcy's factor to the `power`."""

    share: float
    power: float


class Calls(NamedTuple):
    """Formulas that could stand for it, the best first."""

    texts: list[str]


class Limit(NamedTuple):
    """Why a law does not hold here, and the right value in SI, where that is known."""

    verdict: str
    reason: str
    value: float | None = None
    is_a_choice: bool = False  # a formula with an IF may have taken it knowingly


Limits: TypeAlias = Callable[[Mapping[str, float]], Limit | None]  # of values by role, in SI

# What a rewrite is made from.
Detail: TypeAlias = "Match | Factor | Caquot | Calls | Monomial | None"


@dataclass(eq=False)
class Reading:
    """A law found in a part of a formula. It holds for every cell filled alike.

    `right` gives the value that `node` should have, from the value that it has.
    """

    law: str
    verdict: str
    title: str  # the law, and what it is solved for
    reason: str
    node: Node
    scope: "Scope"
    right: "Callable[[float, Shift], float | None]"
    score: float = 0.0
    gives: Label = NO_LABEL
    is_part: bool = False  # a larger law may be built on it
    helpers: "list[Spot]" = field(default_factory=list)
    hints: "list[tuple[Spot, str]]" = field(default_factory=list)  # what other cells must be
    detail: Detail = None
    friction: "Friction | None" = None  # that it is or holds
    share: "tuple[Atom, Node] | None" = None  # a sum in it, and the one term that is the law
    mended: Shape | None = None  # what `node` was meant to be
    is_the_value: bool = True  # of the cell, but for rounding and guards
    units: str = ""  # those that were taken, in words
    is_common: bool = False  # other trades use it too, so it counts only beside other laws
    is_safe_to_fix: bool = True
    rests_on_units: bool = False  # its fault is one only in the units that the labels give
    marks_of_pieces: tuple[float, ...] = ()  # a helper with one of these numbers is the law too
    limit: Limits | None = None
    inputs: "dict[str, Monomial]" = field(default_factory=dict)  # what `limit` takes
    result: tuple[str, float] | None = None  # its own role, and the size of its unit

    @property
    def is_sound(self) -> bool:
        return self.verdict in ("ok", "variant")

    @property
    def message(self) -> str:
        return f"{self.title}: {self.reason}"

    def shift_to(self, at: Address) -> "Shift":
        return at[1] - self.scope.origin.row, at[2] - self.scope.origin.column

    def right_value(self, value: float, at: Address) -> float | None:
        """None where the cell's inputs give the law no value."""
        try:
            right = self.right(value, self.shift_to(at))
        except (ArithmeticError, ValueError):
            return None
        return right if right is not None and math.isfinite(right) else None
