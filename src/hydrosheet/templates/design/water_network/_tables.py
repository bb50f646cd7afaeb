"""The columns that the design sheet and an imported network share."""

from collections.abc import Sequence

from hydrosheet.calc.networks.tables import DEVICE_TYPES
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, NUMBER, POWER, Quantity
from hydrosheet.templates.model import Input, Result, Table

DEVICES_NOTE = (
    "A pump takes a flow and head, or a power; further points of its curve go on the rows under "
    "it. A PRV or PSV takes a pressure head, an FCV a flow, and a TCV a diameter and Minor K."
)


def number(name: str, label: str, unit: Quantity = NUMBER, digits: int | None = None) -> Input:
    """A column that may be left blank."""
    return Input(name, label, unit=unit, optional=True, digits=digits)


def amount(name: str, label: str, unit: Quantity = NUMBER) -> Input:
    """One that cannot be negative either."""
    return Input(name, label, unit=unit, optional=True, low=0)


def name(name: str, label: str) -> Input:
    """A column of ids that may be left blank."""
    return Input(name, label, text=True, optional=True)


def choice(name: str, label: str, *words: str) -> Input:
    return Input(name, label, choices=words, optional=True)


def options_table(lines: Sequence[Input]) -> Table:
    """The options of NETWORK_DAY, from lines that are named as its columns."""
    columns = [
        Result(
            f"{line.name}_option",
            line.name,
            [f'=IF({line.name} = "", "", {line.name})'],
            line.unit,
            text=line.is_text,
            needs="",
        )
        for line in lines
    ]
    return Table("options", "Options", columns)


# "from" and "to" are called start and end in formulas.
ROUTE = [
    Input("id", "Pipe", text=True),
    Input("start", "From", text=True),
    Input("end", "To", text=True),
    Input("length", "Length", unit=LENGTH, above=0, total=True),
    Input("diameter", "Inside diameter", unit=DIAMETER, above=0),
]
LAWS = {
    "roughness": amount("roughness", "Roughness", DIAMETER),
    "C": amount("c", "Hazen-Williams C"),
    "n": amount("n", "Manning's n"),
}
MINOR_K = amount("minor_k", "Minor K")
FITTINGS = [MINOR_K, Input("status", "Status", choices=["open", "closed", "check"], optional=True)]
PLACE = [Input(axis, axis.upper(), optional=True, quantity=LENGTH) for axis in "xy"]
DEVICE_COLUMNS = [
    Input("id", "Device", text=True, optional=True),
    Input("type", "Type", choices=DEVICE_TYPES, optional=True),
    Input("start", "From", text=True, optional=True),
    Input("end", "To", text=True, optional=True),
    amount("flow", "Flow", FLOW),
    number("head", "Head", LENGTH),
    number("pressure_head", "Pressure head", LENGTH),
    number("min_pressure_head", "Min pressure head", LENGTH),
    amount("power", "Power", POWER),
    amount("speed", "Relative speed"),
    amount("diameter", "Diameter", DIAMETER),
    MINOR_K,
    amount("exponent", "Exponent"),
    Input("status", "Status", choices=["active", "open", "closed", "check"], optional=True),
]
