"""share on the kinds of call that real workbooks have. Values are held to `call`."""

import io
import re

import openpyxl
import pytest
from support.books import Dynamic, Fixed, parts, replaced, with_link, workbook
from support.plain_calc import edited, recalculated
from support.saved import saved
from support.validator import new_errors

from hydrosheet import CellError, call
from hydrosheet.core.errors import FileError
from hydrosheet.files.xlsx.address import position
from hydrosheet.files.xlsx.calls import find_calls
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.files.xlsx.patch import patch
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.rewrite.native import spelling
from hydrosheet.rewrite.sharing import replacing, share

pytestmark = pytest.mark.usefixtures("in_process")

PIPE = {"A1": 45, "B1": 200, "C1": 800, "D1": 0.1, "E1": "L/s"}
PIPES = {"A1": 45, "A2": 30, "A4": 12, "B1": 200, "B2": 150, "B4": 100}
RAIN = {f"A{row}": x for row, x in enumerate(["Rain", 41, 55, 38, None, 72, 49, 60, 83], 1)}
PIPE_ROWS = [["id", "from", "to", "length", "diameter", "C"], ["P1", "T", "A", 500, 0.2, 130]]
PIPE_ROWS += [["1-2", "T", "A", 500, 0.15, 130]]
NODE_ROWS = [["id", "head", "demand"], ["T", 40, None], ["A", None, 0.05]]
NETWORK = {
    f"{chr(65 + column)}{top + row}": cell
    for top, rows in ((1, PIPE_ROWS), (6, NODE_ROWS))
    for row, cells in enumerate(rows)
    for column, cell in enumerate(cells)
}
SOLVED = "HARDY_CROSS(A1:F4,A6:C8)"
FLOW = call("HARDY_CROSS", PIPE_ROWS, NODE_ROWS)[0].index("flow (m³/s)") + 1


def loss(flow=45.0, diameter=200.0, units="L/s"):
    return call("HEADLOSS_DW", flow, diameter, 800.0, 0.1, units)


def speed(flow, diameter):
    return call("PIPE_VELOCITY", flow, diameter, "L/s")


def gumbel(*sample):
    return call("GUMBEL_QUANTILE", list(sample), 50.0)


ERROR = CellError("any")
DW = "HEADLOSS_DW(A1,B1,C1,D1,E1)"
IN_TABLE = {"columns": [{"header": "Q"}, {"header": "D"}, {"header": "h", "formula": ""}]}
IN_TABLE["columns"][2]["formula"] = '=HEADLOSS_DW(Table1[@[Q]],Table1[@[D]],800,0.1,"L/s")'

# The workbook, what is then typed into its copy, and what H1, H2 and so on must show.
USES = {
    "a units cell": (workbook(PIPE | {"H1": f"={DW}"}), {"E1": "m3/h"}, [loss(units="m3/h")]),
    "a units cell as people spell it": (
        workbook(PIPE | {"E1": "lps", "H1": f"={DW}"}),
        {"A1": 50},
        [loss(50.0)],
    ),
    "an unknown set": (workbook(PIPE | {"H1": f"={DW}"}), {"E1": "furlongs"}, [ERROR]),
    "typed texts with units": (
        workbook(PIPE | {"H1": '=HEADLOSS_DW(A1/1000,"200 mm","0.8 km","0.1 mm")'}),
        {"A1": 50},
        [loss(50.0)],
    ),
    "a text with a unit in a cell": (
        workbook(PIPE | {"B1": "8 in", "H1": f"={DW}"}),
        {"B1": "10 in"},
        [loss(diameter=254.0)],
    ),
    "that text made a number": (
        workbook(PIPE | {"B1": "8 in", "H1": f"={DW}"}),
        {"B1": 250},
        [loss(diameter=250.0)],
    ),
    "that text given another unit": (
        workbook(PIPE | {"B1": "8 in", "H1": f"={DW}"}),
        {"B1": "0.2 m"},
        [ERROR],
    ),
    "that text given a comma": (
        workbook(PIPE | {"B1": "8 in", "H1": f"={DW}"}),
        {"B1": "1,2 in"},
        [ERROR],
    ),
    "a slope as 1 in 200": (
        workbook({"A1": 0.5, "B1": "1 in 200", "H1": "=MANNING_V(A1,B1,0.013)"}),
        {"A1": 0.6},
        [call("MANNING_V", 0.6, 0.005, 0.013)],
    ),
    "blanks": (
        workbook(PIPE | {"F1": 2e-6, "H1": '=HEADLOSS_DW(A1,B1,C1,D1,"L/s",F1,,G1)'}),
        {"F1": None},
        [loss()],
    ),
    "an empty text for a default": (
        workbook(PIPE | {"F1": '=IF(TRUE,"",1)', "H1": '=HEADLOSS_DW(A1,B1,C1,D1,"L/s",F1)'}),
        {"A1": 50},
        [loss(50.0)],
    ),
    "nested calls": (
        workbook(
            PIPE
            | {"H1": "=2*COLEBROOK_F(REYNOLDS_NUMBER(PIPE_VELOCITY(A1,B1,E1),B1,E1),D1/B1)^0.5"}
            | {"H2": '=-PIPE_VELOCITY(A1+5,B1,"L/s")^2'}
        ),
        {"A1": 50},
        [
            2 * call("COLEBROOK_F", speed(50, 200) * 0.2 / 1.004e-6, 0.0005) ** 0.5,
            speed(55, 200) ** 2,
        ],
    ),
    "an array formula with a blank row and a bad one": (
        workbook(PIPES | {"H1:H4": Fixed('=PIPE_VELOCITY(A1:A4,B1:B4,"L/s")')}),
        {"A1": 50, "B2": -1},
        [speed(50, 200), ERROR, "", speed(12, 100)],
    ),
    "a spill over arithmetic": (
        workbook(PIPES | {"H1:H2": Dynamic('=PIPE_VELOCITY(2*A1:A2,B1:B2,"L/s")')}),
        {"A2": 10},
        [speed(90, 200), speed(20, 150)],
    ),
    "ranges inside another function": (
        workbook(PIPES | {"H1": '=SUM(HEADLOSS_DW(A1:A4,B1:B4,800,0.1,"L/s"))'}),
        {"A3": 5, "B3": 80},
        [loss() + loss(30, 150) + loss(5, 80) + loss(12, 100)],
    ),
    "a two-way table": (
        workbook(PIPES | {"H1:I2": Fixed('=PIPE_VELOCITY(A1:A2,{200,300},"L/s")')}),
        {"A2": 10},
        [speed(45, 200), speed(10, 200)],
    ),
    "a sample with a heading and gaps": (
        workbook(RAIN | {"H1": "=GUMBEL_QUANTILE(A1:A20,50)", "H2": "=GUMBEL_QUANTILE(A:A,50)"}),
        {"A12": 90},
        [gumbel(41, 55, 38, 72, 49, 60, 83, 90)] * 2,
    ),
    **{
        f"a series whose heading has a unit, then {heading}": (
            workbook(
                {"A1": "Area (m2)", "A2": 5000, "A3": 15000, "B2": 0.9, "B3": 0.3}
                | {"H1": "=WEIGHTED_RUNOFF(A1:A3,B1:B3)"}
            ),
            {"A1": heading, "A3": 5000},
            [right],
        )
        for heading, right in {"Area (m2)": 0.6, "Area (ha)": ERROR}.items()
    },
    "names as arguments, and calls in names": (
        workbook(
            PIPE | {"H1": "=HEADLOSS_DW(Flow,Bore,C1,D1,E1)", "H2": "=2*Loss", "H3": "=Beside"},
            names={
                "Flow": "=S!$A$1",
                "S!Bore": "=S!$B$1",
                "Loss": '=HEADLOSS_DW(Flow,S!$B$1,800,0.1,"L/s")',
                "Beside": '=PIPE_VELOCITY(S!A$1,S!$B$1,"L/s")',
            },
        ),
        {"A1": 50},
        [loss(50.0), 2 * loss(50.0), speed(loss(50.0), 200)],
    ),
    "a named column in arithmetic": (
        workbook(
            PIPES | {f"H{n}": f'=HEADLOSS_DW(2*Flows,B{n},800,0.1,"L/s")' for n in (1, 2)},
            names={"Flows": "=S!$A$1:$A$4"},
        ),
        {"A2": 10},
        [loss(90.0), loss(20.0, 150.0)],
    ),
    "a table's own row": (
        workbook(
            {"A2": 45, "B2": 200, "A3": 30, "B3": 150, "H1": "=C3"},
            prepare=lambda book: book.worksheets()[0].add_table("A1:C3", IN_TABLE),
        ),
        {"A3": 10},
        [loss(10.0, 150.0)],
    ),
    "inputs on another sheet, and the cell's own row": (
        workbook(
            {"H1": "=HEADLOSS_DW('Jo''s {data}'!A1+ROW(),200,800,0.1,\"L/s\")"},
            sheets={"Jo's {data}": {"A1": "=S!A1"}, "hs_steps": {"A1": "taken"}},
        ),
        {"A1": 49},
        [loss(50.0)],
    ),
    "an option in a cell": (
        workbook(RAIN | {"B1": "moments", "H1": "=GUMBEL_QUANTILE(A2:A9,50,B1)"}),
        {"B1": "MLE"},
        [call("GUMBEL_QUANTILE", [41, 55, 38, 72, 49, 60, 83], 50, "mle")],
    ),
    "a material in a cell": (
        workbook(
            {"A1": "PVC", "H1": "=HAZEN_WILLIAMS_C(A1)", "H2": "=HAZEN_WILLIAMS_C(A2)", "A2": "PVC"}
        ),
        {"A1": "Cast Iron", "A2": "cheese"},
        [call("HAZEN_WILLIAMS_C", "cast iron"), ERROR],
    ),
    "a frozen result whose inputs stay": (
        workbook(NETWORK | {"H1": f"=INDEX({SOLVED},2,{FLOW})*K1", "K1": 1}),
        {"K1": 2},
        [2 * call("HARDY_CROSS", PIPE_ROWS, NODE_ROWS)[1][FLOW - 1]],
    ),
    **{
        f"a frozen result, and {cell} changed": (
            workbook(NETWORK | {"H1": f"=INDEX({SOLVED},2,{FLOW})"}),
            {cell: value},
            [ERROR],
        )
        for cell, value in {"E2": 0.2001, "B3": "t", "A4": "P3", "B8": 0, "C8": None}.items()
    },
}


@pytest.fixture
def shared(tmp_path):
    def run(data):
        (tmp_path / "in.xlsx").write_bytes(data)
        done = share(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
        copy = (tmp_path / "out.xlsx").read_bytes()
        book = read_book(copy)
        formulas = [text for sheet in book.sheets.values() for text in sheet.formulas.values()]
        assert not any(map(find_calls, [*formulas, *(name.formula for name in book.names)]))
        assert (tmp_path / "in.xlsx").read_bytes() == data
        return done, copy

    return run


def shows(values, expected):
    got = [values.get((row, 8)) for row in range(1, len(expected) + 1)]
    got = [ERROR if isinstance(value, CellError) else value for value in got]
    return got == [pytest.approx(x, rel=1e-9) if type(x) is float else x for x in expected]


@pytest.mark.parametrize("use", USES)
def test_the_copy_follows_its_inputs_or_gives_an_error(shared, use):
    data, inputs, expected = USES[use]
    values = compute(shared(data)[1], {"S": inputs}).values["S"]
    assert shows(values, expected), values


@pytest.mark.libreoffice
def test_so_it_does_in_libreoffice_with_no_extension(shared):
    copies = [
        edited(shared(data)[1], {"S": {position(cell): value for cell, value in inputs.items()}})
        for data, inputs, _ in USES.values()
    ]
    results = zip(USES.items(), recalculated(*copies), strict=True)
    assert [use for (use, case), sheets in results if not shows(sheets["S"].values, case[2])] == []


def test_a_short_formula_stands_in_its_cell_as_the_textbook_has_it(shared):
    cells = {"A1": 21, "B1": 1.5, "C1": 0.002, "D1": 0.015, "H1": '=MANNING_Q(A1,B1,C1,D1,"cfs")'}
    book = read_book(shared(workbook(cells))[1])
    law = "A1*0.09290304*(B1*0.3048)^(2/3)*SQRT(C1)/D1/0.028316846592"
    assert book.sheets["S"].formulas[1, 8].endswith(f",{law},#NUM!)")
    assert book.sheets["S"].values[1, 8] == pytest.approx(
        1.486 / 0.015 * 21 * 1.3104 * 0.04472, 1e-4
    )
    assert list(book.sheets) == ["S", "hydrosheet calls"]


@pytest.mark.parametrize("formula", [DW, 'SEWER_DIAMETER(A1,0.005,"L/s",0.013)'])
def test_a_formula_that_is_filled_down_never_brings_its_old_result(shared, formula):
    book = read_book(shared(workbook(PIPE | {"H1": f"={formula}"}))[1])
    below = {(2, column): value for (_, column), value in book.sheets["S"].values.items()}
    filled = {(2, 8): shift(book.sheets["S"].formulas[1, 8], 1, 0)}
    longer = patch(book, {"S": below | {(2, 1): 60.0}}, {"S": filled})
    assert compute(longer).value("S", "H2").code == "#N/A"


def test_a_stale_result_is_withdrawn_and_the_copy_says_so(shared):
    done, copy = shared(workbook(NETWORK | {"H2:N5": Fixed(f"=HS_FIT({SOLVED},4,20)")}))
    fresh, stale = compute(copy), compute(copy, {"S": {"D2": 600}})
    assert (fresh.value("S", "H1"), fresh.value("S", "H3"), fresh.value("S", "H5")) == (
        "",
        "P1",
        "",
    )
    assert stale.value("S", "H1").startswith("STALE")
    assert {cell.code for row in stale.grid("S", "H2:N5") for cell in row} == {"#N/A"}
    assert "frozen: STALE" in stale.values[done.sheet].values()
    assert "frozen: STALE" not in fresh.values[done.sheet].values()


def test_a_frozen_result_watches_a_whole_column_and_a_live_input(shared):
    cells = RAIN | {"B1": 20, "B2": "=RETURN_PERIOD(1/B1)", "H1": "=GEV_QUANTILE(A:A,B2)"}
    done, copy = shared(workbook(cells))
    assert [each.is_live for each in done.calls] == [True, False]
    assert isinstance(compute(copy).value("S", "H1"), float)
    for inputs in {"A500": 70}, {"B1": 21}:
        assert compute(copy, {"S": inputs}).value("S", "H1").code == "#N/A"


def test_a_formula_that_would_move_a_result_is_frozen(shared, monkeypatch):
    def slightly_wrong(form, longest):
        return f"1.00001*{spelling.in_one_formula(form, longest)}"

    monkeypatch.setattr(replacing, "in_one_formula", slightly_wrong)
    done, copy = shared(workbook(PIPE | {"H1": '=PIPE_VELOCITY(A1,B1,"L/s")'}))
    assert [each.is_live for each in done.calls] == [False]
    assert compute(copy).value("S", "H1") == speed(45, 200)


def test_the_list_has_each_call_with_its_method_source_and_our_version(shared):
    cells = {f"C{n}": f'=HEADLOSS_HW(A{n},B{n},800,130,"L/s")' for n in (1, 2)}
    done, copy = shared(workbook(PIPES | cells | {"H1": '=HS_EXPLAIN("PIPE_FLOW",1,0.2)'}))
    rows = list(openpyxl.load_workbook(io.BytesIO(copy), data_only=True)[done.sheet].values)
    assert re.match(r"Made by hydrosheet \d+\.\d+", rows[1][0])
    assert [row[:3] for row in rows[-2:]] == [
        ("S!H1", "HS_EXPLAIN", "frozen"),
        ("S!C1:C2", "HEADLOSS_HW", "live"),
    ]
    assert ("1.852" in rows[-1][4], "EPANET" in rows[-1][5], rows[-1][6]) == (
        True,
        True,
        cells["C1"],
    )


def dressed(book):
    sheet, chart = book.worksheets()[0], book.add_chart({"type": "line"})
    chart.add_series({"values": "=S!$A$1:$D$1"})
    sheet.insert_chart("A12", chart)
    rule = {"type": "formula", "criteria": '=PIPE_VELOCITY($A1,$B1,"L/s")>2'}
    sheet.conditional_format("A1:A9", rule | {"format": book.add_format({"bold": True})})
    book.add_worksheet("Notes").write("A1", "Untouched")


@pytest.mark.validator
def test_all_else_is_untouched_and_the_copy_is_valid(shared, tmp_path):
    cells = PIPE | {"H1": f"={DW}", "H2": "=STORAGE_BALANCING(A1,{1,3})"}
    data = saved(workbook(cells, prepare=dressed))
    old, new = parts(data), parts(shared(data)[1])
    assert {name for name in old if old[name] != new[name]} == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"),
        *("xl/styles.xml", "xl/worksheets/sheet1.xml"),
    }
    assert b"PIPE_VELOCITY" not in new["xl/worksheets/sheet1.xml"]
    assert b"fullCalcOnLoad" not in new["xl/workbook.xml"]
    assert new_errors(tmp_path / "out.xlsx", tmp_path / "in.xlsx") == []


def test_a_rule_that_no_formula_fits_is_reported(shared):
    def rule(book):
        test = {"validate": "custom", "value": "=STORAGE_BALANCING(A1,B1:B2)>0"}
        book.worksheets()[0].data_validation("A1", test)

    done, copy = shared(workbook(PIPES, prepare=rule))
    assert done.lost == ["the validation of S!A1"]
    assert b"STORAGE_BALANCING" not in parts(copy)["xl/worksheets/sheet1.xml"]


def test_the_link_that_excel_saves_to_the_add_in_goes(shared):
    data = with_link(workbook(PIPE | {"H1": f"=[1]!{DW}"}), "file:///C:/AddIns/hydrosheet.xlam")
    copy = shared(data)[1]
    assert read_book(copy).sheets["S"].values[1, 8] == pytest.approx(loss())
    assert not any(b"externalLink" in content for content in parts(copy).values())
    assert not any("externalLink" in name for name in parts(copy))


def test_another_add_ins_function_of_the_same_name_is_left(tmp_path):
    data = with_link(workbook(PIPE | {"H1": f"=[1]!{DW}"}), "file:///C:/AddIns/pipes.xlam")
    (tmp_path / "in.xlsx").write_bytes(data)
    assert share(tmp_path / "in.xlsx", tmp_path / "out.xlsx").calls == []
    assert (tmp_path / "out.xlsx").read_bytes() == data


def test_a_call_on_another_files_cell_stays_live_and_is_noted(shared):
    cells = PIPE | {"H1": '=PIPE_VELOCITY([1]Flows!A1,B1,"L/s")'}
    done, copy = shared(with_link(workbook(cells), "flows.xlsx"))
    assert "[1]Flows!A1/1000" in read_book(copy).sheets["S"].formulas[1, 8]
    assert "S!H1 could not be computed here" in done.notes[0]


def test_what_can_be_neither_live_nor_frozen_is_refused(shared, tmp_path):
    data = workbook({"H1": "=STORAGE_BALANCING(MY_MACRO(),{1,3})"})
    with pytest.raises(FileError, match="S!H1 cannot be shared"):
        shared(replaced(data, "xl/worksheets/sheet1.xml", "<v>999</v>", ""))
    assert not (tmp_path / "out.xlsx").exists()


def test_sharing_twice_changes_nothing_more(shared):
    copy = shared(workbook(PIPE | {"H1": f"={DW}"}))[1]
    done, again = shared(copy)
    assert (again, done.summary()[:15]) == (copy, "It has no calls")
