"""Counting and adding the cells that meet criteria.

A range is sorted once. The cells that meet a criterion are then a few spans of its ranks, so a
column of such formulas does not read the range again for each row.
"""

import re
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from hydrosheet.cells.values import ERROR_CODES, Cell, CellError
from hydrosheet.core.arrays import Indices
from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, Area
from hydrosheet.formulas.functions.references import as_range, shape
from hydrosheet.formulas.functions.registry import Context, define
from hydrosheet.formulas.operators import TEXT, sort_key
from hydrosheet.formulas.searching import Index, Numbers, Ranking, wildcard_test
from hydrosheet.formulas.values import (
    SKIPPED,
    Array,
    Failure,
    Reference,
    Unsupported,
    checked,
    finite,
    to_number,
)

Spans: TypeAlias = tuple[tuple[int, int], ...]  # of ranks, from and before; in order, and apart

_CRITERION = re.compile(r"(<>|<=|>=|[<>=]|)(.*)", re.S)
_LONG = 50  # rows
_BLOCK = 256  # ranks
_BLANK = Index([None])


class _Cells(NamedTuple):
    """The `size` cells of an index from `start` on."""

    within: Index
    start: int
    size: int

    @property
    def is_whole(self) -> bool:
        return self.size == len(self.within.cells)


def _read(criterion: Cell) -> tuple[str, Cell]:
    """The comparison and the value that a criterion such as ">=2" stands for."""
    found = _CRITERION.fullmatch(criterion) if isinstance(criterion, str) else None
    if found is None:
        return "", 0.0 if criterion is None else criterion
    sign, text = found.groups()
    if text.upper() in ERROR_CODES:
        return sign, CellError(text.upper())
    if text.upper() in ("TRUE", "FALSE"):
        return sign, text.upper() == "TRUE"
    try:
        return sign, to_number(text)
    except Failure:
        return sign, text
    except Unsupported:
        if sign in ("", "=", "<>"):  # an id such as "1-2" is matched as text
            return sign, text
        raise


def _meeting(criterion: Cell, index: Index) -> Spans:
    (sign, value), ranking = _read(criterion), index.ranking
    if sign in ("", "=", "<>"):
        equal = _equal(value, index) if value != "" else [ranking.equal_to(sort_key(None))]
        if sign == "<>":
            edges = [0, *chain(*equal), len(ranking.keys)]
            return tuple(zip(edges[::2], edges[1::2], strict=True))
        if value == "" and not sign:
            equal.append(ranking.equal_to(sort_key("")))
        if type(value) is float:  # a number stored as text counts too
            equal += _number_texts(index).get(sort_key(value), [])
        return tuple(sorted(equal))
    if value == "":
        return ()
    key = sort_key(value)
    (first, end), (at, after) = ranking.of_kind(key[0]), ranking.equal_to(key)
    return ({"<": (first, at), "<=": (first, after), ">": (after, end), ">=": (at, end)}[sign],)


def _equal(value: Cell, index: Index) -> list[tuple[int, int]]:
    ranking = index.ranking
    if not (fits := wildcard_test(value)):
        return [ranking.equal_to(sort_key(value))]
    if value not in index.results:
        ranks = range(*ranking.of_kind(TEXT))
        index.results[value] = [(rank, rank + 1) for rank in ranks if fits(ranking.keys[rank][-1])]
    return list(index.results[value])


def _number_texts(index: Index) -> dict[object, list[tuple[int, int]]]:
    if _number_texts not in index.results:
        found = index.results[_number_texts] = {}
        for rank in range(*index.ranking.of_kind(TEXT)):
            with suppress(Failure, Unsupported):
                key = sort_key(to_number(index.ranking.keys[rank][-1]))
                found.setdefault(key, []).append((rank, rank + 1))
    return index.results[_number_texts]


def _size(ranking: Ranking, spans: Spans) -> int:
    return sum(ranking.starts[end] - ranking.starts[first] for first, end in spans)


def _cells_of(context: Context, operands: tuple[Any, ...]) -> list[_Cells]:
    """Ranges of one size, without the blank rows in which they all end."""
    source, row = context.source, context.evaluator.at[1]
    ranges = [as_range(context, operand) for operand in operands]
    if len(set(map(shape, ranges))) > 1:
        raise Failure("#VALUE!", f"the ranges of {context.name} differ in size")
    in_use = max(source.last_row(sheet) - area.top + 1 for sheet, area in ranges)
    height = max(1, min(ranges[0].area.height, in_use))
    found = []
    for sheet, area in ranges:
        read = Reference(sheet, Area.at(area.first, height, area.width))
        # A range that ends at the formula's row grows as it is filled: all share one index.
        grows = min(abs(area.top - row), abs(area.bottom - row)) <= 1
        if grows and height > _LONG and read.area.bottom <= source.last_row(sheet):
            read = source.whole_column(read)
        array = source.array(read)
        index = Index.of(array if len(array.rows) >= height else Array(array.grid()))
        found.append(_Cells(index, (area.top - read.area.top) * area.width, height * area.width))
    return found


def _tests(ranges: list[_Cells], criteria: tuple[Cell, ...]) -> dict[_Cells, Spans]:
    """For each range, the ranks that meet all its criteria."""
    tests: dict[_Cells, Spans] = {}
    for cells, criterion in zip(ranges, criteria, strict=True):
        spans = _meeting(criterion, cells.within)
        if cells in tests:
            shared = ((max(a, c), min(b, d)) for a, b in spans for c, d in tests[cells])
            spans = tuple((first, end) for first, end in shared if first < end)
        tests[cells] = spans
    return tests


def _places(tests: dict[_Cells, Spans]) -> Indices:
    """Where every test is met, in no order. The one that is met least often goes first."""
    first, *others = sorted(tests, key=lambda cells: _size(cells.within.ranking, tests[cells]))
    ranking = first.within.ranking
    parts = [ranking.order[ranking.starts[a] : ranking.starts[b]] for a, b in tests[first]]
    places = np.concatenate([*parts, ranking.order[:0]]) - first.start
    if not first.is_whole:
        places = places[(places >= 0) & (places < first.size)]
    for cells in others:
        ranks = cells.within.ranking.ranks[places + cells.start]
        edges_passed = np.searchsorted(list(chain(*tests[cells])), ranks, side="right")
        places = places[edges_passed % 2 == 1]
    return places


@define("COUNTIF", "re")
@define("COUNTIFS", "re**")
def _count_where(context: Context, *pairs: Any) -> float:
    criteria = pairs[1::2]
    tests = _tests(_cells_of(context, pairs[::2]), criteria)
    (cells, spans), *others = tests.items()
    if cells.is_whole and not others:
        count = _size(cells.within.ranking, spans)
    else:
        key = "COUNT", *tests.items()
        if key not in cells.within.results:
            cells.within.results[key] = len(_places(tests))
        count = cells.within.results[key]
    blanks = pairs[0].area.size - cells.size
    if blanks and all(_size(_BLANK.ranking, _meeting(each, _BLANK)) for each in criteria):
        count += blanks
    return float(count)


@define("COUNTBLANK", "r")
def _count_blank(context: Context, operand: Any) -> float:
    return _count_where(context, operand, "")


@define("SUMIFS AVERAGEIFS MAXIFS MINIFS", "rre**")
def _total_where(context: Context, operand: Any, *pairs: Any) -> float:
    values, *ranges = _cells_of(context, (operand, *pairs[::2]))
    tests = _tests(ranges, pairs[1::2])
    key = context.name, values.start, *tests.items()
    if key not in values.within.results:
        values.within.results[key] = _total(context.name, values, tests)
    total, count = values.within.results[key]
    if not context.name.startswith("AVERAGE"):
        return finite(total)
    if not count:
        raise Failure("#DIV/0!", f"no number meets the criteria of {context.name}")
    return finite(total / count)


def _total(name: str, values: _Cells, tests: dict[_Cells, Spans]) -> tuple[float, float]:
    """The sum, maximum or minimum of the numbers that are chosen, and how many they are."""
    index, is_extreme = values.within, name in ("MAXIFS", "MINIFS")
    (tested, spans), *others = tests.items()
    if tested.is_whole and values.is_whole and not (others or is_extreme or index.has_errors):
        by_rank, by_block = _totals_by_rank(index, tested.within.ranking)
        with np.errstate(all="ignore"):
            total, count = sum((_over(by_rank, by_block, *span) for span in spans), np.zeros(2))
        return float(total), float(count)
    places = np.sort(_places(tests)) + values.start
    for at in places.tolist() if index.has_errors else ():
        checked(index.cells[at])
    numbers = index.numbers[places]
    numbers = numbers[~np.isnan(numbers)]
    if is_extreme and len(numbers):
        return float(numbers.max() if name == "MAXIFS" else numbers.min()), len(numbers)
    return Numbers(numbers).total, len(numbers)


def _totals_by_rank(values: Index, ranking: Ranking) -> Any:
    """Two rows: the sum of the numbers beside the cells of each rank, and their count.

    And the same for each block of ranks.
    """
    if ranking not in values.results:
        weights = np.nan_to_num(values.numbers), ~np.isnan(values.numbers)
        by_rank = np.array([np.bincount(ranking.ranks, each) for each in weights])
        with np.errstate(all="ignore"):
            by_block = np.add.reduceat(by_rank, range(0, by_rank.shape[1], _BLOCK), axis=1)
        values.results[ranking] = by_rank, by_block
    return values.results[ranking]


def _over(by_rank: Any, by_block: Any, first: int, end: int) -> Any:
    """Whole blocks and the two ends. A difference of running totals would lose small sums."""
    start, stop = first // _BLOCK + 1, end // _BLOCK
    if start >= stop:
        return by_rank[:, first:end].sum(axis=1)
    parts = (
        by_rank[:, first : start * _BLOCK],
        by_block[:, start:stop],
        by_rank[:, stop * _BLOCK : end],
    )
    return np.concatenate(parts, axis=1).sum(axis=1)


@define("SUMIF AVERAGEIF", "re|R")
def _total_if(context: Context, tested: Any, criterion: Any, values: Any = SKIPPED) -> float:
    """Of the range to add, only its first cell counts: it takes the shape of the other."""
    sheet, area = as_range(context, tested if values is SKIPPED else values)
    height, width = shape(as_range(context, tested))
    size = min(height, LAST_ROW - area.top + 1), min(width, LAST_COLUMN - area.left + 1)
    tested = Reference(tested.sheet, Area.at(tested.area.first, *size))
    return _total_where(context, Reference(sheet, Area.at(area.first, *size)), tested, criterion)
