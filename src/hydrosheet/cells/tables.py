"""A range with a header row, to `Rows`."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, compress
from typing import Any

import numpy as np

from hydrosheet.cells.doubts import warn_of_numbers
from hydrosheet.cells.headings import Heading, find_header, heading_unit
from hydrosheet.cells.numbers import read_number, read_text, shows_decimal_comma
from hydrosheet.cells.spare_rows import spare_rows
from hydrosheet.cells.unread_columns import refuse_near_misses, warn_of_unread
from hydrosheet.cells.values import is_blank
from hydrosheet.core.errors import DomainError, HydroError, InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, Text
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import look_up, narrow, quote
from hydrosheet.core.units import Unit, convert, dimensions_of
from hydrosheet.core.working import heeded

_PLAIN_NUMBERS = {float, int, type(None)}
_DASHES = frozenset("-–—")  # typed for "none"
_UNTIDY = ("  ", " \n", "\n ", "\n#", ".0\n", "\u2212", "’")  # in ids joined by line breaks


def read_table(name: str, table: Table, grid: Sequence[Sequence[Any]], units: str) -> Rows:
    """Read the declared columns, passing over titles, blank rows, a units row and totals."""
    top, matched, others = find_header(name, table, grid)
    headings = matched[: len({heading.column for heading in matched})]
    body = grid[top + 1 :]
    every, width = list(chain.from_iterable(body)), len(grid[top])
    cells = {h.column: _without_dashes(h.column, every[h.at :: width]) for h in headings}
    keep = _filled_rows(list(cells.values()), len(body))
    typed_in = {h.column: heading_unit(name, h, h.unit) for h in headings}
    first = int(keep.argmax()) if keep.any() else None
    if first is not None and _is_units_row(headings, body[first]):
        keep[first] = False
        typed_in = {h.column: _unit_below(name, h, body[first][h.at]) for h in headings}
    keep[spare_rows(headings, cells, np.flatnonzero(keep).tolist())] = False

    positions = np.flatnonzero(keep).tolist()
    if len(positions) < len(body):
        mask = keep.tolist()
        cells = {column: list(compress(values, mask)) for column, values in cells.items()}
    given = frozenset(column.name for column in cells)
    rows = Rows(name, {}, given, {}, positions, len(body), top + 1, tuple(others))
    rows.offsets = {heading.column.name: heading.at for heading in headings}

    @cache
    def commas() -> bool:
        numbers = (v for column, v in cells.items() if isinstance(column.kind, Number))
        return any(any(map(shows_decimal_comma, values)) for values in numbers)

    for column in table.columns:
        kind = column.kind
        if isinstance(kind, Number):
            unit = rows.units[column.name] = typed_in.get(column) or kind.quantity.unit(units)
            values: Any = np.full(len(rows), np.nan)
            if column in cells:
                values = _numbers(rows, column, cells[column], unit, commas, units)
        else:
            values = _texts(rows, column, cells[column]) if column in cells else [""] * len(rows)
        rows.columns[column.name] = values
    for rival in reversed(matched[len(headings) :]):
        if isinstance(rival.column.kind, Text):
            with suppress(HydroError):
                texts = [body[at][rival.at] for at in positions]
                rows.rivals[rival.column.name] = _texts(rows, rival.column, texts)
    refuse_near_misses(rows, table)
    if heeded():
        warn_of_numbers(rows, cells, units)
        warn_of_unread(rows, table, grid[top], body, matched)
    return rows


def _types(cells: Sequence[Any]) -> set[type]:
    """A column that is all blank is common, and far quicker to count than to look through."""
    if cells and cells[0] is None and cells.count(None) == len(cells):
        return {type(None)}
    return set(map(type, cells))


def _without_dashes(column: Column, cells: list[Any]) -> list[Any]:
    if column.required or str not in _types(cells):
        return cells
    return [None if type(cell) is str and cell.strip() in _DASHES else cell for cell in cells]


def _filled_rows(columns: list[Sequence[Any]], height: int) -> Any:
    filled = np.zeros(height, dtype=bool)
    # A first column of ids with no gap settles it, and is found without a Python loop.
    with suppress(TypeError):  # which a cell that is no text raises
        if all(map(str.strip, columns[0])):
            return ~filled
    if all(columns[0]) and _plain_texts(columns[0]):  # such as whole numbers
        return ~filled
    if any(set(map(type, values)) <= {float, int} for values in columns):  # and so do numbers
        return ~filled
    for values in columns:
        filled |= np.array([not is_blank(cell) for cell in values], dtype=bool)
        if filled.all():
            break
    return filled


def _bare(cell: Any) -> str:
    text = narrow(cell).strip() if isinstance(cell, str) else ""
    return text[1:-1].strip() if text[:1] in "([" and text[-1:] in ")]" else text


def _is_units_row(headings: list[Heading], row: Sequence[Any]) -> bool:
    cells = [row[h.at] for h in headings if isinstance(h.column.kind, Number)]
    filled = [cell for cell in cells if not is_blank(cell)]
    if not all(isinstance(c, str) and not re.match(r"[+-]?[.,]?\d", c.strip()) for c in filled):
        return False
    return any(_bare(cell) not in ("", "-") and dimensions_of(_bare(cell)) for cell in filled)


def _unit_below(name: str, heading: Heading, cell: Any) -> Unit | None:
    above = heading_unit(name, heading, heading.unit)
    below = heading_unit(name, heading, _bare(cell).strip("-–—"))
    if above and below and above != below:
        raise InputError(
            f"{name} column {quote(heading.text)} has {quote(below.symbol)} under it: "
            "give it one unit"
        )
    return above or below


def _numbers(
    rows: Rows,
    column: Column,
    cells: Sequence[Any],
    unit: Unit,
    commas: Callable[[], bool],
    units: str,
) -> Any:
    kind = column.kind
    assert isinstance(kind, Number)
    types = _types(cells)
    if types == {type(None)} and not column.required:
        return np.full(len(cells), np.nan)
    if str in types and not any(type(cell) is str and cell for cell in cells):
        cells, types = [None if cell == "" else cell for cell in cells], types - {str}
    try:
        plain = np.fromiter(cells, float, len(cells)) if types <= _PLAIN_NUMBERS else None
    except OverflowError:
        plain = None
    if plain is not None:
        values = convert(plain, unit, kind.quantity.unit())
        blank = np.isnan(values)
        if blank.any() and blank.sum() != cells.count(None):  # some cell holds NaN itself
            blank = np.array([cell is None for cell in cells], dtype=bool)
    else:
        blank = np.array([is_blank(cell) for cell in cells], dtype=bool)
        values = np.full(len(cells), np.nan)
        for at in np.flatnonzero(~blank).tolist():
            try:
                values[at] = read_number(column.name, cells[at], kind.quantity, unit, commas())
            except HydroError as error:
                raise error.at(rows.place(at, column.name)) from None
    if column.required:
        rows.refuse(blank, f"{column.name} is blank", column.name)
    refused = ~(kind.allows(values) | blank)
    if refused.any():
        problem = kind.refusal(column.name, values[refused][0], units)
        rows.refuse(refused, problem, column.name, DomainError)
    return values


def _texts(rows: Rows, column: Column, cells: Sequence[Any]) -> list[str]:
    texts = _plain_texts(cells) or _tidied(rows, column, cells)
    kind = column.kind
    if isinstance(kind, Choice):
        options = {option: option for option in kind.options} | dict(kind.aliases)
        meanings = {"": ""}
        for text in dict.fromkeys(filter(None, texts)):
            try:
                meanings[text] = look_up(column.name, text, options)
            except InputError as error:
                raise error.at(rows.place(texts.index(text), column.name)) from None
        texts = list(map(meanings.__getitem__, texts))
    if column.required and not all(texts):
        raise InputError(f"{column.name} is blank").at(rows.place(texts.index(""), column.name))
    if column.unique and len(set(texts)) < len(texts):
        seen: dict[str, int] = {}
        for at, text in enumerate(texts):
            if text and seen.setdefault(text, at) != at:
                twin = rows.where(seen[text], column.name)
                problem = f"duplicate {column.name} {quote(text)}, also on {twin}"
                raise InputError(problem).at(rows.place(at, column.name))
    return texts


def _plain_texts(cells: Sequence[Any]) -> list[str] | None:
    """Quickly, the texts of a column of tidy text or of whole numbers; None for any other."""
    types = _types(cells)
    if types == {type(None)}:
        return [""] * len(cells)
    if types <= {str, type(None)}:
        texts = [cell or "" for cell in cells] if type(None) in types else list(cells)
        joined = "\n".join(("", *texts, ""))
        lines_match = joined.count("\n") == len(texts) + 1
        # To look for one character is far quicker than to look for several.
        untidy = any(flaw.strip("\n")[0] in joined and flaw in joined for flaw in _UNTIDY)
        tidy = not untidy and joined.replace("\n", " ").isprintable()
        return texts if lines_match and tidy and unicodedata.is_normalized("NFC", joined) else None
    if types <= {float, int} and -1e15 < min(cells) <= max(cells) < 1e15:
        numbers = np.array(cells, dtype=float)
        if (numbers == np.floor(numbers)).all() and (np.abs(numbers) < 1e15).all():
            return list(map(str, numbers.astype(np.int64).tolist()))
    return None


def _tidied(rows: Rows, column: Column, cells: Sequence[Any]) -> list[str]:
    texts = []
    for at, cell in enumerate(cells):
        try:
            text = read_text(column.name, cell)
        except HydroError as error:
            raise error.at(rows.place(at, column.name)) from None
        # A program that saves whole numbers as "1.0" means the id 1.
        texts.append(text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text)
    return texts
