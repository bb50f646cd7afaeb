"""A Windows of our own under Wine, and the add-in's VBA calling xlwings' real DLL in it."""

import json
import os
import select
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    method,
)
from support.fake_excel import Dll, FakeExcel, modules_of, to_python

MOST_SECONDS = 900  # only so that nothing hangs for ever
# Wine's own ucrtbase lacks what numpy needs. The rest would open windows or look for a network.
_OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,wbemprox=d;ucrtbase=n,b"
# Wine 8 lacks this library of Windows 10, which code written in Rust imports.
_PRIMITIVES = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"


class Ran(NamedTuple):
    status: int
    said: str


class Wine:
    """A prefix for one user, on code page 1252. `close` ends all that runs in it."""

    def __init__(self, prefix: Path, user: str):
        self.drive = prefix / "drive_c"
        self.home = self.drive / "users" / user
        self.addin = self.home / "AppData/Roaming/Microsoft/Excel/XLSTART/hydrosheet.xlam"
        self.environment = {
            **{"PATH": os.environ["PATH"], "HOME": str(prefix)},  # Wine links Documents to HOME
            **{"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": _OVERRIDES},
            **{"LC_ALL": "C.UTF-8", "USER": user},
        }
        self._started = []
        prefix.mkdir(exist_ok=True)
        self._aside("wine", "winecfg", "-v", "win10")  # the first program makes the prefix
        self._aside("wineserver", "-w")  # for a clean start, once that has ended
        self._add_primitives()
        self._aside("wineserver", "-p")
        self._aside("wine", "wineboot")
        self.start("cmd")  # Wine's services end with its last program, so this one waits
        self._aside("wine", "net", "start", "RpcSs")  # COM's, which Windows always has running

    def _aside(self, *command):
        """With no pipe for Wine's services to inherit and hold."""
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(command, env=self.environment, timeout=MOST_SECONDS, check=True, **quiet)

    def _add_primitives(self):
        library = self.drive / "windows/system32/bcryptprimitives.dll"
        if library.exists():
            return
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "exports.def").write_text(_PRIMITIVES)
            for tool, *arguments in (
                ("as", "-o", "empty.o", os.devnull),
                ("ld", "--shared", "-e", "0", "-o", library, "empty.o", "exports.def"),
            ):
                subprocess.run([f"x86_64-w64-mingw32-{tool}", *arguments], cwd=folder, check=True)

    def path(self, path: Path) -> str:
        """As Windows spells it."""
        inside = path.is_relative_to(self.drive)
        spelled = f"C:/{path.relative_to(self.drive)}" if inside else f"Z:{path}"
        return spelled.replace("/", "\\")

    def here(self, path: str) -> Path:
        """A path on drive C, as this system spells it."""
        return self.drive / path.removeprefix("C:\\").replace("\\", "/")

    def start(self, *command, folder=None, without="", **variables):
        """`without` names a DLL that this Windows is to lack."""
        if without:
            variables["WINEDLLOVERRIDES"] = f"{_OVERRIDES};{without}=d"
        process = subprocess.Popen(
            ["wine", *(self.path(word) if isinstance(word, Path) else word for word in command)],
            env=self.environment | variables,
            cwd=folder or self.drive,
            stdin=subprocess.PIPE,  # Python under Wine needs pipes on all three streams
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self._started.append(process)
        return process

    def run(self, *command, **options) -> Ran:
        """Enter answers any `pause`. A service that it started may keep the pipe, so we do not
        wait for the pipe's end."""
        process, said = self.start(*command, **options), b""
        process.stdin.write(b"\r\n")
        process.stdin.close()
        for _ in range(MOST_SECONDS * 5):
            ended = process.poll() is not None
            while select.select([process.stdout], [], [], 0 if ended else 0.2)[0]:
                if not (more := os.read(process.stdout.fileno(), 65536)):
                    ended = process.wait(MOST_SECONDS) is not None
                    break
                said += more
            if ended:
                return Ran(process.returncode, said.decode(errors="replace").replace("\r\n", "\n"))
        raise TimeoutError(f"{command} has not ended: {said!r}")

    def excel(self, python: Path, addin: Path | None = None, **options) -> FakeExcel:
        """The installed add-in in a new process, for which any Windows Python will do."""
        process = self.start(python, Path(__file__).with_name("in_place_of_excel.py"), **options)
        modules = modules_of((addin or self.addin).read_bytes())
        return FakeExcel(modules=modules, dll=lambda library: RealDll(library, process))

    def close(self):
        subprocess.run(["wineserver", "-k"], env=self.environment, check=False)
        for process in self._started:
            process.kill()
            process.wait()
            process.stdout.close()


class RealDll(Dll):
    """Every call out of VBA but those that would put up a window."""

    def __init__(self, library, process):
        super().__init__(library)
        self._process = process
        assert self._line() == "ready"

    def _line(self):
        assert select.select([self._process.stdout], [], [], MOST_SECONDS)[0], "no answer"
        return self._process.stdout.readline().decode().strip()

    def ask(self, *request):
        self._process.stdin.write(json.dumps(request).encode() + b"\n")
        self._process.stdin.flush()
        return json.loads(self._line())

    def quit(self):
        self._process.stdin.close()
        self._process.wait(MOST_SECONDS)

    @method
    def FileAttributes(self, path=MISSING):
        return VBAInt(self.ask("file_attributes", path), "Long")

    @method
    def LoadLibrary(self, path=MISSING):
        return VBAInt(self.ask("load_library", path), "LongLong")

    @method
    def Activate(self, line=MISSING, mode=MISSING):
        if mode == 1:
            self.starts.append(line)
        status, self.trouble = self.ask("activate", self.library, line, int(mode))
        self.server = RealServer(self)
        return VBAInt(status, "Long")


class RealServer(VBAObject):
    def __init__(self, dll):
        self.dll = dll

    @method
    def CallUDF(self, script=MISSING, fname=MISSING, args=MISSING):
        status, answer = self.dll.ask("call", "CallUDF", script, fname, sent(args))
        if status:
            raise VBARuntimeError(status, answer)
        return received(answer)


def sent(value):
    if isinstance(value, VBAArray):
        return {"bounds": value.bounds, "items": [sent(item) for item in value.items]}
    if value is MISSING or isinstance(value, VBAErrorValue):
        return {"error": to_python(value)}
    return {"long": int(value)} if isinstance(value, VBAInt) else to_python(value)


def received(value):
    if not isinstance(value, dict):
        return EMPTY if value is None else value
    if "long" in value:
        return VBAInt(value["long"], "Long")
    bounds = [tuple(pair) for pair in value["bounds"]]
    return VBAArray(bounds, items=[received(item) for item in value["items"]])


def linked_copy(source: Path, target: Path) -> Path:
    """A copy of a large folder, made at once. Replace a file in it; never write into one."""
    return shutil.copytree(source, target, copy_function=os.link, dirs_exist_ok=True)
