"""Rounding, on the decimal digits that a sheet shows: 2.675 rounds up, and 0.3/0.1 is whole."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Decimal
from typing import Any

from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import as_shown, divide, power
from hydrosheet.formulas.values import Unsupported, finite, to_number

_ROUNDINGS = {
    "ROUND": ROUND_HALF_UP,
    "ROUNDUP": ROUND_UP,
    "ROUNDDOWN": ROUND_DOWN,
    "TRUNC": ROUND_DOWN,
    "INT": ROUND_FLOOR,
}

# Units of CONVERT, under the worksheet's symbols, that formualizer lacks or must be compared with.
_GALLON, _POUND_FORCE = 231 * 0.0254**3, 0.45359237 * 9.80665
_UNITS: tuple[dict[str, float], ...] = (
    {"m2": 1, "mm2": 1e-6, "cm2": 1e-4, "km2": 1e6, "ha": 1e4, "in2": 0.0254**2}
    | {"ft2": 0.3048**2, "yd2": 0.9144**2, "mi2": 1609.344**2, "uk_acre": 43560 * 0.3048**2},
    {"m3": 1, "l": 1e-3, "L": 1e-3, "ml": 1e-6, "gal": _GALLON, "uk_gal": 4.54609e-3}
    | {"in3": 0.0254**3, "ft3": 0.3048**3, "yd3": 0.9144**3},
    {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "atm": 101325, "psi": _POUND_FORCE / 0.0254**2},
    {"W": 1, "kW": 1e3, "HP": 550 * 0.3048 * _POUND_FORCE},
    {"N": 1, "kN": 1e3, "lbf": _POUND_FORCE},
    {"s": 1, "sec": 1, "mn": 60, "min": 60, "hr": 3600, "d": 86400, "day": 86400, "yr": 31557600},
)


_OF_ONE_NUMBER: dict[str, Callable[[float], float]] = {
    **{"ABS": abs, "SQRT": math.sqrt, "EXP": math.exp, "LN": math.log, "LOG10": math.log10},
    **{"SIN": math.sin, "COS": math.cos, "TAN": math.tan, "ASIN": math.asin, "ACOS": math.acos},
    **{"ATAN": math.atan, "RADIANS": math.radians, "DEGREES": math.degrees},
    "SIGN": lambda number: math.copysign(1, number) if number else 0.0,
}


@define(" ".join(_OF_ONE_NUMBER), "n")
def _of_one_number(context: Context, number: float) -> float:
    try:
        return finite(_OF_ONE_NUMBER[context.name](number))
    except (ValueError, OverflowError):
        raise context.failure("#NUM!", number) from None


@define("PI", "")
def _pi(_: Context) -> float:
    return math.pi


def _whole(number: float, rounding: str, digits: int = 0) -> Decimal:
    return Decimal(f"{number:.15g}").scaleb(digits).to_integral_value(rounding)


@define("ROUND ROUNDUP ROUNDDOWN TRUNC", "n|n")
@define("INT", "n")
def _round(context: Context, number: float, digits: float = 0) -> float:
    places = min(max(int(digits), -400), 400)
    if number.is_integer() and places >= 0:
        return number
    return finite(float(_whole(number, _ROUNDINGS[context.name], places).scaleb(-places)))


def _multiple(number: float, step: float, rounding: str) -> float:
    return finite(as_shown(float(_whole(divide(number, step), rounding)) * step)) if step else 0.0


@define("MROUND CEILING FLOOR", "nn")
def _to_multiple(context: Context, number: float, step: float) -> float:
    if step < 0 < number or (context.name == "MROUND" and number < 0 < step):
        raise context.failure("#NUM!", number, step)
    if context.name == "FLOOR" and number and not step:
        raise context.failure("#DIV/0!", number, step)
    roundings = {"MROUND": ROUND_HALF_UP, "CEILING": ROUND_CEILING, "FLOOR": ROUND_FLOOR}
    return _multiple(number, step, roundings[context.name])


@define("CEILING.MATH FLOOR.MATH", "n|vb")
@define("CEILING.PRECISE ISO.CEILING FLOOR.PRECISE", "n|v")
def _to_any_multiple(
    context: Context, number: float, step: Any = None, by_size: bool = False
) -> float:
    up = ("CEILING" in context.name) != (by_size and number < 0)
    size = 1.0 if step is None else abs(to_number(step))
    return _multiple(number, size, ROUND_CEILING if up else ROUND_FLOOR)


@define("MOD", "nn")
def _remainder(_: Context, number: float, divisor: float) -> float:
    quotient = divide(number, divisor)
    exact = number.is_integer() and divisor.is_integer()
    if not exact and math.isclose(quotient, round(quotient), rel_tol=1e-15):
        return 0.0
    return number % divisor


@define("POWER", "nn")
def _power(_: Context, base: float, exponent: float) -> float:
    return power(base, exponent)


@define("LARGE", "rn")
def _large(context: Context, numbers: Any, rank: float) -> Any:
    if not rank.is_integer():
        raise Unsupported(f"spreadsheets differ on how LARGE rounds a rank of {rank:g}")
    return context.library("LARGE", numbers, rank)


@define("GAMMA", "n")
def _gamma(context: Context, number: float) -> float:
    try:
        return math.gamma(number)
    except (ValueError, OverflowError):
        raise context.failure("#NUM!", number) from None


@define("NORMSDIST", "n")
def _standard_normal(context: Context, z: float) -> Any:
    return context.library("NORM.S.DIST", z, True)


@define("LOGNORMDIST", "nnn")
def _log_normal(context: Context, *arguments: float) -> Any:
    return context.library("LOGNORM.DIST", *arguments, True)


@define("CONVERT", "ntt")
def _convert(context: Context, number: float, source: str, target: str) -> float:
    start, end = source.replace("^", ""), target.replace("^", "")
    for sizes in _UNITS:
        if start in sizes and end in sizes:
            return finite(number * sizes[start] / sizes[end])
    result = context.library("CONVERT", number, source, target)
    if type(result) is not float:
        raise Unsupported(f"the embedded engine cannot CONVERT {source[:20]} to {target[:20]}")
    return result
