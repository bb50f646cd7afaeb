"""Native charts."""

from typing import Any

from hydrosheet.templates.builder.look import GREY, INK, PALETTE, RULE
from hydrosheet.templates.builder.names import Names
from hydrosheet.templates.model import Chart, Series

_FONT = {"name": "Calibri", "size": 10, "color": INK, "bold": False}


def make_chart(workbook: Any, chart: Chart, names: Names, sheet: str) -> Any:
    def reference(text: str) -> str:
        return f"={names.find(text, sheet).area.address()}"

    def title(text: str) -> str:
        return reference(text) if text.startswith("=") else text

    bars = any(series.style == "bars" for series in chart.series)
    kind = {"type": "column"} if bars else {"type": "scatter", "subtype": "straight_with_markers"}
    main = workbook.add_chart(kind)
    lines = workbook.add_chart({"type": "line"}) if bars else main
    for at, series in enumerate(chart.series):
        data = {"categories": reference(series.x), "values": reference(series.y)}
        drawn = _drawn(series, PALETTE[(at if series.colour is None else series.colour) % 8])
        owner = main if series.style == "bars" else lines
        owner.add_series({"name": title(series.name)} | data | drawn)
    if bars and lines.series:
        main.combine(lines)
    x_axis = _axis(title(chart.x_label), "x" in chart.log, chart.x_range, chart.x_format)
    x_axis["major_gridlines"]["visible"] = not bars
    y_axis = _axis(title(chart.y_label), "y" in chart.log, chart.y_range, chart.y_format)
    for axis, step in ((x_axis, chart.x_step), (y_axis, chart.y_step)):
        if step:
            axis["major_unit"] = step
            axis["minor_gridlines"]["visible"] = False
            axis["log_base"] = axis["log_base"] and step
    if bars:
        del y_axis["crossing"]  # bars stand on zero
    main.set_x_axis(x_axis)
    main.set_y_axis(y_axis)
    main.set_title({"none": True})
    tags = [at for at, series in enumerate(chart.series) if series.style == "tag"]
    legend = {"position": "bottom", "font": _FONT, "delete_series": tags}
    main.set_legend(legend if len(chart.series) - len(tags) > 1 else {"none": True})
    main.set_chartarea({"border": {"color": RULE}})
    main.show_hidden_data()
    return main


def _drawn(series: Series, colour: str) -> dict[str, Any]:
    if series.style == "bars":
        return {"fill": {"color": colour}, "gap": 40}
    if series.style == "tag":
        label = {"series_name": True, "position": series.side, "font": _FONT}
        return {"line": {"none": True}, "marker": {"type": "none"}, "data_labels": label}
    line: dict[str, Any] = {"color": colour, "width": 1.5}
    if series.style == "dashed":
        line["dash_type"] = "dash"
    dot = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
    return {
        "line": {"none": True} if series.style == "points" else line,
        "marker": dot if series.style in ("points", "both") else {"type": "none"},
    }


def _axis(
    title: str, log: bool, ends: tuple[float | None, float | None], number_format: str
) -> dict[str, Any]:
    return {
        "name": title,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": number_format,
        "line": {"color": GREY},
        "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
        "minor_gridlines": {"visible": log, "line": {"color": "#E9EDF2", "width": 0.25}},
        "log_base": 10 if log else None,
        "min": ends[0],
        "max": ends[1],
        "label_position": "low",
        "crossing": "min",
    }
