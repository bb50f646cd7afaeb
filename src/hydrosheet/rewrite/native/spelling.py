"""A form as the text of one formula, or of a row of steps. Arguments stand as {name}."""

import math
from collections import Counter
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hydrosheet.rewrite.native.forms import Form
from hydrosheet.rewrite.native.terms import COMPARISONS, Term

NO_VALUE = '"n/a"'  # of a step that cannot be worked out, as in a row that is not in use

_BINDING = {**dict.fromkeys(COMPARISONS, 1), "+": 2, "-": 2, "minus": 2, "*": 3, "/": 3, "^": 4}
_WHOLE = 9  # the binding of what never needs brackets
_WORTH_A_STEP = 32  # characters, of a part that is used more than once
_LONGEST_STEP = 600
# These would take a step's "n/a" for a value, or pass over it.
_LAX = {*COMPARISONS, "MAX", "MIN", "MEDIAN"}


class Step(NamedTuple):
    """`formula` refers to the steps before it as {step1}, {step2} and so on."""

    heading: str
    formula: str
    is_array: bool


class _TooLong(Exception):
    pass


class _Speller:
    def __init__(self, longest: float = math.inf) -> None:
        self.longest = longest
        self.steps: dict[int, str] = {}  # by a term's id

    def text(self, term: Term, binding: int = 0) -> str:
        """With brackets, if it binds less tightly than `binding`."""
        if id(term) in self.steps:
            return self.steps[id(term)]
        text, own = self._spelt(term)
        if len(text) > self.longest:
            raise _TooLong
        return f"({text})" if own < binding else text

    def _spelt(self, term: Term) -> tuple[str, int]:
        if term.op in ("cell", "range"):
            return f"{{{term.text}}}", _WHOLE
        if not term.args:
            text = term.text if term.op == "verbatim" else constant(term.value)
            binding = 2 if text[0] == "-" else 3 if text[0].isdigit() and "/" in text else _WHOLE
            return text.replace("{", "{{").replace("}", "}}"), binding
        if term.op == "minus":
            # Excel reads -x^2 as (-x)^2.
            return "-" + self._leading(term.args[0], _WHOLE if _starts_with_power(term) else 3), 2
        if term.op not in _BINDING:
            return f"{term.op}({','.join(self._operand(term, a, 0) for a in term.args)})", _WHOLE
        binding, (left, right) = _BINDING[term.op], term.args
        if term.op == "^" or term.op in COMPARISONS:
            sides = (self._operand(term, side, binding + 1) for side in term.args)
            return term.op.join(sides), binding
        first = self._leading(left, binding)
        second = self.text(right, binding if term.op in "+*" else binding + 1)
        sign = "" if term.op == "+" and second[0] == "-" else term.op
        return first + sign + second, 2 if first[0] == "-" else binding

    def _leading(self, term: Term, binding: int) -> str:
        """A sign in front of a product needs no brackets."""
        is_signed = term.op in ("minus", "constant", "*", "/") and binding == 3
        return self.text(term, 2 if is_signed else binding)

    def _operand(self, parent: Term, term: Term, binding: int) -> str:
        if parent.op in _LAX and term.over is None and self._may_be_no_value(term):
            return f"1*{self.text(term, 4)}"
        return self.text(term, 0 if parent.op in COMPARISONS and not term.args else binding)

    def _may_be_no_value(self, term: Term) -> bool:
        if id(term) in self.steps:
            return True
        return term.op == "IF" and any(map(self._may_be_no_value, term.args[1:]))


def _starts_with_power(term: Term) -> bool:
    first = term.args[0]
    return first.op == "^" or (first.op in ("*", "/") and _starts_with_power(first))


def constant(value: float | str | bool) -> str:
    """
    >>> constant(2 / 3), constant(1.852 - 1), constant('a "b"')
    ('2/3', '0.852', '"a ""b\"""')
    """
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if not math.isfinite(value):
        return "#NUM!"
    digits, fraction = f"{value + 0.0:.15G}", Fraction(value).limit_denominator(64)
    return str(fraction) if len(digits) > 12 and float(fraction) == value else digits


def _needs_array_entry(term: Term, steps: dict[int, str]) -> bool:
    """Whether it works on a range element by element, other than in SUMPRODUCT."""
    if id(term) in steps:
        return False
    is_own = term.op == "FREQUENCY" or (term.op in ("IF", "ROW") and term.over is not None)
    return is_own or any(_needs_array_entry(arg, steps) for arg in term.args)


@lru_cache(maxsize=4096)
def in_one_formula(form: Form, longest: int) -> str | None:
    """None if that takes an array formula, or more than about `longest` characters."""
    try:
        text = _Speller(longest).text(form.result)
    except _TooLong:
        return None
    return None if _needs_array_entry(form.result, {}) else text


@lru_cache(maxsize=4096)
def in_steps(form: Form) -> tuple[Step, ...]:
    """The steps that the body names, and those that are used again. The result is the last."""
    parts = list(form.result.parts())
    uses = Counter(id(arg) for part in parts for arg in part.args)
    speller, steps = _Speller(), list[Step]()
    for part in parts:
        is_result = part is form.result
        if not is_result and (not part.args or not _is_one_number(part)):
            continue
        text = speller.text(part)
        _, heading = form.names.get(id(part), (part, ""))
        worth = _WORTH_A_STEP if uses[id(part)] > 1 else _LONGEST_STEP
        if is_result or heading or len(text) > worth:
            heading = "result" if is_result else heading or "part"
            is_array = _needs_array_entry(part, speller.steps)
            steps.append(Step(heading, f"IFERROR({text},{NO_VALUE})", is_array))
            speller.steps[id(part)] = f"{{step{len(steps)}}}"
    return tuple(steps)


def _is_one_number(term: Term) -> bool:
    is_test = term.is_logical or term.op == "IFERROR"
    return term.over is None and not is_test and term.op != "FREQUENCY"
