"""The functions that a formula can call: ours, the worksheet's, and the workbook's own LAMBDAs."""

from typing import Any

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.text import suggest
from hydrosheet.formulas.evaluator import Evaluator
from hydrosheet.formulas.functions import (
    arrays,
    criteria,
    lookups,
    numbers,
    references,
    shaping,
    texts,
)
from hydrosheet.formulas.functions.control import call_lambda
from hydrosheet.formulas.functions.ours import call_ours
from hydrosheet.formulas.functions.registry import FUNCTIONS, call_worksheet_function
from hydrosheet.formulas.functions.signatures import LACKING
from hydrosheet.formulas.syntax import Function
from hydrosheet.formulas.values import Uncomputable, Unsupported

# Importing a module registers its functions.
__all__ = [
    "arrays",
    "call_function",
    "criteria",
    "lookups",
    "numbers",
    "references",
    "shaping",
    "texts",
]


def call_function(evaluator: Evaluator, node: Function, in_array: bool) -> Any:
    name, book = node.name, evaluator.book
    if name in FUNCTIONS and not node.owner:
        return call_worksheet_function(evaluator, node, in_array)
    if name in evaluator.local or book.name(name, evaluator.sheet):
        return call_lambda(evaluator, node, in_array)
    if node.ours:
        return call_ours(evaluator, node, in_array)
    if name in LACKING:
        raise Unsupported(f"the embedded engine lacks {name}: try --engine libreoffice")
    evaluator.refuse_link(node.owner)
    name = name.removeprefix("_XLUDF.").removeprefix("_XLL.")[:100]
    nearest = suggest(name, [*functions(), *FUNCTIONS])
    macros = ": if it is a VBA function, macros are never run" if book.has_macros else nearest
    raise Uncomputable(f"the function {name} is not known (#NAME?){macros}")
