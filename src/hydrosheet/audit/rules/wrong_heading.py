"""A label whose unit is not the one in which a right law takes the cell.

Why: the numbers are right today, but the next value will be typed in the unit of the label.
Example: 0.3 under "Diameter (mm)", in a formula that takes metres.
Fix: none; correct the label.
"""

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.matching.constants import Match, Term
from hydrosheet.audit.readings import Reading
from hydrosheet.audit.rules.clashes import LAW


def check(examination: Examination) -> Judgments:
    """It is said once of a column, at the first cell that shows it."""
    seen: set[Reading] = set()
    for at, judgment in examination.judged.items():
        reading = judgment.readings[0] if judgment.readings else None
        if reading is None or reading in seen or judgment.verdict not in ("ok", "variant"):
            continue
        seen.add(reading)
        for spot, term in _terms(reading):
            cell = spot.at(reading.shift_to(at))
            label = examination.layout.label(cell)
            is_free = cell not in examination.judged
            if is_free and _contradicts(label, term) and examination.layout.is_firm(cell):
                message = (
                    f"{reading.title}: it takes {term.role.title} here to be in {term.unit.symbol},"
                    f" but the label says {label.units[0].symbol}"
                )
                yield cell, Judgment(LAW, "unsure", message, None, (reading, term))


def _terms(reading: Reading) -> list[tuple[Spot, Term]]:
    terms = reading.detail.terms if isinstance(reading.detail, Match) else []
    return [(term.atom.spot, term) for term in terms if term.atom and term.atom.spot]


def _contradicts(label: Label, term: Term) -> bool:
    is_plain = term.role.dimension not in ("", "ratio", "friction") and bool(term.role.guesses)
    if not (is_plain and label.units and term.size and term.role.name in label.words):
        return False
    unit = term.role.unit_on(label)
    return unit is None or not near(unit.size, term.unit.size, 0.25)


RULE = Rule("wrong_heading", check)
