"""The committed workbooks are what their definitions build, and every one computes cleanly."""

import re
import zipfile
from io import BytesIO
from math import isclose

import openpyxl
import pytest
from lxml import etree
from support.workbooks import Results, calculate, calculate_many, compute_files, emptied

from hydrosheet.core.shipped import shipped
from hydrosheet.files.xlsx.address import place
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import Computed
from hydrosheet.templates.builder import build
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.catalogue import DESIGN, defined, templates

NAMES = list(defined())
DESIGNS = [name for name, template in defined().items() if template.group == DESIGN]
NUMBER = re.compile(r"(-?\d+\.?\d*(?:[eE][-+]?\d+)?)")
STAMPS = ("docProps/app.xml", "xl/theme/theme1.xml")  # written by the library, for itself


def alike(one, other, tolerance=1e-9):
    """Whether two texts are the same but for the last digits of the numbers in them."""
    if one == other:
        return True
    ones, others = NUMBER.split(one or ""), NUMBER.split(other or "")
    return ones[::2] == others[::2] and all(
        isclose(float(a), float(b), rel_tol=tolerance, abs_tol=tolerance)
        for a, b in zip(ones[1::2], others[1::2], strict=True)
    )


def first_difference(one: bytes, other: bytes) -> str:
    ones, others = (zipfile.ZipFile(BytesIO(data)) for data in (one, other))
    if set(ones.namelist()) != set(others.namelist()):
        return f"parts: {set(ones.namelist()) ^ set(others.namelist())}"
    for part in ones.namelist():
        if part in STAMPS or ones.read(part) == others.read(part):
            continue
        trees = [list(etree.fromstring(package.read(part)).iter()) for package in (ones, others)]
        for a, b in zip(*trees, strict=False):
            tag = etree.QName(a).localname
            same_text = alike(a.text, b.text) if tag == "v" else a.text == b.text
            if tag != "fileVersion" and not (a.tag == b.tag and a.attrib == b.attrib and same_text):
                return f"{part}: {tag} {dict(a.getparent().attrib)} {a.text!r} or {b.text!r}"
        if len(trees[0]) != len(trees[1]):
            return f"{part}: one is longer"
    return ""


@pytest.mark.parametrize("name", NAMES)
def test_a_committed_workbook_is_what_its_definition_builds(name):
    template = defined()[name]
    data, computed = build(template.book())
    assert computed.errors() == []
    cure = f"run: python -m hydrosheet.templates {name}"
    assert first_difference(template.path.read_bytes(), data) == "", cure


def edited(data: bytes, part: str, pattern: str, change) -> bytes:
    source, stream = zipfile.ZipFile(BytesIO(data)), BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            text, count = source.read(name).decode(), 1
            if name == part:
                text, count = re.subn(pattern, change, text, count=1)
            assert count == 1
            target.writestr(name, text)
    return stream.getvalue()


def test_the_comparison_sees_a_change_but_not_a_last_digit():
    data, sheet = templates()["tour"].contents(), "xl/worksheets/sheet2.xml"

    def scaled(by):
        return edited(data, sheet, r"<v>(\d+\.\d{12,})</v>", lambda m: f"<v>{float(m[1]) * by}</v>")

    assert first_difference(data, scaled(1 + 1e-13)) == ""
    assert first_difference(data, edited(data, STAMPS[0], r"12\.0000", "16.0300")) == ""
    assert first_difference(data, scaled(1 + 1e-6))
    assert first_difference(data, edited(data, sheet, "<f>", "<f>1*"))
    assert first_difference(data, edited(data, sheet, 'ht="18"', 'ht="19"'))


def test_two_builds_give_the_same_bytes():
    book = templates()["tour"].book()
    assert build(book)[0] == build(book)[0]


def test_every_committed_workbook_is_in_the_catalogue():
    folder = shipped("workbooks")
    files = {path for group in ("design", "examples") for path in (folder / group).glob("*.xlsx")}
    assert files == {template.path for template in defined().values() if template.folder}


@pytest.mark.parametrize("name", NAMES)
def test_another_reader_finds_stored_values_and_one_page_across(name):
    path = defined()[name].path
    formulas, values = (openpyxl.load_workbook(path, data_only=only) for only in (False, True))
    for sheet in formulas:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToWidth in (None, 1)
        assert sheet.freeze_panes
        for row in values[sheet.title].iter_rows():
            assert all(cell.data_type != "e" for cell in row)


@pytest.mark.libreoffice
def test_libreoffice_computes_every_cell_as_it_is_stored():
    paths = [template.path for template in defined().values()]
    wrong = []
    for path, computed in zip(paths, compute_files(paths, "libreoffice"), strict=True):
        for name, sheet in read_book(path).sheets.items():
            for at in {*sheet.values, *computed.values[name]}:
                stored, fresh = sheet.values.get(at), computed.value(name, at)
                texts = ["" if value is None else str(value) for value in (stored, fresh)]
                if stored != fresh and not alike(*texts):
                    wrong.append(f"{path.name} {place(name, at)}: {stored!r} or {fresh!r}")
    assert wrong[:20] == []


@pytest.mark.parametrize("name", DESIGNS)
def test_an_emptied_design_sheet_shows_no_error_and_does_not_pass(name):
    results = calculate(emptied(defined()[name].book()))
    assert results.errors == []
    assert results["overall"] == "INCOMPLETE"


@pytest.mark.libreoffice
def test_nor_does_it_in_libreoffice():
    books = [emptied(defined()[name].book()) for name in DESIGNS]
    for name, results in zip(DESIGNS, calculate_many(books, "libreoffice"), strict=True):
        assert (name, results.errors, results["overall"]) == (name, [], "INCOMPLETE")


@pytest.mark.parametrize("name", [name for name in DESIGNS if defined()[name].resizable])
def test_a_design_sheet_with_other_rows_gives_the_same_verdicts(name):
    template = defined()[name]
    saved = {name: sheet.values for name, sheet in read_book(template.path).sheets.items()}
    usual = Results(lay_out(template.book()), Computed("saved", saved))
    book = template.book(67)
    assert 67 in {table.room for sheet in book.sheets for table in sheet.tables}
    resized = calculate(book)
    assert resized.errors == []
    assert resized.checks == usual.checks
    assert resized["overall"] == usual["overall"] == "PASS"
