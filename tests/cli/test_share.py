"""`hydrosheet share`: its words, its exit status and its refusals."""

import pytest
from support.books import workbook
from support.saved import UNREADABLE, run

from hydrosheet.files.xlsx.reader import read_book

CALLS = workbook({"A1": 0.045, "B1": "=PIPE_VELOCITY(A1,0.2)", "C1": "=PARTFULL_DEPTH(A1)"})


@pytest.fixture
def share(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def with_input(data, *words):
        (tmp_path / "in.xlsx").write_bytes(data)
        return run(monkeypatch, capsys, "share", "in.xlsx", *words)

    return with_input


def test_it_says_what_is_live_and_what_is_frozen(share):
    status, out, _ = share(CALLS, "-o", "out.xlsx")
    assert (status, "1 call turned into live formulas, and 1 frozen: PARTFULL_DEPTH." in out) == (
        0,
        True,
    )
    assert read_book("out.xlsx").sheets["S"].values[1, 2] == pytest.approx(1.432394)


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["-o", "in.xlsx"], "never overwritten"), (["-o", "a.xls"], "must end in .xlsx"), ([], "-o")],
)
def test_a_wrong_call_is_refused(share, tmp_path, words, cause):
    status, _, said = share(CALLS, *words)
    assert (status, cause in said) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [CALLS]


@pytest.mark.parametrize(("data", "cause"), UNREADABLE.values(), ids=UNREADABLE)
def test_a_file_that_cannot_be_read_leaves_no_output(share, tmp_path, data, cause):
    status, _, said = share(data, "-o", "out.xlsx")
    assert (status, f"in.xlsx {cause}" in said) == (2, True)
    assert not (tmp_path / "out.xlsx").exists()
