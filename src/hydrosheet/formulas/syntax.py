"""A formula's tokens, as a tree. References are relative, so a filled column has one tree."""

import math
import re
from typing import Any, NamedTuple, TypeAlias

from hydrosheet.cells.values import CellError
from hydrosheet.core.text import quote
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, Area, Position, column_number
from hydrosheet.files.xlsx.calls import as_call
from hydrosheet.files.xlsx.formula import Token, tokens
from hydrosheet.formulas.values import Array, Uncomputable

# A space between two ranges is their intersection. A sign binds tighter than ^: -2^2 is 4.
_BINDING = {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, "%": 6, " ": 8, ":": 9}
_BINDING |= dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1)
_SIGN_BINDING = 7
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_FILE_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS)\.)+")
_STARTS_RANGE = {"cell", "range", "name", "table", "function", "open"}
_ENDS_RANGE = {"cell", "range", "name", "table", "close"}


class Constant(NamedTuple):
    value: Any


class Cells(NamedTuple):
    """`edges` are top, left, bottom and right. Those marked in `moves` count from the formula."""

    owner: str
    edges: tuple[int, int, int, int]
    moves: tuple[bool, bool, bool, bool]
    is_near_cell: bool  # one cell, on the formula's own sheet

    def first(self, at: Position) -> Position:
        row, column = self.edges[0] + self.moves[0] * at[0], self.edges[1] + self.moves[1] * at[1]
        return (row - 1) % LAST_ROW + 1, (column - 1) % LAST_COLUMN + 1

    def area(self, at: Position) -> Area:
        (top, left, bottom, right), (a, b, c, d), (row, column) = self.edges, self.moves, at
        top, bottom = (top + a * row - 1) % LAST_ROW + 1, (bottom + c * row - 1) % LAST_ROW + 1
        left = (left + b * column - 1) % LAST_COLUMN + 1
        right = (right + d * column - 1) % LAST_COLUMN + 1
        if top > bottom or left > right:
            return Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))
        return Area(top, left, bottom, right)


class Name(NamedTuple):
    owner: str
    name: str


class TableCells(NamedTuple):
    owner: str
    text: str


class Function(NamedTuple):
    owner: str
    name: str  # in capitals
    arguments: tuple["Node", ...]
    ours: bool = False


class Operations(NamedTuple):
    """Worked from left to right. It is flat, so that a long sum is not a deep tree."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]


Node: TypeAlias = Constant | Cells | Name | TableCells | Function | Operations

SKIPPED = Constant(None)  # the argument between two commas


def parse(formula: str, at: Position) -> Node:
    """The tree of a formula that stands in the cell `at`."""
    parser = _Parser(formula, at)
    tree = parser.expression(0)
    parser.take("end")
    return tree


class _Parser:
    def __init__(self, formula: str, at: Position) -> None:
        self.at, self.depth, self.index = at, 0, 0
        every = [*tokens(formula.strip()), Token("end", "", len(formula))]
        self.tokens = [
            Token("operator", " ", token.start) if token.kind == "space" else token
            for i, token in enumerate(every)
            if token.kind != "space"
            or (every[i - 1].kind in _ENDS_RANGE and every[i + 1].kind in _STARTS_RANGE)
        ]

    def take(self, kind: str = "") -> Token:
        token = self.tokens[self.index]
        if token.kind != kind and (kind or token.kind == "end"):
            raise _unreadable(token)
        self.index += 1
        return token

    def took(self, text: str) -> bool:
        found = self.tokens[self.index].text == text
        self.index += found
        return found

    def expression(self, binding: int) -> Node:
        first = self.operand()
        rest: list[tuple[str, Node]] = []
        while _BINDING.get(sign := self.tokens[self.index].text, 0) > binding:
            self.index += 1
            step = (
                ("/", Constant(100.0)) if sign == "%" else (sign, self.expression(_BINDING[sign]))
            )
            rest.append(step)
        return Operations(first, tuple(rest)) if rest else first

    def operand(self) -> Node:
        token = self.take()
        if token.text in ("+", "-", "@"):
            signs = token.text
            while self.tokens[self.index].text in ("+", "-"):
                signs += self.take().text
            operand = self.expression(_SIGN_BINDING)
            if "@" in signs:
                operand = Function("", "SINGLE", (operand,))
            factor = Constant((-1.0) ** signs.count("-"))
            return Operations(operand, (("*", factor),)) if "-" in signs else operand
        if token.kind == "open":
            first, *others = self.arguments() or [SKIPPED]
            if first is SKIPPED:
                raise _unreadable(token)
            return Operations(first, tuple((",", node) for node in others)) if others else first
        owner, text = token.split() if token.kind not in ("text", "array") else ("", token.text)
        if token.kind == "function":
            self.take("open")
            if call := as_call(token):
                return Function(owner, call.name, self.arguments(), ours=True)
            return Function(owner, _FILE_PREFIXES.sub("", text.upper()), self.arguments())
        if token.kind in ("cell", "range"):
            cells = self.cells(owner, text)
            return Function("", "ANCHORARRAY", (cells,)) if self.took("#") else cells
        if token.kind == "table":
            return TableCells(owner, text)
        if token.kind == "name" and token.text.upper() not in ("TRUE", "FALSE"):
            return Name(owner, text)
        return Constant(_array(token) if token.kind == "array" else _constant(token))

    def arguments(self) -> tuple[Node, ...]:
        """What stands between an opening bracket, already taken, and its partner."""
        self.depth += 1
        if self.depth > limits.MOST_FORMULA_DEPTH:
            most = limits.MOST_FORMULA_DEPTH
            raise Uncomputable(f"the formula is nested too deep: the limit is {most} brackets")
        found: list[Node] = []
        while not self.took(")"):
            if found:
                self.take("comma")
            skipped = self.tokens[self.index].kind in ("comma", "close")
            found.append(SKIPPED if skipped else self.expression(0))
        self.depth -= 1
        return tuple(found)

    def cells(self, owner: str, text: str) -> Cells:
        first, _, last = text.partition(":")
        top, left, a, b = self.corner(first, 1, 1)
        bottom, right, c, d = (
            self.corner(last, LAST_ROW, LAST_COLUMN) if last else (top, left, a, b)
        )
        return Cells(owner, (top, left, bottom, right), (a, b, c, d), not (owner or last))

    def corner(self, text: str, row: int, column: int) -> tuple[int, int, bool, bool]:
        found = _CORNER.fullmatch(text)
        assert found
        down, across = found[3] == "", found[1] == ""
        row = int(found[4] or row) - down * self.at[0]
        column = (column_number(found[2]) if found[2] else column) - across * self.at[1]
        return row, column, down, across


def _unreadable(token: Token) -> Uncomputable:
    where = f"at {quote(token.text)}, character {token.start + 2}" if token.text else "to its end"
    return Uncomputable(f"the formula cannot be read {where}")


def _constant(token: Token) -> Any:
    if token.kind == "number" and math.isfinite(number := float(token.text)):
        return number
    if token.kind == "text":
        return token.text[1:-1].replace('""', '"')
    if token.kind == "error":
        code = token.split()[1].upper()
        deleted = "the formula refers to cells that were deleted"
        return CellError(code, deleted if code == "#REF!" else f"the formula holds {code}")
    if token.text.upper() in ("TRUE", "FALSE"):
        return token.text.upper() == "TRUE"
    raise _unreadable(token)


def _array(token: Token) -> Array:
    rows: list[list[Any]] = [[]]
    negative = False
    for item in tokens(token.text[1:-1]):
        if item.text == ";":
            rows.append([])
        elif item.text == "-":
            negative = True
        elif item.kind not in ("comma", "space") and item.text != "+":
            value = _constant(item._replace(start=token.start + 1 + item.start))
            rows[-1].append(-value if negative and item.kind == "number" else value)
            negative = False
    if {len(row) for row in rows} != {len(rows[0]) or 1}:
        raise _unreadable(token)
    return Array(rows)
