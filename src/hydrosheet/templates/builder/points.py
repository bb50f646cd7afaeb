"""The points that a chart plots from a roomy table, worked out on the hidden sheet."""

from dataclasses import replace

from hydrosheet.templates.builder.working import Working
from hydrosheet.templates.model import AnyItem, Book, Result, Series, Sheet, Table

_MOST_TAGS = 14  # as many names as fit across a chart


def _roomy_table(series: Series, book: Book, sheet: Sheet) -> Table | None:
    name = series.y.split("!")[-1].split(".")[0]
    sheets = [sheet, *(book.sheets if book.design else ())]
    table = next((t for other in sheets for t in other.tables if t.name == name), None)
    return table if table and table.room and "[" not in series.y else None


def _from_afar(column: str, sheet: Sheet) -> str:
    """A column's name as another sheet must write it."""
    own = any(table.name == column.split(".")[0] for table in sheet.tables)
    return f"'{sheet.name}'!{column}" if own else column


def without_gaps(series: Series, book: Book, sheet: Sheet, working: Working) -> Series:
    """Plot a copy in which each blank row repeats the point before it.

    A blank formula is text: Excel would plot it as zero, and number the x axis 1, 2, 3.
    """
    table = _roomy_table(series, book, sheet)
    if table is None:
        return series
    x, y = _from_afar(series.x, sheet), _from_afar(series.y, sheet)
    first_point = f'MATCH(1,INDEX(({x}<>"")*({y}<>""),0),0)'
    columns: list[AnyItem] = [
        Result(
            axis,
            axis,
            f"=IF(COUNT({x}.here,{y}.here)=2,{cells}.here,{axis}.above)",
            first=f'=IFERROR(INDEX({cells},{first_point}),"")',
            needs="",
        )
        for axis, cells in (("x", x), ("y", y))
    ]
    plot = working.table("plot", f"Points of {series.y}", columns, table.height)
    return replace(series, x=f"{plot}.x", y=f"{plot}.y")


def tags(series: Series, book: Book, sheet: Sheet, working: Working) -> list[Series]:
    """A series of one point for each label, since every program can show a series' name.

    Of many points, some are named at even steps from the first to the last.
    """
    table = _roomy_table(series, book, sheet)
    if not series.labels or table is None:
        return []
    x, y, labels = (_from_afar(column, sheet) for column in (series.x, series.y, series.labels))
    plotted = f"COUNT({x}.here,{y}.here)=2"
    count: list[AnyItem] = [
        Result(
            "latest",
            "Latest name",
            f"=IF({plotted},{labels}.here,latest.above)",
            first=f'=IF({plotted},{labels}.here,"")',
            needs="",
        ),
        Result(
            "nth",
            "Names so far",
            "=nth.above+(latest<>latest.above)",
            first='=1*(latest<>"")',
            needs="",
        ),
    ]
    counted = working.table("names", f"Names of {series.y}", count, table.height)
    last = f"{counted}.nth[-1]"
    wanted = f"MIN({last},1+ROUND((row-1)*MAX(1,({last}-1)/{_MOST_TAGS - 1}),0))"
    label = f"INDEX({labels},at)"
    off_axis = f'REPT(" ",(row=1)*(2*LEN({label})+2))&{label}'  # the first point is on the axis
    columns: list[AnyItem] = [
        Result("at", "Row", f"=IFERROR(MATCH({wanted},{counted}.nth,0),1)", needs=""),
        Result("name", "Name", f'=IFERROR(IF(row>{last}," ",{off_axis})," ")', needs=""),
        Result("x", "x", f'=IFERROR(INDEX({x},at),"")', needs=""),
        Result("y", "y", f'=IFERROR(INDEX({y},at),"")', needs=""),
    ]
    chosen = working.table("tags", f"Labels of {series.y}", columns, _MOST_TAGS)
    cell = f"{chosen}.{{}}[{{}}]".format
    return [
        Series(f"={cell('name', nth)}", cell("x", nth), cell("y", nth), "tag", side=series.side)
        for nth in range(1, _MOST_TAGS + 1)
    ]
