"""The rain of the storm sewer, and the tables of what it falls on and runs over."""

from hydrosheet.calc.hydrology.travel_time import SEGMENTS
from hydrosheet.core.quantities import CATCHMENT, LENGTH, RAIN, RAIN_DEPTH, SLOPE
from hydrosheet.templates.design._limits import hour_of_rain
from hydrosheet.templates.design._sewers.reaches import names_a_reach
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Input,
    Result,
    Rule,
    Section,
    Sheet,
    Table,
    Unit,
    Units,
)

MONTANA, TABLE, CURVE = (f'rain_law = "{law}"' for law in ("Montana", "IDF table", "a/(t+b)^c"))
_DURATIONS = 24


def _montana() -> list[AnyItem]:
    return [
        Input(
            "a_given",
            "Montana a",
            5.9,
            above=0,
            optional=True,
            needed_if=f"={MONTANA}",
            note="In i = a t^b",
        ),
        Input(
            "b",
            "Montana b",
            -0.59,
            low=-1,
            high=1,
            optional=True,
            needed_if=f"={MONTANA}",
            note="With either sign",
        ),
        Input(
            "i_unit", "Montana: unit of i", "mm/min", choices=["mm/min", "mm/h", "L/s/ha", "in/h"]
        ),
        Input(
            "t_unit",
            "Montana: unit of t",
            "min",
            choices=["min", "h", "10 min"],
            note="The rainfall workbook gives mm/min and min",
        ),
        Result(
            "a",
            "Montana a, for t in minutes",
            "=MONTANA_CONVERT(a_given, b, i_unit, t_unit)",
            "mm/min",
            digits=3,
            when=f"={MONTANA}",
            optional=True,
        ),
    ]


def _curve() -> list[AnyItem]:
    needed = f"={CURVE}"
    note = "In i = a/(t + b)^c, with t in minutes"
    return [
        Input(
            "curve_a", "Curve: a", None, RAIN, above=0, optional=True, needed_if=needed, note=note
        ),
        Input("curve_b", "Curve: b", None, "min", low=0, optional=True, needed_if=needed),
        Input("curve_c", "Curve: c", None, above=0, high=3, optional=True, needed_if=needed),
    ]


def _hour() -> Result:
    """The depth of one hour, by which a slip in the units shows."""
    montana = hour_of_rain()
    tabulated = "IDF_INTENSITY(60, idf.duration, idf.intensity, units)"
    formula = (
        f"=IF({MONTANA}, {str(montana.formula)[1:]}, "
        f"IF({TABLE}, {tabulated}, curve_a / (60 + curve_b)^curve_c))"
    )
    return Result(
        "hourly", montana.label, formula, RAIN_DEPTH, digits=1, note=montana.note, quiet=True
    )


def rain_section() -> Section:
    fitted = f"=NOT({TABLE})"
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
                note="For the record: the rain must be that of this period",
            ),
            Input(
                "rain_law",
                "Rain is given by",
                "Montana",
                choices=["Montana", "IDF table", "a/(t+b)^c"],
                note="An IDF table goes on the sheet Rain",
            ),
            *_montana(),
            *_curve(),
            Input(
                "shortest",
                "Shortest rain for which the formula holds",
                5,
                "min",
                low=0,
                optional=True,
                needed_if=fitted,
            ),
            Input(
                "longest",
                "Longest rain for which the formula holds",
                120,
                "min",
                above=0,
                optional=True,
                needed_if=fitted,
            ),
            _hour(),
        ],
    )


def rain_sheet(title: str) -> Sheet:
    columns = [
        Input("duration", "Duration", unit="min", above=0, width=14),
        Input("intensity", "Intensity", unit=RAIN, above=0, width=14),
    ]
    note = 'For the design return period. It is used when the sheet Design says "IDF table".'
    table = Table("idf", "IDF table", columns, room=_DURATIONS, note=note, optional=True)
    return Sheet("Rain", f"{title}: rain", [table])


def rain_arguments() -> list[Block]:
    """The rain as the functions take it: only the kind that is chosen."""

    def of_table(name: str, unit: Unit) -> Result:
        formula = f'=IF({TABLE}, idf.{name}.here, "")'
        return Result(name, name, formula, unit, needs="", optional=True)

    def of_curve(name: str) -> Result:
        first = f'=IF({CURVE}, curve_{name}, "")'
        return Result(f"its_{name}", name, '=""', first=first, needs="", optional=True)

    columns = [of_table("duration", ""), of_table("intensity", RAIN), *map(of_curve, "abc")]
    lines = [
        Result("montana_a", "a", f"=IF({MONTANA}, a, 0)"),
        Result("montana_b", "b", f"=IF({MONTANA}, N(b), 0)"),
        Result("holds_from", "From", f"=IF({TABLE}, MIN(idf.duration), N(shortest))"),
        Result("holds_to", "To", f"=IF({TABLE}, MAX(idf.duration), N(longest))"),
        Rule(
            "tabulated",
            "The IDF table needs at least two durations.",
            f"=OR(NOT({TABLE}), COUNT(idf.duration) > 1)",
            at="idf.duration",
        ),
        Rule(
            "for_sheet_flow",
            "Sheet flow on the sheet Flow paths needs this rain.",
            '=OR(rain_2 <> "", COUNTIF(paths.segment, "sheet") = 0)',
            at="rain_2",
        ),
        Rule(
            "for_caquot",
            "Caquot's method needs Montana's a and b: size by the rational method.",
            f'=OR({MONTANA}, method = "Rational")',
            at="method",
        ),
        Rule(
            "table_in_use",
            'The sheet Rain holds a table that is not used: choose "IDF table", or clear it.',
            f"=OR({TABLE}, COUNT(idf.duration) = 0)",
            at="rain_law",
        ),
    ]
    return [Section("Rain", lines), Table("rain", "Rain", columns, size=_DURATIONS, optional=True)]


def surfaces_sheet(title: str, rows: int) -> Sheet:
    columns: list[AnyItem] = [
        Input("reach", "Reach", text=True),
        Input("surface", "Surface", text=True, optional=True, width=24),
        Input("area", "Area", unit=CATCHMENT, above=0, digits=3, total=True),
        Input("runoff", "Runoff", above=0, high=1, digits=2),
        names_a_reach(),
    ]
    note = (
        "For a composite runoff coefficient: a row for each kind of surface that drains to a "
        "reach. These areas add to any that it has on the sheet Reaches."
    )
    room = 200 + rows // 5  # so that the largest sheet can still be read back
    table = Table("surfaces", "Surfaces", columns, room=room, note=note, optional=True)
    return Sheet("Surfaces", f"{title}: surfaces", [table])


def paths_sheet(title: str, rows: int) -> Sheet:
    columns: list[AnyItem] = [
        Input("reach", "Reach", text=True),
        Input("segment", "Segment", choices=SEGMENTS, width=18),
        Input("length", "Length", unit=LENGTH, above=0),
        Input("slope", "Slope", unit=SLOPE, above=0, high=1),
        Input(
            "n",
            "n",
            low=0.005,
            high=1,
            optional=True,
            needed_if='=(segment = "sheet") + (segment = "channel")',
        ),
        Input(
            "radius",
            "Hydraulic radius",
            unit=LENGTH,
            above=0,
            optional=True,
            needed_if='=segment = "channel"',
        ),
        Result(
            "time",
            "Travel time",
            "=TRAVEL_TIME(segment, length, slope, units, n, rain_2, radius)",
            "min",
            digits=1,
        ),
        names_a_reach(),
    ]
    note = (
        "For an inlet time by segments: a row for each stretch of the longest path over the "
        "ground to a reach. A segment is sheet flow, channel flow, or shallow flow named by its "
        "surface. Sheet flow needs n, and the 2-year rain on the sheet Design."
    )
    room = 80 + rows // 5
    table = Table(
        "paths", "Flow paths", columns, room=room, note=note, optional=True, results="Inlet times"
    )
    return Sheet("Flow paths", f"{title}: flow paths", [table])
