"""Intakes and screens, against the lecture notes' examples."""

import pytest
from support.calls import gives, refuses, warns


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("GATE_AREA", (113500, 0.08, "m3/d", 2), 16.4207176 / 2),  # SL-05
        ("HEADLOSS_ORIFICE", (113500 / 2, 9, "m3/d"), 0.000754080524),
        ("FLOTATION_FACTOR", (4206330, 3562.5), 1.18072421),  # SL-06
        ("SCREEN_VELOCITY", (1, 15, 25, "L/s"), 1.6),  # SL-07
        ("HEADLOSS_SCREEN", (1, 15, 25, "L/s"), 0.113586719),
        ("HEADLOSS_SCREEN", (1, 15, 25, "L/s", 0.5), (3.2**2 - 1) / (0.7 * 19.62)),
        ("HEADLOSS_ORIFICE", (8, 7.84, "SI", 0.6, "30 %", 9.8), 0.301157162),  # SL-08
        ("HEADLOSS_KIRSCHMER", (0.6, 15, 25, 60, 2.42, "L/s"), 0.0194603731),  # SL-09
        ("OVERFLOW_RATE", (500, 900, "gpm"), 800),
        ("OVERFLOW_RATE", (450, 300, "m3/h"), 1.5),
    ],
)
def test_worked_examples(name, args, expected):
    gives(name, args, expected)


def test_refusals_and_warnings():
    refuses("HEADLOSS_SCREEN", (1, 15, 25), "is it in mm?")
    refuses("HEADLOSS_ORIFICE", (8, 7.84, "SI", 0.6, 30), "is it in %?")
    refuses("HEADLOSS_KIRSCHMER", (0.6, 0.015, 0.025, 1.047, 2.42), "radians")
    warns("FLOTATION_FACTOR", (900, 1), "float")
