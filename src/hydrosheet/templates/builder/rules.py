"""Validation of inputs, and formats that follow what a cell holds."""

import math
import re
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from hydrosheet.core.quantities import Quantity
from hydrosheet.templates.builder.faults import bounds, takes_number
from hydrosheet.templates.builder.look import MISSING, VERDICTS, padded
from hydrosheet.templates.builder.measure import with_decimals
from hydrosheet.templates.builder.names import Names
from hydrosheet.templates.builder.page import Page, Placed, Region
from hydrosheet.templates.model import Input, UnitsCell

UNITS_NAME = "Units"
_ANY_NUMBER = 1e15


def validation(item: Input, names: Names, sheet: str) -> dict[str, Any] | None:
    if item.choices:
        source: Any = item.choices
        if isinstance(source, str):
            source = "=" + names.find(source, sheet).area.address(sheet)
        return {
            "validate": "list",
            "source": source if isinstance(source, str) else list(source),
            "show_error": item.strict,
            "error_message": "Choose from the list.",
        }
    if item.is_text:
        return None
    low = item.low if item.above is None else item.above
    rule: dict[str, Any] = {"criteria": ">", "value": -_ANY_NUMBER}
    if low is not None and item.high is not None:
        least = low if item.above is None else low + (1 if item.whole else 1e-12)
        rule = {"criteria": "between", "minimum": least, "maximum": item.high}
    elif low is not None:
        rule = {"criteria": ">=" if item.above is None else ">", "value": low}
    elif item.high is not None:
        rule = {"criteria": "<=", "value": item.high}
    message = f"Type a {'whole number' if item.whole else 'number'}, without its unit."
    return rule | {
        "validate": "integer" if item.whole else "decimal",
        "error_message": f"{message} It must be {bounds(item)}." if bounds(item) else message,
    }


def conditions(
    page: Page, names: Names, formats: dict[Placed, str], units: Placed | None
) -> list[tuple[Region, str, dict[str, Any]]]:
    """Conditional formats: the cells, a test written for the first of them, and the format."""
    found = []
    for placed in page.placed:
        area, item = placed.area, placed.item
        first = xl_rowcol_to_cell(area.top, area.left)
        if getattr(item, "verdict", False):
            found += [(area, f'=LEFT({first},{len(w)})="{w}"', f) for w, f in VERDICTS.items()]
        if units:
            found += _digits_by_units(placed, formats[placed], units)
    if names.shared:
        found += [(area, test, MISSING) for area, test in _missing(page)]
    return found


def _missing(page: Page) -> list[tuple[Region, str]]:
    """Inputs, with a test for their being blank though needed, or text though a number."""
    rows = {
        column: [c.area for c in table.columns.values() if isinstance(c.item, Input)]
        for table in page.tables
        if table.table.room or table.table.optional
        for column in table.columns.values()
    }
    found = []
    for placed in page.inputs:
        first = xl_rowcol_to_cell(placed.area.top, placed.area.left)
        if takes_number(placed.item):
            found.append((placed.area, f'=AND(ISTEXT({first}),{first}<>"")'))
        if not placed.item.optional:
            test = f'{first}=""'
            if placed in rows:
                cells = (xl_rowcol_to_cell(a.top, a.left, col_abs=True) for a in rows[placed])
                test = f"AND({test},COUNTA({','.join(cells)})>0)"
            found.append((placed.area, f"={test}"))
    return found


def _digits_by_units(
    placed: Placed, number_format: str, units: Placed
) -> list[tuple[Region, str, dict[str, Any]]]:
    """Keep a result's precision when its unit changes: 12.3 L/s is 0.0123 m³/s, not 0.0."""
    quantity, cell = placed.item.unit, units.item
    fixed = re.fullmatch(r"#,##0\.?(0*)", number_format)
    if not isinstance(quantity, Quantity) or not fixed or not isinstance(cell, UnitsCell):
        return []
    measured = placed.item.digits is None and not placed.item.like
    usual = cell.value if measured and cell.value in cell.choices else cell.usual
    by_decimals: dict[int, list[str]] = {}
    for name in map(str, cell.choices):
        ratio = quantity.unit(name).size / quantity.unit(usual).size
        shift = math.floor(math.log10(ratio) + 0.6)  # so that feet keep the decimals of metres
        by_decimals.setdefault(max(len(fixed[1]) + shift, 0), []).append(name)
    by_decimals.pop(len(fixed[1]), None)
    address = units.area.address(placed.area.sheet)
    # Excel's plain conditional formats cannot look at another sheet, except through a name.
    address = address if units.area.sheet == placed.area.sheet else UNITS_NAME
    return [
        (
            placed.area,
            "=OR(" + ",".join(f'{address}="{name}"' for name in sets) + ")",
            {"num_format": padded(with_decimals(decimals))},
        )
        for decimals, sets in by_decimals.items()
    ]
