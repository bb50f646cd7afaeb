"""Laying out a table."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from hydrosheet.cells.catalogue import find
from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote
from hydrosheet.templates.builder.entry import Copy, Entry
from hydrosheet.templates.builder.faults import ROOM_MARK, overflows
from hydrosheet.templates.builder.labels import heading, literal
from hydrosheet.templates.builder.page import (
    Cell,
    DefinitionError,
    Formula,
    Page,
    Placed,
    PlacedTable,
    Region,
    words,
)
from hydrosheet.templates.builder.sections import add_job_line, formula_of, style_of, typed
from hydrosheet.templates.builder.summary import ADD_IN_IS_MISSING, NO_ADD_IN
from hydrosheet.templates.model import AnyItem, Fixed, Input, Limit, Out, Result, Spill, Table

_WATCHED = 2000  # rows under the last table of a sheet in which stray data is noticed


def add_table(page: Page, table: Table, sets: tuple[str, ...], last: bool) -> None:
    items, height = table.items, table.height
    if not height:
        raise DefinitionError(f"{page.name}: {table.name} needs data, a size or room")
    if len({item.name for item in items}) < len(items):
        raise DefinitionError(f"{page.name}: two columns of {table.name} have one name")
    _add_title(page, table, runs_on=last and bool(table.room))
    totalled = any(item.total for item in items)
    on_top = totalled and (bool(table.room) or isinstance(table, Entry))
    totals_row = page.row if on_top else None
    page.row += on_top
    _add_groups(page, table)
    _add_headings(page, table, sets)
    body = Region(page.name, page.row, 0, page.row + height - 1, len(items) - 1)
    columns = {i.name: Placed(i, body._replace(left=at, right=at)) for at, i in enumerate(items)}
    for at, placed in enumerate(columns.values()):
        placed.copied = isinstance(table, Copy) and isinstance(placed.item, Input)
        style = f"{_style(placed)} boxed"
        for index, content in enumerate(_contents(table, placed)):
            cell = Cell(content, style, item=placed, lines=getattr(placed.item, "lines", 1))
            page.cells[body.top + index, at] = cell
    for spill in table.columns:
        if isinstance(spill, Spill):
            _add_spill(page, spill, columns[spill.columns[0].name].area)
    page.row = body.bottom + 1
    if totalled and not on_top:
        totals_row, page.row = page.row, page.row + 1
    if totals_row is not None:
        _add_totals(page, table, columns, totals_row)
    if table.room and not page.template:
        page.add_row(_end_mark(table), "mark", 1)
    beyond = _WATCHED if last else 1
    page.declare(table.name, PlacedTable(table, body, columns, totals_row, beyond))


def _style(placed: Placed) -> str:
    if placed.copied and isinstance(placed.item, Input):
        return "text" if placed.item.is_text else "result"
    return style_of(placed.item)


def _add_title(page: Page, table: Table, runs_on: bool) -> None:
    span = max(len(table.items), page.text_span)
    if notice := not page.template and _notice(table):
        if (page.row - 1, 0) not in page.cells:  # it stands in the gap above the title, if free
            page.row -= 1
        page.add_row(Formula(notice), "alert", span, lines=2)
    page.add_row(table.title, "section", span)
    if table.note:
        page.add_row(words(table.note), "note", span)
    if runs_on:  # to further pages, which repeat this line and the headings
        add_job_line(page, span)


def _add_headings(page: Page, table: Table, sets: tuple[str, ...]) -> None:
    """In a template the headings that a function gives are hidden, under ones in our own style."""
    given = [out for c in table.columns if isinstance(c, Spill) and c.header for out in c.columns]
    if isinstance(table, Entry):  # so that Sort takes this row for the headings, and none above
        page.thin_rows.add(page.row)
        page.row += 1
    if page.template and given:
        for at, item in enumerate(table.items):
            shown = _restyled(table, item) if item in given else ""
            page.put(at, words(shown or _heading(item, sets)), "heading")
        page.row += 1
        page.hidden_rows.add(page.row)
    for at, item in enumerate(table.items):
        page.put(at, words(_heading(item, sets)), "heading")
    page.row += 1


def _heading(item: AnyItem, sets: tuple[str, ...]) -> str:
    """The unit of a `Limit` is that of its figures, not of its column of words."""
    return heading(item.label, "" if isinstance(item, Limit) else item.unit, sets)


def _restyled(table: Table, item: AnyItem) -> str:
    """The function's own heading with a capital, for a column that has no label."""
    if isinstance(item, Out) and item.label:
        return ""
    own = f"{table.name}.{item.name}.heading"
    return f'=IFERROR(UPPER(LEFT({own})) & MID({own}, 2, 200), "")'


def _contents(table: Table, placed: Placed) -> Iterator[Any]:
    item, height = placed.item, table.height
    if isinstance(table, Copy) and isinstance(item, Input):
        yield from (Formula(table.reading(item), table.name, index) for index in range(height))
    elif isinstance(item, Input | Fixed):
        values = [] if item.value is None else list(item.value)
        if len(values) > height:
            raise InputError(
                f"the table {quote(table.title)} needs {len(values)} rows, not {height}"
            )
        yield from (typed(item, value) for value in values + [None] * (height - len(values)))
    elif isinstance(item, Result):
        texts = [item.formula] * height if isinstance(item.formula, str) else list(item.formula)
        texts += [""] * (height - len(texts))
        texts[-1] = item.last or texts[-1]
        texts[0] = item.first or texts[0]
        for index, text in enumerate(texts):
            formula = formula_of(item, text)
            formula.table, formula.index, formula.column = table.name, index, placed.area.left
            row = placed.area.top + index
            formula.array = placed.area.rows(row, row) if item.array else None
            yield formula if text else None
    else:
        yield from [None] * height


def _add_groups(page: Page, table: Table) -> None:
    groups = [
        item.group or column.group
        for column in table.columns
        for item in (column.columns if isinstance(column, Spill) else [column])
    ]
    if any(groups):
        at = 0
        for group, members in groupby(groups):
            span = len(list(members))
            page.put(at, words(group), "heading", span)
            at += span
        page.row += 1


def _add_spill(page: Page, spill: Spill, first: Region) -> None:
    area = first._replace(top=first.top - spill.header, right=first.left + len(spill.columns) - 1)
    text = spill.formula.removeprefix("=")
    if spill.ragged:
        text = f"HS_FIT({text},{area.bottom - area.top + 1},{len(spill.columns)})"
    for at in range(area.left, area.right + 1):
        page.cells[area.top, at].content = None
    formula = Formula(text, guarded=True, needs=spill.needs, when=spill.when, array=area)
    formula.dynamic = spill.dynamic
    page.cells[area.top, area.left].content = formula


def _add_totals(page: Page, table: Table, columns: dict[str, Placed], row: int) -> None:
    for at, placed in enumerate(columns.values()):
        total, content = placed.item.total, "" if at else "Total"
        if total:
            cells = f"{table.name}.{placed.item.name}"
            text = total if isinstance(total, str) else f"=SUM({cells})"
            page.cells[row, at] = Cell(Formula(text, guarded=True), "total", item=placed)
        else:
            page.cells[row, at] = Cell(content, "total label")


def _end_mark(table: Table) -> str:
    unfold = " If spare rows are folded away, click + in the margin." if table.fold else ""
    return f"{ROOM_MARK}: room for {table.room} rows.{unfold}"


def _notice(table: Table) -> str:
    """A formula that says what is wrong with the table, if anything is."""
    cases = []
    if table.room and table.inputs:
        words_ = (
            f"Data runs past the {table.room} rows of this table, and is left out. "
            "A design sheet can be made larger: hydrosheet new NAME --rows N"
        )
        cases.append((overflows(table, table.name), literal(words_)))
    for spill in table.columns:
        if isinstance(spill, Spill) and (why := _reason(spill)):
            cases.append((f"ISERROR({table.name}.{spill.columns[0].name}[1])", why))
    if table.room and table.fold:
        folded = f"SUBTOTAL(102,{table.name}.body)<COUNT({table.name}.body)"
        words_ = "Some filled rows are out of sight: click + in the margin to show and print them."
        cases.append((f"IFERROR({folded},FALSE)", literal(words_)))
    nested = "".join(f"IF({test},{wording}," for test, wording in cases)
    return f'={nested}""{")" * len(cases)}' if cases else ""


def _reason(spill: Spill) -> str:
    """A formula for the reason why a spill is an error, if it is one call of ours."""
    call = re.fullmatch(r"=?\s*([A-Z][A-Z0-9_]*)\((.*)\)\s*", spill.formula, re.S)
    if call is None or find(call[1]) is None:
        return ""
    depth = 0
    for mark in re.findall(r"[()]", re.sub(r'"[^"]*"', "", call[2])):
        depth += 1 if mark == "(" else -1
        if depth < 0:
            return ""
    # The call itself is sound when a ragged result is refused for its size.
    why = f'HS_EXPLAIN("{call[1]}",{call[2]})'
    if spill.ragged:
        why = f'IF(LEFT({why},1)="#",{why},"The result needs more room than this table has.")'
    spoilt = f'IF({ADD_IN_IS_MISSING},{literal(NO_ADD_IN)},"An input of this table is an error.")'
    return f"IFERROR({why},{spoilt})"
