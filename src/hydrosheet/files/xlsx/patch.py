"""Changing a workbook. Every part that a change does not need stays byte for byte."""

import re
from collections.abc import Callable, Mapping, Sequence

from hydrosheet.cells.values import Cell
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.looks import Looks
from hydrosheet.files.xlsx.new_sheet import NewSheet, add_sheet
from hydrosheet.files.xlsx.package import Package, serialised
from hydrosheet.files.xlsx.parts import Parts
from hydrosheet.files.xlsx.sheet_editor import SheetEditor

_CHART = re.compile(r"/charts/chart[^/]*\.xml$")
_FORMULA_TAGS = [
    f"{{*}}{name}"
    for name in (
        *("f", "formula", "formula1", "formula2", "definedName"),
        *("calculatedColumnFormula", "totalsRowFormula"),
    )
]


def patch(
    book: Book,
    values: Mapping[str, Mapping[Position, Cell]] | None = None,
    formulas: Mapping[str, Mapping[Position, str | None]] | None = None,
    new_sheets: Sequence[NewSheet] = (),
    arrays: Mapping[str, Mapping[Position, Area]] | None = None,
) -> bytes:
    """The workbook with these changes, each given by sheet and cell.

    A value on a formula is its saved result, and None leaves the formula to be computed on
    opening; elsewhere a value is a constant. A new formula has no result unless `values` gives
    one; a formula of None is removed. `arrays` gives array formulas new ranges.
    """
    parts = Parts(book.package)
    change_cells(parts, book, values or {}, formulas or {}, arrays or {})
    looks = Looks(parts)
    for new in new_sheets:
        add_sheet(parts, new, looks)
    return parts.packed()


def change_cells(
    parts: Parts,
    book: Book,
    values: Mapping[str, Mapping[Position, Cell]],
    formulas: Mapping[str, Mapping[Position, str | None]],
    arrays: Mapping[str, Mapping[Position, Area]],
) -> None:
    package, removed_formula = book.package, False
    for name in {*values, *formulas, *arrays}:
        sheet = book.sheets[name]
        edits = values.get(name, {}), formulas.get(name, {}), arrays.get(name, {})
        if any(edits):
            with package.reading(sheet.part):
                editor = SheetEditor(parts[sheet.part], sheet)
                _edit(editor, *edits)
            parts[sheet.part] = serialised(editor.root)  # a tree takes ten times the memory
            removed_formula |= editor.removed_formula
    if removed_formula:
        # Excel calls a file damaged if the chain lists a cell with no formula; it rebuilds one.
        for chain in package.related(package.workbook, "calcChain"):
            parts.drop(chain, package.workbook)


def _edit(
    editor: SheetEditor,
    values: Mapping[Position, Cell],
    formulas: Mapping[Position, str | None],
    arrays: Mapping[Position, Area],
) -> None:
    done = {
        at for at, text in formulas.items() if text and editor.restate(at, text, values.get(at))
    }
    editor.set_formulas({at: text for at, text in formulas.items() if at not in done})
    for anchor, area in arrays.items():
        editor.set_array(anchor, area)
    ranges = {**editor.sheet.arrays, **arrays}.values()
    in_arrays = {at for area in ranges for at in area.cells()}
    for at, value in values.items():
        if at not in done:
            editor.set_value(at, value, at in in_arrays)
        if value is None:
            editor.mark_for_calculation(at)
    editor.finish()


def rewrite_formulas(
    package: Package, rewrite: Callable[[str], str], in_charts: bool = False
) -> bytes:
    """The workbook with `rewrite` applied to each stored formula, and saved results kept.

    That covers cells, defined names, conditional formats, validations and tables. A shared
    formula is rewritten once, so `rewrite` must not depend on where a formula stands.
    """
    sheets = package.related(package.workbook, "worksheet")
    tables = [table for sheet in sheets for table in package.related(sheet, "table")]
    charts = [part for part in package.names if in_charts and _CHART.search(part)]
    changes = {}
    for part in (package.workbook, *sheets, *tables, *charts):
        root, changed = package.xml(part, limits.MOST_XML_TAGS), False
        for element in root.iter(*_FORMULA_TAGS):
            if element.text and (text := rewrite(element.text)) != element.text:
                element.text, changed = text, True
        if changed:
            changes[part] = serialised(root)
    return package.rewritten(changes)
