"""The GEV and log-Pearson III laws, against published fits, scipy and simulation."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats
from support.calls import column, gives, quietly, refuses, warns

import hydrosheet as hs
from hydrosheet import call
from hydrosheet.calc.hydrology import simulation

RECORDS = tomllib.loads(
    (Path(__file__).parents[2] / "data" / "flood_records.toml").read_text(encoding="utf-8")
)
MOOSE, HARRICANA, WHITE, LM = (column(*RECORDS[k]) for k in ("moose", "harricana", "white", "lm"))
RAIN = [40, 52, 47, 61, 38, 45, 57, 49, 66, 43, 51]


@pytest.mark.parametrize(
    ("sample", "moments"),
    [(MOOSE, (3.328623, 0.140288, 0.396626)), (HARRICANA, (2.26878, 0.10699, -0.04061))],
)
def test_published_moments(sample, moments):
    fitted = [call("LP3_FIT", sample, name) for name in ("mean", "deviation", "skew")]
    assert fitted == pytest.approx(moments, abs=6e-6)


def test_bulletin_17c_example_1():
    regional = ("weighted", 0.44, 0.078)
    assert call("LP3_FIT", MOOSE, "skew", *regional) == pytest.approx(0.421, abs=5e-4)
    for period, flow in {10: 3262, 50: 4440, 100: 4985, 500: 6374}.items():  # by flowfreq
        gives("LP3_QUANTILE", (MOOSE, period, *regional), flow, 2e-4)


def test_a_regional_skew_of_0_is_asked_for_by_the_method():
    logs = np.log10(RECORDS["moose"])
    lognormal = 10 ** stats.norm.isf(0.01, logs.mean(), logs.std(ddof=1))
    gives("LP3_QUANTILE", (MOOSE, 100, "regional"), lognormal)
    assert (
        lognormal < call("LP3_QUANTILE", MOOSE, 100, "weighted") < call("LP3_QUANTILE", MOOSE, 100)
    )
    refuses("LP3_QUANTILE", (MOOSE, 100, None, 0.4), "used only if method")


@pytest.mark.parametrize("skew", [-2, -0.5, -9e-4, 1e-7, 2e-3, 0.7, 2.5])
def test_lp3_is_scipys_law(skew):
    periods, logs = np.array([1.05, 2, 100, 1e4]), np.log10(RECORDS["moose"])
    expected = 10 ** stats.pearson3.isf(1 / periods, skew, logs.mean(), logs.std(ddof=1))
    got = quietly("lp3_quantile", RECORDS["moose"], periods, "regional", skew)
    assert got == pytest.approx(expected, rel=1e-6)


def test_published_gev_fits():
    names = ("location", "scale", "shape")
    by_moments = [call("GEV_FIT", LM, name) for name in names]
    assert by_moments == pytest.approx([1543.881, 218.028, 0.106322], rel=5e-6)  # lmoments3
    by_likelihood = [call("GEV_FIT", WHITE, name, "mle") for name in names]
    assert by_likelihood == pytest.approx([10849, 5745.6, 0.005], rel=1e-4, abs=1e-4)
    gives("GEV_QUANTILE", (WHITE, 100, "mle"), 36977, 1e-4)


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.25])
def test_gev_fits_have_their_defining_properties(shape):
    sample = stats.genextreme.rvs(shape, 100, 30, 60, random_state=3)

    def law(method):
        return [quietly("gev_fit", sample, p, method) for p in ("shape", "location", "scale")]

    fitted = stats.genextreme(*law("lmoments"))
    ranked, below = np.sort(sample), np.arange(60)
    for power, weight in enumerate([1, below / 59, below * (below - 1) / (59 * 58)]):
        moment, _ = integrate.quad(lambda p, r=power: fitted.ppf(p) * p**r, 0, 1)
        assert moment == pytest.approx(np.mean(weight * ranked), rel=1e-6)
    assert quietly("gev_quantile", sample, 50) == pytest.approx(fitted.isf(0.02))
    peer = stats.genextreme.fit(sample, shape, loc=100, scale=30)
    assert law("mle") == pytest.approx(peer, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("name", ["gev", "lp3"])
def test_limits_hold_the_true_value_about_as_often_as_they_say(name, monkeypatch):
    monkeypatch.setattr(simulation, "TRIALS", 300)
    law = stats.genextreme(-0.1, 100, 30) if name == "gev" else stats.lognorm(0.4, scale=100)
    misses = {"lower": 0, "upper": 0}
    for sample in law.rvs((100, 25), random_state=1):
        misses["lower"] += quietly(f"{name}_confidence", sample, 50, "lower", 0.6) > law.isf(0.02)
        misses["upper"] += quietly(f"{name}_confidence", sample, 50, "upper", 0.6) < law.isf(0.02)
    assert misses == pytest.approx({"lower": 20, "upper": 20}, abs=10)  # 2.5 standard errors


def test_with_a_known_skew_of_0_the_limits_are_those_of_the_noncentral_t():
    logs, n = np.log10(RECORDS["moose"]), 68
    for limit, share in (("lower", 0.05), ("upper", 0.95)):
        factor = stats.nct.ppf(share, n - 1, stats.norm.isf(0.01) * n**0.5) / n**0.5
        exact = 10 ** (logs.mean() + factor * logs.std(ddof=1))
        gives("LP3_CONFIDENCE", (MOOSE, 100, limit, 0.9, "regional", 0, 1e-9), exact, 0.01)


def test_goodness_picks_the_law_that_made_the_record():
    chances = (np.arange(1, 61) - 0.4) / 60.2
    heavy = stats.genextreme.ppf(chances, -0.3, 100, 30)
    errors = {law: hs.frequency_goodness(heavy, law) for law in ("gumbel", "gev", "lp3")}
    assert min(errors, key=errors.get) == "gev"
    expected = np.corrcoef(heavy, stats.gumbel_r.ppf(chances))[0, 1]
    assert hs.frequency_goodness(heavy, "gumbel", "correlation") == pytest.approx(expected)


@pytest.mark.parametrize("name", ["GUMBEL_QUANTILE", "GEV_QUANTILE", "LP3_QUANTILE"])
@pytest.mark.parametrize("code", [9999, 999.9, -9.9, -9, -99, -9999])
def test_a_code_for_a_missing_year_is_refused(name, code):
    refuses(name, (column(*RAIN, code), 10), "stands for a missing value")


def test_values_that_may_be_true_are_fitted():
    warns("GUMBEL_QUANTILE", (column(*RAIN, -1), 10), "if that stands for a missing value")
    warns("GUMBEL_QUANTILE", ([*MOOSE, [9999]], 10), "if that stands for a missing value")
    warns("GEV_QUANTILE", (column(*RAIN, 610), 10), "over 5 times any other")
    assert hs.gumbel_quantile([*RAIN, 99], 10) > hs.gumbel_quantile(RAIN, 10)
    assert quietly("gumbel_quantile", [-9.9, -4, 2, 3, 5, 6, 8, 1, 4, 7], 10) > 7
    warns("GEV_QUANTILE", (column(*range(1990, 2020)), 10), "column of years")
    warns("GEV_CONFIDENCE", (column(*RAIN), 10, "upper"), "rough")
    warns("LP3_QUANTILE", (column(*RAIN, 4), 10), "low outlier")
    refuses("LP3_QUANTILE", (column(*RAIN, 0), 10), "no logarithm")


def test_an_idf_table_sees_a_code_in_inches_and_takes_any_law():
    inches = [[value / 25] for value in RAIN]
    refuses("IDF_TABLE", ([*inches, [99.99]], [[60]], 10, "cfs"), "stands for a missing value")
    table = call("IDF_TABLE", inches, [[30]], 10, "cfs", None, None, "lp3")
    assert table[1][1] == pytest.approx(2 * call("LP3_QUANTILE", inches, 10))
