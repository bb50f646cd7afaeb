"""Every word of the sewer tables that a released sheet reads, by position or by its text."""

import pytest
from support.sewers import table

from hydrosheet import call

HEADINGS = {
    "SEWER_LOADS": "id|total population|total mean flow (L/s)|peak factor|design flow (L/s)",
    "STORM_RATIONAL": "id|total area (ha)|active area (ha)|diameter (mm)|velocity (m/s)|"
    "travel time (min)|concentration time (min)|intensity (mm/h)|rational flow (L/s)|"
    "design flow (L/s)",
    "STORM_CAQUOT": "id|own flow (L/s)|total area (ha)|mean runoff|mean slope (m/m)|"
    "path length (m)|elongation|concentration time (min)|design flow (L/s)|note",
    "reaches": "id|design flow (L/s)|diameter (mm)|slope (m/m)|capacity (L/s)|full velocity (m/s)|"
    "depth ratio|velocity (m/s)|invert from (m)|invert to (m)|cover from (m)|cover to (m)|"
    "drop (m)|check",
    "profile": "manhole|reach|chainage (m)|ground (m)|crown (m)|water (m)|invert (m)",
    "summary": "item|value",
}
CHECKS = [
    *("capacity", "flow continuity", "diameter", "slope", "self-cleansing", "low velocity"),
    *("high velocity", "water depth", "cover", "trench depth", "backfall"),
]
FIRST = {"id": "P1", "from": "A", "to": "B", "length": 50, "ground_from": 20, "ground_to": 19.5}
FIRST |= {"flow": 900, "population": 100, "area": 300, "runoff": 0.1}
# A pipe that breaks every criterion at once.
WRONG = {"id": "P2", "from": "B", "to": "C", "length": 50, "ground_to": 30, "flow": 100}
WRONG |= {"diameter": 200, "invert_from": 19.2, "invert_to": 19.19, "basin_slope": 0.01}
CRITERIA = {
    **{"min_diameter": 300, "min_slope": 0.003, "max_slope": 0.05, "min_cover": 1, "max_depth": 6},
    **{"max_depth_ratio": 0.9, "min_full_velocity": 0.7, "min_shallow_velocity": 0.3, "drop": 0},
    **{"min_velocity": 3.2, "max_velocity": 3.1, "min_water_depth": 0.3},
}


def design(reaches, criteria, output):
    limits = criteria and table([criteria])
    return call("SEWER_DESIGN", table(reaches), "L/s", 0.013, 0, 0, 0, 0, limits, 0, output)


@pytest.mark.parametrize("name", HEADINGS)
def test_the_headings_and_their_order(name):
    rest = {
        "SEWER_LOADS": ("L/s", 150),
        "STORM_RATIONAL": (5.9, -0.59, 8, "L/s", 0.013),
        "STORM_CAQUOT": (5.9, -0.59, "L/s"),
    }
    result = call(name, table([FIRST]), *rest[name]) if name in rest else design([FIRST], 0, name)
    assert "|".join(result[0]) == HEADINGS[name]


def test_the_summary_has_just_these_lines_and_verdicts():
    figures = [["reaches", 2], ["length (m)", 100], ["outfalls", 1], ["outfall manholes", "C"]]
    summary = design([FIRST, WRONG], CRITERIA, "summary")[1:]
    assert summary[:4] == figures
    assert [name for name, _ in summary[4:]] == CHECKS
    assert {words for _, words in summary[4:]} == {"FAIL: P2", "FAIL: P1, P2"}
    unlimited = dict(design([FIRST], None, "summary")[5:])
    passed = {"capacity": "PASS", "cover": "PASS"}
    assert unlimited == dict.fromkeys(CHECKS, "not checked") | passed


def test_a_reachs_verdict_names_each_fault():
    assert design([FIRST], None, "reaches")[1][-1] == "PASS"
    assert design([FIRST, WRONG], CRITERIA, "reaches")[2][-1] == "FAIL: " + ", ".join(CHECKS)


def test_caquots_note_says_out_of_range():
    note = call("STORM_CAQUOT", table([FIRST]), 5.9, -0.59)[1][-1]
    assert note == "area, runoff out of range"
