"""The functions that a formula can call: ours, the worksheet's, and the workbook's own LAMBDAs."""

from typing import TYPE_CHECKING, Any

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.text import suggest
from hydrosheet.formulas.functions import (
    arrays,
    control,
    criteria,
    lookups,
    numbers,
    references,
    shaping,
    texts,
)
from hydrosheet.formulas.functions.lambdas import as_lambda, call_lambda, invoke
from hydrosheet.formulas.functions.ours import call_ours
from hydrosheet.formulas.functions.registry import FUNCTIONS, call_worksheet_function
from hydrosheet.formulas.functions.signatures import LACKING
from hydrosheet.formulas.tree import Function
from hydrosheet.formulas.values import Uncomputable, Unsupported

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator

_VOLATILE = frozenset({"RAND", "RANDBETWEEN", "NOW", "TODAY"})

# Importing a module registers its functions.
__all__ = [
    "arrays",
    "call_function",
    "control",
    "criteria",
    "invoke",
    "lookups",
    "numbers",
    "references",
    "shaping",
    "texts",
]


def call_function(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    name, book = node.name, evaluator.source.book
    resolver, sheet = evaluator.source.resolver, evaluator.at[0]
    if name in _VOLATILE and not evaluator.source.is_fresh:
        raise Uncomputable(f"{name} does not give the same value twice")
    if name in FUNCTIONS and not node.owner:
        return call_worksheet_function(evaluator, node, in_array)
    if defined := book.name(name, sheet):
        function = as_lambda(evaluator, resolver.definition(defined, sheet))
        return call_lambda(
            evaluator, function, [evaluator.evaluate(a, in_array) for a in node.args]
        )
    if node.ours:
        return call_ours(evaluator, node, in_array)
    if name in LACKING:
        raise Unsupported(f"the embedded engine lacks {name}: try --engine libreoffice")
    if link := resolver.link(node.owner):
        raise Uncomputable(link.reason)
    name = name.removeprefix("_XLUDF.").removeprefix("_XLL.")[:100]
    nearest = suggest(name, [*functions(), *FUNCTIONS])
    macros = ": if it is a VBA function, macros are never run" if book.has_macros else nearest
    raise Uncomputable(f"the function {name} is not known (#NAME?){macros}")
