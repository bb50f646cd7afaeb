"""HARDY_CROSS on pipes alone: the sources' examples, EPANET, and the two laws themselves."""

from math import pi
from random import Random

import numpy as np
import pandas as pd
import pytest
from support.epanet_peer import epanet
from support.networks import as_inp, columns, refusal, ring, streets, table

import hydrosheet
from hydrosheet import call
from hydrosheet.calc.networks import memory, model, solver
from hydrosheet.calc.networks.tables import EXAMPLE_NODES, EXAMPLE_PIPES

HC = "HARDY_CROSS"


# The expected values of the examples are the catalogue's recomputed figures.


def test_sl_02_square_loop():
    pipes = ring(["AB", "BC", "CD", "DA"], length=1000, diameter=300, f=0.0163)
    nodes = columns(id=list("ABCD"), demand=[-100, 20, 40, 40])
    found = table(HC, pipes, nodes, "L/s")
    assert found["flow"] == pytest.approx(
        [47.1428571, 27.1428571, -12.8571429, -52.8571429], rel=1e-8
    )
    assert found["headloss"] == pytest.approx([1.23178345, 0.408332255, -0.0916202566, -1.54849545])
    assert table(HC, pipes, nodes, "L/s", "nodes")["head"][::3] == pytest.approx([0, -1.5484954])


def test_sl_03_with_a_unit_in_the_header():
    sizes = {"length": [1500, 800, 1100, 1000], "diameter": [455, 255, 305, 405]}
    pipes = ring(["CB", "BA", "AD", "DC"], **sizes, f=0.0163)
    nodes = columns(id=list("CBAD"), head=[1000 / 9.81, None, None, None])
    nodes = [[*row, q] for row, q in zip(nodes, ["Demand [m3/min]", -20, 5, 10, 5], strict=True)]
    flows = np.array(table(HC, pipes, nodes, "L/s")["flow"]) * 0.06
    assert flows == pytest.approx([9.55171299, 4.55171299, -5.44828701, -10.448287])
    assert table(HC, pipes, nodes, "L/s", "nodes")["pressure head"][2] * 9.81 == pytest.approx(
        917.826829
    )


def test_bm_10_ring_main():
    pipes = ring(
        ["12", "23", "34", "45", "56", "67", "78", "89", "92"],
        length=[95, 235, 140, 105, 99, 106, 162, 162, 187],
        diameter=[200, 150, 100, 100, 100, 100, 100, 150, 150],
        f=0.033,
    )
    demands = [-20, 1.85, 5.78, 0.88, 7.39, 0.73, 0.96, 1.16, 1.25]
    flows = table(HC, pipes, columns(id=list(range(1, 10)), demand=demands), "L/s")["flow"]
    assert flows[:5] == pytest.approx([20, 10.7797161, 4.99971612, 4.11971612, -3.27028388])


def test_rz_14_by_colebrook():
    sizes = {"length": [200, 400, 250, 300], "diameter": [150, 200, 80, 100]}
    pipes = ring(["AB", "AC", "CD", "BD"], **sizes, roughness=0.1 * 3.7 / 3.71)  # its 3.71
    shared = table("NODE_DEMANDS", pipes, columns(id=list("ABCD")), 170 / 3.6, "L/s")["demand"]
    demands = np.array(shared) + np.array([-200, 0, 30, 0]) / 3.6
    found = table(HC, pipes, columns(id=list("ABCD"), demand=list(demands)), "L/s", None, 1.3e-6)
    assert found["flow"] == pytest.approx([17.3005466, 25.9361684, 4.2574244, 7.03484614])
    assert found["headloss"] == pytest.approx([1.34767796, 1.37057334, 2.80547872, 2.8283741])


@pytest.mark.parametrize(
    ("demands", "flows", "heads"),
    [
        (
            [0.07292, 0.07292, 0.10431, 0.56727, 0.07292, 0.07292, 0, 0],
            [0.0676172969, 0.110827914, 0.0297093831, -0.00530270312, 0.117303595, -0.402465682],
            [29.9880535, 29.9881136, 29.9884048, 29.9882162],
        ),
        (
            [0.10937, 0.10937, 0.11646, 0.8109, 0.10937, 0.10937, 32, 0],
            [1.96114066, 5.01041648, -2.93990582, 1.85177066, -6.56396809, -20.9795554],
            [23.2253108, 23.2064717, 23.0910227, 23.4165764],
        ),
        (
            [0.16406, 0.16406, 0.13469, 1.17635, 0.16406, 0.16406, 0, 0],
            [0.150982863, 0.244678961, 0.0703639019, -0.0130771368, 0.272662126, -0.818913165],
            [29.9549872, 29.9552603, 29.9565958, 29.9556963],
        ),
    ],
    ids=["AK-04", "AK-05", "AK-06"],
)
def test_al_khobar(demands, flows, heads):
    names = ["EF", "DE", "BE", "FA", "CD", "HI", "ID", "CH", "AB", "BC", "RI"]
    lengths = [40, 41, 59.26, 59.27, 59.27, 59.25, 76.96, 76.97, 40, 41.05, 46.73]
    pipes = ring(names, length=lengths, diameter=110, C=130)
    nodes = columns(id=list("ABCDEFHIR"), demand=[*demands, None], head=[None] * 8 + [30])
    assert table(HC, pipes, nodes, "L/s")["flow"][:6] == pytest.approx(flows, rel=1e-8)
    assert table(HC, pipes, nodes, "L/s", "nodes")["head"][:4] == pytest.approx(heads, rel=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_heads_are_within_1_mm_of_epanet(seed):
    pipes, nodes = streets(20 + 50 * seed, seed, sources=1 + seed % 4)
    found, peer = table(HC, pipes, nodes, "L/s", "nodes"), epanet(as_inp(pipes, nodes))
    assert found["head"] == pytest.approx([peer.head[name] for name in found["id"]], abs=0.001)


def awkward_network(seed):
    """In SI, with every law, parallel pipes, dead ends, still loops and laminar flows."""
    chance = Random(seed)
    count, scale = chance.randint(3, 40), 10 ** chance.uniform(-7, -2.5)
    ends = [(chance.randrange(node), node) for node in range(1, count)]
    ends += [tuple(chance.sample(range(count), 2)) for _ in range(chance.randint(0, count))]
    ends += [(b, a) for a, b in chance.sample(ends, 2)]
    ends += [(0, count), (count, count + 1), (count + 1, 0)]  # a loop that nothing drives
    laws = {"roughness": (0, 0.001), "C": (80, 150), "n": (0.009, 0.015), "f": (0.01, 0.05)}
    pipes = [["id", "from", "to", "length", "diameter", "minor_k", *laws]]
    for a, b in ends:
        law = chance.choice(list(laws))
        sizes = 10 ** chance.uniform(-0.5, 3.5), 10 ** chance.uniform(-1.3, 0.4)
        values = [chance.uniform(*laws[law]) if name == law else None for name in laws]
        pipes.append([len(pipes), a, b, *sizes, chance.choice([0, 0, 5]), *values])
    nodes = [["id", "demand", "head"], [0, None, 500.0]]
    for node in range(1, count):
        source = chance.random() < 0.1 and seed % 2
        demand = chance.choice([0, scale, scale, -scale]) * chance.random()
        nodes.append([node, None, 500 + chance.random()] if source else [node, demand, None])
    return pipes, [*nodes, [count, 0, None], [count + 1, None, None]]


def loss_by_its_own_function(pipe, flow):
    _, _, _, length, diameter, k, roughness, c, n, f = pipe
    names = {"DW": roughness, "HW": c, "MANNING": n, "DARCY": f}
    name, value = next((name, value) for name, value in names.items() if value is not None)
    minor = k * flow * abs(flow) / (pi / 4 * diameter**2) ** 2 / (2 * 9.81)
    return call(f"HEADLOSS_{name}", flow, diameter, length, value) + minor


@pytest.mark.parametrize("seed", range(120))
def test_both_of_kirchhoffs_laws_hold(seed):
    pipes, nodes = awkward_network(seed)
    flows, at_nodes = table(HC, pipes, nodes)["flow"], table(HC, pipes, nodes, "SI", "nodes")
    heads, arriving = at_nodes["head"], np.zeros(len(nodes) - 1)
    for pipe, flow in zip(pipes[1:], flows, strict=True):
        arriving[pipe[1]] -= flow
        arriving[pipe[2]] += flow
        drop = heads[pipe[1]] - heads[pipe[2]]
        assert drop == pytest.approx(loss_by_its_own_function(pipe, flow), rel=1e-8, abs=1e-8)
    largest = max(map(abs, flows))
    for (_, demand, head), left, shown in zip(nodes[1:], arriving, at_nodes["demand"], strict=True):
        assert left == pytest.approx(shown if head else demand or 0, abs=1e-9 * largest)
    assert flows[-3:] == pytest.approx([0, 0, 0], abs=1e-9 * largest)


def test_a_hair_of_a_pipe_beside_a_giant():
    pipes = ring(["AB", "BC", "BC", "AC"], length=[900, 0.3, 0.6, 900], C=130)
    pipes = [[*row, d] for row, d in zip(pipes, ["diameter", 100, 2500, 2500, 0.2], strict=True)]
    pipes[3][0] = "BC2"
    nodes = columns(id=list("ABC"), demand=[None, 0, 8], head=[90, None, None])
    flows = table(HC, pipes, nodes, "L/s")["flow"]
    assert flows[1] / flows[2] == pytest.approx(2 ** (1 / 1.852))  # equal losses in parallel pipes


@pytest.mark.parametrize(
    ("units", "heading", "flow", "loss"),
    [
        ("SI", "resistance", 2, 3 * 2**1.85),
        ("L/s", "resistance", 2, 3 * 2**1.85),
        ("gpm", "r", 2, 3 * 2**1.85),
        ("L/s", "resistance (s²/m⁵)", 2000, 3 * 2**1.85),
    ],
)
def test_a_resistance_is_in_the_units_chosen(units, heading, flow, loss):
    pipes = [["id", "from", "to", heading, "exponent"], ["P", "A", "B", 3, 1.85]]
    found = table(HC, pipes, columns(id=["A", "B"], demand=[-flow, flow]), units)
    assert (found["headloss"], found["velocity"], found["gradient"]) == (
        pytest.approx([loss]),
        [""],
        [""],
    )


def test_results_sit_beside_a_roomy_table():
    blank = [None] * 6
    result = call(HC, [*EXAMPLE_PIPES[:2], blank, *EXAMPLE_PIPES[2:], blank], EXAMPLE_NODES, "L/s")
    assert result[0] == ["id", "flow (L/s)", "velocity (m/s)", "headloss (m)", "gradient (m/m)"]
    assert [row[0] for row in result[1:]] == ["P1", "", "P2", "P3", "P4", ""]
    assert result[1][1:3] == pytest.approx([25, 0.025 / (pi * 0.01)])
    assert result[2] == [""] * 5


def test_data_frames_in_and_out():
    pipes = pd.DataFrame({"id": ["P"], "from": "R", "to": "A", "resistance": 500})
    nodes = pd.DataFrame({"id": ["R", "A"], "demand": [None, 0.1], "head": [30, None]})
    assert hydrosheet.hardy_cross(pipes, nodes, "nodes")["head"].tolist() == pytest.approx([30, 25])


@pytest.mark.parametrize(
    ("pipe_header", "node_header"),
    [
        ("Link ID|Node1|Node2|Length|Diameter|C-factor", "Node ID|Elev|Base Demand|Total Head"),
        (
            "Label|Start Node|Stop Node|Length (Scaled) (m)|Diameter (mm)|Hazen-Williams C",
            "Label|Elevation (m)|Demand (L/s)|Hydraulic Grade (m)",
        ),
        ("Tronçon|Nœud amont|Nœud aval|Longueur|Ø|C", "Nœud|Cote TN|Consommation|Charge"),
        ("Tubería|Nudo inicial|Nudo final|Longitud|Diámetro|C", "Nudo|Cota|Demanda|Carga"),
        ("Trecho|Montante|Jusante|Comprimento|DN|C HW", "Nó|Cota|Consumo|Nível de água"),
        ("PIPE|De|À|L (m)|D\n[mm]|chw", "JUNCTION|z|Q|H"),
    ],
)
def test_headings_as_people_write_them(pipe_header, node_header):
    pipes = [pipe_header.split("|"), *EXAMPLE_PIPES[1:]]
    nodes = [node_header.split("|"), *EXAMPLE_NODES[1:]]
    assert call(HC, pipes, nodes, "L/s", "nodes") == call(
        HC, EXAMPLE_PIPES, EXAMPLE_NODES, "L/s", "nodes"
    )


def test_watercads_labels_win_over_its_ids():
    pipes, nodes = (
        [["ID", "Label", *rows[0][1:]], *([30 + i, *row] for i, row in enumerate(rows[1:]))]
        for rows in (EXAMPLE_PIPES, EXAMPLE_NODES)
    )
    assert call(HC, pipes, nodes, "L/s") == call(HC, EXAMPLE_PIPES, EXAMPLE_NODES, "L/s")


def changed(rows, row, column, value):
    rows = [list(each) for each in rows]
    rows[row][column] = value
    return rows


def widened(rows, *cells):
    return [[*row, cell] for row, cell in zip(rows, [*cells, *[None] * len(rows)], strict=False)]


P, N = EXAMPLE_PIPES, EXAMPLE_NODES


@pytest.mark.parametrize(
    ("pipes", "nodes", "reason"),
    [
        (P, [*N, ["Lost", 0, 1, ""]], "#NUM! node Lost: cut off"),
        (changed(P, 2, 2, "BB"), N, '#VALUE! pipes row 3 (P2): unknown node "BB"'),
        (changed(P, 2, 0, "P1"), N, 'duplicate id "P1"'),
        (P, [*N, N[2]], 'duplicate id "A"'),
        (P, changed(N, 1, 3, ""), "#NUM! the demands are unbalanced: 25 L/s is drawn off and 0"),
        (changed(P, 2, 2, "A"), N, "(P2): it starts and ends at the same node"),
        (changed(P, 2, 3, 0), N, "#NUM! pipes row 3 (P2): length must be above 0"),
        (changed(P, 2, 4, -5), N, "#NUM! pipes row 3 (P2): diameter -5 mm"),
        (changed(P, 2, 5, ""), N, "(P2): C is blank"),
        (changed(P, 2, 5, 0), N, "(P2): C must be above 0"),
        (changed(P, 2, 5, 0.011), N, "C is under 1"),
        (changed(P, 0, 5, "K"), N, 'but has "K"'),
        (changed(P, 0, 5, "Roughness"), N, "Hazen-Williams C"),
        (changed(P, 0, 3, "Lenght"), N, 'no "length" column. Headings not known: "Lenght"'),
        (widened(P, "n", 0.01), N, "(P1): it has both C and n"),
        (widened(P, "exponent", 2), N, "an exponent goes only with a resistance"),
        (widened(P, "K", 2), N, 'no "minor_k" column, but has "K"'),
        (widened(P, "Statsu", "closed"), N, 'no "status" column, but has "Statsu"'),
        (P, changed(N, 0, 2, "Demnad"), 'no "demand" column, but has "Demnad"'),
        (P, changed(N, 0, 2, "Peak flow (L/s)"), 'no "demand" column'),
        (P, changed(N, 0, 1, "Level"), 'no "elevation" column'),
        (P, [N[0], *([*row[:3], 55] for row in N[1:])], "is that a column of results?"),
        (P, widened(N, "Type", "Reservoir", "Tank"), "(A): a reservoir or tank needs its head"),
        (widened(P, "status", "closed"), N, "nodes A, B, C: shut off"),
        (P, changed(N, 2, 2, 50000), "the velocity is over 300 m/s"),
        (P[:1], N, "pipes has no rows"),
    ],
)
def test_each_fault_is_named(pipes, nodes, reason):
    assert reason in refusal(HC, pipes, nodes, "L/s")


def test_a_c_headed_roughness_is_not_taken_for_one_in_a_large_main():
    pipes = ring(["RA"], length=100, diameter=1200, roughness=130)
    assert "Hazen-Williams C" in refusal(HC, pipes, N[:3], "L/s")


def test_unknown_columns_are_ignored():
    pipes = widened(widened(widened(P, "Material", "PVC"), "Flow", 3), "Headloss", 1)
    nodes = widened(widened(widened(N, "Zone", "x"), "Pressure", 3), "Notes", "school")
    assert call(HC, pipes, nodes, "L/s") == call(HC, P, N, "L/s")


def test_negative_pressures_and_idle_zones_are_flagged():
    pipes = widened([*P, ["P5", "C", "D", 50, 100, 130]], "status", *[""] * 4, "closed")
    nodes = [*changed(N, 3, 1, 60), ["D", 10, 0, ""]]
    summary = dict(call(HC, pipes, nodes, "L/s", "summary"))
    assert (summary["negative pressure at"], summary["shut off"]) == ("B", "D")
    assert "negative pressure at node B" in call("HS_EXPLAIN", HC, pipes, nodes, "L/s")


def test_an_unconverged_answer_is_never_returned(monkeypatch):
    memory.forget()
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 2)
    assert "#NUM! the network does not converge" in refusal(HC, P, N, "L/s")


def test_several_outputs_cost_one_solve_and_a_change_costs_another(monkeypatch):
    memory.forget()
    solves, real = [], solver.Solver.solve
    monkeypatch.setattr(solver.Solver, "solve", lambda *args: solves.append(1) or real(*args))
    for output in ("pipes", "nodes", "devices", "summary"):
        table(HC, P, N, "L/s", output)
    assert len(solves) == 1
    variants = [(changed(P, 4, column, 99), N) for column in (3, 4, 5)]
    variants += [(P, changed(N, 1, 3, 56)), (P, changed(N, 2, 2, 6))]
    variants += [(widened(P, "status", "", "", "", status), N) for status in ("closed", "check")]
    for count, (pipes, nodes) in enumerate(variants, 2):
        table(HC, pipes, nodes, "L/s")
        assert len(solves) == count


def test_the_size_is_limited(monkeypatch):
    monkeypatch.setattr(model, "MOST_LINKS", 3)
    assert "at most 3 links" in refusal(HC, P, N, "L/s")
