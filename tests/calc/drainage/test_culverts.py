"""Culverts, against HDS-5's equations and examples, and SWMM. Sizes are in feet."""

import numpy as np
import pytest
from support import swmm_structures as swmm
from support.calls import gives, quietly, refuses, spread, warns
from support.drainage import by_heading

import hydrosheet as hs
from hydrosheet import call

PIPE = ("circle", 3, 200, 0.05, 0.024, "corrugated headwall", "cfs")  # HDS-5, chapter V
BOX = ("box", 7, 200, 0.05, 0.012, "box wingwalls 90", "cfs")  # chapter III, problem 4


@pytest.mark.parametrize(("flow", "depth"), [(51, 3.968), (72, 5.927), (87, 7.736)])
def test_inlet_control_by_the_equations(flow, depth):
    gives("CULVERT_HEADWATER", (flow, *PIPE, 0, 0, 1, "inlet_control"), depth, 2e-4)
    gives("CULVERT_HEADWATER", (2 * flow, *PIPE, 0, 0, 2, "inlet_control"), depth, 2e-4)


@pytest.mark.parametrize(("flow", "loss"), [(51, 5.17), (72, 10.31), (87, 15.05)])
def test_outlet_control_of_a_drowned_barrel(flow, loss):
    # The losses are by HDS-5's 29 n² L/R^1.33, which is Manning's 29.15 and 4/3, rounded.
    friction = 29 * 0.024**2 * 200 / 0.75**1.33
    unrounded = loss * (1.5 + friction * 29.15 / 29 * 0.75 ** (1.33 - 4 / 3)) / (1.5 + friction)
    gives("CULVERT_HEADWATER", (flow, *PIPE, 12), 12 + unrounded - 10, 1e-3)
    assert call("CULVERT_HEADWATER", flow, *PIPE, 12, 0, 0, "control") == "outlet"
    gives("CULVERT_HEADWATER", (flow, *PIPE, 12, 0, 0, "outlet_velocity"), flow / (np.pi * 2.25))


@pytest.mark.parametrize(
    ("inlet", "code"),
    [
        ("concrete square edge", 1),
        ("concrete groove headwall", 2),
        ("concrete groove projecting", 3),
        ("corrugated headwall", 4),
        ("corrugated projecting", 6),
        ("beveled ring 45", 7),
        ("beveled ring 33.7", 8),
        ("box wingwalls 30 to 75", 9),
        ("box wingwalls 90 or 15", 10),
        ("box wingwalls 0", 11),
        ("box wingwalls 45 top bevel", 12),
        ("box wingwalls 18 to 34 top bevel", 13),
        ("box headwall chamfers", 14),
        ("box headwall bevels 45", 15),
        ("box headwall bevels 33.7", 16),
    ],
)
def test_each_inlet_against_swmm(tmp_path, inlet, code):
    shape, section = ("box", "RECT_CLOSED 4 4") if code > 8 else ("circle", "CIRCULAR 4 0")
    # SWMM is 3 to 18 % above form 1 of the equation in a box, which the next test works by hand.
    for flow in (170,) if code in (9, 10, 11) else (60, 170):  # free, and submerged
        peer = swmm.culvert_headwater(tmp_path, flow, section, 100, 0.08, 0.012, code)
        args = (flow, shape, 4, 100, 0.08, 0.012, inlet, "cfs", 0, 4)
        gives("CULVERT_HEADWATER", args, peer, 0.01)


@pytest.mark.parametrize(("angle", "k", "m"), [(45, 0.026, 1), (90, 0.061, 0.75), (0, 0.061, 0.75)])
def test_a_box_with_a_free_inlet_by_hand(angle, k, m):
    critical_head = 1.5 * (15**2 / 32.185) ** (1 / 3)
    depth = critical_head + 4 * (k * (60 / 32) ** m - 0.5 * 0.08)
    args = (60, "box", 4, 100, 0.08, 0.012, f"box wingwalls {angle}", "cfs", 0, 4)
    gives("CULVERT_HEADWATER", args, depth, 1e-5)


def test_a_mitered_inlet_gains_with_the_slope():
    x = 87 / (np.pi * 2.25 * 3**0.5)
    args = (87, *PIPE[:5], "corrugated mitered", "cfs")
    gives("CULVERT_HEADWATER", args, 3 * (0.0463 * x**2 + 0.75 + 0.7 * 0.05))


def test_outlet_control_against_swmm(tmp_path):
    peer = swmm.culvert_headwater(tmp_path, 90, "RECT_CLOSED 3 4", 300, 0.002, 0.013, 0, 0.4, 5)
    args = (90, "box", 3, 300, 0.002, 0.013, "box wingwalls 45", "cfs", 5, 4)
    gives("CULVERT_HEADWATER", args, peer, 2e-3)


def test_a_long_barrel_that_is_part_full_has_normal_depth_at_its_inlet():
    """The full-flow method would give less than the depth in the barrel."""
    depth = hs.normal_depth("circle", 0.8, 1, 0.006, 0.024)
    head = (0.8 / hs.channel_geometry("circle", depth, 1, "area")) ** 2 / (2 * 9.81)
    args = (0.8, "circle", 1, 400, 0.006, 0.024, "corrugated headwall")
    gives("CULVERT_HEADWATER", args, depth + 1.5 * head, 1e-4)


def test_outlet_velocity_is_at_normal_depth_if_steep_and_at_critical_if_not():
    def velocity(slope):
        args = (6, "box", 2, 30, slope, 0.013, "box wingwalls 45", "SI", 0, 2, 1, "outlet_velocity")
        return call("CULVERT_HEADWATER", *args)

    assert velocity(0.03) == pytest.approx(3 / hs.normal_depth("rectangle", 6, 2, 0.03, 0.013))
    assert velocity(0) == pytest.approx((3 * 9.81) ** (1 / 3))


def test_hds5_problem_4():
    flows = [["flow", "tailwater"], [400, 2.6], [600, 3.1], [700, 3.5], [1000, 4.1]]
    rating = by_heading(call("CULVERT_RATING", flows, *BOX, 7, 1, 16, 200))
    levels = 30.48 + 0.3048 * np.array(rating["headwater"])
    assert levels[:3] == pytest.approx([32.86, 33.96, 34.62], abs=0.01)  # by the equations
    assert levels == pytest.approx([32.96, 33.93, 34.71, 35.52], abs=0.11)  # by the charts
    assert rating["control"] == ["inlet"] * 4
    over, through, depth = (rating[name][3] for name in ("road flow", "culvert flow", "headwater"))
    assert over == pytest.approx(0.33 * 64.37**0.5 * 200 * (depth - 16) ** 1.5, rel=1e-4)
    assert over + through == pytest.approx(1000)
    gives("CULVERT_HEADWATER", (through, *BOX, 4.1, 7), depth)


def test_a_drowned_road_has_its_headwater_just_above_the_tailwater():
    rating = by_heading(call("CULVERT_RATING", [["flow", "TW"], [500, 28]], *BOX, 7, 1, 16, 200))
    assert 18 < rating["headwater"][0] < 18.1


@pytest.mark.parametrize(
    ("shape", "inlet"), [("circle", "concrete square edge"), ("box", "box wingwalls 45")]
)
def test_headwater_rises_with_flow_and_is_never_below_the_tailwater(shape, inlet):
    ranges = {"length": (8, 150), "slope": (1e-4, 0.06), "n": (0.011, 0.025), "tw": (0.05, 2.5)}
    for length, slope, n, tailwater in zip(*spread(6, 10, **ranges), strict=True):
        flows = np.linspace(0, 5, 26)
        args = (shape, 1.2, length, slope, n, inlet, tailwater, 1.2)
        depths = quietly("culvert_headwater", flows, *args)
        assert (depths >= tailwater - slope * length).all()
        assert np.diff(depths).min() >= 0


def test_slips():
    refuses("CULVERT_HEADWATER", (51, "circle", 36, *PIPE[2:]), "is it in inches?")
    warns("CULVERT_HEADWATER", (51, "circle", 24, *PIPE[2:]), "is it in inches?")
    refuses("CULVERT_HEADWATER", (51, *PIPE, 872), "is it a level?")
    warns("CULVERT_HEADWATER", (2, "pipe", 900, *PIPE[2:6], "L/s"), "trickle")
    refuses("CULVERT_HEADWATER", (400, *BOX), "a box needs span")
    refuses("CULVERT_HEADWATER", (51, "box", *PIPE[1:]), "is not for a box", "#VALUE!")
    refuses("CULVERT_HEADWATER", (2000, "circle", 1, *PIPE[2:6]), "check the units")
    refuses("CULVERT_RATING", ([["flow"], [400]], *BOX, 7, 1, 16), "give both")
