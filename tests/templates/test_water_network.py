"""The water network sheet, filled with another project and checked against EPANET."""

import pytest
from support.epanet_peer import epanet, epanet_run
from support.networks import streets
from support.workbooks import ENGINES, calculate, definition, filled

FOOT, GPM = 0.3048, 0.003785411784 / 60

# A pumped village in US units: node, ground, water level, point demand, steady demand.
NODES = [
    (1, 100, 100),
    (2, 105),
    (3, 140, None, 20),
    (4, 150),
    (5, 130, None, None, 35),
    (6, 60),
    (7, 55),
    (8, 255, 270),
]
# Pipe, from, to, length, diameter, C, weight
PIPES = [
    ("a", 2, 3, 1500, 10, 130, 0),
    ("b", 3, 4, 1200, 8, 120, 1),
    ("c", 3, 5, 1000, 6, 120, 2),
    ("d", 4, 5, 1400, 6, 110, 1),
    ("e", 6, 7, 900, 4, 140, 1),
    ("f", 8, 4, 800, 8, 130, 0),
]
PROJECT = {
    "units": "gpm",
    "population": 2000,
    "growth": 0.02,
    "years": 20,
    "unit_demand": 90,
    "loss_factor": 1.1,
    "day_factor": 1.6,
    "min_factor": 0.3,
    "level_range": 12,
    "peak_factor": 2.2,
    "fire_node": 5,
    "fire_flow": 1000,
    "failed": "e",
    "failure_factor": 0.8,
    "temperature": 55,
    "source": "Lectures",
    "min_velocity": 0.1,
    "nodes": NODES,
    "pipes": [(*pipe[:5], None, pipe[5], None, None, pipe[6]) for pipe in PIPES],
    "devices": [
        {"id": "P", "type": "pump", "start": 1, "end": 2, "flow": 400, "head": 180},
        {"id": "V", "type": "PRV", "start": 5, "end": 6, "pressure_head": 120},
    ],
    "path": "1, 7",
    "pattern": [(0, 0.5), (8, 1.25)],
    "tanks": [(8, 50, 285, 276)],
    "controls": [("P", "closed", 8, None, 280), ("P", "open", 8, 277)],
    "prices": [(None, None, size, 10 * size) for size in (4, 6, 8, 10)],
    "fittings": [("Hydrants", 5, 3000)],
}
PEAK_DAY = 2000 * 1.02**20 * 90 * 1.1 * 1.6 / 1440
# Half of each pipe's weighted length goes to each end, out of 5,500 ft.
SHARES = {2: 0, 3: 600 + 1000, 4: 600 + 700, 5: 1000 + 700, 6: 450, 7: 450}


def as_inp(factor, rise=0, fire=0, without=()):
    demands = {n: factor * (PEAK_DAY * share / 5500 + 20 * (n == 3)) for n, share in SHARES.items()}
    demands[5] += 35 + fire
    lines = [
        "[JUNCTIONS]",
        *(f"{n} {NODES[n - 1][1]} {q}" for n, q in demands.items() if n not in without),
    ]
    lines += ["[RESERVOIRS]", f"1 {100 + rise}", f"8 {270 + rise}", "[PIPES]"]
    lines += [" ".join(map(str, pipe[:6])) for pipe in PIPES if pipe[2] not in without]
    lines += ["[PUMPS]", "P 1 2 HEAD K", "[CURVES]", "K 400 180"]
    return "\n".join([*lines, "[VALVES]", f"V 5 6 4 PRV {120 * 0.4333}", ""])


def by_epanet(*args, **named):
    return epanet(as_inp(*args, **named))


def day_by_epanet():
    text = as_inp(1).replace("8 270\n", "[TANKS]\n8 255 21 15 30 50 0\n")
    text += f"[DEMANDS]\n5 {PEAK_DAY * SHARES[5] / 5500}\n5 35 steady\n"
    text += "[PATTERNS]\nsteady 1\n1 0.5 1.25 1.25\n[TIMES]\nPattern Timestep 8\n"
    return epanet_run(
        f"{text}[CONTROLS]\nLINK P CLOSED IF NODE 8 ABOVE 25\nLINK P OPEN IF NODE 8 BELOW 22"
    )


def sample(**typed):
    return calculate(filled(definition("water-network", 20), typed))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_pumped_village_in_us_units(engine):
    sheet = calculate(filled(definition("water-network", 20), PROJECT), engine)
    assert not sheet.errors
    assert sheet["peak_day"] == pytest.approx(PEAK_DAY)
    peers = {
        "minimum": by_epanet(0.3, rise=12),
        "peak": by_epanet(2.2),
        "fire": by_epanet(1, fire=1000),
        "failure": by_epanet(0.8, without=[7]),
    }
    for state, peer in peers.items():
        pressures = [
            peer.head[str(n)] / FOOT - z if str(n) in peer.head else "" for n, z, *_ in NODES
        ]
        assert sheet[f"pressures.{state}_pressure"] == pytest.approx(pressures, abs=0.01)
        flows = [peer.flow.get(pipe[0], 0) / GPM for pipe in PIPES]
        assert sheet[f"flows.{state}_flow"] == pytest.approx(flows, abs=0.1)
    assert sheet["profile.chainage"] == [0, 0, 1500, 2500, 2500, 3400]
    along = [peers["fire"].head[node] / FOOT for node in "123567"]
    assert sheet["profile.fire_head"] == pytest.approx(along, abs=0.01)
    residual = by_epanet(1, fire=sheet["hydrants.own"][4]).head["5"] - 130 * FOOT
    assert residual == pytest.approx(
        15, abs=0.01
    )  # the lecture notes' least pressure head in a fire
    assert sheet["Design!cost"] == pytest.approx(sum(10 * p[3] * p[4] for p in PIPES) + 15000)
    day = day_by_epanet()
    levels = [state.head["8"] / FOOT for state in day.states.values()]
    assert sheet["hourly.level"] == pytest.approx(levels, abs=0.01)
    assert sheet["daily.lowest"][6] == pytest.approx(
        min(state.head["7"] for state in day.states.values()) / FOOT - 55, abs=0.01
    )
    assert sheet["used"] == pytest.approx(day.energy["P"] * 0.75 / 0.72, rel=1e-3)
    assert sheet["overall"] == "FAIL"
    assert sheet.checks["Pressure at each node"] == ("FAIL", "1 of 6: 7")
    assert sheet["outcomes.check"][3] == "FAIL: no supply at 7"


def failing(sheet):
    return {name for name, (word, _) in sheet.checks.items() if word == "FAIL"}


def test_a_tighter_criterion_fails_the_sample():
    sheet = sample(max_velocity=1.05)
    assert sheet.checks["Velocity and gradient in each pipe"] == ("FAIL", "1 of 13: Main")
    assert sheet.checks["Velocity at the peak"][1].startswith("1.083 m/s at Main; maximum 1.05")


def test_slow_pipes_a_missing_price_and_a_stale_path_are_only_advice():
    sheet = sample(min_velocity=0.9, prices=[(None, None, 100, 62)], path="X, Y", fittings=[])
    assert (sheet["overall"], sheet.errors) == ("PASS", [])
    assert sum(word == "ADVICE" for word, _ in sheet.checks.values()) == 3
    assert sheet["Design!cost"] == pytest.approx(62 * (370 + 370 + 310 + 360 + 280))


@pytest.mark.parametrize(
    ("typed", "checks"),
    [
        (
            {"devices": [("Pump", "pump", "Works", "Outlet", 24, 43)]},
            {"Tanks recover by the end of the day"},
        ),
        ({"pattern": [(0, 0.04)]}, {"The pattern's factors average 1"}),
        ({"pattern": [(0, 0.8), (7, 5), (8, 0.85)]}, {"Pressure head at the worst hour"}),
        (
            {"controls": [("Pump", "closed", None, None, None, 0)]},
            {
                "No tank runs empty",
                "Tanks recover by the end of the day",
                "Every node has a supply all day",
            },
        ),
    ],
)
def test_a_day_that_goes_wrong_fails(typed, checks):
    sheet = sample(survey="no", **typed)
    assert (sheet["overall"], failing(sheet)) == ("FAIL", checks)


@pytest.mark.parametrize(
    "typed",
    [
        {"tanks": [("Tank", 16, 6, 4)]},
        {"tanks": [("Tower", 16, 82, 80)]},
        {"controls": [("Pump", "open", "Tank", 3)]},
        {"pattern": []},
    ],
)
def test_a_day_that_is_wrongly_typed_is_incomplete(typed):
    assert sample(survey="no", **typed)["overall"] == "INCOMPLETE"


def test_it_holds_300_pipes_with_the_day_turned_off():
    pipes, nodes = streets(300, 1)
    town = {
        "nodes": [(name, ground or 70, head) for name, ground, _, head in nodes[1:]],
        "pipes": [(*pipe[:5], None, pipe[5]) for pipe in pipes[1:]],
        "devices": [],
        "fire_node": "J3-3",
        "failed": None,
        "run_day": "no",
    }
    sheet = calculate(filled(definition("water-network"), town))
    assert (sheet.errors, len(sheet["flows.peak_flow"])) == ([], 300)
    assert sheet["overall"] in ("PASS", "FAIL")
    assert sheet["outcomes.state"][3] == "No failure"
    assert sheet.checks["Pressure head at the worst hour"][0] == "n/a"


def test_it_says_when_a_name_is_wrong():
    wrong = sample(fire_node="Z")
    assert wrong["overall"] == "ERROR"
    assert any('unknown node "Z"' in error for error in wrong.errors)
