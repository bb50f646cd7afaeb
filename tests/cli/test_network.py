"""`hydrosheet network`, `import-inp` and `export-inp`."""

import json
import sys
from pathlib import Path

import openpyxl
import pytest
from matplotlib.image import imread
from support.day import town_with_a_day
from support.epanet_peer import WNTR, epanet, epanet_run
from support.networks import as_inp
from support.workbooks import ENGINES, compute_files

from hydrosheet.calc.networks.tables import EXAMPLE_NODES, EXAMPLE_PIPES
from hydrosheet.cli import main
from hydrosheet.files.inp.reader import read_inp
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.templates.catalogue import find_template
from hydrosheet.templates.design.water_network import imported

NET1, NET3 = (WNTR / "library" / "networks" / f"Net{n}.inp" for n in (1, 3))
PIPES, NODES = (
    [[cell or None for cell in row] for row in t] for t in (EXAMPLE_PIPES, EXAMPLE_NODES)
)
INP = as_inp([[*pipe, None, None] for pipe in PIPES], NODES)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the exit status, and what went to stdout and to stderr."""
    monkeypatch.chdir(tmp_path)

    def command(*args):
        monkeypatch.setattr(sys, "argv", ["hydrosheet", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert "internal error" not in err
        return stop.value.code, out, err

    return command


def heads(run, *args):
    status, out, err = run("network", *args, "--json")
    assert status == 0, err
    return {node["id"]: node["head"] for node in json.loads(out)["nodes"]}


def test_json_is_in_si_and_a_negative_pressure_is_a_warning(run):
    status, out, err = run("network", NET3, "--json")
    result, peer = json.loads(out), epanet(NET3)
    assert (status, err.splitlines()[-1]) == (0, "warning: negative pressure at node 10")
    assert {node["id"]: node["head"] for node in result["nodes"]} == pytest.approx(
        peer.head, abs=0.001
    )
    flows = {link["id"]: link["flow"] for link in result["pipes"] + result["devices"]}
    assert flows == pytest.approx(peer.flow, abs=1e-5)


def test_the_tables_are_printed_in_the_files_units(run):
    out = run("network", NET1)[1]
    assert "flow (gpm)" in out
    assert "1866.2" in out  # EPANET's flow in pipe 10
    assert "117 pipes are not listed" in run("network", NET3)[1]


def test_results_as_csv_are_in_the_files_units_and_ids_stay_text(run, tmp_path):
    assert run("network", NET1, "--csv", ".")[0] == 0
    header, first, *_ = (tmp_path / "pipes-results.csv").read_text("utf-8-sig").splitlines()
    assert header.startswith("id,flow (gpm),")
    assert float(first.split(",")[1]) == pytest.approx(1866.2, abs=0.05)  # as in EPANET
    (tmp_path / "a.inp").write_text(INP.replace("\nB ", "\n=1+1 ").replace(" B ", " =1+1 "))
    assert run("network", "a.inp", "--csv", ".")[0] == 0
    assert "\n'=1+1," in (tmp_path / "nodes-results.csv").read_text("utf-8-sig")


def test_a_run_gives_each_result_as_a_list_over_the_report_times(run):
    status, out, _ = run("network", NET1, "--hours", 24, "--json")
    result, peer = json.loads(out), epanet_run(NET1)
    assert (status, result["times"]) == (0, list(peer.states))
    for node in result["nodes"]:
        theirs = [state.head[node["id"]] for state in peer.states.values()]
        assert node["head"] == pytest.approx(theirs, abs=0.001)
    for link in result["pipes"] + result["devices"]:
        theirs = [state.flow[link["id"]] for state in peer.states.values()]
        assert link["flow"] == pytest.approx(theirs, abs=1e-5)
    assert result["pumps"][0]["energy_kwh"] == pytest.approx(peer.energy["9"], rel=1e-4)
    assert result["tanks"][0]["time_of_max"] == next(t for t in peer.times if t % 3600)


def test_a_run_as_text_csv_and_a_plan_of_its_worst_hour(run, tmp_path):
    options = "--hours", 23.5, "--report-step", 720
    out = run("network", NET1, *options, "--item", "110")[1]
    assert "min pressure head (ft): 246.5 at 32, at 22:00" in out
    assert "110 flow (gpm)" in out
    assert run("network", NET1, *options, "--csv", ".", "--plot", "plan.svg")[0] == 0
    assert "at 22:00" in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    header, *rows = (tmp_path / "nodes-results.csv").read_text("utf-8-sig").splitlines()
    assert header.startswith("hour (h),id,head (ft)")
    assert [row.split(",")[0] for row in rows[::11]] == ["0", "12", "23.5"]


def test_a_long_run_says_how_far_it_is(run, monkeypatch):
    monkeypatch.setattr("hydrosheet.cli.printing.network._QUIET_SECONDS", 0)
    assert "running: 2 of 4 hours (50%)" in run("network", NET1, "--hours", 4)[2]


def test_a_day_from_csv_files(run, tmp_path):
    for name, rows in (("p", PIPES), ("n", NODES), ("d", [["hour", "factor"], [0, 0.5], [8, 2]])):
        lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
        (tmp_path / f"{name}.csv").write_text("\n".join(lines))
    out = run("network", "d.csv", "p.csv", "n.csv", "--units", "L/s", "--hours", 8, "--json")[1]
    assert json.loads(out)["pipes"][0]["flow"][7:] == pytest.approx([0.0125, 0.05])


def test_controls_that_undo_each_other_are_named_by_their_lines(run, tmp_path):
    controls = "[CONTROLS]\nLINK P2 CLOSED IF NODE B ABOVE 28\nLINK P2 OPEN IF NODE B BELOW 27"
    (tmp_path / "a.inp").write_text(INP.replace("[END]", f"{controls}\n[END]"))
    status, _, err = run("network", "a.inp", "--hours", 1)
    assert (status, "the controls at line 17 (P2), line 18 (P2) keep undoing" in err) == (1, True)


@pytest.mark.parametrize("most_guarded", [4000, 0], ids=["small", "large"])
def test_import_then_export_keeps_the_whole_day(run, tmp_path, monkeypatch, most_guarded):
    monkeypatch.setattr(imported, "_MOST_GUARDED", most_guarded)
    more = "[VERTICES]\nP1 3 4\n[QUALITY]\nZ 1\n[TIMES]\nDuration 2\n[END]"
    (tmp_path / "a.inp").write_text(town_with_a_day(2, 12).replace("[END]", more))
    status, _, err = run("import-inp", "a.inp")
    assert (status, "not kept: [QUALITY]" in err) == (0, True)
    assert run("export-inp", "a.xlsx", "-o", "b.inp")[0] == 0
    first, back = epanet_run(tmp_path / "a.inp"), epanet_run(tmp_path / "b.inp")
    assert back.times == first.times
    assert back.states[86_400].head == pytest.approx(first.states[86_400].head, abs=0.001)
    assert back.energy == pytest.approx(first.energy, rel=1e-4)
    assert read_inp(tmp_path / "b.inp").bends == {"P1": [(3, 4)]}


def test_a_plan_is_drawn_in_colour(run, tmp_path):
    assert run("network", NET1, "--plot", "plan.png")[0] == 0
    pixels = imread(tmp_path / "plan.png")[:, :1200, :3]  # left of the colour bars
    assert (abs(pixels[..., 0] - pixels[..., 2]) > 0.3).sum() > 5000


def test_ids_stay_text_in_a_plan_and_a_workbook(run, tmp_path):
    text = INP.replace("\nB ", "\n=1+$\\x{$<b> ").replace(" B ", " =1+$\\x{$<b> ")
    text = text.replace("P2 ", "2 ").replace("P3 ", "2.0 ")  # which a sheet takes for one id
    (tmp_path / "a.inp").write_text(
        text.replace("[END]", "[COORDINATES]\n=1+$\\x{$<b> 0 0\nA 1 1\n[END]")
    )
    assert run("network", "a.inp", "--plot", "plan.svg")[0] == 0
    assert "<b>" not in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert run("import-inp", "a.inp")[0] == 0
    assert "=1+$\\x{$<b>" in heads(run, "a.xlsx")


@pytest.mark.parametrize("engine", ENGINES)
def test_an_imported_workbook_computes_and_exports_the_same_network(run, tmp_path, engine):
    assert run("import-inp", NET1, "-o", "net.xlsx")[0] == 0
    computed, peer = compute_files([tmp_path / "net.xlsx"], engine)[0], epanet(NET1)
    assert not computed.errors()
    cells = computed.values["Pressures"]
    top, column = next(at for at, cell in cells.items() if cell == "head (ft)")
    shown = [cells[top + row, column] * 0.3048 for row in range(1, len(peer.head) + 1)]
    assert shown == pytest.approx(list(peer.head.values()), abs=0.001)
    assert run("export-inp", "net.xlsx", "-o", "back.inp")[0] == 0
    back, first = read_inp(tmp_path / "back.inp"), read_inp(NET1)
    for name in first.tables.keys() - {"options"}:
        assert back.tables[name] == first.tables[name]
    assert back.model.options == first.model.options


def test_the_design_sheet_is_solved_for_the_peak_day_and_exported_with_its_day(run, tmp_path):
    (tmp_path / "town.xlsx").write_bytes(find_template("water-network").contents(rows=15))
    nodes = json.loads(run("network", "town.xlsx", "--json", "--plot", "plan.png")[1])["nodes"]
    peak_day = 5400 * 1.014**25 * 150 * 1.15 * 1.4 / 86_400 + 4.5 + 3.5
    assert sum(node["demand"] for node in nodes[1:10]) == pytest.approx(peak_day / 1000)
    assert run("export-inp", "town.xlsx", "-o", "town.inp")[0] == 0
    cells = read_book(tmp_path / "town.xlsx").sheets["Day"].values
    top, column = max(at for at, cell in cells.items() if cell == "Level in the tank (m)")
    theirs = [state.head["Tank"] for state in epanet_run(tmp_path / "town.inp").states.values()]
    assert [cells[top + 1 + hour, column] for hour in range(25)] == pytest.approx(theirs, abs=0.02)


def test_a_workbook_of_the_first_release_is_solved_and_exported(run, tmp_path):
    old = Path(__file__).parents[1] / "released" / "workbooks" / "water-network.xlsx"
    assert run("export-inp", old, "-o", "town.inp")[::2] == (0, "")
    ours = heads(run, old, "--friction", "epanet")
    assert ours == pytest.approx(epanet(tmp_path / "town.inp").head, abs=0.001)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


BESIDE = [[*pipe, None, *node] for pipe, node in zip(PIPES, NODES, strict=True)]
WITH_FORMULAS = [NODES[0], NODES[1], ["A", 20, "=2+3"], *NODES[3:]]


@pytest.mark.parametrize(
    ("sheets", "options"),
    [
        ({"Pipes": PIPES, "Nodes": NODES}, ["--units", "l/s"]),
        ({"Conduites": [["Réseau"], [], *PIPES], "Feuil2": WITH_FORMULAS}, ["--units", "L/s"]),
        ({"All": [["Units", "L/s"], [], *BESIDE]}, []),
        ({"All": [["Pipes"], *PIPES, [], ["Nodes"], *NODES], "Options": [["Units", "LPS"]]}, []),
        ({"Net": BESIDE, "Out": [["L/s", "=_xludf.HARDY_CROSS(Net!A:F,Net!$H$1:$K$5,A1)"]]}, []),
        ({"One": BESIDE, "Two": BESIDE}, ["--sheet", "two", "--units", "L/s"]),
    ],
)
def test_a_users_own_workbook(run, tmp_path, sheets, options):
    workbook(tmp_path / "mine.xlsx", **sheets)
    assert heads(run, "mine.xlsx", *options) == pytest.approx(epanet(INP).head, abs=0.001)


def test_csv_files_in_either_order_as_a_french_spreadsheet_saves_them(run, tmp_path):
    pipes = ["Tronçon;De;Vers;Longueur;Diamètre;C", ";;;m;mm;"]
    pipes += [";".join([*row[:3], f"{row[3]},0", str(row[4]), "130"]) for row in PIPES[1:]]
    nodes = ["Noeud;Cote;Consommation (l/s);Charge"]
    nodes += [";".join(str(cell or "") for cell in row) for row in NODES[1:]]
    for name, lines in (("p.csv", pipes), ("n.csv", nodes)):
        (tmp_path / name).write_bytes("\r\n".join(lines).encode("cp1252"))
    assert heads(run, "n.csv", "p.csv") == heads(run, "p.csv", "n.csv")
    assert heads(run, "p.csv", "n.csv") == pytest.approx(epanet(INP).head, abs=0.001)
    assert "give two files" in run("network", "p.csv")[2]


def test_a_network_with_no_solution_exits_1_and_can_still_be_imported(run, tmp_path):
    (tmp_path / "shut.inp").write_text(INP.replace("[END]", "[STATUS]\nP1 Closed\n[END]"))
    for command in ("network", "import-inp"):
        status, _, err = run(command, "shut.inp")
        assert (status, "nodes A, B, C: shut off" in err) == (1, True)
    assert (tmp_path / "shut.xlsx").exists()


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["network", "none.inp"], "does not exist"),
        (["network", "a.inp", "--plot", "plan.png"], "no x and y coordinates"),
        (["network", "a.inp", "--plot", "plan.doc"], "must end in .png"),
        (["network", "two.xlsx"], "several tables of pipes"),
        (["network", "twice.xlsx", "--units", "L/s"], "nodes has two columns for demand"),
        (["network", "a.inp", "--hours", "-1"], "--hours must be from 0"),
        (["network", "a.inp", "--hours", "9000", "--report-step", "1"], "the run is too long"),
        (["network", "a.inp", "--item", "A"], "give --hours too"),
        (["export-inp", "a.inp"], "is an input"),
        (["export-inp", "two.xlsx", "-o", "two.xlsx"], "must end in .inp"),
        (["import-inp", "two.xlsx", "-o", "b.xlsx"], "not a text file"),
        (["import-inp", "two.inp"], "two.xlsx exists: name the output with -o"),
    ],
)
def test_a_wrong_call_exits_2_and_writes_nothing(run, tmp_path, args, reason):
    for name in ("a.inp", "two.inp"):
        (tmp_path / name).write_text(INP)
    workbook(tmp_path / "two.xlsx", One=BESIDE, Two=BESIDE)
    nodes = [["id", "demand (L/s)", "Demand (m3/d)", "head"], ["R", None, None, 55]]
    workbook(tmp_path / "twice.xlsx", Pipes=PIPES, Nodes=nodes)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, err = run(*args)
    assert (status, reason in err) == (2, True), err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
