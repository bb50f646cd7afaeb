"""A result of another dimension than its heading, or a sum of unlike things.

Why: a misplaced bracket, a wrong power or a wrong cell shows here, whatever the formula is for.
Example: `=Q*A` under "Velocity (m/s)"; or a level in m plus a pressure in kPa.
Fix: the one small change that gives the right dimension, if there is one. It is unsafe.
"""

import math
from collections.abc import Iterator
from itertools import chain, islice

from hydrosheet.audit.algebra.edits import Edit, Site, Slip, of_any_formula
from hydrosheet.audit.algebra.scope import Spot
from hydrosheet.audit.algebra.text import own_nodes, reference
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Fix, Judgment, figure
from hydrosheet.audit.labels.measures import ALL_POWERS, POWERS, Measure, Powers
from hydrosheet.audit.matching.relevance import gravity_in
from hydrosheet.audit.matching.roles import ROLES
from hydrosheet.audit.rules.clashes import LAW, clashes, has_impossible_input, in_units
from hydrosheet.audit.units.inference import Clash
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Node

MOST_EDITS = 40

# People leave these out: a metre's run, a square metre, a day, g in a kilogram-force, water.
_LEFT_OUT = ("length", "area", "time", "acceleration", "density", "specific weight")
_POWERS_OF_RESULTS = {**ALL_POWERS, "resistance": (-5, 0, 2)}
_SLIPS = (Slip.INVERSE, Slip.BRACKET, Slip.ROOT, Slip.POWER)


def check(examination: Examination) -> Judgments:
    repairs: dict[Node, tuple[Edit, Shape] | None] = {}
    for at, clash in clashes(examination):
        if not any(clash.difference.powers) or has_impossible_input(examination, clash, at):
            continue
        units = dict((*clash.one.cells, *clash.other.cells))
        if any(_is_mislabelled(examination, cell, units[cell]) for cell in units.keys() - {at}):
            continue
        shape = examination.workbook.shapes[at]
        if clash.node not in repairs:
            repairs[clash.node] = _repair(examination, shape, at, clash)
        message = f"Units: {_described(clash, at)}"
        repair = repairs[clash.node]
        if repair and any(map(_is_of_a_coefficient, units.values())):
            message += "; look first at the unit that the coefficient is labelled with"
            yield at, Judgment(LAW, "unsure", message, None, shape)
        elif repair:
            edit, mended = repair
            expected = examination.knowledge.evaluator.number(mended.tree, at)
            formula = mended.written(at)
            message += f"; {edit.words}, and it should read {formula}"
            yield at, Judgment(LAW, "fault", message, expected, shape, fix=Fix(formula, safe=False))
        elif _is_worth_a_word(clash):
            is_plain = (
                clash.beside is not None and not clash.one.numbers and not clash.other.numbers
            )
            is_a_pressure = _is_of(clash.difference.powers, "specific weight")
            verdict = "fault" if is_plain and is_a_pressure else "unsure"
            yield at, Judgment(LAW, verdict, message, None, shape)


def _is_mislabelled(examination: Examination, cell: Address, unit: Measure) -> bool:
    """Whether a cell's own formula, or the law that it holds, gives it another dimension."""
    shape, judgment = examination.workbook.shapes.get(cell), examination.judged.get(cell)
    if shape is None:
        return False
    for reading in judgment.readings if judgment else ():
        role = ROLES.get(reading.result[0]) if reading.result else None
        if role and reading.is_sound and reading.is_the_value and any(unit.powers):
            return unit.powers != _POWERS_OF_RESULTS.get(role.dimension)
    own = examination.inference.outcome(shape.tree, cell).clashes
    return any(clash.beside is None and any(clash.difference.powers) for clash in own)


def _is_of_a_coefficient(unit: Measure) -> bool:
    """Such as s/ft²: a unit that no quantity has is often worked out wrongly."""
    return any(unit.powers) and unit.powers not in ALL_POWERS.values()


def _is_of(powers: Powers, dimension: str) -> bool:
    return POWERS[dimension] in (powers, tuple(-power for power in powers))


def _may_be_left_out(clash: Clash) -> bool:
    powers = clash.difference.powers
    if _is_of(powers, "specific weight") and clash.beside is not None:
        return False
    has_no_unit = not any(clash.one.powers) or not any(clash.other.powers)
    return has_no_unit or any(_is_of(powers, dimension) for dimension in _LEFT_OUT)


def _has_a_quantity(clash: Clash) -> bool:
    """Whether a typed number may have a dimension, as the 10 has in 10 m for a bar."""
    numbers = (value for value, _ in (*clash.one.numbers, *clash.other.numbers))
    return any(
        value not in (1, 2, 4, 0.5, 0.25, math.pi) and not gravity_in(value) for value in numbers
    )


def _has_several_cells(clash: Clash) -> bool:
    """One cell times a number is a rule of thumb, or has a heading that we have misread."""
    return clash.beside is not None or len({cell for cell, _ in clash.one.cells}) > 1


def _is_worth_a_word(clash: Clash) -> bool:
    is_whole = all(power % 1 == 0 for power in clash.difference.powers)
    is_excused = _has_a_quantity(clash) or _may_be_left_out(clash)
    return is_whole and _has_several_cells(clash) and not is_excused


def _is_likely(edit: Edit, shape: Shape, clash: Clash) -> bool:
    length, *others = clash.difference.powers
    lowers_a_power = edit.slip is Slip.POWER and len(edit.text) <= len(shape.text)
    if edit.slip is Slip.BRACKET or (lowers_a_power and length > 0 and not any(others)):
        return True
    return _has_several_cells(clash) and not (_has_a_quantity(clash) or _may_be_left_out(clash))


def _repair(
    examination: Examination, shape: Shape, at: Address, clash: Clash
) -> tuple[Edit, Shape] | None:
    """The one change after which every unit in the formula is known and agrees."""
    changes = islice(of_any_formula(shape.text, shape.tree, _SLIPS), MOST_EDITS)
    found, values = [], set()
    for edit in chain(changes, _neighbours(shape, clash)):
        mended = (
            examination.workbook.shape_of(edit.text, shape.home)
            if _is_likely(edit, shape, clash)
            else None
        )
        if mended and examination.inference.outcome(mended.tree, at).is_checked:
            found.append((edit, mended))
            values.add(figure(examination.knowledge.evaluator.number(mended.tree, at), 2))
    return found[0] if found and (len(values) == 1 or found[0][0].slip is Slip.BRACKET) else None


def _neighbours(shape: Shape, clash: Clash) -> Iterator[Edit]:
    """With the cell above, below or beside one of those that it reads."""
    site = Site(shape.text, shape.tree)
    cells = [
        node for node in own_nodes(clash.node) if isinstance(node, CellRef) and node in site.cells
    ]
    for node in cells[:6]:
        spot = Spot(*shape.home).reaching(node.cell)
        for rows, columns in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            other = spot._replace(row=spot.row + rows, column=spot.column + columns)
            is_read = any(cell.seen_from(shape.home) == other.at() for cell in shape.cells)
            if other.row and other.column and other.at() != shape.home and not is_read:
                text = reference(other, (0, 0), shape.home[0])
                yield site.edit(node, node, text, Slip.CELL)


def _described(clash: Clash, at: Address) -> str:
    if clash.beside is not None:
        sides = (
            f"{_named(each.powers)} ({in_units(each, at)})" for each in (clash.one, clash.other)
        )
        return f"it sets {' beside '.join(sides)}"
    symbol = clash.other.cells[0][1].symbol or "a pure number"
    return f"from {in_units(clash.one, at)}, it cannot give {symbol}, as its heading says"


def _named(powers: Powers) -> str:
    name = next((name for name, own in POWERS.items() if own == powers), "quantity")
    return f"an {name}" if name[0] == "a" else f"a {name}"


RULE = Rule("wrong_dimension", check)
