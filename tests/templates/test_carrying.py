"""`new --from` and `--units`: on the released workbooks, on today's, and on edited ones."""

from collections import Counter
from functools import cache
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from support.design_sheets import DESIGNS, built, layout, small
from support.workbooks import Results, calculate, filled

from hydrosheet.core.errors import FileError, InputError
from hydrosheet.core.quantities import Quantity
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.templates.builder import build
from hydrosheet.templates.carrying.carry import carry
from hydrosheet.templates.catalogue import templates
from hydrosheet.templates.converting import in_units
from hydrosheet.templates.filling import inputs_of
from hydrosheet.templates.model import Criterion, Out, Project, Result

FOLDER = Path(__file__).parents[1] / "released" / "workbooks"
RELEASED = sorted(path.stem for path in FOLDER.glob("*.xlsx") if path.stem != "converted")
pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")


def carried(source, rows=None, units="", name=None):
    source = FOLDER / f"{source}.xlsx" if isinstance(source, str) else source
    return carry(read_book(source, "old.xlsx"), name and templates()[name], rows, units)


def data(book):
    """What is typed in a definition, by name, without the blanks at the foot of a column."""
    found = {}
    for name, item in inputs_of(book):
        value = item.own if isinstance(item, Criterion) else item.value
        if "." in name:
            value = [str(v) if item.is_text and v is not None else v for v in value or ()]
            while value and value[-1] is None:
                value.pop()
        found[name] = value
    project = next(b for b in book.sheets[0].blocks if isinstance(b, Project))
    return found | {"project": project.name, **project.details}


def edited(source, edit):
    """As a program saves it: with no results."""
    book = openpyxl.load_workbook(
        FOLDER / f"{source}.xlsx" if type(source) is str else BytesIO(source)
    )
    edit(book)
    book.save(saved := BytesIO())
    return saved.getvalue()


@cache
def typed_in(name):
    """By another reader, and by the look of its cells: all that is typed in a released sheet."""
    book = openpyxl.load_workbook(FOLDER / f"{name}.xlsx")
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return [cell.value for cell in cells if cell.value is not None and not cell.protection.locked]


@pytest.mark.parametrize("name", RELEASED)
def test_each_input_of_a_released_sheet_is_carried_or_listed_and_no_sample_stays(name):
    new = carried(name, rows=40)
    defaults = {key for key, item in inputs_of(new.book) if getattr(item, "default", False)}
    values = {key: v if isinstance(v, list) else [v] for key, v in data(new.book).items()}
    held = Counter(v for column in values.values() for v in column if v is not None)
    said = " ".join(new.notes)
    assert [value for value in Counter(typed_in(name)) - held if str(value) not in said] == []
    allowed = [v for key in defaults for v in values[key]]
    assert [
        v for v in held - Counter(typed_in(name)) if str(v) not in said and v not in allowed
    ] == []
    assert "is not an input" not in said
    sheet = calculate(new.book)
    assert sheet.errors == []
    assert sheet["overall"] in (["FAIL"] if "failing" in name else ["PASS", "FAIL"]), sheet[
        "overall_note"
    ]


@pytest.mark.parametrize("name", ["storage-tank", "intake-and-screens", "pump-and-rising-main"])
def test_the_results_are_those_that_the_released_sheet_saved(name):
    old = read_book(FOLDER / f"{name}.xlsx").sheets["Design"].values
    at = 4 if name == "storage-tank" else 5
    saved = {label: old.get((row, at)) for (row, column), label in old.items() if column == 1}
    sheet = calculate(carried(name, rows=40).book)
    results = [line for line in sheet.layout.book.sheets[0].lines if isinstance(line, Result)]
    shared = [line for line in results if isinstance(saved.get(line.label), float)]
    assert len(shared) >= 10
    assert {r.label: sheet[r.name] for r in shared} == pytest.approx(
        {r.label: saved[r.label] for r in shared}
    )


@pytest.mark.parametrize("name", DESIGNS)
def test_todays_sheet_is_carried_whole(name):
    new = carried(built(name)[0], rows=40)
    assert new.notes == []
    assert data(new.book) == data(small(name))


@pytest.mark.parametrize("name", DESIGNS)
def test_a_sheet_in_other_units_is_the_same_design(name):
    usual = data(small(name))["units"]
    units = "L/s" if usual == "gpm" else "gpm"
    converted, notes = in_units(small(name), units)
    before, after = Results(layout(name), built(name)[1]), calculate(converted)
    assert (notes, after["overall"]) == ([], "PASS"), after["overall_note"]
    compared = 0
    for page in (page for page in layout(name).pages if not page.sheet.hidden):
        for placed in (p for p in page.placed if isinstance(p.item, Result | Out)):
            if not isinstance(unit := placed.item.unit, Quantity) or "datum" in placed.item.name:
                continue
            for row, column in placed.area.cells():
                one, other = (
                    r.computed.value(page.name, (row + 1, column + 1)) for r in (before, after)
                )
                if isinstance(one, float):
                    compared += 1
                    expected = pytest.approx(unit.to_si(one, usual), rel=1e-4, abs=1e-6)
                    assert unit.to_si(other, units) == expected, (page.name, placed.item.name)
    assert compared > 10
    summed = [p.item.name for p in layout(name).pages[0].placed if p.item.name == "cost"]
    assert [after[each] for each in summed] == pytest.approx([before[each] for each in summed])


def test_conversion_is_by_the_true_factors():
    new = data(carried("storage-tank", rows=40, units="gpm").book)
    old = data(carried("storage-tank", rows=40).book)
    assert old["units"] == "m3/d"
    assert new["fire_flow"] == pytest.approx(old["fire_flow"] / 1440 / 0.003785411784)
    assert new["top_water"] == pytest.approx(old["top_water"] / 0.3048)
    assert new["users.each"] == pytest.approx([each / 3.785411784 for each in old["users.each"]])
    assert (new["users.count"], new["fire_hours"]) == (old["users.count"], old["fire_hours"])


def test_an_edited_released_sheet_loses_nothing_in_silence():
    def careless(book):
        design, users = book["Design"], book["Users"]
        rows = {cell.value: cell.row for cell in design["A"]}
        design.cell(rows["Fire flow"], 4, "=20*72")
        design.cell(rows["Least freeboard"], 4, 0.1)
        design.cell(rows["Usable capacity"], 4, "=900")
        design["N3"] = "ask the fire brigade"
        design["E9"].comment = Comment("from the brief", "")
        for column, value in enumerate([7, "3 000", 150], 1):
            users.cell(150, column, value)
        users["F8"] = 12.5
        book.create_sheet("My sums")["A1"] = 4

    new = carried(edited("storage-tank", careless))
    given = data(new.book)
    assert (given["fire_flow"], given["least_freeboard"]) == (1440, None)
    assert [given[f"users.{name}"][-1] for name in ("user", "count", "each")] == ["7", "3 000", 150]
    for words in [
        "held the formula =20*72",
        "(Least freeboard) is not an input. It held 0.1.",
        '(Usable capacity) is not an input. It held "=900".',
        "Design!N3 (Source",
        "ask the fire brigade",
        "Users!F8",
        'The comments on the sheet "Design"',
        'The sheet "My sums" is not carried over.',
    ]:
        assert words in " ".join(new.notes), new.notes
    contents, computed = build(new.book)
    assert "ask the fire brigade" in str(read_book(contents).sheets["To look at"].values)
    assert "INCOMPLETE" in computed.values["Design"].values()


def test_tables_grow_to_hold_the_old_data():
    def longer(book):
        for row in range(7, 157):
            for column, value in enumerate([f"Street {row}", 10, 150], 1):
                book["Users"].cell(row, column, value)

    old = edited("storage-tank", longer)
    assert calculate(carried(old).book)["users.count"] == [10] * 150
    with pytest.raises(InputError, match="--rows 150 or more"):
        carried(old, rows=100)


def test_the_sheets_own_advice_converts_numbers_under_a_changed_units_cell():
    cell = layout("well").names.find("units", "Design").area.address("Design").replace("$", "")
    old = edited(built("well")[0], lambda book: book["Design"].__setitem__(cell, "L/s"))
    assert data(carried(old, units="L/s").book)["demand"] == pytest.approx(50 / 3.6)
    with pytest.raises(InputError, match="typed in m3/h"):
        carried(old)


def test_the_job_block_is_carried():
    job = {"job": "J7", "revision": "B", "checker": "=AB", "designed_on": "1 May"}
    assert job.items() <= data(carried(build(filled(small("well"), job))[0]).book).items()


def test_another_workbook_is_refused():
    with pytest.raises(InputError, match="is a well sheet, not a storage-tank sheet"):
        carried("well", name="storage-tank")
    with pytest.raises(FileError, match="not one of the design sheets"):
        carried("converted")
