"""The tables that describe a sewer's layout: its reaches, their details, and the stock sizes."""

from hydrosheet.calc.sewers.access_holes import BENCHES
from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.presets import SIZE_COLUMNS
from hydrosheet.core.quantities import ANGLE, DIAMETER, LENGTH, SLOPE
from hydrosheet.templates.design._limits import LEVELS
from hydrosheet.templates.model import AnyItem, Input, Out, Result, Rule, Sheet, Spill, Table
from hydrosheet.templates.picking import picked

# The columns of the reaches that the functions are given.
REACHES = "reaches[id:material]"
NOTE = (
    "One row for each reach, from its upstream manhole to its downstream one, in any order. "
    "Give only what enters along that reach. A manhole's ground level need be typed only once. "
    "Tailwater is the water level at an outfall: leave it blank for a free one. An outfall to a "
    "pond needs its tailwater or invert, and no ground level."
)
_FIXED = "Only to overrule the design"


def _level(name: str, label: str, group: str = "") -> Input:
    return Input(name, label, unit=LENGTH, digits=2, optional=True, group=group, likely=LEVELS)


ROUTE = [
    Input("id", "Reach", text=True),
    Input("from", "From", text=True),
    Input("to", "To", text=True),
    Input("length", "Length", unit=LENGTH, above=0, total=True, likely=(0.5, 5000)),
    _level("ground_from", "Ground from"),
    _level("ground_to", "Ground to"),
]
OVERRULING = [
    Input(
        "diameter",
        "Diameter",
        unit=PIPE_SIZE,
        above=0,
        optional=True,
        group=_FIXED,
        likely=(0.09, 4.5),
    ),
    Input("slope", "Slope", unit=SLOPE, above=0, high=0.35, optional=True, group=_FIXED),
    _level("invert_from", "Invert from", _FIXED),
    _level("invert_to", "Invert to", _FIXED),
    _level("tailwater", "Tailwater"),
]


def _details(storm: bool) -> list[Input]:
    fhwa = [
        Input("angle", "Angle", unit=ANGLE, low=50, high=180, optional=True),
        Input("bench", "Bench", choices=list(BENCHES), optional=True, width=12),
    ]
    return [
        Input("existing", "Existing", choices=["yes", "no"], optional=True),
        Input("n", "Manning's n", low=0.008, high=0.05, optional=True),
        Input("roughness", "Roughness", unit=DIAMETER, above=0, optional=True, likely=(2e-6, 0.02)),
        Input("loss_k", "Loss K", low=0, high=20, optional=True),
        *(fhwa if storm else ()),
        Input("material", "Material", text=True, optional=True, width=16),
    ]


def _literally(name: str) -> str:
    """MATCH takes * and ? for wild cards."""
    return f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({name}, "~", "~~"), "*", "~*"), "?", "~?")'


def names_a_reach() -> Rule:
    """For a table whose column `reach` names one."""
    test = f"=ISNUMBER(MATCH({_literally('reach')}, reaches.id, 0))"
    return Rule("known", "There is no such reach on the sheet Reaches.", test, at="reach")


def details_sheet(title: str, rows: int, storm: bool) -> Sheet:
    columns: list[AnyItem] = [
        Input("reach", "Reach", text=True),
        *_details(storm),
        names_a_reach(),
        Rule(
            "once",
            "This reach has a row here already.",
            f"=MATCH({_literally('reach')}, details.reach, 0) = row",
        ),
        Rule("one_law", "Give n or a roughness, not both.", "=COUNT(n, roughness) < 2", at="n"),
    ]
    note = (
        "A row for any reach that differs from the sheet Design. An existing pipe needs its "
        "diameter and both inverts on the sheet Reaches; it must carry its flow, and the other "
        "criteria are advice for it. Loss K is that of the reach's upstream manhole."
    )
    if storm:
        note += (
            " For HEC-22's losses, Bench is the floor of that manhole, and Angle is between this "
            "pipe and the next one downstream: 180 is straight."
        )
    table = Table("details", "Details of pipes", columns, room=rows, note=note, optional=True)
    return Sheet("Details", f"{title}: details of pipes", [table])


def detail_columns(storm: bool) -> list[Result]:
    """Each reach's details, as more columns of the reaches."""
    columns = []
    for typed in _details(storm):
        usual = "usual_material" if typed.name == "material" else '""'
        own = f"INDEX(details.{typed.name}, detail)"
        formula = f'=IF(detail = 0, {usual} & "", IF({own} = "", {usual} & "", {own}))'
        formula = formula.replace('"" & ""', '""')
        columns.append(
            Result(typed.name, typed.label, formula, typed.unit, optional=True, hidden=True)
        )
    row = f"=IFERROR(MATCH({_literally('id')}, details.reach, 0), 0)"
    return [*columns, Result("detail", "Row of details", row, hidden=True)]


def _in_use(name: str, label: str, own: str, preset: str, like: Input) -> Result:
    formula = f"=IF(COUNT(stock.own_slope, stock.own_spacing) > 0, {own}, {preset})"
    return Result(
        name,
        label,
        formula,
        like.unit,
        digits=like.digits,
        needs="",
        optional=True,
        width=14,
        group="Limits, from each size up",
    )


def stock_sheet(title: str, kind: str) -> Sheet:
    bores = Input(
        "own",
        "Your own inside diameters",
        unit=PIPE_SIZE,
        above=0,
        digits=0,
        optional=True,
        width=16,
        likely=(0.09, 4.5),
        needed_if='=(own_slope <> "") + (own_spacing <> "")',
    )
    slope = Input(
        "own_slope",
        "Minimum slope",
        unit=SLOPE,
        above=0,
        high=0.1,
        digits=5,
        optional=True,
        width=14,
    )
    spacing = Input(
        "own_spacing", "Manhole spacing", unit=LENGTH, above=0, digits=0, optional=True, width=14
    )
    series = 'IF(series = "As the preset", preset_series, series)'
    by_size = {name: Out(f"preset_{name}", hidden=True) for name in SIZE_COLUMNS}
    listed = 'IF(listed = "", "", listed * IF(units = "cfs", 12, 1))'
    columns: list[AnyItem | Spill] = [
        bores,
        slope,
        spacing,
        Spill(
            f"=STOCK_DIAMETERS({series}, units)",
            [Out("listed", DIAMETER, hidden=True)],
            ragged=True,
        ),
        Spill(
            f'=SEWER_CRITERIA(source, units, "{kind}", "by size")',
            picked(SIZE_COLUMNS, by_size),
            ragged=True,
        ),
        Result(
            "size",
            "Stock size",
            f"=IF(COUNT(stock.own) > 0, own, {listed})",
            PIPE_SIZE,
            digits=0,
            needs="",
            width=14,
        ),
        _in_use("from_size", "Diameter", "own", "preset_diameter", bores),
        _in_use(
            "flattest",
            "Minimum slope",
            "own_slope",
            'IF(min_slope_own = "", preset_min_slope, "")',
            slope,
        ),
        _in_use(
            "longest_reach",
            "Maximum length",
            "own_spacing",
            'IF(max_length_own = "", preset_max_length, "")',
            spacing,
        ),
    ]
    note = (
        "Any diameters that you type here replace the whole series. Any slopes or spacings beside "
        "them replace the preset's limits by size, and hold from that size up."
    )
    table = Table(
        "stock",
        "Stock sizes",
        columns,
        size=30,
        note=note,
        optional=True,
        results="Sizes",
        repeat=[],
        key="size",
    )
    return Sheet("Stock", f"{title}: stock sizes", [table])
