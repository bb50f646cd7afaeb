"""Continuity: Q = V A."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import SECTIONS
from hydrosheet.audit.matching.cases import Relation
from hydrosheet.audit.matching.forms import Call, PowerLaw, of

FLOW, VELOCITY = Call("PIPE_FLOW"), Call("PIPE_VELOCITY")

PRODUCT = PowerLaw(
    "continuity",
    "Continuity",
    "flow",
    of(velocity=1, area=1),
    "flow, velocity, area, diameter",
    (("area", (*shared.ROUND[1], of(width=1, depth=1))), shared.MASS),
    {"flow": (FLOW,), "velocity": (VELOCITY,), "diameter": (Call("PIPE_DIAMETER"),)},
    bare=True,
    is_step=True,
)
IN_ANY_SECTION = Relation(
    PRODUCT.name,
    PRODUCT.title,
    tuple(section.then(shared.flowing, shared.per_width) for section in SECTIONS),
    "flow, velocity, unit flow, area, diameter, depth, width",
    needs="flow, unit flow",
    typed="velocity, flow, diameter, width, side slope, area",
    has_multiples=True,
    slips=frozenset({Slip.BRACKET, Slip.SIGN}),
)
