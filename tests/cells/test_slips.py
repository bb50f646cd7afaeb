"""Careless input is refused or warned of, in every function, and sound input stays quiet."""

import pytest

from hydrosheet import CellError, call
from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import functions
from hydrosheet.core.kinds import Number
from hydrosheet.core.places import naming_cells
from hydrosheet.core.quantities import DIAMETER, SLOPE, UNIT_SETS
from hydrosheet.core.working import Working


def said(name, *args):
    """The reason for the error, or the warnings."""
    working = Working()
    result = call_with(working, name, args)
    return result.reason if isinstance(result, CellError) else "; ".join(working.warnings)


def column(*values):
    return [[value] for value in values]


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (
            ("SEWER_DEPTH", 10, 24, 0.005, "cfs", 0.013),
            "24 ft is unusually large: is it in inches?",
        ),
        (("HEADLOSS_HW", 2, 8, 1000, 130, "cfs"), "is the diameter in inches?"),
        (("HEADLOSS_HW", 500, 150, 1000, 130, "gpm"), "150 in is unusually large: is it in mm?"),
        (("RESISTANCE_HW", 0.3, 1000, 130, "L/s"), "0.3 mm is unusually small"),
        (("HEADLOSS_DW", 1, 1, 1000, 0.045), "roughness 0.045 m is unusually large: is it in mm?"),
        (("HEADLOSS_DW", 100, 300, 1000, 0.0001, "L/s"), "is it in metres or feet?"),
        (("HEADLOSS_DW", 100, 300, 1000, 0.011, "L/s"), "is it a Manning's n?"),
        (("HEADLOSS_DW", 3, 1, 1000, 0.013, "cfs"), "is it a Manning's n?"),
        (("HEADLOSS_DW", 100, 300, 1000, column(0.1, 0.013), "L/s"), "is it a Manning's n?"),
        (("BEND_THRUST", 16, 300, 90, "L/s"), "16 kPa is unusually small: is it in bar"),
        (("BEND_THRUST", 1600, 0.3, 90), "1600 Pa is unusually small"),
        (("BEND_THRUST", 1600, 12, 90, "gpm"), "1600 psi is unusually large"),
        (("MANNING_V", 0.5, 0.5, 0.013), "slope 0.5 is unusually large: is it in %"),
        (("PUMP_POWER", 0.05, 300_000), "at most"),
        (("PUMP_POWER", 0.05, 3000), "is it a pressure"),
        (("GUMBEL_QUANTILE", column(40, 52, 9999, 61, 38, 45, 57, 49), 10), "missing"),
        (("GUMBEL_QUANTILE", column(40, 52, -9.9, 61, 38, 45, 57, 49), 10), "missing"),
    ],
)
def test_a_slip_is_named(args, words):
    assert words in said(*args)


@pytest.mark.parametrize(
    "args",
    [
        ("HEADLOSS_DW", 0.3, 16, 20, 0.0015, "L/s"),  # drawn copper
        ("HEADLOSS_DW", 100, 300, 1000, 0.01, "L/s"),
        ("HEADLOSS_DW", 12, 3, 20_000, 0.003),
        ("HEADLOSS_DW", 1, 1, 1000, "45 mm"),  # its unit is stated
        ("HEADLOSS_DW", 100, 6, 5280, 0.001, "cfs"),
        ("PIPE_VELOCITY", 3, 0.5, "gpm"),
        ("PIPE_VELOCITY", 0, 2),
        ("BEND_THRUST", 150, 12, 45, "gpm"),
        ("BEND_THRUST", "16 kPa", 300, 90, "L/s"),
        ("MANNING_V", 2, 0.00005, 0.03),
        ("EQUIVALENT_LENGTH", column(0.3, 0.2, 0.2), column(999, 400, 300), 0.25, "series"),
    ],
)
def test_sound_input_stays_quiet(args):
    assert said(*args) == ""


def example_in(function, units):
    """The example's arguments by name in a set of units, where they are all plain numbers."""
    given = dict(zip(function.arguments, function.example, strict=False))
    plain = all(type(a.kind) is Number and not isinstance(v, str) for a, v in given.items())
    if not (plain and function.takes_units) or any(a.optional for a in given):
        return {}
    return {a: a.kind.quantity.from_si(value, units) for a, value in given.items()}


@pytest.mark.parametrize("units", UNIT_SETS)
def test_no_example_looks_like_a_slip_in_any_set_of_units(units):
    examples = {f.name: example_in(f, units) for f in functions().values()}
    heard = {name: said(name, *args.values(), units) for name, args in examples.items() if args}
    assert len(heard) > 50
    assert {name: words for name, words in heard.items() if "unusually" in words} == {}


@pytest.mark.parametrize(
    ("quantity", "units", "slip"),
    [
        (DIAMETER, "SI", lambda metres: metres * 1000),
        (DIAMETER, "L/s", lambda mm: mm / 1000),
        (DIAMETER, "cfs", lambda feet: 18),
        (DIAMETER, "gpm", lambda inches: 300),
        (SLOPE, "SI", lambda ratio: 1.5),
    ],
    ids=["mm for m", "m for mm", "inches for feet", "mm for inches", "per cent for a ratio"],
)
def test_every_function_notices(quantity, units, slip):
    tried, silent = 0, []
    for function in functions().values():
        args = example_in(function, units)
        for wrong in (a for a in args if a.kind.quantity is quantity and args[a]):
            tried += 1
            if not said(function.name, *(args | {wrong: slip(args[wrong])}).values(), units):
                silent.append(f"{function.name} {wrong.name}")
    assert tried > 5
    assert silent == []


PIPES = [
    ["id", "from", "to", "length (m)", "diameter (mm)", "C"],
    ["P1", "Res", "Alder", 1500, 200, 130],
    ["P2", "Alder", "Birch", 400, 150, 130],
    ["P3", "Alder", "Cedar", 1300, 150, 120],
    ["P4", "Birch", "Cedar", 350, 100, 130],
]
NODES = [
    ["id", "RL (m)", "demand (L/s)", "head (m)"],
    ["Res", 50, None, 55.5],
    ["Alder", 20, 5, None],
    ["Birch", 22, 12, None],
    ["Cedar", 18, 8, None],
]


def with_column(table, *cells):
    return [[*row, cell] for row, cell in zip(table, cells, strict=True)]


@pytest.mark.parametrize(
    ("pipes", "nodes"),
    [
        (PIPES, NODES),
        ([*PIPES, [], ["* as built in 1987"]], [*NODES, ["Note: levels are above datum"]]),
        ([*PIPES[:3], ["Zone B"], *PIPES[3:]], NODES),
        ([PIPES[0], ["North"], *PIPES[1:]], NODES),
        (PIPES, [["-" if cell is None else cell for cell in row] for row in NODES]),
        (with_column(PIPES, "Remarks", "new", "", "", "old"), NODES),
        (with_column(PIPES, "Year laid", None, None, None, None), NODES),
    ],
    ids=["RL", "footnotes", "subheading", "one word", "dashes", "remarks", "empty column"],
)
def test_a_table_as_people_keep_it_is_read_quietly(pipes, nodes):
    header, *rows = call("HARDY_CROSS", pipes, nodes, "L/s", "nodes")
    birch = next(row for row in rows if row[0] == "Birch")
    assert birch[header.index("pressure head (m)")] == pytest.approx(26.39, abs=0.005)  # EPANET's
    assert said("HARDY_CROSS", pipes, nodes, "L/s") == ""


@pytest.mark.parametrize(
    ("pipes", "nodes", "words"),
    [
        (PIPES, [["id", "RL", "Load (L/s)", "head"], *NODES[1:]], '"Load (L/s)"'),
        (with_column(PIPES, "Valve status", "", "closed", "", ""), NODES, '"Valve status"'),
        (PIPES, with_column(NODES, "Q (L/s)", None, 9, 9, 9), '"Q (L/s)"'),
        ([*PIPES, ["P5"]], NODES, "pipes row 6 (P5): from is blank"),
        (
            [PIPES[0], *([*r[:3], f"{r[3]:,}".replace(",", "."), *r[4:]] for r in PIPES[1:])],
            NODES,
            'pipes row 2 (P1): length "1.500" is read as 1.5: is it 1500? (and in 1 more row)',
        ),
        (
            with_column([row[:5] for row in PIPES], "Roughness", 0.011, 0.011, 0.011, 0.011),
            NODES,
            "Manning's n",
        ),
        (PIPES, [*NODES[:4], ["Cedar", -999, 8, None]], 'elevation -999 looks like a code for "m'),
    ],
    ids=["load", "status", "two demands", "unfinished row", "thousands", "n", "missing level"],
)
def test_what_a_table_may_not_mean_is_named(pipes, nodes, words):
    assert words in said("HARDY_CROSS", pipes, nodes, "L/s")


def test_a_host_that_knows_the_range_has_the_cell_named():
    pipes = [*PIPES[:2], ["P2", "Alder", "Birch", "long", 150, 130]]
    with naming_cells({"pipes": lambda row, column: f"Pipes!{'BCDEFG'[column]}{row + 7}"}):
        assert said("HARDY_CROSS", pipes, NODES, "L/s").startswith("Pipes!E9 (P2): length must")
