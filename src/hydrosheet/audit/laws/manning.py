"""Manning: V = R^⅔ √S / n, with Strickler's K = 1/n and the conveyance Q/√S."""

from typing import TYPE_CHECKING

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import SECTIONS, part_full
from hydrosheet.audit.matching.cases import Case, Relation, Values, case
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

if TYPE_CHECKING:
    from hydrosheet.audit.algebra.scope import Scope
    from hydrosheet.audit.matching.constants import Match


def _is_another_law(scope: "Scope", match: "Match") -> bool:
    """R^0.7 is Forchheimer's law, and 60 R^0.75 √I the French form of Bazin's."""
    wrong, strickler = match.wrong, match.term("strickler")
    is_forchheimer = wrong is not None and abs(wrong.typed / wrong.power - 0.7 * 1.5) < 1e-6
    return is_forchheimer or (strickler is not None and not strickler.atom)


PRODUCT = PowerLaw(
    "manning",
    "Manning",
    "velocity",
    of(hydraulic_radius=2 / 3, slope=0.5, n=-1),
    "velocity, flow, unit flow, diameter, depth, slope, head, n, strickler, conveyance,"
    " resistance, hydraulic radius",
    (
        ("velocity", (shared.BY_FLOW, of(1, 1, unit_flow=1, depth=-1))),
        (
            "hydraulic radius",
            (of(0.25, 0, diameter=1), of(1, 0, area=1, perimeter=-1), of(1, 1, depth=1)),
        ),
        ("area", (shared.CIRCLE, of(width=1, depth=1))),
        ("slope", (shared.FALL, shared.RUN, of(flow=2, conveyance=-2), *shared.BY_RESISTANCE)),
        ("n", (of(1, 0, strickler=-1),)),
    ),
    {
        "velocity": (Call("MANNING_V"),),
        "flow": (Call("MANNING_Q"), Call("SEWER_CAPACITY", needs="n")),
        "slope": (Call("MANNING_SLOPE"),),
        "diameter": (Call("MANNING_DIAMETER"),),
        "head": (Call("HEADLOSS_MANNING"),),
    },
    tolerance=0.015,
    exponent_tolerance=0.0105,
    is_another_law=_is_another_law,
)


def uniform(hydraulic_radius: Real, area: Real, slope: Real, n: Real, length: Real) -> Values:
    """In feet the section factor A R^⅔ is another number."""
    factor = area * hydraulic_radius ** (2 / 3)
    return {
        **{"velocity": hydraulic_radius ** (2 / 3) * slope**0.5 / n, "conveyance": factor / n},
        **{"section_factor": factor, "section_factor2": factor / shared.FOOT ** (8 / 3)},
        **{"strickler": 1 / n, "run": 1 / slope, "head": slope * length},
        "time": length * n / (hydraulic_radius ** (2 / 3) * slope**0.5),
    }


def beside_full(share: Real, share4: Real, flow: Real, velocity: Real) -> Values:
    """A part-full pipe's flow and velocity, as shares of those when it is full."""
    of_velocity = share4 ** (2 / 3)
    of_flow = share * of_velocity
    return {
        "share5": of_velocity,
        "share6": of_flow,
        "flow2": flow / of_flow,
        "velocity2": velocity / of_velocity,
    }


def mean_conveyance(flow: Real, conveyance: Real, conveyance2: Real, length: Real) -> Values:
    slope = (2 * flow / (conveyance + conveyance2)) ** 2
    return {"slope": slope, "head": slope * length}


def _in(section: Case) -> Case:
    whole = section.then(uniform, shared.flowing, shared.per_width)
    return whole.then(beside_full) if part_full in section.steps else whole


IN_ANY_SECTION = Relation(
    PRODUCT.name,
    PRODUCT.title,
    (
        *map(_in, SECTIONS),
        case("a reach", mean_conveyance, conveyance=(50, 200), conveyance2=(50, 200)),
    ),
    "flow, velocity, unit flow, slope, head, conveyance, n, strickler, section factor, share, time",
    needs="n, strickler, conveyance, section factor, share",
    typed="n, strickler, slope, flow, width, diameter, side slope",
    misread="slope, n, hydraulic radius, area",
    numbers=(1.486, 2 / 3, 4 / 3, 5 / 3),
    tolerance=0.02,
    has_multiples=True,
    slips=frozenset(Slip) - {Slip.NUMBER, Slip.HALF},
)
