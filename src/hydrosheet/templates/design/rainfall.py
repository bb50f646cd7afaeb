"""Rainfall: annual maxima to fitted laws, IDF curves and Montana coefficients."""

from dataclasses import replace

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.core.quantities import RAIN, RAIN_DEPTH, YEARS
from hydrosheet.templates.design._limits import (
    LIKELY_HOUR,
    LIKELY_RAIN,
    checks,
    customary,
    hour_of_rain,
)
from hydrosheet.templates.design._rainfall_laws import COLUMNS, LAWS, METHOD, TITLE, fits, plotted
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

PERIODS = [2, 5, 10, 20, 50, 100]
_PERIODS = range(1, len(PERIODS) + 1)

# A made-up gauge: the year, and its greatest depth in mm for each duration.
RECORD = [
    (1994, 7.9, 11.3, 16.2, 21.7, 26.8, 43.9),
    (1995, 12.2, 19.4, 22.8, 25.2, 30.5, 47.6),
    (1996, 3.0, 4.5, 5.2, 6.6, 8.7, 14.0),
    (1997, 8.8, 14.4, 18.6, 28.8, 34.4, 55.5),
    (1998, 10.5, 15.2, 18.0, 21.1, 26.3, 42.4),
    (1999, 5.2, 7.5, 10.0, 14.6, 20.3, 33.8),
    (2000, 5.9, 8.6, 12.8, 20.7, 23.4, 44.7),
    (2001, 12.4, 19.3, 25.6, 31.6, 49.0, 94.4),
    (2002, 14.6, 24.1, 32.0, 34.8, 44.7, 73.6),
    (2003, None, None, 10.6, 15.7, 18.2, 26.7),
    (2004, 6.4, 8.1, 13.7, 17.2, 24.0, 36.6),
    (2005, 13.5, 22.4, 30.9, 30.9, 38.8, 64.6),
    (2006, 10.9, 14.4, 23.6, 25.8, 31.1, 54.2),
    (2007, 7.7, 14.4, 19.2, 23.2, 29.1, 39.6),
    (2008, 4.7, 7.6, 11.2, 17.8, 21.6, 42.3),
    (2009, 6.8, 12.1, 15.2, 18.3, 25.2, 45.1),
    (2010, 8.0, 10.8, 12.1, 13.6, 19.7, 35.7),
    (2011, 7.1, 9.1, 13.6, 15.5, 19.0, 32.9),
    (2012, 3.1, 5.1, 6.5, 9.3, 12.9, 21.7),
    (2013, 9.7, 12.7, 20.0, 28.5, 41.2, 72.7),
    (2014, 10.1, 16.0, 21.0, 22.8, 29.6, 41.8),
    (2015, 4.4, 6.9, 8.7, 10.4, 12.4, 21.2),
    (2016, 8.6, 14.7, 19.1, 28.5, 44.1, 77.4),
    (2017, 2.9, 5.5, 8.0, 11.7, 16.9, 28.6),
    (2018, 8.5, 11.7, 12.2, 16.2, 19.7, 36.0),
    (2019, 6.8, 10.1, 12.1, 15.2, 20.5, 26.9),
    (2020, 8.4, 12.0, 13.7, 13.7, 19.6, 30.1),
    (2021, 6.2, 8.9, 15.0, 19.8, 26.6, 34.5),
    (2022, 13.8, 21.8, 31.7, 40.5, 57.7, 90.4),
    (2023, 9.4, 13.3, 14.6, 22.0, 22.8, 34.9),
]


def _inputs() -> list[Section]:
    methods = ["moments", "lmoments", "mle", "finite"]
    inputs: list[AnyItem] = [
        Units("L/s"),
        Input(
            "law",
            "Law of annual maxima",
            "gumbel",
            choices=list(LAWS),
            note="The sheet Fits compares them.",
        ),
        Input(
            "method",
            "Fit Gumbel's law by",
            "moments",
            choices=methods,
            note="mle is maximum likelihood; finite uses Yn and Sn",
        ),
        Input("period", "Design return period", 10, "years", above=1),
        Input("confidence", "Confidence level", 0.9, low=0.5, high=0.999, digits="0%"),
    ]
    it77 = "French instruction of 1977"
    criteria: list[AnyItem] = [
        Criterion("shortest", "Montana: shortest rain fitted", 5, "min", digits=0, note=it77),
        Criterion("longest", "Montana: longest rain fitted", 120, "min", digits=0, note=it77),
        customary("least_r2", "Montana: minimum r²", 0.95, high=1),
        customary("least_years", "Minimum length of record", 10, YEARS, digits=0),
        customary("reach", "Maximum design period / length of record", 2, digits=1, low=0.1),
        customary("min_correlation", "GEV or LP3: minimum correlation", 0.96, high=1),
        Result(
            "needed_years",
            "Years of record needed",
            "=MAX(least_years, period / reach)",
            YEARS,
            digits=0,
        ),
        *LIKELY_HOUR,
    ]
    return [Section("Inputs", inputs), Section("Criteria", criteria)]


def _for_the_storm_sewer() -> Section:
    def fitted(name: str, label: str, coefficient: str, unit: str = "") -> Result:
        formula = f'=MONTANA_FIT(used.duration, used.design, "{coefficient}", units)'
        return Result(
            name, label, formula, unit, digits=3, key=True, when="=COUNT(used.design) > 1"
        )

    return Section(
        "For the storm sewer workbook",
        [
            fitted("a", "Montana a, for t in minutes", "a", "mm/min"),
            fitted("b", "Montana b", "b"),
            Result(
                "holds_from",
                "Shortest rain for which they hold",
                "=MIN(used.duration)",
                "min",
                digits=0,
                needs="a",
            ),
            Result(
                "holds_to",
                "Longest rain for which they hold",
                "=MAX(used.duration)",
                "min",
                digits=0,
                needs="a",
            ),
            hour_of_rain(),
        ],
        note="i = a t^b at the design return period; a is in mm/min whatever the units cell says. "
        "It needs two durations or more within the range fitted.",
    )


def _record(rows: int) -> Sheet:
    depths = [
        Input(
            f"depth_{at}",
            f'=IF(fits.duration[{at}] = "", "Spare", fits.duration[{at}] & " min")',
            unit=RAIN_DEPTH,
            above=0,
            likely=(0.01, 2000),
            digits=1,
            optional=True,
            group="Maximum depth in the year",
        )
        for at in COLUMNS
    ]
    rising = ", ".join(
        f'OR(depth_{at} = "", depth_{at} >= MAX(depth_1:depth_{at}))' for at in COLUMNS[1:]
    )
    columns: list[AnyItem] = [
        Input("year", "Year", text=True),
        *depths,
        Check(
            "once",
            "Year is new",
            "=COUNTIF(record.year, year) = 1",
            about="No year is there twice",
            hidden=True,
        ),
        Check(
            "rising",
            "Depths rise",
            f"=AND({rising})",
            about="No longer rain has a smaller depth",
            hidden=True,
        ),
    ]
    note = "Set the durations on the sheet Durations, shortest first. Leave a missing value blank."
    table = Table("record", "Annual maxima", columns, room=rows, rows=RECORD[:rows], note=note)
    return Sheet("Record", f"{TITLE}: record", [table])


def _idf() -> Sheet:
    def tabulated(name: str, title: str, output: str) -> Table:
        unit = RAIN if output == "intensity" else RAIN_DEPTH
        values = [Out(f"period_{at}", unit, digits=1) for at in _PERIODS]
        formula = (
            "=IDF_TABLE(record.body[depth_1:depth_9], fits.duration, montana.years, units, "
            f'{METHOD}, "{output}", law)'
        )
        needs = "record.year fits.duration[1] montana.years units method law"
        spill = Spill(
            formula,
            [Out("duration", "min", digits=0), *values],
            ragged=True,
            needs=needs,
            quiet=output == "depth",
        )
        return Table(name, title, [spill], room=len(COLUMNS), fold=False)

    def fitted(name: str, label: str, unit: str = "") -> Result:
        formulas = [
            f'=MONTANA_FIT(used.duration, used.period_{at}, "{name}", units)' for at in _PERIODS
        ]
        enough = "=COUNT(used.period_6) > 1"
        return Result(name, label, formulas, unit, digits=3, when=enough, quiet=True)

    montana = Table(
        "montana",
        "Return periods, and Montana's i = a t^b with t in minutes",
        [
            Input("years", "Return period", PERIODS, "years", above=1),
            fitted("a", "a", "mm/min"),
            fitted("b", "b"),
            fitted("r2", "r²"),
            Limit(
                "straight",
                "Law fits",
                "=r2",
                about="Montana's law fits (by return period)",
                minimum="least_r2",
                applies="=COUNT(used.duration) > 1",
                advice=True,
                fix="Use the IDF table itself.",
            ),
        ],
        entry="Return periods",
    )
    series = [
        Series(f"=idf.period_{at}.heading", "idf.duration", f"idf.period_{at}", "both")
        for at in _PERIODS
    ]
    chart = Chart(
        "IDF curves",
        "Duration",
        "Intensity",
        series,
        x_unit="min",
        y_unit=RAIN,
        log="xy",
        height=18,
    )
    blocks: list[Block] = [
        montana,
        tabulated("idf", "Intensity", "intensity"),
        chart,
        tabulated("depths", "Depth", "depth"),
    ]
    return Sheet("IDF", f"{TITLE}: intensity, duration and frequency", blocks)


def _samples(rows: int) -> Sheet:
    """The values that the plot and Montana's fit take."""
    within = "=AND(idf.duration.here >= shortest, idf.duration.here <= longest)"
    design = "=INDEX(fits.depth, MATCH(duration, fits.duration, 0)) * 60 / duration"
    used = [
        Result("duration", "Duration", "=idf.duration.here", when=within),
        Result("design", "Design", design),
        *(
            Result(f"period_{at}", f"Period {at}", f"=idf.period_{at}.here", needs="duration")
            for at in _PERIODS
        ),
    ]
    blocks: list[Block] = [
        Table("used", "Intensities within Montana's range", used, size=len(COLUMNS)),
        *plotted(rows),
    ]
    return Sheet("Samples", "What the plot and the fits are given", blocks, hidden=True)


def _checks() -> Sheet:
    pairs = [(f"fits.duration[{at}]", f"fits.duration[1:{at}]") for at in COLUMNS[1:]]
    rising = ", ".join(f'OR({one} = "", {one} = MAX({so_far}))' for one, so_far in pairs)
    minutes = Rule(
        "in_minutes",
        "Durations must be in minutes, shortest first: for 2 hours type 120",
        f"=AND(OR(MIN(fits.duration) >= 5, MAX(fits.duration) > 48), {rising})",
        at="fits.duration",
        needs="fits.duration[1]",
    )
    named = Rule(
        "named", "Give at least one duration", "=COUNT(fits.duration) > 0", at="fits.duration"
    )
    return checks(named, minutes, replace(LIKELY_RAIN, applies="=COUNT(used.duration) > 1"))


def workbook(rows: int = 150) -> Book:
    design = Sheet(
        "Design",
        TITLE,
        method="The chosen law is fitted to the annual maxima of each duration: the GEV by "
        "L-moments, and log-Pearson III with the station's skew. Gumbel's limits are from the "
        "normal approximation, and the others' from simulated records. Montana's law is fitted "
        "to the intensities by least squares of the logarithms.",
        source=f"{REZAK}, V.6.1. Stephens (1977) for the test of Gumbel's law.",
        blocks=[
            Project("Orchard gauge (a made-up record)"),
            Summary(),
            _for_the_storm_sewer(),
            *_inputs(),
        ],
    )
    sheets = [design, _record(rows), fits(), _idf(), _samples(rows), _checks()]
    summary = "Annual maxima to Gumbel, GEV and log-Pearson fits, IDF curves and Montana a and b."
    return Book(TITLE, summary, sheets, design=True)
