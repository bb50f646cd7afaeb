"""Which parts of a formula give its value, and which branch a cell takes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from hydrosheet.formulas.tree import Address, Function, Group, Name, Node
from hydrosheet.formulas.what_if import WhatIf

ROUNDINGS = (
    *("ROUND", "ROUNDUP", "ROUNDDOWN", "TRUNC", "INT", "MROUND"),
    *("CEILING", "FLOOR", "CEILING.MATH", "FLOOR.MATH"),
)
CHOICES = ("IF", "IFS", "CHOOSE")

# The arguments of a function that its value is one of, or is made of alike.
KEEP_VALUE = {
    **dict.fromkeys(ROUNDINGS, slice(0, 1)),
    **dict.fromkeys(("MAX", "MIN", "IFERROR", "IFNA", "SUM", "AVERAGE"), slice(0, None)),
    **dict.fromkeys(("IF", "CHOOSE"), slice(1, None)),
    "IFS": slice(1, None, 2),
}


class Fork(NamedTuple):
    """An IF, IFS or CHOOSE, and one of its branches."""

    choice: Node
    branch: Node


def kept(node: Node) -> tuple[Node, ...]:
    return node.args[KEEP_VALUE.get(node.name, slice(0))] if isinstance(node, Function) else ()


def values_of(node: Node) -> Iterator[Node]:
    """Each part that may be the formula's value, inside any IF, limit or rounding."""
    if isinstance(node, Group):
        yield from values_of(node.args[0])
    elif kept(node) and not node.is_call("SUM", "AVERAGE"):
        for arg in kept(node):
            yield from values_of(arg)
    else:
        yield node


def chosen(choice: Node, number: Callable[[Node], float | None]) -> Node | None:
    """The branch that is taken; None if none is, or if that cannot be known."""
    first, *rest = choice.args or (choice,)
    if choice.is_call("IFS"):
        pairs = zip(choice.args[::2], choice.args[1::2], strict=False)
        return next((branch for test, branch in pairs if number(test)), None)
    value = number(first) if rest else None
    if value is None:
        return None
    place = int(value) - 1 if choice.is_call("CHOOSE") else int(not value)
    return rest[place] if 0 <= place < len(rest) else None


def forks_to(tree: Node, node: Node) -> list[Fork]:
    """The branches that lead to a node, outermost first."""
    forks = []
    while tree is not node and not isinstance(tree, Name):
        inner = next((arg for arg in tree.args if any(each is node for each in arg.walk())), None)
        if inner is None:
            break
        if tree.is_call(*CHOICES) and inner in kept(tree):
            forks.append(Fork(tree, inner))
        tree = inner
    return forks


def first_not_taken(forks: list[Fork], evaluator: WhatIf, at: Address) -> Fork | None:
    """The first choice that goes another way, with the branch that it takes."""

    def number(node: Node) -> float | None:
        value = evaluator.result(node, at)
        return float(value) if isinstance(value, int | float) else None

    for choice, branch in forks:
        taken = chosen(choice, number)
        if taken is not None and taken is not branch:
            return Fork(choice, taken)
    return None
