"""A computed workbook, as either engine returns it."""

from dataclasses import dataclass, field

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.files.xlsx.address import Area, Position, position
from hydrosheet.files.xlsx.book import Book, Sheet, grid_of
from hydrosheet.files.xlsx.opening import on_opening
from hydrosheet.files.xlsx.parts import Parts
from hydrosheet.files.xlsx.patch import change_cells


@dataclass
class Computed:
    """Each mapping is by sheet, then by cell.

    `values` holds every cell that is not blank, inputs too. A cell that could not be computed
    is not there but in `uncomputed`, with the reason. `arrays` has the range of each dynamic
    array that no longer fills the one it was saved with. `origins` gives the cell in which the
    trouble starts, for each that only passes on an error or depends on an uncomputed cell.
    `warnings` are those of our functions, such as a method used outside its range.
    """

    engine: str
    values: dict[str, dict[Position, Cell]]
    uncomputed: dict[str, dict[Position, str]] = field(default_factory=dict)
    arrays: dict[str, dict[Position, Area]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: dict[tuple[str, Position], list[str]] = field(default_factory=dict)
    origins: dict[str, dict[Position, tuple[str, Position]]] = field(default_factory=dict)

    def value(self, sheet: str, cell: str | Position) -> Cell:
        """A cell's value; #N/A with the reason if it could not be computed."""
        at = position(cell)
        if reason := self.uncomputed.get(sheet, {}).get(at):
            return CellError("#N/A", f"not computed: {reason}")
        return self.values[sheet].get(at)

    def grid(self, sheet: str, area: str | Area) -> Grid:
        area = Area.parse(area) if isinstance(area, str) else area
        missing = {at: self.value(sheet, at) for at in self.uncomputed.get(sheet, {})}
        return grid_of(self.values[sheet] | missing if missing else self.values[sheet], sheet, area)

    def errors(self) -> list[tuple[str, Position, CellError]]:
        """Every cell that is an error or could not be computed, in the order of the workbook."""
        found = []
        for sheet, values in self.values.items():
            cells = [at for at, value in values.items() if isinstance(value, CellError)]
            for at in sorted({*cells, *self.uncomputed.get(sheet, ())}):
                if isinstance(error := self.value(sheet, at), CellError):
                    found.append((sheet, at, error))
        return found


def result_cells(sheet: Sheet, computed: Computed) -> set[Position]:
    """The cells that formulas fill, or filled when the workbook was saved."""
    resized = computed.arrays.get(sheet.name, {})
    areas = [*sheet.arrays.values(), *resized.values(), *sheet.data_tables]
    return {*sheet.formulas, *(at for area in areas for at in area.cells())}


@seldom_collecting()
def store(book: Book, computed: Computed, *, to_hand_on: bool = False) -> bytes:
    """The workbook with fresh results. A cell that could not be computed is left with none.

    With `to_hand_on`, Excel computes it on opening only if there is such a cell.
    """
    changed: dict[str, dict[Position, Cell]] = {}
    for name, sheet in book.sheets.items():
        fresh, saved = computed.values[name], sheet.values
        changed[name] = {
            at: fresh.get(at)
            for at in sorted(result_cells(sheet, computed))
            if not _same(fresh.get(at), saved.get(at))
        }
    parts = Parts(book.package)
    change_cells(parts, book, changed, {}, computed.arrays)
    if to_hand_on:
        parts |= on_opening(book.package, compute=any(computed.uncomputed.values()))
    return parts.packed()


def _same(one: Cell, other: Cell) -> bool:
    if isinstance(one, CellError) and isinstance(other, CellError):
        return one.code == other.code
    return one == other and isinstance(one, bool) == isinstance(other, bool)
