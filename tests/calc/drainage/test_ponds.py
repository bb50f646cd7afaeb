"""Ponds, against HEC-22, Chow's example, SWMM, exact solutions and conservation."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from support import swmm_structures as swmm
from support.calls import column, gives, refuses, spread, warns
from support.drainage import by_heading, flat

from hydrosheet import call

# Chow, Maidment and Mays, example 8.2.1
OUTFLOWS = [0, 3, 8, 17, 30, 43, 60, 78, 97, 117, 137, 156, 173, 190, 205, 218, 231, 242, 253, 264]
POND = [["stage", "storage", "outflow"]]
POND += [[at / 2, 21780 * at, flow] for at, flow in enumerate([*OUTFLOWS, 275])]
FLOWS = [*range(0, 360, 60), *range(360, 0, -40), *[0] * 7]
INFLOW = [["time", "flow"], *([10 * at, flow] for at, flow in enumerate(FLOWS))]
CONTOURS = [["stage", "area"], [0, 4000], [3, 7000], [8, 13000]]
HEADINGS = ["type", "level", "diameter", "width", "height", "angle", "coefficient", "tailwater"]


def outlets(*rows):
    return [HEADINGS, *([row.get(name) for name in HEADINGS] for row in rows)]


def summary(*args):
    result = call(*args)
    assert isinstance(result, list), result
    return {name.split(" (")[0]: value for name, value in result[1:]}


def test_hec22_volumes():
    for depth, volume in {3.28: 16548, 5.25: 31503, 6.56: 43906}.items():  # example 10.4
        gives("BASIN_VOLUME", ("rectangle", depth, 85, 43, "cfs", 3), volume, 5e-4)
    areas = [0, 490, 1740, 4290, 6880, 10320, 12830, 15500, 19870]  # example 10.6
    contours = [["elevation", "area"], *([278 + at, area] for at, area in enumerate(areas))]
    gives("POND_STORAGE", (286, contours, "cfs", "average"), 61985)


def test_volumes_against_geometry():
    cone = [["stage", "area"], [12, 9 * np.pi * 4], [10, 0], [11, 9 * np.pi]]
    gives("POND_STORAGE", (11.5, cone), np.pi / 3 * 4.5**2 * 1.5)
    volume, _ = quad(lambda z: np.pi / 4 * (20 + 6 * z) * (8 + 6 * z), 0, 2)
    gives("BASIN_VOLUME", ("ellipse", 2, 20, 8, "SI", 3), volume)
    gives("BASIN_VOLUME", ("pipe", 0.6, 50, 1.2), 50 * np.pi * 0.36 / 2)


def test_hec22_outlets():
    orifice = outlets({"type": "orifice", "level": 0, "diameter": 0.49})  # example 10.10
    flows = flat(call("POND_OUTFLOW", column(0.7, 2, 3.3, 6.6), orifice, "cfs"))
    assert flows == pytest.approx([0.61, 1.2, 1.59, 2.29], abs=0.005)
    riser = outlets({"type": "riser", "level": 0, "diameter": 1.74})  # example 10.11
    flows = flat(call("POND_OUTFLOW", column(0.33, 0.66, 1.31), riser, "cfs"))
    assert flows == pytest.approx([3.5, 9.2, 13.1], rel=0.015)


@pytest.mark.parametrize(
    ("outlet", "flow"),
    [  # by the textbook forms in feet, at a head of 2 ft
        ({"type": "weir", "width": 4}, 3.33 * 4 * 2**1.5),
        ({"type": "contracted weir", "width": 4}, 3.33 * 3.6 * 2**1.5),
        ({"type": "spillway", "width": 4}, 2.65 * 4 * 2**1.5),
        ({"type": "v-notch", "angle": 90}, 2.49 * 2**2.5),
        ({"type": "weir", "width": 4, "tailwater": 1}, 3.33 * 4 * 2**1.5 * (1 - 0.5**1.5) ** 0.385),
        ({"type": "slot", "width": 2, "height": 0.5, "tailwater": 1}, 0.6 * 64.4**0.5),
    ],
)
def test_each_outlet(outlet, flow):
    gives("POND_OUTFLOW", (2, outlets(outlet | {"level": 0}), "cfs"), flow, 2e-3)


@pytest.mark.parametrize("tailwater", [None, 0.1, 0.25, 0.9])
def test_outflow_never_falls_as_the_water_rises(tailwater):
    sizes = {
        "orifice": {"diameter": 0.3},
        "slot": {"width": 0.5, "height": 0.3},
        "contracted weir": {"width": 0.2},
        "v-notch": {"angle": 30},
        "riser": {"diameter": 0.6},
    }
    for name, size in sizes.items():
        table = outlets({"type": name, "level": 0, "tailwater": tailwater} | size)
        flows = flat(call("POND_OUTFLOW", column(*np.linspace(0, 3, 601)), table))
        assert flows[0] == 0 <= np.diff(flows).min()


def test_chows_example():
    routed = by_heading(call("POND_ROUTING", INFLOW, POND, "cfs"))
    expected = [0, 2.4, 17.1, 61.1, 123.2, 182.2, 230.3, 259.3, 270.0, 267.4, 254.9, 235.2]
    expected += [206.9, 168.5, 124.1, 79.8, 48.6, 32.7, 22.8, 16.2, 12.6, 9.8]
    assert routed["outflow"] == pytest.approx(expected, abs=0.051)
    assert max(routed["stage"]) == pytest.approx(9.77, abs=0.005)
    assert "Warning" not in call("HS_EXPLAIN", "POND_ROUTING", INFLOW, POND, "cfs")
    figures = summary("POND_ROUTING", INFLOW, POND, "cfs", "summary")
    assert figures["inflow volume"] == pytest.approx(360 * 150 * 60 / 2)
    assert figures["volume error"] == pytest.approx(0, abs=1e-6)


def test_an_orifice_and_a_weir_against_swmm(tmp_path):
    inflow = list(
        zip(range(0, 181, 3), np.interp(range(0, 181, 3), [0, 30, 90], [0, 25, 0]), strict=True)
    )
    model = swmm.pond_model(
        inflow,
        CONTOURS[1:],
        "[OUTFALLS]\nO -5 FREE\nO2 -5 FREE\n[ORIFICES]\nA P O SIDE 0 0.6\n"
        "[WEIRS]\nB P O2 TRANSVERSE 4 3.33\n[XSECTIONS]\nA CIRCULAR 1 0 0 0\nB RECT_OPEN 4 3 0 0\n",
    )
    table = outlets(
        {"type": "orifice", "level": 0, "diameter": 1}, {"type": "weir", "level": 4, "width": 3}
    )
    rating = call("POND_RATING", CONTOURS, table, "cfs", "average")
    ours = summary("POND_ROUTING", [["time", "flow"], *inflow], rating, "cfs", "summary")
    peaks = swmm.pond_peaks(tmp_path, model, 180, "AB")
    assert (ours["maximum stage"], ours["peak outflow"]) == pytest.approx(peaks, rel=0.005)


def test_random_ponds_follow_an_ode_solver_and_conserve_volume():
    ranges = {"area": (20, 5000), "orifice": (0.05, 0.6), "peak": (0.02, 1), "step": (1, 60)}
    for area, orifice, peak, step in zip(*spread(4, 15, **ranges), strict=True):
        table = outlets(
            {"type": "orifice", "level": 0, "diameter": orifice},
            {"type": "weir", "level": 1, "width": 4},
        )
        rating = call("POND_RATING", [["stage", "area"], [0, 0], [0.3, area], [2, 2 * area]], table)
        times, flows = step * np.arange(12), peak * np.array([0, 0.3, 1, 0.6, 0.2, *[0] * 7])
        inflow = [["time", "flow"], *zip(times, flows, strict=True)]
        _, _, storages, outflows = np.transpose(rating[1:])

        def filling(t, s, series=(times, flows), curve=(storages, outflows)):
            return 60 * (np.interp(t, *series) - np.interp(s, *curve))

        peer = solve_ivp(filling, times[[0, -1]], [0], "LSODA", times, max_step=step / 4, rtol=1e-7)
        expected = np.interp(peer.y[0], storages, outflows)
        routed = by_heading(call("POND_ROUTING", inflow, rating))
        assert routed["outflow"] == pytest.approx(expected, abs=0.02 * expected.max())
        figures = summary("POND_ROUTING", inflow, rating, "SI", "summary")
        assert abs(figures["volume error"]) < 0.001 * figures["inflow volume"]
        assert figures["peak outflow"] <= peak * (1 + 1e-12)


def test_a_coarse_step_is_divided_and_named():
    linear = [["stage", "storage", "outflow"], [0, 0, 0], [2, 1200, 2]]  # it lags by 10 minutes
    steady = [["time", "flow"], [0, 1], [30, 1], [45, 1], [120, 1]]
    routed = by_heading(call("POND_ROUTING", steady, linear))
    assert routed["outflow"] == pytest.approx(1 - np.exp(-np.array(routed["time"]) / 10), abs=0.01)
    warns("POND_ROUTING", (steady, linear), "too coarse")


def test_a_pumped_pond_passes_what_comes_until_the_pump_is_beaten():
    pumped = [["stage", "storage", "outflow"], [0, 0, 0.5], [2, 2000, 0.5]]
    inflow = [["time", "flow"], *([t, max(1 - abs(t - 30) / 30, 0)] for t in range(90))]
    routed = by_heading(call("POND_ROUTING", inflow, pumped))
    assert routed["outflow"][:15] == pytest.approx(routed["inflow"][:15])
    assert max(routed["storage"]) == pytest.approx(0.5 * 30 * 60 / 2)


def test_the_units_of_a_us_pond_report():
    pond = [["Elev (ft)", "Storage (ac-ft)", "Discharge (cfs)"]]
    pond += [[100 + z, volume / 43560, q] for z, volume, q in POND[1:]]
    inflow = [["Time (hr)", "Inflow (cfs)"], *([t / 60, q] for t, q in INFLOW[1:])]
    peak = summary("POND_ROUTING", inflow, pond, "cfs", "summary")["peak outflow"]
    assert peak == pytest.approx(270, abs=0.05)


def test_a_permanent_pool():
    wet = [["stage", "storage", "outflow"], [0, 0, 0], [1, 5000, 0], [2, 6000, 1]]
    inflow = [["time", "flow"], *([t, 0.5] for t in range(300))]
    assert by_heading(call("POND_ROUTING", inflow, wet, "SI", None, 1))["stage"][
        -1
    ] == pytest.approx(1.5)
    warns("POND_ROUTING", (inflow, wet), "permanent pool")


def test_faults_are_named():
    refuses("POND_ROUTING", (INFLOW, POND[:12], "cfs"), "overtops at 45 minutes")
    warns("POND_ROUTING", (INFLOW[:6], POND, "cfs"), "still rising")
    refuses("POND_ROUTING", ([*INFLOW, [5, 0]], POND, "cfs"), "must be later", "#VALUE!")
    increments = [POND[0], *([z, 21780, q] for z, _, q in POND[1:])]
    refuses("POND_ROUTING", (INFLOW, increments, "cfs"), "whole volume")
    acre_feet = [POND[0], *([z, z, q] for z, _, q in POND[1:])]
    assert "acre-ft" in call("HS_EXPLAIN", "POND_ROUTING", INFLOW, acre_feet, "cfs")
    hours = [INFLOW[0], *([minutes / 60, flow] for minutes, flow in INFLOW[1:])]
    warns("POND_ROUTING", (hours, POND, "cfs"), "if they are hours")
    warns("POND_ROUTING", (INFLOW[:4], [POND[0], *POND[2:]], "cfs"), "floor missing")
    inches = outlets({"type": "orifice", "level": 0, "diameter": 4})
    warns("POND_OUTFLOW", (2, inches, "cfs"), "check its unit")
    refuses("POND_OUTFLOW", (2, outlets({"type": "weir", "level": 0})), "needs a width", "#VALUE!")
    weir = outlets({"type": "weir", "level": 0, "width": 3, "coefficient": 3.33})
    refuses("POND_OUTFLOW", (2, weir, "cfs"), "8.02 in feet")
    high = [["stage", "area"], [100, 400], [102, 900]]
    refuses(
        "POND_RATING", (high, outlets({"type": "weir", "level": 1, "width": 3})), "give a level"
    )


DURATIONS = np.array([5, 15, 60, 240, 1440])
MONTANA = (column(*DURATIONS), column(*(400 * DURATIONS**-0.6)))


def test_the_critical_storm_of_montanas_law_has_a_closed_form():
    found = summary("CRITICAL_STORM", *MONTANA, 0.6, 3, "SI", 0.04)
    duration = (0.04 * 360 / (1.8 * 400 * 0.4)) ** (-1 / 0.6)  # where the inflow's growth is 0.04
    assert found["duration"] == pytest.approx(duration, rel=2e-3)
    assert found["storage"] == pytest.approx(0.04 * 60 * duration * 0.6 / 0.4, rel=1e-6)
    refuses("CRITICAL_STORM", (*MONTANA, 0.6, 3, "SI", 0.005), "add longer ones")
    refuses("CRITICAL_STORM", (*MONTANA, 0.6, 3), "either release or pond")


def test_routing_a_constant_release_gives_the_formulas_storage():
    pumped = [["stage", "storage", "outflow"], [0, 0, 0.04], [2, 2000, 0.04]]
    routed = summary("CRITICAL_STORM", *MONTANA, 0.6, 3, "SI", 0, 12, pumped)
    formula = summary("CRITICAL_STORM", *MONTANA, 0.6, 3, "SI", 0.04, 12)
    assert routed["storage"] == pytest.approx(formula["storage"], rel=1e-3)
    assert routed["stage"] == pytest.approx(formula["storage"] / 1000, rel=1e-3)


STORMS = [["id", "rain", "allowed"], ["2 years", 3, 1.5], ["100 years", 7, None]]
SITE = [
    ["state", "area", "CN", "tc"],
    ["before", 5, 70, 30],
    ["after", 5, 88, 12],
]
STRUCTURE = outlets(
    {"type": "orifice", "level": 1, "diameter": 0.5}, {"type": "weir", "level": 5, "width": 2}
)


def test_a_design_is_its_functions_in_a_chain():
    peaks = by_heading(call("POND_DESIGN", STORMS, SITE, CONTOURS, STRUCTURE, "II", "cfs"))
    storm = call("SCS_STORM", 7, "II", "cfs")
    before, after = (call("SCS_HYDROGRAPH", storm, *row[1:], "cfs", 1.5) for row in SITE[1:])
    rating = call("POND_RATING", CONTOURS, STRUCTURE, "cfs", None, 200)
    routed = summary("POND_ROUTING", after, rating, "cfs", "summary", 1)
    assert peaks["allowed"] == pytest.approx([1.5, max(by_heading(before)["flow"])])
    got = [peaks[name][1] for name in ("after", "release", "water level", "spilled")]
    assert got == pytest.approx(
        [routed["peak inflow"], routed["peak outflow"], routed["maximum stage"], 0]
    )
    drawn = by_heading(
        call("POND_DESIGN", STORMS, SITE, CONTOURS, STRUCTURE, "II", "cfs", "hydrographs")
    )
    assert len(drawn["time"]) <= 120
    assert max(drawn["release"]) == peaks["release"][1]
    runoff = call("SCS_RUNOFF", 7, 88, "cfs") * 5 * 3630
    assert 60 * np.trapezoid(drawn["after"], drawn["time"]) == pytest.approx(runoff, rel=0.02)


def test_a_bypass_and_a_spill_are_in_the_release():
    site = [*SITE[:2], ["after", 4, 88, 12], ["bypass", 1, 88, 12]]
    small = [["stage", "area"], [0, 100], [2, 100]]
    peaks = by_heading(call("POND_DESIGN", STORMS, site, small, STRUCTURE, "II", "cfs"))
    assert peaks["release"] == pytest.approx(peaks["after"])
    assert min(peaks["spilled"]) > 0


def test_the_drain_time_of_a_tank_is_torricellis():
    tank = [["stage", "area"], [0, 1000], [3, 1000]]
    orifice = outlets({"type": "orifice", "level": -0.025, "diameter": 0.05})
    site = [SITE[0], ["after", 2, 100, 5]]
    idf = [["duration", "intensity"], [5, 200], [30, 100]]
    storms = [STORMS[0], ["short", 80, 1]]
    peaks = by_heading(
        call("POND_DESIGN", storms, site, tank, orifice, "IDF", "SI", None, None, idf)
    )
    depth = peaks["water level"][0]
    assert depth == pytest.approx(1.6, rel=0.01)
    seconds = 2000 * (1 - 0.1**0.5) * depth**0.5 / (0.6 * np.pi / 4 * 0.05**2 * 19.62**0.5)
    assert peaks["drain time"][0] == pytest.approx(seconds / 3600, rel=2e-3)
