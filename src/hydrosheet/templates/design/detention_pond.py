"""A detention pond: the site's flows before and after development, routed for each storm."""

from functools import partial

from hydrosheet.calc.common.manuals import HEC22, TR55
from hydrosheet.calc.drainage import pond_design
from hydrosheet.calc.drainage.pond_outlets import MOST_OUTLETS, TYPES
from hydrosheet.calc.drainage.pond_routing import RATING_COLUMNS
from hydrosheet.calc.hydrology.curve_numbers import STORM_TYPE
from hydrosheet.core.quantities import (
    ANGLE,
    AREA,
    CATCHMENT,
    DIAMETER,
    FLOW,
    HOURS,
    LENGTH,
    MINUTES,
    RAIN,
    RAIN_DEPTH,
    VOLUME,
    Quantity,
)
from hydrosheet.templates.design._limits import LEVELS, checks, customary
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Book,
    Chart,
    Check,
    Criterion,
    Input,
    Limit,
    Out,
    Project,
    Result,
    Rule,
    Section,
    Series,
    Sheet,
    Spill,
    Summary,
    Table,
    Units,
)
from hydrosheet.templates.picking import picked

TITLE = "Detention pond"
STORMS = [
    ("2 years", 75, None, "design"),
    ("10 years", 115, None, "design"),
    ("100 years", 175, None, "design"),
    ("500 years", 220, None, "check"),
]
CATCHMENTS = [
    ("Pasture", "before", 5.0, 74, 28),
    ("Woods", "before", 1.0, 70, 35),
    ("Houses and roads", "after", 5.6, 85, 14),
    ("Rear gardens", "bypass", 0.4, 76, 10),
]
CONTOURS = [(40.0, 600), (40.5, 880), (41.0, 1190), (41.5, 1530), (42.0, 1900), (42.4, 2220)]
OUTLETS = [
    {"id": "Low orifice", "type": "orifice", "level": 40.0, "diameter": 375},
    {"id": "Riser notch", "type": "sharp weir", "level": 40.8, "width": 0.5},
    {"id": "Spillway", "type": "broad weir", "level": 41.8, "width": 6},
]
_BEFORE = 'SUMIF(catchments.state, "before", catchments.area)'
_RATING_STEPS = 10

INPUTS = Section(
    "Inputs",
    [
        Units("L/s"),
        Input(
            "storm_type",
            "Shape of the storms",
            "II",
            choices=[*STORM_TYPE.options, "IDF"],
            note="An NRCS 24-hour type, or blocks from the sheet IDF.",
        ),
        Input("crest", "Top of the embankment", 42.4, LENGTH, digits=2, likely=LEVELS),
    ],
)
CRITERIA = Section(
    "Criteria",
    [
        customary("min_freeboard", "Minimum freeboard, in every storm", 0.3, LENGTH),
        customary("max_drain_time", "Maximum time to drain by 90 %", 72, HOURS, 0),
        customary("min_orifice", "Smallest orifice that stays clear", 0.075, DIAMETER),
        Criterion(
            "peak_factor",
            "Peak rate factor",
            484,
            digits=0,
            low=100,
            high=600,
            note="The NRCS unit hydrograph",
        ),
    ],
)
CHECKS = checks(
    Rule(
        "has_design",
        'At least one storm must be a "design" storm',
        '=COUNTIF(storms.role, "design") > 0',
        at="storms.role",
    ),
    Rule(
        "crest_near",
        "The top of the embankment is far above the contours: add contours up to it",
        "=crest <= MAX(contours.stage) + (MAX(contours.stage) - MIN(contours.stage)) / 2",
        at="crest",
        when="=COUNT(contours.stage) > 1",
    ),
    Rule(
        "same_site",
        "The area before development is over 10 % more than after: list the same site twice",
        f"={_BEFORE} <= 1.1 * (SUM(catchments.area) - {_BEFORE})",
        at="catchments.area",
    ),
    Rule(
        "has_idf",
        'The shape "IDF" needs at least two rows on the sheet IDF',
        '=OR(storm_type <> "IDF", COUNT(idf.intensity) > 1)',
        at="storm_type",
    ),
)
HEADLINES = [
    Result(
        "top_water",
        "Highest water level",
        "=MAX(storms.water)",
        LENGTH,
        digits=2,
        key=True,
        when="=COUNT(storms.water) > 0",
    ),
    Result(
        "most_stored",
        "Maximum storage",
        "=MAX(storms.stored)",
        VOLUME,
        digits=0,
        key=True,
        needs="top_water",
    ),
]


def _design(output: str, storm: str = '""') -> str:
    tables = "storms[id:allowed], catchments, contours, outlets[id:tailwater]"
    return f'=POND_DESIGN({tables}, storm_type, units, "{output}", {storm}, idf, peak_factor)'


_NEEDS = "storms.id catchments.state contours.stage outlets.type storm_type units peak_factor"


def _storms(rows: int) -> Sheet:
    flow = partial(Out, group="Peak flow from the site", digits=1)
    wanted = {
        "id": Out("routed_id", hidden=True),
        "rain": Out("routed_rain", hidden=True),
        "before": flow("before", label="Before"),
        "after": flow("after", label="After, no pond"),
        "allowed": flow("limit", label="Allowed"),
        "release": flow("release", label="After, with pond"),
        "water level": Out("water", label="Water level", digits=2),
        "storage": Out("stored", label="Storage", digits=0),
        "drain time": Out("drain_time", label="Time to drain", digits=1),
    }
    limit = partial(Limit, hidden=True)
    columns: list[AnyItem | Spill] = [
        Input("id", "Storm", text=True, width=14),
        Input("rain", "Rain", unit=RAIN_DEPTH, above=0, likely=(10, 1500), digits=0),
        Input("allowed", "Allowed flow", unit=FLOW, low=0, optional=True),
        Input("role", "Design or check", choices=["design", "check"]),
        Spill(_design("peaks"), picked(pond_design.PEAK_COLUMNS, wanted), needs=_NEEDS),
        Result("freeboard", "Freeboard", "=crest - water", LENGTH, digits=2),
        limit(
            "held",
            "Peak flow from the site",
            "=release",
            FLOW,
            maximum="limit",
            applies='=role = "design"',
            fix="Make the outlets smaller, or the pond larger.",
        ),
        limit(
            "safe",
            "Freeboard",
            "=freeboard",
            LENGTH,
            minimum="min_freeboard",
            fix="Widen the spillway, or raise the embankment.",
        ),
        Check(
            "contained",
            "The water stays below the top contour",
            "=spilled = 0",
            hidden=True,
            fix="Enlarge the pond or its spillway.",
        ),
        limit(
            "drains",
            "Time to drain",
            "=drain_time",
            HOURS,
            maximum="max_drain_time",
            fix="Enlarge the lowest outlet.",
        ),
    ]
    note = (
        "Rain is the depth in the whole storm. A blank allowed flow is the peak before "
        "development. The flow of a check storm is not limited."
    )
    table = Table(
        "storms",
        "Storms",
        columns,
        rows=STORMS,
        room=min(rows, pond_design.MOST_STORMS),
        results="Results",
        repeat=["id", "rain", "role"],
        note=note,
    )
    return Sheet("Storms", f"{TITLE}: storms", [table])


def _catchments(rows: int) -> Sheet:
    columns = [
        Input("id", "Name", text=True, width=26),
        Input("state", "State", choices=["before", "after", "bypass"]),
        Input("area", "Area", unit=CATCHMENT, above=0, digits=2, likely=(0.001, 6500)),
        Input("curve_number", "Curve number", low=30, high=100),
        Input("concentration", "Time of concentration", unit=MINUTES, low=2),
    ]
    note = (
        'List the site as it is "before" development, and again as it will be: "after" if that '
        'part drains to the pond, and "bypass" if not. See CURVE_NUMBER and TRAVEL_TIME.'
    )
    room = min(rows, pond_design.MOST_CATCHMENTS)
    table = Table("catchments", "Catchments", columns, rows=CATCHMENTS, room=room, note=note)
    return Sheet("Catchments", f"{TITLE}: catchments", [table])


def _contours(rows: int) -> Sheet:
    columns = [
        Input("stage", "Contour", unit=LENGTH, digits=2, likely=LEVELS),
        Input("area", "Area", unit=AREA, low=0, digits=0),
    ]
    note = "The area inside each contour, from the floor to the top of the embankment."
    table = Table("contours", "Contours", columns, rows=CONTOURS, room=rows, note=note)
    return Sheet("Contours", f"{TITLE}: contours", [table])


def _size(name: str, label: str, unit: Quantity) -> Input:
    """A size that some types of outlet need."""
    types = " + ".join(f'(type = "{each}")' for each, law in TYPES.items() if name in law.sizes)
    return Input(
        name,
        label,
        unit=unit,
        above=0,
        digits=2 if unit is LENGTH else 0,
        optional=True,
        needed_if=f"={types}",
    )


def _outlets(rows: int) -> Sheet:
    columns: list[AnyItem] = [
        Input("id", "Name", text=True, width=16),
        Input("type", "Type", choices=list(TYPES), width=15),
        Input("level", "Invert or crest", unit=LENGTH, digits=2, likely=LEVELS),
        _size("diameter", "Diameter", DIAMETER),
        _size("width", "Width", LENGTH),
        _size("height", "Height", LENGTH),
        _size("angle", "Angle", ANGLE),
        Input("coefficient", "Coefficient", above=0, high=1, optional=True),
        Input("number", "Number", low=0, whole=True, optional=True),
        Input("tailwater", "Tailwater level", unit=LENGTH, digits=2, optional=True),
        Limit(
            "clear",
            "Orifices are large enough to stay clear",
            "=diameter",
            DIAMETER,
            minimum="min_orifice",
            applies='=type = "orifice"',
            advice=True,
            hidden=True,
            fix="Screen it.",
        ),
    ]
    note = (
        "A blank coefficient is 0.6 for an orifice, slot or riser, 0.415 for a sharp weir, 0.33 "
        "for a broad one and 0.31 for a V-notch. A weir's is C in Q = C L √(2g) h^1.5."
    )
    room = min(rows, MOST_OUTLETS)
    table = Table("outlets", "Outlets", columns, rows=OUTLETS, room=room, note=note)
    return Sheet("Outlets", f"{TITLE}: outlets", [table])


def _idf(rows: int) -> Sheet:
    columns = [
        Input("duration", "Duration", unit=MINUTES, above=0),
        Input("intensity", "Intensity", unit=RAIN, above=0),
    ]
    note = (
        'Only for the shape "IDF": one return period. Each storm lasts the longest duration, and '
        "is scaled to its own depth of rain."
    )
    table = Table("idf", "IDF table", columns, room=rows, optional=True, note=note)
    return Sheet("IDF", f"{TITLE}: shape of the storms", [table])


def _hydrographs() -> Sheet:
    shown = Input(
        "shown",
        "Storm to plot",
        "100 years",
        choices="storms.id",
        optional=True,
        note="The largest, if blank.",
    )
    plot = partial(Chart, x_unit=HOURS, height=18)
    since = "Time from the peak"
    flows = [
        Series("Before development", "plotted.flow_hours", "plotted.before", "dashed"),
        Series("After, with no pond", "plotted.flow_hours", "plotted.after"),
        Series("After, with the pond", "plotted.flow_hours", "plotted.release"),
    ]
    levels = [
        Series("Water level", "plotted.hours", "plotted.water"),
        Series("Top of the embankment", "plotted.hours", "plotted.top", "dashed"),
    ]
    blocks: list[Block] = [
        Section("Plot", [shown]),
        plot("Flow from the site", since, "Flow", flows, y_unit=FLOW, y_range=(0, None)),
        plot("Water level in the pond", since, "Level", levels, y_unit=LENGTH),
    ]
    return Sheet("Hydrographs", f"{TITLE}: hydrographs", blocks)


def _plotted() -> Sheet:
    outs = picked(pond_design.HYDROGRAPH_COLUMNS, {"water level": Out("water")})
    near_peak = "OR(after > 0.03 * MAX(plotted.after), release > 0.08 * MAX(plotted.release))"
    peak = "=INDEX(plotted.time, MATCH(MAX(plotted.after), plotted.after, 0))"
    timing = Section("Peak", [Result("peak_time", "Time", peak, needs="plotted.time[1]")])
    storm = 'IF(COUNTIF(storms.id, shown) > 0, shown & "", "")'
    columns: list[AnyItem | Spill] = [
        Spill(_design("hydrographs", storm), outs, ragged=True, needs=_NEEDS, quiet=True),
        Result("hours", "Hours", "=(time - peak_time) / 60"),
        Result("flow_hours", "Hours, near the peak", "=hours", when=f"={near_peak}"),
        Result("top", "Top", "=crest", needs="time crest"),
    ]
    table = Table("plotted", "Hydrographs", columns, room=pond_design.PLOTTED_POINTS)
    return Sheet("Plotted", "What the charts are given", [timing, table], hidden=True)


def _rating(rows: int) -> Sheet:
    wanted = {
        "stage": Out("stage", label="Water level", digits=2),
        "area": Out("area", label="Area", digits=0),
        "storage": Out("storage", label="Storage", digits=0),
        "outflow": Out("outflow", label="Outflow", digits=1),
    }
    spill = Spill(
        f'=POND_RATING(contours, outlets[id:tailwater], units, "conic", {_RATING_STEPS})',
        picked(RATING_COLUMNS, wanted),
        ragged=True,
        needs="contours.stage outlets.type units",
        quiet=True,
    )
    # Each outlet adds a row at its start, two just above, and one at its crown.
    room = _RATING_STEPS + 1 + rows + 4 * min(rows, MOST_OUTLETS)
    table = Table("rating", "Storage and outflow", [spill], room=room)
    return Sheet("Rating", f"{TITLE}: rating", [table])


def workbook(rows: int = 30) -> Book:
    design = Sheet(
        "Design",
        TITLE,
        method="Runoff is by the curve number and the NRCS unit hydrograph. The pond starts full "
        "to its lowest outlet, and is routed as a level pool. Each outlet discharges on its own: "
        "check a pipe that they share as a culvert.",
        source=f"{TR55}. {HEC22}, chapter 10.",
        blocks=[Project("Larch Meadow housing (made up)"), Summary(HEADLINES), INPUTS, CRITERIA],
    )
    inputs = [_catchments(rows), _contours(rows), _outlets(rows), _idf(rows)]
    sheets = [design, *inputs, _storms(rows), _hydrographs(), _rating(rows), _plotted(), CHECKS]
    summary = "Flows before and after development, routed through a pond for each return period."
    return Book(TITLE, summary, sheets, design=True)
