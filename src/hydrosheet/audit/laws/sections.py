"""The geometry of a flow: its area, wetted perimeter, top width, hydraulic radius and depth."""

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.cases import Case, Relation, Values, case
from hydrosheet.audit.matching.forms import PowerLaw, of
from hydrosheet.core.arrays import Real


def rectangle(width: Real, depth: Real) -> Values:
    return {"area": width * depth, "perimeter": width + 2 * depth, "top_width": width}


def closed_box(width: Real, depth: Real) -> Values:
    return {"area": width * depth, "perimeter": 2 * (width + depth), "top_width": width}


def wide(width: Real, depth: Real) -> Values:
    return {"area": width * depth, "perimeter": width, "top_width": np.nan}


def two_banks(width: Real, depth: Real, side_slope: Real, side_slope2: Real) -> Values:
    spread = (side_slope + side_slope2) * depth
    banks = depth * (np.hypot(1, side_slope) + np.hypot(1, side_slope2))
    return {
        "area": (width + spread / 2) * depth,
        "perimeter": width + banks,
        "top_width": width + spread,
    }


def trapezoid(width: Real, depth: Real, side_slope: Real) -> Values:
    """Its banks may be given as rise over run, by their angle to either axis, or by their size."""
    angle = np.arctan(1 / side_slope)
    banks = {"side_slope3": 1 / side_slope, "angle": angle, "angle2": np.pi / 2 - angle}
    sizes = {"length": depth * np.hypot(1, side_slope), "width2": depth * side_slope}
    return two_banks(width, depth, side_slope, side_slope) | banks | sizes


def triangle(depth: Real, side_slope: Real) -> Values:
    return trapezoid(0.0, depth, side_slope) | {"angle3": 2 * np.arctan(side_slope), "width2": 0.0}


def uneven_triangle(depth: Real, side_slope: Real, side_slope2: Real) -> Values:
    return two_banks(0.0, depth, side_slope, side_slope2)


def gutter(depth: Real, side_slope: Real) -> Values:
    return two_banks(0.0, depth, side_slope, 0.0) | {"side_slope3": 1 / side_slope}


def one_wall(width: Real, depth: Real, side_slope: Real) -> Values:
    return two_banks(width, depth, side_slope, 0.0)


def one_bank(width: Real, depth: Real, side_slope: Real) -> Values:
    """A flood plain, whose other side is water."""
    bank = depth * np.hypot(1, side_slope)
    return one_wall(width, depth, side_slope) | {"perimeter": width + bank}


def one_side(width: Real, depth: Real) -> Values:
    return rectangle(width, depth) | {"perimeter": width + depth}


def strip(width: Real, depth: Real, depth2: Real) -> Values:
    """Of a surveyed river, between two soundings."""
    bed = np.hypot(width, depth - depth2)
    return {"area": width * (depth + depth2) / 2, "perimeter": bed, "top_width": width}


def parabola(top_width: Real, depth: Real) -> Values:
    bed = top_width + 8 * depth**2 / (3 * top_width)
    return {"area": 2 / 3 * top_width * depth, "perimeter": bed}


def part_full(diameter: Real, depth_ratio: Real) -> Values:
    """Its angle may be the whole or the half, of the wet arc or of the dry one."""
    angle, full = 2 * np.arccos(1 - 2 * depth_ratio), np.pi * diameter**2 / 4
    area, perimeter = diameter**2 * (angle - np.sin(angle)) / 8, angle * diameter / 2
    top_width, radius = diameter * np.sin(angle / 2), area / perimeter
    return {
        **{"area": area, "perimeter": perimeter, "top_width": top_width},
        **{"depth": depth_ratio * diameter, "radius": diameter / 2, "area2": full},
        **{"angle": angle, "angle2": angle / 2},
        **{"angle3": 2 * np.pi - angle, "angle4": np.pi - angle / 2},
        **{"share": area / full, "share2": area / diameter**2, "share3": radius / diameter},
        **{"share4": 4 * radius / diameter, "hydraulic_radius2": diameter / 4},
    }


def full_pipe(diameter: Real) -> Values:
    area, perimeter = np.pi * diameter**2 / 4, np.pi * diameter
    return {"area": area, "perimeter": perimeter, "radius": diameter / 2, "top_width": np.nan}


def half_pipe(diameter: Real) -> Values:
    area, perimeter = np.pi * diameter**2 / 8, np.pi * diameter / 2
    return {"area": area, "perimeter": perimeter, "radius": diameter / 2, "top_width": diameter}


def hydraulic_lengths(area: Real, perimeter: Real, top_width: Real) -> Values:
    return {
        "hydraulic_radius": area / perimeter,
        "hydraulic_diameter": 4 * area / perimeter,
        "hydraulic_depth": area / top_width,
    }


FULL_PIPE = case("a full pipe", full_pipe, hydraulic_lengths)
RECTANGLE = case("a rectangle", rectangle, hydraulic_lengths)
_ONE_BANK = "it counts only one side of the channel"
_SHAPES = (
    case("a trapezoid", trapezoid),
    case("a trapezoid", two_banks),
    case("a triangle", triangle),
    case("a triangle", uneven_triangle),
    case("a part-full pipe", part_full, depth_ratio=(0.08, 0.46)),
    case("a part-full pipe", part_full, depth_ratio=(0.54, 0.95)),
    case("a half-full pipe", half_pipe),
    case("a full box", closed_box),
    case("a parabola", parabola, top_width=(3, 9)),
    case("a gutter", gutter),
    Case("a wide channel", (wide,), is_special=True),
    Case("a strip of a section", (strip,), is_special=True),
    Case("a channel with one wall", (one_wall,), doubt=_ONE_BANK),
    Case("a flood plain", (one_bank,), doubt=_ONE_BANK),
    Case("a flood plain", (one_side,), doubt=_ONE_BANK),
    *(
        Case(f"a {shape.__name__}", (shape,), {"side_slope": (slope, slope)}, is_special=True)
        for shape in (trapezoid, triangle)
        for slope in (0.25, 0.5, 3**-0.5, 1, 1.5, 2, 2.5, 3, 4)
    ),
)
SECTIONS = (RECTANGLE, FULL_PIPE, *(shape.then(hydraulic_lengths) for shape in _SHAPES))

_SLIPS = frozenset(Slip) - {Slip.NUMBER}

GEOMETRY = Relation(
    "section_geometry",
    "Section geometry",
    SECTIONS,
    "area, perimeter, top width, hydraulic depth, hydraulic diameter, angle, depth, width, share,"
    " depth ratio",
    typed="width, diameter, radius, side slope, depth",
    tolerance=0.004,
    is_common=True,
    has_multiples=True,
    slips=_SLIPS,
    confusions={"perimeter": "top width"},
    named_by="flow area, wetted, top width, hydraulic depth",
)
RADIUS = Relation(
    "hydraulic_radius",
    "The hydraulic radius",
    SECTIONS,
    "hydraulic radius",
    typed=GEOMETRY.typed,
    tolerance=0.004,
    slips=_SLIPS,
    named_by="hydraulic radius",
)


PIPE_AREA = PowerLaw(
    "pipe_area",
    "The area of a circle",
    "area",
    shared.CIRCLE,
    "area, diameter",
    bare=True,
    anchors=(),
    minor=True,
    is_common=True,
)
AREA_OVER_PERIMETER = PowerLaw(
    RADIUS.name,
    RADIUS.title,
    "hydraulic radius",
    of(area=1, perimeter=-1),
    "hydraulic radius",
    (("area", (shared.CIRCLE,)), ("perimeter", (of(np.pi, 0, diameter=1),))),
    bare=True,
    minor=True,
)
