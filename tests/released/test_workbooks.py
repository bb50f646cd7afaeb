"""Workbooks saved with a release compute to the values that they were saved with.

`workbooks/` holds format 1: each design sheet filled in, most of them also with criteria that
fail, since the sheets read the words of our tables; and a converted workbook. Never rebuild them.
"""

from pathlib import Path

import pytest

from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute

SAVED = sorted(Path(__file__).with_name("workbooks").glob("*.xlsx"))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_released_workbook_computes_as_it_was_saved(path):
    book = read_book(path)
    computed = compute(book)
    changed = []
    for name, sheet in book.sheets.items():
        for at in {*sheet.values, *computed.values[name]}:
            saved, fresh = sheet.values.get(at), computed.value(name, at)
            same = pytest.approx(saved, rel=1e-7, abs=1e-9) if isinstance(saved, float) else saved
            if fresh != same:
                changed.append(f"{place(name, at)}: {saved!r} is now {fresh!r}")
    assert sum(len(sheet.formulas) for sheet in book.sheets.values()) > 50
    assert changed[:20] == []
