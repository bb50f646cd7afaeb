"""HS_FIT: a table in an array range of a fixed size."""

from typing import Annotated, Any

from hydrosheet.cells.values import MOST_CELLS, CellError, Grid, as_grid, is_blank, pass_on_error
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Number, Raw, TableResult
from hydrosheet.core.quantities import NUMBER


@declare(
    topic="Help",
    formula='the result, padded with "" to the size of the range',
    source="hydrosheet",
    example=([["id", "flow"], ["P1", 12.5]], 3),
    rowwise=True,
)
def hs_fit(
    result: Annotated[Any, Raw("A call that gives a table")],
    rows: Annotated[Real, Number(NUMBER, "Rows in the array range", least=1, whole=True)],
    columns: Annotated[
        Real, Number(NUMBER, "Columns in it, if not as many as the table has", least=1, whole=True)
    ] = 0.0,
) -> Annotated[Grid, TableResult("The table, filled out with empty text")]:
    """Fit a table to an array range of a fixed size, with no #N/A around it and nothing cut off.

    It is for spreadsheets in which results do not spill. A table that is too large is an error.
    """
    grid = as_grid("result", result)
    if len(grid) == len(grid[0]) == 1:
        pass_on_error("result", grid[0][0])
    room = int(rows), int(columns) or len(grid[0])
    if room[0] * room[1] > MOST_CELLS:
        raise DomainError(f"the range has more than {MOST_CELLS:,} cells")
    filled = [(i, j) for i, row in enumerate(grid) for j, c in enumerate(row) if not is_blank(c)]
    fitted: Grid = [[""] * room[1] for _ in range(room[0])]
    for axis, what in enumerate(("rows", "columns")):
        needed = max((place[axis] + 1 for place in filled), default=0)
        if needed > room[axis]:
            raise DomainError(
                f"the result has {needed} {what}; the range has room for {room[axis]}"
            )
    for i, j in filled:
        fitted[i][j] = _sound(grid[i][j])
    return fitted


def _sound(cell: Any) -> Any:
    if isinstance(cell, CellError):
        return CellError(cell.code, cell.reason or "the table holds this error")
    if isinstance(cell, str):
        return cell
    if isinstance(cell, int | float) and abs(cell) < 1e308:
        return float(cell)
    return CellError("#VALUE!", "the table holds a value that is neither a number nor text")
