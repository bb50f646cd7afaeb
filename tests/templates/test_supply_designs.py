"""The storage, pump, intake and well sheets, filled with other projects.

Expected values are worked here in SI with numpy, scipy and fluids, and none of our functions.
"""

from functools import cache
from math import log, pi, radians, sin

import fluids
import numpy as np
import pytest
from scipy.constants import foot, gallon, hp, inch, pound, psi
from scipy.optimize import brentq
from support.workbooks import ENGINES, calculate_many, definition, filled

pytestmark = pytest.mark.parametrize("engine", ENGINES)

G, GPM = 9.81, gallon / 60

SHARES = [2] * 6 + [7] * 3 + [4] * 8 + [8] * 3 + [2.75] * 4
TANK = {
    "units": "gpm",
    "users": [("Homes", 9000, 80), (None, None, None), ("College", 1500, 25)],
    "day.share": SHARES,
    **{"loss_factor": 1.1, "pumping_hours": 10.5, "start_hour": 21, "breakdown_hours": 4},
    **{"fire_flow": 1500, "fire_hours": 2, "peak_day_factor": 1.8, "source": "Aziz"},
    **{"shape": "rectangular", "cells": 2, "size": 90, "breadth": 50},
    **{"wall_top": 518.5, "top_water": 518, "low_water": 500.5, "floor": 500},
    **{"high_ground": 420, "network_loss": 15, "low_ground": 200},
}
CURVE = [
    (0, 260, 0, 6),
    (300, 250, 55, 7),
    (600, 225, 76, 10),
    (900, 180, 78, 16),
    (1200, 110, 60, 27),
]
CHAINAGES = np.linspace(1000, 7000, 41)
LEVELS = 1010 + (CHAINAGES - 1000) / 60
PUMP = {
    "units": "gpm",
    "pump": CURVE,
    "route": [
        (f"P{i}", x, z, {0: 6, 40: 1}.get(i), {10: 45}.get(i))
        for i, (x, z) in enumerate(zip(CHAINAGES.tolist(), LEVELS.tolist(), strict=True))
    ],
    **{"required": 1800, "pumps": 3, "speed": 0.9, "motor": 40, "temperature": 50},
    **{"sump_low": 1000, "sump_high": 1008, "pump_level": 1012, "delivery": 1120, "altitude": 1000},
    **{"suction_diameter": 8, "suction_length": 20, "suction_k": 2, "diameter": 14},
    **{"thickness": 0.3, "roughness": 0.004, "modulus": 24e6, "allowable": 21000, "stop_time": 2},
}
INTAKE = {
    "units": "cfs",
    "ports": [("High", 112, 5, 4, 2), ("Low", 103, 6, 6, 3)],
    **{"flow": 30, "low_flow": 18, "high_water": 135, "low_water": 118, "bed": 98},
    **{"source": "Aziz", "coefficient": 0.7},
    **{"diameter": 3, "length": 250, "roughness": 0.001, "minor_k": 1.5},
    **{"width": 4, "depth": 3.5, "low_depth": 3.6, "bar": 0.04, "gap": 0.1},
    **{"section": "circular", "angle": 45, "clogged": 0.2},
    **{"plan": "square", "outer": 24, "wall": 1.5, "tower_height": 40, "slab": 30},
    **{"slab_thickness": 3, "slab_level": 98, "concrete": 150},
}
WELL = {
    "units": "gpm",
    "others": [("North", 600, 400), ("Far", 9000, 900)],
    **{"demand": 450, "hours": 18, "aquifer": "confined", "rest": 40, "roof": 180, "base": 260},
    **{"conductivity": 45, "known_reach": 3000, "bore": 20, "screen": 12, "open_area": 8},
    **{"screen_top": 190, "screen_bottom": 255, "well_efficiency": 80, "intake": 90},
    **{"delivery": 120, "pump_efficiency": 75},
    **{"test_flow": 500, "near": 50, "near_drop": 17, "far": 400, "far_drop": 8},
}
NO_TOWER = "plan outer wall tower_height slab slab_thickness slab_level concrete"
VALLEY = [("Station", 0, 102.5), ("Saddle", 800, 106), ("Tank", 1800, 141.5)]
ROUTE_LEVELS = [102.5, 101.8, 99.4, 105.0, 111.5, 126.0, 141.5]
NO_TEST = dict.fromkeys(["test_flow", "near", "near_drop", "far", "far_drop"])
# A textbook problem, whose published drawdown in the well is 6.05 m.
PUBLISHED_WELL = {
    **{"units": "L/s", "demand": 100, "hours": 24, "others": [], "well_efficiency": 100},
    **{"aquifer": "confined", "rest": 2, "roof": 16, "base": 36, "bore": 500},
    **{"test_flow": 100, "near": 10, "near_drop": 4, "far": 60, "far_drop": 3},
}
PROJECTS = {
    "tank": ("storage-tank", TANK),
    "tank fed by night": ("storage-tank", {"day.supply": [3] * 6 + [None] * 17 + [1]}),
    "tank with no width": ("storage-tank", {"shape": "rectangular"}),
    "pump": ("pump-and-rising-main", PUMP),
    "weak pump": ("pump-and-rising-main", {"delivery": 169}),
    "few route points": ("pump-and-rising-main", {"route": VALLEY}),
    "protected main": ("pump-and-rising-main", {"protected": 18}),
    "intake": ("intake-and-screens", INTAKE),
    "no tower": ("intake-and-screens", dict.fromkeys(NO_TOWER.split())),
    "half a tower": ("intake-and-screens", {"concrete": None}),
    "well": ("well", WELL),
    "unconfined well": ("well", NO_TEST | {"conductivity": 20}),
    "dry well": ("well", {"conductivity": 0.5}),
    "well with no roof": ("well", {"aquifer": "confined"}),
    "published well": ("well", PUBLISHED_WELL),
    "tested well": ("well", {"demand": 45, "hours": 24}),
    "lower route": (
        "pump-and-rising-main",
        {"route.level": [level - 20 for level in ROUTE_LEVELS]},
    ),
    "knoll": (
        "pump-and-rising-main",
        {"protected": 20, "route": [*VALLEY[:1], ("Knoll", 800, 150), *VALLEY[2:]]},
    ),
    "throttled pump": (
        "pump-and-rising-main",
        {"delivery": 165, "required": 10, "min_velocity": 0.1},
    ),
}


@cache
def computed(engine):
    books = [filled(definition(name, 45), data) for name, data in PROJECTS.values()]
    return dict(zip(PROJECTS, calculate_many(books, engine), strict=True))


def project(name, engine):
    sheet = computed(engine)[name]
    assert not sheet.errors
    return sheet


def failures(sheet):
    failed = {label: note for label, (verdict, note) in sheet.checks.items() if verdict == "FAIL"}
    assert sheet["overall"] == ("FAIL" if failed else "PASS"), sheet["overall_note"]
    return failed


def agrees(sheet, rel=1e-9, **expected):
    assert {name: sheet[name] for name in expected} == pytest.approx(expected, rel=rel)


def loss(flow, diameter, length, roughness, k, viscosity=1.004e-6):
    velocity = flow / (pi / 4 * diameter**2)
    f = fluids.friction.Clamond(velocity * diameter / viscosity, roughness / diameter)
    return (f * length / diameter + k) * velocity**2 / (2 * G)


def swing(inflow, shares):
    """The range of a tank's contents, in days of demand, from its inflow in equal steps."""
    outflow = np.repeat(shares, len(inflow) // 24)
    return np.ptp(np.cumsum(inflow / inflow.sum() - outflow / outflow.sum()))


def test_storage_tank(engine):
    sheet = project("tank", engine)
    average = 1.1 * (9000 * 80 + 1500 * 25) * gallon / foot**3  # ft³ a day
    balancing = 1.8 * average * swing(np.roll(np.arange(48) < 21, 42), SHARES)
    fire = 1500 * 120 * gallon / foot**3
    required = balancing + 1.8 * average / 6 + fire
    agrees(
        sheet,
        balancing=balancing,
        required=required,
        usable=9000 * 17.5,
        economic=2 * (required / 2 / pi) ** (1 / 3),
        fire_level=500.5 + fire / 9000,
        stay=9000 * 18 / average,
        lowest_pressure=65.5,
        least_freeboard=0.3 / foot,
        max_pressure_head=120 * psi / 9810 / foot,
    )
    assert min(sheet["day.level"]) == pytest.approx(518 - balancing / 9000)
    assert required > 9000 * 17.5
    assert failures(sheet).keys() == {"Capacity", "Freeboard", "Maximum pressure"}
    assert failures(sheet)["Freeboard"] == "0.5 ft; minimum 0.9843."


def test_an_inflow_pattern_replaces_the_pumping_hours(engine):
    sheet = project("tank fed by night", engine)
    share = swing(np.array([3] * 6 + [0] * 17 + [1]), sheet["day.share"])
    agrees(sheet, balancing=1.2 * 1.15 * (630 + 28.8 + 8 + 9) * share)


def test_pump_and_rising_main(engine):
    sheet = project("pump", engine)
    viscosity, density, vapour = 1.3059e-3 / 999.7025, 999.7025, 1228.2  # 10 °C, by IAPWS-95
    rates, lifts, etas, npshrs = np.array(CURVE, dtype=float).T
    bore, wall, rough = 14 * inch, 0.3 * inch, 0.004 * inch

    def suction(gpm):
        return loss(gpm * GPM, 8 * inch, 20 * foot, rough, 2, viscosity) / foot

    def main(gpm, length=6000, k=7):
        return loss(gpm * GPM, bore, length * foot, rough, k, viscosity) / foot

    def head(each):
        return 0.81 * np.interp(each / 0.9, rates, lifts)

    def duty(pumps, sump):
        return brentq(lambda q: head(q) - (1120 - sump) - main(pumps * q) - suction(q), 1, 1080)

    cases = [(3, 1000), (3, 1008), (1, 1000), (1, 1008)]
    each = np.array([duty(*case) for case in cases])
    flows = each * [3, 3, 1, 1]
    power = 9810 * each * GPM * head(each) * foot / np.interp(each / 0.9, rates, etas / 100) / hp
    air = (fluids.ATMOSPHERE_1976(1000 * foot).P - vapour) / (density * G) / foot
    npsh = [air + sump - 1012 - suction(q) for q, (_, sump) in zip(each, cases, strict=True)]
    speed = flows[1] * GPM / (pi / 4 * bore**2)
    wave = (1000 * (1 / 2.19e9 + bore / (24e6 * psi * wall))) ** -0.5
    ahead = 7000 - CHAINAGES
    surge = np.minimum(wave * speed / G, 2 * ahead * foot * speed / (G * 2)) / foot
    grade = 1120 + np.array([main(flows[1], x, 7 if x == 6000 else 1) for x in ahead.tolist()])
    pressure = 9810 * foot * (np.maximum(grade + surge, 1008 + 0.81 * 260) - LEVELS)
    # The sheet keeps the suction pipe's friction factor at the flow required: 1e-4 of the flow.
    for name, expected in {
        "cases.flow": flows,
        "cases.power": power,
        "cases.npsh": npsh,
        "cases.npsh_needed": 0.81 * np.interp(each / 0.9, rates, npshrs),
        "route.surge": surge,
        "route.stress": pressure * (bore + wall) / (2 * wall) / psi,
    }.items():
        assert sheet[name] == pytest.approx(list(expected), rel=3e-4), name
    thrust = pressure[10] * pi / 4 * (bore + 2 * wall) ** 2 + 1000 * flows[1] * GPM * speed
    expected = 2 * thrust * sin(radians(22.5)) / (pound * 9.80665)
    assert sheet["route.thrust"][10] == pytest.approx(expected, rel=1e-3)
    agrees(sheet, wave=wave / foot, length=6000)
    failed = failures(sheet)
    vacuums = (1120 - surge < LEVELS).sum()
    assert (
        failed["Minimum pressure in a surge"]
        .partition("Not met at ")[2]
        .startswith(f"{vacuums} of 41: P0, P1")
    )
    assert (power * 1.15 > 40).all()
    assert failed["Shaft power, with its margin"].startswith(f"{1.15 * power.max():.2f} hp at ")
    assert "Flow" not in failed


def test_a_pump_that_cannot_lift_the_water_fails_and_says_why(engine):
    sheet = project("weak pump", engine)
    failed = failures(sheet)["Duty point is on the pump's curve"]
    assert failed == "2 of 4: All pumps (sump low), One pump (sump low). See the sheet Duty."
    assert "1 m short" in sheet["cases.why"][0]


def test_a_vacuum_between_the_points_of_the_route_is_found(engine):
    sheet = project("few route points", engine)
    assert min(sheet["route.lowest"]) > 0 > sheet["knee_lowest"]
    assert list(failures(sheet)) == ["Minimum pressure where the surge eases"]


def test_protection_replaces_the_surge(engine):
    sheet = project("protected main", engine)
    expected = [18 - chainage / 100 for chainage in sheet["route.chainage"]]
    assert sheet["route.surge"] == pytest.approx(expected)
    assert not failures(sheet)


def test_intake_and_screens(engine):
    sheet = project("intake", engine)
    two_g, approach = 2 * G / foot, 30 / 14
    port = (30 / (0.7 * 40)) ** 2 / two_g
    conduit = loss(30 * foot**3, 3 * foot, 250 * foot, 0.001 * foot, 1.5) / foot
    blocked = ((approach * 1.4 / 0.8) ** 2 - approach**2) / (0.7 * two_g)
    mass = 150 * (2700 + (24**2 - 21**2) * 40)
    agrees(
        sheet,
        port_area=90,
        low_approach=18 / 14.4,
        between=3,
        kirschmer=1.79 * 0.4 ** (4 / 3) * sin(pi / 4) * approach**2 / two_g,
        well_level=118 - port - conduit - blocked,
        safety=mass * pound / (1000 * (2700 + 576 * 37) * foot**3),
    )
    failed = failures(sheet)
    assert failed.pop("Safety against floating").startswith("0.8105")
    assert failed == {
        "Velocity in the ports": "0.75 ft/s at High; maximum 0.3333. Not met at 1 of 2: High",
        "Height of the ports over the bed": "2 ft at Low; minimum 4. Not met at 1 of 2: Low",
    }


def test_a_tower_is_optional_but_not_in_part(engine):
    assert not failures(project("no tower", engine))
    assert project("no tower", engine).checks["Safety against floating"] == ("n/a", "")


def test_a_confined_well_with_a_neighbour(engine):
    sheet = project("well", engine)
    cubic_feet_a_day = 1440 * gallon / foot**3
    tested = 500 * cubic_feet_a_day * log(8) / (2 * pi * 80 * 9)  # under the 45 that is typed
    per_gpm = cubic_feet_a_day / (2 * pi * tested * 80)
    alone, neighbour = 600 * per_gpm * log(3000 / (10 / 12)), 400 * per_gpm * log(3000 / 600)
    pumping = 40 + alone / 0.8 + neighbour
    agrees(
        sheet,
        alone=alone,
        pumping=pumping,
        tested=tested,
        tested_reach=50 * 8 ** (17 / 9),  # under the 3000 that is typed
        critical=2 * pi * 10 * inch * 65 * foot * (tested * foot / 86400) ** 0.5 / 15 / GPM,
        slots=600 * GPM / foot**3 / (pi * 65 * 0.08),
        screened=65 / 80,
        power=9810 * 600 * GPM * (pumping + 120) * foot / 0.75 / hp,
    )
    failed = failures(sheet)
    assert failed.keys() == {"Flow against the critical yield", "Water over the intake"}


def test_unconfined_wells_superpose_in_the_square_of_the_depth(engine):
    sheet, k = project("unconfined well", engine), 20 / 86400

    def drawdown(reach, *wells):
        spread = sum(flow / 3600 * log(reach / distance) for flow, distance in wells)
        return 27 - (27**2 - spread / (pi * k)) ** 0.5

    reach = brentq(lambda r: 3000 * drawdown(r, (60, 0.25)) * k**0.5 - r, 10, 1000)
    agrees(sheet, reach=reach, together=drawdown(reach, (60, 0.25), (60, 80), (15, 95)))


def test_a_well_gives_the_published_drawdown_from_its_pumping_test(engine):
    sheet = project("published well", engine)
    assert sheet["drawdown"] == pytest.approx(6.05, abs=0.01)
    agrees(sheet, reach=12960)


@pytest.mark.parametrize(
    ("name", "readings"),
    [("published well", {10: 4, 60: 3}), ("tested well", {10: 0.86, 50: 0.37})],
)
def test_the_cone_passes_through_both_piezometers(engine, name, readings):
    sheet = project(name, engine)
    power = 1 if name == "published well" else 2  # of the depth, to be straight against ln r
    depths = (sheet["thickness"] - np.array(sheet["cone.drop"])) ** power
    drawn = np.interp(np.log(list(readings)), np.log(sheet["cone.away"]), depths) ** (1 / power)
    assert sheet["thickness"] - drawn == pytest.approx(list(readings.values()))


def test_a_dry_well_fails_and_says_why(engine):
    assert "pumped dry" in failures(project("dry well", engine))["The aquifer yields the flow"]


def test_a_route_on_another_datum_fails_at_both_ends(engine):
    failed = failures(project("lower route", engine))
    assert failed["The route starts at the pump"].startswith("82.5 m; limits 97.5 to 107.5.")
    assert failed["The route ends at the delivery"].startswith("121.5 m; limits 134 to 144.")


def test_a_knoll_above_the_delivery_level_fails(engine):
    failed = failures(project("knoll", engine))["Minimum pressure in a surge"]
    assert failed.startswith(f"{144 - 20 * 1000 / 1800 - 150:.2f} m at Knoll; minimum 0.")


def test_a_duty_far_from_the_best_efficiency_fails(engine):
    sheet = project("throttled pump", engine)
    share = 100 * sheet["least_flow"] / 2 / 30
    assert 25 < share < 45
    failed = failures(sheet)["All pumps: share of the best-efficiency flow"]
    assert failed.startswith(f"{share:.4g} % at All pumps (sump low); limits 70 to 120.")


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("well with no roof", "Depth to the aquifer's top"),
        ("tank with no width", "Inside width"),
        ("half a tower", "Density of the concrete"),
    ],
)
def test_an_input_that_another_makes_necessary_is_named(engine, name, label):
    sheet = project(name, engine)
    assert sheet["overall"] == "INCOMPLETE"
    assert sheet["overall_note"].endswith(f"({label}) is blank, and is needed here.")
