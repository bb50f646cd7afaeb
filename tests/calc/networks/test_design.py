"""Demands, states, profile, cost, fire flow and sizing."""

from itertools import product

import numpy as np
import pytest
from support.epanet_peer import epanet
from support.networks import as_inp, columns, refusal, streets, table, with_devices

from hydrosheet import call
from hydrosheet.calc.networks.tables import EXAMPLE_NODES as NODES
from hydrosheet.calc.networks.tables import EXAMPLE_PIPES as PIPES
from hydrosheet.files.inp.reader import parse_inp

FULL = [[*pipe, None, None] for pipe in PIPES]
PRICES = columns(diameter=[80, 100, 150, 200], price=[38, 45, 70, 100])


def epanet_heads(factor=1.0, fire=0.0, closed="", rise=0.0):
    """Of the example network, at A, B and C."""
    pipes = [[*pipe[:7], "closed" if pipe[0] == closed else None] for pipe in FULL]
    nodes = [NODES[0], ["R", 50, None, 55 + rise]]
    nodes += [[n, z, q * factor + fire * (n == "B"), None] for n, z, q, _ in NODES[2:]]
    heads = epanet(as_inp(pipes, nodes)).head
    return np.array([heads[name] for name in "ABC"])


def test_bm_05_demand_by_length():
    starts, ends = list(range(1, 10)), [*range(2, 10), 2]
    lengths = [95, 235, 140, 105, 99, 106, 162, 162, 187]
    pipes = columns(id=starts, **{"from": starts}, to=ends, length=lengths)
    shares = table("NODE_DEMANDS", pipes, columns(id=starts), 415.8, "m3/d")["demand"]
    assert shares[:4] == pytest.approx(
        [15.2986057, 83.2566228, 60.3892332, 39.454299]
    )  # the catalogue's
    along = table("NODE_DEMANDS", pipes, columns(id=starts), 415.8, "m3/d", "pipes")["demand"]
    assert along[:2] == pytest.approx([30.5972115, 75.6878389])


def test_no_share_is_lost_at_a_reservoir_and_weights_count():
    pipes = [[*row, w] for row, w in zip(PIPES, ["weight", None, 2, 0, 0], strict=True)]
    found = table("NODE_DEMANDS", pipes, NODES, 13, "L/s")
    assert found["shared demand"] == pytest.approx([0, 5 + 4, 4, 0])
    assert found["demand"] == pytest.approx([0, 14, 16, 8])


STATES = columns(
    state=["Night", "Peak", "Fire", "Burst"],
    demand_factor=[0.2, 1.8, None, None],
    fire_node=[None, None, "B", None],
    fire_flow=[None, None, 17, None],
    closed=[None, None, None, "P2"],
    head_change=[3, None, None, None],
    min_pressure_head=[25, 25, 15, 15],
    max_pressure_head=[39, None, None, None],
    max_velocity=[None, 1.2, None, None],
    min_velocity=[None, 0.5, None, None],
    max_gradient=[None, None, None, 0.02],
)


def test_states_give_epanets_pressures():
    found = table("NETWORK_CHECK", PIPES, NODES, STATES, "L/s", "nodes")
    peers = epanet_heads(0.2, rise=3), epanet_heads(1.8), epanet_heads(fire=17)
    for (state, *_), heads in zip(STATES[1:], [*peers, epanet_heads(closed="P2")], strict=True):
        assert found[f"{state} pressure head"][1:] == pytest.approx(heads - [20, 22, 18], abs=0.001)
    assert found["check"] == [
        "",
        "PASS",
        "FAIL: low pressure (Peak)",
        "FAIL: high pressure (Night)",
    ]


def test_the_summary_says_what_fails_and_where():
    assert table("NETWORK_CHECK", PIPES, NODES, STATES, "L/s")["check"] == [
        "FAIL: high pressure at C",
        "FAIL: low pressure at B; too fast in P1; too slow in P4",
        "PASS",
        "FAIL: too steep in P4",
    ]


def test_a_zone_shut_off_fails_and_the_rest_is_computed():
    states = columns(state=["Burst"], closed="P2, P4")
    found = table("NETWORK_CHECK", PIPES, NODES, states, "L/s", "nodes")
    assert found["check"][2] == "FAIL: no supply (Burst)"
    assert found["Burst pressure head"][2] == ""
    assert found["Burst demand"][0] == pytest.approx(-13)


def test_a_steady_demand_escapes_the_factor_and_a_node_may_have_its_own_limit():
    more = [["steady_demand", "min_pressure_head"], [None, None], [4, 45], [None, 0], [None, None]]
    nodes = [[*row, *cells] for row, cells in zip(NODES, more, strict=True)]
    states = columns(state=["S"], demand_factor=0.5, min_pressure_head=34)
    found = table("NETWORK_CHECK", PIPES, nodes, states, "L/s", "nodes")
    assert found["S demand"] == pytest.approx([-16.5, 6.5, 6, 4])
    assert [check[:4] for check in found["check"]] == ["", "FAIL", "PASS", "PASS"]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"fire_flow": 10}, "give both fire_node and fire_flow"),
        ({"fire_flow": 10, "fire_node": "Z"}, 'unknown node "Z"'),
        ({"closed": "P9"}, 'unknown pipe "P9"'),
        ({"max_velocty": 2}, 'but has "max_velocty"'),
        ({"max_gradient": 10}, "is it in m/km?"),
    ],
)
def test_a_state_that_is_wrongly_given_is_named(cells, reason):
    assert reason in refusal("NETWORK_CHECK", PIPES, NODES, columns(state=["S"], **cells), "L/s")


def test_a_profile_fills_in_the_shortest_route():
    found = table("NETWORK_PROFILE", PIPES, NODES, [["R"], ["B"], ["C"]], "L/s")
    assert (found["node"], found["chainage"]) == (list("RABC"), [0, 500, 900, 1250])
    assert found["head"][1:] == pytest.approx(epanet_heads(), abs=0.001)
    assert found["pressure head"][2] == pytest.approx(found["head"][2] - 22)
    assert 'unknown node "Q"' in refusal("NETWORK_PROFILE", PIPES, NODES, "R, Q", "L/s")


def test_cost_by_diameter():
    found = table("NETWORK_COST", PIPES, PRICES, "L/s")
    assert (found["length"], found["cost"]) == ([0, 350, 700, 500], [0, 15750, 49000, 50000])
    assert "(P4): prices has no price for diameter 100 mm" in refusal(
        "NETWORK_COST", PIPES, [PRICES[0], *PRICES[3:]], "L/s"
    )


def test_a_price_is_for_a_foot_where_lengths_are_in_feet():
    pipes = columns(id=["P"], length=200, diameter=6)
    assert table("NETWORK_COST", pipes, columns(diameter=[6], price=9), "gpm")[
        "cost"
    ] == pytest.approx([1800])
    by_the_length = columns(diameter=[6], price=180, per=20)
    assert table("NETWORK_COST", pipes, by_the_length, "gpm")["cost"] == pytest.approx([1800])


def test_a_section_carries_what_loses_its_gradient():
    each = [call("SECTION_CAPACITY", [[size]], 0.003, 120) for size in (0.3, 0.15)]
    assert call("HEADLOSS_HW", each[0], 0.3, 1000, 120) == pytest.approx(3)
    assert call("SECTION_CAPACITY", [[0.3], [0.15], [0.15]], 0.003, 120) == pytest.approx(
        each[0] + 2 * each[1]
    )


@pytest.mark.parametrize("kinds", [[], ["pump 3", "PRV", "check"], ["PSV", "TCV", "pump 5"]])
def test_epanet_finds_the_residual_at_each_fire_flow(kinds):
    text = with_devices(kinds, 3, 25)
    pipes, nodes, devices = map(parse_inp(text).tables.get, ("pipes", "nodes", "devices"))
    found = table("NETWORK_FIRE_FLOW", pipes, nodes, 14, "L/s", None, devices)
    junctions = {row[0]: row for row in nodes[1:] if row[3] is None}

    def pressures(node, flow):
        fire = f"[DEMANDS]\n{node} {junctions[node][2] + flow}\n[END]"
        heads = epanet(text.replace("[END]", fire)).head
        return {name: heads[name] - row[1] for name, row in junctions.items()}

    rows = zip(found["id"], found["flow at residual"], found["available flow"], strict=True)
    for (node, own, shared), limit in zip(rows, found["limited by"], strict=True):
        if node in junctions:
            assert pressures(node, own * 0.999)[node] > 14 > pressures(node, own * 1.001)[node]
            assert min(pressures(node, shared * 0.999).values()) > 14
            assert pressures(node, shared * 1.001)[limit] < 14


def test_an_fcv_caps_the_fire_flow_and_low_pressure_gives_none():
    pipes = [["id", "from", "to", "resistance"], ["P", "R", "A", 0.001], ["Q", "A", "hill", 0.001]]
    nodes = columns(id=["R", "A", "B", "hill"], elevation=[0, 0, 0, 45], head=[50, *[None] * 3])
    valve = [["id", "type", "from", "to", "flow"], ["V", "FCV", "A", "B", 12]]
    found = table("NETWORK_FIRE_FLOW", pipes, nodes, 10, "L/s", None, valve, "B, hill")
    assert found["available flow"] == ["", "", pytest.approx(12), 0]


def test_the_two_loop_benchmark_reaches_its_best_known_cost():
    """Alperovits and Shamir's network; 419,000 is the least cost in the literature."""
    route = {"from": [1, 2, 2, 4, 4, 6, 3, 5], "to": [2, 3, 4, 5, 6, 7, 5, 7]}
    pipes = columns(id=list(range(1, 9)), **route, length=1000, C=130)
    nodes = columns(
        id=list(range(1, 8)),
        elevation=[210, 150, 160, 155, 150, 165, 160],
        demand=[None, 100, 100, 120, 270, 330, 200],
        head=[210, *[None] * 6],
    )
    inches = [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24]
    rates = [2, 5, 8, 11, 16, 23, 32, 50, 60, 90, 130, 170, 300, 550]
    prices = columns(**{"diameter (in)": inches}, price=rates)
    found = table("NETWORK_DIAMETERS", pipes, nodes, prices, 30, "m3/h")
    assert sum(found["cost"]) == pytest.approx(419_000)
    assert np.array(found["diameter"]) / 25.4 == pytest.approx([18, 10, 16, 4, 16, 10, 10, 1])


def test_sizing_for_states_matches_a_search_of_every_design():
    states = columns(state=["Peak", "Burst"], demand_factor=[1, 0.6], closed=[None, "P2"])
    limits = [
        [*row, *cells]
        for row, cells in zip(
            states, [["min_pressure_head", "max_velocity"], [25, 1.3], [25, 1.3]], strict=True
        )
    ]

    def cost(sizes):
        return sum(pipe[3] * size[1] for pipe, size in zip(PIPES[1:], sizes, strict=True))

    def passes(sizes):
        pipes = [PIPES[0], *([*p[:4], s[0], 130] for p, s in zip(PIPES[1:], sizes, strict=True))]
        return table("NETWORK_CHECK", pipes, NODES, limits, "L/s")["check"] == ["PASS", "PASS"]

    cheapest = next(filter(passes, sorted(product(PRICES[1:], repeat=4), key=cost)))
    found = table("NETWORK_DIAMETERS", PIPES, NODES, PRICES, 25, "L/s", 1.3, None, None, states)
    assert sum(found["cost"]) == pytest.approx(cost(cheapest))


def test_a_town_is_sized_within_its_limits_and_kept_pipes_are_kept():
    pipes, nodes = streets(100, 5)
    pipes = [[*row, "keep" if at == 0 else at <= 3] for at, row in enumerate(pipes)]
    stock = [["diameter"], *([size] for size in (80, 100, 150, 200, 300, 400))]
    sizes = table("NETWORK_DIAMETERS", pipes, nodes, stock, 45, "L/s", 1.5)["diameter"]
    assert sizes[:3] == [row[4] for row in pipes[1:4]]
    sized = [pipes[0], *([*p[:4], d, *p[5:8]] for p, d in zip(pipes[1:], sizes, strict=True))]
    peer = epanet(as_inp(sized, nodes))
    assert 44.995 < min(peer.head[n] - z for n, z, _, head in nodes[1:] if head is None) < 46
    assert max(abs(peer.flow[p[0]]) / (np.pi / 4e6 * p[4] ** 2) for p in sized[1:]) < 1.501


def test_limits_that_no_size_meets_are_named():
    assert "even with the largest stock size the pressure is too low at node B" in refusal(
        "NETWORK_DIAMETERS", PIPES, NODES, PRICES, 32, "L/s"
    )
