"""Culverts: headwater, and the rating with flow over the road."""

from math import sqrt
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import GRAVITY, MANNING_N
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HDS5
from hydrosheet.calc.drainage.barrels import ENTRANCES, Barrel, Performance
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Result, Table, TableResult, Text
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, NUMBER, SLOPE, VELOCITY
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.working import caution, require, step

TOPIC = "Culverts"
MOST_FLOWS = 500
_HIGHEST_HEADWATER = 100.0  # m
# The depth of tailwater over a paved road as a share of the headwater's, and the flow that is left.
_DROWNED_ROAD = (
    (0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 1.0),
    (1.0, 0.98, 0.92, 0.85, 0.8, 0.7, 0.6, 0.5, 0.0),
)

SHAPE = Choice(
    ("circle", "box"),
    "Shape of the barrel",
    aliases={"circular": "circle", "pipe": "circle", "rectangle": "box", "rectangular": "box"},
)
INLET = Choice(
    tuple(ENTRANCES),
    "The inlet's edge",
    aliases={
        "concrete headwall": "concrete square edge",
        "concrete square edge headwall": "concrete square edge",
        "concrete end section": "concrete square edge",
        "corrugated end section": "corrugated headwall",
        "corrugated mitred": "corrugated mitered",
        "CMP headwall": "corrugated headwall",
        "CMP mitered": "corrugated mitered",
        "CMP projecting": "corrugated projecting",
        "box headwall": "box wingwalls 90 or 15",
        "box square edge": "box wingwalls 90 or 15",
    }
    | {f"box wingwalls {angle}": "box wingwalls 90 or 15" for angle in (15, 90)}
    | {f"box wingwalls {angle}": "box wingwalls 30 to 75" for angle in (30, 45, 60, 75)},
)
TOTAL_FLOW = Number(FLOW, "Flow, through all the barrels", least=0, most=1e4)
TAILWATER = Number(
    LENGTH,
    "Depth of water over the outlet's invert",
    least=0,
    most=30,
    too_high="is it a level? Give the depth.",
    likely=Likely(high=8, too_high="is it a level? Give the depth"),
)
_UNIT_OF_SIZE = "is it in the unit of a pipe's diameter?"
Shape = Annotated[str, SHAPE]
Inlet = Annotated[str, INLET]
Rise = Annotated[
    float,
    Number(
        DIAMETER,
        "Inside diameter, or height of a box",
        least=0.1,
        most=10,
        too_low=_UNIT_OF_SIZE,
        too_high="is it in {smaller_diameter}?",
    ),
]
Span = Annotated[
    float,
    Number(
        DIAMETER,
        "Inside width of a box",
        least=0.1,
        most=20,
        too_low=_UNIT_OF_SIZE,
        too_high="is it in {smaller_diameter}?",
        likely=Likely(high=7, too_high="is it in {smaller_diameter}?"),
    ),
]
Length = Annotated[
    float, Number(LENGTH, "Length of the barrel", above=0, most=1e4, likely=Likely(2, 500))
]
Slope = Annotated[
    float,
    Number(SLOPE, "Slope of the barrel: 0 if level", least=-0.1, most=0.55, too_high="is it in %?"),
]
Roughness = Annotated[float, MANNING_N]
Barrels = Annotated[float, Number(NUMBER, "Number of equal barrels", least=1, most=100, whole=True)]
EntranceLoss = Annotated[
    float, Number(NUMBER, "Entrance loss ke, in place of the inlet's own", above=0, most=3)
]


def _barrel(
    shape: str, inlet: str, sizes: tuple[float, float, float], slope: float, n: float, loss: float
) -> Barrel:
    rise, span, length = sizes
    entrance = ENTRANCES[inlet]
    if entrance.shape != shape:
        suited = ", ".join(name for name, each in ENTRANCES.items() if each.shape == shape)
        raise InputError(f'inlet "{inlet}" is not for a {shape}. Choose from: {suited}')
    if shape == "box":
        require(span > 0, "a box needs span")
    else:
        require(span in (0, rise), "a circle has no span: leave it out")
    caution(inlet.startswith("corrugated") and n < 0.015, "corrugated metal has an n near 0.024")
    caution(slope < 0, "the slope is negative, so the outlet is higher than the inlet")
    entrance = entrance._replace(loss=step("entrance loss ke", loss or entrance.loss))
    return Barrel(entrance, rise, span or rise, length, slope, n)


def _note_headwater(headwater: float, rise: float) -> None:
    message = "the headwater is {ratio:.3g} times the rise: check the units of flow and rise"
    require(headwater < _HIGHEST_HEADWATER, message, ratio=headwater / rise)
    caution(headwater > 4 * rise, message, ratio=headwater / rise)


_OUTPUTS = {
    "headwater": LENGTH,
    "inlet_control": LENGTH,
    "outlet_control": LENGTH,
    "control": NUMBER,
    "outlet_velocity": VELOCITY,
}


@declare(
    topic=TOPIC,
    formula="inlet: HW/D = Hc/D + K x^M − S/2, or c x² + Y − S/2, with x = Q/(A √D); "
    "outlet: HW = ho + (1 + ke) V²/2g + (Sf − S) L",
    source=f"{HDS5}, chapter III and appendix A",
    example=(2, "circle", 1.05, 30, 0.01, 0.013, "concrete square edge"),
    rowwise=True,
)
def culvert_headwater(
    flow: Annotated[float, TOTAL_FLOW],
    shape: Shape,
    rise: Rise,
    length: Length,
    slope: Slope,
    n: Roughness,
    inlet: Inlet,
    tailwater: Annotated[float, TAILWATER] = 0.0,
    span: Span = 0.0,
    barrels: Barrels = 1,
    output: Annotated[str, Choice(tuple(_OUTPUTS), "What to return")] = "headwater",
    entrance_loss: EntranceLoss = 0.0,
) -> Annotated[float | str, Result(_OUTPUTS, "The depth, control or velocity", by="output")]:
    """Depth of water above a culvert's inlet invert: the greater of inlet and outlet control.

    Outlet control is the greater of a backwater profile and HDS-5's full-flow method, which starts
    from the tailwater or (dc + D)/2 and counts only from a headwater of 0.75 D. It is 0 where
    neither reaches the inlet. The approach velocity is neglected. For flow over the road, use
    CULVERT_RATING.
    """
    barrel = _barrel(shape, inlet, (rise, span, length), slope, n, entrance_loss)
    found = barrel.performance(step("flow in each barrel", flow / barrels, FLOW), tailwater)
    _note_headwater(found.headwater, rise)
    trickle = 0 < found.inlet_control < 0.04 * rise
    caution(trickle, "the flow is a trickle in this barrel: check the units of flow and rise")
    for name, quantity in _OUTPUTS.items():
        step(name.replace("_", " "), getattr(found, name), quantity)
    return getattr(found, output)


class Road(NamedTuple):
    """A level crest. Its height and the depths are over the inlet's invert."""

    height: float
    length: float
    coefficient: float

    def flow(self, headwater: float, tailwater: float) -> float:
        head = headwater - self.height
        if self.length == 0 or head <= 0:
            return 0.0
        left = np.interp((tailwater - self.height) / head, *_DROWNED_ROAD)
        return float(left * self.coefficient * sqrt(2 * GRAVITY) * self.length * head**1.5)


def _share_flow(
    barrel: Barrel, barrels: float, road: Road, flow: float, tailwater: float
) -> tuple[float, Performance]:
    """The flow through the barrels, at whose headwater the road carries the rest.

    This bisects, because the headwater may step where the control changes.
    """
    found = barrel.performance(flow / barrels, tailwater)
    behind = tailwater - barrel.slope * barrel.length
    if road.flow(found.headwater, behind) == 0:
        return flow, found
    low, high = 0.0, flow
    for _ in range(24):
        middle = (low + high) / 2
        trial = barrel.performance(middle / barrels, tailwater)
        if middle + road.flow(trial.headwater, behind) < flow:
            low = middle
        else:
            high, found = middle, trial
    return high, found


FLOWS = Table(
    (
        Column("id", Text("Name of the flood"), aliases=spellings("name, event, return period")),
        Column("flow", TOTAL_FLOW, aliases=spellings("Q, discharge, total flow"), required=True),
        Column(
            "tailwater", TAILWATER, aliases=("TW", "tailwater depth"), hints=("tailwater", "tw")
        ),
    ),
    "Flows, each with its tailwater; a blank one is a free outlet",
)
RATING_COLUMNS = ResultColumns(
    {
        "id": None,
        "flow": FLOW,
        "tailwater": LENGTH,
        "headwater": LENGTH,
        "culvert flow": FLOW,
        "road flow": FLOW,
        "inlet control": LENGTH,
        "outlet control": LENGTH,
        "control": None,
        "outlet velocity": VELOCITY,
    }
)


@declare(
    topic=TOPIC,
    formula="CULVERT_HEADWATER, at the flow that is left after kt C √(2g) L h^1.5 over the road",
    source=f"{HDS5}, chapter III",
    example=(
        [["flow", "tailwater"], [1, 0.4], [2, 0.6], [4, 0.8]],
        *("circle", 1.05, 30, 0.01, 0.013, "concrete square edge", "SI", 0, 1, 2.2, 20),
    ),
)
def culvert_rating(
    flows: Annotated[Rows, FLOWS],
    shape: Shape,
    rise: Rise,
    length: Length,
    slope: Slope,
    n: Roughness,
    inlet: Inlet,
    span: Span = 0.0,
    barrels: Barrels = 1,
    road_height: Annotated[
        float,
        Number(
            LENGTH,
            "Height of the road's crest over the inlet's invert",
            least=0,
            most=60,
            too_high="is it a level? Give the height.",
            likely=Likely(high=20, too_high="is it a level? Give the height"),
        ),
    ] = 0.0,
    road_length: Annotated[
        float, Number(LENGTH, "Length of road that overflows", least=0, most=1e4)
    ] = 0.0,
    road_coefficient: Annotated[
        float,
        Number(
            NUMBER,
            "The road's C in Q = C L √(2g) h^1.5",
            least=0.1,
            most=0.6,
            too_high="divide it by √(2g), which is 4.43 in metres and 8.02 in feet.",
        ),
    ] = 0.33,
    entrance_loss: EntranceLoss = 0.0,
) -> Annotated[Report, TableResult("A row for each flow", dimensional=True)]:
    """Rating of a culvert: for each flow the headwater, its control, and the flow over the road.

    The road is a level weir, drowned as HDS-5 has it for a paved one. HDS-5's coefficient runs
    from 0.31 for shallow flow over gravel to 0.385; the default is that of a broad weir.
    """
    require(0 < len(flows) <= MOST_FLOWS, f"flows must have from 1 to {MOST_FLOWS} rows")
    require((road_height > 0) == (road_length > 0), "give both road_height and road_length")
    require(not 0 < road_height < rise, "the road is below the top of the culvert")
    barrel = _barrel(shape, inlet, (rise, span, length), slope, n, entrance_loss)
    road = Road(road_height, road_length, road_coefficient)
    tailwaters = np.nan_to_num(flows["tailwater"])
    rows = []
    for name, flow, tailwater in zip(flows["id"], flows["flow"], tailwaters, strict=True):
        through, found = _share_flow(barrel, barrels, road, flow, tailwater)
        _note_headwater(found.headwater - road_height, rise)
        controls = (found.inlet_control, found.outlet_control, found.control)
        shares = (through, flow - through)
        rows.append(
            (name, flow, tailwater, found.headwater, *shares, *controls, found.outlet_velocity)
        )
    columns = map(list, zip(*rows, strict=True))
    return RATING_COLUMNS.report(dict(zip(RATING_COLUMNS, columns, strict=True)), beside=flows)
