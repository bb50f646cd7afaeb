"""Runoff by the curve number, and detention ponds."""

from hydrosheet.calc.drainage.pond_routing import ROUTING_COLUMNS
from hydrosheet.templates.model import (
    Book,
    Chart,
    Input,
    Out,
    Result,
    Section,
    Series,
    Spill,
    Table,
)
from hydrosheet.templates.worked import Example, topic

RAIN = Input("rain", "Rain in 24 hours", 6, "in", above=0)
STORM = Input("storm", "Type of storm", "II", choices=["I", "IA", "II", "III"])

TR_01 = Example(
    "TR-01",
    "Curve number",
    "Curve number and runoff of a housing area",
    "Example 2-2",
    "Each cover's curve number is weighted by its area. The mean, rounded, gives the runoff.",
    [
        Table(
            "covers",
            "Covers",
            [
                Input("cover", "Cover", width=24),
                Input("soil", "Soil group", choices=["A", "B", "C", "D"]),
                Input("area", "Area", unit="acre", above=0, total=True),
                Result("curve_numbers", "Curve number", "=CURVE_NUMBER(cover, soil)", digits=0),
            ],
            rows=[
                ("residential 1/2 acre", "B", 75),
                ("residential 1/2 acre", "C", 100),
                ("open space good", "C", 75),
            ],
        ),
        Section(
            "Runoff",
            [
                RAIN,
                Result("whole", "Area", "=covers.area.total", "acre"),
                Result(
                    "weighted",
                    "Composite curve number",
                    "=COMPOSITE_CURVE_NUMBER(covers.area, covers.curve_numbers)",
                    digits=1,
                ),
                Result(
                    "runoff_in",
                    "Runoff",
                    '=SCS_RUNOFF(rain, ROUND(weighted, 0), "cfs")',
                    "in",
                    digits=2,
                    key=True,
                ),
            ],
        ),
    ],
)

TR_02 = Example(
    "TR-02",
    "Peak flow",
    "Peak flow by the graphical method",
    "Example 4-1",
    "The unit peak for the storm, the time of concentration and Ia/P, times area and runoff.",
    [
        Section(
            "Inputs",
            [
                RAIN,
                STORM,
                Input("number", "Curve number", 75, low=40, high=100),
                Input("area", "Area", 250, "acre", above=0),
                Input("hours", "Time of concentration", 1.53, "h", above=0),
            ],
        ),
        Section(
            "Results",
            [
                Result(
                    "peak_cfs",
                    "Peak flow",
                    '=SCS_PEAK_FLOW(rain, number, area, 60 * hours, storm, "cfs")',
                    "ft³/s",
                    digits=1,
                    key=True,
                )
            ],
        ),
    ],
)

TR_03 = Example(
    "TR-03",
    "Storage estimate",
    "First estimate of a pond and its weir",
    "Example 6-1",
    "The share of the runoff to store follows from the ratio of the peaks. The weir passes "
    "3.2 L H^1.5.",
    [
        Section(
            "Inputs",
            [
                STORM,
                Input("area", "Area", 0.117, "mi²", above=0),
                Input("runoff", "Runoff", 3.4, "in", above=0),
                Input("inflow", "Peak inflow", 360, "ft³/s", above=0),
                Input("outflow", "Peak outflow allowed", 180, "ft³/s", above=0),
                Input("head", "Head on the weir at that storage", 5.7, "ft", above=0),
            ],
        ),
        Section(
            "Results",
            [
                Result(
                    "storage_acre_ft",
                    "Storage",
                    '=SCS_STORAGE(inflow, outflow, runoff, 640 * area, storm, "cfs") / 43560',
                    "acre-ft",
                    digits=2,
                    key=True,
                ),
                Result("weir_ft", "Length of weir", "=outflow / (3.2 * head^1.5)", "ft", digits=2),
            ],
        ),
    ],
)

HE_01 = Example(
    "HE-01",
    "Unit hydrograph",
    "The NRCS unit hydrograph",
    "Example 4.4",
    "The time to peak is two thirds of the time of concentration, and the peak is 484 A Q / tp.",
    [
        Section(
            "Inputs",
            [
                Input("area", "Area", 0.463, "mi²", above=0),
                Input("hours", "Time of concentration", 1.34, "h", above=0),
                Input("runoff", "Runoff", 1, "in", above=0),
            ],
        ),
        Section("Results", [Result("peak_cfs", "Peak flow", "=MAX(unit.flow)", "ft³/s", key=True)]),
        Table(
            "unit",
            "Hydrograph",
            [
                Spill(
                    '=UNIT_HYDROGRAPH(640 * area, 60 * hours, runoff, "cfs")',
                    [Out("time", digits=1), Out("flow", digits=1)],
                    ragged=True,
                )
            ],
            size=27,
        ),
        Chart(
            "Unit hydrograph",
            "Time (min)",
            "Flow (ft³/s)",
            [Series("Flow", "unit.time", "unit.flow")],
        ),
    ],
    tolerances={"peak_cfs": (0.003, "The tabulated shape is scaled to hold just the runoff.")},
)

HE_02 = Example(
    "HE-02",
    "Basin",
    "Storage of a basin with sloping sides",
    "Example 10.4",
    "A rectangular floor, with the same slope on all four sides.",
    [
        Section(
            "Inputs",
            [
                Input("length", "Length of the floor", 85, "ft", above=0),
                Input("width", "Width of the floor", 43, "ft", above=0),
                Input("side", "Side slope, horizontal over vertical", 3, low=0),
            ],
        ),
        Table(
            "stages",
            "Storage",
            [
                Input("depth", "Depth", [1.97, 3.28, 5.25, 6.56], "ft", low=0),
                Result(
                    "storage_ft3",
                    "Storage",
                    '=BASIN_VOLUME("rectangle", depth, length, width, "cfs", side)',
                    "ft³",
                    digits=0,
                ),
            ],
        ),
    ],
)

HE_03 = Example(
    "HE-03",
    "Contours",
    "Storage of a pond from its contours",
    "Example 10.6",
    "Each slice holds the mean of its two areas, times its depth.",
    [
        Table(
            "contours",
            "Contours",
            [
                Input("stage", "Contour", list(range(278, 287)), "ft"),
                Input(
                    "area",
                    "Area",
                    [0, 490, 1740, 4290, 6880, 10320, 12830, 15500, 19870],
                    "ft²",
                    low=0,
                ),
                Result(
                    "storage_ft3",
                    "Storage",
                    '=POND_STORAGE(stage, contours[stage:area], "cfs", "average")',
                    "ft³",
                    digits=0,
                ),
            ],
        )
    ],
)

HE_04 = Example(
    "HE-04",
    "Orifice",
    "Rating of a pond's orifice",
    "Example 10.10",
    "Q = C A √(2 g h), with the head taken to the centre of the orifice.",
    [
        Table(
            "outlets",
            "Outlet",
            [
                Input("type", "Type", ["orifice"]),
                Input("level", "Invert", [32.8], "ft"),
                Input("diameter", "Diameter", [0.49], "ft", above=0),
                Input("coefficient", "Coefficient", [0.6], above=0, high=1),
            ],
        ),
        Table(
            "rating",
            "Rating",
            [
                Input("stage", "Water level", [33.5, 34.8, 36.1, 39.4], "ft"),
                Result(
                    "flow_cfs", "Flow", '=POND_OUTFLOW(stage, outlets, "cfs")', "ft³/s", digits=2
                ),
            ],
        ),
    ],
)

_OUTFLOWS = [0, 3, 8, 17, 30, 43, 60, 78, 97, 117, 137, 156, 173, 190, 205, 218, 231, 242, 253]
_OUTFLOWS += [264, 275]
_INFLOWS = [*range(0, 360, 60), *range(360, 0, -40), 0, 0, 0, 0, 0, 0, 0]
_ROUTED = [Out(name, digits=1) for name in ROUTING_COLUMNS]

CH_01 = Example(
    "CH-01",
    "Routing",
    "Routing a flood through a level pool",
    "Example 8.2.1",
    "Storage indication: each step solves 2 S2/Δt + O2 = I1 + I2 + 2 S1/Δt − O1.",
    [
        Section(
            "Pond",
            [
                Input("area", "Area, between vertical sides", 43560, "ft²", above=0),
                Result("peak_cfs", "Peak outflow", "=MAX(flood.outflow)", "ft³/s", key=True),
                Result("peak_stage_ft", "Maximum depth", "=MAX(flood.stage)", "ft", digits=2),
            ],
        ),
        Table(
            "flood",
            "Inflow and outflow",
            [
                Input("minutes", "Time", [10 * at for at in range(len(_INFLOWS))], "min", low=0),
                Input("flow", "Inflow", _INFLOWS, "ft³/s", low=0),
                Spill('=POND_ROUTING(flood[minutes:flow], pond, "cfs")', _ROUTED),
            ],
        ),
        Chart(
            "Hydrographs",
            "Time (min)",
            "Flow (ft³/s)",
            [
                Series("Inflow", "flood.minutes", "flood.flow"),
                Series("Outflow", "flood.minutes", "flood.outflow"),
            ],
        ),
        Table(
            "pond",
            "Rating",
            [
                Input("depth", "Stage", [at / 2 for at in range(len(_OUTFLOWS))], "ft"),
                Input("release", "Outflow", _OUTFLOWS, "ft³/s", low=0),
                Result("volume", "Storage", "=area * depth", "ft³", digits=0),
            ],
        ),
    ],
)


def workbook() -> Book:
    summary = "Curve numbers, peak flow, the unit hydrograph, and a pond's storage and routing."
    examples = [TR_01, TR_02, TR_03, HE_01, HE_02, HE_03, HE_04, CH_01]
    return topic("Runoff and ponds", summary, examples)
