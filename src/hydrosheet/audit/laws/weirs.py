"""Flow over weirs and through orifices."""

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.cases import Relation, Step, Values, case
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.core.arrays import Real

_ROOT_2G = np.sqrt(2 * GRAVITY)


def over_a_crest(head: Real, width: Real) -> Values:
    """People call the head a depth, and the width a length."""
    return {"depth": head, "length": width}


def sharp(discharge_coefficient: Real) -> Values:
    """Q = ⅔ Cd √(2g) L H^1.5, which is also written m √(2g) L H^1.5 and C L H^1.5."""
    return {
        "weir_coefficient": 2 / 3 * discharge_coefficient * _ROOT_2G,
        "discharge_coefficient2": 2 / 3 * discharge_coefficient,
        "discharge_coefficient3": discharge_coefficient * 3**0.5,  # as a broad crest's
    }


def straight(weir_coefficient: Real, width: Real, head: Real) -> Values:
    rating = weir_coefficient * width
    flow = rating * head**1.5
    return {"flow": flow, "unit_flow": flow / width, "rating": rating}


def contracted(weir_coefficient: Real, width: Real, head: Real) -> Values:
    return {"flow": weir_coefficient * (width - 0.2 * head) * head**1.5}


def francis() -> Values:
    return {"weir_coefficient": 1.84}


def ideal() -> Values:
    return {"discharge_coefficient": 1.0}


def notch(discharge_coefficient: Real, angle: Real, head: Real) -> Values:
    coefficient, slope = 8 / 15 * discharge_coefficient * _ROOT_2G, np.tan(angle / 2)
    return {
        **{"flow": coefficient * slope * head**2.5, "rating": coefficient * slope},
        **{"weir_coefficient": coefficient, "angle2": angle / 2, "side_slope": slope},
    }


def right_angle() -> Values:
    return {"angle": np.pi / 2}


def drowned(flow: Real, head: Real, share: Real) -> Values:
    """Villemonte's."""
    return {"flow": flow * (1 - share**1.5) ** 0.385, "head2": share * head, "depth2": share * head}


_FLAT = "a straight weir"
WEIR = Relation(
    "weir",
    "Weir flow",
    (
        case(_FLAT, over_a_crest, sharp, straight),
        case(_FLAT, over_a_crest, ideal, sharp, straight),
        case(_FLAT, over_a_crest, francis, straight),
        case("a contracted weir", over_a_crest, sharp, contracted, width=(3, 6), head=(0.3, 2)),
        case("a drowned weir", over_a_crest, sharp, straight, drowned),
        case("a V-notch", over_a_crest, notch, angle=(0.5, 2)),
        case("a V-notch", over_a_crest, right_angle, notch),
    ),
    "flow, unit flow, head, depth, width, length, discharge coefficient, weir coefficient",
    needs="flow, unit flow",
    typed="discharge coefficient, weir coefficient, rating, width, angle",
    numbers=(1.84, 3.33, 1.705, 1.5, 2.5),
    tolerance=0.015,
    has_multiples=True,
    slips=frozenset({Slip.BRACKET, Slip.ROOT, Slip.POWER}),
    named_by="weir, discharge coefficient",
    is_empirical=True,
)


def opening(diameter: Real) -> Values:
    return {"area": np.pi * diameter**2 / 4, "radius": diameter / 2}


def gate(width: Real, depth2: Real) -> Values:
    return {"area": width * depth2, "length": width}


def jet(discharge_coefficient: Real, area: Real, head: Real, specific_weight: Real) -> Values:
    """Torricelli's velocity, and then that with the coefficient."""
    velocity = _ROOT_2G * np.sqrt(head)
    return {
        **{"velocity": velocity, "velocity2": discharge_coefficient * velocity, "depth": head},
        **{"flow": discharge_coefficient * area * velocity, "pressure": specific_weight * head},
        **{"rating": discharge_coefficient * area * _ROOT_2G, "flow2": area * velocity},
        "weir_coefficient": discharge_coefficient * _ROOT_2G,
    }


def above_its_invert(head: Real, diameter: Real) -> Values:
    return {"depth": head + diameter / 2, "head2": head + diameter / 2}


def in_a_pipe(flow: Real, area: Real, diameter: Real, share: Real) -> Values:
    """A meter; `share` is its diameter over the pipe's."""
    return {
        "flow": flow / np.sqrt(1 - share**4),
        "diameter2": diameter / share,
        "area2": area / share**2,
    }


_OPENINGS: tuple[tuple[Step, ...], ...] = (
    (opening, jet),
    (gate, jet),
    (opening, jet, above_its_invert),
    (opening, jet, in_a_pipe),
)

ORIFICE = Relation(
    "orifice",
    "Orifice flow",
    tuple(case("", liquid).then(*steps) for steps in _OPENINGS for liquid in shared.LIQUIDS),
    "flow, velocity, area, diameter, head, depth, pressure, discharge coefficient, rating",
    needs="flow, velocity, rating",
    typed="discharge coefficient, weir coefficient, diameter, area",
    numbers=(4.43, 8.02),
    tolerance=0.015,
    has_multiples=True,
    slips=frozenset({Slip.BRACKET, Slip.ROOT, Slip.POWER, Slip.FACTOR}),
    factors={2**-0.5: "the 2 of 2g is missing"},
    named_by="orifice, discharge coefficient",
)
