"""The Reynolds number, Re = V D / ν, and the relative roughness."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import SECTIONS
from hydrosheet.audit.matching.cases import Relation, Values
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

PRODUCT = PowerLaw(
    "reynolds",
    "The Reynolds number",
    "reynolds",
    of(velocity=1, diameter=1, kinematic_viscosity=-1),
    "reynolds, velocity, flow, diameter",
    (
        ("diameter", (of(4, 0.5, hydraulic_radius=1), of(1, 0.5, hydraulic_radius=1))),
        *(shared.VELOCITY, shared.ROUND, shared.MASS, shared.VISCOSITY),
    ),
    {"reynolds": (Call("REYNOLDS_NUMBER", needs="viscosity"),)},
    bare=True,
)
RELATIVE_ROUGHNESS = PowerLaw(
    "relative_roughness",
    "The relative roughness",
    "relative roughness",
    of(roughness=1, diameter=-1),
    "relative roughness",
    bare=True,
    minor=True,
)


def reynolds(velocity: Real, hydraulic_radius: Real, kinematic_viscosity: Real) -> Values:
    """Channels have theirs by the hydraulic radius too."""
    by_radius = velocity * hydraulic_radius / kinematic_viscosity
    return {"reynolds": 4 * by_radius, "reynolds2": by_radius}


IN_ANY_SECTION = Relation(
    PRODUCT.name,
    PRODUCT.title,
    tuple(
        section.then(shared.flowing, shared.any_liquid, shared.viscous, reynolds)
        for section in SECTIONS
        if not section.is_special
    ),
    "reynolds",
    typed="kinematic viscosity, dynamic viscosity, density, diameter",
    misread="velocity, density",
    slips=frozenset({Slip.BRACKET}),
)
