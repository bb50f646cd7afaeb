"""How a sheet goes on paper: its turn and scale, its page breaks, and the rows that print."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hydrosheet.files.xlsx.address import LAST_ROW, sheet_prefix
from hydrosheet.templates.builder.names import Names
from hydrosheet.templates.builder.page import Page
from hydrosheet.templates.builder.working import WORKING, Working
from hydrosheet.templates.model import Sheet, Table

SMALLEST_SCALE = 0.8  # at which type of 10 points is still 8
_PAPER = {False: (537.0, 735.0), True: (784.0, 492.0)}  # points of A4 in use, by whether turned
_POINTS = 0.75  # in a pixel
_SPARE = 1.04  # programs set columns and rows a little larger or smaller than each other


@dataclass
class Paper:
    """`scale` is that at which the sheet fits across a page."""

    landscape: bool
    scale: float
    one_page: bool
    breaks: list[int]


def paper_for(page: Page, width: int, heights: list[float], roomy: bool) -> Paper:
    """`width` is in pixels. A `roomy` sheet has rows to fill, so is never held to one page."""
    landscape = _scale(width, landscape=False) < SMALLEST_SCALE
    scale = _scale(width, landscape)
    down = _PAPER[landscape][1]
    one_page = not roomy and _SPARE * sum(heights) * min(scale, SMALLEST_SCALE) <= down
    breaks = [] if one_page else _breaks(page, heights, down / scale / _SPARE**2)
    return Paper(landscape, scale, one_page, breaks)


def _scale(width: int, landscape: bool) -> float:
    return min(1.0, _PAPER[landscape][0] / (_SPARE * _POINTS * width))


def _breaks(page: Page, heights: list[float], room: float) -> list[int]:
    """Start a new page before a block that would be cut, unless it is a table with a good start."""
    tables = {table.body.top for table in page.tables}
    charts = {area.top for _, area in page.charts}
    breaks, top = [], 0
    for first, last in page.blocks:
        rows, left = set(range(first, last + 1)), room - sum(heights[top:first])
        runs_on = rows & tables and not rows & charts and left > 0.35 * room
        if sum(heights[first : last + 1]) > left and not runs_on and first != page.blocks[0][0]:
            breaks.append(top := first)
        while sum(heights[top : last + 1]) > room:  # the program breaks a long table by itself
            used, start = 0.0, top
            while used + heights[top] <= room or top == start:
                used, top = used + heights[top], top + 1
    return breaks


def set_up_printing(sheet: Any, page: Page, paper: Paper) -> None:
    last = page.tables[-1] if page.tables else None
    header = last.body.top - 1 if last and last.body.top > page.blocks[-1][0] else None
    if page.job_row is not None:
        in_table = header is not None and page.job_row >= page.blocks[-1][0]
        sheet.repeat_rows(page.job_row, header if in_table else page.job_row)
    elif header is not None and len(page.tables) == 1:
        sheet.repeat_rows(header)
    sheet.set_paper(9)  # A4
    if paper.landscape:
        sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.55, bottom=0.75)
    sheet.fit_to_pages(1, int(paper.one_page))
    sheet.set_h_pagebreaks(paper.breaks)
    sheet.set_footer("&L&10&F, &A&C&10hydrosheet&R&10Page &P of &N")


def print_names(page: Page, names: Names) -> Iterator[tuple[str, str]]:
    """The sheet's own defined names, by which it prints down to its last filled row.

    Excel follows the print area. LibreOffice cannot, so the extension follows the last row.
    """
    if not page.template or not grows(page.sheet):
        return
    body = page.tables[-1].body
    last = names.find(f"{WORKING}!{last_row_name(page.tables[-1].table)}", page.name).area.address()
    right = max(column + cell.span - 1 for (_, column), cell in page.cells.items())
    corner = body._replace(top=0, left=0, bottom=0, right=0).address()
    edge = body._replace(top=0, left=right, bottom=LAST_ROW - 1, right=right).address()
    own = sheet_prefix(page.name)
    yield f"{own}hs_last_row", f"={last}"
    yield f"{own}hs_printed", f"={corner}:INDEX({edge},{last})"
    yield f"{own}_xlnm.Print_Area", f"={own}hs_printed"


def grows(sheet: Sheet) -> bool:
    """Whether a sheet ends in a table whose spare rows should not print."""
    last = sheet.blocks[-1] if sheet.blocks else None
    return not sheet.hidden and isinstance(last, Table) and bool(last.room)


def last_row_name(table: Table) -> str:
    return f"last_row_of_{table.name}"


def add_last_row(sheet: Sheet, working: Working) -> None:
    """A cell with the last row in use of a sheet that `grows`. An error counts as use."""
    table = sheet.tables[-1]
    body, heading = f"{table.name}.body", f"{table.name}.{table.key_name}.heading"
    last = f'MAX(ROW({heading}) + 1, IFERROR({body} <> "", TRUE) * ROW({body}))'
    working.cell(last_row_name(table), last, array=True, within=sheet.name)
