"""The criteria that sewers are laid to and checked against, and the tables that give them."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.arguments import PIPE_DIAMETER
from hydrosheet.calc.sewers.columns import PIPE_SLOPE
from hydrosheet.calc.sewers.pipes import DEPTH_RATIO
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Series, Table
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, NUMBER, SLOPE, VELOCITY, by_set
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote, suggest

SHEAR = by_set("pressure", "Pa", "Pa", "psf")
_NOMINAL = 1.025  # a pipe of 200 mm takes the row of 8 inches

Diameters = Annotated[
    Floats | None,
    Series(
        DIAMETER,
        'Stock diameters; by default STOCK_DIAMETERS("sewer")',
        least=0.01,
        most=20,
        too_high="is it in {smaller_diameter}?",
        alone=True,
    ),
]


@dataclass(frozen=True, eq=False)
class Criteria:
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
    cleansing_velocity: float = np.nan
    cleansing_shear: float = np.nan
    cleansing_share: float = np.nan
    flush_flow: float = np.nan
    head_slope: float = np.nan
    max_length: float = np.nan
    max_drop: float = np.nan
    drop_pipe: float = np.nan
    match: str = ""
    by_size: dict[str, tuple[Floats, Floats]] = field(default_factory=dict)  # sizes, and limits

    def _for_size(self, name: str, diameter: Real) -> Real:
        """The limit on the last row that a pipe is as large as, or else on the first."""
        if name not in self.by_size:
            return np.nan * diameter
        sizes, limits = self.by_size[name]
        return limits[sizes[1:].searchsorted(diameter * _NOMINAL, "right")]

    def min_slope_of(self, diameter: Real) -> Real:
        return np.fmax(self.min_slope, self._for_size("min_slope", diameter))

    def max_length_of(self, diameter: Real) -> Real:
        return np.fmin(self.max_length, self._for_size("max_length", diameter))

    def cleansing_flow(self, design_flow: Real) -> Real:
        """The flow that must scour the pipe."""
        share = self.cleansing_share if self.cleansing_share > 0 else 1.0
        return np.fmax(share * design_flow, self.flush_flow)


def _length(text: str, most: float) -> Number:
    return Number(LENGTH, text, least=0, most=most, too_high="is it in a smaller unit?")


def _velocity(text: str) -> Number:
    return Number(VELOCITY, text, least=0, most=30)


def _flat_slope(text: str) -> Number:
    return Number(SLOPE, text, least=0, most=0.1, too_high="is it in % or ‰?")


LIMITS = {
    "min_diameter": Number(
        DIAMETER, "Minimum diameter", least=0, most=20, too_high="is it in {smaller_diameter}?"
    ),
    "min_slope": _flat_slope("Minimum slope"),
    "max_slope": replace(PIPE_SLOPE, help="Maximum slope", likely=None),
    "min_cover": _length("Minimum cover over the crown", 20),
    "max_depth": _length("Maximum depth to the invert", 200),
    "max_depth_ratio": DEPTH_RATIO,
    "min_full_velocity": _velocity("Minimum velocity full or half full"),
    "min_shallow_velocity": _velocity("Minimum velocity at 0.2 of the diameter"),
    "min_velocity": _velocity("Minimum velocity at the design flow, which is only checked"),
    "max_velocity": _velocity("Maximum velocity at the design flow"),
    "min_water_depth": _length("Minimum depth of water at the design flow", 1),
    "drop": _length("Fall across a manhole", 1),
    "cleansing_velocity": _velocity("Minimum velocity at the cleansing flow"),
    "cleansing_shear": Number(
        SHEAR,
        "Minimum shear stress at the cleansing flow",
        least=0,
        most=20,
        too_high="is it in Pa?",
    ),
    "cleansing_share": Number(
        NUMBER, "Cleansing flow over design flow", least=0, most=1, too_high="is it in %?"
    ),
    "flush_flow": Number(
        FLOW, "Minimum cleansing flow", least=0, most=0.1, too_high="is it in {smaller_flow}?"
    ),
    "head_slope": _flat_slope("Slope at which a pipe of the minimum size counts as self-cleansing"),
    "max_length": _length("Maximum distance between manholes", 1e4),
    "max_drop": _length("Maximum height of an inlet above the outlet", 100),
    "drop_pipe": _length("Height of an inlet above the outlet that calls for a drop pipe", 100),
}
MATCH = Choice(
    ("crowns", "inverts"),
    "What is level across a manhole; crowns if blank",
    aliases={"crown": "crowns", "soffits": "crowns", "soffit": "crowns", "invert": "inverts"},
)


def _limit_column(name: str) -> Column:
    spelt_out = name.replace("min_", "minimum ").replace("max_", "maximum ")
    return Column(name, LIMITS[name], aliases=(spelt_out,))


CRITERIA = Table(
    (*map(_limit_column, LIMITS), Column("match", MATCH)),
    "Criteria: a header row, such as min_cover and min_slope, over one row of values",
)
BY_SIZE = Table(
    (
        Column("diameter", PIPE_DIAMETER, aliases=columns.DIAMETER, required=True),
        *map(_limit_column, ("min_slope", "max_length")),
    ),
    "Limits by size: diameter, and the min_slope or max_length from that size up",
)
CriteriaTable = Annotated[Rows | None, CRITERIA]
BySizeTable = Annotated[Rows | None, BY_SIZE]


def _refuse_unknown(rows: Rows, table: Table) -> None:
    """A misspelt limit would go unchecked."""
    if rows.ignored:
        names = [column.name for column in table.columns]
        nearest = suggest(rows.ignored[0], names) or "."
        raise InputError(
            f"{rows.name} has an unknown heading, {quote(rows.ignored[0])}{nearest} "
            f"Choose from: {listing(names, len(names))}"
        )


def _by_size(rows: Rows) -> dict[str, tuple[Floats, Floats]]:
    _refuse_unknown(rows, BY_SIZE)
    order = rows["diameter"].argsort()
    filled = {name: order[~np.isnan(rows[name][order])] for name in ("min_slope", "max_length")}
    return {name: (rows["diameter"][at], rows[name][at]) for name, at in filled.items() if at.size}


def read_criteria(rows: Rows | None, by_size: Rows | None = None) -> Criteria:
    given: dict[str, Any] = {"by_size": _by_size(by_size)} if by_size is not None else {}
    if rows is not None:
        _refuse_unknown(rows, CRITERIA)
        if len(rows) > 1:
            raise InputError(f"criteria has {len(rows)} rows of values: give one, under the header")
        given |= {name: values[0] for name, values in rows.columns.items() if len(rows)}
    criteria = Criteria(**given)
    if criteria.min_slope > criteria.max_slope:
        raise InputError("criteria: min_slope is above max_slope")
    return criteria
