"""Friction factors other than the logarithms of `colebrook`."""

from collections.abc import Mapping

import numpy as np

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.cases import Case, Relation, Step, Values
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.audit.readings import Limit, Limits
from hydrosheet.calc.pipes.friction import LAMINAR_BELOW, TURBULENT_FROM, colebrook_f
from hydrosheet.core.arrays import Real

BLASIUS_UP_TO = 2e5
TSAL_BELOW = 0.018

_TURBULENT = {"reynolds": (2e4, 2e6), "relative_roughness": (5e-5, 4e-3)}


def _when_laminar(reynolds: float) -> Limit | None:
    """What is said of a law for turbulent flow."""
    if reynolds < LAMINAR_BELOW:
        reason = f"Re is {reynolds:.4g}: the flow is laminar, and f is 64/Re"
        return Limit("fault", reason, 64 / reynolds)
    if reynolds < TURBULENT_FROM:
        reason = f"Re is {reynolds:.0f}: the flow is transitional, and no law holds"
        return Limit("unsure", reason, is_a_choice=True)
    return None


def _of_laminar(values: Mapping[str, float]) -> Limit | None:
    reason = f"Re is {values['reynolds']:.0f}, and 64/Re holds only for laminar flow"
    return Limit("unsure", reason) if values["reynolds"] > TURBULENT_FROM else None


def _of_blasius(values: Mapping[str, float]) -> Limit | None:
    if values["reynolds"] > BLASIUS_UP_TO:
        return Limit("unsure", f"Re is {values['reynolds']:.3g}, and it holds up to about 1e5")
    return _when_laminar(values["reynolds"])


LAMINAR = PowerLaw(
    "laminar",
    "Laminar friction",
    "friction",
    of(64, reynolds=-1),
    "friction",
    minor=True,
    limit=_of_laminar,
)
BLASIUS = PowerLaw(
    "blasius",
    "Blasius",
    "friction",
    of(0.3164, reynolds=-0.25),
    "friction",
    calls={"friction": (Call("BLASIUS_F"),)},
    minor=True,
    is_universal=True,
    limit=_of_blasius,
)
KARMAN = PowerLaw(
    "karman",
    "Colebrook-White",
    "karman",
    of(2**0.5, diameter=1.5, gravity=0.5, slope=0.5, kinematic_viscosity=-1),
    "karman",
    (("slope", (shared.FALL, shared.RUN)), shared.HYDRAULIC_DIAMETER, shared.VISCOSITY),
    is_inner=True,
    is_universal=True,
)


def in_a_pipe(
    reynolds: Real, relative_roughness: Real, diameter: Real, kinematic_viscosity: Real
) -> Values:
    return {
        "roughness": relative_roughness * diameter,
        "velocity": reynolds * kinematic_viscosity / diameter,
    }


def moody(reynolds: Real, relative_roughness: Real) -> Values:
    return {"friction": 0.0055 * (1 + (2e4 * relative_roughness + 1e6 / reynolds) ** (1 / 3))}


def altshul(reynolds: Real, relative_roughness: Real) -> Values:
    return {"friction": 0.11 * (relative_roughness + 68 / reynolds) ** 0.25}


def tsal(friction: Real) -> Values:
    return {"friction": 0.0028 + 0.85 * friction}


def shifrinson(relative_roughness: Real) -> Values:
    return {"friction": 0.11 * relative_roughness**0.25}


def churchill(reynolds: Real, relative_roughness: Real) -> Values:
    a = (2.457 * np.log(1 / ((7 / reynolds) ** 0.9 + 0.27 * relative_roughness))) ** 16
    b = (37530 / reynolds) ** 16
    return {"friction": 8 * ((8 / reynolds) ** 12 + (a + b) ** -1.5) ** (1 / 12)}


def colebrook(reynolds: Real, relative_roughness: Real) -> Values:
    return {"friction": colebrook_f(reynolds, relative_roughness)}


def smooth(reynolds: Real) -> Values:
    return colebrook(reynolds, 0 * reynolds)


def fully_rough(relative_roughness: Real) -> Values:
    return {"friction": 0.25 / np.log10(relative_roughness / 3.7) ** 2}


def _pipe(title: str, *steps: Step) -> Case:
    return Case(title, (in_a_pipe, *steps), _TURBULENT)


def of_turbulent(values: Mapping[str, float]) -> Limit | None:
    return _when_laminar(values["reynolds"]) if "reynolds" in values else None


def _of_altshul(values: Mapping[str, float]) -> Limit | None:
    """Tsal's correction is for the small factors alone."""
    if not values.keys() >= {"reynolds", "relative roughness"}:
        return of_turbulent(values)
    plain = float(altshul(values["reynolds"], values["relative roughness"])["friction"])
    is_corrected = abs(values["friction"] / (0.0028 + 0.85 * plain) - 1) < 1e-4
    if is_corrected and plain > 1.06 * TSAL_BELOW:
        reason = f"Tsal's correction is for f under {TSAL_BELOW}, and f is {plain:.4g}"
        return Limit("fault", reason, plain)
    return of_turbulent(values)


def _explicit(
    name: str,
    title: str,
    numbers: tuple[float, ...],
    *cases: Case,
    limit: Limits | None = of_turbulent,
) -> Relation:
    slips = frozenset({Slip.BRACKET, Slip.SIGN, Slip.NUMBER})
    return Relation(
        name,
        title,
        cases,
        "friction",
        typed="roughness",
        numbers=numbers,
        slips=slips,
        is_empirical=True,
        limit=limit,
    )


MOODY = _explicit("moody", "Moody's formula", (0.0055, 0.001375, 20000, 1e6), _pipe("", moody))
ALTSHUL = _explicit(
    "altshul",
    "Altshul",
    (0.11, 68, 0.0028, 0.85),
    _pipe("", altshul),
    _pipe("Tsal's correction", altshul, tsal),
    _pipe("a rough pipe", shifrinson),
    limit=_of_altshul,
)
CHURCHILL = _explicit(
    "churchill", "Churchill", (2.457, 0.27, 37530), _pipe("", churchill), limit=None
)
ANY_OTHER = Relation(
    "friction_factor",
    "The friction factor",
    (
        _pipe("", colebrook),
        _pipe("a smooth pipe", smooth),
        _pipe("a fully rough pipe", fully_rough),
    ),
    "friction",
    typed="roughness",
    numbers=(3.7, 1.14, 1.74),
    tolerance=0.05,
    is_empirical=True,
    variant="it is an approximation of Colebrook-White",
)
