"""`hydrosheet build-addin`."""

import sys
from pathlib import Path, PureWindowsPath
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import InputError
from hydrosheet.files.output import check_target, write_bytes


@app.command("build-addin")
def build_addin_command(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.xlam", help="Where to write it.")
    ] = Path("hydrosheet.xlam"),
    python: Annotated[
        str | None,
        typer.Option(
            metavar="PATH",
            help="The full path of python.exe on the Windows machine that will use it. By "
            "default this interpreter on Windows, and elsewhere the python on that machine's PATH.",
        ),
    ] = None,
) -> None:
    """Build the Excel add-in as a file, on any system. `install` builds and installs it."""
    from hydrosheet.cells.catalogue import functions
    from hydrosheet.hosts.excel.addin import build_addin
    from hydrosheet.hosts.excel.launch import Launch, launch_of, this_launch

    if output.suffix.lower() != ".xlam":
        raise InputError(f"{output} must end in .xlam, or Excel will not load it")
    if python is not None:
        path = PureWindowsPath(python)
        if not path.is_absolute() or path.suffix.lower() != ".exe":
            raise InputError(
                rf"--python {python} must be a full Windows path, such as C:\env\Scripts\python.exe"
            )
        launch = launch_of(str(path))
    else:
        launch = this_launch() if sys.platform == "win32" else Launch()
    check_target(output)
    write_bytes(output, build_addin(launch))
    where = launch.python or "the python on PATH"
    console().print(f"Wrote {output}: {len(functions())} functions, computed by {where}.")
