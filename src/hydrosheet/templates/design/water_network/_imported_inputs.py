"""The input columns of an imported model, in the order in which the .inp reader gives them."""

from dataclasses import replace

from hydrosheet.calc.networks.day import tables
from hydrosheet.calc.networks.laws import FRICTIONS
from hydrosheet.core.quantities import FLOW, HOURS, LENGTH, MINUTES, VOLUME
from hydrosheet.templates.design.water_network import _tables as shared
from hydrosheet.templates.design.water_network._tables import amount, choice, name, number
from hydrosheet.templates.model import Input

_PATTERN = name("pattern", "Pattern")
LEAKS = [amount("leak_area", "Leak area"), amount("leak_expansion", "Leak expansion")]

COLUMNS: dict[str, list[Input]] = {
    "nodes": [
        Input("id", "Node", text=True),
        number("elevation", "Elevation", LENGTH, 2),
        number("demand", "Demand", FLOW),
        number("head", "Fixed head", LENGTH, 2),
        _PATTERN,
        *shared.PLACE,
    ],
    "devices": [*shared.DEVICE_COLUMNS, _PATTERN, amount("open_k", "Open K")],
    "patterns": [replace(_PATTERN, name="id"), Input("factor", "Factor")],
    "tanks": [
        name("id", "Tank"),
        amount("diameter", "Diameter", LENGTH),
        number("min_level", "Min level", LENGTH, 2),
        number("max_level", "Max level", LENGTH, 2),
        choice("overflow", "Overflow", "yes", "no"),
        number("level", "Level", LENGTH, 2),
        amount("volume", "Volume", VOLUME),
    ],
    "controls": [
        Input("link", "Link", text=True),
        choice("status", "Status", "open", "closed"),
        number("setting", "Setting"),
        name("node", "Node"),
        number("below", "Below", LENGTH, 2),
        number("above", "Above", LENGTH, 2),
        amount("hour", "At hour", HOURS),
        amount("clock", "Clock time", HOURS),
    ],
    "rules": [
        name("rule", "Rule"),
        Input("clause", "Clause", choices=["if", "and", "or", "then", "else"]),
        name("id", "Item"),
        Input(
            "quantity",
            "Quantity",
            choices=[*tables.NODE_QUANTITIES, *tables.LINK_QUANTITIES, *tables.SYSTEM_QUANTITIES],
        ),
        choice("relation", "Relation", *tables.RELATIONS),
        number("value", "Value"),
        choice("status", "Status", "open", "closed", "active"),
        number("priority", "Priority"),
    ],
    "demands": [Input("node", "Node", text=True), Input("demand", "Demand", unit=FLOW), _PATTERN],
    "energy": [
        name("pump", "Pump"),
        amount("flow", "Flow", FLOW),
        amount("efficiency", "Efficiency"),
        amount("price", "Price"),
        name("price_pattern", "Price pattern"),
    ],
}

NOTES = {
    "nodes": "A tank's fixed head is its level at the start. A demand with no pattern follows the "
    "default one.",
    "devices": shared.DEVICES_NOTE,
    "patterns": "Name a pattern on its first row. Each factor lasts one pattern step.",
    "tanks": "Levels count from the node's elevation. The points of a volume curve go on the "
    "tank's row and those under it.",
    "controls": "Give a status or a setting, and one of Below, Above, At hour and Clock time. "
    "Levels count from the node's elevation. Type 6.5 for half past six.",
    "rules": 'A rule starts with "if". Values are in the units of the sheet Network, with '
    "pressures as heads and times in hours.",
    "demands": "Demands on top of those on the sheet Nodes, each with its own pattern.",
    "energy": "Only for pumps with an efficiency or a price of their own. The points of a curve go "
    "on the pump's row and those under it.",
}

# Each is a line on the front sheet, named as its column in the table of options.
OPTIONS = [
    Input("hours", "Length of the run", unit=HOURS, low=0, note="0 for the start alone."),
    amount("step", "Longest time step", MINUTES),
    amount("pattern_step", "Pattern step", MINUTES),
    amount("report_step", "Step of the charts", MINUTES),
    replace(amount("rule_step", "Rule step", MINUTES), note="Blank for a tenth of the time step."),
    amount("start_clock", "Clock time at the start", HOURS),
    amount("pattern_start", "Patterns start at", HOURS),
    amount("report_start", "Charts start at", HOURS),
    name("pattern", "Default demand pattern"),
    amount("demand_factor", "Demand multiplier"),
    replace(
        number("required_pressure_head", "Pressure head for the full demand", LENGTH),
        note="Blank if demands are met whatever the pressure.",
    ),
    number("min_pressure_head", "Pressure head for no demand", LENGTH),
    amount("pressure_exponent", "Exponent between the two"),
    replace(amount("efficiency", "Pump efficiency"), note="Blank for 0.75."),
    amount("price", "Price of a kWh"),
    name("price_pattern", "Price pattern"),
    amount("demand_charge", "Charge for each kW of peak power"),
    amount("specific_gravity", "Specific gravity"),
    replace(choice("friction", "Friction formula", *FRICTIONS), note="Blank for Colebrook-White."),
]
