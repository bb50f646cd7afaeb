"""Flow along a street's gutter."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import ManningN
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, LENGTH, SLOPE, VELOCITY
from hydrosheet.core.working import caution, require, step

TOPIC = "Streets and inlets"
FOOT = 0.3048  # m
_IZZARD = 0.56 * FOOT ** (1 / 3)  # HEC-22's constant for feet, in metres
WIDEST_SPREAD = 12.0  # m: more than half of nearly any street

GUTTER_FLOW = Number(
    FLOW,
    "Flow in the gutter",
    least=0,
    most=50,
    too_high="is it in {smaller_flow}?",
    likely=Likely(2e-4, 1.5, too_high="is it in {smaller_flow}?"),
)
CROSS_SLOPE = Number(
    SLOPE,
    "Cross slope of the pavement, as a ratio",
    least=0.001,
    most=0.5,
    too_high="is it in %?",
    likely=Likely(0.005, 0.12, too_low="is it the slope along the street?", too_high="is it in %?"),
)
STREET_SLOPE = Number(
    SLOPE, "Slope along the street, as a ratio", above=0, most=0.4, too_high="is it in %?"
)
GUTTER_WIDTH = Number(
    LENGTH,
    "Width of a depressed gutter",
    least=0,
    most=3,
    too_high="is it in {smaller_length}?",
    likely=Likely(0.15, 1.5),
)
DEPRESSION = Number(
    LENGTH,
    "Depth of the gutter at the curb, below the pavement's cross slope",
    least=0,
    most=0.25,
    too_high="is it in {smaller_length}?",
    likely=Likely(high=0.13, too_high="is it in {smaller_length}?"),
)
GutterFlow = Annotated[Real, GUTTER_FLOW]
CrossSlope = Annotated[Real, CROSS_SLOPE]
StreetSlope = Annotated[Real, STREET_SLOPE]
GutterWidth = Annotated[Real, GUTTER_WIDTH]
Depression = Annotated[Real, DEPRESSION]


class CrossSection(NamedTuple):
    """A pavement against a curb. Over `width` it may fall a further `depression`."""

    cross_slope: Real
    width: Real = 0.0
    depression: Real = 0.0

    @property
    def extra_slope(self) -> Real:
        return self.depression / np.maximum(self.width, 1e-300)

    def rise(self, offset: Real) -> Real:
        """The height of the surface above the foot of the curb, at a distance from the curb."""
        return self.cross_slope * offset + self.extra_slope * np.minimum(offset, self.width)

    def spread(self, depth: Real) -> Real:
        in_gutter = depth / (self.cross_slope + self.extra_slope)
        return np.maximum(in_gutter, (depth - self.depression) / self.cross_slope)

    def beyond(self, offset: Real, spread: Real, power: float) -> Real:
        """From an offset to the water's edge, the integral of the change in depth^power."""

        def term(at: Real) -> Real:
            return np.maximum(self.rise(spread) - self.rise(at), 0) ** power

        edge = term(np.maximum(offset, self.width))
        gutter = (term(offset) - edge) / (self.cross_slope + self.extra_slope)
        return gutter + edge / self.cross_slope

    def area(self, spread: Real, offset: Real = 0.0) -> Real:
        return self.beyond(offset, spread, 2) / 2

    def share_within(self, offset: Real, spread: Real) -> Real:
        """The share of the flow that runs within a distance of the curb."""
        whole = np.maximum(self.beyond(0.0, spread, 8 / 3), 1e-300)
        return 1 - self.beyond(offset, spread, 8 / 3) / whole


def checked_section(cross_slope: Real, width: Real, depression: Real) -> CrossSection:
    require((depression == 0) | (width > 0), "a depression needs gutter_width")
    return CrossSection(cross_slope, width, depression)


def spread_of(section: CrossSection, flow: Real, slope: Real, n: Real) -> Real:
    conveyance = flow * n / (_IZZARD * slope**0.5)
    plain = (conveyance / section.cross_slope ** (5 / 3)) ** (3 / 8)
    if not np.any(section.depression):
        return plain
    return find_root(lambda spread: section.beyond(0.0, spread, 8 / 3) - conveyance, 0, 2 * plain)


def note_spread(spread: Real) -> None:
    caution(
        spread > WIDEST_SPREAD,
        "a spread of {t:.3g length} would pass the crown of most streets: check the units",
        t=spread,
    )


@declare(
    topic=TOPIC,
    formula="Q = 0.377/n Sx^(5/3) √S T^(8/3), which has 0.56 in feet, solved for T",
    source=f"{HEC22}, section 5.3",
    example=(0.05, 0.02, 0.01, 0.016),
)
def gutter_spread(
    flow: GutterFlow,
    cross_slope: CrossSlope,
    slope: StreetSlope,
    n: ManningN,
    gutter_width: GutterWidth = 0.0,
    depression: Depression = 0.0,
) -> Annotated[Real, Result(LENGTH, "Width of the water, from the curb")]:
    """Width of street that a flow along the curb covers.

    A depressed gutter has a width, and a depression: how much lower it is at the curb than the
    pavement's cross slope would be. Give inches as text: "2 in".
    """
    section = checked_section(cross_slope, gutter_width, depression)
    spread = spread_of(section, flow, slope, n)
    note_spread(spread)
    step("depth at the curb", section.rise(spread), LENGTH)
    step("velocity", flow / np.maximum(section.area(spread), 1e-300), VELOCITY)
    return spread


@declare(
    topic=TOPIC,
    formula="Q = 0.377/n Sx^(5/3) √S T^(8/3), which has 0.56 in feet",
    source=f"{HEC22}, section 5.3",
    example=(2.5, 0.02, 0.01, 0.016),
)
def gutter_flow(
    spread: Annotated[Real, Number(LENGTH, "Width of the water, from the curb", least=0, most=100)],
    cross_slope: CrossSlope,
    slope: StreetSlope,
    n: ManningN,
    gutter_width: GutterWidth = 0.0,
    depression: Depression = 0.0,
) -> Annotated[Real, Result(FLOW, "Flow")]:
    """Flow that a gutter carries at a given spread: the inverse of GUTTER_SPREAD."""
    section = checked_section(cross_slope, gutter_width, depression)
    note_spread(spread)
    step("depth at the curb", section.rise(spread), LENGTH)
    return _IZZARD / n * slope**0.5 * section.beyond(0.0, spread, 8 / 3)
