"""Each button of the ribbon, from its VBA callback through to Python and back."""

import dataclasses
import os
import re
from pathlib import Path

import pytest
from lxml import etree, html
from pyopenvba.apps.excel import Range
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, NOTHING, VBAArray
from pyopenvba.interpreter._runtime import Slot
from support.fake_excel import Control, FakeExcel

from hydrosheet.cells.catalogue import functions
from hydrosheet.templates.catalogue import templates


@pytest.fixture
def excel(tmp_path, monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Local é"))
    return FakeExcel()


@pytest.fixture
def explain(excel, monkeypatch):
    """The model cannot call VBA from a formula, so calculating makes the calls given here."""

    def clicked(address, *calls):
        def calculate(cells):
            for caller, name, args in calls:
                excel.this_cell = excel.range(caller)
                excel.call(name, *args)

        spec = dataclasses.replace(Range._vba_members["calculate"], getter=calculate)
        monkeypatch.setitem(Range._vba_members, "calculate", spec)
        excel.range(address).vba_get("Select")
        [message] = excel.click("HsExplainCell")
        return message

    return clicked


def test_explain_shows_the_working_of_that_cell_alone(explain):
    pipe, dependant = (0.1, 0.3, 1000.0, 0.0001), ("H9", "COLEBROOK_F", (1e5, 0.0))
    message = explain("H1", ("H1", "HEADLOSS_DW", pipe), dependant)
    assert message.startswith("H1\n\nHEADLOSS_DW = ")
    assert "velocity = 1.41471 m/s" in message  # 0.1 / (π/4 · 0.3²)
    assert "COLEBROOK_F =" not in message


def test_explain_gives_the_reason_for_an_error(explain):
    assert "is it in mm?" in explain("H1", ("H1", "HEADLOSS_DW", (0.1, 300.0, 1000.0, 0.0001)))
    assert "roughness is missing" in explain("H1", ("H1", "HEADLOSS_DW", (0.1, 0.3, 1000.0)))


def test_explain_in_an_array_gives_the_working_of_the_selected_row(excel, explain):
    flows = excel.cells([[0.1], [0.2], [0.3]])
    excel.range("H1:H3").vba_set("FormulaArray", "=HEADLOSS_DW(A1:A3,0.3,1000,0)")
    message = explain("H2", ("H1:H3", "HEADLOSS_DW", (flows, 0.3, 1000.0, 0.0)))
    assert "Row 2, column 1" in message
    assert "velocity = 2.82942 m/s" in message


def test_explain_says_when_there_is_nothing_to_explain(excel, explain):
    assert explain("H1") == "H1 calls no hydrosheet function."
    excel.range("H1").vba_set("Formula", "=COLEBROOK_F(1,2)")
    assert "click Restart Python" in explain("H1")
    assert excel.dll.starts == []


def test_restart_forgets_a_failed_start_and_recalculates(excel):
    excel.dll.trouble = "no Python"
    assert excel.call("COLEBROOK_F", 1000.0, 0.0).code == "#N/A"
    [message] = excel.click("HsRestartPython")
    assert "no Python" in message
    assert "hydrosheet doctor" in message
    excel.dll.trouble = ""
    assert f"{len(functions())} functions" in excel.click("HsRestartPython")[0]
    assert (excel.call("COLEBROOK_F", 1000.0, 0.0), excel.full_calculations) == (0.064, [True])
    running = excel.dll.server
    excel.click("HsRestartPython")
    assert not running.alive


def test_the_menu_offers_every_template(excel):
    content = Slot(EMPTY)
    excel.run("HsTemplateMenu", Control(), content)
    menu = etree.fromstring(content.value)
    assert menu.tag == "{http://schemas.microsoft.com/office/2009/07/customui}menu"
    assert menu.xpath("*/@tag") == list(templates())
    assert set(menu.xpath("*/@onAction")) == {"HsNewFromTemplate"}
    assert len(set(menu.xpath("*/@id"))) == len(menu)


def test_new_from_template_adds_a_workbook_from_a_copy(excel, monkeypatch):
    books, added = type(excel.app.application.workbooks_), []
    spec = dataclasses.replace(
        books._vba_members["add"], getter=lambda _, path: added.append(path) or excel.book
    )
    monkeypatch.setitem(books._vba_members, "add", spec)
    assert excel.click("HsNewFromTemplate", "tour") == []
    assert Path(added[0]).read_bytes() == templates()["tour"].path.read_bytes()
    assert "is not known" in excel.click("HsNewFromTemplate", "gone")[0]
    assert len(excel.dll.starts) == 1  # a refusal is not taken for a crash


def test_the_reference_has_every_function_and_no_dead_link(excel):
    assert excel.click("HsShowReference") == []
    page = html.fromstring(Path(excel.dll.pages[0]).read_text(encoding="utf-8"))
    ids = set(page.xpath("//h2/@id"))
    assert ids >= {name.lower() for name in functions()}
    assert set(page.xpath("//a/@href")) <= {"#", *(f"#{name}" for name in ids)}


@pytest.fixture
def slip(excel):
    """An unsaved Darcy-Weisbach sheet: one right formula, and one that lacks the 2 of 2g."""
    rows = [["Friction factor f", "Length (m)", "Diameter (m)", "Velocity (m/s)", "Head loss (m)"]]
    excel.cells(
        [*rows, [0.02, 800, 0.25, 1.3, None], [None] * 5, *rows, [0.03, 500, 0.2, 1.1, None]]
    )
    excel.range("E2").vba_set("Formula", "=A2*B2/C2*D2^2/(2*9.81)")
    excel.range("E5").vba_set("Formula", "=A5*B5/C5*D5^2/9.81")


def copies(tmp_path):
    return list(tmp_path.glob("*/hydrosheet/excel/copies/*"))


@pytest.mark.usefixtures("slip")
def test_verify_reports_on_the_workbook_as_it_stands(excel, tmp_path):
    [summary] = excel.click("HsStartJob", "verify")
    assert re.search(r"\b1 fault", summary)
    report = Path(excel.dll.pages[0]).read_text(encoding="utf-8")
    assert ("E5" in report, "copies" in report) == (True, False)
    assert copies(tmp_path) == []


@pytest.mark.usefixtures("slip")
def test_convert_opens_a_converted_copy_and_never_overwrites(excel, tmp_path):
    target, offered = tmp_path / "réseau converted.xlsx", []
    excel.choose_file = lambda *offer: offered.append(offer) or str(target)
    [summary] = excel.click("HsStartJob", "convert")
    assert offered == [(f"{excel.book.name} converted.xlsx", "Excel workbook (*.xlsx),*.xlsx")]
    opened = excel.app.workbooks()[-1]
    assert (opened.name, summary[:16]) == (target.name, "1 cell rewritten")
    assert excel.opened == [(0, 2)]  # no links followed; macros only as the user's settings allow
    assert "HEADLOSS_" in excel.app.sheet(1, workbook=opened).formula("E2")
    assert excel.range("E2").vba_get("Formula") == "=A2*B2/C2*D2^2/(2*9.81)"
    assert (excel.security, excel.app.application.vba_get("EnableEvents")) == (1, True)
    before = target.read_bytes()
    assert "exists already" in excel.click("HsStartJob", "convert")[0]
    assert (target.read_bytes(), copies(tmp_path)) == (before, [])


def test_without_a_click_the_ribbons_python_is_out_of_reach(excel, tmp_path):
    with pytest.raises(VBARuntimeError, match="no attribute 'copy_path'"):
        excel.run("AskPython", NOTHING, "copy_path", VBAArray([(0, 0)], items=["a.xlsx"]))
    excel.run("ShowPage", "page.html", NOTHING)
    assert (list(tmp_path.iterdir()), excel.dll.pages) == ([], [])


def test_cancelling_convert_does_nothing(excel, tmp_path):
    assert (excel.click("HsStartJob", "convert"), copies(tmp_path)) == ([], [])


@pytest.mark.usefixtures("slip")
def test_a_job_never_makes_excel_wait_and_shows_its_progress(excel):
    application = excel.app.application
    excel.run("HsStartJob", Control("verify"))
    assert [name for name, _ in excel.dll.requests] == ["protocol", "copy_path", "start_job"]
    assert "click Cancel" in application.vba_get("StatusBar")
    assert (len(excel.due), excel.dll.messages) == (1, [])
    refusal, summary = excel.click("HsStartJob", "convert")
    assert ("still at work" in refusal, "1 fault" in summary) == (True, True)
    assert application.vba_get("StatusBar") is False


@pytest.mark.usefixtures("slip")
def test_cancel_stops_a_job_and_leaves_no_file(excel, tmp_path):
    assert excel.click("HsCancelJob") == ["There is nothing to cancel."]
    excel.choose_file = lambda *offer: str(tmp_path / "copy.xlsx")
    excel.run("HsStartJob", Control("convert"))
    assert excel.click("HsCancelJob") == ["Cancelled. No file was written."]
    assert (list(tmp_path.glob("*.xlsx")), copies(tmp_path), excel.due) == ([], [], [])
    assert excel.app.application.vba_get("StatusBar") is False


@pytest.mark.usefixtures("slip")
def test_a_file_that_appears_while_a_job_runs_is_not_overwritten(excel, tmp_path):
    target = tmp_path / "copy.xlsx"
    excel.choose_file = lambda *offer: str(target)
    excel.run("HsStartJob", Control("convert"))
    target.write_text("mine")
    assert "exists already" in excel.wait()[0]
    assert (target.read_text(), copies(tmp_path)) == ("mine", [])


def test_a_job_that_is_refused_says_why_and_frees_the_ribbon(excel, tmp_path):
    excel.save_copy = lambda book, target: Path(target).write_text("not a workbook")
    excel.choose_file = lambda *offer: str(tmp_path / "copy.xlsx")
    [reason] = excel.click("HsStartJob", "convert")
    assert reason.startswith(f"{excel.book.name}.xlsx ")
    assert (excel.run("JobIsRunning"), copies(tmp_path)) == (False, [])


@pytest.mark.usefixtures("slip")
@pytest.mark.parametrize(("job", "word"), [("mark", "marked"), ("share", "shared")])
def test_a_marked_or_shared_copy_is_saved_and_opened(excel, tmp_path, job, word):
    excel.range("G1").vba_set("Formula", "=HEADLOSS_HW(0.1,0.3,1000,130)")
    excel.choose_file = lambda name, kinds: str(tmp_path / name)
    [summary] = excel.click("HsStartJob", job)
    opened = excel.app.workbooks()[-1]
    assert opened.name == f"{excel.book.name} {word}.xlsx", summary
    assert ("HEADLOSS_HW" in excel.app.sheet(1, workbook=opened).formula("G1")) == (job == "mark")


@pytest.mark.usefixtures("slip")
def test_an_addin_of_the_first_release_still_verifies_and_converts(excel, tmp_path):
    def ask(action, *request):
        request = VBAArray([(0, len(request) - 1)], items=list(request))
        refusal, *answer = excel.run("AskPython", Control(), action, request).items
        assert refusal == ""
        return answer

    def copy():
        excel.save_copy(excel.book, path := ask("copy_path", "a.xlsx")[0])
        return path

    summary, report = ask("verify", copy())
    assert ("1 fault" in summary, Path(report).is_file()) == (True, True)
    target, _ = ask("converted_name", "a.xlsx", str(tmp_path))
    assert ask("convert", copy(), target)[0].startswith("1 cell rewritten")
    assert Path(target).is_file()


def test_a_copy_that_a_closed_excel_left_is_deleted_on_a_later_day(excel, tmp_path):
    folder = tmp_path / "Local é/hydrosheet/excel/copies"
    for name in ("old", "running"):
        (folder / name / "input").mkdir(parents=True)
    os.utime(folder / "old", (0, 0))
    excel.run("HsStartJob", Control("verify"))
    excel.click("HsCancelJob")
    assert copies(tmp_path) == [folder / "running"]
