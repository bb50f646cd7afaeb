"""`hydrosheet export-swmm`."""

from pathlib import Path
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import DomainError, FileError, InputError
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.text import counted
from hydrosheet.core.working import Working, listening
from hydrosheet.files.output import check_target, write_bytes


@app.command("export-swmm")
def export_swmm(
    file: Annotated[
        Path, typer.Argument(help="A sewer workbook, or a CSV file of pipes with their levels.")
    ],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="The .inp file; by default, named after the input."),
    ] = None,
    units: Annotated[
        str, typer.Option("--units", help='Set of units, such as "L/s", for a plain table.')
    ] = "",
    n: Annotated[float, typer.Option("--n", help="Manning's n, for a table that has none.")] = 0.0,
    sheet: Annotated[str, typer.Option("--sheet", help="The sheet to look at.")] = "",
    whole_pipes: Annotated[
        bool, typer.Option("--whole-pipes", help="One conduit for each pipe, even with backwater.")
    ] = False,
) -> None:
    """Make a SWMM model of a sewer design, which carries its design flows steadily."""
    from hydrosheet.cli.sewer_sources import read_sewer
    from hydrosheet.files.swmm.writer import swmm_text

    target = output or file.parent / f"{file.stem}.inp"
    if target.suffix.lower() != ".inp":
        raise InputError("the name of the output must end in .inp")
    check_target(target, [file])
    if output is None and target.exists():
        raise FileError(f"{target} exists: name the output with -o")
    with listening(Working()) as working:
        sewer = read_sewer(file, units and unit_set(units), sheet, n)
        try:
            line = sewer.grade_line()
        except DomainError as error:
            console(stderr=True).print(f"hydrosheet: {error}")
            raise typer.Exit(1) from None
    text, notes = swmm_text(line, file.name, sewer.units, divide=not whole_pipes)
    write_bytes(target, text.replace("\n", "\r\n").encode(), [file])
    sizes = counted(len(line.rows), "pipe"), counted(len(line.tree.outfalls), "outfall")
    print(f"Wrote {target}: {', '.join(sizes)}")
    for kind, messages in ("note", notes), ("warning", working.warnings):
        for message in messages:
            console(stderr=True).print(f"{kind}: {message}")
