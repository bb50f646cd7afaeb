"""What is worked out once about a range, so that many formulas can search it or add it up."""

import fnmatch
import glob
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.arrays import Floats
from hydrosheet.formulas.operators import SortKey, add_last, sort_key
from hydrosheet.formulas.values import Array

_PATTERN_PART = re.compile(r"([*?])|~([*?~])|(.)", re.S)
_ADDED_IN_TURN = 2000  # a longer sum is added in pairs, which is quicker and no less exact


class Numbers:
    """The numbers of a range, without its blanks and texts."""

    def __init__(self, values: Floats) -> None:
        self.values = values

    @staticmethod
    def among(cells: Iterable[Cell]) -> "Numbers":
        return Numbers(np.array([cell for cell in cells if type(cell) is float], float))

    @cached_property
    def total(self) -> float:
        if len(self.values) > _ADDED_IN_TURN:
            with np.errstate(all="ignore"):
                return float(self.values.sum())
        total, (*others, last) = 0.0, self.values.tolist() or [0.0]
        for number in others:
            total += number
        return add_last(total, last)

    @cached_property
    def ascending(self) -> list[float]:
        return np.sort(self.values).tolist()

    @cached_property
    def results(self) -> dict[str, Any]:
        """For functions to keep their results in, by name."""
        return {}


def wildcard_test(wanted: Cell) -> Callable[[str], object] | None:
    """If it is a text with * ? or ~ in it: whether a text in lower case fits it."""
    if not (isinstance(wanted, str) and re.search("[*?~]", wanted)):
        return None
    parts = _PATTERN_PART.findall(wanted.lower())
    pattern = "".join(wild or glob.escape(escaped or plain) for wild, escaped, plain in parts)
    return re.compile(fnmatch.translate(pattern)).match


def _identity(cell: Cell) -> object:
    """Equal for cells that a look-up takes to be equal. Numbers must agree to the last bit."""
    if type(cell) is str:
        return cell.lower()
    return cell if type(cell) is float else (type(cell), cell)


class Index:
    """The cells of an array, row by row, with a repeated last row given once."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        self.results: dict[object, Any] = {}  # for functions to keep theirs in
        self._searches = 0

    @staticmethod
    def of(array: Array) -> "Index":
        if array.index is None:
            array.index = Index([cell for row in array.rows for cell in row])
        return array.index

    def find(self, wanted: Cell, wildcards: bool, last: bool = False) -> int | None:
        """The place of the first or last cell that equals a value or fits a pattern."""
        self._searches += 1
        key = _identity(wanted)
        if wildcards and (fits := wildcard_test(wanted)):
            if (key, last) not in self.results:
                found = (p for text, p in self._places.items() if type(text) is str and fits(text))
                ends = [places[-1 if last else 0] for places in found]
                self.results[key, last] = (max if last else min)(ends, default=None)
            return self.results[key, last]
        if self._searches == 1 and not last:  # most arrays are searched only once
            return next((at for at, c in enumerate(self.cells) if _identity(c) == key), None)
        places = self._places.get(key)
        return places[-1 if last else 0] if places else None

    @cached_property
    def _places(self) -> dict[object, list[int]]:
        places = defaultdict(list)
        for at, cell in enumerate(self.cells):
            places[_identity(cell)].append(at)
        return places

    @cached_property
    def by_type(self) -> dict[type, list[int]]:
        places = defaultdict(list)
        for at, cell in enumerate(self.cells):
            places[type(cell)].append(at)
        return dict(places)

    @cached_property
    def numbers(self) -> Floats:
        """NaN where a cell holds none."""
        return np.array([cell if type(cell) is float else np.nan for cell in self.cells])

    @cached_property
    def ranking(self) -> "Ranking":
        return Ranking(self.cells)

    @property
    def has_errors(self) -> bool:
        return CellError in self.by_type


class Ranking:
    """Cells in sorted order. Equal cells share a rank, and `keys` has the sort key of each rank.

    `ranks` has the rank of each cell. The places of the cells of ranks a to b, less b, are
    `order[starts[a]:starts[b]]`.
    """

    def __init__(self, cells: list[Cell]) -> None:
        keys = list(map(sort_key, cells))
        self.keys = sorted(set(keys))
        rank_of = {key: rank for rank, key in enumerate(self.keys)}
        self.ranks = np.array([rank_of[key] for key in keys])
        self.order = np.argsort(self.ranks, kind="stable")
        self.starts: list[int] = [0, *np.cumsum(np.bincount(self.ranks)).tolist()]

    def equal_to(self, key: SortKey) -> tuple[int, int]:
        """The ranks of a key, from and before: the one that it has, or none."""
        rank = bisect_left(self.keys, key)
        return rank, rank + 1 if self.keys[rank : rank + 1] == [key] else rank

    def of_kind(self, kind: int) -> tuple[int, int]:
        """The ranks of all the numbers, or all the texts, and so on."""
        return bisect_left(self.keys, (kind,)), bisect_left(self.keys, (kind + 1,))
