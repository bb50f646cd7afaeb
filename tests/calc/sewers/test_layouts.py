"""Real layouts, self-cleansing rules, governing values and schedules, against hand working."""

import numpy as np
import pytest
from support import sewers
from support.drainage import by_heading, refusal
from support.sewers import table

import hydrosheet as hs
from hydrosheet import call

REACH = {"from": "A", "to": "B", "length": 50, "ground_from": 20, "ground_to": 19.5, "flow": 0.02}
BELOW = {"from": "B", "to": "C", "length": 50, "ground_to": 19, "flow": 0.08}
FLAT = REACH | {"ground_to": 20}
OLD = BELOW | {"existing": "yes", "diameter": 0.3, "invert_from": 18.3, "invert_to": 17.8}


def arguments(reaches, criteria=None, output=None, by_size=None, stock=None):
    limits = criteria and table([criteria])
    return table(reaches), "SI", 0.013, 0, 0, 0, stock, limits, None, output, None, by_size


def design(*given, **named):
    return by_heading(call("SEWER_DESIGN", *arguments(*given, **named)))


def checks(reaches, criteria=None, **named):
    _, *rows = call("SEWER_DESIGN", *arguments(reaches, criteria, "checks", **named))
    return {name: rest for name, *rest in rows}


def test_crowns_or_inverts_are_matched():
    deep = REACH | {"invert_to": 18}
    assert design([deep, BELOW | {"diameter": 0.4}])["invert from"][1] == pytest.approx(17.8)
    got = design([deep, BELOW | {"diameter": 0.4}], {"match": "Inverts", "drop": 0.03})
    assert got["invert from"][1] == pytest.approx(17.97)


def test_an_existing_pipe_fails_only_for_capacity_or_what_joins_it():
    criteria = {"min_cover": 1, "min_slope": 0.02, "max_length": 40}
    upper = REACH | {"length": 20}
    assert design([upper, OLD], criteria)["check"] == ["PASS", "PASS"]
    advice = design([upper, OLD], criteria, "hydraulics")
    assert advice["verdict"][1] == "ADVICE: slope, cover, manhole spacing"
    assert advice["note"] == ["", "existing"]
    assert design([upper, OLD | {"flow": 0.12}], criteria)["check"][1] == "FAIL: capacity"
    assert design([upper | {"invert_to": 18.2}, OLD], criteria)["check"][1] == "FAIL: backfall"
    assert "needs its invert_to" in refusal(
        "SEWER_DESIGN", *arguments([REACH, OLD | {"invert_to": None}])
    )
    assert "existing must be" in refusal(
        "SEWER_DESIGN", *arguments([REACH, OLD | {"existing": "maybe"}])
    )


def test_an_outfall_to_a_pond_needs_no_ground_and_no_cover():
    pond = BELOW | {"ground_to": None}
    got = design([REACH, pond | {"invert_to": 17.9}], {"min_cover": 1})
    assert (got["check"], got["cover to"][1]) == (["PASS", "PASS"], "")
    assert design([REACH, pond | {"tailwater": 18}], {"min_slope": 0.004})["slope"][1] == 0.004


def test_a_typed_slope_is_kept_where_rounded_inverts_cannot_give_it():
    short = {"from": "A", "to": "B", "length": 4.3, "flow": 0.19, "slope": 0.001}
    got = design([short | {"invert_from": 104.873, "invert_to": 104.870}])
    assert (got["slope"], got["invert to"]) == ([0.001], [104.870])


@pytest.mark.parametrize("flow", [0.004, 0.02, 0.3])
def test_a_pipe_is_laid_to_its_cleansing_velocity(flow):
    got = design([FLAT | {"flow": flow}], {"cleansing_velocity": 0.75, "cleansing_share": 1 / 3})
    velocity = sewers.part_full(flow / 3, got["diameter"][0], got["slope"][0], 0.013)[1]
    assert (velocity, got["check"]) == (pytest.approx(0.75), ["PASS"])


@pytest.mark.parametrize("litres", [0.1, 1.5, 4])
def test_the_slope_for_a_shear_of_one_pascal_is_that_of_the_brazilian_formula(litres):
    """NBR 9649's 0.0055 Q^−0.47 is a fit to the exact slope, for γ = 10 kN/m³."""
    criteria = {"cleansing_shear": 1, "flush_flow": 0.0015}
    got = design([FLAT | {"flow": litres / 1000, "diameter": 0.15}], criteria, "hydraulics")
    assert got["slope"][0] == pytest.approx(0.0055 * max(litres, 1.5) ** -0.47, rel=0.06)
    assert (got["cleansing shear"], got["verdict"]) == ([pytest.approx(1)], ["PASS"])
    flatter = FLAT | {"flow": litres / 1000, "diameter": 0.15, "slope": 0.9 * got["slope"][0]}
    assert design([flatter], criteria)["check"] == ["FAIL: self-cleansing"]


def test_a_head_reach_is_laid_to_its_own_rule_and_excused():
    trickle, rule = FLAT | {"flow": 0.0002}, {"cleansing_velocity": 0.75, "min_velocity": 0.4}
    assert design([trickle], rule)["check"] == ["FAIL: self-cleansing"]
    rule["head_slope"] = 1 / 150
    got = design([trickle], rule, "hydraulics")
    assert (got["slope"], got["note"], got["verdict"]) == ([1 / 150], ["head reach"], ["PASS"])
    for typed in ({"slope": 0.005}, {"diameter": 0.3, "slope": 0.01}):
        assert design([trickle | typed], rule)["check"] == ["FAIL: self-cleansing, low velocity"]


@pytest.mark.parametrize(
    ("inches", "per_cent"), [(8, 0.40), (12, 0.22), (14, 0.22), (18, 0.12), (21, 0.10), (24, 0.08)]
)
def test_us_minimum_slopes_by_size(inches, per_cent):
    """The figures of a city code. At 2 ft/s alone, 8 inches would be laid at 0.334%."""
    limits, by_size = (call("SEWER_CRITERIA", "Ten States", "gpm", 0, o) for o in (0, "by size"))
    reach = table([FLAT | {"diameter": inches, "flow": 100}])
    got = call("SEWER_DESIGN", reach, "gpm", 0.013, 0, 0, 0, 0, limits, 0, 0, 0, by_size)
    assert by_heading(got)["slope"] == pytest.approx([per_cent / 100])


def test_spacing_and_drops_at_manholes():
    long, high = REACH | {"length": 900, "slope": 0.005}, REACH | {"from": "S", "ground_from": 22}
    criteria = {"max_length": 120, "max_drop": 2.5, "drop_pipe": 0.6}
    got = checks([long, high, BELOW], criteria)
    assert got["manhole spacing"] == ["FAIL", 900, 120, "m", "A-B", 1, "A-B"]
    assert got["drop"][:5] == ["FAIL", pytest.approx(4.2), 2.5, "m", "B"]
    assert checks([long, high, BELOW], criteria | {"max_drop": 5})["drop pipe"][0] == "ADVICE"
    summary = dict(call("SEWER_DESIGN", *arguments([long, high, BELOW], criteria, "summary")))
    assert (summary["manhole spacing"], summary["drop"]) == ("FAIL: A-B", "FAIL: B-C")
    by_size = [["diameter", "max length"], ["18 in", 60], ["8 in", 45]]
    got = checks([REACH, BELOW | {"diameter": 0.45}], by_size=by_size)["manhole spacing"]
    assert got[:3] + got[-1:] == ["FAIL", 50, 45, "A-B"]


def test_a_check_gives_its_governing_value_or_says_what_it_lacks():
    got = checks([REACH, BELOW | {"ground_to": 21}], {"max_depth": 6})
    assert got["trench depth"][:5] == ["PASS", pytest.approx(3.0), 6, "m", "B-C"]
    assert got["high velocity"][0] == "no limit"
    no_levels = {"from": "A", "to": "B", "length": 50, "flow": 0.02, "slope": 0.01}
    assert checks([no_levels])["cover"][0] == "no data"


def test_the_manhole_schedule():
    branch = REACH | {"from": "S", "invert_to": 17.5, "ground_from": 19.4}
    got = design([REACH, branch, BELOW], {"drop_pipe": 0.6}, "manholes")
    assert got["manhole"] == ["A", "S", "B", "C"]
    assert got["note"] == ["head", "head", "drop pipe", "outfall"]
    assert got["depth"] == pytest.approx([1.2, 1.2, 2.2, 1.8])
    assert (got["pipes in"][2], got["pipe out"][2]) == ("A-B, S-B", "B-C")
    assert got["drop"][2] == pytest.approx(1.0)


def test_quantities_share_a_pipe_among_the_depths_that_it_passes():
    dipping = REACH | {"invert_from": 18.8, "invert_to": 17.3, "material": "PVC"}
    rows = call("SEWER_DESIGN", *arguments([dipping, OLD], None, "quantities"))[1:]
    assert rows == [
        ["pipe", 0.2, "PVC", 1.0, 1.5, pytest.approx(15), ""],
        ["pipe", 0.2, "PVC", 1.5, 2.0, pytest.approx(25), ""],
        ["pipe", 0.2, "PVC", 2.0, 2.5, pytest.approx(10), ""],
        ["manhole", "", "", 1.0, 1.5, "", 1],
    ]


def test_quantities_add_up_to_the_whole_sewer():
    reaches = [reach | {"flow": 0.05} for reach in sewers.random_tree(2, 60)]
    got = hs.sewer_design(reaches, 0.013, output="quantities", band=0.25)
    assert np.nansum(got["length"]) == pytest.approx(sum(reach["length"] for reach in reaches))
    assert np.nansum(got["number"]) == 60


def test_the_schedule_has_sizes_in_inches_where_lengths_are_in_feet():
    reach = table([REACH | {"flow": 1, "diameter": 1.5}])
    header, row = call("SEWER_DESIGN", reach, "cfs", 0.013, *[None] * 6, "schedule")
    assert dict(zip(header, row, strict=True))["size (in)"] == pytest.approx(18)


@pytest.mark.parametrize(
    "output", ["pipes", "hydraulics", "schedule", "manholes", "quantities", "checks"]
)
def test_an_empty_table_is_no_error(output):
    assert "FAIL" not in str(design([dict.fromkeys(REACH)], None, output))


def test_loads_by_population_dwellings_or_area_with_trade_and_infiltration():
    reaches = [
        {"from": "A", "to": "B", "length": 500, "population": 100, "dwellings": 999, "area": 1},
        {"from": "B", "to": "C", "length": 500, "dwellings": 40, "area": 1, "inflow": 0.002},
        {"from": "C", "to": "D", "length": 1000, "area": 2, "pumped flow": 0.01},
    ]
    rates = {"occupancy": 2.5, "density": 60, "by_length": 0.5, "by_area": 0.1}
    got = hs.sewer_loads(reaches, 216, peak_factor=4, inflow_factor=1.5, **rates)
    assert list(got["total population"]) == [100, 200, 320]
    litres = [1 + 0.25 + 0.1, 2 + 3 + 0.5 + 0.2, 3.2 + 3 + 1 + 0.4 + 10]
    assert list(1000 * got["design flow"]) == pytest.approx(litres)
    houses = [["from", "to", "houses"], ["A", "B", 40]]
    assert "give occupancy" in refusal("SEWER_LOADS", houses, "L/s", 150)


def test_infiltration_in_us_units():
    reach = [["from", "to", "length", "area", "population"], ["A", "B", 5280, 2, 0]]
    got = call("SEWER_LOADS", reach, "gpm", 100, *[None] * 8, 1440, 720)
    assert by_heading(got)["design flow"] == pytest.approx([2])


def test_giffts_peak_factor():
    assert hs.wastewater_peak_factor(0, "gifft", 64_000) == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("sewer", "code"),
    [
        *(("foul", code) for code in ("Budapest", "Rezak", "Ten States", "Water UK", "NBR 9649")),
        *(("storm", code) for code in ("Budapest", "Rezak", "HEC-22", "Water UK")),
    ],
)
def test_an_ordinary_estate_passes_each_preset_and_every_value_has_a_source(sewer, code):
    limits, by_size, sources = (
        call("SEWER_CRITERIA", code, "SI", sewer, o) for o in ("criteria", "by size", "sources")
    )
    *stated, (_, series, _, _) = sources[1:]
    assert all(source for _, value, _, source in stated if value != "")
    reaches = sewers.random_tree(4, 60, falls=(0.007, 0.015))
    for reach in reaches:
        reach["flow"] = {"foul": 3e-4, "storm": 0.005}[sewer] * len(sewers.upstream(reaches, reach))
    stock = call("STOCK_DIAMETERS", series)
    got = call(
        "SEWER_DESIGN", table(reaches), "SI", 0.013, 0, 0, 0, stock, limits, *[0] * 3, by_size
    )
    assert set(by_heading(got)["check"]) == {"PASS"}


def test_the_stock_has_the_sizes_of_the_trade():
    sizes = by_heading(call("STOCK_DIAMETERS", "uk_sewer", "L/s"))["diameter"]
    assert sizes[:6] == pytest.approx([150, 225, 300, 375, 450, 525])
