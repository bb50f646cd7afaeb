"""The columns of a user's table that we do not read: none is passed over in silence."""

from difflib import get_close_matches

from hydrosheet.cells.headings import split_heading
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Column, Table
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import fold, quote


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
