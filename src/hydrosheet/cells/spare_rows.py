"""The rows of a table that hold no data: totals, repeated headers, subheadings and footnotes."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from hydrosheet.cells.headings import Heading
from hydrosheet.cells.numbers import read_number
from hydrosheet.cells.values import is_blank
from hydrosheet.core.errors import HydroError
from hydrosheet.core.kinds import Column, Number
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.text import fold

Columns = Mapping[Column, Sequence[Any]]

_TOTAL = re.compile(
    r"(grand |sub ?|sous )?(total(s|e|es)?|totaux|totais|sum|somme|suma|soma|σ)\b.*"
)
_FOOTNOTE = re.compile(r"\s*([*†]|\(\d\)|(notes?|nota|n\.?b\.?|sources?|fuente|fonte)\b)", re.I)


def spare_rows(headings: list[Heading], cells: Columns, rows: list[int]) -> list[int]:
    """Those of the filled `rows` that are no items of the table."""
    texts = {h: cells[h.column] for h in headings if not isinstance(h.column.kind, Number)}
    repeated = _repeated_headers(headings, cells, rows) if texts else []
    return [*repeated, *_totals(texts, cells, rows), *_remarks(cells, rows)]


def _repeated_headers(headings: list[Heading], cells: Columns, rows: list[int]) -> list[int]:
    """As on each page of a report."""
    if len(headings) == 1 or headings[0].text not in cells[headings[0].column]:
        return []
    return [at for at in rows if all(cells[h.column][at] == h.text for h in headings)]


def _totals(texts: Mapping[Heading, Sequence[Any]], cells: Columns, rows: list[int]) -> list[int]:
    needed = [values for heading, values in texts.items() if heading.column.required]
    if len(needed) > 1 and all(map(all, needed)):
        return []

    def is_total(at: int) -> bool:
        words = [values[at] for values in texts.values() if not is_blank(values[at])]
        if len(words) == 1 and isinstance(words[0], str):
            return bool(_TOTAL.fullmatch(fold(words[0][:80])))
        return bool(needed) and not words and at == rows[-1] and _sums(cells, rows)

    # With one text column a name such as "Total Garage" looks the same, so only the end counts.
    return list(filter(is_total, rows if len(needed) > 1 else rows[-1:]))


def _sums(cells: Columns, rows: list[int]) -> bool:
    """Whether each number in the last row is the sum of those above it."""
    filled = [values for values in cells.values() if not is_blank(values[rows[-1]])]
    try:
        columns = [
            [read_number("", v[at] or 0, NUMBER, NUMBER.unit()) for at in rows] for v in filled
        ]
    except HydroError:
        return False
    return all(math.isclose(sum(c[:-1]), c[-1], abs_tol=1e-9) for c in columns) and len(rows) > 2


def _remarks(cells: Columns, rows: list[int]) -> list[int]:
    """Rows with nothing but some words in the first column. A bare id is an unfinished row."""
    first, *others = cells
    if not others:
        return []
    needed = [cells[column] for column in others if column.required]
    if any(map(all, needed)) or str not in set(map(type, cells[first])):
        return []
    lone = rows
    for column in others:
        values = cells[column]
        lone = [at for at in lone if type(values[at]) is not float and is_blank(values[at])]
    lone = [at for at in lone if isinstance(cells[first][at], str)]
    if not lone:
        return []
    if not needed:  # a name alone may be a whole row, such as a node with no demand
        return [at for at in lone if _is_footnote(cells[first][at])]
    ids = {_shape(str(cells[first][at])) for at in set(rows).difference(lone)}
    return [at for at in lone if ids and _is_remark(cells[first][at], ids)]


def _is_footnote(text: str) -> bool:
    words = len(text.split())
    return words > 5 or (words > 1 and bool(_FOOTNOTE.match(text)))


def _is_remark(text: str, ids: set[tuple[bool, bool]]) -> bool:
    several_words, digits = _shape(text)
    unlike_ids = (several_words, digits) not in ids and (several_words or not digits)
    return unlike_ids or _is_footnote(text)


def _shape(text: str) -> tuple[bool, bool]:
    """Whether it has several words, and whether it has a digit."""
    return len(text.split()) > 1, any(map(str.isdigit, text))
