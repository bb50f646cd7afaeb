"""The laws that are products of powers, and every form that they take when solved or expanded."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import pi
from typing import NamedTuple

from hydrosheet.audit.matching.roles import ROLES, Role
from hydrosheet.calc.pipes.headloss import HW_CONSTANT, HW_DIAMETER_EXPONENT, HW_FLOW_EXPONENT


class Product(NamedTuple):
    """A constant times quantities to powers, in SI. `cost` makes a rare way less likely."""

    constant: float
    powers: dict[str, float]
    cost: float = 0.25


def of(constant: float = 1.0, cost: float = 0.25, **powers: float) -> Product:
    return Product(constant, {name.replace("_", " "): p for name, p in powers.items()}, cost)


@dataclass(frozen=True, eq=False)
class Law:
    """`first` is `equals`; each of `ways` may be written out in it, in turn.

    `tolerance` is how far a customary rounded constant may be from the exact one. A `bare` law
    has nothing but labels to be known by. A `minor` one is reported only where it is certain.
    """

    name: str
    title: str
    first: str
    equals: Product
    solved_for: str
    ways: tuple[tuple[str, tuple[Product, ...]], ...] = ()
    tolerance: float = 0.012
    exponent_tolerance: float = 0.0
    bare: bool = False
    minor: bool = False


@dataclass(frozen=True, eq=False)
class Form:
    """`out` is `constant` times each role to its power; `scale` is the law's own power in it."""

    law: Law
    out: Role
    terms: tuple[tuple[Role, float], ...]
    constant: float
    cost: float
    scale: float


_N = HW_FLOW_EXPONENT
CIRCLE = of(pi / 4, 0, diameter=2)
_VELOCITY = "velocity", (of(1, 0, flow=1, area=-1),)
_ROUND = "area", (CIRCLE, of(pi, 0.75, radius=2))
_SECTION = "area", (*_ROUND[1], of(width=1, depth=1))
_MASS = "flow", (of(1, 1, mass_flow=1, density=-1),)
_VISCOSITY = "kinematic viscosity", (of(1, 0, dynamic_viscosity=1, density=-1),)
_WEIGHT = "specific weight", (of(1, 0, density=1, gravity=1),)
_PRESSURE = "head", (of(pressure=1, specific_weight=-1),)
_FALL = of(1, 0, head=1, length=-1)
_RUN = of(run=-1)
_BY_PRESSURE = of(1, 0.5, pressure_gradient=1, specific_weight=-1)
_BY_RESISTANCE = of(resistance=1, flow=2, length=-1), of(1, 1, resistance=1, flow=2)
_HYDRAULIC = "diameter", (of(4, 1, hydraulic_radius=1),)

LAWS = (
    Law(
        "continuity",
        "Continuity",
        "flow",
        of(velocity=1, area=1),
        "flow, velocity, area, diameter",
        (_SECTION, _MASS),
        bare=True,
    ),
    Law(
        "pipe_area", "The area of a circle", "area", CIRCLE, "area, diameter", minor=True, bare=True
    ),
    Law(
        "hydraulic_radius",
        "The hydraulic radius",
        "hydraulic radius",
        of(area=1, perimeter=-1),
        "hydraulic radius",
        (("area", (CIRCLE,)), ("perimeter", (of(pi, 0, diameter=1),))),
        bare=True,
        minor=True,
    ),
    Law(
        "relative_roughness",
        "The relative roughness",
        "relative roughness",
        of(roughness=1, diameter=-1),
        "relative roughness",
        bare=True,
        minor=True,
    ),
    Law(
        "reynolds",
        "The Reynolds number",
        "reynolds",
        of(velocity=1, diameter=1, kinematic_viscosity=-1),
        "reynolds, velocity, flow, diameter",
        (
            ("diameter", (of(4, 0.5, hydraulic_radius=1), of(1, 0.5, hydraulic_radius=1))),
            *(_VELOCITY, _ROUND, _MASS, _VISCOSITY),
        ),
        bare=True,
    ),
    Law(
        "velocity_head",
        "The velocity head",
        "velocity head",
        of(0.5, velocity=2, gravity=-1),
        "velocity head",
        (_VELOCITY, _ROUND),
        tolerance=0.021,
        minor=True,
    ),
    Law(
        "minor_loss",
        "A minor loss",
        "head",
        of(0.5, loss_coefficient=1, velocity=2, gravity=-1),
        "head, pressure",
        (_VELOCITY, _ROUND, _PRESSURE, _WEIGHT),
        tolerance=0.021,
        minor=True,
    ),
    Law(
        "darcy_weisbach",
        "Darcy-Weisbach",
        "slope",
        of(0.5, friction=1, velocity=2, gravity=-1, diameter=-1),
        "slope, head, pressure, pressure gradient, resistance, velocity, flow, diameter, friction,"
        " length",
        (
            ("slope", (_FALL, _RUN, _BY_PRESSURE, *_BY_RESISTANCE)),
            ("velocity", (of(2**0.5, 0.5, velocity_head=0.5, gravity=0.5), *_VELOCITY[1])),
            *(_HYDRAULIC, _ROUND, _MASS, _PRESSURE, _WEIGHT),
        ),
        tolerance=0.021,
    ),
    Law(
        "hazen_williams",
        "Hazen-Williams",
        "slope",
        of(
            HW_CONSTANT * (pi / 4) ** _N * 4 ** (2 * _N - HW_DIAMETER_EXPONENT),
            velocity=_N,
            hazen_c=-_N,
            hydraulic_radius=2 * _N - HW_DIAMETER_EXPONENT,
        ),
        "slope, head, pressure, pressure gradient, hazen resistance, velocity, flow, diameter,"
        " hazen c, length",
        (
            (
                "slope",
                (
                    *(_FALL, _BY_PRESSURE, of(hazen_resistance=1, flow=_N, length=-1)),
                    of(1, 1, hazen_resistance=1, flow=_N),
                ),
            ),
            ("hydraulic radius", (of(0.25, 0, diameter=1), of(area=1, perimeter=-1))),
            *(_VELOCITY, ("area", (CIRCLE,)), _PRESSURE),
        ),
        tolerance=0.035,
        exponent_tolerance=0.0045,
    ),
    Law(
        "manning",
        "Manning",
        "velocity",
        of(hydraulic_radius=2 / 3, slope=0.5, n=-1),
        "velocity, flow, unit flow, diameter, depth, slope, head, n, strickler, conveyance,"
        " resistance, hydraulic radius",
        (
            ("velocity", (*_VELOCITY[1], of(1, 1, unit_flow=1, depth=-1))),
            (
                "hydraulic radius",
                (of(0.25, 0, diameter=1), of(1, 0, area=1, perimeter=-1), of(1, 1, depth=1)),
            ),
            ("area", (CIRCLE, of(width=1, depth=1))),
            ("slope", (_FALL, _RUN, of(flow=2, conveyance=-2), *_BY_RESISTANCE)),
            ("n", (of(1, 0, strickler=-1),)),
        ),
        tolerance=0.015,
        exponent_tolerance=0.0105,
    ),
    Law(
        "rational",
        "The rational method",
        "flow",
        of(runoff_area=1, intensity=1),
        "flow, catchment, runoff, intensity",
        (("runoff area", (of(1, 0, runoff=1, catchment=1),)),),
        bare=True,
    ),
    Law(
        "pump_power",
        "Pump power",
        "power",
        of(specific_weight=1, flow=1, lift=1),
        "power",
        (("flow", (of(1, 0, flow=1, efficiency=-1),)), _WEIGHT),
        tolerance=0.021,
        bare=True,
    ),
    Law("laminar", "Laminar friction", "friction", of(64, reynolds=-1), "friction", minor=True),
    Law("blasius", "Blasius", "friction", of(0.3164, reynolds=-0.25), "friction", minor=True),
    Law(
        "karman",
        "Colebrook-White",
        "karman",
        of(2**0.5, diameter=1.5, gravity=0.5, slope=0.5, kinematic_viscosity=-1),
        "karman",
        (("slope", (_FALL, _RUN)), _HYDRAULIC, _VISCOSITY),
    ),
)

# What may stand only on the left, and what has cancelled wherever that does.
_RESULTS_ONLY = {"resistance", "hazen resistance", "conveyance"}
_FLOWS = {"flow", "velocity", "mass flow", "unit flow"}


def _written_out(law: Law) -> Iterator[Product]:
    """Each way to write the law as a product that is 1."""
    found = [Product(law.equals.constant, law.equals.powers | {law.first: -1}, 0)]
    for name, ways in law.ways:
        for constant, powers, cost in [each for each in found if name in each.powers]:
            for way in ways:
                merged = {key: power for key, power in powers.items() if key != name}
                for key, power in way.powers.items():
                    merged[key] = merged.get(key, 0) + power * powers[name]
                merged = {key: power for key, power in merged.items() if abs(power) > 1e-9}
                scaled = constant * way.constant ** powers[name]
                found.append(Product(scaled, merged, cost + way.cost))
    for each in found:
        names = each.powers.keys()
        uncancelled = names & _RESULTS_ONLY and names & _FLOWS
        if not uncancelled and not ("radius" in names and names & {"hydraulic radius", "diameter"}):
            yield each


@cache
def forms() -> tuple[Form, ...]:
    found: dict[tuple, Form] = {}
    for law in LAWS:
        for constant, powers, cost in _written_out(law):
            outs = powers.keys() & _RESULTS_ONLY or powers.keys()
            for rank, name in enumerate(law.solved_for.split(", ")):
                if name not in outs:
                    continue
                scale = -1 / powers[name]
                terms = tuple((ROLES[k], p * scale) for k, p in powers.items() if k != name)
                form = Form(law, ROLES[name], terms, constant**scale, cost + rank / 50, abs(scale))
                key = (
                    name,
                    *sorted((r.name, round(p, 6)) for r, p in terms),
                    round(form.constant, 6),
                )
                found.setdefault((law, key), form)
    return tuple(found.values())
