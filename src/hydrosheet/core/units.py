"""Units of measure, by dimension, with exact factors."""

import re
import unicodedata
from fractions import Fraction as F
from functools import cache, lru_cache
from math import pi
from typing import Any, NamedTuple


class Unit(NamedTuple):
    """`size` is in the coherent SI unit of its dimension; `zero` shifts a temperature scale."""

    symbol: str
    dimension: str
    size: F
    zero: F = F(0)


_FT, _IN = F("0.3048"), F("0.0254")
_L, _GAL, _IGAL = F(1, 1000), 231 * _IN**3, F("0.00454609")
_LB, _G = F("0.45359237"), F("9.80665")
_LBF = _LB * _G
_ACRE = 43560 * _FT**2
_MIN, _H, _D = F(60), F(3600), F(86400)

# Each key lists a unit's spellings, separated by "|". The first is the one that we print.
_FLOWS = {
    "m³/s|cms|cumec|cumecs|mc/s": F(1),
    "L/s|lps|lt/s|lit/s": _L,
    "L/min|lpm": _L / _MIN,
    "L/h": _L / _H,
    "L/d|lpd": _L / _D,
    "m³/min": 1 / _MIN,
    "m³/h|cmh": 1 / _H,
    "m³/d|cmd": 1 / _D,
    "ML/d|Ml/d|mld": 1000 / _D,
    "ft³/s|cfs|cusec|cusecs": _FT**3,
    "ft³/min|cfm": _FT**3 / _MIN,
    "ft³/d": _FT**3 / _D,
    "gpm|usgpm|gal/min|usgal/min": _GAL / _MIN,
    "gph|gal/h": _GAL / _H,
    "gpd|usgpd|gal/d|usgal/d": _GAL / _D,
    "mgd|usmgd": 10**6 * _GAL / _D,
    "igpm|igal/min|impgal/min|ukgpm": _IGAL / _MIN,
    "igph|igal/h": _IGAL / _H,
    "igpd|igal/d|impgal/d": _IGAL / _D,
    "imgd|migd": 10**6 * _IGAL / _D,
    "afd|acre-ft/d": _ACRE * _FT / _D,
}

# A resistance r in h = r Q² is a head over a flow squared: its symbol, head unit and flow unit.
RESISTANCE_PARTS = {
    "s²/m⁵": ("m", "m³/s"),
    "m/(L/s)²": ("m", "L/s"),
    "m/(m³/min)²": ("m", "m³/min"),
    "m/(m³/h)²": ("m", "m³/h"),
    "m/(m³/d)²": ("m", "m³/d"),
    "s²/ft⁵": ("ft", "ft³/s"),
    "ft/gpm²": ("ft", "gpm"),
    "ft/igpm²": ("ft", "igpm"),
}
_HEADS = {"m": F(1), "ft": _FT}
_FLOW_SIZES = {spellings.split("|")[0]: size for spellings, size in _FLOWS.items()}

_SIZES: dict[str, dict[str, F]] = {
    "length": {
        "m|metre|metres|meter|meters|metro|metros|mCE|mca|mH2O|mAOD|masl|mNGF": F(1),
        "mm|millimetre|millimetres|millimeter|millimeters": F(1, 1000),
        "cm": F(1, 100),
        "µm|um": F(1, 10**6),
        "hm": F(100),
        "km": F(1000),
        'in|inch|inches|"|″': _IN,
        "ft|foot|feet|'|′|ftH2O": _FT,
        "millifeet|mft": _FT / 1000,
        "yd": 3 * _FT,
        "mi|mile|miles": 5280 * _FT,
    },
    "area": {
        "m²|sqm": F(1),
        "mm²": F(1, 10**6),
        "cm²": F(1, 10**4),
        "ha|hectare|hectares": F(10**4),
        "km²": F(10**6),
        "in²|sqin": _IN**2,
        "ft²|sqft|sf": _FT**2,
        "acre|acres|ac": _ACRE,
        "mi²|sqmi": 640 * _ACRE,
    },
    "volume": {
        "m³": F(1),
        "L|litre|litres|liter|liters": _L,
        "cm³|mL|ml|cc": _L / 1000,
        "ML|Ml": F(1000),
        "ft³|cuft|cf": _FT**3,
        "gal|usgal": _GAL,
        "igal|impgal|ukgal": _IGAL,
        "acre-ft|ac-ft|acft|acre-feet|acre-foot|af": _ACRE * _FT,
    },
    "flow": _FLOWS,
    "velocity": {
        "m/s": F(1),
        "cm/s": F(1, 100),
        "mm/s": F(1, 1000),
        "m/min": 1 / _MIN,
        "m/h|m³/m²/h": 1 / _H,
        "m/d|m³/m²/d": 1 / _D,
        "gpd/ft²": _GAL / _D / _FT**2,
        "igpd/ft²": _IGAL / _D / _FT**2,
        "km/h": 1000 / _H,
        "ft/s|fps": _FT,
        "ft/min": _FT / _MIN,
        "ft/d": _FT / _D,
        "mm/h": F(1, 1000) / _H,
        "mm/min": F(1, 1000) / _MIN,
        "mm/d": F(1, 1000) / _D,
        "cm/h": F(1, 100) / _H,
        "in/h": _IN / _H,
        "L/s/ha|l/(s·ha)|l/s·ha": _L / 10**4,
        "m³/s/ha": F(1, 10**4),
        "gpd/acre|gpad": _GAL / _D / _ACRE,
    },
    "acceleration": {"m/s²": F(1), "ft/s²": _FT},
    "diffusivity": {
        "m²/s": F(1),
        "mm²/s|cSt": F(1, 10**6),
        "cm²/s|St": F(1, 10**4),
        "m²/d": 1 / _D,
        "ft²/s": _FT**2,
        "ft²/d": _FT**2 / _D,
        "L/s/km": _L / 1000,
        "gpd/mi|gpd/mile": _GAL / _D / (5280 * _FT),
    },
    "dynamic viscosity": {
        "Pa·s|N·s/m²": F(1),
        "mPa·s|cP": F(1, 1000),
        "poise": F(1, 10),
        "lbf·s/ft²": _LBF / _FT**2,
    },
    "pressure": {
        "Pa|N/m²": F(1),
        "hPa|mbar": F(100),
        "kPa|kN/m²": F(1000),
        "MPa|N/mm²": F(10**6),
        "GPa": F(10**9),
        "bar|bars": F(10**5),
        "atm": F(101325),
        "psi|lbf/in²|lb/in²": _LBF / _IN**2,
        "ksi": 1000 * _LBF / _IN**2,
        "psf|lbf/ft²|lb/ft²": _LBF / _FT**2,
        "kgf/cm²|kg/cm²": _G * 10**4,
        "mH2O|mCE|mca": 1000 * _G,
        "ftH2O": 1000 * _G * _FT,
        "mmHg": F("133.322387415"),
    },
    "power": {
        "W": F(1),
        "kW": F(1000),
        "MW": F(10**6),
        "hp|bhp": 550 * _FT * _LBF,
        "metric hp|cv|ch": 75 * _G,
    },
    "energy": {"kWh": 1000 * _H, "MWh": 10**6 * _H, "J": F(1), "MJ": F(10**6)},
    "force": {"N": F(1), "kN": F(1000), "kgf": _G, "lbf": _LBF, "kip": 1000 * _LBF},
    "mass": {"kg": F(1), "g": F(1, 1000), "t|tonne|tonnes": F(1000), "lb": _LB},
    "density": {
        "kg/m³": F(1),
        "g/cm³|kg/L|t/m³": F(1000),
        "lb/ft³|pcf": _LB / _FT**3,
        "slug/ft³": _LBF / _FT**4,
    },
    "specific weight": {"N/m³": F(1), "kN/m³": F(1000), "lbf/ft³|lb/ft³|pcf": _LBF / _FT**3},
    "time": {
        "s|sec|second|seconds": F(1),
        "min|mn|minute|minutes": _MIN,
        "h|hr|hour|hours": _H,
        "d|day|days": _D,
        "years|year|yr|y|an|ans|anos|años": F("365.25") * _D,
    },
    "angle": {"°|deg|degree|degrees|º": F(1), "rad": 180 / F(pi)},
    "ratio": {
        "|-|m/m|ft/ft": F(1),
        "%|cm/m|m/100m|ft/100ft|percent": F(1, 100),
        "‰|mm/m|m/km|ft/1000ft|ft/kft|permille|o/oo": F(1, 1000),
    },
    "demand per person": {
        "L/person/d|L/d|lpcd|lcd|L/cap/d|L/capita/d|L/hab/d|L/d/hab|L/head/d": _L / _D,
        "m³/person/d|m³/d": 1 / _D,
        "gpcd|gpd|gal/person/d": _GAL / _D,
        "igpcd|igpd|igal/person/d": _IGAL / _D,
    },
    "resistance": {
        symbol: _HEADS[head] / _FLOW_SIZES[flow] ** 2
        for symbol, (head, flow) in RESISTANCE_PARTS.items()
    },
    "hazen resistance": {
        f"{head}/({flow})^1.852": _HEADS[head] / F(float(_FLOW_SIZES[flow]) ** 1.852)
        for head, flow in RESISTANCE_PARTS.values()
    },
    "per area": {
        "1/ha|/ha|persons/ha|hab/ha": F(1, 10**4),
        "1/acre|/acre|persons/acre": 1 / _ACRE,
        "1/km²|/km²|persons/km²|hab/km²": F(1, 10**6),
        "1/m²|/m²|persons/m²": F(1),
    },
    "temperature": {"°C|C|degC|ºC": F(1), "°F|F|degF|ºF": F(5, 9), "K": F(1)},
}
_ZEROS = {"°F": F(32), "K": F("273.15")}
_PERIODS = {"sec": "s", "seg": "s", "mn": "min", "hr": "h", "hour": "h"} | dict.fromkeys(
    ("day", "j", "jour", "dia", "día"), "d"
)

DIMENSIONS = tuple(_SIZES)


def _spelling(text: str) -> str:
    bare = re.sub(r"[\s^·.*]", "", unicodedata.normalize("NFKC", text))
    return re.sub(r"(?<=/)[^\W\d]+", lambda m: _PERIODS.get(m[0].lower(), m[0]), bare)


@cache
def _units(dimension: str) -> dict[str, Unit]:
    units = {}
    for spellings, size in _SIZES[dimension].items():
        symbol = spellings.split("|")[0]
        for spelling in spellings.split("|"):
            units[_spelling(spelling)] = Unit(symbol, dimension, size, _ZEROS.get(symbol, F(0)))
    return {spelling.lower(): unit for spelling, unit in reversed(units.items())} | units


@lru_cache(maxsize=1024)
def find_unit(text: str, dimension: str) -> Unit | None:
    """The unit of that dimension which `text` spells. Case counts only between ML and mL."""
    units, spelling = _units(dimension), _spelling(text)
    return units.get(spelling) or units.get(spelling.lower())


def unit(symbol: str, dimension: str) -> Unit:
    """The unit that our own code names."""
    return _units(dimension)[_spelling(symbol)]


def symbols(dimension: str) -> list[str]:
    """The printed symbol of each unit of a dimension."""
    return [symbol for spellings in _SIZES[dimension] if (symbol := spellings.split("|")[0])]


def dimensions_of(text: str) -> list[str]:
    """Each dimension in which `text` spells a unit."""
    return [dimension for dimension in DIMENSIONS if find_unit(text, dimension)]


@cache
def _scale(dimension: str, source: str, target: str) -> tuple[float, float, float, float]:
    old, new = unit(source, dimension), unit(target, dimension)
    ratio = old.size / new.size
    if max(ratio.numerator, ratio.denominator) > 2**53:
        return float(old.zero), float(ratio), 1.0, float(new.zero)
    return float(old.zero), float(ratio.numerator), float(ratio.denominator), float(new.zero)


def convert(value: Any, source: Unit, target: Unit) -> Any:
    """Convert a number or array. Whole-number ratios make 350 mm exactly the double 0.35."""
    if source.symbol == target.symbol:
        return value
    old_zero, times, over, new_zero = _scale(source.dimension, source.symbol, target.symbol)
    if old_zero or new_zero:
        return (value - old_zero) * times / over + new_zero
    return value * times / over
