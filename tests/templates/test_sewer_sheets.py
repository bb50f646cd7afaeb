"""The foul and storm sewer workbooks, filled with other projects and checked by hand methods."""

import math
from functools import cache

import pytest
from support import sewers
from support.workbooks import ENGINES, calculate, calculate_many, definition, filled

FOOT, ACRE, GALLON = 0.3048, 0.40468564224, 0.003785411784
METRIC = [0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]
INCHES = [12, 15, 18, 21, 24, 30, 36, 42, 48]
ROUTE = ("id", "from", "to", "length", "ground_from", "ground_to")
TOWN = sewers.random_tree(21, 300, falls=(0.002, 0.02))
ESTATE = sewers.random_tree(22, 14, falls=(0.004, 0.02))
RAIN = (6.7, -0.55)


def typed(reaches, *names, **units):
    """The route and those columns, each divided by the size of its unit if it has one."""
    return [
        {n: reach[n] / units[n] if n in units else reach[n] for n in (*ROUTE, *names)}
        for reach in reaches
    ]


def town():
    """As many reaches as there is room for, with Harmon's peak factor and Rezak's criteria."""
    loads = {"unit_demand": 130, "return_factor": 0.8, "peak_method": "harmon", "infiltration": 0.2}
    criteria = {"source": "Rezak", "min_full_velocity": None, "min_slope": 0.002, "min_cover": 1.5}
    data = {"units": "m3/h", "n": 0.012, "start": "M300", "reaches": typed(TOWN, "population")}
    return filled(definition("foul-sewer"), data | loads | criteria)


def estate(method):
    """In US units, with its own stock, and the rain in inches and hours."""
    feet = dict.fromkeys(ROUTE[3:], FOOT)
    data = {
        "units": "gpm",
        "method": method,
        "a_given": RAIN[0] * 60 ** (1 + RAIN[1]) / 25.4,
        "b": -RAIN[1],
        "i_unit": "in/h",
        "t_unit": "h",
        "inlet": 6,
        "reaches": typed(ESTATE, "area", "runoff", area=ACRE, **feet),
        "stock.own": INCHES,
        "min_diameter": 12,
        "max_velocity": 20,
        "min_full_velocity": 3,
        "max_depth_ratio": 0.8,
    }
    return filled(definition("storm-sewer", 20), data)


@cache
def computed(engine):
    books = [town(), estate("Rational"), estate("Caquot"), estate("Larger of the two")]
    names = ["town", "Rational", "Caquot", "Larger of the two"]
    return dict(zip(names, calculate_many(books, engine), strict=True))


def assert_laid_as(sheet, reaches, laid, **units):
    assert not sheet.errors
    assert sheet["pipes.id"] == [reach["id"] for reach in reaches]
    for name in (
        "flow",
        "diameter",
        "slope",
        "depth_ratio",
        "velocity",
        "invert_from",
        "invert_to",
    ):
        wanted = [laid[reach["id"]][name] / units.get(name, 1) for reach in reaches]
        assert sheet[f"pipes.{name}"] == pytest.approx(wanted, rel=1e-8), name


@cache
def town_by_hand():
    people = {r["id"]: sum(u["population"] for u in sewers.upstream(TOWN, r)) for r in TOWN}

    def flow(reach, *_):
        served = people[reach["id"]]
        return served * 0.13 * 0.8 / 86400 * (1.2 + 14 / (4 + math.sqrt(served / 1000)))

    return sewers.lay(TOWN, flow, METRIC, 0.012, 1.5, 0.002, 0.75, full_velocity=0.7)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_town_of_300_foul_reaches(engine):
    sheet, laid = computed(engine)["town"], town_by_hand()
    assert_laid_as(sheet, TOWN, laid, flow=1 / 3600, diameter=0.001)
    assert sheet["served"] == sum(reach["population"] for reach in TOWN)
    assert sheet["overall"] == "PASS"
    assert sheet.checks["Velocity is high enough"] == ("n/a", "")
    leaving, path = {reach["from"]: reach for reach in TOWN}, [{"to": "M300"}]
    while path[-1]["to"] in leaving:
        path.append(leaving[path[-1]["to"]])
    ends = ("invert_from", "invert_to")
    inverts = [laid[reach["id"]][end] for reach in path[1:] for end in ends]
    assert sheet["profile.invert"] == pytest.approx(inverts, rel=1e-10)
    assert sheet["profile.chainage"][-1] == sum(reach["length"] for reach in path[1:])


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", ["Rational", "Caquot", "Larger of the two"])
def test_a_storm_sewer_in_us_units(method, engine):
    pipes = ([size * 0.0254 for size in INCHES], 0.013, 1.2, 0.003, 0.8, 3 * FOOT)
    rational = sewers.lay(ESTATE, sewers.rational(ESTATE, *RAIN, 6, 0.013), *pipes)
    caquot = sewers.caquot(ESTATE, *RAIN)

    def flow(reach, *_):
        flows = {"Rational": rational[reach["id"]]["flow"], "Caquot": caquot[reach["id"]]}
        return flows.get(method, max(flows.values()))

    feet = dict.fromkeys(("velocity", "invert_from", "invert_to"), FOOT)
    sheet = computed(engine)[method]
    laid = sewers.lay(ESTATE, flow, *pipes)
    assert_laid_as(sheet, ESTATE, laid, flow=GALLON / 60, diameter=0.0254, **feet)
    assert sheet.checks["Every reach meets every criterion"][0] == "PASS"


@pytest.mark.parametrize("name", ["foul-sewer", "storm-sewer"])
def test_the_sample_projects_pass(name):
    assert calculate(definition(name, 15))["overall"] == "PASS"


def test_the_summary_says_what_fails_and_where():
    reaches = [
        {"id": "Top", "from": "A", "to": "B", "length": 50, "ground_from": 20, "ground_to": 19.5},
        {"id": "Hill", "from": "B", "to": "C", "length": 50, "ground_to": 26},
    ]
    reaches[0] |= {"peak_inflow": 40, "diameter": 200}
    sheet = calculate(filled(definition("foul-sewer", 15), {"reaches": reaches}))
    assert sheet["overall"] == "FAIL"
    assert {
        about: where for about, (verdict, where) in sheet.checks.items() if verdict == "FAIL"
    } == {
        "Every reach meets every criterion": "2 of 2: Top, Hill",
        "Pipes carry their flow within the depth ratio": "At Top",
        "No invert is too deep": "At Hill",
    }


@pytest.mark.parametrize(
    ("law", "capacity"),
    [
        ("Colebrook", 21.5475279),  # BM-14
        ("Bazin", 28.8550082 * math.sqrt(0.3)),  # RZ-24's first reach, from 10 ‰ to 3 ‰
    ],
)
def test_the_other_laws(law, capacity):
    reach = {"id": "R", "from": "A", "to": "B", "length": 50, "peak_inflow": 9, "slope": 0.003}
    data = {"law": law, "roughness": 0.4, "reaches": [reach]}
    sheet = calculate(filled(definition("foul-sewer", 15), data))
    assert sheet["pipes.capacity"] == pytest.approx([capacity], rel=1e-8)


def test_a_montana_pair_in_the_wrong_unit_fails_the_sheet():
    data = {"a_given": 15.35, "b": 0.45}
    sheet = calculate(filled(definition("storm-sewer", 15), data))
    assert sheet.checks["The rain of one hour is likely"][0] == "FAIL"


def test_a_loop_is_an_error_and_never_a_pass():
    reaches = [
        {"id": start, "from": start, "to": end, "length": 50, "population": 100, "slope": 0.01}
        for start, end in ("AB", "BA")
    ]
    sheet = calculate(filled(definition("foul-sewer", 15), {"reaches": reaches}))
    assert sheet["overall"] == "ERROR"
    assert "goes round in a loop" in str(sheet["reaches.link[1]"])


def test_a_misspelt_manhole_that_loses_a_branch_fails_the_sheet():
    ends = ["MH2", "MH3", "MH4", "MH5", "MH6", "MH7", "Works", "MH9", "MH44", "MH11", "MH6"]
    sheet = calculate(filled(definition("foul-sewer", 15), {"reaches.to": ends}))
    assert sheet.checks["The outfalls are as many as meant"] == ("FAIL", "At Works, MH44")
    assert sheet["overall"] == "FAIL"


@pytest.mark.parametrize(
    ("count", "named"), [(3, [0, 1, 2, 3]), (26, range(0, 27, 2))], ids=["short", "long"]
)
def test_the_long_section_names_its_manholes_or_some_from_first_to_last(count, named):
    reaches = [(f"R{at}", f"M{at}", f"M{at + 1}", 50, 90 - at, 89 - at, 100) for at in range(count)]
    sheet = calculate(filled(definition("foul-sewer", 30), {"reaches": reaches}))
    chart = sheet.layout.names.pages["Long section"].charts[0][0]
    tags = [
        (sheet[series.name].strip(), sheet[series.x], sheet[series.y])
        for series in chart.series
        if series.style == "tag"
    ]
    assert [tag for tag in tags if tag[0]] == [(f"M{at}", 50 * at, 90 - at) for at in named]
