"""A workbook while the rules are at work on it, and the one place where their verdicts meet."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.findings import UNCHECKED, VERDICTS, Judgment
from hydrosheet.audit.labels.label import read_label
from hydrosheet.audit.labels.layout import Layout
from hydrosheet.audit.matching.relevance import speaks_of_water
from hydrosheet.audit.units.inference import Inference, Outcome
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Function
from hydrosheet.formulas.workbook import Workbook

Judgments: TypeAlias = Iterable[tuple[Address, Judgment]]


class Run(NamedTuple):
    """Cells one below another that have the same formula."""

    shape: Shape
    first: Address
    height: int

    def cells(self) -> Iterator[Address]:
        sheet, row, column = self.first
        return ((sheet, row + down, column) for down in range(self.height))

    @property
    def last(self) -> Address:
        return self.first[0], self.first[1] + self.height - 1, self.first[2]


@dataclass
class Examination:
    knowledge: Knowledge
    judged: dict[Address, Judgment] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def workbook(self) -> Workbook:
        return self.knowledge.workbook

    @property
    def layout(self) -> Layout:
        return self.knowledge.layout

    def apply(self, rule: "Rule") -> None:
        for at, judgment in list(rule.check(self)):
            judgment.rule = rule.name
            self.judged[at] = settle(self.judged.get(at), judgment)

    @cached_property
    def runs(self) -> list[Run]:
        shapes, found = self.workbook.shapes, []
        for (sheet, row, column), shape in shapes.items():
            if shapes.get((sheet, row - 1, column)) is not shape:
                height = 1
                while shapes.get((sheet, row + height, column)) is shape:
                    height += 1
                found.append(Run(shape, (sheet, row, column), height))
        return found

    @cached_property
    def hydraulic_sheets(self) -> set[str]:
        """Those with a law, a call or a label of our trade. The rules leave other sheets alone."""
        readings = self.knowledge.readings.items()
        found = {
            at[0]
            for at, own in readings
            if own and own[0].verdict != "unsure" and not own[0].is_common
        }
        found |= {run.first[0] for run in self.runs if calls_ours(run.shape)}
        texts = defaultdict(set)
        for at, text in self.layout.texts.items():
            if len(text) < 60:
                texts[at[0]].add(text)
        computed = {run.first[0] for run in self.runs} - found
        return found | {name for name in computed if speaks_of_water(map(read_label, texts[name]))}

    @cached_property
    def hydraulic_runs(self) -> list[Run]:
        return [run for run in self.runs if run.first[0] in self.hydraulic_sheets]

    @cached_property
    def inference(self) -> Inference:
        inference = Inference(self.layout)
        inference.doubt(at for at, each in self.judged.items() if each.verdict == "fault")
        return inference

    @cached_property
    def units(self) -> list[tuple[list[Address], Outcome]]:
        """What units show of the formulas that hold no law, for cells that are labelled alike."""
        groups: dict[tuple[int, object], list[Address]] = defaultdict(list)
        for number, run in enumerate(self.hydraulic_runs):
            for at in run.cells() if run.shape.cells or run.shape.ranges else ():
                if not _is_covered(self.judged.get(at)):
                    groups[number, self.layout.label(at)].append(at)
        found = []
        for cells in sorted(groups.values(), key=lambda cells: cells[0]):
            first = next((at for at in cells if self.workbook.number(at)), cells[0])
            outcome = self.inference.outcome(self.workbook.shapes[first].tree, first)
            if any(clash.difference.times != 1 for clash in outcome.clashes):
                self.inference.doubt(cells)  # so that its readers are not blamed too
            found.append(([first, *(at for at in cells if at != first)], outcome))
        return found


def calls_ours(shape: Shape) -> bool:
    return bool(shape.calls) and any(
        isinstance(node, Function) and node.ours for node in shape.tree.walk()
    )


class Rule(NamedTuple):
    name: str
    check: Callable[[Examination], Judgments]


def settle(old: Judgment | None, new: Judgment) -> Judgment:
    """The worse verdict stands, or of two alike the earlier, unless the later amends it."""
    return new if old is None or new.amends or _gravity(new) > _gravity(old) else old


def _gravity(judgment: Judgment) -> int:
    return 0 if judgment.law == UNCHECKED else len(VERDICTS) - VERDICTS.index(judgment.verdict)


def _is_covered(judgment: Judgment | None) -> bool:
    """Whether a law speaks for the whole of the cell's value, or has found its fault."""
    if judgment is None or judgment.verdict == "unsure":
        return False
    return judgment.verdict == "fault" or all(each.is_the_value for each in judgment.readings)
