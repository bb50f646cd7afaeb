"""Culverts, a backwater curve and a hydraulic jump."""

from hydrosheet.calc.drainage.culverts import RATING_COLUMNS
from hydrosheet.templates.model import Book, Input, Out, Result, Section, Spill, Table
from hydrosheet.templates.picking import picked
from hydrosheet.templates.worked import Example, topic

_CHARTS = "The source reads its answers from charts, which are up to 7 % from its own equations."
_PIPE = '"circle", rise, length, slope, n, "corrugated headwall", "cfs", 0, 0, 1'

HD_01 = Example(
    "HD-01",
    "Pipe culvert",
    "Headwater of a corrugated pipe",
    "Chapter V, the example of storage routing",
    "The headwater is the greater of the depths that the inlet and the barrel each need.",
    [
        Section(
            "Pipe, with a headwall",
            [
                Input("rise", "Diameter", 3, "ft", above=0),
                Input("length", "Length", 200, "ft", above=0),
                Input("slope", "Slope", 0.05, "ft/ft", low=0),
                Input("n", "Manning's n", 0.024, above=0),
            ],
        ),
        Table(
            "flows",
            "Headwater depth",
            [
                Input("flow", "Flow", [51, 72, 87], "ft³/s", above=0),
                *(
                    Result(
                        f"{control}_ft",
                        f"By {control} control",
                        f'=CULVERT_HEADWATER(flow, {_PIPE}, "{control}_control")',
                        "ft",
                        digits=2,
                    )
                    for control in ("inlet", "outlet")
                ),
            ],
        ),
    ],
    slip=_CHARTS,
)

_RATED = {
    "id": Out("rated_id", hidden=True),
    "flow": Out("rated_flow", hidden=True),
    "tailwater": Out("rated_tailwater", hidden=True),
    "culvert flow": Out("through", digits=2),
    "road flow": Out("over", digits=2),
    "inlet control": Out("by_inlet", digits=2),
    "outlet control": Out("by_outlet", digits=2),
    "control": Out("control"),
}

HD_02 = Example(
    "HD-02",
    "Box and road",
    "A box culvert with flow over the road",
    "Chapter III, problem 4",
    "At the headwater that the box needs for its share, the road passes the rest as a weir.",
    [
        Section(
            "Square concrete box, with square edges, and the road",
            [
                Input("side", "Height and width", 2.134, "m", above=0),
                Input("length", "Length", 60.96, "m", above=0),
                Input("slope", "Slope", 0.05, "m/m", low=0),
                Input("n", "Manning's n", 0.012, above=0),
                Input("invert", "Inlet invert", 30.48, "m"),
                Input("road", "Level of the road", 35.357, "m"),
                Input("crest", "Length of road that overflows", 60.96, "m", above=0),
            ],
        ),
        Table(
            "flows",
            "Rating",
            [
                Input("flow", "Flow", [11.327, 16.99, 28.317], "m³/s", above=0),
                Input("tailwater", "Tailwater", [0.793, 0.945, 1.25], "m", low=0),
                Spill(
                    '=CULVERT_RATING(flows[flow:tailwater], "box", side, length, slope, n, '
                    '"box wingwalls 90", "SI", side, 1, road - invert, crest)',
                    picked(RATING_COLUMNS, _RATED),
                ),
                Result("level_m", "Headwater level", "=invert + headwater", "m", digits=2),
            ],
        ),
    ],
    slip=_CHARTS,
)


def _trapezoid(flow: float, width: float, side: float) -> list[Input]:
    return [
        Input("flow", "Flow", flow, "m³/s", above=0),
        Input("width", "Bed width", width, "m", above=0),
        Input("side", "Side slope, horizontal over vertical", side, above=0),
    ]


MA_01 = Example(
    "MA-01",
    "Backwater",
    "A backwater curve",
    "Example 5.6",
    "The equation of gradually varied flow is integrated upstream from the known depth.",
    [
        Section(
            "Inputs",
            [
                *_trapezoid(10, 3, 2),
                Input("slope", "Slope of the bed", 0.0009, "m/m"),
                Input("n", "Manning's n", 0.015, above=0),
                Input("start", "Depth downstream", 1.4, "m", above=0),
                Input("length", "Distance upstream", 491.75, "m", above=0),
            ],
        ),
        Section(
            "Results",
            [Result("depth_m", "Depth there", "=profile.depth[-1]", "m", digits=4, key=True)],
        ),
        Table(
            "profile",
            "Profile",
            [
                Spill(
                    '=WATER_PROFILE("trapezoid", flow, width, slope, n, start, length, "SI", '
                    "side, 0, 5)",
                    [
                        Out("distance", digits=1),
                        *(Out(name, digits=3) for name in ("depth", "bed", "water", "energy")),
                        *(Out(name, digits=2) for name in ("velocity", "froude")),
                        *(Out(name, text=True) for name in ("kind", "direction")),
                    ],
                )
            ],
            size=6,
        ),
    ],
    slip="The source takes two direct steps, and the converged curve reaches 1.2 m at 499.2 m.",
)

MA_02 = Example(
    "MA-02",
    "Jump",
    "A hydraulic jump",
    "Example 5.9",
    "The two depths have the same momentum and pressure force together.",
    [
        Section(
            "Inputs",
            [*_trapezoid(0.2, 0.5, 1), Input("depth", "Depth before the jump", 0.1, "m", above=0)],
        ),
        Section(
            "Results",
            [
                Result(
                    "sequent_m",
                    "Depth after it",
                    '=HYDRAULIC_JUMP("trapezoid", flow, width, depth, "SI", side)',
                    "m",
                    digits=4,
                    key=True,
                )
            ],
        ),
    ],
)


def workbook() -> Book:
    summary = "Inlet and outlet control, flow over a road, a backwater curve and a jump."
    return topic("Culverts and channels", summary, [HD_01, HD_02, MA_01, MA_02])
