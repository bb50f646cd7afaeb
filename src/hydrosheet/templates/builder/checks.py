"""Each check as a line of the summary: its word, governing value, limits and place."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from hydrosheet.core.quantities import LENGTH
from hydrosheet.templates.builder.entry import cell_in_row
from hydrosheet.templates.builder.labels import cell_name, figure, literal, term, unit_label
from hydrosheet.templates.builder.working import Fault, Working, lines_of, tables_of
from hydrosheet.templates.model import AnyItem, Book, Check, Limit, Out, Result, Rule, Table

NOT_APPLICABLE, NO_DATA = "n/a", "no data"
_MOST_NAMED = 5  # failing rows that are named


class Summarised(NamedTuple):
    """`word`, `note` and `cell` are terms. `cell` is the one to look at if it has no data."""

    label: str
    advice: bool
    word: str
    note: str
    cell: str
    lines: int = 1

    def without_data(self, name: str) -> Fault:
        words = (
            f'{self.cell} & " is blank, so this check was not made: " & {term(self.label)} & "."'
        )
        return Fault(f'{name} = "{NO_DATA}"', words)


def test_of(check: Check, formula: str) -> str:
    """A check's test. A value that meets its limit but for the last bits of rounding passes."""
    formula = formula.removeprefix("=")
    if not isinstance(check, Limit):
        return formula
    tests = [f"ROUND({margin}, 9) >= 0" for margin in _margins(check, formula)]
    return tests[0] if len(tests) == 1 else f"AND({', '.join(tests)})"


def _margins(limit: Limit, value: str) -> Iterator[str]:
    if limit.minimum:
        yield f"{value} - {_grouped(limit.minimum)}"
    if limit.maximum:
        yield f"{_grouped(limit.maximum)} - {_grouped(value)}"


def _grouped(formula: str) -> str:
    formula = formula.removeprefix("=")
    return formula if formula.replace(".", "").replace("_", "").isalnum() else f"({formula})"


def with_note(line: AnyItem, sets: tuple[str, ...]) -> AnyItem:
    """A check on a line, with a note that gives its figures, and its fix if it fails."""
    if not isinstance(line, Check) or line.note or not (line.fix or isinstance(line, Limit)):
        return line
    note = f'IF(OR({line.name} = "FAIL", {line.name} = "ADVICE"), {term(line.fix)}, "")'
    if isinstance(line, Limit):
        terms = (str(line.formula), line.minimum, line.maximum, line.place)
        figures = _figures(line, sets, *(text.removeprefix("=") for text in terms))
        note = f'TRIM({figures} & " " & {note})' if line.fix else figures
    return replace(line, note=f"={note}")


def _figures(
    limit: Limit, sets: tuple[str, ...], value: str, minimum: str, maximum: str, place: str
) -> str:
    """A term for "1.25 m/s at P3; maximum 2."."""
    shown = partial(figure, decimals=2 if limit.unit is LENGTH else 0)  # levels need them
    words = [shown(value)]
    if unit := unit_label(limit.unit, sets):
        words += ['" "', term(unit)]
    if place:
        words += ['" at "', place]
    if minimum and maximum:
        words += ['"; limits "', shown(minimum), '" to "', shown(maximum)]
    else:
        words += ['"; minimum "' if minimum else '"; maximum "', shown(minimum or maximum)]
    return " & ".join([*words, '"."'])


def summarised(book: Book, sets: tuple[str, ...], working: Working) -> list[Summarised]:
    """The book's checks in the order of its sheets, with the advice last."""
    found: list[tuple[str, Summarised]] = [
        (sheet, _line_check(book, sheet, item))
        for sheet, _, item in lines_of(book)
        if isinstance(item, Result) and item.verdict and not isinstance(item, Rule)
    ]
    found += [
        (sheet, _column_check(book, sheet, table, column, sets, working))
        for sheet, table in tables_of(book)
        for column in table.items
        if isinstance(column, Result | Out) and column.verdict and not isinstance(column, Rule)
    ]
    order = [sheet.name for sheet in book.sheets]
    return [check for _, check in sorted(found, key=lambda f: (f[1].advice, order.index(f[0])))]


def _words(item: Result | Out) -> tuple[str, str]:
    return ('"OK"', '"ADVICE"') if item.advice else ('"PASS"', '"FAIL"')


def _line_check(book: Book, sheet: str, line: Result) -> Summarised:
    cell, (good, bad) = f"'{sheet}'!{line.name}", _words(line)
    word = (
        f'IF(ISERROR({cell}), "ERROR", IF({cell} = "{NOT_APPLICABLE}", {cell}, '
        f'IF(OR(LEFT({cell}, 4) = "PASS", {cell} = "OK"), {good}, IF(LEFT({cell}, 4) = "FAIL", '
        f'{bad}, IF(LEFT({cell}, 6) = "ADVICE", "ADVICE", "{NO_DATA}")))))'
    )
    note = f'IF({{word}} = {bad}, {literal(f"See the sheet {sheet}.")}, "")'
    if line.note.startswith("="):
        note = f'IF({{word}} = "{NOT_APPLICABLE}", "", IFERROR({cell}_note, ""))'
    value = str(line.formula).removeprefix("=")
    homes = {item.name: home for home, _, item in lines_of(book)}
    blank = cell_name(homes[value], value) if value in homes else cell_name(sheet, line.name)
    lines = 2 if isinstance(line, Check) and line.fix else line.lines
    return Summarised(line.about or line.label, line.advice, word, note, blank, lines)


def _column_check(
    book: Book,
    sheet: str,
    table: Table,
    column: Result | Out,
    sets: tuple[str, ...],
    working: Working,
) -> Summarised:
    cells, keys = (f"'{sheet}'!{table.name}.{name}" for name in (column.name, table.key_name))
    within, (good, bad) = f"{sheet}!{table.name}", _words(column)
    passing, failing = ["PASS", "OK"], ["FAIL"]
    (failing if column.advice else passing).append("ADVICE")
    passed, failed = (
        working.numbered("count", " + ".join(f'COUNTIF({cells}, "{word}*")' for word in words))
        for words in (passing, failing)
    )
    exempt = f'COUNTIF({cells}, "{NOT_APPLICABLE}") > 0'
    if table.optional:
        exempt = "TRUE"
    elif table.applies:
        applies = working.numbered("applies", table.applies.removeprefix("="), within=sheet)
        exempt = f"OR({exempt}, NOT({applies}))"
    unmade, skipped = f'IF({passed} > 0, {good}, "{NO_DATA}")', "1"
    if book.template:
        known = _starts(cells, [*passing, *failing, NOT_APPLICABLE])
        rows = cells if column.optional else keys
        skipped = working.first_row(f'({rows} <> "") * ({known} = 0)')
        idle = f'IF({exempt}, "{NOT_APPLICABLE}", "{NO_DATA}")'
        unmade = f'IF({skipped} > 0, "{NO_DATA}", IF({passed} > 0, {good}, {idle}))'
    word = f'IF(ISERROR(SUM({cells})), "ERROR", IF({failed} > 0, {bad}, {unmade}))'

    where = _rows_named(_starts(cells, failing), failed, keys, working)
    if_bad = f'{failed} & " of " & ({failed} + {passed}) & ": " & {where}'
    if_good = f'{passed} & " of " & {passed}'
    if isinstance(column, Limit):
        if_good = _governing(column, within, keys, sets, working)
        if_bad = f'{if_good} & " Not met at " & {if_bad}'
    if isinstance(column, Check) and column.fix:
        if_bad += f' & ". " & {term(column.fix)}'
    see = literal(f"See the sheet {sheet}.")
    note = (
        f"IF({{word}} = {bad}, {if_bad}, IF({{word}} = {good}, {if_good}, "
        f'IF({{word}} = "ERROR", {see}, "")))'
    )
    value = str(getattr(column, "formula", "")).removeprefix("=")
    shown = value if value in (item.name for item in table.items) else column.name
    blank = cell_in_row(sheet, table, shown, f"MAX(1, {skipped})")
    label = column.about or column.label or column.name
    return Summarised(label, column.advice, word, note, blank, 2 if book.template else 1)


def _starts(cells: str, words: list[str]) -> str:
    return " + ".join(f'(LEFT({cells}, {len(word)}) = "{word}")' for word in words)


def _rows_named(fails: str, count: str, keys: str, working: Working) -> str:
    """A cell that lists the keys of the first rows in which `fails` is 1."""
    before, named = "0", list[str]()
    for nth in range(1, _MOST_NAMED + 1):
        later = f"(ROW({keys}) - ROW({keys}.heading) > {before})"
        found = f"IF({count} < {nth}, 0, MATCH(1, ({fails}) * {later}, 0))"
        before = working.numbered("row", found, array=True)
        comma = '", " & ' if named else ""
        named.append(f'IF({before} = 0, "", {comma}INDEX({keys}, {before}))')
    more = f'IF({count} > {_MOST_NAMED}, " and more", "")'
    return working.numbered("rows", f'IFERROR({" & ".join(named)} & {more}, "")')


def _governing(
    limit: Limit, within: str, keys: str, sets: tuple[str, ...], working: Working
) -> str:
    """A cell with the figures of the row that is nearest its limit, or farthest past it."""
    value = str(limit.formula).removeprefix("=")
    judged = f'({limit.name} <> "") * ({limit.name} <> "{NOT_APPLICABLE}")'
    margins = [f"IF({judged}, {margin})" for margin in _margins(limit, value)]
    least = working.numbered("margin", f"MIN({', '.join(margins)})", array=True, within=within)
    governs = " + ".join(f"({margin} = {least})" for margin in margins)
    row = working.first_row(f"{judged} * ({governs})", within)
    here = f"ROW({keys}) - ROW({keys}.heading) = {row}"
    terms = [
        text and working.numbered("figure", f"SUM(IF({here}, {text}))", array=True, within=within)
        for text in (value, limit.minimum.removeprefix("="), limit.maximum.removeprefix("="))
    ]
    figures = _figures(limit, sets, terms[0], terms[1], terms[2], f"INDEX({keys}, {row})")
    return working.numbered("figures", f'IFERROR({figures}, "")')
