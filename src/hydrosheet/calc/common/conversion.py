"""Conversion between units of one kind."""

from typing import Annotated

from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Number, Result, Text
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.text import quote, suggest
from hydrosheet.core.units import DIMENSIONS, convert, dimensions_of, find_unit, symbols
from hydrosheet.core.working import step


def _dimensions(name: str, text: str, other: str) -> list[str]:
    """Each kind of quantity that a unit may measure. The other unit guides the suggestion."""
    if found := dimensions_of(text):
        return found
    likely = dimensions_of(other)
    known = [symbol for dimension in likely or DIMENSIONS for symbol in symbols(dimension)]
    choices = f" Units of {likely[0]}: {', '.join(symbols(likely[0]))}" if likely else ""
    raise InputError(f"{name} {quote(text)} is not known{suggest(text, known) or '.'}{choices}")


@declare(
    topic="Units",
    formula="value × the exact ratio of the two units",
    source="The SI, and the 1959 definitions of the foot and the pound",
    example=(1, "mgd", "L/s"),
    on_floats=True,
)
def unit_convert(
    value: Annotated[Real, Number(NUMBER, "The number to convert")],
    from_unit: Annotated[str, Text('Its unit, such as "m3/d"')],
    to_unit: Annotated[str, Text('The unit wanted, such as "L/s"')],
) -> Annotated[Real, Result(NUMBER, "The value in the new unit")]:
    """Convert a number between two units of the same kind.

    "gal", "gpm" and "mgd" are US; "igal", "igpm" and "imgd" are Imperial. A plain ratio is "-".
    A temperature is a reading, not a difference. "mH2O" is 9806.65 Pa.
    """
    sources = _dimensions("from_unit", from_unit, to_unit)
    targets = _dimensions("to_unit", to_unit, from_unit)
    shared = [dimension for dimension in sources if dimension in targets]
    if not shared:
        head = {sources[0], targets[0]} == {"length", "pressure"}
        raise InputError(
            f"{quote(from_unit)} is a unit of {sources[0]}, and {quote(to_unit)} of {targets[0]}"
            + (': for a head of water write "mH2O" or "ftH2O"' if head else "")
        )
    source, target = find_unit(from_unit, shared[0]), find_unit(to_unit, shared[0])
    assert source is not None
    assert target is not None
    step("from", source.symbol or "ratio")
    step("to", target.symbol or "ratio")
    return convert(value, source, target)
