"""The usual reasons why the add-in does not work, each with its fix."""

import os
from collections.abc import Iterator
from pathlib import Path

from hydrosheet.hosts.diagnosis import Check, Status
from hydrosheet.hosts.excel.bundle import contents
from hydrosheet.hosts.excel.launch import can_spell, dll_names, xlwings_version
from hydrosheet.hosts.excel.policy import policy_checks
from hydrosheet.hosts.excel.server_checks import server_checks
from hydrosheet.hosts.excel.windows import ADDIN_NAME, Windows, elsewhere, this_windows


def diagnose(windows: Windows | None = None) -> list[Check]:
    windows = windows or this_windows()
    if windows is None:
        return [Check("Excel", Status.NOTE, elsewhere())]
    checks = [*_setting_checks(windows), *_bundle_checks(windows)]
    dll = _find_dll(windows, dll_names()[1])
    if dll and interpreter_check(windows).status is Status.OK:
        checks += server_checks(windows.launch, dll)
    return [*checks, *_addin_checks(windows)]


def obstacles(windows: Windows) -> list[Check]:
    """The faults that installing does not fix, as far as they are quick to find."""
    return [check for check in _setting_checks(windows) if check.status is Status.FAULT]


def _setting_checks(windows: Windows) -> list[Check]:
    return [
        _excel_check(windows),
        interpreter_check(windows),
        *_store_python_checks(windows),
        _dll_check(windows),
        *policy_checks(windows),
    ]


def _excel_check(windows: Windows) -> Check:
    if windows.store_office:
        return Check(
            "Excel",
            Status.FAULT,
            "Office is from the Microsoft Store, whose Excel cannot reach Python",
            "Uninstall it, and install Office from office.com with the same licence.",
        )
    if not windows.excel:
        detail = "desktop Excel was not found in the registry"
        return Check("Excel", Status.NOTE, detail, "The add-in needs Excel 2010 or later.")
    setup = windows.registry(r"HKLM\Software\Microsoft\Office\ClickToRun\Configuration")
    about = [windows.excel, setup.get("versiontoreport"), setup.get("platform")]
    return Check("Excel", Status.OK, ", ".join(filter(None, about)))


def interpreter_check(windows: Windows) -> Check:
    python = windows.launch.python
    if windows.platform != "win-amd64":
        detail = f"this Python is for {windows.platform}, for which not all our packages are built"
        cure = "Use hydrosheet's bundle, or 64-bit (x64) Python. Either serves 32-bit Excel too."
        return Check("Interpreter", Status.FAULT, detail, cure)
    if can_spell(python, windows.code_page):
        return Check("Interpreter", Status.OK, python)
    return Check(
        "Interpreter",
        Status.FAULT,
        f"{python} has letters outside this Windows' code page, which xlwings cannot pass on",
        r"Install hydrosheet in a plainly named folder, such as C:\Users\Public\hydrosheet.",
    )


def _store_python_checks(windows: Windows) -> Iterator[Check]:
    if "windowsapps" in (windows.base_python + windows.launch.python).lower():
        yield Check(
            "Store Python",
            Status.FAULT,
            "this Python is from the Microsoft Store, and Excel cannot connect to it",
            "Install Python from python.org (it needs no administrator), and hydrosheet in that.",
        )


def _dll_folders(windows: Windows) -> list[Path]:
    return [Path(folder.rstrip("\\") + os.sep) for folder in windows.launch.dll_folders]


def _find_dll(windows: Windows, name: str) -> Path | None:
    return next((f / name for f in _dll_folders(windows) if (f / name).is_file()), None)


def _dll_check(windows: Windows) -> Check:
    """Excel needs the DLL of its own bitness, whatever Python's is; the wheel has both."""
    missing = [name for name in dll_names() if not _find_dll(windows, name)]
    if not missing:
        return Check("xlwings DLL", Status.OK, f"version {xlwings_version()}, 32- and 64-bit")
    folders = _dll_folders(windows)
    found = {dll.name for folder in folders for dll in folder.glob("xlwings*.dll")}
    detail = f"{' and '.join(missing)} not found in {folders[0]}"
    if others := sorted(found - set(dll_names())):
        detail += f"; it has {', '.join(others)}, of another version"
    reinstall = (
        f"Close Excel and run: pip install --force-reinstall xlwings=={xlwings_version()}. "
        "If the file vanishes again, look in the antivirus quarantine."
    )
    cure = contents.UNZIP_AGAIN if windows.launch.bundled else reinstall
    return Check("xlwings DLL", Status.FAULT, detail, cure)


def _install_again(windows: Windows) -> str:
    return f"Close Excel and {windows.launch.how_to('install')}."


def _bundle_checks(windows: Windows) -> Iterator[Check]:
    if not windows.launch.bundled:
        return
    root = Path(windows.base_python)
    if damage := contents.damage(root):
        yield Check("Bundle", Status.FAULT, damage, contents.UNZIP_AGAIN)
    elif contents.older_lists(root):
        detail = "it was unzipped over an older one, whose files are still there"
        yield Check("Bundle", Status.FAULT, detail, _install_again(windows))
    else:
        yield Check("Bundle", Status.OK, "no file is missing")
    if is_blocked(root / "python.exe"):
        detail = "Windows has marked the bundle as downloaded, and may refuse to run it"
        cure = "If it does: right-click the zip, choose Properties, tick Unblock, and unzip again."
        yield Check("Blocked download", Status.NOTE, detail, cure)


def _addin_checks(windows: Windows) -> Iterator[Check]:
    from hydrosheet.hosts.excel.addin import build_addin, built_for, read_built_for

    addin, install = windows.addin, _install_again(windows)
    if not addin.is_file():
        yield Check("Add-in", Status.FAULT, f"{addin} is not there", install)
    elif addin.read_bytes() == build_addin(windows.launch):
        yield Check("Add-in", Status.OK, str(addin))
    else:
        was, now = read_built_for(addin), built_for(windows.launch)
        why = f"it is for {was}, and this is {now}" if was not in ("", now) else "its code differs"
        yield Check("Add-in", Status.FAULT, f"{addin} is stale: {why}", install)
    if is_blocked(addin):
        detail = f"Windows has marked {addin.name} as downloaded, so Excel may block it"
        yield Check("Blocked file", Status.FAULT, detail, install)
    if (second := windows.roaming / "Microsoft" / "AddIns" / ADDIN_NAME).is_file():
        detail = f"{second} has the same name, and Excel can load only one of the two"
        cure = "Untick it in File > Options > Add-ins > Go, and delete it."
        yield Check("Second copy", Status.NOTE, detail, cure)


def is_blocked(path: Path) -> bool:
    """Whether the file has the mark of the web: a hidden stream that names zone 3 or 4."""
    try:
        mark = Path(f"{path}:Zone.Identifier").read_bytes()
    except OSError:
        return False
    return b"ZoneId=3" in mark or b"ZoneId=4" in mark
