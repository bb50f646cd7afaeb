"""Gumbel's law: x = mean + deviation × (a y + c), with y = −ln(−ln F), and its parts."""

from collections.abc import Iterator

from hydrosheet.audit.algebra.polynomials import atoms_of
from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.laws.gumbel.cell import GumbelCell, is_marked
from hydrosheet.audit.laws.gumbel.parameters import parameter
from hydrosheet.audit.laws.gumbel.quantiles import is_variate, probability, quantile
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Constant, Node, Product, Sum

_TABLED = r"^\W*[SY]n\W*$"  # with these the variate may be typed in from a table


def recognise(knowledge: Knowledge) -> None:
    """Add the readings of Gumbel's law to those that are known."""
    workbook = knowledge.workbook
    steps: dict[Address, int] = {}
    barren: dict[Shape, int] = {}
    shapes = set(workbook.shapes.values())
    marked = {shape for shape in shapes if is_marked(shape)}
    sheets = {name for name in workbook.book.sheets if knowledge.layout.mentions(name, _TABLED)}
    marked |= {s for s in shapes if s.home[0] in sheets and {Sum, Product} <= s.kinds}
    if not marked:
        return
    for at in workbook.in_order:
        shape = workbook.shapes[at]
        if barren.get(shape, 0) > 12 or knowledge.state(at):
            continue
        near_by = [steps[cell] + 1 for cell in workbook.precedents(at) if cell in steps]
        distance = 0 if shape in marked else min(near_by, default=9)
        if distance > 3:
            continue
        steps[at] = distance
        try:
            found = _read(GumbelCell(knowledge, at))
        except (ArithmeticError, RecursionError):
            found = False
        barren[shape] = -1000 if found else barren.get(shape, 0) + 1


def _read(site: GumbelCell) -> bool:
    for node in _sites(site.shape.tree):
        polynomial = site.expansion.expand(node, site.scope.origin)
        variates = [atom for atom in atoms_of(polynomial) if is_variate(site, atom, polynomial)]
        if len(variates) == 1 and quantile(site, node, polynomial, variates[0]):
            return True
        if not variates and parameter(site, node, polynomial):
            return True
    return any(probability(site, node) for node in site.shape.tree.walk() if node.is_call("EXP"))


def _sites(node: Node) -> Iterator[Node]:
    """The parts of a formula that give its value, inside any IF or rounding."""
    if node.is_call("IF", "IFERROR", "MAX", "MIN", "ROUND", "ROUNDUP", "ROUNDDOWN"):
        for arg in node.args[node.is_call("IF") :]:
            yield from _sites(arg)
    elif not isinstance(node.bare(), Constant | CellRef):
        yield node
