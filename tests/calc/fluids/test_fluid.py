"""Fluids, hydrostatics and unit conversion, against IAPWS-95, fluids, scipy and Rezak."""

from itertools import combinations

import fluids
import pytest
from scipy import constants
from support.calls import gives, refuses

from hydrosheet import call
from hydrosheet.core.units import DIMENSIONS, convert, symbols, unit

# °C, kg/m³, Pa·s and Pa, from the full IAPWS-95 formulation (the iapws package, 1.5).
WATER = [
    (0.1, 999.8498, 1.785530e-03, 615.667),
    (4, 999.9749, 1.567292e-03, 813.548),
    (10, 999.7025, 1.305900e-03, 1228.2),
    (20, 998.2072, 1.001596e-03, 2339.32),
    (40, 992.2164, 6.527287e-04, 7384.94),
    (60, 983.1958, 4.660351e-04, 19946.4),
    (99, 959.0661, 2.845653e-04, 97851.7),
]


@pytest.mark.parametrize(("temperature", "density", "viscosity", "vapour"), WATER)
def test_water(temperature, density, viscosity, vapour):
    gives("WATER_DENSITY", (temperature,), density, 2e-5)
    gives("WATER_DENSITY", (temperature * 1.8 + 32, "gpm"), density / 16.01846337, 2e-5)
    gives("WATER_VISCOSITY", (temperature, "SI", "dynamic"), viscosity, 5e-4)
    gives("WATER_VISCOSITY", (temperature,), viscosity / density, 5e-4)
    gives("WATER_VAPOUR_PRESSURE", (temperature,), vapour, 1e-4)


@pytest.mark.parametrize("altitude", [-400, 0, 1500, 4000])
def test_atmosphere(altitude):
    geometric = 6356766 * altitude / (6356766 - altitude)  # which fluids takes
    gives("ATMOSPHERIC_PRESSURE", (altitude,), fluids.ATMOSPHERE_1976(geometric).P, 1e-6)


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("FLUID_DENSITY", (47, 6, "L/s"), 798.504927),  # RZ-01
        ("BULK_MODULUS", ("34.5 bar", 0.02832, "241.3 bar", "28.05 L"), 2169102220),  # RZ-02
        ("SPECIFIC_WEIGHT", (918,), 27.01674 / 0.003),  # RZ-03
        ("RELATIVE_DENSITY", (918,), 0.918),
        ("DYNAMIC_VISCOSITY", ("1.089 St", 918), 0.0999702),  # RZ-04
        ("KINEMATIC_VISCOSITY", (0.0999702, 918), 1.089e-4),
        ("MANOMETER_READING", (1, 1024 * 1.01, "SI", 998 * 0.99), 2.20546948e-3),  # RZ-05
        ("MANOMETER_READING", (140, 13570, "L/s", 1000, -2), 1.29444327),  # RZ-06
        ("MANOMETER_PRESSURE", (1.29444327, 13570, "L/s", 1000, -2), 140),
        ("HYDROSTATIC_PRESSURE", (6, "SI", 850, 1e5), 150031),  # RZ-07
        ("PRESSURE_HEAD", (99081,), 10.1),
        ("HYDROSTATIC_PRESSURE", (300, "gpm", 62.4, 0, "9.80665 m/s2"), 130),  # AZ-13
    ],
)
def test_worked_examples(name, args, expected):
    gives(name, args, expected)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("gpm", "l/s", constants.gallon / 0.06),
        ("imgd", "m3/d", constants.gallon_imp * 1e6),
        ("MGD", "cfs", constants.gallon * 1e6 / constants.day / constants.foot**3),
        ("psi", "kPa", constants.psi / 1000),
        ("hp", "W", constants.hp),
        ("acre", "ha", constants.acre / constants.hectare),
        ("‰", "%", 0.1),
        ("%", "-", 0.01),
        ("°C", "F", 33.8),
        ("mH2O", "bar", constants.g / 100),
        ("mm/h", "L/s/ha", 1 / 0.36),
    ],
)
def test_conversions(source, target, expected):
    gives("UNIT_CONVERT", (1, source, target), expected, 1e-14)


@pytest.mark.parametrize("dimension", DIMENSIONS)
def test_a_spelling_that_two_dimensions_share_never_changes_the_answer(dimension):
    for source, target in combinations(symbols(dimension), 2):
        expected = convert(7.0, unit(source, dimension), unit(target, dimension))
        assert call("UNIT_CONVERT", 7, source, target) == pytest.approx(expected, rel=1e-14)


def test_refusals_name_the_cause():
    refuses("UNIT_CONVERT", (1, "m", "bar"), "mH2O", "#VALUE!")
    refuses("UNIT_CONVERT", (1, "gmp", "L/s"), "Units of flow", "#VALUE!")
    refuses("WATER_DENSITY", (293,), "scale")
    refuses("HYDROSTATIC_PRESSURE", (5, "SI", 0.85), "relative density")
    refuses("MANOMETER_PRESSURE", (0.2, 800), "denser")
    refuses("BULK_MODULUS", (1e5, 1, 2e5, 1.1), "swapped")
