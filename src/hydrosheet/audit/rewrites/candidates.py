"""The calls that could stand for a recognised formula. The proof chooses among them."""

from collections.abc import Iterator
from itertools import product

from hydrosheet.audit.algebra.monomials import Atom, Monomial
from hydrosheet.audit.algebra.text import Lacking, Text, filled, own_nodes, reference
from hydrosheet.audit.laws.caquot import Caquot
from hydrosheet.audit.matching.constants import Match
from hydrosheet.audit.readings import Calls, Factor, Reading
from hydrosheet.audit.rewrites.operands import Choice, Pieces
from hydrosheet.audit.rewrites.products import AsCall
from hydrosheet.core.quantities import UNIT_SETS
from hydrosheet.formulas.tree import Address, CellRef, Function, Minus, Name, Node, Power, Product

SIGNS = ("{}", "ABS({})", "-{}", "-ABS({})")
_MOST_LISTED = 12


def choices(reading: Reading, sign: str) -> list[Choice]:
    detail, regimes = reading.detail, (False, True) if reading.friction else (False,)
    if isinstance(detail, Match):
        return [Choice(sign, *way) for way in product((False, True), UNIT_SETS, range(2), regimes)]
    if isinstance(detail, Factor):
        return [Choice(sign, turbulent=each) for each in regimes]
    if sign != SIGNS[0]:
        return []
    if isinstance(detail, Caquot):
        return [Choice(sign, *way) for way in product((False, True), UNIT_SETS)]
    return [Choice(option=option) for option in range(_MOST_LISTED)]


def call_text(reading: Reading, at: Address, choice: Choice) -> str | None:
    """What could stand for the reading's part of the formula in a cell; None if nothing can."""
    pieces, detail = Pieces(reading, at, choice), reading.detail
    try:
        if isinstance(detail, Match):
            return str(_with_switches(pieces, detail, AsCall(pieces, detail).text()))
        if isinstance(detail, Factor) and reading.friction:
            share, power = detail
            call = pieces.friction_call(reading.friction)
            return choice.sign.format(Text(share).times(call, power))
        if isinstance(detail, Caquot):
            return str(_caquot(pieces, detail))
    except Lacking:
        return None
    if isinstance(detail, Calls):
        listed = [*detail.texts, *_with_variate(reading, at)]
    else:
        listed = list(_elongation_factors(reading, at)) if reading.law == "caquot" else []
    return listed[choice.option] if choice.option < len(listed) else None


def plain_text(reading: Reading, at: Address) -> str | None:
    """The right formula with no call, for a fault that no function of ours can mend."""
    detail = reading.detail
    if reading.mended:
        return reading.mended.written(at)
    if isinstance(detail, Match):
        if reading.share or (detail.missing and not detail.missing.atom):
            return None
        powers = {term.atom: term.power for term in detail.terms if term.atom}
        powers |= {detail.extra: detail.monomial.powers[detail.extra]} if detail.extra else {}
        detail = Monomial(powers, [(detail.right_constant(), 1)])
    if not isinstance(detail, Monomial):
        return None
    try:
        return str(Pieces(reading, at, Choice(turbulent=True)).product(detail))
    except Lacking:
        return None


def _with_switches(pieces: Pieces, match: Match, call: Text) -> Text:
    """Keep a factor such as IF(way="CW",1,-1), or the SIGN of a cell that is no argument."""
    node, shape = pieces.reading.node, pieces.reading.scope.workbook.shapes[pieces.at]
    kept = {atom.node.bare() for atom in match.monomial.powers}
    factors = node.args if isinstance(node, Product) and node in own_nodes(shape.tree) else ()
    for factor in factors if "ABS" in pieces.choice.sign else ():
        if factor.bare().is_call("IF", "SIGN") and factor.bare() not in kept:
            size = pieces.reading.scope.evaluator.number(factor, pieces.at)
            if size in (-1, 0, 1):
                call = Text.of(shape.written(pieces.at, factor)).times(call)
    return call


def _caquot(pieces: Pieces, found: Caquot) -> Text:
    units = pieces.choice.units
    per_call = {"SI": 1, "L/s": 1000, "m3/h": 3600}.get(units)
    if per_call is None:
        raise Lacking
    slope, runoff, area = (Text(unit).times(pieces.size(atom)) for atom, unit in found.inputs)
    a = pieces.size(found.a) if isinstance(found.a, Atom) else f"{found.a:.5g}"
    b = reference(found.b_cell, pieces.shift, pieces.at[0]) if found.b_cell else f"{found.b:g}"
    call = (
        f"CAQUOT_Q({area},{slope},{runoff},{a},{b}" + ("" if units == "SI" else f',"{units}"') + ")"
    )
    return Text.of(call, found.per_flow_unit / per_call).times(_further_factors(pieces, found))


def _further_factors(pieces: Pieces, found: Caquot) -> Text:
    """What multiplies Caquot's flow, such as (M/2)^p: as the user wrote it, where that can be."""
    node, shape = pieces.reading.node, pieces.reading.scope.workbook.shapes[pieces.at]
    further = found.monomial.without(*found.own.powers).powers
    if not pieces.choice.through_helpers and isinstance(node, Product):
        total, nodes = Text(1), {atom.node for atom in further}
        for factor, power in zip(node.args, node.powers, strict=True):
            if nodes.intersection(own_nodes(factor)):
                total = total.times(Text.of(shape.written(pieces.at, factor)), power)
        return total
    return pieces.product(Monomial(further)).times(Text(found.elongation_constant), -1)


def _elongation_factors(reading: Reading, at: Address) -> Iterator[str]:
    """(M/2)^p as a call, with each cell behind the exponent that could be Montana's b."""
    workbook, node = reading.scope.workbook, reading.node
    if len(node.args) != 2 or not isinstance(node, Power | Function):
        return
    half, exponent = (arg.bare() for arg in node.args)
    if not isinstance(half, Product) or half.powers != (1, -1):
        return
    elongation, origin = workbook.shapes[at].written(at, half.args[0]), reading.scope.origin
    spots = [origin.reaching(each.cell) for each in exponent.walk() if isinstance(each, CellRef)]
    for spot in spots:
        if len(spots) < _MOST_LISTED and (shape := workbook.shapes.get(spot.at())):
            spots += map(spot.reaching, shape.cells)
        if 0.25 < abs(workbook.number(spot.at()) or 0) < 0.95:
            b = reference(spot, reading.shift_to(at), at[0])
            for method in ("", ',"desbordes"'):
                yield f"CAQUOT_CORRECTION({elongation},{b}{method})"


def _with_variate(reading: Reading, at: Address) -> Iterator[str]:
    """The formula with a call for an LN(LN(T/(T-1))) in it, which is minus the reduced variate."""
    shape, site = reading.scope.workbook.shapes[at], reading.node
    for node in own_nodes(site):
        inner = node.args[0].bare() if node.is_call("LN") else node
        inner = inner.args[0].bare() if isinstance(inner, Minus) else inner
        cells = [each for each in own_nodes(inner) if isinstance(each, CellRef | Name)]
        if not (node.is_call("LN") and inner.is_call("LN") and cells):
            continue
        head, tail = _negated(shape.text, site, node), shape.text[node.end : site.end]
        frequency = shape.text[cells[0].start : cells[0].end]
        for given in ("", ',"non_exceedance"', ',"exceedance"'):
            text = f"{head}GUMBEL_VARIATE({frequency}{given}){tail}"
            yield filled(text, shape.home, at)


def _negated(text: str, site: Node, factor: Node) -> str:
    """The site's text up to a factor, with the sign of that factor's term turned."""
    terms = (n for n in own_nodes(site) if isinstance(n, Product) and factor in n.args)
    start = next(terms, factor).start
    before, term = text[site.start : start].rstrip(), text[start : factor.start]
    sign = before[-1:]
    if sign == "+":
        return f"{before[:-1]}-{term}"
    if sign == "-":
        is_binary = before[:-1].rstrip()[-1:] not in ("", *"(,*/^+-")
        return before[:-1] + ("+" if is_binary else "") + term
    return f"{before}-{term}"
