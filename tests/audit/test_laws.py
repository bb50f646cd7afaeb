"""Each law is declared once for verify. Here it meets the function, or a peer, that computes it."""

import math

import fluids
import pytest

from hydrosheet.audit.laws import (
    catalogue,
    concentration,
    curve_number,
    friction_factors,
    froude,
    sections,
)
from hydrosheet.audit.matching.forms import forms_of
from hydrosheet.cells.call import call

VALUES = {
    **{"flow": 0.1, "diameter": 0.3, "length": 800, "hazen c": 130, "friction": 0.02},
    **{"gravity": 9.81, "hydraulic radius": 0.5, "slope": 0.002, "n": 0.013, "velocity": 1.4},
    **{"loss coefficient": 2.5, "kinematic viscosity": 1e-6, "reynolds": 2e4},
    **{"runoff": 0.6, "intensity": 60 / 3.6e6, "catchment": 3e4, "lift": 30, "density": 1000},
}


@pytest.mark.parametrize(
    ("law", "result", "inputs", "arguments"),
    [
        ("continuity", "velocity", "flow, diameter", ("PIPE_VELOCITY", 0.1, 0.3)),
        (
            "reynolds",
            "reynolds",
            "velocity, diameter, kinematic viscosity",
            ("REYNOLDS_NUMBER", 1.4, 0.3, "SI", 1e-6),
        ),
        (
            "darcy_weisbach",
            "head",
            "flow, diameter, length, friction, gravity",
            ("HEADLOSS_DARCY", 0.1, 0.3, 800, 0.02),
        ),
        (
            "hazen_williams",
            "head",
            "flow, diameter, length, hazen c",
            ("HEADLOSS_HW", 0.1, 0.3, 800, 130),
        ),
        ("manning", "velocity", "hydraulic radius, slope, n", ("MANNING_V", 0.5, 0.002, 0.013)),
        (
            "minor_loss",
            "head",
            "flow, diameter, loss coefficient, gravity",
            ("HEADLOSS_MINOR", 0.1, 0.3, 2.5),
        ),
        ("rational", "flow", "runoff, intensity, catchment", ("RATIONAL_Q", 0.6, 60, 3)),
        ("pump_power", "power", "flow, lift, density, gravity", ("PUMP_POWER", 0.1, 30)),
        ("blasius", "friction", "reynolds", ("BLASIUS_F", 2e4)),
    ],
)
def test_a_power_law_is_what_its_function_computes(law, result, inputs, arguments):
    declared = next(each for each in catalogue.POWER_LAWS if each.name == law)
    forms = [form for form in forms_of(declared) if form.out.name == result]
    form = next(f for f in forms if {role.name for role, _ in f.terms} == set(inputs.split(", ")))
    value = form.constant * math.prod(VALUES[role.name] ** power for role, power in form.terms)
    assert value == pytest.approx(call(*arguments), rel=1e-9)


@pytest.mark.parametrize("output", ["area", "hydraulic_radius", "top_width"])
@pytest.mark.parametrize(
    ("drawn", "shape", "sizes"),
    [
        (sections.trapezoid(3.0, 1.2, 1.5), "trapezoid", (1.2, 3.0, 1.5)),
        (sections.part_full(0.6, 0.7), "circle", (0.42, 0.6, None)),
    ],
)
def test_a_section_is_what_its_function_computes(drawn, shape, sizes, output):
    drawn = drawn | sections.hydraulic_lengths(
        drawn["area"], drawn["perimeter"], drawn["top_width"]
    )
    depth, width, side_slope = sizes
    assert drawn[output] == pytest.approx(
        call("CHANNEL_GEOMETRY", shape, depth, width, output, "SI", side_slope)
    )


def test_the_froude_number_and_the_runoff_are_what_their_functions_compute():
    assert froude.froude(1.5, 0.8)["froude"] == pytest.approx(call("FROUDE_NUMBER", 1.5, 0.8))
    held = curve_number.retention(75)["retention"]
    assert 1000 * curve_number.runoff(0.15, held, 0.2)["runoff_depth"] == pytest.approx(
        call("SCS_RUNOFF", 150, 75)
    )


@pytest.mark.parametrize(
    ("ours", "peer"),
    [
        (friction_factors.moody, fluids.Moody),
        (friction_factors.altshul, fluids.Alshul_1952),
        (friction_factors.churchill, fluids.Churchill_1977),
    ],
)
def test_a_friction_factor_agrees_with_the_peer(ours, peer):
    assert ours(2e5, 1e-3)["friction"] == pytest.approx(peer(2e5, 1e-3), rel=1e-9)


def test_kirpich_in_feet_is_the_metric_form():
    minutes = concentration.kirpich(850, 0.02)["time"] / 60
    assert minutes == pytest.approx(0.01947 * 850**0.77 * 0.02**-0.385, rel=1e-3)
