"""The part-full curves of a closed section, as ratios to the full bore."""

from typing import Annotated

from hydrosheet.calc.channels.depths import TWO_DEPTHS
from hydrosheet.calc.channels.sections import CLOSED_ALIASES, HEIGHTS, peak_depth_ratio, section
from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.sewers.pipes import TOPIC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import caution, require, step

SOURCE = f"Exact geometry and Manning's law with constant n, for chart Ab.5 of {REZAK}"

ClosedShape = Annotated[str, Choice(tuple(HEIGHTS), "Section", aliases=CLOSED_ALIASES)]


def _ratios(shape: str, depth_ratio: Real) -> dict[str, Real]:
    wet, full = (section(shape, ratio * HEIGHTS[shape], 1.0) for ratio in (depth_ratio, 1.0))
    area = step("area ratio", wet.area / full.area)
    radius = step("radius ratio", wet.hydraulic_radius / full.hydraulic_radius)
    velocity = step("velocity ratio", radius ** (2 / 3))
    return {"flow": area * velocity, "velocity": velocity, "area": area, "hydraulic_radius": radius}


@declare(
    topic=TOPIC,
    formula="V/Vfull = (R/Rfull)^(2/3), and Q/Qfull = A/Afull · V/Vfull",
    source=SOURCE,
    example=(0.7, "flow"),
)
def partfull_ratio(
    depth_ratio: Annotated[
        Real, Number(NUMBER, "Depth over height", least=0, most=1, too_high="is it in %?")
    ],
    output: Annotated[
        str, Choice(("flow", "velocity", "area", "hydraulic_radius"), "Which ratio to return")
    ],
    shape: ClosedShape = "circle",
) -> Annotated[Real, Result(NUMBER, "Ratio to the full-bore value")]:
    """Flow, velocity, area or hydraulic radius of a part-full sewer, over its full-bore value."""
    return _ratios(shape, depth_ratio)[output]


@declare(
    topic=TOPIC,
    formula="the lower depth ratio at which PARTFULL_RATIO gives the flow ratio",
    source=SOURCE,
    example=(0.4,),
)
def partfull_depth(
    flow_ratio: Annotated[Real, Number(NUMBER, "Flow over full-bore flow", least=0)],
    shape: ClosedShape = "circle",
) -> Annotated[Real, Result(NUMBER, "Depth over height")]:
    """Depth ratio of a part-full sewer from its flow ratio.

    From a flow ratio of 1 to 1.0757 (1.0632 for an egg) there are two depths: this is the lower.
    Beyond that the sewer is surcharged, which is an error.
    """
    peak = peak_depth_ratio(shape, "flow")
    most = _ratios(shape, peak)["flow"]
    message = "flow_ratio {r:.6g} is above {most:.5g}: the sewer is surcharged, or it is in %"
    require(flow_ratio <= most, message, r=flow_ratio, most=most)
    caution(flow_ratio > 1, TWO_DEPTHS)
    depth_ratio = find_root(lambda ratio: _ratios(shape, ratio)["flow"] - flow_ratio, 0.0, peak)
    _ratios(shape, depth_ratio)  # for the working
    return depth_ratio


@declare(
    topic=TOPIC,
    formula="the depth ratio at which A R^(2/3), or R, is greatest",
    source=SOURCE,
    example=("flow",),
    rowwise=True,
)
def partfull_peak(
    output: Annotated[str, Choice(("flow", "velocity"), "Whose peak")],
    shape: ClosedShape = "circle",
) -> Annotated[Real, Result(NUMBER, "Depth over height")]:
    """Depth ratio at which a closed section has its greatest flow or velocity."""
    peak = peak_depth_ratio(shape, output)
    step(f"{output} ratio", _ratios(shape, peak)[output])
    return peak
