"""A storm sewer: flows by the rational method and by Caquot, through to pipes and levels."""

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.core.quantities import (
    CATCHMENT,
    DIAMETER,
    FLOW,
    LENGTH,
    RAIN,
    SLOPE,
    VELOCITY,
)
from hydrosheet.templates.design import _sewers as sewers
from hydrosheet.templates.design._limits import LIKELY_HOUR, LIKELY_RAIN, checks, hour_of_rain
from hydrosheet.templates.model import (
    Book,
    Check,
    Input,
    Out,
    Project,
    Result,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
    Units,
)

TITLE = "Storm sewer"
_LOADS = "flows"
_DRAINING = "Draining to the reach"
_UNUSUAL = "Only where it differs"

# Reach, from, to, length, two ground levels, area, runoff, peak inflow, inlet time, basin length.
REACHES = [
    ("S1", "MH1", "MH2", 80, 56.40, 55.70, 1.10, 0.45, None, None, 190),
    ("S2", "MH2", "MH3", 85, 55.70, 55.10, 0.95, 0.45),
    ("S3", "MH3", "MH4", 70, 55.10, 54.85, 0.80, 0.60),
    ("S4", "MH4", "MH5", 90, 54.85, 54.30, 1.20, 0.55),
    ("S5", "MH5", "Outfall", 60, 54.30, 54.00, 0.40, 0.35),
    ("S6", "MH6", "MH7", 75, 56.50, 55.80, 0.90, 0.70, None, None, 210),
    ("S7", "MH7", "MH3", 65, 55.80, 55.10, 0.70, 0.65),
    ("S8", "MH8", "MH9", 70, 55.75, 55.30, 1.40, 0.30, None, 12, 220),
    ("S9", "MH9", "MH4", 80, 55.30, 54.85, 0.85, 0.50),
]


def _rain() -> Section:
    return Section(
        "Rain",
        [
            Units("L/s"),
            Input(
                "period",
                "Return period",
                10,
                "years",
                above=0,
                optional=True,
                note="For the record: a and b must be those of this period",
            ),
            Input("a_given", "Montana a", 5.9, above=0, note="In i = a t^b"),
            Input("b", "Montana b", -0.59, low=-1, high=1, note="With either sign"),
            Input("i_unit", "Unit of i", "mm/min", choices=["mm/min", "mm/h", "L/s/ha", "in/h"]),
            Input(
                "t_unit",
                "Unit of t",
                "min",
                choices=["min", "h", "10 min"],
                note="The rainfall workbook gives mm/min and min",
            ),
            Input("shortest", "Shortest rain for which they hold", 5, "min", low=0),
            Input("longest", "Longest rain for which they hold", 120, "min", above=0),
            Result(
                "a",
                "a, for t in minutes",
                "=MONTANA_CONVERT(a_given, b, i_unit, t_unit)",
                "mm/min",
                digits=3,
            ),
            hour_of_rain(),
        ],
    )


def _runoff() -> Section:
    methods = ["Rational", "Caquot", "Larger of the two"]
    return Section(
        "Runoff",
        [
            Input("method", "Size the pipes by", "Larger of the two", choices=methods),
            Input("inlet", "Rational: inlet time", 8, "min", above=0),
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
    columns = [
        *sewers.ROUTE_COLUMNS,
        Input(
            "area",
            "Area",
            unit=CATCHMENT,
            low=0,
            digits=2,
            optional=True,
            total=True,
            group=_DRAINING,
        ),
        Input("runoff", "Runoff", low=0, high=1, digits=2, optional=True, group=_DRAINING),
        Input("peak_inflow", "Peak inflow", unit=FLOW, low=0, optional=True, group=_DRAINING),
        Input("inlet_time", "Inlet time", unit="min", above=0, optional=True, group=_UNUSUAL),
        Input("basin_length", "Basin length", unit=LENGTH, above=0, optional=True, group=_UNUSUAL),
        Input(
            "basin_slope", "Basin slope", unit=SLOPE, above=0, high=1, optional=True, group=_UNUSUAL
        ),
        *sewers.OVERRULING_COLUMNS,
    ]
    note = (
        f"{sewers.REACHES_NOTE} Caquot takes the reach as the basin's flow path, at the slope "
        "typed for the pipe or else the ground's, unless you give a basin length or slope."
    )
    return Table("reaches", "Reaches and catchments", columns, room=rows, rows=REACHES, note=note)


def _within_rain(method: str) -> Check:
    return Check(
        "timely",
        "Rain law holds",
        "=AND(time >= shortest, time <= longest)",
        about=f"{method}: the rain law covers each time",
    )


def _rational(rows: int) -> Sheet:
    flows = Spill(
        f"=STORM_RATIONAL(reaches, a, b, inlet, {sewers.PIPE_ARGUMENTS})",
        [
            Out("id", text=True),
            Out("area", CATCHMENT, digits=2),
            Out("active", CATCHMENT, digits=2),
            Out("diameter", DIAMETER, digits=0),
            Out("velocity", VELOCITY, digits=2),
            Out("travel", digits=1),
            Out("time", digits=1, width=14),
            Out("intensity", RAIN, digits=1),
            Out("plain", FLOW, digits=1),
            Out("flow", FLOW, digits=1),
        ],
        when='=method <> "Caquot"',
    )
    method = (
        "Q = i ΣCA, for the rain that lasts until the farthest water leaves the reach. Flow and "
        "velocity are solved together, in the pipe that this flow alone would need. The design "
        "flow is no less than that of a reach upstream or of the reach's own area, and includes "
        "any peak inflow."
    )
    table = Table(
        "rational",
        "Flows",
        [flows, _within_rain("Rational")],
        room=rows,
        applies='=method <> "Caquot"',
    )
    return Sheet("Rational", f"{TITLE}: rational method", [table], method=method)


def _caquot(rows: int) -> Sheet:
    flows = Spill(
        "=STORM_CAQUOT(reaches, a, b, units, correction, leader)",
        [
            Out("id", text=True),
            Out("own", FLOW, digits=1),
            Out("area", CATCHMENT, digits=2),
            Out("runoff", digits=2),
            Out("slope", SLOPE, digits=4),
            Out("length", LENGTH, digits=0),
            Out("elongation", digits=2),
            Out("time", digits=1, width=14),
            Out("flow", FLOW, digits=1),
            Out("note", text=True, width=30),
        ],
        when='=method <> "Rational"',
    )
    in_range = Check(
        "in_range",
        "Method holds",
        '=ISERROR(SEARCH("out of range", note))',
        needs="time",
        about="Caquot: each basin is in the method's range",
    )
    method = (
        "At each manhole the incoming basins are joined in parallel, then in series with the "
        "reach's own; a group's flow stays between its largest member's and their sum. The method "
        "is stated for up to 200 ha, slopes of 0.002 to 0.05, and runoff from 0.2. A very small "
        "basin has a time too short for the rain law, and a flow too high; a basin with no fall "
        "has no flow at all. Give such a one its own length and slope, or size by the rational "
        "method."
    )
    table = Table(
        "caquot",
        "Equivalent basins",
        [flows, _within_rain("Caquot"), in_range],
        room=rows,
        applies='=method <> "Rational"',
    )
    return Sheet("Caquot", f"{TITLE}: Caquot's method", [table], method=method)


def _flows(rows: int) -> Table:
    """The loads for SEWER_DESIGN. The rational method's times belong to its own diameters."""
    both = "rational.flow.here, caquot.flow.here"
    flow = f'=IF(rational.flow.here & caquot.flow.here = "", "", MAX({both}))'
    columns = [
        *sewers.from_reaches("id"),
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
    drained = Result("drained", "Area drained", "=SUM(reaches.area)", CATCHMENT, digits=2)
    design = Sheet(
        "Design",
        TITLE,
        method="Peak flows by the rational method, iterated on travel time, or by Caquot's, "
        f"assembled in series and parallel. {sewers.LAYING}",
        source=f"{REZAK}, V.6 and V.7. {BME}.",
        blocks=[
            Project("Orchard estate storm sewer (a made-up project)"),
            Summary([drained, *sewers.headlines()]),
            _rain(),
            _runoff(),
            sewers.pipe_section(gamma=0.46),
            sewers.criteria_section(
                depth_ratio=0.9,
                usual={"min_diameter": 0.3, "max_velocity": 3, "min_full_velocity": 1},
                more=LIKELY_HOUR,
            ),
        ],
    )
    sheets = [
        design,
        Sheet("Reaches", f"{TITLE}: reaches", [_reaches(rows)]),
        _rational(rows),
        _caquot(rows),
        sewers.pipes_sheet(TITLE, rows, _LOADS),
        sewers.long_section_sheet(TITLE, rows, _LOADS),
        sewers.stock_sheet(TITLE),
        sewers.arguments_sheet(_LOADS, "reaches.area, reaches.peak_inflow", _flows(rows)),
        checks(LIKELY_RAIN),
    ]
    summary = "Flows by the rational method and by Caquot, pipe sizes, levels and a long section."
    return Book(TITLE, summary, sheets, design=True)
