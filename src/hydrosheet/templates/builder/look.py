"""Colours and cell styles."""

from functools import cache
from typing import Any

INK, NAVY, GREY, RULE, PALE = "#1B1B1B", "#1F3A5F", "#5F6B7A", "#C9D1DB", "#E8EEF5"
PALETTE = (NAVY, "#C8501E", "#2E8B57", "#7B4FA3", "#1E90C8", "#B8860B", "#B0305C", GREY)

_LINE = {"bottom": 1, "bottom_color": RULE}
_BOX = {"border": 1, "border_color": RULE}
_WRAP = {"text_wrap": True}
_INPUT = {"font_color": "#0000C8", "bg_color": "#FFF9E0", "locked": False} | _BOX
_BAND = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}
_TOTAL = {"bold": True, "bg_color": PALE} | _BOX
_RIGHT, _LEFT = {"align": "right"}, {"align": "left", "indent": 1}

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY} | _WRAP,
    "lead": _WRAP,
    "note": {"font_color": GREY} | _WRAP,
    "job": {"font_color": NAVY} | _WRAP,
    "mark": {"font_color": GREY, "italic": True},
    "alert": {"bold": True, "font_color": "#B00020"} | _WRAP,
    "slip": {"bg_color": "#FDECD9", "border": 1, "border_color": "#E0A060"} | _WRAP,
    "section": _BAND | _WRAP,
    "chart title": _BAND | _WRAP | _LEFT,
    "section head": _BAND | _RIGHT,
    "heading": {"bold": True, "font_color": NAVY, "bg_color": PALE, "align": "center"}
    | _BOX
    | _WRAP,
    "label": _LINE | _WRAP,
    "key label": {"bold": True} | _LINE | _WRAP,
    "side label": _LINE | _RIGHT,
    "unit": {"font_color": GREY} | _LINE | _LEFT,
    "remark": {"font_color": GREY} | _LINE | _LEFT | _WRAP,
    "input": _INPUT | _RIGHT,
    # The text format keeps an id such as 1-2 from becoming a date.
    "input text": _INPUT | _LEFT | _WRAP | {"num_format": "@"},
    "fixed": {"font_color": GREY} | _LINE | _RIGHT,
    "result": _LINE | _RIGHT,
    "key": {"bold": True} | _LINE | _RIGHT,
    "text": _LINE | _LEFT | _WRAP,
    "verdict": {"bold": True, "align": "center", "font_color": GREY} | _LINE,
    "verdict text": _LINE | _LEFT | _WRAP,
    "link": {"font_color": "#0B5CAD", "underline": 1} | _LINE | _LEFT | _WRAP,
    "total": _TOTAL | _RIGHT,
    "total label": _TOTAL | _LEFT,
}

_GOOD = {"font_color": "#14602B", "bg_color": "#D9F0DD"}
_BAD = {"font_color": "#A50E1E", "bg_color": "#FAD7DA"}
MISSING = {"bg_color": "#FFD08A"}
VERDICTS = {
    "PASS": _GOOD,
    "COMPLETE": _GOOD,
    "FAIL": _BAD,
    "ERROR": _BAD,
    "NO ADD-IN": _BAD,
    "STALE": _BAD,
    "OK": _GOOD,
    "ADVICE": {"font_color": "#5C4A00", "bg_color": "#FFF0B3"},
    "no data": {"font_color": "#7A4300"} | MISSING,
    "INCOMPLETE": {"font_color": "#7A4300"} | MISSING,
}


def padded(number_format: str) -> str:
    """A margin on a number's right. An indent would do it, but LibreOffice often drops that.

    General has none, since only then does LibreOffice shorten a long number and not show ###.
    """
    if number_format == "General":
        return number_format
    return ";".join(f"{section}_)" for section in number_format.split(";"))


@cache
def properties(style: str) -> dict[str, Any]:
    """A style's format. One that ends in "boxed" is for a table's body."""
    plain = style.removesuffix(" boxed")
    base = {"font_name": "Calibri", "font_size": 10, "font_color": INK, "valign": "vcenter"}
    return base | STYLES[plain] | (_BOX if plain != style else {})
