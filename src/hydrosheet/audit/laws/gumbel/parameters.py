"""The scale and the location, where they have cells of their own."""

import math

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.polynomials import Expansion, Polynomial, alone, atoms_of
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.laws.gumbel.cell import GumbelCell, Moments
from hydrosheet.audit.laws.gumbel.coefficients import SCALE, SHIFT
from hydrosheet.formulas.tree import Node

_ON_THE_MEAN = "√6/π multiplies the mean, and should multiply the standard deviation"


def parameter(site: GumbelCell, node: Node, polynomial: Polynomial) -> bool:
    """The scale or the location by moments, in a cell of its own."""
    kinds = {site.kind(atom): atom for atom in atoms_of(polynomial)}
    if (
        not kinds
        or len(kinds) != len(atoms_of(polynomial))
        or not kinds.keys() <= {"mean", "deviation"}
    ):
        return False
    pair = SCALE, SHIFT
    if "deviation" not in kinds:
        if _scales_the_mean(site, polynomial):
            return site.say(node, "scale", "fault", _ON_THE_MEAN, lambda: math.nan)
        return False
    deviation = kinds["deviation"]
    moments, share = (
        Moments(kinds.get("mean", deviation), deviation),
        polynomial.get(alone(deviation), 0),
    )
    if len(polynomial) == 1:
        inverse = polynomial.get(frozenset({(deviation, -1.0)}), 0)
        name = "1/scale" if near(inverse, 1 / SCALE, 0.003) else ""
        name = "scale" if near(share, SCALE, 0.003) else name
        if near(share, -SHIFT, 0.003) and _stands_beside_a_scaled_mean(site):
            return _say_parameter(site, node, "scale", moments, True, pair)
        return bool(name) and _say_parameter(site, node, name, moments, False, pair)
    if len(polynomial) != 2 or polynomial.get(alone(moments.mean)) != 1:
        return False
    swapped = near(share, -SCALE, 0.003)
    fresh = all(site.scope.state(helper) != "fault" for helper in site.expansion.helpers)
    return (near(share, SHIFT, 0.015) or (swapped and fresh)) and _say_parameter(
        site, node, "location", moments, swapped, pair
    )


def _stands_beside_a_scaled_mean(site: GumbelCell) -> bool:
    """0.45 deviations may be a step to the location, but not where the mean has taken the 0.78."""
    sheet, row, column = site.scope.origin.at()
    around = ((sheet, row + down, column + across) for down in (-1, 0, 1) for across in (-1, 0, 1))
    cells = (GumbelCell(site.knowledge, at) for at in around if site.knowledge.state(at) == "fault")
    return any(
        _scales_the_mean(cell, cell.expansion.expand(cell.shape.tree, cell.scope.origin))
        for cell in cells
    )


def _scales_the_mean(site: GumbelCell, polynomial: Polynomial) -> bool:
    means = [atom for atom in atoms_of(polynomial) if site.kind(atom) == "mean"]
    return len(polynomial) == len(means) == 1 and near(
        polynomial.get(alone(means[0]), 0), SCALE, 1e-4
    )


def blame(
    site: GumbelCell,
    moments: Moments,
    a: float,
    c: float,
    verdict: str,
    a_right: float,
    c_right: float,
) -> bool:
    """Pass the verdict to the parameters' cells; True if that accounts for a fault."""
    mean, deviation = (site.expansion.of(atom) for atom in moments)
    held: dict[str, Spot] = {}
    typed = {
        "scale": a * deviation,
        "1/scale": 1 / (a * deviation),
        "location": mean + c * deviation,
    }
    for name, number in typed.items():
        for helper in site.expansion.helpers:
            if near(site.scope.workbook.number(helper.at()) or 0, number, 1e-9):
                held.setdefault(name, helper)
    if verdict == "unsure":
        return False
    scale_wrong = not near(a, a_right, 0.003)
    location_wrong = not near(c, c_right, 0.015) and not (near(c / a, -0.5772) and len(held) > 1)
    for name, helper in held.items():
        wrong = location_wrong if name == "location" else scale_wrong
        if wrong or not site.knowledge.state(helper.at()):
            own = GumbelCell(site.knowledge, helper.at())
            _say_parameter(own, own.shape.tree, name, moments, wrong, (a_right, c_right))
    unplaced = (scale_wrong and not held.keys() - {"location"}) or (
        location_wrong and "location" not in held
    )
    return verdict == "fault" and not unplaced


def _say_parameter(
    site: GumbelCell,
    node: Node,
    name: str,
    moments: Moments,
    wrong: bool,
    pair: tuple[float, float],
) -> bool:
    evaluate = Expansion(site.algebra, bool).of
    mean, deviation = moments

    def right() -> float:
        scale = pair[0] * evaluate(deviation)
        location = evaluate(mean) + pair[1] * evaluate(deviation)
        return {"scale": scale, "1/scale": 1 / scale, "location": location}[name]

    m, s = site.text(mean), site.text(deviation)
    rule, formula = {
        "scale": ("0.7797 times the standard deviation", f"{s}*SQRT(6)/PI()"),
        "1/scale": ("1.2825 over the standard deviation", f"PI()/SQRT(6)/{s}"),
        "location": ("the mean less 0.45 standard deviations", f"{m}-0.450053*{s}"),
    }[name]
    value = site.scope.evaluator.number(node, site.scope.origin.at()) or 0
    verdict = "fault" if wrong else "ok" if near(value, right(), 1e-4) else "variant"
    reason = {"fault": f"it should be {rule}", "ok": "it agrees with the law"}.get(
        verdict, "it uses a rounded constant"
    )
    if not wrong and not near(value, right(), 0.02):  # it only follows from a wrong scale
        return site.say(node, name, "ok", "its own formula is right", lambda: value)
    fit = f'GUMBEL_FIT({site.sample(moments)},"{name.removeprefix("1/")}")'
    calls = [f"1/{fit}" if name == "1/scale" else fit]
    if wrong:
        calls.append(formula)
    return site.say(node, name, verdict, reason, right, *calls)
