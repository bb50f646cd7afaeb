"""The parts that quantities play in laws: their likely values and units, and their labels."""

from dataclasses import dataclass
from functools import cache, cached_property

from hydrosheet.audit.labels.label import Label
from hydrosheet.audit.labels.measures import NO_UNIT, Measure, measure
from hydrosheet.calc.pipes.headloss import HW_FLOW_EXPONENT

STRONG = 2.0  # points for a label that leaves no doubt
CONFLICT = -2.5

# A unit of one of these dimensions names the quantity nearly as well as a word does.
_TELLING = frozenset(
    {"flow", "mass flow", "acceleration", "diffusivity", "dynamic viscosity", "density", "power"}
    | {"velocity", "specific weight", "pressure gradient", "friction"}
)
_RAIN_UNITS = frozenset({"mm/h", "mm/min", "in/h", "cm/h", "mm/d", "L/s/ha", "m³/s/ha"})


@dataclass(frozen=True, eq=False)
class Role:
    """`values`, in SI: the least possible, the usual range, and the most possible.

    `guesses` lists the units to try where no label gives one; each "|" makes them less likely.
    `telling` is how much a usual value says for the role. `akin` are words that also fit it.
    """

    name: str
    title: str
    dimension: str
    values: tuple[float, float, float, float]
    guesses: str = ""
    telling: float = 0.25
    akin: tuple[str, ...] = ()

    @cached_property
    def typical(self) -> float:
        return (self.values[1] * self.values[2]) ** 0.5

    @cached_property
    def units(self) -> list[tuple[Measure, float]]:
        """Each unit that it may be in, and the points lost by supposing so."""
        if self.dimension.endswith("resistance"):
            return _resistance_units(2 if self.dimension == "resistance" else HW_FLOW_EXPONENT)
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
    return found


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
    Role("lift", "the head", "length", (0.01, 2, 300, 3e3), "m ft", akin=("head", "depth")),
    Role("velocity head", "the velocity head", "length", (0, 1e-3, 2, 1e3), "m ft", akin=("head",)),
    Role("slope", "the slope", "ratio", (1e-10, 1e-4, 0.1, 3), "- | % ‰", akin=("head",)),
    Role("run", "the run for a unit fall", "", (5, 20, 1e4, 1e6), akin=("slope",)),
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
    Role("hazen resistance", "the resistance", "hazen resistance", _ANY, akin=("resistance",)),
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
]
ROLES = {role.name: role for role in _ROLES}

_SHARES_SYMBOLS = {"lift": "head", "run": "slope", "hazen resistance": "resistance"}


@cache
def agreement(role: Role, label: Label) -> float:
    """Points for a label's fit to a role: `STRONG` at best, 0 if it says nothing."""
    unit = role.unit_on(label)
    if role.guesses and label.units and not unit:
        per_length = role.name == "slope" and label.may_be("head") and label.unit_in("length")
        return 0.0 if per_length else CONFLICT + (role.name in label.words) * STRONG
    if unit and role.dimension == "velocity":
        is_rain = unit.symbol in _RAIN_UNITS
        if is_rain != (role.name == "intensity") and not label.may_be(role.name):
            return CONFLICT
    if role.name in label.words:
        return STRONG
    by_symbol = _SHARES_SYMBOLS.get(role.name, role.name) in label.symbols
    if label.words & set(role.akin):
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
