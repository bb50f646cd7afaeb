"""What convert writes for each law, and what it leaves."""

import pytest
import xlsxwriter
from fluids import Colebrook
from support.books import replaced, workbook
from support.legacy import write_cells
from support.saved import save

from hydrosheet.audit import convert
from hydrosheet.files.xlsx.formula import shift
from hydrosheet.formulas.recalculation import compute

PIPE = {"Flow (l/s)": 45, "Diameter (mm)": 200, "Length (m)": 800, "Friction factor f": 0.02}
PIPE_SI = {"Flow (m3/s)": 0.045, "Diameter (m)": 0.2, "Length (m)": 800, "Hazen-Williams C": 130}
CHANNEL = {"Area (m2)": 3.2, "Hydraulic radius (m)": 0.6, "Slope (m/m)": 0.002, "Manning n": 0.015}
CHANNEL_US = {"Area (sq ft)": 32, "Hydraulic radius (ft)": 2.1, "Slope (ft/ft)": 0.002, "n": 0.015}
FRICTION = {"Reynolds number": 2e5, "Relative roughness": 0.0005}
RUNOFF = {"Runoff coefficient": 0.7, "Intensity (mm/h)": 85, "Catchment area (ha)": 3.4}
PUMP = {"Flow (l/s)": 45, "Total head (m)": 60, "Efficiency": 0.7}

VELOCITY = {"Velocity (m/s)": "=A2/1000/(PI()*(B2/1000)^2/4)"}
DARCY = {"Head loss (m)": "=D2*C2/(B2/1000)*E2^2/(2*9.81)"}
COLEBROOK = "(-2*LOG10(B2/3.7+2.51/(A2*SQRT({}))))^-2"


pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture
def converted(tmp_path):
    """Converts a table: headings with a value, a list of values, or a formula to fill down."""

    def run(columns, others=None, names=None, **options):
        lists = [each for each in columns.values() if isinstance(each, list)]
        cells = {"A1": list(columns)}
        for index in range(max(map(len, lists), default=1)):
            cells[f"A{index + 2}"] = [_in_row(each, index) for each in columns.values()]
        path = write_cells(tmp_path / "in.xlsx", {"S": cells | (others or {})}, names)
        return convert(save(path), tmp_path / "out.xlsx", **options)

    return run


def _in_row(content, index):
    if isinstance(content, list):
        return content[index]
    return shift(content, index, 0) if isinstance(content, str) else content


def formulas(done):
    return {change.cell: change.new_formula for change in done.changes}


def reasons(done):
    return {each.cell: each.reason for each in done.left}


LAWS = [
    (
        PIPE | {"D (m)": "=B2/1000"} | VELOCITY | {"hf (m)": "=D2*C2/E2*F2^2/2/9.81"},
        "=HEADLOSS_DARCY(A2/1000,E2,C2,D2)",
    ),
    (
        PIPE
        | {
            "Roughness (mm)": 0.1,
            "V (m/s)": 1.4,
            "f": "=0.25/LOG10(E2/B2/3.7+5.74/(F2*B2/1000/1.14E-6)^0.9)^2",
        },
        "=SWAMEE_JAIN_F(F2*B2/1.14E-06/1000,E2/B2)",
    ),
    (
        {"Flow (cfs)": 3, "Head (ft)": 80, "Efficiency": 0.7, "Power (hp)": "=62.4*A2*B2/550/C2"},
        '=PUMP_POWER(A2,B2,"cfs",C2,62.4,32.174)',
    ),
    (PIPE | VELOCITY, '=PIPE_VELOCITY(A2,B2,"L/s")'),
    (PIPE | VELOCITY | DARCY, '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s")'),
    (
        PIPE | {"Velocity (m/s)": '=PIPE_VELOCITY(A2,B2,"L/s")'} | DARCY,
        '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s")',
    ),
    (
        PIPE
        | {
            "Area (m2)": "=PI()*(B2/1000)^2/4",
            "Velocity (m/s)": "=A2/1000/E2",
            "Head loss (m)": "=D2*C2/(B2/1000)*F2^2/19.62",
        },
        '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s")',
    ),
    (
        PIPE
        | {
            "Velocity (m/s)": '=IF(B2="","",A2/1000/(PI()*(B2/1000)^2/4))',
            "Head loss (m)": '=IF(B2="","",D2*C2/(B2/1000)*E2^2/19.62)',
        },
        '=IF(B2="","",HEADLOSS_DARCY(A2,B2,C2,D2,"L/s"))',
    ),
    (
        PIPE | {"Velocity (m/s)": 1.4} | DARCY,
        '=HEADLOSS_DARCY(PIPE_FLOW(E2,B2,"L/s"),B2,C2,D2,"L/s")',
    ),
    (
        PIPE | VELOCITY | {"Head loss (m)": "=(1.5+D2*C2/(B2/1000))*E2^2/(2*9.81)"},
        '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s",,1.5)',
    ),
    (
        PIPE | VELOCITY | {"Minor loss (m)": "=4.5*E2^2/(2*9.81)"},
        '=HEADLOSS_MINOR(A2,B2,4.5,"L/s")',
    ),
    (PIPE | VELOCITY | {"Re": "=998*E2*B2/1000/0.001"}, '=REYNOLDS_NUMBER(E2,B2,"L/s",0.001/998)'),
    (
        PIPE | {"Resistance": "=8*D2*C2/(9.81*PI()^2*(B2/1000)^5)"},
        "=RESISTANCE_DARCY(B2/1000,C2,D2)",
    ),
    (PIPE_SI | {"hf (m)": "=10.667*C2*(A2/D2)^1.852/B2^4.871"}, "=HEADLOSS_HW(A2,B2,C2,D2)"),
    (
        PIPE_SI | {"hf (m)": "=ROUND(1.1*(10.667*C2*(A2/D2)^1.852/B2^4.871),2)+2"},
        "=ROUND(HEADLOSS_HW(A2,B2,C2,D2)*1.1,2)+2",
    ),
    (
        PIPE_SI | {"Gradient (m/km)": "=10667*(A2/D2)^1.852/B2^4.871"},
        "=HEADLOSS_HW(A2,B2,1,D2)*1000",
    ),
    (CHANNEL | {"Velocity (m/s)": "=B2^(2/3)*SQRT(C2)/D2"}, "=MANNING_V(B2,C2,D2)"),
    (CHANNEL | {"Flow (m3/s)": "=70*A2*B2^(2/3)*SQRT(C2)"}, "=MANNING_Q(A2,B2,C2,1/70)"),
    (CHANNEL_US | {"Q (cfs)": "=1.486/D2*A2*B2^(2/3)*C2^0.5"}, '=MANNING_Q(A2,B2,C2,D2,"cfs")'),
    (CHANNEL | {"Conveyance": "=A2*B2^(2/3)/D2"}, "=MANNING_Q(A2,B2,1,D2)"),
    (
        FRICTION | {"f": "=IF(A2<2000,64/A2,0.25/LOG10(B2/3.7+5.74/A2^0.9)^2)"},
        "=IF(A2<2000,64/A2,SWAMEE_JAIN_F(A2,B2))",
    ),
    (FRICTION | {"f": "=(-1.8*LOG10((B2/3.7)^1.11+6.9/A2))^-2"}, "=HAALAND_F(A2,B2)"),
    (RUNOFF | {"Flow (l/s)": "=A2*B2*C2/0.36"}, '=RATIONAL_Q(A2,B2,C2,"L/s")'),
    (PUMP | {"Power (kW)": "=9.81*A2/1000*B2/C2"}, '=PUMP_POWER(A2,B2,"L/s",C2)'),
    (PUMP | {"Power (kW)": "=9800*A2/1000*B2/C2/1000"}, '=PUMP_POWER(A2,B2,"L/s",C2,9800/9.81)'),
    ({"Return period (years)": 50, "Reduced variate": "=-LN(-LN(1-1/A2))"}, "=GUMBEL_VARIATE(A2)"),
    (
        {"Elongation M": 3.1, "Montana b": -0.59, "m": "=(A2/2)^(0.84*B2/(1+0.287*B2))"},
        "=CAQUOT_CORRECTION(A2,B2)",
    ),
]


@pytest.mark.parametrize(("columns", "typed"), LAWS, ids=[typed for _, typed in LAWS])
def test_each_law_becomes_the_call_that_a_person_would_type(converted, columns, typed):
    done = converted(columns)
    last = f"{chr(64 + len(columns))}2"
    assert formulas(done).get(last, reasons(done)) == typed
    assert all(abs(change.move) < 1e-4 for change in done.changes)


def test_gumbel_points_at_the_sample(converted):
    sample = [41, 55, 38, 72, 49, 60, 44, 83, 52, 47]
    others = {
        "C1": ["Mean", "=AVERAGE(A2:A11)"],
        "C2": ["Standard deviation", "=STDEV(A2:A11)"],
        "C3": ["Return period", 50],
        "C4": ["Design rain (mm)", "=D1-SQRT(6)/PI()*(0.5772+LN(LN(D3/(D3-1))))*D2"],
    }
    assert formulas(converted({"Rain (mm)": sample}, others)) == {
        "D4": "=GUMBEL_QUANTILE(A2:A11,D3)"
    }


def test_a_variant_is_rewritten_only_within_the_tolerance(converted):
    columns = PIPE_SI | {"hf (m)": "=10.67*C2*A2^1.85/(D2^1.85*B2^4.87)"}
    move = 1 - 10.667 / 10.67 * (0.045 / 130) ** 0.002 / 0.2**0.001
    (left,) = converted(columns).left
    assert (left.verdict, left.move) == ("variant", pytest.approx(move, rel=1e-3))
    assert formulas(converted(columns, tolerance=move * 0.99)) == {}
    assert formulas(converted(columns, tolerance=move * 1.01)) == {
        "E2": "=HEADLOSS_HW(A2,B2,C2,D2)"
    }


def test_a_fault_is_rewritten_only_when_asked(converted):
    columns = PIPE | {"Velocity (m/s)": "=4*A2/1000/PI()*(B2/1000)^2"} | DARCY
    assert "--fix" in reasons(converted(columns))["E2"]
    done = converted(columns, fix=True)
    assert formulas(done) == {
        "E2": '=PIPE_VELOCITY(A2,B2,"L/s")',
        "F2": '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s")',
    }
    assert [change.new_value for change in done.changes] == pytest.approx([1.43239, 8.36594], 1e-5)
    assert "it should read" in done.changes[0].fault
    assert "F2" in done.changes[0].downstream


def test_a_loss_points_at_the_flow_once_a_rounded_velocity_is_exact(converted):
    done = converted(PIPE | {"Velocity (m/s)": "=A2/1000/(3.14*(B2/1000)^2/4)"} | DARCY)
    assert formulas(done)["F2"] == '=HEADLOSS_DARCY(A2,B2,C2,D2,"L/s")'


def test_a_look_up_stays_in_its_place(converted):
    bore = "VLOOKUP(B2,$H$1:$I$1,2,0)"
    columns = {"Flow (l/s)": 45, "DN": 200, "Velocity (m/s)": f"=A2/1000/(PI()*({bore}/1000)^2/4)"}
    done = converted(columns, {"H1": [200, 196]})
    assert formulas(done) == {"C2": f'=PIPE_VELOCITY(A2,{bore},"L/s")'}


def test_an_unsure_cell_is_never_rewritten(converted):
    columns = {"Reynolds number": 3000, "e/D": 0.001, "f": "=0.25/LOG10(B2/3.7+5.74/A2^0.9)^2"}
    done = converted(columns, fix=True, tolerance=0.5)
    assert (done.changes, [each.verdict for each in done.left]) == ([], ["unsure"])


WRONG_ROW = PIPE_SI | {
    "Flow (m3/s)": [0.04, 0.03, 0.02, 0.05, 0.01],
    "hf (m)": "=10.667*C2*(A2/D2)^1.852/B2^4.871",
}


@pytest.mark.parametrize("slip", ["=10.667*C4*(A3/D4)^1.852/B4^4.871", 7.5])
def test_a_break_in_a_column_stays_or_gets_the_columns_call(converted, tmp_path, slip):
    def table(**options):
        row = {"A4": [0.02, 0.2, 800, 130, slip]}
        return converted(WRONG_ROW, row, **options)

    assert formulas(table(fix=True))["E4"] == "=HEADLOSS_HW(A4,B4,C4,D4)"
    assert list(formulas(table())) == ["E2", "E3", "E5", "E6"]
    again = convert(tmp_path / "out.xlsx", None, dry_run=True)
    assert (again.changes, again.faults_left) == ([], 1)


@pytest.mark.parametrize(
    "circle",
    [
        "=" + COLEBROOK.format("IF(C2=0,0.02,C2)"),
        f"=IF(C2=0,0.02,{COLEBROOK.format('C2')})",
        f"=IFERROR({COLEBROOK.format('C2')},0.02)",
    ],
)
def test_a_circular_colebrook_becomes_one_call(tmp_path, circle):
    root, path = Colebrook(2e5, 0.0005), tmp_path / "in.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", [*FRICTION, "f"])
        sheet.write_row("A2", FRICTION.values())
        sheet.write_formula("C2", circle, None, root * 1.00002)
    iterating = replaced(path.read_bytes(), "xl/workbook.xml", "<calcPr ", '<calcPr iterate="1" ')
    for data in (path.read_bytes(), iterating):
        path.write_bytes(data)
        (change,) = convert(path, None, dry_run=True).changes
        assert (change.new_formula, change.new_value) == (
            "=COLEBROOK_F(A2,B2)",
            pytest.approx(root),
        )


def test_a_circle_through_a_second_cell_is_opened(tmp_path):
    circle = {"C2": "=IF(D2>0,D2,0.02)", "D2": "=" + COLEBROOK.format("C2")}
    cells = dict(zip(("A1", "B1", "A2", "B2"), (*FRICTION, *FRICTION.values()), strict=True))
    path = tmp_path / "in.xlsx"
    path.write_bytes(workbook(cells | {"C1": "Guess", "D1": "f"} | circle, iterate=True))
    done = convert(save(path), None, dry_run=True)
    assert (formulas(done), done.effect) == ({"D2": "=COLEBROOK_F(A2,B2)"}, "No result changes.")


def test_an_iteration_that_stops_far_short_is_fixed(converted):
    columns = {"Reynolds number": 2e4, "e/D": 1e-5, "f": "=" + COLEBROOK.format(0.008)}
    (change,) = converted(columns | {"Reads it": "=C2+1"}, fix=True).changes
    assert (change.verdict, change.new_value) == ("fault", pytest.approx(Colebrook(2e4, 1e-5)))


def test_colebrook_stays_turbulent_in_the_whole_of_a_column_that_comes_near_laminar(converted):
    steps = {"f1": "=" + COLEBROOK.format(0.02)}
    steps |= {f"f{n}": "=" + COLEBROOK.format(f"{chr(65 + n)}2") for n in range(2, 8)}
    done = converted(FRICTION | {"Reynolds number": [2e5, 5000]} | steps)
    assert formulas(done) == {f"I{n}": f'=COLEBROOK_F(A{n},B{n},"turbulent")' for n in (2, 3)}
    assert "step" in reasons(done)["C2"]


def test_empty_rows_keep_their_zeros_and_their_total(converted):
    columns = RUNOFF | {"Catchment area (ha)": [3.4, None, 0, 1.2], "Q (m3/s)": "=A2*B2*C2/360"}
    done = converted(columns, {"C7": ["Total", "=SUM(D2:D5)"]})
    assert formulas(done) == {
        f"D{n}": f"=IF(C{n}=0,0,RATIONAL_Q(A{n},B{n},C{n}))" for n in range(2, 6)
    }
    assert done.effect == "No result changes."


def test_empty_rows_behind_the_users_own_guard_get_the_same_call(converted):
    columns = RUNOFF | {"Catchment area (ha)": [None, 3.4, None]}
    done = converted(columns | {"Q (m3/s)": '=IF(C2="","",A2*B2*C2/360)'})
    assert formulas(done) == {
        f"D{n}": f'=IF(C{n}="","",RATIONAL_Q(A{n},B{n},C{n}))' for n in (2, 3, 4)
    }
    assert [change.new_value for change in done.changes] == ["", pytest.approx(0.561944), ""]


def test_a_fix_reaches_the_rows_that_wait_for_data(converted):
    columns = RUNOFF | {"Catchment area (ha)": [3.4, 1.2, None], "Q (m3/s)": "=A2*B2*C2/36"}
    done = converted(columns, fix=True)
    assert (formulas(done)["D4"], done.left) == ("=IF(C4=0,0,RATIONAL_Q(A4,B4,C4))", [])


def test_what_differs_at_impossible_inputs_is_announced(converted):
    (change,) = converted(RUNOFF | {"Q (m3/s)": "=A2*B2*C2/360"}).changes
    assert change.caution == "It now gives an error if A2, B2 or C2 is blank, 0 or negative."
    loss = converted(PIPE | VELOCITY | DARCY).changes[-1]
    assert "opposite sign if A2 is negative" in loss.caution


@pytest.mark.parametrize(
    ("flows", "square", "typed"),
    [
        ([0.04, -0.03], "A2^2", "=ABS(HEADLOSS_DARCY(A2,B2,C2,D2))"),
        ([0.04, 0.03], "ABS(A2)^2", "=ABS(HEADLOSS_DARCY(A2,B2,C2,D2))"),
        ([0.04, -0.03], "A2*ABS(A2)", "=HEADLOSS_DARCY(A2,B2,C2,D2)"),
        ([0.04, -0.03], "SIGN(A2)*A2^2", "=HEADLOSS_DARCY(A2,B2,C2,D2)"),
    ],
)
def test_the_sign_of_a_loss_is_kept(converted, flows, square, typed):
    columns = {"Flow (m3/s)": flows, "Diameter (m)": 0.2, "Length (m)": 800, "f": 0.02}
    done = converted(columns | {"hf (m)": f"=8*D2*C2*{square}/(9.81*PI()^2*B2^5)"})
    assert (formulas(done)["E2"], [change.move for change in done.changes]) == (typed, [0, 0])


def test_a_switch_of_sign_is_kept(converted):
    loss = '=IF(E2="CW",1,-1)*10.667*C2*(A2/D2)^1.852/B2^4.871'
    done = converted(PIPE_SI | {"Way": ["CW", "CW"], "hf (m)": loss})
    assert formulas(done)["F2"] == '=IF(E2="CW",1,-1)*ABS(HEADLOSS_HW(A2,B2,C2,D2))'


@pytest.mark.parametrize(
    ("factor", "cell", "why"),
    [
        ("$H$1", ["Unit constant", 1.486], "no longer follow H1"),
        ('IF($H$1="US",1.486,1)', ["Units", "US"], "choice that is made in E2"),
        ("IF($H$1=2,1,1.486)", ["Units", 1], "choice that is made in E2"),
    ],
)
def test_a_cell_that_steers_the_formula_is_never_dropped(converted, factor, cell, why):
    done = converted(CHANNEL_US | {"Q (cfs)": f"={factor}/D2*A2*B2^(2/3)*C2^0.5"}, {"G1": cell})
    assert done.changes == []
    assert why in reasons(done)["E2"]


def test_a_branch_for_other_units_is_not_fixed(converted, tmp_path):
    law = "/D2*A2*B2^(2/3)*C2^0.5"
    columns = CHANNEL_US | {"Q (cfs)": f'=IF($H$1="US",1.486{law},1{law})'}
    done = converted(columns, {"G1": ["Units", "US"]}, fix=True)
    assert [each.cell for each in (*done.changes, *done.left)] == ["E2"]
    in_metres = compute(tmp_path / "out.xlsx", {"S": {"H1": "SI"}}).value("S", "E2")
    assert in_metres == pytest.approx(32 * 2.1 ** (2 / 3) * 0.002**0.5 / 0.015)


def test_a_helper_that_chooses_is_not_passed_over(converted):
    velocity = {"Velocity (m/s)": '=IF(G2="shut",0,A2/1000/(PI()*(B2/1000)^2/4))'}
    done = converted(PIPE | velocity | DARCY | {"Valve": ["open"]})
    assert "E2" in formulas(done)["F2"]


def test_the_users_chain_of_cells_is_not_cut(converted):
    columns = {"Gradient (m/m)": "=10.667*(A2/D2)^1.852/B2^4.871", "hf (m)": "=E2*C2"}
    assert formulas(converted(PIPE_SI | columns)) == {"E2": "=HEADLOSS_HW(A2,B2,1,D2)"}


def test_names_are_kept_but_for_that_of_a_whole_column(converted):
    columns = PIPE_SI | {
        "Flow (m3/s)": [0.04, 0.03],
        "hf (m)": "=10.667*C2*(Flows/Chw)^1.852/B2^4.871",
    }
    done = converted(columns, names={"Flows": "=S!$A$2:$A$3", "Chw": "=S!$D$2"})
    assert formulas(done) == {f"E{n}": f"=HEADLOSS_HW($A{n},B{n},C{n},Chw)" for n in (2, 3)}


def test_a_call_that_one_of_the_users_names_would_hide_is_not_written(converted):
    done = converted(PIPE | VELOCITY, names={"Pipe_velocity": "=S!$E$2"})
    assert (done.changes, "PIPE_VELOCITY" in reasons(done)["E2"]) == ([], True)


def test_a_rewrite_that_spoils_another_cell_is_withdrawn(converted):
    """The look-up needs the very value that 1.486 gives."""
    columns = CHANNEL_US | {"Q (cfs)": "=1.486/D2*A2*B2^(2/3)*C2^0.5"}
    others = {"G2": ["=1.486/0.015*32*2.1^(2/3)*0.002^0.5", "=MATCH(E2,G2:G2,0)"]}
    done = converted(columns, others)
    assert done.changes == []
    assert reasons(done)["E2"].startswith("with a call here, S!H2 would give #N/A")


def test_a_check_that_a_fix_tips_is_told_first(converted):
    columns = CHANNEL | {"Flow (m3/s)": "=1.49/D2*A2*B2^(2/3)*C2^0.5"}
    done = converted(columns | {"Check": '=IF(E2>8,"OK","TOO SMALL")'}, fix=True)
    assert "S!F2, from OK to TOO SMALL" in done.summary()


def test_what_cannot_be_recomputed_is_named(converted):
    velocity = {"Velocity (m/s)": "=A2/1000/(3.14*(B2/1000)^2/4)"}
    done = converted(PIPE | velocity | {"Cost": "=PRICE_OF(E2)", "Noise": "=RAND()", "x": "=A2*2"})
    assert done.effect.startswith("1 of 4 results changes")
    assert [note[:15] for note in done.notes] == ["S!F2 may change"]
