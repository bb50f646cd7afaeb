"""The self-test workbook passes where the functions work, and says where they do not."""

import dataclasses
import functools

import numpy as np
import pytest
from support.workbooks import ENGINES, calculate, definition

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.declaration import DECLARED
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.templates.catalogue import templates

EVERY_FUNCTION = "Every function agrees with Python"


@pytest.mark.parametrize("engine", ENGINES)
def test_every_function_is_tried_and_passes(engine):
    sheet = calculate(definition("self-test"), engine)
    assert sorted(sheet["trials.function"]) == list(functions())
    assert [check for check in sheet.checks.items() if check[1][0] != "PASS"] == []
    assert sheet["trials.agrees"] == ["PASS"] * len(functions())
    assert (sheet["overall"], sheet.errors) == ("PASS", [])


@pytest.mark.parametrize("factor", [1 + 1e-6, float("nan")])
def test_a_function_that_is_a_little_wrong_or_an_error_is_named(monkeypatch, factor):
    book, right = definition("self-test"), DECLARED["MANNING_Q"]

    def wrong(*args, **named):
        return right.body(*args, **named) * factor

    wrong.__wrapped__, wrong.__name__ = right.body, right.body.__name__
    wrong.__annotations__ = right.body.__annotations__
    monkeypatch.setitem(DECLARED, "MANNING_Q", dataclasses.replace(right, body=wrong))
    sheet = calculate(book)
    assert sheet["overall"] != "PASS"
    assert sheet.checks[EVERY_FUNCTION] == ("FAIL", f"1 of {len(functions())}: MANNING_Q")


def test_it_holds_array_formulas_and_a_spill():
    sheet = read_book(templates()["self-test"].path).sheets["Arrays"]
    assert [area.height for area in sheet.arrays.values()].count(3) >= 3
    assert len(sheet.dynamic) == 1


def test_a_host_that_repeats_the_first_row_down_an_array_is_caught(monkeypatch):
    book, right = definition("self-test"), DECLARED["COLEBROOK_F"]

    @functools.wraps(right.body)
    def first_only(*args, **named):
        result = right.body(*args, **named)
        return np.full_like(result, np.ravel(result)[0])

    monkeypatch.setitem(DECLARED, "COLEBROOK_F", dataclasses.replace(right, body=first_only))
    checks = calculate(book).checks
    assert checks["An array formula fills its range"][0] == checks["A result spills"][0] == "FAIL"
