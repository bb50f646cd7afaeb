"""An old workbook's inputs, put into today's definition of its template."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from hydrosheet.cells.values import CellError
from hydrosheet.core.errors import FileError, InputError
from hydrosheet.core.quantities import unit_set
from hydrosheet.core.text import counted, quote
from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.book import Book as Workbook
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import Computed
from hydrosheet.formulas.recalculation import compute
from hydrosheet.templates.builder.defined_names import VERDICT
from hydrosheet.templates.builder.faults import TYPED_IN
from hydrosheet.templates.builder.labels import wording
from hydrosheet.templates.carrying import format_1, format_2
from hydrosheet.templates.carrying.found import Found, Spot
from hydrosheet.templates.carrying.strays import shown, strays
from hydrosheet.templates.catalogue import MOST_ROWS, Template, templates
from hydrosheet.templates.converting import in_units
from hydrosheet.templates.filling import filled, inputs_of
from hydrosheet.templates.model import PROJECT_DETAILS, Book, Criterion, Sheet, Table, Text

_SPARE_ROWS = 20
_LISTED = 200  # notes that the new workbook holds; the command prints them all
_TEXTS = ("project", *PROJECT_DETAILS)


@dataclass
class Carried:
    """`notes` say what was not carried over, or needs a look."""

    template: Template
    book: Book
    notes: list[str]


def carry(old: Workbook, template: Template | None, rows: int | None, units: str) -> Carried:
    """`rows` and `units` are those of the new book; by default, enough and the same."""
    found = format_2.read(old) or format_1.read(old)
    if found is None or found.template not in templates():
        raise FileError(f"{old.label} is not one of the design sheets that `hydrosheet new` makes")
    if template and template.name != found.template:
        raise InputError(f"{old.label} is a {found.template} sheet, not a {template.name} sheet")
    template = templates()[found.template]
    reader = _Reader(old, found.notes)
    values = {name: reader.value(spot) for name, spot in found.cells.items()}
    tables = _tables(found, reader)
    typed_in = _units_typed(old, values, units)
    book = _with_room(template, tables, rows)
    data = dict(_lines(book, values, found)) | dict(_columns(book, tables, found))
    book = filled(book, data | {"units": typed_in})
    book, unconverted = in_units(book, units or typed_in, found.symbols)
    notes = [*found.notes, *unconverted, *strays(old, found)]
    return Carried(template, _with_notes(book, old.label, notes), notes)


def verdict_in(contents: bytes, computed: Computed) -> list[object]:
    """The overall verdict of a design sheet that has been built, and its reason."""
    book = read_book(contents)
    spots = (format_2.named_cell(book, name) for name in VERDICT.values())
    return [computed.value(*spot) for spot in spots if spot]


class _Reader:
    def __init__(self, book: Workbook, notes: list[str]) -> None:
        self._book, self._notes = book, notes

    @cached_property
    def _computed(self) -> Computed:
        return compute(self._book)

    def value(self, spot: Spot) -> Any:
        """A number, text or None. Anything else becomes text, at which the new sheet stops."""
        sheet = self._book.sheets[spot.sheet]
        value = sheet.values.get(spot.at)
        if formula := sheet.formulas.get(spot.at):
            if spot.at not in self._computed.uncomputed.get(spot.sheet, {}):
                value = self._computed.value(*spot)
            elif value is None:
                value = "#N/A"
            self._notes.append(
                f"{place(*spot)} held the formula ={formula}. Only its value is carried over."
            )
        if isinstance(value, CellError | bool):
            return getattr(value, "code", str(value).upper())
        if isinstance(value, str):
            return value if value.strip() else None
        if (
            value is not None
            and "yy" in self._book.number_format(*spot).lower()
            and 60 < value < 1e6
        ):
            start = date(1904, 1, 1) if self._book.from_1904 else date(1899, 12, 30)
            return str(start + timedelta(days=value))
        return int(value) if value is not None and value == int(value) else value


Row = dict[str, tuple[Any, Spot]]


def _tables(found: Found, reader: _Reader) -> dict[str, list[Row]]:
    """Each table's rows down to the last that is filled. A row holds its filled cells."""
    tables: dict[str, list[Row]] = {}
    for name, spots in found.columns.items():
        table, _, column = name.partition(".")
        rows = tables.setdefault(table, [{} for _ in spots])
        for row, spot in zip(rows, spots, strict=False):
            if (value := reader.value(spot)) is not None:
                row[column] = value, spot
    for rows in tables.values():
        while rows and not rows[-1]:
            rows.pop()
    return tables


def _units_typed(old: Workbook, values: dict[str, Any], wanted: str) -> str:
    labelled = values.pop("units", None)
    typed = values.pop(TYPED_IN, labelled)
    if typed is None or labelled is None:
        raise FileError(f"{old.label} does not say what its units are: fill in that cell")
    if typed != labelled and not wanted:
        raise InputError(
            f"{old.label} has the units {labelled}, but says that its numbers were typed in "
            f"{typed}: put that right, or convert them from {typed} with --units"
        )
    return unit_set(str(typed))


def _with_room(template: Template, tables: dict[str, list[Row]], rows: int | None) -> Book:
    """The definition, with room in each table that can grow."""
    needed = {name: sum(map(bool, each)) for name, each in tables.items()}
    if max(needed.values(), default=0) > MOST_ROWS:
        raise InputError(f"a table has {max(needed.values()):,} rows: the limit is {MOST_ROWS:,}")
    book = template.book(rows)
    if template.resizable:
        sized = {
            t.name for s in template.book(MOST_ROWS).sheets for t in s.tables if t.room == MOST_ROWS
        }
        longest = max((needed.get(name, 0) for name in sized), default=0)
        if rows is not None and rows < longest:
            raise InputError(
                f"the old sheet has a table of {longest:,} rows: give --rows {longest} or more"
            )
        if rows is None and longest + _SPARE_ROWS > template.usual_rows:
            book = template.book(min(longest + _SPARE_ROWS, MOST_ROWS))

    def enlarged(block: Any) -> Any:
        if isinstance(block, Table) and 0 < block.room < needed.get(block.name, 0):
            return replace(block, room=needed[block.name] + _SPARE_ROWS)
        return block

    return replace(
        book, sheets=[replace(s, blocks=list(map(enlarged, s.blocks))) for s in book.sheets]
    )


def _lines(book: Book, values: dict[str, Any], found: Found) -> Iterator[tuple[str, Any]]:
    """Every input is given a value, so that none keeps that of the sample."""
    items = {name: item for name, item in inputs_of(book) if "." not in name and name != "units"}
    for name in _TEXTS:
        yield name, None if values.get(name) is None else str(values[name])
    for name, item in items.items():
        if name in values or isinstance(item, Criterion):
            yield name, values.get(name)
        elif item.default or (item.choices and not item.optional):
            found.notes.append(
                f"{wording(item)} was not in the old sheet. It is {shown(item.value)}."
            )
        else:
            yield name, None
            if not item.optional:
                found.notes.append(f"{wording(item)} was not in the old sheet: fill it in.")
    for name, value in values.items():
        if value is not None and name not in items and name not in _TEXTS:
            found.notes.append(_left(found.cells[name], value, "is no longer an input"))


def _columns(book: Book, tables: dict[str, list[Row]], found: Found) -> Iterator[tuple[str, Any]]:
    defined = {t.name: t for sheet in book.sheets for t in sheet.tables if t.inputs}
    for name, table in defined.items():
        rows = [row for row in tables.get(name, ()) if row or not table.room]
        for column in table.inputs:
            if f"{name}.{column.name}" in found.columns or not column.default:
                cells = [row.get(column.name, [None])[0] for row in rows[: table.height]]
                yield f"{name}.{column.name}", cells + [None] * (table.height - len(cells))
        for value, spot in (cell for row in rows[table.height :] for cell in row.values()):
            found.notes.append(_left(spot, value, f"is past the table's {table.height} rows"))
    for name, rows in tables.items():
        kept = [column.name for column in defined[name].inputs] if name in defined else []
        for key, (value, spot) in (cell for row in rows for cell in row.items()):
            if key not in kept:
                found.notes.append(_left(spot, value, "is no longer an input"))


def _left(spot: Spot, value: Any, why: str) -> str:
    return f"{place(*spot)} {why}. It held {shown(value)}."


def _with_notes(book: Book, source: str, notes: list[str]) -> Book:
    if not notes:
        return book
    blocks = [Text(f"{nth}. {note[:1000]}") for nth, note in enumerate(notes[:_LISTED], 1)]
    if len(notes) > _LISTED:
        blocks.append(
            Text(f"And {counted(len(notes) - _LISTED, 'other')}, as the command printed.")
        )
    method = (
        f"The inputs were carried over from {quote(source)}. Delete this sheet once it is read."
    )
    sheet = Sheet("To look at", "What was not carried over", [Text(method), *blocks])
    return replace(book, sheets=[*book.sheets, sheet])
