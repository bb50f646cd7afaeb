"""Pumps, valves and outlets: against closed forms, and against EPANET on seeded networks."""

from math import pi, sqrt
from random import Random

import pytest
from support.networks import columns, refusal, table, with_devices
from support.steady import DEVICE_KINDS, gap_from_epanet

HEADER = "id type from to flow head pressure_head power speed diameter minor_k status exponent"
# R -> A, the device from A to B, then B -> T. Each pipe loses 0.01 Q² m, with Q in L/s.
PIPES = [["id", "from", "to", "resistance"], ["in", "R", "A", 0.01], ["out", "B", "T", 0.01]]


def rows(*devices):
    return [HEADER.split(), *([device.get(name) for name in HEADER.split()] for device in devices)]


def arguments(source, sink, first, *more, output="devices", demand=0):
    heads = [source, None, None, sink]
    nodes = columns(id=list("RABT"), elevation=0, demand=[0, 0, demand, 0], head=heads)
    devices = rows({"id": "D", "from": "A", "to": "B"} | first, *more)
    return "HARDY_CROSS", PIPES, nodes, "L/s", output, None, devices


def point(flow, head):
    return {"flow": flow, "head": head}


PUMP = {"type": "pump"}


@pytest.mark.parametrize(
    ("sink", "devices", "flow", "status"),
    [
        (20, [PUMP | point(30, 30)], sqrt(20 / (0.02 + 10 / 900)), "open"),
        (20, [PUMP | point(30, 30) | {"speed": 0.9}], sqrt(12.4 / (0.02 + 10 / 900)), "open"),
        (20, [PUMP | point(0, 50), point(10, 47), point(20, 38)], sqrt(30 / 0.05), "open"),
        (22, [PUMP | point(0, 50), point(10, 45), point(30, 15), point(40, 0)], 20, "open"),
        (22, [PUMP | {"power": 9.8023 * 0.02 * 30}], 20, "open"),
        (22, [PUMP | {"power": 9.8023 * 0.02 * 30 * 8, "speed": 0.5}], 20, "open"),
        (41, [PUMP | point(30, 30)], 0, "closed"),
        (20, [PUMP | point(30, 30) | {"speed": 0}], 0, "closed"),
    ],
)
def test_a_pump_meets_its_system_curve(sink, devices, flow, status):
    found = table(*arguments(0, sink, *devices))
    assert (found["flow"][0], found["status"][0]) == (pytest.approx(flow), status)
    assert found["headloss"][0] == pytest.approx(-(sink + 0.02 * flow**2) if flow else 0)
    assert found["id"][1:] == [""] * (len(devices) - 1)


THROTTLE = 50 / (2 * 9.81) / (pi / 4 * 0.1**2) ** 2 / 1e6  # K 50 in 100 mm, in m/(L/s)²


@pytest.mark.parametrize(
    ("sink", "device", "flow", "status"),
    [
        (10, {"type": "PRV", "pressure_head": 14}, 20, "active"),
        (10, {"type": "PRV", "pressure_head": 45}, 50, "open"),
        (10, {"type": "PRV", "pressure_head": 8}, 0, "closed"),
        (10, {"type": "PRV", "pressure_head": 8, "status": "open"}, 50, "open"),
        (70, {"type": "PRV", "pressure_head": 90}, 0, "closed"),
        (10, {"type": "PSV", "pressure_head": 51}, 30, "active"),
        (10, {"type": "PSV", "pressure_head": 20}, 50, "open"),
        (10, {"type": "PSV", "pressure_head": 65}, 0, "closed"),
        (10, {"type": "FCV", "flow": 12}, 12, "active"),
        (10, {"type": "FCV", "flow": 80}, 50, "open"),
        (110, {"type": "FCV", "flow": 12}, -50, "open"),
        (10, {"type": "TCV", "diameter": 100, "minor_k": 50}, sqrt(50 / (0.02 + THROTTLE)), "open"),
        (10, {"type": "PBV", "head": 18}, 40, "open"),
    ],
)
def test_a_valve_takes_the_right_status(sink, device, flow, status):
    found = table(*arguments(60, sink, device))
    assert (found["flow"], found["status"]) == (pytest.approx([flow], abs=1e-4), [status])


def test_outlets_draw_by_pressure():
    outlet = {"id": "E", "from": "A", "flow": 10, "pressure_head": 4}
    shut = {"type": "TCV", "minor_k": 0, "status": "closed"}
    flows = {
        (kind, source): table(*arguments(source, 0, shut, outlet | {"type": kind}))["flow"][1]
        for kind in ("emitter", "demand")
        for source in (20, 1.25, -5)
    }
    # The outlet needs 0.04 Q², and its pipe 0.01 Q².
    assert list(flows.values()) == pytest.approx([20, 5, -10, 10, 5, 0])


@pytest.mark.parametrize(
    ("device", "reason"),
    [
        ({"type": "FCV", "flow": 5}, "nodes B, T: the demand cannot be met at the setting of D"),
        (PUMP | point(9, 9) | {"from": "B", "to": "A"}, "nodes B, T: shut off"),
    ],
)
def test_a_zone_that_cannot_be_supplied_is_named(device, reason):
    assert reason in refusal(*arguments(60, None, device, demand=10))


def test_a_psv_that_cannot_hold_opens_but_fails_a_design_state():
    _, pipes, nodes, *_, devices = given = arguments(
        60, None, {"type": "PSV", "pressure_head": 59.5}, demand=10
    )
    found = table(*given)
    assert (found["flow"], found["status"]) == (pytest.approx([10]), ["open"])
    assert "cannot hold its setting" in found["remark"][0]
    checked = table("NETWORK_CHECK", pipes, nodes, [["state"], ["Peak"]], "L/s", 0, 0, devices)
    assert checked["check"] == ["FAIL: no supply at B, T"]


def test_a_pump_of_constant_power_stops_against_a_dead_end():
    found = table(*arguments(10, None, PUMP | {"power": 5}))
    assert (found["flow"], found["remark"]) == ([0], ["cannot deliver, and has stopped"])


def test_pumps_in_parallel_stop_when_nothing_feeds_them():
    second = {"id": "E", "from": "A", "to": "B"} | PUMP | point(9, 9)
    found = table(*arguments(None, 30, PUMP | {"power": 5}, second))
    assert (found["flow"], found["status"][0]) == ([0, 0], "closed")


def test_a_pump_of_constant_power_opens_the_prv_ahead_of_it():
    valve = {"id": "V", "type": "PRV", "from": "B", "to": "C", "pressure_head": 34}
    pipes = [*PIPES[:2], ["out", "C", "T", 0.01]]
    nodes = columns(id=list("RABCT"), head=[10, None, None, None, 30])
    devices = rows({"id": "D", "from": "A", "to": "B", "power": 9} | PUMP, valve)
    found = table("HARDY_CROSS", pipes, nodes, "L/s", "devices", None, devices)
    assert found["flow"] == pytest.approx([20, 20])


def test_a_psv_that_is_bypassed_closes_if_it_cannot_hold():
    bypass = {"id": "by", "type": "TCV", "from": "A", "to": "B", "diameter": 100, "minor_k": 50}
    valve = {"type": "PSV", "pressure_head": 59.5}
    found = table(*arguments(60, None, valve, bypass, demand=10))
    assert (found["flow"], found["status"][0]) == (pytest.approx([0, 10]), "closed")


@pytest.mark.parametrize(("limit", "flow"), [("min_head", 0), ("max_head", 10)])
def test_an_empty_tank_gives_nothing_and_a_full_one_takes_nothing(limit, flow):
    pipes = [PIPES[0], ["P", "upper", "lower", 0.1]]
    for sign, levels in ((1, [20, None]), (-1, [None, 10])):
        nodes = columns(id=["upper", "lower"], head=[20, 10], **{limit: levels})
        expected = flow if sign > 0 else 10 - flow
        assert table("HARDY_CROSS", pipes, nodes, "L/s")["flow"] == pytest.approx([expected])


@pytest.mark.parametrize(
    ("devices", "reason"),
    [
        ([{"type": "PRV"}], 'this PRV needs its "pressure_head"'),
        ([{"type": "PRV", "head": 30}], 'this PRV can have no "head"'),
        ([{"type": "TCV", "minor_k": 3}], 'this TCV needs its "diameter"'),
        ([PUMP], 'a pump needs "flow" and "head", or "power"'),
        ([PUMP | point(5, 5) | {"power": 3}], "not both"),
        ([PUMP | point(5, 5), point(9, 6)], "head must fall"),
        ([PUMP | point(5, 5) | {"speed": 1450}], "is it in rpm"),
        ([PUMP | point(5, 5), {"id": "D", "from": "B"} | point(9, 3)], 'duplicate id "D"'),
        ([PUMP | point(5, 5) | {"id": "in"}], 'duplicate id "in", also in pipes'),
        ([PUMP | point(5, 5) | {"to": "X"}], 'unknown node "X"'),
        ([{"type": "PRV", "pressure_head": 5, "to": "T"}], "it has a fixed head"),
        ([{"type": "sluice"}], 'type "sluice" is not known'),
    ],
)
def test_a_device_that_is_wrongly_given_is_named(devices, reason):
    assert reason in refusal(*arguments(60, 10, *devices))


@pytest.mark.parametrize("kind", [*DEVICE_KINDS, "PBV", "GPV", "demand"])
def test_each_device_gives_epanets_heads_within_1_mm(kind):
    count = 1 if kind == "demand" else 2
    for seed in range(15):
        assert gap_from_epanet(with_devices([kind] * count, seed)) < 0.001, seed


def test_devices_together_give_epanets_heads_within_1_mm():
    for seed in range(60):
        text = with_devices(Random(seed).sample(DEVICE_KINDS, 6), seed, 93)
        assert gap_from_epanet(text) < 0.001, seed
