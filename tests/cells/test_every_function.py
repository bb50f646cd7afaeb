"""What must hold of each declared function, whatever it computes."""

import copy
import datetime
import math
import random
import re
import warnings

import pytest

import hydrosheet
from hydrosheet import CellError, call
from hydrosheet.cells.call import call_with
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import ERROR_CODES
from hydrosheet.core.declaration import UNITS
from hydrosheet.core.kinds import Choice, Number, Raw, Result, Table
from hydrosheet.core.quantities import UNIT_SETS
from hydrosheet.core.working import Working

every_function = pytest.mark.parametrize("function", functions().values(), ids=list(functions()))

ODD_CELLS = [
    *(None, "", " ", True, False, 0, -0.0, 1, -1, 2, 0.5, 1e-9, 1e9, 5e-324, 1e-300, 1e300),
    *(1.7e308, -1.7e308, 10**400, math.nan, math.inf, -math.inf),
    *("x", "=1+1", "<b>", "1,200", "1e999", "3 mm", "1:0", "{0}", "\x00", "é" * 500, "L/s", "gpm"),
    *(CellError("#N/A"), datetime.date(2020, 1, 1), 1j, b"x", {}, object()),
]
ODD_RANGES = [[], [[]], [[None]], [[1, 2], [3]], [[[1]]], [1, "x", None], [["id"], ["id"]]]


def full_example(function):
    return [*function.example, *[None] * (len(function.arguments) - len(function.example))]


def cells_of(result):
    return [cell for row in result for cell in row] if isinstance(result, list) else [result]


def nearly(cells):
    return [pytest.approx(cell, rel=1e-11) if isinstance(cell, float) else cell for cell in cells]


def spoiled(value, argument, rng):
    """An odd cell or range, or the value with a part of it changed."""
    roll = rng.random()
    if isinstance(value, list | tuple) and value and value[0] != [] and roll < 0.85:
        rows = [list(row) if isinstance(row, list | tuple) else [row] for row in value]
        row = rng.choice(rows)
        at = rng.randrange(len(row))
        if roll < 0.6:
            row[at] = spoiled(row[at], None, rng)
        elif roll < 0.7:
            row[at] = rng.choice([other[at] for other in rows if at < len(other)])
        elif roll < 0.78:
            rows.remove(row)
        else:
            rows = rows[: rng.randrange(len(rows) + 1)]
        return rows
    kind = argument and argument.kind
    if isinstance(kind, Choice) and roll < 0.7:
        return rng.choice(kind.options)
    if isinstance(kind, Number) and roll < 0.15:
        return rng.choice(kind.limits)
    if isinstance(value, int | float) and abs(value) < 1e100 and roll < 0.55:
        return (value or 1) * 10 ** rng.uniform(-7, 7)
    if roll < 0.9:
        return rng.choice(ODD_CELLS)
    return rng.choice([*ODD_RANGES, [[rng.choice(ODD_CELLS)], [value]]])


def faults_of(function, seed, count):
    """Each arbitrary call that gives anything but sound cells or an error with its reason."""
    rng = random.Random(f"{function.name} {seed}")
    for turn in range(count):
        working = Working(kept=turn % 4 == 0)  # warnings are worded only for a listener
        args = full_example(function)
        for at in rng.choices(range(len(args)), k=rng.choice([1, 1, 2, 3])):
            args[at] = spoiled(args[at], function.arguments[at], rng)
        for cell in cells_of(call_with(working, function.name, args)):
            if isinstance(cell, CellError):
                sound = cell.code in ERROR_CODES and cell.reason and "internal" not in cell.reason
            elif type(cell) is str:
                sound = "internal error" not in cell
            else:
                sound = type(cell) is float and math.isfinite(cell)
            if not sound:
                yield args, cell


@every_function
def test_arbitrary_cells_give_a_finite_result_or_a_reason(function):
    assert next(faults_of(function, 0, 250), None) is None


@every_function
def test_the_example_computes_and_is_left_unchanged(function):
    args = copy.deepcopy(function.example)
    assert not [c for c in cells_of(call(function.name, *args)) if isinstance(c, CellError)]
    assert args == function.example
    assert call("HS_EXPLAIN", function.name, *args).startswith(function.name)


@every_function
def test_it_is_fully_described(function):
    assert all([function.summary, function.formula, function.source, function.topic])
    assert all(argument.kind.help for argument in function.arguments)
    assert not [p for p in function.parameters if type(p.kind) is Number and p.default is None]
    assert re.fullmatch("[A-Z][A-Z0-9_]+", function.name)
    assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C\d*", function.name)


@pytest.mark.parametrize("name", ["HS_EXPLAIN", "HS_MESSAGE"])
def test_any_function_can_be_passed_all_its_arguments(name):
    room = sum(argument.name.startswith("arg_") for argument in functions()[name].arguments)
    others = (f for f in functions().values() if f.name not in ("HS_EXPLAIN", "HS_MESSAGE"))
    assert [f.name for f in others if len(f.arguments) > room] == []


@pytest.mark.parametrize(
    "function",
    [f for f in functions().values() if any(a.optional for a in f.arguments)],
    ids=lambda f: f.name,
)
def test_zero_and_blank_mean_the_default(function):
    args = full_example(function)
    units = args[function.arguments.index(UNITS)] if function.takes_units else None
    for at, (_, kind, default) in enumerate(function.arguments):
        if not function.arguments[at].optional or isinstance(kind, Raw):
            continue
        if default and type(kind) is Number:
            default = kind.quantity.from_si(default, units or "SI")
        given = [default, *(blank for blank in (0.0, None, "") if blank is not default)]
        expected, *others = (call(function.name, *args[:at], x, *args[at + 1 :]) for x in given)
        for result in others:
            assert cells_of(result) == nearly(cells_of(expected))


def scalar_functions():
    return [
        f
        for f in functions().values()
        if isinstance(f.result, Result) and any(type(a.kind) is Number for a in f.arguments)
    ]


@pytest.mark.parametrize("function", scalar_functions(), ids=lambda f: f.name)
def test_a_range_gives_what_its_cells_give_one_by_one(function):
    args = full_example(function)
    for at, argument in enumerate(function.arguments):
        if type(argument.kind) is not Number or not isinstance(args[at], int | float | None):
            continue
        value = args[at] or argument.default if argument.optional else args[at]
        column = [(value or 0.5) * scale for scale in (1.0, 0.9, -1.0, 1.1, 0.0, 1e3, 1e-3)]
        singly = [call(function.name, *args[:at], cell, *args[at + 1 :]) for cell in column]
        together = call(function.name, *args[:at], [[cell] for cell in column], *args[at + 1 :])
        assert cells_of(together) == nearly(singly)


def in_si(function):
    """The example's arguments by name, with each bare number turned into SI."""
    given = dict(zip(function.arguments, function.example, strict=False))
    units = given.pop(UNITS, None) or "SI"

    def converted(kind, value):
        if isinstance(value, list | tuple):
            return [converted(kind, item) for item in value]
        bare = isinstance(kind, Number) and isinstance(value, int | float)
        return kind.quantity.to_si(value, units) if bare else value

    return {a: converted(a.kind, value) for a, value in given.items()}, units


def dimensional_functions():
    return [
        f
        for f in scalar_functions()
        if f.takes_units and not any(isinstance(a.kind, Table) for a in f.arguments)
    ]


@pytest.mark.parametrize("function", dimensional_functions(), ids=lambda f: f.name)
def test_python_and_every_set_of_units_agree(function):
    si, _ = in_si(function)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", hydrosheet.RangeWarning)
        plain = getattr(hydrosheet, function.name.lower())(**{a.name: v for a, v in si.items()})
    defaults = {a.name: si.get(a) or a.default for a in function.parameters}
    quantity = function.result.quantity_for(defaults)

    def typed(kind, value, units):
        if isinstance(value, list):
            return [typed(kind, item, units) for item in value]
        bare = isinstance(kind, Number) and isinstance(value, int | float) and value
        return kind.quantity.from_si(value, units) if bare else value

    for units in UNIT_SETS:
        args = [
            units if a is UNITS else typed(a.kind, si.get(a), units) for a in function.arguments
        ]
        result = call(function.name, *args)
        if isinstance(plain, str):
            assert result == plain
        else:
            assert result == pytest.approx(quantity.from_si(plain, units), rel=1e-9)


@pytest.mark.parametrize("name", sorted(functions().keys() - {"HS_EXPLAIN", "HS_MESSAGE"}))
def test_an_incoming_error_passes_through_any_argument(name):
    args = full_example(functions()[name])
    error = CellError("#DIV/0!", "from another cell")
    for at in range(len(args)):
        assert set(cells_of(call(name, *args[:at], error, *args[at + 1 :]))) == {error}


@pytest.mark.parametrize(
    "function", [f for f in scalar_functions() if f.on_floats], ids=lambda f: f.name
)
def test_the_shortcut_for_plain_floats_changes_no_answer(function):
    required = [a for a in function.arguments if not a.optional]
    for factor in (1.0, 1.5, 0.0, -1.0, 1e6):
        args = function.example[: len(required)]
        args = [x * factor if isinstance(x, int | float) else x for x in args]
        the_long_way = call(function.name, *([[x]] if type(x) is float else x for x in args))
        assert call(function.name, *args) == the_long_way


def test_hs_message_leaves_an_incoming_error_to_the_cell_where_it_arose():
    name, tables, *args = functions()["HS_MESSAGE"].example
    assert call("HS_MESSAGE", name, tables, *args).startswith("#NUM!")
    for at in range(len(args)):
        spoilt = [*args[:at], CellError("#DIV/0!", "from another cell"), *args[at + 1 :]]
        assert call("HS_MESSAGE", name, tables, *spoilt) == ""
