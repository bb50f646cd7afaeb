"""The grade line, against HEC-22, a hand calculation, and the equations integrated by scipy."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from support import sewers
from support.drainage import by_heading, refusal
from support.sewers import table
from support.swmm import random_pipes

import hydrosheet as hs
from hydrosheet import call
from hydrosheet.calc.channels.backwater import Conduit, upstream_depth

HEC22 = [
    [
        "id",
        "from",
        "to",
        "flow",
        "diameter",
        "length",
        "invert up",
        "invert down",
        "slope",
        "ground up",
        "angle",
        "tailwater",
    ],
    ["40-41", 40, 41, 3.3, 1.5, 361, 365.50, 354.67, None, 370.00, 180, None],
    ["41-42", 41, 42, 5.1, 1.5, 328, 354.07, 344.23, None, 360.00, 90, None],
    ["42-43", 42, 43, 6.75, 2, 14.1, 344.07, 344.06, 0.001, 349.31, 135, None],
    ["43-44", 43, 44, 6.75, 2, 55.8, 331.27, 330.71, None, 347.76, None, 333.5],
]
PIPE = {"from": "A", "to": "B", "length": 60, "diameter": 0.4, "design_flow": 0.07}
PIPE |= {"invert_from": 10.12, "invert_to": 10}
BELOW = PIPE | {"from": "B", "to": "C", "invert_from": 10, "invert_to": 9.88}


def grade(pipes, *rest):
    return by_heading(call("SEWER_GRADE_LINE", table(pipes), "SI", 0.013, *rest))


def wet(depth, diameter):
    angle = 2 * math.acos(1 - 2 * min(depth / diameter, 1))
    area = diameter**2 / 8 * (angle - math.sin(angle))
    return area, area / (diameter * angle / 2), diameter * math.sin(angle / 2)


def critical(flow, diameter):
    def excess(depth):
        area, _, top = wet(depth, diameter)
        return 9.81 * area**3 - flow**2 * top

    return brentq(excess, 1e-4, diameter)


def velocity_head(flow, depth, diameter):
    return (flow / wet(depth, diameter)[0]) ** 2 / 19.62


def test_hec22_example_9_2():
    got = by_heading(call("SEWER_GRADE_LINE", HEC22, "cfs", 0.013, "hec22"))
    assert got["energy level"] == pytest.approx([366.85, 355.85, 345.81, 333.68], abs=0.05)
    assert got["EGL to"] == pytest.approx([355.88, 345.86, 345.72, 333.57], abs=0.05)
    assert got["HGL from"] == pytest.approx([365.95, 354.63, 345.63, 333.55], abs=0.05)
    assert got["state"] == ["jump", "jump", "part full", "surcharged"]
    assert got["check"] == ["PASS", "PASS", "PASS", "ADVICE: surcharge"]


@pytest.mark.parametrize(
    ("bench", "benching"), [("flat", -0.05), ("depressed", 0), ("full", -0.25), ("improved", -0.6)]
)
def test_a_drowned_junction_by_hec22s_equations(bench, benching):
    out = BELOW | {"design_flow": 0.2, "tailwater": 11.5, "ground_from": 20, "bench": bench}
    side = PIPE | {"from": "S", "design_flow": 0.05, "angle": 90, "ground_from": 20}
    high = side | {"from": "H", "design_flow": 0.03, "invert_from": 13.1, "invert_to": 13}
    got = grade([out, PIPE | {"ground_from": 20}, side, high], "hec22")
    head = velocity_head(0.2, 1, 0.4)
    friction = 60 * (0.2 / sewers.manning(0.4, 1, 0.013)[0]) ** 2
    initial = 1.5 + head + friction + 0.2 * head
    angled = 4.5 * 0.12 / 0.2 * math.cos(math.radians((0.07 * 180 + 0.05 * 90) / 0.12 / 2))
    plunging = (0.03 * (3 - initial) + 0.05 * (4 - initial)) / (0.4 * 0.2)
    level = 10 + initial + (benching + angled + plunging) * 0.2 * head
    assert got["water level"][0] == pytest.approx(level)
    assert got["EGL to"][1] == pytest.approx(level + 0.4 * velocity_head(0.07, 1, 0.4))


def test_a_steep_pipes_inlet_holds_the_water_back_as_an_orifice():
    steep = PIPE | {"invert_from": 13, "design_flow": 0.45, "ground_from": 13.1}
    intensity = 0.45 / (math.pi * 0.04 * math.sqrt(9.81 * 0.4))
    assert grade([steep], "hec22")["water level"] == pytest.approx([13 + 0.4 * intensity**2])


def test_a_surcharged_line_as_by_hand():
    upper = PIPE | {"length": 100, "design_flow": 0.2, "invert_from": 10, "invert_to": 9.5}
    lower = BELOW | {"length": 100, "diameter": 0.5, "design_flow": 0.3, "tailwater": 11}
    lower |= {"invert_from": 9.5, "invert_to": 9, "loss_k": 1.5}
    got = grade([upper, lower], "k", None, None, 0.5)
    assert got["water level"] == pytest.approx([12.7965, 11.8097], abs=1e-4)
    assert got["EGL to"][1] == pytest.approx(11 + velocity_head(0.3, 1, 0.5))


def single_pipes(count):
    """Mild, steep, flat and adverse; with a trickle or an overload; free or drowned."""
    rng = np.random.default_rng(5)
    for at in range(count):
        diameter, length = rng.choice([0.15, 0.3, 0.6, 2.0]), 10 ** rng.uniform(0.5, 2.6)
        slope = rng.choice([0, -0.002, *10 ** rng.uniform(-3.6, -1.3, 8)])
        load = rng.choice([0.02, rng.uniform(0.1, 1), rng.uniform(0.97, 1.1), 1.4])
        flow = load * sewers.manning(diameter, abs(slope) or 0.001, 0.013)[0]
        flow = min(flow, 1.9 * diameter**2.5)  # critical depth stays below 0.8 D
        tailwater = 10 + diameter * rng.choice([0, rng.uniform(0.3, 1), rng.uniform(0.95, 1.5)])
        pipe = {"from": f"A{at}", "to": f"B{at}", "length": length, "diameter": diameter}
        pipe |= {"design_flow": flow, "invert_to": 10, "invert_from": 10 + slope * length}
        yield pipe | {"tailwater": tailwater}, slope


def test_backwater_is_that_of_the_channel_functions_to_a_millimetre():
    pipes, slopes = zip(*single_pipes(500), strict=True)
    got = grade(pipes)
    wanted = [
        pipe["invert_from"]
        + upstream_depth(
            Conduit("circle", pipe["diameter"], slope, 0.013, pipe["design_flow"]),
            pipe["tailwater"] - 10,
            pipe["length"],
        ).depth
        for pipe, slope in zip(pipes, slopes, strict=True)
    ]
    assert got["water level"] == pytest.approx(wanted, abs=1e-3)
    assert set(got["state"]) == {"part full", "backed up", "surcharged", "supercritical", "jump"}


@pytest.mark.parametrize("wall", [{"n": 0.013}, {"roughness": 0.0006}, {"gamma": 0.25}])
@pytest.mark.parametrize("depth", [0.21, 0.36, 0.45])
def test_backwater_by_each_law_is_scipys(wall, depth):
    def friction(y):
        """The slope at which SEWER_DIAMETER's uniform flow would stand at this depth."""
        ratio = min(y / 0.4, 1)
        return brentq(
            lambda s: hs.sewer_diameter(0.07, s, depth_ratio=ratio, **wall) - 0.4, 2e-4, 0.02
        )

    def rise(_, state):
        area, _, top = wet(state[0], 0.4)
        return (friction(state[0]) - 0.002) / (1 - 0.07**2 * top / (9.81 * area**3))

    wanted = solve_ivp(rise, (0, 60), [depth], rtol=1e-4).y[0, -1]
    got = hs.sewer_grade_line([PIPE | {"tailwater": 10 + depth}], **wall)
    assert got["water level"][0] == pytest.approx(10.12 + wanted, abs=5e-4)


def test_a_free_outfall_and_a_drop_are_at_critical_depth_and_a_long_pipe_at_normal():
    long = PIPE | {"length": 1500, "invert_from": 14, "invert_to": 11}
    got = grade([long, BELOW])
    brink = critical(0.07, 0.4)
    assert got["HGL to"] == pytest.approx([11 + brink, 9.88 + brink])
    normal = 0.4 * sewers.part_full(0.07, 0.4, 0.002, 0.013)[0]
    assert got["water level"][0] == pytest.approx(14 + normal)


def test_a_steep_pipe_starts_at_critical_depth_and_hides_what_is_below():
    steep = PIPE | {"invert_from": 13, "loss_k": 0.5}
    brink = critical(0.07, 0.4)
    for tailwater, state in [(None, "supercritical"), (10.2, "supercritical"), (11, "jump")]:
        got = grade([steep | {"tailwater": tailwater}])
        assert got["state"] == [state]
        assert got["water level"] == pytest.approx(
            [13 + brink + velocity_head(0.07, brink, 0.4) / 2]
        )


def test_a_steep_pipe_fills_where_friction_at_critical_depth_exceeds_its_slope():
    full = sewers.manning(0.4, 0.04, 0.013)[0]
    got = grade([PIPE | {"invert_from": 12.4, "design_flow": 1.07 * full}])
    assert got["state"] == ["surcharged"]
    assert got["water level"] == pytest.approx([10.4 + 2.4 * 1.07**2], abs=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_a_rising_tailwater_lowers_no_manhole(seed):
    pipes = random_pipes(seed, 25, "overloaded")
    levels = [
        grade(
            [pipes[0] | {"tailwater": level, "loss_k": 0}, *(p | {"loss_k": 0} for p in pipes[1:])]
        )
        for level in np.arange(9.8, 13, 0.1)
    ]
    assert (np.diff([got["water level"] for got in levels], axis=0) > -2e-4).all()


def test_a_dry_branch_stands_at_the_level_below_it():
    dry = PIPE | {"design_flow": 0}
    got = grade([dry, dry | {"from": "H", "invert_from": 15}, BELOW | {"tailwater": 11}])
    assert got["water level"][:2] == [got["water level"][2], 15]


def test_freeboard_is_checked_and_flooded_manholes_are_named():
    pipes = [PIPE | {"ground_from": 11.1}, BELOW | {"ground_from": 11.3, "tailwater": 11}]
    got = grade(pipes, "k", None, 0.3)
    assert got["check"] == ["FAIL: flooding, freeboard", "FAIL: freeboard"]
    checks = grade(pipes, "k", "checks", 0.3)
    assert checks["result"] == ["FAIL", "FAIL", "ADVICE"]
    assert (checks["where"][:2], checks["at"][1], checks["limit"][1]) == (["A", "A, B"], "A", 0.3)
    assert checks["value"][1] == pytest.approx(11.1 - got["water level"][0])
    explained = call("HS_EXPLAIN", "SEWER_GRADE_LINE", table(pipes), "SI", 0.013)
    assert "rises above the ground at A" in explained


def test_a_manhole_with_no_ground_level_is_no_pass():
    pipes = [PIPE, BELOW | {"ground_from": 12}]
    assert grade(pipes)["check"] == ["no ground level", "PASS"]
    assert grade(pipes, "k", "checks")["result"][:2] == ["no data", "no limit"]


def test_each_outfall_has_its_own_tailwater_for_all_that_reach_it():
    pipes = [PIPE | {"tailwater": 12}, PIPE | {"from": "S"}, PIPE | {"from": "X", "to": "Y"}]
    levels = grade(pipes)["water level"]
    assert levels[0] == levels[1] > 12 > 10.4 > levels[2]


def test_a_tailwater_of_zero_is_a_level():
    low = PIPE | {"invert_from": -1.88, "invert_to": -2}
    assert grade([low | {"tailwater": 0}])["HGL to"] == [0]


@pytest.mark.parametrize(
    ("pipes", "words"),
    [
        ([PIPE, BELOW | {"to": "A"}], "loop, through A-B, B-A"),
        (
            [PIPE | {"id": "P1", "tailwater": 11}, BELOW],
            "(P1): it has a tailwater, but does not end",
        ),
        ([PIPE | {"tailwater": 11}, PIPE | {"from": "S", "tailwater": 12}], 'at manhole "B" is 12'),
        ([PIPE | {"design_flow": 70}], "far too large for the diameter"),
        ([PIPE | {"invert_from": 100}], "differ by more than the length"),
        ([PIPE | {"Tailwater depth": 1}], '"Tailwater depth"'),
        ([PIPE | {"invert_to": None}], "invert_to is blank"),
    ],
)
def test_what_is_unclear_is_refused(pipes, words):
    assert words in refusal("SEWER_GRADE_LINE", table(pipes), "SI", 0.013)


@pytest.mark.parametrize(
    ("change", "method", "words"),
    [
        ({"id": "P1", "invert_from": 9.9}, "k", "(P1): the pipe rises"),
        ({"tailwater": 0.5}, "k", "a level, not a depth"),
        ({"angle": 0, "ground_from": 12}, "hec22", "a straight run is 180°"),
        ({"loss_k": 1, "ground_from": 12}, "hec22", "no use of loss_k"),
    ],
)
def test_what_is_doubtful_is_warned_of(change, method, words):
    args = table([PIPE | change]), "SI", 0.013, method
    assert words in call("HS_EXPLAIN", "SEWER_GRADE_LINE", *args)


@pytest.mark.parametrize("units", ["SI", "cfs", "gpm"])
def test_a_designs_pipes_go_straight_in(units):
    reaches = sewers.random_tree(3, 20)
    reaches[[reach["to"] for reach in reaches].index("M0")]["tailwater"] = 99.6
    loads = hs.sewer_loads(reaches, 200)
    in_si = hs.sewer_grade_line(hs.sewer_design(reaches, 0.013, loads=loads, output="pipes"))
    for reach, flow in zip(reaches, loads["design flow"], strict=True):
        reach["flow"] = f"{flow} m3/s"
        reach |= {k: f"{reach[k]} m" for k in reach if k.startswith(("length", "ground", "tail"))}
    pipes = call("SEWER_DESIGN", table(reaches), units, 0.013, *[None] * 6, "pipes")
    got = by_heading(call("SEWER_GRADE_LINE", pipes, units))["water level"]
    assert np.array(got) * (1 if units == "SI" else 0.3048) == pytest.approx(in_si["water level"])
    assert "no use is made" not in call("HS_EXPLAIN", "SEWER_GRADE_LINE", pipes, units)


def test_the_long_section_of_a_chosen_run():
    last = BELOW | {
        "from": "C",
        "to": "D",
        "invert_from": 9.88,
        "invert_to": 9.7,
        "tailwater": 10.3,
    }
    pipes = [PIPE | {"ground_from": 12}, PIPE | {"from": "S", "length": 40}, BELOW, last]
    whole = grade(pipes, "k", "profile", None, 0.5)
    assert list(filter(None, whole["manhole"])) == ["A", "B", "C", "D"]
    assert next(filter(None, whole["pipe"])) == "A-B: 400 mm, 1 in 500"
    levels = grade(pipes, "k", None, None, 0.5)["water level"]
    at_manholes = [
        level for level, name in zip(whole["HGL"], whole["manhole"], strict=True) if name
    ]
    assert at_manholes == [levels[0], *levels[2:], 10.3]
    assert whole["depth"][0] == pytest.approx(1.88)
    half = last | {"length": 30, "invert_from": 9.79}
    assert whole["HGL"][15] == pytest.approx(grade([half])["HGL from"][0])
    part = grade(pipes, "k", "profile", *[None] * 3, "s", "C")
    assert (list(filter(None, part["manhole"])), part["chainage"][-1]) == (["S", "B", "C"], 100)
    args = table(pipes), "SI", 0.013, "k", "profile", *[None] * 3
    assert '"B" is not downstream of "C"' in refusal("SEWER_GRADE_LINE", *args, "C", "B")


@pytest.mark.parametrize("output", ["reaches", "checks", "profile"])
def test_an_empty_table_is_no_error(output):
    assert "FAIL" not in str(grade([dict.fromkeys(PIPE)], "k", output))


def test_too_many_pipes_are_refused():
    header, row = table([PIPE])
    assert "limit is 50,000" in refusal("SEWER_GRADE_LINE", [header, *[row] * 50_001], "SI", 0.013)
