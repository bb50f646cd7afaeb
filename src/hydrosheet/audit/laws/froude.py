"""The Froude number V/√(g A/T); critical flow, at which it is 1; and the hydraulic jump."""

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import RECTANGLE, SECTIONS
from hydrosheet.audit.matching.cases import Case, Relation, Values, case
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.core.arrays import Real


def froude(velocity: Real, hydraulic_depth: Real) -> Values:
    """The piece is its square, as the step methods use it."""
    number = velocity / np.sqrt(GRAVITY * hydraulic_depth)
    return {"froude": number, "piece": number**2, "piece2": 1 - number**2}


def by_another_length(velocity: Real, length: Real) -> Values:
    """As many take it: by the depth, the hydraulic radius or the diameter."""
    same = dict.fromkeys(("depth", "hydraulic_radius", "diameter"), length)
    return same | froude(velocity, length)


def squared(piece: Real) -> Values:
    return {"froude": piece}


_SQUARE = "it gives the square of the Froude number, as only some texts do"

FROUDE = Relation(
    "froude",
    "The Froude number",
    (
        *(each.then(shared.flowing, shared.per_width, froude) for each in SECTIONS),
        Case("", (by_another_length, shared.flowing), is_special=True),
        Case(
            "", (*RECTANGLE.steps, shared.flowing, shared.per_width, froude, squared), doubt=_SQUARE
        ),
    ),
    "froude, piece, velocity",
    needs="froude, piece",
    typed="width, flow, side slope, diameter",
    tolerance=0.011,
    slips=frozenset(Slip) - {Slip.NUMBER, Slip.HALF},
    factors={
        2**-0.5: "it has 2g where the law has g",
        GRAVITY**0.5: "g is missing",
        (GRAVITY / shared.FOOT) ** 0.5: "g is missing",
    },
    named_by="froude",
)


def critical(hydraulic_depth: Real) -> Values:
    return {"velocity": np.sqrt(GRAVITY * hydraulic_depth)}


def at_critical(
    hydraulic_depth: Real, hydraulic_radius: Real, flow: Real, velocity: Real, n: Real
) -> Values:
    """The critical slope is Manning's, and the pieces are the two sides of Q²/g = A³/T."""
    side = flow**2 / GRAVITY
    return {
        "slope": (n * velocity) ** 2 / hydraulic_radius ** (4 / 3),
        **{"piece": side, "piece2": side**0.5},
    }


def least_energy(depth: Real) -> Values:
    return {"specific_energy": 1.5 * depth}


def entraining(hydraulic_radius: Real) -> Values:
    return {"velocity": 6 * np.sqrt(GRAVITY * hydraulic_radius)}


def _critical_in(section: Case) -> Case:
    whole = section.then(critical, shared.flowing, shared.per_width, at_critical)
    return whole.then(least_energy) if section is RECTANGLE else whole


CRITICAL = Relation(
    "critical_depth",
    "Critical flow",
    (*map(_critical_in, SECTIONS), case("at which a sewer takes in air", entraining)),
    "depth, velocity, flow, unit flow, slope, specific energy, piece",
    typed="width, flow",
    numbers=(0.467, 0.315, 1 / 3),
    slips=frozenset(Slip) - {Slip.NUMBER, Slip.HALF, Slip.SWAP},
    factors={2 ** (-1 / 3): "it has 2g where the law has g"},
    named_by="critical",
)


def jump(depth: Real, froude: Real, width: Real) -> Values:
    after = depth * (np.sqrt(1 + 8 * froude**2) - 1) / 2
    velocity = froude * np.sqrt(GRAVITY * depth)
    return {
        **{"depth2": after, "froude2": froude * (depth / after) ** 1.5, "piece": after / depth},
        **{"velocity": velocity, "velocity2": velocity * depth / after},
        **{"unit_flow": velocity * depth, "flow": velocity * depth * width},
        "head": (after - depth) ** 3 / (4 * depth * after),
    }


JUMP = Relation(
    "hydraulic_jump",
    "The hydraulic jump",
    (case("", jump, froude=(1.5, 9)),),
    "depth, head, piece",
    numbers=(8,),
    slips=frozenset(Slip) - {Slip.NUMBER, Slip.HALF, Slip.SWAP},
)
