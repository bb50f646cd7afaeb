"""Workbooks with their results saved in them, as a spreadsheet leaves them, and the commands."""

import sys
from pathlib import Path

import pytest
from support.books import workbook

from hydrosheet.cli import main
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.recalculation import compute

# Files that are not workbooks, and how the refusal of each goes on after its name.
UNREADABLE = {
    "empty": (b"", "is empty"),
    "truncated": (workbook({"A1": 1})[:2000], "is damaged"),
    "encrypted": (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
    "text": (b"flow,diameter\n45,200\n", "is not an .xlsx workbook"),
    "web page": (b"<html><table></table></html>", "is a web page"),
}


def saved(data: bytes) -> bytes:
    book = read_book(data)
    return store(book, compute(book))


def save(path: Path) -> Path:
    path.write_bytes(saved(path.read_bytes()))
    return path


def run(monkeypatch, capsys, *words) -> tuple[int, str, str]:
    """A command's exit status, its output and its errors."""
    monkeypatch.setattr(sys, "argv", ["hydrosheet", *map(str, words)])
    with pytest.raises(SystemExit) as stopped:
        main()
    return stopped.value.code, *capsys.readouterr()
