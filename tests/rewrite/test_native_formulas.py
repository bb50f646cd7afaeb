"""Every plain formula against its function, in LibreOffice with no extension.

A workbook of calls is shared with sound inputs. Then other inputs are typed into the copy, some
of them impossible, and each cell must give what `call` gives for them.
"""

import random
from collections import Counter
from dataclasses import dataclass
from types import NoneType

import pytest
from openpyxl.utils import FORMULAE
from support.books import workbook
from support.plain_calc import edited, recalculated

from hydrosheet import CellError, call
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.numbers import read_number
from hydrosheet.core.declaration import UNITS
from hydrosheet.core.kinds import Choice, Number, Series
from hydrosheet.core.quantities import UNIT_SETS
from hydrosheet.files.xlsx.address import cell_name
from hydrosheet.rewrite.native.forms import MOST_CASES, Given, form_of
from hydrosheet.rewrite.sharing import share

AGREES = 1e-9
ROWS = 3  # for each function and set of units: options typed, options in cells, and a slip
NAMED = {"HEADLOSS_DW", "COLEBROOK_F", "MANNING_Q", "GUMBEL_QUANTILE", "CAQUOT_Q"}
NAMED |= {"HEADLOSS_HW", "SEWER_CAPACITY", "CHANNEL_GEOMETRY", "RATIONAL_Q", "UNIT_CONVERT"}

pytestmark = pytest.mark.usefixtures("in_process")


def has_formula(function, args, in_cells=()):
    """With these options, and with the numbers that are given or that cells may give."""
    given = (
        Given("typed", value)
        if at not in in_cells and type(value) in (str, NoneType)
        else Given("read")
        for at, value in enumerate(args)
    )
    return form_of(function, tuple(given)) is not None


LIVE = [function for function in functions().values() if has_formula(function, function.example)]


@dataclass
class Case:
    """`typed` are the places of the arguments that stand in the call itself."""

    function: object
    sound: list
    other: list
    typed: set

    @property
    def is_live(self):
        """Some options of a function may need a root that no formula finds."""
        arguments = enumerate(self.function.arguments)
        numbers = {at for at, each in arguments if isinstance(each.kind, Number)} - self.typed
        return all(has_formula(self.function, args, numbers) for args in (self.sound, self.other))


def in_units(function, units):
    """The example with all its arguments, and its numbers in that set."""
    given = dict(zip(function.arguments, function.example, strict=False))
    own = given.get(UNITS) or "SI"

    def number(value, quantity):
        return quantity.from_si(read_number("", value, quantity, quantity.unit(own)), units)

    args = []
    for argument in function.arguments:
        value, kind = given.get(argument), argument.kind
        if argument is UNITS:
            value = units
        elif isinstance(kind, Series) and value:
            cells = [cell for row in value for cell in (row if isinstance(row, list) else [row])]
            value = [*(number(cell, kind.quantity) for cell in cells), None]
        elif isinstance(kind, Number) and value is not None:
            value = number(value, kind.quantity)
        args.append(value)
    return args


def varied(argument, value, units, chance):
    kind = argument.kind
    if isinstance(value, list):
        return [cell and cell * chance.uniform(0.97, 1.03) for cell in value]
    if isinstance(kind, Choice) and argument is not UNITS:
        return chance.choice([value, *kind.options])
    if type(kind) is not Number:
        return value
    if value is None:
        default = kind.quantity.from_si(argument.default or 0.3, units)
        return chance.choice([None, 0.0, default * chance.uniform(0.98, 1)])
    if kind.whole:
        return value + chance.randrange(3)
    return value * chance.choice([chance.uniform(0.8, 1.1), 10 ** chance.uniform(-1.5, 0.5)])


def with_a_slip(args, function, chance):
    numbers = [at for at, a in enumerate(function.arguments) if isinstance(a.kind, Number)]
    args = list(args)
    if numbers:
        at = chance.choice([at for at in numbers if args[at] is not None] or numbers)
        value = args[at][1] if isinstance(args[at], list) else args[at] or 1.0
        slip = chance.choice([-value, 0.0, None, 1e7 * value, "n/a", "1:200 or so"])
        if isinstance(args[at], list) and chance.random() < 0.4:
            slip = chance.choice([9999.0, 99.0, -9.9, -999.0])  # as for a missing year
        args[at] = [args[at][0], slip, *args[at][2:]] if isinstance(args[at], list) else slip
    return args


def chosen_in_cells(function):
    """The places of as many options as one formula can follow."""
    combinations = 1
    for at, argument in enumerate(function.arguments):
        if isinstance(argument.kind, Choice):
            combinations *= 1 if argument is UNITS else len(argument.kind.options)
            if combinations <= MOST_CASES or argument is UNITS:
                yield at


def cases():
    for function in LIVE:
        chance, arguments = random.Random(function.name), function.arguments
        for turn, units in enumerate(UNIT_SETS):
            units = units if function.takes_units else "SI"
            sound = in_units(function, units)
            for row in range(ROWS):
                other = [
                    varied(*pair, units, chance) for pair in zip(arguments, sound, strict=True)
                ]
                words = {at for at, a in enumerate(arguments) if not isinstance(a.kind, Number)}
                in_cells = row == 1 or (row == 2 and turn % 2)
                typed = words - set(chosen_in_cells(function))
                if not in_cells:
                    typed = words | {at for at, value in enumerate(sound) if value is None}
                other = [sound[at] if at in typed else value for at, value in enumerate(other)]
                if row == 2:
                    slipped = with_a_slip(other, function, chance)
                    other = [sound[at] if at in typed else v for at, v in enumerate(slipped)]
                # A set that is in a cell is another one when the workbook is shared.
                yield Case(function, in_units(function, "SI") if in_cells else sound, other, typed)


def solved_cases():
    """The laws that are solved in fixed steps, from creeping flow to the largest tunnel."""
    chance = random.Random(5)

    def between(low, high):
        return 10 ** chance.uniform(low, high)

    for turn in range(60):
        rough = chance.choice([0.0, between(-8, -0.4)])
        reynolds = chance.choice([between(-1, 12), chance.uniform(1900, 4100)])
        regime = ("auto", "turbulent")[turn % 2]
        yield solved("COLEBROOK_F", reynolds, rough, regime)
        diameter, length, minor_k = between(-2, 0.8), between(0, 4), between(-1, 2)
        flow = chance.choice([between(-2.5, 1) * diameter, chance.uniform(2e-3, 4e-3)]) * diameter
        for law, wall, more in ("DW", between(-6, -3), [None]), ("HW", 120.0, []):
            rest = [length, wall, "SI", *more, minor_k]
            loss = call(f"HEADLOSS_{law}", flow, diameter, *rest)
            if turn < 20:
                yield solved(f"FLOW_{law}", loss, diameter, *rest)
                yield solved(f"DIAMETER_{law}", flow, loss, *rest)


def solved(name, *args):
    typed = {at for at, value in enumerate(args) if not isinstance(value, float)}
    return Case(functions()[name], list(args), list(args), typed)


def laid_out(case, row, args):
    """The call for column A, and the cells to its right that hold these arguments."""
    texts, cells, column = [], {}, 2
    for at, value in enumerate(args):
        if at in case.typed:
            texts.append("" if value is None else f'"{value}"')
            continue
        values = value if isinstance(value, list) else [value]
        cells |= {(row, column + step): cell for step, cell in enumerate(values)}
        ends = dict.fromkeys((column, column + len(values) - 1))
        texts.append(":".join(cell_name((row, end)) for end in ends))
        column += len(values)
    return f"={case.function.name}({','.join(texts).rstrip(',')})", cells


def test_at_least_100_functions_have_a_formula():
    assert len(LIVE) >= 100
    assert {function.name for function in LIVE} >= NAMED


def test_the_formulas_need_nothing_newer_than_excel_2013():
    forms = (form_of(each, (Given("read", "1 m"),) * len(each.arguments)) for each in LIVE)
    used = {part.op for form in forms if form for part in form.result.parts() if part.args}
    newer = {name.removeprefix("_xlfn.") for name in used if name.isupper() or "." in name}
    assert "NUMBERVALUE" in newer
    assert newer - {"NUMBERVALUE"} <= FORMULAE  # those of the file format's first edition


@pytest.mark.libreoffice
def test_each_formula_gives_what_its_function_gives(tmp_path):
    every, cells, inputs = [*cases(), *solved_cases()], {}, {}
    for row, case in enumerate(every, 1):
        formula, sound = laid_out(case, row, case.sound)
        cells |= {cell_name(at): value for at, value in sound.items()} | {f"A{row}": formula}
        inputs |= laid_out(case, row, case.other)[1]
    (tmp_path / "in.xlsx").write_bytes(workbook(cells))
    stages = []
    share(tmp_path / "in.xlsx", tmp_path / "out.xlsx", stages.append)
    assert stages.count("Replacing calls") == 1, "a formula was wrong, and so was frozen"
    (sheets,) = recalculated(edited((tmp_path / "out.xlsx").read_bytes(), {"S": inputs}))

    wrong, compared, refused = [], Counter(), 0
    for row, case in enumerate(every, 1):
        name, got = case.function.name, sheets["S"].values.get((row, 1))
        right = call(name, *case.other)
        if not case.is_live:
            agrees = isinstance(got, CellError) or got == pytest.approx(right)
        elif isinstance(right, CellError):
            agrees, refused = isinstance(got, CellError), refused + 1
        else:
            agrees = got == (right if type(right) is str else pytest.approx(right, AGREES, 0))
            compared[name] += 1
        if not agrees:
            wrong.append((row, name, case.other, right, got))
    assert not wrong, "\n".join(map(str, wrong))
    assert [function.name for function in LIVE if compared[function.name] < 3] == []
    assert refused > len(LIVE)
