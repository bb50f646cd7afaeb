"""Stock pipe sizes."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import AZIZ, LIKELY_DIAMETER, PIPE_DIAMETER
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series, TableResult
from hydrosheet.core.quantities import DIAMETER
from hydrosheet.core.tables import Field, Report
from hydrosheet.core.working import require


def _metres(sizes: str, tenths_of_mm: int) -> Floats:
    return np.array(sizes.split(), dtype=float) * tenths_of_mm / 10_000


_LARGE_MM = "700 800 900 1000 1100 1200 1400 1500 1600 1800 2000"

STOCK = {
    "metric": _metres(f"40 50 60 80 100 125 150 200 250 300 350 400 450 500 600 {_LARGE_MM}", 10),
    "sewer": _metres(f"200 250 300 400 500 600 {_LARGE_MM} 2200 2500 2800 3000", 10),
    "inch": _metres("2 3 4 6 8 10 12 14 16 18 20 24 30 36 42 48 54 60 64", 254),
    "inch_sewer": _metres("8 10 12 15 18 21 24 27 30 36 42 48 54 60 66 72 78 84 90 96", 254),
    "sewer_150": _metres(f"150 200 250 300 350 400 450 500 600 {_LARGE_MM}", 10),
    "uk_sewer": _metres(
        "150 225 300 375 450 525 600 675 750 825 900 1050 1200 1350 1500 1800 2100 2400", 10
    ),
    "us_sewer": _metres("6 8 10 12 15 18 21 24 27 30 33 36 42 48 54 60 66 72 84 96 108 120", 254),
    "aziz": _metres("2 3 4 6 8 9 12 15 18 21 24 27 30 36 42 48 54 60 66 72", 254),
}

_SOURCE = f'Common nominal sizes; "aziz" is from {AZIZ}, chapter 4'

StockSeries = Annotated[str, Choice(tuple(STOCK), "Series of nominal sizes")]


@declare(
    topic="Pressure pipes",
    formula="the smallest stock size that is not less than the diameter",
    source=_SOURCE,
    example=(0.27,),
)
def stock_diameter(
    diameter: Annotated[
        Real,
        Number(
            DIAMETER,
            "Diameter needed",
            above=0,
            most=20,
            likely=LIKELY_DIAMETER,
            too_high="is it in {smaller_diameter}?",
        ),
    ],
    series: StockSeries = "metric",
    sizes: Annotated[
        Floats | None,
        Series(
            DIAMETER,
            "Your own inside diameters, in place of the series",
            least=PIPE_DIAMETER.least,
            most=PIPE_DIAMETER.most,
            too_high="is it in {smaller_diameter}?",
        ),
    ] = None,
) -> Annotated[Real, Result(DIAMETER, "Stock diameter")]:
    """The next stock size up from a diameter.

    The series hold nominal sizes, which are near the bore of iron and concrete pipes. Plastic
    pipes are sold by outside diameter: give their bores in sizes.
    """
    stock = STOCK[series] if sizes is None else np.sort(sizes)
    at = np.searchsorted(stock, diameter * (1 - 1e-12))  # a last bit of rounding is no size up
    require(
        at < len(stock),
        "diameter {d:diameter} is over the largest stock size, {largest:diameter}",
        d=diameter,
        largest=stock[-1],
    )
    return stock[at]


@declare(topic="Look-ups", formula="a table of nominal sizes", source=_SOURCE, example=("metric",))
def stock_diameters(
    series: StockSeries,
) -> Annotated[Report, TableResult("The sizes, smallest first", dimensional=True)]:
    """The stock diameters of a series, as a column under a heading."""
    return Report([Field("diameter", STOCK[series], DIAMETER)])
