"""A laid-out book, to the bytes of an .xlsx file."""

from datetime import datetime
from functools import cache
from io import BytesIO
from typing import Any

import xlsxwriter

from hydrosheet.files.xlsx.opening import CURRENT_CALCULATION
from hydrosheet.templates.builder.charts import make_chart
from hydrosheet.templates.builder.defined_names import defined_names
from hydrosheet.templates.builder.layout import Layout
from hydrosheet.templates.builder.look import padded, properties
from hydrosheet.templates.builder.measure import ROW, Measures, Values, measure
from hydrosheet.templates.builder.page import Formula, Page, Placed
from hydrosheet.templates.builder.printing import print_names, set_up_printing
from hydrosheet.templates.builder.rules import UNITS_NAME, conditions, validation
from hydrosheet.templates.model import Input

_CREATED = datetime(2026, 1, 1)  # fixed, so that a rebuild gives the same bytes
_FROZEN = 240.0  # points of a window that frozen rows may take
_WIDEST_CHART = 1000  # pixels


def write(layout: Layout, values: Values | None = None) -> bytes:
    """With `values`, digits, widths and heights are made to fit them, and charts hold them."""
    stream = BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        book = layout.book
        workbook.set_properties(
            {"title": book.title, "subject": book.summary, "author": "hydrosheet"}
            | {"created": _CREATED}
        )
        workbook.set_size(2000, 1300)
        workbook.set_calc_mode("auto", CURRENT_CALCULATION)
        workbook.calc_on_load = book.compute_on_opening or values is None

        @cache
        def format_of(style: str, number_format: str = "General") -> Any:
            look = properties(style)
            if look.get("align") == "right":
                number_format = padded(number_format)
            return workbook.add_format({"num_format": number_format} | look)

        cells = [page.names["units"] for page in layout.pages if "units" in page.names]
        shared = cells[0] if book.design and len(cells) == 1 else None
        for page in layout.pages:
            sheet = workbook.add_worksheet(page.name)
            measures = measure(page, layout.names, values)
            _write_cells(sheet, page, measures, format_of, values)
            units = page.names.get("units", shared)
            assert units is None or isinstance(units, Placed)
            _write_rules(workbook, sheet, page, layout, measures, units)
            _write_charts(workbook, sheet, page, layout, measures)
            _set_sizes(sheet, page, measures)
            _set_view(sheet, page, measures)
            set_up_printing(sheet, page, measures.paper)
            for name, formula in print_names(page, layout.names):
                workbook.define_name(name, formula)
        for name, formula in defined_names(layout) if book.template else ():
            workbook.define_name(name, formula)
        if isinstance(shared, Placed):
            workbook.define_name(UNITS_NAME, f"={shared.area.address()}")
    return stream.getvalue()


def _write_cells(
    sheet: Any, page: Page, measures: Measures, format_of: Any, values: Values | None
) -> None:
    def stored(row: int, column: int) -> Any:
        value = values(page.name, row, column) if values else 0
        return "" if value is None else getattr(value, "code", value)

    spilled: set[tuple[int, int]] = set()
    for (row, column), cell in sorted(page.cells.items()):
        content = cell.content
        style = format_of(cell.style, measures.formats[cell.item] if cell.item else "General")
        if cell.span > 1:
            sheet.merge_range(row, column, row, column + cell.span - 1, "", style)
        if isinstance(content, Formula) and content.array:
            text = f"{{{content.resolved}}}"
            put = (
                sheet.write_dynamic_array_formula if content.dynamic else sheet.write_array_formula
            )
            put(*content.array[1:], text, style, stored(row, column))
            spilled.update(content.array.cells())
        elif isinstance(content, Formula):
            sheet.write_formula(row, column, content.resolved, style, stored(row, column))
        elif cell.style.startswith("link"):
            sheet.write_url(row, column, f"internal:'{content}'!A1", style, content)
        else:
            value = stored(row, column) if (row, column) in spilled else content
            if isinstance(value, str) and value and (row, column) not in spilled:
                sheet.write_string(row, column, value, style)  # never read as a formula
            elif value is None or isinstance(value, str):
                sheet.write_blank(row, column, None, style)
            else:
                sheet.write(row, column, value, style)


def _write_rules(
    workbook: Any, sheet: Any, page: Page, layout: Layout, measures: Measures, units: Placed | None
) -> None:
    if page.sheet.hidden:
        return
    for placed in page.inputs:
        assert isinstance(placed.item, Input)
        if rule := validation(placed.item, layout.names, page.name):
            sheet.data_validation(*placed.area[1:], rule)
    for area, test, look in conditions(page, layout.names, measures.formats, units):
        rule = {"type": "formula", "criteria": test, "format": workbook.add_format(look)}
        sheet.conditional_format(*area[1:], rule)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # ids such as 12


def _write_charts(
    workbook: Any, sheet: Any, page: Page, layout: Layout, measures: Measures
) -> None:
    for chart, area in page.charts:
        drawing = make_chart(workbook, chart, layout.names, page.name)
        width = min(sum(measures.widths[area.left : area.right + 1]), _WIDEST_CHART)
        height = sum(measures.heights[area.top : area.bottom + 1]) / 0.75
        margin = 8 if area.left else 1  # from the table beside it
        drawing.set_size({"width": width - margin - 3, "height": height - 6})
        where = {"x_offset": margin, "y_offset": 3, "description": chart.title}
        sheet.insert_chart(area.top, area.left, drawing, where)


def _set_sizes(sheet: Any, page: Page, measures: Measures) -> None:
    for column, width in enumerate(measures.widths):
        sheet.set_column_pixels(column, column, width or 80, None, {"hidden": not width})
    roomy = [table.body for table in page.tables if page.template and table.table.room]
    for row, height in enumerate(measures.heights):
        if row in measures.folded:
            sheet.set_row(row, height, None, {"level": 1, "hidden": True})
        elif row in page.hidden_rows:
            sheet.set_row(row, height, None, {"hidden": True})
        elif height > ROW or not any(body.top <= row <= body.bottom for body in roomy):
            # The rest have no height of their own, and so grow with the words that they get.
            sheet.set_row(row, height, None, {"collapsed": row - 1 in measures.folded})


def _set_view(sheet: Any, page: Page, measures: Measures) -> None:
    sheet.hide_gridlines(2)
    if page.sheet.hidden:
        sheet.hide()
    frozen = 1  # the title
    if len(page.tables) == 1:  # so its header is right for every row of data
        top = page.tables[0].body.top
        if (
            sum(h for row, h in enumerate(measures.heights[:top]) if row not in page.hidden_rows)
            <= _FROZEN
        ):
            frozen = top
    sheet.freeze_panes(frozen, 0)
