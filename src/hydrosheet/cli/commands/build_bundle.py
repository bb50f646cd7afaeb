"""`hydrosheet build-bundle`."""

from pathlib import Path
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import InputError


@app.command("build-bundle")
def build_bundle_command(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.zip", help="Where to write it.")
    ] = Path("hydrosheet-windows.zip"),
) -> None:
    """Build one zip for Excel users who have no Python. It works on any system, with a network."""
    from hydrosheet.hosts.excel.bundle.build import build_bundle

    if output.suffix.lower() != ".zip":
        raise InputError(f"{output} must end in .zip")
    build_bundle(output, console().print)
    size = output.stat().st_size / 1e6
    console().print(f"Wrote {output}, {size:.0f} MB. Unzip it and double-click Install.cmd.")
