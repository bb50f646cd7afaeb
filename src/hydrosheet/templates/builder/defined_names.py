"""The names by which a program finds its way round a template, whatever its layout."""

from collections.abc import Iterator

from hydrosheet.templates.builder.entry import Entry
from hydrosheet.templates.builder.labels import literal
from hydrosheet.templates.builder.layout import Layout
from hydrosheet.templates.builder.page import Placed
from hydrosheet.templates.model import Input

TEMPLATE, VERSION = "hydrosheet_template", "hydrosheet_format"
FORMAT = 2  # format 1, the first release, has none of these names
MARKS = "hydrosheet_marks"
INPUT = "input_"
COLUMN = "__"  # between the names of a table and of its column
VERDICT = {"overall": "hydrosheet_verdict", "overall_note": "hydrosheet_verdict_note"}


def defined_names(layout: Layout) -> Iterator[tuple[str, str]]:
    """Each name with its formula. That of a table's column is its heading, above its data."""
    yield TEMPLATE, f"={literal(layout.book.template)}"
    yield VERSION, f"={FORMAT}"
    yield MARKS, f"={literal(' '.join(sorted(layout.marks)))}"
    for page in layout.pages:
        for name, named in page.names.items():
            if not isinstance(named, Placed):
                continue
            if name in VERDICT:
                yield VERDICT[name], f"={named.area.address()}"
            elif isinstance(named.item, Input):
                yield INPUT + name, f"={named.area.address()}"
        for placed in page.tables:
            if isinstance(placed.table, Entry):
                for column in placed.table.inputs:
                    row = placed.body.top - 1
                    heading = placed.columns[column.name].area.rows(row, row)
                    yield INPUT + placed.table.copy + COLUMN + column.name, f"={heading.address()}"
