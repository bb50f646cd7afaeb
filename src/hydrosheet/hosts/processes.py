"""Starting another program, and ending it with all that it started."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from hydrosheet.core.errors import FileError

# It joins the program's group, and ends the group if our end of its pipe closes: so the program
# does not outlive us even if we are killed outright.
_GUARD = ("/bin/sh", "-c", "read line; kill -s KILL 0")
_guards: dict[subprocess.Popen[bytes], subprocess.Popen[bytes]] = {}


def start(
    command: Sequence[str | Path], output: IO[bytes], environment: Mapping[str, str] | None = None
) -> subprocess.Popen[bytes]:
    """Its output goes to a file: a pipe would stay open while any child of it lived."""
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            env=environment,
            process_group=0 if os.name == "posix" else None,
        )
    except OSError as error:
        raise FileError(f"cannot run {command[0]}: {error.strerror}") from error
    if os.name == "posix":
        with suppress(OSError):
            _guards[process] = subprocess.Popen(
                _GUARD,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                process_group=process.pid,
            )
    return process


def end_with_children(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    elif process.poll() is None:
        # By its full path: Windows would look in the current folder first.
        taskkill = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
        command = [str(taskkill), "/F", "/T", "/PID", str(process.pid)]
        with suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.STDOUT, timeout=10)
        process.kill()
    process.wait()
    if guard := _guards.pop(process, None):
        guard.communicate()
