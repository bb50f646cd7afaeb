"""Population, demand and storage, against worked examples and a simulated tank."""

from math import pi

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from support.calls import column, gives, refuses, warns

from hydrosheet import call

YEARS, PEOPLE = column(1940, 1965, 1981, 2001), column(1.5e6, 1.9e6, 2.31e6, 2.6e6)
RZ_13 = column(
    *(3.35, 3.25, 3.3, 3.2, 3.25, 3.4, 3.85, 4.45, 5.2, 5.05, 4.85, 4.6),
    *(4.6, 4.55, 4.75, 4.7, 4.65, 4.35, 4.4, 4.3, 4.3, 4.2, 3.75, 3.7),
)


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("POPULATION_ARITHMETIC", (2.6e6, 56125 / 3, 54), 3610250),  # SL-01
        ("POPULATION_BY_DENSITY", (40, 25, "gpm"), 1000),
        ("POPULATION_BY_DENSITY", ("2 km2", 120), 24000),
        ("POPULATION_EXPONENTIAL", (120, 0.0205, 30), 221.958792),  # AK-01
        ("POPULATION_GEOMETRIC", (1639, "3 %", 28), 3749.91346),  # RZ-12
        ("DEMAND_AVERAGE", (3750, 150, "m3/d"), 562.5),
        ("DEMAND_PEAK_DAY", (590.4, 1.2, "m3/d"), 708.48),
        ("PEAK_HOUR_FACTOR", (3750, 1), 1.51666667),
        ("DEMAND_PEAK_HOUR", (8.2, 3750, "L/s"), 16.1676667),
        ("DEMAND_PEAK_DAY", (270, 1.4, "m3/d", 1.1), 415.8),  # BM-01
        ("DEMAND_AVERAGE", (1440, 100, "gpm", 1.15), 115),
        ("DEMAND_FIRE", (10000, "L/s"), 197.042256),  # SL-04
        ("DEMAND_DESIGN", (120, 80, 60, "L/s"), 140),
        ("DEMAND_DESIGN", (150, 80, 60, "L/s"), 150),
        ("EQUIVALENT_FLOW", (81.5659722, 22.2986111, "L/s"), 93.8302083),  # RZ-15
        ("STORAGE_BALANCING", (230.69, RZ_13, "m3/d"), 14.879505),  # RZ-13
        ("STORAGE_TOTAL", (14.879505, 120), 134.879505),
        ("STORAGE_TOTAL", (100, 120, "m3/h", 50, 6, 90, 2), 100 + 300 + 180),
        ("TANK_DIAMETER", (1e5 / 7.48, "cfs"), 32.4100354),  # AZ-11
        ("TANK_DIAMETER", (1e5 / 7.48, "cfs", 1.5), 2 * 18.5501146),  # AZ-12
        ("TANK_DIAMETER", (100 * pi, "SI", 0, 4), 10),
    ],
)
def test_worked_examples(name, args, expected):
    gives(name, args, expected)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("mean", 18708.3333), ("endpoints", 18032.7869), ("least_squares", 18532.3975)],
)
def test_sl_01_growth_in_any_order(method, expected):
    rate = call("GROWTH_RATE", YEARS[::-1], PEOPLE[::-1], "arithmetic", method)
    assert rate == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("law", ["arithmetic", "geometric", "exponential"])
def test_growth_rate_is_the_inverse_of_its_forecast(law):
    rate = call("GROWTH_RATE", YEARS, PEOPLE, law, "endpoints")
    gives(f"POPULATION_{law.upper()}", (1.5e6, rate, 61), 2.6e6, 1e-13)


def test_rz_13_mass_curve():
    header, *rows = call("STORAGE_MASS_CURVE", 230.69, RZ_13, "m3/d")
    assert header[5] == "balance (m³)"
    assert rows[6][:3] == pytest.approx([7, 9.61208333, 8.881565])
    assert [rows[hour][5] for hour in (6, 21, 23)] == pytest.approx([12.8417433, -2.03776167, 0])
    assert max(row[6] for row in rows) == pytest.approx(14.879505)


@pytest.mark.parametrize("seed", range(25))
def test_balancing_volume_matches_a_tank_run_minute_by_minute(seed):
    rng = np.random.default_rng(seed)
    pattern = rng.uniform(0, 3, rng.choice([2, 6, 24, 48]))
    start, minutes = int(rng.integers(1440)), int(rng.integers(30, 1441))
    inflow = np.roll(np.arange(1440) < minutes, start) / minutes
    outflow = np.repeat(pattern, 1440 // len(pattern))
    level = 500 * np.cumsum(inflow - outflow / outflow.sum())
    args = (500, column(*pattern), "m3/d", minutes / 60, start / 60)
    gives("STORAGE_BALANCING", args, np.ptp(level), 1e-11)


def test_a_supply_pattern_is_the_same_as_its_pumping_hours():
    by_hours = call("STORAGE_BALANCING", 0.01, RZ_13, "SI", 10, 20)
    supply = column(*[1] * 6, *[0] * 14, *[1] * 4)
    gives("STORAGE_BALANCING", (0.01, RZ_13, "SI", 0, 0, supply), by_hours, 1e-13)


def test_the_economic_tank_costs_least():
    best = minimize_scalar(lambda r: pi * r**2 + 2.7 * 2 * 800 / r, bracket=(1, 10, 100))
    gives("TANK_DIAMETER", (800, "SI", 2.7), 2 * best.x, 1e-7)


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("POPULATION_GEOMETRIC", (1000, 3, 20), "is it in %?"),
        ("POPULATION_GEOMETRIC", (1000, 0.03, 2050), "a date"),
        ("POPULATION_ARITHMETIC", (1000, -100, 20), "below 0"),
        ("GROWTH_RATE", (column(2000, 2000), column(5, 6), "geometric"), "two censuses"),
        ("DEMAND_FIRE", (50,), "thousands"),
        ("DEMAND_FIRE", (3.6e6,), "formula falls"),
        ("DEMAND_AVERAGE", (100, 150, "SI", 0.15), "1.15"),
        ("STORAGE_BALANCING", (0.01, [*RZ_13, [100]]), "total included"),
        ("STORAGE_BALANCING", (0.01, [[None], *RZ_13[1:]]), "blank"),
        ("STORAGE_BALANCING", (0.01, RZ_13, "SI", 8, 0, RZ_13), "either"),
        ("STORAGE_TOTAL", (10, 120, "SI", 0, 6), "daily_demand"),
    ],
)
def test_refusals_name_the_cause(name, args, words):
    refuses(name, args, words)


def test_warnings():
    warns("PEAK_HOUR_FACTOR", (300,), "outside")
    warns("STORAGE_BALANCING", (0.01, [[9], *RZ_13[1:]]), "adds up to 105.65")
