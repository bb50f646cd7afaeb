"""The builder, through a small design sheet whose answers are worked out here."""

from dataclasses import replace
from io import BytesIO
from math import pi

import openpyxl
import pytest
from fluids.friction import Colebrook
from support.gravity_main import ROUTE, workbook
from support.workbooks import (
    ENGINES,
    Results,
    calculate,
    calculate_many,
    compute_files,
    emptied,
    filled,
)

from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import FLOW
from hydrosheet.formulas.recalculation import compute
from hydrosheet.templates.builder import build
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.page import DefinitionError
from hydrosheet.templates.builder.writer import write
from hydrosheet.templates.model import (
    Book,
    Input,
    Out,
    Result,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
    Text,
    Units,
)

MAIN = workbook(40)
FEET = 0.3048
CASES = {
    "as shipped": MAIN,
    "blank rows": filled(MAIN, {"route": [ROUTE[0], (), *ROUTE[1:3], (), (), *ROUTE[3:]]}),
    "too fast": filled(MAIN, {"fastest": 1.0}),
    "all too fast": filled(MAIN, {"fastest": 0.1}),
    "blank input": filled(MAIN, {"flow": None}),
    "half a row": filled(MAIN, {"route": [*ROUTE[:2], ("Ford", 900, 168), *ROUTE[3:]]}),
    "bad input": filled(MAIN, {"roughness": 150}),
    "no rows": filled(MAIN, {"route": []}),
    "emptied": emptied(MAIN),
    "in feet": filled(
        MAIN,
        {"units": "cfs", "flow": 0.025 / FEET**3, "inlet": 215 / FEET, "roughness": 1e-4 / FEET}
        | {"route": [(p, x / FEET, z / FEET, d / 1000 / FEET) for p, x, z, d in ROUTE]},
    ),
}


@pytest.fixture(scope="module", params=ENGINES)
def case(request):
    return dict(zip(CASES, calculate_many(list(CASES.values()), request.param), strict=True))


def heads():
    """Along the route, by the fluids package's Colebrook."""
    found, head, before = [], 215.0, 0
    for _, chainage, _, millimetres in ROUTE:
        diameter = millimetres / 1000
        velocity = 0.025 / (pi * diameter**2 / 4)
        f = Colebrook(velocity * diameter / 1.004e-6, 1e-4 / diameter)
        head -= f * (chainage - before) / diameter * velocity**2 / (2 * 9.81)
        found.append(head)
        before = chainage
    return found


def test_names_reach_this_row_the_rows_above_totals_and_other_sheets(case):
    results = case["as shipped"]
    assert results["route.head"] == pytest.approx(heads(), rel=1e-12)
    assert results["route.loss.total"] == pytest.approx(215 - heads()[-1], rel=1e-12)
    assert (results["overall"], results["overall_note"]) == ("PASS", "Checks passed: 2 of 2.")


def test_blank_rows_change_no_answer_and_no_plotted_point(case):
    results = case["blank rows"]
    assert [head for head in results["route.head"] if head != ""] == pytest.approx(heads())
    assert results["overall"] == "PASS"
    series = next(iter(results.layout.pages[0].charts))[0].series[0]
    points = list(zip(results[series.x], results[series.y], strict=True))
    assert len(points) == 40
    assert list(dict(points)) == [row[1] for row in ROUTE]
    assert list(dict(points).values()) == pytest.approx(heads())


def test_the_summary_says_what_fails_and_where(case):
    results = case["too fast"]
    assert results.checks == {
        "Velocity is within the limit": ("FAIL", "2 of 7: C, Tank"),
        "Pressure is enough": ("PASS", "7 of 7"),
    }
    assert results["overall"] == "FAIL"
    everywhere = case["all too fast"].checks["Velocity is within the limit"]
    assert everywhere == ("FAIL", "7 of 7: Spring, A, Ford, B, Ridge and more")


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("blank input", "Design!D18 (Design flow) is blank."),
        ("half a row", "Route!D9 (Diameter) is blank."),
        ("no rows", "Route!A7 is blank: the table Route is empty."),
        ("emptied", "Design!D17 (Units) is blank."),
    ],
)
def test_missing_data_is_no_error_and_no_pass(case, name, remark):
    results = case[name]
    assert (results["overall"], results["overall_note"]) == ("INCOMPLETE", remark)
    assert results.errors == []


def test_a_blank_input_is_never_taken_for_zero(case):
    assert case["blank input"]["route.velocity"] == []
    assert case["no rows"]["lowest"] == ""


def test_a_real_error_shows_and_is_no_pass(case):
    results = case["bad input"]
    assert results["route.loss[2]"].code == "#NUM!"
    assert results["overall"] == results.checks["Pressure is enough"][0] == "ERROR"


def test_labels_and_results_follow_the_units_cell(case):
    results = case["in feet"]
    assert results["route.diameter.heading"] == "Diameter (ft)"
    assert case["as shipped"]["route.diameter.heading"] == "Diameter (mm)"
    assert [head * FEET for head in results["route.head"]] == pytest.approx(heads(), rel=1e-9)


@pytest.mark.parametrize("typed", [{"A47": "Extra"}, {"C47": 170}, {"B300": 4000}])
def test_data_past_the_room_is_noticed(typed):
    layout = lay_out(MAIN)
    assert layout.names.find("route.point[-1]", "Route").area.address("Route") == "$A$46"
    results = Results(layout, compute(write(layout), {"Route": typed}))
    assert results["overall_note"] == "Route: data runs past the table."
    assert results.computed.value("Route", "A3").startswith("Data runs past the 40 rows")


@pytest.mark.parametrize("engine", ENGINES)
def test_what_is_pasted_into_the_saved_file_is_noticed(engine, tmp_path):
    pasted = {
        "Route!C9": ("168", "Route!C9 (Pipe level) is text, not a number."),
        "Design!G23": ("1,5", "Design!G23 (Highest velocity) is text, not a number."),
        "Route!B40": (3500, "Route!A40 (Point) is blank."),
    }
    data, paths = build(MAIN)[0], []
    for place, (value, _) in pasted.items():
        book, (sheet, cell) = openpyxl.load_workbook(BytesIO(data)), place.split("!")
        book[sheet][cell] = value
        paths.append(tmp_path / f"{cell}.xlsx")
        book.save(paths[-1])
    results = [Results(lay_out(MAIN), computed) for computed in compute_files(paths, engine)]
    assert [r["overall_note"] for r in results] == [remark for _, remark in pasted.values()]
    assert results[0].computed.value("Route", "A3") in ("", None)
    assert results[2].computed.value("Route", "A3").startswith("Some filled rows are out of sight")


def test_filling_refuses_an_unknown_name_and_too_many_rows():
    with pytest.raises(InputError, match="no input named flwo"):
        filled(MAIN, {"flwo": 3})
    with pytest.raises(InputError, match="needs 42 rows, not 40"):
        calculate(filled(MAIN, {"route": ROUTE * 6}))


@pytest.fixture(scope="module")
def opened():
    route = [("=1+1", *ROUTE[0][1:]), ("https://example.org", *ROUTE[1][1:]), (12, *ROUTE[2][1:])]
    data, _ = build(filled(MAIN, {"project": "{=2+2}", "route": route}))
    return [openpyxl.load_workbook(BytesIO(data), data_only=only) for only in (False, True)]


def test_users_text_stays_text(opened):
    cells = [opened[0]["Design"]["D6"], *(row[0] for row in opened[0]["Route"]["A7:A9"])]
    assert [cell.value for cell in cells] == ["{=2+2}", "=1+1", "https://example.org", "12"]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_values_are_stored_and_spare_rows_fold_under_a_frozen_header(opened):
    route = opened[1]["Route"]
    assert route["G9"].value == pytest.approx(heads()[2])
    assert (route.freeze_panes, route.print_title_rows) == ("A7", "$6:$6")
    hidden = [row for row in range(1, 48) if route.row_dimensions[row].hidden]
    assert hidden == list(range(18, 47))


def test_inputs_are_validated(opened):
    rules = {str(rule.sqref): rule for rule in opened[0]["Design"].data_validations.dataValidation}
    assert rules["D17"].formula1 == '"SI,L/s,m3/h,m3/d,cfs,gpm,igpm"'
    assert (rules["D18"].operator, rules["D18"].formula1) == ("greaterThan", "0")


def network(pipes, ragged_room=6):
    columns = [Input(name, name) for name in ("id", "from", "to", "resistance")]
    outs = [Out(name) for name in ("pipe", "flow", "velocity", "loss", "gradient")]
    solved = "=HARDY_CROSS(pipes, nodes, units)"
    ends = [Input("id", "id"), Input("demand", "Demand", unit=FLOW)]
    summary = Spill('=HARDY_CROSS(pipes, nodes, units, "nodes")', outs, ragged=True)
    blocks = [
        Summary(),
        Section("Inputs", [Units("SI")]),
        Table("pipes", "Pipes", [*columns, Spill(solved, outs)], rows=pipes, room=5),
        Table("nodes", "Nodes", ends, rows=[("A", -0.3), ("B", 0.3)], room=9),
        Table("heads", "Heads", [summary], room=ragged_room),
    ]
    return Book("Network", "", [Sheet("Net", "Net", blocks)], design=True)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_table_function_fills_its_range_or_says_why_not(engine):
    pipes = [("P", "A", "B", 100), (), ("Q", "A", "B", 400)]
    books = [network(pipes), network([("P", "A", "Z", 100)]), network(pipes, 1)]
    sound, wrong, cramped, empty = calculate_many([*books, emptied(books[0])], engine)
    # Pipes in parallel share a flow in the inverse ratio of the roots of their resistances.
    assert sound["pipes.flow"] == [pytest.approx(0.2), "", pytest.approx(0.1)]
    assert sound["heads.pipe"] == ["A", "B"]
    assert sound.errors == empty.errors == []
    assert sound["overall"] == "COMPLETE"
    assert wrong["overall"] == cramped["overall"] == "ERROR"
    texts = [str(value) for value in wrong.computed.values["Net"].values()]
    assert any('"Z"' in text for text in texts)
    assert (
        "The result needs more room than this table has." in cramped.computed.values["Net"].values()
    )


def test_an_alert_is_not_overwritten_by_the_notice_of_the_table_under_it():
    table = Table("sizes", "Sizes", [Input("size", "Size")], room=3)
    book = Book("Alert", "", [Sheet("One", "One", [Text("Take care", "alert"), table])])
    assert "Take care" in build(book)[1].values["One"].values()


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("=2 * flwo", 'nothing is named flwo; did you mean "flow"'),
        ("=2 * B3", "B3 is neither a function nor a name"),
        ("=MAXIFS(route.level, route.level, 1)", "Excel 2016 has no MAXIFS"),
        ("=route.depth", "route has no column depth"),
        ("=route.level[41]", "no row 41"),
    ],
)
def test_a_mistake_in_a_definition_is_named(formula, complaint):
    extra = Sheet("Extra", "Extra", [Section("More", [Result("more", "More", formula)])])
    with pytest.raises(DefinitionError, match=complaint):
        lay_out(replace(MAIN, sheets=[*MAIN.sheets, extra]))
