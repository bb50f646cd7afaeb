"""Calling a worksheet function: its arguments are worked out as its signature says."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain, cycle, islice
from typing import Any, NamedTuple, TypeVar

from hydrosheet.cells.values import CellError
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.functions.signatures import ALIASES, LIBRARY
from hydrosheet.formulas.syntax import SKIPPED, Function
from hydrosheet.formulas.values import (
    Array,
    Failure,
    Reference,
    Uncomputable,
    Union,
    checked,
    each,
    shown,
    to_logical,
    to_number,
    to_text,
)

F = TypeVar("F", bound=Callable[..., Any])

_SINGLE: dict[str, Callable[[Any], Any]] = {
    "n": to_number,
    "t": to_text,
    "b": to_logical,
    "v": checked,
    "e": lambda value: value,
}
_MEANINGS = {"#N/A": "finds nothing", "#DIV/0!": "divides by zero", "#CALC!": "gives no rows"}


class Context(NamedTuple):
    """The first argument of a function's definition."""

    evaluator: Evaluator
    name: str
    in_array: bool

    def value(self, node: Any) -> Any:
        return self.evaluator.value(node, self.in_array)

    def contents(self, operand: Any) -> Any:
        """What a range holds: an array, or one value."""
        return self.evaluator.contents(operand, True)

    def library(self, name: str, *arguments: Any) -> Any:
        """A function of formualizer. An error is passed on from the arguments, or explained."""
        reading = self.evaluator.reading
        for argument in arguments:
            if type(argument) is Reference:
                reading.prepare(argument)
        result = self.evaluator.library.call(name, arguments)
        if type(result) is Array:
            rows = [[self._explained(cell, arguments) for cell in row] for row in result.rows]
            return Array(rows)
        return self._explained(result, arguments)

    def _explained(self, result: Any, arguments: Sequence[Any]) -> Any:
        if type(result) is not CellError:
            return result
        for argument in arguments:
            if type(argument) is Reference:
                cells: Any = (error for _, error in self.evaluator.reading.errors(argument))
            else:
                cells = chain(*argument.rows) if type(argument) is Array else [argument]
            for cell in cells:
                if type(cell) is CellError and cell.code == result.code:
                    return cell
        return self.failure(result.code, *arguments).error

    def failure(self, code: str, *arguments: Any) -> Failure:
        given = ", ".join(map(shown, arguments[:6])) + ", ..." * (len(arguments) > 6)
        return Failure(code, f"{self.name}({given}) {_MEANINGS.get(code, 'has no answer')}")


class Definition(NamedTuple):
    signature: str
    body: Callable[..., Any]

    @cache  # noqa: B019, as definitions last as long as the process
    def letters(self, count: int) -> str | None:
        """The kind of each of so many arguments; None if that is not a possible number."""
        required, _, optional = self.signature.rstrip("*").partition("|")
        letters, repeated = required + optional, self.signature.count("*")
        extra = count - len(letters)
        if count < len(required) or (extra > 0 and (not repeated or extra % repeated)):
            return None
        return "".join(islice(chain(letters, cycle(letters[-repeated:])), count))


def _from_library(name: str, context: Context, *arguments: Any) -> Any:
    if FUNCTIONS[name].signature.startswith("a"):  # the shape of a range matters
        arguments = tuple(map(context.contents, arguments))
    return context.library(name, *arguments)


FUNCTIONS = {
    name: Definition(signature, partial(_from_library, name))
    for signature, names in LIBRARY.items()
    for name in names.split()
}
FUNCTIONS |= {old: FUNCTIONS[new] for old, new in ALIASES.items()}


def define(names: str, signature: str) -> Callable[[F], F]:
    """Register a definition of our own. See `signatures` for the letters."""

    def register(body: F) -> F:
        FUNCTIONS.update(dict.fromkeys(names.split(), Definition(signature, body)))
        return body

    return register


def call_worksheet_function(evaluator: Evaluator, node: Function, in_array: bool) -> Any:
    definition = FUNCTIONS[node.name]
    letters = definition.letters(len(node.arguments))
    if letters is None:
        raise Uncomputable(f"{node.name} cannot be computed with {len(node.arguments)} arguments")
    arguments: list[Any] = []
    singles: dict[int, Callable[[Any], Any]] = {}
    for letter, given in zip(letters, node.arguments, strict=True):
        if letter == "x" or (letter.isupper() and given is SKIPPED):
            arguments.append(given)
        elif letter.lower() in _SINGLE:
            singles[len(arguments)] = _SINGLE[letter.lower()]
            arguments.append(evaluator.value(given, in_array))
        elif given is SKIPPED:
            arguments.append(0.0)
        elif type(operand := evaluator.evaluate(given, in_array or letter in "aA")) is not Union:
            single = letter == "s" and type(operand) not in (Array, Reference)
            arguments.append(to_number(operand) if single else operand)
        elif definition.signature.lower().endswith(("r*", "s*")):
            arguments += operand
        else:
            arguments.append(_gathered(evaluator, operand))
    context = Context(evaluator, node.name, in_array)

    def once(*cells: Any) -> Any:
        ready = arguments.copy()
        for (at, convert), cell in zip(singles.items(), cells, strict=True):
            ready[at] = convert(cell)
        return definition.body(context, *ready)

    operands = [arguments[at] for at in singles]
    if Array in map(type, operands):
        return each(lambda *cells: context.contents(once(*cells)), operands)
    return once(*operands)


def _gathered(evaluator: Evaluator, ranges: Union) -> Array:
    return Array([[cell] for one in ranges for cell in evaluator.reading.array(one).cells()])
