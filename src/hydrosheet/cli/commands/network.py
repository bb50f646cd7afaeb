"""`hydrosheet network`, `import-inp` and `export-inp`."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydrosheet.calc.networks.answer import Answer, solve
from hydrosheet.calc.networks.hardy_cross import REPORTS
from hydrosheet.cells.results import report_cells
from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import DomainError, FileError, InputError
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.working import Working, listening
from hydrosheet.files.csv_table import csv_bytes
from hydrosheet.files.output import check_target, write_bytes

if TYPE_CHECKING:
    from hydrosheet.files.network_file import NetworkFile

_TABLES = ("pipes", "nodes", "devices")
_MOST_ROWS = 100  # of a table that is printed unasked

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="An .inp file, a workbook, or CSV files of the pipes, the nodes and any devices.",
    ),
]
Units = Annotated[
    str, typer.Option("--units", help='Set of units, such as "L/s", for columns that name none.')
]
OnSheet = Annotated[str, typer.Option("--sheet", help="The sheet to look at, in a workbook.")]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", help="The file to write; by default, named after the input."),
]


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
) -> None:
    """Solve a water network, and print its flows and heads."""
    from hydrosheet.files.network_plan import FORMATS, draw_plan, require_places

    if plot:
        check_target(plot, files)
        if plot.suffix.lower()[1:] not in FORMATS:
            raise InputError(f"the name of a plan must end in .{', .'.join(FORMATS)}")
    found = _read(files, units, sheet)
    if plot:
        require_places(found)
    try:
        answer = solve(found.network)
        answer.require_supplied()
    except DomainError as error:
        _tell("note", found.notes)
        _tell("hydrosheet", [str(error)])
        raise typer.Exit(1) from None
    if plot:
        write_bytes(plot, draw_plan(found, answer, plot.suffix.lower()[1:]), files)
    if csv_folder:
        _write_csv(answer, found.units, csv_folder, files)
    if as_json:
        print(json.dumps(_as_json(answer, found.notes), indent=1))
    else:
        _show(found, answer, everything)
    _tell("note", found.notes)
    _tell("warning", answer.warnings())


@app.command("import-inp")
def import_inp(
    file: Annotated[Path, typer.Argument(help="An EPANET .inp file.")], output: Output = None
) -> None:
    """Make a network workbook from an EPANET file, as it stands at time zero."""
    from hydrosheet.files.inp.reader import read_inp
    from hydrosheet.templates.builder import build
    from hydrosheet.templates.design.water_network.imported import network_book

    target = _target(output, [file], ".xlsx")
    found = read_inp(file)
    data, computed = build(network_book(found))
    write_bytes(target, data, [file])
    print(f"Wrote {target}: {_counts(found)}")
    _tell("note", found.notes)
    if errors := computed.errors():
        _tell("hydrosheet", [f"the network has no solution yet: {errors[0][2].reason}"])
        raise typer.Exit(1)


@app.command("export-inp")
def export_inp(files: Files, output: Output = None, units: Units = "", sheet: OnSheet = "") -> None:
    """Make an EPANET file from a network workbook, or from CSV files."""
    from hydrosheet.files.inp.writer import inp_text

    target = _target(output, files, ".inp")
    found = _read(files, units, sheet)
    text, notes = inp_text(found)
    write_bytes(target, text.replace("\n", "\r\n").encode(), files)
    print(f"Wrote {target}: {_counts(found)}")
    _tell("note", dict.fromkeys([*found.notes, *notes]))


def _target(output: Path | None, inputs: list[Path], suffix: str) -> Path:
    """Only a file that the user names is replaced."""
    target = output or inputs[0].parent / f"{inputs[0].stem}{suffix}"
    if target.suffix.lower() != suffix:
        raise InputError(f"the name of the output must end in {suffix}")
    check_target(target, inputs)
    if output is None and target.exists():
        raise FileError(f"{target} exists: name the output with -o")
    return target


def _read(paths: list[Path], units: str, sheet: str) -> "NetworkFile":
    from hydrosheet.files.network_sources import read_network
    from hydrosheet.formulas.child_process import compute_apart

    with listening(Working()) as working:
        found = read_network(paths, compute_apart, units and unit_set(units), sheet)
        found.check()
    found.notes += working.warnings
    return found


def _tell(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        console(stderr=True).print(f"{kind}: {message}")


def _counts(found: "NetworkFile") -> str:
    network = found.network
    sizes = len(network.pipe_rows), len(network.node_rows), len(network.devices)
    named = zip(sizes, ("pipe", "node", "device"), strict=True)
    return ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for count, name in named if count)


def _rows(answer: Answer, output: str, units: str) -> list[list[Any]]:
    """A table of HARDY_CROSS, less its blank rows."""
    return [row for row in report_cells(REPORTS[output](answer), units) if row[0] != ""]


def _write_csv(answer: Answer, units: str, folder: Path, inputs: list[Path]) -> None:
    tables = {folder / f"{name}-results.csv": _rows(answer, name, units) for name in _TABLES}
    for target in tables:
        check_target(target, inputs)
    for target, rows in tables.items():  # an empty one too, or an older run's would pass for it
        write_bytes(target, csv_bytes(rows), inputs)


def _as_json(answer: Answer, notes: list[str]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for output in _TABLES:
        header, *rows = _rows(answer, output, "SI")
        keys = [heading.partition(" (")[0].replace(" ", "_") for heading in header]
        result[output] = [
            {key: None if cell == "" else cell for key, cell in zip(keys, row, strict=True)}
            for row in rows
        ]
    for node, shut_off in zip(result["nodes"], answer.shut_off.tolist(), strict=True):
        node["shut_off"] = shut_off
    return result | {"warnings": answer.warnings(), "notes": notes}


def _show(found: "NetworkFile", answer: Answer, everything: bool) -> None:
    print(f"{found.title}: {_counts(found)}")
    for output in _TABLES:
        header, *rows = _rows(answer, output, found.units)
        if len(rows) > _MOST_ROWS and not everything:
            print(f"\n{len(rows):,} {output} are not listed: add --all or --json")
        elif rows:
            columns = [_column(name, cells) for name, *cells in zip(header, *rows, strict=True)]
            print("", *("  ".join(line).rstrip() for line in zip(*columns, strict=True)), sep="\n")
    figures = _rows(answer, "summary", found.units)[4:13]
    print(f"\n{figures[0][0]}: {figures[0][1]:.6g}")
    for (name, value), (_, place) in zip(figures[1::2], figures[2::2], strict=True):
        if place:
            print(f"{name}: {value:.4g} at {place}")


def _column(heading: str, cells: list[Any]) -> list[str]:
    """Numbers share the decimals that give the largest five figures."""
    numbers = [abs(cell) for cell in cells if isinstance(cell, float)]
    power = int(f"{max(numbers, default=0):e}".partition("e")[2])
    digits = min(max(4 - power, 1), 7)
    texts = [heading, *(c if isinstance(c, str) else f"{c:z.{digits}f}" for c in cells)]
    width = max(map(len, texts))
    return [text.rjust(width) if numbers else text.ljust(width) for text in texts]
