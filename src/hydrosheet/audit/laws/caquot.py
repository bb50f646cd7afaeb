"""Caquot's formula, Q = K I^x C^y A^z, whose four constants follow from Montana's a and b."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import permutations

from hydrosheet.audit.algebra.monomials import Algebra, Atom, Monomial, near
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import measure
from hydrosheet.audit.matching import slips
from hydrosheet.audit.matching.products import EXACT
from hydrosheet.audit.matching.roles import CONFLICT, ROLES, agreement
from hydrosheet.audit.readings import Limit, Reading
from hydrosheet.calc.hydrology.caquot import correction_factor, uncorrected_flow
from hydrosheet.calc.hydrology.montana import montana_region
from hydrosheet.formulas.tree import CellRef, Node, Power

MOST_AREA = 200.0  # ha
ROUNDING = 0.0061  # of an exponent published to two decimals
_NAMES = ("slope", "runoff", "catchment")
_SPANS = ((0.12, 0.48), (1.05, 1.4), (0.62, 0.92))
_GUESSES = {"slope": ("", "%", "‰"), "runoff": ("", "%"), "catchment": ("ha", "m²", "km²")}


def exponents(b: float) -> tuple[float, float, float]:
    """Of the slope, the runoff coefficient and the area."""
    u = 1 + 0.287 * b
    return -0.41 * b / u, 1 / u, (0.95 + 0.507 * b) / u


@dataclass(eq=False)
class Caquot:
    """`inputs` are the slope, C and the area, each with what brings it to Caquot's unit."""

    monomial: Monomial
    inputs: list[tuple[Atom, float]]
    a: Atom | float
    b: float
    b_cell: Spot | None
    per_flow_unit: float = 1.0

    def sizes(self, scope: Scope, shift: Shift) -> list[float]:
        return [(atom.size(scope.evaluator, shift) or 0) * unit for atom, unit in self.inputs]

    def flow(self, scope: Scope, shift: Shift) -> float | None:
        slope, runoff, area = self.sizes(scope, shift)
        a = self.a.size(scope.evaluator, shift) if isinstance(self.a, Atom) else self.a
        return a and self.per_flow_unit * float(uncorrected_flow(area, slope, runoff, a, self.b))

    @property
    def elongation_constant(self) -> float:
        """What undoes the 2 of a factor (M/2)^p that is written in the same product."""
        return math.prod(v**-p for v, p in self.monomial.literals if v == 2 and 0.2 < p < 0.8)

    @property
    def own(self) -> Monomial:
        """The product less its further factors, such as the correction for elongation."""
        atoms = [atom for atom, _ in self.inputs] + [self.a]
        return self.monomial.without(*(a for a in self.monomial.powers if a not in atoms))


def flow_reading(algebra: Algebra, monomial: Monomial, node: Node, out: Label) -> Reading | None:
    scope = algebra.scope
    atoms = _inputs(scope, monomial)
    swapped = [] if atoms else _swapped_inputs(monomial)
    atoms = atoms or swapped
    if not atoms or agreement(ROLES["flow"], out) <= CONFLICT:
        return None
    typed = [monomial.powers[atom] for atom in atoms]
    if swapped:
        typed = [sorted(typed)[at] for at in (0, 2, 1)]
    cells = _exponent_cells(scope, monomial)
    b, b_cell, wrong = _montana_b(scope, typed, cells, monomial.constant)
    named = sum(agreement(ROLES[n], a.label) >= 1 for n, a in zip(_NAMES, atoms, strict=True))
    if len(wrong) > 1 or (wrong and named < 2):
        return None
    others = {a: p for a, p in monomial.powers.items() if a not in atoms}
    a = next((x for x, p in others.items() if near(p, 1 / (1 + 0.287 * b), 0.01)), None)
    if any(x is not a and (p != 1 and not -0.8 < p < 0.4) for x, p in others.items()):
        return None
    if any(
        x is not a and p == 1 and x.opens and _is_constant_k(scope, x) for x, p in others.items()
    ):
        return None  # it will be met again, written out
    found = Caquot(monomial, [], a or 0.0, b, b_cell)
    verdict, reason = _constant(scope, found, atoms, out)
    if swapped:
        x, y, z = exponents(b)
        verdict = "fault"
        reason = (
            f"its exponents are swapped: the slope takes {x:.2f}, C {y:.2f} and the area {z:.2f}"
        )
    elif wrong:
        at = wrong[0]
        who = f"{ROLES[_NAMES[at]].title} {slips.named(scope, atoms[at])}"
        verdict = "fault"
        reason = (
            f"{who} has the exponent {typed[at]:.3g}; the others call for {exponents(b)[at]:.3g}"
        )
    elif verdict == "ok" and not all(map(partial(near, tolerance=EXACT), typed, exponents(b))):
        verdict, reason = "variant", "it uses rounded constants"
    montana = f" (a = {found.a:.3g}, b = {b:.3g})" if not a and found.a else ""
    gives = Label(frozenset({"flow"}), has_text=True)
    right = partial(_right_flow, scope, found)
    helpers = [*monomial.helpers, *(cell for cell in cells if scope.shape(cell))]
    inputs = zip(_NAMES, found.inputs, strict=False)
    return Reading(
        "caquot",
        verdict,
        "Caquot",
        reason + montana,
        node,
        scope,
        right,
        10.0,
        gives,
        True,
        helpers,
        [],
        found,
        marks_of_pieces=(0.287, 0.41, 0.507, 6.6, 0.95),
        limit=_outside_its_range,
        inputs={name: Monomial({atom: 1.0}, [(unit, 1.0)]) for name, (atom, unit) in inputs},
    )


def _outside_its_range(values: Mapping[str, float]) -> Limit | None:
    """Here the area is in hectares."""
    slope, runoff, area = (values.get(name, 0.0) for name in _NAMES)
    if area > MOST_AREA:
        return Limit("fault", f"the catchment is {area:.4g} ha, and it holds up to 200 ha")
    if slope and not 0.002 <= round(slope, 9) <= 0.05:
        return Limit("unsure", f"the slope is {slope:.3g}, and it holds from 0.002 to 0.05")
    return (
        Limit("unsure", f"C is {runoff:.3g}, and it holds from 0.2") if 0 < runoff < 0.2 else None
    )


def _is_constant_k(scope: Scope, atom: Atom) -> bool:
    shape = atom.spot and scope.shape(atom.spot)
    return bool(shape and 6.6 in shape.numbers)


def _inputs(scope: Scope, monomial: Monomial) -> list[Atom]:
    found = []
    for name, (low, high) in zip(_NAMES, _SPANS, strict=True):
        role = ROLES[name]
        atoms = [a for a, p in monomial.powers.items() if low < p < high and p % 0.5]
        atoms = [a for a in atoms if agreement(role, a.label) > CONFLICT and a not in found]
        sizes = {atom: atom.size(scope.evaluator) or 0.0 for atom in atoms}
        if not atoms:
            return []
        found.append(
            max(atoms, key=lambda a: (sizes[a] <= 1) + (agreement(role, a.label) >= 1) / 2)
        )
    return found


def _swapped_inputs(monomial: Monomial) -> list[Atom]:
    """The slope, C and the area by their labels, where they have each other's exponents."""
    raised = [atom for atom, power in monomial.powers.items() if power % 0.5]
    exponents = sorted(monomial.powers[atom] for atom in raised)
    spans = zip(exponents, sorted(_SPANS), strict=False)
    if len(raised) != 3 or not all(low < power < high for power, (low, high) in spans):
        return []
    for order in permutations(raised):
        if all(agreement(ROLES[n], a.label) >= 1 for n, a in zip(_NAMES, order, strict=True)):
            return list(order)
    return []


def _exponent_cells(scope: Scope, monomial: Monomial) -> list[Spot]:
    """The cells from which the exponents are worked out, as far back as b."""
    cells: list[Spot] = []
    for host in (scope.origin, *monomial.helpers):
        shape = scope.shape(host)
        for node in shape.tree.walk() if shape else ():
            if isinstance(node, Power) or (node.is_call("POWER") and len(node.args) == 2):
                cells += [
                    host.reaching(n.cell) for n in node.args[1].walk() if isinstance(n, CellRef)
                ]
    for cell in cells:
        shape = scope.shape(cell)
        if shape and len(cells) < 30:
            cells += [new for c in shape.cells if (new := cell.reaching(c)) not in cells]
    return list(dict.fromkeys(cells))


def _montana_b(
    scope: Scope, typed: list[float], cells: list[Spot], constant: float
) -> tuple[float, Spot | None, list[int]]:
    """b, its cell if it has one, and which exponents do not follow from it."""

    def misses(b: float) -> list[float]:
        return [abs(one - other) for one, other in zip(typed, exponents(b), strict=True)]

    def rank(b: float) -> tuple[int, float]:
        return sum(miss > ROUNDING for miss in misses(b)), sum(sorted(misses(b))[:2])

    in_cells = {-abs(scope.workbook.number(cell.at()) or 0): cell for cell in cells}
    own = [b for b in in_cells if -0.95 < b < -0.25 and sorted(misses(b))[1] < 1e-6]
    tabled = [b for a, b in _regions() if _is_regional(constant, a, b) and rank(b)[0] <= 1]
    b = min(own or tabled or [-step / 1000 for step in range(250, 950)], key=rank)
    limit = 1e-3 if own else ROUNDING
    return b, in_cells[b] if own else None, [at for at, m in enumerate(misses(b)) if m > limit]


def _regions() -> list[tuple[float, float]]:
    tables = [(region, years) for region in ("I", "II", "III") for years in (1, 2, 5, 10)]
    return [(montana_region(*each, "a"), montana_region(*each, "b")) for each in tables]


def _factor(a: float, b: float) -> float:
    return float(uncorrected_flow(1.0, 1.0, 1.0, a, b))


def _is_regional(constant: float, a: float, b: float) -> bool:
    return any(near(constant, _factor(a, b) * unit, 0.002) for unit in (1, 1000))


def _constant(scope: Scope, found: Caquot, atoms: list[Atom], out: Label) -> tuple[str, str]:
    """Settle the units and a, and judge the constant."""
    monomial, units = found.monomial, []
    for name, atom in zip(_NAMES, atoms, strict=True):
        role, base = ROLES[name], measure(_GUESSES[name][0], ROLES[name].dimension).size
        labelled, size = role.unit_on(atom.label), atom.size(scope.evaluator) or 0
        if labelled and not (labelled.symbol in "%‰" and size < 0.06):
            units.append([labelled.size / base])
        else:
            units.append([measure(u, role.dimension).size / base for u in _GUESSES[name]])
    flow = ROLES["flow"].unit_on(out)
    typed_k = [
        a for a, p in monomial.powers.items() if p == 1 and a.spot and not scope.shape(a.spot)
    ]
    has_k = isinstance(found.a, Atom) or any(v % 10 and p == 1 for v, p in monomial.literals)
    constant = monomial.constant * (
        1 if has_k or not typed_k else typed_k[0].size(scope.evaluator) or 1
    )
    constant *= found.elongation_constant
    choices = [
        (scales, per)
        for scales in ((i, c, a) for i in units[0] for c in units[1] for a in units[2])
        for per in ([1 / flow.size] if flow else [1.0, 1000.0])
    ]
    for tolerance in (0.003, math.inf):  # a region of the tables, and then any likely rain
        for scales, per in choices:
            converted = math.prod(
                s ** monomial.powers[a] for s, a in zip(scales, atoms, strict=True)
            )
            k = constant / converted / per
            found.inputs, found.per_flow_unit = list(zip(atoms, scales, strict=True)), per
            if isinstance(found.a, Atom):
                if near(k, _factor(1, found.b), 0.01):
                    return "ok", "it agrees with the law"
                continue
            a = (k / _factor(1, found.b)) ** (1 + 0.287 * found.b)
            tabled = [
                x for x, b in _regions() if b == found.b and near(k, _factor(x, b), tolerance)
            ]
            if (tabled and tolerance < 1) or (
                tolerance > 1 and 2.2 < a < 14 and not _clash(found, scope)
            ):
                found.a = tabled[0] if tabled and tolerance < 1 else a
                if not has_k and typed_k:
                    found.monomial = monomial.without(typed_k[0]).raised(
                        1, constant / monomial.constant
                    )
                return "ok", "it agrees with the law"
    return _wrong_constant(scope, found, atoms, choices, constant)


def _clash(found: Caquot, scope: Scope) -> bool:
    """Whether a unit other than Caquot's own has been passed in unconverted."""
    typed = [value for value, _ in found.monomial.literals]
    return any(
        unit != 1 and not any(near(v, unit) or near(v, 1 / unit) for v in typed)
        for _, unit in found.inputs
    )


def _wrong_constant(
    scope: Scope, found: Caquot, atoms: list[Atom], choices: list, constant: float
) -> tuple[str, str]:
    scales, found.per_flow_unit = choices[0]
    found.inputs = list(zip(atoms, scales, strict=True))
    if not isinstance(found.a, Atom):
        a = (constant / _factor(1, found.b)) ** (1 + 0.287 * found.b)
        found.a = a if 2.2 < a < 14 else 0.0
    for name, (atom, scale) in zip(_NAMES, found.inputs, strict=True):
        unit = ROLES[name].unit_on(atom.label)
        if unit and scale != 1 and found.a:
            needs = _GUESSES[name][0] or "a ratio"
            who = f"{ROLES[name].title} {slips.named(scope, atom)}"
            return "fault", f"{who} is in {unit.symbol}, and the formula needs {needs}"
    if found.a and found.per_flow_unit != 1 and not isinstance(found.a, Atom):
        return "fault", "it gives m³/s, but is labelled otherwise"
    if isinstance(found.a, Atom):
        return "unsure", "its constant is not (0.5^b a / 6.6)^(1/u) in these units"
    return "unsure", "its constant K follows from no likely rain; a should be in mm/min"


def _right_flow(scope: Scope, found: Caquot, value: float, shift: Shift) -> float | None:
    flow, typed = found.flow(scope, shift), found.own.size(scope.evaluator, shift)
    if not flow or not typed:
        return None if value else 0.0
    return value * flow / (typed * found.elongation_constant)


def correction_reading(algebra: Algebra, monomial: Monomial, node: Node) -> Reading | None:
    """(M/2)^(0.84 b/u), or Desbordes' (M/2)^(0.7 b)."""
    scope = algebra.scope
    halves = [-p for v, p in monomial.literals if v == 2 and 0.15 < p < 0.9]
    halves += [-p / 2 for v, p in monomial.literals if v == 4 and 0.15 < p < 0.9]
    if not halves or not near(monomial.constant, 2 ** -halves[0]):
        return None
    for cell in _exponent_cells(scope, monomial):
        b = -abs(scope.workbook.number(cell.at()) or 0)
        for method in ("it77", "desbordes") if -0.95 < b < -0.25 else ():
            if near(halves[0], math.log2(correction_factor(4.0, b, method)), 0.005):
                words = "Caquot's correction for elongation", "it agrees with the law"
                return Reading("caquot", "ok", *words, node, scope, lambda value, _: value, 8.0)
    return None
