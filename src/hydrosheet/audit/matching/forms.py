"""A law that is a product of powers, and every form that it takes when solved or expanded."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from hydrosheet.audit.matching.roles import HYDRAULIC, ROLES, Role
from hydrosheet.audit.readings import Limits

if TYPE_CHECKING:
    from hydrosheet.audit.algebra.scope import Scope
    from hydrosheet.audit.matching.constants import Match

# What may stand only on the left, and what has cancelled wherever that does.
_RESULTS_ONLY = {"resistance", "hazen resistance", "conveyance"}
_FLOWS = {"flow", "velocity", "mass flow", "unit flow"}


class Product(NamedTuple):
    """A constant times quantities to powers, in SI. `cost` makes a rare way less likely."""

    constant: float
    powers: dict[str, float]
    cost: float = 0.25


def of(constant: float = 1.0, cost: float = 0.25, **powers: float) -> Product:
    return Product(constant, {name.replace("_", " "): p for name, p in powers.items()}, cost)


class Call(NamedTuple):
    """One of our functions, with the optional arguments that it `takes` if known, and `needs`."""

    name: str
    takes: str = ""
    needs: str = ""


@dataclass(frozen=True, eq=False)
class PowerLaw:
    """`first` is `equals`; each of `ways` may be written out in it, in turn."""

    name: str
    title: str
    first: str
    equals: Product
    solved_for: str
    ways: tuple[tuple[str, tuple[Product, ...]], ...] = ()
    calls: Mapping[str, tuple[Call, ...]] = field(default_factory=dict)  # by what they give

    tolerance: float = 0.012  # how far a customary rounded constant may be from the exact one
    doubtful_beyond: float = 1.0  # and how far before it is worth a look
    exponent_tolerance: float = 0.0
    bare: bool = False  # it has nothing but labels to be known by
    anchors: tuple[frozenset[str], ...] = (HYDRAULIC,)  # and then they must name one of each
    minor: bool = False  # it is reported only where it is certain
    is_common: bool = False  # other trades use it too
    is_inner: bool = False  # it is looked for only inside another law
    is_step: bool = False  # a larger law may be built on it
    may_be_part: bool = False  # a larger law may hide in its helper cells
    is_universal: bool = False  # no shape or share of a section can hide in its constant
    has_feet_form: bool = True  # it is the same in feet, but for its constant
    has_margins: bool = False  # efficiencies and margins may be typed in it

    # Whether a formula that departs from the law is some other law, and so no mistake.
    is_another_law: "Callable[[Scope, Match], bool] | None" = None
    # Whether the law does not hold at these values, by role and in SI.
    limit: Limits | None = None


@dataclass(frozen=True, eq=False)
class Form:
    """`out` is `constant` times each role to its power; `scale` is the law's own power in it.

    `through` has the power of each quantity that was written out, such as the area of a pipe.
    """

    law: PowerLaw
    out: Role
    terms: tuple[tuple[Role, float], ...]
    constant: float
    cost: float
    scale: float
    through: dict[str, float]


def forms_of(law: PowerLaw) -> list[Form]:
    found: dict[tuple, Form] = {}
    for (constant, powers, cost), replaced in _written_out(law):
        outs = powers.keys() & _RESULTS_ONLY or powers.keys()
        for rank, name in enumerate(law.solved_for.split(", ")):
            if name not in outs:
                continue
            scale = -1 / powers[name]
            terms = tuple((ROLES[key], p * scale) for key, p in powers.items() if key != name)
            through = {key: power * scale for key, power in replaced.items()}
            through |= {law.first: 1.0 if name == law.first else -scale}
            form = Form(
                law, ROLES[name], terms, constant**scale, cost + rank / 50, abs(scale), through
            )
            exponents = sorted((role.name, round(power, 6)) for role, power in terms)
            found.setdefault((name, *exponents, round(form.constant, 6)), form)
    return list(found.values())


def _written_out(law: PowerLaw) -> Iterator[tuple[Product, dict[str, float]]]:
    """Each way to write the law as a product that is 1, with the powers of what it replaced."""
    whole = Product(law.equals.constant, law.equals.powers | {law.first: -1}, 0)
    found: list[tuple[Product, dict[str, float]]] = [(whole, {})]
    for name, ways in law.ways:
        for product, replaced in [each for each in found if name in each[0].powers]:
            more = replaced | {name: product.powers[name]}
            found += [(_replacing(product, name, way), more) for way in ways]
    for product, replaced in found:
        names = product.powers.keys()
        uncancelled = names & _RESULTS_ONLY and names & _FLOWS
        if not uncancelled and not ("radius" in names and names & {"hydraulic radius", "diameter"}):
            yield product, replaced


def _replacing(product: Product, name: str, way: Product) -> Product:
    own = product.powers[name]
    powers = {key: power for key, power in product.powers.items() if key != name}
    for key, power in way.powers.items():
        powers[key] = powers.get(key, 0) + power * own
    powers = {key: power for key, power in powers.items() if abs(power) > 1e-9}
    return Product(product.constant * way.constant**own, powers, product.cost + way.cost)
