"""Joining, cutting and searching text."""

import re
from itertools import cycle
from typing import Any

from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import check_length, joined
from hydrosheet.formulas.values import SKIPPED, Unsupported, to_number, to_text


@define("CONCATENATE", "t*")
def _concatenate(_: Context, *texts: str) -> str:
    return joined(*texts)


@define("CONCAT", "R*")
def _concat(context: Context, *operands: Any) -> str:
    return _text_join(context, "", True, *operands)


@define("TEXTJOIN", "ABR*")
def _text_join(context: Context, between: Any, skip_empty: bool, *operands: Any) -> str:
    arrays = [context.array(None if one is SKIPPED else one) for one in operands]
    if skip_empty:
        arrays = [one.cut(len(one.rows)) if one.ends_blank() else one for one in arrays]
    texts = [to_text(cell) for array in arrays for cell in array.cells()]
    texts = [text for text in texts if text or not skip_empty]
    marks = cycle(map(to_text, context.array("" if between is SKIPPED else between).cells()))
    pieces = [piece for text in texts for piece in (text, next(marks))][:-1]
    check_length(sum(map(len, pieces)))
    return "".join(pieces)


@define("LEN", "t")
def _length(context: Context, text: str) -> float:
    return float(len(_counted(context, text)))


def _counted(context: Context, text: str) -> str:
    if not text.isascii() and max(text) > "\uffff":
        raise Unsupported(f"versions of Excel differ on how {context.name} counts an emoji")
    return text


@define("LEFT RIGHT", "t|n")
def _end(context: Context, text: str, count: float = 1) -> str:
    if count < 0:
        raise context.failure("#VALUE!", text, count)
    start = 0 if context.name == "LEFT" else max(len(text) - int(count), 0)
    return _counted(context, text[start : start + int(count)])


@define("MID", "tnn")
@define("REPLACE", "tnnt")
def _middle(context: Context, text: str, start: float, count: float, new: str = "") -> str:
    if start < 1 or count < 0:
        raise context.failure("#VALUE!", text, start, count)
    first, end = int(start) - 1, int(start) - 1 + int(count)
    _counted(context, text[:end])
    return text[first:end] if context.name == "MID" else joined(text[:first], new, text[end:])


@define("EXACT", "tt")
def _exact(_: Context, one: str, other: str) -> bool:
    return one == other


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


@define("UPPER LOWER", "t")
def _case(context: Context, text: str) -> str:
    changed = map(str.upper if context.name == "UPPER" else str.lower, text)
    return "".join(new if len(new) == 1 else old for old, new in zip(text, changed, strict=True))


@define("FIND SEARCH", "tt|n")
def _find(context: Context, wanted: str, text: str, start: float = 1) -> float:
    """SEARCH ignores case. In it ? is any character, * is any text, and ~ makes the next plain."""
    pattern = re.escape(wanted)
    if context.name == "SEARCH":
        # Each * takes the first fit and keeps it, so that many of them are no slower than one.
        pieces = [""]
        for escaped, wild, plain in re.findall("~(.?)|([*?])|(.)", wanted, re.S):
            if wild == "*":
                pieces.append("")
            else:
                pieces[-1] += "." if wild else re.escape(escaped or plain)
        pattern = "(?is)" + pieces[0] + "".join(f"(?>.*?{piece})" for piece in pieces[1:])
    found = 1 <= start < len(text) + 2 and re.compile(pattern).search(text, int(start) - 1)
    if not found:
        raise context.failure("#VALUE!", wanted, text)
    return len(_counted(context, text[: found.start()])) + 1.0


@define("TRIM", "t")
def _trim(_: Context, text: str) -> str:
    """A non-breaking space stays."""
    return " ".join(filter(None, text.split(" ")))
