"""Calling a worksheet function: its arguments are worked out as its signature says."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain, cycle, islice
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from hydrosheet.cells.values import CellError
from hydrosheet.formulas.functions.signatures import ALIASES, LIBRARY
from hydrosheet.formulas.library import Library
from hydrosheet.formulas.tree import Constant, Function, Node
from hydrosheet.formulas.values import (
    SKIPPED,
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

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator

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

    evaluator: "Evaluator"
    name: str
    in_array: bool

    def value(self, node: Any) -> Any:
        return self.evaluator.value(node, self.in_array)

    def contents(self, operand: Any) -> Any:
        """What a range holds: an array, or one value."""
        return self.evaluator.contents(operand, True)

    def library(self, name: str, *arguments: Any) -> Any:
        """A function of formualizer. An error is passed on from the arguments, or explained."""
        series = [self._series(argument) for argument in arguments]
        result = Library(self.evaluator.source.book.from_1904).call(name, series)
        if type(result) is Array:
            rows = [[self._explained(cell, arguments) for cell in row] for row in result.rows]
            return Array(rows)
        return self._explained(result, arguments)

    def _series(self, argument: Any) -> Any:
        """A range as the series of its values, without its shape or its blanks."""
        if type(argument) is not Reference:
            return argument
        cells = list(self.evaluator.source.filled(argument).values())
        # A lone cell would be taken for a typed argument, in which TRUE counts as 1.
        return Array([[cell] for cell in cells + [None] * (2 - len(cells))])

    def _explained(self, result: Any, arguments: Sequence[Any]) -> Any:
        if type(result) is not CellError:
            return result
        for argument in arguments:
            if type(argument) is Reference:
                cells: Any = self.evaluator.source.filled(argument).values()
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


def is_skipped(node: Node) -> bool:
    return type(node) is Constant and node.value is None


def call_worksheet_function(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    definition = FUNCTIONS[node.name]
    letters = definition.letters(len(node.args))
    if letters is None:
        raise Uncomputable(f"{node.name} cannot be computed with {len(node.args)} arguments")
    context = Context(evaluator, node.name, in_array)
    if not letters.strip("n"):  # the commonest case, and so the shortest way
        numbers = [evaluator.value(given, in_array) for given in node.args]
        if Array not in map(type, numbers):
            return definition.body(context, *map(to_number, numbers))
        return each(lambda *cells: definition.body(context, *map(to_number, cells)), numbers)
    arguments: list[Any] = []
    singles: dict[int, Callable[[Any], Any]] = {}
    for letter, given in zip(letters, node.args, strict=True):
        if letter == "x":
            arguments.append(given)
        elif letter.isupper() and is_skipped(given):
            arguments.append(SKIPPED)
        elif letter.lower() in _SINGLE:
            singles[len(arguments)] = _SINGLE[letter.lower()]
            arguments.append(evaluator.value(given, in_array))
        elif is_skipped(given):
            arguments.append(0.0)
        elif type(operand := evaluator.evaluate(given, in_array or letter in "aA")) is not Union:
            single = letter == "s" and type(operand) not in (Array, Reference)
            arguments.append(to_number(operand) if single else operand)
        elif definition.signature.lower().endswith(("r*", "s*")):
            arguments += operand
        else:
            arguments.append(_gathered(evaluator, operand))

    def once(*cells: Any) -> Any:
        ready = arguments.copy()
        for (at, convert), cell in zip(singles.items(), cells, strict=True):
            ready[at] = convert(cell)
        return definition.body(context, *ready)

    operands = [arguments[at] for at in singles]
    if Array in map(type, operands):
        return each(lambda *cells: context.contents(once(*cells)), operands)
    return once(*operands)


def _gathered(evaluator: "Evaluator", ranges: Union) -> Array:
    return Array([[cell] for one in ranges for cell in evaluator.source.array(one).cells()])
