"""NETWORK_DAY and NETWORK_AT, against sums that can be done by hand."""

from math import pi, sqrt

import pytest
from support.networks import columns, refusal, table

from hydrosheet import call
from hydrosheet.calc.networks.day import simulation

AREA = pi / 4 * 10**2
# A tank of 10 m feeds A through a pipe that loses 0.01 Q² m, with Q in L/s. A valve fills it.
PIPES = [["id", "from", "to", "resistance"], ["out", "T", "A", 0.01], ["in", "R", "B", 0.001]]
NODES = columns(
    id=list("TABR"), elevation=[30, 0, 0, 0], demand=[None, 10, 0, None], head=[32, None, None, 60]
)
TANK = columns(id=["T"], diameter=10, max_level=4)
_ORDER = ("devices", "patterns", "tanks", "controls", "options", "rules", "demands", "energy")


def inlet(flow=10, **more):
    return columns(id=["V"], type="FCV", **{"from": "B"}, to="T", flow=flow, **more)


def arguments(output, nodes=NODES, items=None, **tables):
    tables = {"devices": inlet(), "tanks": TANK} | tables
    return "NETWORK_DAY", PIPES, nodes, "L/s", output, None, *map(tables.get, _ORDER), items


def day(output, **tables):
    return table(*arguments(output, **tables))


def test_a_tank_follows_the_mass_curve_and_the_worst_hour_is_found():
    pattern = columns(hour=[0, 6, 9.5], factor=[0.5, 2, 0.9])
    levels = day("levels", patterns=pattern)["T level"]
    gained = {6: 5 * 6, 9: 30 - 10 * 3, 24: 30 - 10 * 3.5 + 14.5}  # L/s times hours
    assert [levels[hour] for hour in gained] == pytest.approx(
        [2 + 3.6 * volume / AREA for volume in gained.values()]
    )
    nodes = day("nodes", patterns=pattern)
    # The last solve of the peak is at 9:00, where the tank is back at 2 m.
    assert (nodes["min pressure head"][1], nodes["hour of min"][1]) == pytest.approx((28, 9))
    tanks = day("tanks", patterns=pattern)
    assert tanks["hour of min"] == [9.5]
    assert tanks["outflow"] == pytest.approx([3.6 * 10 * 3.5])


def test_a_pattern_with_hours_goes_by_the_clock():
    pattern, options = columns(hour=[0, 6, 24], factor=[0.5, 1.2, 9]), columns(start_clock=[22])
    demand = day("system", patterns=pattern, options=options)["demand"]
    assert demand == pytest.approx([12] * 2 + [5] * 6 + [12] * 17)


def test_a_tank_runs_dry_and_the_rest_is_still_solved():
    shut = {"devices": inlet(status="closed")}
    hours_of_water = 2 * AREA / 0.01 / 3600
    assert day("nodes", **shut)["time without supply"] == pytest.approx(
        [0, 24 - hours_of_water, 0, 0], abs=1e-3
    )
    assert day("tanks", **shut)["outflow"] == pytest.approx([2 * AREA], abs=0.01)
    series = day("series", items="A, B", **shut)
    assert (series["A head"][5], series["B head"][5]) == ("", pytest.approx(60))
    assert "from 4:21:48, node A: shut off" in call("HS_EXPLAIN", *arguments("nodes", **shut))


@pytest.mark.parametrize("overflow", ["yes", "no"])
def test_a_full_tank_spills_or_takes_no_more(overflow):
    tank = columns(id=["T"], diameter=10, max_level=4, overflow=overflow)
    found = {name: value[0] for name, value in day("tanks", tanks=tank, devices=inlet(30)).items()}
    assert found["max level"] == pytest.approx(4)
    assert found["overflow"] == pytest.approx(
        20 * 86.4 - 2 * AREA if overflow == "yes" else 0, abs=0.02
    )
    kept = found["inflow"] - found["outflow"] - found["overflow"]
    assert kept == pytest.approx((found["end level"] - 2) * AREA, abs=0.3)  # a second at each fill


def test_a_volume_curve_sets_the_level():
    tank = [
        ["id", "max_level", "level", "volume"],
        ["T", 4, 0, 0],
        ["", "", 2, 50],
        ["", "", 4, 450],
    ]
    assert day("levels", tanks=tank, devices=inlet(11))["T level"][10] == pytest.approx(
        2 + 36 / 200
    )


PUMP = columns(id=["U"], type="pump", **{"from": "B"}, to="T", flow=20, head=30)
LOW_SOURCE = [*NODES[:4], ["R", 0, None, 2]]


def test_pump_hours_energy_and_cost():
    """The tank is so wide that its level, and so the duty, stands still."""
    tables = {
        "nodes": LOW_SOURCE,
        "devices": PUMP,
        "tanks": columns(id=["T"], diameter=1e5, max_level=4),
        "controls": columns(link="U", status=["closed", "open"], clock=[6, 20]),
        "patterns": columns(pattern=["tariff", None], hour=[0, 22], factor=[1, 0.5]),
        "options": columns(efficiency=["80 %"], price=0.2, price_pattern="tariff", demand_charge=3),
    }
    flow = sqrt(10 / (0.001 + 10 / 400))
    power = 9.8023 * flow / 1000 * (30 + 0.001 * flow**2) / 0.8
    found = {name: values[0] for name, values in day("pumps", **tables).items()}
    expected = {"time running": 10, "starts": 1, "volume": 36 * flow, "energy": 10 * power}
    expected |= {"peak power": power, "cost": 0.2 * 9 * power}
    assert found.pop("id") == "U"
    assert found == pytest.approx(expected, rel=1e-5)
    summary = dict(call(*arguments("summary", **tables)))
    assert summary["cost"] == pytest.approx(expected["cost"] + 3 * power, rel=1e-5)


def test_level_controls_keep_a_tank_between_them():
    controls = columns(
        link="V",
        status=[None, "closed"],
        setting=[25, None],
        node="T",
        below=[1, None],
        above=[None, 3],
    )
    found = day("tanks", devices=inlet(25), controls=controls)
    assert (*found["min level"], *found["max level"]) == pytest.approx((1, 3), abs=2e-4)


def test_a_control_that_chatters_is_stopped_by_name():
    controls = columns(
        link="V",
        status=[None, "closed"],
        setting=[25, None],
        node="T",
        below=[2.5, None],
        above=[None, 2.502],
    )
    reason = refusal(*arguments("nodes", devices=inlet(25), controls=controls))
    assert '"V" chatters: controls row 2 (V), controls row 3 (V) switched it' in reason


RULE = ["rule", "clause", "id", "quantity", "relation", "value", "status", "priority"]


def test_the_higher_rule_wins_and_or_binds_before_and():
    rules = [
        RULE,
        ["usual", "if", "", "hour", "at least", 0],
        ["", "then", "V", "setting", "", 11],
        ["night", "if", "", "clock", "at least", 22, "", 1],
        ["", "or", "", "clock", "below", 3],
        ["", "and", "", "hour", "above", 1.5],
        ["", "then", "V", "setting", "", 7],
    ]
    flows = day("series", items="V", rules=rules)["V flow"]
    assert flows == pytest.approx([10, 11, 7] + [11] * 19 + [7] * 3)


def test_pressure_drives_the_demand_through_the_day():
    options = columns(required_pressure_head=[100], hours=2)
    pattern = columns(factor=[1, 3])
    found = day("series", items="A", options=options, patterns=pattern, tanks=None)
    # Q = D sqrt(p / 100), and p = 32 − 0.01 Q²
    assert found["A demand"] == pytest.approx(
        [sqrt(32 / (100 / wanted**2 + 0.01)) for wanted in (10, 30, 10)], rel=1e-5
    )


def test_network_at_gives_the_tables_of_one_hour():
    _, pipes, nodes, units, _, *rest, _ = arguments("", patterns=columns(factor=[0.5, 2]))
    found = table("NETWORK_AT", pipes, nodes, 1.5, units, "nodes", *rest)
    assert found["head"][:2] == pytest.approx([32, 28])
    assert table("NETWORK_AT", pipes, nodes, 0, units, "pipes", *rest)["flow"] == pytest.approx(
        [5, 10]
    )


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"patterns": columns(hour=[1, 2], factor=1)}, "so a pattern's first is 0"),
        ({"patterns": columns(hour=[0, 0.25, 0.75], factor=1)}, "not the time 6:30"),
        ({"patterns": columns(pattern=["town"], factor=2)}, 'nothing follows the pattern "town"'),
        ({"demands": columns(node=["A"], demand=1, pattern="x")}, 'unknown pattern "x"'),
        (
            {"tanks": columns(id=["T"], diameter=9, min_level=31, max_level=34)},
            "count from its node",
        ),
        ({"tanks": columns(id=["T"], max_level=4)}, "give a diameter"),
        ({"tanks": columns(id=["T"], diameter=9)}, 'tanks has no "max_level" column'),
        ({"tanks": columns(id=["A"], diameter=9, max_level=4)}, "give its start_level"),
        (
            {"tanks": columns(id=["T"], diameter=1e-3, max_level=4), "devices": inlet(30)},
            "within a second",
        ),
        ({"controls": columns(link=["W"], status="open", hour=1)}, 'unknown link "W"'),
        ({"controls": columns(link=["V"], status="open", below=1)}, 'no "node" column'),
        ({"controls": columns(link=["V"], status="open", node="T")}, "give one of below"),
        ({"controls": columns(link=["out"], setting=2, hour=1)}, "a pipe has no setting"),
        ({"rules": [RULE, ["r", "if", "T", "level", "below", 1]]}, 'no clause "then"'),
        ({"options": columns(efficiency=[75])}, "is it in %?"),
        ({"options": columns(hours=[80_000], step=1)}, "The limit is 200,000 steps"),
    ],
)
def test_a_day_that_is_wrongly_given_is_named(tables, reason):
    assert reason in refusal(*arguments("nodes", **tables))


def test_steps_times_nodes_are_limited_before_any_solve(monkeypatch):
    monkeypatch.setattr(simulation, "MOST_NODE_STEPS", 4 * 30)
    monkeypatch.setattr(simulation, "Solver", None)
    assert "31 steps of 4 nodes" in refusal(*arguments("nodes", options=columns(hours=[31])))


def test_a_plan_runs_along_every_link_and_no_other_way():
    pipes = columns(id=list("abcde"), **{"from": list("ABCAE")}, to=list("BCADF"))
    nodes = columns(id=list("ABCDEF"), x=list(range(6)), y=1)
    valve = columns(id=["V"], type="TCV", **{"from": "D"}, to="E")
    found = table("NETWORK_PLAN", pipes, nodes, "SI", valve)
    drawn = {"".join(sorted(pair)) for pair in zip(found["node"], found["node"][1:], strict=False)}
    assert drawn == {"AB", "BC", "AC", "AD", "DE", "EF"}
    assert found["x"] == ["ABCDEF".index(node) for node in found["node"]]
    assert "largest of 2 separate parts" in call("HS_EXPLAIN", "NETWORK_PLAN", pipes, nodes)
