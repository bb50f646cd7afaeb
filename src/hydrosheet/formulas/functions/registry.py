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


class Context(NamedTuple):
    """The first argument of a function's definition."""

    evaluator: "Evaluator"
    name: str
    in_array: bool

    @property
    def source(self) -> Source:
        return self.evaluator.source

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


@cache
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


def call_worksheet_function(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    signature, body = FUNCTIONS[node.name]
    letters = letters_of(signature, len(node.args))
    if letters is None:
        raise Uncomputable(f"{node.name} cannot be computed with {len(node.args)} arguments")
    context = Context(evaluator, node.name, in_array)
    if not letters.strip("x"):  # the two commonest cases take the shortest way
        return body(context, *node.args)
    if not letters.strip("n"):
        numbers = [evaluator.value(given, in_array) for given in node.args]
        if Array not in map(type, numbers):
            return body(context, *map(to_number, numbers))
        return each(lambda *cells: body(context, *map(to_number, cells)), numbers)
    arguments: list[Any] = []
    singles: dict[int, Callable[[Any], Any]] = {}
    for letter, given in zip(letters, node.args, strict=True):
        argument = _argument(context, letter, given)
        if letter.lower() in _SINGLE and argument is not SKIPPED:
            singles[len(arguments)] = _SINGLE[letter.lower()]
        if type(argument) is not Union or letter == "u":
            arguments.append(argument)
        elif signature.lower().endswith(("r*", "s*")):
            arguments += argument
        else:
            arguments.append(Array([[c] for one in argument for c in context.array(one).cells()]))

    def once(*cells: Any) -> Any:
        ready = arguments.copy()
        for (at, convert), cell in zip(singles.items(), cells, strict=True):
            ready[at] = convert(cell)
        return body(context, *ready)

    operands = [arguments[at] for at in singles]
    if Array in map(type, operands):
        return each(lambda *cells: context.contents(once(*cells)), operands)
    return once(*operands)


def _argument(context: Context, letter: str, given: Node) -> Any:
    evaluator, in_array = context.evaluator, context.in_array
    if is_skipped(given):
        if letter == "m":
            raise Failure("#N/A", f"an argument of {context.name} is missing")
        if letter.isupper():
            return SKIPPED
        if letter in "rsau":
            return 0.0
    if letter in "xX":
        return given
    if letter in "ntbveNTBVE":
        return evaluator.value(given, in_array)
    operand = evaluator.evaluate(given, in_array or letter in "aAu")
    if letter in "mM":
        if type(operand) is Reference and operand.area.size > 1:
            raise Failure("#VALUE!", f"{context.name} cannot take the range {operand.area}")
        return context.contents(operand)
    if type(operand) in (Array, Reference, Union):
        return operand
    return to_number(context.contents(operand)) if letter == "s" else context.contents(operand)
