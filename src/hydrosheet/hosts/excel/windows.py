"""What installing and diagnosing need to know of Windows and the user's profile."""

import os
import sys
import sysconfig
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydrosheet.hosts.excel.launch import Launch, this_launch

ADDIN_NAME = "hydrosheet.xlam"


@dataclass(frozen=True)
class Windows:
    roaming: Path  # %APPDATA%
    local: Path  # %LOCALAPPDATA%
    launch: Launch
    base_python: str  # the folder of the Python from which the environment was made
    registry: Callable[[str], Mapping[str, Any]]  # a key's values, by their lower-case names
    code_page: str = "mbcs"
    platform: str = "win-amd64"  # Python's

    @property
    def addin(self) -> Path:
        """Excel loads all that is in XLSTART, and trusts it, with no entry in the registry."""
        return self.roaming / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME

    @property
    def excel(self) -> str:
        """The path of Excel's program, or ""."""
        key = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
        paths = (self.registry(rf"{hive}\{key}").get("") for hive in ("HKLM", "HKCU"))
        return next(filter(None, paths), "")

    @property
    def store_office(self) -> bool:
        if self.excel:
            return "windowsapps" in self.excel.lower()
        return (self.local / "Packages" / "Microsoft.Office.Desktop_8wekyb3d8bbwe").is_dir()


def this_windows() -> Windows | None:
    """None on other systems."""
    if sys.platform != "win32":
        return None
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
    launch, platform = this_launch(), sysconfig.get_platform()
    return Windows(roaming, local_folder(), launch, sys.base_prefix, _read_key, platform=platform)


def local_folder() -> Path:
    return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")


def ribbon_folder(local: Path) -> Path:
    """Where the ribbon keeps its reports and working copies."""
    return local / "hydrosheet" / "excel"


def elsewhere() -> str:
    """What there is in place of the add-in, on a system other than Windows."""
    reason = (
        "Excel for Mac cannot call Python functions from cells, so the add-in needs Windows."
        if sys.platform == "darwin"
        else "The Excel add-in needs Windows."
    )
    return (
        f"{reason} Here the same functions work in LibreOffice Calc (hydrosheet install "
        "--libreoffice), on saved workbooks (hydrosheet recalc) and in Python. hydrosheet "
        "build-bundle makes a zip for a Windows machine."
    )


def _read_key(path: str) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if sys.platform == "win32":
        import winreg

        hive, _, key = path.partition("\\")
        root = winreg.HKEY_CURRENT_USER if hive == "HKCU" else winreg.HKEY_LOCAL_MACHINE
        try:
            with winreg.OpenKey(root, key, 0, winreg.KEY_READ | winreg.KEY_WOW64_64KEY) as opened:
                for at in range(winreg.QueryInfoKey(opened)[1]):
                    name, value, _kind = winreg.EnumValue(opened, at)
                    values[name.lower()] = value
        except OSError:
            pass  # a key that is absent or closed to us sets nothing
    return values
