"""Putting the add-in where Excel loads it, and taking it away."""

import shutil
from contextlib import suppress

from hydrosheet.core.errors import FileError
from hydrosheet.files.output import write_bytes
from hydrosheet.hosts.diagnosis import Status
from hydrosheet.hosts.excel.doctor import interpreter_check, is_blocked, obstacles
from hydrosheet.hosts.excel.windows import Windows, elsewhere, ribbon_folder, this_windows


def present(windows: Windows | None = None) -> bool:
    """Whether there is an Excel here for the add-in, or an add-in left from one."""
    windows = windows or this_windows()
    if windows is None:
        return False
    return bool(windows.excel) or windows.store_office or windows.addin.parents[1].is_dir()


def install(windows: Windows | None = None) -> list[str]:
    """Build the add-in for this interpreter and install or upgrade it. Gives lines to print."""
    from hydrosheet.hosts.excel.addin import build_addin

    windows = windows or this_windows()
    if windows is None:
        raise FileError(elsewhere())
    if (python := interpreter_check(windows)).status is Status.FAULT:
        raise FileError(f"{python.detail}. {python.cure}")
    addin, built = windows.addin, build_addin(windows.launch)
    if addin.is_file() and _read(windows) == built and not is_blocked(addin):
        lines = [f"The Excel add-in is up to date: {addin}"]
    else:
        done = "Upgraded" if addin.exists() else "Installed"
        addin.parent.mkdir(parents=True, exist_ok=True)
        try:
            write_bytes(addin, built)
        except FileError as error:
            if isinstance(error.__cause__, PermissionError) and addin.exists():
                raise _held(windows, "install") from error
            raise
        lines = [
            f"{done} the Excel add-in: {addin}",
            "Start Excel (again, if it is open) and type =HEADLOSS_DW( in a cell.",
        ]
    return lines + [f"Warning: {fault.detail}. {fault.cure}" for fault in obstacles(windows)]


def uninstall(windows: Windows | None = None) -> list[str]:
    windows = windows or this_windows()
    if windows is None:
        return ["There is no Excel add-in to remove: it is only ever installed on Windows."]
    addin, was_there = windows.addin, windows.addin.exists()
    try:
        addin.unlink(missing_ok=True)
        addin.with_name(f"~${addin.name}").unlink(missing_ok=True)  # left if Excel crashed
    except PermissionError as error:
        raise _held(windows, "uninstall") from error
    kept = ribbon_folder(windows.local)
    shutil.rmtree(kept, ignore_errors=True)
    with suppress(OSError):
        kept.parent.rmdir()
    lines = [f"Removed the Excel add-in: {addin}" if was_there else "No Excel add-in is installed."]
    if kept.exists():
        lines.append(f"A file in {kept} is in use; delete that folder later.")
    return lines


def _read(windows: Windows) -> bytes:
    try:
        return windows.addin.read_bytes()
    except PermissionError as error:
        raise _held(windows, "install") from error


def _held(windows: Windows, command: str) -> FileError:
    return FileError(
        f"Excel is holding {windows.addin}. Close Excel (Task Manager shows any that has no "
        f"window), then {windows.launch.how_to(command)} again"
    )
