"""Laying out the bundle's folder, and zipping it."""

import compileall
import shutil
import tempfile
import zipfile
from collections.abc import Callable
from importlib.metadata import distribution, distributions
from pathlib import Path
from py_compile import PycInvalidationMode

import hydrosheet
from hydrosheet.core.shipped import shipped
from hydrosheet.files.output import check_target, whole_or_nothing
from hydrosheet.hosts.excel.bundle import downloads
from hydrosheet.hosts.excel.bundle.contents import record_contents

FOLDER = "hydrosheet"

_PACKAGES = Path("Lib", "site-packages")
_SEARCH_PATH = (
    *("Lib", "DLLs", r"Lib\site-packages"),
    *(r"Lib\site-packages\win32", r"Lib\site-packages\win32\lib"),
)
_BESIDE_PYTHON = ("xlwings*.dll", "pywin32_system32/*.dll")
_UNUSED_CONDA_PACKAGES = ("tk", "tzdata", "ca-certificates", "python_abi", "vc", "vcomp14")
# Windows 10 has the api-ms-* libraries, and its own ucrtbase.dll. Ours serves under Wine.
_UNUSED_OF_PYTHON = (
    *("api-ms-*", "vcamp*", "vccorlib*", "concrt*", "pythonw.exe"),
    *("DLLs/_test*", "DLLs/_tkinter*", "DLLs/xx*", "DLLs/*.ico"),
    *("Lib/test", "Lib/idlelib", "Lib/tkinter", "Lib/turtle*", "Lib/lib2to3", "Lib/pydoc_data"),
)
_UNUSED_OF_PACKAGES = (
    *("bin", ".lock", "pythonwin", "adodbapi", "isapi", "*.chm", "win32/[Dd]emos", "win32/test"),
    *("win32com/test", "win32com/demos", "win32com/HTML", "win32comext"),
    *("pywin32.pth", "matplotlib/mpl-data/sample_data"),
    *("PIL/_avif*", "numpy/distutils", "scipy/signal", "scipy/io", "scipy/odr", "scipy/datasets"),
    *("**/tests", "**/*.pyi", "**/*.pxd", "**/*.pyx", "**/*.h", "**/*.lib", "**/*.a"),
)
_NOT_OPEN_SOURCE = ("xlwings/pro", "xlwings/xlwingslib*", "xlwings-*/licenses/LICENSE_PRO.txt")


def build_bundle(target: Path, progress: Callable[[str], None]) -> None:
    check_target(target)
    with tempfile.TemporaryDirectory(prefix="hydrosheet-", ignore_cleanup_errors=True) as name:
        tools, conda, root = Path(name, "tools"), Path(name, "conda"), Path(name, FOLDER)
        progress(f"Fetching Python {downloads.PYTHON_VERSION} for Windows")
        downloads.fetch_tools(tools)
        downloads.fetch_python(tools, conda)
        _add_python(conda, root)
        progress("Fetching the packages")
        downloads.fetch_dependencies(tools, root / _PACKAGES)
        _remove(root / _PACKAGES, (*_UNUSED_OF_PACKAGES, *_NOT_OPEN_SOURCE))
        for pattern in _BESIDE_PYTHON:
            for dll in (root / _PACKAGES).glob(pattern):
                dll.rename(root / dll.name)
        _add_top_files(root)
        progress("Compiling")
        _compile(root / "Lib", keep_source=False)
        _add_hydrosheet(root / _PACKAGES)
        _compile(root / _PACKAGES / "hydrosheet", keep_source=True)
        record_contents(root)
        progress("Zipping")
        with whole_or_nothing(target) as draft:
            _zip(root, draft)


def _add_python(conda: Path, root: Path) -> None:
    python = conda / "python"
    for folder in ("DLLs", "Lib"):
        shutil.copytree(python / folder, root / folder, ignore=shutil.ignore_patterns("*.pyc"))
    for package in sorted(conda.iterdir()):
        if package.name in _UNUSED_CONDA_PACKAGES:
            continue
        for program in (*package.glob("*.dll"), *package.glob("*.exe")):
            shutil.copyfile(program, root / program.name)
        for dll in package.glob("Library/bin/*.dll"):
            if not (root / dll.name).exists():
                shutil.copyfile(dll, root / "DLLs" / dll.name)  # beside the module that needs it
        if (package / "info" / "licenses").is_dir():
            shutil.copytree(package / "info" / "licenses", root / "Licences" / package.name)
    _remove(root, _UNUSED_OF_PYTHON)
    # With this file Python ignores PYTHONHOME, PYTHONPATH, the registry and the user's packages.
    search = root / f"python{downloads.PYTHON_VERSION.replace('.', '')}._pth"
    _write_text(search, "\n".join(_SEARCH_PATH) + "\n")


def _remove(folder: Path, patterns: tuple[str, ...]) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _add_hydrosheet(packages: Path) -> None:
    """The copy that is running, whether from a checkout or from a wheel."""
    litter = shutil.ignore_patterns("__pycache__", "_shipped", "~$*", ".*")
    shutil.copytree(Path(hydrosheet.__file__).parent, packages / "hydrosheet", ignore=litter)
    for name in ("vba", "workbooks"):
        shutil.copytree(shipped(name), packages / "hydrosheet" / "_shipped" / name, ignore=litter)
    ours = distribution("hydrosheet")
    about = packages / f"hydrosheet-{ours.version}.dist-info"
    about.mkdir()
    (about / "METADATA").write_text(ours.read_text("METADATA") or "", encoding="utf-8")


def _add_top_files(root: Path) -> None:
    for path in Path(__file__).with_name("top").iterdir():
        _write_text(root / path.name, path.read_text(encoding="ascii"))
    lines = ["Python's licence, and those of the libraries that it needs, are in this folder."]
    lines += [f"Each of these packages has its own in {_PACKAGES.as_posix()}/NAME.dist-info:", ""]
    found = distributions(path=[str(root / _PACKAGES)])
    lines += sorted((f"{one.name} {one.version}" for one in found), key=str.lower)
    _write_text(root / "Licences" / "README.txt", "\n".join(lines) + "\n")


def _write_text(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8", newline="\r\n")


def _compile(folder: Path, keep_source: bool) -> None:
    """Excel starts Python with -B. Unzipping changes the files' times, so none is recorded."""
    compileall.compile_dir(
        folder,
        quiet=2,
        workers=0,
        legacy=not keep_source,
        stripdir=str(folder.parent),
        invalidation_mode=PycInvalidationMode.UNCHECKED_HASH,
    )
    if not keep_source:
        for compiled in folder.rglob("*.pyc"):
            compiled.with_suffix(".py").unlink(missing_ok=True)


def _zip(root: Path, target: Path) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(root.rglob("*")):
            if path.is_file():
                archive.write(path, path.relative_to(root.parent))
