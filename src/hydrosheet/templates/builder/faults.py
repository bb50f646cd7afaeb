"""Tests for inputs that are missing, mistyped or out of place, each with its wording.

Pasting gets anything past a cell's validation, so the summary tests every input again.
"""

from collections.abc import Iterator

from hydrosheet.core.quantities import UNIT_SETS, Quantity
from hydrosheet.templates.builder.entry import Copy, Entry, cell_in_row, typed_columns
from hydrosheet.templates.builder.labels import by_units, cell_name, line_name, literal, term
from hydrosheet.templates.builder.working import Fault, Working, lines_of, tables_of
from hydrosheet.templates.model import AnyItem, Book, Fixed, Input, Rule, Table

ROOM_MARK = "End of table"
TYPED_IN = "typed_in"  # the input that says in which units the numbers were typed
_FAR = 50  # times. A percentage for a ratio is out by 100, and mm for m by 1,000.


def overflows(table: Table, name: str) -> str:
    """A test for data under a roomy table, where only the line that marks its end belongs."""
    below = ",".join(f"{name}.{column.name}.beyond" for column in table.inputs)
    return f'COUNTA({below})>COUNTIF({name}.{table.inputs[0].name}.beyond,"{ROOM_MARK}*")'


def takes_number(item: AnyItem) -> bool:
    return isinstance(item, Input) and not item.is_text and not item.choices


def bounds(item: Input) -> str:
    """The numbers that an input takes, in words: "from 1 to 4"."""
    if item.above is not None:
        return f"above {item.above:g}" + ("" if item.high is None else f", up to {item.high:g}")
    if item.low is None:
        return "" if item.high is None else f"{item.high:g} or less"
    return f"{item.low:g} or more" if item.high is None else f"from {item.low:g} to {item.high:g}"


def constants(column: Fixed) -> str:
    """A column's values as an array in a formula."""
    return "{" + ";".join(literal("" if v is None else v) for v in column.value) + "}"


def gaps(book: Book, working: Working) -> Iterator[Fault]:
    """Causes come before their effects: the units, each input alone, then inputs together."""
    yield from _changed_units(book)
    for sheet, line, item in lines_of(book):
        if isinstance(item, Input):
            where = line_name(sheet, line, item)
            for test, words in _line_gaps(item, sheet, working):
                yield Fault(test, f"{where} & {literal(f' {words}')}")
    for sheet, table in tables_of(book):
        if isinstance(table, Copy):
            yield from _misplaced(book, sheet, table, working)
        if table.inputs and not isinstance(table, Entry):
            yield from _table_gaps(sheet, table, working)
    yield from _broken_rules(book, working)


def _changed_units(book: Book) -> Iterator[Fault]:
    for sheet, _, item in lines_of(book):
        if item.name == TYPED_IN:
            units, typed = f"'{sheet}'!units", f"'{sheet}'!{TYPED_IN}"
            renew = f"hydrosheet new {book.template} --from FILE"
            convert = f'"; or convert them: {renew} --units " & {units}'
            yield Fault(
                f'AND({units} <> "", {typed} <> "", {units} <> {typed})',
                f'{cell_name(sheet, "units")} & " (Units) is " & {units} & ", but the numbers were '
                f'typed in " & {typed} & ". Retype them, then change " & '
                f"{cell_name(sheet, TYPED_IN)}" + (f" & {convert}" if book.renewable else ""),
            )


def _mistypings(item: Input, cells: str) -> Iterator[tuple[str, str]]:
    """Terms that are true in each cell with a wrong value, and what is wrong with it."""
    yield f"ISERROR({cells})", "is an error."
    if item.choices and item.strict and not isinstance(item.choices, str):
        unlisted = "*".join(f"({cells}<>{literal(choice)})" for choice in ("", *item.choices))
        yield unlisted, "is not one of its choices."
    if not takes_number(item):
        return
    yield f'ISTEXT({cells})*({cells}<>"")', "is text, not a number."
    limits = ("<=", item.above), ("<", item.low), (">", item.high)
    if outside := [f"({cells}{sign}{literal(at)})" for sign, at in limits if at is not None]:
        yield f"ISNUMBER({cells})*({'+'.join(outside)})", f"must be {bounds(item)}."
    if item.whole:
        yield f"IF(ISNUMBER({cells}),{cells}<>INT({cells}),FALSE)", "must be a whole number."
    if item.likely:
        assert isinstance(item.unit, Quantity)
        least, most = (_in_units(limit, item.unit) for limit in item.likely)
        unlikely = f"({cells}>0)*({cells}<{least})+({cells}>{most})"
        yield f"ISNUMBER({cells})*({unlikely})", "is an unlikely size: check its unit."


def _in_units(value: float, quantity: Quantity) -> str:
    if not value:
        return "0"
    return by_units([float(f"{quantity.from_si(value, s):.3g}") for s in UNIT_SETS], UNIT_SETS)


def _line_gaps(item: Input, sheet: str, working: Working) -> Iterator[tuple[str, str]]:
    cell = f"'{sheet}'!{item.name}"
    if not item.optional:
        yield f'TRIM({cell})=""', "is blank."
    if item.needed_if:
        needed = working.numbered("needed", item.needed_if.removeprefix("="), within=sheet)
        yield f'AND(TRIM({cell})="",{needed})', "is blank, and is needed here."
    for wrong, words in _mistypings(item, cell):
        yield f"({wrong})*1>0", words
    if item.near:
        far = f"ABS(LN({cell}/'{sheet}'!{item.near}))>LN({_FAR})"
        yield far, "is far from its preset: check its unit."


def _misplaced(book: Book, sheet: str, table: Copy, working: Working) -> Iterator[Fault]:
    """Whatever is on the sheet of inputs where the table does not look for it."""
    columns, first = typed_columns(table), typed_columns(table)[0].name
    for column in columns:
        expected = f"'{sheet}'!{table.name}.{column.name}.heading"
        typed = table.typed(column.name)
        in_line = f"ROW({typed}.heading) = ROW({table.typed(first)}.heading)"
        yield Fault(
            f"IFERROR(NOT(AND(INDEX({typed}.down, 1) = {expected}, {in_line})), TRUE)",
            f'{cell_in_row(sheet, table, column.name, "")} & " must be the heading " & {expected}'
            ' & ", in line with the others. Undo, and paste or sort without headings."',
        )
        if isinstance(column, Fixed):
            moved = f"INDEX({typed}.down, 2):INDEX({typed}.down, {table.height + 1})"
            row = working.first_row(f"{moved} <> {constants(column)}")
            where = cell_in_row(sheet, table, column.name, row)
            yield Fault(f"{row} > 0", f'{where} & " is out of place: these rows keep their order."')
    headings = table.typed("headings")
    yield Fault(
        f"COUNTA({headings}) > COUNTA(INDEX({headings}, ROWS({headings}), 0))",
        f'"The data above " & {cell_in_row(sheet, table, first, "")} & " belongs under it."',
    )
    room = f"ROWS('{sheet}'!{table.name}.{first})"
    downs = [f"{table.typed(column.name)}.down" for column in table.inputs]
    below = ", ".join(f"INDEX({down}, {room} + 2):INDEX({down}, ROWS({down}))" for down in downs)
    larger = f" For more: hydrosheet new {book.template} --from FILE --rows N"
    larger = larger if book.renewable else ""
    yield Fault(
        f"COUNTA({below}) > 0",
        f'"There is data at or below " & {cell_in_row(sheet, table, first, f"{room} + 1")} & '
        f'", past the table\'s " & {room} & {literal(" rows." + (larger if table.room else ""))}',
    )


def _table_gaps(sheet: str, table: Table, working: Working) -> Iterator[Fault]:
    within = f"{sheet}!{table.name}"

    def in_column(column: Input, wrong: str, words: str) -> Fault:
        row = working.first_row(wrong, within)
        heading = f"'{sheet}'!{table.name}.{column.name}.heading"
        label = heading if column.label.startswith("=") else literal(column.label)
        where = cell_in_row(sheet, table, column.name, row)
        return Fault(f"{row}>0", f'{where} & " (" & {label} & {literal(f") {words}")}')

    if table.room and not isinstance(table, Copy):
        past = literal(f"{table.title}: data runs past the table.")
        yield Fault(overflows(table, f"'{sheet}'!{table.name}"), past)
    for column in table.inputs:
        for wrong, words in _mistypings(column, column.name):
            yield in_column(column, wrong, words)
    filled = "&".join(column.name for column in table.inputs) + '<>""'
    used = f"({filled})" if table.room or table.optional else "1"
    required = [column for column in table.inputs if not column.optional]
    if required and not table.optional:
        first = cell_in_row(sheet, table, required[0].name, "1")
        empty = literal(f" is blank: the table {table.title} is empty.")
        yield Fault(f"{working.first_row(filled, within)}=0", f"{first} & {empty}")
    for column in required:
        yield in_column(column, f'({column.name}="")*{used}', "is blank.")
    for column in table.inputs:
        if column.needed_if:
            wrong = f'({column.name}="")*{used}*({column.needed_if.removeprefix("=")})'
            yield in_column(column, wrong, "is blank, and is needed here.")


def _broken_rules(book: Book, working: Working) -> Iterator[Fault]:
    homes = {item.name: sheet for sheet, _, item in lines_of(book)}
    tables = {table.name: (sheet, table) for sheet, table in tables_of(book)}
    for sheet, _, rule in lines_of(book):
        if isinstance(rule, Rule):
            name, _, column = (rule.at or rule.name).partition(".")
            where = (
                cell_in_row(*tables[name], column, "1") if column else cell_name(homes[name], name)
            )
            yield Fault(f"'{sheet}'!{rule.name} = \"FAIL\"", f'{where} & ": " & {term(rule.label)}')
    for sheet, table in tables_of(book):
        for rule in table.items:
            if isinstance(rule, Rule):
                row = working.first_row(f'{rule.name} = "FAIL"', f"{sheet}!{table.name}")
                where = cell_in_row(sheet, table, rule.at or table.key_name, row)
                yield Fault(f"{row} > 0", f'{where} & ": " & {term(rule.label)}')
