"""The embedded engine: order, arrays, loops, and what it must not pass off as computed."""

import math
import random

import pytest
from fluids.friction import Clamond
from pyopenvba import ExcelFile
from support.books import (
    STALE,
    Dynamic,
    Fixed,
    parts,
    replaced,
    with_link,
    with_related,
    with_rows,
    workbook,
)

from hydrosheet.cells.values import CellError
from hydrosheet.core.errors import InputError
from hydrosheet.files.xlsx.address import Area, position
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.functions.registry import FUNCTIONS, letters_of
from hydrosheet.formulas.recalculation import compute

SMOOTH = pytest.approx(Clamond(1e5, 0), rel=1e-12)
ADD_IN = r"file:///C:\Users\Zoé B\AppData\Roaming\Microsoft\Excel\XLSTART\hydrosheet.xlam"


def column(computed, area):
    cells = [row[0] for row in computed.grid("S", area)]
    return [cell.code if isinstance(cell, CellError) else cell for cell in cells]


def reason(computed, cell):
    return computed.uncomputed["S"][position(cell)]


@pytest.mark.parametrize(
    "formula",
    [
        "colebrook_f(A1,0)",
        "[1]!COLEBROOK_F(A1,0)",
        "[1]!HsFunctions.Colebrook_F(A1,0)",
        r"'C:\it''s here\hydrosheet.xlam'!COLEBROOK_F(A1,0)",
        "_xll.COLEBROOK_F(A1,0)",
        "_xludf.COLEBROOK_F(A1,0)",
        "_xlfn.SINGLE([1]!COLEBROOK_F(A1,0))",
        "COLEBROOK_F(A1,Z9,,Z9)",
        "friction",
    ],
)
def test_every_stored_form_of_a_call_computes(formula):
    data = workbook(
        {"A1": 1e5, "B1": f"={formula}", "C1": Dynamic(f"={formula}")},
        names={"friction": "=[1]!COLEBROOK_F(S!$A$1,0)"},
    )
    assert compute(with_link(data, ADD_IN)).grid("S", "B1:C1") == [[SMOOTH, SMOOTH]]


def test_another_add_ins_function_of_the_same_name_is_not_taken_for_ours():
    data = with_link(workbook({"A1": "=[1]!COLEBROOK_F(100000,0)"}), "file:///C:/PipeTools.xlam")
    assert "PipeTools.xlam" in reason(compute(data), "A1")


@pytest.mark.parametrize(
    ("body", "ours"),
    [("COLEBROOK_F = 0.02", False), ('COLEBROOK_F = Py.CallUDF("hydrosheet.udfs", "f")', True)],
)
def test_a_workbooks_own_vba_function_is_not_taken_for_ours(tmp_path, body, ours):
    with ExcelFile.create_new(tmp_path / "macros.xlsm") as macros:
        macros.set_module("Module1", f"Function colebrook_f(a, b)\r\n{body}\r\nEnd Function\r\n")
        macros.save()
    project = parts((tmp_path / "macros.xlsm").read_bytes())["xl/vbaProject.bin"]
    data = workbook({"A1": "=COLEBROOK_F(100000,0)"})
    computed = compute(with_related(data, "vbaProject.bin", project, "vbaProject", "rId91"))
    assert computed.value("S", "A1") == SMOOTH if ours else "VBA" in reason(computed, "A1")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("MYLOSS(1)", "MYLOSS"),
        ("IFERROR(HEADLOS_DW(1),0)", 'did you mean "HEADLOSS_DW"'),
        ("IFERROR([1]Data!B2,0)", "levels.xlsx"),
        ("SUM('[1]My data'!B2:B9)", "levels.xlsx"),
        ("[1]!datum", "levels.xlsx"),
        ("linked*2", "levels.xlsx"),
        ('INDIRECT("[levels.xlsx]Data!A1")', "levels.xlsx"),
        ('WEBSERVICE("x")', "WEBSERVICE"),
        ("DEC2BIN(5)", "--engine libreoffice"),
        ('TEXT(1,"0+000")', "format"),
        ('IFERROR("1,5"*2,0)', "regional settings"),
        ("A1+1", "circular"),
        ("looped", "defined by itself"),
        ("1+", "cannot be read"),
        ("SQRT(1,2)", "2 arguments"),
        ("(" * 101 + "1" + ")" * 101, "nested too deep"),
        ("SUMPRODUCT(ROW(Z:Z)*COLUMN(Z1:XFD1))", "over the limit"),
        ("SUM(SEQUENCE(1000000,10000))", "over the limit"),
    ],
)
def test_what_cannot_be_computed_is_reported_with_all_that_depends_on_it(formula, cause):
    cells = {
        "A1": f"={formula}",
        "B1": "=IFERROR(A1,0)",
        "B2": "=COUNT(A:A)",
        "B3": '=ISNUMBER(INDIRECT("A"&1))',
        "B4": "=COLEBROOK_F(100000,B1)",
        "B5:B6": Fixed("=A1:A2"),
        "C1": "=IF(TRUE,5,A1)",
    }
    data = workbook(cells, names={"linked": "=[1]Data!$A$1", "looped": "=looped+1"})
    book = read_book(with_link(data, "file:///C:/levels.xlsx"))
    computed = compute(book)
    assert cause in reason(computed, "A1")
    for at in Area.parse("B1:B6").cells():
        assert "depends on S!A1" in computed.uncomputed["S"][at]
    assert computed.values["S"] == {(1, 3): 5}
    saved = read_book(store(book, computed)).sheets["S"]
    assert saved.values == {(1, 3): 5}
    assert saved.formulas == book.sheets["S"].formulas


def test_a_data_table_is_not_read_as_constants():
    rows = (
        '<row r="1"><c r="A1"><f t="dataTable" ref="A1:A2" r1="D1"/><v>7</v></c>'
        '<c r="B1"><f>A2*2</f><v>16</v></c></row><row r="2"><c r="A2"><v>8</v></c></row>'
    )
    computed = compute(with_rows(rows))
    assert computed.values["S"] == {}
    assert "data table" in reason(computed, "B1")


def test_precision_as_displayed_is_not_ignored():
    data = replaced(
        workbook({"A1": "=1/3"}), "xl/workbook.xml", "<calcPr", '<calcPr fullPrecision="0"'
    )
    assert "as displayed" in reason(compute(data), "A1")


def test_a_circular_colebrook_is_iterated_to_its_solution():
    cells = {"A1": "=B1*2", "B1": "=1/C1^2", "C1": "=-2*LOG10(2.51/(100000*SQRT(B1)))"}
    computed = compute(workbook(cells, iterate=True))
    assert computed.value("S", "B1") == SMOOTH
    assert computed.value("S", "A1") / 2 == SMOOTH


def test_only_the_loop_that_does_not_converge_is_given_up():
    cells = {"A1": "=A1+0.0001", "A2": "=IFERROR(A1,0)", "B1": "=COS(B2)", "B2": "=B1"}
    computed = compute(workbook(cells, iterate=True))
    assert "does not converge" in reason(computed, "A2")
    assert set(computed.uncomputed["S"]) == {(1, 1), (2, 1)}
    assert computed.value("S", "B1") == pytest.approx(math.cos(computed.value("S", "B1")), 1e-12)


def test_a_formula_may_look_up_its_own_column():
    cells = {"A1": 1, "A2": "=INDEX(A:A,ROW()-1)*2", "A3": "=INDEX(A:A,ROW()-1)+ROWS(A$1:A3)"}
    assert column(compute(workbook(cells)), "A1:A3") == [1, 2, 5]


def test_a_long_chain_computes_in_either_direction():
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 5001)}
    cells |= {f"B{row}": f"=MAX(B{row + 1}:B$501)+1" for row in range(1, 501)}
    assert compute(workbook(cells)).grid("S", "A1:B1") == [[5000, 500]]


def test_long_and_far_ranges():
    cells = {f"A{2 * n}": n for n in range(1, 301)} | {"A3": "text", "A5": True, "XFD1048576": 7}
    cells |= {f"B{row}": f"=SUM(A$1:A{row})" for row in (300, 600)}
    cells |= {"B1": "=SUM(C:XFD)", "B2": "=LARGE(A:A,2)", "B3": "=AVERAGE(A101:A9999)"}
    computed = compute(workbook(cells))
    results = [computed.value("S", cell) for cell in ("B1", "B2", "B3", "B300", "B600")]
    assert results == [7, 299, (51 + 300) / 2, 150 * 151 / 2, 300 * 301 / 2]


def test_a_loop_that_rests_on_an_unknown_function_is_not_computed():
    cells = {"A1": "=A2/2+MYLOSS(1)", "A2": "=IFERROR(A1,0)/2", "A3": "=A2"}
    assert compute(workbook(cells, iterate=True)).values["S"] == {}


def test_a_fixed_range_is_padded_or_said_to_be_too_small():
    cells = {"A1": 1, "A2": 2, "A3": 3, "B1:B4": Fixed("=A1:A3*2"), "C1:C2": Fixed("=A1:A3*2")}
    computed = compute(workbook(cells | {"D1": "=SUM(B2:B3,C1:C3)", "E1:E2": Fixed("=A2")}))
    assert column(computed, "B1:B4") == [2, 4, 6, "#N/A"]
    assert column(computed, "E1:E2") == [2, 2]
    assert computed.value("S", "D1") == 16
    assert [note.split(":")[:2] for note in computed.notes] == [
        ["S!C1", "C2 shows only part of a result of 3 by 1 cells"]
    ]


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_dynamic_array_grows_and_shrinks(count):
    cells = {
        "A1": "=SUM(C:C)",
        "A2": Dynamic("=SUM(ANCHORARRAY(D1))"),
        "B1": count,
        "C1:C3": Dynamic("=SEQUENCE(B1)"),
        "D1:D3": Dynamic("=ANCHORARRAY(C1)*10"),
    }
    book = read_book(workbook(cells))
    saved = read_book(store(book, compute(book))).sheets["S"]
    total = count * (count + 1) / 2
    assert saved.grid(Area.parse("A1:A2")) == [[total], [10 * total]]
    filled = [[n, 10 * n] if n <= count else [None, None] for n in range(1, 7)]
    assert saved.grid(Area.parse("C1:D6")) == filled
    assert saved.arrays[1, 3] == Area(1, 3, count, 3)
    assert saved.dynamic == book.sheets["S"].dynamic


def test_a_spill_never_overwrites_a_cell():
    book = read_book(workbook({"A1:A2": Dynamic("=SEQUENCE(4)"), "A4": "mine"}))
    computed = compute(book)
    assert "A4 is not empty" in computed.value("S", "A1").reason
    assert column(computed, "A1:A4") == ["#SPILL!", None, None, "mine"]
    assert read_book(store(book, computed)).sheets["S"].values[4, 1] == "mine"


def test_one_bad_row_spoils_only_itself_and_its_origin_is_traced():
    cells = {"A1": 1e5, "A2": -1, "A3": "=1/0", "B1:B4": Fixed("=COLEBROOK_F(A1:A4,0)")}
    computed = compute(workbook(cells | {"C1": "=SUM(B1:B2)", "C2": "=IFERROR(B2,7)+B3"}))
    assert column(computed, "B1:B4") == [SMOOTH, "#NUM!", "#DIV/0!", ""]
    assert "reynolds" in computed.value("S", "C1").reason
    assert computed.origins["S"] == {
        (1, 3): ("S", (2, 2)),
        (3, 2): ("S", (3, 1)),
        (2, 3): ("S", (3, 1)),
    }


def test_whole_columns_can_be_given_to_our_functions():
    cells = {f"A{row}": value for row, value in enumerate(["Rain", 31, 47, 38, 55, 42], 1)}
    computed = compute(workbook(cells | {"B1": "=GUMBEL_QUANTILE(A:A,10)"}))
    variate = -math.log(-math.log(0.9)) - 0.5772156649015329
    assert computed.value("S", "B1") == pytest.approx(
        42.6 + variate * math.sqrt(82.3 * 6) / math.pi
    )


def test_references_to_a_table():
    def prepare(book):
        columns = [{"header": "Id"}, {"header": "Flow [L/s]", "total_function": "sum"}]
        options = {"name": "Pipes", "columns": columns, "total_row": True}
        book.worksheets()[0].add_table("A1:B4", options | {"data": [["a", 2], ["b", 3]]})

    cells = {
        "D1": "=SUM(Pipes[Flow '[L/s']])",
        "D2": "=Pipes[[#This Row],[Id]]",
        "D3": "=COUNTA(Pipes[[#Headers],[#Data],[Id]:[Flow '[L/s']]])",
        "D4": "=Pipes[[#Totals],[Flow '[L/s']]]*ROWS(Pipes[])",
        "D5": "=SUM(Pipes[Length])",
    }
    assert column(compute(workbook(cells, prepare=prepare)), "D1:D5") == [5, "a", 6, 10, "#REF!"]


def test_a_name_with_a_relative_reference_counts_from_its_user():
    data = workbook({"A5": 4, "B5": "=on_left*2"}, names={"on_left": "=S!XFD1"})
    assert compute(data).value("S", "B5") == 8


def test_inputs_type_over_cells_and_leave_the_book_alone():
    book = read_book(workbook({"A1": "=1", "A2": 5, "B1": "=A1+A2", "C1:C2": Fixed("=1")}))
    assert compute(book, {"s": {"A1": 3, (2, 1): None}}).value("S", "B1") == 3
    assert compute(book).value("S", "B1") == 6
    assert book.sheets["S"].values[1, 2] == STALE
    with pytest.raises(InputError, match="array formula"):
        compute(book, {"S": {"C2": 1}})


def random_call(rng, name):
    operands = ["", "0", "-1", "2.5", "3", "1E+300", '"x"', '""', "TRUE", "#N/A", "A1", "A1:B3"]
    operands += ["Z9", "A1:A3", "A2:B2", "{1,2;3,4}", "(A1,B2)", "A1:A3/0", "Y9:Z10"]
    counts = [n for n in range(8) if letters_of(FUNCTIONS[name].signature, n) is not None]
    return f"{name}({','.join(rng.choices(operands, k=rng.choice(counts)))})"


def test_no_arguments_make_a_worksheet_function_raise():
    rng = random.Random(1)
    cells = {"A1": 1, "A2": 4, "A3": "x", "B1": -2, "B3": True}
    for row, name in enumerate(sorted(FUNCTIONS) * 4, 20):
        formula = "=" + random_call(rng, name)
        cells[f"E{row}"] = Fixed(formula) if row % 2 else formula
    values = compute(workbook(cells)).values["S"].values()
    assert {type(value) for value in values} == {float, str, bool, CellError}
    assert all(math.isfinite(value) for value in values if type(value) is float)


def test_random_numbers_are_independent_draws():
    cells = {f"A{row}": "=RAND()" for row in range(1, 501)}
    cells |= {f"B{row}": "=RANDBETWEEN(1,6)" for row in range(1, 501)}
    cells |= {"C1": "=draw-draw", "D1:D500": Fixed("=RANDARRAY(500,1,2,3)")}
    data = workbook(cells, names={"draw": "=RAND()"})
    computed = compute(data)
    for area, low in (("A1:A500", 0), ("D1:D500", 2)):
        draws = sorted(column(computed, area))
        assert len(set(draws)) == 500
        # Kolmogorov's test, at a level that chance passes once in 10^10 runs.
        assert max(abs(draw - low - at / 500) for at, draw in enumerate(draws)) < 0.16
    assert set(column(computed, "B1:B500")) == {1, 2, 3, 4, 5, 6}
    assert computed.value("S", "C1") != 0
    assert compute(data).value("S", "A1") != computed.value("S", "A1")


def test_dates_count_from_1904_in_a_workbook_that_does():
    cells = {"A1": "=DATE(2024,3,1)", "A2": "=YEAR(0)", "A3": '=TEXT(A1,"ddd d mmm")'}
    data = replaced(workbook(cells), "xl/workbook.xml", "<workbookPr ", '<workbookPr date1904="1" ')
    assert column(compute(data), "A1:A3") == [43890, 1904, "Fri 1 Mar"]


def test_cell_gives_the_name_of_the_file_and_sheet(tmp_path):
    (tmp_path / "main.xlsx").write_bytes(workbook({"A1": '=CELL("filename",A1)'}))
    assert compute(tmp_path / "main.xlsx").value("S", "A1") == str(tmp_path / "[main.xlsx]S")
