"""Kinds of quantity, and the unit that each has in each set of units."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote
from hydrosheet.core.units import Unit, convert, find_unit, unit

UNIT_SETS = ("SI", "L/s", "m3/h", "m3/d", "cfs", "gpm", "igpm")


@dataclass(frozen=True, eq=False)
class Quantity:
    """`symbols` has one unit for each of `UNIT_SETS`. Calculations work in the first."""

    dimension: str
    symbols: tuple[str, ...]

    @property
    def varies(self) -> bool:
        """Whether the `units` argument changes this quantity's unit."""
        return len(set(self.symbols)) > 1

    def symbol(self, units: str = "SI") -> str:
        return self.symbols[UNIT_SETS.index(units)]

    def unit(self, units: str = "SI") -> Unit:
        return _unit_in_set(self, units)

    def to_si(self, value: Any, units: str) -> Any:
        return value if units == "SI" else convert(value, self.unit(units), self.unit())

    def from_si(self, value: Any, units: str) -> Any:
        return value if units == "SI" else convert(value, self.unit(), self.unit(units))

    def text(self, value: float, units: str = "SI") -> str:
        """An SI value as a message shows it: "300 mm"."""
        return f"{self.from_si(value, units):.6g} {self.symbol(units)}".rstrip()

    def heading(self, name: str, units: str = "SI") -> str:
        """A column heading with its unit: "flow (L/s)"."""
        return f"{name} ({self.symbol(units)})" if self.symbol(units) else name


@cache
def _unit_in_set(quantity: Quantity, units: str) -> Unit:
    return unit(quantity.symbol(units), quantity.dimension)


def fixed(dimension: str, symbol: str) -> Quantity:
    """A quantity whose unit is the same in every set."""
    return Quantity(dimension, (symbol,) * len(UNIT_SETS))


def by_set(dimension: str, si: str, metric: str, us: str) -> Quantity:
    """A quantity with one unit for "SI", one for the other metric sets and one for the rest."""
    return Quantity(dimension, (si, metric, metric, metric, us, us, us))


FLOW = Quantity("flow", ("m³/s", "L/s", "m³/h", "m³/d", "ft³/s", "gpm", "igpm"))
DIAMETER = Quantity("length", ("m", "mm", "mm", "mm", "ft", "in", "in"))  # and roughness
LENGTH = by_set("length", "m", "m", "ft")  # and heads and levels
AREA = by_set("area", "m²", "m²", "ft²")
VOLUME = by_set("volume", "m³", "m³", "ft³")
VELOCITY = by_set("velocity", "m/s", "m/s", "ft/s")
ACCELERATION = by_set("acceleration", "m/s²", "m/s²", "ft/s²")
VISCOSITY = by_set("diffusivity", "m²/s", "m²/s", "ft²/s")  # kinematic; and transmissivity
DYNAMIC_VISCOSITY = by_set("dynamic viscosity", "Pa·s", "Pa·s", "lbf·s/ft²")
PRESSURE = by_set("pressure", "Pa", "kPa", "psi")  # and stress
POWER = by_set("power", "W", "kW", "hp")
ENERGY = fixed("energy", "kWh")
FORCE = by_set("force", "N", "kN", "lbf")
MASS = by_set("mass", "kg", "kg", "lb")
DENSITY = by_set("density", "kg/m³", "kg/m³", "lb/ft³")
SPECIFIC_WEIGHT = by_set("specific weight", "N/m³", "kN/m³", "lbf/ft³")
TEMPERATURE = by_set("temperature", "°C", "°C", "°F")
CATCHMENT = by_set("area", "ha", "ha", "acre")
RAIN = by_set("velocity", "mm/h", "mm/h", "in/h")
RAIN_DEPTH = by_set("length", "mm", "mm", "in")
PER_PERSON = Quantity("demand per person", (*["L/person/d"] * 4, "gpcd", "gpcd", "igpcd"))
RESISTANCE = Quantity(
    "resistance",
    ("s²/m⁵", "m/(L/s)²", "m/(m³/h)²", "m/(m³/d)²", "s²/ft⁵", "ft/gpm²", "ft/igpm²"),
)
NUMBER = fixed("ratio", "")
SLOPE = Quantity("ratio", (*["m/m"] * 4, *["ft/ft"] * 3))
SIDE_SLOPE = fixed("ratio", "")  # of a bank: horizontal over vertical
ANGLE = fixed("angle", "°")
SECONDS = fixed("time", "s")
MINUTES = fixed("time", "min")
HOURS = fixed("time", "h")
YEARS = fixed("time", "years")


def needs_units(quantity: Quantity) -> bool:
    """Whether a function with this quantity takes `units`. A slope is a ratio in every set."""
    return quantity.varies and quantity is not SLOPE


@lru_cache(maxsize=64)
def unit_set(name: str) -> str:
    """The set of units that a user's text names: "l/s" and "LPS" are "L/s"."""
    if name.strip().upper() == "SI":
        return "SI"
    flow = find_unit(name, "flow")
    if flow is None or flow.symbol not in FLOW.symbols:
        raise InputError(f"units {quote(name)} is not known. Choose from: {', '.join(UNIT_SETS)}")
    return UNIT_SETS[FLOW.symbols.index(flow.symbol)]
