"""Running the unchanged body of a calculation on terms.

The body runs as a copy whose global names are bound anew: `require` and `step` record, `math`
works on terms, and a function with a substitute gives way to it. The originals are not touched.
"""

import builtins
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

import numpy as np

from hydrosheet.calc.common import named_tables
from hydrosheet.core import working
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.rewrite.native.terms import PI, Term, apply, numpy_operation, term

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_CALCULATIONS = "hydrosheet.calc."
_FROM_MATH = {
    **{name: name for name in ("sqrt", "log", "log10", "exp", "sin", "cos", "tan", "radians")},
    **{"asin": "arcsin", "acos": "arccos", "atan": "arctan"},
}


@dataclass
class Trace:
    """What a body demands of its arguments, and what it calls its steps, by a term's id.

    `entries` are the names in the tables in which it looked one up.
    """

    conditions: list[Term] = field(default_factory=list)
    names: dict[int, tuple[Term, str]] = field(default_factory=dict)
    entries: list[str] = field(default_factory=list)


_current: ContextVar[Trace] = ContextVar("trace")
_STAND_INS: dict[int, Any] = {id(math.pi): PI}  # by the id of what they stand in for
_NAMESPACES: dict[str, dict[str, Any]] = {}


@contextmanager
def recording(trace: Trace) -> Iterator[Trace]:
    token = _current.set(trace)
    try:
        with working.listening(working.SILENT), np.errstate(all="ignore"):
            yield trace
    finally:
        _current.reset(token)


def stands_in_for(original: Callable[..., Any]) -> Callable[[F], F]:
    """Have traced bodies call the decorated function in place of `original`."""

    def register(substitute: F) -> F:
        _STAND_INS[id(original)] = substitute
        return substitute

    return register


@stands_in_for(working.require)
def require(holds: Any, *_: Any, **__: Any) -> None:
    is_one_row = isinstance(holds, Term) and holds.over is None
    _current.get().conditions.append(holds if is_one_row else term(np.all(holds)))


@stands_in_for(working.step)
def step(name: str, value: T, quantity: Quantity = NUMBER) -> T:
    if isinstance(value, Term):
        _current.get().names.setdefault(id(value), (value, quantity.heading(name)))
    return value


@stands_in_for(named_tables.figure)
def _figure(what: str, name: str, entries: Any, *args: Any, **options: Any) -> float:
    _current.get().entries += named_tables.names(entries)
    return named_tables.figure(what, name, entries, *args, **options)


@stands_in_for(working.caution)
def _caution(*_: Any, **__: Any) -> None:
    """A plain formula has nowhere to show a warning."""


def traced(original: Any) -> Any:
    """What a traced body sees under a name that means `original`."""
    if id(original) in _STAND_INS:
        return _STAND_INS[id(original)]
    if original is math:
        return SimpleNamespace(**{name: traced(each) for name, each in vars(math).items()})
    if not str(getattr(original, "__module__", "")).startswith(_CALCULATIONS):
        return original
    if isinstance(original, FunctionType):
        return copy_of(original)
    if isinstance(original, type) and issubclass(original, tuple):
        members = vars(original).items()
        methods = {k: traced(v) for k, v in members if isinstance(v, FunctionType) and k[0] != "_"}
        properties = {k: property(traced(v.fget)) for k, v in members if isinstance(v, property)}
        return type(original.__name__, (original,), methods | properties)
    return original


def copy_of(function: Any) -> Callable[..., Any]:
    """The function's own body, ready for terms, even if it has a substitute."""
    names = function.__globals__
    if names["__name__"] not in _NAMESPACES:
        _NAMESPACES[names["__name__"]] = namespace = dict(_BUILT_INS)
        namespace |= {name: traced(value) for name, value in names.items()}
    namespace = _NAMESPACES[names["__name__"]]
    copy = FunctionType(
        function.__code__, namespace, None, function.__defaults__, function.__closure__
    )
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _on_terms(plain: Callable[..., Any], symbolic: Callable[..., Any]) -> Callable[..., Any]:
    def either(*args: Any, **options: Any) -> Any:
        has_terms = any(isinstance(arg, Term) for arg in args)
        return (symbolic if has_terms else plain)(*args, **options)

    return either


def _as_numpy(name: str) -> Callable[..., Any]:
    return lambda *args: numpy_operation(name, *args)


_BUILT_INS = {
    "len": _on_terms(builtins.len, Term.count),
    "max": _on_terms(builtins.max, lambda a, b, *more: apply("MAX", a, b, *more)),
    "min": _on_terms(builtins.min, lambda a, b, *more: apply("MIN", a, b, *more)),
}
_STAND_INS |= {
    id(getattr(math, name)): _on_terms(getattr(math, name), _as_numpy(as_in_numpy))
    for name, as_in_numpy in _FROM_MATH.items()
}
