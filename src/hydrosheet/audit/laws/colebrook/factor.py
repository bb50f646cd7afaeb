"""The verdict on a formula that gives a friction factor."""

import math
from functools import partial

from hydrosheet.audit.algebra.monomials import Monomial, near
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import DARCY, FANNING
from hydrosheet.audit.laws.colebrook.logarithm import ROUNDED, Friction, LogLaw
from hydrosheet.audit.laws.friction_factors import of_turbulent
from hydrosheet.audit.matching.products import EXACT
from hydrosheet.audit.matching.roles import ROLES, agreement
from hydrosheet.audit.readings import Factor, Limits, Reading
from hydrosheet.formulas.tree import Node


def verdict_on(friction: Friction, rounded: list[str]) -> tuple[str, str]:
    if friction.mistakes:
        return "fault", " and ".join(friction.mistakes)
    if rounded := friction.rounded + rounded:
        return "variant", f"it uses {', '.join(rounded)}"
    return "ok", "it agrees with the law"


def reading(scope: Scope, monomial: Monomial, node: Node, out: Label) -> Reading | None:
    """The reading of a product that is a friction factor, or 1/√f, and nothing more."""
    friction = next(iter(monomial.powers)).friction if len(monomial.powers) == 1 else None
    if friction is None:
        return None
    (power,), constant = monomial.powers.values(), monomial.constant
    is_f = agreement(ROLES["friction"], out) >= 1
    for_root = power == -0.5 and near(
        constant, 2 if friction.viscous.is_for_fanning else 1, ROUNDED
    )
    if power != 1 and not for_root and not (is_f and power in (0.5, -1)):
        return None
    fanning = out.unit_in("friction") is FANNING or (
        not out.unit_in("friction") and near(constant, 0.25, ROUNDED)
    )
    share = 0.25 if fanning and not for_root else 1.0
    extra = [v for v, p in monomial.literals if p == 1 and v in (1.05, 1.1, 1.15, 1.2)]
    share *= extra[0] if extra and near(constant / share, extra[0]) else 1.0
    share *= 2 if for_root and friction.viscous.is_for_fanning else 1
    off = constant / share
    verdict, reason = verdict_on(friction, [] if near(off, 1, EXACT) else ["a rounded constant"])
    if power != 1 and not for_root:
        verdict, reason = "fault", "the logarithm is not squared" if power > 0 else "it gives 1/f"
    elif not near(off, 1, ROUNDED) and not friction.mistakes:
        verdict, reason = "fault", _wrong_outer(friction.law, off)
    elif friction.viscous.is_for_fanning and near(share, 1) and not for_root:
        verdict, reason = "fault", "its 1.255 is for Fanning's factor, and the rest for Darcy's"
    elif near(share, 0.25):
        reason += ", as Fanning's factor"
    right_power = -0.5 if for_root else 1.0
    gives = Label(frozenset({"friction"}), units=(FANNING if fanning else DARCY,), has_text=True)
    return Reading(
        friction.law.name,
        verdict,
        friction.law.title + (", for 1/√f" if for_root else ""),
        reason,
        node,
        scope,
        partial(_right_factor, scope, friction, share, right_power),
        10.0,
        Label() if for_root else gives,
        for_root,
        monomial.helpers,
        hints_from(friction),
        Factor(share, right_power),
        friction,
        limit=None if for_root else limit_of(friction),
        inputs={"reynolds": friction.viscous.quantity},
        result=("friction", 1 / share),
    )


def limit_of(friction: Friction) -> Limits | None:
    return None if friction.is_explicit else of_turbulent


def hints_from(friction: Friction) -> list[tuple[Spot, str]]:
    parts = ("relative roughness", friction.rough), ("reynolds", friction.viscous)
    alone = [(word, part.quantity.powers) for word, part in parts if len(part.quantity.powers) == 1]
    hints = [
        (a.spot, word) for word, powers in alone for a, p in powers.items() if a.spot and p == 1
    ]
    if len(rough := friction.rough.quantity.powers) == 2:
        hints += [
            (a.spot, "roughness" if p > 0 else "diameter") for a, p in rough.items() if a.spot
        ]
    return hints


def _wrong_outer(law: LogLaw, off: float) -> str:
    known = {
        math.log(10) ** -2: "it takes LN, the natural logarithm, where the law has LOG10",
        math.log(10) ** 2: "its constant is for the natural logarithm, but it takes log10",
        0.25: "it gives Fanning's factor, a quarter of Darcy's",
        4.0: "it is 4 times too large",
    }
    words = [words for factor, words in known.items() if near(off, factor, ROUNDED)]
    outer = law.outer / off**0.5
    return words[0] if words else f"the logarithm is multiplied by {outer:.3g}, not {law.outer:g}"


def _right_factor(
    scope: Scope, friction: Friction, share: float, power: float, value: float, shift: Shift
) -> float | None:
    f = friction.right(scope, shift)
    return f and math.copysign(share * f**power, value if power < 0 else 1)
