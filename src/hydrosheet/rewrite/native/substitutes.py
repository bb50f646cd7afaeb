"""The steps of a calculation that a spreadsheet takes in another way than the body does.

Each stands in for one function of `calc`, so every body that calls that function gets it.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from hydrosheet.calc.hydrology import gumbel, records
from hydrosheet.calc.pipes import friction, headloss, sizing, stock
from hydrosheet.calc.sewers import wall
from hydrosheet.calc.supply import lookups
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH
from hydrosheet.rewrite.native.terms import (
    PI,
    UNKNOWN,
    NoFormula,
    Operand,
    Term,
    aggregate,
    apply,
    leaf,
    listed,
    term,
    where,
)
from hydrosheet.rewrite.native.tracing import Trace, recording, require, stands_in_for, step, traced

_LN10 = leaf("verbatim", "LN(10)", math.log(10))
_SOLVED = 1e-11  # what may be left of a relative residual after the last step


def _log10(value: Operand) -> Term:
    return apply("LOG10", value)


@stands_in_for(friction.colebrook)
def _colebrook(reynolds: Operand, relative_roughness: Operand, constant: Operand = 3.7) -> Term:
    """Newton's method on x + 2 log(k/3.7D + 2.51 x/Re) = 0, where x = 1/√f."""
    at = f" at Re {reynolds:g}" if isinstance(reynolds, float) else ""
    reynolds, rough = term(reynolds), step("k/(3.7 D)", term(relative_roughness) / constant)
    x = step(f"1/√f{at} by Swamee-Jain", -2 * _log10(rough + 5.74 / reynolds**0.9))
    for number in (1, 2, 3):
        inside = rough + 2.51 * x / reynolds
        x = x - (x + 2 * _log10(inside)) / (1 + 2 * 2.51 / (_LN10 * reynolds * inside))
        step(f"1/√f{at}, Newton step {number}", x)
    return step(f"Colebrook's f{at}", 1 / x**2)


@stands_in_for(friction._colebrook_at_any_reynolds)
def _colebrook_at_any_reynolds(reynolds: Term, relative_roughness: Term, constant: Term) -> Term:
    """The same equation as a power of 10, which has no logarithm to fail in slow flow."""
    rough = relative_roughness / term(constant)
    x = step("1/√f in slow flow, start", apply("MAX", -2 * _log10(rough + 6.9 / reynolds), 0))
    for number in range(1, 7):
        power = 10 ** (-x / 2)
        x = x - (rough + 2.51 * x / reynolds - power) / (2.51 / reynolds + _LN10 / 2 * power)
        step(f"1/√f in slow flow, Newton step {number}", x)
    return 1 / x**2


@stands_in_for(friction.darcy_factor)
def _darcy_factor(reynolds: Term, relative_roughness: Term, constant: Operand = 3.7) -> Term:
    if reynolds.op == "+":  # a body keeps it from 0 where the water is still
        step("Re, for f", reynolds)
    turbulent = _colebrook(reynolds, relative_roughness, constant)
    bridge = traced(friction._bridge)(reynolds, relative_roughness, constant)[0]
    bridge = step("transitional f", where(reynolds < friction.TURBULENT_FROM, bridge, UNKNOWN))
    slow = where(reynolds <= friction.LAMINAR_BELOW, 64 / reynolds, bridge)
    return where(reynolds >= friction.TURBULENT_FROM, turbulent, slow)


@stands_in_for(vars(wall.Wall)["laws"].fget)
def _laws_of_wall(given: Any) -> Term:
    coefficients = given.n, given.roughness, given.gamma
    return sum((where(each > 0, 1, 0) for each in coefficients), term(0))


def _trial(function: Callable[..., Any], *args: Any) -> Term:
    """A value on the way to a root, which need not be one that the function allows."""
    with recording(Trace()):
        return term(function(*args))


def _by_secants(loss: Callable[[Term], Term], target: Term, start: Term, power: float) -> Term:
    """Where a loss that goes nearly as a power of its argument reaches the target."""
    x, slope = start, term(power)
    gap = step("ln(loss/target) at the start", apply("LN", _trial(loss, x) / target))
    for number in range(1, 9):
        earlier, earlier_gap = x, gap
        x = step(f"secant step {number}", x * apply("EXP", -gap / slope))
        gap = step(f"ln(loss/target) {number}", apply("LN", _trial(loss, x) / target))
        secant = (gap - earlier_gap) / apply("LN", x / earlier)
        slope = step(f"exponent {number}", where(abs(earlier_gap) < _SOLVED, power, secant))
    require((target == 0) | apply("IFERROR", abs(gap) < _SOLVED, False))
    return x


def _flow(head: Term, diameter: Term, loss: Callable[[Term], Term], power: Operand | None) -> Term:
    """`power` is that of the flow in the loss, if the loss goes exactly as one."""
    if power is None:
        start = step("flow at 1 m/s", PI / 4 * diameter**2, FLOW)
        size = where(head == 0, 0, _by_secants(loss, abs(head), start, 2))
    else:
        resistance = step("loss at 1 m³/s", _trial(loss, term(1)), LENGTH)
        size = (abs(head) / resistance) ** (1 / term(power))
    require(size <= traced(sizing.greatest_flow)(diameter))
    return apply("SIGN", head) * size


def _diameter(head: Term, flow: Term, loss: Callable[[Term], Term], power: Operand | None) -> Term:
    if power is None:
        start = step("diameter at 1 m/s", (4 * flow / PI) ** 0.5, DIAMETER)
        diameter = _by_secants(loss, head, start, -5)
    else:
        unit_loss = step("loss in a pipe of 1 m", _trial(loss, term(1)), LENGTH)
        diameter = (unit_loss / head) ** (1 / term(power))
    low, high = sizing.PIPE_DIAMETER.limits
    require((diameter >= low) & (diameter <= high))
    loss(diameter)  # for what it requires
    return diameter


def _exact(power: Operand, minor_k: Operand) -> Operand | None:
    """A minor loss goes by other powers than friction does."""
    return power if term(minor_k).value == 0 else None


@stands_in_for(sizing.flow_darcy)
def _flow_darcy(head: Term, diameter: Term, *rest: Any) -> Term:
    law = traced(headloss.headloss_darcy)
    return _flow(head, diameter, lambda flow: law(flow, diameter, *rest), 2)


@stands_in_for(sizing.flow_dw)
def _flow_dw(head: Term, diameter: Term, *rest: Any) -> Term:
    law = traced(headloss.headloss_dw)
    traced(headloss.relative_roughness)(rest[1], diameter)  # for what it requires
    return _flow(head, diameter, lambda flow: law(flow, diameter, *rest), None)


@stands_in_for(sizing.diameter_dw)
def _diameter_dw(flow: Term, head: Term, *rest: Any) -> Term:
    law = traced(headloss.headloss_dw)
    return _diameter(head, flow, lambda diameter: law(flow, diameter, *rest), None)


@stands_in_for(sizing.flow_hw)
def _flow_hw(head: Term, diameter: Term, *rest: Any) -> Term:
    law, (_, _, minor_k, _, flow_exponent, *_) = traced(headloss.headloss_hw), rest
    power = _exact(flow_exponent, minor_k)
    return _flow(head, diameter, lambda flow: law(flow, diameter, *rest), power)


@stands_in_for(sizing.diameter_darcy)
def _diameter_darcy(flow: Term, head: Term, *rest: Any) -> Term:
    law, (_, _, _, minor_k, *_) = traced(headloss.headloss_darcy), rest
    return _diameter(head, flow, lambda diameter: law(flow, diameter, *rest), _exact(5, minor_k))


@stands_in_for(sizing.diameter_hw)
def _diameter_hw(flow: Term, head: Term, *rest: Any) -> Term:
    law, (_, _, minor_k, _, _, diameter_exponent, *_) = traced(headloss.headloss_hw), rest
    power = _exact(diameter_exponent, minor_k)
    return _diameter(head, flow, lambda diameter: law(flow, diameter, *rest), power)


@stands_in_for(records.check_record)
def _check_record(sample: Term) -> None:
    """Its values differ, and none is a row of nines that stands for a missing year."""
    require((sample.min() < sample.max()) & (sample.count() <= records.LONGEST_RECORD))
    high, low, small_low = (
        apply("ISNUMBER", apply("MATCH", sample, listed(codes), 0))
        for codes in (records._NINES, [-n for n in records._NINES], (-9, -9.9, -9.99))
    )
    rest = apply("IF", apply("ISNUMBER", sample) * (1 * high + low + small_low == 0), sample)
    largest = step("largest value that is no code", aggregate("MAX", rest))
    smallest = step("smallest value that is no code", aggregate("MIN", rest))
    coded = 1 * low + small_low * (smallest >= 0) + high * (sample >= 5 * largest)
    missing = step("codes for a missing year", aggregate("SUMPRODUCT", coded))
    require((missing == 0) | (step("median of the rest", aggregate("MEDIAN", rest)) <= 0))


@stands_in_for(gumbel.fit)
def _gumbel_fit(sample: Term, method: str) -> tuple[Term, Term]:
    _check_record(sample)
    mean, deviation = step("mean", sample.mean()), step("standard deviation", sample.std(ddof=1))
    if method == "mle":
        location, scale = _by_likelihood(sample, deviation)
    elif method == "finite":
        variates = -apply("LN", -apply("LN", _ranks(sample) / (sample.count() + 1)))
        variates = _for_each_rank(sample, variates)
        scale = deviation / step("Sn", aggregate("STDEVP", variates))
        location = mean - step("Yn", aggregate("AVERAGE", variates)) * scale
    elif method == "lmoments":
        weights = (2 * _ranks(sample) - sample.count() - 1) / (sample.count() - 1)
        weighted = _for_each_rank(sample, weights * apply("SMALL", sample, _ranks(sample)))
        scale = step("second L-moment", aggregate("AVERAGE", weighted)) / leaf("verbatim", "LN(2)")
        location = mean - np.euler_gamma * scale
    elif method == "moments":
        scale = leaf("verbatim", "SQRT(6)") / PI * deviation
        location = mean - np.euler_gamma * scale
    else:
        raise NoFormula(f"the method {method} has none")
    fitted: Any = gumbel.Fit
    return fitted(step("location", location), step("scale", scale))


def _ranks(sample: Term) -> Term:
    """1, 2, 3 and so on, one for each cell of a row or a column."""
    places = apply("ROW", sample) + apply("COLUMN", sample)
    return places - aggregate("MIN", places) + 1


def _for_each_rank(sample: Term, value: Term) -> Term:
    """A sample with gaps has fewer ranks than cells."""
    return apply("IF", _ranks(sample) <= sample.count(), value)


def _by_likelihood(sample: Term, deviation: Term) -> tuple[Term, Term]:
    """Newton's method on α − mean(x) + Σ x w / Σ w = 0, with w = exp(−x/α)."""
    lowest = step("smallest value", sample.min())
    excess, scale = sample - lowest, step("scale by moments", 6**0.5 / math.pi * deviation)
    for number in range(1, 8):
        weights = apply("EXP", -excess / scale)
        total = step(f"Σw {number}", weights.sum())
        first = step(f"Σxw/Σw {number}", (excess * weights).sum() / total)
        spread = (excess**2 * weights).sum() / total - first**2
        change = (scale - (sample.mean() - lowest) + first) / (1 + spread / scale**2)
        scale = step(f"scale, Newton step {number}", scale - change)
    require(abs(change / scale) < _SOLVED**0.5)
    return lowest - scale * apply("LN", apply("EXP", -excess / scale).mean()), scale


@stands_in_for(stock.stock_diameter)
def _stock_diameter(diameter: Term, series: str, sizes: Term | None) -> Term:
    needed = diameter * (1 - 1e-12)
    if sizes is None:
        descending = listed(stock.STOCK[series][::-1])
        require(needed <= stock.STOCK[series][-1])
        return apply("INDEX", descending, apply("MATCH", needed, descending, -1))
    largest = sizes.max()
    require(needed <= largest)
    return where(sizes >= needed, sizes, largest).min()


@stands_in_for(lookups.curve_value)
def _curve_value(known_x: Term, known_y: Term, x: Term) -> Term:
    first, last = step("first x", known_x.min()), step("last x", known_x.max())
    rounding = 1e-12 * (last - first)
    require((x >= first - rounding) & (x <= last + rounding))
    places = aggregate("FREQUENCY", known_x, known_x)
    require(aggregate("MAX", places) == 1)
    below = step("x below", where(known_x <= x, known_x, first).max())
    above = step("x above", where(known_x >= x, known_x, last).min())
    low = step("y below", where(known_x == below, known_y, 0).sum())
    high = step("y above", where(known_x == above, known_y, 0).sum())
    return where(above == below, low, low + (high - low) * (x - below) / (above - below))
