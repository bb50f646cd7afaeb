"""The add-in's VBA, from a cell to Python and back. Expected values are those of `call`, which
other tests hold to outside sources; what is tested here is that nothing changes on the way."""

import dataclasses
from itertools import chain

import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt
from support.conformance import RAIN, darcy_weisbach, gumbel
from support.fake_excel import ENVIRONMENT, ERRORS, PYTHON, FakeExcel, built_modules, modules_of

from hydrosheet import CellError, call
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import as_grid, is_range
from hydrosheet.hosts.excel.addin import build_addin
from hydrosheet.hosts.excel.launch import Launch, xlwings_version
from hydrosheet.hosts.excel.values import fitted, from_excel, to_excel

PIPE = (0.1, 0.3, 1000.0, 0.0001)
LOSS = call("HEADLOSS_DW", *PIPE)
NO_PYTHON = CellError("#N/A")


@pytest.fixture
def excel():
    return FakeExcel()


@pytest.fixture(scope="module")
def shared_excel():
    return FakeExcel()


@pytest.mark.parametrize("name", functions())
def test_every_wrapper_gives_its_example(shared_excel, name):
    example = functions()[name].example
    ranges = [shared_excel.cells(as_grid(name, value)) for value in example]
    expected = call(name, *example)
    if is_range(expected):
        expected = [[fitted(cell) for cell in row] for row in expected]
    assert as_grid(name, shared_excel.call(name, *ranges)) == as_grid(name, expected)


def test_a_cell_a_row_and_a_column_keep_their_shape(excel):
    flows = [0.1, 0.2, 0.3]
    losses = [pytest.approx(call("HEADLOSS_DW", q, *PIPE[1:]), rel=1e-13) for q in flows]
    assert excel.call("HEADLOSS_DW", excel.cells([[0.1]]), *PIPE[1:]) == LOSS
    assert excel.call("HEADLOSS_DW", excel.cells([flows]), *PIPE[1:]) == [losses]
    column = excel.cells([[q] for q in flows])
    assert excel.call("HEADLOSS_DW", column, *PIPE[1:]) == [[loss] for loss in losses]


def test_a_row_constant_has_one_dimension_and_is_a_row(excel):
    diameters = VBAArray([(1, 2)], items=[0.3, 0.4])  # {0.3,0.4}
    table = excel.call("HEADLOSS_DW", excel.cells([[0.1], [0.2], [0.3]]), diameters, *PIPE[2:])
    assert table == call("HEADLOSS_DW", [[0.1], [0.2], [0.3]], [[0.3, 0.4]], *PIPE[2:])
    assert (len(table), len(table[0])) == (3, 2)


def test_a_hundred_thousand_rows_keep_their_shape(excel):
    reynolds = [[4000.0 + row] for row in range(100_000)]
    reynolds[70_000] = [-1.0]
    result = excel.call("COLEBROOK_F", excel.cells(reynolds), 1e-4)
    expected = call("COLEBROOK_F", reynolds, 1e-4)
    expected[70_000] = [CellError("#NUM!")]
    assert result == expected


def test_errors_are_real_in_a_cell_a_row_and_a_column(excel):
    assert excel.run("HEADLOSS_DW", 0.1, -0.3, 1000.0, 0.0001) == VBAErrorValue(2036)
    row = [0.3, -1.0, "wide", CellError("#DIV/0!"), None]
    expected = [pytest.approx(LOSS), *map(CellError, ["#NUM!", "#VALUE!", "#DIV/0!"]), ""]
    assert excel.call("HEADLOSS_DW", 0.1, excel.cells([row]), *PIPE[2:]) == [expected]
    column = excel.cells([[cell] for cell in row])
    assert excel.call("HEADLOSS_DW", 0.1, column, *PIPE[2:]) == [[cell] for cell in expected]


@pytest.mark.parametrize(("code", "number"), [*ERRORS.items(), ("#VALUE!", 2049)])
def test_an_incoming_error_passes_through(shared_excel, code, number):
    assert shared_excel.call("HEADLOSS_DW", VBAErrorValue(number), *PIPE[1:]) == CellError(code)


def test_a_number_is_never_taken_for_an_error_nor_text_for_either():
    assert to_excel([[2036, CellError("#NUM!"), "#NUM!"]]) == [[2036.0, 2036, "#NUM!"]]
    assert [type(cell) for cell in to_excel([[2036, CellError("#NUM!")]])[0]] == [float, int]
    assert from_excel(-2146826252.0) == -2146826252.0


def test_whole_numbers_from_a_macro_are_numbers(excel):
    assert excel.call("HEADLOSS_DW", 0.1, 0.3, VBAInt(1000, "Integer"), 0.0001) == LOSS


def test_skipped_and_blank_arguments_mean_the_default(excel):
    expected = call("HEADLOSS_DW", *PIPE, None, None, 2.5)
    assert excel.call("HEADLOSS_DW", *PIPE, MISSING, excel.cells([[None]]), 2.5) == expected
    assert expected > LOSS


def test_a_forgotten_argument_is_an_error_and_a_blank_one_is_zero(excel):
    assert excel.call("HEADLOSS_DW", *PIPE[:3]) == CellError("#VALUE!")
    assert excel.call("HEADLOSS_DW") == CellError("#VALUE!")
    smooth = call("HEADLOSS_DW", *PIPE[:3], 0)
    assert excel.call("HEADLOSS_DW", *PIPE[:3], excel.cells([[None]])) == smooth
    assert excel.call("HEADLOSS_DW", *PIPE[:3], MISSING, "SI") == smooth


def test_currency_and_date_formats_do_not_change_a_number(excel):
    roughness, length = excel.cells([[0.00004]]), excel.cells([[1000.0]])
    roughness.vba_set("NumberFormat", "$#,##0.00")
    length.vba_set("NumberFormat", "m/d/yyyy")
    expected = call("HEADLOSS_DW", 0.1, 0.3, 1000, 0.00004)
    assert excel.call("HEADLOSS_DW", 0.1, 0.3, length, roughness) == expected


def test_a_union_of_ranges_is_refused_not_cut_to_its_first(excel):
    excel.cells([[0.1], [0.2], [0.3], [0.4]])
    assert excel.call("HEADLOSS_DW", excel.range("A1:A2,A4"), *PIPE[1:]) == CellError("#VALUE!")


def test_long_text_is_whole_in_a_cell_and_cut_in_an_array():
    for text in ("x" * 300, "💧" * 200):
        assert to_excel(text) == [[text]]
        cut = to_excel([[text, 1.0]])[0][0]
        assert cut.endswith("...")
        assert 253 <= len(cut.encode("utf-16-le")) // 2 <= 255
    assert to_excel([["x" * 255, 1.0]])[0][0] == "x" * 255


@pytest.mark.parametrize("bits", [32, 64])
def test_one_python_serves_every_workbook(bits):
    excel = FakeExcel(bits)
    assert excel.dll.starts == []  # loading the add-in costs nothing
    for _ in range(3):
        excel.app.add_workbook()
        assert excel.call("HEADLOSS_DW", *PIPE) == LOSS
    assert excel.dll.starts == [f'"{PYTHON}" -B -P -m hydrosheet.hosts.excel.start $(CLSID) 1']
    assert excel.dll.loaded == rf"{ENVIRONMENT}\xlwings{bits}-{xlwings_version()}.dll"
    assert len(excel.dll.loads) == 2  # beside the interpreter, then above it; and never again
    assert [name for name, _ in excel.dll.requests] == ["protocol", *["compute"] * 3]


def test_a_dead_python_is_replaced_and_the_cell_still_computes(excel):
    for starts in range(1, 8):
        assert excel.call("HEADLOSS_DW", *PIPE) == LOSS
        assert len(excel.dll.starts) == starts
        excel.dll.server.alive = False


def test_a_call_that_kills_python_spoils_only_its_cell(excel):
    excel.dll.kills = lambda request: request[0] == "COLEBROOK_F"
    assert excel.call("COLEBROOK_F", 1e5, 0.0) == NO_PYTHON
    assert excel.call("HEADLOSS_DW", *PIPE) == LOSS


def test_a_column_of_such_calls_does_not_start_python_for_each(excel):
    excel.dll.kills = lambda request: request[0] == "COLEBROOK_F"
    assert [excel.call("COLEBROOK_F", 1e5, 0.0) for _ in range(50)] == [NO_PYTHON] * 50
    assert len(excel.dll.starts) == 4


def test_a_failed_start_is_tried_once_and_told_once(excel):
    excel.dll.trouble = "Python process exited before it was possible to create the interface"
    assert [excel.call("HEADLOSS_DW", *PIPE) for _ in range(50)] == [NO_PYTHON] * 50
    assert len(excel.dll.starts) == 1
    assert excel.dll.messages == []
    excel.run("ThisWorkbook.host_AfterCalculate")
    excel.run("ThisWorkbook.host_AfterCalculate")
    [message] = excel.dll.messages
    assert excel.dll.trouble in message
    assert "hydrosheet doctor" in message


def test_a_missing_dll_is_named(excel):
    excel.dll.folder = r"D:\elsewhere"
    assert excel.call("HEADLOSS_DW", *PIPE) == NO_PYTHON
    excel.run("ThisWorkbook.host_AfterCalculate")
    assert f"xlwings64-{xlwings_version()}.dll could not be loaded" in excel.dll.messages[0]


def test_an_addin_of_another_protocol_computes_nothing():
    modules = dict(built_modules())
    modules["HsBridge"] = modules["HsBridge"].replace("PROTOCOL As Long = ", "PROTOCOL As Long = -")
    excel = FakeExcel(modules=modules)
    assert excel.call("HEADLOSS_DW", *PIPE) == NO_PYTHON
    excel.run("ThisWorkbook.host_AfterCalculate")
    assert "hydrosheet install" in excel.dll.messages[0]


def test_each_start_has_a_command_line_of_its_own(excel):
    for _ in range(3):
        excel.call("HEADLOSS_DW", *PIPE)
        excel.dll.server.alive = False
    assert len(set(excel.dll.starts)) == 3


def test_with_no_interpreter_named_the_path_is_searched_but_not_the_current_folder():
    excel = FakeExcel(modules=modules_of(build_addin(Launch(), [functions()["HEADLOSS_DW"]])))
    excel.dll.environment["PATH"] = rf'.;;tools;C:\other\python;C:\none;"{ENVIRONMENT}\Scripts\"'
    excel.dll.exists = lambda path: "none" not in path
    assert excel.call("HEADLOSS_DW", *PIPE) == LOSS
    assert excel.dll.starts[0].startswith(f'"{PYTHON}" ')
    assert all(path.startswith(("C:\\other", ENVIRONMENT)) for path in excel.dll.loads)


def sent(excel):
    return excel.dll.requests[-1][1]


def test_a_whole_column_sends_only_the_rows_in_use(excel):
    rain = [["Rain"], *([depth] for depth in RAIN)]
    excel.cells(rain)
    for address, rows in ("A:A", rain), ("A2:A1048576", rain[1:]):
        result = excel.call("GUMBEL_QUANTILE", excel.range(address), 100.0)
        assert result == pytest.approx(gumbel(RAIN, 100), rel=1e-12)
        assert sent(excel)[1] == tuple(map(tuple, rows))


def test_whole_columns_of_two_sheets_still_match_and_stay_ranges(excel):
    excel.cells([[0.1]])
    assert excel.call("HEADLOSS_DW", excel.range("A:A"), *PIPE[1:]) == [[pytest.approx(LOSS)], [""]]
    excel.book.vba_get("Worksheets").vba_get("Add", [MISSING, excel.book.sheets_[0]])
    excel.range("A1:A3", 1).vba_set("Value", 0.3)
    result = excel.call("HEADLOSS_DW", excel.range("A:A"), excel.range("A:A", 1), *PIPE[2:])
    assert result == [[pytest.approx(LOSS)], [0], [0]]


def test_a_column_is_not_cut_beside_an_array_that_was_computed_from_one(excel):
    excel.cells([[0.1]])
    doubled = VBAArray([(1, 2**20), (1, 1)], items=[0.6] * 2**20)  # B:B*2
    assert excel.run("LastRowNeeded", VBAArray([(0, 1)], items=[excel.range("A:A"), doubled])) == (
        2**20
    )


@pytest.fixture
def uncalculated(excel, monkeypatch):
    """A2 is a formula that Excel has not reached: it reads as Empty. A3 is blank."""
    excel.cells([[0.1], [None], [None]])
    excel.range("A2").vba_set("Formula", "=A1*2")
    read = {"A2": EMPTY, "A1:A3": VBAArray([(1, 3), (1, 1)], items=[0.1, EMPTY, EMPTY])}
    spec = dataclasses.replace(
        Range._vba_members["value2"], getter=lambda r: read[r.vba_get("Address", [False, False])]
    )
    with monkeypatch.context() as patch:
        patch.setitem(Range._vba_members, "value2", spec)
        yield patch.undo


@pytest.mark.parametrize("address", ["A2", "A1:A3"])
def test_nothing_is_computed_until_excel_has_calculated_the_arguments(excel, uncalculated, address):
    assert excel.call("HEADLOSS_DW", excel.range(address), *PIPE[1:]) == CellError("#N/A")
    assert excel.dll.starts == []
    uncalculated()
    result = excel.call("HEADLOSS_DW", excel.range(address), *PIPE[1:])
    assert pytest.approx(darcy_weisbach(0.2, *PIPE[1:])) in chain(*as_grid("", result))


@pytest.mark.usefixtures("uncalculated")
def test_in_an_iteration_an_empty_formula_counts_as_blank(excel):
    excel.iteration = True
    assert excel.call("HEADLOSS_DW", excel.range("A2"), *PIPE[1:]) == 0
