"""`hydrosheet new`."""

from functools import partial
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import FileError, InputError
from hydrosheet.files.output import check_target, write_bytes

if TYPE_CHECKING:
    from hydrosheet.files.xlsx.book import Book
    from hydrosheet.templates.catalogue import Template


@app.command("new")
def new(
    name: Annotated[
        str, typer.Argument(help="A template, or an example's id such as RZ-19. Omit it to list.")
    ] = "",
    out: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="The file or folder to write to. Default: NAME.xlsx."),
    ] = None,
    rows: Annotated[
        int | None, typer.Option("--rows", help="Give a design sheet's tables this many rows.")
    ] = None,
    old: Annotated[
        Path | None,
        typer.Option("--from", help="A design sheet whose inputs the new one is to hold."),
    ] = None,
    units: Annotated[
        str, typer.Option("--units", help="Convert a design sheet's inputs to this set of units.")
    ] = "",
    force: Annotated[bool, typer.Option("--force", help="Replace a file that exists.")] = False,
) -> None:
    """Copy a template workbook out, or list them."""
    from hydrosheet.templates.catalogue import find_template

    if old is not None or (name and units):
        _new_from(old, name, out, rows, units, force)
        return
    if not name:
        if out is not None or rows is not None or units:
            raise InputError("name the template to copy: `hydrosheet new` lists them")
        _list_templates()
        return
    template = find_template(name)
    target = _free_target(template, out, force, [template.path])
    with console(stderr=True).status("Building the workbook"):
        contents = template.contents(rows)
    write_bytes(target, contents, [template.path])
    console().print(f"Wrote {target}: {template.title}.")


def _new_from(
    old: Path | None, name: str, out: Path | None, rows: int | None, units: str, force: bool
) -> None:
    """A design sheet with the inputs of an older one, or else with those of its sample."""
    from hydrosheet.core.quantities import unit_set
    from hydrosheet.templates.builder import build
    from hydrosheet.templates.carrying.carry import Carried, carry, verdict_in
    from hydrosheet.templates.catalogue import DESIGN, find_template
    from hydrosheet.templates.converting import in_units

    template, units = find_template(name) if name else None, units and unit_set(units)
    if template and template.group != DESIGN:
        raise InputError(
            f"--from and --units are for design sheets, and {template.name} is not one"
        )
    if old is not None:
        carried = carry(_read(old), template, rows, units)
    else:
        assert template is not None
        carried = Carried(template, *in_units(template.book(rows), units))
    sources = [carried.template.path, old or carried.template.path]
    target = _free_target(carried.template, out, force, sources)
    with console(stderr=True).status("Building the workbook"):
        contents, computed = build(carried.book)
    write_bytes(target, contents, sources)
    say = partial(console().print, markup=False, soft_wrap=True)
    say(
        f"Wrote {target}: {carried.template.title}"
        + (f", with the inputs of {old}." if old else ".")
    )
    say("{}: {}".format(*verdict_in(contents, computed)))
    if carried.notes:
        say("Not carried over, or to be looked at:")
    for note in carried.notes:
        say(f"  {note}")


def _read(old: Path) -> "Book":
    from hydrosheet.files.xlsx.reader import read_book

    if old.suffix.lower() not in (".ods", ".xls"):
        return read_book(old)
    from hydrosheet.hosts.libreoffice.conversion import to_xlsx

    with TemporaryDirectory() as folder:
        to_xlsx(old, copy := Path(folder, "copy.xlsx"))
        return read_book(copy.read_bytes(), old.name)


def _free_target(template: "Template", out: Path | None, force: bool, sources: list[Path]) -> Path:
    target = _target(out, template.path.name)
    check_target(target, sources)
    if target.exists() and not force and not _holds(target, template.contents()):
        raise FileError(
            f"{target} exists and may hold your work: choose another name with -o, "
            "or replace it with --force"
        )
    return target


def _target(out: Path | None, file_name: str) -> Path:
    if out is None or out.is_dir():
        return (out or Path()) / file_name
    if not out.suffix:
        return out.with_suffix(".xlsx")
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"a template is an .xlsx file, which Excel will not open as {out.name}")
    return out


def _holds(path: Path, contents: bytes) -> bool:
    """Whether a file is an untouched copy, or empty, so that replacing it loses nothing."""
    try:
        size = path.stat().st_size
        return size == 0 or (size == len(contents) and path.read_bytes() == contents)
    except OSError:
        return False


def _list_templates() -> None:
    from hydrosheet.templates.catalogue import templates

    out, width = console(), max(map(len, templates()))
    for group, members in groupby(templates().values(), lambda template: template.group):
        out.print(group, style="bold")
        for template in members:
            out.print(f"  {template.name:<{width}}  {template.summary}")
    out.print("\nCopy one with: hydrosheet new NAME [-o OUT]")
