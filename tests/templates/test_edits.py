"""Every input table of every design sheet, edited in LibreOffice as people edit tables.

After each edit the workbook must show what a fresh one shows with the same data, computed by the
embedded engine. Each edit changes the data, so one that the sheet overlooked would be seen.
"""

import re
from functools import cache
from pathlib import Path

import pytest
from support.design_sheets import DESIGNS, address, built, entries, layout, slips
from support.live_calc import User

from hydrosheet.cells.values import CellError
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.templates.builder.entry import Entry
from hydrosheet.templates.builder.page import Placed
from hydrosheet.templates.builder.working import WORKING
from hydrosheet.templates.carrying.carry import carry
from hydrosheet.templates.filling import inputs_of
from hydrosheet.templates.model import Fixed

pytestmark = pytest.mark.libreoffice
ERROR = "an error"
RELEASED = Path(__file__).parents[1] / "released" / "workbooks"


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    user = User(tmp_path_factory.mktemp("home"))
    user.install()
    with user.calc(seconds=1800) as running:
        yield running


def opened(calc, name, folder):
    (path := folder / f"{name}.xlsx").write_bytes(built(name)[0])
    calc.open(path)


class Table:
    """An input table in Calc. Its rows count from 0, under the headings."""

    def __init__(self, calc, placed):
        self.calc, self.body, self.items = calc, placed.body, placed.table.items
        self.placed = placed

    def cells(self, first, last):
        return f"{address(self.body, first)}:{address(self.body, last, len(self.items) - 1)}"

    def do(self, action, *arguments):
        self.calc.go_to(self.body.sheet)
        return getattr(self.calc, action)(*arguments)

    def read(self):
        rows = self.do("values", self.cells(0, self.placed.table.height + 1))
        while rows and not any(cell != "" for cell in rows[-1]):
            rows.pop()
        return rows

    def type(self, row, values):
        self.do("fill", self.cells(row, row), [values])

    def paste(self, rows):
        self.do("paste_from_elsewhere", address(self.body), rows)

    def made_up(self):
        """Rows for a table that ships empty."""

        def value(item, nth):
            if item.choices and not isinstance(item.choices, str):
                return item.choices[0]
            return f"{item.name}{nth}" if item.is_text else 100.0 * nth

        return [[value(item, nth) for item in self.items] for nth in (2, 3, 4)]


def edits(table, rows):
    """Make each edit in turn, and give its name with the rows that the user should now see."""
    first, second, *rest = rows
    end, blank = len(rows) - 1, [""] * len(first)
    table.do("delete_rows", table.cells(1, 1))
    yield "a row deleted", [first, *rest]
    table.do("insert_rows", table.cells(1, 1))
    table.type(1, second)
    yield "a row inserted", rows
    table.do("delete_rows", table.cells(0, 0))
    yield "the first row deleted", [second, *rest]
    table.do("insert_rows", table.cells(0, 0))
    table.type(0, first)
    yield "a row inserted at the top", rows
    table.do("cut", table.cells(2, max(2, end)), address(table.body, 1))
    yield "rows cut, and pasted over another", [first, *rest]
    table.do("cut", table.cells(1, max(1, end - 1)), address(table.body, 2))
    table.type(1, second)
    yield "rows cut, and pasted lower to make room", rows
    table.type(1, blank)
    yield "a row left blank", [first, blank, *rest] if rest else [first]
    table.do("delete_rows", table.cells(0, end))
    table.paste(rows)
    yield "every row deleted, and a block pasted", rows
    table.do("sort_descending", table.cells(0, end))
    assert sorted(map(str, table.read())) == sorted(map(str, rows))
    yield "sorted", table.read()


def shown(name, values):
    """The results by name, from rows of values by sheet. A table's blank rows are left out."""
    found = {}
    for page in layout(name).pages:
        rows = values[page.name]
        for key, named in page.names.items() if page.name != WORKING else ():
            if isinstance(named, Placed):
                found[page.name, key] = [[rows[named.area.top][named.area.left]]]
            elif not isinstance(named.table, Entry):
                body = [r[: named.body.right + 1] for r in rows[named.body.top :]]
                body = body[: named.table.height]
                found[page.name, key] = [row for row in body if any(c != "" for c in row)]
    return found


def plain(cell):
    if isinstance(cell, set | CellError):
        return ERROR
    if isinstance(cell, str):  # a blank row moves the cells that a message names
        return re.sub(r"(![A-Z]+| row )\d+", r"\1", cell)
    return "" if cell is None else cell


def in_calc(calc, name):
    values = {}
    for page in layout(name).pages:
        calc.go_to(page.name)
        rows = [] if page.name == WORKING else calc.block(page.row, len(page.widths))
        values[page.name] = [[plain(cell) for cell in row] for row in rows]
    return shown(name, values)


@cache
def fresh(name, placed=None, rows=()):
    """What a fresh sheet shows, with these rows in one of its tables."""
    computed = built(name)[1]
    if placed:
        typed = {address(placed.body, r, c): None for r, c in _offsets(placed)}
        for r, row in enumerate(rows):
            typed |= {address(placed.body, r, c): v for c, v in enumerate(row) if v != ""}
        computed = compute(built(name)[0], {placed.body.sheet: typed})
    values = {
        page.name: [
            [plain(computed.value(page.name, (r + 1, c + 1))) for c in range(len(page.widths))]
            for r in range(page.row if page.name != WORKING else 0)
        ]
        for page in layout(name).pages
    }
    return shown(name, values)


def _offsets(placed):
    return [(r - placed.body.top, c) for r, c in placed.body.cells()]


def differences(ours, theirs):
    def same(one, other):
        return one == (pytest.approx(other, rel=1e-6, abs=1e-7) if type(other) is float else other)

    def alike(rows, others):
        cells, other_cells = ([cell for row in each for cell in row] for each in (rows, others))
        if ERROR in cells and ERROR in other_cells:  # Calc spoils a whole array for one error
            return True
        return len(cells) == len(other_cells) and all(map(same, cells, other_cells))

    return [
        (key, ours[key][:3], theirs[key][:3]) for key in theirs if not alike(ours[key], theirs[key])
    ]


def verdict(calc):
    return calc.named("hydrosheet_verdict"), calc.named("hydrosheet_verdict_note")


@pytest.mark.parametrize("name", DESIGNS)
def test_an_edited_table_gives_what_a_fresh_sheet_gives(name, calc, tmp_path):
    opened(calc, name, tmp_path)
    assert differences(in_calc(calc, name), fresh(name))[:3] == []
    for placed in entries(name):
        table, sheet = Table(calc, placed), placed.body.sheet
        sample = table.read()
        rows = sample if len(sample) > 1 else table.made_up()
        table.paste(rows)
        for edit, expected in edits(table, rows):
            assert table.read() == expected, (sheet, edit)
            if placed.table.room:
                expected = [row for row in expected if any(cell != "" for cell in row)]
            if isinstance(table.items[0], Fixed) and expected != rows:
                word, note = verdict(calc)
                assert (word, note.split("!")[0]) == ("INCOMPLETE", sheet), (sheet, edit)
                continue
            same = () if expected == sample else (placed, tuple(map(tuple, expected)))
            assert differences(in_calc(calc, name), fresh(name, *same))[:3] == [], (sheet, edit)

        past = placed.table.height
        table.paste(rows)
        table.type(past, rows[-1])
        word, note = verdict(calc)
        assert word == "INCOMPLETE"
        assert f"{sheet}!{address(placed.body, past)}, past the table's {past} rows" in note
        table.do("delete_rows", table.cells(0, past))
        table.paste(sample)
    assert verdict(calc)[0] == "PASS"

    for act, (sheet, cell, typed, word, reason) in slips(name).items():
        calc.go_to(sheet)
        with_formula = calc.formula(cell)
        calc.fill(cell, [["" if typed is None else typed]])
        said, note = verdict(calc)
        assert (said, note[: len(reason)]) == (word, reason), (act, note)
        calc.type(cell, with_formula)
    assert verdict(calc)[0] == "PASS"


def _users(calc, folder):
    opened(calc, "storage-tank", folder)
    return Table(calc, entries("storage-tank")[0])


def test_a_column_of_the_users_own_and_rows_above_the_table_do_no_harm(calc, tmp_path):
    users = _users(calc, tmp_path)
    users.do("insert_column", "B1")
    users.do("fill", "B6:B8", [["Remarks"], ["surveyed"], [12]])
    users.do("insert_rows", "A2:A4")
    assert differences(in_calc(calc, "storage-tank"), fresh("storage-tank")) == []


@pytest.mark.parametrize(
    ("edits", "word", "reason"),
    [
        ([("delete_rows", "A6")], "INCOMPLETE", "has been deleted"),
        ([("delete_column", "B1")], "INCOMPLETE", "has been deleted"),
        (
            [("type", "A9", "Zoo"), ("sort_descending", "A6:C10")],
            "INCOMPLETE",
            "Users!A6 must be the heading User",
        ),
        ([("paste_from_elsewhere", "B6", [["Each", "People"]])], "INCOMPLETE", "Users!B6 must be"),
        ([("cut", "A6:C10", "A8")], "INCOMPLETE", "must be the heading"),
        ([("cut", "A7:C10", "B7")], "INCOMPLETE", "Users!B7 (Number) is text"),
        ([("cut", "B9:B10", "B10")], "INCOMPLETE", "Users!A11 (User) is blank"),
        (
            [("insert_rows", "A6"), ("fill", "A6:C6", [["Mill", 9, 9]])],
            "INCOMPLETE",
            "above Users!A7",
        ),
        ([("type", "B8", "=1/0")], "INCOMPLETE", "Users!B8 (Number) is an error"),
        ([("go_to", "Demand"), ("insert_rows", "A9")], "ERROR", "Demand!A9 is not the sheet's own"),
        ([("go_to", "Demand"), ("delete_rows", "A9")], "ERROR", "sheet Demand has been deleted"),
        ([("go_to", "Design"), ("type", "REQUIRED", "=100")], "ERROR", "(Capacity needed) is not"),
        ([("go_to", "Design"), ("delete_rows", "REQUIRED")], "ERROR", "has been deleted"),
    ],
)
def test_an_edit_that_cannot_work_stops_the_verdict(calc, tmp_path, edits, word, reason):
    _users(calc, tmp_path)
    calc.go_to("Users")
    required = address(layout("storage-tank").names.find("required", "Design").area)
    for action, cells, *more in edits:
        getattr(calc, action)(cells.replace("REQUIRED", required), *more)
    said, note = verdict(calc)
    assert (said, reason in note) == (word, True), note


def test_the_rows_that_print_follow_the_data_and_survive_saving(calc, tmp_path):
    users = _users(calc, tmp_path)
    assert users.do("last_row_printed") == [10]
    assert not calc.state()["modified"]
    users.type(5, ["Mill", 1, 100])
    assert users.do("last_row_printed") == [12]
    for suffix, row in ((".xlsx", 6), (".ods", 7)):
        calc.save(saved := tmp_path / f"saved{suffix}")
        calc.open(saved)
        users.type(row, ["Farm", 1, 100])
        assert users.do("last_row_printed") == [7 + row]
        assert verdict(calc)[0] == "PASS"


def _room_by_inserting(table, row):
    table.do("insert_rows", table.cells(row, row))


def _room_by_cutting(table, row):
    table.do("cut", table.cells(row, len(table.read()) - 1), address(table.body, row + 1))


@pytest.mark.parametrize(
    ("name", "make_room", "row", "typed", "figures"),
    [
        ("storage-tank", _room_by_inserting, 2, ["Estate", 3000, 150], "567.1 m³; minimum 771.4."),
        ("well", _room_by_inserting, 1, ["Big", 15, 200], " m; minimum 0.8."),
        ("intake-and-screens", _room_by_inserting, 2, ["Small", 70, 0.5, 0.5, 1], "3 m/s at Small"),
        ("pump-and-rising-main", _room_by_cutting, 3, ["Knoll", 800, 125, "", ""], "-17.1"),
    ],
)
def test_a_row_that_fails_the_design_is_seen(calc, tmp_path, name, make_room, row, typed, figures):
    opened(calc, name, tmp_path)
    table = Table(calc, entries(name)[-1 if name.startswith("pump") else 0])
    make_room(table, row)
    table.type(row, typed)
    assert verdict(calc)[0] == "FAIL"
    results = in_calc(calc, name)
    failed = [
        key for key, value in results.items() if key[1][:6] == "check_" and value == [["FAIL"]]
    ]
    assert figures in " ".join(results[sheet, f"{check}_note"][0][0] for sheet, check in failed)


@pytest.mark.parametrize("name", [name for name in DESIGNS if (RELEASED / f"{name}.xlsx").exists()])
def test_a_released_sheet_edited_and_saved_here_is_carried_over(calc, tmp_path, name):
    """Rows are inserted on every sheet, and a column where LibreOffice allows it."""
    released = RELEASED / f"{name}.xlsx"
    (copy := tmp_path / "old.xlsx").write_bytes(released.read_bytes())
    calc.open(copy)
    for sheet in read_book(released).sheets.values():
        if not sheet.hidden:
            calc.go_to(sheet.name)
            calc.insert_rows("A2:A3")
            if not sheet.arrays:
                calc.insert_column("A1")
    calc.go_to("Design")
    calc.insert_rows("A30")
    calc.save(saved := tmp_path / "saved.xlsx")
    before, after = (carry(read_book(path), None, 40, "") for path in (released, saved))
    assert [value for _, value in inputs_of(after.book)] == [v for _, v in inputs_of(before.book)]
    assert len(after.notes) == len(before.notes), after.notes


def test_todays_sheet_is_carried_over_after_an_edit_and_a_save_here(calc, tmp_path):
    users = _users(calc, tmp_path)
    users.do("insert_rows", "A8")
    users.type(1, ["Mill", 3, 900])
    users.do("fill", "F9", [["a note"]])
    calc.save(saved := tmp_path / "saved.xlsx")
    new = carry(read_book(saved), None, 10, "")
    assert dict(inputs_of(new.book))["users.count"].value[:5] == [4200, 3, 480, 20, 150]
    assert new.notes == ['Users!F9 (School pupils) is not an input. It held "a note".']
