"""Gutters and inlets, against HEC-22's examples, SWMM and quadrature. Sizes are in feet."""

import numpy as np
import pytest
from scipy.integrate import quad
from support import swmm_structures as swmm
from support.calls import gives, quietly, refuses, spread, warns
from support.drainage import by_heading

from hydrosheet import call

STREET = (0.02, 0.01, 0.016, "cfs")


@pytest.mark.parametrize(
    ("name", "args", "printed"),
    [
        ("GUTTER_SPREAD", (1.8, *STREET), 9.0),  # 5.1
        ("GUTTER_FLOW", (8.2, *STREET), 1.4),
        ("GUTTER_FLOW", (8.2, *STREET, 2, "2 in"), 2.3),  # 5.2
        ("GUTTER_SPREAD", (4.2, *STREET, 2, "2 in"), 11.1),
        ("INLET_ON_GRADE", ("P-1-7/8", 6.62, 2, 0.025, 0.04, 0.016, "cfs", 2), 3.15),  # 7.1
        ("INLET_ON_GRADE", ("reticuline", 6.62, 2, 0.025, 0.04, 0.016, "cfs", 2), 2.80),
        ("INLET_ON_GRADE", ("reticuline", 6.62, 4, 0.025, 0.04, 0.016, "cfs", 2), 3.60),
        ("INLET_ON_GRADE", ("curb", 1.77, 9.84, *STREET), 1.08),  # 7.2
        ("INLET_ON_GRADE", ("curb", 1.77, 9.84, *STREET, 0, 2, "1 in"), 1.55),
        ("INLET_ON_GRADE", ("curved vane", 1.77, 2, *STREET, 2, 2, "1 in", 0, 9.84), 1.76),  # 7.4
        ("INLET_IN_SAG", ("P-1-7/8-4", 6.71, 4, 0.05, "cfs", 2), 0.43 + 0.05),  # 7.5, at the curb
        (
            "INLET_IN_SAG",
            ("curb", 1.6, 8.2, 0.02, "cfs", 0, 0.43, 0, 0, 0, 0, "spread"),
            8.2,
        ),  # 7.6
        ("INLET_IN_SAG", ("curb", 1.82, 8.2, 0.02, "cfs", 0, 0.43, 2, "1 in"), 0.164 + 1 / 12),
        ("INLET_IN_SAG", ("slotted", 4.9, 12, 0.02, "cfs", "1.75 in"), 0.3),  # 7.7
        ("INLET_IN_SAG", ("P-1-7/8", 5.3, 4, 0.03, "cfs", 2, 0.325, 0, 0, 4, 1), 0.74),  # 7.8
    ],
)
def test_hec22_examples(name, args, printed):
    gives(name, args, printed, 0.01)


def test_hec22_example_7_3():
    args = ("curb", 2.26, 5, *STREET, 0, 2, "2 in", 0, 0, 0, "total_length")
    gives("INLET_ON_GRADE", args, 11.7, 0.015)  # the print takes Eo as 0.70, and it is 0.716


def test_hec22_example_7_8_with_a_clear_grate():
    depth = call("INLET_IN_SAG", "P-1-7/8", 5.3, 4, 0.03, "cfs", 2, 0.325, 0, 0, 4)
    assert depth == pytest.approx((5.3 / (0.37 * 64.4**0.5 * 8)) ** (2 / 3) + 0.03, rel=1e-3)


def test_gutter_flow_is_mannings_formula_strip_by_strip():
    ranges = {"t": (0.2, 8), "sx": (0.01, 0.06), "w": (0.3, 1), "a": (0.005, 0.1)}
    for t, sx, w, a in zip(*spread(5, 20, **ranges), strict=True):

        def bed(x, sx=sx, w=w, a=a):
            return sx * x + a * min(x / w, 1)

        strips, _ = quad(lambda x, t=t: (bed(t) - bed(x)) ** (5 / 3), 0, t, points=[min(w, t / 2)])
        flow = quietly("gutter_flow", t, sx, 0.01, 0.016, w, a)
        rounding = 0.56 / (3 / 8 / 0.3048 ** (1 / 3))
        assert flow == pytest.approx(rounding * strips * 0.1 / 0.016, rel=1e-6)
        assert quietly("gutter_spread", flow, sx, 0.01, 0.016, w, a) == pytest.approx(t)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("P-1-7/8", "P_BAR-50"),
        ("P-1-1/8", "P_BAR-30"),
        ("curved vane", "CURVED_VANE"),
        ("tilt bar 45", "TILT_BAR-45"),
        ("tilt bar 30", "TILT_BAR-30"),
        ("reticuline", "RETICULINE"),
    ],
)
def test_each_grate_splashes_over_as_in_swmm(tmp_path, ours, theirs):
    """SWMM 5.2.4 reads P_BAR-50x100 as P_BAR-50, so it is no peer for P-1-7/8-4."""
    peer = swmm.inlet_capture(tmp_path, 8, f"GRATE 1.5 2 {theirs}", 0.04, 0.07, 0.016)
    gives("INLET_ON_GRADE", (ours, 8, 1.5, 0.04, 0.07, 0.016, "cfs", 2), peer, 0.01)


def test_a_depressed_curb_opening_against_swmm(tmp_path):
    peer = swmm.inlet_capture(tmp_path, 4, "CURB 8 0.5 HORIZONTAL", 0.02, 0.01, 0.016, "0.167 2")
    gives("INLET_ON_GRADE", ("curb", 4, 8, *STREET, 0, 2, 0.167), peer, 0.01)


@pytest.mark.parametrize("inlet", ["curb", "slotted", "curved vane"])
def test_more_flow_never_means_less_capture_or_less_depth(inlet):
    flows = np.linspace(0, 0.4, 81)
    sizes = {"width": 0.45, "gutter_width": 0.6, "depression": 0.04}
    sizes["curb_length"] = 2.0 if inlet == "curved vane" else 0.0
    captured = quietly("inlet_on_grade", inlet, flows, 0.9, 0.025, 0.02, 0.016, **sizes)
    assert (np.diff(captured) > 0).all()
    assert (captured <= flows).all()
    depths = quietly("inlet_in_sag", inlet, flows, 0.9, 0.025, height=0.15, **sizes)
    assert (np.diff(depths) > 0).all()


HEADER = ["id", "bypass to", "location", "inlet", "area", "C", "slope", "cross slope", "L", "width"]
LINE = [  # HEC-22's example 7.9, with a sag added
    ["41", "S", None, "P-1-7/8-4", 0.35, 0.73, 0.03, 0.04, 3, 2],
    ["S", None, "sag", "P-1-7/8-4", 0.2, 0.73, None, 0.04, 3, 2],
    ["40", "41", None, "P-1-7/8-4", 0.64, 0.73, 0.03, 0.04, 3, 2],
]


def test_hec22_example_7_9_in_any_order_of_rows():
    line = by_heading(call("STREET_INLETS", [HEADER, *LINE], "cfs", 7.1))
    # The print drops the rational method's 1.008, and rounds Eo to two digits.
    assert line["spread"][::2] == pytest.approx([5.6, 5.99], rel=0.01)
    assert line["captured"][::2] == pytest.approx([2.05, 2.39], rel=0.02)
    assert sum(line["captured"]) == pytest.approx(0.73 * 7.1 * 1.19 * 43560 / 43200)
    assert sum(line["lost"]) == 0


def test_without_targets_bypass_goes_to_the_next_row_and_is_lost_at_the_last():
    table = [[row[0], *row[2:]] for row in (HEADER, LINE[2], LINE[0])]
    line = by_heading(call("STREET_INLETS", table, "cfs", 7.1))
    assert line["carried flow"] == [0, line["bypass"][0]]
    assert sum(line["captured"]) + line["lost"][1] == pytest.approx(sum(line["local flow"]))


@pytest.mark.parametrize(
    ("at", "cell", "words"),
    [
        (1, "s", 'there is no inlet "s"; did you mean "S"?'),
        (1, "40", "comes back"),
        (4, None, "give an area or a flow"),
        (5, None, "needs a runoff coefficient"),
        (6, None, "needs a slope"),
        (7, 2, "is it in %?"),
        (9, None, "a grate needs its width"),
        (9, 24, "is it in inches?"),
    ],
)
def test_a_faulty_row_is_named(at, cell, words):
    row = [*LINE[0][:at], cell, *LINE[0][at + 1 :]]
    reason = call("STREET_INLETS", [HEADER, row, *LINE[1:]], "cfs", 7.1).reason
    assert reason.startswith("inlets row 2 (41): ")
    assert words in reason


def test_slips():
    refuses("GUTTER_SPREAD", (4.2, *STREET, 2, 2), "is it in inches?")
    refuses("GUTTER_SPREAD", (4.2, *STREET, 0, 0.1), "needs gutter_width")
    warns("GUTTER_SPREAD", (1.8, 0.02, 0.01, 0.016), "is it in L/s?")
    refuses("INLET_IN_SAG", ("curb", 1.6, 8.2, 0.02, "cfs"), "needs its height")
