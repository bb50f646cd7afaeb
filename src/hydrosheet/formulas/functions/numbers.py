"""Arithmetic. Rounding is on the digits that a sheet shows: 2.675 rounds up to 2.68."""

import math
import random
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Decimal
from itertools import chain
from typing import Any

from hydrosheet.formulas.functions.registry import Context, define, plain_number, with_defaults
from hydrosheet.formulas.operators import as_shown, divide, power
from hydrosheet.formulas.values import SKIPPED, Array, Failure, check_size, checked, finite

# Where water freezes on each scale, and how many of its degrees make a kelvin.
_TEMPERATURES = {
    **{"C": (0, 1), "cel": (0, 1), "K": (273.15, 1), "kel": (273.15, 1)},
    **{"F": (32, 1.8), "fah": (32, 1.8), "Rank": (491.67, 1.8), "Reau": (0, 0.8)},
}
_DRAWS = random.Random()
_ROUNDINGS = {
    "ROUND": ROUND_HALF_UP,
    "ROUNDUP": ROUND_UP,
    "ROUNDDOWN": ROUND_DOWN,
    "TRUNC": ROUND_DOWN,
    "INT": ROUND_FLOOR,
}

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


@define("MROUND", "mm")
@define("CEILING FLOOR", "nn")
def _to_multiple(context: Context, number: float, step: float) -> float:
    if step < 0 < number or (context.name == "MROUND" and number < 0 < step):
        raise context.failure("#NUM!", number, step)
    if context.name == "FLOOR" and number and not step:
        raise context.failure("#DIV/0!", number, step)
    roundings = {"MROUND": ROUND_HALF_UP, "CEILING": ROUND_CEILING, "FLOOR": ROUND_FLOOR}
    return _multiple(number, step, roundings[context.name])


@define("CEILING.MATH FLOOR.MATH", "n|Nb")
@define("CEILING.PRECISE ISO.CEILING FLOOR.PRECISE", "n|N")
def _to_any_multiple(
    context: Context, number: float, step: Any = SKIPPED, by_size: bool = False
) -> float:
    up = ("CEILING" in context.name) != (by_size and number < 0)
    size = 1.0 if step is SKIPPED else abs(step)
    return _multiple(number, size, ROUND_CEILING if up else ROUND_FLOOR)


@define("MOD", "nn")
def _remainder(_: Context, number: float, divisor: float) -> float:
    """It is exact, so MOD(0.3,0.1) is nearly 0.1."""
    divide(number, divisor)  # for its errors
    return number % divisor + 0.0


@define("GCD LCM", "A*")
def _common(context: Context, *operands: Any) -> float:
    """A blank counts as 0 in a range, and not at all on its own."""
    if operands[0] is SKIPPED:
        raise Failure("#N/A", f"an argument of {context.name} is missing")
    arrays = [context.array(operand) for operand in operands if operand is not SKIPPED]
    cells = [c for a in arrays if a.rows != [[None]] or a.height > 1 for c in chain(*a.rows)]
    numbers = [plain_number(cell) for cell in cells]
    if not numbers:
        raise context.failure("#VALUE!", *operands)
    result = 0 if context.name == "GCD" else 1
    for number in numbers:
        result = (math.gcd if context.name == "GCD" else math.lcm)(result, int(number))
        if number < 0 or max(number, result) > 2**53:
            raise context.failure("#NUM!", *operands)
    return float(result)


@define("POWER", "nn")
def _power(_: Context, base: float, exponent: float) -> float:
    return power(base, exponent)


@define("LOG", "n|n")
def _logarithm(context: Context, number: float, base: float = 10.0) -> float:
    if min(number, base) <= 0 or base == 1:
        raise context.failure("#DIV/0!" if number > 0 and base == 1 else "#NUM!", number, base)
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


@define("GAMMA", "n")
def _gamma(context: Context, number: float) -> float:
    try:
        return math.gamma(number)
    except (ValueError, OverflowError):
        raise context.failure("#NUM!", number) from None


@define("CONVERT", "mtt")
def _convert(context: Context, number: float, source: str, target: str) -> Any:
    """The library has the zero of the Fahrenheit scale wrong."""
    if source in _TEMPERATURES and target in _TEMPERATURES:
        (freezing, degree), (new_freezing, new_degree) = (
            _TEMPERATURES[source],
            _TEMPERATURES[target],
        )
        return finite((number - freezing) / degree * new_degree + new_freezing)
    if source in _TEMPERATURES:  # perhaps to a multiple of the kelvin, or from one
        return context.library("CONVERT", _convert(context, number, source, "K"), "K", target)
    if target in _TEMPERATURES:
        kelvins = checked(context.library("CONVERT", number, source, "K"))
        return _convert(context, kelvins, "K", target)
    return context.library("CONVERT", number, source, target)


@define("RAND", "")
def _random(context: Context) -> float:
    context.evaluator.note_volatile(context.name)
    return _DRAWS.random()


@define("RANDBETWEEN", "mm")
def _random_whole(context: Context, lowest: float, highest: float) -> float:
    context.evaluator.note_volatile(context.name)
    if lowest > highest:
        raise context.failure("#NUM!", lowest, highest)
    return float(_DRAWS.randint(math.ceil(lowest), max(math.floor(highest), math.ceil(lowest))))


@define("RANDARRAY", "|NNNNb")
def _random_array(context: Context, *given: Any) -> Array:
    context.evaluator.note_volatile(context.name)
    height, width, lowest, highest, whole = with_defaults(given, 1.0, 1.0, 0.0, 1.0, False)
    if min(height, width) < 1:
        raise context.failure("#VALUE!" if min(height, width) < 0 else "#CALC!", *given)
    if lowest > highest or (whole and (lowest % 1 or highest % 1)):
        raise context.failure("#VALUE!", *given)
    check_size(height, width)

    def draw() -> float:
        if whole:
            return _random_whole(context, lowest, highest)
        return finite(_DRAWS.uniform(lowest, highest))

    return Array([[draw() for _ in range(int(width))] for _ in range(int(height))])
