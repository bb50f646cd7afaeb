"""Joining, repeating and formatting text."""

import re
from decimal import ROUND_HALF_UP
from decimal import Context as Digits
from typing import Any

from hydrosheet.core.text import quote
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import check_length, joined
from hydrosheet.formulas.values import SKIPPED, Unsupported, as_array, to_number, to_text

# The number formats that formualizer is known to apply rightly. It ignores what it does not know.
_LITERAL = r'(?:"[^"]*"|\\.|[-+$() ])*'
_SECTION = rf"{_LITERAL}(?:(?:#,#)?#*0*(?:\.0*#*)?(?<=[0#]),*%?{_LITERAL})?"
_DATE = r"(?:yyyy|yy|m{1,4}|d{1,4}|hh?|ss?)(?![a-z])"
_KNOWN_FORMAT = re.compile(rf"{_SECTION}(?:;{_SECTION}){{0,2}}|(?:{_DATE}|[-/:, ])+", re.I)
_GENERAL_WIDTH = 11  # a longer number is rounded, by each program in its own way
_SCIENTIFIC = re.compile(r"0(?:\.(0+))?E\+(0+)")


@define("CONCATENATE", "t*")
def _concatenate(_: Context, *texts: str) -> str:
    return joined(*texts)


@define("CONCAT", "R*")
def _concat(context: Context, *operands: Any) -> str:
    return _text_join(context, "", True, *operands)


@define("TEXTJOIN", "tBR*")
def _text_join(context: Context, between: str, skip_empty: bool, *operands: Any) -> str:
    arrays = [as_array(None if one is SKIPPED else context.contents(one)) for one in operands]
    texts = [to_text(cell) for array in arrays for cell in array.cells()]
    texts = [text for text in texts if text or not skip_empty]
    check_length(sum(map(len, texts)) + len(between) * (len(texts) - 1))
    return between.join(texts)


@define("REPT", "tn")
def _repeat(context: Context, text: str, times: float) -> str:
    if times < 0:
        raise context.failure("#VALUE!", text, times)
    check_length(len(text) * int(times))
    return text and text * int(times)


@define("SUBSTITUTE", "ttt|n")
def _substitute(context: Context, text: str, old: str, new: str, *which: float) -> Any:
    if not old:
        return text
    check_length(len(text) + (len(new) - len(old)) * (1 if which else text.count(old)))
    return context.library("SUBSTITUTE", text, old, new, *which)


@define("VALUE", "v")
def _value(context: Context, value: Any) -> float:
    if isinstance(value, bool):
        raise context.failure("#VALUE!", value)
    return to_number(value)


@define("TEXT", "vt")
def _text(context: Context, value: Any, code: str) -> Any:
    if code.lower() in ("general", "@") and len(plain := to_text(value)) <= _GENERAL_WIDTH:
        return plain
    scientific = _SCIENTIFIC.fullmatch(code)
    if scientific and type(value) is float:
        places = len(scientific[1] or "")
        number = Digits(places + 1, ROUND_HALF_UP).create_decimal(f"{value:.15g}")
        digits, _, power = f"{float(number):.{places}E}".partition("E")
        return f"{digits}E{int(power):+0{len(scientific[2]) + 1}}"
    if len(code) > 100 or not _KNOWN_FORMAT.fullmatch(code):
        lacking = f"the embedded engine lacks the format {quote(code)}"
        raise Unsupported(f"{lacking}: try --engine libreoffice")
    return context.library("TEXT", value, code)


@define("UPPER LOWER", "t")
def _case(context: Context, text: str) -> str:
    changed = map(str.upper if context.name == "UPPER" else str.lower, text)
    return "".join(new if len(new) == 1 else old for old, new in zip(text, changed, strict=True))


@define("SEARCH", "tt|n")
def _search(context: Context, wanted: str, text: str, *start: float) -> Any:
    return context.library("SEARCH", wanted.lower(), text.lower(), *start)


@define("TRIM", "t")
def _trim(_: Context, text: str) -> str:
    """A non-breaking space stays."""
    return " ".join(filter(None, text.split(" ")))
