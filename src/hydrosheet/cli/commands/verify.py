"""`hydrosheet verify`."""

import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydrosheet.cli.app import app, console
from hydrosheet.core.errors import InputError
from hydrosheet.files.output import check_target

if TYPE_CHECKING:
    from hydrosheet.audit.findings import Audit, Finding


@app.command()
def verify(
    paths: Annotated[list[Path], typer.Argument(help="Workbooks, or folders of them.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print JSON, a finding for each cell.")
    ] = False,
    report: Annotated[
        Path | None, typer.Option(metavar="HTML", help="Write a report to this page.")
    ] = None,
    mark: Annotated[
        Path | None,
        typer.Option(metavar="XLSX", help="Write a copy with each finding shown on its cell."),
    ] = None,
    show: Annotated[bool, typer.Option("--open", help="Show the report in the browser.")] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Print every line, with the units that were taken.")
    ] = False,
) -> None:
    """Check the hydraulics in existing workbooks. Nothing in them is changed."""
    from hydrosheet.audit.batch import SUFFIXES, workbooks_in
    from hydrosheet.audit.reports.page import write_report
    from hydrosheet.cli.printing.findings import print_audits
    from hydrosheet.formulas.display import printable

    if show and not report:
        raise InputError("--open needs --report")
    if report and report.suffix.lower() in SUFFIXES:
        raise InputError(f"the report is a web page, and would take the place of {report}")
    books = workbooks_in(paths)
    if mark and len(books) != 1:
        raise InputError(f"--mark takes one workbook, and {len(books)} were given")
    for target in filter(None, (report, mark)):
        check_target(target, books)
    audits = _audits(books)
    for audit in audits:
        if audit.problem:
            print(f"hydrosheet: {printable(audit.problem)}", file=sys.stderr)
    readable = [audit for audit in audits if not audit.problem]
    if as_json:
        print(json.dumps(_as_json(audits), indent=1))
    else:
        print_audits(console(), readable, everything)
    if mark and readable:
        from hydrosheet.rewrite.marking import write_marked

        write_marked(books[0], audits[0], mark)
        print(f"Wrote {mark}.", file=sys.stderr if as_json else sys.stdout)
    if report and readable:
        write_report(audits, report)
        print(f"Wrote {report}.", file=sys.stderr if as_json else sys.stdout)
        if show:
            typer.launch(report.resolve().as_uri())
    raise typer.Exit(2 if len(readable) < len(audits) else int(any(a.faults for a in audits)))


def _audits(books: list[Path]) -> "list[Audit]":
    from rich.progress import Progress, SpinnerColumn

    from hydrosheet.audit.batch import verify_all

    screen = console(stderr=True)
    columns = SpinnerColumn(), *Progress.get_default_columns()[:3]
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task, done = bar.add_task("Verifying", total=len(books)), []

        def of_one(stage: str, share: float) -> None:
            bar.update(task, description=stage, completed=share)

        for audit in verify_all(books, of_one):
            done.append(audit)
            bar.update(task, description=f"Verified {len(done)}/{len(books)}", completed=len(done))
    by_file = {audit.file: audit for audit in done}
    return [by_file[str(book)] for book in books]


def _as_json(audits: "list[Audit]") -> dict[str, Any]:
    def finding(each: "Finding") -> dict[str, Any]:
        keys = ("file", "sheet", "cell", "law", "verdict", "actual", "expected", "message")
        values = {key: getattr(each, key) for key in (*keys, "formula", "dependants", "fix")}
        return {
            k: None if isinstance(v, float) and not math.isfinite(v) else v
            for k, v in values.items()
        }

    of_a_file = "file", "formulas", "checked", "units_only", "notes"
    return {
        "findings": [finding(each) for audit in audits for each in audit.findings],
        "files": [
            {key: getattr(audit, key) for key in of_a_file} | {"problem": audit.problem or None}
            for audit in audits
        ],
    }
