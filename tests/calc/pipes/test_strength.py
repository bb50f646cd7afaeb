"""Pipe strength, against Aziz, Lamé's thick cylinder and conservation laws."""

from math import cos, hypot, pi, radians, sin

import pytest
from support.calls import gives, refuses, warns

from hydrosheet import call


def test_az_13():
    gives("HOOP_STRESS", (130, 24, 0.25, "gpm"), 6240)
    gives("LONGITUDINAL_STRESS", (130, 24, 0.25, "gpm"), 3087.83505)
    gives("LONGITUDINAL_STRESS", (130, 24, 0.25, "gpm", "thin"), 3120)
    gives("WALL_THICKNESS", (130, 24, 16000, "gpm"), 0.0975)


def test_the_mean_diameter_comes_near_lame_for_a_thick_wall():
    inner, outer = 0.09, 0.11  # SDR 11
    lame = 1e6 * (outer**2 + inner**2) / (outer**2 - inner**2)
    gives("HOOP_STRESS", (1e6, 0.1, 0.01), lame, 0.01)
    warns("HOOP_STRESS", (1e6, 0.1, 0.01), "thin-wall")


def test_thickness_round_trips_with_a_seam_and_an_allowance():
    thickness = call("WALL_THICKNESS", 1600, 600, "110 MPa", "L/s", 0.8, 1.5)
    gives("HOOP_STRESS", (1600, 600, thickness - 1.5, "L/s"), 88000)


def test_cooled_steel_is_in_tension_in_either_scale():
    gives("THERMAL_STRESS", ("200 GPa", 12e-6, -25), 60e6)  # 2.4 MPa a degree
    gives("THERMAL_STRESS", (29e6, 6.5e-6, 40, "gpm"), -7540)


def test_a_surge_stores_the_kinetic_energy_of_the_flow():
    diameter, thickness, modulus, velocity = 0.4, 0.008, 2.07e11, 1.7
    speed = call("WAVE_SPEED", diameter, thickness, modulus)
    pressure = 9810 * call("SURGE_JOUKOWSKY", velocity, speed)
    area, stress = pi / 4 * diameter**2, pressure * diameter / (2 * thickness)
    in_water = pressure**2 / (2 * 2.19e9) * area
    in_wall = stress**2 / (2 * modulus) * pi * diameter * thickness
    assert in_water + in_wall == pytest.approx(1000 * area * velocity**2 / 2, rel=1e-13)


def test_a_rigid_pipe_carries_sound_as_water_does():
    gives("WAVE_SPEED", (0.1, 0.1, 5e11), 1482.3, 0.005)  # IAPWS-95, at 20 °C


@pytest.mark.parametrize("angle", [11.25, 45, 90, 180])
def test_thrust_is_the_vector_sum_of_the_two_ends(angle):
    area = pi / 4 * 0.3**2
    end = 8e5 * area + 1000 * 0.2**2 / area
    expected = hypot(end * (1 - cos(radians(angle))), end * sin(radians(angle))) / 1000
    gives("BEND_THRUST", (800, 300, angle, "L/s", 200), expected, 1e-13)


def test_refusals_name_the_cause():
    refuses("WAVE_SPEED", (0.3, 0.007, 200000), "GPa")
    refuses("HOOP_STRESS", (1e6, 0.3, 1), "same unit")
    refuses("WALL_THICKNESS", (1e6, 0.3, 110), "MPa")
    refuses("THERMAL_STRESS", (2e11, 12, 20), "millionths")
