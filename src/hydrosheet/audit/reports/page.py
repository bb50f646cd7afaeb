"""The report: one HTML page that needs nothing else, to attach to a design check."""

from collections.abc import Sequence
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from hydrosheet.audit.findings import UNCHECKED, Audit, figure
from hydrosheet.audit.reports.wording import by_heading, speaker
from hydrosheet.core.text import listing
from hydrosheet.files.output import write_bytes

MOST_ROWS = 200  # of one line's cells that are listed
MOST_OPEN = 25  # of those that are shown unasked, and printed, for a fault

_SECTIONS = {
    "fault": ("Faults", "The formula is wrong, or its law does not hold here."),
    "unsure": ("Unsure", "It may be a mistake. An engineer should look."),
    UNCHECKED: ("Not checked", "No opinion is given on these cells."),
    "variant": ("Variants", "The law, with a customary rounded constant."),
    "ok": ("Agreed", "The formula is the law in the units shown, or a call that computes."),
}


def write_report(audits: Sequence[Audit], out: Path | str) -> None:
    inputs = [Path(audit.file) for audit in audits]
    write_bytes(Path(out), page(audits).encode("utf-8", "replace"), inputs)


def page(audits: Sequence[Audit]) -> str:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    loader = PackageLoader("hydrosheet.audit", "reports")
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": figure, "listing": listing, "thousands": "{:,}".format}
    environment.globals |= {"speaker": speaker, "by_heading": by_heading}
    return environment.get_template("page.html").render(
        subject=Path(audits[0].file).name if len(audits) == 1 else f"{len(audits)} workbooks",
        made=f"hydrosheet {version('hydrosheet')}, {datetime.now().astimezone():%Y-%m-%d %H:%M %Z}",
        audits=sorted(audits, key=lambda audit: (not audit.problem, -len(audit.faults))),
        sections=_SECTIONS,
        most_rows=MOST_ROWS,
        most_open=MOST_OPEN,
    )
