"""The columns that say what drains to each reach of a storm sewer."""

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.hydrology.rational import LARGEST_CATCHMENT, RUNOFF, RUNOFF_SPELLINGS
from hydrosheet.calc.sewers.tree import PEAK_INFLOW
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Number
from hydrosheet.core.quantities import CATCHMENT
from hydrosheet.core.tables import Rows

CATCHMENT_COLUMNS = (
    Column(
        "area",
        Number(
            CATCHMENT,
            "Area that drains to this reach itself",
            least=0,
            most=LARGEST_CATCHMENT / 100,
            too_high="is it in m²?",
        ),
        aliases=(*columns.AREA, "local area", "bassin versant", "area de aporte"),
    ),
    Column(
        "runoff",
        Number(RUNOFF.quantity, RUNOFF.help, least=0, most=1, too_high=RUNOFF.too_high),
        aliases=RUNOFF_SPELLINGS,
    ),
    PEAK_INFLOW,
)
CATCHMENT_HINTS = {"area": ("area",), "runoff": ("runoff",), "peak_inflow": ("inflow",)}


def drained_areas(rows: Rows) -> tuple[Real, Real]:
    """Each reach's own area, and that times its runoff coefficient; 0 where it drains none."""
    for name in ("area", "runoff"):
        if name not in rows.given:
            raise InputError(f'{rows.name} has no "{name}" column')
    area = np.nan_to_num(rows["area"])
    if (missing := (area > 0) & ~(rows["runoff"] > 0)).any():
        raise InputError(f"{rows.where(int(missing.argmax()))} has an area, but no runoff")
    return area, area * np.nan_to_num(rows["runoff"])
