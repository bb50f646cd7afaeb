"""Reading and writing EPANET files. EPANET itself says what each file means."""

import re
from random import Random

import pytest
from support import epanet_library, epanet_peer
from support.epanet_peer import WNTR, epanet
from support.networks import as_inp, columns, streets, with_devices
from support.steady import gap_from_epanet

from hydrosheet import HydroError
from hydrosheet.calc.networks.day.record import record
from hydrosheet.calc.networks.day.simulation import answer_at
from hydrosheet.calc.networks.tables import EXAMPLE_NODES, EXAMPLE_PIPES
from hydrosheet.files.inp.reader import parse_inp, read_inp
from hydrosheet.files.inp.writer import inp_text
from hydrosheet.files.network_file import NetworkFile
from hydrosheet.files.text import read_text

SMALL = """[TITLE]
Réseau d'essai
[JUNCTIONS]
A 10 0.3
B 12 0.5 day
C 8  0.2
D 5  0.1
[RESERVOIRS]
R 15
[TANKS]
T 50 4 1 6 10 0
[PIPES]
1 A B 800 300 120 2 Open
2 B C 600 250 110
3 A C 900 200 100 0 Open ; a comment
4 C T 400 300 130 Open
[PUMPS]
P R A HEAD lift
[VALVES]
V C D 200 PRV 12 0
[CURVES]
lift 3 45
[PATTERNS]
day 1.5 0.7 1.1
day 0.4
1 1.2
[OPTIONS]
Units MLD
[END]
"""


def more(text, base=SMALL):
    return base.replace("[END]", f"{text}\n[END]")


def heads(found):
    answer = answer_at(found.model)
    answer.require_supplied()
    return dict(zip(found.network.node_ids, answer.head.tolist(), strict=True))


def assert_as_epanet(text):
    found = parse_inp(text).with_options(friction="epanet")
    assert heads(found) == pytest.approx(epanet(text).head, abs=0.001)


SHIPPED = {path.stem: path for path in sorted(WNTR.rglob("*.inp"))}
BROKEN = {"bad_syntax", "bad_values"}


@pytest.mark.parametrize("name", sorted(SHIPPED.keys() - BROKEN - {"ky10"}))
def test_every_network_that_wntr_ships(name):
    # These two lose 229 m, on which EPANET's rounded 101.94 m³/h to the cfs makes 2.7 mm.
    bound = 0.003 if name in ("times", "bad_times") else 0.001
    assert gap_from_epanet(read_text(SHIPPED[name])) < bound


def test_both_ways_to_reach_epanet_agree(monkeypatch):
    usual = epanet(SHIPPED["Net3"])
    monkeypatch.setattr(epanet_peer, "en", epanet_library)
    other = epanet(SHIPPED["Net3"])
    assert other.head == pytest.approx(usual.head, abs=1e-6)
    assert other.flow == pytest.approx(usual.flow, abs=1e-7)


@pytest.mark.parametrize("name", ["Net1", "Net2", "Net3", "Net6", "ky4"])
def test_the_well_known_networks_are_within_1_mm_with_our_own_constants(name):
    assert heads(read_inp(SHIPPED[name])) == pytest.approx(epanet(SHIPPED[name]).head, abs=0.001)


def test_ky10_agrees_once_epanet_is_damped():
    """Undamped, EPANET stalls a 20 hp pump behind a PRV that is 23 m short of its setting."""
    text = read_text(SHIPPED["ky10"])
    assert epanet(text).flow["~@Pump-11"] == 0
    damped = epanet(re.sub(r"DAMPLIMIT\s+0", "DAMPLIMIT 0.01", text))
    # Damped, it stops short of convergence at that pump, by 1.6 mm.
    assert heads(parse_inp(text)) == pytest.approx(damped.head, abs=0.002)


FLOW_UNITS = {"CFS": 0.4, "GPM": 180, "MGD": 0.26, "IMGD": 0.2, "AFD": 0.8, "LPS": 12}
FLOW_UNITS |= {"LPM": 700, "MLD": 1, "CMH": 42, "CMD": 1000, "CMS": 0.012}


def in_units(keyword, law="H-W", roughness=None):
    size, text = FLOW_UNITS[keyword], SMALL.replace("MLD", f"{keyword}\nHeadloss {law}")
    text = text.replace("lift 3", f"lift {3 * size}")
    if list(FLOW_UNITS).index(keyword) < 5:
        text = re.sub(r" (300|250|200) ", lambda m: f" {int(m[1]) / 25} ", text)
    if roughness:
        text = re.sub(r" 1[0-3]0\b(?!\.)", f" {roughness}", text)
    return more(f"Demand Multiplier {size}\n[EMITTERS]\nB {size / 50}", text)


@pytest.mark.parametrize("keyword", FLOW_UNITS)
def test_every_flow_unit_is_read_and_written(keyword):
    text = in_units(keyword)
    assert_as_epanet(text)
    assert epanet(inp_text(parse_inp(text))[0]).head == pytest.approx(epanet(text).head, abs=0.001)


@pytest.mark.parametrize("keyword", ["LPS", "GPM", "CFS"])
@pytest.mark.parametrize(("law", "roughness"), [("D-W", 0.5), ("C-M", 0.012)])
def test_every_loss_law_is_read_and_written(keyword, law, roughness):
    text = more("[OPTIONS]\nViscosity 1.3", in_units(keyword, law, roughness))
    assert_as_epanet(text)
    assert epanet(inp_text(parse_inp(text))[0]).head == pytest.approx(epanet(text).head, abs=0.001)


@pytest.mark.parametrize("demand_factor", [1, 0.02])  # the second leaves most pipes below Re 4000
def test_darcy_weisbach_differs_only_by_epanets_approximation(demand_factor):
    pipes, nodes = streets(60, 2, sources=1)
    pipes = [pipes[0], *([*p[:3], p[3] / demand_factor, 100.0, 0.1, 2, None] for p in pipes[1:])]
    text = as_inp(pipes, nodes, f"[OPTIONS]\nDemand Multiplier {demand_factor}", "D-W")
    peer, found = epanet(text).head, parse_inp(text)
    fall, ours = nodes[-1][3] - min(peer.values()), heads(found)
    assert 0.005 < max(abs(ours[node] - peer[node]) for node in ours) < 0.03 * fall
    # EPANET takes a cubic foot for 28.317 litres, which moves its losses by 1 part in 100,000.
    again = heads(found.with_options(friction="epanet"))
    assert again == pytest.approx(peer, abs=2e-5 * fall)


@pytest.mark.parametrize(
    "extra",
    [
        "[DEMANDS]\nB 0.9 day ;shops\nB 0.8\nT 5",
        "[TIMES]\nPattern Start 7:00\nPattern Timestep 60 min",
        "[TIMES]\nPattern Timestep 0:30\nPattern Start 2.5 hours",
        "[OPTIONS]\nPattern day",
        "[OPTIONS]\nPattern missing",
        "[OPTIONS]\nDemand Multiplier 2",
        "[OPTIONS]\nPressure kPa\nSpecific Gravity 0.9",
        "[OPTIONS]\nDemand Model PDA\nMinimum Pressure 5\nRequired Pressure 60\nPressure Exp 0.7",
        "[OPTIONS]\nEmitter Exponent 1.1\n[EMITTERS]\nC 0.02",
        "[LEAKAGE]\n1 20 0.5\n4 30 0",
        "[STATUS]\n2 Closed",
        "[STATUS]\nO Q Closed",
        "[STATUS]\n2 3 Closed\n3 Open",
        "[STATUS]\nP 1.2",
        "[STATUS]\nP Closed",
        "[STATUS]\nV Open",
        "[STATUS]\nV 30",
        "[CONTROLS]\nLINK P CLOSED IF NODE T ABOVE 4\nLINK 2 CLOSED IF NODE T BELOW 3.9",
        "[CONTROLS]\nLINK P 0.9 AT TIME 0\nLINK 1 CLOSED AT TIME 0:01",
        "[CONTROLS]\nLINK V 20 AT CLOCKTIME 6:30 PM\n[TIMES]\nStart ClockTime 18:30",
        "[CONTROLS]\nLINK V OPEN AT CLOCKTIME 12 AM\nLINK 1 CLOSED AT TIME 0 DISABLED",
        "[CONTROLS]\nLINK 1 CLOSED IF NODE D BELOW 13\nLINK P CLOSED IF NODE D ABOVE 13",
        "[PUMPS]\nP2 R B HEAD lift PATTERN day",
        "[RESERVOIRS]\nR2 40 day\n[PIPES]\n5 R2 B 500 100 100",
        "[TANKS]\nfull 20 6 1 6 10 0\n[PIPES]\n5 full B 500 200 100",
        "[TANKS]\nspills 20 6 1 6 10 0 * YES\n[PIPES]\n5 spills B 500 200 100",
        "[TANKS]\nempty 80 1 1 6 10 0\n[PIPES]\n5 B empty 500 200 100",
        "[VALVES]\nV2 A C 100 PCV 40 2",
        "[VALVES]\nV2 A C 100 PCV 40 2 kv\n[CURVES]\nkv 0 0\nkv 50 80\nkv 100 100",
        "[VALVES]\nV2 A C 100 TCV 900 2\n[STATUS]\nV2 Open",
    ],
)
def test_what_stands_at_time_zero(extra):
    text = more(extra)
    assert epanet(text).head != pytest.approx(
        epanet(SMALL).head, abs=0.004
    )  # so it cannot be dropped
    assert_as_epanet(text)


def test_a_pump_of_constant_power():
    assert_as_epanet(in_units("GPM").replace("HEAD lift", "POWER 8 SPEED 1.1"))
    # EPANET 2.3.5 turns kW into hp twice over, so here the law itself is the reference.
    answer = answer_at(parse_inp(SMALL.replace("HEAD lift", "POWER 15")).model)
    assert -answer.solution.flow[4] * answer.solution.loss[4] * 9.8 == pytest.approx(15, rel=1e-3)


def test_the_pump_curves_of_epanet_1():
    assert heads(parse_inp(SMALL.replace("HEAD lift", "45 3"))) == pytest.approx(
        heads(parse_inp(SMALL))
    )
    assert heads(parse_inp(SMALL.replace("HEAD lift", "60 45 3 0.0001 6"))) == pytest.approx(
        heads(parse_inp(SMALL)), abs=1e-4
    )


def test_rules_wait_until_after_time_zero():
    text = more("[RULES]\nRULE 1\nIF TANK T LEVEL ABOVE 2\nTHEN PUMP P STATUS IS CLOSED")
    assert_as_epanet(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("case", [str, str.lower, str.upper])
def test_any_encoding_and_letter_case(tmp_path, encoding, case):
    path = tmp_path / "réseau.inp"
    path.write_bytes(case(SMALL).replace("\n", "\r\n").replace(" ", " \t").encode(encoding))
    found = read_inp(path)
    assert found.title == case("Réseau d'essai")
    assert list(heads(found).values()) == pytest.approx(
        list(epanet(SMALL).head.values()), abs=0.001
    )


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (more("[LEAKAGE]\n9 2 0.1"), 'line 30, in [LEAKAGE]: link "9" is not known'),
        (more("[HYDRANTS]\nA 2"), "section [HYDRANTS] is not supported"),
        (more("Unts LPS"), 'option "Unts LPS" is not supported'),
        (more("Units hogsheads"), 'flow unit "hogsheads" is not known'),
        (more("[JUNCTIONS]\nA 1"), 'duplicate id "A"'),
        (more("[PIPES]\nV A B 1 1 1"), 'duplicate id "V"'),
        (more("[PIPES]\n9 A Z 1 1 1"), 'unknown node "Z"'),
        (more("[PIPES]\n9 A"), '"9" has no end node'),
        (more("[PIPES]\n9 A B 100 100 0"), "line 30 (9): C must be above 0"),
        (more("[PIPES]\n9 A B 1,200 100 100"), "is ambiguous"),
        (more("[PIPES]\n9 A B nan 100 100"), 'length must be a number, not "nan"'),
        (more("[PUMPS]\n9 A B HEAD none"), 'curve "none" is not in [CURVES]'),
        (more("[DEMANDS]\nA 1 night"), 'pattern "night" is not in [PATTERNS]'),
        (more("[VALVES]\n9 A B 100 XYZ 1"), 'valve type "XYZ" is not known'),
        (SMALL[:80], "it has no [PIPES] section"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(text, reason):
    with pytest.raises(HydroError, match=re.escape(reason)):
        parse_inp(text)


def test_a_file_cut_short_says_so():
    notes = parse_inp(
        SMALL[: SMALL.index("[OPTIONS]")].replace("300", "12").replace("250", "10")
    ).notes
    assert ["cut short" in notes[0], "GPM" in notes[1]] == [True, True]


@pytest.mark.parametrize(
    "source",
    [
        *(SHIPPED[name] for name in ("Net1", "Net3", "Net6", "io")),
        with_devices(["pump 3", "pump 5", "PRV", "PSV", "FCV", "TCV", "PBV", "GPV", "emitter"], 4),
    ],
    ids=["Net1", "Net3", "Net6", "io", "devices"],
)
def test_export_then_import_gives_the_same_network(source):
    first = parse_inp(source) if isinstance(source, str) else read_inp(source)
    text = inp_text(first)[0]
    second = parse_inp(text)
    for name in first.tables.keys() - {"options", "energy", "rules"}:
        for new, old in zip(second.tables[name], first.tables[name], strict=True):
            assert new == [pytest.approx(c, rel=1e-11) if isinstance(c, float) else c for c in old]
    assert second.model.options == first.model.options
    assert second.model.pumps == first.model.pumps
    assert second.model.rules == first.model.rules
    assert second.bends == first.bends
    assert epanet(text).head == pytest.approx(epanet(source).head, abs=0.001)


def test_a_users_tables_are_exported():
    pipes = [
        [cell.replace("P", "Pipe ") if isinstance(cell, str) else cell for cell in row]
        for row in EXAMPLE_PIPES
    ]
    found = NetworkFile("[END]", "igpm", {"pipes": pipes, "nodes": EXAMPLE_NODES})
    text, notes = inp_text(found)
    assert '"Pipe 1"' in notes[0]
    assert epanet(text).head == pytest.approx(heads(found), abs=1e-3)
    assert parse_inp(text).tables["nodes"][-1][:4] == pytest.approx(["R", 50, None, 55])


@pytest.mark.parametrize(
    ("cells", "reason"),
    [({"f": 0.02}, "this network uses f"), ({"C": 100, "id": ["x" * 32]}, "too long")],
)
def test_what_epanet_cannot_hold_is_refused(cells, reason):
    pipes = columns(**{"id": ["P"], "from": "R"} | cells, to="A", length=9, diameter=99)
    with pytest.raises(HydroError, match=reason):
        inp_text(NetworkFile("", "L/s", {"pipes": pipes, "nodes": EXAMPLE_NODES[:3]}))


ODD_WORDS = (
    '0 -1 1e-300 1e30 1e999 nan "" " * : 1:2:3:4 [ ] [PIPES] ; CV OPEN A T V P day ² ٣ 1e-9 1e9'
)


def mutated(text, chance):
    lines = [line.split() for line in text.split("\n")]
    for _ in range(chance.randint(1, 3)):
        words = chance.choice(lines)
        at, way = chance.randint(0, len(words)), chance.random()
        if way < 0.15:
            del words[at:]
        elif way < 0.25:
            lines.insert(chance.randrange(len(lines)), list(words))
        else:
            words[at : at + (way < 0.9)] = [chance.choice(ODD_WORDS.split())]
    return "\n".join(map(" ".join, lines))


EVERYTHING = more(
    "Emitter Exponent 0.6\nViscosity 1\nSpecific Gravity 1\nDemand Model PDA\n"
    "Pressure Exponent 0.5\n"
    "Required Pressure 9\n[EMITTERS]\nB 0.01\n[PUMPS]\nP2 R B POWER 2 SPEED 1 PATTERN day\n"
    "P3 R C 60 45 3 20 5\nP4 R C HEAD many\n[VALVES]\nV2 A C 100 PCV 40 2 kv\nV3 A B 80 GPV kv\n"
    "V4 A B 80 FCV 1 1\nV5 B C 80 PSV 40 1\n[CURVES]\nkv 0 0\nkv 50 80\nmany 1 50\nmany 2 30\n"
    "[STATUS]\n1 2 Open\nV 15\n[DEMANDS]\nB 0.9 day\n[TIMES]\nPattern Start 1:00\n"
    "Pattern Timestep 2 hours\nStart ClockTime 3 PM\n[CONTROLS]\nLINK P 0.9 AT TIME 0\n"
    "LINK 2 CLOSED IF NODE D BELOW 3\n[COORDINATES]\nA 1 2\n[VERTICES]\n1 3 4\n"
    "[TAGS]\nNODE R elevation=3\n[LEAKAGE]\n1 1 0\n[TANKS]\nT2 50 4 1 6 9 0 kv YES\n[PIPES]\n"
    "5 T2 B 90 90 90\n[ENERGY]\nGlobal Price 1\nPump P Effic kv\nPump P Pattern day\n[RULES]\n"
    "RULE 1\nIF TANK T LEVEL < 9\nOR SYSTEM CLOCKTIME = 3 PM\nAND LINK V STATUS IS ACTIVE\n"
    "THEN VALVE V2 SETTING IS 9\nELSE PUMP P STATUS IS CLOSED\nPRIORITY 1\n[TIMES]\n"
    "Hydraulic Timestep 1\nRule Timestep 1\nReport Start 0"
)


def survives(text):
    """Whether a text is solved. Any failure but a refusal is raised."""
    try:
        found = parse_inp(text)
        inp_text(found)
        record(found.model, 1)
    except HydroError:
        return False
    return True


def test_a_damaged_file_is_read_or_refused():
    solved = sum(survives(mutated(EVERYTHING, Random(seed))) for seed in range(600))
    assert 50 < solved < 550
