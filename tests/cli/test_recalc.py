"""`hydrosheet recalc`, as a user runs it."""

import errno
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from fluids.friction import Clamond
from support.books import SHEET_PART, STALE, Dynamic, parts, with_link, workbook

from hydrosheet.cli import main
from hydrosheet.files import limits
from hydrosheet.formulas import child_process as apart

SOUND = {"A1": "Reynolds number", "B1": 1e5, "A2": "Friction factor", "B2": "=COLEBROOK_F(B1,0)"}
FAULTY = {
    "A1": "Total",
    "B1": "=B3*2",
    "A3": "Head loss",
    "B3": "=HEADLOSS_DW(0.1,300,1000,0.0001)",
    "B5": "=IFERROR(MYLOSS(1),0)",
    "B6": "=IFERROR([1]Data!A1,0)+1",
    "B7": "=B6",
}


@pytest.fixture
def recalc(tmp_path, monkeypatch, capsys):
    """Runs the command on a workbook, and gives its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(data, *options):
        Path("in.xlsx").write_bytes(data)
        monkeypatch.setattr(sys, "argv", ["hydrosheet", "recalc", "in.xlsx", *options])
        with pytest.raises(SystemExit) as stopped:
            main()
        assert Path("in.xlsx").read_bytes() == data
        return stopped.value.code, "".join(capsys.readouterr())

    return run


def files():
    return sorted(path.name for path in Path().iterdir())


def test_results_are_told_with_their_labels_and_saved(recalc):
    data = workbook(SOUND)
    status, said = recalc(data, "-o", "out.xlsx")
    assert status == 0
    assert f"B2  Friction factor  {Clamond(1e5, 0):.6g}" in said
    saved = openpyxl.load_workbook("out.xlsx", data_only=True)["S"]["B2"].value
    assert saved == pytest.approx(Clamond(1e5, 0), rel=1e-12)
    after, changed = parts(Path("out.xlsx").read_bytes()), {SHEET_PART: b"", "xl/workbook.xml": b""}
    assert after | changed == parts(data) | changed
    assert b'<calcPr calcId="191029"/>' in after["xl/workbook.xml"]  # so Excel keeps the results


@pytest.mark.parametrize(
    "engine", ["embedded", pytest.param("libreoffice", marks=pytest.mark.libreoffice)]
)
def test_causes_come_before_their_effects_and_nothing_stale_is_saved(recalc, engine):
    data = with_link(workbook(FAULTY), "levels.xlsx")
    status, said = recalc(data, "--engine", engine, "-o", "out.xlsx")
    assert status == 1
    errors = said.partition("Errors\n")[2].splitlines()
    assert errors[0].startswith("  S!B3 (Head loss): #NUM! diameter 300 m")
    assert errors[1:3] == ["      " + FAULTY["B3"], "      and therefore S!B1"]
    assert errors[3].startswith('  S!B6: not computed: it needs the file "levels.xlsx"')
    assert "S!B5: not computed: the function MYLOSS is not known" in said
    assert "2 cells with an error, 3 cells not computed" in said
    assert str(STALE) not in said
    saved = openpyxl.load_workbook("out.xlsx", data_only=True)["S"]
    assert [saved[f"B{row}"].value for row in (1, 3, 5, 6, 7)] == ["#NUM!"] * 2 + [None] * 3


@pytest.mark.libreoffice
def test_libreoffice_stands_in_only_for_what_it_can_compute(recalc):
    cells = {
        "A1": '=DECIMAL("FF",16)',
        "A2": "=A1+1",
        "C1:C2": Dynamic("={1;2;3}"),
        "E1": "=SUM(C:C)",
    }
    status, said = recalc(workbook(cells), "--engine", "libreoffice", "-o", "out.xlsx")
    saved = openpyxl.load_workbook("out.xlsx", data_only=True)["S"]
    assert [saved[cell].value for cell in ("A2", "C1", "E1")] == [256, None, None]
    assert status == 1
    assert "now needs C1:C3" in said


def test_a_method_used_outside_its_range_is_a_warning(recalc):
    status, said = recalc(
        workbook({"A1": "=COLEBROOK_F(100000,0.08)", "A2": "=COLEBROOK_F(100000,0.09)"})
    )
    assert status == 0
    assert "S!A1: relative_roughness 0.08" in said.partition("Warnings")[2]
    assert "likewise S!A2" in said


def test_a_long_table_is_shown_by_its_ends_unless_all_is_asked_for(recalc):
    data = workbook({"A1": "Square"} | {f"A{row}": f"={row}^2" for row in range(2, 201)})
    short, whole = recalc(data)[1], recalc(data, "--all")[1]
    assert all(text in short for text in ("Square", "A200  40000", "rows 22 to 197 are left out"))
    assert "A100  10000" in whole
    assert "A100" not in short


def test_text_cannot_command_the_terminal(recalc):
    said = recalc(workbook({"A1": "[red]<b>\x1b[2J", "B1": "=1+1"}))[1]
    assert "[red]<b> [2J  2" in said


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("in.xlsx", "never overwritten"),
        ("no/out.xlsx", "does not exist"),
        ("kept.xlsx", "read-only"),
    ],
)
def test_a_target_that_must_not_be_written(recalc, target, cause):
    Path("kept.xlsx").touch(0o444)
    status, said = recalc(workbook(SOUND), "-o", target)
    assert (status, files()) == (2, ["in.xlsx", "kept.xlsx"])
    assert cause in said


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), "No space left"),
        (KeyboardInterrupt(), "nterrupted"),
    ],
)
def test_a_full_disk_or_an_interrupt_leaves_no_output(recalc, monkeypatch, mishap, cause):
    write = Path.write_bytes

    def half_written(path, data):
        if path.name == "in.xlsx":
            return write(path, data)
        write(path, data[:100])
        raise mishap

    monkeypatch.setattr(Path, "write_bytes", half_written)
    status, said = recalc(workbook(SOUND), "-o", "out.xlsx")
    assert status not in (0, 1)
    assert cause in said
    assert files() == ["in.xlsx"]


@pytest.mark.parametrize(
    ("engine", "cause"),
    [
        ("import os; os._exit(3)", "the embedded engine stopped"),
        ("raise MemoryError", "not enough memory"),
        # It reads its request, as the engine does: Windows would wait for that with no limit.
        ("import sys, time; sys.stdin.buffer.read(); time.sleep(60)", "limit of 2 seconds"),
    ],
)
def test_an_engine_that_crashes_or_hangs_gives_a_message(recalc, monkeypatch, engine, cause):
    monkeypatch.setattr(apart, "_COMMAND", [sys.executable, "-c", engine])
    monkeypatch.setattr(limits, "MOST_SECONDS", 2.0 if "sleep" in engine else 60.0)
    status, said = recalc(workbook(SOUND), "-o", "out.xlsx")
    assert (status, files()) == (2, ["in.xlsx"])
    assert cause in said
    assert "Traceback" not in said


def test_an_unreadable_file_from_a_real_process(tmp_path):
    (tmp_path / "cut.xlsx").write_bytes(workbook(SOUND)[:900])
    command = [sys.executable, "-m", "hydrosheet", "recalc", "cut.xlsx"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("hydrosheet: cut.xlsx is damaged: it is cut short")
