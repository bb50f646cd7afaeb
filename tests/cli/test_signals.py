"""A command that is ended from outside leaves no process behind, and no part of its output."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from support.books import SHEET_PART, STALE, replaced, workbook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

# 2^60 calls, which no engine finishes.
ENDLESS = {"twice": "=_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n=0,1,twice(_xlpm.n-1)+twice(_xlpm.n-1)))"}
# A program and its child, started as LibreOffice is.
WITH_CHILDREN = """
from hydrosheet.hosts.libreoffice.office import run
run(["/bin/sh", "-c", "sleep 600 & sleep 600"], 600)
"""
INTERRUPTED_WHILE_LOADING = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Interrupter:
    def find_spec(name, *_):
        if name in ("numpy", "typer"):
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Interrupter)
runpy.run_module("hydrosheet", run_name="__main__")
"""


def working_in(folder):
    """The living processes whose current folder it is, by their command lines."""
    found = {}
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if (entry / "cwd").readlink() == folder:
                found[int(entry.name)] = (entry / "cmdline").read_bytes().decode()
    return found


def engine_is_running(commands):
    return any("child_process" in command for command in commands)


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def end(folder, arguments, number, once_running):
    """Run Python, send the signal to it alone, and wait until all that it started has gone."""
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, stderr=subprocess.PIPE)
    try:
        eventually(lambda: once_running(list(working_in(folder).values())))
        process.send_signal(number)
        eventually(lambda: not working_in(folder))
        return process.communicate()[1].decode()
    finally:
        for left in working_in(folder):
            os.kill(left, signal.SIGKILL)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_the_engine_ends_with_recalc(tmp_path, name):
    (tmp_path / "in.xlsx").write_bytes(workbook({"A1": "=twice(60)"}, names=ENDLESS))
    arguments = ["-m", "hydrosheet", "recalc", "in.xlsx", "-o", "out.xlsx"]
    said = end(tmp_path, arguments, getattr(signal, name), engine_is_running)
    assert "Traceback" not in said
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_the_workers_end_with_verify(tmp_path, name):
    for file in ("a.xlsx", "b.xlsx"):  # with no saved value, so that verify has to compute it
        data = workbook({"A1": "=twice(60)"}, names=ENDLESS)
        (tmp_path / file).write_bytes(replaced(data, SHEET_PART, f"<v>{STALE}</v>", ""))
    arguments = ["-m", "hydrosheet", "verify", "a.xlsx", "b.xlsx"]
    said = end(tmp_path, arguments, getattr(signal, name), engine_is_running)
    assert "Traceback" not in said


def test_another_program_and_its_children_end_when_we_are_killed(tmp_path):
    def are_running(commands):
        return {"sleep", "/bin/sh"} <= {c.split("\0")[0] for c in commands} and "KILL" in str(
            commands
        )

    assert end(tmp_path, ["-c", WITH_CHILDREN], signal.SIGKILL, are_running) == ""


def test_ctrl_c_while_the_libraries_load_prints_no_traceback():
    command = [sys.executable, "-c", INTERRUPTED_WHILE_LOADING, "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")
