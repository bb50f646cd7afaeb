"""`hydrosheet network`, `import-inp` and `export-inp`."""

import json
import sys

import openpyxl
import pytest
from matplotlib.image import imread
from support.epanet_peer import WNTR, epanet
from support.networks import as_inp
from support.workbooks import ENGINES, compute_files

from hydrosheet.calc.networks.tables import EXAMPLE_NODES, EXAMPLE_PIPES
from hydrosheet.cli import main
from hydrosheet.files.inp.reader import read_inp
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.templates.catalogue import find_template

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


def test_a_plan_is_drawn_in_colour(run, tmp_path):
    assert run("network", NET1, "--plot", "plan.png")[0] == 0
    pixels = imread(tmp_path / "plan.png")[:, :1200, :3]  # left of the colour bars
    assert (abs(pixels[..., 0] - pixels[..., 2]) > 0.3).sum() > 5000


def test_ids_stay_text_in_a_plan_and_a_workbook(run, tmp_path):
    text = INP.replace("\nB ", "\n=1+$\\x{$<b> ").replace(" B ", " =1+$\\x{$<b> ")
    (tmp_path / "a.inp").write_text(
        text.replace("[END]", "[COORDINATES]\n=1+$\\x{$<b> 0 0\nA 1 1\n[END]")
    )
    assert run("network", "a.inp", "--plot", "plan.svg")[0] == 0
    assert "<b>" not in (tmp_path / "plan.svg").read_text(encoding="utf-8")
    assert run("import-inp", "a.inp")[0] == 0
    assert "=1+$\\x{$<b>" in heads(run, "a.xlsx")


@pytest.mark.parametrize("engine", ENGINES)
def test_an_imported_workbook_computes_and_exports_the_same_network(run, tmp_path, engine):
    assert run("import-inp", NET3, "-o", "net.xlsx")[0] == 0
    computed, peer = compute_files([tmp_path / "net.xlsx"], engine)[0], epanet(NET3)
    assert not computed.errors()
    cells = computed.values["Pressures"]
    top, column = next(at for at, cell in cells.items() if cell == "head (ft)")
    shown = [cells[top + row, column] * 0.3048 for row in range(1, len(peer.head) + 1)]
    assert shown == pytest.approx(list(peer.head.values()), abs=0.001)
    assert run("export-inp", "net.xlsx", "-o", "back.inp")[0] == 0
    back, first = read_inp(tmp_path / "back.inp"), read_inp(NET3)
    for name in first.tables.keys() - {"options"}:
        assert back.tables[name] == first.tables[name]
    assert back.model.options == first.model.options


def test_the_design_sheet_is_solved_plotted_and_exported(run, tmp_path):
    template = find_template("water-network").path
    assert run("network", template, "--plot", "plan.png")[0] == 0
    assert run("export-inp", template, "-o", "town.inp")[0] == 0
    assert heads(run, template) == pytest.approx(epanet(tmp_path / "town.inp").head, abs=0.02)
    assert "Nodes" in read_book(template).sheets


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
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, err = run(*args)
    assert (status, reason in err) == (2, True), err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
