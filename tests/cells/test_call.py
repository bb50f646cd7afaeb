"""The rules that hold for every function, shown on a few."""

import math
from pathlib import Path

import pytest
from fluids import Clamond

from hydrosheet import CellError, call

PIPE = (0.1, 0.3, 1000, 0.0001)


def loss(flow, diameter=0.3):
    """Darcy-Weisbach on the friction factor of the fluids package."""
    velocity = flow / (math.pi * diameter**2 / 4)
    f = Clamond(velocity * diameter / 1.004e-6, 0.0001 / diameter)
    return pytest.approx(f * 1000 / diameter * velocity**2 / 19.62, rel=1e-13)


@pytest.mark.parametrize(
    ("args", "metres_per_unit"),
    [
        (PIPE, 1),
        ((100, 300, 1000, 0.1, "L/s"), 1),
        ((360, 300, 1000, 0.1, "m3/h"), 1),
        ((8640, 300, 1000, 0.1, "m3/d"), 1),
        (("100 L/s", "30 cm", "1 km", "0,1 mm"), 1),
        ((0.1 / 0.3048**3, 0.3 / 0.3048, 1000 / 0.3048, 0.0001 / 0.3048, "cfs"), 0.3048),
        ((6000 / 3.785411784, 300 / 25.4, 1000 / 0.3048, 0.1 / 25.4, "gpm"), 0.3048),
        ((6000 / 4.54609, 300 / 25.4, "1000 m", 0.1 / 25.4, "igpm"), 0.3048),
    ],
)
def test_one_pipe_in_every_set_of_units(args, metres_per_unit):
    assert call("HEADLOSS_DW", *args) * metres_per_unit == loss(0.1)


@pytest.mark.parametrize("blank", [None, "", " ", 0, 0.0, [[None]]])
def test_omitted_blank_and_zero_all_mean_the_default(blank):
    assert call("headloss_dw", *PIPE, blank, blank, blank, blank) == loss(0.1)


def test_a_blank_required_argument_is_zero():
    assert call("HEADLOSS_DW", None, 0.3, 1000, None) == 0
    refused = call("HEADLOSS_DW", 0.1, None, 1000, 0)
    assert refused.code == "#NUM!"
    assert "diameter 0 m: is its cell blank?" in refused.reason


@pytest.mark.parametrize(
    ("args", "code", "reason"),
    [
        ((0.1, 300, 1000, 0.0001), "#NUM!", "diameter 300 m: is it in mm?"),
        ((0.1, -300, 1000, 0.1, "L/s"), "#NUM!", "diameter -300 mm"),
        ((100, 0.3, 1000, 0.0001), "#NUM!", "is the flow in L/s?"),
        ((0.1, 0.3, 1000, 0.1), "#NUM!", "is it in mm?"),
        ((math.nan, 0.3, 1000, 0), "#NUM!", "flow is not a finite number"),
        (("much", 0.3, 1000, 0), "#VALUE!", 'flow must be a number, not the text "much"'),
        ((*PIPE, "furlongs"), "#VALUE!", 'units "furlongs" is not known'),
        ((*PIPE, 1e-6), "#VALUE!", "units"),
        (PIPE[:3], "#VALUE!", "roughness is missing"),
        ((*PIPE, 0, 0, 0, 0, 1), "#VALUE!", "too many arguments"),
        (([[1], [2]], [[1], [2], [3]], 1, 0), "#VALUE!", "flow is 2 by 1, diameter is 3 by 1"),
        ((0.1, -1, CellError("#N/A"), 0), "#N/A", "length holds the error #N/A"),
        ((*PIPE, CellError("#REF!")), "#REF!", "units holds"),
        ((CellError("#REF!"), 0.3, 1, 0, "furlongs"), "#REF!", "flow holds"),
    ],
)
def test_errors_name_their_cause(args, code, reason):
    error = call("HEADLOSS_DW", *args)
    assert error.code == code
    assert reason in error.reason


def test_an_unknown_function_suggests_the_nearest():
    error = call("COLBROOK_F", 1e5, 0)
    assert error.code == "#NAME?"
    assert 'did you mean "COLEBROOK_F"' in error.reason


def test_one_bad_row_spoils_only_that_row():
    flows = [[0.1], [None], ["x"], [CellError("#N/A")], [900.0], ["50 L/s"], [0.1], [0.0]]
    diameters = [[0.3], [""], [0.3], [0.3], [0.3], [0.3], [None], [0.3]]
    cells = [row[0] for row in call("HEADLOSS_DW", flows, diameters, 1000, 0.0001)]
    shown = [cell.code if isinstance(cell, CellError) else cell for cell in cells]
    assert shown == [loss(0.1), "", "#VALUE!", "#N/A", "#NUM!", loss(0.05), "#NUM!", 0]


def test_a_row_and_a_column_make_a_table():
    table = call("HEADLOSS_DW", [[0.1], [0.2]], [[0.3, 0.4, 0.5]], 1000, 0.0001)
    assert table == [[loss(q, d) for d in (0.3, 0.4, 0.5)] for q in (0.1, 0.2)]


def test_options_and_units_may_be_ranges_too():
    laminar, turbulent = call("COLEBROOK_F", 1000, 0, [["AUTO"], ["Turbulent"]])
    assert laminar == [0.064]
    assert 1 / turbulent[0] ** 0.5 == pytest.approx(-2 * math.log10(0.00251 / turbulent[0] ** 0.5))
    flows, units = [[100], [360]], [["L/s"], ["m3/h"]]
    assert call("HEADLOSS_DW", flows, 300, 1000, 0.1, units) == [[loss(0.1)], [loss(0.1)]]


def test_blank_rows_stay_blank_when_a_single_argument_is_bad():
    (bad,), blank = call("HEADLOSS_DW", [[0.1], [None]], None, 1000, 0)
    assert (bad.code, blank) == ("#NUM!", [""])


def test_a_long_range_keeps_its_order_around_bad_rows():
    flows = [[900.0 if at % 7000 == 3 else 0.05 + at * 1e-6] for at in range(30_000)]
    cells = [row[0] for row in call("HEADLOSS_DW", flows, 0.3, 1000, 0.0001)]
    assert [at for at, c in enumerate(cells) if isinstance(c, CellError)] == [
        *range(3, 30_000, 7000)
    ]
    assert cells[::999] == [loss(flow) for (flow,) in flows[::999]]


def test_explain_gives_the_working_in_the_users_units():
    text = call("HS_EXPLAIN", "headloss_dw", 100, 300, 1000, 0.1, "L/s")
    # V = 0.1 / (π 0.3² / 4), and Re = V 0.3 / 1.004e-6
    for part in ("velocity = 1.41471 m/s", "Re = 422722", "regime = turbulent", "f = 0.0167"):
        assert part in text


def test_explain_gives_reasons_and_warnings():
    assert "#NUM! diameter 300 m: is it in mm?" in call("HS_EXPLAIN", "HEADLOSS_DW", 1, 300, 1, 0)
    assert "Warning: relative_roughness 0.1 is outside" in call(
        "HS_EXPLAIN", "COLEBROOK_F", 1e5, 0.1
    )
    assert "Row 2: #NUM! reynolds -1" in call("HS_EXPLAIN", "COLEBROOK_F", [[1e5], [-1]], 0)
    assert "no function" in call("HS_EXPLAIN", "NOTHING")


def test_fit_pads_a_table_and_never_cuts_it():
    table = [["id", "flow"], ["P1", 2], ["", ""]]
    assert call("HS_FIT", table, 2) == table[:2]
    assert call("HS_FIT", table, 4, 3) == [["id", "flow", ""], ["P1", 2, ""], [""] * 3, [""] * 3]
    assert call("HS_FIT", table, 1).reason == "the result has 2 rows; the range has room for 1"
    assert call("HS_FIT", table, 3, 1).code == "#NUM!"
    assert call("HS_FIT", CellError("#REF!", "why"), 3) == CellError("#REF!", "why")


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ((100, 0.3, 1000, 0.01, "L/s"), "flow 100 L/s in diameter 0.3 mm"),
        ((10, 0.5, 1000, 0.2, "gpm"), "roughness 0.2 in is over a quarter of the diameter 0.5 in"),
        ((1, 120, 1000, 0, "cfs"), "diameter 120 ft: is it in inches?"),
        ((0.1, 300, 1000, 0), "diameter 300 m: is it in mm?"),
    ],
)
def test_a_reason_is_in_the_callers_units(args, said):
    assert said in call("HEADLOSS_DW", *args).reason
    assert said in call("HEADLOSS_DW", [[args[0]], [args[0]]], *args[1:])[1][0].reason


def test_an_overflow_outside_the_formula_is_no_internal_error():
    pipes = [["id", "from", "to", "length", "diameter", "C"], ["P", "R", "A", 1, -1.7e308, 130]]
    nodes = [["id", "head"], ["R", 10], ["A", None]]
    assert call("HARDY_CROSS", pipes, nodes, "L/s").code == "#NUM!"
    assert call("COLEBROOK_F", 5e-324, 1e-4, "turbulent").code == "#NUM!"
    assert call("PIPE_VELOCITY", 1.797e308, 0.3, "m3/d").code == "#NUM!"


def test_the_index_of_functions_is_current():
    from hydrosheet.cells import catalogue, index

    committed = Path(index.__file__).read_text(encoding="utf-8")
    assert committed == catalogue.index_source(), "run: python tests/regenerate.py"
