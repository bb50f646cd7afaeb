"""What PASS promises, on every design sheet. `test_edits` makes the slips in LibreOffice too."""

import csv

import pytest
from support.design_sheets import DESIGNS, address, built, layout, lines, slips, small
from support.workbooks import Results, definition

from hydrosheet.files.limits import MOST_FORMULAS
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.hosts.libreoffice.office import private_office
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.page import Formula
from hydrosheet.templates.catalogue import MOST_ROWS
from hydrosheet.templates.model import Summary

pytestmark = pytest.mark.parametrize("name", DESIGNS)


def after(name, sheet, cell, typed):
    return Results(layout(name), compute(built(name)[0], {sheet: {cell: typed}}))


def test_the_sample_passes_every_check_with_no_warning(name):
    sheet = Results(layout(name), built(name)[1])
    assert (sheet["overall"], sheet.errors) == ("PASS", [])
    assert {word for word, _ in sheet.checks.values()} <= {"PASS", "OK", "ADVICE", "n/a"}
    assert sheet["warned.warning"] == ["There are none."]


def test_a_slip_stops_the_verdict_and_its_cell_is_named(name):
    for act, (sheet, cell, typed, word, reason) in list(slips(name).items())[:5]:
        results = after(name, sheet, cell, typed)
        said = results["overall"], results["overall_note"][: len(reason)]
        assert said == (word, reason), (act, results["overall_note"])


def test_no_pass_without_its_headline_results_when_an_optional_input_is_cleared(name):
    summary = next(b for sheet in small(name).sheets for b in sheet.blocks if type(b) is Summary)
    cleared = [p for p in lines(name) if p.item.optional and isinstance(p.item.value, int | float)]
    for placed in cleared:
        results = after(name, placed.area.sheet, address(placed.area), None)
        blank = [line.name for line in summary.lines if results[line.name] == ""]
        assert results["overall"] != "PASS" or not blank, placed.item.name
        assert results["overall"] != "ERROR", (placed.item.name, results["overall_note"])


def test_a_value_of_the_users_own_loses_the_presets_source(name):
    own = [p for p in lines(name) if p.item.name.endswith("_own")]
    cited = [
        p for p in own if f"{p.item.name[:-4]}_note" in layout(name).names.pages[p.area.sheet].names
    ]
    sample = Results(layout(name), built(name)[1])
    for placed in cited:
        note = sample[f"{placed.item.name[:-4]}_note"]
        assert (note == "Your own value") == (placed.item.value is not None)
        assert note != "Lectures"
    for placed in cited[:1]:
        results = after(name, placed.area.sheet, address(placed.area), 1.0)
        assert results[f"{placed.item.name[:-4]}_note"] == "Your own value"


def test_the_workbook_says_what_it_is_and_names_each_input_once(name):
    book = read_book(built(name)[0], name)
    assert book.name("hydrosheet_template").formula == f'"{name}"'
    assert book.name("hydrosheet_format").formula == "2"
    names = [defined.name.lower() for defined in book.names if defined.sheet is None]
    assert len(names) == len(set(names))
    inputs = [placed for page in layout(name).pages for placed in page.inputs]
    assert sum(each.startswith("input_") for each in names) == len(inputs)


def test_the_most_rows_that_can_be_asked_for_can_be_read_back(name):
    def formulas(rows):
        pages = lay_out(definition(name, rows)).pages
        return sum(isinstance(c.content, Formula) for page in pages for c in page.cells.values())

    def forecast(rows):
        few, more = formulas(rows), formulas(rows + 20)
        return few + (more - few) / 20 * (MOST_ROWS - rows)

    # Some tables grow only when large, and those behind charts stop growing at 1,000 rows.
    assert any(forecast(rows) < 0.95 * MOST_FORMULAS for rows in (50, 1000))


@pytest.fixture(scope="module")
def opened_without_the_extension():
    """The rows of each first sheet."""
    with private_office(python=False) as office:
        paths = [office.folder / f"{name}.xlsx" for name in DESIGNS]
        for path in paths:
            path.write_bytes(built(path.stem)[0])
        as_text = "csv:Text - txt - csv (StarCalc):44,34,76"
        office.run("--convert-to", as_text, "--outdir", office.folder, *paths, seconds=600)
        texts = {path.stem: path.with_suffix(".csv").read_text("utf-8") for path in paths}
    return {name: list(csv.reader(text.splitlines())) for name, text in texts.items()}


@pytest.mark.libreoffice
def test_without_the_add_in_nothing_says_pass(name, opened_without_the_extension):
    cells = [cell for row in opened_without_the_extension[name] for cell in row]
    assert "NO ADD-IN" in cells
    assert [cell for cell in cells if "PASS" in cell] == []
