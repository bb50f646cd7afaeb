"""Numbers as people type them: as text, with decimal commas, with their own unit."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

from hydrosheet.cells.values import pass_on_error
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.quantities import SIDE_SLOPE, SLOPE, Quantity
from hydrosheet.core.text import narrow, quote
from hydrosheet.core.units import Unit, convert, find_unit, symbols

_LONGEST = 100  # characters; also keeps the patterns below quick
_SPACES = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2007": " ", "\u2212": "-", "’": "'"}
    | dict.fromkeys("\u200b\ufeff")
    | {chr(code): " " for code in (*range(0x20), *range(0x7F, 0xA0))}  # control codes
)
_NUMBER = re.compile(
    r"([+-]?)([.,]?[0-9](?:[0-9.,]|[ '](?=[0-9]))*)([eE][+-]?[0-9]+)?\s*(.*)", re.S
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\1[0-9]{3})*")
_POINT_GROUPED = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_ONE_IN = re.compile(r"1 *(?:in|:|/) *([0-9].*)", re.I)
_BANK_PART = r"([0-9]+(?:[.,][0-9]+)?) *([HV]?)"
_BANK = re.compile(rf"{_BANK_PART} *(?:in|to|:|/) *{_BANK_PART}", re.I)
_DECIMAL_COMMA = re.compile(r"\s*[+-]?(?:0,[0-9]+|[0-9.]+,(?:[0-9]{1,2}|[0-9]{4,}))\s*")


def shows_decimal_comma(cell: Any) -> bool:
    """Whether a cell is text in which a comma can only be the decimal mark."""
    return type(cell) is str and len(cell) < _LONGEST and bool(_DECIMAL_COMMA.fullmatch(cell))


def may_be_thousands(cells: Sequence[Any], others: Iterable[Any]) -> list[bool]:
    """Which cells of a column of texts, such as "1.500", may have a point between thousands.

    None does if it, or one of the table's `others`, shows the point to be a decimal mark, or if
    the column is written throughout to three decimals.
    """
    texts = [cell.strip() if isinstance(cell, str) else "" for cell in cells]
    grouped = [bool(_POINT_GROUPED.fullmatch(text)) for text in texts]
    if not any(grouped):
        return grouped
    dotted = (cell.strip() for cell in others if isinstance(cell, str) and "." in cell)
    decimal_mark = not all(map(_POINT_GROUPED.fullmatch, dotted))
    mixed = any(map(str.isdigit, texts)) or all(len(text) <= len("1.500") for text in texts)
    return grouped if mixed and not decimal_mark else [False] * len(cells)


def split_number(text: str, among_commas: bool = False) -> tuple[float, str] | None:
    """The number with which a text starts, and the rest; None if it starts with no number.

    "1,200" is refused as ambiguous. So is "1.200" `among_commas`, where its neighbours have
    decimal commas.

    >>> split_number("1 250,5 mm")
    (1250.5, 'mm')
    """
    if len(text) > _LONGEST:
        return None
    found = _NUMBER.fullmatch(narrow(text).translate(_SPACES).strip())
    if found is None:
        return None
    sign, digits, exponent, rest = found.groups()
    marks = re.findall("[.,]", digits)
    doubtful = marks == [","] or (marks == ["."] and among_commas)
    if doubtful and not exponent and _GROUPED.fullmatch(digits):
        whole, part = digits.split(marks[0])
        raise InputError(
            f"{quote(text)} is ambiguous: it may be {whole}{part} or "
            f"{float(f'{whole}.{part}'):g}. Enter it as a number"
        )
    whole, part = digits, ""
    if marks and marks.count(marks[-1]) == 1:
        whole, part = digits.split(marks[-1])
    if not re.fullmatch("[0-9]*", part) or not (_GROUPED.fullmatch(whole) or _is_digits(whole)):
        return None
    return float(f"{sign}{re.sub('[^0-9]', '', whole)}.{part}{exponent or ''}"), rest


def _is_digits(text: str) -> bool:
    return not text or text.isdigit()


def has_own_unit(cell: Any) -> bool:
    """Whether a cell that reads as a number says its unit too, so that it can be no slip."""
    parts = split_number(cell) if isinstance(cell, str) else None
    return bool(parts and parts[1])


def read_number(
    name: str, cell: Any, quantity: Quantity, typed_in: Unit, among_commas: bool = False
) -> float:
    """A cell that is not blank, in SI. A bare number is in the unit `typed_in`."""
    if type(cell) is not float:
        pass_on_error(name, cell)
        if isinstance(cell, str):
            cell, typed_in = _read_text(name, cell, quantity, typed_in, among_commas)
        elif isinstance(cell, bool) or not isinstance(cell, Real):
            raise InputError(f"{name} must be a number, not {_describe(cell)}")
        else:
            try:
                cell = float(cell)
            except OverflowError:
                raise DomainError(f"{name} is too large a number") from None
    return convert(cell, typed_in, quantity.unit())


def _read_text(
    name: str, text: str, quantity: Quantity, typed_in: Unit, among_commas: bool
) -> tuple[float, Unit]:
    if quantity is SIDE_SLOPE and (ratio := _BANK.fullmatch(text.strip()[:_LONGEST])):
        return _side_slope(name, ratio), quantity.unit()
    one_in = _ONE_IN.fullmatch(text.strip()) if quantity is SLOPE else None
    try:
        parts = split_number(one_in[1] if one_in else text, among_commas)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if parts is None or (one_in and (parts[1] or not parts[0])):
        raise InputError(f"{name} must be a number, not the text {quote(text)}")
    number, rest = parts
    if one_in:
        return 1 / number, quantity.unit()
    own = find_unit(rest, quantity.dimension) if rest else typed_in
    if own is None or (rest and not rest.strip("-.^*· ")):
        raise InputError(f"{name} {quote(text)}: {unknown_unit(rest, quantity)}")
    return number, own


def _side_slope(name: str, ratio: re.Match[str]) -> float:
    """Horizontal over vertical. The trade writes "1:2" both ways round, so it needs its letters."""
    first, second = (float(ratio[at].replace(",", ".")) for at in (1, 3))
    letters = (ratio[2] + ratio[4]).upper()
    across, up = (second, first) if letters == "VH" else (first, second)
    if up and (letters in ("HV", "VH") or first == second):
        return across / up
    raise InputError(
        f"{name} {quote(ratio[0])} may be meant either way round: give the horizontal distance "
        'for one unit of height, as 2 or "2H:1V"'
    )


def unknown_unit(text: str, quantity: Quantity) -> str:
    choices = ", ".join(symbols(quantity.dimension))
    return f"{quote(text)} is not a unit of {quantity.dimension}. Choose from: {choices}"


def _describe(cell: Any) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    return "a date or time" if hasattr(cell, "isoformat") else f"a {type(cell).__name__}"


def read_text(name: str, cell: Any) -> str:
    """A cell as a name or id. 1, 1.0 and "1 " all give "1"; a blank gives ""."""
    pass_on_error(name, cell)
    if isinstance(cell, str):
        return " ".join(unicodedata.normalize("NFC", cell).translate(_SPACES).split())
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if not isinstance(cell, Real) or cell != cell or not -1e300 < cell < 1e300:  # type: ignore[operator]
        raise InputError(f"{name} must be text, not {_describe(cell)}")
    number = float(cell)
    return str(int(cell)) if number.is_integer() and abs(number) < 1e20 else f"{number:.15g}"  # type: ignore[call-overload]
