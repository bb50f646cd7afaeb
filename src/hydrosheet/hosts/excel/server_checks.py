"""Whether Python serves Excel, tried by the add-in's own route and within a time limit."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from hydrosheet.core.errors import FileError
from hydrosheet.hosts.diagnosis import Check, Status
from hydrosheet.hosts.excel import probe
from hydrosheet.hosts.excel.bundle.contents import UNZIP_AGAIN
from hydrosheet.hosts.excel.launch import START, Launch
from hydrosheet.hosts.processes import end_with_children, start

MOST_SECONDS = 120.0  # for all the trials; as long as xlwings' DLL waits for a start

_RUNTIME = "Install Microsoft's Visual C++ Redistributable (x64), or use hydrosheet's bundle."
_ANTIVIRUS = "An antivirus program or a policy may be holding it: ask that {} be allowed to run."


def server_checks(launch: Launch, dll: Path) -> Iterator[Check]:
    deadline = time.monotonic() + MOST_SECONDS
    command = [sys.executable, "-B", "-P", "-m", probe.__name__, str(dll), launch.command]
    status, said = run_until(deadline, command)
    ended = _steps(said)
    stopped = f"no answer in {MOST_SECONDS:g} s" if status is None else _last_line(said, status)
    if trouble := ended.get(probe.START, stopped):
        yield _failed_start(launch, trouble, deadline)
        return
    yield Check("Python server", Status.OK, "xlwings' DLL starts it, and it answers over COM")
    for step, name in ((probe.SCALAR, "A function"), (probe.NETWORK, "A network")):
        if trouble := ended.get(step, stopped):
            yield Check(name, Status.FAULT, trouble, _cure(launch, trouble))
        else:
            yield Check(name, Status.OK, "it gives the right value")
    if ended.get(probe.SOLVER):
        detail = "qdldl cannot load, probably for lack of MSVCP140.dll, so networks solve slower"
        yield Check("Network solver", Status.NOTE, detail, _RUNTIME)


def run_until(deadline: float, command: Sequence[str]) -> tuple[int | None, str]:
    """A program's exit status, or None if it had to be stopped, and what it printed."""
    with tempfile.TemporaryFile() as output:
        try:
            process = start(command, output, os.environ | {"PYTHONIOENCODING": "utf-8"})
        except FileError as error:
            return 1, str(error)
        status = None
        try:
            with suppress(subprocess.TimeoutExpired):
                status = process.wait(max(deadline - time.monotonic(), 0))
        finally:
            end_with_children(process)
        output.seek(0)
        return status, output.read().decode(errors="replace")


def _steps(said: str) -> dict[str, str]:
    reports = (json.loads(line) for line in said.splitlines() if line.startswith('{"step"'))
    return {report["step"]: report["trouble"] for report in reports}


def _last_line(said: str, status: int) -> str:
    line = said.strip().rpartition("\n")[2].strip()
    return line if line and not line.startswith("{") else f"it stopped with exit status {status}"


def _failed_start(launch: Launch, trouble: str, deadline: float) -> Check:
    """The DLL knows only that Python has ended. Started directly, Python says why."""
    cure = _ANTIVIRUS.format(launch.python)
    if time.monotonic() < deadline:
        status, said = run_until(deadline, [launch.python, *START])
        if status:
            trouble = _last_line(said, status)
            cure = _cure(launch, trouble)
    return Check("Python server", Status.FAULT, f"it does not start: {trouble}", cure)


def _cure(launch: Launch, trouble: str) -> str:
    if trouble.startswith(("no answer", "cannot run")):
        return _ANTIVIRUS.format(launch.python)
    if launch.bundled:
        return UNZIP_AGAIN
    if any(name in trouble for name in ("win32", "pythoncom", "pywintypes")):
        return "Close Excel and run: pip install --force-reinstall pywin32"
    if "DLL load failed" in trouble:
        return _RUNTIME
    return "Install hydrosheet with pip in a new virtual environment; then: hydrosheet install"
