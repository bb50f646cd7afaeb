"""The errors of a book, with their reasons, and the warnings of its calls.

A cell holds only a call's result. So each call is made again on the hidden sheet, as
HS_MESSAGE, which gives its warnings or the reason for its error.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hydrosheet.cells.catalogue import find
from hydrosheet.cells.explain import WARNING
from hydrosheet.core import kinds
from hydrosheet.core.declaration import Declaration
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.templates.builder.entry import Entry, cell_in_row
from hydrosheet.templates.builder.labels import line_name, literal, wording
from hydrosheet.templates.builder.working import Fault, Working, lines_of, tables_of
from hydrosheet.templates.model import AnyItem, Book, Fixed, Input, Result, Sheet, Spill, Table

WARNINGS = "Warnings"
_LISTED = 20
_NEVER_WARN = ("UNIT_CONVERT", "DESIGN_CRITERION", "HS_EXPLAIN", "HS_FIT", "HS_MESSAGE")


@dataclass
class Messages:
    """`causes` are the errors that start in a call, with their reasons."""

    causes: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def add(self, failed: str, said: str, where: str) -> None:
        """`said` is a term for the message of the cell `where`."""
        self.causes.append(Fault(f'AND({failed}, LEFT({said}) = "#")', f'{where} & ": " & {said}'))
        text = f"MID({said}, {len(WARNING) + 1}, 2000)"
        self.warnings.append(Fault(_warns(said), f'{where} & ": " & {text}'))


def _warns(said: str) -> str:
    return f"LEFT({said}, {len(WARNING)}) = {literal(WARNING)}"


def messages(book: Book, working: Working) -> Messages:
    found = Messages()
    for sheet, line, item in lines_of(book):
        asked = isinstance(item, Result) and _asking(book, str(item.formula), item.name, item.quiet)
        if asked:
            said = working.numbered("said", asked, within=sheet)
            found.add(f"ISERROR('{sheet}'!{item.name})", said, line_name(sheet, line, item))
    for sheet, table in tables_of(book):
        for column in () if isinstance(table, Entry) else table.columns:
            if isinstance(column, Spill):
                _spill(book, sheet, table, column, working, found)
            elif isinstance(column, Result):
                _column(book, sheet, table, column, working, found)
    return found


def errors(book: Book, working: Working) -> Iterator[Fault]:
    """Every error, without its reason."""
    for sheet, line, item in lines_of(book):
        if isinstance(item, Result):
            where = line_name(sheet, line, item)
            yield Fault(f"ISERROR('{sheet}'!{item.name})", f'{where} & " is an error."')
    for sheet, table in tables_of(book):
        if not all(isinstance(item, Input | Fixed) for item in table.items):
            yield _table_error(sheet, table, working)


def _table_error(sheet: str, table: Table, working: Working) -> Fault:
    """The first error of the leftmost column that has one."""
    body = f"'{sheet}'!{table.name}.body"
    failed = f"ISERROR(SUM({body}))"
    column = working.numbered(
        "column", f"IF({failed}, MIN(IF(ISERROR({body}), COLUMN({body}))), 0)", array=True
    )
    row = working.first_row(f"IF({column} > 0, ISERROR(INDEX({body}, 0, {column})), 0)")
    heading = f"'{sheet}'!{table.name}.{table.items[0].name}.heading"
    address = f"ADDRESS(ROW({heading}) + {row}, {column}, 4)"
    return Fault(failed, f'{literal(f"{sheet}!")} & {address} & " is an error."')


def _spill(
    book: Book, sheet: str, table: Table, spill: Spill, working: Working, found: Messages
) -> None:
    first = f"{table.name}.{spill.columns[0].name}"
    failed = f"ISERROR('{sheet}'!{first}[1])"
    blank = f"COUNTBLANK({first}) = ROWS({first})"
    if asked := _asking(book, spill.formula, f"{first}[1]", spill.quiet, blank):
        said = working.numbered("said", asked, within=sheet)
        found.add(failed, said, literal(f"{table.title}, on the sheet {sheet}"))
        if spill.ragged:  # HS_FIT is refused, though nothing that the call is given is an error
            sound = f"NOT(ISERROR({spill.formula.removeprefix('=')}))"
            cramped = working.numbered("cramped", f"IF({failed}, {sound})", within=sheet)
            words = f"{table.title}, on the sheet {sheet}, needs more rows than it has."
            found.causes.append(Fault(cramped, literal(words)))


def _column(
    book: Book, sheet: str, table: Table, column: Result, working: Working, found: Messages
) -> None:
    def asking(formula: str) -> str:
        asked = _asking(book, formula, column.name, column.quiet)
        return f"={asked}" if asked else '=""'

    formulas = [column.formula] if isinstance(column.formula, str) else column.formula
    if not any(next(_calls(formula), None) for formula in formulas):
        return
    asked = [asking(formula) for formula in formulas]
    said = Result("said", column.name, asked, needs="", within=f"{sheet}!{table.name}")
    if isinstance(column.formula, str):
        ends = {end: asking(f) for end, f in (("first", column.first), ("last", column.last)) if f}
        said = replace(
            said, formula=asked[0], first=ends.get("first", ""), last=ends.get("last", "")
        )
    cells = working.table("said", f"Messages of {table.name}", [said], table.height) + ".said"
    failed = f"ISERROR('{sheet}'!{table.name}.{column.name})"
    refused = working.first_row(f'{failed} * (LEFT({cells}) = "#")')
    warned = working.first_row(_warns(cells))

    def where(row: str) -> str:
        label = literal(f" ({wording(column)}): ")
        return f"{cell_in_row(sheet, table, table.key_name, row)} & {label}"

    found.causes.append(Fault(f"{refused} > 0", f"{where(refused)} & INDEX({cells}, {refused})"))
    rows = f"SUMPRODUCT(1 * ({_warns(cells)}))"
    text = f"MID(INDEX({cells}, {warned}), {len(WARNING) + 1}, 2000)"
    more = f'IF({rows} > 1, "Rows with a warning: " & {rows} & ".", "")'
    found.warnings.append(Fault(f"{warned} > 0", f"{where(warned)} & {text} & {more}"))


def _asking(book: Book, formula: str, cell: str, quiet: bool, blank: str = "") -> str:
    """A term for the messages of a formula's calls, unless it is waiting; "" if it has no call."""
    asked = [
        f"IFERROR(HS_MESSAGE({literal(function.name)}, {_corners(book, function, arguments)}, "
        f'{", ".join(arguments)}), "")'
        for function, arguments in _calls(formula)
    ]
    if not asked:
        return ""
    idle = f"NOT(ISERROR({cell}))" if quiet else blank or f'IFERROR({cell} = "", FALSE)'
    return f'IF({idle}, "", {" & ".join(dict.fromkeys(asked))})'


def _calls(formula: str) -> Iterator[tuple[Declaration, list[str]]]:
    """Each call of ours that may have something to say, with the text of its arguments."""
    parts = list(tokens(formula.removeprefix("=")))
    for start, token in enumerate(parts):
        function = find(token.text) if token.kind == "function" else None
        if function is None or function.name in _NEVER_WARN:
            continue
        depth, arguments = 1, [""]
        for part in parts[start + 2 :]:
            depth += (part.text in ("(", "{")) - (part.text in (")", "}"))
            if not depth:
                break
            if part.text == "," and depth == 1:
                arguments.append("")
            else:
                arguments[-1] += part.text
        yield function, [argument.strip() for argument in arguments]


def _corners(book: Book, function: Declaration, arguments: Sequence[str]) -> str:
    """A term for HS_MESSAGE's `tables`: where the user sees each table that the call is given."""
    tables = {table.name: (sheet, table) for sheet, table in tables_of(book)}
    corners = []
    for declared, text in zip(function.arguments, arguments, strict=False):
        name, _, part = text.partition("[")
        if isinstance(declared.kind, kinds.Table) and name in tables:
            sheet, table = tables[name]
            column = re.split(r"[:\]]", part)[0].strip() or table.items[0].name
            formula = next(getattr(c, "formula", "") for c in table.items if c.name == column)
            if copied := re.fullmatch(r"=(\w+)\.(\w+)\.here", str(formula)):
                (sheet, table), column = tables[copied[1]], copied[2]
            corners.append(f'"{declared.name}=" & {cell_in_row(sheet, table, column, "")}')
    return ' & ";" & '.join(corners) or '""'


def warnings_sheet(book: Book, warnings: Sequence[Fault], working: Working) -> tuple[Sheet, str]:
    """The sheet that lists the warnings, and the name of the cell that counts them."""
    texts = [f'=IF(IFERROR({test}, FALSE), {words}, "")' for test, words in warnings] or ['=""']
    columns: list[AnyItem] = [
        Result("text", "Warning", texts, needs=""),
        Result("nth", "Number", '=IF(text = "", "", COUNT(nth.before) + 1)', needs=""),
    ]
    said = working.table("warnings", "Warnings", columns)
    count = working.cell("warning_count", f"COUNT({said}.nth)")
    none = 'IF(row = 1, "There are none.", "")'
    text = f"=IF(row > {count}, {none}, INDEX({said}.text, MATCH(row, {said}.nth, 0)))"
    listed = Result("warning", "Where, and what", text, needs="", text=True, width=100, lines=3)
    note = "These do not change the verdict. Read each one before you sign."
    table = Table("warned", "Warnings of the calculations", [listed], room=_LISTED, note=note)
    return Sheet(WARNINGS, f"{book.title}: warnings", [table]), count
