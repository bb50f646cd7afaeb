"""Gutters and street inlets, from HEC-22."""

from hydrosheet.calc.drainage.inlets import GRATES
from hydrosheet.templates.model import Book, Input, Result, Section, Table
from hydrosheet.templates.worked import Example, topic

_STREET = 'cross_slope, slope, n, "cfs"'
_GUTTER = "gutter_width, depression / 12"
_ROUNDED = "The source rounds the exponents of the gutter's formula to 1.67 and 2.67."


def _street(cross_slope: float = 0.02, slope: float = 0.01) -> list[Input]:
    return [
        Input("cross_slope", "Cross slope", cross_slope, "ft/ft", above=0),
        Input("slope", "Slope along the street", slope, "ft/ft", above=0),
        Input("n", "Manning's n", 0.016, above=0),
    ]


def _gutter(inches: float) -> list[Input]:
    return [
        Input("gutter_width", "Width of the gutter", 2, "ft", above=0),
        Input("depression", "Depression of the gutter", inches, "in", low=0),
    ]


def _flow(value: float, label: str = "Flow in the gutter") -> Input:
    return Input("flow", label, value, "ft³/s", above=0)


def _answer(name: str, label: str, formula: str) -> Result:
    unit = "ft" if name.endswith("_ft") else "ft³/s"
    return Result(name, label, formula, unit, digits=2, key=True)


def _both_ways(flow: float, gutter: str) -> Section:
    return Section(
        "Spread and flow",
        [
            _flow(flow),
            _answer("spread_ft", "Its spread", f"=GUTTER_SPREAD(flow, {_STREET}{gutter})"),
            Input("spread", "Another spread", 8.2, "ft", above=0),
            _answer("flow_cfs", "Its flow", f"=GUTTER_FLOW(spread, {_STREET}{gutter})"),
        ],
    )


HE_05 = Example(
    "HE-05",
    "Gutter",
    "Spread in a plain gutter",
    "Example 5.1",
    "Manning's formula, summed across a shallow triangle: Q = 0.56/n Sx^(5/3) √S T^(8/3).",
    [Section("Street", _street()), _both_ways(1.8, "")],
    slip=_ROUNDED,
)

HE_06 = Example(
    "HE-06",
    "Depressed gutter",
    "Spread in a depressed gutter",
    "Example 5.2",
    "The flows in the gutter and on the pavement beyond it are added.",
    [Section("Street", [*_street(), *_gutter(2)]), _both_ways(4.2, f", {_GUTTER}")],
)

HE_07 = Example(
    "HE-07",
    "Grates",
    "Grates on a grade",
    "Example 7.1",
    "A grate takes the flow in front of it, less what splashes over, and a little from the side.",
    [
        Section(
            "Street",
            [
                *_street(0.025, 0.04),
                Input("spread", "Spread", 9.84, "ft", above=0),
                Input("width", "Width of each grate", 2, "ft", above=0),
                _answer("flow_cfs", "Flow in the gutter", f"=GUTTER_FLOW(spread, {_STREET})"),
            ],
        ),
        Table(
            "grates",
            "Grates",
            [
                Input("grate", "Grate", choices=list(GRATES)),
                Input("length", "Length", unit="ft", above=0),
                _answer(
                    "captured_cfs",
                    "Captured",
                    f"=INLET_ON_GRADE(grate, flow_cfs, length, {_STREET}, width)",
                ),
            ],
            rows=[("P-1-7/8", 2), ("reticuline", 2), ("P-1-7/8", 4), ("reticuline", 4)],
        ),
    ],
    slip=_ROUNDED,
)

_OPENING = Input("opening", "Length of the curb opening", 9.84, "ft", above=0)
_CURB = f'=INLET_ON_GRADE("curb", flow, opening, {_STREET}'

HE_08 = Example(
    "HE-08",
    "Curb opening",
    "A curb opening on a grade, alone and ahead of a grate",
    "Examples 7.2 and 7.4",
    "An opening takes 1 − (1 − L/LT)^1.8 of the flow, where LT would take it all. Beside a grate, "
    "only the part upstream counts, and the grate gets what is left.",
    [
        Section(
            "Inputs",
            [
                *_street(),
                *_gutter(1),
                _flow(1.77),
                _OPENING,
                Input("side", "Side of a square curved vane grate", 2, "ft", above=0),
            ],
        ),
        Section(
            "Flow captured",
            [
                _answer("plain_cfs", "With no depression", f"{_CURB})"),
                _answer("depressed_cfs", "In the depressed gutter", f"{_CURB}, 0, {_GUTTER})"),
                _answer(
                    "combined_cfs",
                    "With the grate too",
                    f'=INLET_ON_GRADE("curved vane", flow, side, {_STREET}, side, {_GUTTER}, 0, '
                    "opening)",
                ),
            ],
        ),
    ],
)

HE_09 = Example(
    "HE-09",
    "Sag",
    "A combination inlet in a sag",
    "Example 7.8",
    "Clear, the grate is a weir along three sides. Blocked, it leaves the opening as an orifice.",
    [
        Section(
            "Inputs",
            [
                _flow(5.3, "Flow to the sag"),
                Input("cross_slope", "Cross slope", 0.03, "ft/ft", above=0),
                Input("length", "Length of the grate, and of the opening", 4, "ft", above=0),
                Input("width", "Width of the P-1-7/8 grate", 2, "ft", above=0),
                Input("height", "Height of the opening", 3.9, "in", above=0),
            ],
        ),
        Table(
            "states",
            "Results",
            [
                Input("clogging", "Clogging of the grate", [0, 1], low=0, high=1, digits="0%"),
                _answer(
                    "depth_ft",
                    "Depth at the curb",
                    '=INLET_IN_SAG("P-1-7/8", flow, length, cross_slope, "cfs", width, '
                    "height / 12, 0, 0, length, clogging)",
                ),
                _answer("spread_ft", "Spread", "=depth_ft / cross_slope"),
            ],
        ),
    ],
)

HE_10 = Example(
    "HE-10",
    "Line of inlets",
    "Bypass from one grate to the next",
    "Example 7.9",
    "Each grate gets the rational flow of its own area, and what the one above let past.",
    [
        Section(
            "Inputs",
            [
                *_street(0.04, 0.03),
                Input("runoff", "Runoff coefficient", 0.73, above=0, high=1),
                Input("rain", "Intensity", 7.1, "in/h", above=0),
                Input("length", "Length of each P-1-7/8-4 grate", 3, "ft", above=0),
                Input("width", "Width of each", 2, "ft", above=0),
            ],
        ),
        Table(
            "inlets",
            "Inlets, downhill",
            [
                Input("area", "Area", [0.64, 0.35], "acre", above=0),
                Result(
                    "flow",
                    "Flow",
                    '=RATIONAL_Q(runoff, rain, area, "cfs") + flow.above - captured_cfs.above',
                    "ft³/s",
                    first='=RATIONAL_Q(runoff, rain, area, "cfs")',
                    digits=2,
                ),
                _answer("spread_ft", "Spread", f"=GUTTER_SPREAD(flow, {_STREET})"),
                _answer(
                    "captured_cfs",
                    "Captured",
                    f'=INLET_ON_GRADE("P-1-7/8-4", flow, length, {_STREET}, width)',
                ),
            ],
        ),
    ],
    slip="The source leaves out the rational method's factor of 1.008 in US units.",
)


def workbook() -> Book:
    summary = "Spread in a gutter, and grates and curb openings on a grade and in a sag."
    return topic("Gutters and street inlets", summary, [HE_05, HE_06, HE_07, HE_08, HE_09, HE_10])
