"""The hand method. Expected trials are the catalogue's recomputed figures."""

import pytest
from support.networks import columns, refusal, ring, streets, table

STEPS = "HARDY_CROSS_STEPS"


def square(flows=(60, 40, 0, -40), **more):
    names = ["AB", "BC", "CD", "DA"]
    return ring(names, length=1000, diameter=300, f=0.0163, initial_flow=list(flows), **more)


CORNERS = columns(id=list("ABCD"), demand=[-100, 20, 40, 40])


def test_sl_02_first_trial():
    found = table(STEPS, square(), CORNERS, "L/s", None, None, None, 1)
    assert found["pipe"] == ["AB", "BC", "CD", "DA"]
    assert found["flow"] == [60, 40, 0, -40]
    assert found["headloss"] == pytest.approx([1.99528559, 0.886793595, 0, -0.886793595])
    assert sum(found["h/Q"]) == pytest.approx(0.0775944396)
    assert found["correction"] == pytest.approx([-12.8571429] * 4)
    assert found["corrected flow"] == pytest.approx(
        [47.1428571, 27.1428571, -12.8571429, -52.8571429]
    )


def test_rz_14_five_passes_with_demands_from_the_starting_flows():
    pipes = ring(
        ["AB", "AC", "CD", "BD"],
        length=[200, 400, 250, 300],
        diameter=[150, 200, 80, 100],
        roughness=0.1 * 3.7 / 3.71,  # the source's tables divide by 3.71
        initial_flow=[18.25, 25, 3.345, 8],
    )
    loops = [["loop", "pipes"], ["I", "AC, CD, -BD, -AB"]]
    found = table(STEPS, pipes, columns(id=list("ABCD")), "L/s", "loops", 1.3e-6, loops, 5)
    assert found["sum of headloss"][:2] == pytest.approx([-2.03018437, -0.0572911675])
    expected = [0.908234304, 0.0239877958, 0.00140621479, 8.35640554e-05, 4.96970493e-06]
    assert found["correction"] == pytest.approx(expected)


def test_ak_03_corrects_three_loops_from_the_same_flows():
    names = ["AB", "BE", "FE", "AF", "BC", "CD", "ED", "CH", "HI", "DI"]
    resistances = [9970.98141, 9500.14289, 10625.3983, 7478.23605, 11037.3353, 13234.2681]
    resistances += [8064.78222, 25807.2216, 20422.9563, 24097.4901]
    daily = [51630, 12630, 31630, 51630, 29000, 4000, 29260, 10000, 9000, 13260]
    pipes = ring(names, resistance=resistances, initial_flow=[q / 86.4e6 for q in daily])
    loops = columns(loop=[1, 2, 3], pipes=["AB BE FE AF", "BC; CD; ED; BE", "CH, HI, DI, CD"])
    nodes = columns(id=list("ABCDEFHI"))
    found = table(STEPS, pipes, nodes, "SI", "loops", None, loops, 1)
    assert found["correction"] == pytest.approx([1.05338069e-05, -8.5265227e-06, 1.51912574e-06])
    flows = table(STEPS, pipes, nodes, "SI", "pipes", None, loops, 1)["flow"]
    assert flows[:2] == pytest.approx([0.608103251e-3, 0.165240885e-3])


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_hardy_cross(seed):
    pipes, nodes = streets(12 + 4 * seed, seed, sources=1 + seed % 3)
    if seed % 2:
        pipes = [[*pipes[0][:5], "roughness", "minor_k"], *([*p[:5], 0.1, 2] for p in pipes[1:])]
    pipes.append(["twin", *pipes[1][1:]])
    method = "in turn" if seed % 4 == 0 else None
    by_hand = table(STEPS, pipes, nodes, "L/s", "pipes", None, None, None, method)
    assert by_hand["flow"] == pytest.approx(
        table("HARDY_CROSS", pipes, nodes, "L/s")["flow"], abs=1e-4
    )


def test_a_path_between_reservoirs_counts_their_levels():
    pipes = ring(["AB", "BC"], resistance=[3, 1])
    nodes = columns(id=list("ABC"), head=[26, None, 10])
    found = table(STEPS, pipes, nodes)
    assert found["pipe"][2] == "fixed heads"
    assert abs(found["headloss"][2]) == 16
    assert table(STEPS, pipes, nodes, "SI", "pipes")["flow"] == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("pipes", "loop", "reason"),
    [
        (square([60, 45, 0, -40]), None, "do not balance at nodes B, C: they leave 15 L/s at B"),
        (square([60, 40, None, -40]), None, "(CD): initial_flow is blank"),
        (square(status=["check", "", "", ""]), None, "no check valves"),
        (square(), "AB, BC, CD", "must join end to end"),
        (square(), "AB, BC, CD, DX", 'unknown pipe "DX"'),
        (square(), "AB, -BC, CD, DA", 'the sign of pipe "BC" is wrong'),
        ([*square(), ["AC", "A", "C", 9, 99, 0.02, 0]], "AB, BC, CD, DA", "the network has 2"),
    ],
)
def test_each_fault_is_named(pipes, loop, reason):
    loops = loop and [["loop", "pipes"], [1, loop]]
    assert reason in refusal(STEPS, pipes, CORNERS, "L/s", None, None, loops)
