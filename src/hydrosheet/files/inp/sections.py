"""An .inp file as sections of lines of words."""

import re
from math import inf, isfinite
from typing import NamedTuple

from hydrosheet.calc.networks.tables import MOST_LINKS
from hydrosheet.cells.numbers import split_number
from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote
from hydrosheet.files.limits import too_large

_READ = """TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES EMITTERS LEAKAGE DEMANDS STATUS
    PATTERNS CURVES CONTROLS RULES OPTIONS TIMES COORDINATES VERTICES TAGS ENERGY"""
# Water quality, reports and drawing: none of them moves a flow or a head.
UNUSED = ("QUALITY", "SOURCES", "REACTIONS", "MIXING", "REPORT", "LABELS", "BACKDROP", "ROUGHNESS")
_ONE_LINE_EACH = frozenset(("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES"))
_WORDS = re.compile(r'"([^"]*)"?|(\S+)')
_UNIT_SECONDS = {"SEC": 1, "MIN": 60, "HOU": 3600, "DAY": 86400}
MOST_LINES = 8 * MOST_LINKS


class Line(NamedTuple):
    section: str
    row: int
    words: list[str]

    def error(self, problem: str) -> InputError:
        return InputError(f"line {self.row}, in [{self.section}]: {problem}")

    def word(self, at: int, what: str) -> str:
        if at >= len(self.words):
            raise self.error(f"{quote(self.words[0])} has no {what}")
        return self.words[at]

    def says(self, at: int, *keywords: str) -> str:
        """The keyword with which a word starts, in any case, as EPANET matches them; or ""."""
        word = self.words[at].upper() if -len(self.words) <= at < len(self.words) else ""
        return next((keyword for keyword in keywords if word.startswith(keyword)), "")

    def choice(self, at: int, what: str, *keywords: str) -> str:
        word = self.word(at, what)
        if found := self.says(at, *keywords):
            return found
        raise self.error(f"{what} {quote(word)} is not known. Choose from: {', '.join(keywords)}")

    def number(self, at: int, what: str, default: float | None = None) -> float:
        if default is not None and at >= len(self.words):
            return default
        word = self.word(at, what)
        try:
            value = float(word)
        except ValueError:
            try:
                value, rest = split_number(word) or (0.0, word)
            except InputError as error:
                raise self.error(f"{what} {error}") from None
            value = float("nan") if rest or not word else value
        if not isfinite(value) or "_" in word or abs(value) > 1e30:
            raise self.error(f"{what} must be a number, not {quote(word)}")
        return value

    def positive(self, at: int, what: str) -> float:
        if (value := self.number(at, what)) < 1e-30:
            raise self.error(f"{what} must be above 0")
        return value

    def seconds(self, at: int) -> int:
        """A time such as 6, 6:30, 90 MIN or 6:30 PM, which runs to the end of the line."""
        parts = self.word(at, "time").split(":")
        numbers = self._replace(words=parts)
        value = sum(numbers.number(i, "time") / 60**i for i in range(min(len(parts), 3)))
        unit = (
            self.choice(at + 1, "time unit", *_UNIT_SECONDS, "AM", "PM")
            if self.words[at + 1 :]
            else ""
        )
        if value < 0 or len(parts) > 4 or value >= {"AM": 13, "PM": 24}.get(unit, inf):
            raise self.error(f"{quote(' '.join(self.words[at:]))} is not a time")
        if unit in ("AM", "PM"):
            value = value % 12 + (12 if unit == "PM" else 0)
        return round(value * _UNIT_SECONDS.get(unit, 3600))

    def last_time(self) -> int:
        """The time with which the line ends, whatever words come before it."""
        has_unit = len(self.words) > 2 and self.words[-1][:1].isalpha()
        return self.seconds(max(len(self.words) - (2 if has_unit else 1), 1))

    def point(self) -> tuple[float, float] | None:
        """A place on the map, which is never worth refusing a file for."""
        try:
            return self.number(1, "x"), self.number(2, "y")
        except InputError:
            return None


Sections = dict[str, list[Line]]


def split_sections(text: str) -> tuple[Sections, bool]:
    """The lines of each section, and whether [END] closes the file."""
    if text.count("\n") > MOST_LINES:
        raise too_large("the file", "its number of lines", MOST_LINES)
    sections: Sections = {name: [] for name in (*_READ.split(), *UNUSED)}
    name, is_known = "", True
    for row, whole in enumerate(text.split("\n"), 1):
        data = whole.partition(";")[0]
        words = [a or b for a, b in _WORDS.findall(data)] if '"' in data else data.split()
        if not words:
            continue
        heading = data.lstrip().startswith("[")
        if heading:
            typed = data.strip()[1:].partition("]")[0].strip().upper()
            if typed == "END":
                return sections, True
            full = [each for each in sections if len(typed) > 3 and each.startswith(typed)]
            if full or name != "TITLE" or typed.isalpha():
                name, is_known = (full[0] if full else typed), bool(full)
        elif name in sections:
            sections[name].append(Line(name, row, words))
            if name in _ONE_LINE_EACH and len(sections[name]) > MOST_LINKS:
                raise too_large("the network", f"its number of {name.lower()}", MOST_LINKS)
        elif not is_known:
            raise InputError(
                f"line {row}: section [{name[:40]}] is not supported: it is not EPANET's"
            )
    return sections, False
