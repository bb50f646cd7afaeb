"""From the pipes table to each pipe's loss law."""

from math import pi
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.laws import (
    Laws,
    hazen_williams,
    manning,
    velocity_head,
)
from hydrosheet.calc.networks.tables import refuse_rows
from hydrosheet.calc.pipes.headloss import HW_FLOW_EXPONENT
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote
from hydrosheet.core.units import RESISTANCE_PARTS, unit
from hydrosheet.core.working import caution

LAWS = ("roughness", "C", "n", "f", "resistance")
ROUGH, HAZEN, MANNING, DARCY, RESISTANCE = range(5)


class PipeData(NamedTuple):
    """`law` indexes `LAWS`, and `coefficient` is that column's value. What is unknown is NaN."""

    length: Real
    diameter: Real
    law: Real
    coefficient: Real
    exponent: Real
    minor_k: Real

    def laws(self, viscosity: float) -> Laws:
        length, diameter, law, coefficient, exponent, minor_k = self
        per_velocity = velocity_head(diameter)
        formulas = {
            ROUGH: lambda: length / diameter * per_velocity,
            HAZEN: lambda: hazen_williams(length, diameter, coefficient),
            MANNING: lambda: manning(length, diameter, coefficient),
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
        )


def read_pipes(rows: Rows) -> PipeData:
    law, coefficient = _law_of_each(rows)
    length, diameter = (np.where(rows[c] > 0, rows[c], np.nan) for c in ("length", "diameter"))
    minor_k = np.where(rows["minor_k"] > 0, rows["minor_k"], 0.0)
    sized = law != RESISTANCE
    require_filled(rows, "length", sized)
    require_filled(rows, "diameter", sized | (minor_k > 0))
    refuse_rows(rows, diameter < 1e-4, "diameter is under 0.1 mm: does it match units?")
    _check_coefficients(rows, law, coefficient, diameter)

    exponent = np.where(law == HAZEN, HW_FLOW_EXPONENT, 2.0)
    if "resistance" in rows.given:
        exponent = np.where(~sized & (rows["exponent"] > 0), rows["exponent"], exponent)
        refuse_rows(rows, exponent < 1, "exponent must be from 1 to 3")
        # The table was read as if every exponent were 2.
        flow_unit = unit(RESISTANCE_PARTS[rows.units["resistance"].symbol][1], "flow")
        mended = coefficient * float(flow_unit.size) ** (2 - exponent)
        coefficient = np.where(sized, coefficient, mended)
    stray = sized & (rows["exponent"] > 0) & (abs(rows["exponent"] - exponent) > 0.005)
    refuse_rows(rows, stray, "an exponent goes only with a resistance", InputError)
    return PipeData(length, diameter, law, coefficient, exponent, minor_k)


def require_filled(rows: Rows, column: str, needed: Real = True) -> None:
    """Refuse a blank or 0 in a column, on the rows that need it."""
    missing = needed & ~(rows[column] > 0)
    if missing.any() and column not in rows.given:
        raise InputError(f"{rows.name} has no {quote(column)} column{_unknown(rows)}")
    refuse_rows(rows, missing & (rows[column] == 0), f"{column} must be above 0")
    refuse_rows(rows, missing, f"{column} is blank", InputError)


def _unknown(rows: Rows) -> str:
    return f". Headings not known: {listing(map(quote, rows.ignored))}" if rows.ignored else ""


def _law_of_each(rows: Rows) -> tuple[Real, Real]:
    """Each row has one law. A 0 counts as a blank, except as the roughness of a smooth pipe."""
    names = "roughness, C, n, f or resistance"
    if len(rows) and rows.given.isdisjoint(LAWS):
        raise InputError(f"pipes needs a column for the loss law: {names}{_unknown(rows)}")
    values = np.array([rows[name] for name in LAWS])
    filled = values > 0
    count = filled.sum(axis=0)
    if (count > 1).any():
        both = " and ".join(np.array(LAWS)[filled[:, (count > 1).argmax()]])
        refuse_rows(rows, count > 1, f"it has both {both}: keep one loss law", InputError)
    lawless = (count == 0) & (values[ROUGH] != 0)
    for name in LAWS[1:] if lawless.any() else ():
        refuse_rows(rows, lawless & (rows[name] == 0), f"{name} must be above 0")
    given = " or ".join(name for name in LAWS if name in rows.given)
    refuse_rows(rows, lawless, f"{given} is blank", InputError)
    law = filled.argmax(axis=0)
    return law, values[law, np.arange(len(rows))]


def _check_coefficients(rows: Rows, law: Real, value: Real, diameter: Real) -> None:
    ratio = np.where(law == ROUGH, value / diameter, 0.0)
    # EPANET heads a Hazen-Williams C "Roughness", and 130 mm would pass for one in a large main.
    refuse_rows(
        rows,
        (ratio > 0.25) | ((ratio > 0.02) & (value >= 0.05)),
        "roughness is too large for its pipe: is it in a smaller unit, or a Hazen-Williams C "
        '(head that "C")?',
    )
    refuse_rows(
        rows,
        (law == HAZEN) & (value < 1),
        'C is under 1: is it a roughness or a Manning\'s n (head that "roughness" or "n")?',
    )
    doubts = {
        "roughness / diameter is beyond Colebrook's 0.05": ratio > 0.05,
        "C is outside the usual 40 to 160": (law == HAZEN) & ((value < 40) | (value > 160)),
    }
    for doubt, applies in doubts.items():
        if applies.any():
            caution(True, f"{rows.where(int(applies.argmax()))}: {doubt}")
