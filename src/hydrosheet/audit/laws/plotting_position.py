"""The probability and the return period of a ranked value: P = (m − a)/(N + 1 − 2a)."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.matching.cases import Relation, Step, Values, case
from hydrosheet.audit.matching.roles import YEAR
from hydrosheet.core.arrays import Real

_AUTHORS = {
    "Weibull": 0,
    "Hazen": 0.5,
    "Gringorten": 0.44,
    "Cunnane": 0.4,
    "Blom": 0.375,
    "Chegodayev": 0.3,
}


def _position(a: float) -> Step:
    def position(rank: Real, count: Real) -> Values:
        return {"probability": (rank - a) / (count + 1 - 2 * a), "count2": count + 1}

    return position


def california(rank: Real, count: Real) -> Values:
    return {"probability": rank / count}


def returning(probability: Real) -> Values:
    return {
        "probability2": 1 - probability,
        "return_period": YEAR / probability,
        "return_period2": YEAR / (1 - probability),
    }


POSITION = Relation(
    "plotting_position",
    "The plotting position",
    tuple(
        case(title, step, returning, rank=(1, 9), count=(10, 40))
        for title, step in (
            *((name, _position(a)) for name, a in _AUTHORS.items()),
            ("", california),
        )
    ),
    "probability, return period",
    typed="count",
    numbers=(0.44, 0.12, 0.375),
    tolerance=0.002,
    enough=3.0,
    is_common=True,
    slips=frozenset({Slip.BRACKET}),
)
