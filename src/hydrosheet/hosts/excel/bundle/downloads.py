"""Fetching Windows' Python and packages, on any system.

pip cannot choose packages for another system, so it only brings the two tools that can.
"""

import subprocess
import sys
from importlib.metadata import requires
from importlib.util import find_spec
from pathlib import Path

from hydrosheet.core.errors import FileError
from hydrosheet.hosts.excel.bundle import conda_packages

# The bundle has the minor version of the Python that builds it, which can so compile for it.
PYTHON_VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"

_TOOLS = ("py-rattler==0.28.*", "uv==0.13.*")
_MOST_SECONDS = 3600


def fetch_tools(tools: Path) -> None:
    command = [*pip(), "install", "--only-binary", ":all:", "--no-compile", "--target", str(tools)]
    _run("the tools uv and py-rattler from PyPI", [*command, *_TOOLS])


def fetch_python(tools: Path, target: Path) -> None:
    """Into `target`, as a folder for each conda package."""
    script = [sys.executable, "-P", conda_packages.__file__]
    _run("Python from conda-forge", [*script, str(tools), PYTHON_VERSION, str(target)])


def fetch_dependencies(tools: Path, target: Path) -> None:
    needed = [line for line in requires("hydrosheet") or () if "extra ==" not in line]
    uv = tools / "bin" / ("uv.exe" if sys.platform == "win32" else "uv")
    command = [
        *(str(uv), "--directory", str(tools)),  # and so reads no project's settings
        *("pip", "install", "--native-tls", "--python", sys.executable),
        *("--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON_VERSION),
        *("--only-binary", ":all:", "--link-mode", "copy", "--target", str(target)),
    ]
    _run("the Windows packages from PyPI", [*command, *needed])


def pip() -> list[str]:
    """An environment without pip has the copy that Python keeps to make new environments."""
    if find_spec("pip"):
        return [sys.executable, "-P", "-m", "pip"]
    keeper = find_spec("ensurepip")
    if keeper and keeper.origin:
        for wheel in Path(keeper.origin).parent.glob("_bundled/pip-*.whl"):
            return [sys.executable, str(wheel / "pip")]
    raise FileError(f"building the bundle needs pip, and {sys.executable} has none")


def _run(what: str, command: list[str]) -> None:
    try:
        ran = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise FileError(f"fetching {what} did not end within an hour") from None
    if ran.returncode:
        said = "\n".join(ran.stderr.decode(errors="replace").strip().splitlines()[-4:])
        cause = said or f"the tool stopped with exit status {ran.returncode}"
        raise FileError(f"could not fetch {what}; is the network reachable?\n{cause}")
