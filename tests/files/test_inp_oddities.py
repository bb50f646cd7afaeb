"""Odd files that EPANET runs, and the few on which it is wrong."""

import pytest
from support.epanet_peer import epanet

from hydrosheet import HydroError
from hydrosheet.calc.networks.day.simulation import answer_at
from hydrosheet.files.inp.reader import parse_inp, read_inp
from hydrosheet.files.inp.writer import inp_text

BASE = """[JUNCTIONS]
A 0 10
B 0 0
{nodes}
[RESERVOIRS]
R 50
[PIPES]
1 R A 1000 200 120
2 A B 100 200 120
{more}
[OPTIONS]
Units {units}
[END]
"""
TWIN = "twin R A 1000 100 120\n"


def text_of(more="", nodes="", units="LPS"):
    return BASE.format(more=more, nodes=nodes, units=units)


def solved(text):
    """The heads by node, and everything that the user is told."""
    found = parse_inp(text).with_options(friction="epanet")
    answer = answer_at(found.model)
    heads = dict(zip(found.network.node_ids, answer.head.tolist(), strict=True))
    return heads, " ".join([*found.notes, *answer.shortages(), *answer.warnings()])


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (text_of("3 R A 10 300 0.25"), "line 10 (3): C is under 1"),
        (
            text_of("3 B C 10 300 2540\n[OPTIONS]\nHeadloss D-W", "C 0 0").replace(" 120", " 0.1"),
            "(3): roughness is too large",
        ),
        (text_of("1.0 B 1 90 90 90\n01 1 1.0 90 90 90", "1 0 1\n1.0 0 2"), ""),
        (text_of("3 R B 1000 200"), "3: no roughness is given"),
        (
            text_of("3 R B", units="GPM").replace(" 200 ", " 8 "),
            "3: no length, diameter or roughness",
        ),
        (text_of("[PUMPS]\nU R B HEAD K 0.12\n[CURVES]\nK 10 20"), 'the last word, "0.12"'),
        (text_of("[VALVES]\nV B C 200 GPV K\n[CURVES]\nK 5 10\nK 10 30\nK 20 60", "C 0 10"), ""),
        (text_of("[VALVES]\nV B C 30000 TCV 1e11", "C 0 10"), "over 20 m wide"),
        (text_of("3 B C 1e7 25000 1 1e11", "C 0 10"), "over 20 m wide"),
        (
            text_of(
                f"{TWIN}[CONTROLS]\nLINK 1 CLOSED AT CLOCKTIME 6\n[TIMES]\nStart Clock Time 6 AM"
            ),
            "",
        ),
        (
            text_of("[PUMPS]\nU R B HEAD K\n[CURVES]\nK 10 20\n[CONTROLS]\nLINK U 75 AT TIME 9"),
            "rpm",
        ),
    ],
)
def test_it_gives_epanets_heads_and_says_what_is_odd(text, told):
    heads, said = solved(text)
    assert heads == pytest.approx(epanet(text).head, abs=0.001)
    assert told in said


LONG_LINE = " ".join(["1"] * 45 + ["2"])


@pytest.mark.parametrize(
    ("more", "meant", "told"),
    [
        ("[CONTROLS]\nLINK 1 CLOSED IF NODE R ABOVE 1000", "", "EPANET 2.3.5 acts on it whatever"),
        ("[CONTROLS]\nLINK 1 CLOSED IF NODE A ABOVE 10 DISABLED", "", ""),
        (
            "[CONTROLS]\nLINK 1 CLOSED AT CLOCKTIME 8:10\n[TIMES]\nStart ClockTime 8:10",
            "[STATUS]\n1 Closed",
            "",
        ),
        (f"[PATTERNS]\n1 {LONG_LINE}\n[TIMES]\nPattern Start 45:00", "[PATTERNS]\n1 2", ""),
        (
            "[VALVES]\nV R B 50 PCV 75 2 K\n[CURVES]\nK 25 10\nK 50 30",
            f"[VALVES]\nV R B 50 TCV {2 / 0.65**2}",
            "",
        ),
    ],
)
def test_where_epanet_has_a_bug_it_gives_what_the_file_means(more, meant, told):
    heads, said = solved(text_of(TWIN + more))
    assert heads == pytest.approx(epanet(text_of(TWIN + meant)).head, abs=0.001)
    assert heads != pytest.approx(epanet(text_of(TWIN + more)).head, abs=0.01)
    assert told in said


def test_an_exported_clock_time_is_one_that_epanet_reads_right():
    text = text_of(
        f"{TWIN}[CONTROLS]\nLINK 1 CLOSED AT CLOCKTIME 8:10\n[TIMES]\nStart ClockTime 8:10"
    )
    assert epanet(inp_text(parse_inp(text))[0]).head == pytest.approx(solved(text)[0], abs=0.001)


@pytest.mark.parametrize(("demand", "told"), [(0, "and so with no head"), (3, "reservoir or tank")])
def test_an_island_is_named_and_the_rest_is_solved(demand, told):
    heads, said = solved(text_of("3 C D 100 200 120", f"C 0 0\nD 0 {demand}"))
    assert "nodes C, D: cut off" in said
    assert said.endswith(told)
    assert heads == pytest.approx(
        epanet(text_of()).head | dict.fromkeys("CD", float("nan")), abs=0.001, nan_ok=True
    )


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (
            text_of("[PUMPS]\nU B C POWER 15", "C 0 0.05"),
            "U, a pump of constant power, would lift the water over 10 km",
        ),
        (
            text_of("3 T A 9 99 99").replace("[PIPES]", "[TANKS]\nT 40 12 0 5 10 0\n[PIPES]"),
            "(T): the tank is above its maximum level",
        ),
        (text_of("[VALVES]\nV B C 200 PSV 49.1", "C 0 10"), "V: cannot hold its setting"),
    ],
)
def test_what_cannot_be_is_said(text, told):
    assert told in solved(text)[1]


def test_a_fault_that_has_no_part_at_time_zero_waits_for_a_run():
    found = parse_inp(text_of("[RULES]\nRULE 1\nIF TANK X LEVEL < 1\nTHEN PIPE 1 STATUS IS CLOSED"))
    assert found.flaws == ['line 12, in [RULES]: unknown node "X"']


def test_what_a_copy_lacks_is_named():
    found = parse_inp(text_of("[QUALITY]\nA 1\n[CONTROLS]\nLINK 1 CLOSED AT TIME 1 DISABLED"))
    assert found.losses() == ["not kept: [QUALITY]; disabled controls"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Węzeł1", "cp1250"),
        ("Křižovatka", "cp1250"),
        ("节点1", "gbk"),
        ("節點一", "big5"),
        ("配水池1", "shift_jis"),
        ("Узел1", "cp1251"),
        ("Château", "cp1252"),
    ],
)
def test_ids_in_a_code_page_are_recognised_and_noted(tmp_path, name, encoding):
    (path := tmp_path / "a.inp").write_bytes(text_of().replace("B ", f"{name} ").encode(encoding))
    found = read_inp(path)
    assert found.network.node_ids[1] == name
    assert "--encoding" in found.notes[0]


def test_an_encoding_can_be_named(tmp_path):
    (path := tmp_path / "a.inp").write_bytes(text_of().replace("B ", "절점 ").encode("euc-kr"))
    found = read_inp(path, "euc-kr")
    assert (found.network.node_ids[1], found.notes) == ("절점", [])
    for encoding, reason in (("utf-8", "is not in utf-8"), ("klingon", "is not known")):
        with pytest.raises(HydroError, match=reason):
            read_inp(path, encoding)
