"""Flood frequency by the log-Pearson III and GEV laws."""

from hydrosheet.templates.model import Book, Input, Result, Section, Table
from hydrosheet.templates.worked import Example, topic

# Annual maximum flows in ft³/s, as the US Army Corps of Engineers gives them in its tests.
_MOOSE_RIVER = """
    2080 1670 1480 2940 1560 2380 2720 2860 2620 1710 1370 2180 1160 2780 1580 2110 2160 2750
    1190 1560 1800 1600 2400 3010 1490 2920 4940 2550 1250 2670 2020 1460 1620 1460 1570 2890
    1840 2950 1380 2350 4180 1700 2200 3430 2270 2180 1900 2760 4536 2160 1860 2680 1540 2110
    2950 2410 2230 1980 1610 2640 1930 1940 1810 1900 3140 1370 2180 4250"""
_WHITE_RIVER = """
    23200 2950 10300 23200 4540 9960 10800 26900 23300 20400 8480 3150 9380 32400 20800 11100
    7270 9600 14600 14300 22500 14700 12700 9740 3050 8830 12000 30400 27000 15200 8040 11700
    20300 22700 30400 9180 4870 14700 12800 13700 7960 9830 12500 10700 13200 14700 14300 4050
    14600 14400 19200 7160 12100 8650 10600 24500 14400 6300 9560 15800 14300 28700"""
PERIOD = Input("period", "Return period", 100, "years", above=1)


def _record(flows: str) -> Table:
    values = [int(flow) for flow in flows.split()]
    return Table("record", "Annual maxima", [Input("flow", "Flow", values, "ft³/s", above=0)])


_WEIGHTED = '"weighted", regional, error'

BC_01 = Example(
    "BC-01",
    "Log-Pearson III",
    "The Moose River by the log-Pearson III law",
    "Example 1, with the figures of the US Army Corps of Engineers' tests",
    "The law is fitted by the moments of the logarithms. The station's skew and the region's are "
    "each weighted by the other's mean square error.",
    [
        Section(
            "Inputs",
            [
                PERIOD,
                Input("regional", "Regional skew", 0.44),
                Input("error", "Its mean square error", 0.078, above=0),
            ],
        ),
        Section(
            "Results",
            [
                *(
                    Result(name, label, f'=LP3_FIT(record.flow, "{name}")', digits=6)
                    for name, label in (
                        ("mean", "Mean of the logarithms"),
                        ("deviation", "Their standard deviation"),
                        ("skew", "Their skew"),
                    )
                ),
                Result(
                    "weighted_skew",
                    "Weighted skew",
                    f'=LP3_FIT(record.flow, "skew", {_WEIGHTED})',
                    digits=3,
                ),
                Result(
                    "flood_cfs",
                    "Flood of that period",
                    f"=LP3_QUANTILE(record.flow, period, {_WEIGHTED})",
                    "ft³/s",
                    digits=0,
                    key=True,
                ),
            ],
        ),
        _record(_MOOSE_RIVER),
    ],
)

RH_01 = Example(
    "RH-01",
    "GEV",
    "The White River by the GEV law",
    "Example 7.1.1, with the figures of the US Army Corps of Engineers' tests",
    "The three parameters are those under which the record is most likely.",
    [
        Section("Inputs", [PERIOD]),
        Section(
            "Results",
            [
                Result("location", "Location", '=GEV_FIT(record.flow, "location", "mle")', "ft³/s"),
                Result("scale", "Scale", '=GEV_FIT(record.flow, "scale", "mle")', "ft³/s"),
                Result("shape", "Shape k", '=GEV_FIT(record.flow, "shape", "mle")', digits=4),
                Result(
                    "flood_cfs",
                    "Flood of that period",
                    '=GEV_QUANTILE(record.flow, period, "mle")',
                    "ft³/s",
                    digits=0,
                    key=True,
                ),
            ],
        ),
        _record(_WHITE_RIVER),
    ],
    tolerances={"shape": (1e-4, "It is nearly 0, and the likelihood hardly changes with it.")},
)


def workbook() -> Book:
    summary = "Floods of a given return period, by the log-Pearson III and GEV laws."
    return topic("Flood frequency", summary, [BC_01, RH_01])
