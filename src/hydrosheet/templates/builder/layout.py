"""A definition, to cells at their places. Places depend on the definition, never on values."""

from dataclasses import dataclass, field

from hydrosheet.templates.builder.expand import expand, unit_sets
from hydrosheet.templates.builder.names import Names
from hydrosheet.templates.builder.page import Cell, DefinitionError, Formula, Page, Region
from hydrosheet.templates.builder.sections import add_job_line, add_project, add_section, add_text
from hydrosheet.templates.builder.tables import add_table
from hydrosheet.templates.model import Book, Chart, Project, Section, Sheet, Table, Text

COLUMN = 11.0  # characters
_NARROW = 9.0  # in a template, which must fit the page at 8 points
_VERDICT = 13.0  # wide enough for INCOMPLETE
_LABEL = (22, 42)  # the least and most that a line's label is given
_NOTE = 30
_PAGE = 92
_CHART = 55  # the least that a chart beside a table is given
# Excel re-enters an array formula most surely under 255 characters: a test goes in a hidden cell.
_LONGEST_ARRAY = 240
_JOB = (
    '=project & "  |  Job no. " & job & "  |  Revision " & revision & "  |  Date " & designed_on'
    ' & "  |  Overall: " & overall'
)
_STOPPED = '=IF(OR(overall = "PASS", overall = "FAIL", overall = "COMPLETE"), "", overall_note)'


@dataclass
class Layout:
    book: Book
    pages: list[Page]
    names: Names
    marks: set[str] = field(default_factory=set)  # known once it has been written: see `marks`


def lay_out(book: Book) -> Layout:
    book = expand(book)
    pages = [_page(book, sheet) for sheet in book.sheets]
    names = Names(pages, shared=book.design)
    for page in pages:
        for cell in list(page.cells.values()):
            if isinstance(cell.content, Formula):
                cell.content.guarded &= book.design or cell.content.needs is not None
                _resolve(cell.content, page, names)
    return Layout(book, pages, names)


def _resolve(formula: Formula, page: Page, names: Names) -> None:
    body, waiting = names.resolve(formula, page.name)
    if formula.applies:
        body, waiting = names.where_it_applies(formula, page.name, body, waiting), ""
    if formula.array and waiting and len(body) + len(waiting) > _LONGEST_ARRAY:
        row, column = formula.array.top, len(page.widths)
        page.widths.append(0)
        page.cells[row, column] = Cell(Formula("", resolved=f"={waiting}"), "fixed")
        waiting = Region(page.name, row, column, row, column).address(page.name)
    formula.resolved = f'=IF({waiting},"",{body})' if waiting else f"={body}"


def _page(book: Book, sheet: Sheet) -> Page:
    page, sets = _grid(sheet, bool(book.template)), unit_sets(book, sheet)
    _add_heading(page, book)
    for before, block in zip([None, *sheet.blocks], sheet.blocks, strict=False):
        if isinstance(block, Chart) and isinstance(before, Table) and _has_space(page, before):
            _add_chart_beside(page, block, before)
            continue
        page.row += not (isinstance(block, Text) and block.style != "slip")
        # A paragraph stays on the page of the block that it follows.
        top = page.blocks.pop()[0] if isinstance(block, Text) and page.blocks else page.row
        if isinstance(block, Section):
            add_section(page, block, sets)
        elif isinstance(block, Table):
            add_table(page, block, sets, last=block is sheet.blocks[-1])
        elif isinstance(block, Project):
            add_project(page, block)
        elif isinstance(block, Text):
            add_text(page, block)
            page.row -= block.style == "alert" and block is not sheet.blocks[-1]  # it is the gap
        elif isinstance(block, Chart):
            page.add_row(block.title, "section")
            area = Region(page.name, page.row, 0, page.row + block.height - 1, page.text_span - 1)
            page.charts.append((block, area))
            page.row += block.height
        page.blocks.append((top, page.row - 1))
    _check_hidden_columns(page)
    return page


def _has_space(page: Page, table: Table) -> bool:
    spare = sum(page.widths[len(table.items) : page.text_span])
    return spare >= _CHART and not table.room and not table.note


def _add_chart_beside(page: Page, chart: Chart, table: Table) -> None:
    top, left = page.blocks.pop()[0], len(table.items)
    page.cells[top, 0].span = left
    page.cells[top, left] = Cell(chart.title, "chart title", page.text_span - left)
    area = Region(page.name, top + 1, left, top + chart.height, page.text_span - 1)
    page.charts.append((chart, area))
    page.row = max(page.row, area.bottom + 1)
    page.blocks.append((top, page.row - 1))


def _check_hidden_columns(page: Page) -> None:
    for hidden in (placed for placed in page.placed if placed.item.hidden):
        for other in page.placed:
            if other.area.left == hidden.area.left and not other.item.hidden:
                names = f"{hidden.item.name} would hide {other.item.name}"
                raise DefinitionError(f"{page.name}: {names}, which is in the same column")


def _grid(sheet: Sheet, template: bool) -> Page:
    """Columns for the widest table, and for lines of label, value, unit and note."""
    widths: list[float] = []
    lines = list(sheet.lines)
    least = _NARROW if template else COLUMN
    for table in sheet.tables:
        for at, item in enumerate(table.items):
            if at == len(widths):
                widths.append(least)
            widths[at] = 0 if item.hidden else max(widths[at], item.width)

    def reach(start: int, width: float) -> int:
        """The column after those that give this width, adding columns if need be."""
        end = start
        while sum(widths[start:end]) < width:
            widths.extend([least] * (end + 1 - len(widths)))
            end += 1
        return end

    tabled = len(widths) if template else min(len(widths), 14)
    if not lines and not any(isinstance(block, Project) for block in sheet.blocks):
        return Page(sheet, widths, max(reach(0, _PAGE), tabled), 0, template)
    longest = max((len(line.label) for line in lines if line.label[:1] != "="), default=0)
    value_column = reach(0, min(max(0.85 * longest, _LABEL[0]), _LABEL[1]) * least / COLUMN)
    beside = max((len(line.beside) for line in lines), default=0)
    span = max(reach(value_column + 2 + beside, _NOTE * least / COLUMN), reach(0, _PAGE), tabled)
    widths[value_column] = max(widths[value_column], _VERDICT)
    return Page(sheet, widths, span, value_column, template)


def _add_heading(page: Page, book: Book) -> None:
    sheet = page.sheet
    page.add_row(sheet.title, "title")
    homes = [s for s in book.sheets if any(isinstance(block, Project) for block in s.blocks)]
    judged = any(line.name == "overall" for each in book.sheets for line in each.lines)
    signed = bool(book.template and homes and judged and not sheet.hidden)
    if signed:
        page.job = _JOB
        if not (len(sheet.blocks) == len(sheet.tables) == 1 and sheet.tables[0].room):
            add_job_line(page)  # a lone table has it over its headings
    elif homes and homes[0] is not sheet and not sheet.hidden:
        page.add_row(Formula(f"=\"Project: \"&'{homes[0].name}'!project"), "note")
    for label, text in (("Method", sheet.method), ("Source", sheet.source)):
        if text:
            page.add_row(f"{label}: {text}", "lead" if label == "Method" else "note")
    if signed and homes[0] is not sheet:
        page.add_row(Formula(_STOPPED), "alert", lines=2)
        page.row -= 1  # it stands in the gap above the first block
