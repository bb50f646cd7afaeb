"""Storm flows down a tree, against the check case, BM-15 and a separate hand calculation."""

import pytest
from support import sewers
from support.drainage import by_heading, example, refusal
from support.sewers import table

import hydrosheet as hs
from hydrosheet import call

RAIN = (5.9, -0.59)
FIRST = {"area": 10, "runoff": 0.6, "slope": 0.01, "length": 900}
SECOND = {"area": 5, "runoff": 0.4, "slope": 0.02, "length": 400}
SERIES, PARALLEL = 1.135985, 1.466046  # m³/s: the check case, recomputed apart from this code


def link(start, end, **columns):
    return {"from": start, "to": end, **columns}


def test_the_check_case_in_series_and_in_parallel():
    basins = [FIRST, SECOND]
    assert hs.caquot_assembly(basins, "series", *RAIN) == pytest.approx(SERIES, abs=5e-7)
    assert hs.caquot_assembly(basins, "parallel", *RAIN) == pytest.approx(PARALLEL, abs=5e-7)
    chain = hs.storm_caquot([link("B", "C", **SECOND), link("A", "B", **FIRST)], *RAIN)
    assert list(chain["design flow"]) == pytest.approx([SERIES, 0.995036], abs=5e-7)
    outlet = link("C", "D", length=50, slope=0.01)
    fork = hs.storm_caquot([link("A", "C", **FIRST), link("B", "C", **SECOND), outlet], *RAIN)
    assert fork["design flow"][2] == pytest.approx(PARALLEL, abs=5e-7)
    assert fork["path length"][2] == 950


def test_a_group_stays_between_its_largest_member_and_their_sum():
    long_and_flat = {"area": 0.5, "runoff": 0.2, "slope": 0.002, "length": 2000}
    assert hs.caquot_assembly([FIRST, long_and_flat], "series", *RAIN) == pytest.approx(0.995036)
    assert hs.caquot_assembly([FIRST, FIRST], "parallel", *RAIN) == pytest.approx(2 * 0.995036)
    assert "capped" in call("HS_EXPLAIN", "CAQUOT_ASSEMBLY", table([FIRST] * 2), "parallel", *RAIN)


def test_the_length_in_parallel_is_of_the_largest_flow_or_the_longest_time():
    slow = {"area": 4, "runoff": 0.3, "slope": 0.003, "length": 1200}
    for rule, length in [("flow", 900), ("time", 1200)]:
        assert (
            hs.caquot_assembly([FIRST, slow], "parallel", *RAIN, "length", "it77", rule) == length
        )


@pytest.mark.parametrize("seed", range(3))
def test_caquot_down_a_random_tree(seed):
    reaches = sewers.random_tree(seed, 40, falls=(0.003, 0.03))
    wanted = sewers.caquot(reaches, *RAIN)
    got = by_heading(call("STORM_CAQUOT", table(reaches), *RAIN))
    assert got["design flow"] == pytest.approx([wanted[name] for name in got["id"]], rel=1e-12)


def test_caquot_notes_its_range_and_needs_a_fall():
    wide = link("A", "B", **FIRST | {"area": 250, "slope": 0.001})
    assert hs.storm_caquot([wide], *RAIN)["note"][0] == "area, slope out of range"
    level = link("A", "B", **FIRST | {"slope": None}, ground_from=10, ground_to=10)
    assert "basin_slope" in refusal("STORM_CAQUOT", table([level]), *RAIN)
    flow = hs.storm_caquot([level | {"basin_slope": 0.01}], *RAIN)["design flow"][0]
    assert flow == pytest.approx(0.995036)


def test_bm15_at_its_assumed_velocity():
    _, correct = example("BM-15")
    reach = link("A", "B", length=600, area=3.72, runoff=0.4)
    a = hs.montana_convert(203, 0.71, "L/s/ha", "10 min")
    got = hs.storm_rational([reach], a, 0.71, 10, velocity=1)
    assert got["concentration time"][0] == correct["time_of_concentration_min"]
    assert 1000 * got["design flow"][0] == pytest.approx(correct["flow_l_s"][1], rel=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_rational_flows_and_pipes_are_those_of_trial_velocities(seed):
    reaches, stock = sewers.random_tree(seed, 15), [0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2]
    criteria = {"min_cover": 1.0, "min_slope": 0.003, "max_depth_ratio": 0.8}
    options = {"n": 0.013, "diameters": stock, "criteria": [criteria]}
    flows = hs.storm_rational(reaches, *RAIN, 8, **options)
    pipes = hs.sewer_design(reaches, loads=flows, **options)
    by_hand = sewers.rational(reaches, *RAIN, 8, 0.013)
    laid = sewers.lay(reaches, by_hand, stock, 0.013, *criteria.values())
    for got in (flows, pipes):
        assert list(got["diameter"]) == [laid[name]["diameter"] for name in got["id"]]
        for heading, figure in [("design flow", "flow"), ("velocity", "velocity")]:
            wanted = [laid[name][figure] for name in got["id"]]
            assert list(got[heading]) == pytest.approx(wanted, rel=1e-9)
    assert set(pipes["check"]) == {"PASS"}


@pytest.mark.parametrize("wall", [{"n": 0.013}, {"roughness": 0.0015}, {"gamma": 0.46}])
@pytest.mark.parametrize("diameter", [None, 0.2])
def test_the_travel_time_is_that_of_the_flow_it_gives(wall, diameter):
    reach = link("A", "B", length=200, slope=0.005, area=3, runoff=0.5, diameter=diameter)
    got = hs.storm_rational([reach], *RAIN, 5, **wall)
    velocity = hs.sewer_design([reach], loads=got, **wall)["velocity"][0]
    rain = 60 * 5.9 * (5 + 200 / velocity / 60) ** -0.59
    assert got["design flow"][0] == pytest.approx(1.5 * rain / 360, rel=1e-12)


def test_the_rational_flow_never_falls_downstream_nor_below_a_part_of_the_catchment():
    lawn = link("A", "B", length=60, area=1, runoff=0.2, inlet_time=40)
    transit = link("B", "C", length=600)
    paved = link("C", "D", length=60, area=2, runoff=0.9, peak_inflow=0.01)
    got = hs.storm_rational([lawn, transit, paved], *RAIN, 5, velocity=1)
    assert list(got["concentration time"]) == [41, 51, 52]
    first = 0.2 * 5.9 * 41**-0.59 / 6
    assert list(got["design flow"]) == pytest.approx(
        [first, first, 1.8 * 5.9 * 6**-0.59 / 6 + 0.01]
    )


def test_a_dry_head_reach_adds_no_time():
    dry, wet = link("A", "B", length=500, slope=0.01), link("B", "C", **SECOND)
    for function, rest in [(hs.storm_rational, (5, 0.013)), (hs.storm_caquot, ())]:
        alone = function([wet], *RAIN, *rest)["design flow"][0]
        assert list(function([dry, wet], *RAIN, *rest)["design flow"]) == [0, alone]


def test_one_table_serves_both_methods_and_the_design():
    reach = link("A", "B", length=80, ground_from=20, ground_to=19, area=1, runoff=0.5)
    reach |= {"basin_slope": 0.02, "basin_length": 150, "inlet_time": 7}
    for flows in (hs.storm_caquot([reach], *RAIN), hs.storm_rational([reach], *RAIN, 5, 0.013)):
        assert hs.sewer_design([reach], 0.013, loads=flows)["slope"][0] == pytest.approx(1 / 80)


def test_an_area_needs_its_runoff():
    rows = table([link("A", "B", **FIRST | {"runoff": None})])
    assert "row 2: it has an area, but no runoff" in refusal("STORM_CAQUOT", rows, *RAIN)


# HEC-22, example 9.2, in cfs.
IDF = [["duration", "intensity"]]
IDF += zip(
    [5, 10, 15, 20, 30, 40, 50, 60, 120], [7.1, 5.9, 5.1, 4.5, 3.5, 3, 2.6, 2.4, 1.4], strict=True
)
HEC22 = [
    ["from", "to", "length", "slope", "area", "runoff", "inlet time"],
    [40, 41, 361, 0.03, 0.64, 0.73, 3],
    [41, 42, 328, 0.03, 0.35, 0.73, 2],
    [42, 43, 14.1, 0.001, 0.32, 0.73, 2],
    [43, 44, 55.8, 0.01, None, None, None],
]


def hec22(*rest, rain=IDF):
    stock, limits = call("STOCK_DIAMETERS", "us_sewer", "cfs"), [["min_diameter"], [1.5]]
    return (
        HEC22,
        None,
        None,
        5,
        "cfs",
        0.013,
        0,
        0,
        0,
        stock,
        limits,
        0,
        list(map(list, rain)),
        *rest,
    )


def test_hec22_example_9_2_gives_its_flows_and_sizes():
    """The print drops the 1.008 cfs of an acre-inch an hour, and has 6.75 for 6.79."""
    got = by_heading(call("STORM_RATIONAL", *hec22(5, "start")))
    assert got["intensity"] == pytest.approx([7.1] * 4)
    flows = [flow / (43560 / 43200) for flow in got["design flow"]]
    assert flows == pytest.approx([3.3, 5.1, 6.75, 6.75], abs=0.05)
    assert got["diameter"] == pytest.approx([1.5, 1.5, 2, 2])
    assert "Warning" not in call("HS_EXPLAIN", "STORM_RATIONAL", *hec22(5, "start"))


def test_a_time_under_the_table_is_warned_of_and_the_minimum_is_not_carried_on():
    assert "outside the table" in call("HS_EXPLAIN", "STORM_RATIONAL", *hec22())
    got = by_heading(call("STORM_RATIONAL", *hec22(4, "start")))
    second = 3 + sum(got["travel time"][:2])
    assert got["concentration time"][:3] == pytest.approx([4, 4, second])


def test_the_three_parameter_curve():
    got = hs.storm_rational(
        [link("A", "B", **FIRST)], 0, 0, 10, velocity=1, rain=[{"a": 2000, "b": 15, "c": 0.8}]
    )
    assert got["design flow"][0] == pytest.approx(6 * 2000 / 40**0.8 / 360)


@pytest.mark.parametrize(
    ("rain", "words"),
    [
        ([["a", "b", "c"], [90, None, 0.8]], "b is blank"),
        ([["duration", "intensity"], [5, 7.1]], "at least 2 durations"),
        ([["duration", "intensity"], [5, 0.6], [60, 2.4]], "depths of rain"),
        ([["duration", "intensity"]], "Give Montana's a and b, or a table"),
    ],
)
def test_unclear_rain_is_refused(rain, words):
    assert words in refusal("STORM_RATIONAL", *hec22(rain=rain))


def test_surfaces_give_a_composite_runoff_coefficient():
    surfaces = [
        {"reach": "a-b", "surface": "roofs", "area": 2, "runoff": 0.9},
        {"reach": "A-B", "surface": "lawns", "area": 4, "runoff": 0.3},
    ]
    own = [link("A", "B", **FIRST | {"area": 4, "runoff": 0.75})]
    caquot = hs.storm_caquot(own, *RAIN, surfaces=surfaces)
    assert (caquot["mean runoff"][0], caquot["design flow"][0]) == pytest.approx((0.6, 0.995036))
    assert hs.storm_rational(own, *RAIN, 5, 0.013, surfaces=surfaces)["active area"][0] == 6
    with pytest.raises(hs.InputError, match='there is no reach "A-C"'):
        hs.storm_caquot(own, *RAIN, surfaces=[surfaces[0] | {"reach": "A-C"}])


def test_a_flow_paths_segments_are_its_reachs_inlet_time():
    paths = [{"reach": "A-B", "time": 12}, {"reach": "A-B", "time": 3}]
    got = hs.storm_rational([link("A", "B", **FIRST)], *RAIN, 5, velocity=1, paths=paths)
    assert got["concentration time"][0] == 30


@pytest.mark.parametrize(
    ("name", "change", "rest", "words"),
    [
        ("STORM_RATIONAL", {"slope": 0.5}, (*RAIN, 10, "SI", 0.013), "is it in %"),
        ("STORM_RATIONAL", {"slope": 0.15}, (*RAIN, 10, "SI", 0.013), "is it in %"),
        ("SEWER_DESIGN", {"slope": 0.5, "flow": 0.1}, ("SI", 0.013), "is it in %"),
        ("STORM_RATIONAL", {}, (*RAIN, 0.167, "SI", 0.013), "is it in hours"),
        ("STORM_RATIONAL", {"inlet time": 0.25}, (*RAIN, 10, "SI", 0.013), "is it in hours"),
        ("STORM_CAQUOT", {"area": None}, RAIN, "a runoff coefficient, but no area"),
        ("SEWER_DESIGN", {"flow": 100}, ("L/s", 0, 0.0015), "is it in metres"),
    ],
)
def test_slips_are_warned_of(name, change, rest, words):
    reach = table([link("A", "B", **FIRST | change)])
    assert words in call("HS_EXPLAIN", name, reach, *rest).partition("Warning")[2]
