"""Names in a formula, to addresses. `model` lists the forms that a name can take."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from hydrosheet.core.text import suggest
from hydrosheet.files.xlsx.address import LAST_ROW
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.templates.builder.checks import NOT_APPLICABLE
from hydrosheet.templates.builder.page import (
    DefinitionError,
    Formula,
    Page,
    Placed,
    PlacedTable,
    Region,
)
from hydrosheet.templates.model import Fixed, Input, Out

# Added after Excel 2007, and so stored with a prefix.
_PREFIXED = re.compile(
    r"IFNA|XOR|AGGREGATE|(CEILING|FLOOR)\.MATH|(STDEV|VAR)\.[SP]|RANK\.(EQ|AVG)|FORECAST\.LINEAR"
    r"|(NORM|T|CHISQ)\..*|(PERCENTILE|QUARTILE)\.(INC|EXC)|GAMMA|COT|NUMBERVALUE"
    r"|ISFORMULA|FORMULATEXT"
)
_AFTER_2016 = re.compile(
    r"CONCAT|IFS|M(AX|IN)IFS|SWITCH|TEXT(JOIN|SPLIT|BEFORE|AFTER)|X(LOOKUP|MATCH)|LET|LAMBDA"
    r"|FILTER|SORT(BY)?|UNIQUE|SEQUENCE|[HV]STACK|TAKE|DROP|EXPAND|CHOOSE(COLS|ROWS)"
)
_LONGEST = 8180  # characters in one of Excel's formulas


class Target(NamedTuple):
    """What a name means. `blank` has the tests for its being empty, one on each line."""

    area: Region
    blank: str = ""
    moves: tuple[bool, bool] = (False, False)
    placed: Placed | None = None


class _Name(NamedTuple):
    """A name as written: 'sheet'!path[part]."""

    sheet: str | None
    path: str
    part: str | None


@lru_cache(maxsize=4096)
def _pieces(text: str) -> tuple[str | _Name, ...]:
    """The names in a formula, and what stands between them as a file stores it.

    Spaces go, since a spreadsheet could read them as intersections.
    """
    pieces: list[str | _Name] = []
    for token in tokens(text):
        sheet, body = token.split()
        if token.kind == "function":
            pieces.append(_stored(token.text))
        elif token.kind == "range":  # two short names, such as q1:q2
            first, last = body.split(":")
            pieces += [_name(sheet, first), ":", _name("", last)]
        elif token.kind in ("name", "table", "cell") and body not in ("TRUE", "FALSE"):
            pieces.append(_name(sheet, body))
        elif token.kind != "space":
            pieces.append(token.text)
    return tuple(pieces)


def _name(sheet: str, text: str) -> _Name:
    path, _, part = text.removesuffix("]").partition("[")
    if not path[:1].islower() and not path.startswith("_"):
        raise DefinitionError(f"{text} is neither a function nor a name")
    return _Name(sheet or None, path, part or None)


class Names:
    """The names of a laid-out book. Where `shared`, each sheet sees those of the others."""

    def __init__(self, pages: Sequence[Page], shared: bool) -> None:
        self.pages = {page.name: page for page in pages}
        self.shared = shared

    def resolve(self, formula: Formula, sheet: str) -> tuple[str, str]:
        """The formula in addresses, and the test for whether it must wait, if there is one."""
        try:
            body, blanks = self._translate(formula.text.removeprefix("="), formula, sheet)
            if formula.when:
                condition, more = self._translate(formula.when.removeprefix("="), formula, sheet)
                body, blanks = f'IF({condition},{body},"")', blanks + more
            if formula.needs is not None:
                blanks = self._translate(formula.needs, formula, sheet)[1]
            elif formula.table and formula.guarded:
                blanks = self._with_row_test(blanks, formula, sheet)
        except DefinitionError as error:
            raise DefinitionError(f"{sheet}: {formula.text}: {error}") from None
        tests = list(dict.fromkeys(test for t in blanks for test in t.blank.splitlines()))
        waiting = f"OR({','.join(tests)})" if len(tests) > 1 else "".join(tests)
        if len(body) + len(waiting) >= _LONGEST:
            raise DefinitionError(f"{sheet}: {formula.text[:60]}... is too long for Excel")
        return body, waiting if formula.guarded else ""

    def where_it_applies(self, formula: Formula, sheet: str, body: str, waiting: str) -> str:
        """A verdict that reads "n/a" where it does not apply, even if it has no data."""
        applies = self._translate(formula.applies.removeprefix("="), formula, sheet)[0]
        made = f'IF({waiting},"",{body})' if waiting else body
        verdict = f'IF({applies},{made},"{NOT_APPLICABLE}")'
        if not formula.table:
            return verdict
        table = self._table(formula.table, sheet)
        key = self._in_row(table.columns[table.table.key_name], formula.index, sheet)
        return f'IF({key.area.address(sheet, key.moves)}="","",{verdict})'

    def find(self, name: str, sheet: str) -> Target:
        """What one name means, seen from a sheet."""
        match _pieces(name.removeprefix("=")):
            case [_Name() as only]:
                return self._target(only, Formula(name), sheet)
        raise DefinitionError(f"{sheet}: {name} is not a name")

    def _with_row_test(self, used: list[Target], formula: Formula, sheet: str) -> list[Target]:
        """In a roomy table, a formula that waits for nothing in its row waits for the key."""
        table = self._table(formula.table, sheet)
        if not table.table.room or any(t.blank and all(t.moves) for t in used):
            return used
        key = table.columns[table.table.key_name]
        if key.area.left >= formula.column:
            return used
        return [self._in_row(key, formula.index, sheet), *used]

    def _translate(self, text: str, formula: Formula, sheet: str) -> tuple[str, list[Target]]:
        written, used = [], []
        for piece in _pieces(text):
            if isinstance(piece, str):
                written.append(piece)
            elif piece.path == "row" and formula.table:
                header = self._table(formula.table, sheet).body.top
                written.append(f"(ROW()-ROW($A${header}))")
            else:
                used.append(self._target(piece, formula, sheet))
                written.append(used[-1].area.address(sheet, used[-1].moves))
        return "".join(written), used

    def _table(self, name: str, sheet: str) -> PlacedTable:
        table = self.pages[sheet].names[name]
        assert isinstance(table, PlacedTable)
        return table

    def _named(self, name: str, sheet: str, only: str | None) -> Placed | PlacedTable:
        if only is not None and only not in self.pages:
            raise DefinitionError(f"there is no sheet {only}")
        own = self.pages[only or sheet].names
        if name in own:
            return own[name]
        others = list(self.pages.values()) if self.shared and not only else []
        found = [page for page in others if name in page.names]
        if len(found) > 1:
            raise DefinitionError(f"{name} is on several sheets: write '{found[0].name}'!{name}")
        if not found:
            known = [*own, *(other for page in others for other in page.names)]
            raise DefinitionError(f"nothing is named {name}{suggest(name, known)}")
        return found[0].names[name]

    def _target(self, name: _Name, formula: Formula, sheet: str) -> Target:
        only, path, part = name
        head, *rest = path.split(".")
        table = formula.table
        if formula.within:
            sheet, _, table = formula.within.partition("!")
        if table and not only:
            column = self._table(table, sheet).columns.get(head)
            if column and not (rest and rest[0] not in _NEARBY):
                if not formula.table:
                    return Target(column.area)
                return self._nearby(column, "".join(rest), formula.index, sheet)
        named = self._named(head, sheet, only)
        if isinstance(named, Placed):
            if rest or part:
                raise DefinitionError(f"{head} is one cell")
            return _cell(named, named.area, sheet)
        if not rest or rest == ["body"]:
            return _columns(named, part, sheet, header=not rest)
        if rest == ["headings"]:  # the headings and the blank row over them
            return Target(named.body.rows(named.body.top - 2, named.body.top - 1))
        column, view = _column(named, rest[0]), ".".join(rest[1:])
        if view == "here" and formula.within and not formula.table:
            return Target(column.area)
        if view == "here":
            return self._in_row(column, formula.index, sheet)
        return _view(named, column, view, part, sheet)

    def _in_row(self, column: Placed, index: int, sheet: str) -> Target:
        row = column.area.top + index
        if row > column.area.bottom:
            raise DefinitionError(f"{column.item.name} has no row {index + 1}")
        return _cell(column, column.area.rows(row, row), sheet, (True, True))

    def _nearby(self, column: Placed, view: str, index: int, sheet: str) -> Target:
        area, row = column.area, column.area.top + index
        if not view:
            return self._in_row(column, index, sheet)
        if view == "sofar":
            return Target(area.rows(area.top, row), moves=(False, True))
        if view == "before":  # from the heading, so that the first row has something before it
            return Target(area.rows(area.top - 1, row - 1), moves=(False, True))
        if view == "onward":
            return Target(area.rows(row, area.bottom), moves=(True, False))
        row += 1 if view == "below" else -1
        if not area.top <= row <= area.bottom:
            raise DefinitionError("give the row at the table's end a formula, as first= or last=")
        return Target(area.rows(row, row), moves=(True, True))


_NEARBY = ("above", "below", "before", "sofar", "onward")


def _stored(function: str) -> str:
    if not function.isupper():
        raise DefinitionError(f"write the function {function} in capitals")
    if _AFTER_2016.fullmatch(function):
        raise DefinitionError(f"Excel 2016 has no {function}")
    return f"_xlfn.{function}" if _PREFIXED.fullmatch(function) else function


def _waited_for(placed: Placed) -> bool:
    return not (placed.item.optional or isinstance(placed.item, Fixed))


def _cell(
    placed: Placed, area: Region, sheet: str, moves: tuple[bool, bool] = (False, False)
) -> Target:
    blank = f'{area.address(sheet, moves)}=""' if _waited_for(placed) else ""
    return Target(area, blank, moves, placed)


def _column(table: PlacedTable, name: str) -> Placed:
    if name not in table.columns:
        nearest = suggest(name, table.columns)
        raise DefinitionError(f"{table.table.name} has no column {name}{nearest}")
    return table.columns[name]


def _all_blank(area: Region, sheet: str) -> str:
    return f"COUNTBLANK({area.address(sheet)})=ROWS({area.address(sheet)})"


def _columns(table: PlacedTable, part: str | None, sheet: str, header: bool) -> Target:
    columns = list(table.columns.values())
    if part:
        first, _, last = part.partition(":")
        ends = _column(table, first.strip()), _column(table, (last or first).strip())
        columns = columns[columns.index(ends[0]) : columns.index(ends[1]) + 1]
    elif header and not isinstance(columns[0].item, Out):
        spilled = [at for at, column in enumerate(columns) if isinstance(column.item, Out)]
        columns = columns[: min(spilled, default=len(columns))]
    area = table.body._replace(left=columns[0].area.left, right=columns[-1].area.left)
    # A table that is computed from others is not ready until each of its columns is.
    computed = [c for c in columns if _waited_for(c) and not isinstance(c.item, Input)]
    typed = [c for c in columns if _waited_for(c) and isinstance(c.item, Input)]
    spilled_columns = [c for c in computed if isinstance(c.item, Out)]
    waited = typed[:1] + [c for c in computed if c not in spilled_columns[1:]]
    tests = [] if table.table.optional else [_all_blank(c.area, sheet) for c in waited]
    return Target(area.rows(area.top - header, area.bottom), "\n".join(tests))


def _view(table: PlacedTable, column: Placed, view: str, part: str | None, sheet: str) -> Target:
    area = column.area
    if part:
        ends = [int(end) for end in part.split(":")]
        rows = [area.top + end - 1 if end > 0 else area.bottom + end + 1 for end in ends]
        if not all(area.top <= row <= area.bottom for row in rows):
            raise DefinitionError(f"{column.item.name} has no row {part}")
        area = area.rows(rows[0], rows[-1])
        if len(rows) == 1:
            return _cell(column, area, sheet)
    waits = _waited_for(column) and not table.table.optional
    blank = _all_blank(area, sheet) if waits else ""
    if view in ("", "headed"):
        return Target(area.rows(area.top - bool(view), area.bottom), blank, placed=column)
    if view == "heading":
        return Target(area.rows(area.top - 1, area.top - 1))
    if view == "down":
        return Target(area.rows(area.top - 1, LAST_ROW - 1))
    if view == "beyond":  # under the table, where data that has no room would land
        return Target(area.rows(area.bottom + 1, area.bottom + table.beyond))
    if view == "total" and column.item.total and table.totals_row is not None:
        total = area.rows(table.totals_row, table.totals_row)
        return Target(total, f'{total.address(sheet)}=""' if waits else "", placed=column)
    raise DefinitionError(f"{column.item.name} has no {view}")
