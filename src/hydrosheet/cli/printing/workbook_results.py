"""The results of a sheet, laid out as the sheet has them, with their labels and headings."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from hydrosheet.cells.values import Cell, is_blank
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.formulas.computed import Computed, result_cells
from hydrosheet.formulas.display import displayed, printable

_MOST_ROWS = 60  # of one block; a longer one is shown by its ends
_FIRST_ROWS, _LAST_ROWS = 20, 3
_MOST_BLOCKS = 40
_MOST_COLUMNS = 40
_WIDEST_CELL = 48
_HEADING_ROWS = 2  # a name, and a unit or a title
_NOT_COMPUTED = "(not computed)"


class Results:
    """A block is a run of rows with something in them. Those that hold a result are shown."""

    def __init__(self, book: Book, sheet: Sheet, computed: Computed, whole: bool) -> None:
        self.book, self.sheet, self.whole = book, sheet, whole
        missing = dict.fromkeys(computed.uncomputed.get(sheet.name, ()), _NOT_COMPUTED)
        self.rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        self.results: dict[int, list[Position]] = defaultdict(list)
        results = result_cells(sheet, computed)
        for at, value in (computed.values[sheet.name] | missing).items():
            if not is_blank(value) and (whole or not sheet.hides(at)):
                self.rows[at[0]][at[1]] = value
                if at in results:
                    self.results[at[0]].append(at)

    def lines(self, width: int) -> Iterator[str]:
        runs = groupby(enumerate(sorted(self.rows)), lambda pair: pair[1] - pair[0])
        every = ([row for _, row in run] for _, run in runs)
        blocks = [rows for rows in every if any(row in self.results for row in rows)]
        for count, block in enumerate(blocks):
            if count == _MOST_BLOCKS and not self.whole:
                yield f"  ... and {len(blocks) - count:,} more blocks of results (--all shows them)"
                return
            yield from self._block(block, width)
            yield ""

    def _block(self, block: list[int], width: int) -> Iterator[str]:
        rows = [row for row in block if row in self.results]
        if len(block) <= _MOST_ROWS:
            yield from self._table(block, width)
            return
        headings = [row for row in block if row < rows[0] and self._is_text(row)][-_HEADING_ROWS:]
        few = self.whole or len(rows) <= _MOST_ROWS
        shown = rows if few else rows[:_FIRST_ROWS] + rows[-_LAST_ROWS:]
        yield from self._table([*headings, *shown], width)
        if not few:
            hidden = f"{rows[_FIRST_ROWS]} to {rows[-_LAST_ROWS - 1]}"
            yield f"  ... rows {hidden} are left out (--all shows them)"

    def _is_text(self, row: int) -> bool:
        return all(isinstance(value, str) for value in self.rows[row].values())

    def _span(self, row: int) -> str:
        """Where a row's results are, or else its inputs. Text beside numbers is a label or unit."""
        results = self.results.get(row, [])
        figures = {(row, c) for c, value in self.rows[row].items() if not isinstance(value, str)}
        cells = figures.intersection(results) or figures or results
        return str(Area(*min(cells), *max(cells))) if cells else ""

    def _table(self, rows: list[int], width: int) -> Iterator[str]:
        """A table that is too wide goes on below, with its first column again."""
        texts: dict[int, dict[int, str]] = defaultdict(dict)
        for row in rows:
            for column, value in self.rows[row].items():
                texts[row][column] = displayed(self.book, self.sheet.name, (row, column), value)
        widths: dict[int, int] = defaultdict(int)
        for cells in texts.values():
            for column, text in cells.items():
                # A title or a remark runs on, and does not widen its column.
                runs_on = column == max(cells) and (len(cells) == 1 or len(text) > _WIDEST_CELL)
                widths[column] = max(widths[column], 1 if runs_on else min(len(text), _WIDEST_CELL))
        spans = {row: self._span(row) for row in rows}
        margin = max(map(len, spans.values()))
        columns = sorted(widths) if self.whole else sorted(widths)[:_MOST_COLUMNS]
        for part, chosen in enumerate(_folded(columns, widths, width - margin - 2)):
            if part:
                yield ""
            for row, cells in texts.items():
                filled = [column for column in chosen if column in cells]
                if not filled or (part and filled == chosen[:1]):
                    continue
                padded = [
                    printable(cells.get(c, ""), max(widths[c], 4)).ljust(widths[c])
                    for c in chosen
                    if c < filled[-1]
                ]
                yield "  ".join(["", spans[row].ljust(margin), *padded, cells[filled[-1]]])
        if len(columns) < len(widths):
            yield f"  ... and {len(widths) - len(columns):,} more columns (--all shows them)"


def _folded(columns: list[int], widths: dict[int, int], room: int) -> Iterator[list[int]]:
    part = columns[:1]
    for column in columns[1:]:
        if len(part) > 2 and sum(widths[c] + 2 for c in (*part, column)) > room:
            yield part
            part = columns[:1]
        part.append(column)
    yield part
