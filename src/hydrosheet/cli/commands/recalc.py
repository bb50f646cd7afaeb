"""`hydrosheet recalc`."""

from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.text import counted
from hydrosheet.files.output import check_target, write_bytes

if TYPE_CHECKING:
    from hydrosheet.files.xlsx.book import Book
    from hydrosheet.formulas.computed import Computed


class Engine(StrEnum):
    EMBEDDED = "embedded"
    LIBREOFFICE = "libreoffice"


@app.command()
def recalc(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm file. It is not changed.")],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Save a copy with the fresh values.")
    ] = None,
    engine: Annotated[
        Engine, typer.Option(case_sensitive=False, help="What computes the formulas.")
    ] = Engine.EMBEDDED,
    whole: Annotated[
        bool, typer.Option("--all", help="Show every row of long tables, and hidden cells.")
    ] = False,
) -> None:
    """Compute a workbook, and report its results and each error with its reason.

    The exit status is 1 if any cell is an error or could not be computed.
    """
    from hydrosheet.files.xlsx.reader import read_book
    from hydrosheet.formulas.computed import store
    from hydrosheet.hosts.engines import compute_with

    book = read_book(workbook)
    if output:
        check_target(output, [workbook])
    computed = compute_with(engine, book)
    if output:
        write_bytes(output, store(book, computed, to_hand_on=True), [workbook])
    _show(book, computed, whole)
    if output:
        print(*_saved(workbook, output, computed), sep="\n")
    raise typer.Exit(1 if computed.errors() else 0)


def _show(book: "Book", computed: "Computed", whole: bool) -> None:
    from hydrosheet.cli.printing.workbook_errors import problem_lines, warning_lines
    from hydrosheet.cli.printing.workbook_results import Results
    from hydrosheet.formulas.display import printable

    out = console()

    def section(title: str, lines: list[str]) -> None:
        if lines:
            out.print(printable(title), style="bold")
            print("\n".join(lines).rstrip(), end="\n\n")

    width = out.width if out.is_terminal else 120
    for sheet in book.sheets.values():
        if whole or not sheet.hidden:
            section(sheet.name, list(Results(book, sheet, computed, whole).lines(width)))
    section("Warnings", [f"  {line}" for line in warning_lines(computed, whole)])
    section("Errors", [f"  {line}" for line in problem_lines(book, computed, whole)])
    print(_summary(book, computed))


def _summary(book: "Book", computed: "Computed") -> str:
    formulas = sum(len(sheet.formulas) for sheet in book.sheets.values())
    missing = sum(map(len, computed.uncomputed.values()))
    errors = len(computed.errors()) - missing
    counts = {"with an error": errors, "not computed": missing}
    faults = [f"{counted(count, 'cell')} {what}" for what, count in counts.items() if count]
    outcome = ", ".join(faults) or "no errors"
    return f"{book.label}: {counted(formulas, 'formula')}, {outcome} ({computed.engine} engine)."


def _saved(workbook: Path, output: Path, computed: "Computed") -> Iterator[str]:
    gaps = ", and with no value in the cells that were not computed" if computed.uncomputed else ""
    yield f"Saved {output} with fresh values{gaps}."
    if output.suffix.lower() != workbook.suffix.lower():
        yield f"Its format has not changed: Excel needs its name to end in {workbook.suffix}."
