"""Tests that a template's formulas and constants are still there."""

import re
from collections.abc import Iterator

from hydrosheet.templates.builder.entry import Copy, Entry
from hydrosheet.templates.builder.faults import constants
from hydrosheet.templates.builder.labels import cell_name, line_name, literal
from hydrosheet.templates.builder.working import Fault, Working, lines_of, tables_of
from hydrosheet.templates.model import AnyItem, Book, Fixed, Input, Result, Spill, Table


def overtyped(book: Book, working: Working) -> Iterator[Fault]:
    renew = f", or make a fresh sheet: hydrosheet new {book.template} --from FILE"
    fix = literal(
        f" is not the sheet's own formula or value. Undo{renew if book.renewable else '.'}"
    )
    for sheet, line, item in lines_of(book):
        if intact := _intact(item, f"'{sheet}'!{item.name}"):
            where = line_name(sheet, line, item)
            yield Fault(f"IFERROR(NOT({intact}), TRUE)", f"{where} & {fix}")
    for sheet, table in tables_of(book):
        if isinstance(table, Entry):
            continue
        for column, altered in _alterations(table):
            row = working.first_row(altered, f"{sheet}!{table.name}")
            where = cell_name(sheet, f"{table.name}.{column}.heading", row)
            yield Fault(f"{row} > 0", f"{where} & {fix}")
        shorter = f"IFERROR(ROWS('{sheet}'!{table.name}.body) < {table.height}, TRUE)"
        yield Fault(shorter, literal(f"A row of the sheet {sheet} has been deleted: undo that."))


def _intact(item: AnyItem, cell: str) -> str:
    """Our formulas name other cells with $, which one typed in their place, such as =0.3, lacks."""
    if isinstance(item, Fixed) and item.value is not None:
        return f"{cell} = {literal(item.value)}"
    if not isinstance(item, Result):
        return ""
    names_a_cell = re.search("[a-z]", re.sub('"[^"]*"', "", str(item.formula)))
    return f'FIND("$", FORMULATEXT({cell})) > 0' if names_a_cell else f"ISFORMULA({cell})"


def _alterations(table: Table) -> Iterator[tuple[str, str]]:
    """Columns, each with a term that is true in its altered cells."""
    for column in table.columns:
        if isinstance(column, Spill):  # only the whole of an array can be changed
            name = column.columns[0].name
            yield name, f"NOT(ISFORMULA({table.name}.{name}[1]))"
        elif isinstance(column, Fixed):
            yield column.name, f"{column.name} <> {constants(column)}"
        elif isinstance(column, Result) and not isinstance(column.formula, str):
            formulas = [*column.formula, *[""] * table.height][: table.height]
            expected = ";".join(literal(bool(formula)) for formula in formulas)
            yield column.name, f"ISFORMULA({column.name}) <> {{{expected}}}"
        elif isinstance(column, Result) or (isinstance(column, Input) and isinstance(table, Copy)):
            yield column.name, f"NOT(ISFORMULA({column.name}))"
