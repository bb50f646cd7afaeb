"""The loss at a fitting, K V²/2g, and at a sudden change of section."""

from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import full_pipe
from hydrosheet.audit.matching.cases import Relation, Values, case
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

PRODUCT = PowerLaw(
    "minor_loss",
    "A minor loss",
    "head",
    of(0.5, loss_coefficient=1, velocity=2, gravity=-1),
    "head, pressure, energy per mass",
    (shared.VELOCITY, shared.ROUND, shared.ENERGY, shared.WEIGHT),
    {"head": (Call("HEADLOSS_MINOR", "gravity"),)},
    tolerance=0.021,
    minor=True,
    may_be_part=True,
)


def loss(loss_coefficient: Real, velocity_head: Real) -> Values:
    return {"head": loss_coefficient * velocity_head}


def wider(share: Real, area: Real, diameter: Real, velocity: Real) -> Values:
    """The second pipe; `share` is the smaller area over the larger."""
    return {
        "area2": area / share,
        "diameter2": diameter / share**0.5,
        "velocity2": velocity * share,
        "share2": share**0.5,
    }


def expansion(share: Real) -> Values:
    return {"loss_coefficient": (1 - share) ** 2}


def contraction(share: Real) -> Values:
    return {"loss_coefficient": 0.5 * (1 - share)}


def transition(loss_coefficient: Real, velocity_head: Real, share: Real) -> Values:
    """A share of the change in velocity head, as in a river model."""
    other = velocity_head * share**2
    return {"velocity_head2": other, "head": loss_coefficient * (velocity_head - other)}


IN_ANY_FORM = Relation(
    PRODUCT.name,
    PRODUCT.title,
    tuple(
        case(title, full_pipe, shared.flowing, liquid, *steps, shared.other_measures)
        for title, *steps in (
            ("", loss),
            ("a sudden expansion", wider, expansion, loss),
            ("a sudden contraction", wider, contraction, loss),
            ("a transition", wider, transition),
        )
        for liquid in shared.LIQUIDS
    ),
    "head, pressure, energy per mass, loss coefficient, velocity, flow",
    needs="loss coefficient, velocity",
    typed="loss coefficient",
    tolerance=0.021,
    has_multiples=True,
)
