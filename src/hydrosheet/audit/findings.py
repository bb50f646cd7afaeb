"""What verify says of cells and of a workbook."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hydrosheet.audit.readings import Reading
from hydrosheet.core.text import counted, listing
from hydrosheet.files.xlsx.address import Area, Position, position

VERDICTS = ("fault", "unsure", "variant", "ok")  # worst first
UNCHECKED = "unchecked"
MOST_DEPENDANTS = 50


class Fix(NamedTuple):
    """A whole formula for a cell, with no "=". An unsafe one is only ever suggested."""

    formula: str
    safe: bool


@dataclass(eq=False, slots=True)
class Judgment:
    """A verdict on a cell, while the workbook is still being worked on."""

    law: str
    verdict: str
    message: str
    expected: float | None
    kind: Hashable = None  # cells of one kind in a column are shown as one line
    readings: Sequence[Reading] = ()  # what convert may rewrite
    fix: Fix | None = None  # where the readings give none
    rule: str = "law"
    units: str = ""  # those that were taken, in words
    amends: bool = False  # it takes account of the verdict that the cell had, and replaces it
    is_safe_to_fix: bool = True  # by its readings or by `fix`

    def __post_init__(self) -> None:
        if self.expected is not None and not math.isfinite(self.expected):
            self.expected = None
        if self.fix and not self.fix.safe:
            self.is_safe_to_fix = False


@dataclass(frozen=True, slots=True)
class Finding:
    """`dependants` are the first cells that follow from a fault, nearest first."""

    file: str
    sheet: str
    cell: str
    law: str
    verdict: str
    actual: float | None
    expected: float | None
    reason: str
    formula: str = ""
    dependants: tuple[str, ...] = ()
    kind: int = 0
    units: str = ""  # those that were taken, in words
    fix: str = ""  # a formula that would put it right

    @property
    def message(self) -> str:
        """The reason; for a fault, also the right value and the cells that depend on it."""
        if self.verdict != "fault":
            return self.reason + (f" It takes {self.units}." if self.units else "")
        should = "" if self.expected is None else f" The value should be {figure(self.expected)}."
        if self.expected is not None and figure(self.expected) == figure(self.actual):
            should = " Its present inputs hide that."
        is_cut = len(self.dependants) == MOST_DEPENDANTS
        cells = ", ".join(self.dependants[:12]) + " and many more"
        depend = f" Cells that depend on it: {cells if is_cut else listing(self.dependants, 12)}."
        return self.reason + should + (depend if self.dependants else "")

    @property
    def heading(self) -> str:
        """The verdict, with what could not be checked set apart."""
        return UNCHECKED if self.law == UNCHECKED else self.verdict

    @property
    def difference(self) -> str:
        if abs(self.error) < 5e-5:
            return ""
        ratio = (self.actual or 0) / (self.expected or 1)
        if abs(self.error) < 0.5:
            return f"{self.error:+.{2 if abs(self.error) < 0.1 else 0}%}"
        if ratio <= 0:
            return "the wrong sign" if ratio else ""
        return times_off(ratio)

    @property
    def error(self) -> float:
        """How far the value is from what it should be, as a share of that."""
        if self.actual is None or not self.expected:
            return 0.0
        return (self.actual - self.expected) / abs(self.expected)


@dataclass(frozen=True)
class Line:
    """Findings that a formula filled down or across has in common; `worst` speaks for them."""

    findings: list[Finding]

    @property
    def worst(self) -> Finding:
        return max(self.findings, key=lambda finding: abs(finding.error))

    @property
    def cells(self) -> str:
        return spans(finding.cell for finding in self.findings)


@dataclass
class Audit:
    """`problem` says why the file could not be read, if it could not."""

    file: str
    findings: list[Finding] = field(default_factory=list)
    formulas: int = 0
    notes: list[str] = field(default_factory=list)
    problem: str = ""
    checksum: str = ""
    checked: int = 0  # the formulas that got a verdict
    units_only: int = 0  # and the others whose units agree

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict == "fault"]

    def counts(self) -> Counter[str]:
        return Counter(finding.heading for finding in self.findings)

    def lines(self) -> list[Line]:
        """Worst first."""
        kinds: dict[tuple, list[Finding]] = {}
        for each in self.findings:
            kinds.setdefault((each.sheet, each.law, each.verdict, each.kind), []).append(each)
        return sorted(map(Line, kinds.values()), key=_gravity)

    def coverage(self) -> str:
        """How much of the workbook was checked, and how much was not."""
        if not self.formulas:
            return "It has no formulas, so nothing was checked."
        rest = self.formulas - self.checked - self.units_only
        return (
            f"Of {counted(self.formulas, 'formula')}: {self.checked:,} checked,"
            f" {self.units_only:,} checked for units alone, and {rest:,} not checked"
            f" ({rest / self.formulas:.0%}). Those are not approved."
        )

    def summary(self) -> str:
        if self.problem:
            return self.problem
        counts = self.counts()
        faults = counted(counts["fault"], "fault")
        others = [f"{counts[name]:,} {name}" for name in VERDICTS[1:]]
        if counts[UNCHECKED]:
            others.append(f"{counts[UNCHECKED]:,} not checked")
        return f"{faults}, {', '.join(others)}, in {self.formulas:,} formulas"


def _gravity(line: Line) -> tuple[bool, int, float]:
    worst = line.worst
    ratio = abs(1 + worst.error) or 1e9
    size = max(ratio, 1 / ratio) if worst.verdict != "ok" else 0
    return worst.law == UNCHECKED, VERDICTS.index(worst.verdict), -size


def figure(value: object, digits: int = 5) -> str:
    """A value as a message shows it.

    >>> figure(409523.7), figure(0.0123456), figure(1.2e-6)
    ('409,520', '0.012346', '1.2e-06')
    """
    if not isinstance(value, float):
        return "none" if value is None else str(value)
    text = f"{value:.{digits}g}"
    return f"{float(text):,.0f}" if "e+" in text and abs(value) < 1e12 else text


def times_off(ratio: float) -> str:
    """
    >>> times_off(1e-5), times_off(4.0)
    ('100,000 times too small', '4 times too large')
    """
    times = figure(max(ratio, 1 / ratio), 3)
    return f"{times} times too {'large' if ratio > 1 else 'small'}"


def comparison(finding: Finding) -> str:
    """The value beside what it should be, in words."""
    actual, expected, is_fault = finding.actual, finding.expected, finding.verdict == "fault"
    parts = [] if actual is None else [f"is {figure(actual)}"]
    if expected is not None and figure(expected) == figure(actual):
        parts += ["which happens to be right"] if is_fault else []
    elif expected is not None:
        parts.append(f"{'should be' if is_fault else 'by the law'} {figure(expected)}")
    return ", ".join(parts) + (f" ({finding.difference})" if finding.difference else "")


def spans(cells: Iterable[str | Position]) -> str:
    """
    >>> spans(["E5", "E6", "E7", "E9"])
    'E5:E7, E9'
    >>> spans(["E5", "F5", "E6", "F6"])
    'E5:F6'
    """
    areas: list[Area] = []
    for row, column in sorted(map(position, cells)):
        last = areas[-1] if areas else None
        below = last and (row - 1, column, 1) == (last.bottom, last.left, last.width)
        beside = last and (row, column - 1, 1) == (last.top, last.right, last.height)
        if last and (below or beside):
            areas[-1] = last._replace(bottom=row, right=column)
        else:
            areas.append(Area.at((row, column)))
    blocks: list[Area] = []
    for area in areas:
        above = blocks and (blocks[-1].bottom + 1, blocks[-1].left, blocks[-1].right)
        if above == (area.top, area.left, area.right):
            blocks[-1] = blocks[-1]._replace(bottom=area.bottom)
        else:
            blocks.append(area)
    return ", ".join(map(str, blocks[:4])) + (", ..." if len(blocks) > 4 else "")
