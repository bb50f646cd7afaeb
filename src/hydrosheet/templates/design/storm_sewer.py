"""A storm sewer: flows by the rational method and by Caquot, through to pipes and levels."""

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.sewers.storm_caquot import CAQUOT_COLUMNS
from hydrosheet.calc.sewers.storm_rational import RATIONAL_COLUMNS
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, RAIN_DEPTH, SLOPE
from hydrosheet.templates.design._limits import LIKELY_HOUR, LIKELY_RAIN, checks
from hydrosheet.templates.design._sewers import rain, reaches, results, settings
from hydrosheet.templates.design._sewers.checks import arguments_sheet
from hydrosheet.templates.design._sewers.long_section import long_section_sheet
from hydrosheet.templates.model import (
    AnyItem,
    Book,
    Check,
    Input,
    Limit,
    Out,
    Project,
    Result,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
)
from hydrosheet.templates.picking import picked

TITLE = "Storm sewer"
_RATIONAL, _CAQUOT = '=method <> "Caquot"', '=method <> "Rational"'
_SURFACES = "surfaces[reach:runoff]"
_LOSSES = "losses, {output}, min_freeboard, usual_k, usual_bench"
_DRAINING = "Draining to the reach"
_UNUSUAL = "Only where it differs"

# Reach, from, to, length, two ground levels, area, runoff, peak inflow, inlet time, basin length;
# and last, the tailwater.
REACHES = [
    ("S1", "MH1", "MH2", 80, 56.40, 55.70, 1.10, 0.45, None, None, 190),
    ("S2", "MH2", "MH3", 85, 55.70, 55.10, 0.95, 0.45),
    ("S3", "MH3", "MH4", 70, 55.10, 54.85, 0.80, 0.60),
    ("S4", "MH4", "MH5", 90, 54.85, 54.30, 1.20, 0.55),
    ("S5", "MH5", "Outfall", 60, 54.30, 54.00, 0.40, 0.35, *[None] * 8, 52.9),
    ("S6", "MH6", "MH7", 75, 56.50, 55.80, 0.90, 0.70, None, None, 210),
    ("S7", "MH7", "MH3", 65, 55.80, 55.10, 0.70, 0.65),
    ("S8", "MH8", "MH9", 70, 55.75, 55.30, 1.40, 0.30, None, 12, 220),
    ("S9", "MH9", "MH4", 80, 55.30, 54.85, 0.85, 0.50),
]


def _runoff() -> Section:
    return Section(
        "Runoff",
        [
            Input(
                "method",
                "Size the pipes by",
                "Rational",
                choices=["Rational", "Caquot", "Larger of the two"],
            ),
            Input(
                "inlet",
                "Rational: inlet time",
                8,
                "min",
                low=1,
                high=240,
                note="For a reach with none of its own, and no flow path",
            ),
            Input(
                "min_time",
                "Rational: minimum time of concentration",
                5,
                "min",
                low=0,
                high=120,
                optional=True,
            ),
            Input(
                "time_to",
                "Rational: the time runs to each pipe's",
                "downstream end",
                choices=["downstream end", "upstream end"],
                note="HEC-22 takes the upstream end",
            ),
            Input(
                "rain_2",
                "Sheet flow: rain of 2 years and 24 hours",
                None,
                RAIN_DEPTH,
                above=0,
                optional=True,
                note="For the sheet Flow paths",
            ),
            Input(
                "correction",
                "Caquot: correction for elongation",
                "it77",
                choices=["it77", "desbordes"],
            ),
            Input(
                "leader",
                "Caquot: in parallel, the length of",
                "flow",
                choices=["flow", "time"],
                note="The basin with the greatest flow, or the longest time",
            ),
        ],
    )


def _reaches(rows: int) -> Table:
    columns: list[AnyItem] = [
        *reaches.ROUTE,
        Input(
            "area",
            "Area",
            unit=CATCHMENT,
            low=0,
            digits=2,
            optional=True,
            needed_if='=runoff <> ""',
            total=True,
            group=_DRAINING,
        ),
        Input(
            "runoff",
            "Runoff",
            low=0,
            high=1,
            digits=2,
            optional=True,
            needed_if='=(area <> "") * (area <> 0)',
            group=_DRAINING,
        ),
        Input("peak_inflow", "Peak inflow", unit=FLOW, low=0, optional=True, group=_DRAINING),
        Input("inlet_time", "Inlet time", unit="min", low=1, optional=True, group=_UNUSUAL),
        Input("basin_length", "Basin length", unit=LENGTH, above=0, optional=True, group=_UNUSUAL),
        Input(
            "basin_slope", "Basin slope", unit=SLOPE, above=0, high=1, optional=True, group=_UNUSUAL
        ),
        *reaches.OVERRULING,
        *reaches.detail_columns(storm=True),
    ]
    note = (
        f"{reaches.NOTE} Caquot takes the reach as the basin's flow path, at the slope typed for "
        "the pipe or else the ground's, unless you give a basin length or slope."
    )
    return Table("reaches", "Reaches and catchments", columns, room=rows, rows=REACHES, note=note)


def _rational(rows: int) -> Sheet:
    shown = {
        "id": Out("id", label="Reach"),
        "total area": Out("area", label="Total area", digits=2),
        "active area": Out("active", label="Sum of C A", digits=2),
        "velocity": Out("velocity", label="Velocity", digits=2),
        "travel time": Out("travel", label="Travel time", digits=1),
        "concentration time": Out("time", label="Time of concentration", digits=1),
        "intensity": Out("intensity", label="Intensity", digits=2),
        "rational flow": Out("plain", label="Rational flow", digits=2),
        "design flow": Out("flow", label="Design flow", digits=2),
    }
    flows = Spill(
        f"=STORM_RATIONAL({reaches.REACHES}, montana_a, montana_b, inlet, "
        f"{settings.PIPE_ARGUMENTS}, 0, rain, min_time, time_to, {_SURFACES}, "
        f"paths[reach:time], {settings.BY_SIZE})",
        picked(RATIONAL_COLUMNS, shown),
        when=_RATIONAL,
    )
    method = (
        "Q = i ΣCA, for the rain that lasts as long as the farthest water takes to arrive. Flow "
        "and velocity are solved together, in the pipe that this flow alone would need. The design "
        "flow is no less than that of a reach upstream or of the reach's own area, and includes "
        "any peak inflow."
    )
    composite = Result("runoff", "Composite C", "=active / area", digits=2, when="=area > 0")
    timely = Limit(
        "timely",
        "Rational: the rain law covers each time",
        "=time",
        "min",
        minimum="holds_from",
        maximum="holds_to",
        applies="=area <> 0",
        hidden=True,
    )
    table = Table("rational", "Flows", [flows, composite, timely], room=rows, applies=_RATIONAL)
    return Sheet("Rational", f"{TITLE}: rational method", [table], method=method)


def _caquot(rows: int) -> Sheet:
    shown = {
        "id": Out("id", label="Reach"),
        "own flow": Out("own", label="Own flow", digits=2),
        "total area": Out("area", label="Total area", digits=2),
        "mean runoff": Out("runoff", label="Mean runoff", digits=2),
        "mean slope": Out("slope", label="Mean slope", digits=4),
        "path length": Out("length", label="Path length", digits=0),
        "elongation": Out("elongation", label="Elongation", digits=2),
        "concentration time": Out("time", label="Time of concentration", digits=1),
        "design flow": Out("flow", label="Design flow", digits=2),
        "note": Out("note", label="Note", width=30),
    }
    flows = Spill(
        f"=STORM_CAQUOT({reaches.REACHES}, a, b, units, correction, leader, {_SURFACES})",
        picked(CAQUOT_COLUMNS, shown),
        when=_CAQUOT,
    )
    in_range = Check(
        "in_range",
        "Method holds",
        '=AND(ISERROR(SEARCH("out of range", note)), time >= holds_from, time <= holds_to)',
        needs="time",
        applies='=area <> ""',
        about="Caquot: each basin and its time are in range",
        advice=True,
    )
    method = (
        "At each manhole the incoming basins are joined in parallel, then in series with the "
        "reach's own; a group's flow stays between its largest member's and their sum. The method "
        "is stated for up to 200 ha, slopes of 0.002 to 0.05, and runoff from 0.2. A very small "
        "basin has a time too short for the rain law, and a flow too high; a basin with no fall "
        "has no flow at all. Give such a one its own length and slope, or size by the rational "
        "method."
    )
    table = Table("caquot", "Equivalent basins", [flows, in_range], room=rows, applies=_CAQUOT)
    return Sheet("Caquot", f"{TITLE}: Caquot's method", [table], method=method)


def _flows(rows: int) -> Table:
    """The loads for SEWER_DESIGN. The rational method's times belong to its own diameters."""
    both = "rational.flow.here, caquot.flow.here"
    flow = f'=IF(rational.flow.here & caquot.flow.here = "", "", MAX({both}))'
    columns = [
        Result("id", "Reach", "=reaches.id.here", text=True),
        Result("flow", "Design flow", flow, needs="id"),
        Result(
            "diameter",
            "Diameter",
            '=IF(method = "Rational", rational.diameter.here, "")',
            optional=True,
        ),
    ]
    return Table("flows", "Flows", columns, size=rows)


def workbook(rows: int = 300) -> Book:
    job = results.Job(TITLE, rows, "flows", _LOSSES)
    areas = "reaches.area, surfaces.area"
    drained = Result("drained", "Area drained", f"=SUM({areas})", CATCHMENT, digits=2, needs="")
    design = Sheet(
        "Design",
        TITLE,
        method="Peak flows by the rational method, iterated on travel time, or by Caquot's, "
        f"assembled in series and parallel. {results.LAYING}",
        source=f"{HEC22}, chapters 4 and 9. {REZAK}, V.6 and V.7. {BME}.",
        blocks=[
            Project("Orchard estate storm sewer (a made-up project)"),
            Summary(),
            Section("Main figures", [drained, *results.headlines()]),
            rain.rain_section(),
            _runoff(),
            settings.pipe_section(gamma=0.46),
            settings.criteria_section("storm", LIKELY_HOUR),
            settings.grade_section(0.5, "HEC-22, table 9.4: inlet, straight through", storm=True),
        ],
    )
    arguments = [*rain.rain_arguments(), *settings.argument_blocks("storm"), _flows(rows)]
    sheets = [
        design,
        Sheet("Reaches", f"{TITLE}: reaches", [_reaches(rows)]),
        reaches.details_sheet(TITLE, rows, storm=True),
        rain.rain_sheet(TITLE),
        rain.surfaces_sheet(TITLE, rows),
        rain.paths_sheet(TITLE, rows),
        _rational(rows),
        _caquot(rows),
        results.pipes_sheet(job),
        results.grade_sheet(job),
        long_section_sheet(job),
        *results.drawing_sheets(job),
        reaches.stock_sheet(TITLE, "storm"),
        arguments_sheet(job, f"{areas}, reaches.peak_inflow", arguments),
        checks(LIKELY_RAIN),
    ]
    summary = "Flows by the rational method or Caquot's, pipe sizes, the grade line and schedules."
    return Book(TITLE, summary, sheets, design=True)
