"""The sample of a hand-typed workbook, with mistakes, on which to try verify and convert.

`python -m hydrosheet.templates.legacy_sample` writes workbooks/legacy-sample.xlsx again.
"""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

import xlsxwriter

from hydrosheet.core.shipped import shipped
from hydrosheet.files.output import write_bytes
from hydrosheet.files.xlsx.address import cell_name
from hydrosheet.files.xlsx.opening import CURRENT_CALCULATION
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.recalculation import compute

NAME = "legacy-sample.xlsx"
_JOB = "Job 2291: Hill Road housing, water supply and drainage"
_GIVEN_ROW, _HEADING_ROW = 4, 9


class Sheet(NamedTuple):
    """`given` has a label, a value and a unit on each line from row 4. A column is its heading,
    its number format, and its values or one formula in which # is the row."""

    name: str
    title: str
    given: Sequence[tuple[str, Any, str]]
    columns: Sequence[tuple[str, str, Any]]
    remark: str
    typed_over: dict[str, str]
    chart: tuple[str, str] | None = None  # the column that is drawn, and its title


# The mistakes: Haaland with no /3.7, a flow from the row above, Manning's constant for feet.
SHEETS = (
    Sheet(
        "Main",
        "Rising main options: losses and pump power",
        [
            ("Kinematic viscosity", 1.14e-6, "m2/s"),
            ("Roughness", 0.1, "mm"),
            ("Static lift", 42, "m"),
            ("Pump efficiency", 0.72, ""),
        ],
        [
            ("Option", "@", ["A", "B", "C", "D", "E"]),
            ("Flow (l/s)", "0", [45, 60, 60, 85, 110]),
            ("Diameter (mm)", "0", [200, 200, 250, 300, 300]),
            ("Length (m)", "0", [1850, 1850, 1850, 2100, 2100]),
            ("Velocity (m/s)", "0.00", "=B#/1000/(PI()*(C#/1000)^2/4)"),
            ("Re", "#,##0", "=E#*C#/1000/$B$4"),
            ("f", "0.0000", "=(1/(-1.8*LOG10(($B$5/C#)^1.11+6.9/F#)))^2"),
            ("Head loss (m)", "0.00", "=G#*D#/(C#/1000)*E#^2/(2*9.81)"),
            ("Total head (m)", "0.0", "=$B$6+H#"),
            ("Power (kW)", "0.0", "=9.81*B#/1000*I#/$B$7"),
        ],
        "Ductile iron, cement lined. Friction factor by Haaland. Fittings not included.",
        {},
        ("J", "Pump power (kW)"),
    ),
    Sheet(
        "Pipes",
        "Distribution mains at the peak hour",
        [("Hazen-Williams C", 130, "")],
        [
            ("Pipe", "@", ["P1", "P2", "P3", "P4", "P5", "P6"]),
            ("Q (l/s)", "0.0", [52, 34.5, 17.5, 21, 9.2, 6.4]),
            ("D (mm)", "0", [250, 200, 160, 160, 110, 90]),
            ("L (m)", "0", [640, 420, 380, 510, 290, 240]),
            ("hf (m)", "0.00", "=10.67*D#*(B#/1000)^1.852/($B$4^1.852*(C#/1000)^4.87)"),
            ("Gradient (m/km)", "0.0", "=E#/D#*1000"),
        ],
        "P4 added in rev. B.",
        {"E13": "=10.67*D13*(B12/1000)^1.852/($B$4^1.852*(C13/1000)^4.87)"},
    ),
    Sheet(
        "Storm",
        "Storm drain: 10-year runoff and pipe capacity",
        [("Rainfall intensity", 85, "mm/h"), ("Manning's n", 0.013, "")],
        [
            ("Reach", "@", ["1-2", "2-3", "3-4", "4-5"]),
            ("Area (ha)", "0.00", [0.7, 1.9, 3.4, 4.1]),
            ("Runoff coefficient", "0.00", [0.7, 0.65, 0.6, 0.6]),
            ("Runoff (m3/s)", "0.000", "=C#*$B$4*B#/360"),
            ("Diameter (m)", "0.000", [0.375, 0.45, 0.6, 0.675]),
            ("Slope (m/m)", "0.0000", [0.005, 0.006, 0.004, 0.005]),
            ("Capacity (m3/s)", "0.000", "=1.49/$B$5*PI()*E#^2/4*(E#/4)^(2/3)*SQRT(F#)"),
            ("Check", "@", '=IF(G#>=D#,"OK","TOO SMALL")'),
        ],
        "Concrete pipes, running full. Sheet copied from an earlier job.",
        {},
    ),
)


def build() -> bytes:
    """The workbook, with its results stored. The same bytes come out every time."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": "A hand-typed workbook", "created": datetime(2026, 1, 1)})
        book.set_calc_mode("auto", CURRENT_CALCULATION)
        book.calc_on_load = False
        for sheet in SHEETS:
            _lay_out(book, sheet)
    unsaved = read_book(data.getvalue(), NAME)
    return store(unsaved, compute(unsaved))


def _lay_out(book: Any, sheet: Sheet) -> None:
    def style(**settings: Any) -> Any:
        return book.add_format({"font_name": "Arial", "font_size": 10, **settings})

    page = book.add_worksheet(sheet.name)
    page.set_landscape()
    page.fit_to_pages(1, 1)
    page.set_column(0, 0, 19)
    page.set_column(1, len(sheet.columns), 11)
    page.write(0, 0, sheet.title, style(bold=True, font_size=13))
    page.write(1, 0, _JOB, style())
    typed = {"font_color": "#0000FF", "bg_color": "#FFFFCC"}
    for row, (label, value, unit) in enumerate(sheet.given, _GIVEN_ROW - 1):
        page.write_row(row, 0, (label, None, unit), style())
        page.write(row, 1, value, style(border=1, **typed))
    boxed = {"border": 1, "align": "center", "valign": "vcenter"}
    heading = style(bold=True, text_wrap=True, bg_color="#D9D9D9", **boxed)
    page.set_row(_HEADING_ROW - 1, 30)
    rows = range(_HEADING_ROW + 1, _HEADING_ROW + 1 + len(sheet.columns[0][2]))
    for column, (title, digits, content) in enumerate(sheet.columns):
        page.write(_HEADING_ROW - 1, column, title, heading)
        is_formula = isinstance(content, str)
        look = boxed | (typed if column and not is_formula else {})
        own = style(num_format=digits.replace("@", "General"), **look)
        for index, row in enumerate(rows):
            cell = cell_name((row, column + 1))
            usual = content.replace("#", str(row)) if is_formula else content[index]
            page.write(cell, sheet.typed_over.get(cell, usual), own)
    page.write(rows[-1] + 1, 0, sheet.remark, style(italic=True))
    warning = "A sample, with mistakes on purpose. Do not design with it."
    page.write(rows[-1] + 2, 0, warning, style(font_color="#C00000"))
    if sheet.chart:
        page.insert_chart(rows[-1] + 4, 0, _chart(book, sheet.name, rows, *sheet.chart))


def _chart(book: Any, sheet: str, rows: range, column: str, title: str) -> Any:
    names, values = (f"={sheet}!${each}${rows[0]}:${each}${rows[-1]}" for each in ("A", column))
    chart = book.add_chart({"type": "column"})
    chart.add_series({"categories": names, "values": values})
    chart.set_title({"name": title, "name_font": {"size": 11}})
    chart.set_legend({"none": True})
    return chart


if __name__ == "__main__":
    write_bytes(shipped("workbooks") / NAME, build())
