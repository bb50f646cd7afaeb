"""The flow or diameter that gives a head loss: the laws of `headloss`, solved backwards.

Each function takes its law's arguments, with the head loss in the place of the unknown.
"""

from collections.abc import Callable
from math import pi
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import (
    AZIZ,
    EPANET,
    FASTEST,
    GRAVITY,
    LIKELY_HEAD,
    PIPE_DIAMETER,
    WATER_VISCOSITY,
    Diameter,
    Gravity,
    MinorK,
    PipeLength,
    Roughness,
    Viscosity,
)
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.pipes.headloss import (
    HW_CONSTANT,
    HW_DIAMETER_EXPONENT,
    HW_FLOW_EXPONENT,
    Convention,
    DiameterExponent,
    FlowExponent,
    GivenFactor,
    HazenConstant,
    HazenWilliamsC,
    headloss_darcy,
    headloss_dw,
    headloss_hw,
)
from hydrosheet.core.arrays import Real, magnitude
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH

_JUST_UNDER = 1 - 1e-9  # keeps the end of a bracket inside what the laws accept

SignedLoss = Annotated[
    Real, Number(LENGTH, "Head loss, negative against the pipe's direction", likely=LIKELY_HEAD)
]
AllowedLoss = Annotated[Real, Number(LENGTH, "Head loss allowed", above=0, likely=LIKELY_HEAD)]
DesignFlow = Annotated[Real, Number(FLOW, "Flow", above=0)]
FoundFlow = Annotated[Real, Result(FLOW, "Flow, with the sign of the head loss")]
FoundDiameter = Annotated[Real, Result(DIAMETER, "Inside diameter")]


def greatest_flow(diameter: Real) -> Real:
    """The largest flow that the loss laws accept in a pipe."""
    return _JUST_UNDER * FASTEST * pi / 4 * diameter**2


def _flow_for(headloss: Real, loss: Callable[[Real], Real], diameter: Real) -> Real:
    target = magnitude(headloss) ** 0.5  # the root of the loss is nearly linear in the flow
    size = find_root(
        lambda flow: loss(flow) ** 0.5 - target,
        0.0,
        greatest_flow(diameter),
        "headloss {h:length} would take a velocity over 300 m/s: is it a pressure?",
        h=headloss,
    )
    flow = size * (1 - 2 * (headloss < 0))
    loss(flow)  # for its working and warnings
    return flow


def _diameter_for(
    headloss: Real, loss: Callable[[Real], Real], flow: Real, roughness: Real = 0.0
) -> Real:
    least, most = PIPE_DIAMETER.limits
    narrowest = np.maximum(4 * roughness, (flow / greatest_flow(1.0)) ** 0.5) / _JUST_UNDER
    diameter = find_root(
        lambda diameter: (headloss / loss(diameter)) ** 0.2 - 1,
        np.clip(narrowest, least, most),
        most,
        "no real pipe, up to 20 m wide, loses {h:length} at {q:flow}: "
        "check the units of flow, head loss and roughness",
        h=headloss,
        q=flow,
    )
    loss(diameter)  # for its working and warnings
    return diameter


@declare(
    topic="Pressure pipes",
    formula="Q such that HEADLOSS_DW gives the head loss",
    source="Darcy-Weisbach, with Colebrook (1939)",
    example=(5, 0.3, 1000, 0.0001),
    on_floats=True,
)
def flow_dw(
    headloss: SignedLoss,
    diameter: Diameter,
    length: PipeLength,
    roughness: Roughness,
    viscosity: Viscosity = WATER_VISCOSITY,
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> FoundFlow:
    """Flow in a full pipe for a given head loss, by Darcy-Weisbach and Colebrook-White."""
    rest = length, roughness, viscosity, minor_k, gravity
    return _flow_for(headloss, lambda flow: headloss_dw(flow, diameter, *rest), diameter)


@declare(
    topic="Pressure pipes",
    formula="Q = (π D²/4) √(2 g h / (f L/D + K))",
    source=f"{AZIZ}, 5.4",
    example=(5, 0.3, 1000, 0.02),
    on_floats=True,
)
def flow_darcy(
    headloss: SignedLoss,
    diameter: Diameter,
    length: PipeLength,
    f: GivenFactor,
    convention: Convention = "darcy",
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> FoundFlow:
    """Flow in a full pipe for a given head loss and friction factor."""
    rest = length, f, convention, minor_k, gravity
    return _flow_for(headloss, lambda flow: headloss_darcy(flow, diameter, *rest), diameter)


@declare(
    topic="Pressure pipes",
    formula="Q such that HEADLOSS_HW gives the head loss",
    source=f"{EPANET}, table 3.1",
    example=(5, 0.3, 1000, 130),
    on_floats=True,
)
def flow_hw(
    headloss: SignedLoss,
    diameter: Diameter,
    length: PipeLength,
    c: HazenWilliamsC,
    minor_k: MinorK = 0.0,
    constant: HazenConstant = HW_CONSTANT,
    flow_exponent: FlowExponent = HW_FLOW_EXPONENT,
    diameter_exponent: DiameterExponent = HW_DIAMETER_EXPONENT,
) -> FoundFlow:
    """Flow in a full pipe for a given head loss, by Hazen-Williams."""
    rest = length, c, minor_k, constant, flow_exponent, diameter_exponent
    return _flow_for(headloss, lambda flow: headloss_hw(flow, diameter, *rest), diameter)


@declare(
    topic="Pressure pipes",
    formula="D such that HEADLOSS_DW gives the head loss",
    source="Darcy-Weisbach, with Colebrook (1939)",
    example=(0.1, 5, 1000, 0.0001),
    on_floats=True,
)
def diameter_dw(
    flow: DesignFlow,
    headloss: AllowedLoss,
    length: PipeLength,
    roughness: Roughness,
    viscosity: Viscosity = WATER_VISCOSITY,
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> FoundDiameter:
    """Diameter that carries a flow with a given head loss, by Darcy-Weisbach and Colebrook."""
    rest = length, roughness, viscosity, minor_k, gravity
    return _diameter_for(headloss, lambda d: headloss_dw(flow, d, *rest), flow, roughness)


@declare(
    topic="Pressure pipes",
    formula="D⁵ = 8 (f L + K D) Q² / (g π² h)",
    source=f"{AZIZ}, 5.4, problem 3",
    example=(0.1, 5, 1000, 0.02),
    on_floats=True,
)
def diameter_darcy(
    flow: DesignFlow,
    headloss: AllowedLoss,
    length: PipeLength,
    f: GivenFactor,
    convention: Convention = "darcy",
    minor_k: MinorK = 0.0,
    gravity: Gravity = GRAVITY,
) -> FoundDiameter:
    """Diameter that carries a flow with a given head loss and friction factor."""
    rest = length, f, convention, minor_k, gravity
    return _diameter_for(headloss, lambda d: headloss_darcy(flow, d, *rest), flow)


@declare(
    topic="Pressure pipes",
    formula="D such that HEADLOSS_HW gives the head loss",
    source=f"{EPANET}, table 3.1",
    example=(0.1, 5, 1000, 130),
    on_floats=True,
)
def diameter_hw(
    flow: DesignFlow,
    headloss: AllowedLoss,
    length: PipeLength,
    c: HazenWilliamsC,
    minor_k: MinorK = 0.0,
    constant: HazenConstant = HW_CONSTANT,
    flow_exponent: FlowExponent = HW_FLOW_EXPONENT,
    diameter_exponent: DiameterExponent = HW_DIAMETER_EXPONENT,
) -> FoundDiameter:
    """Diameter that carries a flow with a given head loss, by Hazen-Williams."""
    rest = length, c, minor_k, constant, flow_exponent, diameter_exponent
    return _diameter_for(headloss, lambda d: headloss_hw(flow, d, *rest), flow)
