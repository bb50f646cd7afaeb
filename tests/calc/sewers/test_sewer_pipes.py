"""One sewer and its load, against the examples of Rezak and the Budapest manual."""

import numpy as np
import pytest
from fluids.friction import Colebrook
from support.drainage import example, flat, refusal

import hydrosheet as hs
from hydrosheet import call

WALLS = [{"n": 0.013}, {"roughness": 0.0015}, {"gamma": 0.25}]


def close(figure):
    """The examples' figures have nine digits."""
    return pytest.approx(figure, rel=1e-8)


def test_rz22_part_full_pipe():
    _, correct = example("RZ-22")
    full = hs.sewer_capacity(0.3, 0.005, gamma=0.25)
    assert 1000 * full == close(correct["full_flow_l_s"])
    assert hs.partfull_ratio(0.7, "flow") == close(correct["flow_ratio"])
    assert hs.partfull_ratio(0.7, "velocity") == close(correct["velocity_ratio"])
    assert 75 * hs.partfull_ratio(0.7, "hydraulic_radius") == close(correct["hydraulic_radius_mm"])
    pipe = (correct["flow_l_s"] / 1000, 0.3, 0.005)
    assert hs.sewer_depth(*pipe, gamma=0.25) == close(0.21)
    assert hs.sewer_velocity(*pipe, gamma=0.25) == close(correct["velocity_m_s"])


def test_rz23_sizing_and_self_cleansing():
    _, correct = example("RZ-23")
    assert call("WASTEWATER_PEAK_FACTOR", 18, "L/s") == close(correct["peak_factor"])
    diameter = call("SEWER_DIAMETER", correct["peak_flow_l_s"], 0.008, "L/s", None, None, 0.25)
    assert diameter == close(correct["minimum_diameter_mm"])
    assert hs.self_cleansing(0.018, 0.25, 0.008, gamma=0.25) == "PASS"
    shallow = correct["velocity_at_0_2_depth_m_s"]
    for margin, verdict in [(-1e-6, "PASS"), (1e-6, "FAIL: slow at 0.2 D")]:
        limit = {"shallow_velocity": shallow + margin}
        assert hs.self_cleansing(0.018, 0.25, 0.008, gamma=0.25, **limit) == verdict
    assert hs.self_cleansing(0.00418, 0.25, 0.008, gamma=0.25) == "FAIL: mean flow under 0.2 D"


def test_rz24_collector():
    inputs, correct = example("RZ-24")
    mean = call("WASTEWATER_FLOW", correct["future_population"], 200, "L/s", 0.8)
    assert mean == close(correct["mean_flow_l_s"])
    pipes = ([inputs["diameter_mm"]], [inputs["slope_m_m"]], "L/s", 0, 0, 0.25)
    assert flat(call("SEWER_CAPACITY", *pipes)) == close(correct["full_flow_l_s"])
    velocities = call("SEWER_VELOCITY", [correct["cumulative_flow_l_s"]], *pipes)
    assert flat(velocities) == close(correct["velocity_m_s"])
    verdicts = call("SELF_CLEANSING", [correct["reach_mean_flow_l_s"]], *pipes)
    assert flat(verdicts) == ["PASS", "FAIL: slow when full", "FAIL: slow when full"]


def test_bm14_prandtl_colebrook():
    inputs, correct = example("BM-14")
    slopes, flows = np.divide(inputs["slope_per_mille"], 1000), np.array(inputs["design_load_m3_h"])
    assert 1000 * hs.sewer_capacity(0.2, slopes, roughness=4e-4) == close(correct["full_flow_l_s"])
    pipe = (flows / 3600, 0.2, slopes)
    assert 100 * hs.sewer_depth(*pipe, roughness=4e-4) == close(correct["depth_cm"])
    assert hs.sewer_velocity(*pipe, roughness=4e-4) == close(correct["velocity_m_s"])


def test_capacity_loses_the_head_that_fluids_says():
    velocity = hs.sewer_capacity(0.6, 0.004, roughness=0.003, viscosity=1e-6) / (np.pi * 0.09)
    f = Colebrook(velocity * 0.6 / 1e-6, 0.003 / 0.6 * 3.7 / 3.71)
    assert f / 0.6 * velocity**2 / (2 * 9.81) == pytest.approx(0.004, rel=1e-12)


@pytest.mark.parametrize(("name", "shape"), [("RZ-27", "circle"), ("RZ-28", "egg")])
def test_part_full_curves(name, shape):
    _, correct = example(name)
    depths = hs.partfull_depth([0.4, 0.1, 1.0, 0.0], shape)
    wanted = [correct[f"depth_ratio_at_{at}"] for at in ("flow_0_4", "flow_0_1", "full_flow")]
    assert depths == close([*wanted, 0])
    velocities = [correct[f"velocity_ratio_at_{at}"] for at in ("flow_0_4", "flow_0_1")]
    assert hs.partfull_ratio(depths[:2], "velocity", shape) == close(velocities)
    for output in ("flow", "velocity"):
        peak = hs.partfull_peak(output, shape)
        assert peak == pytest.approx(correct[f"depth_ratio_at_max_{output}"], abs=1e-7)
        assert hs.partfull_ratio(peak, output, shape) == close(correct[f"max_{output}_ratio"])
    assert "surcharged" in refusal("PARTFULL_DEPTH", correct["max_flow_ratio"] + 1e-6, shape)


@pytest.mark.parametrize("wall", WALLS)
def test_diameter_and_depth_invert_each_other(wall):
    flows, ratios = np.array([1e-3, 0.02, 3.0]), np.array([0.1, 0.5, 0.8])
    full = hs.sewer_diameter(flows, 0.003, **wall)
    assert hs.sewer_capacity(full, 0.003, **wall) == pytest.approx(flows, rel=1e-13)
    diameters = hs.sewer_diameter(flows, 0.003, depth_ratio=ratios, **wall)
    depths = hs.sewer_depth(flows, diameters, 0.003, **wall)
    assert depths == pytest.approx(ratios * diameters, rel=1e-12)


def test_the_law_may_differ_from_row_to_row_but_each_has_one():
    got = flat(call("SEWER_CAPACITY", 0.3, 0.005, "SI", [[1 / 70, 0, 0.013]], 0, [[0, 0.25, 0.25]]))
    _, correct = example("RZ-22")
    assert 1000 * got[0] * correct["flow_ratio"] == close(correct["flow_k70_l_s"])
    assert 1000 * got[1] == close(correct["full_flow_l_s"])
    assert "give one of" in got[2].reason
    assert "give one of" in refusal("SEWER_CAPACITY", 0.3, 0.005)


def test_wrong_units_are_refused():
    assert "surcharged" in refusal("SEWER_DEPTH", 30, 0.3, 0.005, "SI", 0.013)
    assert "is it in mm?" in refusal("SEWER_CAPACITY", 0.3, 0.005, "SI", 0, 0.25)


def test_peak_factors_by_hand():
    assert hs.wastewater_peak_factor([1e-4, 1e-3, 0.025]) == pytest.approx([4, 4, 2])
    assert hs.wastewater_peak_factor(0.1, "harmon", [9e3, 1e5]) == pytest.approx([3, 2])
    assert hs.wastewater_peak_factor(0.1, "babbitt", [100, 32e3]) == pytest.approx([5, 2.5])
    assert "population" in refusal("WASTEWATER_PEAK_FACTOR", 0.1, "SI", "harmon")
