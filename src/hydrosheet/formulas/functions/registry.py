"""Calling a worksheet function: its arguments are worked out as its signature says."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain, cycle, islice, zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.formulas import library
from hydrosheet.formulas.functions.signatures import LIBRARY
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.tree import Constant, Function, Node
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    Uncomputable,
    Union,
    as_array,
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


def plain_number(value: Cell) -> float:
    if isinstance(value, bool):
        raise Failure("#VALUE!", f"{shown(value)} is used as a number")
    return to_number(value)


_SINGLE: dict[str, Callable[[Any], Any]] = {
    "n": to_number,
    "m": plain_number,
    "t": to_text,
    "b": to_logical,
    "v": checked,
    "e": lambda value: value,
}
_MEANINGS = {"#N/A": "finds nothing", "#DIV/0!": "divides by zero", "#CALC!": "gives no rows"}


class Context:
    """The first argument of a function's definition."""

    __slots__ = ("evaluator", "in_array", "name", "source")

    def __init__(self, evaluator: "Evaluator", name: str, in_array: bool) -> None:
        self.evaluator, self.name, self.in_array = evaluator, name, in_array
        self.source: Source = evaluator.source

    def value(self, node: Node) -> Any:
        return self.evaluator.value(node, self.in_array)

    def contents(self, operand: Any) -> Any:
        """What a range holds: an array, or one value."""
        return self.evaluator.contents(operand, True)

    def array(self, operand: Any) -> Array:
        if type(operand) is Reference:
            return self.source.array(operand)
        return as_array(self.contents(operand))

    def library(self, name: str, *arguments: Any) -> Any:
        """A function of IronCalc. An error is passed on from the arguments, or explained."""
        values = [self.array(one) if type(one) is Reference else one for one in arguments]
        result = library.call(name, *values)
        if type(result) is Array:
            rows = [[self._explained(cell, values, arguments) for cell in r] for r in result.rows]
            return Array(rows)
        return self._explained(result, values, arguments)

    def _explained(self, result: Any, values: Sequence[Any], arguments: Sequence[Any]) -> Any:
        if type(result) is not CellError:
            return result
        for cell in (cell for value in values for row in as_array(value).rows for cell in row):
            if type(cell) is CellError and cell.code == result.code:
                return cell
        return self.failure(result.code, *arguments).error

    def failure(self, code: str, *arguments: Any) -> Failure:
        given = [shown(argument) for argument in arguments[:6]]
        if len(arguments) > 6:
            given.append("...")
        meaning = _MEANINGS.get(code, "has no answer")
        return Failure(code, f"{self.name}({', '.join(given)}) {meaning}")


class Definition(NamedTuple):
    signature: str
    body: Callable[..., Any]


def letters_of(signature: str, count: int) -> str | None:
    """The kind of each of so many arguments; None if that is not a possible number."""
    required, _, optional = signature.rstrip("*").partition("|")
    letters, repeated = required + optional, signature.count("*")
    extra = count - len(letters)
    if count < len(required) or (extra > 0 and (not repeated or extra % repeated)):
        return None
    return "".join(islice(chain(letters, cycle(letters[-repeated:])), count))


def _from_library(name: str, context: Context, *arguments: Any) -> Any:
    return context.library(name, *arguments)


FUNCTIONS = {
    name: Definition(signature, partial(_from_library, name))
    for signature, names in LIBRARY.items()
    for name in names.split()
}


def define(names: str, signature: str) -> Callable[[F], F]:
    """Register a definition of our own. See `signatures` for the letters."""

    def register(body: F) -> F:
        FUNCTIONS.update(dict.fromkeys(names.split(), Definition(signature, body)))
        return body

    return register


def with_defaults(given: Sequence[Any], *defaults: Any) -> list[Any]:
    """Optional arguments, with a default for each one that is skipped or left out."""
    pairs: Any = zip_longest(given, defaults, fillvalue=SKIPPED)
    return [default if one is SKIPPED else one for one, default in pairs]


def is_skipped(node: Node) -> bool:
    return type(node) is Constant and node.value is None


class _Plan(NamedTuple):
    """How to call one function with a given number of arguments."""

    body: Callable[..., Any]
    letters: str
    singles: list[tuple[int, Callable[[Any], Any]]]  # where one value is wanted, and of what kind
    spreads_unions: bool  # whether several ranges in brackets count as several arguments
    only: str  # the letter that all its arguments have, if there is one


@cache
def _plan(name: str, count: int) -> _Plan:
    signature, body = FUNCTIONS[name]
    letters = letters_of(signature, count)
    if letters is None:
        raise Uncomputable(f"{name} cannot be computed with {count} arguments")
    singles = [(at, _SINGLE[one]) for at, one in enumerate(letters.lower()) if one in _SINGLE]
    only = "" if len(set(letters)) > 1 else letters[:1] or "x"
    return _Plan(body, letters, singles, signature.lower().endswith(("r*", "s*")), only)


def call_worksheet_function(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    body, letters, singles, spreads_unions, only = _plan(node.name, len(node.args))
    context = Context(evaluator, node.name, in_array)
    if only == "x":  # the two commonest cases take the shortest way
        return body(context, *node.args)
    if only == "n":
        arguments = [evaluator.value(given, in_array) for given in node.args]
        if Array not in map(type, arguments):
            return body(context, *map(to_number, arguments))
    else:
        arguments = [_argument(context, letters[at], given) for at, given in enumerate(node.args)]
        if Union in map(type, arguments) and letters[0] != "u":
            arguments = _without_unions(context, arguments, spreads_unions)
    if any(type(arguments[at]) is Array for at, _ in singles):
        return _for_each_element(context, body, arguments, singles)
    for at, convert in singles:
        if arguments[at] is not SKIPPED:
            arguments[at] = convert(arguments[at])
    return body(context, *arguments)


def _for_each_element(
    context: Context,
    body: Callable[..., Any],
    arguments: list[Any],
    singles: list[tuple[int, Callable[[Any], Any]]],
) -> Any:
    given = [(at, convert) for at, convert in singles if arguments[at] is not SKIPPED]
    operands = [arguments[at] for at, _ in given]

    def once(*cells: Any) -> Any:
        for (at, convert), cell in zip(given, cells, strict=True):
            arguments[at] = convert(cell)
        result = body(context, *arguments)
        return context.contents(result) if type(result) is Reference else result

    return each(once, operands)


def _without_unions(context: Context, arguments: list[Any], spread: bool) -> list[Any]:
    """Several ranges become so many arguments, or else one column of all their cells."""
    found = []
    for argument in arguments:
        if type(argument) is not Union:
            found.append(argument)
        elif spread:
            found += argument
        else:
            found.append(Array([[c] for one in argument for c in context.array(one).cells()]))
    return found


def _argument(context: Context, letter: str, given: Node) -> Any:
    evaluator, in_array = context.evaluator, context.in_array
    if is_skipped(given):
        if letter == "m":
            raise Failure("#N/A", f"an argument of {context.name} is missing")
        if letter.isupper():
            return SKIPPED
        if letter in "rsau":
            return 0.0
    if letter in "ntbveNTBVE":
        return evaluator.value(given, in_array)
    if letter in "xX":
        return given
    operand = evaluator.evaluate(given, in_array or letter in "aAu")
    if letter in "mM":
        if type(operand) is Reference and operand.area.size > 1:
            raise Failure("#VALUE!", f"{context.name} cannot take the range {operand.area}")
        return context.contents(operand)
    if type(operand) in (Array, Reference, Union):
        return operand
    return to_number(context.contents(operand)) if letter == "s" else context.contents(operand)
