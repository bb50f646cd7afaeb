"""convert leaves a cell whose change would harm what follows from it, and says why."""

import pytest
from support.books import workbook
from support.saved import saved

from hydrosheet.audit import convert, verify
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.hosts.libreoffice.office import private_office
from hydrosheet.rewrite.changes import left_because

pytestmark = pytest.mark.usefixtures("in_process")

HEADINGS = ["Area (sq ft)", "Hydraulic radius (ft)", "Slope (ft/ft)", "n", "Capacity (cfs)"]
# 1.49 gives 233.116, and the exact 1.48592 gives 232.478.
CHANNEL = [32, 2.1, 0.002, 0.015, "=1.49/D2*A2*B2^(2/3)*C2^0.5"]
SIZES = {"H1": 0, "I1": 600, "H2": 233, "I2": 610}


def table(headings, row):
    rows = enumerate((headings, row), 1)
    return {f"{chr(65 + at)}{n}": cell for n, cells in rows for at, cell in enumerate(cells)}


@pytest.fixture
def converted(tmp_path):
    def run(cells, **options):
        (tmp_path / "in.xlsx").write_bytes(saved(workbook(cells)))
        return convert(tmp_path / "in.xlsx", tmp_path / "out.xlsx", **options)

    return run


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ('=IF(E2>=233,"OK","Too small")', 'would change from "OK" to "Too small"'),
        ("=IF(E2>=233,1000,1001)", "would take another branch"),
        ("=100+(E2>233)", "would fail a test"),
        ("=100+SUMPRODUCT(--(E2:E9>233))", "would fail a test"),
        ("=VLOOKUP(E2,H1:I2,2)", "would look up another entry"),
        ("=INDEX(I1:I2,MATCH(E2,H1:H2))", "would look up another entry"),
        ('=100+COUNTIF(E2:E9,">233")', "would look up another entry"),
        ("=ROUNDUP(466/E2,0)", "would go to another step"),
        ("=E2-233.116", "would no longer balance"),
        ("=ABS(E2/233.116-1)", "would no longer balance"),
    ],
)
def test_a_rounded_constant_stays_where_a_decision_would_flip(converted, formula, why):
    done = converted(table(HEADINGS, CHANNEL) | SIZES | {"F5": formula})
    (left,) = done.left
    assert (done.changes, left.cell) == ([], "E2")
    assert left.reason.startswith(f"with a call here, S!F5 {why}")


@pytest.mark.parametrize(
    "formula",
    [
        '=IF(E2>=200,"OK","Too small")',
        "=IF(A2>0,E2,IF(E2>233,1,2))",
        "=IF(OR(A2>0,E2>233),E2,0)",
        "=VLOOKUP(2*E2,H1:I2,2)",
        "=ROUND(E2,1)",
        "=E2-230",
    ],
)
def test_it_is_converted_where_none_would(converted, formula):
    (change,) = converted(table(HEADINGS, CHANNEL) | SIZES | {"F5": formula}).changes
    assert change.move == pytest.approx(1.48592 / 1.49 - 1, rel=1e-3)


def test_only_the_row_whose_decision_flips_is_left(converted, tmp_path):
    cells = table(HEADINGS, CHANNEL)
    for n, area in enumerate([28, 30, 32, 40, 45, 50], 2):
        row = zip("ABCDE", [area, *CHANNEL[1:4], shift(CHANNEL[4], n - 2, 0)], strict=True)
        cells |= {f"{name}{n}": cell for name, cell in row} | {f"F{n}": f"=IF(E{n}>233,1,0)"}
    done = converted(cells)
    assert ([each.cell for each in done.left], len(done.changes)) == (["E4"], 5)
    assert {each.verdict for each in verify(tmp_path / "out.xlsx").findings} == {"ok", "variant"}
    assert convert(tmp_path / "out.xlsx", None, dry_run=True).changes == []


def test_a_value_that_goal_seek_made_equal_to_a_typed_one_stays(converted):
    cells = table(HEADINGS, [27.4541, *CHANNEL[1:]]) | {"A5": "Design flow (cfs)", "B5": 200}
    done = converted(cells)
    assert done.changes == []
    assert "would no longer match S!B5" in next(e.reason for e in done.left if e.cell == "E2")


WRONG = ["Flow (l/s)", "Diameter (mm)", "Velocity (m/s)"], [45, 200, "=A2/(PI()*(B2/1000)^2/4)"]


@pytest.mark.parametrize(
    ("formula", "why"),
    [("=MAX(C2:C3)/1000", "makes up for this fault"), ("=SQRT(C2-100)", "would give #NUM!")],
)
def test_a_fix_is_left_where_it_would_make_a_right_cell_wrong(converted, formula, why):
    done = converted(table(*WRONG) | {"F5": formula}, fix=True)
    assert not any(change.move for change in done.changes)
    assert why in next(each.reason for each in done.left if each.cell == "C2")


def test_a_fix_that_turns_a_check_is_made_and_told(converted):
    done = converted(table(*WRONG) | {"F5": '=IF(C2>2,"self-cleansing","silts up")'}, fix=True)
    assert [change.cell for change in done.changes] == ["C2"]
    assert "S!F5, from self-cleansing to silts up" in done.notes[0]


def test_a_rounded_constant_gets_no_licence_from_a_fix_before_it(converted):
    """Fixed, the area is 32 and the capacity passes; the exact constant would make it fail."""
    cells = table(HEADINGS, ["=PI()*H2^2", *CHANNEL[1:]]) | {"F5": '=IF(E2>=233,"OK","No")'}
    cells |= {"H1": "Diameter (ft)", "H2": 6.383076}
    done = converted(cells, fix=True)
    assert [change.cell for change in done.changes] == ["A2"]


US_PIPE = ["Flow (gpm)", "Diameter (in)", "Length (ft)", "C", "hf (ft)"]
RUNOFF = ["Runoff coefficient", "Intensity (in/hr)", "Area (acres)", "Q (cfs)"]


@pytest.mark.parametrize(
    ("cells", "asked", "typed", "move"),
    [
        (
            table(US_PIPE, [500, 8, 1000, 120, "=10.44*C2*A2^1.85/(D2^1.85*B2^4.8655)"]),
            "0.7",
            '=HEADLOSS_HW(A2,B2,C2,D2,"gpm")',
            -0.00643,
        ),
        (table(RUNOFF, [0.7, 3.2, 5, "=A2*B2*C2"]), "0.9", '=RATIONAL_Q(A2,B2,C2,"cfs")', 1 / 120),
    ],
)
def test_a_rounded_form_is_converted_when_asked(converted, cells, asked, typed, move):
    assert f"--tolerance {asked} would convert it" in left_because(converted(cells).left)
    (change,) = converted(cells, tolerance=float(asked) / 100).changes
    assert (change.new_formula, change.move) == (typed, pytest.approx(move, rel=1e-3))


def test_a_helper_is_not_passed_over_for_a_call_that_does_part_of_the_job(converted):
    headings = ["Flow (m3/s)", "Diameter (m)", "Velocity (m/s)", "Number of fittings", "Kf"]
    row = [0.01, 0.1, "=A2/(PI()*B2^2/4)", 3, 0.75, "=C2^2/2*E2*D2"]
    done = converted(table([*headings, "Hf (J/kg)"], row))
    assert all("C2" in change.new_formula for change in done.changes if change.cell == "F2")
    assert "F2" in [each.cell for each in (*done.changes, *done.left)]


def test_a_goal_sought_channel_stays_solved(converted):
    cells = {"A1": "Design flow (cfs)", "B1": 100, "A2": "n", "B2": 0.03, "A3": "Slope (ft/ft)"}
    cells |= {"B3": 0.002, "A4": "Width (ft)", "B4": 10, "A5": "Depth (ft)", "B5": 2.9723}
    cells |= {"A6": "Capacity (cfs)", "B6": "=1.49/B2*(B4*B5)*(B4*B5/(B4+2*B5))^(2/3)*B3^0.5"}
    solved = {"B7": '=IF(ROUND(B6,1)=ROUND(B1,1),"Solved","Not solved")'}
    done = converted(cells | solved)
    assert (done.changes, "Goal Seek" in done.left[0].reason) == ([], True)
    (change,) = converted(cells | solved | {"B5": 2}).changes
    assert change.new_formula == '=MANNING_Q(B4*B5,B4*B5/(B4+2*B5),B3,B2,"cfs")'


def test_a_table_with_the_name_of_a_function_would_hide_it(tmp_path):
    def add_table(book):
        book.worksheets()[0].add_table("H1:I3", {"name": "Manning_Q"})

    (tmp_path / "in.xlsx").write_bytes(saved(workbook(table(HEADINGS, CHANNEL), prepare=add_table)))
    done = convert(tmp_path / "in.xlsx", None, dry_run=True)
    assert (done.changes, "called MANNING_Q" in done.left[0].reason) == ([], True)


@pytest.mark.libreoffice
def test_the_words_that_an_xls_saved_are_kept(tmp_path):
    (tmp_path / "old.xlsx").write_bytes(saved(workbook({"B1": 3, "B2": '=IF(B1>=2,"OK","No")'})))
    with private_office() as office:
        office.run("--convert-to", "xls", "--outdir", tmp_path, tmp_path / "old.xlsx", seconds=120)
    convert(tmp_path / "old.xls", tmp_path / "out.xlsx")
    assert read_book(tmp_path / "out.xlsx").sheets["S"].values[2, 2] == "OK"
