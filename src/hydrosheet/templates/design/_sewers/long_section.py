"""The long section of a chosen run, as a chart over a table of its manholes."""

from hydrosheet.calc.sewers.long_section import ROWS_FOR_A_REACH, SECTION_COLUMNS
from hydrosheet.core.quantities import LENGTH
from hydrosheet.templates.design._sewers.results import HAS_LEVELS, Job
from hydrosheet.templates.model import (
    Block,
    Chart,
    Input,
    Result,
    Section,
    Series,
    Sheet,
    Spill,
    Table,
    Text,
)
from hydrosheet.templates.picking import every_column

_MOST_REACHES = 40
_MIDDLE = 3  # rows from a manhole to the middle of the pipe that leaves it


def _drawn(job: Job) -> int:
    return min(job.rows, _MOST_REACHES)


def _point(column: str, rows_on: int = 0) -> str:
    """A term for a column of the points, at this row's manhole or some rows on."""
    return f"INDEX(points.{column}, {ROWS_FOR_A_REACH} * (row - 1) + 1 + {rows_on})"


def point_tables(job: Job) -> list[Table]:
    """What the chart plots. A run that cannot be drawn is no fault of the design."""
    profile = job.grade_line("profile", "start", "finish", str(_drawn(job)))
    columns = every_column(SECTION_COLUMNS)
    points = Spill(f'=IFERROR({profile}, "")', columns, ragged=True, quiet=True, when=HAS_LEVELS)
    manhole = "INT((row + 2) / 3)"
    level = f"IF(MOD(row, 3) = 2, INDEX(run.invert, {manhole}), INDEX(run.ground, {manhole}))"
    shafts = [
        Result("x", "Chainage", f"=INDEX(run.chainage, {manhole})", needs=""),
        Result("y", "Level", f'=IF(INDEX(run.ground, {manhole}) = "", "", {level})', needs=""),
    ]
    return [
        Table("points", "Points", [points], room=ROWS_FOR_A_REACH * (_drawn(job) + 1)),
        Table("shafts", "The ground, and down each manhole", shafts, room=3 * (_drawn(job) + 1)),
    ]


def _run(job: Job) -> Table:
    def level(name: str, label: str, column: str, digits: int = 2) -> Result:
        return Result(name, label, f"={_point(column)}", LENGTH, digits=digits, needs="", width=16)

    def of_pipe_above(name: str, formula: str, first: str) -> Result:
        """The chart pushes the first name off its axis, so that one is left empty."""
        return Result(name, name, f"={formula}", first=f"={first}", needs="manhole", hidden=True)

    back = _MIDDLE - ROWS_FOR_A_REACH
    stacked = f'SUBSTITUTE(SUBSTITUTE({_point("pipe", back)}, ": ", CHAR(10)), ", ", CHAR(10))'
    columns = [
        Result("manhole", "Manhole", f"={_point('manhole')}", text=True, needs="", width=16),
        level("chainage", "Chainage", "chainage", 1),
        level("ground", "Ground", "ground"),
        level("invert", "Invert", "invert"),
        level("depth", "Depth", "depth"),
        level("water", "Water level", "hgl"),
        level("energy", "Energy level", "egl"),
        Result("pipe", "Pipe out", f"={_point('pipe', _MIDDLE)}", text=True, needs="", width=34),
        of_pipe_above("middle", _point("chainage", back), "chainage"),
        of_pipe_above("middle_invert", _point("invert", back), "invert"),
        of_pipe_above("label", stacked, '" "'),
    ]
    return Table("run", "Manholes along the run", columns, room=_drawn(job) + 1)


def long_section_sheet(job: Job) -> Sheet:
    ends = [
        Input("start", "Start at manhole", text=True, optional=True, note="Blank for the farthest"),
        Input("finish", "End at manhole", text=True, optional=True, note="Blank for the outfall"),
    ]
    series = [
        Series("Ground and manholes", "shafts.x", "shafts.y", colour=2),
        Series("Crown", "points.chainage", "points.crown", colour=1),
        Series("Invert", "points.chainage", "points.invert", colour=1),
        Series("Hydraulic grade line", "points.chainage", "points.hgl", colour=0),
        Series("Energy grade line", "points.chainage", "points.egl", "dashed", colour=3),
        Series("Manholes", "run.chainage", "run.ground", "tag", labels="run.manhole"),
        Series("Pipes", "run.middle", "run.middle_invert", "tag", labels="run.label", side="below"),
    ]
    lost = "Nothing is drawn: the sewer must run from the first manhole to the second."
    cut = f"At most {_MOST_REACHES} reaches are drawn: start at the last manhole to see any more."
    notice = (
        f'=IFERROR(IF(AND(start & finish <> "", run.manhole[1] = ""), "{lost}", '
        f'IF(COUNT(run.chainage) > {_MOST_REACHES}, "{cut}", "")), "")'
    )
    blocks: list[Block] = [
        Section("Run", ends),
        Text(notice, "alert"),
        Chart("Long section", "Chainage", "Level", series, x_unit=LENGTH, y_unit=LENGTH, height=20),
        _run(job),
    ]
    return Sheet("Long section", f"{job.title}: long section", blocks)
