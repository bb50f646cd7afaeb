"""The rainfall workbook, filled with other records and checked against Rezak and scipy."""

from functools import cache

import numpy as np
import pytest
from scipy import stats
from support.drainage import example
from support.workbooks import ENGINES, calculate, calculate_many, definition, filled

import hydrosheet as hs

MINUTES = np.array([5, 10, 20, 40, 80, 160, 320, 640, 1280])
PERIODS = np.array([3, 5, 10, 25, 75, 200])
# 150 years of inches, for as many durations as there is room for.
INCHES = np.outer(np.random.default_rng(5).gumbel(1, 0.3, 150), 0.15 * MINUTES**0.35)
INCHES *= np.random.default_rng(6).uniform(0.92, 1.08, INCHES.shape)


def rezak():
    inputs, _ = example("RZ-20")
    maxima = [inputs[f"annual_max_{hours}h_mm"] for hours in inputs["duration_h"]]
    data = {
        "record": list(zip(range(1971, 2000), *maxima, strict=True)),
        "fits.duration": [60 * hours for hours in inputs["duration_h"]],
        "longest": 1440,
    }
    return filled(definition("rainfall", 30), data)


def long_record():
    data = {
        "units": "cfs",
        "method": "mle",
        "period": 30,
        "confidence": 0.95,
        "shown": 40,
        "record": [(1870 + at, *row) for at, row in enumerate(INCHES.tolist())],
        "fits.duration": MINUTES.tolist(),
        "montana.years": PERIODS.tolist(),
    }
    return filled(definition("rainfall"), data)


@cache
def computed(engine):
    return calculate_many([rezak(), long_record()], engine)


@pytest.mark.parametrize("engine", ENGINES)
def test_rezaks_record_gives_his_idf_table_and_coefficients(engine):
    """His Euler constant of 0.5772 is worth up to 7e-6."""
    sheet, idf, montana = computed(engine)[0], example("RZ-20")[1], example("RZ-21")[1]
    assert not sheet.errors
    for nth, period in enumerate([2, 5, 10, 20, 50], 1):
        wanted = idf[f"intensity_{period}y_mm_h"]
        assert sheet[f"idf.period_{nth}"] == pytest.approx(wanted, rel=7e-6)
    assert sheet["montana.a"][:5] == pytest.approx(montana["caquot_a_mm_min"], rel=7e-6)
    wanted = montana["caquot_a_mm_min"][2], montana["caquot_b"][2], 60, 1440
    got = [sheet[name] for name in ("a", "b", "holds_from", "holds_to")]
    assert got == pytest.approx(wanted, rel=7e-6)


@pytest.mark.parametrize("engine", ENGINES)
def test_150_years_in_inches_by_maximum_likelihood(engine):
    sheet = computed(engine)[1]
    assert not sheet.errors
    location, scale = np.transpose([stats.gumbel_r.fit(column) for column in INCHES.T])
    assert sheet["fits.location"] == pytest.approx(location)
    assert sheet["fits.scale"] == pytest.approx(scale)
    for nth, period in enumerate(PERIODS, 1):
        depths = stats.gumbel_r.isf(1 / period, location, scale)
        assert sheet[f"depths.period_{nth}"] == pytest.approx(depths)
        assert sheet[f"idf.period_{nth}"] == pytest.approx(60 * depths / MINUTES)
    depths, u = stats.gumbel_r.isf(1 / 30, location, scale), stats.gumbel_r.isf(1 / 30)
    # The inverse of Fisher's information, in its closed form.
    variance = scale**2 / 150 * (1 + 6 / np.pi**2 * (1 - np.euler_gamma + u) ** 2)
    margins = np.subtract(sheet["fits.upper"], depths)
    assert margins == pytest.approx(stats.norm.isf(0.025) * np.sqrt(variance), rel=1e-4)
    fitted = MINUTES <= 120
    b, log_a = np.polyfit(np.log(MINUTES[fitted]), np.log(25.4 * depths / MINUTES)[fitted], 1)
    assert (sheet["a"], sheet["b"]) == pytest.approx((np.exp(log_a), b))
    assert sheet["ranked.depth"] == pytest.approx(np.sort(INCHES[:, 3]))


def test_the_sample_record_passes():
    assert calculate(definition("rainfall", 30))["overall"] == "PASS"


def test_faults_in_a_record_are_placed():
    record = [(2001, 10, 14), (2002, 12, 11), (2003, 9, 13), (2003, 15, 22), (2005, 11, 18)]
    data = {"record": record, "fits.duration": [30, 60]}
    checks = calculate(filled(definition("rainfall", 30), data)).checks
    assert checks["No year is there twice"] == ("FAIL", "2 of 5: 2003, 2003")
    assert checks["No longer rain has a smaller depth"] == ("FAIL", "1 of 5: 2002")
    word, note = checks["The record is long enough (by duration)"]
    assert word == "FAIL"
    assert note.startswith("5 years at 30; minimum 10. Not met at 2 of 2: 30, 60")


def test_a_daily_gauge_alone_gives_depths_but_no_montana_law():
    maxima = example("RZ-20")[0]["annual_max_24h_mm"]
    data = {"record": list(enumerate(maxima, 1971)), "fits.duration": [1440], "shown": 1440}
    sheet = calculate(filled(definition("rainfall", 30), data))
    assert not sheet.errors
    assert sheet["fits.depth"] == pytest.approx([79.6765476], rel=7e-6)
    assert (sheet["a"], sheet["overall"]) == ("", "PASS")


def test_each_law_gives_the_design_depth_and_the_idf_table():
    maxima = example("RZ-20")[0]["annual_max_24h_mm"]
    data = {"record": list(enumerate(maxima, 1971)), "fits.duration": [1440], "shown": 1440}
    logs = np.log10(maxima)
    lp3 = 10 ** stats.pearson3.isf(0.1, stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    wanted = {"gev": hs.gev_quantile(maxima, 10), "lp3": lp3}
    for law, depth in wanted.items():
        sheet = calculate(filled(definition("rainfall", 30), data | {"law": law, "method": "mle"}))
        assert not sheet.errors
        assert sheet["fits.depth"] == sheet[f"compared.{law}"] == pytest.approx([depth])
        assert sheet["depths.period_3"] == pytest.approx([depth])
        assert sheet["fits.lower"] < [depth] < sheet["fits.upper"]
        assert sheet[f"curve.{law}"][5] == pytest.approx(depth)


@pytest.mark.parametrize("code", [9999, 999.9, -9.9])
def test_a_code_for_a_missing_year_stops_the_verdict(code):
    maxima = [*example("RZ-20")[0]["annual_max_24h_mm"], code]
    data = {"record": list(enumerate(maxima, 1971)), "fits.duration": [1440], "shown": 1440}
    sheet = calculate(filled(definition("rainfall", 30), data))
    assert sheet["overall"] in ("INCOMPLETE", "ERROR")
    assert "Record!B" in sheet["overall_note"] or "missing" in sheet["overall_note"]
