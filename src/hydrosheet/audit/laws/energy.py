"""Bernoulli's terms: the velocity head, pressure as a head, and their sums."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws import shared
from hydrosheet.audit.laws.sections import FULL_PIPE, RECTANGLE, SECTIONS, full_pipe
from hydrosheet.audit.matching.cases import Case, Relation, Values, case
from hydrosheet.audit.matching.forms import PowerLaw, of
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.core.arrays import Real

VELOCITY_HEAD = PowerLaw(
    "velocity_head",
    "The velocity head",
    "velocity head",
    of(0.5, velocity=2, gravity=-1),
    "velocity head",
    (shared.VELOCITY, shared.ROUND),
    tolerance=0.021,
    minor=True,
)


def kinetic(velocity_head: Real) -> Values:
    return {"head": velocity_head}


def slowing(velocity: Real, share: Real, area: Real) -> Values:
    """The change between two sections."""
    change = velocity**2 * (1 - share**2) / (2 * GRAVITY)
    return {"velocity2": velocity * share, "area2": area / share, "velocity_head": change}


KINETIC = Relation(
    VELOCITY_HEAD.name,
    VELOCITY_HEAD.title,
    tuple(
        Case("", (*section.steps, shared.flowing, liquid, *change, kinetic, shared.other_measures))
        for section in (FULL_PIPE, RECTANGLE)
        for change in ((), (slowing,))
        for liquid in shared.LIQUIDS
    ),
    "velocity head, energy per mass, pressure, head, velocity",
    needs="velocity, flow",
    typed="density",
    tolerance=0.021,
    slips=frozenset({Slip.BRACKET, Slip.POWER}),
    factors={2: "the division by 2 is missing"},
    named_by="velocity head, energy per mass",
)


def at_rest(pressure_head: Real) -> Values:
    return {"head": pressure_head, "level": pressure_head}


PRESSURE = Relation(
    "pressure_head",
    "Pressure and head",
    tuple(
        case("", liquid, at_rest, shared.other_measures, pressure_head=(1, 80))
        for liquid in shared.LIQUIDS
    ),
    "pressure, pressure head, head, energy per mass",
    needs="pressure, energy per mass",
    typed="density, specific gravity",
    numbers=(2.31, 0.433, 10.2, 0.0981, 9810, 62.4, 1.422, 0.703),
    tolerance=0.025,
    is_common=True,
    slips=frozenset({Slip.BRACKET}),
)


def specific(depth: Real, velocity_head: Real, level: Real) -> Values:
    """`level` is that of the bed, and the second that of the water."""
    energy = depth + velocity_head
    return {"specific_energy": energy, "total_head": level + energy, "level2": level + depth}


SPECIFIC = Relation(
    "specific_energy",
    "The specific energy",
    tuple(each.then(shared.flowing, shared.per_width, specific) for each in SECTIONS),
    "specific energy, total head",
    needs="velocity, flow, unit flow",
    typed="flow, width, unit flow",
    tolerance=0.021,
    slips=frozenset({Slip.BRACKET, Slip.POWER, Slip.FACTOR, Slip.SIGN}),
    named_by="specific energy",
)


def total(level: Real, pressure: Real, specific_weight: Real, velocity_head: Real) -> Values:
    pressure_head = pressure / specific_weight
    head = level + pressure_head + velocity_head
    return {
        "pressure_head": pressure_head,
        "total_head": head,
        "energy_per_mass": head * GRAVITY,
        "head": head - level,
    }


def piezometric(level: Real, pressure: Real, specific_weight: Real) -> Values:
    return {"total_head": level + pressure / specific_weight}


def two_points(level: Real, level2: Real, pressure: Real, specific_weight: Real) -> Values:
    """`head` is what the first point has over the second, before the velocities."""
    return {"head": level - level2 + pressure / specific_weight}


def at_the_second(
    head: Real, velocity_head: Real, velocity: Real, share: Real, specific_weight: Real
) -> Values:
    faster = velocity / share
    left = head + velocity_head - faster**2 / (2 * GRAVITY)
    return {"velocity2": faster, "pressure2": left * specific_weight, "head": 0.0}


def less_a_loss(pressure2: Real, specific_weight: Real, head2: Real) -> Values:
    return {"pressure2": pressure2 - head2 * specific_weight}


def on_one_level(pressure: Real, specific_weight: Real) -> Values:
    return {"head": pressure / specific_weight}


_BETWEEN_POINTS = tuple(
    case(
        "between two points",
        full_pipe,
        shared.flowing,
        liquid,
        start,
        at_the_second,
        *loss,
        pressure=(5e5, 7e5),
        velocity=(4, 9),
        share=(0.5, 0.8),
    )
    for start in (two_points, on_one_level)
    for loss in ((), (less_a_loss,))
    for liquid in shared.LIQUIDS
)

BERNOULLI = Relation(
    "bernoulli",
    "Bernoulli",
    (
        *(
            case("", full_pipe, shared.flowing, liquid, head, velocity=(3, 12))
            for head in (total, piezometric)
            for liquid in shared.LIQUIDS
        ),
        *_BETWEEN_POINTS,
    ),
    "total head, energy per mass, pressure, pressure head, head, velocity",
    needs="pressure, pressure head",
    slips=frozenset({Slip.BRACKET, Slip.POWER, Slip.SIGN}),
    tolerance=0.021,
)


def step(specific_energy: Real, share: Real, slope: Real, share2: Real) -> Values:
    """The second slope is the friction slope, and the last two are those at the reach's ends."""
    change, friction = specific_energy * share, slope * share2
    return {
        **{"specific_energy2": specific_energy - change, "head": change, "slope2": friction},
        **{"slope3": friction * (1 + share), "slope4": friction * (1 - share)},
        "length": change / (slope - friction),
    }


DIRECT_STEP = Relation(
    "direct_step",
    "The direct step",
    (case("", step),),
    "length",
    needs="specific energy, head",
    slips=frozenset({Slip.BRACKET}),
)


def along(slope: Real, length: Real) -> Values:
    return {"head": slope * length}


GRADIENT = Relation("gradient", "The gradient", (case("", along),), "head, slope", is_common=True)
