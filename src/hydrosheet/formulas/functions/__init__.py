"""The functions that a formula can call: ours, the worksheet's, and the workbook's own LAMBDAs."""

from typing import TYPE_CHECKING, Any, NoReturn

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.text import suggest

# Importing a module registers its functions.
from hydrosheet.formulas.functions import (  # noqa: F401
    aggregates,
    control,
    criteria,
    dates,
    distributions,
    formats,
    lookups,
    matrices,
    numbers,
    references,
    regression,
    shaping,
    texts,
)
from hydrosheet.formulas.functions.lambdas import call_defined
from hydrosheet.formulas.functions.ours import call_ours
from hydrosheet.formulas.functions.registry import FUNCTIONS, call_worksheet_function
from hydrosheet.formulas.functions.signatures import LACKING
from hydrosheet.formulas.source import Source
from hydrosheet.formulas.tree import Function
from hydrosheet.formulas.values import Uncomputable, Unsupported

if TYPE_CHECKING:
    from hydrosheet.formulas.evaluator import Evaluator


def call_function(evaluator: "Evaluator", node: Function, in_array: bool) -> Any:
    if node.name in FUNCTIONS and not node.owner:
        return call_worksheet_function(evaluator, node, in_array)
    source = evaluator.source
    if not node.ours and (link := source.resolver.link(node.owner)):
        raise Uncomputable(link.reason)
    sheet = source.book.sheet(node.owner) or source.book.sheets[evaluator.at[0]]
    if defined := source.book.name(node.name, sheet.name):
        return call_defined(evaluator, source.resolver.definition(defined, sheet.name), node)
    if node.ours:
        return call_ours(evaluator, node, in_array)
    _decline(source, node)


def _decline(source: Source, node: Function) -> NoReturn:
    name = node.name.removeprefix("_XLUDF.").removeprefix("_XLL.")[:100]
    if node.name in LACKING:
        raise Unsupported(f"the embedded engine lacks {name}: try --engine libreoffice")
    if node.is_new:
        raise Uncomputable(f"the embedded engine lacks {name}")
    hint = suggest(name, [*functions(), *FUNCTIONS])
    if source.book.has_macros:
        hint = ": if it is a VBA function, macros are never run"
    raise Uncomputable(f"the function {name} is not known (#NAME?){hint}")
