"""A large workbook is recomputed by columns. The engine, cell by cell, must agree."""

import random

import pytest
from support.books import Fixed, workbook

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite import proving
from hydrosheet.rewrite.proving import Patch, Recomputation, is_alike, patched

ROWS = range(2, 62)
COLUMNS = {
    "C": "=A{0}/1000/(PI()*(B{0}/1000)^2/4)",
    "D": '=IF(A{0}="","",IF(C{0}>1,ROUND(C{0},2),-C{0}^2))',
    "E": "=IF(A{0},SQRT(B{0}-150),)+MAX(A{0},$A$2)",
    "F": '=PIPE_FLOW(A{0}/50,B{0},"L/s")&""',
    "G": "=HYDROSTATIC_PRESSURE(A{0})+SUM($B$2:B{0})+2*$B$2:$B$61",
    "H": "=N(H{1})+IFERROR(C{0},0)+ROW()",
    "I": "=A{0}",
}


def pipes(**more):
    chance, cells = random.Random(3), {}
    for row in ROWS:
        cells[f"A{row}"] = chance.choice([45, 12.5, -3, 0, None, "x", "7", True, 80])
        cells[f"B{row}"] = chance.choice([100, 200, 300, None, 250])
        cells |= {f"{name}{row}": text.format(row, row - 1) for name, text in COLUMNS.items()}
    return read_book(workbook(cells | {"J1": "=COUNT(C:H)"} | more))


@pytest.fixture
def no_engine(monkeypatch):
    monkeypatch.setattr(proving, "LARGE", 0)
    monkeypatch.setattr(proving, "compute_apart", None)


def differences(values, book):
    right = compute(book).values["S"]
    pairs = {at: (values.get(("S", *at)), right.get(at)) for at in book.sheets["S"].formulas}
    return {at: pair for at, pair in pairs.items() if not is_alike(*pair, 1e-14)}


def test_by_columns_gives_what_the_engine_gives(no_engine):
    book = pipes()
    whole = Recomputation(Workbook(book))
    patch = Patch({("S", n, 3): f'PIPE_VELOCITY(A{n},B{n},"L/s")*1.5' for n in ROWS if n != 30})
    assert differences(whole.before, book) == {}
    assert differences(whole.after(patch), patched(book, patch)) == {}


@pytest.mark.parametrize(
    "more",
    [
        {"K1:K2": Fixed("=C2:C3")},
        {"K1": '=INDIRECT("C"&3)'},
        {"K1": "=K2+1", "K2": "=K3+1", "K3": 1},
    ],
)
def test_what_has_no_plain_order_is_left_to_the_engine(in_process, monkeypatch, more):
    monkeypatch.setattr(proving, "LARGE", 0)
    book = pipes(**more)
    assert differences(Recomputation(Workbook(book)).before, book) == {}
