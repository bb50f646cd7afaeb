"""Finding a table's header row, and which declared column each heading means."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from hydrosheet.cells.numbers import unknown_unit
from hydrosheet.cells.values import pass_on_error
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Number, Table
from hydrosheet.core.text import fold, listing, narrow, quote, suggest
from hydrosheet.core.units import Unit, dimensions_of, find_unit

_TITLE_ROWS = 20  # how far down a header is looked for
_BRACKETED = re.compile(r"(.*?)\s*[(\[](.*)[)\]]\s*[.:*]?", re.S)


class Heading(NamedTuple):
    column: Column
    at: int
    text: str
    unit: str


def split_heading(text: str) -> tuple[str, str]:
    """A heading's name, and what it has in brackets."""
    found = _BRACKETED.fullmatch(narrow(text.strip()[:200]))
    return (found[1], found[2].strip()) if found else (text, "")


def _key(text: str) -> str:
    return fold(text[:200]).replace(" ", "") or text.strip()  # "#" and "⌀" have no letters


@cache
def _spellings(table: Table) -> dict[str, Column]:
    aliases = {_key(alias): column for column in table.columns for alias in column.aliases}
    return aliases | {_key(column.name): column for column in table.columns}


def match_heading(table: Table, at: int, text: str) -> Heading | None:
    found = _match_narrow(table, at, narrow(text))
    return found and found._replace(text=text)


def _match_narrow(table: Table, at: int, text: str) -> Heading | None:
    spellings = _spellings(table)
    name, unit = split_heading(text)
    if unit and _key(text) in spellings and not dimensions_of(unit):
        return Heading(spellings[_key(text)], at, text, "")  # "Length (Scaled)"
    # With two brackets, as in "Length (Scaled) (m)", the last holds the unit.
    last = re.fullmatch(r"(.*)[(\[]([^()\[\]]*)[)\]]\s*", text[:200], re.S)
    if last and _key(last[1]) in spellings:
        return Heading(spellings[_key(last[1])], at, text, last[2].strip())
    if last and _key(split_heading(last[1])[0]) in spellings and dimensions_of(last[2]):
        return Heading(spellings[_key(split_heading(last[1])[0])], at, text, last[2].strip())
    if _key(name) in spellings:
        return Heading(spellings[_key(name)], at, text, unit)
    return _with_bare_unit(table, at, text)


def _with_bare_unit(table: Table, at: int, text: str) -> Heading | None:
    """A heading such as "Diameter mm", "length_m", "demand_l_s" or "Débit en L/s"."""
    for gap in re.finditer(r"[\s_,]+(?:(?:in|en|em)\s+(?=\S))?", text[:200]):
        column = _spellings(table).get(_key(text[: gap.start()]))
        unit = text[gap.end() :].strip().replace("_", "/")
        if column and isinstance(column.kind, Number) and unit and dimensions_of(unit):
            return Heading(column, at, text, unit)
    return None


def find_header(
    name: str, table: Table, grid: Sequence[Sequence[Any]]
) -> tuple[int, list[Heading], list[str]]:
    """The header's row, its known headings, and the text of the others.

    A column may have two headings; the one to use comes first.
    """
    required = {column.name for column in table.columns if column.required}
    best: tuple[int, list[Heading]] = (0, [])
    for index, row in enumerate(grid[:_TITLE_ROWS]):
        texts = [(at, cell) for at, cell in enumerate(row) if isinstance(cell, str)]
        found = [heading for at, cell in texts if (heading := match_heading(table, at, cell))]
        if len({h.column for h in found}) > len({h.column for h in best[1]}):
            best = index, found
        # A title may be a single word that is also a heading, such as "Nodes".
        enough = len(found) > 1 or len(row) == 1
        if enough and required <= {heading.column.name for heading in found}:
            break
    index, found = best
    chosen = _one_each(name, found)
    known = {heading.at for heading in chosen}
    others = [
        cell for at, cell in enumerate(grid[index]) if isinstance(cell, str) and at not in known
    ]
    others = [text for text in others if text.strip()]
    missing = [c.name for c in table.columns if c.required and c not in {h.column for h in found}]
    if missing or not found:
        for cell in grid[index]:  # the table, or its heading, comes from a formula that failed
            pass_on_error(name, cell)
    if not found:
        wanted = listing(missing or [column.name for column in table.columns])
        raise InputError(f"{name} has no header row: include the row that names {wanted}")
    if missing:
        nearest = suggest(missing[0], others).replace("did you mean", "is it")
        raise InputError(f"{name} has no {quote(missing[0])} column{nearest}")
    return index, chosen + sorted((h for h in found if h.at not in known), key=_rank), others


def _one_each(name: str, found: list[Heading]) -> list[Heading]:
    """Where two headings mean one column, the earlier of its spellings wins; a tie is refused."""
    chosen: dict[Column, Heading] = {}
    for heading in found:
        rival = chosen.setdefault(heading.column, heading)
        if rival is heading:
            continue
        ranks = _rank(heading), _rank(rival)
        if ranks[0] == ranks[1] or (isinstance(heading.column.kind, Number) and min(ranks) > 0):
            raise InputError(
                f"{name} has two columns for {heading.column.name}, {quote(rival.text)} and "
                f"{quote(heading.text)}: rename one"
            )
        if ranks[0] < ranks[1]:
            chosen[heading.column] = heading
    return list(chosen.values())


def _rank(heading: Heading) -> int:
    keys = [_key(spelling) for spelling in (heading.column.name, *heading.column.aliases)]
    text = _key(heading.text)
    stem = text.removesuffix(_key(heading.unit))
    return next((rank for rank, key in enumerate(keys) if key in (text, stem)), len(keys))


def heading_unit(name: str, heading: Heading, text: str) -> Unit | None:
    """The unit that `text`, in or under a heading, gives a column of numbers."""
    kind = heading.column.kind
    if not isinstance(kind, Number) or not text:
        return None
    found = find_unit(text, kind.quantity.dimension)
    if found is None and not kind.quantity.symbol() and not dimensions_of(text):
        return None  # a remark, as in "C (Hazen-Williams)"
    if found is None:
        raise InputError(
            f"{name} column {quote(heading.text)}: {unknown_unit(text, kind.quantity)}"
        )
    return found
