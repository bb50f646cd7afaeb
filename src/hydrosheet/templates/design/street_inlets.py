"""Inlets along a street: spread, capture and bypass at each, on grades and in sags."""

from functools import partial

from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.drainage.inlets import INLET
from hydrosheet.calc.drainage.street_inlets import COLUMNS, MOST_INLETS
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, RAIN, SLOPE
from hydrosheet.templates.design._limits import customary
from hydrosheet.templates.model import (
    AnyItem,
    Book,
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
    Units,
)
from hydrosheet.templates.picking import picked

TITLE = "Street inlets"
_GRATE = {"inlet": "curved vane", "length": 0.9, "width": 0.6, "clogging": 0.1}
_CURB = {"inlet": "curb", "length": 3.0, "local_depression": 0.05}
_SAG = {"inlet": "P-1-7/8-4", "length": 1.2, "width": 0.6, "clogging": 0.5}
_SAG |= {"height": 0.13, "curb_length": 3.0}
INLETS = [
    {"id": name, "bypass_to": to, "location": location, "area": area, "runoff": 0.8}
    | {"slope": slope, "cross_slope": 0.025}
    | inlet
    for name, to, location, area, slope, inlet in (
        ("N1", "N2", "grade", 0.20, 0.025, _GRATE),
        ("N2", "N3", "grade", 0.14, 0.020, _GRATE),
        ("N3", "Low", "grade", 0.10, 0.008, _GRATE),
        ("S1", "S2", "grade", 0.16, 0.012, _CURB),
        ("S2", "Low", "grade", 0.11, 0.006, _CURB),
        ("Low", None, "sag", 0.06, 0.004, _SAG),
    )
]

STREET = Section(
    "Rain and street",
    [
        Units("L/s"),
        Input(
            "intensity",
            "Design intensity",
            140,
            RAIN,
            above=0,
            likely=(10, 600),
            digits=1,
            note="For the time to an inlet, often 5 minutes.",
        ),
        Input("n", "Manning's n of the gutter", 0.016, low=0.008, high=0.05, digits=3),
        Input(
            "curb_height",
            "Height of the curb",
            0.15,
            LENGTH,
            above=0,
            likely=(0.03, 0.28),
            digits=2,
        ),
        Input("gutter_width", "Width of the gutter", 0.6, LENGTH, low=0, likely=(0.1, 2), digits=2),
        Input(
            "depression",
            "Depression of the gutter",
            0.025,
            LENGTH,
            low=0,
            likely=(0.002, 0.15),
            digits=3,
            note="At the curb, below the cross slope. 0 if none.",
        ),
    ],
)
CRITERIA = Section(
    "Criteria",
    [
        customary("max_spread", "Maximum spread", 2.5, LENGTH),
        customary("max_lost", "Maximum bypass that leaves the street", 0.003, FLOW),
        customary("min_slope", "Minimum slope of a gutter", 0.003, digits=3, note="HEC-22, 7.4.4"),
        customary("sag_clogging", "Clogging to allow for, on a grate in a sag", 0.5, high=1),
    ],
)
HEADLINES = [
    Result(
        "all_runoff",
        "Flow to all the inlets",
        "=SUM(inlets.local)",
        FLOW,
        digits=1,
        when="=COUNT(inlets.local) > 0",
    ),
    Result(
        "all_captured",
        "Captured",
        "=SUM(inlets.captured)",
        FLOW,
        digits=1,
        key=True,
        needs="all_runoff",
    ),
]


def _inputs() -> list[AnyItem]:
    is_grate = '(inlet <> "") * (inlet <> "curb") * (inlet <> "slotted")'
    in_sag = '(location = "sag")'
    size = partial(Input, unit=LENGTH, above=0, optional=True, digits=2)
    return [
        Input("id", "Name", text=True),
        Input("bypass_to", "Bypass to", text=True, optional=True),
        Input("location", "Location", choices=["grade", "sag"]),
        Input("area", "Area", unit=CATCHMENT, low=0, digits=3),
        Input("runoff", "Runoff", above=0, high=1, digits=2),
        Input("flow", "Other flow", unit=FLOW, low=0, optional=True),
        Input("slope", "Slope", unit=SLOPE, above=0, high=0.4, digits=3),
        Input("cross_slope", "Cross slope", unit=SLOPE, above=0, high=0.15, digits=3),
        Input("inlet", "Inlet", choices=list(INLET.options), width=11),
        Input("length", "Length", unit=LENGTH, above=0, digits=2),
        size("width", "Width", needed_if=f'={is_grate} + {in_sag} * (inlet = "slotted")'),
        size("curb_length", "Curb opening length"),
        size(
            "height",
            "Opening height",
            needed_if=f'={in_sag} * ((inlet = "curb") + (curb_length <> ""))',
        ),
        size("local_depression", "Local depression", above=None, low=0, digits=3),
        Input("clogging", "Clogging", low=0, high=1, digits="0%", optional=True),
        size("own_spread", "Own spread limit"),
    ]


def _checks() -> list[AnyItem]:
    limit = partial(Limit, hidden=True)
    closer = "Add an inlet upstream, or take a larger one."
    return [
        Result(
            "allowed",
            "Allowed spread",
            '=IF(own_spread = "", max_spread, own_spread)',
            LENGTH,
            digits=2,
            needs="spread max_spread",
        ),
        Result("clogged", "Clogging", "=N(clogging)", hidden=True, needs="spread"),
        limit("narrow", "Spread", "=spread", LENGTH, maximum="allowed", fix=closer),
        limit("shallow", "Depth at the curb", "=depth", LENGTH, maximum="curb_height", fix=closer),
        limit(
            "kept",
            "Bypass that leaves the street",
            "=lost",
            FLOW,
            maximum="max_lost",
            fix="Name the inlet that it reaches, or take a larger one.",
        ),
        limit(
            "falls",
            "Gutters are steep enough to drain",
            "=slope",
            SLOPE,
            minimum="min_slope",
            advice=True,
        ),
        limit(
            "debris",
            "A grate in a sag allows for clogging",
            "=clogged",
            minimum="sag_clogging",
            advice=True,
            applies='=AND(location = "sag", inlet <> "curb")',
        ),
    ]


def workbook(rows: int = 100) -> Book:
    flow = partial(Out, digits=2)
    wanted = {
        "id": Out("solved_id", hidden=True),
        "local flow": flow("local", label="Local flow"),
        "carried flow": flow("carried", label="From upstream"),
        "total flow": flow("arriving", label="Total flow"),
        "spread": Out("spread", label="Spread", digits=2),
        "depth": Out("depth", label="Depth at curb", digits=3),
        "captured": flow("captured", label="Captured"),
        "bypass": flow("bypass", label="Bypass"),
        "efficiency": Out("efficiency", label="Efficiency", digits="0%"),
    }
    call = "=STREET_INLETS(inlets[id:clogging], units, intensity, n, gutter_width, depression)"
    inlets = Table(
        "inlets",
        "Inlets",
        [*_inputs(), Spill(call, picked(COLUMNS, wanted)), *_checks()],
        rows=INLETS,
        room=min(rows, MOST_INLETS),
        results="Results",
        repeat=["id", "bypass_to", "location", "inlet"],
        note="Give only the area that drains straight to each inlet. In a sag, the slope is that "
        "of the flattest approach. A grate with a curb opening length is a combination inlet.",
    )
    design = Sheet(
        "Design",
        TITLE,
        method="Each inlet gets the rational flow of its own area and the bypass from above. The "
        "spread in a sag is the greater of its pond and of the whole flow on its approach.",
        source=f"{HEC22}, chapters 5 and 7.",
        blocks=[Project("Station Road (made up)"), Summary(HEADLINES), STREET, CRITERIA],
    )
    summary = "Gutter spread, and capture and bypass along a line of grates and curb inlets."
    sheets = [design, Sheet("Inlets", f"{TITLE}: inlets", [inlets])]
    return Book(TITLE, summary, sheets, design=True)
