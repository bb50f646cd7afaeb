"""The value for a return period, the probability of a value, and the reduced variate."""

import math
from collections.abc import Callable

from hydrosheet.audit.algebra.monomials import Atom, near
from hydrosheet.audit.algebra.polynomials import ONE, VARIATE, Polynomial, alone, atoms_of
from hydrosheet.audit.laws.gumbel.cell import GumbelCell, Moments
from hydrosheet.audit.laws.gumbel.coefficients import BASE_10, MARKS, SCALE, SHIFT, judged
from hydrosheet.audit.laws.gumbel.parameters import blame
from hydrosheet.formulas.tree import CellRef, Node
from hydrosheet.formulas.what_if import WhatIf


def is_variate(site: GumbelCell, atom: Atom, polynomial: Polynomial) -> bool:
    typed = atom.label.words == {"variate"} or atom.label.symbols == {"variate"}
    kinds = {site.kind(other) for other in atoms_of(polynomial)}
    return atom.label is VARIATE or (typed and {"mean", "deviation"} <= kinds)


def quantile(site: GumbelCell, node: Node, polynomial: Polynomial, variate: Atom) -> bool:
    value, pair = site.expansion.value, (variate, 1.0)
    scale = {powers - {pair}: c for powers, c in polynomial.items() if pair in powers}
    location = {powers: c for powers, c in polynomial.items() if pair not in powers}
    if variate in atoms_of(location) or not math.isfinite(value(polynomial)):
        return False
    cell, given = _frequency(site, variate)
    inverted = given == "inverted"
    of_cell = site.text(cell) + ("" if given in ("", "inverted") else f',"{given}"')
    call = f"GUMBEL_VARIATE({of_cell})"

    def y() -> float:
        if cell and inverted:
            return -math.log(-math.log(1 - 1 / site.expansion.of(cell)))
        return site.expansion.of(variate)

    def say(what: str, verdict: str, reason: str, right: Callable[[], float], *calls: str) -> bool:
        if any(site.scope.state(helper) == "fault" for helper in site.expansion.helpers):
            return site.say(node, what, "ok", "its own formula is right", lambda: value(polynomial))
        if inverted and verdict != "fault":
            verdict, reason = "fault", "it takes 1/T where the law has 1 − 1/T"
        return site.say(node, what, verdict, reason, right, *calls)

    moments, times = _moments(site, scale, location)
    a, c = value(scale), value(location)
    if moments is None and all(abs(site.expansion.of(x)) < 1.3 for x in atoms_of(scale | location)):
        return _dimensionless(site, node, a, c, cell is not None and not given, say, y, call)
    if moments is None:
        if len(location) != 1 or len(scale) != 1 or ONE in location or ONE in scale:
            return False
        said = (
            ("ok", "it agrees with the law") if a > 0 else ("unsure", "its sign is that for minima")
        )
        return say(
            "quantile",
            *said,
            lambda: value(location) + abs(value(scale)) * y(),
            site.with_call(node, call),
        )
    mean, deviation = (site.expansion.of(atom) for atom in moments)
    a, c = a / times / deviation, (c / times - mean) / deviation
    verdict, reason, a_right, c_right = judged(a, c)
    if verdict == "fault" and site.kind(moments.deviation) != "deviation":
        if near(c / a, -0.5772, 0.005):  # the spread is a scale, or an L-moment
            verdict, reason, a_right, c_right = "ok", "it agrees with the law", a, c
        elif not any(near(abs(x), mark, 0.015) for x in (a, c) for mark in (SCALE, -SHIFT)):
            verdict = "unsure"
    if blame(site, moments, a, c, verdict, a_right, c_right):
        return say("quantile", "ok", "its own formula is right", lambda: value(polynomial))
    m, s, sample = (
        site.text(moments.mean),
        site.text(moments.deviation),
        site.sample(moments),
    )
    factor, period = (
        f"{times:g}*" if times != 1 else "",
        of_cell if given in ("", "inverted") else "\0",
    )

    def right() -> float:
        now = [site.expansion.of(atom) for atom in moments]
        return times * (now[0] + now[1] * (a_right * y() + c_right))

    calls = [f"{factor}GUMBEL_QUANTILE({sample},{period}{how})" for how in ("", ',"finite"')]
    plain = f"{m}+{s}*SQRT(6)/PI()*({call}-0.5772157)"
    calls.append(
        site.with_call(node, call)
        if verdict != "fault" and not inverted
        else f"{factor}({plain})"
        if factor
        else plain
    )
    return say("quantile", verdict, reason, right, *calls)


def probability(site: GumbelCell, node: Node) -> bool:
    """F = exp(−exp(−y)), where y = (x − location)/scale."""
    inner = site.expansion.expand(node.args[0], site.scope.origin) if node.args else {}
    exponentials = [
        a for a in atoms_of(inner) if a.node.bare().is_call("EXP") and a.node.bare().args
    ]
    if len(exponentials) != 1 or inner != {alone(exponentials[0]): -1.0}:
        return False
    value, host = site.expansion.value, exponentials[0].host
    minus_y = site.expansion.expand(exponentials[0].node.bare().args[0], host)
    kinds = {site.kind(atom): atom for atom in atoms_of(minus_y)}
    others = [atom for atom in atoms_of(minus_y) if not site.kind(atom)]

    def as_typed() -> float:
        return math.exp(-math.exp(value(minus_y)))

    if not ({"mean", "deviation"} <= kinds.keys() and len(others) == 1):
        plain = len(minus_y) <= 3 and math.isfinite(value(minus_y))
        return plain and site.say(node, "probability", "ok", "it agrees with the law", as_typed)
    moments, x = Moments(kinds["mean"], kinds["deviation"]), others[0]
    per_x = -value({ps - {(x, 1.0)}: c for ps, c in minus_y.items() if (x, 1.0) in ps})
    mean, deviation = (site.expansion.of(atom) for atom in moments)
    a = 1 / per_x / deviation
    c = (site.expansion.of(x) + value(minus_y) / per_x - mean) / deviation
    if not math.isfinite(a + c):
        return False
    verdict, reason, a_right, c_right = judged(a, c)
    if blame(site, moments, a, c, verdict, a_right, c_right):
        return site.say(node, "probability", "ok", "its own formula is right", as_typed)

    def right() -> float:
        m, s, size = (site.expansion.of(atom) for atom in (*moments, x))
        return math.exp(-math.exp(-((size - m) / s - c_right) / a_right))

    call = f'GUMBEL_PROBABILITY({site.sample(moments)},{site.text(x)},"non_exceedance")'
    return site.say(node, "probability", verdict, reason, right, call)


def _frequency(site: GumbelCell, variate: Atom) -> tuple[Atom | None, str]:
    """The cell that a variate is of, and what that holds; "inverted" is 1/T taken for F."""
    if variate.label is not VARIATE:
        return None, ""
    cells = [(node, variate.host) for node in variate.node.walk() if isinstance(node, CellRef)]
    for node, host in cells[:3]:
        shape = site.scope.shape(host.reaching(node.cell))
        inner = [n for n in shape.tree.walk() if isinstance(n, CellRef)] if shape else []
        cells = [(n, host.reaching(node.cell)) for n in inner[:2]] + cells
    tests = (
        ("", 20, 0.95),
        ("inverted", 20, 0.05),
        ("non_exceedance", 0.9, 0.9),
        ("exceedance", 0.1, 0.9),
    )
    for given, trial, wanted in tests:
        for node, host in cells:
            atom = site.algebra.atom(node, host)
            trying = WhatIf(site.scope.workbook, {atom.key: trial}, 3)  # type: ignore[dict-item]
            value = trying.number(variate.node, variate.host.at())
            named = given != "inverted" or atom.label.may_be("return period")
            if value and named and near(min(value, 1 / value), wanted, 1e-9):
                return atom, given
    return None, ""


def _dimensionless(
    site: GumbelCell,
    node: Node,
    a: float,
    c: float,
    of_period: bool,
    say: Callable,
    y: Callable,
    call: str,
) -> bool:
    """The reduced variate itself, or the frequency factor."""
    label = site.knowledge.own_label(site.scope.origin.at())
    named = "variate" in label.words or (label.may_be("variate") and of_period)
    if near(a, 1, 0.002) and abs(c) < 0.002:
        exact = near(a, 1, 1e-6) and abs(c) < 1e-6
        said = (
            ("ok", "it agrees with the law") if exact else ("variant", "it uses rounded logarithms")
        )
        return say("reduced variate", *said, y, call)
    if near(abs(a), 1 / math.log(10), 0.002) and (named or (of_period and a > 0)):
        return say("reduced variate", "fault", BASE_10, y, call)
    if near(a, -1) and abs(c) < 0.002:
        return named and say(
            "reduced variate", "fault" if of_period else "unsure", "its sign is wrong", y, call
        )
    verdict, reason, a_right, c_right = judged(a, c)
    marks = [any(near(abs(x), mark, 0.015) for mark in MARKS) for x in (a, c, c / a)]
    if verdict == "fault" and sum(marks) < 1 + (not of_period or not c):
        return False
    factor = (
        f"SQRT(6)/PI()*({call}-0.5772157)" if verdict == "fault" else site.with_call(node, call)
    )
    return say("frequency factor", verdict, reason, lambda: a_right * y() + c_right, factor)


def _moments(
    site: GumbelCell, scale: Polynomial, location: Polynomial
) -> tuple[Moments | None, float]:
    """The mean and the deviation, and what multiplies the whole."""
    spread = [a for a in atoms_of(scale) if all((a, 1.0) in powers for powers in scale)]
    spread = [a for a in spread if site.kind(a) == "deviation" or a in atoms_of(location)]
    means = [a for a in atoms_of(location) if alone(a) in location and a not in spread]
    if not spread or len(means) != 1 or location[alone(means[0])] <= 0:
        return None, 1.0
    deviation = max(spread, key=lambda atom: site.kind(atom) == "deviation")
    return Moments(means[0], deviation), location[alone(means[0])]
