"""Loads and design down a tree, against the examples and a separate hand calculation."""

import numpy as np
import pytest
from support import sewers
from support.drainage import by_heading, example, refusal
from support.sewers import table

import hydrosheet as hs
from hydrosheet import call

STOCK = [0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8]
REACH = {"from": "A", "to": "B", "length": 50, "ground_from": 20, "ground_to": 19.5, "flow": 0.02}
BELOW = {"from": "B", "to": "C", "length": 50, "ground_to": 19, "flow": 0.025}


def arguments(reaches, criteria=None, *rest):
    return table(reaches), "SI", 0.013, 0, 0, 0, None, criteria and table([criteria]), *rest


def design(reaches, criteria=None, *rest):
    return by_heading(call("SEWER_DESIGN", *arguments(reaches, criteria, *rest)))


def test_bm13_loads_at_the_design_points():
    """The four nested catchments, as what each adds: S1 drains to point 4, then 3, then 1."""
    share = 18.9 / 166200
    reaches = [
        ["id", "from", "to", "inflow (m3/h)", "peak inflow (m3/h)"],
        [1, 1, "works", 8200 * share, None],
        [2, 2, 1, 62500 * share, None],
        [3, 3, 1, 58300 * share, 3.96],
        [4, 4, 3, 37200 * share, 35.024],
    ]
    loads = by_heading(call("SEWER_LOADS", reaches, "m3/h", 0, 0, 0, 1))
    assert loads["design flow"] == pytest.approx(example("BM-13")[1]["design_load_m3_h"], rel=1e-8)


@pytest.mark.parametrize("method", ["it77", "harmon"])
def test_loads_sum_all_that_is_upstream_in_any_order(method):
    reaches = sewers.random_tree(1, 40)
    loads = by_heading(call("SEWER_LOADS", table(reaches), "L/s", 150, 0.8, method, 0, 0.1))
    people = np.array([sum(r["population"] for r in sewers.upstream(reaches, x)) for x in reaches])
    mean = people * 120 / 86400
    factors = {
        "it77": np.minimum(1.5 + 2.5 / np.sqrt(mean), 4),
        "harmon": 1 + 14 / (4 + np.sqrt(people / 1000)),
    }
    assert loads["id"] == [reach["id"] for reach in reaches]
    assert loads["total population"] == pytest.approx(people)
    assert loads["design flow"] == pytest.approx(mean * (factors[method] + 0.1))


def test_a_chain_deeper_than_the_recursion_limit():
    count = 3000
    chain = [
        {"from": n, "to": n - 1, "length": 10, "slope": 0.01, "inflow": 1e-5}
        for n in range(1, count + 1)
    ]
    loads = hs.sewer_loads(chain, peak_factor=2)
    assert loads["design flow"][0] == pytest.approx(0.06)
    pipes = hs.sewer_design(chain, 0.013, loads=loads)
    assert (pipes["diameter"][0], pipes["diameter"][count - 1]) == (0.3, 0.2)


@pytest.mark.parametrize(
    ("links", "words"),
    [
        (["AB", "BC", "CA", "XA"], "loop, through A-B, B-C, C-A"),
        (["AA"], "loop, through A-A"),
        (["AB", "AC"], 'forks at manhole "A"'),
        (["AB", "AB"], 'duplicate reach "A-B"'),
    ],
)
def test_what_is_no_tree_is_named(links, words):
    rows = [["from", "to", "inflow"], *([start, end, 0.01] for start, end in links)]
    assert words in refusal("SEWER_LOADS", rows)


def test_manholes_match_in_any_case_and_a_stray_outfall_is_warned_of():
    rows = [["from", "to", "inflow"], ["MH 1", "mh2", 1], ["MH 2", "MH3", 2], ["MH4", "MH33", 4]]
    assert by_heading(call("SEWER_LOADS", rows))["total mean flow"] == [1, 3, 4]
    assert "2 outfalls, MH3, MH33" in call("HS_EXPLAIN", "SEWER_LOADS", rows)


def test_loads_that_would_be_lost_are_refused():
    assert "unit_demand" in refusal("SEWER_LOADS", [["from", "to", "pop"], ["A", "B", 5]])
    misspelt = [["from", "to", "inflow", "Popultion"], ["A", "B", 1, 500]]
    assert "Popultion" in refusal("SEWER_LOADS", misspelt, "L/s", 150)


@pytest.mark.parametrize(
    "headings",
    [
        "US MH, DS MH, Len, GL up, Downstream GL, Peak flow (L/s)",
        "Regard amont, Regard aval, Longueur (m), CTN amont, CTN aval, Débit de pointe (l/s)",
        "Desde, Hasta, Longitud, Cota terreno inicial, Cota terreno final, Caudal (l/s)",
        "PV montante, PV jusante, Extensão, CT montante, CT jusante, Vazão [L/s]",
    ],
)
def test_headings_in_four_languages(headings):
    rows = [headings.split(", "), ["A", "B", 50, 20, 19.5, 20]]
    assert by_heading(call("SEWER_DESIGN", rows, "SI", 0.013)) == design([REACH])


def test_rz24_with_its_own_slopes():
    inputs, correct = example("RZ-24")
    columns = zip(
        "123",
        "234",
        inputs["length_m"],
        inputs["slope_m_m"],
        correct["cumulative_flow_l_s"],
        strict=True,
    )
    rows = [["from", "to", "length", "slope", "flow"], *map(list, columns)]
    rule = [["min_full_velocity"], [0.7]]
    got = by_heading(call("SEWER_DESIGN", rows, "L/s", 0, 0, 0.25, 0, None, rule))
    assert got["diameter"] == inputs["diameter_mm"]
    assert got["capacity"] == pytest.approx(correct["full_flow_l_s"], rel=1e-8)
    assert got["depth ratio"] == pytest.approx(correct["depth_ratio"], rel=1e-7)
    assert got["velocity"] == pytest.approx(correct["velocity_m_s"], rel=1e-8)
    assert got["check"] == ["PASS", "FAIL: self-cleansing", "FAIL: self-cleansing"]
    assert got["invert from"] == ["", "", ""]


@pytest.mark.parametrize("seed", range(4))
def test_a_random_tree_is_laid_as_by_hand(seed):
    reaches = sewers.random_tree(seed, 30)
    for reach in reaches:
        reach["flow"] = 1e-5 * sum(r["population"] for r in sewers.upstream(reaches, reach))
    criteria = {
        "min_cover": 1.2,
        "min_slope": 0.003,
        "max_depth_ratio": 0.7,
        "min_full_velocity": 0.7,
    }
    got = design(reaches, criteria)
    laid = sewers.lay(reaches, lambda reach, *_: reach["flow"], STOCK, 0.013, *criteria.values())
    for name in ("diameter", "slope", "depth_ratio", "velocity", "invert_from", "invert_to"):
        wanted = [laid[reach["id"]][name] for reach in reaches]
        assert got[name.replace("_", " ")] == pytest.approx(wanted, rel=1e-9)
    assert set(got["check"]) == {"PASS"}
    assert len(set(got["diameter"])) > 2


def test_steep_ground_is_taken_up_by_a_drop():
    got = design([REACH, BELOW | {"ground_to": 14.5}], {"max_slope": 0.05, "min_cover": 1})
    assert got["slope"] == pytest.approx([0.01, 0.05])
    assert got["invert from"] == pytest.approx([18.8, 15.8])
    assert got["drop"] == ["", pytest.approx(2.5)]
    assert got["cover to"] == pytest.approx([1, 1])


def test_a_fall_across_each_manhole():
    assert design([REACH, BELOW], {"drop": 0.03})["drop"] == ["", pytest.approx(0.03)]


@pytest.mark.parametrize(
    ("typed", "slope", "inverts"),
    [
        ({"slope": 0.005}, 0.005, (18.55, 18.3)),
        ({"slope": 0.02}, 0.02, (18.8, 17.8)),
        ({"invert_from": 18.5}, 0.004, (18.5, 18.3)),
        ({"invert_to": 18.0}, 0.016, (18.8, 18.0)),
        ({"invert_to": 18.0, "slope": 0.01}, 0.01, (18.5, 18.0)),
        ({"invert_from": 18.4, "invert_to": 18.0}, 0.008, (18.4, 18.0)),
    ],
)
def test_what_is_typed_is_kept(typed, slope, inverts):
    got = design([REACH | typed])
    assert (got["diameter"], got["check"]) == ([0.2], ["PASS"])
    assert [*got["slope"], *got["invert from"], *got["invert to"]] == pytest.approx(
        [slope, *inverts]
    )


@pytest.mark.parametrize(
    ("typed", "criteria", "fault"),
    [
        ({"diameter": 0.2, "flow": 0.034}, None, "capacity"),
        ({"diameter": 0.2}, {"max_depth_ratio": 0.6}, "capacity"),
        ({"flow": 0.01}, None, "flow continuity"),
        ({"diameter": 0.19}, None, "diameter"),
        ({"slope": 0.002}, {"min_slope": 0.003}, "slope"),
        ({"slope": 0.06}, {"max_slope": 0.05}, "slope"),
        ({"slope": 0.001}, {"min_shallow_velocity": 0.4}, "self-cleansing"),
        ({"slope": 0.001}, {"min_velocity": 0.6}, "low velocity"),
        ({"slope": 0.1}, {"max_velocity": 2}, "high velocity"),
        ({"slope": 0.1}, {"min_water_depth": 0.09}, "water depth"),
        ({"invert_from": 18.3, "invert_to": 17.9}, {"min_cover": 1}, "cover"),
        ({"ground_to": 24}, {"max_depth": 5}, "trench depth"),
        ({"invert_from": 18.35}, None, "backfall"),
    ],
)
def test_each_check_can_fail_and_the_summary_says_where(typed, criteria, fault):
    reaches = [REACH, BELOW | typed]
    assert design(reaches, criteria)["check"] == ["PASS", f"FAIL: {fault}"]
    summary = dict(call("SEWER_DESIGN", *arguments(reaches, criteria, None, "summary")))
    assert {name: text for name, text in summary.items() if "FAIL" in str(text)} == {
        fault: "FAIL: B-C"
    }


def test_a_surcharged_pipe_runs_full_and_a_dry_one_not_at_all():
    got = design([REACH | {"flow": 0}, BELOW | {"diameter": 0.2, "flow": 0.1}])
    assert got["depth ratio"] == [0, 1]
    assert got["velocity"] == pytest.approx([0, 0.1 / (np.pi * 0.01)])


def test_the_profile_follows_the_longest_path_or_the_one_named():
    reaches = [BELOW, REACH | {"from": "S", "length": 30, "flow": 0.001}, REACH]
    longest = design(reaches, None, None, "profile")
    assert longest["manhole"] == ["A", "B", "B", "C"]
    assert longest["chainage"] == [0, 50, 50, 100]
    assert longest["ground"] == [20, 19.5, 19.5, 19]
    assert longest["invert"] == pytest.approx([18.8, 18.3, 18.3, 17.8])
    depth = 0.2 * sewers.part_full(0.02, 0.2, 0.01, 0.013)[0]
    assert longest["water"][0] == pytest.approx(18.8 + depth)
    assert design(reaches, None, None, "profile", "s")["chainage"] == [0, 30, 30, 80]


@pytest.mark.parametrize(
    ("reaches", "criteria", "words"),
    [
        ([REACH, BELOW | {"ground_from": 19.6}], None, 'manhole "B" is 19.5 m, but 19.6'),
        ([REACH, BELOW | {"ground_to": None}], None, 'manhole "C" has no ground level'),
        ([{"from": "A", "to": "B", "length": 5, "flow": 1}], None, "give its slope"),
        ([REACH | {"invert_from": 18, "invert_to": 18.1}], None, "not below"),
        ([REACH | {"invert_from": 18, "invert_to": 17, "slope": 0.01}], None, "does not match"),
        ([REACH | {"Invert lvl at head": 18}], None, "Invert lvl at head"),
        ([REACH | {"flow": None}], None, "no design_flow"),
        ([REACH | {"n": 0.013, "gamma": 0.25}], None, "give one of"),
        ([REACH], {"min_slope": 0.003, "min_covr": 1}, 'did you mean "min_cover"'),
    ],
)
def test_what_is_unclear_is_refused(reaches, criteria, words):
    assert words in refusal("SEWER_DESIGN", *arguments(reaches, criteria))


@pytest.mark.parametrize("output", ["reaches", "summary", "profile"])
def test_an_empty_table_is_no_error(output):
    got = design([dict.fromkeys(REACH)], None, None, output)
    assert "FAIL" not in str(got)


def test_no_size_is_made_up_where_the_stock_is_too_small():
    criteria = table([{"min_diameter": 0.2}])
    result = call("SEWER_DESIGN", table([REACH]), "SI", 0.013, 0, 0, 0, [[0.1], [0.15]], criteria)
    assert "largest stock size, 0.15 m, is under min_diameter" in result.reason
