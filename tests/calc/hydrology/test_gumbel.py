"""Gumbel's law, against Rezak's examples, scipy, Gumbel's own table and simulation."""

import numpy as np
import pytest
from scipy import stats
from support.drainage import column, example, flat, refusal

import hydrosheet as hs
from hydrosheet import call

HOURLY = example("RZ-19")[0]["annual_max_1h_mm"]
METHODS = ("moments", "lmoments", "mle", "finite")
# The examples round Euler's constant to 0.5772, which moves each value by this many scales.
ROUNDED_EULER = np.euler_gamma - 0.5772


def test_rz19_fit_and_fitted_depths():
    _, correct = example("RZ-19")
    scale = hs.gumbel_fit(HOURLY, "scale")
    assert scale == pytest.approx(correct["scale_mm"], rel=1e-8)
    shift = ROUNDED_EULER * scale
    assert hs.gumbel_fit(HOURLY, "location") + shift == pytest.approx(
        correct["location_mm"], rel=1e-8
    )
    frequency = hs.plotting_position(np.arange(1, 30), 29)
    assert frequency == pytest.approx(correct["hazen_frequency"], rel=1e-8)
    variates = hs.gumbel_variate(frequency, "non_exceedance")
    assert variates == pytest.approx(correct["reduced_variate"], rel=1e-8)
    fitted = hs.gumbel_quantile(HOURLY, 1 / (1 - frequency))
    assert fitted + shift == pytest.approx(correct["fitted_depth_mm"], rel=1e-8)


def test_rz20_depths_at_every_duration():
    inputs, correct = example("RZ-20")
    periods = inputs["return_period_years"]
    assert hs.gumbel_variate(periods) == pytest.approx(correct["reduced_variate"], rel=1e-8)
    for at, hours in enumerate(inputs["duration_h"]):
        got = flat(call("GUMBEL_QUANTILE", column(inputs[f"annual_max_{hours}h_mm"]), [periods]))
        shift = ROUNDED_EULER * correct["scale_mm"][at]
        wanted = [correct[f"depth_{period}y_mm"][at] - shift for period in periods]
        assert got == pytest.approx(wanted, rel=1e-8)


@pytest.mark.parametrize(("size", "location", "scale"), [(10, 10, 3), (29, 8, 3), (500, 2e4, 50)])
def test_maximum_likelihood_agrees_with_scipy(size, location, scale):
    sample = np.random.default_rng(size).gumbel(location, scale, size)
    periods = np.array([1.5, 2, 10, 20])
    wanted = stats.gumbel_r.isf(1 / periods, *stats.gumbel_r.fit(sample))
    assert hs.gumbel_quantile(sample, periods, "mle") == pytest.approx(wanted, rel=1e-10)


def test_maximum_likelihood_survives_a_far_low_outlier():
    sample = [1.0, *np.linspace(1000, 1001, 200)]
    wanted = stats.gumbel_r.fit(sample)
    assert [hs.gumbel_fit(sample, p, "mle") for p in ("location", "scale")] == pytest.approx(wanted)


def test_l_moments_agree_with_scipy():
    first, second = stats.lmoment(HOURLY, [1, 2])
    scale = second / np.log(2)
    wanted = stats.gumbel_r.isf(0.02, first - np.euler_gamma * scale, scale)
    assert hs.gumbel_quantile(HOURLY, 50, "lmoments") == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize(
    ("size", "yn", "sn"), [(10, 0.4952, 0.9496), (30, 0.5362, 1.1124), (100, 0.5600, 1.2065)]
)
def test_finite_sample_gives_gumbels_table(size, yn, sn):
    sample = np.random.default_rng(1).gumbel(30, 8, size)
    scale = hs.gumbel_fit(sample, "scale", "finite")
    assert sample.std(ddof=1) / scale == pytest.approx(sn, abs=5e-5)
    location = hs.gumbel_fit(sample, "location", "finite")
    assert (sample.mean() - location) / scale == pytest.approx(yn, abs=5e-5)


def test_a_heading_and_blanks_are_skipped_but_other_text_is_not():
    clean = call("GUMBEL_QUANTILE", column(HOURLY), 10)
    assert call("GUMBEL_QUANTILE", column(["Rain (mm)", None, *HOURLY, "", None]), 10) == clean
    assert refusal("GUMBEL_QUANTILE", column([*HOURLY, "n/a", 4]), 10).startswith("#VALUE!")


@pytest.mark.parametrize(
    ("sample", "period", "words"),
    [([5, 5, 5], 10, "all the same"), ([5], 10, "at least 2"), (HOURLY, 0.1, "give 1/p")],
)
def test_refusals(sample, period, words):
    assert words in refusal("GUMBEL_QUANTILE", column(sample), period)


@pytest.mark.parametrize("method", METHODS)
def test_probability_inverts_the_quantile(method):
    periods = np.array([1.2, 2, 10, 100])
    values = hs.gumbel_quantile(HOURLY, periods, method)
    for output, wanted in [
        ("return_period", periods),
        ("exceedance", 1 / periods),
        ("non_exceedance", 1 - 1 / periods),
    ]:
        assert hs.gumbel_probability(HOURLY, values, output, method) == pytest.approx(
            wanted, rel=1e-12
        )
        assert hs.gumbel_variate(wanted, output) == pytest.approx(stats.gumbel_r.isf(1 / periods))


def test_a_probability_is_not_taken_for_a_return_period():
    assert "set given" in refusal("GUMBEL_VARIATE", 0.9)


@pytest.mark.parametrize("method", METHODS)
def test_standard_error_is_the_scatter_of_simulated_records(method):
    """1,000 records leave the scatter itself uncertain by 2.3 %."""
    records = np.random.default_rng(7).gumbel(30, 8, (1000, 100))
    periods = np.array([2.0, 100.0])
    scatter = np.std([hs.gumbel_quantile(r, periods, method) for r in records], axis=0)
    errors = [hs.gumbel_confidence(r, periods, "standard_error", method) for r in records[:200]]
    assert np.mean(errors, axis=0) == pytest.approx(scatter, rel=0.07)


def test_limits_stand_at_the_normal_quantile():
    value = hs.gumbel_quantile(HOURLY, 20)
    error = hs.gumbel_confidence(HOURLY, 20, "standard_error")
    assert hs.gumbel_confidence(HOURLY, 20, "upper") == pytest.approx(value + 1.959964 * error)
    lower = hs.gumbel_confidence(HOURLY, 20, "lower", confidence=0.8)
    assert lower == pytest.approx(value - 1.2815516 * error)


def test_goodness_statistics_agree_with_scipy():
    for statistic, output in [("ad", "anderson_darling"), ("ks", "kolmogorov")]:
        peer = stats.goodness_of_fit(stats.gumbel_r, HOURLY, statistic=statistic, n_mc_samples=1)
        assert hs.gumbel_goodness(HOURLY, output) == pytest.approx(peer.statistic, rel=1e-9)


def test_goodness_rejects_one_true_record_in_twenty_and_another_law():
    rng = np.random.default_rng(3)
    verdicts = [hs.gumbel_goodness(record) for record in rng.gumbel(30, 8, (1000, 30))]
    assert 30 <= verdicts.count("FAIL") <= 70  # 50, within three standard deviations
    assert hs.gumbel_goodness(rng.uniform(10, 50, 200)) == "FAIL"
