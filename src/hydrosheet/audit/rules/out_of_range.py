"""A right formula that is used where its law does not hold.

Why: the formula still gives a likely number. Each law states its own limits.
Example: Swamee-Jain at a Reynolds number of 900, where the flow is laminar.
Fix: none; the engineer chooses the law.
"""

from hydrosheet.audit.algebra.monomials import Monomial
from hydrosheet.audit.algebra.scope import Shift
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.readings import Factor, Limit, Reading
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.what_if import WhatIf


def check(examination: Examination) -> Judgments:
    for at, judgment in examination.judged.items():
        for reading in judgment.readings if judgment.verdict in ("ok", "variant") else ():
            limit = _limit(examination, reading, at) if reading.limit else None
            if limit and _is_used(examination, reading, at):
                message = f"{reading.title}: out of its range, since {limit.reason}"
                expected = _value(examination, reading, at, limit)
                yield (
                    at,
                    Judgment(
                        judgment.law, limit.verdict, message, expected, (reading, limit.verdict)
                    ),
                )


def _limit(examination: Examination, reading: Reading, at: Address) -> Limit | None:
    assert reading.limit
    sizes = {
        name: _size(examination, each, reading.shift_to(at))
        for name, each in reading.inputs.items()
    }
    values = {name: size for name, size in sizes.items() if size}
    if len(values) < len(sizes):
        return None
    if reading.result and not reading.friction:
        role, unit = reading.result
        values[role] = (examination.knowledge.evaluator.number(reading.node, at) or 0) * unit
    limit = reading.limit(values)
    is_chosen = limit and limit.is_a_choice and "IF" in examination.workbook.shapes[at].calls
    return None if is_chosen else limit


def _size(examination: Examination, quantity: Monomial, shift: Shift) -> float | None:
    """A cell at fault is taken as it should be, so that one mistake is told once."""
    spots = [atom.spot for atom in quantity.powers]
    source = examination.judged.get(spots[0].at(shift)) if len(spots) == 1 and spots[0] else None
    if source and source.verdict == "fault":
        return source.expected and abs(source.expected) * quantity.constant
    return quantity.size(examination.knowledge.evaluator, shift)


def _value(examination: Examination, reading: Reading, at: Address, limit: Limit) -> float | None:
    is_of_another = reading.friction and not isinstance(reading.detail, Factor)
    if limit.value is None or not reading.result or is_of_another:
        return None
    return examination.knowledge.value_with(at, {reading.node: limit.value / reading.result[1]})


def _is_used(examination: Examination, reading: Reading, at: Address) -> bool:
    """An IF, in this cell or in each that reads it, may pass the value over."""
    workbook, tried = examination.workbook, (0.0123, 45.6)
    values = {examination.knowledge.value_with(at, {reading.node: value}) for value in tried}
    readers = workbook.readers(at)
    if len(values) == 1 or not readers:
        return len(values) > 1
    trials = [WhatIf(workbook, {at: value}) for value in tried]
    trees = [(workbook.shapes[reader].tree, reader) for reader in readers[:20]]
    return any(len({trial.number(*tree) for trial in trials}) > 1 for tree in trees)


RULE = Rule("out_of_range", check)
