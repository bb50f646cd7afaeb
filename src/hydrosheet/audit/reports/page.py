"""The report: one HTML page that needs nothing else, to attach to a design check."""

from collections.abc import Sequence
from datetime import datetime
from html import escape
from importlib.metadata import version
from pathlib import Path

from hydrosheet.audit.findings import UNCHECKED, Audit, Finding, Line, figure
from hydrosheet.audit.reports.wording import speaker
from hydrosheet.core.text import listing
from hydrosheet.files.output import write_bytes

MOST_ROWS = 200  # of one line's cells that are listed
MOST_OPEN = 25  # of those that are shown unasked, and printed, for a fault

_SECTIONS = {
    "fault": ("Faults", "The formula is not the law, or the law does not hold here."),
    "unsure": ("Unsure", "It may be a mistake. An engineer should look."),
    UNCHECKED: ("Not checked", "No opinion is given on these cells."),
    "variant": ("Variants", "The law, with a customary rounded constant."),
    "ok": ("Agreed", "The formula is the law, in the units shown."),
}
_STYLE = """
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2733; max-width: 1150px; margin: 2em auto;
  padding: 0 1.2em; }
h1 { font-size: 1.6em; margin-bottom: 0.1em; }
h2 { font-size: 1.2em; margin: 2em 0 0.2em; padding-top: 0.6em; border-top: 2px solid #1c2733;
  overflow-wrap: anywhere; }
h3 { font-size: 1.05em; margin: 1.4em 0 0.3em; }
h3 small, .quiet { color: #566573; font-weight: normal; font-size: 0.92em;
  overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
th, td { text-align: left; vertical-align: top; padding: 0.35em 0.6em; overflow-wrap: anywhere;
  border-bottom: 1px solid #d8dee4; }
th { background: #f1f4f7; font-size: 0.9em; }
.number { text-align: right; font-variant-numeric: tabular-nums; width: 6.5em; }
td.number { overflow-wrap: normal; }
.where { width: 9.5em; }
code { font: 0.92em ui-monospace, Consolas, monospace; color: #34495e; display: block; }
.lead { font-size: 1.1em; padding: 0.6em 0.9em; border-left: 5px solid; background: #f7f9fa; }
.lead, tbody tr > td:first-child { border-left-color: var(--tone); }
section tbody tr > td:first-child { border-left: 4px solid var(--tone); }
.fault { --tone: #c0392b; } .unsure { --tone: #d68910; } .unchecked { --tone: #7f8c8d; }
.variant { --tone: #2874a6; } .ok { --tone: #1e8449; }
summary { cursor: pointer; color: #2874a6; }
details table { table-layout: auto; width: auto; color: #566573; font-size: 0.92em; }
details td { border: 0 !important; padding: 0 0.6em 0 0; white-space: nowrap; }
.signed { display: flex; gap: 3em; margin-top: 4em; }
.signed span { flex: 1; border-top: 1px solid; padding-top: 0.2em; color: #566573; }
@media print { body { margin: 0; font-size: 11px; } tr { break-inside: avoid; }
  h2, h3, .lead { break-after: avoid; } summary, details:not([open]) { display: none; } }
"""
_SCOPE = (
    "Formulas were compared with the laws of pipe flow, open channels, runoff and rainfall"
    " frequency. Cells that are not listed were not recognised as any law, and are not approved."
    " Whether the inputs are right, and whether the method suits the job, is not checked."
)


def write_report(audits: Sequence[Audit], out: Path | str) -> None:
    inputs = [Path(audit.file) for audit in audits]
    write_bytes(Path(out), page(audits).encode("utf-8", "replace"), inputs)


def page(audits: Sequence[Audit]) -> str:
    subject = Path(audits[0].file).name if len(audits) == 1 else f"{len(audits)} workbooks"
    made = f"hydrosheet {version('hydrosheet')}, {datetime.now().astimezone():%Y-%m-%d %H:%M %Z}"
    worst_first = sorted(audits, key=lambda audit: (not audit.problem, -len(audit.faults)))
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Spreadsheet check: {escape(subject)}</title><style>{_STYLE}</style></head>
<body><h1>Spreadsheet check: {escape(subject)}</h1><p class="quiet">{escape(made)}</p>
{_overview(worst_first) if len(audits) > 1 else ""}
{"".join(_workbook(audit, number) for number, audit in enumerate(worst_first))}
<h2>What this check covers</h2><p>{_SCOPE}</p>
<div class="signed"><span>Checked by</span><span>Date</span><span>Signature</span></div>
</body></html>
"""


def _overview(audits: Sequence[Audit]) -> str:
    heads = "".join(f'<th class="number">{title}</th>' for title, _ in _SECTIONS.values())
    rows = []
    for number, audit in enumerate(audits):
        counts = audit.counts()
        cells = "".join(f'<td class="number">{counts[name]:,}</td>' for name in _SECTIONS)
        cells = f'<td colspan="{len(_SECTIONS)}">could not be read</td>' if audit.problem else cells
        rows.append(f'<tr><td><a href="#book{number}">{escape(audit.file)}</a></td>{cells}</tr>')
    head = f"<thead><tr><th>Workbook</th>{heads}</tr></thead>"
    return f"<table>{head}<tbody>{''.join(rows)}</tbody></table>"


def _workbook(audit: Audit, number: int) -> str:
    counts = audit.counts()
    tone = next((name for name in _SECTIONS if counts[name]), UNCHECKED)
    notes = list(audit.notes)
    if not audit.findings and not audit.problem:
        notes.append("No law was recognised in it, so nothing in it is approved.")
    if audit.checksum:
        notes.append(f"SHA-256 of the file: {audit.checksum}")
    parts = [
        f'<h2 id="book{number}">{escape(audit.file)}</h2>',
        f'<p class="lead {"fault" if audit.problem else tone}">{escape(audit.summary())}.</p>',
        *(f'<div class="quiet">{escape(note)}</div>' for note in notes),
    ]
    lines = audit.lines()
    for name, (title, meaning) in _SECTIONS.items():
        own = [line for line in lines if line.worst.heading == name]
        if own:
            parts.append(
                f'<section class="{name}"><h3>{title} <small>{meaning}</small></h3><table><thead>'
                '<tr><th class="where">Cells</th><th>Finding</th><th class="number">Value</th>'
                f'<th class="number">{"Should be" if name == "fault" else "By the law"}</th>'
                '<th class="number">Difference</th></tr></thead>'
                f"<tbody>{''.join(map(_line, own))}</tbody></table></section>"
            )
    return "\n".join(parts)


def _line(line: Line) -> str:
    many = len(line.findings) > 1
    shown = speaker(line)
    where = f"{escape(shown.sheet)}<br><b>{line.cells}</b>"
    where += f'<br><span class="quiet">{len(line.findings):,} cells</span>' * many
    words = escape(shown.reason)
    if shown.formula:
        words += f"<code>{f'{shown.cell}: ' * many}{escape(shown.formula)}</code>"
    if shown.dependants:
        cells = escape(listing(shown.dependants, 12))
        words += f'<div class="quiet">{shown.cell} affects {cells}.</div>'
    if many and shown.heading not in ("ok", UNCHECKED):
        words += _each_cell(line.findings)
    return f"<tr><td>{where}</td><td>{words}</td>{_figures(shown)}</tr>"


def _each_cell(findings: list[Finding]) -> str:
    rows = "".join(f"<tr><td>{f.cell}</td>{_figures(f)}</tr>" for f in findings[:MOST_ROWS])
    title = f"The first {MOST_ROWS} cells" if len(findings) > MOST_ROWS else "Each cell"
    state = " open" * (findings[0].verdict == "fault" and len(findings) <= MOST_OPEN)
    return f"<details{state}><summary>{title}</summary><table>{rows}</table></details>"


def _figures(finding: Finding) -> str:
    values = [
        "" if value is None else figure(value) for value in (finding.actual, finding.expected)
    ]
    return "".join(f'<td class="number">{each}</td>' for each in (*values, finding.difference))
