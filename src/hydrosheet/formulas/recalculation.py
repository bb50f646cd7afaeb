"""The embedded engine: computing a workbook with no spreadsheet program.

`calculation` puts the formulas in order and `evaluator` works each one out. A saved result is
never used as a value, except as the start of an iteration.
"""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hydrosheet.cells.values import Cell
from hydrosheet.core.errors import InputError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.core.text import quote, suggest
from hydrosheet.files.xlsx.address import place, position
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.calculation import Calculation
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.shapes import shapes_on
from hydrosheet.formulas.spills import Spills


@seldom_collecting()
def compute(
    source: Path | str | bytes | Book,
    inputs: Mapping[str, Mapping[Any, Cell]] | None = None,
    *,
    fallback: Computed | None = None,
) -> Computed:
    """Compute a workbook. `inputs` types over cells first: {"Pipes": {"B3": 0.25}}.

    `fallback` holds another engine's values, to stand in where this one lacks a feature. That
    engine kept each array in its saved range, so one that needs another is not computed.
    """
    book = source if isinstance(source, Book) else read_book(source)
    book = _with_inputs(book, inputs or {})
    spills = Spills(book, may_resize=fallback is None)
    resolver = Resolver(book)
    shapes = {name: shapes_on(book, sheet, resolver.shape) for name, sheet in book.sheets.items()}
    while True:
        computed = Calculation(resolver, shapes, spills, fallback).run()
        if not spills.moved:
            return computed


def _with_inputs(book: Book, inputs: Mapping[str, Mapping[Any, Cell]]) -> Book:
    sheets = dict(book.sheets)
    for name, cells in inputs.items():
        if (sheet := book.sheet(name)) is None:
            raise InputError(f"{book.label} has no sheet {quote(name)}{suggest(name, sheets)}")
        values, formulas = dict(sheet.values), dict(sheet.formulas)
        for cell, value in cells.items():
            at = position(cell)
            if any(area.holds(at) for area in sheet.arrays.values()):
                raise InputError(f"{place(sheet.name, at)} is part of an array formula")
            formulas.pop(at, None)
            values.pop(at, None)
            if isinstance(value, int | float) and not isinstance(value, bool):
                values[at] = float(value)
            elif value is not None:
                values[at] = value
        sheets[sheet.name] = replace(sheet, values=values, formulas=formulas)
    return replace(book, sheets=sheets)
