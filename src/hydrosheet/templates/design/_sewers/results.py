"""The sheets of results: pipes, the grade line, schedules and quantities."""

from dataclasses import dataclass

from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.design import BY_REACH
from hydrosheet.calc.sewers.grade_line_tables import GRADE_COLUMNS
from hydrosheet.calc.sewers.schedules import MANHOLE_COLUMNS, QUANTITY_COLUMNS
from hydrosheet.core.quantities import FLOW, LENGTH
from hydrosheet.templates.design._sewers.reaches import REACHES
from hydrosheet.templates.design._sewers.settings import BY_SIZE, PIPE_ARGUMENTS
from hydrosheet.templates.model import AnyItem, Out, Result, Sheet, Spill, Table
from hydrosheet.templates.picking import every_column, picked

LAYING = (
    "Each reach takes the smallest stock pipe that carries its flow, laid as shallow as the "
    "criteria allow. The grade line is then worked up from each outfall, with backwater, "
    "surcharge and losses at manholes."
)
HAS_LEVELS = "=COUNT(laid.invert_from) = MAX(COUNT(laid.length), 1)"
_MOST_OUTFALLS = 50
_MOST_QUANTITIES = 300


@dataclass(frozen=True)
class Job:
    """`loads` is the table of design flows, and `losses` a term for the method of losses."""

    title: str
    rows: int
    loads: str
    losses: str = '"k", {output}, min_freeboard, usual_k, 0'

    def design(self, output: str) -> str:
        last = f'{self.loads}, "{output}", "", {BY_SIZE}, band'
        return f"SEWER_DESIGN({REACHES}, {PIPE_ARGUMENTS}, {last})"

    def grade_line(self, output: str, *more: str) -> str:
        arguments = ["laid, units, 0", self.losses.format(output=f'"{output}"'), *more]
        return f"SEWER_GRADE_LINE({', '.join(arguments)})"


def headlines() -> list[AnyItem]:
    deepest = "=MAX(schedule.depth_from, schedule.depth_to)"
    return [
        Result("largest_flow", "Largest design flow", "=MAX(pipes.flow)", FLOW, digits=2),
        Result("largest_pipe", "Largest pipe", "=MAX(pipes.diameter)", PIPE_SIZE, digits=0),
        Result("deepest", "Maximum depth to an invert", deepest, LENGTH, digits=2),
    ]


def _levels(**labels: str) -> dict[str, Out]:
    """Columns to a hundredth, which keep the function's names."""
    return {
        name.replace("_", " "): Out(name.lower(), label=label, digits=2)
        for name, label in labels.items()
    }


def laid_table(job: Job) -> Table:
    """The pipes as SEWER_GRADE_LINE takes them."""
    spill = Spill(f"={job.design('pipes')}", every_column(BY_REACH["pipes"]), quiet=True)
    return Table("laid", "Pipes", [spill], size=job.rows)


def pipes_sheet(job: Job) -> Sheet:
    shown = {
        "id": Out("id", label="Reach"),
        "design flow": Out("flow", label="Design flow", digits=2),
        "size": Out("diameter", label="Diameter", digits=0),
        "slope": Out("slope", label="Slope", digits=4),
        "capacity": Out("capacity", label="Capacity", digits=2),
        **_levels(full_velocity="Full velocity", depth_ratio="Depth ratio", velocity="Velocity"),
        "cleansing velocity": Out("scouring", label="Cleansing velocity", digits=2),
        "cleansing shear": Out("shear", label="Cleansing shear", digits=3),
        "note": Out("note", label="Note", width=11),
        "verdict": Out(
            "check",
            label="Check",
            verdict=True,
            about="Every reach meets every criterion",
            width=30,
        ),
    }
    spill = Spill(f"={job.design('hydraulics')}", picked(BY_REACH["hydraulics"], shown))
    note = (
        "In uniform flow. Capacity is the full-bore flow. The cleansing figures are at the "
        "cleansing flow. To change a pipe, type its diameter or slope on the sheet Reaches."
    )
    table = Table("pipes", "Flow in the pipes", [spill], room=job.rows, note=note)
    return Sheet("Pipes", f"{job.title}: pipes", [table])


def grade_sheet(job: Job) -> Sheet:
    shown = {
        "id": Out("id", label="Reach"),
        "manhole": Out("manhole", label="Upstream manhole"),
        **_levels(ground="Ground", water_level="Water level", energy_level="Energy level"),
        **_levels(freeboard="Freeboard", HGL_from="HGL from", HGL_to="HGL to"),
        **_levels(EGL_from="EGL from", EGL_to="EGL to"),
        "state": Out("state", label="Flow in the pipe", width=13),
        "check": Out(
            "check", label="Check", verdict=True, about="Every manhole has its freeboard", width=24
        ),
    }
    spill = Spill(f"={job.grade_line('reaches')}", picked(GRADE_COLUMNS, shown), when=HAS_LEVELS)
    note = (
        "The water and energy levels are in the upstream manhole. HGL and EGL are the hydraulic "
        "and energy grade lines just inside each end of the pipe. Where a manhole floods, its "
        "level is the head that the flow would need: no water is taken to spill."
    )
    table = Table("grade", "Levels at the design flow", [spill], room=job.rows, note=note)
    return Sheet("Grade line", f"{job.title}: grade line", [table])


def _pipe_schedule(job: Job) -> Sheet:
    shown = {
        "id": Out("id", label="Reach"),
        "from": Out("from", label="From"),
        "to": Out("to", label="To"),
        "length": Out("length", label="Length", digits=1),
        "size": Out("diameter", label="Diameter", digits=0),
        "material": Out("material", label="Material", width=12),
        "slope": Out("slope", label="Slope", digits=4),
        "1 in": Out("one_in", label="Slope as 1 in", digits=0),
        **_levels(ground_from="Ground from", ground_to="Ground to"),
        **_levels(invert_from="Invert from", invert_to="Invert to"),
        **_levels(depth_from="Depth from", depth_to="Depth to"),
        **_levels(cover_from="Cover from", cover_to="Cover to"),
    }
    spill = Spill(f"={job.design('schedule')}", picked(BY_REACH["schedule"], shown), quiet=True)
    note = "Depths are to the invert, and cover to the inside of the crown."
    table = Table("schedule", "Pipe schedule", [spill], room=job.rows, note=note)
    return Sheet("Pipe schedule", f"{job.title}: pipe schedule", [table])


def _manhole_schedule(job: Job) -> Sheet:
    shown = {
        "manhole": Out("manhole", label="Manhole"),
        **_levels(ground="Ground", invert="Lowest invert", depth="Depth", drop="Drop"),
        "pipes in": Out("pipes_in", label="Pipes in", width=18),
        "pipe out": Out("pipe_out", label="Pipe out"),
        "largest pipe": Out("largest", label="Largest pipe", digits=0),
        "note": Out("note", label="Note", width=18),
    }
    columns = picked(MANHOLE_COLUMNS, shown)
    spill = Spill(f"={job.design('manholes')}", columns, ragged=True, quiet=True)
    note = "Drop is from the highest inlet's invert to the outlet's."
    room = job.rows + min(job.rows, _MOST_OUTFALLS)
    table = Table("manholes", "Manhole schedule", [spill], room=room, note=note)
    return Sheet("Manholes", f"{job.title}: manhole schedule", [table])


def _quantities(job: Job) -> Sheet:
    shown = {
        "item": Out("item", label="Item"),
        "size": Out("diameter", label="Diameter", digits=0),
        "material": Out("material", label="Material", width=16),
        **_levels(deeper_than="Deeper than", up_to="Up to"),
        "length": Out("length", label="Length", digits=1, total=True),
        "number": Out("number", label="Number", digits=0, total=True),
    }
    columns = picked(QUANTITY_COLUMNS, shown)
    spill = Spill(f"={job.design('quantities')}", columns, ragged=True, quiet=True)
    note = (
        "New work only, without the outfalls. Depths are to the invert, and lengths run between "
        "the centres of manholes, over even ground."
    )
    table = Table(
        "measured", "Quantities", [spill], room=min(_MOST_QUANTITIES, 60 + 4 * job.rows), note=note
    )
    return Sheet("Quantities", f"{job.title}: quantities", [table])


def drawing_sheets(job: Job) -> list[Sheet]:
    return [_pipe_schedule(job), _manhole_schedule(job), _quantities(job)]
