"""One workbook gives the same cells through `call`, the embedded engine and LibreOffice."""

import pytest
from support.conformance import (
    CASES,
    NUM,
    SHEET,
    Case,
    build_workbook,
    mismatch,
    mismatches,
)

import hydrosheet
from hydrosheet.formulas import recalculation as embedded
from hydrosheet.hosts import libreoffice

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.id)


@each_case
def test_call(case):
    assert not mismatch(case, hydrosheet.call(case.function, *case.values))


def test_embedded_engine(tmp_path):
    places = build_workbook(tmp_path / "conformance.xlsx")
    computed = embedded.compute(tmp_path / "conformance.xlsx")
    assert not mismatches(CASES, lambda case: computed.grid(SHEET, places[case.id]))


@pytest.mark.libreoffice
def test_libreoffice(tmp_path):
    places = build_workbook(tmp_path / "conformance.xlsx")
    computed = libreoffice.compute(tmp_path / "conformance.xlsx")
    assert not mismatches(CASES, lambda case: computed.grid(SHEET, places[case.id]))


@pytest.mark.parametrize(
    ("expected", "actual"),
    [(1, 1.000001), (1, "1"), (1, True), ("", None), (NUM, "#NUM!"), ([[1], [2]], [[1, 2]])],
)
def test_a_wrong_result_is_a_mismatch(expected, actual):
    assert mismatch(Case("wrong", "", (), expected), actual)
