"""The tables that describe sewer pipes and the criteria that they must meet."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.uniform import GAMMA
from hydrosheet.calc.common import columns
from hydrosheet.calc.common.arguments import MANNING_N, PIPE_DIAMETER, ROUGHNESS
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.sewers.pipes import DEPTH_RATIO
from hydrosheet.calc.sewers.tree import at_end, key
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Number, Series, Table
from hydrosheet.core.messages import worded
from hydrosheet.core.quantities import DIAMETER, LENGTH, SLOPE, VELOCITY
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote, suggest

LEVEL_TOLERANCE = 0.011  # m: two levels rounded to the centimetre

_GROUND = spellings("""
    ground, ground level, ground elevation, GL, cover level, CL, rim, rim elevation, elevation, TN,
    CTN, cote TN, cote terrain, cote tampon, terrain, cota terreno, cota de terreno,
    cota del terreno, cota do terreno, terreno, CT""")
_INVERT = spellings("""
    invert, invert level, invert elevation, IL, inv, radier, cote radier, fil d'eau, FE,
    cote fil d'eau, cota de batea, cota batea, cota de solera, cota de fondo, cota de soleira,
    cota de fundo, cota do coletor""")
_LEVEL = Number(
    LENGTH, "Level above the datum", least=-1000, most=9000, too_high="is it in {smaller_length}?"
)
_SLOPE = Number(SLOPE, "Slope of the pipe", above=0, most=1, too_high="is it in % or ‰?")

LIE_COLUMNS = (
    Column(
        "length",
        Number(LENGTH, "Length of the reach", above=0, most=1e5),
        aliases=columns.LENGTH,
        required=True,
    ),
    *(Column(f"ground_{end}", _LEVEL, aliases=at_end(_GROUND, end)) for end in ("from", "to")),
    *(Column(f"invert_{end}", _LEVEL, aliases=at_end(_INVERT, end)) for end in ("from", "to")),
    Column("slope", _SLOPE, aliases=columns.SLOPE),
)
DIAMETER_COLUMN = Column("diameter", PIPE_DIAMETER, aliases=columns.DIAMETER)
PIPE_COLUMNS = (
    *LIE_COLUMNS,
    DIAMETER_COLUMN,
    Column("n", MANNING_N, aliases=columns.MANNING_N),
    Column("roughness", ROUGHNESS, aliases=columns.ROUGHNESS),
    Column("gamma", GAMMA, aliases=spellings("γ, bazin, bazin gamma, gamma bazin, bazin γ")),
)
# For `refuse_near_misses`: a misspelt heading must not hand a given value back to the design.
PIPE_HINTS = {
    "slope": (),
    "diameter": ("diameter", "diametre", "diametro"),
    "invert_from": ("invert", "radier"),
    "n": ("manning", "strickler"),
    "roughness": (),
}

Diameters = Annotated[
    Floats,
    Series(
        DIAMETER,
        'Stock diameters; by default STOCK_DIAMETERS("sewer")',
        least=0.01,
        most=20,
        too_high="is it in {smaller_diameter}?",
        alone=True,
    ),
]


class Criteria(NamedTuple):
    """NaN where there is no limit, so that no comparison with it holds."""

    min_diameter: float = np.nan
    min_slope: float = np.nan
    max_slope: float = np.nan
    min_cover: float = np.nan
    max_depth: float = np.nan
    max_depth_ratio: float = np.nan
    min_full_velocity: float = np.nan
    min_shallow_velocity: float = np.nan
    min_velocity: float = np.nan
    max_velocity: float = np.nan
    min_water_depth: float = np.nan
    drop: float = np.nan


def _length(text: str, most: float) -> Number:
    return Number(LENGTH, text, least=0, most=most, too_high="is it in a smaller unit?")


def _velocity(text: str) -> Number:
    return Number(VELOCITY, text, least=0, most=30)


_CRITERIA = {
    "min_diameter": Number(
        DIAMETER, "Least diameter", least=0, most=20, too_high="is it in {smaller_diameter}?"
    ),
    "min_slope": Number(SLOPE, "Least slope", least=0, most=0.1, too_high="is it in % or ‰?"),
    "max_slope": _SLOPE,
    "min_cover": _length("Least cover over the crown", 20),
    "max_depth": _length("Greatest depth to the invert", 200),
    "max_depth_ratio": DEPTH_RATIO,
    "min_full_velocity": _velocity("Least velocity full or half full"),
    "min_shallow_velocity": _velocity("Least velocity at 0.2 of the diameter"),
    "min_velocity": _velocity("Least velocity at the design flow"),
    "max_velocity": _velocity("Greatest velocity at the design flow"),
    "min_water_depth": _length("Least depth of water at the design flow", 1),
    "drop": _length("Fall of the crown across a manhole", 1),
}
CRITERIA = Table(
    tuple(
        Column(name, kind, aliases=(name.replace("min_", "minimum ").replace("max_", "maximum "),))
        for name, kind in _CRITERIA.items()
    ),
    "Criteria: a header row, such as min_cover and min_slope, over one row of values",
)
CriteriaTable = Annotated[Rows | None, CRITERIA]


def read_criteria(rows: Rows | None) -> Criteria:
    if rows is None:
        return Criteria()
    if rows.ignored:
        nearest = suggest(rows.ignored[0], _CRITERIA) or "."
        raise InputError(
            f"criteria has an unknown heading, {quote(rows.ignored[0])}{nearest} "
            f"Choose from: {listing(_CRITERIA, len(_CRITERIA))}"
        )
    if len(rows) > 1:
        raise InputError(f"criteria has {len(rows)} rows of values: give one, under the header")
    criteria = Criteria(**{name: rows[name][0] for name in _CRITERIA if len(rows)})
    if criteria.min_slope > criteria.max_slope:
        raise InputError("criteria: min_slope is above max_slope")
    return criteria


def ground_levels(rows: Rows) -> tuple[Real, Real]:
    """The ground at each end of each reach. A manhole's level need be typed only once."""
    known: dict[str, tuple[float, int]] = {}
    for end in ("from", "to"):
        for reach, (name, level) in enumerate(zip(rows[end], rows[f"ground_{end}"], strict=True)):
            if np.isnan(level):
                continue
            first, other = known.setdefault(key(name), (level, reach))
            if abs(level - first) > LEVEL_TOLERANCE:
                both = worded("{one:length}, but {other:length}", {"one": level, "other": first})
                raise InputError(
                    f"{rows.where(reach)}: the ground at manhole {quote(name)} is {both} on "
                    f"{rows.where(other)}"
                )
    levels = []
    for end in ("from", "to"):
        levels.append(np.array([known.get(key(name), (np.nan,))[0] for name in rows[end]]))
        if known and (missing := np.isnan(levels[-1])).any():
            reach = int(missing.argmax())
            raise InputError(
                f"{rows.where(reach)}: manhole {quote(rows[end][reach])} has no ground level, "
                f"though others have: fill in ground_{end}, or check the manhole's name"
            )
    return levels[0], levels[1]


def given_slopes(rows: Rows) -> Real:
    """Each reach's slope as typed, or from its two inverts; NaN where it is left to the design."""
    fall = rows["invert_from"] - rows["invert_to"]
    for wrong, fault in (
        (fall <= 0, "invert_to is not below invert_from"),
        (fall > rows["length"], "the inverts differ by more than the length"),
        (
            abs(fall - rows["slope"] * rows["length"]) > LEVEL_TOLERANCE + 0.02 * fall,
            "the slope does not match the two inverts: clear one of the three",
        ),
    ):
        if wrong.any():
            raise InputError(f"{rows.where(int(wrong.argmax()))}: {fault}")
    return np.where(np.isnan(fall), rows["slope"], fall / rows["length"])
