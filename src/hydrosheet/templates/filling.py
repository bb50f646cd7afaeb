"""A definition with other data in its inputs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hydrosheet.core.errors import InputError
from hydrosheet.core.text import listing
from hydrosheet.templates.model import (
    PROJECT_DETAILS,
    AnyItem,
    Block,
    Book,
    Criterion,
    Input,
    Project,
    Section,
    Table,
)


def filled(book: Book, data: Mapping[str, Any]) -> Book:
    """The book with `data` typed over its inputs.

    A key names an input, a criterion, "project" or a detail of it, a table or "table.column",
    after "Sheet!" if only one sheet is meant. A table takes rows: each a sequence in the order of
    its input columns, or a mapping by their names.
    """
    unused = set(data)

    def on_sheet(sheet: str) -> Callable[[str, Any], Any]:
        def value(name: str, present: Any) -> Any:
            for key in (f"{sheet}!{name}", name):
                if key in data:
                    unused.discard(key)
                    return data[key]
            return present

        return value

    result = _rewritten(book, on_sheet)
    if unused:
        raise InputError(f"{book.title} has no input named {listing(sorted(unused))}")
    return result


def emptied(book: Book) -> Book:
    """The book with nothing in any input."""
    return _rewritten(book, lambda sheet: lambda name, present: None)


def inputs_of(book: Book) -> Iterator[tuple[str, Input | Criterion]]:
    """All that can be typed in, with its data, by the names that `filled` takes."""
    for sheet in book.sheets:
        for line in sheet.lines:
            if isinstance(line, Input | Criterion):
                yield line.name, line
        for table in sheet.tables:
            for column in (by_column(table, table.rows) if table.rows else table).inputs:
                yield f"{table.name}.{column.name}", column


def by_column(table: Table, rows: Sequence[Any]) -> Table:
    """The table with `rows` as the values of its input columns."""
    names = [column.name for column in table.inputs]
    records = [r if isinstance(r, Mapping) else dict(zip(names, r, strict=False)) for r in rows]
    if any(len(row) > len(names) for row in rows) or any(set(r) - set(names) for r in records):
        raise InputError(f"the input columns of {table.name} are {', '.join(names)}")
    columns = [
        _holding(c, [record.get(c.name) for record in records]) if isinstance(c, Input) else c
        for c in table.columns
    ]
    return replace(table, columns=columns, rows=())


def _rewritten(book: Book, on_sheet: Callable[[str], Callable[[str, Any], Any]]) -> Book:
    sheets = [
        replace(sheet, blocks=[_block(block, on_sheet(sheet.name)) for block in sheet.blocks])
        for sheet in book.sheets
    ]
    return replace(book, sheets=sheets)


def _block(block: Block, value: Callable[[str, Any], Any]) -> Block:
    if isinstance(block, Project):
        details = {name: value(name, block.details.get(name)) for name in PROJECT_DETAILS}
        given = {name: text for name, text in details.items() if text}
        return Project(value("project", block.name) or "", given)
    if isinstance(block, Section):
        return replace(block, lines=[_line(line, value) for line in block.lines])
    if not isinstance(block, Table) or not block.inputs:
        return block
    table = by_column(block, block.rows) if block.rows else block
    rows = value(table.name, table)
    if rows is None:
        table = replace(table, size=table.height)
    if rows is not table:
        table = by_column(table, rows or ())
    columns = [
        _holding(c, value(f"{table.name}.{c.name}", c.value)) if isinstance(c, Input) else c
        for c in table.columns
    ]
    return replace(table, columns=columns)


def _line(line: AnyItem, value: Callable[[str, Any], Any]) -> AnyItem:
    line = replace(line, beside=[_line(item, value) for item in line.beside])
    if isinstance(line, Criterion):
        return replace(line, own=value(line.name, line.own))
    return _holding(line, value(line.name, line.value)) if isinstance(line, Input) else line


def _holding(item: Input, value: Any) -> Input:
    """An input stays one for words when its sample is gone."""
    return replace(item, value=value, text=item.is_text)
