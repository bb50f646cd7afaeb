"""The workbook that `hydrosheet import-inp` makes: a network's tables, with live results."""

from hydrosheet.calc.common.arguments import WATER_VISCOSITY
from hydrosheet.core.quantities import FLOW, LENGTH, POWER, SLOPE, VELOCITY, VISCOSITY
from hydrosheet.files.network_file import NetworkFile
from hydrosheet.templates.design._limits import checks
from hydrosheet.templates.design.water_network import _tables as shared
from hydrosheet.templates.design.water_network._tables import number
from hydrosheet.templates.model import (
    AnyItem,
    Book,
    Check,
    Input,
    Out,
    Project,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
    Text,
    Units,
)

_SUMMARY_ROWS = 18
_ID = Out("same_id", text=True, hidden=True)


def _solved(output: str, *columns: Out) -> Spill:
    formula = f'=HARDY_CROSS(pipes, nodes, units, "{output}", viscosity, devices)'
    return Spill(formula, columns, group="Results" * (output != "summary"))


def _room(rows: list[list[object]]) -> int:
    return len(rows) + max(20, len(rows) // 10)


def network_book(found: NetworkFile) -> Book:
    """`found` has the columns that the .inp reader gives."""
    header, *pipe_rows = found.pipes
    node_rows, device_rows = found.nodes[1:], (found.devices or [])[1:]
    velocity, headloss = Out("velocity", VELOCITY, digits=2), Out("headloss", LENGTH, digits=3)
    flow = Out("passed", FLOW, digits=4 if found.units == "SI" else 2)
    pipes = [
        *shared.ROUTE,
        shared.LAWS[header[5]],
        *shared.FITTINGS,
        _solved("pipes", _ID, flow, velocity, headloss, Out("gradient", SLOPE, digits=5)),
    ]
    nodes = [
        Input("id", "Node", text=True),
        number("elevation", "Elevation", LENGTH, 2),
        number("demand", "Demand", FLOW),
        number("head", "Fixed head", LENGTH, 2),
        number("min_head", "Min head", LENGTH, 2),
        number("max_head", "Max head", LENGTH, 2),
        *shared.PLACE,
        _solved(
            "nodes",
            _ID,
            Out("grade", LENGTH, digits=2),
            Out("pressure", LENGTH, digits=2),
            Out("drawn", FLOW, digits=flow.digits),
        ),
    ]
    words = Out("state", text=True), Out("remark", text=True, width=32)
    results = _solved("devices", _ID, flow, velocity, headloss, Out("water_power", POWER), *words)
    tables = [
        Table(title.lower(), title, columns, rows=rows, room=_room(rows), **more)  # type: ignore[arg-type]
        for title, columns, rows, more in (
            ("Pipes", pipes, pipe_rows, {"optional": not pipe_rows}),
            ("Nodes", nodes, node_rows, {}),
            (
                "Devices",
                [*shared.DEVICE_COLUMNS, results],
                device_rows,
                {"optional": True, "note": shared.DEVICES_NOTE},
            ),
        )
    ]
    viscosity = found.viscosity or VISCOSITY.from_si(WATER_VISCOSITY, found.units)
    settings: list[AnyItem] = [
        Units(found.units),
        Input("viscosity", "Kinematic viscosity", viscosity, VISCOSITY, digits="0.000E+00"),
    ]
    positive = Check(
        "positive",
        "No pressure is negative",
        "=MIN(nodes.pressure) >= -0.000001",
        when="=COUNT(nodes.pressure) > 0",
        note='=IF(positive = "FAIL", "The results below say where.", "")',
    )
    summary = _solved("summary", Out("item", text=True, width=30), Out("value", width=40))
    front = Sheet(
        "Network",
        "Water network",
        method="The steady state at time zero, by HARDY_CROSS. Patterns, statuses and controls "
        "have been applied, and are not kept.",
        blocks=[
            Project(found.title),
            Summary(),
            *(Text(f"Note: {note}.", "alert") for note in found.notes),
            Section("Settings", settings),
            Table("figures", "Results", [summary], size=_SUMMARY_ROWS),
        ],
    )
    sheets = [Sheet(t.title, f"Water network: {t.title.lower()}", [t]) for t in tables]
    return Book(
        "Water network",
        "An imported EPANET network.",
        [front, *sheets, checks(positive)],
        design=True,
    )
