"""The wetted geometry of a channel or sewer."""

from functools import cache
from math import asin, pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.uniform import TOPIC, WIDEST_PIPE
from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import AREA, LENGTH, SIDE_SLOPE
from hydrosheet.core.working import require, step

# The height of each closed section of fixed proportions, in widths. A box has a height of its own.
HEIGHTS = {"circle": 1.0, "egg": 1.5}
CLOSED_ALIASES = {"circular": "circle", "pipe": "circle", "ovoid": "egg", "ovoïde": "egg"}
_OPEN_ALIASES = {"rectangular": "rectangle", "trapezoidal": "trapezoid", "triangular": "triangle"}

Shape = Annotated[
    str,
    Choice(
        ("rectangle", "trapezoid", "triangle", *HEIGHTS, "box"),
        "Section",
        aliases=_OPEN_ALIASES | CLOSED_ALIASES | {"trapezium": "trapezoid", "trapèze": "trapezoid"},
    ),
]
Width = Annotated[
    Real,
    Number(
        LENGTH,
        "Bed width (0 for a triangle), egg's width, or diameter: not in mm or inches",
        least=0,
        most=1e5,
    ),
]
SideSlope = Annotated[
    Real, Number(SIDE_SLOPE, "Side slope, horizontal over vertical", least=0, most=1000)
]
Height = Annotated[
    Real,
    Number(
        LENGTH,
        "Inside height of a box",
        least=0,
        most=WIDEST_PIPE,
        too_high="is it in {smaller_length}?",
    ),
]


class Section(NamedTuple):
    area: Real
    wetted_perimeter: Real
    top_width: Real

    @property
    def hydraulic_radius(self) -> Real:
        return self.area / (self.wetted_perimeter + (self.wetted_perimeter == 0))

    @property
    def hydraulic_depth(self) -> Real:
        return self.area / (self.top_width + (self.area == 0))


def _trapezoid(depth: Real, width: Real, side_slope: Real) -> Section:
    return Section(
        (width + side_slope * depth) * depth,
        width + 2 * depth * np.hypot(1, side_slope),
        width + 2 * side_slope * depth,
    )


def circle(depth: Real, diameter: Real) -> Section:
    angle = 4 * np.arctan2(np.sqrt(depth), np.sqrt(diameter - depth))
    square = angle * angle
    # angle − sin(angle) loses its digits in a shallow flow; its series does not.
    series = angle * square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)))
    segment = np.where(angle < 0.08, series, angle - np.sin(angle))[()]
    return Section(
        diameter**2 / 8 * segment, diameter * angle / 2, 2 * np.sqrt(depth * (diameter - depth))
    )


def _egg(depth: Real, width: Real) -> Section:
    """The 3:2 egg: with a crown of radius r, an invert of r/2 and sides of 3r."""
    r = width / 2
    y = depth / r
    invert = circle(np.minimum(y, 0.2), 1.0)
    below_spring = 2 - np.clip(y, 0.2, 2)
    across = np.sqrt(9 - below_spring**2)
    turned = asin(0.6) - np.arcsin(below_spring / 3)
    sides = 1.8 * 2.4 - below_spring * across + 9 * turned - 4 * (1.8 - below_spring)
    arch = circle(np.clip(y, 2, 3) - 1, 2.0)
    area = invert.area + np.where(y > 0.2, sides, 0) + np.where(y > 2, arch.area - pi / 2, 0)
    perimeter = (
        invert.wetted_perimeter
        + np.where(y > 0.2, 6 * turned, 0)
        + np.where(y > 2, arch.wetted_perimeter - pi, 0)
    )
    top = np.where(y > 2, arch.top_width, np.where(y > 0.2, 2 * across - 4, invert.top_width))
    return Section(area * r * r, perimeter * r, top * r)


def section(shape: str, depth: Real, width: Real, side_slope: Real = 0.0) -> Section:
    """The section under a free surface, so that a box is a rectangle."""
    if shape == "circle":
        return circle(depth, width)
    return _egg(depth, width) if shape == "egg" else _trapezoid(depth, width, side_slope)


def is_closed(shape: str) -> bool:
    return shape in HEIGHTS or shape == "box"


def crown(shape: str, width: Real, height: Real = 0.0) -> Real:
    """The depth at which a closed section is full."""
    return height if shape == "box" else HEIGHTS[shape] * width


def full_section(shape: str, width: Real, height: Real = 0.0) -> Section:
    """A closed section flowing full, with its roof wet."""
    if shape == "box":
        return Section(width * height, 2 * (width + height), 0 * width)
    return section(shape, crown(shape, width), width)


def require_shape(shape: str, width: Real, side_slope: Real, height: Real = 0.0) -> None:
    """Refuse dimensions that the shape does not have, or lacks."""
    if shape == "box":
        require(height > 0, 'a box needs height: without a roof it is a "rectangle"')
    else:
        require(height == 0, f'the {shape} has no height: leave it out, or choose "box"')
    if shape == "triangle":
        require(width == 0, 'a triangle has a width of 0: with a bed it is a "trapezoid"')
    else:
        require(width > 0, f"the {shape}'s width is 0: is its cell blank?")
    if shape in ("triangle", "trapezoid"):
        require(side_slope > 0, f"a {shape} needs side_slope, which comes after units")
    else:
        require(side_slope == 0, f"the {shape} has no side_slope: leave it out")
    if is_closed(shape):
        require(
            width <= WIDEST_PIPE,
            "width {w:length}: is it in {smaller_length}? Here it is in the unit of the depth",
            w=width,
        )


@cache
def peak_depth_ratio(shape: str, output: str) -> float:
    """Where R (for "velocity") or A R^(2/3) (for "flow") is greatest, over the height.

    There k P dA = A dP, with k 1 or 2.5. Under a crown of diameter 1, dA = T dy and dP = 2 dy/T.
    """
    height, k = HEIGHTS[shape], 2.5 if output == "flow" else 1.0

    def rise(ratio: float) -> Real:
        area, perimeter, top = section(shape, ratio * height, 1.0)
        return k * perimeter * top**2 - 2 * area

    return float(find_root(rise, 0.7, 1.0))


_OUTPUTS = {
    "area": AREA,
    "wetted_perimeter": LENGTH,
    "hydraulic_radius": LENGTH,
    "top_width": LENGTH,
    "hydraulic_depth": LENGTH,
}
_SYMBOLS = {"A": "area", "P": "wetted_perimeter", "R": "hydraulic_radius", "T": "top_width"}


@declare(
    topic=TOPIC,
    formula="R = A/P; a trapezoid has A = (b + m h) h and P = b + 2h √(1 + m²), "
    "a circle A = D² (θ − sin θ)/8 and P = D θ/2",
    source=f"{REZAK}, Table 3, with its misprints corrected",
    example=("circle", 0.21, 0.3, "hydraulic_radius"),
)
def channel_geometry(
    shape: Shape,
    depth: Annotated[Real, Number(LENGTH, "Depth of water", above=0, most=1000)],
    width: Width,
    output: Annotated[
        str,
        Choice(
            tuple(_OUTPUTS), "What to return", aliases=_SYMBOLS | {"perimeter": "wetted_perimeter"}
        ),
    ],
    side_slope: SideSlope = 0.0,
    height: Height = 0.0,
) -> Annotated[Real, Result(_OUTPUTS, "The area or length", by="output")]:
    """Wetted area, perimeter, hydraulic radius or top width of a section at a depth.

    A circle's diameter is in the unit of the depth, not in mm or inches. The egg is the classic
    one, 1.5 times as high as it is wide. A box that is full has its roof wet.
    """
    require_shape(shape, width, side_slope, height)
    if is_closed(shape):
        top = crown(shape, width, height)
        message = "depth {y:length} is above the crown at {h:length}: are they in one unit?"
        require(depth <= top * (1 + 1e-12), message, y=depth, h=top)
        if output == "hydraulic_depth":
            require(depth < top, "a full section has no free surface, so no hydraulic depth")
        depth = np.minimum(depth, top)
    wet = section(shape, depth, width, side_slope)
    if shape == "box":
        roof = np.where(depth >= height * (1 - 1e-12), width, 0.0)
        wet = Section(wet.area, wet.wetted_perimeter + roof, wet.top_width - roof)
    for name, value in zip(wet._fields, wet, strict=True):
        step(name.replace("_", " "), value, _OUTPUTS[name])
    return getattr(wet, output)
