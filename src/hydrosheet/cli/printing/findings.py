"""What verify and convert print: worst first, and a filled column as one line."""

import textwrap
from collections.abc import Sequence

from rich.console import Console

from hydrosheet.audit.findings import Audit, Line, comparison
from hydrosheet.audit.reports.wording import by_heading, counted, percent, speaker
from hydrosheet.core.text import listing
from hydrosheet.files.xlsx.address import sheet_prefix
from hydrosheet.formulas.display import printable
from hydrosheet.rewrite.changes import Change, Conversion, left_because, where

MOST_LINES = 15  # of each verdict but "fault", unless all are asked for
MOST_RUNS = 40  # of changed columns, unless it is a dry run

_STYLES = {"fault": "bold red", "fixed": "bold red", "unsure": "yellow", "variant": "cyan"}
_STYLES |= {"ok": "green", "rewritten": "green", "left": "yellow"}
_TAG_WIDTH = 12


def _say(out: Console, text: str, tag: str | None = None, style: str | None = None) -> None:
    """One line, or on a screen as many as it takes. Nothing in a workbook can steer the screen."""
    text = printable(text, 2000)
    if tag is None:
        out.print(text, style=style)
        return
    room = max(30, out.width - _TAG_WIDTH)
    lines = textwrap.wrap(text, room, break_on_hyphens=False) if out.is_terminal else [text]
    out.print(f"  {tag}".ljust(_TAG_WIDTH), style=_STYLES.get(tag), end="")
    out.print(("\n" + " " * _TAG_WIDTH).join(lines), style=style)


def print_audits(out: Console, audits: Sequence[Audit], everything: bool) -> None:
    """Of several workbooks, the cells that are right are only counted, unless all are asked for."""
    brief = len(audits) > 1 and not everything
    for audit in sorted(audits, key=lambda a: (-len(a.faults), -a.counts()["unsure"])):
        _say(out, f"{audit.file}: {audit.summary()}", style="bold")
        for heading, lines in by_heading(audit).items():
            if brief and heading in ("ok", "variant"):
                continue
            most = len(lines) if everything or heading == "fault" else MOST_LINES
            for line in lines[:most]:
                _say(out, _described(line, everything), heading)
            if lines[most:]:
                _say(out, f"and {len(lines) - most:,} more lines; --all shows them", heading)
        for note in audit.notes:
            _say(out, note, "note")
        _say(out, audit.coverage(), "note")
    if len(audits) > 1:
        faulty = sum(bool(audit.faults) for audit in audits)
        _say(out, f"Faults in {faulty} of {len(audits)} workbooks.", style="bold")


def _described(line: Line, with_units: bool) -> str:
    worst = speaker(line)
    reason = worst.message if with_units and worst.verdict != "fault" else worst.reason
    parts = [f"{sheet_prefix(worst.sheet)}{line.cells}:", reason]
    if worst.heading not in ("ok", "unchecked") and (values := comparison(worst)):
        parts.append(f"{worst.cell} {values}.")
    if worst.dependants:
        parts.append(f"Affects {listing(worst.dependants, 5)}.")
    return " ".join(parts)


def print_conversion(out: Console, done: Conversion, as_plan: bool) -> None:
    """A plan has every line, with the old formulas and the cautions."""
    for note in done.notes:
        _say(out, note, "note")
    runs = sorted(done.runs(), key=lambda run: run[0].verdict != "fault")
    most = None if as_plan else MOST_RUNS
    for run in runs[:most]:
        _print_run(out, run, as_plan)
    if most and runs[most:]:
        _say(out, f"and {len(runs) - most:,} more, which the added sheet lists", "rewritten")
    for cells in done.reasons()[:most]:
        _say(out, f"{where(cells)} ({counted(len(cells), 'cell')}): {left_because(cells)}.", "left")
    if not as_plan and any(change.caution for change in done.changes):
        _say(out, "Calls can differ at blank, zero or negative inputs: see the sheet.", "note")
    _say(out, done.summary(), style="bold")


def _print_run(out: Console, run: list[Change], as_plan: bool) -> None:
    first, move = run[0], max((change.move or 0 for change in run), key=abs)
    size = f"up to {percent(move)}" if len(run) > 1 else percent(move)
    moves = f" ({size})" if abs(move) > 1e-6 else ""
    tag = "fixed" if first.verdict == "fault" else "rewritten"
    _say(out, f"{where(run)} {first.new_formula}{moves}", tag)
    if as_plan:
        _say(out, f"was {first.old_formula}", "")
        for caution in filter(None, (change.caution for change in run)):
            _say(out, caution, "", "dim")
