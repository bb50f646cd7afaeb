"""Caquot's formula, against the published regional formulas and its own two equations."""

import math

import numpy as np
import pytest
from support.drainage import refusal

import hydrosheet as hs
from hydrosheet import call

# Q = K I^x C^y A^z as published with the instruction of 1977. Region III's x for 2 years is
# printed 0.20 there, a slip for 0.26.
REGIONS = [
    ("I", 10, 5.9, -0.59, 1.430, 0.29, 1.20, 0.78),
    ("I", 5, 5.0, -0.61, 1.192, 0.30, 1.21, 0.78),
    ("I", 2, 3.7, -0.62, 0.834, 0.31, 1.22, 0.77),
    ("I", 1, 3.1, -0.64, 0.682, 0.32, 1.23, 0.77),
    ("II", 10, 6.7, -0.55, 1.601, 0.27, 1.19, 0.80),
    ("II", 5, 5.5, -0.57, 1.290, 0.28, 1.20, 0.79),
    ("II", 2, 4.6, -0.62, 1.087, 0.31, 1.22, 0.77),
    ("II", 1, 3.5, -0.62, 0.780, 0.31, 1.22, 0.77),
    ("III", 10, 6.1, -0.44, 1.296, 0.21, 1.14, 0.83),
    ("III", 5, 5.9, -0.51, 1.327, 0.24, 1.17, 0.81),
    ("III", 2, 5.0, -0.54, 1.121, 0.26, 1.18, 0.80),
    ("III", 1, 3.8, -0.53, 0.804, 0.26, 1.18, 0.80),
]
BASIN = (10, 0.01, 0.6, 5.9, -0.59)  # the check case, recomputed apart from this code


@pytest.mark.parametrize(("region", "period", "a", "b", "k", "x", "y", "z"), REGIONS)
def test_the_twelve_regional_formulas(region, period, a, b, k, x, y, z):
    assert [hs.montana_region(region, period, name) for name in "ab"] == [a, b]
    unit = call("CAQUOT_Q", 1, 1, 1, a, b)
    assert round(unit, 3) == k
    halved = [(1, 0.5, 1), (1, 1, 0.5), (0.5, 1, 1)]
    exponents = [math.log2(unit / call("CAQUOT_Q", *basin, a, b)) for basin in halved]
    assert [round(exponent, 2) for exponent in exponents] == [x, y, z]


def test_the_check_case():
    assert hs.caquot_q(*BASIN) == pytest.approx(1.228145, abs=5e-7)
    assert hs.caquot_elongation(10, 900) == pytest.approx(2.846050, abs=5e-7)
    assert hs.caquot_q(*BASIN, 900) == pytest.approx(0.995036, abs=5e-7)
    assert hs.caquot_q(*BASIN, 900, "desbordes") == pytest.approx(1.061629, abs=5e-7)
    assert hs.caquot_q(5, 0.02, 0.4, 5.9, 0.59, 400) == pytest.approx(0.572748, abs=5e-7)


def test_the_two_corrections_differ_and_stop_at_an_elongation_of_0_8():
    assert hs.caquot_correction([0.8, 4], -0.59) == pytest.approx([1.728, 0.661], abs=5e-4)
    assert hs.caquot_correction([0.8, 4], 0.59, "desbordes") == pytest.approx(
        [1.460, 0.751], abs=5e-4
    )
    assert call("CAQUOT_Q", *BASIN, "SI", 50) / call("CAQUOT_Q", *BASIN) == pytest.approx(
        1.728, abs=5e-4
    )
    assert "raised to 0.8" in call("HS_EXPLAIN", "CAQUOT_Q", *BASIN, "SI", 9)


def test_flow_and_time_solve_caquots_volume_balance():
    rng = np.random.default_rng(2)
    area, slope, runoff = rng.uniform([5, 0.003, 0.2], [100, 0.02, 0.9], (50, 3)).T
    flow = hs.caquot_q(area, slope, runoff, 5.9, -0.59)
    time = hs.caquot_time(area, slope, flow)
    assert flow == pytest.approx(5.9 * time**-0.59 * runoff * area**0.95 / 6.6, rel=1e-13)
    longer = hs.caquot_time(10, 0.01, 1, 900) / hs.caquot_time(10, 0.01, 1)
    assert longer == pytest.approx(0.28 * 2.846050**0.84 / 0.5, rel=1e-6)


def test_montana_a_in_the_wrong_unit():
    a = hs.montana_convert(15.3546, 0.450937, "mm/h", "h")
    assert hs.caquot_q(10, 0.01, 0.6, a, 0.450937) == pytest.approx(0.402, abs=5e-4)
    assert "Warning" not in call("HS_EXPLAIN", "CAQUOT_Q", 10, 0.01, 0.6, a, 0.450937)
    for wrong in (15.3546, 15.3546 / 60):
        assert "MONTANA_CONVERT" in call("HS_EXPLAIN", "CAQUOT_Q", 10, 0.01, 0.6, wrong, 0.450937)
    for per_hour in (5.9 * 60, a * 60):
        assert "MONTANA_CONVERT" in refusal("CAQUOT_Q", 10, 0.01, 0.6, per_hour, -0.45)


def test_a_stays_in_mm_per_minute_in_us_units():
    acres, feet = 10e4 / 4046.8564224, 900 / 0.3048
    got = call("CAQUOT_Q", acres, 0.01, 0.6, 5.9, -0.59, "cfs", feet)
    assert got * 0.3048**3 == pytest.approx(0.995036, abs=5e-7)


def test_bounds_and_stated_range():
    assert "blank" in refusal("CAQUOT_Q", 10, 0.01, 0.6, 5.9, None)
    assert "in %" in refusal("CAQUOT_Q", 10, 0.01, 60, 5.9, -0.59)
    with pytest.warns(hs.RangeWarning, match="200 ha"):
        hs.caquot_q(300, 0.01, 0.6, 5.9, -0.59)
