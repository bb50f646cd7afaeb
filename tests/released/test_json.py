"""Programs read our JSON by its keys, and verify's findings by their `law`."""

import json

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
