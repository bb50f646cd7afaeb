"""Choosing one call for all the cells into which a formula was filled."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from hydrosheet.audit.algebra.text import Trees, edited, filled, own_nodes
from hydrosheet.audit.matching.constants import Match
from hydrosheet.audit.matching.products import USUAL_G
from hydrosheet.audit.readings import Calls, Reading
from hydrosheet.audit.rewrites.candidates import SIGNS, call_text, choices, plain_text
from hydrosheet.audit.rewrites.operands import Choice
from hydrosheet.cells.values import CellError
from hydrosheet.files.xlsx.calls import find_calls
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.formulas.tree import Address, CellRef, Function, Name, Node, Sum
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.rewrite.filled import MANY, results
from hydrosheet.rewrite.precedents import DEPTH, read_by
from hydrosheet.rewrite.proof import MOVES_TOO_FAR, NOT_THE_SAME, Claim, Refusal
from hydrosheet.rewrite.proving import is_alike

MOST_SAMPLES = 40  # cells on whose saved inputs the candidates compete
MOST_VARIED = 3  # of those, on which the inputs are also varied, for each way of reading them
MOST_CANDIDATES = 12  # of each sign
PASSES = 3  # the cells that one call does not suit may get another

NO_FUNCTION = Refusal("we have no function for it in this form")
TOO_PLAIN = Refusal("it is a plain product, which no call would make clearer")
NO_VALUE = Refusal("it has no value on which to prove a call")

_PLAIN_LAWS = (
    *("continuity", "pipe_area", "hydraulic_radius", "relative_roughness"),
    *("velocity_head", "minor_loss", "laminar"),
)
_STANDING_CAUTIONS = {
    r'COLEBROOK_F\((?!.*"turbulent")|FLOW_DW': "Under Re 4000 the call passes to the laminar law.",
    "CAQUOT_CORRECTION": "The call raises an elongation under 0.8 to 0.8.",
}

Way = Choice | None  # None is the right formula with no call


class Written(NamedTuple):
    """A text as it reads in the cell `home`, from which it is filled into others."""

    text: str
    home: Address

    def at(self, cell: Address) -> str:
        return filled(self.text, self.home, cell)


@dataclass
class Column:
    """`texts` is what replaces the law's part of the formula in each cell."""

    readings: dict[Address, Reading]
    tolerances: dict[Address, float]
    fixes: bool
    texts: dict[Address, Written] = field(default_factory=dict)
    cautions: dict[Address, str] = field(default_factory=dict)
    left: dict[Address, Refusal] = field(default_factory=dict)

    def __post_init__(self) -> None:
        first = next(iter(self.readings.values()))
        self.node, self.workbook = first.node, first.scope.workbook
        self.saved = WhatIf(self.workbook)
        self.trees, self.wholes = Trees(self.workbook), Trees(self.workbook)
        self._firsts: dict[tuple[Reading, Way], Written] = {}
        self._fillable: set[tuple[Reading, Way, object]] = set()  # down, across or both
        self.old = _numbers(self.saved, self.node, list(self.readings))
        self.live = [at for at, value in self.old.items() if value]
        self.may_reverse = any(map(self._may_reverse, _spread(self.live, 5 * MOST_SAMPLES)))

    def rewritten(self) -> "Column":
        self.left = dict.fromkeys(self.readings, NO_VALUE)
        waiting = self.live
        for _ in range(PASSES):
            if not waiting or not self._pass(waiting):
                break
            waiting = [
                at for at in waiting if at in self.left and self.left[at].reason != MOVES_TOO_FAR
            ]
        return self

    def _pass(self, cells: list[Address]) -> bool:
        """Rewrite as many of the cells as one way of writing allows; False if that is none."""
        samples = _spread(cells, MOST_SAMPLES)
        best: tuple[tuple[int, int], Way] | None = None
        for way in self._candidates(samples):
            refusals = list(self._refusals(samples, way).values())
            score = refusals.count(None), max(map(_nearness, refusals))
            if best is None or score > best[0]:
                best = score, way
            if score[0] and all(not each or each.reason == MOVES_TOO_FAR for each in refusals):
                break
        if best is None:
            is_plain = self.readings[cells[0]].law in _PLAIN_LAWS
            self.left |= dict.fromkeys(cells, TOO_PLAIN if is_plain else NO_FUNCTION)
            return False
        outcome = self._refusals(cells, best[1])
        self.left |= {at: why for at, why in outcome.items() if why}
        if proved := [at for at, why in outcome.items() if not why]:
            self._adopt(proved, best[1])
        return bool(proved)

    def _candidates(self, samples: list[Address]) -> Iterator[Way]:
        """The ways of writing that differ, the one that a person would type first."""
        firsts = {self.readings[at]: at for at in reversed(samples)}
        for sign in SIGNS:
            costs: dict[str, tuple[int, Choice]] = {}
            for reading, at in islice(firsts.items(), MOST_VARIED):
                for choice in choices(reading, sign):
                    text = call_text(reading, at, choice)
                    if text and text not in costs and self._reads_well(text, at):
                        costs[text] = _cost(text, choice, reading), choice
            ranked = sorted(costs.values(), key=lambda each: each[0])
            yield from islice(dict.fromkeys(choice for _, choice in ranked), MOST_CANDIDATES)
        if self.fixes:
            yield None

    def _reads_well(self, text: str, at: Address) -> bool:
        """A helper cell of the user's is passed over only for one call that does the whole job."""
        if self._has_odd_number(text, at):
            return False
        claim = self._claim(at, text)
        calls = [node for node in own_nodes(claim.new) if isinstance(node, Function) and node.ours]
        if self.fixes or not calls or not claim.reach.helpers:
            return True
        outside = set(own_nodes(claim.new)) - set(own_nodes(calls[0]))
        return len(calls) == 1 and not any(isinstance(node, CellRef | Name) for node in outside)

    def _has_odd_number(self, text: str, at: Address) -> bool:
        """Whether it has a long number that is not the user's, and that no reader could check."""
        own = self.workbook.shapes[at].numbers
        numbers = {float(token.text) for token in tokens(text) if token.kind == "number"} - own
        is_exempt = isinstance(self.readings[at].detail, Calls)  # Gumbel's constants
        return not is_exempt and any(float(f"{n:.5g}") != n and n not in USUAL_G for n in numbers)

    def _text(self, at: Address, way: Way) -> Written | None:
        """In a long column the text is filled, once a cell further along shows that it may be."""
        reading = self.readings[at]
        first = self._firsts.get((reading, way))
        axes = (at[1] != first.home[1], at[2] != first.home[2]) if first else None
        if (reading, way, axes) in self._fillable:
            return first
        text = plain_text(reading, at) if way is None else call_text(reading, at, way)
        if first and text == first.at(at):
            self._fillable.add((reading, way, axes))
            return first
        if not text:
            return None
        self._firsts.setdefault((reading, way), Written(text, at))
        return Written(text, at)

    def _claim(self, at: Address, text: str) -> Claim:
        new, tolerance = self.trees.of(text, at), self.tolerances[at]
        return Claim(self.readings[at], at, text, new, tolerance, self.fixes, self.may_reverse)

    def _refusals(self, cells: list[Address], way: Way) -> dict[Address, Refusal | None]:
        """Every cell is tried as saved. Those that are read alike share their other trials."""
        groups: dict[Written | None, list[Address]] = defaultdict(list)
        for at in cells:
            groups[self._text(at, way)].append(at)
        found: dict[Address, Refusal | None] = dict.fromkeys(cells, NO_FUNCTION)
        varied: dict[Reading, list[Refusal | None]] = defaultdict(list)
        for text, own in ((text, own) for text, own in groups.items() if text):
            found |= self._on_saved_inputs(text, own)
            for at in own:
                trials = varied[self.readings[at]]
                if not found[at] and len(trials) < MOST_VARIED and not any(trials):
                    trials.append(self._claim(at, text.at(at)).on_other_inputs())
        shared = {reading: next(filter(None, trials), None) for reading, trials in varied.items()}
        return {at: found[at] or shared[self.readings[at]] for at in cells}

    def _on_saved_inputs(
        self, text: Written, cells: list[Address]
    ) -> dict[Address, Refusal | None]:
        """Most cells of a long column agree at once. Any other is asked why it does not."""
        found: dict[Address, Refusal | None] = dict.fromkeys(cells)
        if not self.fixes and len(cells) >= MANY:
            new = _numbers(self.saved, self.trees.of(*text), cells)
            cells = [at for at in cells if not is_alike(new[at], self.old[at], self.tolerances[at])]
        hidden = self._hidden_call(*text) if cells else None
        for at in cells:
            if refusal := self._claim(at, text.at(at)).on_saved_inputs():
                found[at] = hidden or refusal
        return found

    def _hidden_call(self, text: str, at: Address) -> Refusal | None:
        for call in find_calls(text):
            if self.workbook.book.name(call.name, at[0]):
                return Refusal(f"the workbook has a name of its own called {call.name}")
        return None

    def _adopt(self, proved: list[Address], way: Way) -> None:
        """Rows that wait for data get the call too, where it reads as if filled into them."""
        model, live = proved[0], set(self.live)
        texts = {at: text for at in proved if (text := self._text(at, way))}
        for at in (at for at in self.left if at not in live):
            own = self._text(at, way)
            if own and own.at(at) == texts[model].at(at):
                texts[at] = texts[model]
        if test := self._guard(model, texts, [at for at in texts if at not in live]):
            guarded = {
                text: Written(f"IF({filled(test, model, text.home)},0,{text.text})", text.home)
                for text in set(texts.values())
            }
            texts = {at: guarded[text] for at, text in texts.items()}
        call = texts[model].at(model)
        cautions = self._claim(model, call).cautions()
        cautions += [say for sign, say in _STANDING_CAUTIONS.items() if re.search(sign, call)]
        self.cautions[model] = " ".join(cautions)
        self.texts |= texts
        self.left = {at: why for at, why in self.left.items() if at not in texts}

    def _guard(self, model: Address, texts: dict[Address, Written], idle: list[Address]) -> str:
        """A test that keeps the 0 of the rows in which a call would be refused; "" if none is."""
        spoilt = [
            at for at in idle if self.old[at] == 0 and self._spoils_zero(at, texts[at].at(at))
        ]
        call = self.workbook.shape_of(texts[model].at(model), model)
        zeroing = {}
        for node in own_nodes(call.tree) if spoilt else ():
            if isinstance(node, CellRef | Name) and isinstance(bare := node.bare(), CellRef):
                cell = bare.cell
                trial = WhatIf(self.workbook, {cell.seen_from(model): 0.0}, DEPTH)
                if trial.number(self.node, model) == 0 and trial.number(call.tree, model) is None:
                    zeroing[call.written(model, node)] = {
                        at for at in spoilt if not self.workbook.number(cell.seen_from(at))
                    }
        tests, rows = [], set(spoilt)
        for text, empty in sorted(zeroing.items(), key=lambda each: -len(each[1])):
            if rows & empty:
                tests.append(f"{text}=0")
            rows -= empty
        return f"OR({','.join(tests)})" if len(tests) > 1 else "".join(tests)

    def _spoils_zero(self, at: Address, text: str) -> bool:
        """Whether the cell shows something else than it did, since a call refuses what gave 0."""
        shape = self.workbook.shapes[at]
        whole = self.wholes.of(edited(shape, at, [(self.node, text)]), at)
        old, new = self.saved.result(shape.tree, at), self.saved.result(whole, at)
        return new != old and not isinstance(old, CellError)

    def _may_reverse(self, at: Address) -> bool:
        """Whether the flow is negative, or is worked out by a sum with a negative term."""
        reading, workbook = self.readings[at], self.workbook
        detail = reading.detail
        terms = detail.terms if isinstance(detail, Match) and reading.law != "reynolds" else ()
        moving = [t.atom for t in terms if t.atom and t.role.name in ("flow", "velocity")]
        for atom in moving:
            host = atom.host.at(reading.shift_to(at))
            if (self.saved.number(atom.node, host) or 0) < 0 or _subtracts(atom.node):
                return True
            cells = [atom.spot.at(reading.shift_to(at))] if atom.spot else []
            cells += [each for cell in cells for each in read_by(workbook, cell)]
            if any((workbook.number(cell) or 0) < 0 for cell in cells):
                return True
            if any(_subtracts(workbook.shapes[c].tree) for c in cells if c in workbook.shapes):
                return True
        return False


def _numbers(values: WhatIf, node: Node, cells: list[Address]) -> dict[Address, float | None]:
    found = zip(cells, results(values, node, cells), strict=True)
    return {at: value if type(value) is float else None for at, value in found}


def _subtracts(node: Node) -> bool:
    return isinstance(bare := node.bare(), Sum) and -1 in bare.signs


def _spread(cells: list[Address], most: int) -> list[Address]:
    return cells[:: -(-len(cells) // most) or 1]


def _cost(text: str, choice: Choice, reading: Reading) -> int:
    """Units read better than a conversion, and the user's own helper than what it is made of."""
    if isinstance(reading.detail, Calls):  # given in the order of preference
        return choice.option
    conversions, calls = len(re.findall(r"[*/][0-9]", text)), len(find_calls(text))
    return len(text) + 6 * (conversions + calls) + 4 * (choice.through_helpers + choice.option)


def _nearness(refusal: Refusal | None) -> int:
    """Where no call is proved, the reason given is that of the first which came near."""
    return 0 if refusal == NO_FUNCTION else 1 if refusal == NOT_THE_SAME else 2
