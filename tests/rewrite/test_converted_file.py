"""The file that convert writes: what changes in it, and all that must not."""

import io

import openpyxl
import pytest
import xlsxwriter
from support.books import SHEET_PART, parts, replaced, with_link, with_related, workbook
from support.legacy import write_book
from support.saved import saved

from hydrosheet.audit import convert, verify
from hydrosheet.core.errors import InputError
from hydrosheet.core.shipped import shipped
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.hosts import libreoffice
from hydrosheet.rewrite import changes_sheet
from hydrosheet.templates import legacy_sample as sample

pytestmark = pytest.mark.usefixtures("in_process")

SAMPLE = shipped("workbooks") / sample.NAME
LISTS_OF_SHEETS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
VELOCITY = "A{0}/1000/(PI()*(B{0}/1000)^2/4)"
PIPES = {"A1": "Flow (l/s)", "B1": "Diameter (mm)", "C1": "Velocity (m/s)"}
for _row, _flow in ((2, 45), (3, 60), (4, 20)):
    PIPES |= {f"A{_row}": _flow, f"B{_row}": 200, f"C{_row}": "=" + VELOCITY.format(_row)}


@pytest.fixture
def converted(tmp_path):
    def run(data, suffix=".xlsx", **options):
        source, target = tmp_path / f"in{suffix}", tmp_path / f"out{suffix}"
        source.write_bytes(data)
        done = convert(source, target, **options)
        assert source.read_bytes() == data
        return done, target.read_bytes()

    return run


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def plain(values):
    """Each error as its code, since the engines word their reasons differently."""
    return {at: getattr(value, "code", value) for at, value in values.items()}


def roughly(values, share):
    items = plain(values).items()
    return {at: pytest.approx(v, rel=share) if type(v) is float else v for at, v in items}


def differing(old, new):
    old, new = parts(old), parts(new)
    return {name for name in old if old[name] != new.get(name)}


def test_the_sample_is_what_its_definition_makes():
    assert parts(SAMPLE.read_bytes()) == parts(sample.build()), "run: python tests/regenerate.py"


def test_only_the_sheets_with_a_changed_cell_differ(converted):
    def decorate(book):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=S!$C$2:$C$4"})
        book.worksheets()[0].insert_chart("F2", chart)
        book.worksheets()[0].insert_textbox("F20", "Checked")
        book.worksheets()[0].write_comment("C2", "by continuity")
        book.worksheets()[0].add_sparkline("D2", {"range": "S!C2:C4"})

    data = saved(workbook(PIPES, sheets={"Totals": {"A1": "=SUM(S!C2:C4)"}}, prepare=decorate))
    _, out = converted(data)
    assert differing(data, out) == LISTS_OF_SHEETS | {SHEET_PART}
    old, new = (parts(each)[SHEET_PART] for each in (data, out))
    assert old.partition(b"</sheetData>")[2] == new.partition(b"</sheetData>")[2]


def test_macros_are_kept_under_a_name_that_excel_opens(converted, tmp_path):
    data = with_related(
        saved(workbook(PIPES)), "vbaProject.bin", b"\0macros", "vbaProject", "rId70"
    )
    plain = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main"
    data = replaced(
        data, "[Content_Types].xml", plain, "application/vnd.ms-excel.sheet.macroEnabled.main"
    )
    done, out = converted(data, ".xlsm")
    assert (len(done.changes), parts(out)["xl/vbaProject.bin"]) == (3, b"\0macros")
    with pytest.raises(InputError, match=r"must end in \.xlsm"):
        convert(tmp_path / "in.xlsm", tmp_path / "out.xlsx")


def test_a_shared_formula_is_rewritten_in_each_cell(converted):
    data = saved(workbook(PIPES))
    first = f'<f t="shared" ref="C2:C4" si="0">{VELOCITY.format(2)}</f>'
    data = replaced(data, SHEET_PART, f"<f>{VELOCITY.format(2)}</f>", first)
    for row in (3, 4):
        data = replaced(
            data, SHEET_PART, f"<f>{VELOCITY.format(row)}</f>", '<f t="shared" si="0"/>'
        )
    sheet = opened(converted(data)[1])["S"]
    assert [cell.value for cell in sheet["C"][1:]] == [
        f'=PIPE_VELOCITY(A{row},B{row},"L/s")' for row in (2, 3, 4)
    ]


@pytest.mark.parametrize(
    ("formula", "call"),
    [
        (
            "=[@[Flow (l/s)]]/1000/(PI()*([@[Diameter (mm)]]/1000)^2/4)",
            'PIPE_VELOCITY([[#This Row],[Flow (l/s)]],[[#This Row],[Diameter (mm)]],"L/s")',
        ),
        ("=" + VELOCITY.format(2), 'PIPE_VELOCITY(A2,B2,"L/s")'),
    ],
)
def test_a_tables_new_rows_get_the_call_too(converted, formula, call):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        columns = [{"header": PIPES[cell]} for cell in ("A1", "B1", "C1")]
        columns[2]["formula"] = formula
        sheet = book.add_worksheet("S")
        sheet.add_table("A1:C3", {"columns": columns, "data": [[45, 200], [60, 200]]})
        if "@" not in formula:
            sheet.write("C3", "=" + VELOCITY.format(3))
    done, data = converted(saved(out.getvalue()))
    (table,) = opened(data)["S"].tables.values()
    assert table.tableColumns[2].calculatedColumnFormula.attr_text == call
    assert [change.new_value for change in done.changes] == pytest.approx([1.43239, 1.90986], 1e-5)


def test_inputs_on_other_sheets_and_behind_links_are_still_pointed_at(converted):
    cells = {"A1": "Velocity (m/s)", "B1": "='Bob''s data'!B1/(PI()*'Bob''s data'!$B$2^2/4)"}
    inputs = {"A1": "Flow (m3/s)", "B1": "=[1]Data!A1", "A2": "Diameter (m)", "B2": 0.2}
    data = with_link(workbook(cells, sheets={"Bob's data": inputs}), "flows.xlsx")
    data = replaced(data, "xl/worksheets/sheet2.xml", "<v>999</v>", "<v>0.045</v>")
    (change,) = converted(replaced(data, SHEET_PART, "<v>999</v>", "<v>1.432394</v>"))[0].changes
    assert change.new_formula == "=PIPE_VELOCITY('Bob''s data'!B1,'Bob''s data'!$B$2)"
    assert change.new_value == pytest.approx(1.432394)


def test_the_added_sheet_lists_each_change_and_each_fault_left(converted):
    done, out = converted(SAMPLE.read_bytes())
    rows = list(opened(out)[done.sheet].values)
    listed = {row[:2]: row for row in rows}
    assert all((change.sheet, change.cell) in listed for change in done.changes)
    _, _, law, verdict, old, new, move, was, now, downstream, _ = listed["Pipes", "E10"]
    assert (law, verdict, move.strip()) == ("Hazen-Williams", "variant", "+0.111%")
    assert old == pytest.approx(10.67 * 640 * (0.052 / 130) ** 1.852 / 0.25**4.87)
    assert new == pytest.approx(10.667 * 640 * (0.052 / 130) ** 1.852 / 0.25**4.871)
    assert (was[:6], now) == ("=10.67", '=HEADLOSS_HW(B10,C10,D10,$B$4,"L/s")')
    assert downstream.startswith("F10, from 4.6474 to 4.6526")
    assert "3.7" in listed["Main", "G10:G14"][4]


def test_a_long_list_of_changes_has_a_row_for_a_column(converted, monkeypatch):
    monkeypatch.setattr(changes_sheet, "MOST_ROWS", 2)
    done, out = converted(saved(workbook(PIPES)))
    assert list(opened(out)[done.sheet].values)[-1][:2] == ("S", "C2:C4")


def test_the_users_words_stay_text_on_the_added_sheet(converted):
    taken = {"=1+1": PIPES, "Hydrosheet Changes": {}}
    done, out = converted(saved(workbook(sheets=taken)))
    assert done.sheet == "hydrosheet changes 2"
    sheet = read_book(out).sheets[done.sheet]
    assert ("=1+1" in sheet.values.values(), sheet.formulas) == (True, {})


@pytest.mark.parametrize("fix", [False, True])
def test_converting_twice_changes_nothing_more(converted, fix):
    _, once = converted(SAMPLE.read_bytes(), fix=fix)
    done, twice = converted(once, fix=fix)
    assert (done.changes, twice) == ([], once)
    assert done.faults_left == (0 if fix else 10)


def test_the_saved_results_are_fresh(converted):
    _, out = converted(SAMPLE.read_bytes(), fix=True)
    book = read_book(out)
    for name, values in compute(book).values.items():
        assert book.sheets[name].values == roughly(values, 1e-11)
    assert opened(out, data_only=True)["Storm"]["H11"].value == "TOO SMALL"


@pytest.mark.libreoffice
def test_every_spelling_converts_to_its_law_and_computes_alike_in_both_engines(tmp_path):
    source, target = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    cases = write_book(source, seed=5)
    done = convert(source, target, fix=True, tolerance=0.03)
    before, after = libreoffice.compute_many([source, target])
    embedded = compute(target)
    for name, values in after.values.items():
        assert plain(embedded.values[name]) == roughly(values, 1e-9), name
    touched = {change.sheet for change in done.changes}
    for case in (case for case in cases if case.sheet in touched):
        assert case.law, f"a look-alike was rewritten: {case.about}"
        wanted = before.value(case.sheet, case.cell) if case.is_right else case.expected
        assert after.value(case.sheet, case.cell) == pytest.approx(wanted, rel=0.03), case.about
    laws = [case for case in cases if case.law]
    assert sum(case.sheet in touched for case in laws) > 0.85 * len(laws)
    assert {(f.sheet, f.cell) for f in verify(target).faults} <= {
        (each.sheet, each.cell) for each in done.left
    }
    assert convert(target, None, fix=True, tolerance=0.03, dry_run=True).changes == []
