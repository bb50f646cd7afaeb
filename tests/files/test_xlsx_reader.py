"""Reading workbooks, sound and unsound."""

import contextlib
import io
import pickle
import random
import zipfile

import openpyxl
import pytest
from support.books import SHEET_PART, Dynamic, Fixed, parts, replaced, with_rows, workbook, zipped

from hydrosheet.cells.values import CellError
from hydrosheet.core.errors import FileError
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.package import WrongFormat
from hydrosheet.files.xlsx.reader import read_book

CELLS = {"A1": " débit <&> ", "B1": 1e-7, "C1": True, "A3": "=B1*2", "AB900": -5}
SOUND = workbook(
    CELLS | {"D1:D2": Fixed("=B1:B2"), "E1": Dynamic("=B1")},
    sheets={"Other": {"A1": "x"}},
    names={"q": "=S!$B$1", "Other!q": "=2"},
)
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def test_values_agree_with_openpyxl():
    peer = openpyxl.load_workbook(io.BytesIO(SOUND), data_only=True)["S"]
    cells = [cell for row in peer.iter_rows() for cell in row if cell.value is not None]
    assert read_book(SOUND).sheets["S"].values == {(c.row, c.column): c.value for c in cells}


def test_formulas_arrays_and_names():
    book = read_book(SOUND)
    sheet = book.sheet("s")
    assert sheet.formulas == {(1, 4): "B1:B2", (1, 5): "B1", (3, 1): "B1*2"}
    assert sheet.arrays == {(1, 4): Area.parse("D1:D2"), (1, 5): Area.parse("E1")}
    assert sheet.dynamic == {(1, 5)}
    assert [book.name("Q", on).formula for on in ("S", "Other")] == ["S!$B$1", "2"]


def test_the_rarer_ways_to_store_a_cell():
    rows = (
        '<row><c t="inlineStr"><is><r><t>a</t></r><r><t>_x000D_b</t></r>'
        '<rPh><t>no</t></rPh></is></c><c t="e"><v>#N/A</v></c>'
        '<c t="d"><v>2024-03-01T12:00:00Z</v></c><c s="0"/><c><v/></c></row>'
        '<row r="5"><c r="B5"><f t="shared" si="0" ref="B5:C6">A1+$A$1</f></c></row>'
        '<row><c r="C6"><f t="shared" si="0"/><v>3</v></c></row>'
    )
    sheet = read_book(with_rows(rows)).sheets["S"]
    assert sheet.values == {(1, 1): "a\rb", (1, 2): CellError("#N/A"), (1, 3): 45352.5, (6, 3): 3}
    assert sheet.formulas == {(5, 2): "A1+$A$1", (6, 3): "B2+$A$1"}


def strict(text):
    old, new = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    text = text.replace(f"{old}spreadsheetml/2006/main", f"{new}spreadsheetml/main")
    return text.replace(f"{old}officeDocument/2006/rel", f"{new}officeDocument/rel")


@pytest.mark.parametrize(
    "saved",
    [
        lambda name, text: (name, strict(text)),
        lambda name, text: (name, text.replace("UTF-8", "UTF-16").encode("utf-16")),
        lambda name, text: (name.replace("/", "\\").upper(), text),
        lambda name, text: (name, text.replace('Target="worksheets', 'Target="/xl/worksheets')),
    ],
    ids=["strict", "utf-16", "windows names", "absolute targets"],
)
def test_other_spellings_of_the_package_read_alike(saved):
    data = zipped(dict(saved(name, text.decode()) for name, text in parts(SOUND).items()))
    ours, plain = read_book(data).sheets["S"], read_book(SOUND).sheets["S"]
    assert (ours.values, ours.formulas) == (plain.values, plain.formulas)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (SOUND[: len(SOUND) // 2], "cut short"),
        (COMPOUND_FILE, "old .xls"),
        (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (b"id,length\n1,2\n", "not an .xlsx"),
        (b"<html><table>", "web page"),
        (zipped({"content.xml": "<a/>"}), "OpenDocument"),
        (zipped({"notes.txt": "a"}), "zip archive"),
        (replaced(SOUND, "_rels/.rels", "workbook.xml", "workbook.bin"), ".xlsb"),
        (zipped({k: v for k, v in parts(SOUND).items() if k != SHEET_PART}), "missing"),
        (replaced(SOUND, SHEET_PART, "</sheetData>", ""), "sheet1.xml cannot be read"),
        (with_rows('<row><c t="s"><v>-1</v></c></row>'), "text is missing"),
        (with_rows('<row><c r="A0"><v>1</v></c></row>'), "damaged"),
        (with_rows('<row><c><f t="shared" si="3"/></c></row>'), "shared formula of S!A1"),
        (with_rows(f'<row x="{"a" * 2_100_000}"/>'), "a text in"),
        (with_rows("<c/>" * 3_100_000), "empty formatted cells"),
        (with_rows("<a>" * 200 + "</a>" * 200), "nesting"),
        (with_rows(f"<row><c><f>{'1+' * 9000}1</f></c></row>"), "formula in S!A1 is over"),
        (with_rows('<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>'), "number of cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_by_cause(data, cause):
    with pytest.raises(FileError, match=cause) as refusal:
        read_book(data, "job.xlsx")
    assert str(refusal.value).startswith("job.xlsx")
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_the_kind_of_another_format_is_told():
    with pytest.raises(WrongFormat) as refusal:
        read_book(COMPOUND_FILE)
    assert refusal.value.kind == "xls"


@pytest.mark.parametrize("part", list(parts(SOUND)))
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_entity_in_any_part_is_refused(tmp_path, part, encoding):
    doctype = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    body = parts(SOUND)[part].decode().partition("?>")[2]
    with pytest.raises(FileError, match="DOCTYPE"):
        read_book(zipped(parts(SOUND) | {part: (doctype + body).encode(encoding)}))


@pytest.mark.parametrize(
    ("limit", "what"),
    [
        ("MOST_FILE_BYTES", "its size"),
        ("MOST_UNPACKED_BYTES", "unpacked size"),
        ("MOST_PARTS", "parts"),
        ("MOST_BOOK_CELLS", "cells"),
        ("MOST_FORMULAS", "formulas"),
        ("MOST_XML_TAGS", "XML tags"),
    ],
)
def test_each_limit_is_enforced(monkeypatch, tmp_path, limit, what):
    (tmp_path / "job.xlsx").write_bytes(SOUND)
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(FileError, match=f"too large.*{what}"):
        read_book(tmp_path / "job.xlsx")


def test_a_part_that_understates_its_size_is_not_unpacked_in_full():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts(SOUND).items():
            archive.writestr(name, content + b" " * 10**6 * (name == SHEET_PART))
        archive.getinfo(SHEET_PART).file_size = 500
    with pytest.raises(FileError, match="cannot be unpacked"):
        read_book(out.getvalue())


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FileError, match="does not exist"):
        read_book(tmp_path / "none.xlsx")
    with pytest.raises(FileError, match="folder"):
        read_book(tmp_path)


def test_damage_to_the_archive_never_changes_a_value_unnoticed():
    rng, sound = random.Random(7), read_book(SOUND).sheets["S"]
    for _ in range(300):
        data = bytearray(SOUND)
        data[rng.randrange(len(data))] = rng.randrange(256)
        with contextlib.suppress(FileError):
            assert read_book(bytes(data)).sheets["S"].values == sound.values


def test_empty_attributes_and_a_listed_module_are_no_damage():
    data = with_rows('<row r=""><c r="A1" s="" t=""><v>2</v></c><c r=""><v> </v></c></row>')
    module = '<sheet name="Module" sheetId="9" r:id=""/></sheets>'
    book = read_book(replaced(data, "xl/workbook.xml", "</sheets>", module))
    assert {name: sheet.values for name, sheet in book.sheets.items()} == {"S": {(1, 1): 2}}
