"""`hydrosheet new`."""

import subprocess
import sys
from pathlib import Path

import pytest

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.templates.catalogue import find_template, templates


@pytest.fixture
def new(tmp_path):
    def run(*args):
        command = [sys.executable, "-m", "hydrosheet", "new", *args]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        return done

    return run


def test_with_no_name_it_lists_every_template(new):
    done = new()
    assert done.returncode == 0
    assert all(f"  {name} " in done.stdout for name in templates())


def test_it_copies_the_shipped_workbook_to_a_file_or_into_a_folder(new, tmp_path):
    (tmp_path / "mes études").mkdir()
    for args, path in {
        ("tour",): "tour.xlsx",
        ("Tour", "-o", "job 7"): "job 7.xlsx",
        ("tour.xlsx", "-o", "mes études"): "mes études/tour.xlsx",
    }.items():
        assert new(*args).returncode == 0
        assert (tmp_path / path).read_bytes() == templates()["tour"].path.read_bytes()


def test_work_is_never_overwritten_unless_forced(new, tmp_path):
    assert new("tour").returncode == new("tour").returncode == 0  # an untouched copy is no loss
    mine = tmp_path / "tour.xlsx"
    mine.write_bytes(b"a week of work")
    done = new("tour")
    assert (done.returncode, mine.read_bytes()) == (2, b"a week of work")
    assert "--force" in done.stderr
    assert new("tour", "--force").returncode == 0
    assert mine.read_bytes()[:2] == b"PK"


def test_rows_makes_a_larger_workbook_with_its_values(new, tmp_path):
    assert new("well", "--rows", "250", "-o", "big.xlsx").returncode == 0
    sheets = read_book(tmp_path / "big.xlsx").sheets.values()
    texts = [str(value) for sheet in sheets for value in sheet.values.values()]
    assert max(sheet.extent().bottom for sheet in sheets if not sheet.hidden) > 250
    assert "PASS" in texts


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["tuor"], 'did you mean "tour"'),
        (["tour", "--rows", "50"], "no table"),
        (["foul-sewer", "--rows", "0"], "from 1 to"),
        (["foul-sewer", "--rows", "99999999"], "from 1 to"),
        (["foul-sewer", "--rows", "1"], "rows, not 1"),
        (["tour", "-o", "nowhere/x.xlsx"], "does not exist"),
        (["tour", "-o", "x.xlsm"], ".xlsx"),
        (["-o", "x.xlsx"], "name the template"),
        (["tour", "--units", "gpm"], "for design sheets"),
        (["well", "--units", "furlongs"], "Choose from"),
        (["well", "--from", "nothing.xlsx"], "nothing.xlsx"),
    ],
)
def test_a_wrong_call_says_why_and_writes_nothing(new, tmp_path, args, cause):
    done = new(*args)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert cause in done.stderr


def test_an_example_is_found_by_its_id():
    assert find_template("sl-07").name == "intakes-examples"


RELEASED = Path(__file__).parents[1] / "released" / "workbooks"


def test_from_carries_a_released_sheet_and_says_its_verdict(new, tmp_path):
    old = tmp_path / "storage-tank.xlsx"
    old.write_bytes(before := (RELEASED / "storage-tank-failing.xlsx").read_bytes())
    refused = new("--from", old.name, "--force")
    assert (refused.returncode, old.read_bytes()) == (2, before)
    done = new("--from", old.name, "--rows", "12", "--units", "lps", "-o", "new")
    assert (done.returncode, done.stdout.splitlines()[1][:5]) == (0, "FAIL:")
    assert "L/s" in read_book(tmp_path / "new.xlsx").sheets["Design"].values.values()
