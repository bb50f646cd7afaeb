"""The workbook that `hydrosheet import-inp` makes: a model's tables, with live results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hydrosheet.calc.common.arguments import HOUR, WATER_VISCOSITY
from hydrosheet.calc.networks import hardy_cross
from hydrosheet.cells.values import Grid
from hydrosheet.core.quantities import ENERGY, HOURS, LENGTH, VISCOSITY
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.text import listing
from hydrosheet.files.network_file import NetworkFile
from hydrosheet.files.network_sheets import BENDS
from hydrosheet.templates.design.water_network import _imported_inputs as inputs
from hydrosheet.templates.design.water_network import _tables as shared
from hydrosheet.templates.design.water_network._day_results import PRESSURES, Run, day_chart
from hydrosheet.templates.design.water_network._plan import MOST_LINKS, plan
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Book,
    Check,
    Input,
    Limit,
    Out,
    Project,
    Result,
    Section,
    Series,
    Sheet,
    Spill,
    Summary,
    Table,
    Text,
    Units,
)
from hydrosheet.templates.picking import picked

TITLE = "Water network"
_LONGEST_RUN = 168.0  # hours: a cell would keep its user waiting for more
_MOST_CHARTED = 8  # tanks
# Tables that are safe to edit take a formula for each cell, which a larger model has no time for.
_MOST_GUARDED = 4000  # rows of all the tables
_TABLES = "viscosity, devices, patterns, tanks, controls, options, rules, demands, energy"
_READY = "nodes viscosity hours"
_DIGITS = {"head": 2, "pressure_head": 2, "velocity": 2, "headloss": 3, "gradient": 5}
_RUN = Run(_TABLES, _READY)


def _room(rows: Sequence[object], spare: int = 20) -> int:
    return len(rows) + max(spare, len(rows) // 10)


def _at_the_hour(output: str, declared: ResultColumns, **labels: str) -> Spill:
    """`labels` are by the names of the columns, with "_" for a space."""
    wanted = {
        name.replace("_", " "): Out(
            f"{name}_now",
            label=label,
            digits=_DIGITS.get(name),
            width=32 if name == "remark" else 0,
        )
        for name, label in labels.items()
    }
    columns = picked(declared, {"id": Out("same_id", hidden=True)} | wanted)
    formula = f'=NETWORK_AT(pipes, nodes, shown_hour, units, "{output}", {_TABLES})'
    needs = f"{_READY} shown_hour"
    return Spill(formula, columns, group="At the chosen hour", needs=needs, quiet=True)


def _table(found: NetworkFile, name: str, *results: AnyItem | Spill, **more: Any) -> Table:
    rows, note = found.tables.get(name, [])[1:], inputs.NOTES[name]
    columns = [*inputs.COLUMNS[name], *results]
    optional = name != "nodes"
    room = _room(rows, 48 if name == "patterns" else 20)
    return Table(
        name, name.title(), columns, rows=rows, room=room, note=note, optional=optional, **more
    )


def _pipes(found: NetworkFile) -> Table:
    header, *rows = found.tables["pipes"]
    leaks = inputs.LEAKS if any(row[-1] or row[-2] for row in rows) else []
    typed = [*shared.ROUTE, shared.LAWS[str(header[5])], *shared.FITTINGS, *leaks]
    now = _at_the_hour(
        "pipes",
        hardy_cross.PIPE_COLUMNS,
        flow="Flow",
        velocity="Velocity",
        headloss="Head loss",
        gradient="Gradient",
    )
    return Table(
        "pipes",
        "Pipes",
        [*typed, now, replace(_RUN.pipes(), group="Through the run")],
        rows=[row[: len(typed)] for row in rows],
        room=_room(rows),
        optional=not rows,
        results="Flows",
        repeat=["start", "end", "diameter"],
    )


def _nodes(found: NetworkFile) -> Table:
    now = _at_the_hour(
        "nodes",
        hardy_cross.NODE_COLUMNS,
        head="Head",
        pressure_head="Pressure head",
        demand="Demand",
    )
    run = replace(_RUN.nodes(Out("run_id", hidden=True)), group="Through the run")
    junction = '=(head = "") * (id <> "") = 1'
    rounded = Result("rounded", "Rounded", "=ROUND(lowest, 5)", LENGTH, hidden=True)
    positive = Limit(
        "positive",
        "No pressure is negative",
        "=rounded",
        LENGTH,
        minimum="0",
        applies='=(head = "") * (lowest <> "") = 1',
        hidden=True,
        digits=1,
    )
    supplied = Check(
        "supplied", "Every demand has a supply", "=dry = 0", applies=junction, hidden=True
    )
    return _table(
        found,
        "nodes",
        now,
        run,
        rounded,
        positive,
        supplied,
        results="Pressures",
        repeat=["elevation"],
    )


def _devices(found: NetworkFile) -> Table:
    now = _at_the_hour(
        "devices",
        hardy_cross.DEVICE_COLUMNS,
        flow="Flow",
        headloss="Head loss",
        water_power="Water power",
        status="Status",
        remark="Remark",
    )
    now = replace(now, ragged=True)
    return _table(
        found, "devices", now, results="Pumps and valves", repeat=["type", "start", "end"]
    )


def _tanks(found: NetworkFile) -> Table:
    ran = '=(end_depth <> "") * (hours > 0) = 1'
    advice: list[AnyItem] = [
        Check("wet", "No tank runs empty", "=empty = 0", applies=ran, advice=True, hidden=True),
        Check(
            "recovers",
            "Tanks end no lower than they start",
            "=end_depth >= start_depth - 0.01",
            applies=ran,
            advice=True,
            hidden=True,
        ),
    ]
    return _table(found, "tanks", _RUN.tanks(), *advice, results="Tank levels", repeat=[])


def _through_the_run(found: NetworkFile, hours: float) -> list[Block]:
    tanks = [row[0] for row in found.tables.get("tanks", [])[1:] if row[0]]
    reports = max(hours, 24) * HOUR / found.model.options.report_step
    levels = _RUN.levels(len(tanks) + 20)
    series = [
        Series(f"=hourly.depth_{nth}.heading", "hourly.hour", f"hourly.depth_{nth}")
        for nth in range(1, min(len(tanks), _MOST_CHARTED) + 1)
    ]
    charts = [day_chart("Pressures", "Pressure head", PRESSURES)]
    if tanks:
        charts.append(day_chart("Tank levels", "Level above the elevation", series))
    hourly = Table("hourly", "Through the run", [_RUN.system(), levels], room=int(reports) + 146)
    return [*charts, hourly]


def _options(found: NetworkFile) -> tuple[list[Input], Table]:
    """The lines to type in, and the table that hands them to the functions."""
    header, row = found.tables["options"]
    given: dict[Any, Any] = dict(zip(header, row, strict=True))
    if given["hours"] > _LONGEST_RUN:
        found.dropped.append(f"the Duration of {given['hours']:g} hours, cut to {_LONGEST_RUN:g}")
        given["hours"] = _LONGEST_RUN
    lines = [replace(line, value=given.get(line.name)) for line in inputs.OPTIONS]
    return lines, shared.options_table(lines)


def _distinct_ids(found: NetworkFile) -> None:
    """A spreadsheet takes the ids 1 and 1.0 for one, so the second gets a mark."""

    def marked(cell: Any) -> Any:
        alike = isinstance(cell, str) and cell.endswith(".0") and cell[:-2].isdigit()
        return f"{cell}_" if alike else cell

    def ids(grid: Grid) -> set[str]:
        return {
            cell
            for row in grid
            for cell in row
            if marked(cell) is not cell and isinstance(cell, str)
        }

    if changed := sorted({name for grid in found.tables.values() for name in ids(grid)}):
        found.tables = {n: [list(map(marked, row)) for row in g] for n, g in found.tables.items()}
        found.bends = {marked(link): points for link, points in found.bends.items()}
        found.notes.append(f'"_" is added to the ids {listing(changed)}: a sheet would drop ".0"')


def network_book(found: NetworkFile) -> Book:
    """`found` is from the .inp reader. What the workbook cannot hold is added to its notes."""
    _distinct_ids(found)
    options, options_table = _options(found)
    viscosity = found.viscosity or VISCOSITY.from_si(WATER_VISCOSITY, found.units)
    settings: list[AnyItem] = [
        Units(found.units),
        Input("viscosity", "Kinematic viscosity", viscosity, VISCOSITY, digits="0.000E+00"),
        Input("shown_hour", "Show flows and heads at", 0, HOURS, low=0, note="From the start."),
    ]
    headlines = [Result("used", "Energy of the pumps", "=pumping.energy.total", ENERGY, digits=0)]
    front = Sheet(
        "Network",
        TITLE,
        method="The network is balanced by the global gradient method at each time step, and its "
        "flows fill and drain the tanks, as in EPANET.",
        blocks=[
            Project(found.title),
            Summary(headlines),
            *(Text(f"Note: {note}.", "alert") for note in found.notes + found.losses()),
            Section("Settings", settings),
            Section("The run", options),
        ],
    )
    pipes, nodes, devices = _pipes(found), _nodes(found), _devices(found)
    others = [_table(found, n) for n in ("patterns", "controls", "rules", "demands", "energy")]
    pages: dict[str, Sequence[Block]] = {
        t.title: [t] for t in (pipes, nodes, devices, _tanks(found), *others)
    }
    pages["Run"] = _through_the_run(found, options[0].value)
    pages["Pumping"] = [_RUN.pumps(_room(found.model.pumps))]
    working: list[Block] = [options_table]
    if (links := pipes.room + devices.room) <= MOST_LINKS:
        pages["Plan"], drawing = plan(links, nodes.room)
        working += drawing
    if bends := [(link, *point) for link, points in found.bends.items() for point in points]:
        columns = [Input("link", "Link", text=True), *shared.PLACE]
        note = "Points along the links, which only export-inp and network --plot use."
        pages[BENDS] = [Table("bends", BENDS, columns, rows=bends, room=_room(bends), note=note)]
    sheets = [Sheet(name, f"{TITLE}: {name.lower()}", blocks) for name, blocks in pages.items()]
    hidden = Sheet("Model", "Model", working, hidden=True)
    summary = "An imported EPANET network."
    rows = len(bends) + sum(map(len, found.tables.values()))
    template = "imported-network" if rows <= _MOST_GUARDED else ""
    return Book(
        TITLE, summary, [front, *sheets, hidden], design=True, template=template, renewable=False
    )
