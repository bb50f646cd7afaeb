"""Install, upgrade, uninstall and doctor, on a stand-in Windows profile and registry."""

import dataclasses
import os
import re
import shutil
import sys
import tempfile
import time
from pathlib import Path

import pytest
from support.fake_excel import FakeExcel, modules_of

from hydrosheet.core.errors import FileError
from hydrosheet.hosts import excel
from hydrosheet.hosts.diagnosis import Status
from hydrosheet.hosts.excel import doctor, server_checks
from hydrosheet.hosts.excel.bundle import contents
from hydrosheet.hosts.excel.launch import Launch, dll_names
from hydrosheet.hosts.excel.windows import Windows, ribbon_folder

APP_PATH = r"HKLM\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
OWN = r"HKCU\Software\Microsoft\Office\16.0"
POLICY = r"HKCU\Software\Policies\Microsoft\Office\16.0"
ASR = r"HKLM\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
NO_LOCATIONS = {OWN + r"\Excel\Security\Trusted Locations": {"alllocationsdisabled": 1}}


@pytest.fixture
def keys():
    return {APP_PATH: {"": r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}}


@pytest.fixture
def windows(tmp_path, keys):
    profile = tmp_path / "Zoé Müller"
    environment = profile / "my env"
    for folder in (profile / "Roaming", profile / "Local", environment):
        folder.mkdir(parents=True)
    for name in dll_names():
        (environment / name).touch()
    launch = Launch(f"{environment}\\Scripts\\python.exe", (f"{environment}\\",))
    return Windows(
        profile / "Roaming",
        profile / "Local",
        launch,
        r"C:\Python311",
        lambda key: keys.get(key, {}),
        "cp1252",
    )


@pytest.fixture
def faults(monkeypatch):
    """The doctor's faults as text, for a Python that starts."""
    monkeypatch.setattr(doctor, "server_checks", lambda launch, dll: [])

    def found(windows, status=Status.FAULT):
        checks = [check for check in excel.diagnose(windows) if check.status is status]
        assert all(check.cure for check in checks)
        return [f"{check.name}: {check.detail}. {check.cure}" for check in checks]

    return found


def moved(windows, python):
    return dataclasses.replace(windows, launch=dataclasses.replace(windows.launch, python=python))


def files(windows):
    return {path for root in (windows.roaming, windows.local) for path in root.rglob("*.*")}


def hold(monkeypatch, owner, name, addin):
    """Windows refuses to replace or delete a file that Excel has open."""
    real = getattr(owner, name)

    def refusing(*paths, **options):
        if Path(paths[-1]) == addin:
            raise PermissionError(13, "Access is denied")
        return real(*paths, **options)

    monkeypatch.setattr(owner, name, refusing)


def test_install_puts_one_file_in_xlstart_that_starts_this_python(windows, faults):
    assert excel.present(windows)
    assert excel.install(windows)[0].startswith("Installed")
    assert files(windows) == {windows.roaming / "Microsoft/Excel/XLSTART/hydrosheet.xlam"}
    running = FakeExcel(modules=modules_of(windows.addin.read_bytes()))
    running.dll.folder = windows.launch.dll_folders[0][:-1]
    assert running.call("COLEBROOK_F", 1000.0, 0.0) == 64 / 1000
    assert f'"{windows.launch.python}"' in running.dll.starts[0]
    assert faults(windows) == []


def test_installing_again_upgrades_or_changes_nothing(windows, faults):
    excel.install(moved(windows, r"C:\old\python.exe"))
    [stale] = faults(windows)
    assert r"C:\old\python.exe" in stale
    assert excel.install(windows)[0].startswith("Upgraded")
    assert faults(windows) == []
    assert "up to date" in excel.install(windows)[0]
    assert files(windows) == {windows.addin}


def test_a_damaged_addin_is_found_and_replaced(windows, faults):
    assert "is not there" in faults(windows)[0]
    excel.install(windows)
    windows.addin.write_bytes(b"not a zip")
    assert "is stale" in faults(windows)[0]
    excel.install(windows)
    assert faults(windows) == []


def test_an_addin_that_excel_holds_is_left_whole(windows, monkeypatch):
    excel.install(moved(windows, r"C:\old\python.exe"))
    before = windows.addin.read_bytes()
    hold(monkeypatch, os, "replace", windows.addin)
    hold(monkeypatch, Path, "unlink", windows.addin)
    for command in (excel.install, excel.uninstall):
        with pytest.raises(FileError, match=f"Close Excel.*hydrosheet {command.__name__} again"):
            command(windows)
    assert (files(windows), windows.addin.read_bytes()) == ({windows.addin}, before)


def test_uninstall_leaves_nothing_of_ours_and_all_of_the_users(windows):
    excel.install(windows)
    personal = windows.addin.with_name("PERSONAL.XLSB")
    report = ribbon_folder(windows.local) / "reports" / "a.html"
    report.parent.mkdir(parents=True)
    for path in (personal, report, windows.addin.with_name("~$hydrosheet.xlam")):
        path.touch()
    assert excel.uninstall(windows) == [f"Removed the Excel add-in: {windows.addin}"]
    assert (files(windows), list(windows.local.iterdir())) == ({personal}, [])
    assert excel.uninstall(windows) == ["No Excel add-in is installed."]


def test_a_path_outside_the_code_page_is_refused_with_a_cure(windows):
    with pytest.raises(FileError, match="plainly named folder"):
        excel.install(moved(windows, r"C:\Łukasz\python.exe"))
    assert files(windows) == set()


@pytest.mark.parametrize(("system", "words"), [("darwin", "Excel for Mac"), ("linux", "Windows")])
def test_other_systems_are_told_what_they_have(monkeypatch, system, words):
    monkeypatch.setattr(sys, "platform", system)
    assert not excel.present()
    with pytest.raises(FileError, match=f"{words}.*LibreOffice.*recalc"):
        excel.install()
    assert [check.status for check in excel.diagnose()] == [Status.NOTE]
    assert "no Excel add-in" in excel.uninstall()[0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({APP_PATH: {"": r"C:\Program Files\WindowsApps\Office16\EXCEL.exe"}}, "office.com"),
        ({POLICY + r"\Common": {"vbaoff": 1}}, "administrator"),
        ({OWN + r"\Excel\Security": {"requireaddinsig": 1}}, "Trust Center"),
        ({POLICY + r"\Excel\Security": {"disablealladdins": 1}}, "administrator"),
        ({**NO_LOCATIONS, POLICY + r"\Excel\Security": {"vbawarnings": 4}}, "trusted locations"),
        ({ASR: {"d4f940ab-401b-4efc-aadc-ad5f3c50688a": "1"}}, "may not start other programs"),
        (
            {
                OWN + r"\Excel\Resiliency\DisabledItems": {
                    "1f": r"c:\HYDROSHEET.xlam".encode("utf-16-le")
                }
            },
            "Disabled Items",
        ),
    ],
)
def test_each_setting_that_stops_the_addin_is_named_with_its_cure(
    windows, keys, faults, settings, words
):
    keys.update(settings)
    assert words in excel.install(windows)[-1]
    [fault] = faults(windows)
    assert words in fault


@pytest.mark.parametrize(
    "settings",
    [
        {OWN + r"\Excel\Security": {"vbawarnings": 4}},  # XLSTART is trusted all the same
        NO_LOCATIONS,
        {ASR: {"d4f940ab-401b-4efc-aadc-ad5f3c50688a": "2"}},  # audit only
        {OWN.replace("16.0", "14.0") + r"\Excel\Security": {"requireaddinsig": 1}},
        {
            OWN + r"\Excel\Security": {"requireaddinsig": 1},
            POLICY + r"\Excel\Security": {"requireaddinsig": 0},
        },
    ],
)
def test_settings_that_do_not_stop_it_are_no_fault(windows, keys, faults, settings):
    keys.update(settings)
    excel.install(windows)
    assert faults(windows) == []


def test_store_python_a_wrong_dll_a_blocked_file_and_a_second_copy_are_found(windows, faults):
    excel.install(windows)
    environment = Path(windows.launch.dll_folders[0][:-1])
    (environment / dll_names()[1]).rename(environment / "xlwings64-0.30.0.dll")
    Path(f"{windows.addin}:Zone.Identifier").write_text("[ZoneTransfer]\r\nZoneId=3\r\n")
    (windows.roaming / "Microsoft/AddIns").mkdir()
    (windows.roaming / "Microsoft/AddIns/hydrosheet.xlam").touch()
    store = dataclasses.replace(windows, base_python=r"C:\Program Files\WindowsApps\Python.3.11")
    python, dll, blocked = faults(store)
    assert "python.org" in python
    assert dll_names()[1] in dll
    assert "xlwings64-0.30.0.dll" in dll
    assert "downloaded" in blocked
    assert "same name" in faults(store, Status.NOTE)[0]


@pytest.mark.parametrize("platform", ["win32", "win-arm64"])
def test_a_python_that_is_not_x64_is_named(windows, faults, platform):
    excel.install(windows)
    [fault] = faults(dataclasses.replace(windows, platform=platform))
    assert platform in fault
    assert "64-bit (x64) Python" in fault


def test_a_python_that_cannot_start_is_asked_why(windows):
    launch, dll = dataclasses.replace(windows.launch, python=sys.executable), Path("none.dll")
    [check] = server_checks.server_checks(windows.launch, dll)
    assert (check.status, "cannot run" in check.detail) == (Status.FAULT, True)
    if sys.platform != "win32":
        [check] = server_checks.server_checks(launch, dll)
        assert ("win32api" in check.detail, check.cure[-7:]) == (True, "pywin32")


@pytest.mark.parametrize(("then", "status"), [("pass", 0), ("time.sleep(900)", None)])
def test_a_trial_ends_though_a_child_keeps_its_output(then, status):
    child = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(900)'])"
    command = [sys.executable, "-c", f"import subprocess, sys, time; {child}; {then}"]
    allowed = 600 if status == 0 else 1
    assert server_checks.run_until(time.monotonic() + allowed, command) == (status, "")


def test_a_server_that_never_answers_is_a_fault(windows, monkeypatch):
    monkeypatch.setattr(server_checks, "MOST_SECONDS", 0)
    monkeypatch.setattr(server_checks, "run_until", lambda deadline, command: (None, ""))
    [check] = server_checks.server_checks(windows.launch, Path("pass"))
    assert ("no answer in 0 s" in check.detail, "antivirus" in check.cure) == (True, True)


def unzip_bundle(root, files):
    """Over whatever is there."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text)
        contents.record_contents(Path(folder))
        shutil.copytree(folder, root, dirs_exist_ok=True)


@pytest.fixture
def bundled(windows):
    root = Path(windows.launch.dll_folders[0][:-1])
    unzip_bundle(root, {"python.exe": "1", "Lib/old/a.pyc": "1", "Lib/Same.pyc": "1"})
    launch = dataclasses.replace(windows.launch, bundled=True)
    return dataclasses.replace(windows, launch=launch, base_python=str(root)), root


def test_a_newer_bundle_clears_only_what_the_older_one_brought(bundled, faults):
    windows, root = bundled
    (root / "Lib" / "my notes.txt").touch()
    unzip_bundle(root, {"python.exe": "22", "Lib/Same.pyc": "22"})
    excel.install(windows)
    [fault] = faults(windows)
    assert re.search("over an older one.*double-click Install.cmd", fault)
    assert contents.prepare(root) == ""
    assert {path.name for path in (root / "Lib").iterdir()} == {
        "bundle",
        "Same.pyc",
        "my notes.txt",
    }
    assert faults(windows) == []


def test_a_bundle_that_was_unzipped_in_part_is_not_installed(bundled, faults):
    windows, root = bundled
    excel.install(windows)
    unzip_bundle(root, {"python.exe": "22", "Lib/new.pyc": "22"})
    (root / "python.exe").write_text("1")  # Excel held it
    (root / "Lib/new.pyc").unlink()
    assert re.search("(?s)2 of the files.*unzip the download again", contents.prepare(root))
    assert (root / "Lib/old/a.pyc").exists()
    assert "2 of the files" in faults(windows)[0]


def test_a_blocked_bundle_installs_an_addin_that_is_not_blocked(bundled, faults):
    windows, root = bundled
    Path(f"{root / 'python.exe'}:Zone.Identifier").write_text("[ZoneTransfer]\r\nZoneId=3\r\n")
    assert contents.prepare(root) == ""
    excel.install(windows)
    assert faults(windows) == []
    assert "tick Unblock" in faults(windows, Status.NOTE)[0]
