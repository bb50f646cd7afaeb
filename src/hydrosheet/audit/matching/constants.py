"""Explaining the constant of a product by units, gravity and typed coefficients."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

from hydrosheet.audit.algebra.monomials import Atom, Monomial, near
from hydrosheet.audit.algebra.scope import Scope
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import FANNING, NO_UNIT, Measure
from hydrosheet.audit.matching.assignments import (
    DEFECT,
    ESSENTIAL,
    FOLDABLE,
    MARKS,
    STANDARD,
    Fit,
    fits,
    rarity,
    same_exponent,
)
from hydrosheet.audit.matching.forms import Form
from hydrosheet.audit.matching.relevance import gravity_in, is_relevant
from hydrosheet.audit.matching.roles import STRONG, Role, agreement
from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY

SURE = 4.0  # points at which a reading is believed
WORTH_A_WORD = 2.75
RARE_UNIT = 1.5

_STANDARD = {
    "gravity": GRAVITY,
    "density": WATER_DENSITY,
    "specific weight": GRAVITY * WATER_DENSITY,
}
_WEIGHTS = (6e3, 13e3)  # of liquids from petrol to brine, in N/m³
_PLAIN = (1, 2, 3, 4, 5, 6, 8, 12, 24, 36, 86.4, 1.44, 1.5)
_ACROSS_SYSTEMS = (25.4, 2.54, 0.0254, 0.3048, 3.281, 39.37, 304.8, 28.32, 35.31, 15.85, 0.0631)


@dataclass(eq=False)
class Term:
    """A role and what plays it: an atom, or else a number that is typed, standard or implied."""

    role: Role
    power: float  # in the law
    typed: float  # in the formula
    atom: Atom | None = None
    size: float | None = None  # in its unit
    source: str = "cell"  # or "typed", "standard", "implied", "missing"
    options: list[tuple[Measure, float]] = field(default_factory=list)
    is_labelled: bool = False  # with its unit
    unit: Measure = NO_UNIT
    agreement: float = 0.0  # of its label


@dataclass(eq=False)
class Match:
    """`off` is the formula's constant over the law's. `allowance` is a multiplier that stays."""

    fit: Fit
    monomial: Monomial
    out: Term
    terms: list[Term]
    extra: Atom | None
    score: float = 0.0
    off: float = 1.0
    explained: bool = True
    allowance: float = 1.0
    doubt: str = ""

    @property
    def form(self) -> Form:
        return self.fit.form

    @property
    def wrong(self) -> Term | None:
        atoms = list(self.monomial.powers)
        at = self.fit.wrong
        return None if at is None else next(t for t in self.terms if t.atom is atoms[at])

    @property
    def missing(self) -> Term | None:
        return next((term for term in self.terms if term.source == "missing"), None)

    @property
    def is_exact(self) -> bool:
        return self.explained and self.fit.wrong is None and self.missing is None

    @property
    def agreements(self) -> list[float]:
        """Of the label of each input that is a cell, or is made of cells."""
        return [term.agreement for term in self.terms if term.atom]

    def term(self, name: str) -> Term | None:
        return next((term for term in self.terms if term.role.name == name), None)

    def right_constant(self) -> float:
        """What should multiply the atoms, in their units and to the law's powers."""
        total = self.form.constant / self.out.unit.size * self.allowance
        for term in self.terms:
            fixed = 1.0 if term.atom or term.size is None else term.size
            total *= (term.unit.size * fixed) ** term.power
        return total


def best_match(scope: Scope, monomial: Monomial, out: Label, value: float | None) -> Match | None:
    """The likeliest law for a product whose label is `out` and whose size is `value`."""
    if not is_relevant(scope, monomial, out):
        return None
    factors = tuple((round(power, 6), atom.label) for atom, power in monomial.powers.items())
    typed = frozenset(round(p, 6) for v, p in monomial.literals if v not in (1, 2, 4, math.pi))
    sizes = {atom: atom.size(scope.evaluator) or None for atom in monomial.powers}
    telling = any(size and (gravity_in(size) or size < 2e-5) for size in sizes.values())
    hope = constant_points(monomial) + (2.0 if telling else 0) + 0.3 * len(sizes) + 0.75
    candidates = fits(factors, typed, out, WORTH_A_WORD - hope)
    best: Match | None = None
    for fit in candidates:
        if fit.points + hope + 1 < (best.score if best else WORTH_A_WORD):
            continue
        for match in _matches(scope, fit, monomial, sizes, out, value):
            if match.score >= WORTH_A_WORD and (best is None or match.score > best.score):
                best = match
    return best


def constant_points(monomial: Monomial) -> float:
    """How much it says for a law that it explains this constant."""
    numbers = [value for value, _ in monomial.literals]
    if any(gravity_in(value) for value in numbers):
        return 2.5
    mantissas = (10 ** (math.log10(value) % 1) for value in numbers)
    plain = [p * scale for p in _PLAIN for scale in (0.1, 1, 10)]
    if any(not any(near(m, each, 1e-6) for each in plain) for m in mantissas):
        return 2.0
    return 1.0 if any(value in (360, 3.6, 64) for value in numbers) else 0.0


def _options(scope: Scope, term: Term, label: Label, is_out: bool = False) -> bool:
    """Settle the units that a term may be in; False if its value rules the role out."""
    role, size, unit = term.role, term.size, term.role.unit_on(label)
    term.agreement = agreement(role, label)
    if unit and unit.symbol == "%" and term.atom and term.atom.spot:
        sheet, *at = term.atom.spot.at()
        if "%" in scope.workbook.book.number_format(sheet, (at[0], at[1])):
            unit = role.units[0][0]
    believable = size is None or role.is_possible(size * unit.size) if unit else False
    if unit and unit.symbol in ("%", "‰") and size and not role.is_usual(size * unit.size):
        believable = not role.is_usual(size)  # a ratio under a heading in per cent
    if unit and (believable or (is_out and unit.symbol not in ("%", "‰"))):
        term.options, term.is_labelled = [(unit, 0.0)], True
        return True
    is_called_otherwise = role.name in STANDARD and term.agreement < 0
    for guess, cost in role.units:
        if is_called_otherwise and size and not role.is_usual(size * guess.size):
            continue
        if size and _is_a_true_density(role, label, guess, size):
            continue
        if guess is FANNING and size and size > 0.0125:
            cost = RARE_UNIT
        if size is None or role.is_possible(size * guess.size):
            usual = size is not None and role.is_usual(size * guess.size)
            term.options.append((guess, cost - role.telling if usual else cost))
        elif is_out:
            term.options.append((guess, cost + 1))
    if not term.options and term.agreement >= 1 and not _is_called_density(role, label):
        term.options = [(role.units[0][0], RARE_UNIT)]
    term.is_labelled = role.name == "gravity" and len(term.options) == 1
    return bool(term.options)


def _is_called_density(role: Role, label: Label) -> bool:
    return role.name == "specific weight" and "density" in label.words and not label.says(role.name)


def _is_a_true_density(role: Role, label: Label, unit: Measure, size: float) -> bool:
    """People write "density" beside 9810, but 1000 is no weight. In pounds the two are alike."""
    is_a_weight = unit.imperial or _WEIGHTS[0] < size * unit.size < _WEIGHTS[1]
    return _is_called_density(role, label) and not is_a_weight


def _matches(
    scope: Scope, fit: Fit, monomial: Monomial, sizes: dict, label: Label, value: float | None
) -> Iterator[Match]:
    out = Term(fit.form.out, -1, -1, size=value or None)
    _options(scope, out, label, is_out=True)
    terms, extra = [], None
    for (atom, typed), place in zip(monomial.powers.items(), fit.roles, strict=True):
        if place is None:
            extra = atom
            if not 0.05 <= (sizes[atom] or 1) <= 20:
                return
            continue
        terms.append(Term(*fit.form.terms[place], typed, atom, sizes[atom]))
        if not _options(scope, terms[-1], atom.label):
            return
    for filled in product(*(_fillings(fit, place, monomial) for place in fit.absent)):
        sources = [term.source for term in filled]
        if sources.count("implied") + sources.count("missing") > 1:
            continue
        every = [replace(term) for term in (*terms, *filled)]
        match = Match(fit, monomial, replace(out), every, extra)
        if _explain(match):
            yield match


def _fillings(fit: Fit, place: int, monomial: Monomial) -> list[Term]:
    """What may stand for a role that no cell plays."""
    role, power = fit.form.terms[place]
    tolerance, found = fit.form.law.exponent_tolerance, []
    coefficient = role.name in STANDARD | FOLDABLE | {"efficiency", "dynamic viscosity"}
    for value, typed in (
        monomial.literals if coefficient or not fit.form.law.bare or abs(power) != 1 else ()
    ):
        size = gravity_in(value) if role.name == "gravity" else value
        if (
            not size
            or value in (1, 2, 4, math.pi, 1.49, 1.486)
            or not same_exponent(typed, power, tolerance)
        ):
            continue
        plain = role.name in STANDARD | FOLDABLE
        units = [(u, cost) for u, cost in role.units if cost < (0.1 if plain else RARE_UNIT)]
        options = [(u, cost) for u, cost in units if role.is_usual(size * u.size)]
        if options:
            known = role.name == "gravity"
            found.append(Term(role, power, typed, None, size, "typed", options, known))
    si = [(NO_UNIT, 0.0)]
    if role.name in STANDARD and (not found or role.name != "gravity"):
        return [*found[:1], Term(role, power, power, None, _STANDARD[role.name], "standard", si)]
    if found:
        return found[:3]
    may_miss = fit.wrong is None and None not in fit.roles
    enough = 4.5 if role.name == "kinematic viscosity" else 5.5  # few numbers could be water's
    folds = may_miss and role.name in FOLDABLE and (fit.exponents >= 2 or fit.labels >= enough)
    is_chezy = role.name == "friction" and fit.form.out.name in ("velocity", "flow")
    if folds and not is_chezy:
        found.append(Term(role, power, power, None, None, "implied", si))
    if may_miss and role.name in ESSENTIAL and not fit.form.law.bare:
        found.append(Term(role, power, power, None, None, "missing", si))
    return found


def _choices(match: Match) -> Iterator[tuple[float, tuple[Measure, ...]]]:
    """Each set of units, with its cost. Those that are guessed keep to one system."""
    every = [match.out, *match.terms]
    given = {t.options[0][0].imperial for t in every if t.is_labelled and t.role.name != "gravity"}
    crosses = any(near(v, k, 2e-3) for v, _ in match.monomial.literals for k in _ACROSS_SYSTEMS)
    systems = [None] if crosses else sorted(given - {None}) or [False, True]  # type: ignore[type-var]
    for imperial in systems:
        lists = [
            [
                o
                for o in t.options
                if t.is_labelled or imperial is None or o[0].imperial in (None, imperial)
            ]
            for t in every
        ]
        for chosen in product(*lists):
            costs = [cost for _, cost in chosen]
            if sum(cost > 1 for cost in costs) <= 1:
                yield sum(costs) + (0.01 if imperial else 0), tuple(unit for unit, _ in chosen)


def offs(match: Match, units: tuple[Measure, ...], logarithm: float) -> tuple[float, ...]:
    """The logarithm of the constant over the law's, in each way that rounded exponents allow:
    units converted inside the powers, folded into the constant, or fitted at usual values."""
    inside = folded = fitted = logarithm - math.log(match.form.constant / units[0].size)
    for term, unit in zip(match.terms, units[1:], strict=True):
        size = math.log(unit.size)
        if not term.atom and term.size:
            inside -= term.typed * (math.log(term.size) + size)
            folded -= term.typed * math.log(term.size) + term.power * size
            fitted -= term.typed * math.log(term.size) + term.power * size
            continue
        inside -= term.typed * size
        folded -= term.power * size
        fitted -= term.power * size
        if term.typed != term.power and abs(term.typed / term.power - 1) < 0.011:
            fitted += (term.typed - term.power) * (math.log(term.role.typical) - size)
    return inside, folded, fitted


def _explain(match: Match) -> bool:
    """Choose the units that best explain the constant, and score the match."""
    law, logarithm = match.form.law, math.log(match.monomial.constant)
    implied = next((term for term in match.terms if term.source == "implied"), None)
    limit = law.tolerance * max(1.0, match.form.scale)
    allowances = [1.0]
    if not implied and match.fit.wrong is None and not match.missing:
        allowances += _allowances(match)
    ranked = []
    for cost, units in _choices(match):
        off = min(offs(match, units, logarithm), key=abs)
        if implied:
            size = math.exp(max(-99, min(99, off / implied.power)))
            ranked.append((not implied.role.may_be_folded(size), cost, units, 0.0, 1.0, size))
            continue
        for allowance in allowances:
            rest = off - math.log(allowance)
            more = (0.5 if allowance != 1 else 0) + min(abs(rest), limit)
            ranked.append((abs(rest) > limit, cost + more, units, rest, allowance, 0.0))
    if not ranked:
        return False
    failed, cost, units, off, match.allowance, size = min(ranked, key=lambda each: each[:2])
    if failed and (implied or match.missing or match.fit.wrong is not None or _may_fold(match)):
        return False
    for term, unit in zip([match.out, *match.terms], units, strict=True):
        term.unit = unit
        if dict(term.options)[unit] > 1 and not failed and not _is_timed(match, unit):
            match.doubt = f"it holds only if {term.role.title} is in {unit.symbol}"
    match.off, match.explained = math.exp(off), not failed
    match.score = match.fit.points - cost + _value_points(match)
    if implied:
        implied.size = size
        match.score -= 0.75
    elif failed:
        match.score += constant_points(match.monomial) / 2 - DEFECT
    else:
        stand_ins = sum(t.source == "typed" and t.role.name not in STANDARD for t in match.terms)
        is_plain = not stand_ins or law.has_margins
        match.score += (constant_points(match.monomial) if is_plain else 0) - 0.25 * stand_ins
        match.score -= DEFECT if match.missing else 0
    return True


def _may_fold(match: Match) -> bool:
    """Whether a number that was taken for Strickler's K may hold the shape of the section too."""
    term = match.term("strickler")
    return bool(term and not term.atom and term.size and (term.size % 5 or term.size < 50))


def _is_timed(match: Match, unit: Measure) -> bool:
    """Whether the formula shows the minutes or the days of a rare unit of flow."""
    shown = {"min": (60, 6e4), "h": (3600, 3.6e6), "d": (86400, 86.4, 24, 8.64e7)}
    numbers = shown.get(unit.symbol.partition("/")[2], ()) if unit.dimension == "flow" else ()
    return any(value in numbers for value, _ in match.monomial.literals)


def _value_points(match: Match) -> float:
    """For terms whose unit was given; the guessed ones have theirs in the cost of the guess."""
    return sum(
        term.role.telling
        for term in (match.out, *match.terms)
        if term.is_labelled and term.source == "cell"
        if term.size and term.role.is_usual(term.size * term.unit.size)
    )


def _allowances(match: Match) -> list[float]:
    """The multipliers that may have been meant. A pump may have several efficiencies."""
    typed = [(value, power) for value, power in match.monomial.literals if _is_allowance(value)]
    if not match.form.law.has_margins:
        return [value**power for value, power in typed]
    margins = [value**power for value, power in typed if value > 1]
    losses = [
        1 / value for value, power in match.monomial.literals if 0.5 < value < 1 and power == -1
    ]
    efficiency = match.term("efficiency")
    if efficiency and efficiency.size and not efficiency.atom and 1 / efficiency.size in losses:
        losses.remove(1 / efficiency.size)
    drives = losses if efficiency else []
    return [*margins, *drives, *(margin * drive for margin in margins for drive in drives)]


def _is_allowance(value: float) -> bool:
    """A round multiplier such as 1.1, which is no constant of a law or a unit."""
    return 0.5 < value < 2 and round(value * 20, 6) % 1 == 0 and value not in (1, 1.5)


def strong_labels(match: Match) -> bool:
    """Whether the result is labelled beyond doubt, and the inputs are labelled or plain to see."""
    points = match.agreements
    named = min(points) >= 1 or (min(points) >= 0 and max(points) >= 1 and match.fit.exponents >= 2)
    marked = any(
        rarity(term.typed) >= 2 or (term.role.name in MARKS and term.role.name in atom.label.words)
        for term in match.terms
        if (atom := term.atom)
    )
    return named and marked and match.out.agreement >= STRONG
