"""The sewer's checks as lines of the summary, and the hidden sheet on which they are made."""

from collections.abc import Sequence
from dataclasses import replace

from hydrosheet.calc.sewers.verdicts import CHECK_COLUMNS, NO_DATA, NO_LIMIT
from hydrosheet.templates.builder.labels import figure
from hydrosheet.templates.design._sewers.long_section import point_tables
from hydrosheet.templates.design._sewers.results import HAS_LEVELS, Job, laid_table
from hydrosheet.templates.model import Block, Check, Result, Rule, Section, Sheet, Spill, Table
from hydrosheet.templates.picking import every_column

# The rows of each function's output "checks": their wording here, and the kind of their limit.
OF_DESIGN = {
    "capacity": ("Pipes carry their flow within the depth ratio", "maximum"),
    "flow continuity": ("", ""),  # which loads that are summed down the tree always meet
    "diameter": ("No pipe is too small, or narrows", "minimum"),
    "minimum slope": ("Slopes are steep enough", "minimum"),
    "maximum slope": ("Slopes are not too steep", "maximum"),
    "full velocity": ("Self-cleansing: velocity when full", "minimum"),
    "shallow velocity": ("Self-cleansing: velocity at 0.2 D", "minimum"),
    "cleansing velocity": ("Self-cleansing: velocity at the cleansing flow", "minimum"),
    "cleansing shear": ("Self-cleansing: shear at the cleansing flow", "minimum"),
    "low velocity": ("Velocity is high enough", "minimum"),
    "high velocity": ("Velocity is low enough", "maximum"),
    "water depth": ("Water is deep enough", "minimum"),
    "cover": ("Cover is enough", "minimum"),
    "trench depth": ("No invert is too deep", "maximum"),
    "backfall": ("No outlet is above an inlet", "minimum"),
    "manhole spacing": ("Manholes are close enough", "maximum"),
    "drop": ("No drop at a manhole is too high", "maximum"),
    "drop pipe": ("No manhole needs a drop pipe", "maximum"),
}
OF_GRADE_LINE = {
    "flooding": ("No manhole floods", "minimum"),
    "freeboard": ("Freeboard is enough", "minimum"),
    "surcharge": ("The grade line is below the crowns", "maximum"),
}
_ADVICE = ("drop pipe", "surcharge")
_NAMED_IN_FULL = ("flooding",)  # the sheets Pipes and Grade line name the rest, row by row


def _table(name: str, call: str, size: int, when: str = "") -> Table:
    columns = [replace(column, optional=True) for column in every_column(CHECK_COLUMNS)]
    return Table(name, "Checks", [Spill(f"={call}", columns, quiet=True, when=when)], size=size)


def _line(table: str, name: str, label: str, sense: str) -> Result:
    def of(column: str) -> str:
        return f'INDEX({table}.{column}, MATCH("{name}", {table}.check, 0))'

    verdict = (
        f'=IF({of("result")} = "{NO_DATA}", "", SUBSTITUTE({of("result")}, "{NO_LIMIT}", "n/a"))'
    )
    governing = (
        f'{figure(of("value"), 0)} & " " & {of("unit")} & " at " & {of("at")} & "; {sense} " & '
        f'{figure(of("limit"), 0)} & "."'
    )
    made = f'{table}.check[1] <> ""'
    named = name in _NAMED_IN_FULL
    places = f'": " & {of("where")}' if named else '" in all."'
    failing = f'IF({of("count")} > 0, " Not met at " & {of("count")} & {places}, "")'
    return Result(
        "meets_" + name.replace(" ", "_"),
        label,
        verdict,
        when=made,
        note=f'=IF({made}, IF({of("value")} = "", "", {governing} & {failing}), "")',
        verdict=True,
        advice=name in _ADVICE,
        lines=2 if named else 1,
    )


def _of_layout(entering: str) -> list[Result]:
    ends = 'COUNTIF(manholes.note, "outfall")'
    last = 'INDEX(manholes.manhole, MATCH("outfall", manholes.note, 0) + {})'.format
    names = f'{last(0)} & IF({ends} > 1, ", " & {last(1)}, "") & IF({ends} > 2, " and more", "")'
    return [
        Check(
            "drains",
            "The outfalls are as many as meant",
            f"=IF(ISERROR(manholes.manhole[1]), manholes.manhole[1], {ends} = outfalls)",
            note=f'="At " & {names}',
        ),
        Rule(
            "loaded",
            "Nothing enters any reach.",
            f"=SUM({entering}) > 0",
            needs="reaches.id",
            at="reaches.id",
        ),
        Rule(
            "levelled",
            "Give the ground levels: without them, cover and freeboard cannot be checked.",
            "=COUNT(reaches.ground_from, reaches.ground_to) > 0",
            needs="reaches.id",
            at="reaches.ground_from",
        ),
    ]


def arguments_sheet(job: Job, entering: str, blocks: Sequence[Block]) -> Sheet:
    """`entering` names the columns that bring a flow. `blocks` are more of the sheet."""
    lines = [
        _line(table, name, *wording)
        for table, checks in (("laid_checks", OF_DESIGN), ("grade_checks", OF_GRADE_LINE))
        for name, wording in checks.items()
        if wording[0]
    ]
    return Sheet(
        "Arguments",
        "What the functions are given",
        [
            *blocks,
            Section("Checks", [*_of_layout(entering), *lines]),
            _table("laid_checks", job.design("checks"), len(OF_DESIGN)),
            _table("grade_checks", job.grade_line("checks"), len(OF_GRADE_LINE), HAS_LEVELS),
            laid_table(job),
            *point_tables(job),
        ],
        hidden=True,
    )
