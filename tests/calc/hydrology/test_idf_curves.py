"""IDF tables, the three-parameter curve and travel times, against HEC-22, TR-55 and scipy."""

import numpy as np
import pytest
from scipy.optimize import least_squares
from support.calls import column, refuses, warns
from support.drainage import flat

import hydrosheet as hs
from hydrosheet import call

# HEC-22, table 9.8, in minutes and in/h.
MINUTES = [5, 10, 15, 20, 30, 40, 50, 60, 120]
RATES = [7.1, 5.9, 5.1, 4.5, 3.5, 3.0, 2.6, 2.4, 1.4]
TABLE = column(*MINUTES), column(*RATES)


def test_a_table_gives_its_own_rows_and_geometric_means_between_them():
    assert flat(call("IDF_INTENSITY", TABLE[0], *TABLE, "cfs")) == pytest.approx(RATES)
    between = call("IDF_INTENSITY", (20 * 30) ** 0.5, [MINUTES[::-1]], [RATES[::-1]], "cfs")
    assert between == pytest.approx((4.5 * 3.5) ** 0.5)
    assert "Warning" not in call("HS_EXPLAIN", "IDF_INTENSITY", 120, *TABLE, "cfs")


@pytest.mark.parametrize(("duration", "rate"), [(2.5, 7.1**2 / 5.9), (240, 1.4**2 / 2.4)])
def test_beyond_a_table_the_line_goes_on_with_a_warning(duration, rate):
    assert call("IDF_INTENSITY", duration, *TABLE, "cfs") == pytest.approx(rate)
    warns("IDF_INTENSITY", (duration, *TABLE, "cfs"), "outside the table, which runs from 5 to 120")


def test_slips_in_a_table():
    refuses("IDF_INTENSITY", (8, [[5, 10, 60]], [[15, 25, 61]]), "depths of rain")
    refuses("IDF_INTENSITY", (8, [[5, 10, 10]], [[90, 70, 60]]), "10 minutes is there twice")
    refuses("IDF_INTENSITY", (8, [[5, 60]], [[180, 61]], "cfs"), "mm of rain in an hour")
    warns("IDF_INTENSITY", (8, *TABLE, "L/s"), "2.4 mm of rain in an hour")
    warns("IDF_INTENSITY", (1, [[0.25, 1, 6]], [[130, 61, 15]]), "if they are hours")
    warns("IDF_INTENSITY", (8, [[5, 10, 60]], [[180, 15, 14]]), "brings less water")


def test_the_curve_in_both_units():
    wanted = 93.79 / 25.36**0.8554
    assert call("IDF_CURVE", 10, 93.79, 15.36, 0.8554, "cfs") == pytest.approx(wanted)
    assert hs.idf_curve(10, 93.79 * 25.4, 15.36, -0.8554) == pytest.approx(wanted * 25.4)
    warns("IDF_CURVE", (10, 93.79, 15.36, 0.8554), "mm of rain in an hour")


def test_the_fit_is_scipys_and_says_how_far_it_misses():
    def misses(p):
        return np.log(p[0] / (np.array(MINUTES) + p[1]) ** p[2] / RATES)

    peer = least_squares(misses, [90, 15, 0.8], xtol=1e-14, ftol=1e-14, gtol=1e-14)
    *fitted, misfit = (call("IDF_FIT", *TABLE, name, "cfs") for name in ("a", "b", "c", "misfit"))
    assert fitted == pytest.approx(peer.x, rel=1e-6)
    assert misfit == pytest.approx(abs(np.expm1(peer.fun)).max(), rel=1e-5)
    assert "Warning" not in call("HS_EXPLAIN", "IDF_FIT", *TABLE, "a", "cfs")


@pytest.mark.parametrize("curve", [(354, 0, 0.59), (3000, 22, 1), (800, 0.5, 0.7)])
def test_the_fit_finds_a_curve_again(curve):
    rates = curve[0] / (np.array(MINUTES) + curve[1]) ** curve[2]
    fitted = [hs.idf_fit(MINUTES, rates, name) for name in "abc"]
    assert fitted == pytest.approx(curve, rel=1e-7, abs=1e-7)


def test_montanas_law_says_that_it_misses_this_table():
    assert call("MONTANA_FIT", *TABLE, "misfit", "cfs") == pytest.approx(0.171, abs=5e-4)
    warns("MONTANA_FIT", (*TABLE, "a", "cfs"), "120 minutes by +17%")


def path_minutes(rain, *segments):
    kind, length, slope, n, radius = (column(*each) for each in zip(*segments, strict=True))
    return flat(call("TRAVEL_TIME", kind, length, slope, "cfs", n, rain, radius))


def test_tr55_example_3_1():
    minutes = path_minutes(
        3.6,
        ("sheet", 100, 0.01, 0.24, None),
        ("unpaved", 1400, 0.01, None, None),
        ("channel", 7300, 0.005, 0.05, 27 / 28.2),
    )
    assert np.array(minutes) / 60 == pytest.approx([0.30, 0.24, 0.99], abs=0.005)
    assert sum(minutes) / 60 == pytest.approx(1.53, abs=0.005)


def test_hec22_example_4_2():
    minutes = path_minutes(
        4.35,
        ("sheet", 223, 0.01, 0.41, None),
        ("grassed waterway", 259, 0.006, None, None),
        ("pipe", 479, 0.008, 0.011, "3.75 in"),
    )
    assert minutes == pytest.approx([47.1, 3.7, 1.4], abs=0.05)


def test_a_segment_names_what_it_lacks():
    refuses("TRAVEL_TIME", ("sheet", 30, 0.01, "SI", 0.24), "needs rain")
    refuses("TRAVEL_TIME", ("channel", 30, 0.01, "SI", 0.013), "needs hydraulic_radius")
    warns("TRAVEL_TIME", ("sheet", 400, 0.01, "cfs", 0.24, 3.6), "maximum, 300 ft")
    warns("TRAVEL_TIME", ("sheet", 30, 0.01, "SI", 0.24, 3.6), "rain 3.6 mm")
