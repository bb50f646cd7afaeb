"""The parts that quantities play in laws: their likely values and units, and their labels."""

from dataclasses import dataclass
from functools import cache, cached_property

from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import NO_UNIT, Measure, measure
from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY
from hydrosheet.calc.pipes.headloss import HW_FLOW_EXPONENT

STRONG = 2.0  # points for a label that leaves no doubt
CONFLICT = -2.5

# A unit of one of these dimensions names the quantity nearly as well as a word does.
_TELLING = frozenset(
    {"flow", "mass flow", "acceleration", "diffusivity", "dynamic viscosity", "density", "power"}
    | {"velocity", "specific weight", "pressure gradient", "friction"}
    | {"energy per mass", "angle"}
)
# Quantities that a structural or a cost sheet has no use for.
HYDRAULIC = frozenset(
    {"flow", "mass flow", "unit flow", "velocity", "velocity head", "reynolds", "karman"}
    | {"viscosity", "kinematic viscosity", "dynamic viscosity", "hydraulic radius", "conveyance"}
    | {"friction", "n", "strickler", "hazen c", "roughness", "relative roughness", "efficiency"}
    | {"runoff", "runoff area", "intensity", "catchment"}
)
YEAR = 365.25 * 86400
_RAIN_UNITS = frozenset({"mm/h", "mm/min", "in/h", "cm/h", "mm/d", "L/s/ha", "m³/s/ha"})


@dataclass(frozen=True, eq=False)
class Role:
    """`values`, in SI: the least possible, the usual range, and the most possible.

    `guesses` lists the units to try where no label gives one; each "|" makes them less likely.
    `telling` is how much a usual value says for the role. `akin` are words that also fit it,
    and `shares` the quantities whose symbols it has too.
    """

    name: str
    title: str
    dimension: str
    values: tuple[float, float, float, float]
    guesses: str = ""
    telling: float = 0.25
    akin: tuple[str, ...] = ()
    shares: tuple[str, ...] = ()

    @cached_property
    def typical(self) -> float:
        return (self.values[1] * self.values[2]) ** 0.5

    @cached_property
    def units(self) -> list[tuple[Measure, float]]:
        """Each unit that it may be in, and the points lost by supposing so."""
        if self.dimension.endswith("resistance"):
            return _resistance_units(2 if self.dimension == "resistance" else HW_FLOW_EXPONENT)
        if self.dimension == "root of acceleration":
            return [(unit, 0.0) for unit in _ROOTS_OF_ACCELERATION]
        if not self.guesses:
            return [(NO_UNIT, 0.0)]
        return [
            (measure(symbol.strip("-"), self.dimension), cost)
            for cost, group in zip((0.0, 0.25, 1.5), self.guesses.split("|"), strict=False)
            for symbol in group.split()
        ]

    def is_possible(self, value: float) -> bool:
        return self.values[0] <= value <= self.values[3]

    def is_usual(self, value: float) -> bool:
        return self.values[1] <= value <= self.values[2]

    def may_be_folded(self, value: float) -> bool:
        """Whether a constant may hold it unseen. Ducts have the viscosity of air in theirs."""
        is_air = self.name == "kinematic viscosity" and 1.45e-5 < value < 1.6e-5
        return is_air or self.is_usual(value)

    def unit_on(self, label: Label) -> Measure | None:
        return label.unit_in(self.dimension) if self.guesses else None


def _resistance_units(exponent: float) -> list[tuple[Measure, float]]:
    flows = {"m³/s": 0, "ft³/s": 0, "L/s": 0.25, "gpm": 0.25, "m³/h": 0.25, "m³/min": 0.25}
    found = []
    for symbol, cost in flows.items():
        flow = measure(symbol, "flow")
        head = measure("ft" if flow.imperial else "m", "length")
        size = head.size / flow.size**exponent
        found.append((Measure(f"{head.symbol} for {symbol}", "", size, flow.imperial), cost))
    for loss, symbol in (("psi", "gpm"), ("bar", "L/min")):  # as sprinklers have it
        pressure, rate = measure(loss, "pressure"), measure(symbol, "flow")
        size = pressure.size / (GRAVITY * WATER_DENSITY) / rate.size**exponent
        found.append((Measure(f"{loss} for {symbol}", "", size, rate.imperial), 0.25))
    return found


_ROOTS_OF_ACCELERATION = Measure("m½/s", "", 1.0, False), Measure("ft½/s", "", 0.3048**0.5, True)
_ANY = (0.0, 0.0, 1e30, 1e30)
_LENGTHS = "m ft | | mm cm in"
_ROLES = [
    Role(
        "flow",
        "the flow",
        "flow",
        (1e-9, 1e-4, 50, 3e5),
        "m³/s ft³/s | L/s gpm m³/h | L/min m³/d mgd igpm L/h ML/d L/d ft³/min",
        0.4,
    ),
    Role("mass flow", "the mass flow", "mass flow", (0, 0.01, 1e3, 1e7), "kg/s | kg/h"),
    Role("unit flow", "the flow per width", "diffusivity", (1e-7, 0.01, 20, 300), "m²/s ft²/s"),
    Role("velocity", "the velocity", "velocity", (1e-5, 0.1, 6, 200), "m/s ft/s | | cm/s ft/min"),
    Role("diameter", "the diameter", "length", (2e-3, 0.02, 3, 15), "m ft | mm in | cm", 0.4),
    Role("radius", "the radius", "length", (1e-3, 0.01, 1.5, 8), "m ft | mm in | cm"),
    Role(
        "hydraulic radius",
        "the hydraulic radius",
        "length",
        (5e-4, 0.02, 5, 50),
        _LENGTHS,
        akin=("radius", "depth"),
    ),
    Role("length", "the length", "length", (0.01, 5, 2e4, 3e6), "m ft | | km"),
    Role("head", "the head loss", "length", (1e-9, 0.005, 150, 1e4), _LENGTHS, akin=("level",)),
    Role(
        "lift",
        "the head",
        "length",
        (0.01, 2, 300, 3e3),
        "m ft",
        akin=("head", "depth"),
        shares=("head",),
    ),
    Role("velocity head", "the velocity head", "length", (0, 1e-3, 2, 1e3), "m ft", akin=("head",)),
    Role("slope", "the slope", "ratio", (1e-10, 1e-4, 0.1, 3), "- | % ‰", akin=("head",)),
    Role(
        "run", "the run for a unit fall", "", (5, 20, 1e4, 1e6), akin=("slope",), shares=("slope",)
    ),
    Role("area", "the area", "area", (1e-6, 3e-4, 500, 1e6), "m² ft² | | mm² cm² in²"),
    Role("perimeter", "the wetted perimeter", "length", (1e-3, 0.1, 200, 3e4), _LENGTHS),
    Role("width", "the width", "length", (0.01, 0.2, 100, 3e4), _LENGTHS),
    Role("depth", "the depth", "length", (1e-4, 0.03, 8, 100), _LENGTHS),
    Role("n", "Manning's n", "", (0.005, 0.008, 0.06, 0.9), "", 0.75, ("roughness", "friction")),
    Role("strickler", "Strickler's K", "", (4, 20, 125, 160), "", 0.5, ("n", "roughness")),
    Role(
        "hazen c", "the coefficient C", "", (30, 75, 155, 170), "", 0.75, ("roughness", "friction")
    ),
    Role(
        "friction",
        "the friction factor",
        "friction",
        (2e-3, 8e-3, 0.08, 50),
        "Darcy | Fanning",
        0.75,
    ),
    Role("roughness", "the roughness", "length", (0, 1e-6, 5e-3, 0.3), "m ft | mm in"),
    Role(
        "relative roughness",
        "the relative roughness",
        "",
        (0, 1e-6, 0.05, 0.3),
        akin=("roughness",),
    ),
    Role("reynolds", "the Reynolds number", "", (0.01, 500, 1e8, 1e11), "", 0.5),
    Role("karman", "Re √f", "", (0, 100, 1e7, 1e11)),
    Role(
        "kinematic viscosity",
        "the kinematic viscosity",
        "diffusivity",
        (5e-8, 3e-7, 1.8e-6, 2e-2),
        "m²/s ft²/s | mm²/s | cm²/s",
        1.5,
        ("viscosity",),
    ),
    Role(
        "dynamic viscosity",
        "the dynamic viscosity",
        "dynamic viscosity",
        (5e-6, 2.8e-4, 1.8e-3, 20),
        "Pa·s lbf·s/ft² | cP",
        0.75,
        ("viscosity",),
    ),
    Role(
        "density",
        "the density",
        "density",
        (0.05, 950, 1040, 14e3),
        "kg/m³ slug/ft³ | lb/ft³",
        0.75,
    ),
    Role(
        "specific weight",
        "the specific weight",
        "specific weight",
        (5, 9300, 10200, 1.4e5),
        "N/m³ lbf/ft³ | kN/m³",
        0.75,
        ("density",),
    ),
    Role("gravity", "g", "acceleration", (9.7, 9.7, 10.01, 10.01), "m/s² ft/s²", 2.0),
    Role(
        "pressure",
        "the pressure loss",
        "pressure",
        (1e-6, 10, 3e6, 1e9),
        "Pa psf | kPa psi bar | mbar MPa",
        akin=("head",),
    ),
    Role(
        "pressure gradient",
        "the pressure gradient",
        "pressure gradient",
        (1e-6, 1, 2e3, 1e6),
        "Pa/m psi/ft | kPa/m psi/100ft bar/m",
        akin=("head", "pressure", "slope"),
    ),
    Role("power", "the power", "power", (1e-4, 100, 5e6, 3e10), "W kW hp | | MW"),
    Role("efficiency", "the efficiency", "ratio", (0.05, 0.4, 0.96, 1), "- | %", 0.5),
    Role("loss coefficient", "the loss coefficient", "", (0, 0.04, 30, 1e4), akin=("resistance",)),
    Role("resistance", "the resistance", "resistance", _ANY),
    Role(
        "hazen resistance",
        "the resistance",
        "hazen resistance",
        _ANY,
        akin=("resistance",),
        shares=("resistance",),
    ),
    Role("conveyance", "the conveyance", "flow", (1e-6, 0.05, 1e5, 1e8), "m³/s ft³/s | L/s"),
    Role("runoff", "the runoff coefficient", "ratio", (0.01, 0.1, 1, 1.25), "- | | %", 0.5),
    Role(
        "intensity",
        "the intensity",
        "velocity",
        (1e-8, 1e-6, 1e-4, 6e-4),
        "mm/h in/h | L/s/ha mm/min | m/s m/h cm/h m³/s/ha",
    ),
    Role(
        "catchment",
        "the catchment",
        "area",
        (1, 100, 5e7, 1e11),
        "ha acre | km² m² | ft²",
        akin=("area",),
    ),
    Role(
        "runoff area",
        "C times the area",
        "area",
        (1, 100, 5e7, 1e11),
        "ha acre | km² m²",
    ),
    Role(
        "energy per mass",
        "the energy per mass",
        "energy per mass",
        (0, 0.05, 2e3, 1e6),
        "| | J/kg",
        akin=("head", "level", "velocity head"),
        shares=("head",),
    ),
]
_SIZE, _RAIN = (1e-4, 0.03, 30, 3e4), (0, 1e-3, 0.5, 3)
_SECTIONS = [
    Role("top width", "the top width", "length", _SIZE, _LENGTHS, akin=("width",)),
    Role(
        "hydraulic depth",
        "the hydraulic depth",
        "length",
        _SIZE,
        _LENGTHS,
        akin=("depth",),
        shares=("depth",),
    ),
    Role(
        "hydraulic diameter",
        "the hydraulic diameter",
        "length",
        _SIZE,
        "m ft | mm in",
        akin=("diameter",),
        shares=("diameter",),
    ),
    Role("side slope", "the side slope", "", (0, 0.2, 6, 500), akin=("slope",)),
    Role("angle", "the angle", "angle", (0, 0.1, 6.3, 6.3), "rad | deg"),
    Role("depth ratio", "the depth over the diameter", "ratio", (0, 0.05, 1, 1), "- | %"),
    Role("share", "a ratio", "ratio", (0, 0.01, 1.2, 4), "- | %"),
    Role("piece", "a part of the law", "", (0, 1e-9, 1e9, 1e30)),
    Role("section factor", "the section factor", "section factor", _ANY),
]
_ENERGIES = [
    Role("froude", "the Froude number", "", (0, 0.05, 10, 200)),
    Role("level", "the level", "length", (0, 0, 5e3, 1e4), "m ft", akin=("head", "depth")),
    Role(
        "specific energy", "the specific energy", "length", _SIZE, _LENGTHS, akin=("level", "head")
    ),
    Role(
        "total head",
        "the total head",
        "length",
        _SIZE,
        "m ft",
        akin=("level", "head"),
        shares=("specific energy",),
    ),
    Role(
        "pressure head",
        "the pressure head",
        "length",
        (0, 0.01, 500, 1e4),
        _LENGTHS,
        akin=("head", "pressure", "depth", "level"),
        shares=("head",),
    ),
    Role(
        "specific gravity",
        "the specific gravity",
        "",
        (0.4, 0.7, 1.9, 14),
        akin=("density",),
        shares=("gravity", "retention"),
    ),
    Role("shear stress", "the shear stress", "pressure", (0, 0.1, 200, 1e4), "Pa psf | kPa"),
    Role("chezy", "Chézy's C", "root of acceleration", (5, 15, 100, 150)),
    Role(
        "wall coefficient",
        "the roughness coefficient",
        "",
        (0.05, 0.06, 2.5, 4),
        akin=("roughness",),
        shares=("side slope", "specific weight"),
    ),
    Role(
        "discharge coefficient",
        "the discharge coefficient",
        "",
        (0.1, 0.3, 1, 1.6),
        akin=("loss coefficient",),
    ),
    Role(
        "weir coefficient",
        "the weir coefficient",
        "root of acceleration",
        (0.2, 1.25, 2.3, 4.5),
        akin=("discharge coefficient",),
        shares=("discharge coefficient",),
    ),
    Role(
        "rating",
        "a coefficient that holds its size",
        "rating",
        (1e-9, 1e-6, 1e6, 1e9),
        shares=("discharge coefficient",),
    ),
]
_RAINS = [
    Role("curve number", "the curve number", "", (20, 40, 98, 100)),
    Role("retention", "the retention S", "length", _RAIN, "mm in | cm", akin=("volume",)),
    Role("abstraction", "the initial abstraction", "length", _RAIN, "mm in | cm", akin=("head",)),
    Role("rain depth", "the rainfall", "length", _RAIN, "mm in | cm", akin=("depth",)),
    Role(
        "runoff depth",
        "the runoff",
        "length",
        _RAIN,
        "mm in | cm",
        akin=("flow", "runoff", "rain depth", "depth"),
        shares=("flow", "rain depth"),
    ),
    Role("time", "the time", "time", (0, 10, 2e5, 1e8), "min h s"),
    Role("rank", "the rank", "", (1, 1, 100, 1e6)),
    Role("count", "the number of values", "", (1, 5, 200, 1e6)),
    Role("probability", "the probability", "ratio", (0, 1e-3, 1, 1), "- | %"),
    Role("return period", "the return period", "time", (0, YEAR, 1e3 * YEAR, 1e6 * YEAR), "years"),
]
OF_PRODUCTS = {role.name: role for role in _ROLES}
ROLES = OF_PRODUCTS | {role.name: role for role in (*_SECTIONS, *_ENERGIES, *_RAINS)}


@cache
def agreement(role: Role, label: Label) -> float:
    """Points for a label's fit to a role: `STRONG` at best, 0 if it says nothing."""
    unit = role.unit_on(label)
    if "count" in label.narrower and role.name not in ("count", "rank"):
        return CONFLICT  # "number of fittings" is no loss coefficient
    if role.guesses and label.units and not unit:
        per_length = role.name == "slope" and label.may_be("head") and label.unit_in("length")
        return 0.0 if per_length else CONFLICT + (STRONG if role.name in label.words else 0)
    if unit and role.dimension == "velocity":
        is_rain = unit.symbol in _RAIN_UNITS
        if is_rain != (role.name == "intensity") and not label.may_be(role.name):
            return CONFLICT
    if role.name in label.words or role.name in label.narrower:
        return STRONG
    by_symbol = not label.symbols.isdisjoint((role.name, *role.shares))
    if not (label.words | label.narrower).isdisjoint(role.akin):
        return STRONG if unit or by_symbol else 1.25
    telling = unit is not None and role.dimension in _TELLING and role.name != "conveyance"
    if label.words:
        return 1.25 if telling or (by_symbol and unit) else -0.5 if by_symbol else CONFLICT
    if by_symbol:
        return STRONG if unit else -1.0 if label.units and role.dimension == "" else 1.25
    if telling:
        return STRONG
    if label.units and not role.guesses and not role.dimension:
        return CONFLICT
    if label.symbols:
        return -0.75
    return 0.5 if unit else -0.25 if label.has_text else 0.0
