"""Look-ups and criteria, against the sources' tables."""

import fluids
import pytest
from support.calls import column, gives, refuses

from hydrosheet import call
from hydrosheet.calc.common.criteria import CRITERIA, SOURCES
from hydrosheet.calc.supply import lookups as tables
from hydrosheet.core.text import fold


@pytest.mark.parametrize(
    ("name", "args", "expected"),
    [
        ("PIPE_ROUGHNESS", (" BETON ", "L/s"), 1),
        ("PIPE_ROUGHNESS", ("Used Cast-Iron", "L/s", "high"), 1.5),
        ("PIPE_ROUGHNESS", ("rusty steel",), 0.00055),
        ("HAZEN_WILLIAMS_C", ("hdpe", "low"), 140),
        ("FITTING_K", ("Swing check valve",), 2.5),
        ("FITTING_K", ("sharp bend 45",), 0.5),
        ("UNIT_DEMAND", ("hopital",), 400),
        ("UNIT_DEMAND", ("city", "igpm", "low"), 300 / 4.54609),
        ("BAR_SHAPE_FACTOR", ("Circular",), 1.79),
        ("DESIGN_PERIOD", ("storage reservoir",), 50),
        ("DESIGN_CRITERION", ("lectures", "Max gradient"), 0.01),
        ("DESIGN_CRITERION", ("Aziz", "min_diameter", "gpm"), 6),
        ("DESIGN_CRITERION", ("Aziz", "steel_working_stress", "gpm"), 16000),
        ("DESIGN_CRITERION", ("BME", "sewer_min_diameter", "L/s"), 200),
    ],
)
def test_figures_of_the_sources(name, args, expected):
    assert call(name, *args) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    "table", [v for k, v in vars(tables).items() if k.isupper() and type(v) is dict]
)
def test_no_name_hides_another(table):
    folded = [fold(name).replace(" ", "") for key in table for name in key.split("|")]
    assert len(folded) == len(set(folded))


def test_a_column_of_names_and_a_miss():
    gate, missed = call("FITTING_K", column("gate valve", "globe vlave"))
    assert gate == [0.2]
    assert 'did you mean "globe valve"' in missed[0].reason
    refuses("DESIGN_CRITERION", ("Aziz", "fire_reserve"), "It is in: Rezak", "#VALUE!")


@pytest.mark.parametrize("source", SOURCES)
def test_each_set_is_listed_and_no_least_is_over_its_most(source):
    listed = {name.split(" (")[0]: value for name, value in call("DESIGN_CRITERIA", source)[1:]}
    assert set(listed) == {name for name, (_, stated) in CRITERIA.items() if source in stated}
    for name, value in listed.items():
        assert call("DESIGN_CRITERION", source, name) == value
        assert value <= listed.get(name.replace("min_", "max_"), value)


def test_a_sudden_enlargement_is_borda_carnot():
    gives("ENLARGEMENT_K", (0.2, 0.3), fluids.diffuser_sharp(0.2, 0.3), 1e-14)
    gives("ENLARGEMENT_K", (100, 200, "L/s", "gradual"), 0.1875)


def test_a_curve_is_read_and_never_extended():
    points = (column("flow", 60, 20, 40), column("efficiency", 0.7, 0.55, 0.74))
    gives("CURVE_VALUE", (*points, 45), 0.73)
    refuses("CURVE_VALUE", (*points, 61), "off the curve")
