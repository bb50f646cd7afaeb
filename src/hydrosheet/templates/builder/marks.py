"""Checksums of a template's own texts and constants, to tell them later from what a user typed."""

import zlib
from collections.abc import Iterator

from hydrosheet.files.xlsx.address import Position
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.templates.builder.layout import Layout


def mark(typed: object, label: str) -> str:
    """A checksum by which a constant is known again. A number is known with its row's label."""
    text = f"{label}|{typed:.12g}" if isinstance(typed, int | float) else str(typed)
    return f"{zlib.crc32(' '.join(text.split()).encode()):08x}"


def constants(sheet: Sheet) -> Iterator[tuple[Position, object, str]]:
    """Each cell that is not a formula of a template, with what it holds and its row's label.

    Nearly all of those formulas hold a $ or a "", and few of a user's do.
    """
    filled = {at for area in sheet.arrays.values() for at in area.cells()}
    labels: dict[int, str] = {}
    for at in sorted({*sheet.values, *sheet.formulas} - filled):
        formula, value = sheet.formulas.get(at), sheet.values.get(at)
        label = labels.get(at[0], "")
        if formula is None and value != "":
            yield at, value, label
            labels.setdefault(at[0], value if isinstance(value, str) else "")
        elif formula and "$" not in formula and '""' not in formula:
            yield at, f"={formula}", label


def marks(sheet: Sheet) -> set[str]:
    return {mark(typed, label) for _, typed, label in constants(sheet)}


def own_marks(layout: Layout, written: Book) -> set[str]:
    """The marks of all but the inputs. A hidden sheet is known by its title alone."""
    found = set()
    for page in layout.pages:
        inputs = {(r + 1, c + 1) for placed in page.inputs for r, c in placed.area.cells()}
        for at, typed, label in constants(written.sheets[page.name]):
            if at == (1, 1) or not (page.sheet.hidden or at in inputs):
                found.add(mark(typed, label))
    return found
