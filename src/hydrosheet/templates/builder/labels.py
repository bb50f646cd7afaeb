"""Terms of formulas that give words: unit labels, figures and the names of cells."""

from collections.abc import Sequence

from hydrosheet.core.quantities import Quantity
from hydrosheet.templates.model import AnyItem, Unit


def literal(value: object) -> str:
    """A value as a formula spells it."""
    if isinstance(value, str):
        # Excel holds at most 255 characters in one piece of text.
        pieces = [value[at : at + 120] for at in range(0, len(value), 120)] or [""]
        return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return f"{value:.15G}" if isinstance(value, float) else str(value).upper()


def by_units(values: Sequence[object], sets: Sequence[str]) -> str:
    """A term for the one of the values that goes with the set in the units cell."""
    chosen = f"MATCH(units,{{{','.join(map(literal, sets))}}},0)"
    return f"CHOOSE({chosen},{','.join(map(literal, values))})"


def unit_label(unit: Unit, sets: tuple[str, ...]) -> str:
    """Text or a formula. `sets` are the choices in the units cell; with none, units are SI."""
    if not isinstance(unit, Quantity):
        return unit
    symbols = [unit.symbol(units) for units in sets or ("SI",)]
    if len(set(symbols)) == 1:
        return symbols[0]
    return f'=IFERROR({by_units(symbols, sets)},"")'


def term(text: str) -> str:
    """A definition's text, or formula, as a term of another formula."""
    return text[1:] if text.startswith("=") else literal(text)


def wording(item: AnyItem) -> str:
    """What a message calls an item."""
    return item.name if item.label.startswith("=") or not item.label else item.label


def figure(value: str, decimals: int) -> str:
    """A term for a number to four figures, or to `decimals` if that is more, in any language."""
    return f"ROUND({value}, MAX({decimals}, 3 - INT(LOG10(MAX(ABS({value}), 1E-9)))))"


def cell_name(sheet: str, name: str, below: str = "") -> str:
    """A term for the address of a named cell, or of one `below` it, after any edit."""
    cell = f"'{sheet}'!{name}"
    row = f"ROW({cell}) + {below}" if below else f"ROW({cell})"
    return f"{literal(f'{sheet}!')} & ADDRESS({row}, COLUMN({cell}), 4)"


def line_name(sheet: str, line: AnyItem, item: AnyItem) -> str:
    """A term for "Design!D12 (Design flow)", of an item on that line."""
    return f"{cell_name(sheet, item.name)} & {literal(f' ({wording(line)})')}"


def heading(label: str, unit: Unit, sets: tuple[str, ...]) -> str:
    """A label with its unit in brackets, as text or a formula."""
    symbol = unit_label(unit, sets)
    if not symbol:
        return label
    if not label.startswith("=") and not symbol.startswith("="):
        return f"{label} ({symbol})"
    return f'={term(label)}&" ("&{term(symbol)}&")"'
