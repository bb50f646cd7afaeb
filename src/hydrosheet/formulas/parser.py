"""From a formula's tokens to its tree."""

import math
import re
from collections.abc import Callable
from typing import TypeAlias

from hydrosheet.cells.values import Cell, CellError, Grid
from hydrosheet.core.text import quote
from hydrosheet.files import limits
from hydrosheet.files.xlsx.calls import as_call
from hydrosheet.files.xlsx.formula import Token, tokens
from hydrosheet.formulas.tree import (
    ArrayConstant,
    Comparison,
    Constant,
    ErrorValue,
    Function,
    Group,
    Invocation,
    Join,
    Local,
    Minus,
    Node,
    Percent,
    Power,
    Product,
    RangeOperation,
    Single,
    Sum,
    Unreadable,
)

Resolve: TypeAlias = Callable[[Token], Node]

# How tightly each operator binds. A space between two ranges is their intersection. A sign binds
# tighter than ^, so -2^2 is 4.
_COMPARE, _JOIN, _ADD, _MULTIPLY, _RAISE, _PERCENT, _SIGN, _INTERSECT, _SPAN = range(1, 10)
_BINDING = {
    **dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), _COMPARE),
    **{"&": _JOIN, "+": _ADD, "-": _ADD, "*": _MULTIPLY, "/": _MULTIPLY, "^": _RAISE},
    **{"%": _PERCENT, " ": _INTERSECT, ":": _SPAN},
}
_FILE_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS)\.)+")
_STARTS_RANGE = {"cell", "range", "name", "table", "function", "open"}
_ENDS_RANGE = {"cell", "range", "name", "table", "close"}
_TOO_DEEP = f"it is nested too deep: the limit is {limits.MOST_FORMULA_DEPTH} levels"


class _Stuck(Exception):
    """Why the formula cannot be read."""


def parse(formula: str, resolve: Resolve) -> Node:
    """The tree of a formula. `resolve` gives the node for a cell, range, name or table.

    >>> tree = parse("1-2*(3+4)/5", Node)
    >>> tree.signs, tree.args[1].powers, (tree.args[1].start, tree.args[1].end)
    ((1, -1), (1, 1, -1), (2, 11))
    >>> parse("1+", Node).reason
    'it is incomplete'
    """
    try:
        parser = _Parser(formula, resolve)
        tree = parser.expression(0)
        parser.take("end")
    except _Stuck as stuck:
        return Unreadable(str(stuck), end=len(formula))
    except RecursionError:
        return Unreadable(_TOO_DEEP, end=len(formula))
    return tree


class _Parser:
    def __init__(self, formula: str, resolve: Resolve) -> None:
        self.resolve, self.depth = resolve, 0
        self.local_names: list[str] = []
        every = [*tokens(formula), Token("end", "", len(formula))]
        self.waiting = [
            Token("operator", " ", token.start) if token.kind == "space" else token
            for i, token in enumerate(every)
            if token.kind != "space"
            or (every[i - 1].kind in _ENDS_RANGE and every[i + 1].kind in _STARTS_RANGE)
        ][::-1]

    @property
    def next(self) -> Token:
        return self.waiting[-1]

    def take(self, kind: str = "") -> Token:
        if self.next.kind != kind and (kind or self.next.kind == "end"):
            raise _out_of_place(self.next)
        return self.waiting.pop()

    def nest(self) -> None:
        self.depth += 1
        if self.depth > limits.MOST_FORMULA_DEPTH:
            raise _Stuck(_TOO_DEEP)

    def expression(self, tighter_than: int) -> Node:
        depth, node = self.depth, self.operand()
        while (binding := _BINDING.get(self.next.text, 0)) > tighter_than:
            node = self.operation(node, binding)
        self.depth = depth
        return node

    def operation(self, first: Node, binding: int) -> Node:
        """Sums, products and joins are flat, so that a long one is not a deep tree."""
        if binding == _PERCENT:
            self.nest()
            return Percent(args=(first,), start=first.start, end=self.take().end)
        args, signs = [first], [self.take().text]
        args.append(self.expression(binding))
        while binding in (_JOIN, _ADD, _MULTIPLY) and _BINDING.get(self.next.text) == binding:
            signs.append(self.take().text)
            args.append(self.expression(binding))
        node: Node
        if binding in (_ADD, _MULTIPLY):
            ways = (1, *(-1 if sign in "-/" else 1 for sign in signs))
            node = Sum(ways) if binding == _ADD else Product(ways)
        elif binding == _JOIN:
            node = Join()
        else:
            self.nest()
            if binding == _RAISE:
                node = Power()
            else:
                node = Comparison(signs[0]) if binding == _COMPARE else RangeOperation(signs[0])
        node.args, node.start, node.end = tuple(args), first.start, args[-1].end
        return node

    def operand(self) -> Node:
        while self.next.text == "+":
            self.take()
        token = self.take()
        if token.text in ("-", "@"):
            self.nest()
            inner = self.expression(_SIGN)
            self.depth -= 1
            kind = Minus if token.text == "-" else Single
            return kind(args=(inner,), start=token.start, end=inner.end)
        if token.kind == "open":
            node = self.bracketed(token)
        elif token.kind == "function":
            node = self.call(token)
        else:
            node = self.leaf(token)
            node.start, node.end = token.start, token.end
        if self.next.text == "#":
            return Function("ANCHORARRAY", args=(node,), start=node.start, end=self.take().end)
        while self.next.kind == "open":  # LAMBDA(x,x+1)(2)
            self.take()
            args, end = self.arguments()
            node = Invocation(args=(node, *args), start=node.start, end=end)
            self.nest()
        return node

    def bracketed(self, opening: Token) -> Node:
        args, end = self.arguments()
        if not args or any(arg.start == arg.end for arg in args):
            raise _out_of_place(opening)
        if len(args) > 1:
            args = (RangeOperation(",", args=args, start=args[0].start, end=args[-1].end),)
        return Group(args=args, start=opening.start, end=end)

    def call(self, token: Token) -> Node:
        owner, stored = token.split()
        name = _FILE_PREFIXES.sub("", stored.upper())
        self.take("open")
        args, end = self.arguments(name)
        node: Node
        if not owner and name in self.local_names:
            node, args = Invocation(), (Local(name, start=token.start, end=token.end), *args)
        elif name == "SINGLE" and len(args) == 1:
            node = Single()
        elif ours := as_call(token):
            node = Function(ours.name, owner, ours=True)
        else:
            node = Function(name, owner, is_new=len(name) < len(stored))
        node.args, node.start, node.end = args, token.start, end
        return node

    def arguments(self, function: str = "") -> tuple[tuple[Node, ...], int]:
        """What follows an opening bracket, and the end of its partner."""
        self.nest()
        outer_names = len(self.local_names)
        args: list[Node] = []
        while self.next.kind != "close":
            if args:
                self.take("comma")
            if self.next.kind in ("comma", "close"):
                args.append(Constant(None, start=self.next.start, end=self.next.start))
            elif function == "LAMBDA" or (function == "LET" and len(args) % 2 == 0):
                args.append(self.new_name() or self.expression(0))
            else:
                args.append(self.expression(0))
            # A name of LET has its meaning only after its value.
            if function == "LAMBDA" or (function == "LET" and len(args) % 2 == 0):
                named = args[-1 if function == "LAMBDA" else -2]
                if isinstance(named, Local):
                    self.local_names.append(named.name)
        del self.local_names[outer_names:]
        self.depth -= 1
        return tuple(args), self.take().end

    def new_name(self) -> Local | None:
        """The name that stands next in LET or LAMBDA. An optional one is in square brackets."""
        if self.next.kind not in ("name", "table") or self.waiting[-2].kind != "comma":
            return None
        token = self.take()
        name = token.text.upper().strip("[]").replace("_XLOP.", "_XLPM.")
        optional = name != token.text.upper()
        return Local(name, optional, start=token.start, end=token.end)

    def leaf(self, token: Token) -> Node:
        if token.kind == "name" and token.text.upper() in self.local_names:
            return Local(token.text.upper())
        if token.kind in ("cell", "range", "name", "table") and not _is_logical(token):
            return self.resolve(token)
        if token.kind == "array":
            return ArrayConstant(_rows(token))
        value = _constant(token)
        return ErrorValue(value) if isinstance(value, CellError) else Constant(value)


def _out_of_place(token: Token) -> _Stuck:
    if token.kind == "end":
        return _Stuck("it is incomplete")
    return _Stuck(f"{quote(token.text)} is out of place, at character {token.start + 2}")


def _is_logical(token: Token) -> bool:
    return token.text.upper() in ("TRUE", "FALSE")


def _constant(token: Token) -> float | str | bool | CellError:
    if token.kind == "number" and math.isfinite(number := float(token.text)):
        return number
    if token.kind == "text":
        return token.text[1:-1].replace('""', '"')
    if token.kind == "error":
        code = token.split()[1].upper()
        deleted = "the formula refers to cells that were deleted"
        return CellError(code, deleted if code == "#REF!" else f"the formula holds {code}")
    if _is_logical(token):
        return token.text.upper() == "TRUE"
    raise _out_of_place(token)


def _rows(token: Token) -> Grid:
    rows: list[list[Cell]] = [[]]
    negative = False
    for item in tokens(token.text[1:-1]):
        if item.text == ";":
            rows.append([])
        elif item.text == "-":
            negative = True
        elif item.kind not in ("comma", "space") and item.text != "+":
            value = _constant(item._replace(start=token.start + 1 + item.start))
            rows[-1].append(-value if negative and isinstance(value, float) else value)
            negative = False
    if {len(row) for row in rows} != {len(rows[0]) or 1}:
        raise _out_of_place(token)
    return rows
