"""The sizes that are likely for each quantity. Any other is possible, but more often a slip."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

import numpy as np

from hydrosheet.core import quantities
from hydrosheet.core.arrays import Flags, Floats
from hydrosheet.core.quantities import Quantity
from hydrosheet.core.units import Unit, convert

_MISSING_CODES = (999, 9999, 99999, 999999, 99.9, 999.9, 9999.9, 99.99, 999.99)
_NEGATIVE_CODES = (9, 9.9, 9.99, 99, *_MISSING_CODES)


@dataclass(frozen=True, eq=False)
class Likely:
    """A range of sizes in SI, whatever their sign. 0 is always likely.

    Slips differ with the unit, so `typed` may replace the range for numbers typed in some unit,
    by its symbol, with one in that unit. `lookalikes` are numbers that belong to another
    quantity, in any unit. The texts are questions that suggest the slip.
    """

    low: float = 0.0
    high: float = math.inf
    _: KW_ONLY
    too_low: str = ""
    too_high: str = ""
    typed: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    lookalikes: tuple[float, ...] = ()
    alike: str = ""

    def span(self, quantity: Quantity, unit: Unit) -> tuple[float, float]:
        """The range for numbers typed in `unit`, in that unit."""
        low, high = (convert(end, quantity.unit(), unit) for end in (self.low, self.high))
        return self.typed.get(unit.symbol, (low, high))

    def doubts(self, typed: Floats, quantity: Quantity, unit: Unit) -> list[tuple[Flags, str]]:
        """Each way in which numbers, as typed in `unit`, may be slips, with those that it fits."""
        low, high = self.span(quantity, unit)
        size, rounding = np.abs(typed), 1 + 1e-9
        alike = np.zeros(size.shape, dtype=bool)
        for number in self.lookalikes:
            alike |= np.abs(size - number) < 1e-9 * number
        return [
            (alike, f"is an odd value: {self.alike}"),
            (size > high * rounding, f"is unusually large: {self.too_high or 'check its unit'}"),
            (
                (size > 0) & (size * rounding < low),
                f"is unusually small: {self.too_low or 'check its unit'}",
            ),
        ]


ANY_SIZE = Likely()

_BY_QUANTITY = {
    quantities.FLOW: Likely(high=2e4, too_high="is it in {smaller_flow}?"),
    quantities.DIAMETER: Likely(
        high=4.5, typed={"ft": (0, 11), "in": (0, 144)}, too_high="is it in {smaller_diameter}?"
    ),
    quantities.LENGTH: Likely(high=3e5, too_high="is it in {smaller_length}?"),
    quantities.AREA: Likely(high=1e8),
    quantities.VOLUME: Likely(high=1e9, too_high="is it in litres or gallons?"),
    quantities.VELOCITY: Likely(high=15),
    quantities.DYNAMIC_VISCOSITY: Likely(high=0.25, too_high="is it in cP (mPa·s)?"),
    quantities.PRESSURE: Likely(high=5e7),
    quantities.POWER: Likely(high=2e7, typed={"W": (100, 2e7)}, too_low="is it in kW?"),
    quantities.DENSITY: Likely(high=14_000, too_high="is it in kg/m³?"),
    quantities.CATCHMENT: Likely(high=1e6, too_high="is it in m² or ft²?"),
    quantities.RAIN: Likely(high=600, too_high="is it in mm/h, or in L/s/ha?"),
    quantities.RAIN_DEPTH: Likely(high=2000, typed={"in": (0, 45)}),
    quantities.SLOPE: Likely(1e-6, 0.2, too_high="is it in % or ‰?"),
    quantities.SIDE_SLOPE: Likely(
        0.2, 100, too_low="did a ratio such as 2:1 turn into a time of day?"
    ),
    quantities.MINUTES: Likely(low=1, too_low="is it in hours?"),
}


def likely_for(quantity: Quantity) -> Likely:
    """The range of a quantity, where its argument declares none of its own."""
    return _BY_QUANTITY.get(quantity, ANY_SIZE)


def missing_codes(typed: Floats) -> Flags:
    """The numbers, such as 9999 and -99.9, that stand out from a column as codes for "missing".

    >>> missing_codes(np.array([40, 9999, 55, -9.9, 99.9])).tolist()
    [False, True, False, True, False]
    """
    rounded = np.round(typed, 6)
    high, negative = np.isin(rounded, _MISSING_CODES), np.isin(-rounded, _NEGATIVE_CODES)
    if not (high | negative).any():
        return high
    others = typed[~(high | negative | np.isnan(typed))]
    if len(others) < 2:
        return np.zeros(typed.shape, dtype=bool)
    far_out = np.abs(typed) > 5 * np.abs(others).max()
    return (high & far_out) | (negative & (far_out | (others.min() > 0)))
