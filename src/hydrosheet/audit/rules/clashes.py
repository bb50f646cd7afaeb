"""What the rules on units have in common."""

from collections.abc import Iterator

from hydrosheet.audit.algebra.branches import first_not_taken, forks_to
from hydrosheet.audit.examination import Examination
from hydrosheet.audit.labels.measures import Measure
from hydrosheet.audit.matching.roles import ROLES
from hydrosheet.audit.units.amounts import Amount
from hydrosheet.audit.units.inference import Clash
from hydrosheet.core.text import listing
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import shown

LAW = "units"


def clashes(examination: Examination) -> Iterator[tuple[Address, Clash]]:
    """Each cell's first clash in a branch that it takes, where its labels are surely its own."""
    workbook, layout = examination.workbook, examination.layout
    for cells, outcome in examination.units:
        for at in cells if outcome.clashes else ():
            tree = workbook.shapes[at].tree
            for clash in (
                examination.inference.outcome(tree, at).clashes if workbook.number(at) else ()
            ):
                forks = forks_to(tree, clash.node)
                labelled = (
                    cell for cell, unit in (*clash.one.cells, *clash.other.cells) if unit.symbol
                )
                if not first_not_taken(forks, examination.knowledge.evaluator, at) and all(
                    map(layout.is_firm, labelled)
                ):
                    yield at, clash
                    break


def in_units(amount: Amount, at: Address) -> str:
    """Such as "B2 in mm, C2 in L/s"."""
    named = (f"{shown(cell, at[0])} in {unit.symbol}" for cell, unit in amount.cells if unit.symbol)
    return listing(dict.fromkeys(named), 4) or "numbers with no unit"


def is_possible(examination: Examination, at: Address, unit: Measure, value: float | None) -> bool:
    """Whether the quantity that a cell's label names can have this value, in this unit."""
    label = examination.layout.label(at)
    roles = [ROLES[name] for name in label.words or label.symbols if name in ROLES]
    roles = [role for role in roles if role.dimension == unit.dimension]
    return not (value and roles) or any(role.is_possible(abs(value) * unit.size) for role in roles)


def has_impossible_input(examination: Examination, clash: Clash, at: Address) -> bool:
    """Such as 0.3 under "Diameter (mm)": then it is the heading that is wrong."""
    cells = [(cell, unit) for cell, unit in (*clash.one.cells, *clash.other.cells) if cell != at]
    return not all(
        is_possible(examination, cell, unit, examination.workbook.number(cell))
        for cell, unit in cells
    )
