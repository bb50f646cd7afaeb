"""Every design sheet of the catalogue, small, for the tests that each of them must pass."""

from functools import cache

from hydrosheet.templates.builder import build
from hydrosheet.templates.builder.entry import Entry
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.page import Placed
from hydrosheet.templates.catalogue import DESIGN, templates
from hydrosheet.templates.model import Input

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
