"""Numbers that record the arithmetic done on them, so that a calculation yields its formula."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, TypeAlias, Union
from weakref import WeakValueDictionary

import numpy as np

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"=": operator.eq, "<>": operator.ne},
}
_LONGEST_TEXT = 255  # in a formula of Excel
_LOGICAL = {*COMPARISONS, "AND", "OR", "NOT"}
_TESTS = {*_LOGICAL, "ISNUMBER", "ISTEXT", "ISNONTEXT", "EXACT"}
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>", "<>": "="}
# What can be worked out at once, where the operands are known.
_FOLDED: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": math.pow, "minus": operator.neg, "ABS": abs, "MAX": max, "MIN": min},
    **{"SQRT": math.sqrt, "LN": math.log, "LOG10": math.log10, "EXP": math.exp},
    **{"SIN": math.sin, "COS": math.cos, "ASIN": math.asin, "ACOS": math.acos},
    "ATAN2": lambda x, y: math.atan2(y, x),
}
_UFUNCS = {
    **{"sqrt": "SQRT", "log": "LN", "log10": "LOG10", "exp": "EXP", "absolute": "ABS"},
    **{"sin": "SIN", "cos": "COS", "tan": "TAN", "tanh": "TANH", "sign": "SIGN", "fabs": "ABS"},
    **{"arcsin": "ASIN", "arccos": "ACOS", "arctan": "ATAN", "floor": "INT", "remainder": "MOD"},
    **{"radians": "RADIANS", "deg2rad": "RADIANS", "degrees": "DEGREES", "rad2deg": "DEGREES"},
    **{"maximum": "MAX", "minimum": "MIN", "ndtri": "NORMSINV", "gammaln": "GAMMALN"},
    **{"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"},
    **{"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">="},
    **{"equal": "=", "not_equal": "<>", "negative": "minus", "logical_not": "NOT"},
    **{"bitwise_and": "AND", "logical_and": "AND", "bitwise_or": "OR", "logical_or": "OR"},
}


class NoFormula(Exception):
    """The calculation does something that a spreadsheet formula cannot."""


Operand: TypeAlias = Union["Term", float, str]


def _operation(op: str, swapped: bool = False) -> Callable[["Term", Operand], "Term"]:
    return lambda one, other: apply(op, other, one) if swapped else apply(op, one, other)


class Term:
    """`op` is an operator, a worksheet function, or one of the leaves:

    - "constant": `value`, which is folded into other constants;
    - "verbatim": `text` as it stands, such as PI() or a number that the user typed;
    - "cell" and "range": the argument named `text`.

    `value` is None unless it is the same whatever the cells hold. `over` is the range, for a term
    that has an element for each of its numbers. Equal terms are one object.
    """

    def __init__(self, op: str, args: tuple["Term", ...], text: str, value: Any) -> None:
        self.op, self.args, self.text, self.value = op, args, text, value
        ranges = (arg.over for arg in args if arg.over is not None)
        self.over: Term | None = self if op == "range" else next(ranges, None)

    # A look-up by a number must fail, and not miss in silence.
    __hash__ = None  # type: ignore[assignment]

    __add__, __radd__ = _operation("+"), _operation("+", True)
    __sub__, __rsub__ = _operation("-"), _operation("-", True)
    __mul__, __rmul__ = _operation("*"), _operation("*", True)
    __truediv__, __rtruediv__ = _operation("/"), _operation("/", True)
    __pow__, __rpow__ = _operation("^"), _operation("^", True)
    __and__, __rand__ = _operation("AND"), _operation("AND", True)
    __or__, __ror__ = _operation("OR"), _operation("OR", True)
    __lt__, __le__ = _operation("<"), _operation("<=")
    __gt__, __ge__ = _operation(">"), _operation(">=")
    __eq__, __ne__ = _operation("="), _operation("<>")  # type: ignore[assignment]
    __mod__ = _operation("MOD")

    def __neg__(self) -> "Term":
        return apply("minus", self)

    def __abs__(self) -> "Term":
        return apply("ABS", self)

    def __invert__(self) -> "Term":
        return apply("NOT", self)

    def __matmul__(self, other: "Term") -> "Term":
        if self.op == other.op == "range":
            return aggregate("SUMPRODUCT", self, other)
        return (self * other).sum()

    def __float__(self) -> float:
        if self.value is None:
            raise NoFormula("it needs the value of an argument")
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(float(self))

    def __getitem__(self, index: object) -> "Term":
        if not isinstance(index, tuple) or index:
            raise NoFormula("it picks from a range")
        return self

    def __array__(self, *_: Any, **__: Any) -> Any:
        return np.array(float(self))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *args: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        return numpy_operation(ufunc.__name__, *args)

    def __array_function__(self, function: Any, _: Any, args: Any, options: Any) -> Any:
        return numpy_operation(function.__name__, *args, **options)

    def count(self) -> "Term":
        if self.over is None:
            raise NoFormula("one number has no length")
        return aggregate("COUNT", self.over)

    def sum(self) -> "Term":
        return self._reduced("SUM")

    def mean(self) -> "Term":
        return self._reduced("AVERAGE")

    def min(self) -> "Term":
        return self._reduced("MIN")

    def max(self) -> "Term":
        return self._reduced("MAX")

    def std(self, ddof: int = 0) -> "Term":
        return self._reduced("STDEV" if ddof else "STDEVP")

    def _reduced(self, function: str) -> "Term":
        if self.over is None:
            raise NoFormula("it treats the rows of a range together")
        if self.op == "range":
            return aggregate(function, self)
        return aggregate(function, apply("IF", apply("ISNUMBER", self.over), self))

    @property
    def is_logical(self) -> bool:
        return self.op in _TESTS or isinstance(self.value, bool)

    def is_constant(self, value: float) -> bool:
        return self.op == "constant" and self.value == value

    def parts(self) -> Iterator["Term"]:
        """Each distinct term in this one, after those that it is made of."""
        seen: set[int] = set()

        def visit(term: Term) -> Iterator[Term]:
            if id(term) not in seen:
                seen.add(id(term))
                for arg in term.args:
                    yield from visit(arg)
                yield term

        return visit(self)


_TERMS: WeakValueDictionary[tuple[Any, ...], Term] = WeakValueDictionary()


def leaf(op: str, text: str, value: Any = None) -> Term:
    return _TERMS.setdefault((op, text), Term(op, (), text, value))


def term(value: Any) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, np.ndarray | np.generic) and not value.ndim:
        value = value.item()
    if isinstance(value, int) and not isinstance(value, bool):
        value = float(value)
    if not isinstance(value, str | bool | float):
        raise NoFormula(f"it works with a {type(value).__name__}")
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        raise NoFormula("it has a text that is too long for a formula")
    return leaf("constant", repr(value), value)


PI = leaf("verbatim", "PI()", math.pi)
REFUSED = leaf("verbatim", "#NUM!")
UNKNOWN = leaf("verbatim", "#N/A")


def apply(op: str, *operands: Any) -> Term:
    """An operator or a worksheet function, element by element."""
    args = tuple(map(term, operands))
    simpler = _simplified(op, args)
    if simpler is not None:
        return simpler
    value = None
    if op in _FOLDED and all(arg.value is not None for arg in args):
        try:
            value = float(_FOLDED[op](*(arg.value for arg in args)))
        except (ArithmeticError, ValueError):
            value = None
    if value is not None and all(arg.op == "constant" for arg in args):
        return term(value)
    if op in ("AND", "OR", "MAX", "MIN") and any(arg.over is not None for arg in args):
        return reduce(lambda a, b: _elementwise(op, a, b), args)
    return _TERMS.setdefault((op, *map(id, args)), Term(op, args, "", value))


def aggregate(function: str, *operands: Any) -> Term:
    """A worksheet function that takes ranges whole, and gives one value."""
    args = tuple(map(term, operands))
    whole = Term(function, args, "", None)
    whole.over = None
    return _TERMS.setdefault(("whole", function, *map(id, args)), whole)


def _elementwise(op: str, a: Term, b: Term) -> Term:
    """AND, OR, MAX and MIN would each take a range whole."""
    if op in ("AND", "OR"):
        return (a * b if op == "AND" else 1 * a + b) > 0
    return apply("IF", a > b, a, b) if op == "MAX" else apply("IF", a < b, a, b)


def _simplified(op: str, args: tuple[Term, ...]) -> Term | None:
    if op in _LOGICAL or op == "IF":
        return _decided(op, args)
    first, last = args[0], args[-1]
    if op == "+" and first.is_logical and last.is_logical and first.value is last.value is None:
        return first | last  # as numpy has it
    if op == "minus" and first.op == "minus":
        return first.args[0]
    if op == "ABS" and first.op in ("ABS", "minus"):
        return abs(first.args[0])
    if op == "*" and (first.is_constant(0) or last.is_constant(0)):
        return term(0)
    if (op == "/" and first.is_constant(0)) or (op == "^" and first.is_constant(1)):
        return first
    if op == "*" and first is last:
        return first**2
    if op == "*" and first.op == "*" and first.args[1] is last:
        return first.args[0] * last**2
    if op == "^" and last.is_constant(0.5):
        return apply("SQRT", first)
    if op in ("+", "-", "*", "/", "^"):
        neutral = 0 if op in "+-" else 1
        if last.is_constant(neutral) and not first.is_logical:
            return first
        if op in "+*" and first.is_constant(neutral) and not last.is_logical:
            return last
    return None


def _decided(op: str, args: tuple[Term, ...]) -> Term | None:
    """A test or a choice that is settled, in whole or in part, whatever the cells hold."""
    first = args[0]
    if op in COMPARISONS:
        known = first.value is not None and args[1].value is not None
        return term(bool(COMPARISONS[op](first.value, args[1].value))) if known else None
    if op == "NOT":
        if first.op in _OPPOSITES:
            return apply(_OPPOSITES[first.op], *first.args)
        return None if first.value is None else term(not first.value)
    if op == "IF":
        if first.value is not None:
            return args[1] if first.value else args[2]
        return args[1] if len(args) == 3 and args[1] is args[2] else None
    settles = op == "OR"
    flat = [part for arg in args for part in (arg.args if arg.op == op else (arg,))]
    if any(arg.value is not None and bool(arg.value) == settles for arg in flat):
        return term(settles)
    open_tests = list({id(arg): arg for arg in flat if arg.value is None}.values())
    if len(open_tests) < 2:
        return open_tests[0] if open_tests else term(not settles)
    is_same = [id(arg) for arg in open_tests] == [id(arg) for arg in args]
    return None if is_same else apply(op, *open_tests)


def all_of(tests: Iterable[Term]) -> Term:
    return apply("AND", True, *tests)


def where(test: Any, then: Any, otherwise: Any) -> Term:
    return apply("IF", test, then, otherwise)


def listed(values: Iterable[float | str]) -> Term:
    """An array constant."""
    items = (f'"{v}"' if isinstance(v, str) else f"{v:.15G}" for v in values)
    return leaf("verbatim", "{" + ",".join(items) + "}")


def _interpolated(x: Term, known_x: Any, known_y: Any) -> Term:
    """In a table of constants, which is flat beyond its ends."""
    xs, ys = np.asarray(known_x, dtype=float), np.asarray(known_y, dtype=float)
    inside = apply("MEDIAN", xs[0], x, xs[-1])
    starts = listed(xs[:-1])
    start, base, rise, run = (
        apply("LOOKUP", inside, starts, listed(row))
        for row in (xs[:-1], ys[:-1], np.diff(ys), np.diff(xs))
    )
    return base + (inside - start) * rise / run


def _holds_for_all(test: Term) -> Term | bool:
    """Of one row's test, the answer that makes a body take its general path."""
    if test.over is None:
        return test.value is not None and bool(test.value)
    return (1 * ~test).sum() == 0


def _holds_for_any(test: Term) -> Term | bool:
    if test.over is None:
        return test.value is None or bool(test.value)
    return (1 * test).sum() > 0


_COMPOSED: dict[str, Callable[..., Any]] = {
    "where": where,
    "clip": lambda x, low, high: apply("MIN", apply("MAX", x, low), high),
    "polyval": lambda factors, x: reduce(lambda total, c: total * x + c, factors),
    "interp": _interpolated,
    "log1p": lambda x: apply("LN", 1 + x),
    "expm1": lambda x: apply("EXP", x) - 1,
    "hypot": lambda x, y: (x**2 + y**2) ** 0.5,
    "square": lambda x: x**2,
    "cbrt": lambda x: apply("SIGN", x) * abs(x) ** (1 / 3),
    "ceil": lambda x: -apply("INT", -x),
    "arctan2": lambda y, x: apply("ATAN2", x, y),
    "all": _holds_for_all,
    "any": _holds_for_any,
    **{name: getattr(Term, name) for name in ("sum", "mean", "min", "max", "std")},
}


def numpy_operation(name: str, *args: Any, **options: Any) -> Any:
    if name in _COMPOSED:
        return _COMPOSED[name](*args, **options)
    if name in _UFUNCS and not options:
        return apply(_UFUNCS[name], *args)
    raise NoFormula(f"a spreadsheet has nothing like numpy's {name}")
