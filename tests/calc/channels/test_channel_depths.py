"""Sections, normal and critical depth, against quadrature, closed forms and Chow's examples."""

import mpmath as mp
import numpy as np
import pytest
from support.drainage import example, flat, refusal

import hydrosheet as hs
from hydrosheet import call

SECTIONS = [
    ("rectangle", 2.0, 0.0),
    ("trapezoid", 2.0, 1.5),
    ("triangle", 0.0, 2.0),
    ("circle", 2.0, 0.0),
    ("egg", 2.0, 0.0),
]


def half_width(shape, width, side_slope, y):
    """The outline from the drawing of each shape, 2 m wide if it is closed."""
    if shape == "circle":
        return mp.sqrt(y * (2 - y))
    if shape != "egg":
        return width / 2 + side_slope * y
    if y < 0.2:
        return mp.sqrt(y * (1 - y))
    return mp.sqrt(9 - (2 - y) ** 2) - 2 if y < 2 else mp.sqrt(1 - (y - 2) ** 2)


@pytest.mark.parametrize(("shape", "width", "side_slope"), SECTIONS)
def test_geometry_is_that_of_the_outline(shape, width, side_slope):
    depths = [1e-9, 7e-4, 0.1, 0.9, 1.9] + [2.7] * (shape != "circle")

    def got(output):
        return hs.channel_geometry(shape, depths, width, output, side_slope)

    def outline(y):
        return half_width(shape, width, side_slope, y)

    areas, perimeters = [], []
    for depth in depths:
        ends = [0, *(y for y in (0.2, 2) if y < depth), depth]
        areas.append(float(2 * mp.quad(outline, ends)))
        ys = depth * np.linspace(0, 1, 2001) ** 2
        xs = np.array([float(outline(y)) for y in ys])
        perimeters.append(2 * (xs[0] + np.hypot(np.diff(xs), np.diff(ys)).sum()))
    assert got("area") == pytest.approx(areas, rel=1e-11, abs=0)
    assert got("wetted_perimeter") == pytest.approx(perimeters, rel=1e-6)
    assert got("top_width") == pytest.approx([2 * float(outline(y)) for y in depths], rel=1e-12)
    assert got("hydraulic_radius") == pytest.approx(np.divide(areas, perimeters), rel=1e-6)
    assert got("hydraulic_depth") == pytest.approx(got("area") / got("top_width"))


def test_rz08_a_full_and_a_half_full_pipe():
    inputs, correct = example("RZ-08")
    got = call("CHANNEL_GEOMETRY", "circle", [inputs["depth_to_diameter_ratio"]], 1, "R")
    assert flat(got) == pytest.approx(correct["hydraulic_radius_over_diameter"], rel=1e-15)


@pytest.mark.filterwarnings("ignore:the flow is a trickle")
@pytest.mark.parametrize(("shape", "width", "side_slope"), SECTIONS)
def test_the_depths_return_to_full_precision(shape, width, side_slope):
    depths = np.array([1e-3, 0.1, 0.7, 1.5])
    area, radius, mean_depth = (
        hs.channel_geometry(shape, depths, width, output, side_slope)
        for output in ("area", "hydraulic_radius", "hydraulic_depth")
    )
    flows = hs.manning_q(area, radius, 0.002, 0.015)
    normal = hs.normal_depth(shape, flows, width, 0.002, 0.015, side_slope)
    assert normal == pytest.approx(depths, rel=1e-13)
    assert hs.normal_depth(shape, flows[2], width, 0.002, 0.015, side_slope) == pytest.approx(0.7)
    critical = hs.critical_depth(shape, area * np.sqrt(9.81 * mean_depth), width, side_slope)
    assert critical == pytest.approx(depths, rel=1e-13)


def test_a_diameter_in_inches_draws_a_warning():
    def working(diameter):
        return call("HS_EXPLAIN", "NORMAL_DEPTH", "circle", 2, diameter, 0.005, 0.013, "cfs")

    assert "not inches" in working(18)
    assert "not inches" not in working(1.5)


def test_chows_trapezoid():
    """Examples 4-2 and 6-2 of Open-Channel Hydraulics: 400 cfs, 20 ft of bed, sides of 2 to 1."""
    assert round(call("NORMAL_DEPTH", "trapezoid", 400, 20, 0.0016, 0.025, "cfs", 2), 2) == 3.36
    assert round(call("CRITICAL_DEPTH", "trapezoid", 400, 20, "cfs", 2), 2) == 2.15


def test_a_rectangle_is_critical_at_its_closed_form():
    depth = (1.5**2 / 9.81) ** (1 / 3)
    assert hs.critical_depth("rectangle", 3, 2) == pytest.approx(depth, rel=1e-14)
    assert hs.froude_number([1.5 / depth, 3 / depth], depth) == pytest.approx([1, 2])


def test_a_pipe_takes_the_lower_of_two_depths_and_then_surcharges():
    full = hs.manning_q(np.pi / 4, 0.25, 0.002, 0.013)
    flows = [[full], [1.0757 * full], [1.0758 * full]]
    lower, peak, over = flat(call("NORMAL_DEPTH", "circle", flows, 1, 0.002, 0.013))
    assert lower == pytest.approx(example("RZ-27")[1]["depth_ratio_at_full_flow"], rel=1e-8)
    assert 0.93 < peak < 0.93819
    assert "surcharged" in over.reason


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (("circle", 0.2, 300, "area", "L/s"), "is it in mm?"),
        (("circle", 0.4, 0.3, "area"), "above the crown"),
        (("circle", 0.3, 0.3, "hydraulic_depth"), "no free surface"),
        (("trapezoid", 1, 2, "area"), "needs side_slope"),
        (("rectangle", 1, 2, "area", "SI", 1.5), "no side_slope"),
        (("triangle", 1, 2, "area", "SI", 1.5), "trapezoid"),
        (("rectangle", 1, None, "area"), "blank"),
    ],
)
def test_dimensions_that_do_not_make_the_shape(args, words):
    assert words in refusal("CHANNEL_GEOMETRY", *args)
