"""From the pipes table to each pipe's loss law."""

from math import pi
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.laws import Friction, Laws, hazen_williams
from hydrosheet.calc.pipes.headloss import HW_FLOW_EXPONENT
from hydrosheet.core.arrays import Flags, Floats, Indices
from hydrosheet.core.errors import DomainError
from hydrosheet.core.tables import Rows
from hydrosheet.core.units import RESISTANCE_PARTS, unit
from hydrosheet.core.working import caution_rows

LAWS = ("roughness", "C", "n", "f", "resistance")
ROUGH, HAZEN, MANNING, DARCY, RESISTANCE = range(5)
_TOO_ROUGH = (
    "roughness is too large for its pipe: is it in a smaller unit, or a Hazen-Williams C "
    '(head that "C")?'
)
_LOW_C = 'C is under 1: is it a roughness or a Manning\'s n (head that "roughness" or "n")?'


class PipeData(NamedTuple):
    """`law` indexes `LAWS`, and `coefficient` is that column's value. What is unknown is NaN."""

    length: Floats
    diameter: Floats
    law: Indices
    coefficient: Floats
    exponent: Floats
    minor_k: Floats

    def laws(self, viscosity: float, friction: Friction) -> Laws:
        length, diameter, law, coefficient, exponent, minor_k = self
        per_velocity = friction.velocity_head(diameter)
        formulas = {
            ROUGH: lambda: length / diameter * per_velocity,
            HAZEN: lambda: friction.hazen_factor * hazen_williams(length, diameter, coefficient),
            MANNING: lambda: friction.manning(length, diameter, coefficient),
            DARCY: lambda: coefficient * length / diameter * per_velocity,
        }
        resistance = coefficient
        for which, formula in formulas.items():
            if (uses := law == which).any():
                resistance = np.where(uses, formula(), resistance)
        return Laws(
            resistance,
            exponent,
            minor=np.where(minor_k > 0, minor_k * per_velocity, 0.0),
            lift=np.zeros(len(law)),
            relative_roughness=np.where(law == ROUGH, coefficient / diameter, np.nan),
            reynolds=4 / (pi * diameter * viscosity),
            friction=friction,
        )


def read_pipes(rows: Rows, forgiving: bool = False) -> PipeData:
    """`forgiving` only warns of a coefficient that cannot be right, unless all of them are so."""
    law, coefficient = _law_of_each(rows)
    length, diameter = (np.where(rows[c] > 0, rows[c], np.nan) for c in ("length", "diameter"))
    minor_k = np.where(rows["minor_k"] > 0, rows["minor_k"], 0.0)
    sized = law != RESISTANCE
    require_positive(rows, "length", sized)
    require_positive(rows, "diameter", sized | (minor_k > 0))
    thin = "diameter is under 0.1 mm: does it match units?"
    rows.refuse(diameter < 1e-4, thin, "diameter", DomainError)
    _check_coefficients(rows, law, coefficient, diameter, forgiving)

    exponent = np.where(law == HAZEN, HW_FLOW_EXPONENT, 2.0)
    if "resistance" in rows.given:
        exponent = np.where(~sized & (rows["exponent"] > 0), rows["exponent"], exponent)
        rows.refuse(exponent < 1, "exponent must be from 1 to 3", "exponent", DomainError)
        # The table was read as if every exponent were 2.
        flow_unit = unit(RESISTANCE_PARTS[rows.units["resistance"].symbol][1], "flow")
        corrected = coefficient * float(flow_unit.size) ** (2 - exponent)
        coefficient = np.where(sized, coefficient, corrected)
    stray = sized & (rows["exponent"] > 0) & (abs(rows["exponent"] - exponent) > 0.005)
    rows.refuse(stray, "an exponent goes only with a resistance", "exponent")
    return PipeData(length, diameter, law, coefficient, exponent, minor_k)


def require_positive(rows: Rows, column: str, needed: Flags | bool = True) -> None:
    """Refuse a missing value or a 0 in a column, on the rows that need it."""
    rows.refuse(needed & (rows[column] == 0), f"{column} must be above 0", column, DomainError)
    rows.require(needed & np.isnan(rows[column]), column)


def _law_of_each(rows: Rows) -> tuple[Indices, Floats]:
    """Each row has one law. A 0 counts as none, except as the roughness of a smooth pipe."""
    values = np.array([rows[name] for name in LAWS])
    filled = values > 0
    count = filled.sum(axis=0)
    if (count > 1).any():
        both = np.array(LAWS)[filled[:, (count > 1).argmax()]]
        rows.refuse(count > 1, f"it has both {' and '.join(both)}: keep one loss law", both[0])
    lawless = (count == 0) & (values[ROUGH] != 0)
    if lawless.any():
        for name in LAWS[1:]:
            rows.refuse(lawless & (rows[name] == 0), f"{name} must be above 0", name, DomainError)
        rows.require(lawless, *LAWS)
    law = np.arange(len(LAWS)) @ filled
    return law, values[law, np.arange(len(rows))]


def _check_coefficients(
    rows: Rows, law: Indices, value: Floats, diameter: Floats, forgiving: bool
) -> None:
    ratio = np.where(law == ROUGH, value / diameter, 0.0)
    # EPANET calls a Hazen-Williams C "Roughness", and 130 mm would pass for one in a large main.
    too_rough = (ratio > 0.25) | ((ratio > 0.02) & (value >= 0.05))
    too_small = (law == HAZEN) & (value < 1)
    for column, faulty, problem in (("roughness", too_rough, _TOO_ROUGH), ("C", too_small, _LOW_C)):
        if not forgiving or faulty.all():
            rows.refuse(faulty, problem, column, DomainError)
        caution_rows(rows, faulty, problem, column)
    beyond = "roughness / diameter is beyond Colebrook's 0.05"
    caution_rows(rows, (ratio > 0.05) & ~too_rough, beyond, "roughness")
    unusual = (law == HAZEN) & ((value < 40) | (value > 160)) & ~too_small
    caution_rows(rows, unusual, "C is outside the usual 40 to 160", "C")
