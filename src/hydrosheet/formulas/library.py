"""IronCalc, as the library of worksheet functions.

It is asked for one function at a time, with the arguments already worked out. It cannot be given
whole workbooks: it drops brackets when it loads a file, and cannot call our functions.
"""

import math
from functools import lru_cache
from itertools import count
from typing import Any

from hydrosheet.cells.values import ERROR_CODES, Cell, CellError, Grid
from hydrosheet.files.xlsx.address import Area
from hydrosheet.formulas.values import SKIPPED, Array, Unsupported

# The library counts up to these arguments, one by one, and cannot be interrupted.
_COUNTED = {"FACT": 0, "FACTDOUBLE": 0, "DB": 3, "CUMIPMT": 4, "CUMPRINC": 4}
_COUNTED |= dict.fromkeys(("BESSELI", "BESSELJ", "BESSELK", "BESSELY"), 1)
_COUNTED |= dict.fromkeys(("COMBIN", "COMBINA", "PERMUT"), 1)
_MOST_COUNTED = 10_000_000


@lru_cache(maxsize=64, typed=True)
def call(name: str, *arguments: Any) -> Cell | Array:
    """An error comes with no reason."""
    import ironcalc

    if name in _COUNTED and arguments[_COUNTED[name]] > _MOST_COUNTED:
        raise Unsupported(f"the embedded engine cannot compute {name} for so large a number")
    model = ironcalc.create("call", "en", "UTC", "en")
    arrays = [argument for argument in arguments if type(argument) is Array]
    # Whole columns end together, where the longest runs out of values.
    height = max((len(a.rows) if a.ends_blank() else a.height for a in arrays), default=1)
    try:
        written, column = [], 1
        for argument in arguments:
            if argument is SKIPPED:
                written.append("")
            elif type(argument) in (float, bool):
                written.append(repr(argument).upper())
            else:
                rows = argument.cut(height).grid() if type(argument) is Array else [[argument]]
                written.append(_write(model, rows, column))
                column += len(rows[0])
        model.update_cell_with_formula(0, 1, column, f"={name}({','.join(written)})")
        model.evaluate()
        rows = _read(model, name, column)
    except (KeyboardInterrupt, MemoryError, Unsupported):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        if isinstance(error, SystemExit):
            raise
        raise Unsupported(f"the embedded engine failed in {name}") from None
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else Array(rows)


def _write(model: Any, rows: Grid, left: int) -> str:
    """Put values in the model, and give their address."""
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells, left):
            if type(cell) is float:
                model.update_cell_with_number(0, row, column, cell)
            elif type(cell) is str:
                model.update_cell_with_text(0, row, column, cell)
            elif type(cell) is bool:
                model.update_cell_with_bool(0, row, column, cell)
            elif cell is not None:
                code = cell.code if cell.code in ERROR_CODES else "#VALUE!"
                model.update_cell_with_formula(0, row, column, f"={code}")
    return str(Area.at((1, left), len(rows), len(rows[0])))


def _read(model: Any, name: str, left: int) -> Grid:
    """The result that spills from the first row."""
    below = next(row for row in count(2) if model.is_empty_cell(0, row, left))
    beyond = next(column for column in count(left + 1) if model.is_empty_cell(0, 1, column))
    return [
        [_value(model, name, row, column) for column in range(left, beyond)]
        for row in range(1, below)
    ]


def _value(model: Any, name: str, row: int, column: int) -> Cell:
    value = model.get_cell_value(0, row, column)
    if type(value) is float:
        return value + 0.0 if math.isfinite(value) else CellError("#NUM!")
    if type(value) is not str or "Error" not in str(model.get_cell_type(0, row, column)):
        return value
    if value not in ERROR_CODES - {"#SPILL!"}:
        raise Unsupported(f"the embedded engine cannot compute {name} with these arguments")
    return CellError(value)
