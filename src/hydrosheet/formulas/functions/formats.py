"""Numbers and dates as text. A format that is not known here is declined, never ignored."""

import re
from decimal import ROUND_HALF_UP, Decimal
from decimal import Context as Digits
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.core.text import quote
from hydrosheet.formulas.functions.dates import day_number, hour_minute_second, year_month_day
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.values import SKIPPED, Failure, Unsupported, to_number, to_text

_LITERAL = r'"[^"]*"|\\.|[-+$€£() °²³]'
_SECTION = re.compile(
    rf"(?P<before>(?:{_LITERAL})*)"
    r"(?:(?=\.?[0#])(?P<whole>(?:#,#)?#*0*)(?P<point>\.(?P<zeros>0*)(?P<hashes>#*))?"
    r"(?:(?P<e>[Ee])\+(?P<exponent>0+)|(?P<thousands>,*)(?P<percent> ?%)?))?"
    rf"(?P<after>(?:{_LITERAL})*)"
)
_SECTIONS = re.compile(r'((?:"[^"]*"|\\.|[^;])*)(?:;|$)', re.S)
_DATE_PART = re.compile(
    r'"[^"]*"|\\.|[-/:,.() ]|AM/PM|(?:yyyy|yy|m{1,4}|d{1,4}|hh?|ss?)(?![ymdhs])|yyyy|mm|dd', re.I
)
_GENERAL_WIDTH = 11  # a longer number is rounded, by each program in its own way
_MONTHS = "January February March April May June July August September October November December"
_WEEKDAYS = "Saturday Sunday Monday Tuesday Wednesday Thursday Friday"
_EXACT = Digits(prec=700, rounding=ROUND_HALF_UP)


def _rounded(number: Decimal, places: int) -> Decimal:
    return _EXACT.quantize(number, Decimal(1).scaleb(-places))


@define("FIXED", "n|Nb")
def _fixed(context: Context, number: float, digits: Any = 2, plain: bool = False) -> str:
    places = 2 if digits is SKIPPED else max(int(digits), -320)
    if places > 127:
        raise context.failure("#VALUE!", number, digits)
    rounded = _rounded(Decimal(f"{number:.15g}"), places)
    return format(rounded or abs(rounded), f"{'' if plain else ','}.{max(places, 0)}f")


@define("TEXT", "vt")
def _text(context: Context, value: Cell, code: str) -> str:
    try:
        number = value if isinstance(value, bool) else to_number(value)
    except Failure:
        number = None
    if code.lower() in ("general", "@") and len(plain := to_text(value)) <= _GENERAL_WIDTH:
        return plain
    if len(code) <= 100:
        sections = [_SECTION.fullmatch(each) for each in _SECTIONS.findall(code + ";")[:-1]]
        parts = _DATE_PART.findall(code)
        is_number = all(sections) and len(sections) <= 3
        if is_number or "".join(parts) == code:
            if type(number) is not float:
                return to_text(value)
            if is_number:
                return _number(number, [section for section in sections if section])
            return _date(context, number, parts)
    raise Unsupported(
        f"the embedded engine lacks the format {quote(code)}: try --engine libreoffice"
    )


def _literal(text: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda found: found[1] or found[2] or "", text)


def _number(number: float, sections: list[re.Match[str]]) -> str:
    """The second section is for negative numbers, and the third for 0."""
    section = sections[0]
    if number < 0 and len(sections) > 1:
        section, number = sections[1], -number
    elif number == 0 and len(sections) > 2:
        section = sections[2]
    digits = "" if section["whole"] is None else _digits(abs(number), section)
    is_zero = section["whole"] is not None and not re.search("[1-9]", digits)
    text = _literal(section["before"]) + digits + _literal(section["after"])
    return f"-{text}" if number < 0 and text and not is_zero else text


def _digits(size: float, section: re.Match[str]) -> str:
    fewest = len(section["zeros"] or "")
    places = fewest + len(section["hashes"] or "")
    number, end = Decimal(f"{size:.15g}"), section["percent"] or ""
    if section["e"]:
        if len(section["whole"]) != 1:
            raise Unsupported(f"the embedded engine lacks the format {quote(section[0])}")
        power = Digits(places + 1, ROUND_HALF_UP).plus(number).adjusted() if number else 0
        number = number.scaleb(-power)
        end = f"{section['e']}{power:+0{len(section['exponent']) + 1}}"
    else:
        number = number.scaleb((2 if end else 0) - 3 * len(section["thousands"]))
    whole, _, fraction = f"{_rounded(number, places):f}".partition(".")
    whole = whole.lstrip("0").zfill(section["whole"].count("0"))
    if "," in section["whole"]:
        whole = re.sub(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", ",", whole)
    point = "." if section["point"] else ""
    return whole + point + fraction.rstrip("0").ljust(fewest, "0") + end


def _date(context: Context, serial: float, parts: list[str]) -> str:
    """An m is minutes if it follows hours or comes before seconds."""
    try:
        days = day_number(context, serial)
    except Failure:
        raise context.failure("#VALUE!", serial, "".join(parts)) from None
    (year, month, day), (hour, minute, second) = year_month_day(days), hour_minute_second(serial)
    codes = [part.lower() for part in parts]
    month_name, weekday = _MONTHS.split()[month - 1], _WEEKDAYS.split()[days % 7]
    words = {"yyyy": str(year), "yy": str(year)[2:], "am/pm": "AM" if hour < 12 else "PM"}
    words |= {"mmmm": month_name, "mmm": month_name[:3], "dddd": weekday, "ddd": weekday[:3]}
    numbers = {"d": day, "h": (hour - 1) % 12 + 1 if "am/pm" in codes else hour, "s": second}
    letters = [(at, code[0]) for at, code in enumerate(codes) if code[0] in "ymdhs"]
    written = [words.get(code) or _literal(part) for code, part in zip(codes, parts, strict=True)]
    for turn, (at, letter) in enumerate(letters):
        before = letters[turn - 1][1] if turn else ""
        after = letters[turn + 1][1] if turn + 1 < len(letters) else ""
        numbers["m"] = minute if before == "h" or after == "s" else month
        if codes[at] not in words:
            written[at] = str(numbers[letter]).zfill(len(codes[at]))
    return "".join(written)
