"""Curve numbers, design storms and hydrographs, against TR-55, HEC-22 and conservation."""

import numpy as np
import pytest
from support.calls import column, gives, quietly, refuses, spread, warns
from support.drainage import by_heading

import hydrosheet as hs
from hydrosheet import call

MINUTES = [5, 10, 15, 20, 30, 40, 50, 60, 120]  # HEC-22, table 9.8
INCHES_AN_HOUR = [7.1, 5.9, 5.1, 4.5, 3.5, 3.0, 2.6, 2.4, 1.4]
IDF = (column(*MINUTES), column(*INCHES_AN_HOUR))
TABLE_2_1 = {  # for curve numbers 40, 55, 70, 75, 90 and 98
    1.0: (0.00, 0.00, 0.00, 0.03, 0.32, 0.79),
    3.0: (0.00, 0.19, 0.71, 0.96, 1.98, 2.77),
    6.0: (0.50, 1.52, 2.81, 3.28, 4.85, 5.76),
    15.0: (5.33, 8.29, 10.85, 11.63, 13.74, 14.76),
}


def test_tr55_table_2_1():
    got = call("SCS_RUNOFF", column(*TABLE_2_1), [[40, 55, 70, 75, 90, 98]], "cfs")
    assert np.array(got) == pytest.approx(np.array(list(TABLE_2_1.values())), abs=0.00501)
    assert call("SCS_RUNOFF", column(0, 30), 100) == [[0], [30]]


def test_tr55_examples_2_2_to_2_4():
    covers = [("residential 1/2 acre", "B"), ("residential 1/2 acre", "C"), ("lawn good", "C")]
    numbers = [call("CURVE_NUMBER", *each) for each in covers]
    assert hs.composite_curve_number([75, 100, 75], numbers) == pytest.approx(75.2)
    assert round(hs.composite_curve_number([1], [61], 0.35)) == 74
    assert round(hs.composite_curve_number([1], [74], 0.25, 0.5)) == 78


@pytest.mark.parametrize(
    ("cover", "impervious"),
    [
        ("commercial", 0.85),
        ("industrial", 0.72),
        ("town houses", 0.65),
        ("residential 1 acre", 0.2),
    ],
)
def test_urban_curve_numbers_are_lawn_with_their_impervious_share(cover, impervious):
    for soil in "ABCD":
        mixed = hs.composite_curve_number([1], [hs.curve_number("lawn good", soil)], impervious)
        assert hs.curve_number(cover, soil) == pytest.approx(mixed, abs=0.51)


def test_tr55_examples_4_1_and_6_1():
    gives("SCS_PEAK_FLOW", (6, 75, 250, 1.53 * 60, "type II", "cfs"), 345, 2e-3)
    gives("SCS_STORAGE", (360, 180, 3.4, "0.117 mi²", "II", "cfs"), 5.9 * 43560, 0.01)


@pytest.mark.parametrize("storm_type", ["I", "IA", "II", "III"])
@pytest.mark.parametrize("minutes", [20, 90])
def test_convolution_agrees_with_the_graphical_peak(storm_type, minutes):
    """TR-55's curves were fitted to hydrographs made in this way, by TR-20."""
    flows = hs.scs_hydrograph(hs.scs_storm(150, storm_type), 100, 77.2, minutes)["flow"]
    graphical = hs.scs_peak_flow(150, 77.2, 100, minutes, storm_type)
    assert flows.max() == pytest.approx(graphical, rel=0.1)


def test_hec22_example_4_4():
    unit = by_heading(call("UNIT_HYDROGRAPH", "0.463 mi²", "1.34 h", 1, "cfs"))
    assert max(unit["flow"]) == pytest.approx(251, abs=0.6)
    assert unit["time"][np.argmax(unit["flow"])] / 60 == pytest.approx(0.89, abs=0.005)


@pytest.mark.parametrize("factor", [100, 284, 483, 600])
def test_the_peak_is_that_of_its_factor(factor):
    unit = by_heading(call("UNIT_HYDROGRAPH", "1 mi²", 90, 1, "cfs", 0, factor))
    assert max(unit["flow"]) == pytest.approx(factor, rel=0.01)  # the time to peak is an hour


def test_a_hydrograph_holds_the_runoff():
    ranges = {"rain": (30, 400), "number": (60, 100), "area": (0.1, 2000), "tc": (4, 600)}
    for rain, number, area, minutes in zip(*spread(2, 12, **ranges), strict=True):
        table = quietly("scs_hydrograph", hs.scs_storm(rain, "III"), area, number, minutes)
        retained = 25400 / number - 254
        runoff = max(rain - 0.2 * retained, 0) ** 2 / (rain + 0.8 * retained)
        assert 60 * np.trapezoid(table["flow"], table["time"]) == pytest.approx(10 * runoff * area)


def test_steady_rain_on_a_roof_reaches_the_rational_flow():
    storm = [["time", "rain"], [60, 36], [120, 36]]
    assert max(by_heading(call("SCS_HYDROGRAPH", storm, 2, 100, 10))["flow"]) == pytest.approx(0.2)


def test_a_storm_may_be_timed_by_the_start_or_the_end_of_its_steps():
    rain = [8, 25, 12]
    tables = [
        [["time", "rain"], *zip([10, 20, 30], rain, strict=True)],
        [["time", "rain"], *zip([0, 10, 20], rain, strict=True)],
        [["time", "rain"], [0, 0], *zip([10, 20, 30], rain, strict=True)],
    ]
    first, *others = (call("SCS_HYDROGRAPH", table, 20, 85, 30) for table in tables)
    assert isinstance(first, list)
    assert others == [first, first]


@pytest.mark.parametrize("peak", [0.01, 0.375, 0.5, 1])
def test_alternating_blocks_hold_every_depth_of_the_table(peak):
    rain = np.array(by_heading(call("DESIGN_STORM", *IDF, 120, 5, "cfs", peak))["rain"])
    for minutes, intensity in zip(MINUTES, INCHES_AN_HOUR, strict=True):
        wettest = np.convolve(rain, np.ones(minutes // 5)).max()
        # The table's rounding makes some later blocks larger than earlier ones.
        assert 1 - 1e-9 <= wettest / (intensity * minutes / 60) < 1.05
    assert rain.sum() == pytest.approx(2.8)
    assert rain.argmax() == int(peak * 23)


def test_alternating_blocks_by_hand():
    storm = by_heading(
        call("DESIGN_STORM", column(10, 20, 30, 40), column(120, 90, 70, 57), 40, 10)
    )
    assert storm["rain"] == pytest.approx([5, 20, 10, 3])


def test_convolution_by_hand():
    flows = by_heading(call("CONVOLVE_HYDROGRAPH", column(2, 3, 1), column(4, 11, 7)))["flow"]
    assert flows == [8, 34, 51, 32, 7]


def test_slips():
    warns("SCS_RUNOFF", (6, 75), "is it in inches?")
    refuses("SCS_RUNOFF", (150, 0.75), "is it a runoff coefficient?")
    warns("SCS_PEAK_FLOW", (150, 75, 100, 1.5, "II"), "is it in hours?")
    refuses("SCS_STORAGE", (5, 10, 80, 30, "II"), "swapped")
    refuses("DESIGN_STORM", (*IDF, 2, 5, "cfs"), "are both in minutes?")
    refuses("DESIGN_STORM", (*IDF, 1e5, 1, "cfs"), "the limit is 20,000")
    warns("UNIT_HYDROGRAPH", (10, 10, 1, "SI", 15), "too coarse")
    cumulative = [["time", "rain"], *([10 * at, 7 * at] for at in range(1, 8))]
    warns("SCS_HYDROGRAPH", (cumulative, 10, 80, 20), "cumulative")
    hours = [["time", "rain"], [0.5, 10], [1, 30], [1.5, 5]]
    warns("SCS_HYDROGRAPH", (hours, 10, 80, 20), "if they are hours")
