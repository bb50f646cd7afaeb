"""Manning and Bazin, against the fluids package and Rezak's examples."""

from math import pi

import numpy as np
import pytest
from fluids.open_flow import V_Manning
from support.drainage import example, refusal

import hydrosheet as hs
from hydrosheet import call


def test_manning_agrees_with_fluids_and_its_inverses_return():
    rng = np.random.default_rng(0)
    radius, slope, n = rng.uniform([0.05, 1e-4, 0.012], [2, 0.004, 0.05], (40, 3)).T
    area = 10 * radius**2
    velocity = np.array([V_Manning(*row) for row in zip(radius, slope, n, strict=True)])
    assert hs.manning_v(radius, slope, n) == pytest.approx(velocity, rel=1e-14)
    assert hs.manning_q(area, radius, slope, n) == pytest.approx(area * velocity, rel=1e-14)
    assert hs.manning_q(2.0, 0.5, 0.001, 0.013) == pytest.approx(2 * V_Manning(0.5, 0.001, 0.013))
    assert hs.manning_slope(area * velocity, area, radius, n) == pytest.approx(slope, rel=1e-13)
    full_flow = velocity * pi * (2 * radius) ** 2
    assert hs.manning_diameter(full_flow, slope, n) == pytest.approx(4 * radius, rel=1e-13)


def test_us_units_give_the_constant_1_486():
    assert call("MANNING_Q", 10, 1, 0.01, 0.1, "cfs") == pytest.approx(14.859186, rel=1e-7)


def test_a_strickler_k_is_refused_by_name():
    assert refusal("MANNING_Q", 2, 0.5, 0.001, 70).startswith("#NUM!")
    assert "Strickler K" in refusal("MANNING_Q", 2, 0.5, 0.001, 70)


def test_area_and_radius_swapped_are_warned_of():
    with pytest.warns(hs.RangeWarning, match="check their order"):
        hs.manning_q(0.5, 2, 0.001, 0.013)


def test_rz23_diameter_and_bazin_capacity():
    _, correct = example("RZ-23")
    diameter = call("MANNING_DIAMETER", correct["peak_flow_l_s"], "8 ‰", 1 / 70, "L/s")
    assert diameter == pytest.approx(correct["minimum_diameter_k70_mm"], rel=1e-8)
    flow = call("BAZIN_Q", pi / 4 * 0.25**2, 0.25 / 4, 0.008, 0.25, "L/s")
    assert flow == pytest.approx(correct["full_flow_l_s"], rel=1e-8)
