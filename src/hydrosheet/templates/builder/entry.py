"""A template's input tables, each moved to a sheet that holds nothing else.

A formula beside an input is missing from an inserted row. One that names an input cell follows
it when it is cut, and is lost when its row is deleted. So no formula does either: the table that
computes is a copy, whose nth row reads whatever stands n rows under the heading. Its one
reference runs from the heading to the foot of the sheet, and no edit of the rows moves that.
"""

from dataclasses import dataclass, fields, replace
from typing import Any

from hydrosheet.templates.builder.labels import cell_name
from hydrosheet.templates.model import AnyItem, Block, Book, Fixed, Input, Sheet, Table

_LONGEST_TAB = 31  # characters in a sheet's name


@dataclass(frozen=True)
class Entry(Table):
    """The cells that are typed in."""

    copy: str = ""  # the name of the table that reads it


@dataclass(frozen=True)
class Copy(Table):
    """A table whose inputs are read from an `Entry`, on the sheet `entry`."""

    @property
    def typed_name(self) -> str:
        return f"{self.name}_typed"

    def typed(self, column: str) -> str:
        """The name of a column on the sheet where it is typed."""
        return f"'{self.entry}'!{self.typed_name}.{column}"

    def reading(self, column: Input) -> str:
        """The formula of an input's cells. Stray spaces count for nothing."""
        cell = f"INDEX({self.typed(column.name)}.down, row + 1)"
        return f"=TRIM({cell})" if column.is_text else f'=IF(TRIM({cell}) = "", "", {cell})'


def typed_columns(table: Table) -> list[Input | Fixed]:
    """The columns of a table's entry: the inputs, and any constants that name their rows."""
    return [column for column in table.columns if isinstance(column, Input | Fixed)]


def cell_in_row(sheet: str, table: Table, column: str, row: str) -> str:
    """A term for the address of a table's cell; for an input, of the cell in which it is typed."""
    if isinstance(table, Copy) and column in (c.name for c in typed_columns(table)):
        return cell_name(table.entry, f"{table.typed_name}.{column}.heading", row)
    return cell_name(sheet, f"{table.name}.{column}.heading", row)


def separated(book: Book) -> Book:
    return replace(book, sheets=[new for sheet in book.sheets for new in _sheets(book, sheet)])


def _sheets(book: Book, sheet: Sheet) -> list[Sheet]:
    if len(sheet.blocks) == len(sheet.tables) == 1 and sheet.tables[0].inputs:
        return _alone(sheet, sheet.tables[0])
    entries = []
    blocks: list[Block] = []
    for block in sheet.blocks:
        if isinstance(block, Table) and block.inputs:
            block = _copy(block, block.entry or f"{block.name.capitalize()} input")
            title = f"{book.title}: {block.entry.lower()}"
            entries.append(Sheet(block.entry, title, [_entry(block)]))
            block = _pointing_back(block)
        blocks.append(block)
    rest = replace(sheet, blocks=blocks)
    return [rest, *entries] if sheet is book.sheets[0] else [*entries, rest]


def _alone(sheet: Sheet, table: Table) -> list[Sheet]:
    copy = _copy(table, sheet.name)
    typed = replace(sheet, blocks=[_entry(copy)], method="", source="")
    if table.repeat is not None:
        kept = {table.key_name, *table.repeat}
        columns = [
            replace(c, hidden=c.name not in kept) if isinstance(c, Input) else c
            for c in table.columns
        ]
        copy = replace(copy, columns=columns)
    computes = any(not (isinstance(i, Input | Fixed) or i.hidden) for i in table.items)
    name = table.results or f"{sheet.name} results"[:_LONGEST_TAB]
    blocks = [_pointing_back(copy)]
    title = f"{sheet.title}, results"
    return [typed, replace(sheet, name=name, title=title, blocks=blocks, hidden=not computes)]


def _fields(table: Table, **changed: Any) -> dict[str, Any]:
    return {field.name: getattr(table, field.name) for field in fields(Table)} | changed


def _copy(table: Table, entry: str) -> Copy:
    return Copy(**_fields(table, entry=entry, size=table.height))


def _pointing_back(copy: Copy) -> Copy:
    return replace(copy, note=f"Type on the sheet {copy.entry}, not here.")


def _entry(copy: Copy) -> Entry:
    columns: list[AnyItem] = [
        replace(c, total=f"={copy.name}.{c.name}.total") if c.total else c
        for c in typed_columns(copy)
    ]
    own = _fields(copy, name=copy.typed_name, columns=columns, key="", applies="")
    return Entry(**own, copy=copy.name)
