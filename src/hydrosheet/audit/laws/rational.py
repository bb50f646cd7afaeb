"""The rational method: Q = C i A."""

from hydrosheet.audit.matching.cases import Relation, Values, case
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

PRODUCT = PowerLaw(
    "rational",
    "The rational method",
    "flow",
    of(runoff_area=1, intensity=1),
    "flow, catchment, runoff, intensity",
    (("runoff area", (of(1, 0, runoff=1, catchment=1),)),),
    {"flow": (Call("RATIONAL_Q"),)},
    bare=True,
    has_feet_form=False,
)


def two_surfaces(runoff: Real, catchment: Real, runoff2: Real, catchment2: Real) -> Values:
    area, whole = runoff * catchment + runoff2 * catchment2, catchment + catchment2
    return {"runoff_area": area, "catchment3": whole, "runoff3": area / whole}


def raining(runoff_area: Real, intensity: Real) -> Values:
    return {"flow": runoff_area * intensity}


ON_TWO_SURFACES = Relation(
    PRODUCT.name,
    PRODUCT.title,
    (case("", two_surfaces, raining, catchment=(1e4, 5e4), catchment2=(1e4, 5e4)),),
    "flow, runoff",
    needs="runoff",
    typed="runoff",
    numbers=(0.278, 0.00278, 2.78, 360, 3.6),
    has_multiples=True,
)
