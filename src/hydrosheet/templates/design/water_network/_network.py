"""The tables in which the network is typed."""

from dataclasses import replace

from hydrosheet.core.quantities import FLOW, LENGTH
from hydrosheet.templates.design._limits import ROUGHNESSES
from hydrosheet.templates.design.water_network import _sample as sample
from hydrosheet.templates.design.water_network import _tables as shared
from hydrosheet.templates.design.water_network._tables import amount, number
from hydrosheet.templates.model import AnyItem, Input, Out, Result, Spill, Table


def nodes(rows: int) -> Table:
    working = [Out(name, hidden=True) for name in ("same_id", "by_length", "own", "together")]
    columns: list[AnyItem] = [
        Input("id", "Node", text=True),
        Input("elevation", "Ground level", unit=LENGTH, digits=2),
        number("head", "Water level", LENGTH, 2),
        replace(number("point", "Point demand", FLOW), total=True),
        replace(number("steady", "Steady demand", FLOW), total=True),
        number("least", "Min pressure head", LENGTH),
        *shared.PLACE,
        Result("share", "Share by length", "=by_length", FLOW, digits=3, total=True),
        Result("demand", "Demand", "=together", FLOW, digits=3, total=True),
    ]
    shares = Spill("=NODE_DEMANDS(pipes, nodes[id:y], peak_day, units)", working)
    note = (
        "Give a water level, the lowest in use, only for a tank or reservoir. A point demand is a "
        "large user's on the peak day, and follows the factors and the pattern; a steady demand "
        "does not. A node's own Min pressure head replaces the criteria. X and Y draw the plan."
    )
    return Table(
        "nodes",
        "Nodes",
        [*columns, shares],
        room=rows,
        rows=sample.NODES,
        note=note,
        results="Demands",
        repeat=["elevation", "point", "steady"],
    )


def pipes(rows: int) -> Table:
    columns: list[AnyItem] = [
        *shared.ROUTE,
        replace(shared.LAWS["roughness"], likely=ROUGHNESSES, needed_if='=c = ""'),
        shared.LAWS["C"],
        *shared.FITTINGS,
        amount("weight", "Weight"),
    ]
    note = (
        "Give each pipe a roughness (Colebrook-White) or a C, not both. Its weight, 1 if blank, "
        "multiplies its length when the demand is shared: 0 is for a main that serves no houses."
    )
    return Table("pipes", "Pipes", columns, room=rows, rows=sample.PIPES, note=note)


def devices(rows: int) -> Table:
    return Table(
        "devices",
        "Pumps and valves",
        shared.DEVICE_COLUMNS,
        room=max(40, min(rows // 5, 200), rows // 20),
        rows=sample.DEVICES,
        optional=True,
        note=shared.DEVICES_NOTE,
    )
