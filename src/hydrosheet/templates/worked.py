"""Worked examples: a definition becomes a sheet with the source's figures beside its results.

A result is compared with the figure of its own name in examples/printed.toml, or with the one
that its `figure` names. "name[2]" is the second value of a figure that is a list. What each
example asks is in examples/problems.toml.
"""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from hydrosheet.calc.common.manuals import HDS5, HEC22, TR55
from hydrosheet.templates.builder.labels import literal
from hydrosheet.templates.filling import by_column
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Book,
    Fixed,
    Input,
    Out,
    Result,
    Section,
    Sheet,
    Spill,
    Table,
    Text,
)

SOURCES = {
    "AK": "Design of the Distribution Network at Al Raka, Al Khobar (design study)",
    "AZ": "M. A. Aziz, A Text Book of Water Supply Engineering, Dhaka",
    "BC": "USGS, Guidelines for Determining Flood Flow Frequency (Bulletin 17C)",
    "BM": "Public Works: Practical Manual, Budapest University of Technology and Economics",
    "CH": "Chow, Maidment and Mays, Applied Hydrology, as quoted by J. Stachelek",
    "HD": HDS5,
    "HE": HEC22,
    "MA": "E. Maurer, Hydraulics and Water Resources: Examples Using R",
    "RH": "Rao and Hamed, Flood Frequency Analysis",
    "RZ": "S. Rezak, Roads and Miscellaneous Networks, USTO-MB, Oran",
    "SL": "Sanitary engineering lecture notes (no author given)",
    "TR": TR55,
}
OUTCOMES = {
    "reproduces": "Agrees with the source",
    "erratum": "The source has a slip",
    "unsolved": "The source gives no answer",
    "unseen": "The source's answer was not seen",
    "incomplete": "Some of its data is lost",
}
CHANGED = "The inputs are no longer the source's, so its printed figures do not apply."
ILLUSTRATIVE = "The source gives no numbers for this case: the inputs here are illustrative."


@dataclass(frozen=True)
class Example:
    """`name` follows the id on the sheet's tab, and `where` is the place in the source.

    `slip` is one sentence on what the source got wrong. `tolerances` gives, by figure or for
    "*", how far a result may be from the recomputed value if not 1e-6 of it, and why.
    """

    id: str
    name: str
    title: str
    where: str
    method: str
    blocks: Sequence[Block]
    _: KW_ONLY
    slip: str = ""
    tolerances: Mapping[str, tuple[float, str]] = field(default_factory=dict)

    @property
    def tab(self) -> str:
        return f"{self.id} {self.name}"

    @property
    def status(self) -> str:
        return _record()[self.id]["status"]


class Figure(NamedTuple):
    """A source's figure, and the cells of ours that give it."""

    name: str
    nth: int | None  # in a list, from 0, if only one value is given here
    item: Result | Out
    table: str
    rows: Sequence[int]  # of the table, from 0
    printed: Any


@dataclass(frozen=True)
class Topic(Book):
    examples: Sequence[Example] = ()


def topic(
    title: str, summary: str, examples: Sequence[Example], more: Sequence[Sheet] = ()
) -> Topic:
    """A workbook of examples behind a contents sheet. `more` are sheets that are no example."""
    tabs = [example.tab for example in examples] + [sheet.name for sheet in more]
    titles = [each.title for each in examples] + [sheet.title for sheet in more]
    outcomes = [OUTCOMES[example.status] for example in examples]
    columns = [
        Fixed("sheet", "Sheet", tabs, links=True, width=28),
        Fixed("title", "Example", titles, text=True, width=52),
        Fixed("outcome", "Outcome", outcomes, text=True, width=24),
    ]
    keys = sorted({example.id[:2] for example in examples})
    how = (
        "Type your own numbers over the blue ones on a yellow ground; every other number is a "
        "live formula, or a figure printed in the source. Difference is ours less the printed one."
    )
    blocks: list[Block] = [Table("contents", "Contents", columns), Text(how)]
    blocks += [Text(f"{key}: {SOURCES[key]}.") for key in keys]
    contents = Sheet("Contents", title, [Text(summary), *blocks])
    return Topic(title, summary, [contents, *map(_sheet, examples), *more], examples=examples)


@cache
def _record(name: str = "printed") -> dict[str, Any]:
    path = files("hydrosheet.templates.examples") / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def figures(example: Example) -> Iterator[Figure]:
    """Each of the source's figures, printed or only asked for, that the example gives."""
    record = _record()[example.id]
    printed = record["printed"] | dict.fromkeys(record.get("not_printed", ()))
    for block in example.blocks:
        table = block if isinstance(block, Table) else None
        for item in _items(block):
            name, _, nth = (item.figure or item.name).removesuffix("]").partition("[")
            if item.figure and name not in printed:
                raise KeyError(f"{example.id} has no figure {name}")
            if isinstance(item, Result | Out) and name in printed:
                index, value = int(nth) - 1 if nth else None, printed[name]
                value = value if index is None or value is None else value[index]
                rows = _rows(item, table) if table else ()
                yield Figure(name, index, item, table.name if table else "", rows, value)


def _items(block: Block) -> Sequence[AnyItem]:
    if isinstance(block, Table):
        return block.items
    return block.lines if isinstance(block, Section) else ()


def _rows(item: Result | Out, table: Table) -> Sequence[int]:
    if isinstance(item, Result) and not isinstance(item.formula, str):
        return [row for row, formula in enumerate(item.formula) if formula]
    return range(table.height)


def _sheet(example: Example) -> Sheet:
    compared = {(f.table, f.item.name): f for f in figures(example) if f.printed is not None}
    blocks: list[Block] = []
    for block in example.blocks:
        shown = block
        if isinstance(block, Section):
            lines = [_line(line, compared.get(("", line.name))) for line in block.lines]
            shown = replace(block, lines=lines)
        elif isinstance(block, Table):
            shown = _table(block, compared)
        blocks.append(shown)
    if example.slip:
        kind = "Erratum" if example.status == "erratum" else "Note"
        blocks.insert(_after_answer(blocks), Text(f"{kind}: {example.slip}", "slip"))
    if compared:
        same = ",".join(_unchanged(example.blocks))
        blocks.insert(0, Text(f'=IF(AND({same}),"",{literal(CHANGED)})', "alert", name="changed"))
    if _record()[example.id].get("illustrative"):
        blocks.insert(0, Text(ILLUSTRATIVE, "slip"))
    blocks.insert(0, Text(f"Problem: {_record('problems')[example.id]}", "lead"))
    source = f"{SOURCES[example.id[:2]]}. {example.where}."
    title = f"{example.id}  {example.title}"
    return Sheet(example.tab, title, blocks, method=example.method, source=source)


def _after_answer(blocks: Sequence[Block]) -> int:
    """The place after the last block with a printed final answer, or else any printed figure."""
    ranks = []
    for block in blocks:
        items = [each for item in _items(block) for each in (item, *item.beside)]
        names = {item.name for item in items}
        printed = [item for item in items if f"{item.name}_printed" in names]
        ranks.append((any(getattr(item, "key", False) for item in printed), bool(printed)))
    return len(blocks) - ranks[::-1].index(max(ranks))


def _unchanged(blocks: Sequence[Block]) -> Iterator[str]:
    """A test for each input, or column of inputs, that it holds what the source has."""
    for block in blocks:
        if isinstance(block, Section):
            for line in block.lines:
                if isinstance(line, Input):
                    yield f"{line.name}={_constant(line, line.value)}"
        elif isinstance(block, Table):
            for column in (by_column(block, block.rows) if block.rows else block).inputs:
                values = [*(column.value or ()), *[None] * block.height][: block.height]
                constants = ";".join(_constant(column, value) for value in values)
                yield f"SUMPRODUCT(--({block.name}.{column.name}<>{{{constants}}}))=0"


def _constant(item: Input, value: Any) -> str:
    return literal("" if value is None else str(value) if item.is_text else value)


def _as_shown(printed: Any) -> Any:
    return ("PASS" if printed else "FAIL") if isinstance(printed, bool) else printed


def _difference(name: str) -> str:
    return f'=IF(changed="",{name}-{name}_printed,"new inputs")'


def _line(line: AnyItem, figure: Figure | None) -> AnyItem:
    if figure is None:
        return line
    beside: list[AnyItem] = [Fixed(f"{line.name}_printed", "Printed", _as_shown(figure.printed))]
    if not isinstance(figure.printed, bool):
        name = f"{line.name}_difference"
        beside.append(Result(name, "Difference", _difference(line.name), like=line.name))
    return replace(line, beside=beside)


def _table(table: Table, compared: Mapping[tuple[str, str], Figure]) -> Table:
    """Two more columns after each that has printed figures, or after the spill that holds it."""
    columns: list[AnyItem | Spill] = []
    for column in table.columns:
        columns.append(column)
        for item in column.columns if isinstance(column, Spill) else [column]:
            if figure := compared.get((table.name, item.name)):
                named = f" {item.label or item.name}" if isinstance(column, Spill) else ""
                columns += _printed_columns(figure, table.height, named)
    return replace(table, columns=columns) if len(columns) > len(table.columns) else table


def _printed_columns(figure: Figure, height: int, named: str) -> list[AnyItem]:
    item = figure.item
    values = figure.printed if isinstance(figure.printed, list) else [figure.printed]
    by_row = dict(zip(figure.rows, values, strict=False))
    printed = [_as_shown(by_row.get(row)) for row in range(height)]
    columns: list[AnyItem] = [
        Fixed(f"{item.name}_printed", f"Printed{named}", printed, group=item.group)
    ]
    if not isinstance(values[0], bool):
        formulas = [_difference(item.name) if row in by_row else "" for row in range(height)]
        name, like = f"{item.name}_difference", f"{figure.table}.{item.name}"
        columns.append(Result(name, "Difference", formulas, like=like, group=item.group))
    return columns
