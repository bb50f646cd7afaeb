"""Blocks that stand for plainer ones, and the hidden sheet of working that they need."""

from collections.abc import Iterator
from dataclasses import replace

from hydrosheet.templates.builder.checks import with_note
from hydrosheet.templates.builder.entry import separated
from hydrosheet.templates.builder.faults import TYPED_IN
from hydrosheet.templates.builder.labels import heading, term
from hydrosheet.templates.builder.points import tags, without_gaps
from hydrosheet.templates.builder.printing import add_last_row, grows
from hydrosheet.templates.builder.summary import summary_section
from hydrosheet.templates.builder.working import Working
from hydrosheet.templates.filling import by_column
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Book,
    Chart,
    Criterion,
    Fixed,
    Input,
    Result,
    Rule,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
    UnitsCell,
)

_LONGEST_LIST = 255  # characters that Excel allows in a list typed into a validation


def expand(book: Book) -> Book:
    """The same book without `Criterion`, `Summary` or `Table.rows`, and with charts made safe."""
    working = Working()
    book = replace(book, sheets=[_plain_sheet(book, sheet, working) for sheet in book.sheets])
    if book.template:
        book = separated(book)
    sheets, added = [], []
    for sheet in book.sheets:
        blocks: list[Block] = []
        for block in sheet.blocks:
            if isinstance(block, Summary):
                block, more = summary_section(book, block, sheet, unit_sets(book, sheet), working)
                added += more
            elif isinstance(block, Chart):
                block = _chart(block, book, sheet, working)
            blocks.append(block)
        sheets.append(replace(sheet, blocks=blocks))
    sheets += added
    for sheet in filter(grows, sheets) if book.template else ():
        add_last_row(sheet, working)
    return replace(book, sheets=[*sheets, *working.sheets()])


def unit_sets(book: Book, sheet: Sheet) -> tuple[str, ...]:
    """The choices in the units cell that this sheet sees."""
    for other in [sheet, *(book.sheets if book.design else ())]:
        for line in other.lines:
            if isinstance(line, Input) and line.name == "units":
                return tuple(map(str, line.choices))
    return ()


def _plain_sheet(book: Book, sheet: Sheet, working: Working) -> Sheet:
    sets, blocks = unit_sets(book, sheet), list(sheet.blocks)
    for at, block in enumerate(blocks):
        if isinstance(block, Section):
            lines = [new for line in block.lines for new in _lines(book, line)]
            blocks[at] = replace(block, lines=[_listed(with_note(n, sets), working) for n in lines])
        elif isinstance(block, Table):
            table = by_column(block, block.rows) if block.rows else block
            blocks[at] = replace(table, columns=[_column(c, working) for c in table.columns])
    return replace(sheet, blocks=blocks)


def _column(column: AnyItem | Spill, working: Working) -> AnyItem | Spill:
    if isinstance(column, Rule):
        return replace(column, hidden=True)
    return _listed(column, working) if isinstance(column, Input) else column


def _lines(book: Book, line: AnyItem) -> Iterator[AnyItem]:
    if isinstance(line, Criterion):
        yield _criterion(line)
    elif isinstance(line, UnitsCell) and book.template:
        yield line
        note = "Change it once every number is in the new units."
        yield Input(TYPED_IN, "Numbers were typed in", line.value, choices=line.choices, note=note)
    else:
        yield line


def _criterion(line: Criterion) -> Result:
    own, preset = f"{line.name}_own", f"{line.name}_preset"
    given: AnyItem = Fixed(preset, "Preset", line.preset, like=line.name)
    if isinstance(line.preset, str):
        given = Result(preset, "Preset", line.preset, line.unit, like=line.name, optional=True)
    typed = Input(
        own,
        "Your value",
        line.own,
        line.unit,
        optional=True,
        low=line.low,
        high=line.high,
        near=preset,
    )
    return Result(
        line.name,
        line.label,
        f'=IF({own}="",{preset},{own})',
        line.unit,
        note=line.note and f'=IF({own}="",{term(line.note)},"Your own value")',
        digits=line.digits,
        optional=line.optional,
        beside=[given, typed],
    )


def _listed(item: AnyItem, working: Working) -> AnyItem:
    """Move a list of choices to the working sheet if a validation cannot spell it."""
    if not isinstance(item, Input) or isinstance(item.choices, str):
        return item
    spelled = [str(choice) for choice in item.choices]
    if len(",".join(spelled)) <= _LONGEST_LIST and not any("," in c or '"' in c for c in spelled):
        return item
    table = working.table("list", item.label, [Fixed("choice", "Choice", list(item.choices))])
    width = max(item.width, min(max(map(len, spelled)), 40))
    return replace(item, choices=f"{table}.choice", text=item.is_text, width=width)


def _chart(chart: Chart, book: Book, sheet: Sheet, working: Working) -> Chart:
    sets, titles = unit_sets(book, sheet), []
    for label, unit in ((chart.x_label, chart.x_unit), (chart.y_label, chart.y_unit)):
        title = heading(label, unit, sets)
        if title.startswith("="):
            title = "=" + working.numbered("title", title[1:], within=sheet.name)
        titles.append(title)
    series = chart.series
    if all(one.style != "bars" for one in series):
        lines = [one for one in series if not (one.style == "tag" and one.labels)]
        drawn = [without_gaps(one, book, sheet, working) for one in lines]
        series = [*drawn, *(tag for one in series for tag in tags(one, book, sheet, working))]
    return replace(chart, x_label=titles[0], y_label=titles[1], series=series)
