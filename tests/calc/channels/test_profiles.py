"""Profiles, jumps and box sections, against published values, quadrature and conservation."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from support.calls import gives, quietly, refuses, spread, warns

import hydrosheet as hs
from hydrosheet import call
from hydrosheet.calc.channels.backwater import Conduit, upstream_depth

G = 9.81


def geometry(shape, y, width, side=0.0):
    """Area, perimeter and top width, from the textbook."""
    if shape == "circle":
        angle = 2 * np.arccos(1 - 2 * y / width)
        return width**2 / 8 * (angle - np.sin(angle)), width * angle / 2, width * np.sin(angle / 2)
    return (width + side * y) * y, width + 2 * y * np.hypot(1, side), width + 2 * side * y


def rise_downstream(shape, y, flow, width, slope, n, side=0.0):
    area, perimeter, top = geometry(shape, y, width, side)
    friction = (flow * n / area) ** 2 / (area / perimeter) ** (4 / 3)
    return (slope - friction) / (1 - flow**2 * top / (G * area**3))


@pytest.mark.parametrize(
    ("args", "depth", "name"),
    [  # Maurer's example 5.6, and the direct_step page of his package, converged
        (("trapezoid", 10, 3, 0.0009, 0.015, 1.4, 499.21, "SI", 2), 1.2, "M1"),
        (("rectangle", 140, 6, 0.0015, 0.013, 3.1, 236.26, "cfs"), 3.4, "M2"),
    ],
)
def test_published_profiles(args, depth, name):
    header, *rows = call("WATER_PROFILE", *args)
    assert [h.split(" (")[0] for h in header[:2]] == ["distance", "depth"]
    assert rows[-1][:2] == pytest.approx([args[6], depth], abs=5e-4)
    assert rows[-1][-2:] == [name, "upstream"]


@pytest.mark.parametrize(
    ("slope", "depth", "name", "direction"),
    [
        (0.001, 2.0, "M1", "upstream"),
        (0.001, 0.7, "M2", "upstream"),
        (0.001, 0.2, "M3", "downstream"),
        (0.02, 1.5, "S1", "upstream"),
        (0.02, 0.55, "S2", "downstream"),
        (0.02, 0.2, "S3", "downstream"),
        (0, 0.8, "H2", "upstream"),
        (0, 0.2, "H3", "downstream"),
        (-0.002, 0.8, "A2", "upstream"),
        (-0.002, 0.2, "A3", "downstream"),
    ],
)
def test_each_class_against_quadrature(slope, depth, name, direction):
    _, *rows = call("WATER_PROFILE", "rectangle", 3, 2, slope, 0.013, depth, 60)
    assert rows[0][-2:] == [name, direction]
    for distance, reached, *_ in rows[1:]:
        length, _ = quad(
            lambda y: 1 / rise_downstream("rectangle", y, 3, 2, slope, 0.013), depth, reached
        )
        assert abs(length) == pytest.approx(distance, rel=1e-6)


@pytest.mark.parametrize("shape", ["trapezoid", "circle"])
def test_random_profiles_match_an_ode_solver(shape):
    ranges = {"q": (0.05, 3), "s": (1e-4, 0.03), "y": (0.1, 1.9), "length": (5, 5000)}
    for flow, slope, depth, length in zip(*spread(1, 40, **ranges), strict=True):
        side = 1.5 if shape == "trapezoid" else 0.0
        table = quietly("water_profile", shape, flow, 2, slope, 0.014, depth, length, side)
        x, y = table["distance"].to_numpy()[:-1], table["depth"].to_numpy()[:-1]
        sign = -1 if table["direction"][0] == "upstream" else 1
        args = (flow, 2, slope, 0.014, side)
        peer = solve_ivp(
            lambda _, d, a=args, s=sign: s * rise_downstream(shape, d, *a),
            (0, x[-1]),
            [depth],
            "LSODA",
            x,
            rtol=1e-11,
            atol=1e-12,
        )
        assert y == pytest.approx(peer.y[0], abs=1e-6)


def test_a_profile_ends_at_critical_depth_or_the_crown():
    args = ("rectangle", 3, 2, 0.02, 0.013, 1.5, 500)
    assert call("WATER_PROFILE", *args)[-1][1] == pytest.approx((1.5**2 / G) ** (1 / 3))
    warns("WATER_PROFILE", args, "ends at critical depth")
    args = ("circle", 1, 1, 0.0005, 0.013, 0.7, 5000)
    assert call("WATER_PROFILE", *args)[-1][1] == 1
    warns("WATER_PROFILE", args, "the pipe is full after")
    refuses("WATER_PROFILE", ("circle", 1, 1, 0.001, 0.013, 1.2, 50), "above the crown")


def test_slips_in_a_profile():
    warns("WATER_PROFILE", ("circle", 10, 24, 0.002, 0.013, 1.8, 300, "cfs"), "not inches")
    warns("WATER_PROFILE", ("rectangle", 3, 2, 0.001, 0.013, 101.4, 60), "is it a level?")


def test_critical_depth_rounded_down_is_still_a_free_overfall():
    last = call("WATER_PROFILE", "rectangle", 3, 2, 0.001, 0.013, 0.61, 1e5)[-1]
    assert last[:2] == pytest.approx([1e5, hs.normal_depth("rectangle", 3, 2, 0.001, 0.013)])
    assert last[-2] == "M2"


def test_a_drowned_pipe_runs_full_and_then_part_full():
    pipe = Conduit("circle", 1.0, 0.002, 0.013, 0.5)
    friction = (0.5 * 0.013 / (np.pi / 4)) ** 2 / 0.25 ** (4 / 3)
    assert upstream_depth(pipe, 1.5, 100).depth == pytest.approx(1.5 + 100 * (friction - 0.002))
    full_for = 0.5 / (0.002 - friction)
    depth = upstream_depth(pipe, 1.5, full_for + 150).depth
    length, _ = quad(lambda y: 1 / rise_downstream("circle", y, 0.5, 1, 0.002, 0.013), depth, 1)
    assert length == pytest.approx(150, rel=1e-6)
    assert not upstream_depth(Conduit("circle", 1.0, 0.05, 0.013, 0.5), 1.5, 100).backed_up


def test_jumps():
    gives("HYDRAULIC_JUMP", ("trapezoid", 0.2, 0.5, 0.1, "SI", 1), 0.3941, 2e-4)  # Maurer 5.9
    froude = 3 / 2 / 0.2 / np.sqrt(G * 0.2)
    sequent = 0.1 * (np.sqrt(1 + 8 * froude**2) - 1)  # Bélanger
    gives("HYDRAULIC_JUMP", ("rectangle", 3, 2, 0.2), sequent)
    gives("HYDRAULIC_JUMP", ("rectangle", 3, 2, sequent), 0.2)
    loss = (sequent - 0.2) ** 3 / (4 * sequent * 0.2)
    gives("HYDRAULIC_JUMP", ("rectangle", 3, 2, 0.2, "SI", 0, 0, "head_loss"), loss)
    refuses("HYDRAULIC_JUMP", ("box", 3, 2, 0.2, "SI", 0, 1), "fills the section")


def test_a_jump_in_a_pipe_conserves_momentum():
    def momentum(y):
        area, _, top = geometry("circle", y, 1.0)
        return 0.3**2 / (G * area) + area * (y - 0.5) + top**3 / 12

    depths = np.linspace(0.1, 0.9, 17)
    sequent = quietly("hydraulic_jump", "circle", 0.3, 1, depths)
    assert momentum(sequent) == pytest.approx(momentum(depths), rel=1e-10)
    assert (abs(sequent - depths) > 1e-3).all()


def test_a_box():
    gives("NORMAL_DEPTH", ("box", 1, 1.5, 0.002, 0.013, "SI", 0, 1), 0.451, 1e-3)  # SWMM
    gives("CRITICAL_DEPTH", ("box", 1, 1.5, "SI", 0, 0, 1), (1 / 1.5**2 / G) ** (1 / 3))
    gives("CHANNEL_GEOMETRY", ("box", 1, 1.5, "R", "SI", 0, 1), 1.5 / 5)
    gives("CHANNEL_GEOMETRY", ("box", 0.5, 1.5, "R", "SI", 0, 1), 0.75 / 2.5)
    warns("NORMAL_DEPTH", ("box", 2.6, 1.5, 0.002, 0.013, "SI", 0, 1), "above the full-bore")
    refuses("NORMAL_DEPTH", ("box", 4, 1.5, 0.002, 0.013, "SI", 0, 1), "surcharged")
    refuses("NORMAL_DEPTH", ("box", 1, 1.5, 0.002, 0.013), "needs height")
