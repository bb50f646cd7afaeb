"""Friction factors, against mpmath, published tables and the fluids package."""

import csv
from pathlib import Path

import fluids
import numpy as np
import pytest
from support.calls import gives, quietly, refuses, spread, warns
from support.colebrook import exact

from hydrosheet import call, colebrook_f, headloss_darcy, pipe_velocity, reynolds_number


@pytest.mark.parametrize("constant", ["3.7", "3.71"])
def test_colebrook_is_within_1e_14_of_mpmath(constant):
    grid = np.meshgrid(np.geomspace(4e3, 1e8, 30), [0, *np.geomspace(1e-8, 0.05, 20)])
    reynolds, roughness = (values.ravel().tolist() for values in grid)
    expected = [exact(*pair, constant) for pair in zip(reynolds, roughness, strict=True)]
    one_by_one = [
        call("COLEBROOK_F", *pair, None, float(constant))
        for pair in zip(reynolds, roughness, strict=True)
    ]
    together = colebrook_f(reynolds, roughness, constant=float(constant))
    np.testing.assert_allclose(one_by_one, expected, rtol=1e-14)
    np.testing.assert_allclose(together, expected, rtol=1e-14)


@pytest.mark.parametrize("reynolds", [0.01, 1, 536, 1999, 3999])
@pytest.mark.parametrize("roughness", [0, 0.0139, 0.05])
def test_turbulent_is_colebrook_at_any_reynolds(reynolds, roughness):
    gives("COLEBROOK_F", (reynolds, roughness, "turbulent"), exact(reynolds, roughness), 1e-13)


def test_1259_of_rezaks_1260_gradients_agree_to_their_printed_rounding():
    with (Path(__file__).parents[2] / "data" / "colebrook-tables.csv").open() as table:
        rows = list(csv.DictReader(table))
    missed = []
    for row in rows:
        diameter, flow = float(row["diameter_mm"]) / 1000, float(row["flow_l_s"]) / 1000
        reynolds = reynolds_number(pipe_velocity(flow, diameter), diameter, 1.3e-6)
        f = colebrook_f(reynolds, float(row["roughness_m"]) / diameter, constant=3.71)
        printed = row["gradient_printed"]
        gradient = headloss_darcy(flow, diameter, 1, f)
        if f"{gradient:.{len(printed.split('.')[1])}f}" != printed:
            missed.append((diameter, flow, printed))
    assert len(rows) == 1260
    assert missed == [(1.0, 0.4, "0.00030")]  # a misprint for 0.00032


@pytest.mark.parametrize("roughness", [0, 1e-4, 0.05])
@pytest.mark.parametrize("joint", [2000.0, 4000.0])
def test_the_bridge_is_continuous_in_value_and_slope(joint, roughness):
    h = 1e-3
    before, at, after = (quietly("colebrook_f", joint + d, roughness) for d in (-h, 0, h))
    beside = quietly("colebrook_f", np.nextafter(joint, [0, 1e9]), roughness)
    assert at == pytest.approx(0.032 if joint == 2000 else exact(4000, roughness), rel=1e-14)
    assert beside == pytest.approx([at, at], rel=1e-13)
    assert (after - at) / h == pytest.approx((at - before) / h, rel=1e-4)


def test_laminar_flow_is_hagen_poiseuille():
    gives("COLEBROOK_F", (1600, 0.01), 0.04, 1e-15)


@pytest.mark.parametrize(
    ("name", "peer", "rel", "from_colebrook"),
    [
        # fluids writes 5.74/Re^0.9 as (6.97/Re)^0.9, which is 5.73997/Re^0.9.
        ("swamee_jain_f", fluids.friction.Swamee_Jain_1976, 2e-6, 0.03),
        ("haaland_f", fluids.friction.Haaland, 1e-13, 0.015),
    ],
)
def test_explicit_formulas(name, peer, rel, from_colebrook):
    reynolds, roughness = spread(1, 500, reynolds=(5e3, 1e8), roughness=(1e-6, 0.05))
    ours = quietly(name, reynolds, roughness)
    np.testing.assert_allclose(ours, list(map(peer, reynolds, roughness)), rtol=rel)
    np.testing.assert_allclose(ours, colebrook_f(reynolds, roughness), rtol=from_colebrook)
    warns(name, (900, 0.001), "not turbulent")
    refuses(name, (5, 0.001), "far too low")


def test_smooth_and_rough_limits():
    gives("BLASIUS_F", (5e4,), fluids.friction.Blasius(5e4), 1e-14)
    gives("BLASIUS_F", (1e4, 0.316), 0.0316, 1e-14)
    gives("PRANDTL_F", (0.005,), 1 / 5.74**2, 1e-14)  # D/2k is 100
    gives("PRANDTL_F", (0.001,), exact(1e12, 0.001), 1e-3)  # its 1.74 rounds 2 log10(7.4)
    warns("BLASIUS_F", (1e6,), "outside")


def test_regime():
    named = call("FLOW_REGIME", [[0, 2000, 2001, 3999, 4000]])
    assert named == [["laminar", "laminar", "transitional", "transitional", "turbulent"]]
