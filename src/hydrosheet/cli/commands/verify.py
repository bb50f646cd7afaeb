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
    if report:
        check_target(report, books)
    audits = _audits(books)
    for audit in audits:
        if audit.problem:
            print(f"hydrosheet: {printable(audit.problem)}", file=sys.stderr)
    readable = [audit for audit in audits if not audit.problem]
    if as_json:
        print(json.dumps(_as_json(audits), indent=1))
    else:
        print_audits(console(), readable, everything)
    if report and readable:
        write_report(audits, report)
        print(f"Wrote {report}.", file=sys.stderr if as_json else sys.stdout)
        if show:
            typer.launch(report.resolve().as_uri())
    raise typer.Exit(2 if len(readable) < len(audits) else int(any(a.faults for a in audits)))


def _audits(books: list[Path]) -> "list[Audit]":
    from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn

    from hydrosheet.audit.batch import verify_all

    screen = console(stderr=True)
    columns = SpinnerColumn(), *Progress.get_default_columns()[:2], MofNCompleteColumn()
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        done = list(bar.track(verify_all(books), len(books), description="Verifying"))
    by_file = {audit.file: audit for audit in done}
    return [by_file[str(book)] for book in books]


def _as_json(audits: "list[Audit]") -> dict[str, Any]:
    def finding(each: "Finding") -> dict[str, Any]:
        keys = ("file", "sheet", "cell", "law", "verdict", "actual", "expected", "message")
        values = {key: getattr(each, key) for key in (*keys, "formula", "dependants")}
        return {
            k: None if isinstance(v, float) and not math.isfinite(v) else v
            for k, v in values.items()
        }

    return {
        "findings": [finding(each) for audit in audits for each in audit.findings],
        "files": [
            {"file": a.file, "formulas": a.formulas, "notes": a.notes, "problem": a.problem or None}
            for a in audits
        ],
    }
