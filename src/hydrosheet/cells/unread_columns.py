"""The columns of a user's table that we do not read: none is passed over in silence."""

from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from hydrosheet.cells.headings import Heading, match_heading, split_heading
from hydrosheet.cells.values import is_blank
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Number, Table
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import fold, listing, quote
from hydrosheet.core.working import caution

# Columns that are plainly for the reader alone.
_REMARKS = frozenset({
    "note", "notes", "remark", "remarks", "comment", "comments", "description", "street", "road",
    "location", "remarque", "remarques", "commentaire", "observation", "observations",
    "observaciones", "observacoes", "nota", "notas", "comentario", "comentarios",
})  # fmt: skip


def refuse_near_misses(rows: Rows, table: Table) -> None:
    """Refuse an unknown heading that seems meant for an absent column which changes the answer."""
    absent = [c for c in table.columns if c.hints is not None and c.name not in rows.given]
    for column in absent:
        for heading in rows.ignored:
            if _seems_meant_for(column, heading):
                raise InputError(
                    f"{rows.name} has no {quote(column.name)} column, but has {quote(heading)}: "
                    f"if that is meant, head it {quote(column.name)}; if not, rename it or add an "
                    f"empty {quote(column.name)} column"
                )


def _seems_meant_for(column: Column, heading: str) -> bool:
    words = fold(split_heading(heading)[0][:200])
    if any(f" {hint} " in f" {words} " for hint in column.hints or ()):
        return True
    spellings = (fold(name).replace(" ", "") for name in (column.name, *column.aliases))
    long_ones = [spelling for spelling in spellings if len(spelling) > 3]
    return bool(get_close_matches(words.replace(" ", ""), long_ones, 1, 0.8))


def warn_of_unread(
    rows: Rows,
    table: Table,
    header: Sequence[Any],
    body: Sequence[Sequence[Any]],
    matched: Sequence[Heading],
) -> None:
    """Name the columns that hold something and count for nothing."""
    if not rows.ignored:
        return
    # A second name for a row, such as "Label" beside "ID", is no loss. A second number is.
    names = {heading.at for heading in matched if not isinstance(heading.column.kind, Number)}
    read = names.union(rows.offsets.values())
    unread = [
        quote(text)
        for at, text in enumerate(header)
        if at not in read
        and isinstance(text, str)
        and not _is_expected(table, text)
        and not all(is_blank(body[row][at]) for row in rows.positions)
    ]
    if unread:
        columns = "the column" if len(unread) == 1 else "the columns"
        caution(True, f"{rows.name}: no use is made of {columns} {listing(unread)}")


def _is_expected(table: Table, heading: str) -> bool:
    if not heading.strip() or fold(heading[:200]) in _REMARKS:
        return True
    return match_heading(_sibling(table), 0, heading) is not None


@cache
def _sibling(table: Table) -> Table:
    read = {column.name for column in table.columns}
    return Table(tuple(column for column in table.others if column.name not in read), "")
