"""Finding a network in a workbook: by the call that solves it, or by its header rows."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import chain, groupby
from typing import Any, NamedTuple

from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.day.tables import TABLES
from hydrosheet.calc.networks.laws import FRICTIONS
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.headings import match_heading
from hydrosheet.cells.numbers import read_text
from hydrosheet.cells.values import Cell, Grid, is_blank
from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.core.kinds import Table
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.text import fold, listing, look_up, quote
from hydrosheet.files.network_file import NetworkFile, Point
from hydrosheet.files.xlsx.address import Area, Position, place
from hydrosheet.files.xlsx.book import Book, grid_of
from hydrosheet.files.xlsx.calls import as_call
from hydrosheet.files.xlsx.formula import Token, tokens

Values = Mapping[str, dict[Position, Cell]]
Calls = dict[tuple[Any, ...], tuple[str, Position]]  # each set of `_ARGUMENTS`, and a cell with it

BENDS = "Bends"  # the sheet on which an imported workbook keeps the shape of its links
_STEADY = ("HARDY_CROSS", "NETWORK_CHECK", "HARDY_CROSS_STEPS")
_THROUGH_TIME = ("NETWORK_DAY", "NETWORK_AT")
_ARGUMENTS = (*TABLES, "units", "viscosity", "friction")
# The tables of a day, each with the columns by which its header is known.
_DAY_MARKS = {
    "rules": [{"clause", "quantity"}],
    "controls": [{"link", trigger} for trigger in ("below", "above", "hour", "clock")],
    "tanks": [{"id", "max_level"}],
    "energy": [{"pump", "efficiency"}, {"pump", "price"}],
    "patterns": [{"hour", "factor"}, {"pattern", "factor"}],
    "options": [{"hours"}, {"step"}, {"start_clock"}, {"required_pressure_head"}, {"price"}],
}
_NODE_DATA = {"demand", "elevation", "head"}


class Range(NamedTuple):
    sheet: str
    area: Area

    def address(self, row: int, column: int) -> str:
        return place(self.sheet, (self.area.top + row, self.area.left + column))


def network_in(
    book: Book,
    computed: Callable[[], Values],
    units: str = "",
    sheet: str = "",
    through_time: bool = False,
) -> NetworkFile:
    """`computed` gives fresh values, and is called only if formulas feed the network.

    `units` are those of columns that name none. `sheet` chooses among several networks.
    """
    names = [look_up("sheet", sheet, {name: name for name in book.sheets})] if sheet else None
    saved = {name: each.values for name, each in book.sheets.items()}
    computed = cache(computed)
    steady, day = (
        _from_calls(book, names or list(book.sheets), f) for f in (_STEADY, _THROUGH_TIME)
    )
    # A design sheet whose day is turned off shows nothing where it calls for it.
    if through_time and steady and day and not _all_blank(computed(), day):
        steady = {}
    given = _the_one(book, steady or day)
    given = given or _from_headers(book, saved, names, through_time)
    ranges = {name: where for name, where in given.items() if isinstance(where, Range)}
    values = computed() if any(_has_formulas(book, r) for r in ranges.values()) else saved
    grids = {name: grid_of(values.get(s, {}), s, area) for name, (s, area) in ranges.items()}
    cells = given | {name: grid[0][0] for name, grid in grids.items()}
    own = read_text("units", cells.get("units") or None)
    if own and units and unit_set(own) != units:
        raise FileError(f"{book.label} is in {quote(own)}: leave out --units")
    found = NetworkFile(
        book.label,
        unit_set(own or units or "SI"),
        {name: grid for name, grid in grids.items() if name in TABLES},
        cells.get("viscosity"),
        addresses={name: where.address for name, where in ranges.items()},
    )
    found.bends = _bends(saved.get(BENDS, {}))
    if values is not saved:
        found.notes += _doubts_of_template(book, values)
    if friction := read_text("friction", cells.get("friction") or None):
        names_of = {name: name for name in FRICTIONS} | dict(tables.FRICTION.aliases)
        found.options["friction"] = look_up("friction", friction, names_of)
    return found


def _bends(cells: dict[Position, Cell]) -> dict[str, list[Point]]:
    """From the rows that hold a link, an x and a y in the first three columns."""
    bends: dict[str, list[Point]] = {}
    for row in sorted({row for row, _ in cells}):
        link, x, y = (cells.get((row, column)) for column in (1, 2, 3))
        if isinstance(link, str | float) and isinstance(x, float) and isinstance(y, float):
            bends.setdefault(read_text("link", link), []).append((x, y))
    return bends


def _doubts_of_template(book: Book, values: Values) -> list[str]:
    """A design sheet knows when its tables are not whole, as with rows past their end."""
    said = []
    for name in ("hydrosheet_verdict", "hydrosheet_verdict_note"):
        defined = book.name(name, "")
        where = defined and _meaning(book, "", list(tokens(defined.formula)), name)
        if not isinstance(where, Range):
            return []
        said.append(values[where.sheet].get((where.area.top, where.area.left)))
    return [] if said[0] in ("PASS", "FAIL") else [f"the sheet's verdict is {said[0]}. {said[1]}"]


def _has_formulas(book: Book, where: Range) -> bool:
    sheet = book.sheets[where.sheet]
    spilled = any(where.area.meets(area) for area in sheet.arrays.values())
    return spilled or any(map(where.area.holds, sheet.formulas))


def _from_calls(book: Book, sheets: list[str], solvers: tuple[str, ...]) -> Calls:
    """The networks that are given to the first of the `solvers` which the sheets call."""
    found: dict[str, Calls] = {name: {} for name in solvers}
    for sheet in sheets:
        for at, formula in book.sheets[sheet].formulas.items():
            for function, parts in _calls(formula, solvers):
                names = (argument.name for argument in functions()[function].arguments)
                given, where = dict(zip(names, parts, strict=False)), place(sheet, at)
                meant = tuple(_meaning(book, sheet, given.get(n, []), where) for n in _ARGUMENTS)
                if isinstance(meant[0], Range) and isinstance(meant[1], Range):
                    found[function].setdefault(meant, (sheet, at))
    return next(filter(None, found.values()), {})


def _all_blank(values: Values, calls: Calls) -> bool:
    return all(is_blank(values[sheet].get(at)) for sheet, at in calls.values())


def _the_one(book: Book, calls: Calls) -> dict[str, Any]:
    if len(calls) > 1:
        raise FileError(
            f"{book.label} solves several networks, at "
            f"{listing((place(*cell) for cell in calls.values()), 4)}: "
            "choose one with --sheet, or copy it to a workbook of its own"
        )
    return dict(zip(_ARGUMENTS, next(iter(calls)), strict=True)) if calls else {}


def _calls(formula: str, solvers: tuple[str, ...]) -> Iterator[tuple[str, list[list[Token]]]]:
    """Each call of a solver, with the tokens of each argument."""
    if "HARDY" not in (letters := formula.upper()) and "NETWORK" not in letters:
        return
    parts = [token for token in tokens(formula) if token.kind != "space"]
    for start, call in enumerate(map(as_call, parts)):
        if call and call.name in solvers:
            depth, arguments = 1, [list[Token]()]
            for token in parts[start + 2 :]:
                depth += (token.kind == "open") - (token.kind == "close")
                if not depth:
                    break
                if token.kind == "comma" and depth == 1:
                    arguments.append([])
                else:
                    arguments[-1].append(token)
            yield call.name, arguments


def _meaning(book: Book, sheet: str, parts: list[Token], where: str, depth: int = 0) -> Any:
    """A range or a constant; None for an argument that is left out."""
    if not parts:
        return None
    kind, (owner, text) = parts[0].kind if len(parts) == 1 else "", parts[0].split()
    if kind == "text":
        return text[1:-1].replace('""', '"')
    if kind == "number":
        return float(text)
    if kind in ("cell", "range") and (on := book.sheet(owner or sheet)):
        area = Area.parse(text.replace("$", ""))
        return Range(on.name, area._replace(bottom=max(area.top, min(area.bottom, on.extent()[2]))))
    if kind == "name" and depth < 5 and (defined := book.name(text, owner or sheet)):
        return _meaning(book, sheet, list(tokens(defined.formula)), where, depth + 1)
    for table in book.tables if kind == "table" else ():
        if text.lower() == f"{table.name}[#all]".lower():
            return Range(table.sheet, table.area)
    shown = quote("".join(token.text for token in parts))
    raise FileError(f"{book.label}, {where}: {shown} must be a plain range, a name or a constant")


def _from_headers(
    book: Book, values: Values, sheets: list[str] | None, through_time: bool
) -> dict[str, Any]:
    found: dict[str, list[Range]] = {}
    for sheet in sheets or [name for name, each in book.sheets.items() if not each.hidden]:
        for kind, area in _blocks(values[sheet]):
            if through_time or kind not in _DAY_MARKS:
                found.setdefault(kind, []).append(Range(sheet, area))
    for kind, wanted in (("pipes", "id, from, to"), ("nodes", "id, and demand, elevation or head")):
        if kind not in found:
            raise FileError(f"{book.label} has no table of {kind}, with the headings {wanted}")
    for kind, ranges in found.items():
        if len(ranges) > 1:
            raise FileError(
                f"{book.label} has several tables of {kind}, at "
                f"{listing(place(*where) for where in ranges)}: make them one"
            )
    return {kind: ranges[0] for kind, ranges in found.items()}


def _blocks(cells: dict[Position, Cell]) -> Iterator[tuple[str, Area]]:
    """Each table on a sheet, from its header down to the next; and a labelled units cell."""
    rows: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in sorted(cells.items(), key=lambda item: item[0]):
        if not is_blank(cell):
            rows.setdefault(row, {})[column] = cell
    headers: list[tuple[str, Area]] = []
    for row, filled in rows.items():
        runs = [
            [column for _, column in run]
            for _, run in groupby(enumerate(filled), lambda pair: pair[1] - pair[0])
        ]
        kinds = [(_kind([filled[column] for column in run]), run) for run in runs]
        if len(runs) > 1 and sum(bool(kind) for kind, _ in kinds) < 2:  # a gap within one header
            whole = _kind(list(filled.values()))
            kinds = [(whole, list(filled))] if whole else kinds
        headers += [(kind, Area(row, run[0], row, run[-1])) for kind, run in kinds if kind]
        for column, cell in filled.items():
            if isinstance(cell, str) and (kind := _setting(cell, filled.get(column + 1))):
                yield kind, Area.at((row, column + 1))
    for kind, header in headers:
        below = [(k, a) for k, a in headers if a.top > header.top and _overlap(a, header)]
        if any(k == kind and a[1::2] == header[1::2] and a.top < header.top for k, a in headers):
            continue  # the header again, further down its own table
        stop = min((a.top for k, a in below if k != kind), default=max(rows) + 1)
        widths = {
            row: sum(header.left <= column <= header.right for column in filled)
            for row, filled in rows.items()
            if header.top <= row < stop
        }
        last = max(widths)
        if stop <= max(rows) and widths[last] == 1 and last - 1 not in widths:
            last -= 1  # the title of the next table
        yield kind, header._replace(bottom=last)


def _overlap(one: Area, other: Area) -> bool:
    return one.left <= other.right and other.left <= one.right


def _setting(label: str, value: Cell) -> str:
    word = fold(label[:40].partition("(")[0])
    if word in ("viscosity", "kinematic viscosity") and isinstance(value, float):
        return "viscosity"
    if word not in ("units", "flow units") or not isinstance(value, str):
        return ""
    try:
        unit_set(value)
    except HydroError:
        return ""
    return "units"


def _kind(row: list[Cell]) -> str:
    """Which table a row is the header of, or ""."""
    if len(row) < 2 or not all(isinstance(cell, str) for cell in row):
        return ""
    # On a sheet, among tables of any sort, only one with no unknown heading is taken for a day's.
    if (kind := _day_kind(row)) and len(_columns(TABLES[kind], row)) == len(row):
        return kind
    pipes, device = _columns(tables.PIPES, row), _columns(tables.DEVICES, row)
    if {"from", "to"} <= device and "length" not in pipes and "resistance" not in pipes:
        return "devices" if {"type", "head", "power", "pressure_head"} & device else "pipes"
    if pipes:
        return "pipes"
    return "nodes" if _NODE_DATA & _columns(tables.NODES, row) else ""


def _day_kind(row: list[Cell]) -> str:
    for kind, marks in _DAY_MARKS.items():
        columns = _columns(TABLES[kind], row)
        if any(mark <= columns for mark in marks):
            return kind
    return ""


def _columns(table: Table, row: list[Cell]) -> set[str]:
    """Those that a row of headings names, if it has all that the table requires.

    Whatever else is wrong with the header is left for the reading of the table to say.
    """
    headings = (match_heading(table, at, str(cell)) for at, cell in enumerate(row))
    columns = {heading.column.name for heading in headings if heading}
    required = {column.name for column in table.columns if column.required}
    return columns if required <= columns else set()


def table_kind(grid: Grid) -> str:
    """Which table of a network it is, by its header; "" if that does not say."""
    rows = [[cell for cell in row if not is_blank(cell)] for row in grid[:20]]
    outlets = ("devices" for row in rows if {"type", "from"} <= _columns(tables.DEVICES, row))
    return next(filter(None, chain(map(_kind, rows), outlets, map(_day_kind, rows))), "")
