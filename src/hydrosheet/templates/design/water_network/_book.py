"""The sheets of the water network, in their order."""

from collections.abc import Sequence

from hydrosheet.calc.common.arguments import BME
from hydrosheet.core.quantities import ENERGY, FLOW, LENGTH
from hydrosheet.templates.design.water_network import _cost, _day, _network, _states
from hydrosheet.templates.design.water_network._inputs import CRITERIA, DEMAND, LOADS, STATE_LOADS
from hydrosheet.templates.design.water_network._plan import plan
from hydrosheet.templates.model import Block, Book, Project, Result, Section, Sheet, Summary

TITLE = "Water network"

_HEADLINES = [
    Result("supply", "Demand in the peak hour", "=outcomes.demand[2]", FLOW),
    Result("worst", "Minimum pressure head at the peak", "=outcomes.lowest[2]", LENGTH, digits=1),
    Result(
        "used",
        "Energy of the pumps on the peak day",
        "=pumping.energy.total",
        ENERGY,
        digits=0,
        needs="",
        when="=COUNT(pumping.energy) > 0",
    ),
    Result("laid", "Length of pipe", "=pipes.length.total", LENGTH, digits=0),
    _cost.TOTAL,
]


def workbook(rows: int = 300) -> Book:
    design = Sheet(
        "Design",
        TITLE,
        method="The peak day's demand is shared among the nodes by pipe length. The network is "
        "balanced by the global gradient method in four states, and through that day. Type it on "
        "the sheets Nodes, Pipes and Devices, and its day on Pattern, Tanks and Controls.",
        source=f"{BME}, sections 2 to 6.",
        blocks=[
            Project("Hillside distribution network (a made-up project)"),
            Summary(_HEADLINES),
            DEMAND,
            LOADS,
            _day.SETTINGS,
            CRITERIA,
        ],
    )
    devices = _network.devices(rows)
    drawn, drawing = plan(rows + devices.room, rows)
    pages: dict[str, Sequence[Block]] = {
        "Nodes": [_network.nodes(rows)],
        "Pipes": [_network.pipes(rows)],
        "Devices": [devices],
        "Pattern": [_day.PATTERN],
        "Tanks": [_day.TANKS],
        "Controls": [_day.CONTROLS],
        "Plan": drawn,
        "States": [STATE_LOADS, _states.OUTCOMES],
        "Pressures": [_states.pressures(rows)],
        "Flows": [_states.flows(rows)],
        "Profile": _states.profile(rows),
        "Fire flow": _states.hydrants(rows),
        "Day": _day.HOUR_BY_HOUR,
        "Worst hour": [_day.worst_hours(rows)],
        "Pumping": [_day.RUN.pumps(devices.room)],
        "Cost": _cost.TABLES,
    }
    sheets = [Sheet(name, f"{TITLE}: {name.lower()}", blocks) for name, blocks in pages.items()]
    checks = Section("Checks", [*_day.LINES, _states.path_found(rows)])
    hidden = Sheet("Model", "Model", [checks, _day.OPTIONS, *drawing], hidden=True)
    summary = (
        "Pressures and velocities in four states and through a day, fire flows, plan and cost."
    )
    return Book(TITLE, summary, [design, *sheets, hidden], design=True)
