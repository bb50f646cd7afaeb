"""Reading the name of a unit, as people spell it."""

import re
import unicodedata
from functools import cache, lru_cache
from math import pi
from typing import NamedTuple, TypeAlias

from hydrosheet.core.units import find_unit, unit

Powers: TypeAlias = tuple[float, float, float]  # of length, mass and time

# In the order in which a spelling is tried.
POWERS: dict[str, Powers] = {
    **{"length": (1, 0, 0), "area": (2, 0, 0), "flow": (3, 0, -1), "velocity": (1, 0, -1)},
    **{"acceleration": (1, 0, -2), "diffusivity": (2, 0, -1), "dynamic viscosity": (-1, 1, -1)},
    **{"pressure": (-1, 1, -2), "power": (2, 1, -3), "density": (-3, 1, 0)},
    **{"specific weight": (-2, 1, -2), "ratio": (0, 0, 0), "time": (0, 0, 1)},
    **{"volume": (3, 0, 0), "force": (1, 1, -2)},
}
_DERIVED: dict[str, Powers] = {
    **{"mass": (0, 1, 0), "mass flow": (0, 1, -1), "energy": (2, 1, -2)},
    **{"energy per mass": (2, 0, -2), "pressure gradient": (-2, 1, -2)},
}
ALL_POWERS = POWERS | _DERIVED


class Measure(NamedTuple):
    """A unit. `size` is in SI; `imperial` is None where both systems use it."""

    symbol: str
    dimension: str
    size: float
    imperial: bool | None = None
    powers: Powers = (0, 0, 0)


NO_UNIT = Measure("", "", 1.0)
DARCY, FANNING = Measure("Darcy's", "friction", 1.0), Measure("Fanning's", "friction", 4.0)
RADIAN, DEGREE = Measure("radians", "angle", 1.0), Measure("degrees", "angle", pi / 180)

IMPERIAL_GALLONS = re.compile(r"\b(imp|imperial|uk|british)\b\.?")
_IMPERIAL = re.compile(r"ft|feet|\bin\b|in²|g[pa]|gd|acre|mi\b|mi²|psi|psf|lb|yd")

# Patterns, and what `core.units` calls them.
_SPELLINGS = {
    r"кпа": "kpa",
    r"мпа": "mpa",
    r"па": "pa",
    r"квт": "kw",
    r"кг": "kg",
    r"км": "km",
    r"сут(ки)?|天|日": "d",
    r"мин": "min",
    r"立方米": "m3",
    r"平方公里|平方千米": "km2",
    r"平方米": "m2",
    r"公顷|hm2|га": "ha",
    r"毫米|мм": "mm",
    r"厘米|см": "cm",
    r"米|м": "m",
    r"升|л": "l",
    r"秒|сек|с": "s",
    r"小时|时|ч": "h",
    r"\b(met(er|re|ro)s?|mts?)\b": "m",
    r"\b(feet|foot|pies?)\b": "ft",
    r"\b(inch(es)?|pulg(adas)?|plg|pol|pouces?)\b": "in",
    r"\b(lit(er|re|ro)s?|ltrs?|lts?|lit)\b": "l",
    r"\b(seconds?|secs?|seg(undos?)?|det(ik)?|dtk?|sn|sek)\b": "s",
    r"\b(hours?|hrs?|horas?|jam|heures?)\b": "h",
    r"\b(minutes?|minutos?|mins|menit)\b": "min",
    r"\b(days?|dias?|días?|jours?|hari)\b": "d",
    r"\bkilowatts?\b": "kw",
    r"\bwatts?\b": "w",
    r"\b(radians?|radianes|radianos)\b": "rad",
    r"\b(degr[eé]e?s?|grados?|graus?|derajat)\b": "deg",
    r"\b(gallons?|gals)\b": "gal",
    r"\bmillimet(er|re)s?\b": "mm",
    r"\bcentimet(er|re)s?\b": "cm",
    r"\bkilomet(er|re)s?\b": "km",
    r"\b(cubic|cu)\.? ?(m|ft)\b": r"\g<2>3",
    r"\b(square|sq)\.? ?(km|mm|cm|m|ft|in|mi)\b": r"\g<2>2",
    r"\b(m|ft|in) squared": r"\g<1>2",
    r" (per|por|par) (?!cent|mil)": "/",
    r"[ .·]([a-z]+) ?-1\b": r"/\1",
    r"/s/s$": "/s2",
    r"^kld$": "m3/d",
    r"^(mps|m\.p\.s)$": "m/s",
    r"^(cmh|m3ph)$": "m3/h",
    r"^(cms|m3ps)$": "m3/s",
    r"\bslugs\b": "slug",
    r"\bm\.? ?c\.? ?[ae]\.?$": "m",
    r"^lbf?[-*. ·]?s/ft\^?2": "lbf·s/ft2",
    r"^(n-s/m\^?2|pa-s|kg/\(?m[-*. ·/]?s\)?)$": "pa·s",
    r"^(0/00|per mille|por mil|pour mille|promil(le)?)$": "‰",
    r"^m/1000 ?m$": "‰",
}
_COMPILED = [(re.compile(pattern), to) for pattern, to in _SPELLINGS.items()]

# What compound units are made of, beside those of `core.units`: the size and the dimension.
_PARTS = {
    **{"kg": (1.0, "mass"), "g": (1e-3, "mass"), "mg": (1e-6, "mass"), "t": (1e3, "mass")},
    **{"lb": (0.45359237, "mass"), "lbm": (0.45359237, "mass"), "dm": (0.1, "length")},
    **{"j": (1.0, "energy"), "kj": (1e3, "energy"), "kwh": (3.6e6, "energy")},
    **{"kl": (1.0, "volume"), "mwh": (3.6e9, "energy")},
    **dict.fromkeys(("hab", "person", "capita", "cap", "pers", "orang", "pe"), (1.0, "ratio")),
}
_ALONE = {"kg": "kg", "kwh": "kWh", "mwh": "MWh", "kj": "kJ", "kl": "kL"}
_SIMPLE = ("length", "area", "volume", "time", "force", "pressure", "power")
_PER_PERSON = {"lpcd": "l/hab/d", "gpcd": "gal/hab/d", "l/c/d": "l/hab/d", "l/p/d": "l/hab/d"}


@cache
def measure(symbol: str, dimension: str) -> Measure:
    """The unit that our own code names."""
    if dimension == "friction":
        return FANNING if symbol == "Fanning" else DARCY
    if dimension in _DERIVED or dimension == "angle":
        return units_of(symbol)[0]
    found = unit(symbol, dimension)
    either = dimension in ("ratio", "time") or "hp" in found.symbol
    imperial = None if either else bool(_IMPERIAL.search(found.symbol))
    return Measure(found.symbol, dimension, float(found.size), imperial, POWERS[dimension])


@lru_cache(maxsize=8192)
def units_of(text: str) -> tuple[Measure, ...]:
    """Each unit that the whole text spells.

    >>> [(each.dimension, each.size) for text in ("kJ/kg", "m3 h-1") for each in units_of(text)]
    [('energy per mass', 1000.0), ('flow', 0.0002777777777777778)]
    """
    written = unicodedata.normalize("NFKC", text.replace("º", "°")).strip(" .:;<=>")
    text = written.lower().replace("−", "-")
    for pattern, to in _COMPILED:
        text = pattern.sub(to, text)
    text = re.sub(IMPERIAL_GALLONS.pattern + r" ?(?=g)", "i", text)
    if re.match(r"M[Ll]\b", written):
        text = "ML" + text[2:]
    if not text.strip("-") or len(text) > 20 or re.fullmatch(r"[LHh]/D|H/L|L/H|St", written):
        return ()
    if text in ("rad", "deg", "°"):
        return (RADIAN if text == "rad" else DEGREE,)
    found = (find_unit(text, dimension) for dimension in POWERS)
    known = tuple(measure(each.symbol, each.dimension) for each in found if each)
    return known or _gradient(text) or _compound(_PER_PERSON.get(text, text), written)


def _gradient(text: str) -> tuple[Measure, ...]:
    over = re.fullmatch(r"(\w+)/(100|1000)? ?(m|km|ft)", text)
    found = over and find_unit(over[1], "pressure")
    if not over or not found:
        return ()
    length, name = measure(over[3], "length"), "pressure gradient"
    size = float(found.size) / length.size / int(over[2] or 1)
    return (Measure(text, name, size, length.imperial, _DERIVED[name]),)


def _compound(text: str, written: str) -> tuple[Measure, ...]:
    """Such as J/kg, or L/person/d. All that follows the first stroke divides."""
    above, stroke, below = text.partition("/")
    if re.match(r"(\w|in|en|em) ", above):  # a symbol or a word, and then the unit
        return ()
    is_of_symbols = re.fullmatch(r"\w\^?\d?(/\w\^?\d?)+", text) and not re.match(r"t/[hd]", written)
    if (not stroke and text not in _ALONE) or (
        is_of_symbols and not re.match(r"m\^?[23]/|l/s/", text)
    ):
        return ()
    size, powers = 1.0, [0.0, 0.0, 0.0]
    for sign, side in ((1, above), (-1, below)):
        for name in filter(None, re.split(r"[/*·.() -]+", side)):
            found = re.fullmatch(r"([a-z]+)\^?([23]?)", name)
            part = _part(found[1], sign) if found else None
            if not found or not part:
                return ()
            power = sign * int(found[2] or 1)
            size *= part[0] ** power
            powers = [total + power * own for total, own in zip(powers, part[1], strict=True)]
    if not above or (stroke and not below) or not any(powers):
        return ()
    whole = powers[0], powers[1], powers[2]
    dimension = next((name for name, own in ALL_POWERS.items() if own == whole), "other")
    return (
        Measure(_ALONE.get(text, written), dimension, size, bool(_IMPERIAL.search(text)), whole),
    )


def _part(name: str, sign: int) -> tuple[float, Powers] | None:
    if name == "j" and sign < 0:  # jour
        name = "d"
    if name in _PARTS:
        size, dimension = _PARTS[name]
        return size, ALL_POWERS[dimension]
    found = next(filter(None, (find_unit(name, dimension) for dimension in _SIMPLE)), None)
    is_vague = name in ("ml", "mw", "y", "an", "ch", "cv")
    return (float(found.size), POWERS[found.dimension]) if found and not is_vague else None
