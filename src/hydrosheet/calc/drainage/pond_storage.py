"""The water that a pond holds, from its shape or from its contours."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import SideSlope, circle
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.core.arrays import Floats, Indices, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Choice, Column, Number, Result, Table
from hydrosheet.core.quantities import AREA, LENGTH, VOLUME
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import caution, require, step

TOPIC = "Detention ponds"
MOST_STAGES = 10_000

LEVEL = Number(LENGTH, "Water level", least=-1e4, most=1e4)
STAGE = Column(
    "stage",
    LEVEL,
    aliases=spellings("""
    level, water level, elevation, elev, contour, depth, head, h, cote, niveau, cota, nivel"""),
    required=True,
)
SURFACE = Column(
    "area",
    Number(AREA, "Area of the water's surface", least=0, most=1e10),
    aliases=spellings("surface area, plan area, contour area, surface, superficie, A"),
    required=True,
)
ContourTable = Annotated[Rows, Table((STAGE, SURFACE), "The area inside each contour")]
Method = Annotated[
    str,
    Choice(
        ("conic", "average"),
        "Volume between contours",
        aliases={"average end area": "average", "frustum": "conic"},
    ),
]


def rising(rows: Rows) -> tuple[Indices, Indices]:
    """The order that sorts a table by stage, and each row's place in that order."""
    require(len(rows) >= 2, f"{rows.name} needs at least 2 rows")
    require(len(rows) <= MOST_STAGES, f"{rows.name} has over {MOST_STAGES:,} rows")
    order = rows["stage"].argsort(kind="stable")
    ranks = order.argsort()
    repeated = np.diff(rows["stage"][order], prepend=-np.inf) == 0
    rows.refuse(repeated[ranks], "this stage is there twice", "stage")
    return order, ranks


class Basin(NamedTuple):
    """Contours in rising order. Between two, the area changes evenly, or its root does."""

    stages: Floats
    areas: Floats
    method: str

    def area(self, stage: Real) -> Real:
        if self.method == "average":
            return np.interp(stage, self.stages, self.areas)
        return np.interp(stage, self.stages, np.sqrt(self.areas)) ** 2

    def _slice(self, depth: Real, below: Real, above: Real) -> Real:
        if self.method == "average":
            return depth * (below + above) / 2
        return depth * (below + np.sqrt(below * above) + above) / 3

    def storage(self, stage: Real) -> Real:
        slices = self._slice(np.diff(self.stages), self.areas[:-1], self.areas[1:])
        at = self.stages[1:-1].searchsorted(stage)
        part = self._slice(stage - self.stages[at], self.areas[at], self.area(stage))
        return np.cumsum(np.append(0.0, slices))[at] + part


def read_basin(contours: Rows, method: str) -> Basin:
    order, ranks = rising(contours)
    stages, areas = contours["stage"][order], contours["area"][order]
    empty = (areas == 0) & (stages > stages[0])
    contours.refuse(empty[ranks], "only the lowest contour can have no area", "area", DomainError)
    caution(
        np.diff(areas) < 0,
        "the area shrinks above the contour at {z:length}: is each the whole area inside it?",
        z=stages[:-1],
    )
    caution(
        areas.max() < 5 and stages[-1] - stages[0] > 0.3,
        "the pond covers only {a:.3g area}: for ha or acres, put the unit in the heading",
        a=areas.max(),
    )
    return Basin(stages, areas, method)


@declare(
    topic=TOPIC,
    formula="between contours, V = d (A1 + √(A1 A2) + A2)/3, or d (A1 + A2)/2",
    source=f"{HEC22}, equations 10.18 and 10.19",
    example=(101.5, [["stage", "area"], [100, 400], [101, 750], [102, 1200]]),
)
def pond_storage(
    stage: Annotated[Real, LEVEL], contours: ContourTable, method: Method = "conic"
) -> Annotated[Real, Result(VOLUME, "Volume below that level")]:
    """Volume that a pond holds up to a water level, from the areas of its contours.

    The lowest contour is the floor. Areas are in m² or ft² unless their heading gives a unit.
    """
    basin = read_basin(contours, method)
    floor, top = basin.stages[[0, -1]]
    require(
        (stage >= floor - 1e-9) & (stage <= top + 1e-9),
        "stage {z:length} is outside the contours, which run from {floor:length} to {top:length}",
        z=stage,
        floor=floor,
        top=top,
    )
    step("area", basin.area(stage), AREA)
    return basin.storage(np.clip(stage, floor, top))


@declare(
    topic=TOPIC,
    formula="a rectangle holds L W d + (L + W) z d² + 4/3 z² d³, and an ellipse π/4 of that",
    source=f"{HEC22}, section 10.3.2",
    example=("rectangle", 1.6, 26, 13, "SI", 3),
)
def basin_volume(
    shape: Annotated[
        str,
        Choice(
            ("rectangle", "ellipse", "pipe"),
            "Shape of the floor, or a level pipe",
            aliases={"rectangular": "rectangle", "trapezoid": "rectangle", "circle": "ellipse"},
        ),
    ],
    depth: Annotated[
        Real,
        Number(LENGTH, "Depth of water", least=0, most=100, too_high="is it a level, or in mm?"),
    ],
    length: Annotated[Real, Number(LENGTH, "Length of the floor or pipe", above=0, most=1e5)],
    width: Annotated[
        Real,
        Number(LENGTH, "Width of the floor, or diameter: not in mm or inches", above=0, most=1e5),
    ],
    side_slope: SideSlope = 0.0,
) -> Annotated[Real, Result(VOLUME, "Volume")]:
    """Volume of water in a basin of regular shape, or in a level pipe, at a depth.

    With no side_slope the walls are vertical. A circle is an ellipse as long as it is wide.
    """
    if shape == "pipe":
        require(side_slope == 0, "a pipe has no side_slope: leave it out")
        require(width <= 20, "width {w:length}: is it in {smaller_length}?", w=width)
        return length * circle(np.minimum(depth, width), width).area
    caution(
        (side_slope > 0) & (side_slope < 1),
        "a side slope of {z:.3g} is steeper than 45°: it is horizontal over vertical",
        z=side_slope,
    )
    plan = 1.0 if shape == "rectangle" else np.pi / 4
    spread = side_slope * depth
    step("area", plan * (length + 2 * spread) * (width + 2 * spread), AREA)
    return plan * depth * (length * width + (length + width) * spread + 4 / 3 * spread**2)
