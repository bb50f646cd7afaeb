"""The Darcy friction factor."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.core.arrays import Real, Words
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import caution, explaining, require, step

LAMINAR_BELOW = 2000.0
TURBULENT_FROM = 4000.0

_TWO_LOG10 = 2 / math.log(10)  # 2 log10(y) = _TWO_LOG10 ln(y)

REYNOLDS = Number(NUMBER, "Reynolds number", above=0, most=1e12)
RELATIVE_ROUGHNESS = Number(
    NUMBER,
    "Roughness divided by diameter",
    least=0,
    most=0.5,
    usual=(0, 0.05),
    too_high="are roughness and diameter in the same unit?",
)

Reynolds = Annotated[Real, REYNOLDS]
RelativeRoughness = Annotated[Real, RELATIVE_ROUGHNESS]
Factor = Annotated[Real, Result(NUMBER, "Darcy friction factor")]
ColebrookConstant = Annotated[
    Real,
    Number(NUMBER, "Divisor of the roughness: 3.7, or 3.71 as in some tables", least=3, most=4),
]


def colebrook(reynolds: Real, relative_roughness: Real, constant: Real = 3.7) -> Real:
    """The root of Colebrook's equation, to machine precision, for Re of 2000 or more.

    With z = 1/(c√f) and c = 2/ln 10 the equation is z + ln(a + z) = ln(R), where R = Re/(2.51 c)
    and a = R k/(3.7 D). Two third-order steps solve it (Clamond, 2009).
    """
    log = math.log if type(reynolds) is float and type(relative_roughness) is float else np.log
    scaled = reynolds * (1 / (2.51 * _TWO_LOG10))
    a = scaled * relative_roughness / constant
    z = log(scaled) - 0.2
    for _ in (1, 2):
        y = a + z
        y1 = y + 1.0
        error = (z + log(y / scaled)) / y1
        z = z - (y1 + 0.5 * error) * error * y / (y1 + error * (1.0 + error / 3.0))
    return 1 / _TWO_LOG10**2 / (z * z)


def colebrook_slope(reynolds: Real, relative_roughness: Real, constant: Real, f: Real) -> Real:
    """d ln f / d ln Re along Colebrook's curve, at its root f."""
    a = reynolds * relative_roughness / (2.51 * _TWO_LOG10 * constant)
    return -2 / (1 + a + 1 / (_TWO_LOG10 * f**0.5))


def _colebrook_at_any_reynolds(reynolds: Real, relative_roughness: Real, constant: Real) -> Real:
    """Colebrook's root where the two quick steps would not be enough."""
    from scipy.special import wrightomega

    scaled = reynolds / (2.51 * _TWO_LOG10)
    rough = relative_roughness / constant
    z = wrightomega(scaled * rough + np.log(scaled)) - scaled * rough
    for _ in (1, 2):  # Newton's method wins back the digits lost in that subtraction
        z = z - (rough + z / scaled - np.exp(-z)) / (1 / scaled + np.exp(-z))
    return 1 / (_TWO_LOG10 * z) ** 2


def _bridge(reynolds: Real, relative_roughness: Real, constant: Real) -> tuple[Real, Real]:
    """The cubic in Re that meets 64/Re and Colebrook in value and slope: f, and df/dRe."""
    span = TURBULENT_FROM - LAMINAR_BELOW
    start = 64 / LAMINAR_BELOW
    start_slope = -start / LAMINAR_BELOW * span
    end = colebrook(TURBULENT_FROM, relative_roughness, constant)
    end_slope = colebrook_slope(TURBULENT_FROM, relative_roughness, constant, end)
    end_slope = end_slope * end / TURBULENT_FROM * span
    square = 3 * (end - start) - 2 * start_slope - end_slope
    cube = 2 * (start - end) + start_slope + end_slope
    t = (reynolds - LAMINAR_BELOW) / span
    f = start + t * (start_slope + t * (square + t * cube))
    return f, (start_slope + t * (2 * square + 3 * t * cube)) / span


def darcy_factor(reynolds: Real, relative_roughness: Real, constant: Real = 3.7) -> Real:
    """f in any regime: laminar, the bridge, or Colebrook."""
    if type(reynolds) is float:
        if reynolds >= TURBULENT_FROM:
            return colebrook(reynolds, relative_roughness, constant)
        if reynolds <= LAMINAR_BELOW:
            return 64 / reynolds
        return _bridge(reynolds, relative_roughness, constant)[0]
    if np.min(reynolds, initial=np.inf) >= TURBULENT_FROM:
        return colebrook(reynolds, relative_roughness, constant)
    return darcy_factor_and_slope(reynolds, relative_roughness, constant)[0]


def darcy_factor_and_slope(
    reynolds: Real, relative_roughness: Real, constant: Real = 3.7
) -> tuple[Real, Real]:
    """f in any regime and d ln f / d ln Re, which Newton's method needs; for arrays."""
    turbulent = np.maximum(reynolds, TURBULENT_FROM)
    f = colebrook(turbulent, relative_roughness, constant)
    slope = colebrook_slope(turbulent, relative_roughness, constant, f)
    slow = reynolds < TURBULENT_FROM
    if not np.any(slow):
        return f, slope
    between = np.clip(reynolds, LAMINAR_BELOW, TURBULENT_FROM)
    bridge, bridge_slope = _bridge(between, relative_roughness, constant)
    laminar = reynolds <= LAMINAR_BELOW
    return (
        np.where(laminar, 64 / reynolds, np.where(slow, bridge, f)),
        np.where(laminar, -1.0, np.where(slow, bridge_slope * between / bridge, slope)),
    )


def regime_name(reynolds: Real) -> Words:
    transitional = np.where(reynolds < TURBULENT_FROM, "transitional", "turbulent")
    return np.where(reynolds <= LAMINAR_BELOW, "laminar", transitional)


def note_regime(reynolds: Real) -> None:
    """Show the regime in the working, and warn where no law holds."""
    if explaining():
        step("regime", regime_name(reynolds))
        caution(
            (reynolds > LAMINAR_BELOW) & (reynolds < TURBULENT_FROM),
            "Re {re:.0f} is transitional: f is interpolated, and uncertain",
            re=reynolds,
        )


@declare(
    topic="Pressure pipes",
    formula="1/√f = −2 log10(k/(3.7 D) + 2.51/(Re √f))",
    source="Colebrook (1939), J. Inst. Civil Engineers 11",
    example=(100000, 0.0001),
    on_floats=True,
)
def colebrook_f(
    reynolds: Reynolds,
    relative_roughness: RelativeRoughness,
    regime: Annotated[str, Choice(("auto", "turbulent"), "Law below Re 4000")] = "auto",
    constant: ColebrookConstant = 3.7,
) -> Factor:
    """Darcy friction factor from the Colebrook-White equation, to machine precision.

    With regime "auto" it is 64/Re up to Re 2000, Colebrook from 4000, and between them a cubic
    that is continuous in value and slope. With "turbulent" it is Colebrook at any Re.
    """
    if regime == "auto":
        note_regime(reynolds)
        return darcy_factor(reynolds, relative_roughness, constant)
    slow = reynolds < TURBULENT_FROM
    caution(slow, "Re {re:.4g} is below 4000, where Colebrook's law starts", re=reynolds)
    if not np.any(slow):
        return colebrook(reynolds, relative_roughness, constant)
    return np.where(
        slow,
        _colebrook_at_any_reynolds(
            np.minimum(reynolds, TURBULENT_FROM), relative_roughness, constant
        ),
        colebrook(np.maximum(reynolds, TURBULENT_FROM), relative_roughness, constant),
    )


def _from_log(multiplier: float, argument: Real, reynolds: Real) -> Real:
    """f from 1/√f = −multiplier log10(argument), the shape of the explicit formulas."""
    require(
        argument < 1, "Re {re:.4g} is far too low for this formula: use COLEBROOK_F", re=reynolds
    )
    caution(
        reynolds < TURBULENT_FROM,
        "Re {re:.4g} is not turbulent, so this formula does not hold: use COLEBROOK_F",
        re=reynolds,
    )
    return 1 / step("1/√f", -multiplier * np.log10(argument)) ** 2


@declare(
    topic="Pressure pipes",
    formula="f = 0.25 / [log10(k/(3.7 D) + 5.74/Re^0.9)]²",
    source="Swamee and Jain (1976), J. Hydraulics Division 102(5)",
    example=(100000, 0.0001),
)
def swamee_jain_f(
    reynolds: Annotated[Real, replace(REYNOLDS, usual=(5e3, 1e8))],
    relative_roughness: RelativeRoughness,
) -> Factor:
    """Darcy friction factor from Swamee and Jain's approximation to Colebrook, as EPANET uses.

    It can be 3 % from COLEBROOK_F, which is exact. Use it to match another calculation.
    """
    return _from_log(2, relative_roughness / 3.7 + 5.74 / reynolds**0.9, reynolds)


@declare(
    topic="Pressure pipes",
    formula="1/√f = −1.8 log10[(k/(3.7 D))^1.11 + 6.9/Re]",
    source="Haaland (1983), J. Fluids Engineering 105(1)",
    example=(100000, 0.0001),
)
def haaland_f(
    reynolds: Annotated[Real, replace(REYNOLDS, usual=(4e3, 1e8))],
    relative_roughness: RelativeRoughness,
) -> Factor:
    """Darcy friction factor from Haaland's approximation to Colebrook.

    It can be 1.5 % from COLEBROOK_F, which is exact. Use it to match another calculation.
    """
    return _from_log(1.8, (relative_roughness / 3.7) ** 1.11 + 6.9 / reynolds, reynolds)


@declare(
    topic="Pressure pipes",
    formula="f = 0.3164 / Re^0.25",
    source=f"{REZAK}, III.3.2.2",
    example=(50000,),
    on_floats=True,
)
def blasius_f(
    reynolds: Annotated[Real, replace(REYNOLDS, usual=(4e3, 1e5))],
    constant: Annotated[
        Real, Number(NUMBER, "Numerator: 0.3164, or 0.316 as in Rezak", least=0.3, most=0.33)
    ] = 0.3164,
) -> Factor:
    """Darcy friction factor of a smooth pipe, by Blasius."""
    return constant / reynolds**0.25


@declare(
    topic="Pressure pipes",
    formula="1/√f = 2 log10(D/(2 k)) + 1.74",
    source=f"{REZAK}, III.3.2.2",
    example=(0.001,),
)
def prandtl_f(
    relative_roughness: Annotated[Real, replace(RELATIVE_ROUGHNESS, least=None, above=0)],
) -> Factor:
    """Darcy friction factor of a fully rough pipe, by Prandtl.

    It holds once Re √f k/D is over about 200, and is too low before that.
    """
    root = step("1/√f", 2 * np.log10(1 / (2 * relative_roughness)) + 1.74)
    step("fully rough from Re", 200 * root / relative_roughness)
    return 1 / root**2


@declare(
    topic="Pressure pipes",
    formula="laminar up to Re 2000, turbulent from Re 4000",
    source=f"{REZAK}, III.3.2.1, with Moody's critical zone",
    example=(100000,),
)
def flow_regime(
    reynolds: Annotated[Real, replace(REYNOLDS, above=None, least=0)],
) -> Annotated[Words, Result(help='"laminar", "transitional" or "turbulent"')]:
    """The regime of flow in a full pipe, in a word."""
    return regime_name(reynolds)
