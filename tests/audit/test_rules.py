"""How verdicts are settled, what a branch gets, what is safe to fix, and how much was checked."""

from pathlib import Path

import pytest
from support.legacy import write_cells
from support.legacy_books import findings_on, lines, table

from hydrosheet.audit import verify
from hydrosheet.audit.examination import settle
from hydrosheet.audit.findings import UNCHECKED, Judgment
from hydrosheet.audit.laws.catalogue import POWER_LAWS, RELATIONS
from hydrosheet.audit.verification import examine, open_book

MM_AND_M = lines(
    ["Flow", 20, "L/s"],
    ["Invert level", 31.2, "m"],
    ["Diameter", 300, "mm"],
    ["Crown level", "=B2+B3", "m"],
    ["Middle level", "=B2+B3/1000/2", "m"],
    ["Velocity", "=4*B1/1000/PI()*(B3/1000)^2", "m/s"],
    ["Cost", "=B3*7"],
)


@pytest.fixture
def book(tmp_path):
    return write_cells(tmp_path / "book.xlsx", {"S": MM_AND_M})


def test_the_worse_verdict_stands_unless_the_later_amends_it():
    ok, fault = (Judgment("manning", verdict, "", None) for verdict in ("ok", "fault"))
    unchecked = Judgment(UNCHECKED, "unsure", "", None)
    amending = Judgment("manning", "ok", "", None, amends=True)
    assert settle(ok, fault) is settle(fault, ok) is fault
    assert settle(ok, unchecked) is ok
    assert settle(fault, amending) is amending


def test_each_row_gets_the_verdict_of_its_own_branch(tmp_path):
    formula = "=IF(A#<2000,64/A#,0.055*(1+(20000*B#+10^6/A#)^(1/3)))"
    found = findings_on(
        tmp_path, table({"Re": [900, 9e4], "e/D": [1e-3] * 2, "Friction factor": formula})
    )
    assert found.is_sound("C2", "laminar")
    assert (found["C3"].law, found.faults) == ("moody", {"C3"})


def test_a_fix_of_units_is_only_suggested_and_one_of_a_bracket_is_safe(book):
    judged = examine(open_book(book)[0]).judged
    assert (judged["S", 4, 2].fix.formula, judged["S", 4, 2].is_safe_to_fix) == (
        "B2+B3/1000",
        False,
    )
    assert (judged["S", 6, 2].verdict, judged["S", 6, 2].is_safe_to_fix) == ("fault", True)


def test_the_report_counts_what_was_and_was_not_checked(book):
    assert "4 formulas: 2 checked, 1 checked for units alone, and 1 not" in verify(book).coverage()


def test_progress_is_told_and_never_goes_back(book):
    shares = []
    verify(book, lambda stage, share: shares.append(share))
    assert shares == sorted(shares)
    assert shares[0] == 0 < 0.9 < shares[-1] < 1


def test_a_name_that_hides_a_function_is_named(tmp_path):
    cells = lines(["n", 0.013], ["Looked up", '=MANNING_N("concrete")'])
    names = {"Manning_n": "=S!$B$1", "Pump_power": "=S!$B$1"}
    audit = verify(write_cells(tmp_path / "book.xlsx", {"S": cells}, names))
    (fault,) = audit.faults
    assert (fault.cell, fault.law) == ("B2", "call")
    assert "Manning_n hides the function MANNING_N" in fault.message
    assert any("Pump_power" in note for note in audit.notes)


def test_metres_under_millimetres_are_queried_at_the_input(tmp_path):
    cells = lines(
        ["Flow", 0.05, "m3/s"], ["Diameter", 0.3, "mm"], ["Velocity", "=B1/(PI()*B2^2/4)", "m/s"]
    )
    assert findings_on(tmp_path, cells).having("unsure") == {"B2"}


def test_the_manual_names_every_law():
    manual = (Path(__file__).parents[2] / "docs" / "verify.md").read_text("utf-8")
    names = {law.name for law in RELATIONS} | {law.name for law in POWER_LAWS if not law.is_inner}
    assert [name for name in sorted(names) if f"`{name}`" not in manual] == []
