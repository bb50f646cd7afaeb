"""How `install`, `uninstall` and `doctor` choose among the hosts, which stand-ins play here."""

import pytest
from typer.testing import CliRunner

from hydrosheet.cli import app
from hydrosheet.core.errors import FileError
from hydrosheet.hosts import excel, libreoffice
from hydrosheet.hosts.diagnosis import Check, Status


@pytest.fixture
def hydrosheet(monkeypatch):
    for name, host in ("Excel", excel), ("Calc", libreoffice):
        monkeypatch.setattr(host, "present", lambda: True)
        monkeypatch.setattr(host, "install", lambda name=name: [f"into {name}"])
        monkeypatch.setattr(host, "uninstall", lambda name=name: [f"out of {name}"])
        monkeypatch.setattr(
            host, "diagnose", lambda: [Check("Add-in", Status.NOTE, "old", "Wait.")]
        )
    return lambda *arguments: CliRunner().invoke(app, arguments)


def test_every_host_that_is_present_or_those_asked_for(hydrosheet, monkeypatch):
    assert hydrosheet("install").stdout == "into Excel\ninto Calc\n"
    assert hydrosheet("uninstall", "--libreoffice").stdout == "out of Calc\n"
    monkeypatch.setattr(excel, "present", lambda: False)
    assert hydrosheet("install").stdout == "into Calc\n"
    assert hydrosheet("install", "--excel").stdout == "into Excel\n"


def test_one_hosts_failure_does_not_stop_the_other(hydrosheet, monkeypatch):
    def refuse():
        raise FileError("it holds the file")

    monkeypatch.setattr(excel, "install", refuse)
    result = hydrosheet("install")
    assert result.stdout == "into Calc\n"
    assert str(result.exception) == "Excel: it holds the file"


def test_with_no_host_install_fails_and_says_what_works(hydrosheet, monkeypatch):
    for host in excel, libreoffice:
        monkeypatch.setattr(host, "present", lambda: False)
    assert "hydrosheet recalc" in str(hydrosheet("install").exception)
    assert hydrosheet("uninstall").exit_code == 0


def test_doctor_fails_for_a_fault_and_not_for_a_note(hydrosheet, monkeypatch):
    assert hydrosheet("doctor").exit_code == 0
    monkeypatch.setattr(
        excel, "diagnose", lambda: [Check("DLL", Status.FAULT, "[gone]", "Get it.")]
    )
    result = hydrosheet("doctor")
    assert result.exit_code == 1
    assert "fault DLL: [gone]\n        Get it.\n" in result.stdout


@pytest.mark.parametrize(
    ("name", "reason"),
    [("a.7z", "must end in .zip"), ("none/a.zip", "does not exist"), ("a.zip", "could not fetch")],
)
def test_a_bundle_that_cannot_be_built_leaves_nothing(tmp_path, monkeypatch, name, reason):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    result = CliRunner().invoke(app, ["build-bundle", "-o", str(tmp_path / name)])
    assert (reason in str(result.exception), list(tmp_path.iterdir())) == (True, [])
