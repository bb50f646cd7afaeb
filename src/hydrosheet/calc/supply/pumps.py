"""Head, power, duty point and suction of a pump."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import (
    AZIZ,
    EPANET,
    GRAVITY,
    LIKELY_DEMAND,
    LIKELY_HEAD,
    WATER_DENSITY,
    WATER_VISCOSITY,
    Density,
    Diameter,
    Flow,
    Gravity,
    MinorK,
    PipeLength,
    Pressure,
    Roughness,
    Velocity,
    Viscosity,
    WaterTemperature,
)
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.fluids.properties import (
    Altitude,
    atmospheric_pressure,
    water_density,
    water_vapour_pressure,
)
from hydrosheet.calc.pipes.headloss import HAZEN_WILLIAMS_C, headloss_dw, headloss_hw
from hydrosheet.calc.pipes.sizing import greatest_flow
from hydrosheet.calc.supply.pump_curves import power_law, standard_points
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, POWER
from hydrosheet.core.working import SILENT, caution, listening, require, step

_EXAMPLE_CURVE = ([[0], [0.05], [0.08]], [[52], [44], [30]])
# The powers of the ratio of speeds, and of the ratio of sizes of similar pumps.
_AFFINITY = {"flow": (1, 3), "head": (2, 2), "power": (3, 5)}

StaticHead = Annotated[
    Real,
    Number(LENGTH, "Delivery level less suction level", least=-5e3, most=5e3, likely=LIKELY_HEAD),
]
CurveFlows = Annotated[
    Floats,
    Series(
        FLOW,
        "Flows on one pump's curve",
        least=0,
        most=1e3,
        likely=Likely(high=20, too_high="is it in {smaller_flow}?"),
    ),
]
CurveHeads = Annotated[
    Floats, Series(LENGTH, "Heads at those flows", least=0, most=1e4, likely=LIKELY_HEAD)
]
Pumps = Annotated[Real, Number(NUMBER, "Like pumps in parallel", least=1, most=100, whole=True)]
SPEED = Number(
    NUMBER,
    "Speed over that of the curve",
    least=0.01,
    most=10,
    usual=(0.5, 1.2),
    too_high="is it in rpm or %?",
)


class _Curve(NamedTuple):
    """One pump's head by flow. It is known from `first` to `last`, and falls from `peak` on."""

    head: Callable[[Real], Real]
    first: float
    peak: float
    last: float


def _curve(flows: Floats, heads: Floats) -> _Curve:
    """A curve through a pump's points, drawn as EPANET draws it."""
    if len(flows) == 1:
        require(flows[0] > 0 and heads[0] > 0, "a curve of one point needs a flow and a head")
    points = standard_points(sorted(zip(flows.tolist(), heads.tolist(), strict=True)))
    flows, heads = np.transpose(points)
    require(np.all(np.diff(flows) > 0), "flows has the same flow twice")
    top = int(heads.argmax())
    require(
        np.all(np.diff(heads[top:]) <= 0) and heads[-1] < heads[top],
        "heads must fall as the flow rises: is this a pump's curve?",
    )
    if law := power_law(points, "flows and heads"):
        return _Curve(law.head, 0, 0, law.run_out)
    return _Curve(lambda flow: np.interp(flow, flows, heads), flows[0], flows[top], flows[-1])


@declare(
    topic="Pumps",
    formula="H = static head + head loss + V²/2g + p/(ρ g)",
    source=f"{AZIZ}, chapter 5, total lift",
    example=(35, 6.2),
    on_floats=True,
)
def pump_head(
    static_head: StaticHead,
    headloss: Annotated[
        Real, Number(LENGTH, "Friction and minor losses", least=0, likely=LIKELY_HEAD)
    ],
    velocity: Velocity = 0.0,
    pressure: Pressure = 0.0,
    density: Density = WATER_DENSITY,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(LENGTH, "Total head")]:
    """Total head that a pump must give.

    Velocity and pressure are those at the outlet. Leave the velocity out if the losses already
    have an exit loss.
    """
    velocity_head = step("velocity head", velocity**2 / (2 * gravity), LENGTH)
    pressure_head = step("pressure head", pressure / (density * gravity), LENGTH)
    return static_head + headloss + velocity_head + pressure_head


@declare(
    topic="Pumps",
    formula="P = ρ g Q H / η",
    source=f"{AZIZ}, 5.4",
    example=(0.05, 44),
    on_floats=True,
)
def pump_power(
    flow: Flow,
    head: Annotated[Real, Number(LENGTH, "Total head", least=0, most=1e4, likely=LIKELY_HEAD)],
    efficiency: Annotated[
        Real,
        Number(
            NUMBER,
            "Efficiency, as a fraction",
            above=0,
            most=1,
            too_high="is it in %?",
            likely=Likely(low=0.1, too_low="is it a per cent of a fraction?"),
        ),
    ] = 1.0,
    density: Density = WATER_DENSITY,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(POWER, "Power")]:
    """Power given to the water or, with an efficiency, power at the shaft.

    With the product of the pump's and the motor's efficiencies it is the power drawn.
    """
    return step("water power", density * gravity * flow * head, POWER) / efficiency


@declare(
    topic="Pumps",
    formula="H = s² × the curve's head at Q / (N s), for N pumps at speed s",
    source=f"{EPANET}, pump curves",
    example=(*_EXAMPLE_CURVE, 0.06),
)
def pump_curve(
    flows: CurveFlows,
    heads: CurveHeads,
    flow: Annotated[
        Real, Number(FLOW, "Flow of all the pumps together", least=0, likely=LIKELY_DEMAND)
    ],
    pumps: Pumps = 1.0,
    speed: Annotated[Real, SPEED] = 1.0,
) -> Annotated[Real, Result(LENGTH, "Head")]:
    """Head of a pump, or of several in parallel, at a flow.

    One point gives a parabola with 4/3 of its head at no flow. Three points, the first at no
    flow, give H = A − B Q^C. Others are joined by straight lines, and never extended.
    """
    curve = _curve(flows, heads)
    each = step("flow on the curve", flow / (pumps * speed), FLOW)
    require(
        (each >= curve.first * (1 - 1e-12)) & (each <= curve.last * (1 + 1e-12)),
        "{q:flow} for one pump is off its curve, which runs from {a:flow} to {b:flow}",
        q=each,
        a=curve.first,
        b=curve.last,
    )
    beyond = (each > flows.max() * (1 + 1e-12)) & (len(flows) > 1)
    caution(beyond, "the flow is beyond the last point given for the pump")
    return speed**2 * np.maximum(curve.head(each), 0)


@declare(
    topic="Pumps",
    formula="Q such that PUMP_CURVE = static head + HEADLOSS_DW (or HEADLOSS_HW)",
    source=f"{EPANET}, pump curves; Darcy-Weisbach, with Colebrook (1939)",
    example=(*_EXAMPLE_CURVE, 35, 0.25, 1800, 0.0001),
)
def pump_duty_point(
    flows: CurveFlows,
    heads: CurveHeads,
    static_head: StaticHead,
    diameter: Diameter,
    length: PipeLength,
    roughness: Roughness,
    output: Annotated[str, Choice(("flow", "head"), "What to return")] = "flow",
    minor_k: MinorK = 0.0,
    pumps: Pumps = 1.0,
    speed: Annotated[Real, SPEED] = 1.0,
    viscosity: Viscosity = WATER_VISCOSITY,
    c: Annotated[
        Real, replace(HAZEN_WILLIAMS_C, help="Hazen-Williams C, with a roughness of 0")
    ] = 0.0,
) -> Annotated[Real, Result({"flow": FLOW, "head": LENGTH}, "Total flow, or head", by="output")]:
    """Flow or head at which a pump's curve meets the system curve of its rising main.

    The curve is that of PUMP_CURVE. For a main of several diameters use EQUIVALENT_LENGTH, or
    HARDY_CROSS.
    """
    require((c == 0) | (roughness == 0), "give either roughness or c, and 0 for the other")
    curve = _curve(flows, heads)
    by_c = c > 0

    def system(flow: Real) -> Real:  # no flow goes through the law that a row does not use
        loss: Real = 0.0
        if np.any(by_c):
            loss = headloss_hw(flow * by_c, diameter, length, np.maximum(c, 1), minor_k)
        if not np.all(by_c):
            loss += headloss_dw(flow * (c == 0), diameter, length, roughness, viscosity, minor_k)
        return static_head + loss

    def excess(flow: Real) -> Real:
        return speed**2 * curve.head(flow / (pumps * speed)) - system(flow)

    low, high = pumps * speed * curve.peak, pumps * speed * curve.last
    high = np.maximum(low, np.minimum(high, greatest_flow(diameter)))
    with listening(SILENT):
        at_low, at_high = excess(low), excess(high)
    require(
        at_low >= 0,
        "the pump is {h:.4g length} short of the system's head, even at the top of its curve",
        h=-at_low,
    )
    require(
        at_high <= 0,
        "the pump runs off the end of its curve, with {h:.4g length} of head to spare",
        h=at_high,
    )
    flow = step("flow", find_root(excess, low, high), FLOW)
    caution(
        speed**2 * curve.head(curve.first) < static_head,
        "the static head is above the start of the pump's curve: it may not start to deliver",
    )
    step("head loss", system(flow) - static_head, LENGTH)
    head = step("head", pump_curve(flows, heads, flow, pumps, speed), LENGTH)
    return flow if output == "flow" else head


@declare(
    topic="Pumps",
    formula="Q ∝ N D³, H ∝ N² D² and P ∝ N³ D⁵; a trimmed impeller counts as a change of N",
    source="The affinity laws, for similar flow in similar pumps",
    example=(44, 0.9, "head"),
    on_floats=True,
)
def pump_affinity(
    value: Annotated[Real, Number(NUMBER, "Flow, head or power, in any unit", least=0)],
    ratio: Annotated[Real, replace(SPEED, help="New over old speed or diameter", usual=None)],
    quantity: Annotated[str, Choice(tuple(_AFFINITY), "What the value is")],
    change: Annotated[str, Choice(("speed", "trim", "size"), "What the ratio is of")] = "speed",
) -> Annotated[Real, Result(NUMBER, "The new value, in the same unit")]:
    """Flow, head or power of a pump at another speed, impeller trim or size.

    It moves a point on the pump's curve. With a static head the duty point moves differently:
    give the speed to PUMP_DUTY_POINT.
    """
    if change == "trim":
        caution((ratio < 0.8) | (ratio > 1.25), "a trim of over 20 % needs the maker's curve")
    return value * step("factor", ratio ** _AFFINITY[quantity][change == "size"])


@declare(
    topic="Pumps",
    formula="NPSH = (air pressure − vapour pressure)/(ρ g) + suction head − head loss",
    source="Bernoulli's equation, from an open sump to the pump's inlet",
    example=(-3, 0.6, 20),
)
def npsh_available(
    suction_head: Annotated[
        Real,
        Number(LENGTH, "Water level above the pump, negative for a lift", least=-100, most=5e3),
    ],
    headloss: Annotated[
        Real,
        Number(
            LENGTH,
            "Losses in the suction pipe",
            least=0,
            likely=Likely(high=10, too_high="is it in {smaller_length}?"),
        ),
    ],
    temperature: WaterTemperature,
    altitude: Altitude = 0.0,
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(LENGTH, "Net positive suction head")]:
    """Net positive suction head available to a pump that draws water from an open sump."""
    weight = water_density(temperature) * gravity
    air = step("head of the air", atmospheric_pressure(altitude) / weight, LENGTH)
    vapour = step("head of the vapour", water_vapour_pressure(temperature) / weight, LENGTH)
    available = air - vapour + suction_head - headloss
    caution(available <= 0, "no head is left: the water would boil before it reached the pump")
    return available


@declare(
    topic="Pumps",
    formula="submergence = D / (H + D)",
    source=f"{AZIZ}, chapter 5, air lift pumps",
    example=(15, 35),
    on_floats=True,
)
def airlift_submergence(
    lift: Annotated[Real, Number(LENGTH, "Lift above the pumping level", above=0, most=5e3)],
    depth: Annotated[Real, Number(LENGTH, "Depth of the air inlet below it", above=0, most=5e3)],
) -> Annotated[Real, Result(NUMBER, "Submergence, as a fraction")]:
    """Submergence of an air-lift pump. It needs 0.25 to work at all, and is best near 0.7."""
    submergence = depth / (lift + depth)
    caution(submergence < 0.25, "with a submergence under 25 % an air lift does not work")
    return submergence
