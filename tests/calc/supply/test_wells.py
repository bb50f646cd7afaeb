"""Wells, against Darcy's law integrated numerically, Theis and inverses."""

from math import pi

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import exp1
from support.calls import gives, quietly, refuses, spread, warns

from hydrosheet import call

AQUIFERS = ["confined", "unconfined"]


@pytest.mark.parametrize("aquifer", AQUIFERS)
def test_the_cone_is_darcys_law_on_every_cylinder(aquifer):
    def slope(radius, head):
        return 0.03 / (5e-4 * 2 * pi * radius * (20 if aquifer == "confined" else head[0]))

    cone = solve_ivp(slope, (250, 0.2), [20], t_eval=[60, 8, 0.2], rtol=1e-12, atol=1e-12)
    far, near, in_well = (20 - cone.y[0]).tolist()
    ground = (5e-4, 20, 0.2, aquifer, "SI", 250)
    gives("WELL_YIELD", (in_well, *ground), 0.03)
    gives("WELL_DRAWDOWN", (0.03, *ground), in_well)
    gives("WELL_DRAWDOWN", (0.03, *ground, 60), far)
    assert call("WELL_DRAWDOWN", 0.03, *ground, 400) == 0
    gives("WELL_CONDUCTIVITY", (0.03, 20, 8, near, 60, far, aquifer), 5e-4)


@pytest.mark.parametrize("aquifer", AQUIFERS)
def test_drawdown_round_trips_with_sichardts_radius(aquifer):
    share, *ground = spread(5, 2000, s=(1e-4, 0.7), k=(1e-8, 1e-2), h=(2, 200), r=(0.05, 2))
    drawdown = share * ground[1]
    flow = quietly("well_yield", drawdown, *ground, aquifer)
    found = quietly("well_drawdown", flow, *ground, aquifer)
    np.testing.assert_allclose(found, drawdown, rtol=1e-13)


@pytest.mark.parametrize("conductivity", [1e-9, 2e-9, 1e-7, 1e-4])
def test_an_unconfined_well_gives_up_to_its_greatest_yield_and_no_more(conductivity):
    ground = (conductivity, 20, 0.2, "unconfined")
    most = quietly("well_yield", np.linspace(0, 20, 200001), *ground).max()
    assert 10 < call("WELL_DRAWDOWN", most * 0.9999, *ground) <= 20
    refuses("WELL_DRAWDOWN", (most * 1.0001, *ground), "pumped dry")


def test_jacobs_radius_reproduces_theis():
    reach = call("WELL_TRANSIENT_RADIUS", 5e-4, 20, 24, 2e-4)
    theis = 0.03 / (4 * pi * 0.01) * exp1(0.2**2 * 2e-4 / (4 * 0.01 * 86400))
    # Jacob's 1.5 rounds 1.4986.
    gives("WELL_DRAWDOWN", (0.03, 5e-4, 20, 0.2, "confined", "SI", reach), theis, 2e-4)


def test_empirical_rules_by_hand_and_in_feet():
    gives("SEEPAGE_DARCY", ("20 m/d", "5 ‰", 3000, "m3/d"), 300)
    gives("WELL_INFLUENCE_RADIUS", (4, 1e-4), 120)
    gives("WELL_INFLUENCE_RADIUS", (4, "0.0001 m/s", "gpm"), 120)
    gives("WELL_TRANSIENT_RADIUS", (1e-3, 10, 1, 0.06, "SI", "schultze"), 60)
    gives("WELL_CRITICAL_VELOCITY", (9e-4,), 0.002)
    gives("WELL_CRITICAL_YIELD", (9e-4, 10, 0.25, "L/s"), 10 * pi)


def test_refusals_and_warnings():
    refuses("WELL_YIELD", (25, 5e-4, 20, 0.2, "unconfined"), "more than the aquifer")
    refuses("WELL_YIELD", (5, 25, 20, 0.2, "confined"), "m/d")
    refuses("WELL_YIELD", (5, 5e-4, 20, 0.2, "confined", "SI", 0.1), "well's radius")
    refuses("WELL_CONDUCTIVITY", (0.03, 20, 8, 1, 60, 2, "confined"), "nearer")
    warns("WELL_YIELD", (0.1, 1e-6, 20, 0.2, "confined"), "10 well radii")
