"""The formulas that a formula may have been meant to be, but for a bracket or one exponent."""

from collections.abc import Iterator

from hydrosheet.audit.algebra.monomials import has_cells, near
from hydrosheet.formulas.tree import Group, Name, Node, Power, Product

UPSIDE_DOWN = "a quotient is upside down"
NO_ROOT = "a square root is missing"
_EXPONENTS = {
    **{"0.5": 0.5, "(2/3)": 2 / 3, "(3/8)": 3 / 8, "(4/3)": 4 / 3, "(8/3)": 8 / 3, "0.2": 0.2},
    **{"1.852": 1.852, "4.871": 4.871, "0.54": 0.54, "0.38": 0.38, "(1/4.871)": 1 / 4.871, "2": 2},
}


def repairs(text: str, site: Node) -> Iterator[tuple[str, str]]:
    """The text of `site` with one change, and the kind of slip that the change would mend.

    >>> from hydrosheet.formulas.parser import parse
    >>> text = "4*Q/PI()*D^2"
    >>> next(repairs(text, parse(text, lambda token: Node())))[0]
    '4*Q/(PI()*D^2)'
    """
    for node in _own_nodes(site):
        for start, end, new, slip in (*_in_product(text, node), *_in_power(text, node)):
            yield text[site.start : start] + new + text[end : site.end], slip
    if isinstance(site.bare(), Product):
        args = site.bare().args
        for last in args[-1:] + args[-2:-1] * args[-1].is_number:  # before any change of unit
            rest = text[last.end : args[-1].end]
            yield f"SQRT({text[args[0].start : last.end]}){rest}", NO_ROOT
        for arg in args:
            if isinstance(arg, Group) and isinstance(arg.bare(), Product) and has_cells(arg):
                yield f"{text[site.start : arg.start]}SQRT{text[arg.start : site.end]}", NO_ROOT


def _own_nodes(node: Node) -> Iterator[Node]:
    """Those that are written in this formula, and not in the definition of a name."""
    yield node
    for arg in node.args if not isinstance(node, Name) else ():
        yield from _own_nodes(arg)


def _in_product(text: str, node: Node) -> Iterator[tuple[int, int, str, str]]:
    if not isinstance(node, Product):
        return
    args, powers, slip = node.args, node.powers, "a bracket is missing"
    for at, arg in enumerate(args):
        if powers[at] < 0:  # a/b*c for a/(b*c), and a/b/c for a/(b/c)
            for last in range(len(args) - 1, at, -1):
                if powers[at + 1] > 0 or last == at + 1:
                    inside = text[arg.start : args[last].end]
                    yield arg.start, args[last].end, f"({inside})", slip
        if not isinstance(arg, Power):
            continue
        base, exponent = arg.args
        after = args[at + 1] if at + 1 < len(args) else None
        is_fraction = after and after.is_number and exponent.is_number and powers[at + 1] < 0
        if after and is_fraction and after.number != exponent.number:  # R^2/3
            yield exponent.start, after.end, f"({text[exponent.start : after.end]})", slip
        if at and (powers[at] < 0 or powers[at - 1] > 0):  # Q/C^1.852, and D/1000^5
            yield args[at - 1].start, base.end, f"({text[args[at - 1].start : base.end]})", slip


def _in_power(text: str, node: Node) -> Iterator[tuple[int, int, str, str]]:
    if not isinstance(node, Power) and not (node.is_call("POWER") and len(node.args) == 2):
        return
    base, exponent = node.args
    inside = base.bare()
    is_quotient = isinstance(inside, Product) and inside.powers == (1, -1)
    if isinstance(base, Group) and is_quotient and all(map(has_cells, inside.args)):
        above, below = (text[arg.start : arg.end] for arg in inside.args)
        yield inside.start, inside.end, f"{below}/{above}", UPSIDE_DOWN
    if (power := exponent.number) is None or not has_cells(inside):
        return
    cells = sum(map(has_cells, inside.args)) if isinstance(inside, Product) else 1
    is_known = any(near(power, value, 0.0105) for value in _EXPONENTS.values())
    for written, value in _EXPONENTS.items() if cells > 1 or not is_known else ():
        if 0.7 < power / value < 1.4 and not near(power, value, 0.0105):
            slip = f"the exponent {power:g} should be {written.strip('()')}"
            yield exponent.start, exponent.end, written, slip
