"""Tables of figures that are looked up by name."""

from collections.abc import Callable, Mapping
from inspect import cleandoc
from textwrap import fill
from typing import Annotated, Any, TypeVar

from hydrosheet.core.kinds import Choice
from hydrosheet.core.quantities import NUMBER, Quantity
from hydrosheet.core.text import look_up
from hydrosheet.core.working import step

F = TypeVar("F", bound=Callable[..., Any])

# A key lists an entry's names, separated by "|". A value is a figure, or its lowest and highest.
Entries = Mapping[str, float | tuple[float, float]]

Bound = Annotated[str, Choice(("mid", "low", "high"), "Where the source gives a range")]


def names(entries: Entries) -> list[str]:
    """The first name of each entry."""
    return [key.split("|")[0] for key in entries]


def naming(entries: Entries) -> Callable[[F], F]:
    """Add a table's names to the help of its function."""

    def add(function: F) -> F:
        listed = fill("Names: " + ", ".join(f'"{name}"' for name in names(entries)) + ".", 96)
        function.__doc__ = f"{cleandoc(function.__doc__ or '')}\n\n{listed}"
        return function

    return add


def figure(
    what: str,
    name: str,
    entries: Entries,
    bound: str = "mid",
    quantity: Quantity = NUMBER,
    per: float = 1,
) -> float:
    """An entry's figure, divided by `per`."""
    keys = dict(zip(names(entries), entries, strict=True))  # first names are offered first
    keys |= {alias: key for key in entries for alias in key.split("|")}
    key = look_up(what, name, keys)
    step(what, key.split("|")[0])
    found = entries[key]
    if not isinstance(found, tuple):
        return found / per
    low, high = step("low", found[0] / per, quantity), step("high", found[1] / per, quantity)
    return {"low": low, "mid": (low + high) / 2, "high": high}[bound]
