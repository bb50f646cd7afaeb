"""The rainfall sheet's three laws: their fits, and the probability plot."""

from hydrosheet.core.quantities import RAIN, RAIN_DEPTH, YEARS
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Chart,
    Fixed,
    Input,
    Limit,
    Result,
    Section,
    Series,
    Sheet,
    Table,
)

TITLE = "Rainfall"
DURATIONS = [6, 15, 30, 60, 120, 360]
LAWS = {"gumbel": "Gumbel", "gev": "GEV", "lp3": "Log-Pearson III"}
METHOD = 'IF(law = "gumbel", method, "moments")'  # the choice of method is for Gumbel's law alone
COLUMNS = range(1, 10)  # of the record: one for each duration there is room for


def _for_each_duration(formula: str) -> list[str]:
    """The formula for each row of the durations, with that one's maxima in place of {}."""
    return [formula.replace("{}", f"record.depth_{at}") for at in COLUMNS]


def _by_law(what: str, sample: str, period: str) -> dict[str, str]:
    """Each law's term for "depth", or for the "lower" or "upper" limit."""
    given = f"{sample}, {period}"
    if what == "depth":
        return {
            "gumbel": f"GUMBEL_QUANTILE({given}, method)",
            "gev": f"GEV_QUANTILE({given})",
            "lp3": f"LP3_QUANTILE({given})",
        }
    return {
        "gumbel": f'GUMBEL_CONFIDENCE({given}, "{what}", method, confidence)',
        "gev": f'GEV_CONFIDENCE({given}, "{what}", confidence)',
        "lp3": f'LP3_CONFIDENCE({given}, "{what}", confidence)',
    }


def _chosen(what: str, sample: str, period: str) -> str:
    gumbel, gev, lp3 = _by_law(what, sample, period).values()
    return f'=IF(law = "gev", {gev}, IF(law = "lp3", {lp3}, {gumbel}))'


def fits() -> Sheet:
    """Its calls are quiet: the IDF table gives the warnings, of the chosen law alone."""

    def column(name: str, label: str, formula: str, group: str) -> Result:
        formulas = _for_each_duration(formula)
        return Result(
            name,
            label,
            formulas,
            RAIN_DEPTH,
            digits=1,
            group=group,
            when="=years >= 2",
            quiet=True,
        )

    def tested(name: str, label: str, call: str, group: str = "Anderson-Darling") -> Result:
        formulas = _for_each_duration(call)
        return Result(name, label, formulas, digits=3, group=group, when="=years >= 5", quiet=True)

    design = '=period & "-year depth, with limits at " & ROUND(100 * confidence, 1) & " %"'
    correlation = f'=FREQUENCY_GOODNESS({{}}, law, "correlation", {METHOD})'
    longer = "Find a longer record, or use a regional IDF table."
    columns: list[AnyItem] = [
        Input("duration", "Duration", DURATIONS, "min", low=1),
        Result("years", "Years", _for_each_duration("=COUNT({})"), digits=0, needs="duration"),
        column("lower", "Lower limit", _chosen("lower", "{}", "period"), design),
        column("depth", "Estimate", _chosen("depth", "{}", "period"), design),
        column("upper", "Upper limit", _chosen("upper", "{}", "period"), design),
        Result("intensity", "Design intensity", "=60 * depth / duration", RAIN, key=True),
        tested("correlation", "Correlation on the plot", correlation, ""),
        column("location", "Location", '=GUMBEL_FIT({}, "location", method)', "Gumbel's law"),
        column("scale", "Scale", '=GUMBEL_FIT({}, "scale", method)', "Gumbel's law"),
        tested(
            "anderson_darling", "A²", '=GUMBEL_GOODNESS({}, "anderson_darling")', "Gumbel's law"
        ),
        tested("critical", "Maximum A²", '=GUMBEL_GOODNESS({}, "critical")', "Gumbel's law"),
        Limit(
            "follows",
            "Gumbel's law fits, at 5 % (by duration)",
            "=anderson_darling",
            maximum="critical",
            applies='=law = "gumbel"',
            hidden=True,
            fix="Check the record, or choose another law.",
        ),
        Limit(
            "correlated",
            "The law follows the plot (by duration)",
            "=correlation",
            minimum="min_correlation",
            applies='=law <> "gumbel"',
            hidden=True,
            fix="Check the record, or choose another law.",
        ),
        Limit(
            "long_enough",
            "The record is long enough (by duration)",
            "=years",
            YEARS,
            minimum="needed_years",
            hidden=True,
            fix=longer,
        ),
    ]
    table = Table(
        "fits",
        "Durations, and the design depth of each",
        columns,
        size=len(COLUMNS),
        optional=True,
        entry="Durations",
    )
    shown = Input(
        "shown", "Duration to plot", 60, "min", choices="fits.duration", text=False, optional=True
    )
    blocks: list[Block] = [table, _compared(), Section("Plot", [shown]), _probability_plot()]
    return Sheet("Fits", f"{TITLE}: laws of annual maxima", blocks)


def _compared() -> Table:
    """A law that cannot be fitted is left blank here: it is an error only if it is chosen."""

    def column(name: str, label: str, term: str, group: str) -> Result:
        formulas = _for_each_duration(f'=IFERROR({term}, "")')
        enough = "=N(fits.years.here) >= 5"
        return Result(name, label, formulas, RAIN_DEPTH, group=group, when=enough, quiet=True)

    depths = _by_law("depth", "{}", "period")
    errors = {law: f'FREQUENCY_GOODNESS({{}}, "{law}", "error")' for law in LAWS}
    errors["gumbel"] = 'FREQUENCY_GOODNESS({}, "gumbel", "error", method)'
    columns = [
        Result("duration", "Duration", "=fits.duration.here", "min", digits=0),
        *(column(law, name, depths[law], '=period & "-year depth"') for law, name in LAWS.items()),
        *(
            column(f"{law}_error", name, errors[law], "Gap on the plot, root mean square")
            for law, name in LAWS.items()
        ),
    ]
    return Table("compared", "The three laws compared", columns, size=len(COLUMNS))


def _probability_plot() -> Chart:
    series = [
        Series("Annual maxima, at Hazen's positions", "ranked.variate", "ranked.depth", "points"),
        *(Series(name, "curve.variate", f"curve.{law}") for law, name in LAWS.items()),
        Series("Upper limit of the chosen law", "curve.variate", "curve.upper", "dashed", colour=4),
        Series("Lower limit", "curve.variate", "curve.lower", "dashed", colour=4),
    ]
    return Chart(
        "Probability plot",
        "Reduced variate: 0.37 is 2 years, 2.25 is 10, and 4.6 is 100",
        "Depth",
        series,
        y_unit=RAIN_DEPTH,
        x_range=(-2, 5),
        y_range=(0, None),
        height=20,
    )


def plotted(rows: int) -> list[Block]:
    """What the probability plot is given."""
    picked = "INDEX(record.body[depth_1:depth_9], row, place)"
    sample = [Result("picked", "Sample", f'=IF({picked} = "", "", {picked})', needs="place")]
    ranked = [
        Result("depth", "Ranked", "=SMALL(sample.picked, row)", when="=row <= size"),
        Result(
            "variate",
            "Variate",
            '=GUMBEL_VARIATE(PLOTTING_POSITION(row, size), "non_exceedance")',
            needs="depth",
        ),
    ]
    lines = _by_law("depth", "sample.picked", "years")
    for limit in ("lower", "upper"):
        lines[limit] = _chosen(limit, "sample.picked", "years").removeprefix("=")
    curve: list[AnyItem] = [
        Fixed("years", "Return period", [1.02, 1.1, 1.5, 2, 5, 10, 20, 50, 100]),
        Result("variate", "Variate", "=GUMBEL_VARIATE(years)"),
        *(
            Result(name, name, f'=IFERROR({term}, "")', when="=size > 1", quiet=True)
            for name, term in lines.items()
        ),
    ]
    chosen = [
        Result("place", "Column plotted", '=IFERROR(MATCH(shown, fits.duration, 0), "")'),
        Result("size", "Values in it", "=COUNT(sample.picked)", needs="place"),
    ]
    return [
        Section("Plot", chosen),
        Table("curve", "The fitted laws", curve),
        Table("sample", "The sample", sample, room=rows, fold=False),
        Table("ranked", "The sample in order", ranked, room=rows, fold=False),
    ]
