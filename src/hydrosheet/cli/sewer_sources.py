"""Finding a sewer in a file: by the call that designs it, or as a plain table of pipes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from hydrosheet.calc.sewers.grade_line import GradeLine, Losses
from hydrosheet.calc.sewers.grade_line_tables import REACHES
from hydrosheet.calc.sewers.wall import Wall
from hydrosheet.cells.arguments import read_cell, read_ranges
from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.headings import find_header
from hydrosheet.cells.values import Grid
from hydrosheet.core.declaration import UNITS
from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.text import listing, look_up, quote
from hydrosheet.core.working import Working, caution
from hydrosheet.files.csv_table import parse_csv
from hydrosheet.files.limits import read_file
from hydrosheet.files.text import decode
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.arguments import Calls
from hydrosheet.formulas.child_process import compute_apart
from hydrosheet.formulas.computed import Computed
from hydrosheet.templates.builder.defined_names import VERDICT
from hydrosheet.templates.carrying.format_2 import named_cell

_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf\x11\xe0")
_SETTINGS = ("n", "method", "loss_k", "bench", "roughness", "gamma", "viscosity")

Given = dict[str, Any]  # the cells for SEWER_GRADE_LINE, by argument


class SewerFile(NamedTuple):
    units: str
    given: Given

    def grade_line(self) -> GradeLine:
        """Read and checked just as in a cell."""
        argument = {each.name: each for each in functions()["SEWER_GRADE_LINE"].parameters}
        token = units_in_use.set(self.units)
        try:
            cell = {n: read_cell(argument[n], self.given.get(n), self.units) for n in _SETTINGS}
            rows = read_ranges({argument["reaches"]: self.given["reaches"]}, self.units)["reaches"]
            wall = Wall(cell["n"], cell["roughness"], cell["gamma"], cell["viscosity"])
            return GradeLine(rows, wall, Losses(cell["method"], cell["loss_k"], cell["bench"]))
        finally:
            units_in_use.reset(token)


def read_sewer(path: Path, units: str, sheet: str, n: float) -> SewerFile:
    """`units` and `n` are for a table that gives none."""
    data, label = read_file(path), str(path)
    if data.startswith(_WORKBOOK_STARTS):
        given = _in_workbook(read_book(data, label), sheet)
    else:
        given = {"reaches": parse_csv(decode(data, label), label)}
    own = read_cell(UNITS, given["units"], "SI") if "units" in given else ""
    if own and units and own != units:
        raise FileError(f"{label} is in {quote(own)}: leave out --units")
    if own and n:
        raise FileError(f"{label} gives its own law of flow: leave out --n")
    return SewerFile(own or units or "SI", {"n": n} | given)


def _in_workbook(book: Book, sheet: str) -> Given:
    sheets = list(book.sheets)
    if sheet:
        sheets = [look_up("sheet", sheet, {name: name for name in sheets})]
    computed = compute_apart(book)
    _heed_verdict(book, computed)
    calls = Calls(book, computed)
    readers: dict[str, Callable[[Given], Given]] = {
        "SEWER_GRADE_LINE": _of_grade_line,
        "SEWER_DESIGN": _of_design,
    }
    for name, read in readers.items():
        names = [argument.name for argument in functions()[name].arguments]
        found = {
            where: read(dict.fromkeys(names) | dict(zip(names, args, strict=False)))
            for where, args in calls.of(name, sheets)
        }
        if found:
            return _only(book, found)
    grids = {name: computed.grid(name, book.sheets[name].extent()) for name in sheets}
    tables = {name: {"reaches": grid} for name, grid in grids.items() if _holds_pipes(grid)}
    if not tables:
        raise FileError(
            f"{book.label} holds no sewer: no call of SEWER_DESIGN or SEWER_GRADE_LINE, and no "
            "table headed from, to, length, diameter, invert_from, invert_to and design_flow"
        )
    return _only(book, tables)


def _heed_verdict(book: Book, computed: Computed) -> None:
    """A design sheet that cannot trust its own inputs makes no model. One that fails may."""
    spots = [spot for name in VERDICT.values() if (spot := named_cell(book, name))]
    if len(spots) == 2:
        word, reason = (computed.value(*spot) for spot in spots)
        if word not in ("PASS", "FAIL"):
            raise FileError(f"{book.label} is {word}: {reason}")
        caution(word == "FAIL", f"the design fails its checks. {reason}")


def _only(book: Book, found: dict[str, Given]) -> Given:
    first = next(iter(found.values()))
    if any(given != first for given in found.values()):
        raise FileError(
            f"{book.label} holds several sewers, at {listing(found, 4)}: choose one with --sheet, "
            "or copy it to a workbook of its own"
        )
    return first


def _of_grade_line(given: Given) -> Given:
    return {name: given[name] for name in ("reaches", "units", *_SETTINGS)}


def _of_design(given: Given) -> Given:
    pipes = call_with(Working(), "SEWER_DESIGN", list((given | {"output": "pipes"}).values()))
    return {"reaches": pipes, "units": given["units"], "viscosity": given["viscosity"]}


def _holds_pipes(grid: Grid) -> bool:
    try:
        find_header("reaches", REACHES, grid)
    except HydroError:
        return False
    return True
