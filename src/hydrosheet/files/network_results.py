"""The results of a network as JSON and as CSV, at one time or through a run."""

import codecs
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isnan
from pathlib import Path
from typing import Any, NamedTuple, TextIO

import numpy as np

from hydrosheet.calc.common.arguments import HOUR
from hydrosheet.calc.networks import hardy_cross
from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day import reports
from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.record import Record
from hydrosheet.calc.networks.devices import SPECIFIC_WEIGHT
from hydrosheet.calc.networks.statuses import STATUS_NAMES
from hydrosheet.cells.results import report_cells
from hydrosheet.cells.values import Grid
from hydrosheet.core.quantities import ENERGY, HOURS
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Field, Report
from hydrosheet.files.csv_table import csv_bytes

STEADY_TABLES = ("pipes", "nodes", "devices")
# The tables that sum up a run, by their name in JSON: the outputs of NETWORK_DAY that give them.
RUN_TABLES = {
    "node_extremes": "nodes",
    "pipe_extremes": "pipes",
    "tanks": "tanks",
    "pumps": "pumps",
}


def steady_report(answer: Answer, table: str) -> Report:
    make = hardy_cross.every_device if table == "devices" else hardy_cross.REPORTS[table]
    return make(answer)


def rows_of(report: Report, units: str) -> Grid:
    """A header and its rows, with no blank ones to keep it beside a table."""
    return report_cells(Report(report.fields, figures=report.figures), units)


def _key(name: str) -> str:
    return name.replace(" ", "_")


def _records(report: Report) -> list[dict[str, Any]]:
    """In SI, and so with times in seconds. Energy says that it is in kWh."""
    fields = []
    for name, values, quantity in report.fields:
        if quantity is HOURS:
            name, values = name.replace("hour", "time"), np.round(np.array(values) * HOUR)
        fields.append(Field(f"{name} kwh" if quantity is ENERGY else name, values, quantity))
    keys = [_key(field.name) for field in fields]
    return [
        {key: None if cell == "" else cell for key, cell in zip(keys, row, strict=True)}
        for row in rows_of(Report(fields), "SI")[1:]
    ]


def steady_json(answer: Answer, warnings: list[str], notes: list[str]) -> dict[str, Any]:
    result = {table: _records(steady_report(answer, table)) for table in STEADY_TABLES}
    for node, shut_off in zip(result["nodes"], answer.shut_off.tolist(), strict=True):
        node["shut_off"] = shut_off
    return {**result, "warnings": warnings, "notes": notes}


class _SeriesTable(NamedTuple):
    """A table of HARDY_CROSS at every report time: each result has a row for each time."""

    columns: ResultColumns
    ids: Sequence[str]
    results: Mapping[str, Any]


def _series_tables(model: Model, run: Record) -> dict[str, _SeriesTable]:
    """Of a run that has kept every node and link."""
    network, series, count = model.network, run.series, len(model.network.pipe_rows)
    links = {"flow": series.flow, "velocity": series.flow / reports.link_areas(model)}
    links["headloss"] = series.loss
    pipes = {name: values[:, :count] for name, values in links.items()}
    pipes["gradient"] = pipes["headloss"] / network.pipes.length
    devices: dict[str, Any] = {name: values[:, count:] for name, values in links.items()}
    pumps = np.array([device.type == "pump" for device in network.devices], dtype=bool)
    power = -SPECIFIC_WEIGHT * devices["flow"] * devices["headloss"]
    devices["water power"] = np.where(pumps, power, np.nan)
    devices["status"] = np.array(STATUS_NAMES, dtype=object)[series.status[:, count:]]
    devices["remark"] = np.full(power.shape, None, dtype=object)
    for row, remarks in enumerate(series.remarks):
        for link, remark in remarks.items():
            devices["remark"][row, link - count] = remark
    nodes = {"head": series.head, "pressure head": series.pressure_head, "demand": series.demand}
    return {
        "pipes": _SeriesTable(hardy_cross.PIPE_COLUMNS, network.link_ids[:count], pipes),
        "nodes": _SeriesTable(
            hardy_cross.NODE_COLUMNS, network.node_ids, nodes | {"shut off": series.shut_off}
        ),
        "devices": _SeriesTable(hardy_cross.DEVICE_COLUMNS, network.link_ids[count:], devices),
    }


def _listed(values: Any) -> list[Any]:
    """With None for NaN, and no minus zero."""
    if values.dtype.kind != "f":
        return values.tolist()
    cells = (values + 0.0).tolist()
    return [None if isnan(cell) else cell for cell in cells] if np.isnan(values).any() else cells


def _items(table: _SeriesTable) -> Iterator[dict[str, Any]]:
    for at, name in enumerate(table.ids):
        yield {"id": name} | {_key(key): _listed(v[:, at]) for key, v in table.results.items()}


def write_run_json(
    out: TextIO, model: Model, run: Record, warnings: list[str], notes: list[str]
) -> None:
    """An item to a line, so that the whole text is never in memory."""
    lists: dict[str, Iterable[Any]] = {
        name: _items(table) for name, table in _series_tables(model, run).items()
    }
    summed = {name: _records(reports.REPORTS[of](model, run)) for name, of in RUN_TABLES.items()}
    for tank, levels in zip(summed["tanks"], run.series.levels.T, strict=True):
        tank["level"] = _listed(levels)
    out.write(f'{{\n "times": {json.dumps(run.series.times)}')
    for name, items in (lists | summed | {"warnings": warnings, "notes": notes}).items():
        out.write(f',\n "{name}": [')
        for at, item in enumerate(items):
            out.write(f"{',' if at else ''}\n  {json.dumps(item)}")
        out.write("\n ]")
    out.write(f',\n "cost": {json.dumps(float(run.cost))}\n}}\n')


def _by_time(table: _SeriesTable, times: Sequence[int], units: str) -> Iterator[Grid]:
    """The header with the first time's rows, and then the rows of each later time."""
    for row, time in enumerate(times):
        values = {"id": table.ids} | {name: each[row] for name, each in table.results.items()}
        hour = Field("hour", np.full(len(table.ids), time / HOUR), HOURS)
        grid = rows_of(Report([hour, *table.columns.report(values).fields]), units)
        yield grid[1:] if row else grid


def csv_targets(folder: Path, through_time: bool) -> dict[str, Path]:
    names = [*STEADY_TABLES, *RUN_TABLES] if through_time else STEADY_TABLES
    return {name: folder / f"{name.replace('_', '-')}-results.csv" for name in names}


def steady_csv(answer: Answer, units: str, folder: Path) -> dict[Path, bytes]:
    """An empty table too, or an older run's would pass for it."""
    return {
        target: csv_bytes(rows_of(steady_report(answer, name), units))
        for name, target in csv_targets(folder, False).items()
    }


def run_csv(model: Model, run: Record, units: str, folder: Path) -> dict[Path, bytes]:
    targets, files = csv_targets(folder, True), {}
    for name, table in _series_tables(model, run).items():
        parts = map(csv_bytes, _by_time(table, run.series.times, units))
        body = b"".join(part.removeprefix(codecs.BOM_UTF8) for part in parts)
        files[targets[name]] = codecs.BOM_UTF8 + body
    for name, output in RUN_TABLES.items():
        files[targets[name]] = csv_bytes(rows_of(reports.REPORTS[output](model, run), units))
    return files
