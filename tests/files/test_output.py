import errno
import os
from pathlib import Path

import pytest

from hydrosheet.core.errors import FileError
from hydrosheet.files.output import whole_or_nothing, write_bytes, write_together


@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), FileError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_mishap_leaves_the_old_file_and_no_other(tmp_path, mishap, raised):
    target = tmp_path / "out.xlsx"
    target.write_text("old")

    def write_half():
        with whole_or_nothing(target) as draft:
            draft.write_text("ha")
            raise mishap

    with pytest.raises(raised):
        write_half()
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.xlsx": "old"}


def test_an_input_is_never_overwritten_under_another_name(tmp_path):
    source = tmp_path / "in.xlsx"
    source.write_text("mine")
    (tmp_path / "sub").mkdir()
    with pytest.raises(FileError, match="never overwritten"):
        write_bytes(tmp_path / "sub" / ".." / "in.xlsx", b"new", [source])
    assert source.read_text() == "mine"


def test_targets_that_cannot_be_written_are_named(tmp_path):
    locked = tmp_path / "locked.xlsx"
    locked.touch(0o444)
    for target, cause in [
        (locked, "read-only"),
        (tmp_path, "not an ordinary file"),
        (tmp_path / "no" / "out.xlsx", "does not exist"),
    ]:
        with pytest.raises(FileError, match=cause):
            write_bytes(target, b"")


@pytest.mark.parametrize("step", ["write", "rename"])
@pytest.mark.parametrize("mishap", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_several_files_appear_together_or_not_at_all(tmp_path, monkeypatch, step, mishap):
    for name in "ac":
        (tmp_path / name).write_text("old")
    files = {tmp_path / name: name.encode() for name in "abc"}
    owner, method = (Path, "write_bytes") if step == "write" else (os, "replace")
    real = getattr(owner, method)

    def failing_at_c(path, other):
        if other == b"c" or (other == tmp_path / "c" and path.read_text() == "c"):
            raise mishap
        return real(path, other)

    with monkeypatch.context() as patch:
        patch.setattr(owner, method, failing_at_c)
        with pytest.raises((FileError, KeyboardInterrupt)):
            write_together(files)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old", "c": "old"}
    write_together(files)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files
