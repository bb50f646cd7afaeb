"""The text of a new formula: references, products, and their place in the old formula."""

import math
from functools import lru_cache
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import Atom
from hydrosheet.audit.algebra.scope import Scope, Shift, Spot
from hydrosheet.audit.matching.slips import exponent_text
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.files.xlsx.address import column_letters, sheet_prefix
from hydrosheet.files.xlsx.formula import mover, spliced, tokens
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Group, Name, Node, RangeRef
from hydrosheet.formulas.workbook import Workbook

Edit = tuple[Node, str]  # a part of a formula, and the text to put in its place


class Lacking(Exception):
    """The formula does not give what a call needs."""


def reference(spot: Spot, shift: Shift, on_sheet: str) -> str:
    """With a $ wherever the cell stays put as the formula is filled."""
    sheet, row, column = spot.at(shift)
    prefix = sheet_prefix(sheet) if sheet != on_sheet else ""
    across, down = ("" if moves else "$" for moves in (spot.column_moves, spot.row_moves))
    return f"{prefix}{across}{column_letters(column)}{down}{row}"


def written(scope: Scope, atom: Atom, shift: Shift = (0, 0)) -> str | None:
    """How the scope's cell can name an atom; None where it cannot."""
    node, host, sheet = _unbracketed(atom.node), atom.host, scope.origin.sheet
    if isinstance(node, Name) and can_be_passed(node, host.at(), scope.origin.at()):
        return node.text
    bare = node.bare()
    if isinstance(bare, CellRef):
        return reference(atom.spot or host.reaching(bare.cell), shift, sheet)
    if isinstance(bare, RangeRef):
        first, last = host.reaching(bare.first), host.reaching(bare.last)
        return f"{reference(first, shift, sheet)}:{reference(last, shift, last.sheet)}"
    shape = scope.workbook.shapes.get(host.at())
    if host.sheet == sheet and shape and any(each is node for each in own_nodes(shape.tree)):
        names = (each for each in own_nodes(node) if isinstance(each, Name))
        if all(can_be_passed(name, host.at(), scope.origin.at()) for name in names):
            return shape.written(host.at(shift), node)
    return None


def can_be_passed(name: Name, host: Address, to: Address) -> bool:
    """Whether a name in one cell means the same as an argument of a call in another.

    In arithmetic the name of a column stands for one cell, but a call would get the whole column.
    """
    if host[0] != to[0]:
        return False
    if "@" in name.text or "#this row" in name.text.lower():
        return host[1] == to[1]
    cells = (each.cell for each in name.walk() if isinstance(each, CellRef))
    return not any(cell.row_moves or cell.column_moves for cell in cells)


def _unbracketed(node: Node) -> Node:
    while isinstance(node, Group):
        node = node.args[0]
    return node


def own_nodes(node: Node) -> list[Node]:
    """Those that are written in the formula itself, and not in the definition of a name."""
    found = [node]
    for each in found:
        found += each.args if not isinstance(each, Name) else ()
    return found


class Text(NamedTuple):
    """A constant times pieces of formula, each to a power."""

    constant: float
    powers: tuple[tuple[str, float], ...] = ()

    @staticmethod
    def of(piece: str, constant: float = 1.0) -> "Text":
        return Text(constant, ((piece, 1.0),))

    def times(self, other: "Text", power: float = 1.0) -> "Text":
        powers = dict(self.powers)
        for piece, own in other.powers:
            powers[piece] = powers.get(piece, 0) + own * power
        kept = tuple((piece, own) for piece, own in powers.items() if abs(own) > 1e-9)
        return Text(self.constant * other.constant**power, kept)

    def __str__(self) -> str:
        """
        >>> str(Text(math.pi / 4, (("B2", 2.0),)))
        'PI()*B2^2/4'
        >>> str(Text(1e-3, (("B2", 1.0), ("A1-A2", -1.0))))
        'B2/(A1-A2)/1000'
        >>> str(Text.of("B2", 0.00981))
        'B2*9.81/1000'
        """
        if not self.powers:
            return _number(self.constant)
        if self.powers[0][1] == 1 == len(self.powers) and _number(self.constant) == "1":
            return self.powers[0][0]
        constant = self.constant
        above = [_raised(piece, power) for piece, power in self.powers if power > 0]
        below = [_raised(piece, -power) for piece, power in self.powers if power < 0]
        if _number(constant / GRAVITY).strip("0.") == "1":
            above, constant = [*above, str(GRAVITY)], constant / GRAVITY
        elif not _is_round(constant) and _is_round(constant / math.pi):
            above, constant = ["PI()", *above], constant / math.pi
        elif not _is_round(constant) and _is_round(constant * math.pi):
            below, constant = ["PI()", *below], constant * math.pi
        if len(_number(1 / constant)) < len(_number(constant)):
            below.append(_number(1 / constant))
        elif _number(constant) != "1":
            above.append(_number(constant))
        return "/".join(["*".join(above) or "1", *below])


def _number(value: float) -> str:
    """To five digits where that is as good as exact, as 0.7457 is for a horsepower."""
    short = float(f"{value:.5g}")
    rounded = short if math.isclose(short, value, rel_tol=2e-6) else float(f"{value:.8g}")
    return f"{rounded:.12G}".replace("E-0", "E-")


def _is_round(value: float) -> bool:
    return any(math.isclose(float(f"{v:.5g}"), v, rel_tol=1e-10) for v in (value, 1 / value))


def _is_one_piece(text: str, allowed: str = "") -> bool:
    """Whether it needs no brackets: no operator but those `allowed` stands outside them."""
    depth = 0
    for token in tokens(text):
        depth += (token.kind == "open") - (token.kind == "close")
        if token.kind == "operator" and not depth and token.text not in allowed:
            return False
    return True


def _raised(piece: str, power: float) -> str:
    if power == 0.5:
        return f"SQRT({piece})"
    base = piece if _is_one_piece(piece, "^" if power == 1 else "") else f"({piece})"
    if "/" in (fraction := exponent_text(power)):
        return f"{base}^({fraction})"
    return base if _number(power) == "1" else f"{base}^{_number(power)}"


class Trees:
    """The trees of new formulas. One that is filled down a column is parsed once."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._last: Shape | None = None

    def of(self, text: str, at: Address) -> Node:
        last = self._last
        if not last or last.home[0] != at[0] or filled(last.text, last.home, at) != text:
            last = self._last = self.workbook.shape_of(text, at)
        return last.tree


_mover = lru_cache(maxsize=256)(mover)


def filled(formula: str, home: Address, at: Address) -> str:
    """The formula of the cell `home`, as it reads when filled into the cell `at`."""
    return _mover(formula)(at[1] - home[1], at[2] - home[2])


def edited(shape: Shape, at: Address, edits: list[Edit]) -> str:
    """The cell's formula with new text for some of its parts. Everything around them stays."""
    places = sorted(_placed(shape, node, text) for node, text in edits)
    marked = spliced(shape.text, ((start, end, '"\0"') for start, end, _ in places))
    formula = filled(marked, shape.home, at)
    for _, _, text in places:
        formula = formula.replace('"\0"', text, 1)
    return formula


def _placed(shape: Shape, node: Node, text: str) -> tuple[int, int, str]:
    """Where the text goes, with brackets if it needs them there and without those it does not."""
    for group in reversed(own_nodes(shape.tree)):
        if isinstance(group, Group) and group.args[0] is node:
            node = group
    before, after = shape.text[: node.start].rstrip()[-1:], shape.text[node.end :].lstrip()[:1]
    if {before, after} & {"^", "%"} or before == "/":
        allowed = ""
    elif {before, after} & {"*", "/"} or before == "-":
        allowed = "*/"
    else:
        allowed = "*/^+-"
    return node.start, node.end, text if _is_one_piece(text, allowed) else f"({text})"
