"""The conformance workbook's calls, through the add-in's VBA and through xlwings' stock code."""

import pytest
from pyopenvba.interpreter import MISSING
from support.conformance import CASES, mismatch
from support.fake_excel import ERRORS, FakeExcel, passed
from support.stock_route import OMITTED, stock_call

from hydrosheet import CellError

every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.id)


@pytest.fixture(scope="module", params=[32, 64])
def excel(request):
    return FakeExcel(request.param)


@every_case
def test_through_the_addin(excel, case):
    assert not mismatch(case, excel.call(case.function, *passed(case, MISSING, excel.cells)))


def as_errors(answer):
    """On the stock route an error is text that starts with its code."""
    if isinstance(answer, list):
        return [as_errors(each) for each in answer]
    code = str(answer).partition(" ")[0]
    return CellError(code) if code in ERRORS else answer


@every_case
def test_through_stock_xlwings(case):
    answer = stock_call(case.function, *passed(case, OMITTED, list))
    assert not mismatch(case, answer if case.function == "HS_EXPLAIN" else as_errors(answer))
