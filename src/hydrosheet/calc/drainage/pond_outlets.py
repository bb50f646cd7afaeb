"""The flow out of a pond through its orifices and weirs."""

from collections.abc import Callable
from math import isnan, pi, sqrt
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.drainage.pond_storage import LEVEL, TOPIC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Column, Number, Result, Table, Text
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import ANGLE, DIAMETER, FLOW, LENGTH, NUMBER
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import caution_rows, require, step

MOST_OUTLETS = 200
ROOT_2G = sqrt(2 * GRAVITY)
ORIFICE_COEFFICIENT = 0.6
SHARP_WEIR_COEFFICIENT = 0.415


class Outlet(NamedTuple):
    """`level` is its invert or crest. A size that it lacks, or a free outfall's level, is NaN."""

    type: str
    level: float
    diameter: float
    width: float
    height: float
    angle: float
    coefficient: float
    number: float
    tailwater: float

    @property
    def opening(self) -> float:
        """The height of an orifice in a wall, or 0."""
        return {"orifice": self.diameter, "slot": self.height}.get(self.type, 0.0)

    def flow(self, stage: Real) -> Real:
        head = np.maximum(stage - self.level, 0)
        back = 0.0 if isnan(self.tailwater) else max(self.tailwater - self.level, 0)
        return self.number * TYPES[self.type].law(self, head, back)


def _drowned(head: Real, back: float, exponent: float) -> Real:
    """Villemonte's share of a weir's free flow."""
    return (1 - np.minimum(back / np.maximum(head, 1e-300), 1) ** exponent) ** 0.385


def _through(outlet: Outlet, area: float, head: Real, back: float) -> Real:
    """Part full, an orifice is a weir that meets the orifice law at its crown."""
    height = outlet.opening
    full = np.maximum(head, height)
    free = outlet.coefficient * area * ROOT_2G * np.sqrt(full - height / 2)
    free = free * np.minimum(head / height, 1) ** 1.5
    drowned = outlet.coefficient * area * ROOT_2G * np.sqrt(np.maximum(head - back, 0))
    as_weir = free * _drowned(np.minimum(head, height), back, 1.5)
    return np.where(head > height, np.minimum(free, drowned), np.minimum(as_weir, drowned))


def _orifice(outlet: Outlet, head: Real, back: float) -> Real:
    return _through(outlet, pi / 4 * outlet.diameter**2, head, back)


def _slot(outlet: Outlet, head: Real, back: float) -> Real:
    return _through(outlet, outlet.width * outlet.height, head, back)


def _over(length: Real, coefficient: float, head: Real, back: float) -> Real:
    return coefficient * ROOT_2G * length * head**1.5 * _drowned(head, back, 1.5)


def _weir(outlet: Outlet, head: Real, back: float) -> Real:
    return _over(outlet.width, outlet.coefficient, head, back)


def _contracted_weir(outlet: Outlet, head: Real, back: float) -> Real:
    """Past a head of twice the width, Francis's L − 0.2 h would soon make the flow fall."""
    length = np.maximum(outlet.width - 0.2 * head, 0.6 * outlet.width)
    return _over(length, outlet.coefficient, head, back)


def _v_notch(outlet: Outlet, head: Real, back: float) -> Real:
    opening = np.tan(np.radians(outlet.angle) / 2)
    return outlet.coefficient * ROOT_2G * opening * head**2.5 * _drowned(head, back, 2.5)


def _riser(outlet: Outlet, head: Real, back: float) -> Real:
    """The lesser of the flow over its rim and the flow through its mouth."""
    over = _over(pi * outlet.diameter, SHARP_WEIR_COEFFICIENT, head, back)
    mouth = outlet.coefficient * pi / 4 * outlet.diameter**2
    return np.minimum(over, mouth * ROOT_2G * np.sqrt(np.maximum(head - back, 0)))


class OutletType(NamedTuple):
    law: Callable[[Outlet, Real, float], Real]
    sizes: tuple[str, ...]
    coefficient: float
    likely: tuple[float, float]


TYPES = {
    "orifice": OutletType(_orifice, ("diameter",), ORIFICE_COEFFICIENT, (0.35, 1)),
    "slot": OutletType(_slot, ("width", "height"), ORIFICE_COEFFICIENT, (0.35, 1)),
    "sharp weir": OutletType(_weir, ("width",), SHARP_WEIR_COEFFICIENT, (0.25, 0.5)),
    "contracted weir": OutletType(
        _contracted_weir, ("width",), SHARP_WEIR_COEFFICIENT, (0.25, 0.5)
    ),
    "broad weir": OutletType(_weir, ("width",), 0.33, (0.25, 0.5)),
    "v-notch": OutletType(_v_notch, ("angle",), 0.31, (0.25, 0.4)),
    "riser": OutletType(_riser, ("diameter",), ORIFICE_COEFFICIENT, (0.35, 1)),
}
_TYPE_ALIASES = {
    "circular orifice": "orifice",
    "rectangular orifice": "slot",
    "weir": "sharp weir",
    "sharp-crested weir": "sharp weir",
    "broad-crested weir": "broad weir",
    "spillway": "broad weir",
    "v-notch weir": "v-notch",
    "standpipe": "riser",
}
_SIZES = ("diameter", "width", "height", "angle")

OUTLETS = Table(
    (
        Column("id", Text("Name of the outlet"), aliases=spellings("name, label, outlet")),
        Column(
            "type",
            Choice(tuple(TYPES), "Type of outlet", aliases=_TYPE_ALIASES),
            aliases=spellings("kind, device"),
            required=True,
        ),
        Column(
            "level",
            Number(LENGTH, "Level of its invert or crest", least=-1e4, most=1e4),
            aliases=spellings("invert or crest, invert, crest, invert level, stage, elevation"),
            required=True,
        ),
        Column(
            "diameter",
            Number(
                DIAMETER,
                "Diameter of an orifice or riser",
                least=0.005,
                most=6,
                too_low="is it in the unit of a pipe's diameter?",
                too_high="is it in {smaller_diameter}?",
                likely=Likely(0.02, 3, too_high="is it in {smaller_diameter}?"),
            ),
            aliases=spellings("dia, diam, D"),
        ),
        Column(
            "width",
            Number(
                LENGTH,
                "Width of a slot, or length of a crest",
                above=0,
                most=1000,
                likely=Likely(high=60, too_high="is it in {smaller_length}?"),
            ),
            aliases=spellings("crest length, length, L"),
        ),
        Column(
            "height",
            Number(LENGTH, "Height of a slot", above=0, most=6, too_high="is it in m or ft?"),
        ),
        Column("angle", Number(ANGLE, "Angle of a V-notch", least=5, most=175)),
        Column(
            "coefficient",
            Number(
                NUMBER,
                "C in Q = C A √(2 g h), or in Q = C L √(2g) h^1.5",
                above=0,
                most=1,
                too_high="divide a weir's by √(2g), which is 4.43 in metres and 8.02 in feet.",
            ),
            aliases=spellings("discharge coefficient, C, Cd, Cw"),
            hints=("coefficient", "coeff"),
        ),
        Column(
            "number",
            Number(NUMBER, "How many there are: 1 if blank", least=0, most=1e4, whole=True),
            aliases=spellings("count, quantity, qty"),
            hints=("number", "count"),
        ),
        Column(
            "tailwater",
            Number(LENGTH, "Water level downstream: free if blank", least=-1e4, most=1e4),
            aliases=spellings("tailwater level, downstream level"),
            hints=("tailwater",),
        ),
    ),
    "A row for each orifice or weir",
)
OutletTable = Annotated[Rows, OUTLETS]
EXAMPLE_OUTLETS = [
    ["type", "level", "diameter", "width"],
    ["orifice", 100, 0.15, None],
    ["broad weir", 101.4, None, 3],
]


def read_outlets(rows: Rows) -> list[Outlet]:
    require(len(rows) > 0, "outlets has no rows")
    require(len(rows) <= MOST_OUTLETS, f"outlets has over {MOST_OUTLETS} rows")
    types = [TYPES[name] for name in rows["type"]]
    for size in _SIZES:
        needed = np.array([size in each.sizes for each in types])
        blank = np.isnan(rows[size])
        rows.refuse(needed & blank, f"this type of outlet needs a {size}", size)
        rows.refuse(~needed & ~blank, f"this type of outlet has no {size}: clear it", size)
    given = rows["coefficient"]
    low, high = np.transpose([each.likely for each in types])
    doubt = "the coefficient is unusual for this type: a weir's is C in Q = C L √(2g) h^1.5"
    caution_rows(rows, (given < low) | (given > high), doubt, "coefficient")
    wide = (np.array(rows["type"]) == "orifice") & (rows["diameter"] > 1.1)
    caution_rows(rows, wide, "the orifice is very large: check its unit", "diameter")
    columns = rows.columns | {
        "coefficient": np.where(np.isnan(given), [each.coefficient for each in types], given),
        "number": np.nan_to_num(rows["number"], nan=1.0),
    }
    return list(map(Outlet._make, zip(*(columns[name] for name in Outlet._fields), strict=True)))


@declare(
    topic=TOPIC,
    formula="an orifice gives C A √(2 g h), a weir C L √(2g) h^1.5, and a V-notch "
    "C √(2g) tan(θ/2) h^2.5",
    source=f"{HEC22}, section 10.3.3",
    example=(101.6, EXAMPLE_OUTLETS),
)
def pond_outflow(
    stage: Annotated[Real, LEVEL], outlets: OutletTable
) -> Annotated[Real, Result(FLOW, "Flow through all the outlets")]:
    """Flow out of a pond at a water level, through its orifices and weirs together.

    C is by default 0.6 for an orifice, slot or riser's mouth, 0.415 for a sharp weir, 0.33 for a
    broad one and 0.31 for a V-notch. An orifice's head is taken to its centre. Each outlet
    discharges on its own: a pipe that they share must be checked with CULVERT_HEADWATER.
    """
    total: Real = 0.0
    for at, outlet in enumerate(read_outlets(outlets)):
        total = total + step(f"outlet {outlets['id'][at] or at + 1}", outlet.flow(stage), FLOW)
    return total
