"""The whole formula of a call: its body, with the units, defaults and bounds that are declared."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from hydrosheet.cells.arguments import read_cell
from hydrosheet.cells.headings import split_heading
from hydrosheet.cells.numbers import read_number
from hydrosheet.cells.values import Cell, is_blank
from hydrosheet.core import units as measures
from hydrosheet.core.declaration import UNITS, Argument, Declaration
from hydrosheet.core.errors import HydroError
from hydrosheet.core.kinds import Choice, Number, Result, Series, Text
from hydrosheet.core.quantities import UNIT_SETS, Quantity
from hydrosheet.core.units import Unit, find_unit
from hydrosheet.rewrite.native import substitutes  # noqa: F401 (importing it registers them)
from hydrosheet.rewrite.native.terms import (
    REFUSED,
    UNKNOWN,
    NoFormula,
    Term,
    aggregate,
    all_of,
    apply,
    leaf,
    listed,
    term,
    where,
)
from hydrosheet.rewrite.native.tracing import Trace, recording, stands_in_for, step, traced

MOST_CASES = 60  # of options chosen in cells, in one formula; Excel nests 64 deep
_WITH_UNIT = re.compile(r"[+-]?[0-9]*\.?[0-9]+( ?[^\s0-9.,:/].*)?")


class Given(NamedTuple):
    """As much of an argument as shapes the formula.

    It is `typed` into the call (or left out), `worked` out by arithmetic, or `read` from anything
    else. `value` is what was typed, or the text that is read today. `texts` are others that a
    text argument may become, or the headings of a series.
    """

    how: Literal["typed", "worked", "read"] = "typed"
    value: Cell = None
    texts: tuple[str, ...] = ()


@dataclass(eq=False)
class Form:
    """`names` has the headings of the steps, by a term's id."""

    function: Declaration
    result: Term
    names: dict[int, tuple[Term, str]] = field(default_factory=dict)


@lru_cache(maxsize=4096)
def form_of(function: Declaration, given: tuple[Given, ...]) -> Form | None:
    """The formula of a call, or None if it has none."""
    if not isinstance(function.result, Result) or len(given) > len(function.arguments):
        return None
    if len(given) < sum(not argument.optional for argument in function.arguments):
        return None
    for shows_typed in (True, False):  # a body that looks a number up needs it as a plain one
        try:
            with recording(Trace()) as trace:
                result = _Builder(function, given, shows_typed, trace).formula()
            return Form(function, result, trace.names)
        except Exception:  # a body given terms for numbers can fail in any way
            continue
    return None


class _Builder:
    def __init__(
        self, function: Declaration, given: Sequence[Given], shows_typed: bool, trace: Trace
    ) -> None:
        self.function, self.shows_typed, self.trace = function, shows_typed, trace
        padded = [*given, *[Given()] * len(function.arguments)]
        self.given = dict(zip(function.arguments, padded, strict=False))
        self.conditions: list[Term] = []
        self.ranges: list[Term] = []  # of the series that are read row by row together
        self.units = self._units(self.given.pop(UNITS, Given()))

    def formula(self) -> Term:
        values: dict[str, Any] = {}
        chosen_in_cells = []
        for argument, given in self.given.items():
            kind = argument.kind
            if isinstance(kind, Series):
                values[argument.name] = self._series(argument, kind, given)
            elif type(kind) is Number:
                values[argument.name] = self._number(argument, kind, given)
            elif given.how == "typed" and (isinstance(kind, Choice | Text) or not given.value):
                values[argument.name] = read_cell(argument, given.value, "SI")
            elif isinstance(kind, Choice | Text):
                chosen_in_cells.append(argument)
            else:
                raise NoFormula("it takes a table")
        if math.prod(len(self._options(each)) for each in chosen_in_cells) > MOST_CASES:
            raise NoFormula("its cells choose among too many options")
        result = self._by_case(values, chosen_in_cells)
        if result is UNKNOWN:
            raise NoFormula("none of its options has one")
        return _guarded(self.conditions, result)

    def _by_case(self, values: dict[str, Any], open_arguments: list[Argument]) -> Term:
        """An IF for each option that a cell may choose. One with no formula gives #N/A."""
        if not open_arguments:
            return self._body(values)
        (argument, *others), result = open_arguments, UNKNOWN
        for option, test in reversed(self._options(argument).items()):
            try:
                result = where(
                    test, self._by_case(values | {argument.name: option}, others), result
                )
            except Exception:  # as in form_of
                continue
        return result

    def _options(self, argument: Argument) -> dict[str, Term]:
        """The test for each value that the body may be given."""
        cell, given = leaf("cell", argument.name), self.given[argument]
        kind = argument.kind
        names = kind.options if isinstance(kind, Choice) else _entries(self.function)
        if not names and not given.texts:
            raise NoFormula("its cell may come to hold any text")
        spellings = [*names, *given.texts]
        if isinstance(given.value, str) and not is_blank(given.value):
            spellings.append(given.value)
        tests: dict[str, Term] = {}
        for spelling in spellings:
            try:
                option = read_cell(argument, spelling, "SI")
            except HydroError:
                continue
            is_it = cell == spelling if names else apply("EXACT", cell, spelling)  # mL is not ML
            tests[option] = is_it | tests.get(option, False)
        if argument.optional:
            tests[argument.default] = _is_unset(cell) | tests.get(argument.default, False)
        return tests

    def _body(self, values: dict[str, Any]) -> Term:
        function = self.function
        assert isinstance(function.result, Result)
        with recording(Trace(names=self.trace.names)) as trace:
            result = term(traced(function.body)(*(values[p.name] for p in function.parameters)))
        if result.over is not None:
            raise NoFormula("it gives a range")
        quantity = function.result.quantity_for(values)
        if quantity.varies and self.units != "SI" if isinstance(self.units, str) else True:
            step(function.name.lower(), result, quantity)
        return _guarded(trace.conditions, self._from_si(result, quantity))

    def _units(self, given: Given) -> str | Term:
        """The set's name, or its place among the sets if a cell chooses it."""
        if given.how == "typed":
            return str(read_cell(UNITS, given.value, "SI"))
        cell = leaf("cell", UNITS.name)
        place = where(_is_unset(cell), 1, apply("MATCH", cell, listed(UNIT_SETS), 0))
        if isinstance(given.value, str) and given.value.lower() not in map(str.lower, UNIT_SETS):
            try:
                named = read_cell(UNITS, given.value, "SI")
                place = where(cell == given.value, UNIT_SETS.index(named) + 1, place)
            except HydroError:
                pass
        self.conditions.append(apply("ISNUMBER", place))
        return step("set of units", place)

    def _to_si(self, value: Term, quantity: Quantity) -> Term:
        if isinstance(self.units, str):
            return converted(value, quantity.unit(self.units), quantity.unit())
        zero, size = self._scale(self.units, quantity)
        return (value - zero) * size

    def _from_si(self, value: Term, quantity: Quantity) -> Term:
        if isinstance(self.units, str):
            return converted(value, quantity.unit(), quantity.unit(self.units))
        zero, size = self._scale(self.units, quantity)
        return value / size + zero

    def _scale(self, place: Term, quantity: Quantity) -> tuple[Term, Term]:
        """The zero and the size in SI of the unit that a cell chooses."""
        units = [quantity.unit(name) for name in UNIT_SETS]
        zeros = [term(float(unit.zero - units[0].zero)) for unit in units]
        sizes = [_ratio(unit.size / units[0].size) for unit in units]
        zero, size = (
            row[0] if all(each is row[0] for each in row) else apply("CHOOSE", place, *row)
            for row in (zeros, sizes)
        )
        return zero, step(f"{quantity.symbol()} in one unit of {quantity.dimension}", size)

    def _number(self, argument: Argument, kind: Number, given: Given) -> Term | float:
        if given.how == "typed":
            return self._typed_number(argument, kind, given.value)
        cell = leaf("cell", argument.name)
        value = self._to_si(cell, kind.quantity)
        if isinstance(given.value, str) and not is_blank(given.value):
            value = where(apply("ISTEXT", cell), self._from_text(cell, kind, given.value), value)
            allowed = all_of([apply("ISNUMBER", value), *_within(kind, value)])
        else:
            allowed = self._allowed(cell, kind, may_be_text=given.how == "read")
        is_empty = cell == "" if given.how == "read" else term(False)
        if argument.optional and argument.default == 0 and value is cell:
            value, allowed = apply("N", cell), is_empty | (cell == 0) | allowed
        elif argument.optional:
            is_unset = is_empty | (cell == 0)
            value, allowed = where(is_unset, argument.default, value), is_unset | allowed
        elif given.value == "" and kind.allows(0.0):
            value, allowed = where(is_empty, 0, value), is_empty | allowed
        self.conditions.append(allowed)
        return step(argument.name, value, kind.quantity)

    def _typed_number(self, argument: Argument, kind: Number, typed: Cell) -> Term | float:
        if not isinstance(self.units, str):
            if not isinstance(typed, float) or not typed:
                return self._typed_in_any_set(argument, kind, typed)
            value = self._to_si(_as_typed(typed), kind.quantity)
            self.conditions += _within(kind, value)
            return value
        number = read_cell(argument, typed, self.units)
        if self.shows_typed and isinstance(typed, float) and typed:
            return self._to_si(_as_typed(typed), kind.quantity)
        return self._in_sight(number)

    def _in_sight(self, number: float) -> Term | float:
        """So that g shows as 2*9.81, and not as 19.62. A 0 or a 1 is better left out."""
        if not self.shows_typed:
            return number
        return term(number) if number in (0, 1) else _as_typed(number)

    def _typed_in_any_set(self, argument: Argument, kind: Number, typed: Cell) -> Term | float:
        """A default, a zero or a text with its own unit."""
        if is_blank(typed) or typed == 0:
            if argument.optional:
                return self._in_sight(argument.default)
            value = self._to_si(term(0), kind.quantity)
        else:
            value = self._from_text(term(typed), kind, str(typed))
        self.conditions += _within(kind, value)
        return value

    def _from_text(self, cell: Term, kind: Number, text: str) -> Term:
        """In SI, a text with the same unit as today's; or, if it is not so simple, today's text."""
        quantity = kind.quantity
        try:
            in_sets = [read_number("", text, quantity, quantity.unit(name)) for name in UNIT_SETS]
        except HydroError:
            return REFUSED
        found = _WITH_UNIT.fullmatch(text)
        ending = (found[1] or "") if found else ""
        own = find_unit(ending, quantity.dimension) if ending else None
        if own is None or cell.op == "constant":
            has_unit = len(set(in_sets)) == 1
            value = term(in_sets[0]) if has_unit else self._to_si(term(in_sets[0]), quantity)
            return where(cell == text, value, UNKNOWN)
        digits = apply("LEFT", cell, apply("LEN", cell) - len(ending))
        number = apply("_xlfn.NUMBERVALUE", digits, ".", " ")
        has_ending = apply("EXACT", apply("RIGHT", cell, len(ending)), ending)
        return where(has_ending, converted(number, own, quantity.unit()), UNKNOWN)

    def _allowed(self, cell: Term, kind: Number, may_be_text: bool) -> Term:
        """A bound is in the cell's own unit where that makes a round number."""
        tests = _within(kind, self._to_si(cell, kind.quantity))
        if isinstance(self.units, str):
            for at, test in enumerate(tests):
                if test.op != "=" and test.args[1].value is not None:
                    bound = kind.quantity.from_si(test.args[1].value, self.units)
                    if math.isclose(bound, float(f"{bound:.6g}"), rel_tol=1e-14):
                        tests[at] = apply(test.op, cell, bound)
        # A spreadsheet holds any text to be greater than any number.
        stops_text = any(test.op in ("<", "<=") and test.args[0] is cell for test in tests)
        if may_be_text and not stops_text:
            tests.insert(0, apply("ISNONTEXT", cell))
        return all_of(tests)

    def _series(self, argument: Argument, kind: Series, given: Given) -> Term | None:
        if given.how == "typed":
            if argument.optional and not given.value:
                return None
            raise NoFormula("one value is typed for a range")
        cells = leaf("range", argument.name)
        texts = aggregate("SUMPRODUCT", apply("ISTEXT", cells) * (cells != ""))
        self.conditions.append(texts == len(given.texts))
        if argument.optional and given.value == "":
            self.conditions.append(cells.count() == 0)
            return None
        named = [find_unit(split_heading(t)[1] or t, kind.quantity.dimension) for t in given.texts]
        own = next(filter(None, reversed(named)), None) if kind.quantity.symbol() else None
        for heading in given.texts if kind.quantity.symbol() else ():  # it may name another unit
            self.conditions.append(aggregate("SUMPRODUCT", 1 * (cells == heading)) > 0)

        def in_si(value: Term) -> Term:
            if own is None:
                return self._to_si(value, kind.quantity)
            return converted(value, own, kind.quantity.unit())

        if kind.whole:
            raise NoFormula("it takes whole numbers only")
        self.conditions.append(cells.count() >= kind.fewest)
        self.conditions += [t for t in _within(kind, in_si(cells.min())) if t.op[0] == ">"]
        self.conditions += [t for t in _within(kind, in_si(cells.max())) if t.op[0] == "<"]
        if not kind.alone:
            for other in self.ranges[:1]:
                gaps = apply("ISNUMBER", cells) != apply("ISNUMBER", other)
                self.conditions.append(aggregate("SUMPRODUCT", 1 * gaps) == 0)
            self.ranges.append(cells)
        return in_si(cells)


@cache
def _entries(function: Declaration) -> tuple[str, ...]:
    """The names that a function of one text looks it up among, found by running its example."""
    example = dict(zip(function.arguments, function.example, strict=False))
    with recording(Trace()) as trace, suppress(Exception):
        traced(function.body)(*(read_cell(p, example.get(p), "SI") for p in function.parameters))
    has_one_text = sum(isinstance(p.kind, Text) for p in function.parameters) == 1
    return tuple(trace.entries) if has_one_text else ()


def _as_typed(number: float) -> Term:
    return leaf("verbatim", f"{number:.15G}", number)


def _is_unset(cell: Term) -> Term:
    return (cell == "") | (cell == 0)


def _guarded(conditions: list[Term], value: Term) -> Term:
    if value.op == "IF" and value.args[-1] is REFUSED:
        conditions, value = [*conditions, value.args[0]], value.args[1]
    return where(all_of(conditions), value, REFUSED)


def _within(kind: Number, value: Term) -> list[Term]:
    """The tests of a value in SI, less bounds that only keep the arithmetic finite."""
    bounds = {">": kind.above, ">=": kind.least, "<=": kind.most, "<": kind.below}
    tests = [apply(op, value, b) for op, b in bounds.items() if b is not None and abs(b) < 1e50]
    if kind.whole:
        tests.append(value == apply("INT", value))
    return [test for test in tests if test.value is not True]


def _ratio(size: Fraction) -> Term:
    if size.numerator == 1 and size != 1:
        return leaf("verbatim", f"1/{size.denominator}", float(size))
    return term(float(size))


@stands_in_for(measures.convert)
def converted(value: Any, source: Unit, target: Unit) -> Term:
    """With the factor that a reader knows: *0.3048 and /0.3048, /1000 and *1000."""
    ratio, value = source.size / target.size, term(value) - float(source.zero)
    if len(f"{float(1 / ratio):.15g}") < len(f"{float(ratio):.15g}"):
        return value / float(1 / ratio) + float(target.zero)
    return value * float(ratio) + float(target.zero)
