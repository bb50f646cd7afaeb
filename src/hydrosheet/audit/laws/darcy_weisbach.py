"""Darcy-Weisbach: h = f (L/D) V²/2g, with Darcy's factor or Fanning's."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import full_pipe, hydraulic_lengths
from hydrosheet.audit.matching.cases import Case, Relation, Values
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

_OPTIONS = "minor_k gravity"

PRODUCT = PowerLaw(
    "darcy_weisbach",
    "Darcy-Weisbach",
    "slope",
    of(0.5, friction=1, velocity=2, gravity=-1, diameter=-1),
    "slope, head, pressure, pressure gradient, resistance, velocity, flow, diameter, friction,"
    " length, energy per mass",
    (
        ("slope", (shared.FALL, shared.RUN, shared.BY_PRESSURE, *shared.BY_RESISTANCE)),
        ("velocity", (of(2**0.5, 0.5, velocity_head=0.5, gravity=0.5), shared.BY_FLOW)),
        *(shared.HYDRAULIC_DIAMETER, shared.ROUND, shared.MASS, shared.ENERGY, shared.WEIGHT),
    ),
    {
        "head": (Call("HEADLOSS_DARCY", _OPTIONS),),
        "flow": (Call("FLOW_DARCY", _OPTIONS),),
        "diameter": (Call("DIAMETER_DARCY", _OPTIONS),),
        "resistance": (Call("RESISTANCE_DARCY", _OPTIONS),),
    },
    tolerance=0.021,
    is_universal=True,
)


def along(friction: Real, length: Real, hydraulic_diameter: Real, velocity_head: Real) -> Values:
    coefficient = friction * length / hydraulic_diameter
    head = coefficient * velocity_head
    return {"head": head, "slope": head / length, "loss_coefficient": coefficient}


def with_fittings(head: Real, loss_coefficient2: Real, velocity_head: Real) -> Values:
    return {"head": head + loss_coefficient2 * velocity_head}


def as_pressures(specific_weight: Real, slope: Real, velocity_head: Real) -> Values:
    """The second is the velocity pressure of a duct."""
    return {
        "pressure_gradient": specific_weight * slope,
        "pressure2": specific_weight * velocity_head,
    }


def laminar(velocity: Real, hydraulic_diameter: Real, kinematic_viscosity: Real) -> Values:
    """With it, the law is Hagen-Poiseuille's."""
    reynolds = velocity * hydraulic_diameter / kinematic_viscosity
    return {"reynolds": reynolds, "friction": 64 / reynolds}


IN_ANY_FORM = Relation(
    PRODUCT.name,
    PRODUCT.title,
    tuple(
        Case(
            "",
            (
                full_pipe,
                hydraulic_lengths,
                shared.flowing,
                liquid,
                shared.viscous,
                *steps,
                shared.other_measures,
                as_pressures,
            ),
            {"length": (20, 200)},
        )
        for steps in ((along,), (along, with_fittings), (laminar, along))
        for liquid in shared.LIQUIDS
    ),
    "head, pressure, pressure gradient, energy per mass, slope, velocity, flow, friction,"
    " loss coefficient, length",
    needs="friction, dynamic viscosity, kinematic viscosity",
    typed="friction, length, diameter, loss coefficient",
    tolerance=0.021,
    misread="length, diameter, velocity, friction",
    slips=frozenset({Slip.BRACKET, Slip.POWER}),
)
