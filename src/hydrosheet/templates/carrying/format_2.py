"""The inputs of a design sheet that has defined names for them."""

import re

from hydrosheet.core.errors import FileError
from hydrosheet.core.text import quote
from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.templates.builder.defined_names import (
    COLUMN,
    FORMAT,
    INPUT,
    MARKS,
    TEMPLATE,
    VERSION,
)
from hydrosheet.templates.carrying.found import Found, Spot


def named_cell(book: Book, name: str) -> Spot | None:
    """The cell of a defined name; None if there is none, or its cell has been deleted."""
    defined = book.name(name)
    parts = list(tokens(defined.formula)) if defined else []
    if len(parts) != 1 or parts[0].kind != "cell":
        return None
    owner, address = parts[0].split()
    sheet = book.sheet(owner)
    return Spot(sheet.name, Area.parse(address.replace("$", "")).first) if sheet else None


def read(book: Book) -> Found | None:
    """None if the workbook has no template id."""
    template, version = book.name(TEMPLATE), book.name(VERSION)
    if template is None or version is None:
        return None
    if version.formula != str(FORMAT):
        raise FileError(f"{book.label} was made by a later hydrosheet: upgrade this one")
    found = Found(template.formula.strip('"'))
    if recorded := book.name(MARKS):
        found.own = set(re.sub('["&]', "", recorded.formula).split())
    for defined in book.names:
        if not defined.name.startswith(INPUT) or defined.sheet is not None:
            continue
        name = defined.name.removeprefix(INPUT).replace(COLUMN, ".")
        spot = named_cell(book, defined.name)
        if spot is None:
            found.notes.append(f"The cell named {quote(defined.name)} has been deleted.")
        elif "." in name:
            (heading, column), last = spot.at, book.sheets[spot.sheet].extent().bottom
            rows = range(heading + 1, heading + last + 1)
            found.columns[name] = [Spot(spot.sheet, (row, column)) for row in rows]
        else:
            found.cells[name.removesuffix("_own")] = spot
    return found
