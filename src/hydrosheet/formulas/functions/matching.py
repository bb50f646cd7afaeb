"""Finding the cells of an array that equal a value or fit a pattern."""

import fnmatch
import glob
import re
from collections import defaultdict
from functools import lru_cache
from typing import Any

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.formulas.operators import as_shown
from hydrosheet.formulas.values import Array

_PATTERN_PART = re.compile(r"([*?])|~([*?~])|(.)", re.S)


def key_of(cell: Cell) -> tuple[type, Any]:
    """Equal for cells that a spreadsheet takes to be equal."""
    if isinstance(cell, str):
        return str, cell.lower()
    if isinstance(cell, CellError):
        return CellError, CellError(cell.code)
    return type(cell), as_shown(cell) if type(cell) is float else cell


@lru_cache(maxsize=32)
def cells_of(array: Array) -> list[Cell]:
    """Row by row, with a repeated last row given once."""
    return [cell for row in array.rows for cell in row]


@lru_cache(maxsize=32)
def places_of(array: Array) -> dict[tuple[type, Any], list[int]]:
    """Where each distinct value stands in `cells_of`."""
    places = defaultdict(list)
    for at, cell in enumerate(cells_of(array)):
        places[key_of(cell)].append(at)
    return dict(places)


def equal_to(wanted: Cell, array: Array, wildcards: bool = True) -> list[int]:
    """The places of a value, in order. In text, * and ? may stand for other characters."""
    places = places_of(array)
    if not (wildcards and isinstance(wanted, str) and re.search("[*?~]", wanted)):
        return places.get(key_of(wanted), [])
    parts = _PATTERN_PART.findall(wanted.lower())
    pattern = "".join(wild or glob.escape(escaped or plain) for wild, escaped, plain in parts)
    fits = re.compile(fnmatch.translate(pattern)).match
    return sorted(
        at for (kind, text), each in places.items() if kind is str and fits(text) for at in each
    )
