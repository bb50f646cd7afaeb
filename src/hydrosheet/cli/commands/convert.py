"""`hydrosheet convert`."""

from pathlib import Path
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote


@app.command()
def convert(
    path: Annotated[Path, typer.Argument(metavar="IN", help="The workbook. It is not changed.")],
    out: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="OUT", help="The copy to write.")
    ] = None,
    fix: Annotated[bool, typer.Option("--fix", help="Also fix the faults.")] = False,
    tolerance: Annotated[
        str,
        typer.Option(
            metavar="PERCENT", help="How far a cell with a rounded constant may move, in per cent."
        ),
    ] = "0.5%",
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show the plan, and write nothing.")
    ] = False,
) -> None:
    """Write a copy of a workbook in which recognised formulas are calls to our functions."""
    from hydrosheet.cli.printing.findings import print_conversion
    from hydrosheet.rewrite import conversion

    share = _share(tolerance)
    with console(stderr=True).status("Converting") as status:
        done = conversion.convert(
            path, out, fix=fix, tolerance=share, dry_run=dry_run, progress=status.update
        )
    print_conversion(console(), done, as_plan=dry_run)
    listed = f'; its last sheet, "{done.sheet}", lists the changes' if done.sheet else ""
    print("This was a dry run: nothing was written." if dry_run else f"Wrote {out}{listed}.")
    raise typer.Exit(int(done.faults_left > 0))


def _share(percent: str) -> float:
    try:
        return float(percent.strip().removesuffix("%").replace(",", ".")) / 100
    except ValueError:
        raise InputError(f"the tolerance {quote(percent)} is no percentage, such as 0.5") from None
