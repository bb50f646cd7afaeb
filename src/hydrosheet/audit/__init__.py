"""Verifying the hydraulics in existing workbooks. It also exports `convert`, from `rewrite`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hydrosheet.audit.findings import Audit, Finding
    from hydrosheet.audit.reports.page import write_report
    from hydrosheet.audit.verification import verify
    from hydrosheet.rewrite.changes import Conversion
    from hydrosheet.rewrite.conversion import convert

__all__ = ["Audit", "Conversion", "Finding", "convert", "verify", "write_report"]

# Imported on demand, so that the other commands start without them.
_MODULES = {
    "Audit": "audit.findings",
    "Conversion": "rewrite.changes",
    "Finding": "audit.findings",
    "convert": "rewrite.conversion",
    "verify": "audit.verification",
    "write_report": "audit.reports.page",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"hydrosheet.{_MODULES[name]}"), name)
