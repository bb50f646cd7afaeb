"""The time of concentration, as the sum of the travel times of a flow path's segments."""

from typing import Annotated

from hydrosheet.calc.common.arguments import Slope
from hydrosheet.calc.common.manuals import HEC22, TR55
from hydrosheet.calc.hydrology.rational import TOPIC
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Real, Result
from hydrosheet.core.quantities import LENGTH, MINUTES, NUMBER, RAIN_DEPTH, VELOCITY
from hydrosheet.core.working import caution, require, step

_FOOT, _INCH = 0.3048, 25.4  # in m, and in mm
_LONGEST_SHEET = 300 * _FOOT

# Shallow flow's velocity in m/s at a slope of 1. The first two are TR-55's, which HEC-22 rounds;
# the rest are ten times HEC-22's intercept coefficients, which are for a slope in per cent.
_SHALLOW = {
    "paved": 20.3282 * _FOOT,
    "unpaved": 16.1345 * _FOOT,
    "grassed waterway": 4.57,
    "bare": 3.05,
    "cultivated": 2.74,
    "short grass": 2.13,
    "woodland": 1.52,
    "forest": 0.76,
}
SEGMENTS = ("sheet", *_SHALLOW, "channel")
_ALIASES = {"overland": "sheet", "sheet flow": "sheet", "pipe": "channel", "gutter": "channel"}
_ALIASES |= {"shallow paved": "paved", "shallow unpaved": "unpaved", "open channel": "channel"}


def _sheet_minutes(length: Real, slope: Real, n: Real, rain: Real) -> Real:
    require(n > 0, "sheet flow needs n, the roughness of the surface, which comes after units")
    require(rain > 0, "sheet flow needs rain, the 2-year 24-hour depth, which comes after n")
    caution(
        length > _LONGEST_SHEET * (1 + 1e-9),
        "sheet flow of {given:.4g length} is over the method's maximum, {most:.3g length}",
        given=length,
        most=_LONGEST_SHEET,
    )
    return 60 * 0.007 * (n * length / _FOOT) ** 0.8 / ((rain / _INCH) ** 0.5 * slope**0.4)


def _channel_velocity(slope: Real, n: Real, hydraulic_radius: Real) -> Real:
    require(n > 0, "channel flow needs Manning's n, which comes after units")
    require(hydraulic_radius > 0, "channel flow needs hydraulic_radius: D/4 for a full pipe")
    return hydraulic_radius ** (2 / 3) * slope**0.5 / n


@declare(
    topic=TOPIC,
    formula="sheet: 0.42 (n L)^0.8/(√P2 S^0.4) minutes, in ft and inches; "
    "shallow: L/V with V = k √S; channel: L/V with V by Manning",
    source=f"{TR55}, chapter 3; {HEC22}, section 4.2.2.3",
    example=("sheet", 30, 0.01, "SI", 0.24, 90),
)
def travel_time(
    segment: Annotated[
        str, Choice(SEGMENTS, "Kind of flow; for shallow flow, its surface", aliases=_ALIASES)
    ],
    length: Annotated[Real, Number(LENGTH, "Length of the segment", above=0, most=1e5)],
    slope: Slope,
    n: Annotated[
        Real,
        Number(
            NUMBER,
            "Manning's n, for sheet and channel flow",
            least=0.005,
            most=1,
            too_high="it looks like a Strickler K; give 1/K.",
        ),
    ] = 0.0,
    rain: Annotated[
        Real,
        Number(
            RAIN_DEPTH,
            "Rain of 2 years and 24 hours, for sheet flow",
            above=0,
            most=1000,
            usual=(12, 400),
        ),
    ] = 0.0,
    hydraulic_radius: Annotated[
        Real,
        Number(
            LENGTH,
            "Hydraulic radius when full, for channel flow",
            above=0,
            most=20,
            too_high="is it in {smaller_length}?",
        ),
    ] = 0.0,
) -> Annotated[Real, Result(MINUTES, "Travel time")]:
    """Travel time along one segment of a flow path. Their sum is the time of concentration.

    Give it a column for each argument, and SUM the result. A segment is "sheet", "channel" (a
    pipe or gutter too), or shallow concentrated flow named by its surface. What a segment does
    not need is passed over.
    """
    if segment == "sheet":
        return _sheet_minutes(length, slope, n, rain)
    if segment == "channel":
        velocity = _channel_velocity(slope, n, hydraulic_radius)
    else:
        velocity = _SHALLOW[segment] * slope**0.5
    return length / step("velocity", velocity, VELOCITY) / 60
