"""Slips that would otherwise give a plausible number, and reasons in the caller's units."""

import pytest
from support.calls import column, refuses, warns

from hydrosheet import call

RAIN = (20, 25, 31, 22, 40, 28, 35, 19, 27, 33)


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        (
            "GUMBEL_QUANTILE",
            (column(*RAIN, -999), 10),
            "has -999, which stands for a missing value: leave that year blank",
        ),
        ("WAVE_SPEED", (300, 7, 210_000, "L/s"), "is it in MPa"),
        ("STORAGE_BALANCING", (900, column(1, 3)), "the volume of a day"),
        ("SEWER_DEPTH", (5000, 12, 0.004, "gpm", 0.013), "flow 5000 gpm is more than the 1087"),
        ("STOCK_DIAMETER", (70, "gpm", "inch"), "70 in is over the largest stock size, 64 in"),
        ("PUMP_CURVE", (500, 90, 1200, "m3/h"), "runs from 0 m³/h to 1000 m³/h"),
        ("WELL_YIELD", (70, 0.001, 60, 0.5, "unconfined", "cfs"), "aquifer's 60 ft of water"),
    ],
)
def test_refusals(name, args, words):
    refuses(name, args, words)


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("GUMBEL_QUANTILE", (column(*RAIN, 0), 10), "a 0 counts"),
        ("SEWER_CAPACITY", (300, 0.5, "L/s", 0.013), "slope 0.5"),
        ("MONTANA_INTENSITY", (0.25, 5.9, -0.59), "is it in hours?"),
        ("WASTEWATER_PEAK_FACTOR", (18,), "is it in L/s?"),
        ("WASTEWATER_PEAK_FACTOR", (0, "SI", "harmon", 25), "not thousands"),
    ],
)
def test_warnings(name, args, words):
    warns(name, args, words)


def test_a_record_of_negative_values_has_no_missing_codes():
    lowered = column(*(value - 119 for value in RAIN))  # among them -99
    wanted = call("GUMBEL_QUANTILE", column(*RAIN), 10) - 119
    assert call("GUMBEL_QUANTILE", lowered, 10) == pytest.approx(wanted)
