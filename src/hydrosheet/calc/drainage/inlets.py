"""What one street inlet takes from the gutter, on a grade or in a sag."""

from math import sqrt
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import GRAVITY, ManningN
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.drainage.gutters import (
    DEPRESSION,
    FOOT,
    TOPIC,
    CrossSection,
    CrossSlope,
    Depression,
    GutterFlow,
    GutterWidth,
    StreetSlope,
    checked_section,
    note_spread,
    spread_of,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, VELOCITY
from hydrosheet.core.working import caution, require, step

ROOT_2G = sqrt(2 * GRAVITY)
_DEEPEST_POND = 3.0  # m
NO_HELP_TO_A_GRATE = "on a grade, HEC-22 gives a grate no credit for a local depression"
LONGEST_GRATE = 3.7  # m: longer is more likely a length in inches


class Grate(NamedTuple):
    """`splash` gives the splash-over velocity in ft/s as a cubic in the length in feet."""

    open_share: float
    splash: tuple[float, float, float, float]


# Openings from HEC-22's table 7.5, and the curves of its figure 7.8 as EPA SWMM 5.2 fits them.
# HEC-22 has no opening for the 45° tilt bar: that is SWMM's too.
GRATES = {
    "P-1-7/8": Grate(0.9, (2.22, 4.03, -0.65, 0.06)),
    "P-1-7/8-4": Grate(0.8, (0.74, 2.44, -0.27, 0.02)),
    "P-1-1/8": Grate(0.6, (1.76, 3.12, -0.45, 0.03)),
    "curved vane": Grate(0.35, (0.30, 4.85, -1.31, 0.15)),
    "tilt bar 45": Grate(0.17, (0.99, 2.64, -0.36, 0.03)),
    "tilt bar 30": Grate(0.34, (0.51, 2.34, -0.2, 0.01)),
    "reticuline": Grate(0.8, (0.28, 2.28, -0.18, 0.01)),
}
_LONGEST_TESTED = 4.0  # ft

INLET = Choice(
    ("curb", "slotted", *GRATES),
    "A curb opening, a slotted drain, or the type of grate",
    aliases={"curb opening": "curb", "kerb": "curb", "slot": "slotted", "vane": "curved vane"}
    | {"P-50": "P-1-7/8", "P-50x100": "P-1-7/8-4", "P-30": "P-1-1/8"},
)
_SMALLER = "is it in {smaller_length}?"
INLET_LENGTH = Number(
    LENGTH,
    "Length of the inlet along the curb",
    least=0.1,
    most=100,
    too_high=_SMALLER,
    likely=Likely(high=10, too_high=_SMALLER),
)
INLET_WIDTH = Number(
    LENGTH,
    "Width of a grate, or of a slot in a sag",
    least=0,
    most=3,
    too_high=_SMALLER,
    likely=Likely(high=1.5, too_high=_SMALLER),
)
OPENING_HEIGHT = Number(
    LENGTH,
    "Height of a curb opening",
    least=0,
    most=0.6,
    too_high=_SMALLER,
    likely=Likely(0.05, 0.3, too_high=_SMALLER),
)
CURB_LENGTH = Number(
    LENGTH,
    "With a grate: whole length of a curb opening beside and upstream of it",
    least=0,
    most=100,
    too_high=_SMALLER,
    likely=INLET_LENGTH.likely,
)
LOCAL_DEPRESSION = Number(
    LENGTH,
    "Further depression at the inlet alone, over gutter_width",
    least=0,
    most=DEPRESSION.most,
    too_high=_SMALLER,
    likely=DEPRESSION.likely,
)
CLOGGING = Number(
    NUMBER, "Share of the capacity lost to debris", least=0, most=1, too_high="is it in %?"
)


class Inlet(NamedTuple):
    """`curb_length` and `height` are of a curb opening, alone or beside the grate."""

    type: str
    length: Real
    width: Real
    height: Real
    curb_length: Real
    clogging: Real

    def require_sizes(self, in_sag: bool) -> None:
        if self.type in GRATES:
            require(self.width > 0, "a grate needs its width")
            caution(
                self.length > LONGEST_GRATE, "a grate {x:.3g length} long is unusual", x=self.length
            )
        else:
            require(self.curb_length == 0, "curb_length is for an opening beside a grate")
        if in_sag:
            no_opening = (self.curb_length == 0) & (self.type != "curb")
            require(no_opening | (self.height > 0), "a curb opening in a sag needs its height")
            require((self.width > 0) | (self.type != "slotted"), "a slot in a sag needs its width")


class Street(NamedTuple):
    """`local` is a further depression at the inlet, which the approaching flow does not feel."""

    section: CrossSection
    slope: Real
    n: Real
    local: Real

    def spread(self, flow: Real) -> Real:
        return spread_of(self.section, flow, self.slope, self.n)


def total_length(street: Street, flow: Real) -> Real:
    """The length of curb opening or slot that takes all the flow."""
    section = street.section
    frontal = section.share_within(section.width, street.spread(flow))
    depressed = section._replace(depression=section.depression + street.local)
    equivalent_slope = section.cross_slope + depressed.extra_slope * frontal
    feet = 0.6 * (flow / FOOT**3) ** 0.42 * street.slope**0.3 / (street.n * equivalent_slope) ** 0.6
    return step("length for the whole flow", feet * FOOT, LENGTH)


def _opening_efficiency(street: Street, flow: Real, length: Real) -> Real:
    share = length / np.maximum(total_length(street, flow), 1e-300)
    return 1 - np.maximum(1 - share, 0) ** 1.8


def _frontal_share(section: CrossSection, spread: Real, width: Real) -> Real:
    """A grate narrower than a depressed gutter takes the gutter's flow in proportion to area."""
    gutter = np.where(section.depression > 0, np.maximum(section.width, width), width)
    whole = section.area(spread)
    by_area = (whole - section.area(spread, width)) / (whole - section.area(spread, gutter))
    return np.where(spread > width, section.share_within(gutter, spread) * by_area, 1.0)


def _grate_efficiency(street: Street, flow: Real, inlet: Inlet) -> Real:
    section, spread = street.section, street.spread(flow)
    velocity = step("velocity", flow / np.maximum(section.area(spread), 1e-300), VELOCITY)
    frontal = step("frontal share Eo", _frontal_share(section, spread, inlet.width))
    feet, speed = inlet.length / FOOT, velocity / FOOT
    a, b, c, d = GRATES[inlet.type].splash
    tested = np.minimum(feet, _LONGEST_TESTED)
    splash_over = a + b * tested + c * tested**2 + d * tested**3
    of_front = step("frontal efficiency Rf", np.clip(1 - 0.09 * (speed - splash_over), 0, 1))
    of_side = 1 / (1 + 0.15 * speed**1.8 / (section.cross_slope * feet**2.3))
    return of_front * frontal + step("side efficiency Rs", of_side) * (1 - frontal)


def efficiency_on_grade(street: Street, flow: Real, inlet: Inlet) -> Real:
    clear = 1 - inlet.clogging
    if inlet.type not in GRATES:
        return clear * _opening_efficiency(street, flow, inlet.length)
    swept: Real = 0.0
    if np.any(inlet.curb_length):
        upstream = np.maximum(inlet.curb_length - inlet.length, 0)
        swept = _opening_efficiency(street, flow, upstream)
    return swept + (1 - swept) * clear * _grate_efficiency(street, (1 - swept) * flow, inlet)


def _opening_capacity(section: CrossSection, depth: Real, length: Real, height: Real) -> Real:
    over_pavement = np.maximum(depth - section.depression, 0)
    depressed = (section.depression > 0) & (length <= 12 * FOOT)
    crest = np.where(depressed, 0.29 * (length + 1.8 * section.width), 0.37 * length)
    orifice = 0.67 * length * height * np.sqrt(np.maximum(depth, height) - height / 2)
    return ROOT_2G * np.minimum(crest * over_pavement**1.5, orifice)


def capacity_in_sag(section: CrossSection, depth: Real, inlet: Inlet) -> Real:
    """The lesser of weir and orifice flow, at a depth at the curb."""
    kind, length, width, height, curb_length, clogging = inlet
    clear = 1 - clogging
    if kind == "curb":
        return clear * _opening_capacity(section, depth, length, height)
    if kind == "slotted":
        weir = 0.31 * np.maximum(depth - section.depression, 0) ** 1.5
        return clear * ROOT_2G * length * np.minimum(weir, 0.8 * width * np.sqrt(depth))
    mean_depth = np.maximum(depth - section.rise(width) + section.area(width) / width, 0)
    weir = clear * ROOT_2G * 0.37 * (length + 2 * width) * mean_depth**1.5
    clear_area = clear * GRATES[kind].open_share * length * width
    orifice = ROOT_2G * 0.67 * clear_area * np.sqrt(mean_depth)
    # As a weir, the grate hides the curb opening behind it.
    opening = _opening_capacity(section, depth, curb_length, height)
    beyond_grate = 1 - length / np.maximum(curb_length, length)
    return np.maximum(opening, np.minimum(weir + beyond_grate * opening, orifice + opening))


def depth_in_sag(section: CrossSection, flow: Real, inlet: Inlet) -> Real:
    failure = "flow {q:flow} would pond over 3 m deep: the inlet is far too small, or clogged"

    def excess(depth: Real) -> Real:
        return capacity_in_sag(section, depth, inlet) - flow

    return find_root(excess, 0.0, _DEEPEST_POND, failure, q=flow)


_ON_GRADE = {"captured": FLOW, "efficiency": NUMBER, "total_length": LENGTH}
_IN_SAG = {"depth": LENGTH, "spread": LENGTH}


@declare(
    topic=TOPIC,
    formula="a grate has E = Rf Eo + Rs (1 − Eo); an opening E = 1 − (1 − L/LT)^1.8, with "
    "LT = 0.6 Q^0.42 S^0.3 (n Se)^−0.6 in feet",
    source=f"{HEC22}, section 7.2",
    example=("curb", 0.05, 3, 0.02, 0.01, 0.016),
)
def inlet_on_grade(
    inlet: Annotated[str, INLET],
    flow: GutterFlow,
    length: Annotated[Real, INLET_LENGTH],
    cross_slope: CrossSlope,
    slope: StreetSlope,
    n: ManningN,
    width: Annotated[Real, INLET_WIDTH] = 0.0,
    gutter_width: GutterWidth = 0.0,
    depression: Depression = 0.0,
    local_depression: Annotated[Real, LOCAL_DEPRESSION] = 0.0,
    curb_length: Annotated[Real, CURB_LENGTH] = 0.0,
    clogging: Annotated[Real, CLOGGING] = 0.0,
    output: Annotated[str, Choice(tuple(_ON_GRADE), "What to return")] = "captured",
) -> Annotated[Real, Result(_ON_GRADE, "The flow, share or length", by="output")]:
    """Flow that a grate, curb opening or slotted drain takes from a gutter on a grade.

    The rest passes on. A grate with a curb_length is a combination inlet, whose clogging is of the
    grate alone. A local depression helps only an opening. "total_length" is the length of opening
    that takes the whole flow; HEC-22 warns that over 3 m (10 ft) tests need longer ones.
    """
    sizes = Inlet(inlet, length, width, 0.0, curb_length, clogging)
    sizes.require_sizes(in_sag=False)
    require((local_depression == 0) | (gutter_width > 0), "a depression needs gutter_width")
    caution((local_depression > 0) & (curb_length == 0) & (inlet in GRATES), NO_HELP_TO_A_GRATE)
    section = checked_section(cross_slope, gutter_width, depression)
    street = Street(section, slope, n, local_depression)
    note_spread(step("spread", street.spread(flow), LENGTH))
    if output == "total_length":
        require(inlet not in GRATES, "total_length is for a curb opening or a slot")
        return total_length(street, flow)
    efficiency = step("efficiency", efficiency_on_grade(street, flow, sizes))
    step("bypass", (1 - efficiency) * flow, FLOW)
    return efficiency if output == "efficiency" else efficiency * flow


@declare(
    topic=TOPIC,
    formula="the greater depth of Q = Cw P √(2g) d^1.5 and Q = Co A √(2 g d)",
    source=f"{HEC22}, section 7.3",
    example=("P-1-7/8", 0.15, 1.2, 0.03, "SI", 0.6),
)
def inlet_in_sag(
    inlet: Annotated[str, INLET],
    flow: GutterFlow,
    length: Annotated[Real, INLET_LENGTH],
    cross_slope: CrossSlope,
    width: Annotated[Real, INLET_WIDTH] = 0.0,
    height: Annotated[Real, OPENING_HEIGHT] = 0.0,
    gutter_width: GutterWidth = 0.0,
    depression: Depression = 0.0,
    curb_length: Annotated[Real, CURB_LENGTH] = 0.0,
    clogging: Annotated[Real, CLOGGING] = 0.0,
    output: Annotated[str, Choice(tuple(_IN_SAG), "What to return")] = "depth",
) -> Annotated[Real, Result(_IN_SAG, "Depth at the curb, or spread", by="output")]:
    """Depth to which water ponds at the curb, for an inlet at a low point to take a flow.

    The depth includes any depression, whether local or along the gutter. A curb opening has a
    horizontal throat. A grate with a curb_length is a combination inlet, whose clogging is of the
    grate alone.
    """
    sizes = Inlet(inlet, length, width, height, curb_length, clogging)
    sizes.require_sizes(in_sag=True)
    section = checked_section(cross_slope, gutter_width, depression)
    depth = step("depth", depth_in_sag(section, flow, sizes), LENGTH)
    spread = step("spread", section.spread(depth), LENGTH)
    note_spread(spread)
    return depth if output == "depth" else spread
