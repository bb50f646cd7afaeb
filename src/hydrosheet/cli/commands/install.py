"""`hydrosheet install`, `uninstall` and `doctor`."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.hosts.diagnosis import Check, Status

Excel = Annotated[bool, typer.Option("--excel", help="Only Excel.")]
LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="Only LibreOffice.")]

_NO_HOST = (
    "neither Excel for Windows nor LibreOffice was found. Install LibreOffice to use the functions "
    "in a spreadsheet; hydrosheet recalc computes a workbook with neither"
)
_STYLES = {Status.OK: "green", Status.NOTE: "yellow", Status.FAULT: "bold red"}


@app.command()
def install(excel: Excel = False, libreoffice: LibreOffice = False) -> None:
    """Add the functions to Excel and LibreOffice, whichever are here. Run it again to upgrade."""
    hosts = _hosts(excel, libreoffice)
    if not hosts:
        raise FileError(_NO_HOST)
    _in_each(hosts, lambda host: host.install())


@app.command()
def uninstall(excel: Excel = False, libreoffice: LibreOffice = False) -> None:
    """Remove the functions from Excel and LibreOffice."""
    hosts = _hosts(excel, libreoffice)
    if not hosts:
        console().print("There is no Excel for Windows or LibreOffice here, so nothing to remove.")
    _in_each(hosts, lambda host: host.uninstall())


@app.command()
def doctor(excel: Excel = False, libreoffice: LibreOffice = False) -> None:
    """Find out why the functions do not work in Excel or LibreOffice, and give the fix."""
    faults = 0
    for name, host in (_hosts(excel, libreoffice) or _hosts(True, True)).items():
        console().print(name, style="bold")
        for check in host.diagnose():
            _show(check)
            faults += check.status is Status.FAULT
    console().print(f"{faults} to fix." if faults else "No faults found.")
    raise typer.Exit(1 if faults else 0)


def _hosts(excel: bool, libreoffice: bool) -> dict[str, ModuleType]:
    """Those that were asked for, or else those that are present."""
    asked = {"Excel": excel, "LibreOffice": libreoffice}
    hosts = {name: import_module(f"hydrosheet.hosts.{name.lower()}") for name in asked}
    chosen = excel or libreoffice
    return {
        name: host for name, host in hosts.items() if (asked[name] if chosen else host.present())
    }


def _in_each(hosts: dict[str, ModuleType], job: Callable[[ModuleType], list[str]]) -> None:
    """A failure in one host does not keep the other from its turn."""
    failures = []
    for name, host in hosts.items():
        try:
            lines = job(host)
        except (HydroError, OSError) as error:
            failures.append(f"{name}: {error}")
        else:
            console().print("\n".join(lines))
    if failures:
        raise FileError("\n".join(failures))


def _show(check: Check) -> None:
    out = console()
    out.print(f"  {check.status.value:<6}", style=_STYLES[check.status], end="")
    out.print(f"{check.name}: {check.detail}")
    if check.cure:
        out.print(f"        {check.cure}")
