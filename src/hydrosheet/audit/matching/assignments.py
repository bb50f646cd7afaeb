"""Giving the factors of a product their roles in a law, by their exponents and their labels."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.laws.catalogue import POWER_LAWS
from hydrosheet.audit.matching.forms import Form, forms_of
from hydrosheet.audit.matching.roles import CONFLICT, OF_PRODUCTS, STRONG, Role, agreement

DEFECT = 1.5  # points lost by supposing a mistake
EXTRA = 1.5  # and by supposing a further multiplier
MOST_FACTORS = 9
MOST_FITS = 240

# A typed number or the constant may stand for these.
STANDARD = frozenset({"gravity", "density", "specific weight"})
FOLDABLE = frozenset({"n", "hazen c", "friction", "kinematic viscosity", "runoff"})
# A law in which one of these is missing is not some other calculation.
ESSENTIAL = frozenset({"slope", "diameter", "hydraulic radius", "n", "hazen c"})
MARKS = ("friction", "n", "hazen c")  # with one, a plain product may be a law gone wrong
_INNER = frozenset(law.first for law in POWER_LAWS if law.is_inner)
_FACTOR_WORDS = frozenset({"other", "efficiency", "specific gravity", "loss coefficient"})


class Fit(NamedTuple):
    """`roles` gives each factor's place in `form.terms`, or None for a further multiplier."""

    form: Form
    roles: tuple[int | None, ...]
    wrong: int | None  # the factor whose exponent is not the law's
    absent: tuple[int, ...]  # the terms that no factor fills
    labels: float  # points for the labels
    exponents: float  # points for how unlikely the exponents are by chance

    @property
    def points(self) -> float:
        return self.labels + self.exponents - self.form.cost - _lost(self.roles, self.wrong)


def _lost(roles: tuple[int | None, ...], wrong: int | None) -> float:
    return (0 if wrong is None else DEFECT) + (EXTRA if None in roles else 0)


@lru_cache(maxsize=65536)
def same_exponent(typed: float, exact: float, tolerance: float) -> bool:
    """Whether `typed` is a customary rounding: 0.667 or 0.67 for 2/3, 1.85 for 1.852."""
    return abs(typed - exact) <= _leeway(exact, tolerance)


def _leeway(exact: float, tolerance: float) -> float:
    return max(min(tolerance, 0.004) if exact * 2 % 1 == 0 else tolerance, 1e-4) * abs(exact)


@lru_cache(maxsize=4096)
def rarity(exponent: float) -> float:
    size = round(abs(exponent), 4)
    if size in (1, 2, 0.5):
        return {1: 0.0, 2: 0.5, 0.5: 0.75}[size]
    if size * 4 % 1 == 0:
        return 1.25
    return 2.0 if round(size * 24, 2) % 1 == 0 or round(size * 16, 2) % 1 == 0 else 2.5


class _Table(NamedTuple):
    """Every form as a row, and each of its terms as a column, to sift them all at once."""

    outs: np.ndarray  # places in `OF_PRODUCTS`
    costs: np.ndarray
    roles: np.ndarray
    powers: np.ndarray  # NaN after the last term
    tolerances: np.ndarray
    rarities: np.ndarray
    needed: np.ndarray  # no standard value can stand for it


@cache
def forms() -> tuple[Form, ...]:
    return tuple(form for law in POWER_LAWS for form in forms_of(law))


@cache
def _table() -> _Table:
    place = {role: at for at, role in enumerate(OF_PRODUCTS.values())}
    width = max(len(form.terms) for form in forms())

    def of_terms(value: Callable[[Form, Role, float], float], beyond: float) -> np.ndarray:
        rows = [[value(form, *term) for term in form.terms] for form in forms()]
        return np.array([row + [beyond] * (width - len(row)) for row in rows])

    return _Table(
        np.array([place[form.out] for form in forms()]),
        np.array([form.cost for form in forms()]),
        of_terms(lambda _, role, __: place[role], len(place)),
        of_terms(lambda _, __, power: power, np.nan),
        of_terms(lambda form, _, power: _leeway(power, form.law.exponent_tolerance), 0),
        of_terms(lambda _, __, power: rarity(power), 0),
        of_terms(lambda _, role, __: role.name not in STANDARD, False),
    )


@lru_cache(maxsize=1024)
def _has_exponent(exponent: float) -> np.ndarray:
    return abs(_table().powers - exponent) <= _table().tolerances


@lru_cache(maxsize=2048)
def _hope(exponent: float, label: Label) -> tuple[np.ndarray, np.ndarray]:
    """For each form, the most points that a factor can bring, and whether it has no place."""
    table, same = _table(), _has_exponent(exponent)
    said = np.array([*_agreements(label).values(), -np.inf])[table.roles]
    placed = np.where(same, said + table.rarities + 0.25, -np.inf).max(1)
    slipped = np.where(said > -0.5, said + 1.25 - DEFECT, -np.inf).max(1)
    extra = -EXTRA if abs(exponent) == 1 else -np.inf
    return np.maximum(np.maximum(placed, slipped), extra), same.sum(1) == 0


@lru_cache(maxsize=65536)
def _unfilled(form: Form, absent: tuple[int, ...], typed: frozenset[float]) -> int:
    """How many of these terms neither a standard value nor a typed number can stand for."""
    terms = [form.terms[at] for at in absent if form.terms[at][0].name not in STANDARD]
    tolerance = form.law.exponent_tolerance
    filled = [p for _, p in terms if any(same_exponent(each, p, tolerance) for each in typed)]
    plain = sum(abs(power) == 1 for power in filled)
    return len(terms) - len(filled) + max(0, plain - (1 if form.law.bare else 2))


@lru_cache(maxsize=4096)
def _agreements(label: Label) -> dict[Role, float]:
    return {role: agreement(role, label) for role in OF_PRODUCTS.values()}


def _hopeful(
    factors: tuple[tuple[float, Label], ...], typed: frozenset[float], out: Label, least: float
) -> Iterator[tuple[Form, bool, list[float]]]:
    """The forms that could reach `least` points, with the most that each factor can bring."""
    table, nowhere = _table(), np.zeros_like(_table().needed)
    hopes, spare = map(np.array, zip(*(_hope(*factor) for factor in factors), strict=True))
    odd = spare[[abs(exponent) != 1 for exponent, _ in factors]].sum(0)
    by_numbers = reduce(or_, map(_has_exponent, typed), nowhere)
    by_cells = reduce(or_, (_has_exponent(exponent) for exponent, _ in factors))
    wanted, spare = table.needed & ~by_numbers, spare.sum(0)
    totals = np.array(list(_agreements(out).values()))[table.outs] - table.costs + hopes.sum(0)
    is_near = (odd <= 1) & (spare <= 2) & (wanted.sum(1) <= len(factors) + 1)
    is_near &= (wanted & ~by_cells).sum(1) <= 2
    for at in np.flatnonzero(is_near & (totals >= least)):
        yield forms()[at], bool(odd[at] or spare[at] > 1), hopes[:, at].tolist()


@lru_cache(maxsize=16384)
def fits(
    factors: tuple[tuple[float, Label], ...], typed: frozenset[float], out: Label, least: float
) -> list[Fit]:
    """The likeliest ways to read a product, of those with `least` points or more.

    `typed` holds the exponents of its typed numbers.
    """
    if not 0 < len(factors) <= MOST_FACTORS:
        return []
    found: list[Fit] = []
    rare = sum(rarity(exponent) for exponent, _ in factors)
    agreements, of_out = [_agreements(label) for _, label in factors], _agreements(out)
    marked = any(each[OF_PRODUCTS[name]] >= 1 for each in agreements for name in MARKS)
    for form, is_off, hope in _hopeful(factors, typed, out, least):
        law, points = form.law, of_out[form.out]
        if law.is_inner != (not out.words.isdisjoint(_INNER)):
            continue
        if points <= CONFLICT and (is_off or rare < 2.75):
            continue
        is_possible = law.bare or law.minor or rare or (marked and points >= 1)
        if not is_possible or (law.minor and law.bare and points < 1):
            continue
        may_be_wrong = points >= 1 or (rare >= 2.5 and not law.bare and points > CONFLICT)
        if may_be_wrong or not is_off:
            floor = least + form.cost
            search = _Search(form, factors, agreements, typed, may_be_wrong, hope, floor)
            found += search.fits((), None, points, 0.0, points <= CONFLICT)
    found.sort(key=lambda fit: len(fit.absent) / 2 - fit.points)
    return found[:MOST_FITS]


class _Search(NamedTuple):
    form: Form
    factors: tuple[tuple[float, Label], ...]
    agreements: list[dict[Role, float]]
    typed: frozenset[float]
    may_be_wrong: bool
    hope: list[float]  # the most points that each factor can bring
    least: float

    def fits(
        self, roles: tuple, wrong: int | None, labels: float, rare: float, strained: bool
    ) -> Iterator[Fit]:
        """`strained` says that a label has been overruled, or a factor found no right place."""
        at, form = len(roles), self.form
        lost = _lost(roles, wrong)
        if labels + rare - lost + sum(self.hope[at:]) < self.least:
            return
        if at == len(self.factors):
            absent = tuple(i for i in range(len(form.terms)) if i not in roles)
            if self._may_lack(absent, wrong is None and not strained):
                yield Fit(form, roles, wrong, absent, labels, rare)
            return
        exponent, label = self.factors[at]
        may_slip = self.may_be_wrong and not strained and not (form.law.bare and exponent % 1)
        for place, (role, power) in enumerate(form.terms):
            if place in roles:
                continue
            points, more = self.agreements[at][role], (*roles, place)
            if same_exponent(exponent, power, form.law.exponent_tolerance):
                conflict = points <= CONFLICT
                if not (conflict and (strained or form.law.bare)):
                    gained = rare + rarity(power) + 0.25
                    yield from self.fits(more, wrong, labels + points, gained, strained or conflict)
            elif may_slip and _could_slip(exponent, power, role, points):
                close = 0.75 < exponent / power < 1.25
                yield from self.fits(more, at, labels + points, rare + (1.25 if close else 0), True)
        dimensional = any(unit.dimension != "ratio" for unit in label.units)
        is_factor = not dimensional and label.words <= _FACTOR_WORDS
        if abs(exponent) == 1 and None not in roles and is_factor:
            yield from self.fits((*roles, None), wrong, labels, rare, strained)

    def _may_lack(self, absent: tuple[int, ...], may_miss: bool) -> bool:
        unfilled = [at for at in absent if _unfilled(self.form, (at,), self.typed)]
        if _unfilled(self.form, absent, self.typed) != len(unfilled) or len(unfilled) > 1:
            return False
        name = self.form.terms[unfilled[0]][0].name if unfilled else ""
        may_miss = may_miss and self.may_be_wrong and not self.form.law.bare
        return not name or name in FOLDABLE or (may_miss and name in ESSENTIAL)


def _could_slip(typed: float, exact: float, role: Role, points: float) -> bool:
    if points >= (STRONG if abs(typed) == abs(exact) == 1 and role.guesses else 1):
        return True
    flipped = abs(exact) != 1 or role.name == "gravity"
    nearly = 0.75 < typed / exact < 1.25 or (flipped and abs(typed + exact) < 0.02)
    return points > -0.5 and nearly and (abs(typed) != 1 or role.name == "gravity")
