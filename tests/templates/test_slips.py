"""Slips that would otherwise pass, each typed or pasted into a sample project that passes."""

from functools import cache

import pytest
from support.workbooks import ENGINES, calculate_many, definition, filled

UNLIKELY = "is an unlikely size: check its unit."
# The sheet, what is typed, and the overall remark or the one check that fails.
INCOMPLETE = [
    ("well", {"pump_efficiency": 0.7}, "Efficiency of the pump must be from 1 to 100."),
    ("well", {"least_screened": 70}, "Minimum share of the aquifer screened must be from 0 to 1."),
    ("well", {"others.rate": [60, -15]}, "Flow must be 0 or more."),
    ("well", {"fastest": 30}, "in the slots is far from its preset: check its unit."),
    ("storage-tank", {"fire_flow": 17}, f"Fire flow {UNLIKELY}"),
    ("storage-tank", {"size": -9.5}, "must be above 0."),
    ("intake-and-screens", {"slab_thickness": 2500}, f"Thickness of the slab {UNLIKELY}"),
    ("intake-and-screens", {"ports.across": [2.4, 2.4, 2400]}, f"Width {UNLIKELY}"),
    ("intake-and-screens", {"plan": "round"}, "Shape in plan is not one of its choices."),
    ("pump-and-rising-main", {"allowable": 8000}, f"Allowable hoop stress {UNLIKELY}"),
    ("pump-and-rising-main", {"motor_margin": 0.15}, "must be from 1 to 3."),
    (
        "foul-sewer",
        {"min_diameter": 0.3},
        "Minimum diameter is far from its preset: check its unit.",
    ),
    ("foul-sewer", {"source": "Nine States"}, "Preset from is not one of its choices."),
    ("rainfall", {"record.depth_2": [-999]}, "15 min (mm) must be above 0."),
    ("rainfall", {"fits.duration": [1, 2, 3, 4, 6, 24]}, "for 2 hours type 120"),
    ("water-network", {"pipes.roughness": [0.0001] * 12}, f"Roughness {UNLIKELY}"),
    ("water-network", {"growth": 1.4}, "Growth each year must be from -0.1 to 0.2."),
    ("well", {"far_drop": None}, "far piezometer is blank, and is needed here."),
    ("well", {"far_drop": 0.859}, "too nearly equal to give a radius of influence."),
    ("well", {"far_drop": 1.2}, "and have the greater drawdown."),
    ("pump-and-rising-main", {"motor": 30000}, "times the shaft power: check its unit."),
    (
        "pump-and-rising-main",
        {"route.chainage": [0, 0.26, 0.64, 1.05, 1.38, 1.62, 1.8]},
        "Give chainages in the unit of the levels.",
    ),
    ("intake-and-screens", {"slab_level": 82}, "The slab must be under the lowest water."),
]
FAILING = [
    ("pump-and-rising-main", {"pump_level": 2.5, "most_offset": 101}, "Suction lift"),
    ("water-network", {"fire_node": "B", "fire_flow": 22}, "Fire flow at every node in use"),
]


@cache
def computed(engine):
    slips = [*INCOMPLETE, *FAILING]
    rows = {"rainfall": 30, "water-network": 14}
    books = [filled(definition(name, rows.get(name, 12)), data) for name, data, _ in slips]
    return dict(zip(map(str, slips), calculate_many(books, engine), strict=True))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("slip", INCOMPLETE, ids=lambda slip: f"{slip[0]} {slip[1]}")
def test_a_mistyped_input_is_named(slip, engine):
    sheet = computed(engine)[str(slip)]
    assert sheet["overall"] == "INCOMPLETE"
    assert sheet["overall_note"].replace(") ", " ").endswith(slip[2])


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("slip", FAILING, ids=lambda slip: f"{slip[0]} {slip[1]}")
def test_a_slip_that_only_other_inputs_show_fails_a_check(slip, engine):
    sheet = computed(engine)[str(slip)]
    assert sheet["overall"] == "FAIL"
    assert [label for label, (word, _) in sheet.checks.items() if word == "FAIL"] == [slip[2]]
