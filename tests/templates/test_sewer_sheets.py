"""The foul and storm sewer workbooks, filled with other projects and checked by hand methods."""

import math
from functools import cache

import pytest
from support import sewers
from support.workbooks import ENGINES, calculate, calculate_many, definition, filled

import hydrosheet as hs
from hydrosheet.templates.design._sewers.checks import OF_DESIGN, OF_GRADE_LINE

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
    criteria["max_drop"] = 5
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
        "min_time": None,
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
    books = [town(), estate("Rational"), estate("Caquot"), estate("Larger of the two"), hec22()]
    names = ["town", "Rational", "Caquot", "Larger of the two", "HEC-22"]
    return dict(zip(names, calculate_many(books, engine), strict=True))


def assert_laid_as(sheet, reaches, laid, **units):
    assert not sheet.errors
    assert sheet["pipes.id"] == [reach["id"] for reach in reaches]
    tables = dict.fromkeys(("flow", "diameter", "slope", "depth_ratio", "velocity"), "pipes")
    for name, table in (tables | dict.fromkeys(("invert_from", "invert_to"), "schedule")).items():
        wanted = [laid[reach["id"]][name] / units.get(name, 1) for reach in reaches]
        assert sheet[f"{table}.{name}"] == pytest.approx(wanted, rel=1e-8), name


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
    drawn = path[1:42]
    assert sheet["run.manhole"] == [reach["from"] for reach in drawn]
    assert sheet["run.invert"][:40] == pytest.approx(
        [laid[r["id"]]["invert_from"] for r in drawn[:40]]
    )
    assert sheet["run.chainage"][-1] == sum(reach["length"] for reach in drawn[:40])
    assert sheet["measured.length.total"] == pytest.approx(sum(r["length"] for r in TOWN))
    assert sheet["measured.number.total"] == 300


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
    sheet = calculate(definition(name, 15))
    assert (sheet["overall"], sheet["warned.warning"]) == ("PASS", ["There are none."])


def test_every_check_of_the_functions_has_its_line():
    reach = [
        {"from": "A", "to": "B", "length": 9, "flow": 0.01, "invert_from": 1, "invert_to": 0.9}
    ]
    assert list(hs.sewer_design(reach, 0.013, output="checks")["check"]) == list(OF_DESIGN)
    pipes = hs.sewer_design(reach, 0.013, output="pipes")
    assert list(hs.sewer_grade_line(pipes, output="checks")["check"]) == list(OF_GRADE_LINE)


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
        # 200 mm at 1 in 100 carries 32.80 L/s full, and 0.9119 of that at three quarters.
        "Pipes carry their flow within the depth ratio": "40 L/s at Top; maximum 29.91. "
        "Not met at 1 in all.",
        # The crown is at 18.3, and 300 mm falls at the minimum slope of 0.003.
        "No invert is too deep": "8.15 m at Hill; maximum 6. Not met at 1 in all.",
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
        {"id": start, "from": start, "to": end, "length": 50, "population": 100, "ground_to": 9}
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
    manholes = [tag for tag in tags if tag[0].startswith("M")]
    assert manholes == [(f"M{at}", 50 * at, 90 - at) for at in named]
    pipe = next(tag for tag in tags if tag[0].startswith("R"))
    assert pipe[0].split("\n")[1:] == ["200 mm", "1 in 50"]


def hec22():
    """Example 9.2 as it is published, with the three criteria of the preset that it breaks."""
    minutes = [5, 10, 15, 20, 30, 40, 50, 60, 120]
    reaches = [
        ("40-41", "40", "41", 361, 370.0, 360.0, 0.64, 0.73, None, 3),
        ("41-42", "41", "42", 328, 360.0, 349.31, 0.35, 0.73, None, 2),
        ("42-43", "42", "43", 14.1, 349.31, 347.76, 0.32, 0.73, None, 2),
        ("43-44", "43", "44", 55.8, 347.76),
    ]
    data = {
        "units": "cfs",
        "rain_law": "IDF table",
        "idf": list(zip(minutes, [7.1, 5.9, 5.1, 4.5, 3.5, 3.0, 2.6, 2.4, 1.4], strict=True)),
        "time_to": "upstream end",
        "source": "HEC-22",
        "losses": "HEC-22",
        "reaches": reaches,
        "reaches.slope": [0.03, 0.03, 0.001, 0.01],
        "reaches.invert_from": [365.50, 354.07, 344.07, 331.27],
        "reaches.invert_to": [354.67, 344.23, 344.06, 330.71],
        "reaches.tailwater": [None, None, None, 333.5],
        "details": [{"reach": "41-42", "angle": 90}, {"reach": "42-43", "angle": 135}],
    }
    return filled(definition("storm-sewer", 15), data)


@pytest.mark.parametrize("engine", ENGINES)
def test_hec22_example_9_2_as_published(engine):
    sheet = computed(engine)["HEC-22"]
    assert sheet["pipes.flow"] == pytest.approx([3.3, 5.1, 6.75, 6.75], rel=0.015)
    assert sheet["pipes.diameter"] == pytest.approx([18, 18, 24, 24])
    assert sheet["grade.energy_level"] == pytest.approx([366.85, 355.85, 345.81, 333.68], abs=0.05)
    assert sheet["grade.state"][-1] == "surcharged"
    assert sheet["pipes.check"] == [
        "FAIL: manhole spacing",
        "FAIL: manhole spacing",
        "FAIL: self-cleansing, cover",
        "PASS",
    ]
    assert sheet["warned.warning"] == ["There are none."]


def sample(name, **data):
    data = {key.replace("__", "."): value for key, value in data.items()}
    return calculate(filled(definition(f"{name}-sewer", 15), data))


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("foul", {"n": None}, "(Manning's n) is blank"),
        ("foul", {"reaches__ground_from": [], "reaches__ground_to": []}, "Give the ground levels"),
        ("foul", {"reaches__dwellings": [20], "occupancy": None}, "People in each dwelling"),
        ("foul", {"details": [("F99", "yes")]}, "no such reach"),
        ("foul", {"reaches__slope": [0.5]}, "must be above 0, up to 0.35"),
        ("storm", {"reaches__area": [None, 0.95]}, "is blank, and is needed"),
        ("storm", {"inlet": 0.167}, "inlet time) must be"),
        ("storm", {"rain_law": "IDF table"}, "at least two durations"),
        ("storm", {"idf": [(5, 150), (60, 40)]}, "a table that is not used"),
    ],
)
def test_what_is_missing_or_mistyped_is_named(name, data, words):
    sheet = sample(name, **data)
    assert (sheet["overall"], words in sheet["overall_note"]) == ("INCOMPLETE", True)


def test_a_high_tailwater_floods_manholes_which_are_named():
    sheet = sample("storm", reaches__tailwater=[None] * 4 + [54.25], start="MH9", finish="MH5")
    assert sheet["run.manhole"] == ["MH9", "MH4", "MH5"]
    verdict, note = sheet.checks["No manhole floods"]
    assert (sheet["overall"], verdict) == ("FAIL", "FAIL")
    levels = zip(*(sheet[f"grade.{c}"] for c in ("manhole", "ground", "water_level")), strict=True)
    flooded = [name for name, ground, level in levels if level > ground]
    assert "MH5" in flooded
    assert note.endswith(", ".join(flooded))


def test_a_long_reach_and_a_high_drop_fail():
    reaches = [("R1", "A", "C", 900, 30, 25, 900), ("R2", "B", "C", 50, 21.2, 25, 900)]
    sheet = sample("foul", reaches=[*reaches, ("R3", "C", "D", 50, 25, 21)])
    assert sheet.checks["Manholes are close enough"][1].startswith("900 m at R1; maximum 120.")
    assert sheet.checks["No drop at a manhole is too high"][0] == "FAIL"


def test_an_estates_head_reaches_are_no_failures():
    estate = [reach | {"population": 25} for reach in sewers.random_tree(5, 40, (0.005, 0.015))]
    book = filled(definition("foul-sewer", 40), {"reaches": typed(estate, "population")})
    assert calculate(book)["overall"] == "PASS"


def test_a_changed_value_loses_the_presets_source_and_its_limits_by_size():
    reach = [("R", "A", "B", 200, 50, 50, 400)]
    preset = sample("foul", units="gpm", unit_demand=100, source="Ten States", reaches=reach)
    assert (preset["pipes.diameter"], preset["pipes.slope"]) == (pytest.approx([8]), [0.004])
    assert preset["min_diameter_note"] == "Ten States Standards (2014), 33.1"
    assert preset["min_cover_note"] == "No source: common practice"
    own = {"min_diameter": 10, "stock__own": [8, 10], "stock__own_slope": [0.005, 0.0045]}
    changed = sample(
        "foul", units="gpm", unit_demand=100, source="Ten States", reaches=reach, **own
    )
    assert (changed["min_diameter_note"], changed["pipes.slope"]) == ("Your own value", [0.0045])


def test_details_surfaces_and_flow_paths_reach_the_calculation():
    sheet = sample(
        "storm",
        reaches=[
            {"id": "S*", "from": "A", "to": "B", "length": 60, "ground_from": 9, "slope": 0.01}
        ],
        reaches__tailwater=[6],
        details=[{"reach": "S*", "n": 0.02, "material": "PE"}],
        surfaces=[("S*", "roof", 0.2, 0.9), ("S*", "lawn", 0.4, 0.3)],
        paths=[("S*", "sheet", 30.48, 0.01, 0.24), ("S*", "unpaved", 426.72, 0.01)],
        rain_2=91.44,
        time_to="upstream end",
        rain_law="a/(t+b)^c",
        **{"curve_a": 2000, "curve_b": 15, "curve_c": 0.8},
    )
    minutes = 60 * (0.296 + 0.241)  # TR-55's example 3-1, less its channel
    assert (sheet["overall"], sheet["rational.runoff"]) == ("PASS", pytest.approx([0.5]))
    assert sheet["pipes.flow"] == pytest.approx(
        [0.3 * 2000 / (minutes + 15) ** 0.8 / 0.36], rel=1e-3
    )
    assert sheet["pipes.capacity"] == pytest.approx([1000 * sewers.manning(0.4, 0.01, 0.02)[0]])
    assert sheet["schedule.material"] == ["PE"]


def test_a_run_that_cannot_be_drawn_fails_nothing():
    sheet = sample("foul", start="MH9", finish="MH2")
    assert (sheet["overall"], sheet["run.manhole"], sheet.errors) == ("PASS", [], [])
