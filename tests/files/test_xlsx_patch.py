"""Patching: what is asked for changes, as openpyxl reads it, and nothing else does."""

import io

import openpyxl
import pytest
from lxml import etree
from support.books import SHEET_PART, Fixed, parts, with_related, with_rows, workbook

from hydrosheet.cells.values import CellError
from hydrosheet.core.errors import InputError
from hydrosheet.files.xlsx.calls import plain_calls
from hydrosheet.files.xlsx.new_sheet import NewSheet
from hydrosheet.files.xlsx.patch import patch, rewrite_formulas
from hydrosheet.files.xlsx.reader import read_book


def decorate(book):
    sheet = book.worksheets()[0]
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=S!$A$1:$A$2"})
    sheet.insert_chart("F1", chart)
    sheet.insert_textbox("F20", "Checked")
    sheet.add_sparkline("E1", {"range": "S!A1:A2"})
    sheet.conditional_format("A1", {"type": "formula", "criteria": "=[1]!COLEBROOK_F(A1,0)>1"})


RICH = workbook(
    {"A1": 1, "A2": "text", "B1": "=A1", "B2": "=A2", "B3": "=1/0", "B4": "=A1>0"},
    sheets={"Other": {"A1": "=1"}},
    names={"f": "=_xll.COLEBROOK_F(1,0)"},
    prepare=decorate,
)


def changed_parts(before, after):
    old, new = parts(before), parts(after)
    return {name for name in old.keys() | new.keys() if old.get(name) != new.get(name)}


def loaded(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_saved_results_change_and_nothing_else():
    results = {(1, 2): 0.1 + 0.2, (2, 2): " <b> ", (3, 2): CellError("#DIV/0!"), (4, 2): True}
    data = patch(read_book(RICH), {"S": results})
    assert changed_parts(RICH, data) == {SHEET_PART}
    column = loaded(data, data_only=True)["S"]["B"]
    assert [cell.value for cell in column] == [0.1 + 0.2, " <b> ", "#DIV/0!", True]
    assert read_book(data).sheets["S"].formulas == read_book(RICH).sheets["S"].formulas
    before, after = (parts(each)[SHEET_PART].split(b"</sheetData>")[1] for each in (RICH, data))
    assert before == after


def test_new_cells_are_put_in_order_and_text_stays_text():
    book = read_book(workbook({"B2": 1, "B5": 2}))
    values = {(9, 1): "=1+1", (2, 3): "a\x01_x0041_", (2, 1): 3, (1, 1): 4, (3, 2): 5}
    data = patch(book, {"S": values})
    order = [c.get("r") for c in etree.fromstring(parts(data)[SHEET_PART]).iter("{*}c")]
    assert order == ["A1", "A2", "B2", "C2", "B3", "B5", "A9"]
    assert read_book(data).sheets["S"].values == values | {(2, 2): 1, (5, 2): 2}
    assert loaded(data, read_only=True)["S"]["A9"].data_type == "s"


@pytest.mark.parametrize("row", [1, 2])
def test_one_cell_of_a_shared_formula_changes_alone(row):
    rows = '<row r="1"><c r="B1"><f t="shared" si="0" ref="B1:B3">A1*2</f><v>2</v></c></row>'
    rows += '<row><c r="B2"><f t="shared" si="0"/></c></row>'
    rows += '<row><c r="B3"><f t="shared" si="0"/></c></row>'
    data = patch(read_book(with_rows(rows)), formulas={"S": {(row, 2): "PI()"}})
    expected = ["=PI()" if at == row else f"=A{at}*2" for at in (1, 2, 3)]
    assert [cell.value for cell in loaded(data)["S"]["B"]] == expected


def test_an_array_formula_keeps_its_range():
    book = read_book(workbook({"A1:A2": Fixed("={1;2}")}))
    formula = loaded(patch(book, formulas={"S": {(1, 1): "{3;4}"}}))["S"]["A1"].value
    assert (formula.ref, formula.text) == ("A1:A2", "={3;4}")


def test_the_calculation_chain_goes_only_with_a_formula():
    data = with_related(RICH, "calcChain.xml", "<calcChain/>", "calcChain", "rId77")
    book = read_book(data)
    assert changed_parts(data, patch(book, formulas={"S": {(1, 2): "2"}})) == {SHEET_PART}
    without = parts(patch(book, formulas={"S": {(1, 2): None}}))
    assert not any(b"calcChain" in name.encode() + content for name, content in without.items())


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_sheets_are_added():
    new = [
        NewSheet("Changes", [["Cell", "Was"], ["B1", "=A1", 2.5]], [8, 30]),
        NewSheet("More", []),
    ]
    data = patch(read_book(RICH), new_sheets=new)
    assert changed_parts(RICH, data) == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"),
        *("xl/worksheets/sheet3.xml", "xl/worksheets/sheet4.xml"),
    }
    book = loaded(data, data_only=True)
    assert book.sheetnames == ["S", "Other", "Changes", "More"]
    assert list(book["Changes"].values) == [("Cell", "Was", None), ("B1", "=A1", 2.5)]


@pytest.mark.parametrize("name", ["other", "a/b", "", "x" * 32])
def test_a_sheet_that_excel_would_refuse_is_not_added(name):
    with pytest.raises(InputError, match="new sheet"):
        patch(read_book(RICH), new_sheets=[NewSheet(name, [])])


def test_rewriting_reaches_names_and_conditional_formats():
    data = rewrite_formulas(read_book(RICH).package, plain_calls)
    assert changed_parts(RICH, data) == {SHEET_PART, "xl/workbook.xml"}
    assert b"<formula>COLEBROOK_F(A1,0)" in parts(data)[SHEET_PART]
    assert read_book(data).name("f").formula == "COLEBROOK_F(1,0)"
    assert rewrite_formulas(read_book(data).package, plain_calls) == data
