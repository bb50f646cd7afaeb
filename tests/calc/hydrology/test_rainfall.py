"""Risk, IDF tables, intensity laws and the rational method, against the sources' examples."""

import numpy as np
import pytest
from scipy import stats
from support.drainage import by_heading, column, example, flat, refusal

import hydrosheet as hs
from hydrosheet import call


def test_rz16_to_rz18_return_period_and_risk():
    assert hs.return_period(0.1) == pytest.approx(example("RZ-16")[1]["return_period_years"])
    assert hs.exceedance_risk(25, 30) == pytest.approx(example("RZ-17")[1]["risk"], rel=1e-8)
    assert hs.return_period(0.1, 30) == pytest.approx(example("RZ-18")[1]["return_period_years"])
    periods = np.array([2, 100, 1e8])
    risks = hs.exceedance_risk(periods, 5)
    assert risks == pytest.approx(stats.binom.sf(0, 5, 1 / periods), rel=1e-12)
    assert hs.return_period(risks, 5) == pytest.approx(periods, rel=1e-12)


@pytest.mark.parametrize(
    ("method", "c"), [("weibull", 0), ("gringorten", 0.44), ("cunnane", 0.4), ("blom", 3 / 8)]
)
def test_plotting_positions_agree_with_scipy(method, c):
    wanted = stats.mstats.plotting_positions(np.arange(12), c, c).data
    assert hs.plotting_position(np.arange(1, 13), 12, method) == pytest.approx(wanted)


def rz20_maxima():
    inputs, _ = example("RZ-20")
    return np.transpose([inputs[f"annual_max_{h}h_mm"] for h in inputs["duration_h"]]).tolist()


def test_rz20_idf_table():
    """The example's Euler constant of 0.5772 is worth up to 7e-6."""
    inputs, correct = example("RZ-20")
    durations, periods = [[f"{h} h" for h in inputs["duration_h"]]], inputs["return_period_years"]
    for output, unit in [("intensity", "mm_h"), ("depth", "mm")]:
        cells = call("IDF_TABLE", rz20_maxima(), durations, [periods], "SI", "moments", output)
        table = by_heading(cells)
        assert table["duration"] == [60, 180, 360, 720, 1440]
        for period in periods:
            wanted = correct[f"{output}_{period}y_{unit}"]
            assert table[f"{period} years"] == pytest.approx(wanted, rel=7e-6)


def test_idf_columns_stay_with_their_durations():
    maxima = [[row[0], None, row[2]] for row in rz20_maxima()] + [[None] * 3]
    table = by_heading(call("IDF_TABLE", maxima, [[60, None, 360]], 10))
    assert table["10 years"] == pytest.approx([14.0521598, 7.41429675], rel=7e-6)
    assert "column 2" in refusal("IDF_TABLE", maxima, [[60, 180, None]], 10)
    assert "column of years" in refusal("IDF_TABLE", maxima, [[60, 360]], 10)


def test_rz21_montana_fit_and_conversion():
    inputs, correct = example("RZ-21")
    hours = column(["Duration (h)", *inputs["duration_h"]])
    for at, period in enumerate(inputs["return_period_years"]):
        rain = inputs[f"intensity_{period}y_mm_h"]
        a, b, r2 = flat(call("MONTANA_FIT", hours, column([None, *rain]), [["a", "b", "r2"]]))
        assert (a, b) == pytest.approx((correct["caquot_a_mm_min"][at], correct["caquot_b"][at]))
        assert r2 == pytest.approx(
            stats.pearsonr(np.log(inputs["duration_h"]), np.log(rain))[0] ** 2
        )
        per_hour = correct["montana_a_mm_h"][at]
        assert hs.montana_convert(per_hour, -b, "mm/h", "h") == pytest.approx(a)
        assert hs.montana_convert(a, b, "mm/min", "min", "mm/h", "h") == pytest.approx(per_hour)
        assert hs.montana_intensity([60, 120], a, b) == pytest.approx([per_hour, per_hour * 2**b])


def test_a_fit_to_depths_or_to_hours_is_caught():
    assert "depths" in refusal("MONTANA_FIT", [[60, 180, 360]], [[14, 30, 44]], "a")
    assert "hours" in call("HS_EXPLAIN", "MONTANA_FIT", [[1, 3, 6]], [[14, 10, 7.4]], "a")


def test_bm15_hungarian_rain_and_rational_flow():
    inputs, correct = example("BM-15")
    rain = hs.hungarian_intensity(20, inputs["return_period_years"])
    assert rain / 0.36 == pytest.approx(correct["intensity_l_s_ha"], rel=1e-8)
    assert 1000 * hs.rational_q(0.4, rain, 3.72) == pytest.approx(correct["flow_l_s"], rel=1e-8)
    a = hs.montana_convert(inputs["a_l_s_ha"], inputs["m"], "L/s/ha", "10 min")
    assert hs.montana_intensity(20, a, inputs["m"]) == pytest.approx(rain)
    assert "choose 1, 2, 4" in refusal("HUNGARIAN_INTENSITY", 20, 10)


def test_rational_flow_in_other_units():
    assert call("RATIONAL_Q", 1, 1, 1, "cfs") == pytest.approx(43560 / 12 / 3600)
    assert call("RATIONAL_Q", 0.5, "120 L/s/ha", "20000 m2", "L/s") == pytest.approx(120)


def test_catchment_means_by_hand():
    assert hs.weighted_runoff([10, 5], [0.6, 0.3]) == pytest.approx(0.5)
    # 100/0.1 + 400/0.2 = 3000, and (500/3000)² = 1/36
    assert hs.mean_slope([100, 400], [0.01, 0.04]) == pytest.approx(1 / 36)


def test_look_ups_give_rezaks_tables():
    assert flat(call("MANNING_N", [["BETON", "pvc", "Earth canal"]])) == [0.014, 0.009, 0.020]
    assert hs.manning_n("concrete lining", "bad") == 0.018
    assert "no n" in refusal("MANNING_N", "PVC", "bad")
    assert 'did you mean "cast iron"' in refusal("MANNING_N", "cast irn")
    assert flat(call("BAZIN_GAMMA", [["eaux usees", "storm sewer"]])) == [0.25, 0.46]
    bounds = flat(call("RUNOFF_COEFFICIENT", "residential", [["low", "mid", "high"]]))
    assert bounds == pytest.approx([0.25, 0.35, 0.45])
