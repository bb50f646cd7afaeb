"""Pumps, against Aziz, EPANET and the definitions."""

import pytest
from support.calls import column, gives, refuses, warns
from support.epanet_peer import epanet

from hydrosheet import call

CURVES = {
    "one point": [(50, 44)],
    "three points": [(0, 52), (50, 44), (80, 30)],
    "many points": [(0, 52), (20, 51), (40, 47), (60, 40.5), (90, 24)],
}
FLOWS, HEADS = column(0, 50, 80), column(52, 44, 30)


def test_worked_examples():
    gives("PUMP_HEAD", (60, 35.7763975, "cfs", 12, 0, 0, 32.2), 98.0124224)  # AZ-02
    power = (20.0320513, 98.0124224, "cfs", 0.7, 62.4, "9.80665 m/s2")
    gives("PUMP_POWER", power, 318.222151)
    gives("PUMP_POWER", (6750, 220, "gpm"), 375, 0.002)  # AZ-01, whose 3960 rounds 3954.3
    gives("PUMP_HEAD", (10, 2, "L/s", 0, 98.1), 22)
    gives("AIRLIFT_SUBMERGENCE", (30, 70), 0.7)


def epanet_flow(folder, points, pumps, speed):
    pump_lines = "\n".join(f"U{i} low J HEAD C SPEED {speed}" for i in range(pumps))
    curve = "\n".join(f"C {flow} {head}" for flow, head in points)
    (folder / "main.inp").write_text(
        "[JUNCTIONS]\nJ 0\n[RESERVOIRS]\nlow 0\nhigh 30\n[PIPES]\nP J high 1800 250 120 0\n"
        f"[PUMPS]\n{pump_lines}\n[CURVES]\n{curve}\n[OPTIONS]\nUNITS LPS\nACCURACY 1e-8\n[END]\n"
    )
    return 1000 * epanet(folder / "main.inp").flow["P"]


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(("pumps", "speed"), [(1, 1), (3, 1), (2, 0.85)])
def test_duty_point_agrees_with_epanet(tmp_path, curve, pumps, speed):
    flows, heads = (column(*values) for values in zip(*CURVES[curve], strict=True))
    args = (flows, heads, 30, 250, 1800, 0, "L/s", "flow", 0, pumps, speed, 0, 120)
    # EPANET's constants, in feet, have four or five figures.
    gives("PUMP_DUTY_POINT", args, epanet_flow(tmp_path, CURVES[curve], pumps, speed), 1e-4)


def test_the_duty_point_lies_on_both_curves():
    statics = column(5, 20, 35, 51.999)
    main = (200, 1800, 0.1, "L/s")
    flow = call("PUMP_DUTY_POINT", FLOWS, HEADS, statics, *main, "flow", 8)
    head = call("PUMP_DUTY_POINT", FLOWS, HEADS, statics, *main, "head", 8)
    for [static], [q], [h] in zip(statics, flow, head, strict=True):
        assert static + call("HEADLOSS_DW", q, *main, 0, 8) == pytest.approx(h, rel=1e-14)
        assert call("PUMP_CURVE", FLOWS, HEADS, q, "L/s") == pytest.approx(h, rel=1e-14)


def test_a_curve_passes_through_its_points_and_scales_by_affinity():
    for flow, head in CURVES["three points"]:
        gives("PUMP_CURVE", (FLOWS, HEADS, flow, "L/s"), head, 1e-14)
        slower = call("PUMP_AFFINITY", flow, 0.8, "flow")
        gives("PUMP_CURVE", (FLOWS, HEADS, 2 * slower, "L/s", 2, 0.8), 0.64 * head, 1e-14)


@pytest.mark.parametrize("change", ["speed", "trim", "size"])
def test_affinity_keeps_power_as_flow_times_head_and_specific_speed(change):
    flow, head, power = (
        call("PUMP_AFFINITY", 1, 0.9, q, change) for q in ("flow", "head", "power")
    )
    assert head == pytest.approx(0.81)
    assert power == pytest.approx(flow * head)
    assert (1 if change == "size" else 0.9) * flow**0.5 / head**0.75 == pytest.approx(1)


def test_a_drooping_curve_is_met_on_its_falling_side():
    args = (column(0, 20, 40, 60), column(40, 44, 42, 30), 41, 400, 10, 0.1, "L/s")
    assert call("PUMP_DUTY_POINT", *args) == pytest.approx(40 + 20 / 12, rel=1e-3)
    warns("PUMP_DUTY_POINT", args, "may not start")


def test_npsh():
    # Water at 20 °C is 998.2072 kg/m³ and boils at 2339.32 Pa (IAPWS-95); 1500 m is 84556 Pa (ISA).
    expected = (84556 - 2339.32) / (998.2072 * 9.81) - 3.6
    gives("NPSH_AVAILABLE", (-3, 0.6, 20, "SI", 1500), expected, 1e-5)
    warns("NPSH_AVAILABLE", (-3, 0.6, 95), "boil")


def test_refusals_name_the_cause():
    many = [column(*values) for values in zip(*CURVES["many points"], strict=True)]
    refuses("PUMP_DUTY_POINT", (FLOWS, HEADS, 60, 250, 1800, 0.1, "L/s"), "8 m short")
    refuses("PUMP_DUTY_POINT", (*many, 2, 400, 100, 0.1, "L/s"), "off the end")
    refuses("PUMP_DUTY_POINT", (FLOWS, HEADS[::-1], 20, 250, 1800, 0.1, "L/s"), "must fall")
    refuses("PUMP_CURVE", (*many, 95, "L/s"), "off its curve")
    refuses("PUMP_POWER", (0.05, 40, "SI", 75), "is it in %?")
    refuses("PUMP_AFFINITY", (40, 1450, "head"), "rpm")
