"""The design rain of a storm sewer: Montana's pair, an IDF table, or the three-parameter curve."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.hydrology import idf_curves
from hydrosheet.calc.hydrology.idf_curves import Curve, Tabulated, checked_curve, checked_table
from hydrosheet.calc.hydrology.montana import COEFFICIENT_A, checked_exponent
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Column, Table
from hydrosheet.core.tables import Rows

MontanaOrBlank = Annotated[
    float,
    replace(COEFFICIENT_A, help=f"{COEFFICIENT_A.help}; blank with rain", above=None, least=0),
]
_TABLE = (
    Column(
        "duration",
        idf_curves.DURATION,
        aliases=spellings("time, t, minutes, duree, duracion, duracao"),
    ),
    Column(
        "intensity",
        idf_curves.INTENSITY,
        aliases=spellings("rainfall intensity, i, intensite, intensidad, intensidade"),
    ),
)
_CURVE = (
    Column("a", idf_curves.CURVE_A),
    Column("b", idf_curves.CURVE_B),
    Column("c", idf_curves.CURVE_C),
)
RainTable = Annotated[
    Rows | None,
    Table(
        (*_TABLE, *_CURVE),
        "Rain, in place of a and b: rows of duration and intensity, or one row of a, b and c for "
        "i = a/(t + b)^c",
    ),
]


def _from_rows(rain: Rows) -> Curve | Tabulated:
    tabulated = not np.isnan([rain["duration"], rain["intensity"]]).all()
    if tabulated and not np.isnan([rain[column.name] for column in _CURVE]).all():
        raise InputError("rain has both a table and a curve: give one")
    for column in _TABLE if tabulated else _CURVE:
        rain.refuse(np.isnan(rain[column.name]), f"{column.name} is blank", column.name)
    if tabulated:
        if len(rain) < 2:
            raise DomainError("rain needs at least 2 durations")
        return checked_table(rain["duration"], rain["intensity"])
    if len(rain) > 1:
        raise InputError(f"rain has {len(rain)} curves: give that of the design return period")
    return checked_curve(rain["a"][0], rain["b"][0], rain["c"][0])


def read_rain(a: float, b: float, rain: Rows | None) -> Curve | Tabulated:
    if rain is not None and len(rain):
        if a or b:
            raise InputError("give Montana's a and b, or rain, but not both")
        return _from_rows(rain)
    if not a:
        raise DomainError("a is 0: is its cell blank? Give Montana's a and b, or a table of rain")
    return Curve(60 * a, 0.0, -checked_exponent(a, b))
