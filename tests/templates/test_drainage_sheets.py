"""The pond, culvert and inlet workbooks, filled with published jobs and with careless ones."""

from functools import cache

import pytest
from support.workbooks import ENGINES, calculate, calculate_many, definition, filled

HDS5_PROBLEM_4 = {
    "units": "cfs",
    "shape": "box",
    "rise": 7,
    "span": 7,
    "barrels": 1,
    "inlet": "box wingwalls 90 or 15",
    "n": 0.012,
    "length": 200,
    "inlet_invert": 100,
    "outlet_invert": 90,
    "road_level": 116,
    "road_length": 200,
    "allowed_level": 114,
    "tailwater_from": "levels",
    **dict.fromkeys(("bed_level", "bed_width", "side_slope", "bed_slope", "bed_n")),
    "floods": [("Before", "design", 600, 93.1), ("After", "check", 1000, 94.1)],
}
_GRATE = {"location": "grade", "runoff": 0.73, "slope": 0.03, "cross_slope": 0.04}
_GRATE |= {"inlet": "P-1-7/8-4", "length": 3, "width": 2}
HEC22_EXAMPLE_7_9 = {
    "units": "cfs",
    "intensity": 7.1,
    "curb_height": 0.5,
    "gutter_width": 0,
    "depression": 0,
    "max_spread": 6.6,
    "inlets": [
        {"id": 40, "bypass_to": 41, "area": 0.64} | _GRATE,
        {"id": 41, "area": 0.35} | _GRATE,
    ],
}
# TR-55's example 6-1: a weir 4.1 ft long, and 5.9 acre-ft at 5.7 ft, should hold 360 ft³/s to 180.
# It gives no curve number or time: these give its runoff of 3.4 in, and its peak.
TR55_EXAMPLE_6_1 = {
    "units": "cfs",
    "crest": 108,
    "shown": None,
    "storms": [(25, 6, 180, "design")],
    "catchments": [("Site", "after", 75, 76.3, 9)],
    "contours": [(100, 45_100), (108, 45_100)],
    "outlets": [
        {"id": "Weir", "type": "sharp weir", "level": 100, "width": 4.1, "coefficient": 0.4}
    ],
}
JOBS = {
    "culvert": HDS5_PROBLEM_4,
    "street-inlets": HEC22_EXAMPLE_7_9,
    "detention-pond": TR55_EXAMPLE_6_1,
}


def book(name, data):
    return filled(definition(name, 8), data)


@cache
def published(engine):
    books = [book(name, data) for name, data in JOBS.items()]
    return dict(zip(JOBS, calculate_many(books, engine), strict=True))


@pytest.mark.parametrize("engine", ENGINES)
def test_hds5_problem_4(engine):
    sheet = published(engine)["culvert"]
    assert not sheet.errors
    metres = [0.3048 * level for level in sheet["floods.headwater_level"]]
    assert metres == pytest.approx([33.96, 35.508], abs=0.003)  # as recomputed for HD-02
    assert sheet["floods.tailwater_depth"] == pytest.approx([3.1, 4.1])
    assert sheet["overall"] == "FAIL"
    failed = {name for name, (word, _) in sheet.checks.items() if word == "FAIL"}
    assert failed == {"Headwater / rise", "Outlet velocity", "Depth over the road in a check flood"}


@pytest.mark.parametrize("engine", ENGINES)
def test_hec22_example_7_9(engine):
    sheet = published(engine)["street-inlets"]
    assert not sheet.errors
    assert sheet["inlets.spread"] == pytest.approx([5.99, 5.6], rel=0.01)
    assert sheet["inlets.captured"] == pytest.approx([2.39, 2.05], rel=0.02)
    assert sheet.checks["Spread"][0] == "PASS"
    assert sheet.checks["Bypass that leaves the street"][0] == "FAIL"


@pytest.mark.parametrize("engine", ENGINES)
def test_tr55_example_6_1(engine):
    sheet = published(engine)["detention-pond"]
    assert not sheet.errors
    assert sheet["storms.after"] == pytest.approx([360], rel=0.03)
    assert sheet["storms.release"] == pytest.approx([180], rel=0.1)  # the estimate allows 25 %
    assert sheet["storms.stored"] == pytest.approx([5.9 * 43560], rel=0.1)
    assert max(sheet["plotted.release"]) == sheet["storms.release"][0]


@pytest.mark.parametrize(
    ("name", "data", "word", "note"),
    [
        ("culvert", {"barrels": 1}, "FAIL", ""),
        ("culvert", {"shape": "box"}, "INCOMPLETE", "Width of a box"),
        ("culvert", {"shape": "box", "span": 1.5}, "ERROR", "is not for a box"),
        ("culvert", {"bed_level": 0.01}, "INCOMPLETE", "give a level"),
        ("culvert", {"floods.level": [53.9]}, "INCOMPLETE", 'choose "levels"'),
        ("culvert", {"floods.role": ["check"] * 3}, "INCOMPLETE", '"design" flood'),
        ("culvert", {"tailwater_from": "levels"}, "INCOMPLETE", "Tailwater level"),
        (
            "culvert",
            {"tailwater_from": "levels", "floods.level": [0.6, 0.8, 1]},
            "INCOMPLETE",
            "not a depth",
        ),
        ("street-inlets", {"inlets.bypass_to": ["N2", "N3"]}, "FAIL", ""),
        ("street-inlets", {"inlets.width": []}, "INCOMPLETE", "Width"),
        ("street-inlets", {"depression": 25}, "INCOMPLETE", "Depression"),
        ("street-inlets", {"intensity": 5.5}, "INCOMPLETE", "intensity"),
        ("detention-pond", {"contours": [(40, 600), (41, 1190)], "crest": 41.4}, "FAIL", ""),
        ("detention-pond", {"crest": 424}, "INCOMPLETE", "add contours"),
        ("detention-pond", {"storm_type": "IDF"}, "INCOMPLETE", "two rows"),
        ("detention-pond", {"outlets.level": [0.1, 0.8, 1.8]}, "ERROR", "give a level"),
        ("detention-pond", {"storms.rain": [3, 4.5, 7, 8.5]}, "INCOMPLETE", "Rain"),
        ("detention-pond", {"catchments.area": [50, 1, 5.6, 0.4]}, "INCOMPLETE", "area"),
    ],
)
def test_a_careless_job_does_not_pass(name, data, word, note):
    sheet = calculate(book(name, data))
    assert sheet["overall"] == word
    assert note in sheet["overall_note"]


def test_a_pond_for_storms_shaped_by_an_idf_table():
    data = {"storm_type": "IDF", "idf": [(5, 180), (15, 130), (60, 61), (360, 17), (1440, 5.5)]}
    sheet = calculate(book("detention-pond", data))
    assert not sheet.errors
    assert sheet["overall"] in ("PASS", "FAIL")
    assert sheet["storms.before"] < sheet["storms.after"]
