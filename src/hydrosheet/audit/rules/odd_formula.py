"""A formula that reads another row than its neighbours do, or is otherwise unlike them.

Why: one edited cell in a filled column is not to be seen without opening it.
Example: `=B12/C13` in row 13, between `=B12/C12` and `=B14/C14`.
Fix: the column's formula. It is safe for a wrong row.
"""

from collections.abc import Iterator

from hydrosheet.audit.algebra.monomials import core, near
from hydrosheet.audit.examination import Examination, Judgments, Rule, calls_ours
from hydrosheet.audit.rules.patterns import LAW, Break, breaks, feeds_a_law
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import (
    Address,
    CellRef,
    Node,
    Product,
    Sum,
)
from hydrosheet.formulas.workbook import shown


def check(examination: Examination) -> Judgments:
    for found in breaks(examination):
        own = examination.workbook.shapes.get(found.at)
        gathers = Sum in found.shape.kinds and Product not in found.shape.kinds
        if not own or not own.cells or own.ranges or gathers:
            continue  # flows that gather down a tree differ from row to row
        old = examination.judged.get(found.at)
        is_unconverted = found.law in (LAW, "call") and old is not None and not calls_ours(own)
        wrong = next(_strays(found, own) if is_unconverted else _slipped(found, own), None)
        if other := _other_quantity(examination, found, own):
            read, meant = (shown(cell, found.at[0]) for cell in other)
            message = f"It reads {read}, which is another quantity than its neighbours' {meant}"
            yield found.at, found.judgment(message, True)
        elif wrong and (found.law or found.is_inside or feeds_a_law(examination, found.at)):
            read, meant = (shown(cell, found.at[0]) for cell in wrong)
            line = "row" if found.is_in_column else "column"
            message = f"It reads {read}, in another {line}, where its own is {meant}"
            is_sure = bool(found.law or found.is_inside) and not _is_a_term(own, wrong[0], found.at)
            yield found.at, found.judgment(message, is_sure)
        elif (
            found.law
            and found.is_inside
            and found.differs
            and not (old and old.verdict != "unsure")
        ):
            multiples = ((found.expected or 0) * times for times in (2, 3, 1 / 2, 1 / 3))
            is_twinned = any(near(found.actual, each) for each in multiples)
            is_sure = old is not None and own.cells == found.shape.cells and not is_twinned
            yield found.at, found.judgment("Its formula is unlike its neighbours'", is_sure)


def _is_a_term(own: Shape, read: Address, at: Address) -> bool:
    """A sum may rightly take a level or a flow from the pipe upstream, which is in any row."""
    terms = (term.bare() for node in own.tree.walk() if isinstance(node, Sum) for term in node.args)
    return any(isinstance(term, CellRef) and term.cell.seen_from(at) == read for term in terms)


def _other_quantity(
    examination: Examination, found: Break, own: Shape
) -> tuple[Address, Address] | None:
    """A cell in a unit of another kind than the one that it stands for, in the same formula."""
    theirs, ours = (list(core(each.tree)[0].walk()) for each in (found.shape, own))
    if not found.differs or list(map(_kind, theirs)) != list(map(_kind, ours)):
        return None
    layout = examination.layout
    for one, other in zip(theirs, ours, strict=True):
        if isinstance(one, CellRef) and isinstance(other, CellRef):
            cells = other.cell.seen_from(found.at), one.cell.seen_from(found.at)
            kinds = [{unit.powers for unit in layout.label(cell).units} for cell in cells]
            is_alike = layout.wording(found.at) == layout.wording(found.beside)
            if (
                all(kinds)
                and kinds[0].isdisjoint(kinds[1])
                and is_alike
                and all(map(layout.is_firm, cells))
            ):
                return cells
    return None


def _strays(found: Break, own: Shape) -> Iterator[tuple[Address, Address]]:
    """Each cell that is read in another line, of a column that the pattern reads only abreast."""
    at = found.at
    theirs = {cell.seen_from(at) for cell in found.shape.cells}
    for cell in own.cells:
        read = cell.seen_from(at)
        meant = (read[0], at[1], read[2]) if found.is_in_column else (read[0], read[1], at[2])
        moves = cell.row_moves if found.is_in_column else cell.column_moves
        if moves and meant in theirs and read not in theirs:
            yield read, meant


def _slipped(found: Break, own: Shape) -> Iterator[tuple[Address, Address]]:
    """Each cell that is read in place of one abreast, if the formulas are otherwise the same."""
    theirs, ours = list(found.shape.tree.walk()), list(own.tree.walk())
    if list(map(_kind, theirs)) != list(map(_kind, ours)):
        return
    across = 2 if found.is_in_column else 1
    for one, other in zip(theirs, ours, strict=True):
        if isinstance(one, CellRef) and isinstance(other, CellRef) and found.is_abreast(one.cell):
            meant, read = one.cell.seen_from(found.at), other.cell.seen_from(found.at)
            if read != meant and (read[0], read[across]) == (meant[0], meant[across]):
                yield read, meant


def _kind(node: Node) -> object:
    return CellRef if isinstance(node, CellRef) else node.signature


RULE = Rule("odd_formula", check)
