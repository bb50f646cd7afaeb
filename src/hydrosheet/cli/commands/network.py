"""`hydrosheet network`, `import-inp` and `export-inp`."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import DomainError, FileError, InputError
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.text import look_up
from hydrosheet.core.working import Working, listening
from hydrosheet.files.output import check_target, write_bytes, write_together

if TYPE_CHECKING:
    from hydrosheet.calc.networks.answer import Answer
    from hydrosheet.files.network_file import NetworkFile

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="An .inp file, a workbook, or CSV files of the pipes, the nodes and other tables.",
    ),
]
Units = Annotated[
    str, typer.Option("--units", help='Set of units, such as "L/s", for columns that name none.')
]
OnSheet = Annotated[str, typer.Option("--sheet", help="The sheet to look at, in a workbook.")]
Encoding = Annotated[
    str, typer.Option("--encoding", help="Of an .inp or CSV file, such as cp1250 or gbk.")
]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", help="The file to write; by default, named after the input."),
]


class _Wanted(NamedTuple):
    """What `network` is asked to print and to write."""

    inputs: list[Path]
    as_json: bool
    plot: Path | None
    csv_folder: Path | None
    everything: bool


@app.command("network")
def network(
    files: Files,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in SI.")] = False,
    plot: Annotated[
        Path | None, typer.Option("--plot", help="Draw a plan to this .png, .svg or .pdf file.")
    ] = None,
    csv_folder: Annotated[
        Path | None,
        typer.Option("--csv", help="Write pipes-results.csv and its like into this folder."),
    ] = None,
    units: Units = "",
    sheet: OnSheet = "",
    everything: Annotated[bool, typer.Option("--all", help="Print long tables too.")] = False,
    hours: Annotated[
        float | None, typer.Option("--hours", help="Run through so many hours from time zero.")
    ] = None,
    report_step: Annotated[
        float | None, typer.Option("--report-step", help="Minutes between the results of a run.")
    ] = None,
    items: Annotated[
        list[str] | None, typer.Option("--item", help="Print this node's or link's series too.")
    ] = None,
    friction: Annotated[
        str, typer.Option("--friction", help='"colebrook", or "epanet" for its approximation.')
    ] = "",
    encoding: Encoding = "",
) -> None:
    """Solve a water network and print its flows and heads, or run it through time."""
    from hydrosheet.calc.networks.day.tables import MOST_HOURS
    from hydrosheet.calc.networks.tables import FRICTION
    from hydrosheet.files.network_plan import FORMATS, require_places
    from hydrosheet.files.network_results import csv_targets

    if hours is None and (items or report_step is not None):
        raise InputError("--item and --report-step are for a run: give --hours too")
    if hours is not None and not 0 <= hours <= MOST_HOURS:
        raise InputError(f"--hours must be from 0 to the limit of {MOST_HOURS:,}")
    if report_step is not None and not 1 / 60 <= report_step <= 60 * MOST_HOURS:
        raise InputError("--report-step is in minutes, and must be a second or more")
    if plot:
        check_target(plot, files)
        if plot.suffix.lower()[1:] not in FORMATS:
            raise InputError(f"the name of a plan must end in .{', .'.join(FORMATS)}")
    for target in csv_targets(csv_folder, hours is not None).values() if csv_folder else ():
        check_target(target, files)
    found = _read(files, units, sheet, encoding, through_time=hours is not None)
    if friction:
        known = {name: name for name in FRICTION.options} | dict(FRICTION.aliases)
        found = found.with_options(friction=look_up("--friction", friction, known))
    if report_step:
        found = found.with_options(report_step=round(60 * report_step))
    if plot:
        require_places(found)
    wanted = _Wanted(files, as_json, plot, csv_folder, everything)
    with found.naming_cells():
        if hours is None:
            _at_time_zero(found, wanted)
        else:
            _through_time(found, round(3600 * hours), items or [], wanted)


def _at_time_zero(found: "NetworkFile", wanted: _Wanted) -> None:
    from hydrosheet.calc.networks.day.simulation import answer_at
    from hydrosheet.cli.printing.network import counts, show_steady
    from hydrosheet.files.network_results import steady_csv, steady_json

    found.notes += [f"{flaw}. It has no part at time zero" for flaw in found.flaws]
    if found.model.tables.rules:
        found.notes.append("[RULES] first act after time zero, as in EPANET: add --hours")
    with _ending_if_unsolved(found):
        answer = answer_at(found.model)
    files = _plan(found, answer, "", wanted.plot) if wanted.plot else {}
    if wanted.csv_folder:
        files |= steady_csv(answer, found.units, wanted.csv_folder)
    write_together(files, wanted.inputs)
    shortages, warnings = answer.shortages(), answer.warnings()
    if wanted.as_json:
        print(json.dumps(steady_json(answer, shortages + warnings, found.notes), indent=1))
    else:
        print(f"{found.title}: {counts(answer.network)}")
        show_steady(answer, found.units, wanted.everything)
    _end(found.notes, warnings, shortages)


def _through_time(found: "NetworkFile", duration: int, items: list[str], wanted: _Wanted) -> None:
    from hydrosheet.calc.networks.day.functions import find_items
    from hydrosheet.calc.networks.day.options import clock_text
    from hydrosheet.calc.networks.day.record import record
    from hydrosheet.calc.networks.day.reports import shortages
    from hydrosheet.calc.networks.day.simulation import answer_at
    from hydrosheet.cli.printing.network import counts, progress, show_run
    from hydrosheet.files.network_results import run_csv, write_run_json

    if found.flaws:
        raise FileError(f"{wanted.inputs[0]}: {found.flaws[0]}")
    model, network = found.model, found.network
    with listening(Working()) as working:
        model.read_all()
    found.notes += working.warnings
    if not (model.patterns.index or model.tanks or model.controls or model.rules):
        found.notes.append("there are no patterns, tanks or controls, so every hour is alike")
    kept = find_items(network, items) if items else ([], [])
    if wanted.as_json or wanted.csv_folder:
        if items:
            raise InputError("--json and --csv hold every series: leave out --item")
        kept = list(range(len(network.node_rows))), list(range(len(network.start)))
    with _ending_if_unsolved(found):
        run = record(model, duration, *kept, progress(duration))
        files: dict[Path, bytes] = {}
        if wanted.plot:
            worst = run.time_of_min_pressure
            files = _plan(found, answer_at(model, worst), f", at {clock_text(worst)}", wanted.plot)
    if wanted.csv_folder:
        files |= run_csv(model, run, found.units, wanted.csv_folder)
    write_together(files, wanted.inputs)
    if wanted.as_json:
        write_run_json(sys.stdout, model, run, shortages(run) + run.warnings(), found.notes)
    else:
        print(f"{found.title}: {counts(network)}; from 0:00 to {clock_text(duration)}")
        show_run(model, run, found.units, wanted.everything, bool(items))
    _end(found.notes, run.warnings(), shortages(run))


@contextmanager
def _ending_if_unsolved(found: "NetworkFile") -> Iterator[None]:
    try:
        yield
    except DomainError as error:
        _end(found.notes, [], [str(error)])


def _plan(found: "NetworkFile", answer: "Answer", when: str, target: Path) -> dict[Path, bytes]:
    from hydrosheet.files.network_plan import draw_plan

    return {target: draw_plan(found, answer, target.suffix.lower()[1:], when)}


def _end(notes: list[str], warnings: list[str], faults: list[str]) -> None:
    _tell("note", notes)
    _tell("warning", warnings)
    _tell("hydrosheet", faults)
    if faults:
        raise typer.Exit(1)


@app.command("import-inp")
def import_inp(
    file: Annotated[Path, typer.Argument(help="An EPANET .inp file.")],
    output: Output = None,
    encoding: Encoding = "",
) -> None:
    """Make a network workbook from an EPANET file, with its patterns, tanks and controls."""
    from hydrosheet.cli.printing.network import counts
    from hydrosheet.files.inp.reader import read_inp
    from hydrosheet.templates.builder import build
    from hydrosheet.templates.design.water_network.imported import network_book

    target = _target(output, [file], ".xlsx")
    found = read_inp(file, encoding)
    data, computed = build(network_book(found))
    write_bytes(target, data, [file])
    print(f"Wrote {target}: {counts(found.network)}")
    faults = [f"the network has no solution yet: {e.reason}" for _, _, e in computed.errors()[:1]]
    _end(found.notes + found.losses(), [], faults)


@app.command("export-inp")
def export_inp(
    files: Files,
    output: Output = None,
    units: Units = "",
    sheet: OnSheet = "",
    encoding: Encoding = "",
) -> None:
    """Make an EPANET file from a network workbook, or from CSV files."""
    from hydrosheet.cli.printing.network import counts
    from hydrosheet.files.inp.writer import inp_text

    target = _target(output, files, ".inp")
    found = _read(files, units, sheet, encoding, through_time=True)
    with listening(Working()) as working:
        text, notes = inp_text(found)
    write_bytes(target, text.replace("\n", "\r\n").encode(), files)
    print(f"Wrote {target}: {counts(found.network)}")
    _tell("note", dict.fromkeys([*found.notes, *working.warnings, *notes, *found.losses()]))


def _target(output: Path | None, inputs: list[Path], suffix: str) -> Path:
    """Only a file that the user names is replaced."""
    target = output or inputs[0].parent / f"{inputs[0].stem}{suffix}"
    if target.suffix.lower() != suffix:
        raise InputError(f"the name of the output must end in {suffix}")
    check_target(target, inputs)
    if output is None and target.exists():
        raise FileError(f"{target} exists: name the output with -o")
    return target


def _read(
    paths: list[Path], units: str, sheet: str, encoding: str, through_time: bool
) -> "NetworkFile":
    from hydrosheet.files.network_sources import read_network
    from hydrosheet.formulas.child_process import compute_apart

    units = units and unit_set(units)
    return read_network(paths, compute_apart, units, sheet, encoding, through_time)


def _tell(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        console(stderr=True).print(f"{kind}: {message}")
