"""Full pipes, against the sources' worked examples, the fluids package and inverses."""

from math import pi

import fluids
import numpy as np
import pytest
from support.calls import column, gives, quietly, refuses, spread, warns

from hydrosheet import call

AZ_03_FLOW, MILES_30 = 425e6 / 6.24 / 86400, 158400


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("PIPE_VELOCITY", (2.3, 0.9), 3.61537155),  # RZ-10
        ("REYNOLDS_NUMBER", (3.61537155, 0.9, "SI", 1.31e-6), 2483843.05),
        ("HEADLOSS_DW", (2300, 900, 500, 0.6, "L/s", 1.31e-6), 6.66300432),
        ("HEADLOSS_DARCY", (2.3, 0.9, 500, 0.0179918057), 6.65900156),
        ("PIPE_FLOW", (2000e-6 / 0.06, 60, "L/s"), 0.0942477796),  # RZ-09
        ("BERNOULLI_PRESSURE", (25 + 50 / 9.81, 0, 1.98059485, "L/s"), 293.288622),  # RZ-11
        ("BERNOULLI_HEAD", (0, 293.288622, 1.98059485, "L/s"), 25 + 50 / 9.81),
        ("PIPE_DIAMETER", (20.0320513, 12, "cfs"), 1.45789803),  # AZ-02
        ("HEADLOSS_DARCY", (6.75 * pi, 1.5, 800, 0.0075, "cfs", "fanning", 0, 32.2), 35.7763975),
        ("HEADLOSS_MINOR", (6.75 * pi, 1.5, 1, "cfs", 32.2), 2.23602484),
        (
            "DIAMETER_DARCY",
            (AZ_03_FLOW, 300, MILES_30, 0.0075, "cfs", "fanning", 0, 32.2),
            11.989861,
        ),
        ("RESISTANCE_DARCY", (0.3, 1000, 0.0163), 554.245997),  # SL-02
        ("RESISTANCE_DARCY", (100, 1, 0.033, "L/s"), 272.668629e-6),  # BM-09
        ("HEADLOSS_HW", (33.36484, 110, 46.73, 130, "L/s"), 30 - 24.7865822),  # AK-05
        ("STOCK_DIAMETER", (2.17330606, "cfs", "aziz"), 27 / 12),  # AZ-06
    ],
)
def test_worked_examples(name, args, expected):
    gives(name, args, expected)


def test_darcy_weisbach_agrees_with_fluids():
    velocity, diameter, relative = spread(2, 200, v=(0.3, 5), d=(0.05, 3), k=(1e-6, 0.03))
    flow = velocity * pi / 4 * diameter**2
    drops = [
        fluids.one_phase_dP(1000 * q, 1000, 1.004e-3, d, r * d, 700, Method="Colebrook")
        for q, d, r in zip(flow.tolist(), diameter.tolist(), relative.tolist(), strict=True)
    ]
    ours = quietly("headloss_dw", -flow, diameter, 700, relative * diameter)
    np.testing.assert_allclose(ours, -np.array(drops) / 9810, rtol=1e-11)


def test_manning_agrees_with_fluids():
    flow = fluids.V_Manning(0.3 / 4, 0.004, 0.012) * pi / 4 * 0.3**2
    gives("HEADLOSS_MANNING", (-flow, 0.3, 1000, 0.012), -4, 1e-13)


def test_hazen_williams_agrees_with_its_us_form_and_its_rounded_one():
    us_form = 4.727 * 5000 * (3 / 120) ** 1.852 / 1.25**4.871
    gives("HEADLOSS_HW", (3, 1.25, 5000, 120, "cfs"), us_form, 1e-4)  # 4.727 has four figures
    rounded = 10.67 * 900 * (0.05 / 110) ** 1.85 / 0.25**4.87
    gives("HEADLOSS_HW", (0.05, 0.25, 900, 110, "SI", 0, 10.67, 1.85, 4.87), rounded, 1e-13)


@pytest.mark.parametrize(
    ("law", "wall"), [("DW", 1e-4), ("DARCY", 0.02), ("HW", 120), ("MANNING", 0.011)]
)
def test_minor_losses_add_velocity_heads(law, wall):
    name, pipe = f"headloss_{law.lower()}", (pi / 4 * 0.25 * 2, 0.5, 100, wall)  # 2 m/s
    assert quietly(name, *pipe, minor_k=3) - quietly(name, *pipe) == pytest.approx(12 / 19.62)
    assert call(name, 0, 0.5, 100, wall) == 0


@pytest.mark.parametrize(
    ("law", "walls"), [("dw", (1e-7, 1e-3)), ("darcy", (0.008, 0.1)), ("hw", (60, 160))]
)
@pytest.mark.parametrize("minor_k", [0, 25])
def test_inverses_round_trip_in_every_regime(law, walls, minor_k):
    velocity, diameter, length, wall = spread(
        3, 3000, v=(1e-5, 30), d=(0.01, 10), length=(0.1, 1e5), wall=walls
    )
    flow = velocity * pi / 4 * diameter**2
    loss = quietly(f"headloss_{law}", flow, diameter, length, wall, minor_k=minor_k)
    for rows in (slice(None), *range(40)):  # together, then one at a time
        q, d, h, pipe = flow[rows], diameter[rows], loss[rows], (length[rows], wall[rows])
        found_flow = quietly(f"flow_{law}", -h, d, *pipe, minor_k=minor_k)
        found_diameter = quietly(f"diameter_{law}", q, h, *pipe, minor_k=minor_k)
        np.testing.assert_allclose(found_flow, -q, rtol=1e-14)
        np.testing.assert_allclose(found_diameter, d, rtol=1e-14)


def test_no_loss_is_no_flow_and_one_bad_row_spoils_only_itself():
    none, impossible, some = call("FLOW_DW", column(0, 1e9, 5), 0.3, 1000, 1e-4)
    assert none == [0]
    assert impossible[0].code == "#NUM!"
    assert call("HEADLOSS_DW", some[0], 0.3, 1000, 1e-4) == pytest.approx(5, rel=1e-14)


@pytest.mark.parametrize(
    ("law", "name", "walls"),
    [
        ("hazen-williams", "headloss_hw", (100, 140, 120)),
        ("darcy", "headloss_darcy", (0.03, 0.015, 0.02)),
        ("manning", "headloss_manning", (0.014, 0.01, 0.012)),
    ],
)
def test_an_equivalent_pipe_loses_the_same_head(law, name, walls):
    from scipy.optimize import brentq

    def loss(flow, pipe):
        return call(name, flow, *[(0.3, 500, walls[0]), (0.2, 400, walls[1])][pipe])

    split = brentq(lambda q: loss(q, 0) - loss(0.1 - q, 1), 0, 0.1, xtol=1e-16)
    pipes, rest = (column(0.3, 0.2), column(500, 400)), ("SI", law, column(*walls[:2]), walls[2])
    for joined, lost in {"series": loss(0.1, 0) + loss(0.1, 1), "parallel": loss(split, 0)}.items():
        length = call("EQUIVALENT_LENGTH", *pipes, 0.25, joined, *rest)
        assert call(name, 0.1, 0.25, length, walls[2]) == pytest.approx(lost, rel=1e-12)
        gives("EQUIVALENT_DIAMETER", (*pipes, length, joined, *rest), 0.25, 1e-13)


@pytest.mark.parametrize(
    ("units", "flow", "diameter"), [("SI", 0.1, 0.3), ("m3/h", 90, 200), ("igpm", 700, 10)]
)
def test_a_resistance_gives_the_loss_in_the_users_own_units(units, flow, diameter):
    for law, wall, exponent in (("HW", 130, 1.852), ("DARCY", 0.02, 2)):
        loss = call(f"HEADLOSS_{law}", flow, diameter, 800, wall, units)
        gives(f"RESISTANCE_{law}", (diameter, 800, wall, units), loss / flow**exponent, 1e-13)


def test_stock_sizes():
    assert call("STOCK_DIAMETER", [[1, 300, 300.01]], "L/s") == [[40, 300, 350]]
    gives("STOCK_DIAMETER", (0.1 + 0.2,), 0.3)
    gives("STOCK_DIAMETER", (12, "gpm", "inch"), 12)
    gives("STOCK_DIAMETER", (100, "L/s", None, column("bore", 141, 96.8, None, 110.2)), 110.2)
    assert call("STOCK_DIAMETERS", "sewer", "L/s")[:3] == [["diameter (mm)"], [200], [250]]


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("HEADLOSS_HW", (0.1, 300, 1000, 130), "is it in mm?"),
        ("HEADLOSS_HW", (100, 0.3, 1000, 130), "is the flow in L/s?"),
        ("HEADLOSS_HW", (0.1, 0.3, 1000, 0.013), "Manning"),
        ("HEADLOSS_HW", (0.1, 0.3, 1000, 130, "SI", 0, 4.727), "other units"),
        ("HEADLOSS_MANNING", (0.1, 0.3, 1000, 80), "Strickler"),
        ("DIAMETER_DW", (500, 1e-6, 1000, 1e-4), "no real pipe"),
        ("DIAMETER_DW", (0.01, 5, 1000, 0.1), "roughness"),
        ("STOCK_DIAMETER", (2.1,), "largest stock size"),
        ("EQUIVALENT_LENGTH", (0.3, 500, 0.2, "series", "SI", "darcy", 130, 130), "suit the law"),
        ("EQUIVALENT_LENGTH", (0.3, 500, 0.2, "series", "SI", "hw", 130), "give both"),
    ],
)
def test_refusals_name_the_cause(name, args, words):
    refuses(name, args, words)


def test_warnings():
    warns("HEADLOSS_DARCY", (0.1, 0.3, 1000, 0.005), "Fanning")
    warns("DIAMETER_HW", (0.1, 200, 1000, 130), "3 m/s")
    warns("FLOW_DW", (0.01, 0.05, 100, 0), "transitional")
    warns("BERNOULLI_PRESSURE", (0, 15, 1), "vacuum")
