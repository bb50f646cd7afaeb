"""`hydrosheet share`."""

from pathlib import Path
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console


@app.command()
def share(
    path: Annotated[Path, typer.Argument(metavar="IN", help="The workbook. It is not changed.")],
    out: Annotated[Path, typer.Option("-o", "--output", metavar="OUT", help="The copy to write.")],
) -> None:
    """Write a copy of a workbook that needs no add-in, with plain formulas for our functions."""
    from hydrosheet.formulas.display import printable
    from hydrosheet.rewrite import sharing

    with console(stderr=True).status("Sharing") as status:
        done = sharing.share(path, out, status.update)
    for line in (*done.notes, done.summary()):
        print(printable(line))
    print(f'Wrote {out}; its sheet "{done.sheet}" lists them.' if done.sheet else f"Wrote {out}.")
    raise typer.Exit(int(bool(done.lost)))
