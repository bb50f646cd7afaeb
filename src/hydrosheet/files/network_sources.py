"""Reading a network from whichever kind of file holds it."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hydrosheet.calc.networks.day.tables import TABLES
from hydrosheet.cells.values import CellError, Grid
from hydrosheet.core.errors import FileError
from hydrosheet.core.working import Working, listening
from hydrosheet.files.csv_table import parse_csv
from hydrosheet.files.inp.reader import read_inp
from hydrosheet.files.limits import read_file
from hydrosheet.files.network_file import NetworkFile
from hydrosheet.files.network_sheets import Values, network_in, table_kind
from hydrosheet.files.text import code_page_note, decode, decode_as
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.reader import read_book

_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf\x11\xe0")
_INP_SECTION = re.compile(r"^[ \t]*\[ *(PIPE|JUNC|TITL|OPTI)", re.I | re.M)


def read_network(
    paths: Sequence[Path],
    compute: Callable[[Book], Any],
    units: str = "",
    sheet: str = "",
    encoding: str = "",
    through_time: bool = False,
) -> NetworkFile:
    """An .inp file or a workbook, known by its contents, or a CSV file for each table.

    `compute` is the engine that works out a workbook's formulas. `through_time` prefers a
    workbook's day to its steady network, if it has both.
    """
    if len(paths) > 1:
        return _from_csv(paths, units, encoding)
    data, label = read_file(paths[0]), str(paths[0])
    if data.startswith(_WORKBOOK_STARTS):
        book = read_book(data, label)
        found = network_in(book, lambda: _fresh(compute(book)), units, sheet, through_time)
        found.title = paths[0].stem
        return _checked(found)
    if paths[0].suffix.lower() != ".inp" and not _INP_SECTION.search(decode(data, label)):
        raise FileError(
            f"{label} is neither an EPANET file nor a workbook. "
            "For CSV, give two files: the pipes and the nodes"
        )
    if units:
        raise FileError(f"{label} names its own units: leave out --units")
    return read_inp(paths[0], encoding)


def _checked(found: NetworkFile) -> NetworkFile:
    """Refuse tables that make no network, and note what is doubtful in them."""
    with listening(Working()) as working:
        _ = found.model
    found.notes += working.warnings
    return found


def _fresh(computed: Any) -> Values:
    """A cell that could not be computed must not pass for a blank."""
    return {
        sheet: cells
        | {at: CellError("#N/A", why) for at, why in computed.uncomputed.get(sheet, {}).items()}
        for sheet, cells in computed.values.items()
    }


def _from_csv(paths: Sequence[Path], units: str, encoding: str) -> NetworkFile:
    """Each file is known by its header, or else by its place: pipes, then nodes."""
    if len(paths) > len(TABLES):
        raise FileError(f"give at most {len(TABLES)} CSV files, one each of: {', '.join(TABLES)}")
    texts = [decode_as(read_file(path), str(path), encoding) for path in paths]
    grids = [parse_csv(text, str(path)) for path, (text, _) in zip(paths, texts, strict=True)]
    kinds = [table_kind(grid) for grid in grids]
    unclaimed = [kind for kind in ("pipes", "nodes") if kind not in kinds]
    tables: dict[str, Grid] = {}
    for path, kind, grid in zip(paths, kinds, grids, strict=True):
        if kind in tables:
            raise FileError(f"{path} is a second table of {kind}")
        if not kind and not unclaimed:
            raise FileError(f"the header of {path} is not that of any table of a network")
        tables[kind or unclaimed.pop(0)] = grid
    for kind in ("pipes", "nodes"):
        if kind not in tables:
            raise FileError(f"none of the files is a table of {kind}")
    found = _checked(NetworkFile(", ".join(path.stem for path in paths), units or "SI", tables))
    guessed = " and ".join(sorted({page for _, page in texts if page}))
    found.notes += code_page_note(guessed, [*found.network.node_ids, *found.network.link_ids])
    return found
