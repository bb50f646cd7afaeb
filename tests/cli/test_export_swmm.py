"""`hydrosheet export-swmm`: SWMM runs each model, and finds our levels."""

import sys
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest
from support import swmm
from support.drainage import by_heading
from support.sewers import table
from support.swmm import exported, largest_miss, random_pipes
from support.workbooks import definition, filled

from hydrosheet import call
from hydrosheet.cli import main
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.writer import write

RELEASED = Path(__file__).parents[1] / "released" / "workbooks"
PIPE = {"from": "A", "to": "B", "length": 60, "diameter": 0.4, "design_flow": 0.07, "n": 0.013}
PIPE |= {"invert_from": 10.12, "invert_to": 10}
BELOW = PIPE | {"from": "B", "to": "C", "invert_from": 10, "invert_to": 9.88}


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Gives the exit status, and what was printed."""
    monkeypatch.chdir(tmp_path)

    def run(*args):
        monkeypatch.setattr(sys, "argv", ["hydrosheet", "export-swmm", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    return run


def workbook(path, rows, formulas=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for at, formula in enumerate(formulas):
        book.active.cell(10 + 10 * at, 1, formula)
    book.save(path)
    return path


@pytest.mark.parametrize("kind", ["free", "backed up", "overloaded", "drowned"])
@pytest.mark.parametrize("seed", range(3))
def test_swmm_finds_the_levels_of_a_random_tree(kind, seed, tmp_path):
    assert largest_miss(random_pipes(seed, 12, kind), tmp_path) < 0.02


def odd_layouts():
    drowned = BELOW | {"tailwater": 11.5}
    yield "a pipe that rises", [PIPE | {"invert_from": 9.9}, BELOW]
    yield "a flat pipe", [PIPE | {"invert_from": 10}, BELOW]
    yield "an outlet above its inlet", [PIPE, BELOW | {"invert_from": 10.15}]
    yield "peaks that do not add up", [PIPE, PIPE | {"from": "S"}, BELOW | {"design_flow": 0.11}]
    yield "a dry branch", [PIPE, PIPE | {"from": "S", "design_flow": 0}, drowned]
    yield "two pipes to one outfall", [PIPE | {"tailwater": 11}, PIPE | {"from": "S"}]
    yield "two outfalls", [PIPE, PIPE | {"from": "S", "to": "T", "tailwater": 10.35}]
    yield "a flooded manhole", [PIPE | {"ground_from": 11.2}, drowned | {"ground_from": 12}]
    colebrook = {"n": None, "roughness": 0.0001}
    yield "Colebrook's law", [PIPE | colebrook, BELOW | colebrook | {"tailwater": 10.33}]


@pytest.mark.parametrize(("name", "pipes"), list(odd_layouts()), ids=list(dict(odd_layouts())))
def test_swmm_finds_the_levels_of_an_odd_layout(name, pipes, tmp_path):
    assert largest_miss(pipes, tmp_path) < 0.02


def test_any_ids_make_a_model_that_runs(tmp_path):
    names = [
        "MH 1",
        "MH_1",
        "mh;1",
        '"x"',
        "[END]",
        "*",
        "Węzeł",
        "井",
        "é" * 900,
        "R0.1",
        "1e3",
        "O",
    ]
    pipes = [
        PIPE
        | {"id": f"R{at}" if at < 3 else f"{start} ;pipe", "from": start, "to": end}
        | {"invert_from": 30.1 - at, "invert_to": 30 - at}
        for at, (start, end) in enumerate(pairwise(names))
    ]
    heads, report = swmm.run(exported(pipes, tmp_path))
    assert "ERROR" not in report
    ours = by_heading(call("SEWER_GRADE_LINE", table(pipes)))["water level"]
    assert list(heads.values())[: len(pipes)] == pytest.approx(ours, abs=0.02)
    assert list(heads)[:2] == ["MH_1_2", "MH_1"]


def test_whole_pipes_are_one_conduit_each(tmp_path):
    assert len(swmm.run(exported([PIPE, BELOW], tmp_path))[0]) > 3
    assert set(swmm.run(exported([PIPE, BELOW], tmp_path, "--whole-pipes"))[0]) == {"A", "B", "C"}


def test_a_call_in_a_workbook_gives_its_units_and_its_method(export, tmp_path):
    feet = {"length": 200, "diameter": 1.5, "design_flow": 9, "ground_from": 30, "angle": 90}
    rows = table([PIPE | feet, BELOW | feet | {"tailwater": 13}])
    path = workbook(tmp_path / "job.xlsx", rows, ['=SEWER_GRADE_LINE(A1:K3, "cfs", 0, "hec22")'])
    status, said = export(path)
    assert (status, "each entry loss" in said) == (0, True)
    heads, _ = swmm.run(tmp_path / "job.inp")
    ours = by_heading(call("SEWER_GRADE_LINE", rows, "cfs", 0, "hec22"))["water level"]
    assert [heads["A"], heads["B"]] == pytest.approx(ours, abs=0.02)
    assert export(path) == (
        2,
        "hydrosheet: " + f"{tmp_path / 'job.inp'} exists: name the output with -o\n",
    )
    assert "leave out --units" in export(path, "-o", "x.inp", "--units", "L/s")[1]


def test_a_plain_table_in_a_workbook(export, tmp_path):
    rows = table([PIPE | {"n": None, "diameter": 400, "design_flow": 70, "tailwater": 11}])
    path = workbook(tmp_path / "job.xlsx", [["Mill Lane"], *rows])
    assert "give one of n" in export(path, "--units", "L/s")[1]
    assert export(path, "--units", "L/s", "--n", 0.013)[0] == 0
    assert swmm.run(tmp_path / "job.inp")[0]["A"] == pytest.approx(11.0678, abs=1e-3)


@pytest.mark.parametrize("name", ["foul-sewer", "storm-sewer"])
def test_a_released_design_sheet_is_exported(name, export, tmp_path):
    assert export(RELEASED / f"{name}.xlsx", "-o", "out.inp")[0] == 0
    heads, report = swmm.run(tmp_path / "out.inp")
    assert ("MH1" in heads, "ERROR" in report, "WARNING" in report) == (True, False, False)


def test_what_cannot_be_exported_says_why_and_writes_nothing(export, tmp_path):
    loop = workbook(tmp_path / "loop.xlsx", table([PIPE, BELOW | {"to": "A"}]))
    status, said = export(loop)
    assert (status, "loop, through A-B, B-A" in said) == (1, True)
    assert "holds no sewer" in export(RELEASED / "well.xlsx", "-o", "out.inp")[1]
    assert "must end in .inp" in export(loop, "-o", loop)[1]
    calls = ["=SEWER_GRADE_LINE(A1:H2)", "=SEWER_GRADE_LINE(A1:H3)"]
    assert (
        "several sewers" in export(workbook(tmp_path / "two.xlsx", table([PIPE, BELOW]), calls))[1]
    )
    assert not list(tmp_path.glob("*.inp"))


def test_a_design_sheet_is_exported_only_if_it_is_complete(export, tmp_path):
    for name, data in {
        "flooded": {"reaches.tailwater": [None] * 4 + [55]},
        "blank": {"n": None},
    }.items():
        book = filled(definition("storm-sewer", 10), data)
        (tmp_path / f"{name}.xlsx").write_bytes(write(lay_out(book)))
    status, said = export("flooded.xlsx")
    assert (status, "the design fails its checks" in said) == (0, True)
    assert swmm.run(tmp_path / "flooded.inp")[0]["Outfall"] == pytest.approx(55)
    status, said = export("blank.xlsx")
    assert (status, "is INCOMPLETE: Design!" in said) == (2, True)
