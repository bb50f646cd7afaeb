"""A limit checked on every reach, and the tables that say where it governs."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np

from hydrosheet.calc.sewers.laying import SLACK
from hydrosheet.core.arrays import Flags, Floats, Real
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report
from hydrosheet.core.text import listing

CHECK_COLUMNS = ResultColumns(
    {
        "check": None,
        "result": None,
        "value": NUMBER,
        "limit": NUMBER,
        "unit": None,
        "at": None,
        "count": NUMBER,
        "where": None,
    }
)
NO_LIMIT, NO_DATA = "no limit", "no data"


@dataclass(frozen=True, eq=False)
class Rule:
    """A NaN limit is none. `word` is how a reach's own verdict names the rule, if not by `name`."""

    name: str
    value: Floats
    sense: Literal["min", "max"]
    limit: Real
    quantity: Quantity
    _: KW_ONLY
    word: str = ""
    places: Sequence[str] = ()  # the manholes that it is told of, if not the reaches
    applies: Flags | bool = True
    advisory: Flags | bool = False  # where a breach is advice, and fails nothing

    @cached_property
    def limits(self) -> Floats:
        return np.where(self.applies, self.limit, np.nan) + np.zeros(len(self.value))

    @cached_property
    def margin(self) -> Floats:
        """Negative where the rule is broken, and NaN where it is not checked."""
        return self.value - self.limits if self.sense == "min" else self.limits - self.value

    @cached_property
    def broken(self) -> Flags:
        return self.margin < -SLACK * np.maximum(abs(self.limits), 1)

    @cached_property
    def failing(self) -> Flags:
        return self.broken & np.logical_not(self.advisory)

    @property
    def unknown(self) -> Flags:
        return np.isnan(self.value) & ~np.isnan(self.limits)

    def outcome(self) -> tuple[str, Flags]:
        """The rule's result, and the reaches that give it."""
        for result, reaches in ("FAIL", self.failing), (NO_DATA, self.unknown):
            if reaches.any():
                return result, reaches
        if self.broken.any():
            return "ADVICE", self.broken
        checked = ~np.isnan(self.margin)
        return ("PASS" if checked.any() else NO_LIMIT), checked

    def governing(self, among: Flags) -> int:
        """The reach that is furthest past its limit, or nearest to it."""
        shares = self.margin / np.where(self.limits > 0, self.limits, 1)
        return int(np.where(among, np.nan_to_num(shares.round(9)), np.inf).argmin())


def reach_verdicts(rules: Sequence[Rule], count: int, advice: bool = True) -> list[str]:
    """For each reach "PASS", or "FAIL" or else "ADVICE" with the rules that it breaks."""
    found: dict[str, dict[int, dict[str, None]]] = {"ADVICE": {}, "FAIL": {}}
    for rule in rules:
        for reach in np.flatnonzero(rule.broken if advice else rule.failing).tolist():
            verdict = "FAIL" if rule.failing[reach] else "ADVICE"
            found[verdict].setdefault(reach, {})[rule.word or rule.name] = None
    verdicts = ["PASS"] * count
    for verdict, reaches in found.items():
        for reach, words in reaches.items():
            verdicts[reach] = f"{verdict}: {', '.join(words)}"
    return verdicts


def checks_report(rules: Sequence[Rule], usual_places: Sequence[str]) -> Report:
    """A row for each rule: its result, its governing value and limit, and where that occurs."""
    units, lines = units_in_use.get(), []
    for rule in rules:
        result, reaches = rule.outcome()
        names = rule.places or usual_places
        value, limit, at = np.nan, np.nan, ""
        if reaches.any():
            reach = rule.governing(reaches)
            value = rule.quantity.from_si(rule.value[reach], units)
            limit = rule.quantity.from_si(rule.limits[reach], units)
            at = names[reach]
        named = [] if result == "PASS" else list(compress(names, reaches))
        unit = rule.quantity.symbol(units)
        lines.append((rule.name, result, value, limit, unit, at, len(named), listing(named, 12)))
    return CHECK_COLUMNS.from_lines(lines)
