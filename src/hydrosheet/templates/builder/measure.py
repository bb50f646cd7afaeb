"""What depends on the computed values: digits, widths, heights, folds and page breaks."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from xlsxwriter.utility import xl_pixel_width

from hydrosheet.templates.builder.look import properties
from hydrosheet.templates.builder.names import Names
from hydrosheet.templates.builder.page import Cell, Formula, Page, Placed, PlacedTable, Region
from hydrosheet.templates.builder.printing import Paper, paper_for
from hydrosheet.templates.model import Fixed, Input

Values = Callable[[str, int, int], Any]  # by sheet, row and column, from 0

ROW = 15.0  # points
_GAP, _THIN = 9.0, 2.0
_WIDEST_TEXT = 34  # characters; longer text in a table wraps
_SPARE_ROWS = 8  # left open under the data of a roomy table
_NOISE = 1e-11  # a residual this small differs between machines, and must not choose a format


@dataclass
class Measures:
    formats: dict[Placed, str]
    widths: list[int]  # pixels
    heights: list[float]
    folded: set[int]
    paper: Paper


def measure(page: Page, names: Names, values: Values | None) -> Measures:
    def shown(row: int, column: int) -> Any:
        content = page.cells[row, column].content
        if content is not None and not isinstance(content, Formula):
            return content
        return values(page.name, row, column) if values else None

    formats = {placed: _format(placed, page, names, shown) for placed in page.placed}
    texts = {
        at: _as_shown(shown(*at), formats.get(cell.item) if cell.item else None)
        for at, cell in page.cells.items()
    }
    widths = _widths(page, texts)
    heights = _heights(page, texts, widths)
    folds = page.tables if values and not page.template else []
    folded = {row for table in folds for row in _spare(table, texts)}
    unseen = folded | page.hidden_rows
    visible = [0 if row in unseen else height for row, height in enumerate(heights)]
    roomy = bool(folded) or (page.template and any(t.table.room for t in page.tables))
    return Measures(formats, widths, heights, folded, paper_for(page, sum(widths), visible, roomy))


def _format(placed: Placed, page: Page, names: Names, shown: Callable[[int, int], Any]) -> str:
    item = placed.item
    if item.like:
        model = names.find(item.like, page.name).placed
        assert model is not None
        return _format(model, page, names, shown)
    if isinstance(item.digits, str):
        return item.digits
    if item.digits is not None:
        return with_decimals(item.digits)
    values = [shown(*at) for at in placed.area.cells()]
    converted = page.template and any(type(v) is float and v != float(f"{v:.10g}") for v in values)
    if item.text or (isinstance(item, Input | Fixed) and not converted):
        return "General"
    return _four_figures(values)


def with_decimals(count: int) -> str:
    return "#,##0" + ("." + "0" * count if count else "")


def _four_figures(values: Iterable[Any]) -> str:
    """Four figures in the largest value, and if it costs little, two in the smallest."""
    sizes = [float(f"{abs(v):.6g}") for v in values if type(v) in (int, float) and abs(v) > _NOISE]
    if not sizes:
        return with_decimals(3)
    largest, smallest = (math.floor(math.log10(size)) for size in (max(sizes), min(sizes)))
    if not -4 <= largest < 9:
        return "0.000E+00"
    decimals = max(3 - largest, 0)
    return with_decimals(max(decimals, min(1 - smallest, decimals + 2)))


def _as_shown(value: Any, number_format: str | None) -> str:
    """Near enough what the cell shows to measure it."""
    if type(value) not in (int, float):
        return "" if value is None else str(getattr(value, "code", value))
    value = float(f"{value:.9g}") if abs(value) > _NOISE else 0.0
    if number_format in (None, "General"):
        return f"{value:.9g}"
    decimals = len(found[1]) if (found := re.search(r"\.([0#]+)", number_format)) else 0
    if "E" in number_format:
        return f"{value:.{decimals}E}"
    return f"{value:,.{decimals}%}" if "%" in number_format else f"{value:,.{decimals}f}"


@lru_cache(maxsize=65536)
def _pixels(text: str, style: str) -> float:
    """A text's width, with a margin for programs that set it wider."""
    font = properties(style)
    scale = font["font_size"] / 11 * (1.1 if font.get("bold") else 1.05)
    return xl_pixel_width(text) * scale


def _padding(style: str) -> int:
    return 6 + 9 * properties(style).get("indent", 0)


def _widths(page: Page, texts: dict[tuple[int, int], str]) -> list[int]:
    widths = [7 * width + 5 for width in page.widths]
    for (row, column), cell in page.cells.items():
        text = texts[row, column]
        if cell.span > 1 or cell.style == "mark" or not text or row in page.hidden_rows:
            continue
        if cell.style == "heading":
            text = max(text.split(), key=len, default="")
        elif cell.item and not properties(cell.style).get("text_wrap"):
            text += "00"  # its margin, and room for a larger number
        needed = _pixels(text, cell.style) + _padding(cell.style)
        if properties(cell.style).get("text_wrap"):
            needed = min(needed, 7 * _WIDEST_TEXT)
        widths[column] = max(widths[column], needed)
    hidden = {placed.area.left for placed in page.placed if placed.item.hidden}
    hidden |= {at for at, width in enumerate(page.widths) if not width}
    return [0 if at in hidden else math.ceil(width) for at, width in enumerate(widths)]


def _lines(text: str, cell: Cell, room: float) -> int:
    count, room = 0, max(room - _padding(cell.style), 20)
    for paragraph in text.split("\n"):
        used, count = 0.0, count + 1
        for word in paragraph.split():
            size = _pixels(word, cell.style)
            if used and used + size > room:
                used, count = 0.0, count + 1
            count += int(size // room)
            used += size % room + _pixels(" ", cell.style)
    return count


def _heights(page: Page, texts: dict[tuple[int, int], str], widths: list[int]) -> list[float]:
    heights = [_THIN if row in page.thin_rows else _GAP for row in range(page.row)]
    for _, area in page.charts:
        heights[area.top : area.bottom + 1] = [ROW] * (area.bottom - area.top + 1)
    for (row, column), cell in page.cells.items():
        font, lines = properties(cell.style), cell.lines
        room = sum(widths[column : column + cell.span])
        if font.get("text_wrap") and texts[row, column] and room:
            lines = max(lines, _lines(texts[row, column], cell, room))
        least = ROW + 3 if cell.style == "section" else ROW
        heights[row] = max(heights[row], least, math.ceil(lines * font["font_size"] * 1.28 + 2))
    for table in page.tables:
        # A heading grows when the units change, or when an empty table is filled.
        header = table.body.top - 1
        if table.table.room:
            header -= header in page.hidden_rows
            heights[header] = max(heights[header], 28)
    return heights


def _spare(placed: PlacedTable, texts: dict[tuple[int, int], str]) -> range:
    """The rows of a roomy table to fold away."""
    body: Region = placed.body
    if not placed.table.room or not placed.table.fold:
        return range(0)
    last = max((row for row, column in body.cells() if texts[row, column]), default=body.top)
    spare = range(last + 1 + _SPARE_ROWS, body.bottom + 1)
    return spare if len(spare) > _SPARE_ROWS else range(0)
