"""Trying a formula against a relation: which role each input plays, and in which unit."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from hydrosheet.audit.algebra.expressions import Expression
from hydrosheet.audit.algebra.monomials import Atom, is_constant, near
from hydrosheet.audit.algebra.scope import Scope
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import NO_UNIT, Measure
from hydrosheet.audit.matching.cases import Case, Relation, role_of
from hydrosheet.audit.matching.products import USUAL_G
from hydrosheet.audit.matching.relevance import gravity_in
from hydrosheet.audit.matching.roles import ROLES, Role, agreement
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.core.arrays import Floats

EXACT = 2e-4
RARE = 4.0  # points for a shape that can overrule a label
MOST_KEPT, MOST_TRIED = 160, 100  # ways to give the inputs their roles
MOST_LOST = 2.6  # points, beside the likeliest way
TYPED = -0.9  # points for a number in place of a cell
MISFIT = -1.5  # and for a label that speaks of something else

_NO_QUANTITY = frozenset({"structure", "mean"})
# A label with one of these is of that role alone.
_EXCLUSIVE = {
    "bottom width": "width",
    "top width": "top width",
    "hydraulic depth": "hydraulic depth",
}


class Part(NamedTuple):
    """What an input or the result may be. A constant or a multiplier has no role."""

    row: int  # in the relation's table
    role: Role | None
    unit: Measure
    points: float
    is_labelled: bool = False  # with that unit
    is_named: bool = False  # by the role's own word or symbol


Source = Atom | float


@dataclass(eq=False)
class Trial:
    """`times` is the formula's value over the law's, and `spread` how far that varies."""

    relation: Relation
    expression: Expression
    case: Case
    out: Part
    parts: dict[Source, Part]
    points: float
    times: float
    spread: float
    multiplier: float = 1.0  # a typed count or margin, which is part of `times`

    @property
    def off(self) -> float:
        return abs(self.times - 1) + self.spread

    @property
    def is_right(self) -> bool:
        return self.off <= self.relation.tolerance

    @property
    def inputs(self) -> list[tuple[Atom, Part]]:
        pairs = self.parts.items()
        return [(atom, part) for atom, part in pairs if isinstance(atom, Atom) and part.role]

    @property
    def has_typed_inputs(self) -> bool:
        return any(part.role for source, part in self.parts.items() if not isinstance(source, Atom))

    def is_right_with(self, units: dict[int, float]) -> bool:
        """If the quantities of some rows were in units of other sizes."""

        def changed(part: Part) -> Part:
            return part._replace(unit=part.unit._replace(size=units.get(part.row, part.unit.size)))

        parts = tuple(map(changed, (self.out, *self.parts.values())))
        ratios = _ratios(self.relation, self.expression, list(self.parts), [parts])
        own = ratios[0, self.relation.cases.index(self.case)]
        return bool(np.all(abs(own - 1) <= self.relation.tolerance))


def trials(scope: Scope, relation: Relation, found: Expression, out: Label) -> list[Trial]:
    """Each way in which the formula is the law, or a constant multiple of it."""
    if not _has_its_parts(relation, found):
        return []
    rarity = _rarity(scope, relation, found)
    if "wetted" in out.narrower and relation.named_by:  # a law reads it as a section's size
        rarity += 1.5
    choices = [_results(relation, out, rarity >= RARE)]
    for atom in found.atoms:
        choices.append(_parts_of_atom(scope, relation, atom, rarity >= RARE))
        if not choices[-1]:
            return []
    if not choices[0] or not _is_hopeful(relation, choices, rarity):
        return []
    numbers = [number for number in found.numbers if _may_vary(relation, number)][:7]
    choices += [_parts_of_number(relation, number) for number in numbers]
    ways = _likeliest(relation, tuple(choices), relation.enough - rarity)
    ways = [way for way in ways if _is_believable(relation, found, out, way, rarity)]
    if not ways:
        return []
    sources: list[Source] = [*found.atoms, *numbers]
    ratios = _ratios(relation, found, sources, ways)
    with np.errstate(all="ignore"):
        high, low = ratios.max(2), ratios.min(2)
        times, spread = (high + low) / 2, (high - low) / (high + low)
        hits = np.argwhere((spread <= relation.tolerance) & (times > 0))
    return [
        Trial(
            relation,
            found,
            relation.cases[case],
            ways[way][0],
            dict(zip(sources, ways[way][1:], strict=True)),
            rarity + sum(part.points for part in ways[way]),
            float(times[way, case]),
            float(spread[way, case]),
        )
        for way, case in hits[:200]
        if not relation.cases[case].is_special
        or all(part.is_named or part.points <= TYPED for part in ways[way])
    ]


def _has_its_parts(relation: Relation, found: Expression) -> bool:
    """Only a fitted formula has logarithms or odd exponents, and only a shape has angles."""
    if found.has_angles and "angle" not in relation.names:
        return False
    return relation.is_empirical or not (found.has_logarithm or found.has_odd_exponent)


def _is_hopeful(relation: Relation, choices: list[tuple[Part, ...]], rarity: float) -> bool:
    """The plainer a formula is, the more of its cells must have a label that fits."""
    best = [
        max(part.points + (1 if part.role is None else 0) for part in parts) for parts in choices
    ]
    needed = (part.points for parts in choices for part in parts if _is_in(part, relation.needs))
    if relation.needs and max(needed, default=-9) < 1 and rarity < 1.5:
        return False
    return sum(best) + rarity >= relation.enough and sum(each < 1 for each in best) <= _most_vague(
        rarity
    )


def _most_vague(rarity: float) -> int:
    return sum(rarity >= step for step in (1.5, 2.5, RARE))


def _is_believable(
    relation: Relation, found: Expression, out: Label, way: tuple[Part, ...], rarity: float
) -> bool:
    """With enough cells free to be anything, any formula is some law."""
    cells, numbers = way[: len(found.atoms) + 1], way[len(found.atoms) + 1 :]
    vague = sum(part.role is not None and part.points < 0.9 for part in cells)
    typed = sum(part.role is not None for part in numbers)
    if len(found.atoms) == 1 and not found.exponents and not found.has_angles and not found.sums:
        role = way[0].role  # or else it only changes a unit, or takes a share
        is_another = role and out.says(role.name) and not found.atoms[0].label.says(role.name)
        is_another = is_another or (way[0].is_labelled and way[0].unit.powers != way[1].unit.powers)
        return bool(is_another) and not vague and (way[1].is_named or way[1].points >= 1.9)
    return vague + max(typed - 1, 0) <= _most_vague(rarity) and not (typed and vague and rarity < 2)


@lru_cache(maxsize=8192)
def _results(relation: Relation, out: Label, is_rare: bool) -> tuple[Part, ...]:
    return tuple(
        part for part in _parts(relation, out, is_rare) if _is_in(part, relation.solved_for)
    )


@lru_cache(maxsize=8192)
def may_give(relation: Relation, out: Label) -> bool:
    fits = (fit(ROLES[name], out) for name in _listed(relation.solved_for))
    return any(points is not None for points in fits)


def is_named_throughout(scope: Scope, relation: Relation, found: Expression, out: Label) -> bool:
    """Whether labels give its result and all its inputs a place in the relation."""
    choices = [_results(relation, out, False)]
    choices += [_parts_of_atom(scope, relation, atom, False) for atom in found.atoms]
    named = tuple(tuple(part for part in parts if part.is_named) for parts in choices)
    return all(named) and bool(_likeliest(relation, named, 0))


def has_a_place(relation: Relation, label: Label) -> bool:
    return any(part.points >= 0.9 for part in _parts(relation, label, False))


def marks(relation: Relation, found: Expression) -> int:
    """How many of the law's own constants the formula has."""
    typed = [*found.numbers, *map(abs, found.exponents)]
    return sum(any(near(each, mark, 0.006) for each in typed) for mark in relation.numbers)


def _rarity(scope: Scope, relation: Relation, found: Expression) -> float:
    sizes = [scope.size(atom) or 0 for atom in found.atoms if _may_be_g(atom.label)]
    has_g = any(map(gravity_in, [*found.numbers, *sizes]))
    return found.rarity + (1.5 if has_g else 0) + min(marks(relation, found), 3)


@cache
def _listed(roles: str) -> frozenset[str]:
    return frozenset(roles.split(", "))


def _is_in(part: Part, roles: str) -> bool:
    return part.role is not None and part.role.name in _listed(roles)


def _may_be_g(label: Label) -> bool:
    return label.words <= {"gravity", "other"} and not label.unit_in("length")


@lru_cache(maxsize=65536)
def fit(role: Role, label: Label) -> float | None:
    """Points for a label's fit to a role; None where it rules the role out."""
    label = label._replace(words=label.words - _NO_QUANTITY)
    if any(_EXCLUSIVE[name] != role.name for name in label.narrower & _EXCLUSIVE.keys()):
        return None
    if role.name in ("side slope", "rank") and label.unit_in("length") and not label.has_text:
        return 0.5  # a heading "m"
    if label.units and role.guesses and not role.unit_on(label):
        return None
    points = agreement(role, label)
    if points >= 1 and label.words and not _is_called(role, label):
        points -= 0.25  # so that a role's own name comes before one that is akin
    if label.units and not role.guesses and points < 1:
        return None
    return max(points, MISFIT)


def _is_called(role: Role, label: Label) -> bool:
    said = label.words - _NO_QUANTITY
    if role.name in said | label.narrower or not label.narrower.isdisjoint(role.shares):
        return True
    by_symbol = not label.symbols.isdisjoint((role.name, *role.shares))
    return by_symbol and (not said or not said.isdisjoint(role.akin))


@lru_cache(maxsize=8192)
def _parts(relation: Relation, label: Label, is_rare: bool) -> list[Part]:
    """Only a formula of a rare shape can overrule a label."""
    found = []
    for row, role in enumerate(map(role_of, relation.names)):
        points = fit(role, label)
        if points is None or (points <= MISFIT and not is_rare):
            continue
        is_named, unit = _is_called(role, label), role.unit_on(label)
        if unit:
            found.append(Part(row, role, unit, points, True, is_named))
        if not unit or unit.dimension == "ratio":  # a ratio is often typed under a heading of %
            units = [
                (guess, cost) for guess, cost in role.units if cost < 1 or len(role.units) == 1
            ]
            for guess, cost in units[:1] if unit else units:
                found.append(Part(row, role, guess, points - cost, False, is_named))
    return found


def _parts_of_atom(scope: Scope, relation: Relation, atom: Atom, is_rare: bool) -> tuple[Part, ...]:
    return _parts_of_value(relation, atom.label, scope.size(atom), is_rare)


@lru_cache(maxsize=8192)
def _parts_of_value(
    relation: Relation, label: Label, size: float | None, is_rare: bool
) -> tuple[Part, ...]:
    return tuple(_possible_parts(relation, label, size, is_rare))


def _possible_parts(
    relation: Relation, label: Label, size: float | None, is_rare: bool
) -> list[Part]:
    ones = len(relation.names)
    if size and gravity_in(size) and _may_be_g(label):
        return [Part(ones, None, NO_UNIT._replace(size=1 / _as_ours(size)), 0.5, True, True)]
    found = _parts(relation, label, is_rare)
    if size:
        found = [part for part in found if _is_possible(part, size)] or [
            part
            for part in _parts(relation, label._replace(units=()), False)
            if _is_possible(part, size)
        ]
    if not size or label.units or label.words - {"other", "n", "loss coefficient"}:
        return found
    if is_constant(size) or any(near(size, mark, 0.006) for mark in relation.numbers):
        found = [*found, Part(ones, None, NO_UNIT._replace(size=1 / size), 0, True, True)]
    is_multiplier = relation.has_multiples and label.narrower & {"count", "margin"}
    if size != 1 and (is_multiplier or (1 < size <= 1.3 and "angle" in label.symbols)):  # as α is
        found = [*found, Part(ones, None, NO_UNIT, 0, True, True)]
    return found


def _as_ours(number: float) -> float:
    """Any of the usual values of g is as good as our own."""
    g = gravity_in(number)
    return number / g * (GRAVITY if g < 10 else GRAVITY / 0.3048) if g and g in USUAL_G else number


def _may_vary(relation: Relation, number: float) -> bool:
    return len(_parts_of_number(relation, number)) > 1 or _as_ours(number) != number


def _is_possible(part: Part, size: float) -> bool:
    assert part.role
    is_vague = not part.is_labelled and (part.points < 0.5 or part.unit.dimension == "ratio")
    return (part.role.is_usual if is_vague else part.role.is_possible)(size * part.unit.size)


@lru_cache(maxsize=8192)
def _parts_of_number(relation: Relation, number: float) -> tuple[Part, ...]:
    """A typed number is itself, or else stands for an input."""
    found = [
        Part(
            len(relation.names),
            None,
            NO_UNIT._replace(size=1 / _as_ours(number or 1)),
            0,
            True,
            True,
        )
    ]
    if number in (0, 1) or gravity_in(number) or near(number, math.pi) or near(number, math.pi / 4):
        return tuple(found)
    for row, role in enumerate(map(role_of, relation.names)):
        for unit, cost in role.units if role.name in _listed(relation.typed) else ():
            if cost < 1 and role.is_usual(number * unit.size):
                found.append(Part(row, role, unit, TYPED - cost))
    return tuple(found)


@lru_cache(maxsize=4096)
def _likeliest(
    relation: Relation, given: tuple[tuple[Part, ...], ...], least: float
) -> list[tuple[Part, ...]]:
    """The ways to give each its part, of those with `least` points or more."""
    choices = [sorted(parts, key=lambda part: -part.points) for parts in given]
    hopes = [sum(parts[0].points for parts in choices[at:]) for at in range(len(choices) + 1)]
    least = max(least, hopes[0] - MOST_LOST)
    labelled = {part.unit.imperial for parts in choices for part in parts if part.is_labelled}
    systems = [None] if labelled >= {True, False} else list(labelled - {None}) or [False, True]
    cases_with = [*relation.cases_with, -1]
    # Each way so far: its points, its parts, its rows as bits, its cases, and its system of units.
    ways: list[tuple[float, tuple[Part, ...], int, int, bool | None]]
    ways = [(0.0, (), 0, -1, system) for system in systems]
    for parts, hope in zip(choices, hopes[1:], strict=True):
        longer = []
        for part in parts:
            row, own, floor = 1 << part.row if part.role else 0, cases_with[part.row], least - hope
            guessed = None if part.is_labelled else part.unit.imperial
            longer += [
                (points + part.points, (*way, part), rows | row, cases & own, system)
                for points, way, rows, cases, system in ways
                if points + part.points >= floor and cases & own and not rows & row
                if guessed is None or system in (None, guessed)
            ]
        ways = sorted(longer, key=lambda way: -way[0])[:MOST_KEPT]
    needed = sum(
        1 << row
        for row, name in enumerate(relation.names)
        if role_of(name).name in _listed(relation.needs)
    )
    return [way for _, way, rows, _, _ in ways if rows & needed or not needed][:MOST_TRIED]


def _ratios(
    relation: Relation, found: Expression, sources: list[Source], ways: list[tuple[Part, ...]]
) -> Floats:
    """The formula's value over the law's: by way, case and draw."""
    rows = np.array([[part.row for part in way] for way in ways])
    sizes = np.array([[part.unit.size for part in way] for way in ways])
    out, *inputs = (
        relation.table[rows[:, at]] / sizes[:, at, None, None] for at in range(len(ways[0]))
    )
    with np.errstate(all="ignore"):
        return abs(found.compute(dict(zip(sources, inputs, strict=True))) / out)
