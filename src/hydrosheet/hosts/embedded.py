"""The embedded engine: computing a workbook with no spreadsheet program."""

from hydrosheet.formulas.recalculation import compute

__all__ = ["compute"]
