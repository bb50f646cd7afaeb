"""verify --mark: each finding on its cell, and all else as it was."""

import io
import re

import openpyxl
import pytest
import xlsxwriter
from lxml import etree
from support.books import parts, replaced, zipped
from support.validator import new_errors

from hydrosheet.core.errors import FileError, InputError
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.rewrite import marking
from hydrosheet.rewrite.marking import COLOURS, NAME, mark

RIGHT, WRONG = "=A{0}/1000/(PI()*(B{0}/1000)^2/4)", "=A{0}/(PI()*(B{0}/1000)^2/4)"
DRAWING = "xl/drawings/vmlDrawing1.vml"


def pipes(dressed=False, rows=3):
    """Right velocities in column C, and in column D ones that take l/s for m3/s."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Jo's pipes")
        look = book.add_format(
            {"num_format": "0.00", "bold": True, "bg_color": "#102040", "font_color": "white"}
        )
        sheet.write_row(0, 0, ["Flow (l/s)", "Diameter (mm)", "Velocity (m/s)", "Velocity (m/s)"])
        for row in range(2, rows + 2):
            sheet.write_row(row - 1, 0, [40 + row % 7, 200])
            speed = (40 + row % 7) / 31.41592653589793
            sheet.write_formula(row - 1, 2, RIGHT.format(row), None, speed)
            sheet.write_formula(row - 1, 3, WRONG.format(row), look, 1000 * speed)
        if dressed:
            sheet.write_comment("A2", "From the survey", {"author": "Jo"})
            sheet.write_comment("D3", "Seems high?", {"author": "Jo"})
            sheet.insert_button("G2", {"caption": "Run"})
            sheet.insert_textbox("G6", "Site plan")
            sheet.add_table("J1:K3")
            book.add_worksheet("Other").write_comment("A1", "Untouched")
    return out.getvalue()


@pytest.fixture
def marked(tmp_path):
    def run(data):
        (tmp_path / "in.xlsx").write_bytes(data)
        mark(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
        assert (tmp_path / "in.xlsx").read_bytes() == data
        return (tmp_path / "out.xlsx").read_bytes()

    return run


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def boxes(data):
    """The cell of each note's box, counted from 0."""
    notes = etree.fromstring(parts(data)[DRAWING]).iterfind(".//{*}ClientData[@ObjectType='Note']")
    return sorted((int(note.findtext("{*}Row")), int(note.findtext("{*}Column"))) for note in notes)


def test_a_fault_gets_its_colour_and_note_and_keeps_its_format(marked):
    sheet = opened(marked(pipes())).worksheets[0]
    for cell in sheet["D2"], sheet["D3"], sheet["D4"]:
        assert cell.fill.fgColor.rgb == "FF" + COLOURS["fault"]
        assert cell.comment.text.startswith("hydrosheet: FAULT")
        assert (cell.number_format, cell.font.b, cell.font.color.rgb) == ("0.00", True, "FF000000")
    assert "1.3369" in sheet["D2"].comment.text
    assert sheet["C4"].fill.fgColor.rgb == "FF" + COLOURS["ok"]
    assert "C2:C4" in sheet["C2"].comment.text
    assert sheet["A2"].fill.patternType is None


def test_the_list_leads_with_faults_and_links_to_them(marked):
    rows = [row for row in opened(marked(pipes()))[NAME].rows if row[0].value in COLOURS]
    assert [(row[0].value, row[2].value) for row in rows] == [("fault", "D2:D4"), ("ok", "C2:C4")]
    assert rows[0][2].hyperlink.location == "'Jo''s pipes'!D2"
    assert (rows[0][7].value, rows[0][7].data_type) == (WRONG.format(2), "s")


def test_the_users_notes_and_drawings_stay(marked):
    source = pipes(dressed=True)
    copy = marked(source)
    sheet = opened(copy).worksheets[0]
    assert sheet["A2"].comment.text == "From the survey"
    assert sheet["D3"].comment.text.startswith("Seems high?\n\nhydrosheet: FAULT")
    assert sheet["D3"].comment.author == "Jo"
    assert boxes(copy) == [(1, 0), (1, 2), (1, 3), (2, 3), (3, 3)]
    old, new = parts(source), parts(copy)
    assert b'ObjectType="Button"' in new[DRAWING]
    assert {name for name in old if old[name] != new[name]} == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"),
        *("xl/worksheets/sheet1.xml", "xl/comments1.xml", DRAWING),
    }
    for name, before in read_book(source).sheets.items():
        after = read_book(copy).sheets[name]
        assert (after.values, after.formulas) == (before.values, before.formulas)


def test_many_notes_share_no_number_with_another_drawing(marked, monkeypatch):
    monkeypatch.setattr(marking, "MOST_NOTES", 1100)
    copy = parts(marked(pipes(dressed=True, rows=1200)))
    drawings = [content for name, content in copy.items() if name.endswith(".vml")]
    numbers = [int(n) for each in drawings for n in re.findall(rb'id="_x0000_s(\d+)"', each)]
    assert len(set(numbers)) == len(numbers) > 1100
    for each in drawings:
        blocks = re.search(rb'data="([\d,]+)"', each)[1].split(b",")
        used = {int(n) // 1024 for n in re.findall(rb'id="_x0000_s(\d+)"', each)}
        assert used <= set(map(int, blocks))


def test_a_threaded_comment_is_left_alone(marked):
    source = replaced(pipes(dressed=True), "xl/comments1.xml", ">Jo<", ">tc={1}<")
    assert opened(marked(source)).worksheets[0]["D3"].comment.text == "Seems high?"


def test_marking_again_clears_what_no_longer_holds(marked):
    book = opened(marked(pipes(dressed=True)))
    for row in 2, 3, 4:
        book.worksheets[0][f"D{row}"] = 1.3
    book.save(edited := io.BytesIO())
    again = opened(marked(edited.getvalue()))
    sheet = again.worksheets[0]
    assert again.sheetnames == book.sheetnames
    assert (sheet["D2"].comment, sheet["D2"].fill.patternType) == (None, None)
    assert sheet["D3"].comment.text == "Seems high?"
    assert sheet["C2"].comment.text.count("hydrosheet:") == 1


def test_a_workbook_with_no_formats_at_all_is_marked(marked):
    contents = parts(pipes())
    del contents["xl/styles.xml"]
    for name in "[Content_Types].xml", "xl/_rels/workbook.xml.rels":
        contents[name] = re.sub(rb"<[^<]*styles\.xml[^>]*>", b"", contents[name])
    copy = read_book(marked(zipped(contents)))
    (styles,) = copy.package.related(copy.package.workbook, "styles")
    assert COLOURS["fault"].encode() in copy.package.read(styles)


def test_the_input_and_a_wrong_ending_are_refused(tmp_path):
    source = tmp_path / "in.xlsx"
    source.write_bytes(pipes())
    with pytest.raises(FileError, match="never overwritten"):
        mark(source, source)
    with pytest.raises(InputError, match=r"must end in \.xlsx"):
        mark(source, tmp_path / "out.xlsm")
    assert list(tmp_path.iterdir()) == [source]


@pytest.mark.validator
@pytest.mark.parametrize("dressed", [False, True])
def test_the_copy_is_valid(marked, tmp_path, dressed):
    marked(pipes(dressed))
    assert new_errors(tmp_path / "out.xlsx", tmp_path / "in.xlsx") == []
