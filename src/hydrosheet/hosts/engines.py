"""Computing a workbook with either engine, to one standard of what counts as computed."""

import math

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.text import listing
from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.computed import Computed, result_cells


def compute_with(engine: str, book: Book) -> Computed:
    if engine == "embedded":
        return compute_apart(book)
    from hydrosheet.hosts import libreoffice

    computed = libreoffice.compute(book)
    return vetted(book, computed, compute_apart(book, fallback=computed))


def vetted(book: Book, computed: Computed, traced: Computed) -> Computed:
    """LibreOffice's values, less those that `traced`, the embedded engine's, shows to be unsound.

    LibreOffice takes a link's saved values, lets IFERROR hide a function that it lacks, and
    gives no reason for an error.
    """
    result = Computed(
        computed.engine, {}, notes=[*computed.notes, *traced.notes], warnings=traced.warnings
    )
    differing = []
    for name, sheet in book.sheets.items():
        values, theirs = dict(computed.values[name]), traced.values[name]
        missing = computed.uncomputed.get(name, {}) | traced.uncomputed.get(name, {})
        for at in sorted(result_cells(sheet, computed) - missing.keys()):
            value, other = values.get(at), theirs.get(at)
            if isinstance(value, CellError) and isinstance(other, CellError):
                values[at] = CellError(value.code, other.reason or value.reason)
            elif isinstance(value, CellError) and value.code == "#NAME?":
                missing[at] = (
                    "this LibreOffice lacks a function that it needs: try --engine embedded"
                )
            elif not _agree(value, other):
                differing.append(place(name, at))
        result.values[name] = {at: value for at, value in values.items() if at not in missing}
        result.origins[name] = traced.origins.get(name, {})
        if missing:
            result.uncomputed[name] = missing
    if differing:
        result.notes.append(f"The embedded engine gives other values for {listing(differing)}")
    return result


def _agree(one: Cell, other: Cell) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-9)
    return one == other
