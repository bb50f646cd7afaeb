"""Programs read our JSON by its keys, and verify's findings by their `law`."""

import json

from support.legacy import write_cells
from support.legacy_books import lines, table
from typer.testing import CliRunner

from hydrosheet.cli import app
from hydrosheet.core.shipped import shipped

NETWORK = """
[JUNCTIONS]
A 0 0
B 0 10
[RESERVOIRS]
R 10
[PIPES]
P A B 100 150 130
[PUMPS]
U R A HEAD C
[CURVES]
C 10 20
[OPTIONS]
Units LPS
"""


def printed(*args):
    return json.loads(CliRunner().invoke(app, [*map(str, args), "--json"]).stdout)


def missing(keys, record):
    return [key for key in keys.split() if key not in record]


def test_the_keys_of_a_network(tmp_path):
    (tmp_path / "n.inp").write_text(NETWORK)
    answer = printed("network", tmp_path / "n.inp")
    assert missing("pipes nodes devices warnings notes", answer) == []
    assert missing("id flow velocity headloss gradient", answer["pipes"][0]) == []
    assert missing("id head pressure_head demand shut_off", answer["nodes"][0]) == []
    assert (
        missing("id flow velocity headloss water_power status remark", answer["devices"][0]) == []
    )


def test_the_keys_of_the_list_of_functions():
    function = printed("functions")[0]
    assert missing("name topic signature summary formula source arguments", function) == []
    assert missing("name optional help", function["arguments"][0]) == []


def test_the_keys_and_laws_of_verify():
    answer = printed("verify", shipped("workbooks") / "legacy-sample.xlsx")
    keys = "file sheet cell law verdict actual expected message formula dependants"
    assert missing(keys, answer["findings"][0]) == []
    assert missing("file formulas notes problem", answer["files"][0]) == []
    laws = {finding["law"] for finding in answer["findings"]}
    assert (
        missing(
            "continuity darcy_weisbach haaland hazen_williams manning pump_power rational reynolds",
            laws,
        )
        == []
    )


LAWS = {
    "continuity": ("Flow (m3/s)", 0.1, "Diameter (m)", 0.3, "Velocity (m/s)", "=4*A2/(PI()*B2^2)"),
    "reynolds": ("Velocity (m/s)", 1.2, "Diameter (m)", 0.3, "Reynolds number", "=A2*B2/0.000001"),
    "pipe_area": ("Flow (m3/s)", 0.1, "Diameter (m)", 0.3, "Area (m2)", "=PI()*B2^2/4"),
    "hydraulic_radius": ("Area (m2)", 2, "Perimeter (m)", 4, "Hydraulic radius (m)", "=A2/B2"),
    "relative_roughness": ("Roughness (mm)", 0.1, "Diameter (mm)", 300, "e/D", "=A2/B2"),
    "velocity_head": ("Velocity (m/s)", 1.2, "g", 9.81, "Velocity head (m)", "=A2^2/(2*B2)"),
    "minor_loss": ("Velocity (m/s)", 1.2, "K", 0.9, "Head loss (m)", "=B2*A2^2/(2*9.81)"),
    "darcy_weisbach": ("V (m/s)", 1.2, "D (m)", 0.3, "Gradient", "=0.02/B2*A2^2/(2*9.81)"),
    "hazen_williams": ("Q (m3/s)", 0.1, "D (m)", 0.3, "J", "=10.67*(A2/130)^1.852/B2^4.871"),
    "manning": ("R (m)", 0.5, "Slope", 0.002, "Velocity (m/s)", "=A2^(2/3)*B2^0.5/0.013"),
    "rational": ("Intensity (mm/h)", 60, "Catchment (ha)", 3, "Flow (m3/s)", "=0.7*A2*B2/360"),
    "pump_power": ("Flow (m3/s)", 0.1, "Head (m)", 30, "Power (kW)", "=9.81*A2*B2"),
    "laminar": ("Re", 900, "e/D", 0.001, "Friction factor", "=64/A2"),
    "blasius": ("Re", 2e4, "e/D", 0.001, "Friction factor", "=0.3164/A2^0.25"),
    "swamee_jain": ("Re", 2e5, "e/D", 0.001, "f", "=0.25/LOG10(B2/3.7+5.74/A2^0.9)^2"),
    "haaland": ("Re", 2e5, "e/D", 0.001, "f", "=(1.8*LOG10((B2/3.7)^1.11+6.9/A2))^-2"),
    "colebrook": ("Re", 2e5, "e/D", 0.001, "f", "=(2*LOG10(B2/3.7+2.51/A2/SQRT(0.021)))^-2"),
    "gumbel": ("T (years)", 20, "Mean", 60, "Reduced variate", "=-LN(-LN(1-1/A2))"),
    "caquot": ("Pente", 0.01, "C", 0.6, "Débit (m3/s)", "=1.43*A2^0.29*B2^1.2*D2^0.78"),
    "units": ("Flow (L/s)", 5, "Diameter (mm)", 300, "Diameter (m)", "=B2/100"),
    "unchecked": ("Flow (L/s)", 5, "Diameter (mm)", 300, "Loss (m)", "=MYLOSS(A2,B2)"),
}


def test_every_released_name_of_a_law(tmp_path):
    sheets = {
        law: lines([*cells[::2], "Surface (ha)"], [*cells[1::2], 4]) for law, cells in LAWS.items()
    }
    loop = {"Pipe": list("abcd"), "r": [120, 900, 450, 200], "Q": [0.09, 0.06, -0.01, -0.03]}
    sheets["hardy_cross"] = table(loop | {"h": "=B#*C#*ABS(C#)", "h/Q": "=ABS(D#/C#)"})
    sheets["hardy_cross"]["D6"] = ["=SUM(D2:D5)", "=SUM(E2:E5)", "=-D6/(2*E6)"]
    sheets["column_pattern"] = table({"Flow (L/s)": [4, 5, 6], "Peak": ["=A2*3", 9, "=A4*3"]})
    found = printed("verify", write_cells(tmp_path / "laws.xlsx", sheets))["findings"]
    assert set(sheets) - {each["law"] for each in found if each["law"] == each["sheet"]} == set()
