"""The language in which a workbook is defined.

A `Book` has `Sheet`s, and a sheet is a stack of blocks. The same item (`Input`, `Result`,
`Check`) is one line of a `Section` or one column of a `Table`. Formulas are written as in a
cell, with functions in upper case and names in lower case:

    flow                    the item of that name; in a table, this row's cell
    flow.above, flow.below  the cell a row up or down (see `Result.first` and `Result.last`)
    flow.sofar, flow.onward from the first row to this one, and from this one to the last
    flow.before             from the heading to the row above: for SUM or MAX, past blank rows
    row                     this row's number in its table, from 1
    pipes                   a table with its header, up to its first `Spill`
    pipes[id:length]        those columns, with the header
    pipes.body              every column, without the header; also pipes.body[id:length]
    pipes.flow              a column's cells; also pipes.flow.headed, .heading and .total
    pipes.flow[1]           one of them, from 1 or back from -1; also pipes.flow[2:5]
    pipes.flow.here         the one level with this row, from another table
    pipes.flow.down         from the heading to the foot of the sheet
    'Peak hour'!flow        needed only where several other sheets have that name
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, TypeAlias

from hydrosheet.core.quantities import UNIT_SETS, Quantity

# A Quantity's label follows the units cell; text is shown as it is; "=..." is a formula.
Unit: TypeAlias = Quantity | str


@dataclass(frozen=True, kw_only=True)
class Item:
    """What every line and column may have."""

    note: str = ""  # beside a line; may be a formula
    digits: int | str | None = None  # decimals, or a number format; by default four figures
    like: str = ""  # take the number format of this other item
    text: bool = False  # holds words rather than numbers
    width: float = 0  # of a column, in characters, where the sample data is too short a guide
    group: str = ""  # a band over the headings of neighbouring columns
    total: bool | str = False  # a column's sum, or a formula to stand in its place
    hidden: bool = False  # a column of working that nobody needs to read
    optional: bool = False  # may be blank without blanking the formulas that use it
    figure: str = ""  # in an example, the source's figure that it gives, if not its own name
    beside: Sequence["AnyItem"] = ()  # more cells on a line, each headed by its label


@dataclass(frozen=True)
class Input(Item):
    """A cell to type in. As a column, `value` is a list, or is left to `Table.rows`.

    An optional one must be filled where `needed_if` is true. In a table that formula is worked out
    on whole columns, so it joins tests with * and +, and a filled cell is `<> ""`, not `> 0`.
    """

    name: str
    label: str
    value: Any = None
    unit: Unit = ""
    _: KW_ONLY
    choices: Sequence[str | float] | str = ()  # a list, or the name of a column
    strict: bool = True  # False offers the choices, but takes anything
    above: float | None = None
    low: float | None = None
    high: float | None = None
    whole: bool = False
    likely: tuple[float, float] | None = None  # in the "SI" set; other sizes, but 0, are slips
    near: str = ""  # the name of a value that it must not be far from
    needed_if: str = ""
    default: bool = False  # its value suits any job, so it stays where an older sheet gives none
    quantity: Quantity | None = None  # by which it is converted, if its `unit` is not that
    per: Quantity | None = None  # or the quantity that it is a price for

    @property
    def is_text(self) -> bool:
        """Whether it takes words. One with a unit or bounds does not, whatever is typed in it."""
        bounded = any(limit is not None for limit in (self.above, self.low, self.high))
        if not self.choices and (bounded or self.quantity or isinstance(self.unit, Quantity)):
            return self.text
        values = self.value if isinstance(self.value, list | tuple) else [self.value]
        offered = () if isinstance(self.choices, str) else self.choices
        return self.text or any(isinstance(value, str) for value in (*values, *offered))


@dataclass(frozen=True)
class UnitsCell(Input):
    """`usual` is the set for which the book's `digits` were chosen."""

    usual: str = field(default="SI", kw_only=True)


def Units(value: str = "L/s", choices: Sequence[str] = UNIT_SETS) -> Input:
    """The cell named `units`, which every `Quantity`'s label follows."""
    note = "Labels follow it; typed numbers are not converted."
    return UnitsCell("units", "Units", value, choices=choices, note=note, usual=value)


@dataclass(frozen=True)
class Fixed(Item):
    """Constants that are neither inputs nor results, such as the hours of a day."""

    name: str
    label: str
    value: Any = None
    unit: Unit = ""
    _: KW_ONLY
    links: bool = False  # the values are names of sheets, to click on


@dataclass(frozen=True)
class Result(Item):
    """A formula. As a column it is filled down, or is a list with one for each row.

    In a design book it is blank while anything that it names is blank. `needs` lists the names
    to wait for instead, and `when` adds a condition, which is tested after them.

    A verdict that is blank has no data, and keeps a template from passing. One that is not
    wanted says so with `applies`: where that formula is false it reads "n/a".
    """

    name: str
    label: str
    formula: str | Sequence[str]
    unit: Unit = ""
    _: KW_ONLY
    first: str = ""  # the first row's formula, where it differs
    last: str = ""
    needs: str | None = None
    when: str = ""
    array: bool = False  # enter it as an array formula
    key: bool = False  # a final answer, shown in bold
    lines: int = 1  # the least height of a line of text
    verdict: bool = False  # its text starts with PASS or FAIL, and counts in the summary
    about: str = ""  # the verdict's wording in the summary, if not the label
    advice: bool = False  # a verdict that cannot fail the design: it reads OK or ADVICE
    applies: str = ""
    quiet: bool = False  # its calls' warnings are not shown, since another formula has the same
    # "Sheet" or "Sheet!table": names mean what they do there. On a line, a table's are columns.
    within: str = ""


@dataclass(frozen=True)
class Check(Result):
    """A formula that is true or false, shown as PASS or FAIL. `fix` says what to do if it fails."""

    _: KW_ONLY
    verdict: bool = True
    fix: str = ""


@dataclass(frozen=True)
class Limit(Check):
    """A check that the value of `formula` is within its limits, which are formulas too.

    The summary shows the value and the limits; for a column, those of the governing row. That
    row is found on whole columns, so the three formulas hold only names and arithmetic. On a
    line, `place` is a formula that says where the value occurs.
    """

    _: KW_ONLY
    minimum: str = ""
    maximum: str = ""
    place: str = ""


@dataclass(frozen=True)
class Rule(Check):
    """A test that the inputs make sense together. It is not listed among the checks.

    If it is false the verdict is INCOMPLETE, with `label` as the reason and the input `at` as
    the cell to look at. A rule that is blank is passed over.
    """

    at: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Criterion(Item):
    """A limit that is preset, by a number or a formula, until the user types one beside it.

    Its name means the value in force; `<name>_own` is the user's cell.
    """

    name: str
    label: str
    preset: float | str
    unit: Unit = ""
    _: KW_ONLY
    own: float | None = None
    low: float | None = 0
    high: float | None = None


@dataclass(frozen=True)
class Out(Item):
    """One column of a `Spill`. `label` heads it in a template, or if the function gives no header.

    As a verdict, its text starts with PASS, FAIL, ADVICE or n/a; if `optional`, some rows may
    have none.
    """

    name: str
    unit: Unit = ""
    _: KW_ONLY
    label: str = ""
    verdict: bool = False
    about: str = ""
    advice: bool = False


@dataclass(frozen=True)
class Spill:
    """One array formula over several columns, as high as its table.

    A result whose size the data decides is `ragged`: it is padded with blanks, or refused if it
    does not fit.
    """

    formula: str
    columns: Sequence[Out]
    _: KW_ONLY
    header: bool = True
    ragged: bool = False
    group: str = ""
    needs: str | None = None
    when: str = ""
    quiet: bool = False
    dynamic: bool = False  # stored as a dynamic array, which Excel 2016 takes for a fixed one


AnyItem: TypeAlias = Input | Fixed | Result | Criterion | Out


@dataclass(frozen=True)
class Section:
    """Labelled lines."""

    title: str
    lines: Sequence[AnyItem]
    note: str = ""


@dataclass(frozen=True)
class Table:
    """Columns. With `room` it has that many rows, of which any may be blank.

    `rows` gives the `Input` columns' data row by row. Without `room`, the table is as long as
    its data, or `size`. A failure is reported by the row's `key`: by default the first column.

    In a template the inputs are typed on a sheet of their own, which holds no formula among its
    rows, and the table reads them by position. A table that is alone on its sheet leaves that
    sheet to its inputs, and moves to the sheet `results`. Any other stays, and is typed on the
    sheet `entry`. A blank input is then "" to the formulas: write N(angle) > 0, not angle > 0.
    """

    name: str
    title: str
    columns: Sequence[AnyItem | Spill]
    _: KW_ONLY
    rows: Sequence[Sequence[Any] | Mapping[str, Any]] = ()
    room: int = 0
    size: int = 0
    note: str = ""
    key: str = ""
    optional: bool = False  # may be left empty
    fold: bool = True  # outside a template, spare rows are grouped and closed, and do not print
    applies: str = ""  # where this formula is false the table is empty, and its checks are "n/a"
    entry: str = ""  # by default, the table's name and "input"
    results: str = ""  # by default, the sheet's name and "results"
    repeat: Sequence[str] | None = None  # the inputs shown again on `results`; by default, all

    @property
    def items(self) -> list[AnyItem]:
        return [i for c in self.columns for i in (c.columns if isinstance(c, Spill) else [c])]

    @property
    def inputs(self) -> list[Input]:
        return [column for column in self.columns if isinstance(column, Input)]

    @property
    def key_name(self) -> str:
        return self.key or self.items[0].name

    @property
    def height(self) -> int:
        lists = [getattr(c, "value", None) or getattr(c, "formula", None) for c in self.columns]
        lengths = [len(values) for values in lists if isinstance(values, list | tuple)]
        return self.room or self.size or max([len(self.rows), *lengths])


@dataclass(frozen=True)
class Series:
    """`x` and `y` name columns. `name` may be a formula that names one cell.

    A "tag" is one point that shows only its name.
    """

    name: str
    x: str
    y: str
    style: Literal["line", "dashed", "points", "both", "bars", "tag"] = "line"
    colour: int | None = None  # its place in the palette, to match another series
    labels: str = ""  # a column of names to write at its points
    side: Literal["above", "below"] = "above"  # of the points, for the names


@dataclass(frozen=True)
class Chart:
    """A native chart, beside a narrow table that it follows, or else in rows of its own.

    It is an x-y plot unless a series is "bars".
    """

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    _: KW_ONLY
    x_unit: Unit = ""
    y_unit: Unit = ""
    log: Literal["", "x", "y", "xy"] = ""
    x_range: tuple[float | None, float | None] = (None, None)
    y_range: tuple[float | None, float | None] = (None, None)
    x_step: float | None = None  # between gridlines; on a log axis, their ratio
    y_step: float | None = None
    x_format: str = "General"
    y_format: str = "General"
    height: int = 16  # rows


@dataclass(frozen=True)
class Text:
    """A paragraph, or a formula that gives one."""

    words: str
    style: Literal["note", "lead", "alert", "slip"] = "note"
    lines: int = 1
    name: str = ""


@dataclass(frozen=True)
class Project:
    """The project's name and number, and who designed and checked it."""

    name: str = ""
    details: Mapping[str, str] = field(default_factory=dict)  # by the names in PROJECT_DETAILS


PROJECT_DETAILS = ("job", "designer", "designed_on", "checker", "checked_on", "client", "revision")


@dataclass(frozen=True)
class Summary:
    """The verdict on the whole book and on each check, then any headline `lines`."""

    lines: Sequence[AnyItem] = ()


Block: TypeAlias = Section | Table | Chart | Text | Project | Summary


@dataclass(frozen=True)
class Sheet:
    name: str
    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    method: str = ""
    source: str = ""
    hidden: bool = False

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def lines(self) -> Iterator[AnyItem]:
        """Every item that is one cell."""
        for block in self.blocks:
            for line in block.lines if isinstance(block, Section | Summary) else ():
                yield line
                yield from line.beside


@dataclass(frozen=True)
class Book:
    """In a `design` book sheets see each other's names, and blank inputs give blank results.

    A design book with a `template` id is made to be filled in and signed: its tables survive
    editing, PASS needs every check to have been made, and its inputs have defined names.
    """

    title: str
    summary: str
    sheets: Sequence[Sheet]
    design: bool = False
    compute_on_opening: bool = False  # without the add-in, that turns its results to #NAME?
    template: str = ""  # the catalogue gives each design sheet its name
    renewable: bool = True  # `hydrosheet new` makes it, so its messages may send the user there
