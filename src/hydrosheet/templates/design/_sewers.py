"""What the foul and storm sewer workbooks share: walls, criteria, pipes and the long section."""

from collections.abc import Mapping, Sequence

from hydrosheet.calc.sewers.tables import Criteria
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, SLOPE, VELOCITY, Quantity
from hydrosheet.templates.design._limits import customary, holds
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Chart,
    Check,
    Criterion,
    Input,
    Out,
    Result,
    Section,
    Series,
    Sheet,
    Spill,
    Table,
)

LAYING = (
    "Each reach takes the smallest stock pipe that carries its flow, laid as shallow as the "
    "criteria allow, crown to crown. Flow is uniform, with no backwater."
)
# The arguments that SEWER_DESIGN and STORM_RATIONAL both take, in order.
PIPE_ARGUMENTS = "units, wall_n, wall_k, wall_gamma, 0, stock.size, limits"

ROUTE_COLUMNS = [
    Input("id", "Reach", text=True),
    Input("from", "From", text=True),
    Input("to", "To", text=True),
    Input("length", "Length", unit=LENGTH, above=0, total=True, likely=(0.5, 5000)),
    Input("ground_from", "Ground from", unit=LENGTH, digits=2, optional=True),
    Input("ground_to", "Ground to", unit=LENGTH, digits=2, optional=True),
]
_FIXED = "Only to overrule the design"
OVERRULING_COLUMNS = [
    Input("diameter", "Diameter", unit=DIAMETER, above=0, optional=True, group=_FIXED),
    Input("slope", "Slope", unit=SLOPE, above=0, high=1, optional=True, group=_FIXED),
    Input("invert_from", "Invert from", unit=LENGTH, digits=2, optional=True, group=_FIXED),
    Input("invert_to", "Invert to", unit=LENGTH, digits=2, optional=True, group=_FIXED),
]
REACHES_NOTE = (
    "One row for each reach, from its upstream manhole to its downstream one, in any order. "
    "Give only what enters along that reach. A manhole's ground level need be typed only once."
)

# The lines of SEWER_DESIGN's summary that are checks, as the workbook words them.
_CHECKS = {
    "capacity": "Pipes carry their flow within the depth ratio",
    "diameter": "No pipe is too small, or narrows",
    "slope": "Slopes are within the limits",
    "self-cleansing": "Pipes are self-cleansing",
    "low velocity": "Velocity is high enough",
    "high velocity": "Velocity is low enough",
    "water depth": "Water is deep enough",
    "cover": "Cover is enough",
    "trench depth": "No invert is too deep",
    "backfall": "No outlet is above an inlet",
}
_SUMMARY_LINES = len(_CHECKS) + 5  # with four figures, and a check that the loads always meet


def headlines() -> list[AnyItem]:
    return [
        Result("largest_flow", "Largest design flow", "=MAX(pipes.flow)", FLOW, digits=1),
        Result("largest_pipe", "Largest pipe", "=MAX(pipes.diameter)", DIAMETER, digits=0),
        Result(
            "deepest", "Greatest cover", "=MAX(pipes.cover_from, pipes.cover_to)", LENGTH, digits=2
        ),
    ]


def pipe_section(gamma: float) -> Section:
    return Section(
        "Pipes",
        [
            Input("law", "Law of flow", "Manning", choices=["Manning", "Colebrook", "Bazin"]),
            Input(
                "n", "Manning's n", 0.013, low=0.008, high=0.05, optional=True, note="For Manning"
            ),
            Input(
                "roughness",
                "Wall roughness",
                1.5,
                DIAMETER,
                above=0,
                optional=True,
                note="For Colebrook, with water at 10 °C",
                likely=(2e-6, 0.02),
            ),
            Input(
                "gamma",
                "Bazin's γ",
                gamma,
                "m^½",
                low=0.06,
                high=1.75,
                optional=True,
                note="For Bazin",
            ),
            Input(
                "series",
                "Stock sizes",
                "sewer",
                choices=["sewer", "inch_sewer", "metric", "inch"],
                note="Or type your own on the sheet Stock",
            ),
            Input(
                "outfalls",
                "Number of outfalls",
                1,
                low=1,
                whole=True,
                note="A misspelt manhole shows as one more",
            ),
        ],
    )


def criteria_section(
    depth_ratio: float,
    usual: Mapping[str, float],
    note: str = "Common practice",
    more: Sequence[Criterion] = (),
) -> Section:
    """`usual` has the limits, in SI, that hold whatever the source; `note` says whose they are."""

    def stated(name: str, label: str, unit: Quantity, digits: int) -> Criterion:
        if name in usual:
            return customary(name, label, usual[name], unit, digits, note=note)
        preset = f'=IFERROR(DESIGN_CRITERION(source, "sewer_{name}", units), "")'
        whose = f'=IF({name} = "", "Not checked", IF({name}_preset = "", "", source))'
        return Criterion(name, label, preset, unit, digits=digits, note=whose, optional=True)

    return Section(
        "Criteria",
        [
            Input("source", "Preset from", "Budapest", choices=["Budapest", "Rezak"]),
            stated("min_diameter", "Least diameter", DIAMETER, 0),
            stated("min_slope", "Least slope", SLOPE, 4),
            stated("max_slope", "Greatest slope", SLOPE, 4),
            stated("min_velocity", "Least velocity at the design flow", VELOCITY, 2),
            stated("max_velocity", "Greatest velocity at the design flow", VELOCITY, 2),
            stated("min_water_depth", "Least depth of water at the design flow", LENGTH, 2),
            stated("min_full_velocity", "Self-cleansing: least velocity when full", VELOCITY, 2),
            stated("min_shallow_velocity", "Self-cleansing: least velocity at 0.2 D", VELOCITY, 2),
            customary("max_depth_ratio", "Greatest depth over diameter", depth_ratio, high=1),
            customary("min_cover", "Least cover, to the inside of the crown", 1.2, LENGTH),
            customary("max_depth", "Greatest depth to the invert", 6, LENGTH),
            Criterion("drop", "Fall across each manhole", 0, LENGTH, digits=2),
            *more,
        ],
        note="Budapest is the Public Works Practical Manual, section 9; Rezak is Roads and "
        "Miscellaneous Networks, V.7. Your own authority's rules come first. To lift a lower "
        "limit, type 0.",
    )


def from_reaches(*names: str) -> list[Result]:
    """Columns that repeat those of the reaches, on another sheet."""
    labels = {column.name: column.label for column in ROUTE_COLUMNS}
    return [Result(name, labels[name], f"=reaches.{name}.here", text=True) for name in names]


def _design(loads: str, *more: str) -> str:
    return f"=SEWER_DESIGN({', '.join(['reaches', PIPE_ARGUMENTS, loads, *more])})"


def _summarised(item: str) -> str:
    return f'=INDEX(verdicts.value, MATCH("{item}", verdicts.item, 0))'


def pipes_sheet(title: str, rows: int, loads: str) -> Sheet:
    results = [
        Out("link", text=True, hidden=True),
        Out("flow", FLOW, digits=1),
        Out("diameter", DIAMETER, digits=0),
        Out("slope", SLOPE, digits=4),
        Out("capacity", FLOW, digits=1),
        Out("full_velocity", VELOCITY, digits=2),
        Out("depth_ratio", digits=2),
        Out("velocity", VELOCITY, digits=2),
        *(
            Out(name, LENGTH, digits=2)
            for name in ("invert_from", "invert_to", "cover_from", "cover_to", "drop")
        ),
        Out("check", text=True, verdict=True, about="Every reach meets every criterion", width=26),
    ]
    columns: Sequence[AnyItem | Spill] = [
        *from_reaches("id", "from", "to"),
        Result("length", "Length", "=reaches.length.here", LENGTH, digits=1),
        Spill(_design(loads), results),
    ]
    note = (
        "Capacity is the full-bore flow. Drop is from the highest inlet of the upper manhole. "
        "Where the velocity is too low, type a steeper slope on the sheet Reaches."
    )
    table = Table("pipes", "Pipes and levels", columns, room=rows, note=note)
    return Sheet("Pipes", f"{title}: pipes", [table])


def long_section_sheet(title: str, rows: int, loads: str) -> Sheet:
    levels = [Out(name, LENGTH, digits=2) for name in ("ground", "crown", "water", "invert")]
    columns = [
        Out("manhole", text=True),
        Out("reach", text=True),
        Out("chainage", LENGTH, digits=1),
    ]
    profile = Spill(_design(loads, '"profile"', "start"), [*columns, *levels], ragged=True)
    start = Input(
        "start", "Start at manhole", text=True, optional=True, note="Blank for the longest path"
    )
    series = [
        Series("Ground", "profile.chainage", "profile.ground", "both", 2, "profile.manhole"),
        Series("Crown", "profile.chainage", "profile.crown", colour=1),
        Series("Water at the design flow", "profile.chainage", "profile.water", "dashed", colour=0),
        Series("Invert", "profile.chainage", "profile.invert", colour=1),
    ]
    blocks: list[Block] = [
        Section("Path", [start]),
        Chart("Long section", "Chainage", "Level", series, x_unit=LENGTH, y_unit=LENGTH, height=20),
        Table("profile", "Levels along the path", [profile], room=2 * rows),
    ]
    return Sheet("Long section", f"{title}: long section", blocks)


def stock_sheet(title: str) -> Sheet:
    columns: Sequence[AnyItem | Spill] = [
        Input("own", "Your own bores", unit=DIAMETER, above=0, optional=True, width=16),
        Spill(
            "=STOCK_DIAMETERS(series, units)",
            [Out("listed", DIAMETER, digits=0, width=16)],
            ragged=True,
            group="The series",
        ),
        Result(
            "size",
            "In use",
            '=IF(COUNT(stock.own) > 0, IF(own = "", "", own), listed)',
            DIAMETER,
            digits=0,
            needs="",
            width=16,
        ),
    ]
    note = "Any inside diameters that you type here replace the whole series."
    table = Table("stock", "Stock sizes", columns, size=30, note=note, optional=True)
    return Sheet("Stock", f"{title}: stock sizes", [table])


def arguments_sheet(loads: str, entering: str, *more: Table) -> Sheet:
    """The wall and criteria as the functions take them, and each criterion's verdict.

    `entering` names the columns of the reaches that bring a flow.
    """
    walls = {"wall_n": ("Manning", "n"), "wall_k": ("Colebrook", "roughness")}
    walls["wall_gamma"] = "Bazin", "gamma"
    wall = [
        Result(name, name, f'=IF(law = "{law}", {cell}, 0)') for name, (law, cell) in walls.items()
    ]
    limits = [
        Result(f"the_{name}", name, f"={name}", needs="", optional=True)
        for name in Criteria._fields
    ]
    summary = Spill(_design(loads, '"summary"'), [Out("item", text=True), Out("value", text=True)])
    outfalls = _summarised("outfall manholes").replace("=", '="At " & ', 1)
    counted = f"{_summarised('outfalls')} = outfalls"
    checks: list[Result] = [
        Check("drains", "The outfalls are as many as meant", counted, note=outfalls),
        holds(
            "loaded",
            "The sewer has loads",
            f"=SUM({entering}) > 0",
            "Nothing enters any reach.",
            needs="reaches.id",
        ),
    ]
    for at, (name, about) in enumerate(_CHECKS.items()):
        found = _summarised(name).removeprefix("=")
        verdict = f'=IF({found} = "not checked", "n/a", LEFT({found}, 4))'
        idle = f'IF({found} = "PASS", "", "Not checked.")'
        where = f'=IF(LEFT({found}, 4) = "FAIL", "At " & MID({found}, 7, 200), {idle})'
        checks.append(Result(f"meets_{at}", about, verdict, note=where, verdict=True))
    blocks: list[Block] = [
        Section("Wall", wall),
        Table("limits", "Criteria", limits, size=1),
        Table("verdicts", "Verdicts", [summary], size=_SUMMARY_LINES),
        Section("Checks", checks),
        *more,
    ]
    return Sheet("Arguments", "What the functions are given", blocks, hidden=True)
