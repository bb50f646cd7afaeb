"""Chézy, V = C √(R S), with the usual formulas for C; and the shear stress on the bed."""

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import FULL_PIPE, RECTANGLE
from hydrosheet.audit.matching.cases import Relation, Values
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.core.arrays import Real


def chezy(chezy: Real, hydraulic_radius: Real, slope: Real) -> Values:
    return {"velocity": chezy * np.sqrt(hydraulic_radius * slope), "run": 1 / slope}


def by_manning(hydraulic_radius: Real, n: Real) -> Values:
    return {"chezy": hydraulic_radius ** (1 / 6) / n, "strickler": 1 / n}


def by_kutter(hydraulic_radius: Real, n: Real, slope: Real) -> Values:
    term = 23 + 0.00155 / slope
    return {"chezy": (term + 1 / n) / (1 + term * n / np.sqrt(hydraulic_radius))}


def by_short_kutter(hydraulic_radius: Real, wall_coefficient: Real) -> Values:
    root = np.sqrt(hydraulic_radius)
    return {"chezy": 100 * root / (wall_coefficient + root)}


def by_bazin(hydraulic_radius: Real, wall_coefficient: Real) -> Values:
    return {"chezy": 87 / (1 + wall_coefficient / np.sqrt(hydraulic_radius))}


def by_friction(friction: Real) -> Values:
    return {"chezy": np.sqrt(8 * GRAVITY / friction)}


CHEZY = Relation(
    "chezy",
    "Chézy",
    tuple(
        section.then(coefficient, chezy, shared.flowing)
        for coefficient in (by_manning, by_kutter, by_short_kutter, by_bazin, by_friction)
        for section in (RECTANGLE, FULL_PIPE)
    ),
    "velocity, flow, chezy, slope",
    needs="chezy, wall coefficient, n",
    typed="chezy, n, wall coefficient",
    numbers=(0.00155, 0.00281, 87),
    slips=frozenset({Slip.BRACKET, Slip.ROOT, Slip.SIGN, Slip.NUMBER}),
)


def on_the_bed(specific_weight: Real, hydraulic_radius: Real, slope: Real) -> Values:
    """Its velocity is the shear velocity."""
    return {
        "shear_stress": specific_weight * hydraulic_radius * slope,
        "velocity": np.sqrt(GRAVITY * hydraulic_radius * slope),
    }


SHEAR = Relation(
    "shear_stress",
    "The shear stress",
    tuple(
        each.then(liquid, on_the_bed)
        for each in (RECTANGLE, FULL_PIPE)
        for liquid in shared.LIQUIDS
    ),
    "shear stress, velocity",
    needs="slope",
    tolerance=0.021,
)
