"""The formulas that a formula may have been meant to be, but for one slip."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from itertools import combinations
from typing import NamedTuple

from hydrosheet.audit.algebra.monomials import has_cells, near
from hydrosheet.formulas.tree import CellRef, Group, Name, Node, Power, Product, Sum

_EXPONENTS = {
    **{"0.5": 0.5, "(2/3)": 2 / 3, "(3/8)": 3 / 8, "(4/3)": 4 / 3, "(8/3)": 8 / 3, "0.2": 0.2},
    **{"1.852": 1.852, "4.871": 4.871, "0.54": 0.54, "0.38": 0.38, "(1/4.871)": 1 / 4.871, "2": 2},
}
_SIMPLE_EXPONENTS = {"0.5": 0.5, "(1/3)": 1 / 3, "(2/3)": 2 / 3, "1.5": 1.5, "2": 2, "3": 3}
_BRACKET = "a bracket is missing"


class Slip(Enum):
    """In the order in which they are tried."""

    INVERSE = "a quotient is upside down"
    BRACKET = "a bracket is misplaced"
    ROOT = "a square root is missing"
    POWER = "an exponent is wrong"
    SIGN = "a sign is wrong"
    FACTOR = "a factor of 2 is wrong"
    NUMBER = "a constant is mistyped"
    HALF = "a quantity is taken for its half"
    SWAP = "two cells have changed places"
    CELL = "it reads a neighbour's cell"


class Edit(NamedTuple):
    """The text of a site with one change, and the slip that the change would fix."""

    text: str
    slip: Slip
    words: str


class Site:
    """A part of a formula's text, in which one change at a time is made."""

    def __init__(self, text: str, node: Node) -> None:
        self.text, self.node = text, node
        self.nodes = list(_own_nodes(node))
        self.products = [each for each in self.nodes if isinstance(each, Product)]
        self.sums = [each for each in self.nodes if isinstance(each, Sum)]
        self.powers = [each for each in self.nodes if _is_power(each)]
        self.cells = [each for each in self.nodes if isinstance(each, CellRef | Name)]

    def of(self, first: Node, last: Node | None = None) -> str:
        return self.text[first.start : (last or first).end]

    def changed(self, *changes: tuple[int, int, str]) -> str:
        text, end = "", self.node.start
        for start, stop, new in sorted(changes):
            text, end = text + self.text[end:start] + new, stop
        return text + self.text[end : self.node.end]

    def edit(self, first: Node, last: Node, pattern: str, slip: Slip, words: str = "") -> Edit:
        """With the text from `first` to `last` put into a pattern such as "SQRT({})"."""
        new = pattern.replace("{}", self.of(first, last))
        return Edit(self.changed((first.start, last.end, new)), slip, words or slip.value)


def of_a_product(text: str, node: Node) -> list[Edit]:
    """The slips that are looked for in a product of powers.

    >>> from hydrosheet.formulas.parser import parse
    >>> text = "4*Q/PI()*D^2"
    >>> of_a_product(text, parse(text, lambda token: Node()))[0].text
    '4*Q/(PI()*D^2)'
    """
    site = Site(text, node)
    return [*_turned(site), *_bracketed(site), *_near_exponents(site), *_rooted(site)]


def of_any_formula(
    text: str, node: Node, slips: Iterable[Slip], numbers: Iterable[float] = ()
) -> Iterator[Edit]:
    """`numbers` are the law's own constants."""
    site = Site(text, node)
    makers: dict[Slip, tuple[Callable[[Site], Iterator[Edit]], ...]] = {
        Slip.INVERSE: (_turned, _other_operator),
        Slip.BRACKET: (_bracketed, _sum_bracketed, _root_moved),
        Slip.ROOT: (_rooted, _root_of_a_part),
        Slip.POWER: (_other_power,),
        Slip.SIGN: (_other_sign,),
        Slip.FACTOR: (_doubled,),
        Slip.NUMBER: (lambda site: _retyped(site, numbers),),
        Slip.HALF: (_halved,),
        Slip.SWAP: (_swapped,),
    }
    for slip in Slip:
        for maker in makers.get(slip, ()) if slip in slips else ():
            yield from maker(site)


def _own_nodes(node: Node) -> Iterator[Node]:
    """Those that are written in this formula, and not in the definition of a name."""
    yield node
    for arg in node.args if not isinstance(node, Name) else ():
        yield from _own_nodes(arg)


def _is_power(node: Node) -> bool:
    return isinstance(node, Power) or (node.is_call("POWER") and len(node.args) == 2)


def _turned(site: Site) -> Iterator[Edit]:
    for base in (power.args[0] for power in site.powers):
        inside = base.bare()
        is_quotient = isinstance(inside, Product) and inside.powers == (1, -1)
        if isinstance(base, Group) and is_quotient and all(map(has_cells, inside.args)):
            above, below = map(site.of, inside.args)
            yield site.edit(inside, inside, f"{below}/{above}", Slip.INVERSE)


def _other_operator(site: Site) -> Iterator[Edit]:
    for node in site.products:
        for before, arg, power in zip(node.args, node.args[1:], node.powers[1:], strict=False):
            does, should = ("multiplies", "divide") if power > 0 else ("divides", "multiply")
            text = site.changed((before.end, arg.start, "/" if power > 0 else "*"))
            if has_cells(arg):
                yield Edit(text, Slip.INVERSE, f"it {does} where it should {should}")


def _bracketed(site: Site) -> Iterator[Edit]:
    for node in site.products:
        args, powers = node.args, node.powers
        for at, arg in enumerate(args):
            lasts = range(len(args) - 1, at, -1) if powers[at] < 0 else ()
            for last in lasts:  # a/b*c for a/(b*c), and a/b/c for a/(b/c)
                if powers[at + 1] > 0 or last == at + 1:
                    yield site.edit(arg, args[last], "({})", Slip.BRACKET, _BRACKET)
            if isinstance(arg, Power):
                yield from _around_a_power(site, node, at)


def _around_a_power(site: Site, product: Product, at: int) -> Iterator[Edit]:
    args, powers = product.args, product.powers
    base, exponent = args[at].args
    if at + 1 < len(args) and powers[at + 1] < 0:  # R^2/3
        below = args[at + 1]
        if below.is_number and exponent.is_number and below.number != exponent.number:
            yield site.edit(exponent, below, "({})", Slip.BRACKET, _BRACKET)
    if at and (powers[at] < 0 or powers[at - 1] > 0):  # Q/C^1.852, and D/1000^5
        yield site.edit(args[at - 1], base, "({})", Slip.BRACKET, _BRACKET)


def _sum_bracketed(site: Site) -> Iterator[Edit]:
    """a+b*c for (a+b)*c, a/b+c for a/(b+c), and the other way about."""
    for node in site.sums:
        for at, term in enumerate(node.args):
            factors = term.args if isinstance(term, Product) else ()
            for factor in factors[:-1] if at else ():
                yield site.edit(node.args[0], factor, "({})", Slip.BRACKET, _BRACKET)
            for factor in factors[1:] if at + 1 < len(node.args) else ():
                yield site.edit(factor, node.args[-1], "({})", Slip.BRACKET, _BRACKET)
    for product in site.products:
        for arg in product.args:
            if isinstance(arg, Group) and isinstance(arg.args[0], Sum):
                yield site.edit(arg, arg, site.of(arg.args[0]), Slip.BRACKET)


def _root_moved(site: Site) -> Iterator[Edit]:
    """SQRT(a)*b for SQRT(a*b), and the other way about."""
    words = "the square root covers the wrong terms"
    for node in site.products:
        for at, arg in enumerate(node.args):
            for last in node.args[at + 1 :] if arg.is_call("SQRT") and arg.args else ():
                rest = site.text[arg.end : last.end]
                yield site.edit(
                    arg, last, f"SQRT({site.of(arg.args[0])}{rest})", Slip.BRACKET, words
                )
    for root in (node for node in site.nodes if node.is_call("SQRT") and node.args):
        inside = root.args[0]
        for last in inside.args[:-1] if isinstance(inside, Product) else ():
            new = f"(SQRT({site.of(inside.args[0], last)}){site.text[last.end : inside.end]})"
            yield site.edit(root, root, new, Slip.BRACKET, words)


def _rooted(site: Site) -> Iterator[Edit]:
    whole = site.node.bare()
    if whole not in site.products:
        return
    ends = [whole.args[-1]]
    if whole.args[-1].is_number:  # before a change of unit
        ends.append(whole.args[-2])
    for last in ends:
        yield site.edit(whole.args[0], last, "SQRT({})", Slip.ROOT)
    for arg in whole.args:
        if isinstance(arg, Group) and isinstance(arg.bare(), Product) and has_cells(arg):
            yield site.edit(arg, arg, "SQRT{}", Slip.ROOT)


def _root_of_a_part(site: Site) -> Iterator[Edit]:
    """Never of what is squared: there it is the power that is extra."""
    squared = [node.args[0] for node in site.powers if node.args[1].bare().number == 2]
    for node in site.nodes:
        if isinstance(node, Group) and has_cells(node) and node not in squared:
            yield site.edit(node, node, "SQRT{}", Slip.ROOT)
    for cell in site.cells:
        if cell not in squared:
            yield site.edit(cell, cell, "SQRT({})", Slip.ROOT)


def _near_exponents(site: Site) -> Iterator[Edit]:
    for base, exponent in (node.args for node in site.powers):
        inside, power = base.bare(), exponent.number
        if power is None or not has_cells(inside) or isinstance(inside, Sum):
            continue
        cells = sum(map(has_cells, inside.args)) if isinstance(inside, Product) else 1
        is_known = any(near(power, value, 0.0105) for value in _EXPONENTS.values())
        for written, value in _EXPONENTS.items() if cells > 1 or not is_known else ():
            if 0.7 < power / value < 1.4 and not near(power, value, 0.0105):
                words = f"the exponent {power:g} should be {written.strip('()')}"
                yield site.edit(exponent, exponent, written, Slip.POWER, words)


def _other_power(site: Site) -> Iterator[Edit]:
    """An exponent such as 1.522 is someone's own, and is left alone."""
    raised = [node.args[0] for node in site.powers]
    for node in site.powers:
        base, exponent = node.args
        if has_cells(exponent) or not has_cells(base) or (exponent.number or 0) * 2 % 1:
            continue
        typed = site.of(exponent).strip("()")
        yield site.edit(node, node, f"({site.of(base)})", Slip.POWER, f"the power {typed} is extra")
        for written in _SIMPLE_EXPONENTS:
            words = f"the exponent {typed} should be {written.strip('()')}"
            yield site.edit(exponent, exponent, written, Slip.POWER, words)
    for node in site.nodes:
        if isinstance(node, CellRef | Name | Group) and node not in raised and has_cells(node):
            yield site.edit(node, node, "{}^2", Slip.POWER, "a square is missing")


def _other_sign(site: Site) -> Iterator[Edit]:
    for node in site.sums:
        for before, term, sign in zip(node.args, node.args[1:], node.signs[1:], strict=False):
            does, should = ("added", "subtracted") if sign > 0 else ("subtracted", "added")
            text = site.changed((before.end, term.start, "-" if sign > 0 else "+"))
            yield Edit(text, Slip.SIGN, f"a term is {does}, and should be {should}")


def _doubled(site: Site) -> Iterator[Edit]:
    for term in (term for node in site.sums for term in node.args if has_cells(term)):
        yield site.edit(term, term, "2*{}", Slip.FACTOR, "a term is half of what it should be")
        yield site.edit(term, term, "{}/2", Slip.FACTOR, "a term is twice what it should be")


def _retyped(site: Site, numbers: Iterable[float]) -> Iterator[Edit]:
    for node in site.nodes:
        for number in numbers if node.number else ():
            if _is_mistyped(node.number or 0, number):
                words = f"it has {node.number:.9g} where the law has {number:.9g}"
                yield site.edit(node, node, f"{number:.9g}", Slip.NUMBER, words)


def _is_mistyped(typed: float, right: float) -> bool:
    """With its point moved, two digits turned, or one digit wrong.

    >>> [_is_mistyped(typed, 0.385) for typed in (3.85, 0.358, 0.395, 0.5)]
    [True, True, True, False]
    """
    one, other = (
        f"{each:.9e}".partition("e")[0].replace(".", "").rstrip("0") for each in (typed, right)
    )
    if near(typed, right, 0.02) or len(one) != len(other):
        return False
    if one == other:
        return 1e-3 < typed / right < 1e3
    differences = sum(a != b for a, b in zip(one, other, strict=True))
    is_slip = sorted(one) == sorted(other) or (differences == 1 and len(one) > 2)
    return is_slip and 0.2 < typed / right < 5


def _by_cell(site: Site) -> list[list[Node]]:
    """Each cell, wherever it is written."""
    found: dict[str, list[Node]] = {}
    for cell in site.cells:
        found.setdefault(site.of(cell).replace("$", ""), []).append(cell)
    return list(found.values())


def _halved(site: Site) -> Iterator[Edit]:
    """A radius for a diameter, or a half angle for the whole."""
    for cells in _by_cell(site):
        for pattern, words in (("(2*{})", "twice"), ("({}/2)", "half")):
            changes = ((cell.start, cell.end, pattern.format(site.of(cell))) for cell in cells)
            yield Edit(
                site.changed(*changes), Slip.HALF, f"the law needs {words} of one of its inputs"
            )


def _swapped(site: Site) -> Iterator[Edit]:
    for ones, others in combinations(_by_cell(site)[:5], 2):
        changes = [(cell.start, cell.end, site.of(others[0])) for cell in ones]
        changes += [(cell.start, cell.end, site.of(ones[0])) for cell in others]
        yield Edit(site.changed(*changes), Slip.SWAP, Slip.SWAP.value)
