"""How the add-in starts Python."""

import re
import sys
import sysconfig
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from hydrosheet.core.errors import FileError
from hydrosheet.hosts.excel.bundle.contents import is_bundle

# -P keeps Excel's current folder, which may be that of a downloaded workbook, off the import path.
START = ("-B", "-P", "-m", "hydrosheet.hosts.excel.start")
# The DLL fills in $(CLSID). No cmd.exe comes between: many firms forbid Excel to start it.
ARGUMENTS = " ".join([*START, "$(CLSID)"])

_LONGEST_PATH = 1000  # the DLL has room for a command line of 2,047 bytes


@dataclass(frozen=True)
class Launch:
    """An interpreter, and the folders in which its xlwings DLLs may be.

    With no interpreter, the add-in takes the first on PATH that has the DLLs.
    """

    python: str = ""
    dll_folders: tuple[str, ...] = ()
    bundled: bool = False

    def __post_init__(self) -> None:
        # xlwings' DLL expands $(...) in a command line.
        clash = re.search(r'\$\(|["\x00-\x1f]', self.python)
        if clash or len(self.python) > _LONGEST_PATH:
            cause = f"the {clash[0]!r} in" if clash else "the length of"
            raise FileError(
                f"Excel cannot start {self.python}, because of {cause} its path: "
                "put hydrosheet in another folder"
            )

    @property
    def command(self) -> str:
        return f'"{self.python}" {ARGUMENTS}'

    def how_to(self, command: str) -> str:
        """How this user runs `install`, `uninstall` or `doctor`."""
        if self.bundled:
            return f"double-click {command.capitalize()}.cmd in the hydrosheet folder"
        return f"run hydrosheet {command}"


def launch_of(python: str, *more_folders: str) -> Launch:
    """pip puts the DLLs beside the interpreter, or one folder up in a virtual environment."""
    path = PureWindowsPath(python)
    folders = [*more_folders, str(path.parent), str(path.parent.parent)]
    return Launch(python, tuple(dict.fromkeys(folder.rstrip("\\") + "\\" for folder in folders)))


def this_launch() -> Launch:
    """For the interpreter that is running. `pip install --user` keeps its DLLs elsewhere."""
    python, data = in_code_page(sys.executable), [sysconfig.get_path("data")]
    if is_bundle(Path(sys.prefix)):
        launch = launch_of(python)
        return replace(launch, dll_folders=launch.dll_folders[:1], bundled=True)
    if sys.prefix == sys.base_prefix:
        data.append(sysconfig.get_path("data", "nt_user"))
    return launch_of(python, *map(in_code_page, data))


def in_code_page(path: str) -> str:
    """The path, or its 8.3 form if the system's code page, which the DLL uses, cannot spell it."""
    if sys.platform == "win32" and not can_spell(path):
        import ctypes

        short = ctypes.create_unicode_buffer(1024)
        if 0 < ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)) < len(short):
            return short.value
    return path


def can_spell(path: str, code_page: str = "mbcs") -> bool:
    return path.encode(code_page, "replace").decode(code_page, "replace") == path


def dll_names() -> list[str]:
    return [f"xlwings{bits}-{xlwings_version()}.dll" for bits in (32, 64)]


def xlwings_version() -> str:
    from importlib.metadata import version

    return version("xlwings")
