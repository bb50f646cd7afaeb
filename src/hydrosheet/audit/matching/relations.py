"""Reading a formula as one of the relations, and giving the verdict on it."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from hydrosheet.audit.algebra import edits
from hydrosheet.audit.algebra.edits import Edit, Slip
from hydrosheet.audit.algebra.expressions import Expression, View, expression, expressions
from hydrosheet.audit.algebra.monomials import Algebra, Atom, Monomial, near
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.algebra.text import Text, reference
from hydrosheet.audit.findings import figure, times_off
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.vocabulary import WORDS
from hydrosheet.audit.laws.catalogue import RELATIONS
from hydrosheet.audit.matching import slips
from hydrosheet.audit.matching.cases import Relation
from hydrosheet.audit.matching.relevance import may_be_of_water
from hydrosheet.audit.matching.roles import ROLES
from hydrosheet.audit.matching.trials import (
    EXACT,
    Part,
    Trial,
    has_a_place,
    is_named_throughout,
    marks,
    may_give,
    trials,
)
from hydrosheet.audit.readings import Reading
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Node, Product

MOST_EDITS = 80
FOOT = 0.3048


class RelationSearch:
    """For one part of a formula, whose value is what `out` describes."""

    def __init__(self, algebra: Algebra, shape: Shape, node: Node, out: Label) -> None:
        self.algebra, self.scope = algebra, algebra.scope
        self.shape, self.node, self.out = shape, node, out
        self.relations = [each for each in RELATIONS if may_give(each, out)]
        self.views: list[tuple[View, Expression]] = []
        self.scaled: list[Trial] = []  # those that are the law but for a factor

    def reading(self, looks_for_slips: bool = True) -> Reading | None:
        """A mistake is supposed only where no way of reading the formula makes it right."""
        right = self._right(opens_nameless=True)
        if right and not right.case.doubt:
            return self._sound(right)
        if not right and looks_for_slips and (fault := self._wrong_factor() or self._slip()):
            return fault
        right = right or self._multiple() or self._right(opens_nameless=False)
        return self._sound(right) if right else None

    def _right(self, opens_nameless: bool) -> Trial | None:
        doubted, tried = None, [set(found.atoms) for _, found in self.views]
        for view, found in expressions(self.algebra, self.node, opens_nameless):
            if set(found.atoms) in tried:
                continue
            if not self._is_worth_trying(found, view):
                continue
            self.views.append((view, found))
            every = [
                t for each in self.relations for t in trials(self.scope, each, found, self.out)
            ]
            self.scaled += [trial for trial in every if not trial.is_right]
            best = max((trial for trial in every if trial.is_right), key=_merit, default=None)
            if best and not best.case.doubt:
                return best
            if best and best.out.is_named:  # else the doubt is of a name that nobody gave it
                doubted = doubted or best
        return doubted

    def _is_worth_trying(self, found: Expression, view: View) -> bool:
        """Most formulas of a workbook have neither a rare shape nor labels that could be ours."""
        labels = [self.out, *(atom.label for atom in found.atoms)]
        foreign = sum(label.words == {"other"} and not label.narrower for label in labels)
        vague = sum(not label.has_meaning for label in labels)
        if foreign > (found.rarity >= 4) or vague > (3 if found.rarity >= 2.5 else 2):
            return False
        is_wet = self.scope.origin.sheet in self.scope.knowledge.wet_sheets
        is_rare = found.has_odd_exponent or (found.rarity >= 3 and bool(found.exponents))
        is_by_letters = not any(label.words for label in labels) and vague < 2
        if any(map(may_be_of_water, labels)) or (is_wet and is_by_letters):
            return is_wet or is_rare
        is_small = len(found.atoms) < 4 and not (view.opened or view.depth)
        return (is_small and is_wet) or (is_rare and len(found.atoms) < 5)

    def _multiple(self) -> Trial | None:
        """A law times a typed count or margin: 2 barrels, or 10% more."""
        whole = self.node.bare()
        pairs = zip(whole.args, whole.powers, strict=True) if isinstance(whole, Product) else ()
        factors = [arg.number**power for arg, power in pairs if arg.number and 0.4 < arg.number < 9]
        for trial in sorted(self.scaled, key=_merit, reverse=True):
            relation, is_plain = trial.relation, not trial.has_typed_inputs and not trial.case.doubt
            for factor in factors if relation.has_multiples and is_plain else ():
                if near(trial.times, factor, relation.tolerance) and trial.expression.rarity >= 1:
                    trial.multiplier = factor
                    return trial
        return None

    def _sound(self, trial: Trial) -> Reading:
        if trial.case.doubt:
            return self._reading(trial, "unsure", trial.case.doubt)
        times = trial.times / trial.multiplier
        is_exact = abs(times - 1) + trial.spread <= EXACT
        notes = ["it agrees with the law" if is_exact else trial.relation.variant]
        for source, part in trial.parts.items():
            if part.role and not isinstance(source, Atom):
                notes.append(f"{source:g} is taken as {part.role.title}")
        if trial.multiplier != 1:
            notes.append(f"it is multiplied by {trial.multiplier:.4g}")
        reading = self._reading(trial, "ok" if is_exact else "variant", "; ".join(notes))
        if is_exact or trial.spread <= EXACT:
            reading.right = lambda value, _: value if is_exact else value / times
        return reading

    def _wrong_factor(self) -> Reading | None:
        """A fault, where labels leave no doubt of the law and the factor has a known cause."""
        for trial in sorted(self.scaled, key=_merit, reverse=True)[:12]:
            if not self._is_certain(trial) or trial.spread > trial.relation.tolerance / 2:
                continue
            known = trial.relation.factors.items() if self._is_named(trial) else ()
            words = next((why for factor, why in known if near(trial.times, factor, 0.006)), "")
            rests_on_units = not words
            if words := words or self._wrong_unit(trial):
                factor = 1 / _rounded(trial.times)
                text = str(Text.of(self.shape.text[self.node.start : self.node.end], factor))
                reason = f"{words}, which makes it {times_off(trial.times)}"
                reading = self._fault(trial, reason, self._shape_of(text))
                reading.rests_on_units, reading.is_safe_to_fix = rests_on_units, not rests_on_units
                return reading
        return None

    def _wrong_unit(self, trial: Trial) -> str:
        parts = [
            (atom, part) for atom, part in [*trial.inputs, (None, trial.out)] if part.unit.symbol
        ]
        has_units = [part for _, part in parts if part.role and part.role.guesses]
        if not all(
            part.is_labelled or part.unit.dimension in ("ratio", "friction") for part in has_units
        ):
            return ""
        lengths = {part.row: _in_other_system(part) for part in has_units if part.unit.powers[0]}
        if lengths and trial.is_right_with(lengths):
            in_feet = any(part.unit.imperial for part in has_units)
            given, other = ("feet", "metres") if in_feet else ("metres", "feet")
            return f"its constant is the one for {other}, but the labels are in {given}"
        for atom, part in parts:
            assert part.role
            for unit, _ in part.role.units if part.is_labelled else ():
                if trial.is_right_with({part.row: unit.size}):
                    taken, given = unit.symbol or "a ratio", part.unit.symbol
                    if atom is None:
                        return f"it gives {taken}, but is labelled {given}"
                    who = f"{part.role.title} {slips.named(self.scope, atom)}"
                    return f"it takes {who} to be in {taken}, but that is in {given}"
        return ""

    def _slip(self) -> Reading | None:
        """A fault, where one small change makes it a law that the labels name."""
        multiples = (trial for trial in self.scaled if trial.relation.has_multiples)
        if any(trial.expression.numbers and _is_plain(trial) for trial in multiples):
            return None  # twice a rectangle is two barrels, and no slip
        for relation in filter(self._may_have_slipped, self.relations):
            if found := self._repairs(relation):
                return self._repaired(found)
        return None

    def _repairs(self, relation: Relation) -> list[tuple[Edit, Shape, Trial]]:
        """The changes that make it the law, of the first kind of slip that has any."""
        changes = edits.of_any_formula(self.shape.text, self.node, relation.slips, relation.numbers)
        found: list[tuple[Edit, Shape, Trial]] = []
        for edit in islice(chain(self._other_cells(relation), changes), MOST_EDITS):
            if found and edit.slip is not found[0][0].slip:
                break
            mended = self._shape_of(edit.text)
            trial = self._certainly(relation, mended)
            if trial and _is_likely(edit, trial):
                found.append((edit, mended, trial))
        return found

    def _repaired(self, found: list[tuple[Edit, Shape, Trial]]) -> Reading:
        """Where either of two signs may be the wrong one, no value and no fix is given."""
        edit, mended, trial = found[0]
        values = {figure(_value_of(self.scope, each, 0, (0, 0)), 4) for _, each, _ in found}
        if len(values) > 1:
            reading = self._reading(trial, "fault", f"{edit.slip.value}, in one of several places")
            reading.is_safe_to_fix = False
            return reading
        should = self.scope.mention((mended, None, self.scope.origin))
        reading = self._fault(trial, f"{edit.words}; it should read {should}", mended)
        reading.is_safe_to_fix = edit.slip not in (Slip.SWAP, Slip.HALF, Slip.CELL)
        return reading

    def _may_have_slipped(self, relation: Relation) -> bool:
        if not relation.slips or not self.views:
            return False
        found = self.views[0][1]
        if _is_known_by_its_numbers(relation, found):
            return True
        if not self._says_it_is(relation, [atom.label for atom in found.atoms]):
            return False
        return any(
            is_named_throughout(self.scope, relation, each, self.out) for _, each in self.views[:4]
        ) or any(self._other_cells(relation))

    def _says_it_is(self, relation: Relation, inputs: list[Label]) -> bool:
        wanted = set(relation.named_by.split(", ")) - {""}
        out = self.out
        said = out.words | out.narrower | {unit.dimension for unit in out.units}
        said |= out.symbols if len(out.symbols) == 1 else set()
        said |= {name for label in inputs for name in label.narrower & _OF_STRUCTURES}
        return not wanted or not wanted.isdisjoint(said)

    def _is_named(self, trial: Trial) -> bool:
        return self._says_it_is(trial.relation, [atom.label for atom, _ in trial.inputs])

    def _certainly(self, relation: Relation, mended: Shape) -> Trial | None:
        for view, _ in self.views[:4]:
            found = expression(self.algebra, mended.tree, view)
            for trial in trials(self.scope, relation, found, self.out) if found else ():
                if trial.is_right and self._is_certain(trial):
                    return trial
        return None

    def _is_certain(self, trial: Trial) -> bool:
        """Whether the law that was meant is no guess: its constants show it, or else its labels."""
        parts = [trial.out, *(part for _, part in trial.inputs)]
        if trial.case.doubt or trial.case.is_special or trial.has_typed_inputs:
            return False
        if (
            _is_known_by_its_numbers(trial.relation, trial.expression)
            and trial.expression.rarity >= 1.5
        ):
            return all(part.points >= -0.5 for part in parts)
        cells = [self.scope.origin, *(atom.spot for atom, _ in trial.inputs if atom.spot)]
        layout = self.scope.knowledge.layout
        is_firm = all(layout.is_firm(cell.at()) for cell in cells)
        is_firm &= not any(cell.at() in self.scope.knowledge.hints for cell in cells[1:])
        return is_firm and all(part.is_named and part.points >= 1 for part in parts)

    def _other_cells(self, relation: Relation) -> Iterator[Edit]:
        """The formula with a cell nearby in place of one that is labelled as something else."""
        scope, site = self.scope, edits.Site(self.shape.text, self.node)
        atoms = [atom for atom in self.views[0][1].atoms if atom.host == scope.origin and atom.spot]
        strangers = [
            atom for atom in atoms if atom.label.words and not has_a_place(relation, atom.label)
        ]
        for atom in atoms:
            assert atom.spot
            meant = [
                relation.confusions[word] for word in atom.label.words & relation.confusions.keys()
            ]
            if strangers == [atom] and len(atoms) > 2:
                meant += filter(None, relation.misread.split(", "))
            for name in meant:
                for cell in _the_one_beside(scope, atom.spot, name):
                    text = reference(cell, _to_home(self.shape, scope), scope.origin.sheet)
                    words = (
                        f"it reads {scope.mention(atom.spot)} where the law has {ROLES[name].title}"
                    )
                    yield site.edit(atom.node, atom.node, text, Slip.CELL, words)

    def _shape_of(self, text: str) -> Shape:
        return self.scope.workbook.shape_of(text, self.shape.home)

    def _fault(self, trial: Trial, reason: str, mended: Shape) -> Reading:
        reading = self._reading(trial, "fault", reason)
        reading.mended, reading.right = mended, partial(_value_of, self.scope, mended)
        return reading

    def _reading(self, trial: Trial, verdict: str, reason: str) -> Reading:
        relation, role = trial.relation, trial.out.role
        assert role
        for atom, part in trial.parts.items():
            if isinstance(atom, Atom) and not part.role:
                self.scope.pinned(atom.node, atom.host)  # a constant in a cell of its own
        title = relation.title
        if (
            role.name not in ("piece", relation.name.replace("_", " "))
            and role.title.lower() != title.lower()
        ):
            title += f", for {role.title}"
        title += f" ({trial.case.title})" if trial.case.title and _shows_its_case(trial) else ""
        parts = [trial.out, *(part for _, part in trial.inputs)]
        units = [
            f"{p.role.title.removeprefix('the ')} in {p.unit.symbol}"
            for p in parts
            if p.role and p.role.guesses and p.unit.symbol
        ]
        is_plain = role.name in WORDS and not self.out.words
        return Reading(
            relation.name,
            verdict,
            title,
            reason,
            self.node,
            self.scope,
            lambda value, shift: None,
            trial.points,
            Label(frozenset({role.name}), has_text=True) if is_plain else Label(),
            True,
            trial.expression.helpers,
            _hints(trial) if verdict in ("ok", "variant") else [],
            units=", ".join(units),
            is_common=relation.is_common and not self._is_surely_ours(trial),
            limit=relation.limit,
            inputs={
                part.role.name: Monomial({atom: 1.0}, [(part.unit.size, 1.0)])
                for atom, part in trial.inputs
                if part.role
            },
            result=(role.name, trial.out.unit.size),
        )

    def _is_surely_ours(self, trial: Trial) -> bool:
        is_named = bool(trial.relation.named_by) and self._says_it_is(trial.relation, [])
        return is_named or trial.expression.rarity >= 3


_OF_STRUCTURES = frozenset({"weir", "orifice", "discharge coefficient"})


def _merit(trial: Trial) -> tuple[bool, float, bool, bool]:
    return (
        not trial.case.doubt,
        round(trial.points, 6),
        trial.off <= EXACT,
        not trial.case.is_special,
    )


def _hints(trial: Trial) -> list[tuple[Spot, str]]:
    """What a formula of a rare shape shows of the cells that have no label."""
    vague = [(atom, part) for atom, part in trial.inputs if not atom.label.names_something]
    named = [(atom.spot, part.role.name) for atom, part in vague if atom.spot and part.role]
    return [each for each in named if each[1] in WORDS and trial.expression.rarity >= 3]


def _shows_its_case(trial: Trial) -> bool:
    """A formula that takes an area or a radius from a cell says nothing of the section's shape."""
    roles = {part.role.name for part in trial.parts.values() if part.role}
    return roles.isdisjoint({"area", "hydraulic radius", "hydraulic depth", "unit flow"})


def _is_plain(trial: Trial) -> bool:
    is_named = all(part.is_named for _, part in trial.inputs)
    return is_named and not (trial.has_typed_inputs or trial.case.is_special or trial.case.doubt)


def _is_known_by_its_numbers(relation: Relation, found: Expression) -> bool:
    return Slip.NUMBER in relation.slips and marks(relation, found) >= 2


def _is_likely(edit: Edit, trial: Trial) -> bool:
    """Some changes make a law of many a right formula: b + 4y is a channel with a pier."""
    if edit.slip is Slip.SWAP:
        return all(atom.label.words for atom, _ in trial.inputs)
    if edit.slip is Slip.HALF:
        return trial.expression.has_angles
    return edit.slip is not Slip.FACTOR or len(trial.inputs) > 2 or bool(trial.expression.exponents)


def _in_other_system(part: Part) -> float:
    return part.unit.size * (1 / FOOT if part.unit.imperial else FOOT) ** part.unit.powers[0]


def _rounded(factor: float) -> float:
    """2 for 2.001, which a rounded g makes of it."""
    short = [float(f"{each:.1g}") ** sign for each, sign in ((factor, 1), (1 / factor, -1))]
    return next((each for each in short if near(factor, each, 0.003)), float(f"{factor:.4g}"))


def _to_home(shape: Shape, scope: Scope) -> Shift:
    return shape.home[1] - scope.origin.row, shape.home[2] - scope.origin.column


def _the_one_beside(scope: Scope, cell: Spot, name: str) -> list[Spot]:
    across = [
        cell._replace(column=other) for other in range(max(1, cell.column - 8), cell.column + 9)
    ]
    down = [cell._replace(row=other) for other in range(max(1, cell.row - 8), cell.row + 9)]
    for spots in (across, down):
        filled = (spot for spot in spots if scope.workbook.number(spot.at()))
        found = [spot for spot in filled if scope.knowledge.layout.label(spot.at()).says(name)]
        if len(found) == 1:
            return found
    return []


def _value_of(scope: Scope, mended: Shape, value: float, shift: Shift) -> float | None:
    return scope.evaluator.number(mended.tree, scope.origin.at(shift))
