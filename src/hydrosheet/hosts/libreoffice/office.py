"""Running LibreOffice's programs, and a headless LibreOffice whose profile is thrown away."""

import os
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hydrosheet.core.errors import FileError
from hydrosheet.hosts.libreoffice.locations import Office, require_office
from hydrosheet.hosts.processes import end_with_children, start

# A workbook's macros are not even loaded, links are off, and nothing is recalculated unasked.
_PRIVATE_SETTINGS = {
    "Office.Common/Security/Scripting": {
        "MacroSecurityLevel": "3",
        "BlockUntrustedRefererLinks": "true",
        "DisableActiveContent": "true",
    },
    "Office.Common/Misc": {"UseOpenCL": "false", "UseLocking": "false"},
    "Office.Calc/Filter/Import/VBA": {"Load": "false", "Executable": "false", "Save": "false"},
    "Office.Calc/Content/Update": {"Link": "1"},
    "Office.Calc/Formula/Load": {"OOXMLRecalcMode": "1", "ODFRecalcMode": "1"},
    "Setup/L10N": {"ooLocale": "en-US", "ooSetupSystemLocale": "en-US"},
}


def office_environment() -> dict[str, str]:
    """Our environment, less what would make LibreOffice's Python mistake ours for its own."""
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
    if os.name == "posix":
        # It looks for its library beside the first python3 on the PATH.
        environment["PATH"] = os.pathsep.join(["/usr/bin", os.environ.get("PATH", os.defpath)])
    return environment


def run(
    command: list[str | Path], seconds: float, environment: Mapping[str, str] | None = None
) -> tuple[int, str]:
    """A program's exit status and output. Neither it nor its children outlive the call."""
    with tempfile.TemporaryFile() as output:
        process = start(
            command, output, office_environment() if environment is None else environment
        )
        try:
            status = process.wait(seconds)
        except subprocess.TimeoutExpired:
            raise FileError(f"LibreOffice did not finish in {seconds:g} s") from None
        finally:
            end_with_children(process)
        output.seek(0)  # on Windows unopkg may write UTF-16
        return status, output.read().replace(b"\0", b"").decode(errors="replace").strip()


@dataclass(frozen=True)
class PrivateOffice:
    """A LibreOffice that sees none of the user's settings or extensions, and changes none."""

    office: Office
    folder: Path

    def add_extension(self, files: Mapping[str, bytes]) -> None:
        """LibreOffice registers what it finds in its folder of bundled extensions."""
        for name, data in files.items():
            path = self.folder / "bundled" / "hydrosheet" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)

    def run(self, *arguments: str | Path, seconds: float) -> str:
        places = {
            "UserInstallation": "profile",
            "BUNDLED_EXTENSIONS": "bundled",
            "UNO_SHARED_PACKAGES_CACHE": "shared",
        }
        options = [f"-env:{key}={(self.folder / name).as_uri()}" for key, name in places.items()]
        options += ["--headless", "--norestore", "--nologo", "--nolockcheck"]
        return run([self.office.soffice, *options, *arguments], seconds)[1]


@contextmanager
def private_office(python: bool = False) -> Iterator[PrivateOffice]:
    office = require_office(python)
    with tempfile.TemporaryDirectory(prefix="hydrosheet-", ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        for each in ("profile/user", "bundled", "shared"):
            (folder / each).mkdir(parents=True)
        (folder / "profile/user/registrymodifications.xcu").write_text(_settings(), "utf-8")
        yield PrivateOffice(office, folder)


def _settings() -> str:
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>\n'
        for path, values in _PRIVATE_SETTINGS.items()
        for name, value in values.items()
    )
    return f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">\n{items}</oor:items>\n'
