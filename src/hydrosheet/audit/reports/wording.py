"""Words and figures that the terminal, the report and the sheet of changes have in common."""

from hydrosheet.audit.findings import Audit, Finding, Line
from hydrosheet.core.text import counted as counted

_TITLES = {
    **{"darcy_weisbach": "Darcy-Weisbach", "hazen_williams": "Hazen-Williams"},
    **{"swamee_jain": "Swamee-Jain", "hardy_cross": "Hardy Cross", "reynolds": "Reynolds number"},
    **{"froude": "Froude number", "chezy": "Chézy", "call": "Call of a function"},
}


def law_title(law: str) -> str:
    """
    >>> law_title("hazen_williams"), law_title("pump_power")
    ('Hazen-Williams', 'Pump power')
    """
    return _TITLES.get(law, law.replace("_", " ").capitalize())


def speaker(line: Line) -> Finding:
    """The cell that is shown for a column: the worst, or the first of those that are as bad."""
    return max(line.findings, key=lambda finding: round(abs(finding.error), 6))


def percent(share: float | None) -> str:
    """A change, given as a share of the old value.

    >>> [percent(share) for share in (0.00213, -0.236, 9.0, 0.0, None)]
    ['+0.213%', '-23.6%', '×10', 'none', '']
    """
    if not share:
        return "" if share is None else "none"
    if abs(share) < 1e-6:
        return "under 0.0001%"
    return f"{100 * share:+.3g}%" if abs(share) < 0.5 else f"×{1 + share:.3g}"


def by_heading(audit: Audit) -> dict[str, list[Line]]:
    """The lines under each verdict, worst first."""
    found: dict[str, list[Line]] = {}
    for line in audit.lines():
        found.setdefault(line.worst.heading, []).append(line)
    return found
