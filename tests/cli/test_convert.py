"""`hydrosheet convert`, as a user runs it."""

import errno
import os
import shutil
from functools import partial
from pathlib import Path

import pytest
from support.saved import UNREADABLE, run

from hydrosheet.core.shipped import shipped
from hydrosheet.files import limits
from hydrosheet.templates import legacy_sample as sample

SAMPLE = shipped("workbooks") / sample.NAME


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "in.xlsx")
    return partial(run, monkeypatch, capsys, "convert")


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_a_read_only_workbook_is_converted_and_the_status_tells_of_faults_left(convert):
    Path("in.xlsx").chmod(0o444)
    status, out, _ = convert("in.xlsx", "-o", "out.xlsx")
    assert (status, "29 cells rewritten, 10 left with a fault" in out) == (1, True)
    status, out, _ = convert("in.xlsx", "-o", "out.xlsx", "--fix")
    assert (status, "10 of them to fix a fault" in out) == (0, True)
    assert (set(files()), files()["in.xlsx"]) == ({"in.xlsx", "out.xlsx"}, SAMPLE.read_bytes())


def test_a_dry_run_shows_the_plan_and_writes_nothing(convert):
    _, out, _ = convert("in.xlsx", "-o", "out.xlsx", "--dry-run", "--tolerance", "0,05%")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    at = lines.index("rewritten Storm!D10:D13 =RATIONAL_Q(C10,$B$4,B10)")
    assert lines[at + 1] == "was =C10*$B$4*B10/360"
    assert "blank, 0 or negative" in lines[at + 2]
    assert "(5 cells): it would move by more than the tolerance (up to 0.21%)" in out
    assert list(files()) == ["in.xlsx"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("in.xlsx", "give the name of the copy"),
        ("in.xlsx -o in.xlsx", "is an input"),
        ("in.xlsx -o nowhere/../in.xlsx", "is an input" if os.name == "nt" else "does not exist"),
        ("in.xlsx -o out.csv", "must end in .xlsx"),
        ("in.xlsx -o locked.xlsx", "read-only"),
        ("in.xlsx -o out.xlsx --tolerance some", "no percentage"),
        ("in.xlsx -o out.xlsx --tolerance nan", "at least 0%"),
        ("in.xlsx -o out.xlsx --tolerance -1", "at least 0%"),
        ("gone.xlsx -o out.xlsx", "does not exist"),
        (". -o out.xlsx", "is a folder"),
    ],
)
def test_a_wrong_call_is_refused(convert, words, cause):
    Path("locked.xlsx").touch(0o444)
    before = files()
    status, _, err = convert(*words.split())
    assert (status, cause in err, files()) == (2, True, before)


@pytest.mark.parametrize(("data", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_a_file_that_cannot_be_read_leaves_no_output(convert, data, cause):
    Path("in.xlsx").write_bytes(data)
    status, _, err = convert("in.xlsx", "-o", "out.xlsx")
    assert (status, list(files())) == (2, ["in.xlsx"])
    assert err.startswith(f"hydrosheet: in.xlsx {cause}")


def test_a_full_disk_leaves_the_earlier_copy(convert, monkeypatch):
    def fill(path, data):
        with path.open("wb") as file:
            file.write(data[:100])
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("out.xlsx").write_bytes(b"earlier")
    before = files()
    monkeypatch.setattr(Path, "write_bytes", fill)
    status, _, err = convert("in.xlsx", "-o", "out.xlsx")
    assert (status, "No space left" in err, files()) == (2, True, before)


def test_a_book_that_is_not_recomputed_in_time_is_not_written(convert, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 0.01)
    status, _, err = convert("in.xlsx", "-o", "out.xlsx")
    assert (status, "within the limit" in err, list(files())) == (2, True, ["in.xlsx"])
