"""The Windows path under Wine: the bundle, the README's route, and xlwings' real DLL and server.

The caller is the installed add-in's own VBA, in pyOpenVBA's interpreter. All are in this one file,
so that the bundle is built once. HYDROSHEET_BUNDLE may name one that is built already.
"""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path

import pefile
import pytest
from pyopenvba.interpreter import MISSING
from support.conformance import CASES, LOSS, PIPE, mismatches
from support.fake_excel import Control, passed
from support.wine import Wine, linked_copy

from hydrosheet import CellError, call
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import as_grid
from hydrosheet.hosts.excel.bundle import contents, downloads
from hydrosheet.hosts.excel.values import fitted

pytestmark = pytest.mark.wine

ROOT = Path(__file__).parents[3]
NO_PYTHON = CellError("#N/A")
NOT_ON_WINDOWS = ("from __future__ import annotations", "import resource", "import fcntl")
_IN_WINDOWS = """
    advapi32 bcrypt bcryptprimitives cabinet comctl32 comdlg32 credui crypt32 dbghelp gdi32 iphlpapi
    kernel32 lz32 mpr msi msvcrt netapi32 ntdll odbc32 ole32 oleaut32 pdh powrprof propsys psapi
    rasapi32 rpcrt4 secur32 sfc shell32 shlwapi user32 userenv version wevtapi winhttp wininet
    winmm winspool ws2_32 wsock32 mswsock wtsapi32 ktmw32 loadperf msimg32 ntdsapi oleacc urlmon
    uxtheme
"""
IN_WINDOWS = set(_IN_WINDOWS.split())
FLOATS = tuple(map(float, PIPE))


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    path = os.environ.get("HYDROSHEET_BUNDLE")
    if not path:
        path = tmp_path_factory.mktemp("built") / "bundle.zip"
        subprocess.run([sys.executable, "-m", "hydrosheet", "build-bundle", "-o", path], check=True)
    with zipfile.ZipFile(path) as opened:
        yield opened


@pytest.fixture(scope="module")
def unzipped(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unzipped")
    archive.extractall(folder)
    yield folder / "hydrosheet"
    shutil.rmtree(folder)


def windows_of(user, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("wine")
    wine = Wine(prefix, user)
    yield wine
    wine.close()
    shutil.rmtree(prefix, ignore_errors=True)


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    yield from windows_of("José Müller", tmp_path_factory)


@pytest.fixture
def ivans(tmp_path_factory):
    yield from windows_of("Иван Петров", tmp_path_factory)


def double_click(wine, script, **options):
    return wine.run("cmd", "/c", script.name, folder=script.parent, **options)


@pytest.fixture(scope="module")
def other_python(wine):
    """A user's own Python settings, and a current folder, each of which would break ours."""
    version = downloads.PYTHON_VERSION.replace(".", "")
    packages = wine.home / f"AppData/Roaming/Python/Python{version}/site-packages"
    packages.mkdir(parents=True)
    for name in ("numpy.py", "xlwings.py", "usercustomize.py", "cmd.exe", "python.exe"):
        (packages / name).write_text("import os; os._exit(7)")
    yield {"folder": packages, "PYTHONHOME": r"C:\nowhere", "PYTHONPATH": wine.path(packages)}
    shutil.rmtree(packages)


@pytest.fixture(scope="module")
def bundle(wine, unzipped):
    return linked_copy(unzipped, wine.home / "My tools" / "R&D (1)")


@pytest.fixture(scope="module")
def addin(wine, bundle):
    """A copy of what Install.cmd put in XLSTART, since other tests install over that."""
    ran = double_click(wine, bundle / "Install.cmd")
    assert (ran.status, "Excel add-in: C:" in ran.said) == (0, True), ran.said
    return shutil.copy(wine.addin, wine.drive / "installed.xlam")


@pytest.fixture(scope="module")
def excel(wine, bundle, addin, other_python):
    return wine.excel(bundle / "python.exe", addin, **other_python)


def conformance_failures(excel):
    return mismatches(CASES, lambda c: excel.call(c.function, *passed(c, MISSING, excel.cells)))


def server_process(excel):
    return excel.dll.ask("process_of_server")


def test_the_zip_is_small_compiled_and_open_source(archive):
    names = archive.namelist()
    assert Path(archive.filename).stat().st_size < 130e6
    assert max(map(len, names)) < 140  # which leaves 120 of Windows' 260 for the user's folder
    assert len({name.lower() for name in names}) == len(names)
    assert not [name for name in names if re.search(r"xlwings/(pro/|xlwingslib)|\.so$", name)]
    for source in (Path(name) for name in names if name.endswith(".py")):
        compiled = f"{source.parent}/__pycache__/{source.stem}.{sys.implementation.cache_tag}.pyc"
        assert archive.read(compiled)[:8] == MAGIC_NUMBER + b"\1\0\0\0"  # no time to go stale


def test_every_package_has_its_licence(archive):
    names = archive.namelist()
    licensed = [name for name in names if re.search("LICEN[CS]E|COPYING", name)]
    packages = set(re.findall(r"(?<=/)[^/\n]+\.dist-info", "\n".join(names)))
    unlicensed = [package for package in packages if not any(package in n for n in licensed)]
    assert [package.partition("-")[0] for package in unlicensed] == ["hydrosheet"]
    for name in ("python", "openssl", "ucrt", "vc14_runtime"):
        assert any(f"/Licences/{name}/" in path for path in names)


def libraries_of(program):
    headers = pefile.PE(data=program.read_bytes(), fast_load=True)
    imports = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]
    headers.parse_data_directories([imports], import_dllnames_only=True)
    return [one.dll.decode().lower() for one in getattr(headers, "DIRECTORY_ENTRY_IMPORT", ())]


def test_every_library_that_a_program_needs_is_in_the_bundle_or_in_windows(unzipped):
    """Wine would hide a gap: it has its own copies of libraries that a new Windows lacks."""
    programs = [path for path in unzipped.rglob("*") if path.suffix in (".exe", ".dll", ".pyd")]
    needed = {name for path in programs for name in libraries_of(path)}
    absent = needed - {path.name.lower() for path in programs}
    assert "msvcp140.dll" in needed
    assert {n.partition(".")[0] for n in absent if not n.startswith("api-ms-")} <= IN_WINDOWS


def test_every_conformance_case_through_the_real_dll(excel):
    main_job = {"HEADLOSS_DW", "COLEBROOK_F", "MANNING_Q", "GUMBEL_QUANTILE", "CAQUOT_Q"}
    assert main_job | {"HARDY_CROSS"} <= {case.function for case in CASES}
    assert conformance_failures(excel) == ""
    assert len(excel.dll.starts) == 1


def test_every_function_gives_on_windows_what_it_gives_here(excel):
    for name, function in functions().items():
        got = excel.call(name, *(excel.cells(as_grid(name, value)) for value in function.example))
        expected = as_grid(name, call(name, *function.example))
        for row, expected_row in zip(as_grid(name, got), expected, strict=True):
            for cell, wanted in zip(row, expected_row, strict=True):
                near = pytest.approx(wanted, rel=1e-6, abs=1e-9) if type(wanted) is float else None
                assert fitted(cell) == (fitted(wanted) if near is None else near), name


def test_text_in_any_alphabet_goes_there_and_back(excel):
    table = [["Иван", "水", "💧 é"], [1.5, "x", "y"]]
    assert excel.call("HS_FIT", excel.cells(table), 2.0) == table


def test_a_killed_server_is_replaced_and_the_cell_still_computes(excel):
    processes = set()
    for _ in range(3):
        assert excel.call("HEADLOSS_DW", *FLOATS) == pytest.approx(LOSS, rel=1e-12)
        processes.add(process := server_process(excel))
        assert excel.dll.ask("kill", process)
    assert excel.call("HEADLOSS_DW", *FLOATS) == pytest.approx(LOSS, rel=1e-12)
    assert len(processes | {server_process(excel)}) == 4


def test_a_job_of_the_ribbon_runs_beside_the_cells_and_can_be_cancelled(wine, excel):
    sample = ROOT / "workbooks" / "legacy-sample.xlsx"
    excel.save_copy = lambda book, target: shutil.copyfile(sample, wine.here(target))
    excel.choose_file = lambda *offer: wine.path(wine.home / "converted.xlsx")
    excel.run("HsStartJob", Control("convert"))
    assert excel.call("COLEBROOK_F", 1600.0, 0.0) == 0.04
    assert excel.click("HsCancelJob") == ["Cancelled. No file was written."]
    [summary] = excel.click("HsStartJob", "verify")
    assert re.search(r"\d+ faults", summary)
    report = wine.here(excel.dll.pages[-1])
    assert "Manning" in report.read_text(encoding="utf-8")
    assert list(report.parents[1].glob("copies/*")) == list(wine.home.glob("*.xlsx")) == []


def test_python_ends_with_excel(wine, bundle, addin, excel):
    second = wine.excel(bundle / "python.exe", addin)
    assert second.call("COLEBROOK_F", 1600.0, 0.0) == 0.04
    watched = excel.dll.ask("watch", server_process(second))
    second.dll.quit()
    assert excel.dll.ask("has_ended", watched)


def test_doctor_computes_by_the_addins_route_though_msvcp140_is_lacking(wine, bundle, addin):
    shutil.copy(addin, wine.addin)
    ran = double_click(wine, bundle / "Doctor.cmd", without="msvcp140")
    sound = set(re.findall("ok +(.*?):", ran.said))
    assert sound >= {"Python server", "A function", "A network", "Bundle", "Add-in"}, ran.said
    assert re.search("note +Network solver.*MSVCP140", ran.said)
    assert ran.status == 0


def test_doctor_names_what_keeps_the_server_from_starting_and_reads_the_registry(wine, unzipped):
    damaged = linked_copy(unzipped, wine.drive / "damaged")
    (damaged / "Lib/site-packages/win32/win32event.pyd").unlink()
    key = r"HKCU\Software\Policies\Microsoft\Office\16.0\Common"
    wine.run("reg", "add", key, "/v", "VbaOff", "/t", "REG_DWORD", "/d", "1", "/f")
    status, said = double_click(wine, damaged / "Doctor.cmd")
    wine.run("reg", "delete", key, "/f")
    assert (status, "fault Macro policy: VBA is turned off" in said) == (1, True), said
    assert re.search("fault Bundle: 1 of the files .* such as .*win32event", said), said
    assert re.search("fault Python server: it does not start: .*win32.*\n.*unzip", said), said
    ran = double_click(wine, damaged / "Install.cmd")
    assert (ran.status, "unzip the download again" in ran.said) == (2, True)


def test_the_bundle_is_the_whole_command_line(wine, bundle, other_python):
    def hydrosheet(*words):
        return wine.run(bundle / "python.exe", "-m", "hydrosheet", *words, **other_python)

    assert "1/√f = −2" in hydrosheet("functions", "COLEBROOK_F").said  # through a pipe
    assert hydrosheet("new", "legacy-sample", "-o", "été.xlsx").status == 0
    assert hydrosheet("convert", "été.xlsx", "-o", "new.xlsx", "--fix").status == 0
    assert "no errors" in hydrosheet("recalc", "new.xlsx").said


def test_nothing_that_we_import_was_left_out(wine, bundle):
    sources = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    lines = re.findall(r"(?m)^ *(from [\w.]+ import \w+|import [\w.]+)(?=$|,| as )", sources)
    elsewhere = re.compile(r"(from|import) (hydrosheet|rattler|uno|com\.|\.)")
    wanted = {line for line in lines if not elsewhere.match(line)} - set(NOT_ON_WINDOWS)
    script = wine.drive / "imports.py"
    # At an ordinary exit xlwings looks for Excel, with a program that Wine lacks.
    script.write_text("\n".join([*sorted(wanted), "print('all', flush=True)", "os._exit(0)"]))
    status, said = wine.run(bundle / "python.exe", script)
    assert (status, said.endswith("all\n")) == (0, True), said


def test_a_moved_folder_says_what_to_do_and_then_works(wine, bundle, unzipped):
    first = linked_copy(unzipped, wine.drive / "first")
    assert double_click(wine, first / "Install.cmd").status == 0
    moved = first.rename(wine.drive / "moved")
    lost = wine.excel(bundle / "python.exe")
    assert lost.call("COLEBROOK_F", 1600.0, 0.0) == NO_PYTHON
    lost.run("ThisWorkbook.host_AfterCalculate")
    assert re.search(r"C:\\first\\python.exe is not there.*Install.cmd", lost.dll.messages[0])

    # It is also unzipped over an older bundle, which had a command that no longer loads.
    stale = "Lib/site-packages/hydrosheet/cli/commands/gone.py"
    (moved / stale).write_text("import gone")
    (moved / "Lib/bundle/older.txt").write_text(f"11 {stale}\n")
    assert "Upgraded" in double_click(wine, moved / "Install.cmd").said
    assert contents.older_lists(moved) == []
    assert wine.excel(bundle / "python.exe").call("COLEBROOK_F", 1600.0, 0.0) == 0.04

    assert double_click(wine, moved / "Uninstall.cmd").status == 0
    assert list(wine.addin.parent.iterdir()) == []


def test_install_from_inside_the_zip_says_to_extract_it(wine, unzipped):
    alone = Path(shutil.copy(unzipped / "Install.cmd", wine.drive))
    ran = double_click(wine, alone)
    assert (ran.status, "Extract All" in ran.said) == (2, True)


def test_a_user_whose_name_is_outside_the_code_page(ivans, unzipped):
    folder = linked_copy(unzipped, ivans.home / "Загрузки")
    assert "Иван Петров" in double_click(ivans, folder / "Install.cmd").said
    temporary = ivans.path(ivans.home / "Temp")
    (ivans.home / "Temp").mkdir(exist_ok=True)
    excel = ivans.excel(folder / "python.exe", TEMP=temporary, TMP=temporary)
    assert conformance_failures(excel) == ""
    assert excel.click("HsShowReference") == []
    assert ivans.here(excel.dll.pages[0]).is_relative_to(ivans.home)


def test_the_readmes_route_with_a_python_of_ones_own(wine, unzipped, tmp_path):
    """The packages are fetched from here beforehand, as pip would take minutes under Wine."""
    python = linked_copy(unzipped, wine.drive / "Python")
    for ours in (*python.glob("*._pth"), *python.glob("xlwings*"), *python.glob("py*[sm]3*.dll")):
        ours.unlink()
    for ours in ("Lib/site-packages", "Lib/bundle"):
        shutil.rmtree(python / ours)
    project = wine.home / "hydrosheet main"
    for name in ("src", "vba", "workbooks"):
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, project)
    packages = project / ".venv/Lib/site-packages"
    downloads.fetch_tools(tmp_path / "tools")
    downloads.fetch_dependencies(tmp_path / "tools", packages)
    for dll in packages.glob("xlwings*.dll"):
        dll.rename(project / ".venv" / dll.name)  # where pip puts them
    wheels = wine.drive / "wheels"
    subprocess.run([*downloads.pip(), "download", "-q", "-d", wheels, "hatchling"], check=True)

    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    line = re.search(r"(?m)^py -m venv .*tour\.xlsx$", readme)[0]
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": wine.path(wheels)}
    offline["PYTHONNOUSERSITE"] = "1"  # `other_python` has spoiled the user's packages
    for program, *words in map(str.split, line.split("&&")):  # Wine's cmd misreads .venv\Scripts
        path = python / "python" if program == "py" else project / program.replace("\\", "/")
        ran = wine.run(path.with_suffix(".exe"), *words, folder=project, **offline)
        assert ran.status == 0, ran.said
    assert "no errors" in ran.said

    hydrosheet = project / ".venv/Scripts/hydrosheet.exe"
    assert wine.run(hydrosheet, "install", "--excel").status == 0
    doctor = wine.run(hydrosheet, "doctor", "--excel")
    assert (doctor.status, "ok    A network" in doctor.said) == (0, True), doctor.said
    assert conformance_failures(wine.excel(python / "python.exe", **offline)) == ""
    assert wine.run(hydrosheet, "uninstall", "--excel").status == 0
    assert not wine.addin.exists()
