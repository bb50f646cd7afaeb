"""Putting a plain formula in place of each call of ours."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.explain import WARNING
from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.core.declaration import Declaration
from hydrosheet.files.xlsx.address import Area, place
from hydrosheet.files.xlsx.formula import spliced
from hydrosheet.files.xlsx.new_sheet import Entry
from hydrosheet.formulas import tree
from hydrosheet.formulas.tree import Node
from hydrosheet.formulas.values import Reference, Uncomputable
from hydrosheet.rewrite.filled import depends_on_place
from hydrosheet.rewrite.native.forms import Form, Given, form_of
from hydrosheet.rewrite.native.spelling import NO_VALUE, constant, in_one_formula
from hydrosheet.rewrite.sharing.arguments import (
    NeedsFreezing,
    Passed,
    Site,
    absolute,
    own_nodes,
    pinned,
    qualified,
    takes_one_value,
)
from hydrosheet.rewrite.sharing.frozen import ADVICE, OUTDATED, STALE, FrozenResults
from hydrosheet.rewrite.sharing.steps import Full, Input, Steps

LONGEST_FORMULA = 8192  # in Excel
READABLE = 300  # characters; a longer formula is worked in steps
MOST_ROWS = 5000  # of a call over ranges that stays live

_SHORT_ARGUMENT = 30  # letters; a longer one is not written twice
# These give words about another call, so each can say for itself that it is stale.
EXPLAINING = {
    "HS_EXPLAIN": f"#N/A STALE: an input has changed in this shared copy. {ADVICE}",
    "HS_MESSAGE": f"{WARNING}an input has changed, and this shared copy cannot check its range.",
}


class Outcome(NamedTuple):
    """What became of a call. `working` is where its steps or its frozen values are, if anywhere."""

    function: str
    working: str = ""
    is_current: str = ""  # the test, if it is frozen

    @property
    def needs_alert(self) -> bool:
        return bool(self.is_current) and self.function not in EXPLAINING


@dataclass
class Replacer:
    """Replaces the calls of one formula.

    With no `steps` and `frozen`, each must become one plain formula that holds in any cell.
    """

    site: Site
    label: str
    is_ours: Callable[[Node], bool]
    steps: Steps | None = None
    frozen: FrozenResults | None = None
    outcomes: list[Outcome] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._replaced: dict[Node, str] = {}

    def formula(self, root: Node) -> str:
        whole = self._text(root, not self.site.is_array)
        if len(whole) > LONGEST_FORMULA:
            raise NeedsFreezing
        return whole

    def frozen_whole(self, root: Node, values: Grid) -> str:
        self.outcomes.clear()
        return self._freeze(root, values, wants_one=False)

    def _text(self, node: Node, wants_one: bool, is_moved: bool = False) -> str:
        """The node with its calls replaced; if it `is_moved`, for a cell on another sheet.

        It `wants_one` value where a range in its place would be cut to one cell.
        """
        if self.is_ours(node):
            if node not in self._replaced:
                self._replaced[node] = self._call(node, wants_one)
            return self._moved_call(node) if is_moved else self._replaced[node]
        if is_moved and (
            text := (wants_one and self.site.in_line(node)) or pinned(self.site, node)
        ):
            return text
        if isinstance(node, tree.Name):
            return self.site.written(node)
        inner = wants_one and takes_one_value(node)
        edits = [
            (arg.start - node.start, arg.end - node.start, self._text(arg, inner, is_moved))
            for arg in node.args
            if arg.end > arg.start
        ]
        return spliced(self.site.written(node), edits)

    def _moved_call(self, node: Node) -> str:
        text = self._replaced[node]
        moved = Replacer(Site(self.site.values, self.site.at, text, True), "", lambda _: False)
        return moved._text(self.site.values.resolver.tree(text, self.site.at), False, True)

    def _call(self, node: Node, wants_one: bool) -> str:
        assert isinstance(node, tree.Function)
        function, known = functions()[node.name], len(self.outcomes)
        try:
            text = self._live(function, node, wants_one)
        except Full:
            text = None
        if text is not None:
            return text
        del self.outcomes[known:]
        try:
            value = self.site.contents(node)
        except Uncomputable:
            raise NeedsFreezing from None
        return self._freeze(node, value if isinstance(value, list) else [[value]], wants_one)

    def _live(self, function: Declaration, node: Node, wants_one: bool) -> str | None:
        if len(node.args) > len(function.arguments):
            return None
        pairs = zip(function.arguments, node.args, strict=False)
        passed = [Passed(self.site, argument, arg, "") for argument, arg in pairs]
        given = tuple(each.given(each.grid[0][0] if each.grid else each.value) for each in passed)
        form = form_of(function, given)
        if form is None:
            return None
        for each in passed:
            each.text = self._text(each.node, False)
        if any(each.grid for each in passed):
            return self._over_ranges(function, passed, wants_one)
        if (text := self._in_cell(form, passed)) is not None:
            self.outcomes.append(Outcome(function.name))
            return text
        return self._in_steps(form, passed, given)

    def _in_cell(self, form: Form, passed: list[Passed]) -> str | None:
        pattern = in_one_formula(form, LONGEST_FORMULA)
        if pattern is None or any(each.is_series and not each.is_reference for each in passed):
            return None
        long = (e for e in passed if len(re.sub("[0-9]", "", e.text)) > _SHORT_ARGUMENT)
        repeats = any(pattern.count(f"{{{each.argument.name}}}") > 1 for each in long)
        length = len(re.sub(r"\{[a-z]\w*\}", "B10", pattern))
        if self.steps and (repeats or length > READABLE):
            return None
        text = pattern.format_map({each.argument.name: each.operand for each in passed})
        return text if re.fullmatch(r'[0-9.]+|".*"|IF\(.*,#(NUM!|N/A)\)', text) else f"({text})"

    def _in_steps(self, form: Form, passed: list[Passed], given: tuple[Given, ...]) -> str:
        inputs = {each.argument.name: self._input(each) for each in passed}
        cells, result = self._work(form, passed, given, inputs)
        self.outcomes.append(Outcome(form.function.name, result))
        text = f"IF({result}={NO_VALUE},#NUM!,{result})"
        # The row reads this cell's inputs, so a copy of the formula must not take its result.
        moving = [e for e in passed if e.argument.name in cells and depends_on_place(e.node)]
        is_iterating = self.site.values.book.iteration.on
        guards = [f"{each.operand}={cells[each.argument.name]}" for each in moving]
        return text if is_iterating else _only_if(guards, text)

    def _input(self, each: Passed) -> Input:
        is_array = self.site.is_array and not each.is_reference
        wants_one = not self.site.is_array and takes_one_value(each.node)
        text = qualified(self.site, self._text(each.node, wants_one, is_moved=True))
        if each.is_series and not each.is_reference:
            return Input(f"({text})", True, True)
        return Input(text, each.is_series, is_array)

    def _work(
        self, form: Form, passed: list[Passed], given: tuple[Given, ...], inputs: dict[str, Input]
    ) -> tuple[dict[str, str], str]:
        """The cells of a call's row: those of its inputs by name, and that of its result."""
        if self.steps is None:
            raise NeedsFreezing
        # With its typed numbers in cells too, a call can share a table with others.
        open_given = tuple(Given("worked") if _is_typed_number(each) else each for each in given)
        if open_form := form_of(form.function, open_given):
            form, given = open_form, open_given
        named = {each.argument.name: how for each, how in zip(passed, given, strict=True)}
        typed = {name: how.value for name, how in named.items() if how.how == "typed"}
        caption = "".join(f", {name} {value}" for name, value in typed.items() if value)
        inputs = {name: each for name, each in inputs.items() if name not in typed}
        row, sheet = self.steps.work(form, inputs, caption, self.label), self.steps.name
        cells = {name: absolute(sheet, Area.at(at)) for name, at in row.inputs.items()}
        return cells, absolute(sheet, Area.at(row.result))

    def _over_ranges(
        self, function: Declaration, passed: list[Passed], wants_one: bool
    ) -> str | None:
        """A row of steps for each element, and the results in the shape of the ranges."""
        shapes = {e.argument.name: (len(e.grid), len(e.grid[0])) for e in passed if e.grid}
        try:
            height, width = np.broadcast_shapes(*shapes.values())
        except ValueError:
            return None
        if self.steps is None or height * width > MOST_ROWS or any(map(_is_cut, passed)):
            return None
        whole = {each.argument.name: self._input(each) for each in passed}
        rows = [
            [self._element(function, passed, whole, row, column) for column in range(width)]
            for row in range(height)
        ]
        area = self.steps.arrange(rows, self.label)
        result = absolute(self.steps.name, Area.at(area.first) if wants_one else area)
        self.outcomes.append(Outcome(function.name, result))
        guards = []
        for each in passed:
            if each.grid:  # a row that is inserted would be left out in silence
                size = len(each.grid) * len(each.grid[0])
                guards.append(f"ROWS({each.text})*COLUMNS({each.text})={size}")
                break
        return _only_if(guards, result)

    def _element(
        self,
        function: Declaration,
        passed: list[Passed],
        whole: dict[str, Input],
        row: int,
        column: int,
    ) -> Entry:
        inputs, given, blanks = dict(whole), [], []
        for each in passed:
            name, value = each.argument.name, each.value
            if grid := each.grid:
                i, j = min(row, len(grid) - 1), min(column, len(grid[0]) - 1)
                inputs[name], value = _element_of(each, whole[name], i, j), grid[i][j]
                blanks.append(f'{inputs[name].text}=""')
            given.append(each.given(value))
        form = form_of(function, tuple(given))
        if form is None:
            raise NeedsFreezing
        result = self._work(form, passed, tuple(given), inputs)[1].partition("!")[2]
        formula = f'IF({_all(blanks)},"",IF({result}={NO_VALUE},#NUM!,{result}))'
        return Entry(formula=formula, is_array=any(each.is_array for each in inputs.values()))

    def _freeze(self, node: Node, values: Grid, wants_one: bool) -> str:
        if self.frozen is None:
            raise NeedsFreezing
        stale = EXPLAINING.get(node.name if isinstance(node, tree.Function) else "")
        kept = self.frozen.freeze(self.site, node, values, self.label, OUTDATED if stale else STALE)
        first: Cell = values[0][0]
        is_one = wants_one or kept.area.size == 1
        value = self.frozen.place(Area.at(kept.area.first) if is_one else kept.area)
        calls = [node] if stale else [each for each in own_nodes(node) if self.is_ours(each)]
        names = dict.fromkeys(each.name for each in calls if isinstance(each, tree.Function))
        self.outcomes += [Outcome(name, value, kept.is_current) for name in names]
        if is_one and isinstance(first, CellError):
            value = first.code if first.code not in ("#SPILL!", "#CALC!") else "#VALUE!"
        otherwise = constant(stale) if stale else "#N/A"
        return f"IF({_all([kept.is_current, *kept.guards])},{value},{otherwise})"


def _is_typed_number(given: Given) -> bool:
    return given.how == "typed" and isinstance(given.value, float) and given.value != 0


def _is_cut(each: Passed) -> bool:
    """Whether it is a whole column, of which only the rows in use were read."""
    cells = each.site.evaluate(each.node) if each.grid else None
    return isinstance(cells, Reference) and cells.area.height != len(each.grid or ())


def _element_of(each: Passed, whole: Input, row: int, column: int) -> Input:
    if isinstance(cells := each.node.bare(), tree.RangeRef):
        sheet, area = cells.area(each.site.at)
        if not isinstance(each.node, tree.RangeRef):  # a name may be given other cells
            return Input(f"INDEX({whole.text},{row + 1},{column + 1})")
        return Input(place(sheet, (area.top + row, area.left + column)))
    return Input(f"INDEX({whole.text},{row + 1},{column + 1})", is_array=True)


def _all(tests: list[str]) -> str:
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"


def _only_if(tests: list[str], text: str) -> str:
    return f"IF({_all(tests)},{text},#N/A)" if tests else text
