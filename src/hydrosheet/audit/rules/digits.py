"""What the digits of a typed number tell."""

from hydrosheet.audit.algebra.monomials import near


def _significant(value: float) -> tuple[int, int]:
    """How many digits it has, and its power of ten."""
    mantissa, _, exponent = f"{abs(value):.13e}".partition("e")
    return len(mantissa.replace(".", "").rstrip("0")), int(exponent)


def has_many_digits(value: float | None) -> bool:
    """Goal Seek leaves many more digits than anyone types."""
    return _significant(value or 0)[0] > 7


def is_rounding_of(typed: float, exact: float, tolerance: float) -> bool:
    """Whether a typed number is another to the digits that it has, or within a share of it."""
    digits, exponent = _significant(typed)
    last_digit = 10.0 ** (exponent - max(2, digits) + 1)
    return near(typed, exact, tolerance) or (typed != 0 and abs(typed - exact) <= 0.51 * last_digit)
