"""`hydrosheet verify`, as a user runs it."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import openpyxl
import pytest
from support.books import replaced, workbook
from support.saved import UNREADABLE, run, saved

from hydrosheet.audit import batch
from hydrosheet.core.shipped import shipped
from hydrosheet.templates import legacy_sample as sample

SAMPLE = shipped("workbooks") / sample.NAME
PIPE = {"A1": "Flow (m3/s)", "B1": "Diameter (m)", "C1": "Velocity (m/s)", "A2": 0.1, "B2": 0.3}
RIGHT, WRONG = ({**PIPE, "C2": text} for text in ("=4*A2/(PI()*B2^2)", "=4*A2/PI()*B2^2"))
COMMAND = [sys.executable, "-m", "hydrosheet", "verify"]


@pytest.fixture
def verify(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("right.xlsx").write_bytes(saved(workbook(RIGHT)))
    Path("wrong.xlsx").write_bytes(saved(workbook(WRONG | {"D2": "=C2*2"})))
    return partial(run, monkeypatch, capsys, "verify")


def test_json_has_a_finding_for_each_cell_and_nothing_else_is_printed(verify):
    status, out, _ = verify("wrong.xlsx", "--json", "--report", "r.html")
    (finding,) = json.loads(out)["findings"]
    contract = {
        **{"file": "wrong.xlsx", "sheet": "S", "cell": "C2", "law": "continuity"},
        **{"verdict": "fault", "actual": pytest.approx(0.01145916)},
        "expected": pytest.approx(1.414711),
    }
    assert {key: finding[key] for key in contract} == contract
    assert all(words in finding["message"] for words in ("bracket", "1.4147", "D2"))
    assert (status, Path("r.html").exists()) == (1, True)


def test_what_cannot_be_checked_is_said_and_is_no_fault(verify):
    Path("vba.xlsx").write_bytes(workbook({"A1": "=MYLOSS(1)"}))
    status, out, _ = verify("vba.xlsx")
    assert (status, "unchecked S!A1" in out, "MYLOSS" in out) == (0, True, True)


def test_the_worst_comes_first_and_a_column_is_one_line(verify):
    before = SAMPLE.read_bytes()
    status, out, _ = verify(SAMPLE)
    starts = [" ".join(line.split()[:2]) for line in out.splitlines()[1:5]]
    assert starts[:3] == ["fault Storm!G10:G13:", "fault Pipes!E13:", "fault Main!G10:G14:"]
    assert starts[3].startswith("variant")
    assert (status, len(out.splitlines()) <= 12, SAMPLE.read_bytes()) == (1, True, before)
    assert "diameter in mm" not in out
    assert "diameter in mm" in verify(SAMPLE, "--all")[1]


@pytest.mark.parametrize(("data", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(verify, data, cause):
    Path("bad.xlsx").write_bytes(data)
    status, out, err = verify("bad.xlsx", "--report", "r.html")
    assert (status, out, Path("r.html").exists()) == (2, "", False)
    assert err.startswith(f"hydrosheet: bad.xlsx {cause}")


def test_one_bad_file_does_not_stop_a_folder(verify):
    Path("jobs/old").mkdir(parents=True)
    Path("empty").mkdir()
    shutil.move("right.xlsx", "jobs/A.XLSX")
    shutil.move("wrong.xlsx", "jobs/old/b.xlsm")
    for name in ("cut.xlsx", "~$A.xlsx", "notes.txt"):
        Path("jobs", name).write_bytes(b"PK\3\4")
    status, out, err = verify("jobs", "empty", "gone.xlsx", "--json")
    found = [(Path(f["file"]).name, f["verdict"]) for f in json.loads(out)["findings"]]
    assert (status, found) == (2, [("A.XLSX", "ok"), ("b.xlsm", "fault")])
    causes = ("cut.xlsx is damaged", "no workbook", "gone.xlsx does not exist")
    assert all(cause in line for cause, line in zip(causes, err.splitlines(), strict=True))


def test_a_file_that_kills_its_process_is_tried_alone(monkeypatch):
    def processes(paths):
        for path in paths:
            yield path, None if Path("fatal") in paths else batch.Audit(str(path))

    monkeypatch.setattr(batch, "_in_processes", processes)
    audits = batch.verify_all([Path("fatal"), Path("sound")])
    assert {a.file: "was stopped" in a.problem for a in audits} == {"fatal": True, "sound": False}


@pytest.mark.parametrize("name", ["right.xlsx", "wrong.xlsx", "nowhere/r.html"])
def test_the_report_never_takes_the_place_of_a_workbook(verify, name):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, _, err = verify("right.xlsx", "--report", name)
    assert (status, Path(name).name in err) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_workbooks_words_cannot_steer_the_terminal(verify):
    data = replaced(saved(workbook(WRONG)), "xl/workbook.xml", '"S"', '"_x001B_c&lt;b&gt;=1+1"')
    Path("[red]smile.xlsx").write_bytes(data)
    _, out, _ = verify("[red]smile.xlsx")
    assert "[red]smile.xlsx" in out
    assert "<b>=1+1'!C2" in out
    assert "\x1b" not in out


@pytest.mark.libreoffice
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_older_formats_are_read_and_converted_through_a_copy(verify, monkeypatch, capsys, kind):
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    office = [shutil.which("soffice"), profile, "--headless", "--convert-to", kind, "wrong.xlsx"]
    subprocess.run(office, capture_output=True, check=True)
    status, out, _ = verify(f"wrong.{kind}", "--json")
    (finding,) = json.loads(out)["findings"]
    assert (status, finding["file"], finding["cell"]) == (1, f"wrong.{kind}", "C2")
    status, out, _ = run(monkeypatch, capsys, "convert", f"wrong.{kind}", "-o", "new.xlsx", "--fix")
    assert (status, "=PIPE_VELOCITY(A2,B2)" in out, "drops macros" in out) == (0, True, True)


@pytest.mark.skipif(os.name == "nt", reason="it needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_stops_all_quietly(tmp_path):
    import pty

    for number in range(400):
        shutil.copy(SAMPLE, tmp_path / f"{number}.xlsx")
    screen, line = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), line)
    words = [*COMMAND, tmp_path, "--report", tmp_path / "r.html"]
    environment = os.environ | {"TERM": "xterm"}
    # A shell's background job inherits Ctrl-C as ignored; a command in a terminal does not.
    as_in_a_terminal = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        words, **streams, env=environment, start_new_session=True, preexec_fn=as_in_a_terminal
    ) as command:
        os.close(line)
        shown = b""
        while not re.search(rb"[1-9]\d/400", shown):
            shown += os.read(screen, 4096)
        os.killpg(command.pid, signal.SIGINT)
        with suppress(OSError):  # the terminal closes when the last process has gone
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert (command.returncode, b"interrupted" in shown, b"Traceback" in shown) == (
        130,
        True,
        False,
    )
    assert not (tmp_path / "r.html").exists()


def test_a_marked_copy_is_of_one_workbook_and_never_takes_its_place(verify):
    assert verify("wrong.xlsx", "--mark", "marked.xlsx")[0] == 1
    assert "bracket" in openpyxl.load_workbook("marked.xlsx")["S"]["C2"].comment.text
    assert verify("wrong.xlsx", "--mark", "wrong.xlsx")[0] == 2
    status, _, errors = verify("wrong.xlsx", "right.xlsx", "--mark", "both.xlsx")
    assert (status, "one workbook" in errors, Path("both.xlsx").exists()) == (2, True, False)
