"""Every design sheet of the catalogue, small, for the tests that each of them must pass."""

from functools import cache
from typing import Any, NamedTuple

from hydrosheet.templates.builder import build
from hydrosheet.templates.builder.entry import Entry
from hydrosheet.templates.builder.faults import takes_number
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.page import Placed
from hydrosheet.templates.catalogue import DESIGN, templates
from hydrosheet.templates.model import Input, Result

DESIGNS = [name for name, template in templates().items() if template.group == DESIGN]
_SPARE_ROWS = 4


@cache
def small(name):
    """The definition with a few rows more than its sample fills."""
    template = templates()[name]
    if not template.resizable:
        return template.book()
    tables = [table for sheet in template.book().sheets for table in sheet.tables if table.room]
    lengths = [len(column.value or table.rows) for table in tables for column in table.inputs]
    return template.book(max(lengths, default=8) + _SPARE_ROWS)


@cache
def layout(name):
    return lay_out(small(name))


@cache
def built(name):
    """The small workbook's bytes, and its computed values."""
    return build(small(name))


def entries(name):
    """The placed tables that are typed in."""
    return [t for page in layout(name).pages for t in page.tables if isinstance(t.table, Entry)]


def lines(name, kind=Input):
    """The placed cells of this kind, outside tables, on the sheets that are seen."""
    pages = [page for page in layout(name).pages if not page.sheet.hidden]
    named = [each for page in pages for each in page.names.values()]
    return [each for each in named if isinstance(each, Placed) and isinstance(each.item, kind)]


def address(area, row=0, column=0):
    """The name of a cell, counted from the corner of a placed area."""
    at = {"top": area.top + row, "bottom": area.top + row}
    at |= {"left": area.left + column, "right": area.left + column}
    return area._replace(**at).address(area.sheet).replace("$", "")


class Slip(NamedTuple):
    """One cell typed over, the verdict that must follow, and the start of its reason."""

    sheet: str
    cell: str
    typed: Any
    word: str
    reason: str


def slips(name):
    """Careless acts on a sample that passes, by what they are."""

    def slip(placed, typed, word, row=0):
        cell, sheet = address(placed.area, row), placed.area.sheet
        return Slip(sheet, cell, typed, word, f"{sheet}!{cell} ")

    numbers = [p for p in lines(name) if not p.item.optional and takes_number(p.item)]
    worked = [p for p in lines(name, Result) if not p.item.verdict and not p.item.text]
    units = next(placed for placed in lines(name) if placed.item.name == "units")
    other = next(choice for choice in units.item.choices[::-1] if choice != units.item.value)
    found = {
        "an input cleared": slip(numbers[-1], None, "INCOMPLETE"),
        "text for a number": slip(numbers[0], "12 or so", "INCOMPLETE"),
        "a number over a formula": slip(worked[-1], 0.3, "ERROR"),
        "the units changed": slip(units, other, "INCOMPLETE"),
    }
    for table in entries(name):
        needed = [p for p in table.columns.values() if isinstance(p.item, Input)]
        needed = [p for p in needed if not p.item.optional and p.item.value]
        if len(needed) > 1:
            found[f"a cell of {table.body.sheet} cleared"] = slip(needed[-1], None, "INCOMPLETE")
    tables = [t for page in layout(name).pages if not page.sheet.hidden for t in page.tables]
    columns = [p for t in tables for p in t.columns.values() if p.copied]
    if columns:
        found["a number typed among results"] = slip(columns[-1], 7.0, "ERROR", row=1)
    return found
