"""Microsoft's Open XML validator on every kind of file that we write for Excel."""

import io
from pathlib import Path

import openpyxl
import pytest
from support.books import Dynamic, Fixed, parts, replaced, with_link, workbook
from support.fake_excel import built_addin
from support.validator import errors, new_errors
from typer.main import get_command
from typer.testing import CliRunner

from hydrosheet.cli import app
from hydrosheet.rewrite.marking import mark
from hydrosheet.templates.catalogue import templates

pytestmark = pytest.mark.validator

RELEASED = Path(__file__).parents[2] / "released" / "workbooks"
NETWORK = """[JUNCTIONS]\nA 10 5\nB 12 5\n[RESERVOIRS]\nR 50\n[TANKS]\nT 40 3 1 6 10 0
[PIPES]\nP1 R A 500 200 130\nP2 A B 400 150 130\nP3 B T 300 150 130\n[OPTIONS]\nUnits LPS\n[END]"""

# The words after `hydrosheet`. IN is a user's workbook, and OUT what is written.
ON_A_USERS_FILE = [
    "convert IN -o OUT --fix",
    "recalc IN -o OUT",
    "share IN -o OUT",
]
AFRESH = [
    "import-inp network.inp -o OUT",
    "new --from RELEASED --rows 40 --units gpm -o OUT",
]
# Their output is no workbook, or is tried above in another way.
OTHERS = {"build-addin", "build-bundle", "export-inp", "export-swmm", "network", "verify"}


def decorate(book):
    sheet = book.get_worksheet_by_name("S")
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=S!$E$2:$E$3"})
    sheet.insert_chart("H8", chart)
    sheet.write_comment("E3", "checked by JM")
    sheet.conditional_format("E2:E3", {"type": "data_bar", "data_bar_2010": True})
    sheet.data_validation("A2:A3", {"validate": "decimal", "criteria": ">", "value": 0})
    sheet.add_table("A10:B12")
    sheet.add_sparkline("G2", {"range": "A2:D2"})
    sheet.protect()


def from_excel():
    """Laws typed by hand, one with a slip, and calls of ours, among much else that a file holds."""
    cells = {"A1": "Friction factor f", "A2": 0.02, "A3": 0.03, "E1": "Head loss (m)"}
    cells |= {"B1": "Length (m)", "B2": 800, "B3": 500, "C1": "Diameter (m)", "C2": 0.25, "C3": 0.2}
    cells |= {"D1": "Velocity (m/s)", "D2": 1.3, "D3": 1.1}
    cells |= {"E2": "=A2*B2/C2*D2^2/(2*9.81)", "E3": "=A3*B3/C3*D3^2/9.81", "E4": "=1/0"}
    cells |= {"A6": "=HEADLOSS_DW(0.1,0.3,1000,0.0001)", "A7": "=FLOW_REGIME(1500)"}
    cells |= {"C6:C7": Fixed("=COLEBROOK_F(B2:B3,0)"), "D6:D7": Dynamic("=COLEBROOK_F(B2:B3,0)")}
    return with_link(workbook(cells, names={"g": "=9.81"}, prepare=decorate), "other.xlsx")


def from_another_program():
    """With no stored results, and with errors of its own."""
    book, saved = openpyxl.load_workbook(templates()["legacy-sample"].path), io.BytesIO()
    book.worksheets[0]["A40"] = "=HEADLOSS_DW(0.1,0.3,1000,0.0001)"
    book.save(saved)
    return replaced(saved.getvalue(), "xl/workbook.xml", "<calcPr ", '<calcPr refMode="none" ')


@pytest.fixture
def hydrosheet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("network.inp").write_text(NETWORK)

    def run(line):
        files = {"IN": "in.xlsx", "OUT": "out.xlsx", "RELEASED": str(RELEASED / "foul-sewer.xlsx")}
        ran = CliRunner().invoke(app, [files.get(word, word) for word in line.split()])
        assert Path("out.xlsx").is_file(), (ran.output, ran.exception)
        return Path("out.xlsx")

    return run


def keeps_its_results(path):
    """Excel would otherwise compute it on opening, and without the add-in show #NAME?."""
    settings = parts(path.read_bytes())["xl/workbook.xml"]
    return b'calcId="191029"' in settings and b"fullCalcOnLoad" not in settings


def test_the_addin(tmp_path):
    (tmp_path / "hydrosheet.xlam").write_bytes(built_addin())
    assert errors(tmp_path / "hydrosheet.xlam") == []


def test_the_validator_would_notice_a_category_of_33_characters(tmp_path):
    longer = replaced(built_addin(), "xl/workbook.xml", "hydrosheet: Pumps", "x" * 33)
    (tmp_path / "long.xlam").write_bytes(longer)
    (tmp_path / "right.xlam").write_bytes(built_addin())
    [error] = new_errors(tmp_path / "long.xlam", tmp_path / "right.xlam")
    assert "x" * 33 in error


@pytest.mark.parametrize("name", templates())
def test_a_template(name):
    assert errors(templates()[name].path) == []


@pytest.mark.parametrize("source", [from_excel, from_another_program])
@pytest.mark.parametrize("line", ON_A_USERS_FILE)
def test_a_copy_of_a_users_file_has_no_error_that_it_lacked(hydrosheet, line, source):
    Path("in.xlsx").write_bytes(source())
    output = hydrosheet(line)
    assert output.read_bytes() != Path("in.xlsx").read_bytes()
    assert new_errors(output, "in.xlsx") == []
    assert keeps_its_results(output)


@pytest.mark.parametrize("source", [from_excel, from_another_program])
def test_nor_has_a_marked_copy(tmp_path, source):
    (tmp_path / "in.xlsx").write_bytes(source())
    mark(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    assert (tmp_path / "out.xlsx").read_bytes() != (tmp_path / "in.xlsx").read_bytes()
    assert new_errors(tmp_path / "out.xlsx", tmp_path / "in.xlsx") == []


@pytest.mark.parametrize("line", AFRESH)
def test_a_workbook_that_a_command_makes(hydrosheet, line):
    output = hydrosheet(line)
    assert (errors(output), keeps_its_results(output)) == ([], True)


def test_no_command_that_writes_a_file_is_left_out():
    commands = get_command(app).commands
    writers = {name for name, one in commands.items() if any("-o" in p.opts for p in one.params)}
    assert writers - {line.split()[0] for line in ON_A_USERS_FILE + AFRESH} <= OTHERS
