"""A whole storm sewer with its grade line, and times of concentration: HEC-22 and TR-55."""

from hydrosheet.calc.hydrology.travel_time import SEGMENTS
from hydrosheet.calc.sewers.design import BY_REACH
from hydrosheet.calc.sewers.grade_line_tables import GRADE_COLUMNS
from hydrosheet.calc.sewers.storm_rational import RATIONAL_COLUMNS
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.templates.model import Block, Book, Input, Out, Result, Section, Spill, Table
from hydrosheet.templates.worked import Example, topic

_PIPES = '"cfs", n, 0, 0, 0, STOCK_DIAMETERS("us_sewer", "cfs"), criteria'
_FLOWS = f'STORM_RATIONAL(drains, 0, 0, min_time, {_PIPES}, 0, idf, min_time, "start")'


def _design(output: str) -> str:
    return f'SEWER_DESIGN(drains, {_PIPES}, {_FLOWS}, "{output}")'


def _column(call: str, declared: ResultColumns, name: str, out: Out) -> Spill:
    """One column of a function's table."""
    return Spill(f"=INDEX({call}, 0, {list(declared).index(name) + 1})", [out])


def _flow(name: str, out: Out) -> Spill:
    return _column(_FLOWS, RATIONAL_COLUMNS, name, out)


def _pipe(name: str, out: Out) -> Spill:
    return _column(_design("schedule"), BY_REACH["schedule"], name, out)


def _level(name: str, out: Out) -> Spill:
    call = f'SEWER_GRADE_LINE({_design("pipes")}, "cfs", 0, "hec22")'
    return _column(call, GRADE_COLUMNS, name, out)


def _feet(name: str, label: str) -> Input:
    return Input(name, label, unit="ft", digits=2, optional=True)


_GIVEN: list[Block] = [
    Section(
        "Given",
        [
            Input("n", "Manning's n", 0.013, above=0),
            Input("min_time", "Minimum time of concentration", 5, "min", above=0),
        ],
    ),
    Table(
        "criteria",
        "Criteria",
        [
            Input("min_diameter", "Minimum diameter", [18], "in", above=0),
            Input("min_cover", "Minimum cover", [3], "ft", above=0),
        ],
    ),
    Table(
        "idf",
        "Rain",
        [
            Input("duration", "Duration", [5, 10, 15, 20, 30, 40, 50, 60, 120], "min", above=0),
            Input(
                "intensity",
                "Intensity",
                [7.1, 5.9, 5.1, 4.5, 3.5, 3.0, 2.6, 2.4, 1.4],
                "in/h",
                above=0,
            ),
        ],
    ),
    Table(
        "drains",
        "Pipes, and what drains to the head of each",
        [
            Input("from", "From", text=True),
            Input("to", "To", text=True),
            Input("length", "Length", unit="ft", above=0),
            Input("slope", "Slope", unit="ft/ft", above=0),
            _feet("ground_from", "Ground from"),
            Input("area", "Area", unit="acre", optional=True),
            Input("runoff", "Runoff", optional=True),
            Input("inlet_time", "Inlet time", unit="min", optional=True),
            _feet("invert_from", "Invert from"),
            _feet("invert_to", "Invert to"),
            Input("angle", "Angle", unit="°", optional=True),
            _feet("tailwater", "Tailwater"),
        ],
        rows=[
            (40, 41, 361, 0.03, 370.00, 0.64, 0.73, 3, None, None, 180),
            (41, 42, 328, 0.03, 360.00, 0.35, 0.73, 2, 354.07, None, 90),
            (42, 43, 14.1, 0.001, 349.31, 0.32, 0.73, 2, 344.07, None, 135),
            (43, 44, 55.8, 0.01, 347.76, None, None, None, None, 330.71, None, 333.5),
        ],
        note="The inverts that are typed are the designer's choices. Angle is to the next pipe "
        "downstream, and 180 is straight. The floors of the manholes are flat.",
    ),
]

HE_11 = Example(
    "HE-11",
    "Storm drain",
    "A storm drain and its grade line",
    "Example 9.2",
    "Rational flows size the pipes. The energy grade line is then worked up from the pool at the "
    "outfall, with the FHWA method at each manhole.",
    [
        *_GIVEN,
        Table(
            "flows",
            "Flows and sizes",
            [
                _flow("id", Out("id", text=True)),
                _flow("concentration time", Out("time", digits=1)),
                _flow("intensity", Out("intensity", digits=1)),
                _flow("design flow", Out("flow_cfs", label="flow", digits=2)),
                _pipe("size", Out("diameter_in", label="size", digits=0)),
                _pipe("cover to", Out("cover", digits=2)),
            ],
            size=4,
        ),
        Table(
            "levels",
            "Levels",
            [
                _level("manhole", Out("manhole", text=True)),
                _pipe("invert from", Out("invert_from_ft", label="invert", digits=2)),
                _level("energy level", Out("energy_level_ft", label="level", digits=2)),
                _level("freeboard", Out("freeboard", digits=2)),
                _level("state", Out("state", text=True)),
            ],
            size=4,
        ),
    ],
    slip="The source takes an acre-inch an hour for 1 ft³/s where it is 1.008, prints 6.75 for "
    "6.79, and leaves only 1.7 ft of cover where the third pipe ends.",
)


def _path(rain: float, rows: list[tuple], unit: str) -> list[Block]:
    """`unit` is that of the answer: "min" or "h"."""
    minutes = 'TRAVEL_TIME(segment, length, slope, "cfs", n, rain, radius)'
    columns: list[Input | Result] = [
        Input("segment", "Segment", choices=SEGMENTS, width=18),
        Input("length", "Length", unit="ft", above=0),
        Input("slope", "Slope", unit="ft/ft", above=0),
        Input("n", "n", optional=True),
        Input("radius", "Hydraulic radius", unit="ft", digits=3, optional=True),
        Result(
            f"travel_{unit}",
            "Travel time",
            f"={minutes} / 60" if unit == "h" else f"={minutes}",
            unit,
            digits=2,
        ),
    ]
    total = f"=SUM(path.travel_{unit})"
    return [
        Section("Given", [Input("rain", "Rain of 2 years and 24 hours", rain, "in", above=0)]),
        Table("path", "Flow path", columns, rows=rows),
        Section(
            "Answer",
            [Result(f"total_{unit}", "Time of concentration", total, unit, digits=2, key=True)],
        ),
    ]


_BY_SEGMENTS = "The travel times of sheet, shallow and channel flow are added."

HE_12 = Example(
    "HE-12",
    "Flow path",
    "Time of concentration to a pipe",
    "Example 4.2",
    _BY_SEGMENTS,
    _path(
        4.35,
        [
            ("sheet", 223, 0.01, 0.41),
            ("grassed waterway", 259, 0.006),
            ("channel", 479, 0.008, 0.011, 0.3125),
        ],
        "min",
    ),
)

TR_04 = Example(
    "TR-04",
    "Flow path",
    "Time of concentration to a stream",
    "Example 3-1",
    _BY_SEGMENTS,
    _path(
        3.6,
        [
            ("sheet", 100, 0.01, 0.24),
            ("unpaved", 1400, 0.01),
            ("channel", 7300, 0.005, 0.05, 0.957),
        ],
        "h",
    ),
)


def workbook() -> Book:
    summary = "A storm drain from its rain to its grade line, and times of concentration."
    return topic("Storm sewers", summary, [HE_11, HE_12, TR_04])
