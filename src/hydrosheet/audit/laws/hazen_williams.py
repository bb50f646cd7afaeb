"""Hazen-Williams: S = 10.67 (Q/C)^1.852 / D^4.871."""

import numpy as np

from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.calc.pipes.headloss import HW_CONSTANT, HW_DIAMETER_EXPONENT, HW_FLOW_EXPONENT

_N, _M = HW_FLOW_EXPONENT, HW_DIAMETER_EXPONENT
_BY_RESISTANCE = of(hazen_resistance=1, flow=_N, length=-1), of(1, 1, hazen_resistance=1, flow=_N)

PRODUCT = PowerLaw(
    "hazen_williams",
    "Hazen-Williams",
    "slope",
    of(
        HW_CONSTANT * (np.pi / 4) ** _N * 4 ** (2 * _N - _M),
        velocity=_N,
        hazen_c=-_N,
        hydraulic_radius=2 * _N - _M,
    ),
    "slope, head, pressure, pressure gradient, hazen resistance, velocity, flow, diameter,"
    " hazen c, length",
    (
        ("slope", (shared.FALL, shared.BY_PRESSURE, *_BY_RESISTANCE)),
        ("hydraulic radius", (of(0.25, 0, diameter=1), of(area=1, perimeter=-1))),
        *(shared.VELOCITY, ("area", (shared.CIRCLE,)), shared.PRESSURE),
    ),
    {
        "head": (Call("HEADLOSS_HW"),),
        "flow": (Call("FLOW_HW"),),
        "diameter": (Call("DIAMETER_HW"),),
        "hazen resistance": (Call("RESISTANCE_HW"),),
    },
    tolerance=0.035,
    doubtful_beyond=0.015,
    exponent_tolerance=0.0045,
    is_universal=True,
)
