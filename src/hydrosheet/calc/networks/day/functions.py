"""NETWORK_DAY and NETWORK_AT: a network through time, from tables."""

from typing import Annotated

from hydrosheet.calc.common.arguments import EPANET, HOUR, WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks import hardy_cross
from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day import tables as day
from hydrosheet.calc.networks.day.model import Model, Tables
from hydrosheet.calc.networks.day.record import Record, record
from hydrosheet.calc.networks.day.reports import REPORTS, shortages
from hydrosheet.calc.networks.day.simulation import answer_at
from hydrosheet.calc.networks.loops import split_names
from hydrosheet.calc.networks.memory import Memory
from hydrosheet.calc.networks.model import Network, node_index, unknown
from hydrosheet.calc.networks.tables import EXAMPLE_NODES, EXAMPLE_PIPES, TOPIC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Labels, TableResult
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.tables import Report
from hydrosheet.core.working import caution, heeded, step

MOST_ITEMS = 1000

_runs = Memory[Record](most=8, room=2_000_000, size=lambda run: run.series.size)
_moments = Memory[Answer](most=8, room=500_000, size=lambda answer: len(answer.link_flow))

_EXAMPLE_PATTERN = [["hour", "factor"], [0, 0.4], [6, 1.6], [9, 1.1], [17, 1.5], [21, 0.7]]
_EXAMPLE = (None, None, _EXAMPLE_PATTERN)  # the viscosity, the devices and the patterns
_SOURCE = f"{EPANET}, chapters 3 and 12"


def find_items(network: Network, items: list[str]) -> tuple[list[int], list[int]]:
    """The nodes and the links. An id may be that of both."""
    nodes, links = node_index(network.node_rows), network.link_index
    names = [name for text in items for name in split_names(text, nodes | links)]
    if not 0 < len(names) <= MOST_ITEMS:
        raise InputError(f'for the output "series", give from 1 to {MOST_ITEMS:,} ids as items')
    for name in names:
        if name not in nodes and name not in links:
            raise InputError(f"items: {unknown('id', name, nodes | links, 'the network')}")
    return [nodes[n] for n in names if n in nodes], [links[n] for n in names if n in links]


@declare(
    topic=TOPIC,
    formula="HARDY_CROSS at each step; each tank's volume then changes by its net inflow × Δt",
    source=_SOURCE,
    example=(EXAMPLE_PIPES, EXAMPLE_NODES, "L/s", "nodes", *_EXAMPLE),
)
def network_day(
    pipes: day.Pipes,
    nodes: day.Nodes,
    output: Annotated[str, Choice(tuple(REPORTS), "Table to return")] = "nodes",
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: day.Devices = None,
    patterns: day.Patterns = None,
    tanks: day.Tanks = None,
    controls: day.Controls = None,
    options: day.Options = None,
    rules: day.Rules = None,
    demands: day.Demands = None,
    energy: day.Energy = None,
    items: Annotated[list[str] | None, Labels('The nodes and links for "series"')] = None,
) -> Annotated[Report, TableResult("Extremes and their hours, or series", dimensional=True)]:
    """A network through 24 hours: each node's worst pressure, tank levels, pump hours and energy.

    Demands follow patterns, tanks fill and drain, and controls and rules work the pumps and
    valves, in EPANET's time steps. Hours count from the start. A zone that runs dry has a "time
    without supply", and the rest is still computed. Several outputs of one model share one run.
    """
    tables = Tables(
        pipes, nodes, devices, patterns, tanks, controls, options, rules, demands, energy
    )
    model = Model(tables, float(viscosity), units_in_use.get())
    model.read_all()
    kept = find_items(model.network, items or []) if output == "series" else ([], [])
    key = model.fingerprint() + repr(kept).encode()
    run = _runs.recall(key, lambda: record(model, model.options.duration, *kept))
    step("steps", run.steps)
    if heeded():
        for warning in (*shortages(run), *run.warnings()):
            caution(True, warning)
    return REPORTS[output](model, run)


@declare(
    topic=TOPIC,
    formula="the steps of NETWORK_DAY, up to that hour",
    source=_SOURCE,
    example=(EXAMPLE_PIPES, EXAMPLE_NODES, 7, "L/s", "nodes", *_EXAMPLE),
)
def network_at(
    pipes: day.Pipes,
    nodes: day.Nodes,
    hour: Annotated[Real, day.hours("Time since the start of the run")],
    output: Annotated[str, Choice(tuple(hardy_cross.REPORTS), "Table to return")] = "pipes",
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: day.Devices = None,
    patterns: day.Patterns = None,
    tanks: day.Tanks = None,
    controls: day.Controls = None,
    options: day.Options = None,
    rules: day.Rules = None,
    demands: day.Demands = None,
    energy: day.Energy = None,
) -> Annotated[Report, TableResult("Flows and losses, heads, or a summary", dimensional=True)]:
    """The flows and heads of a network at one hour of its day, in the tables of HARDY_CROSS.

    It takes the tables of NETWORK_DAY, and runs them up to that hour.
    """
    tables = Tables(
        pipes, nodes, devices, patterns, tanks, controls, options, rules, demands, energy
    )
    model, time = Model(tables, float(viscosity), units_in_use.get()), round(float(hour) * HOUR)
    answer = _moments.recall(model.fingerprint() + b"%d" % time, lambda: answer_at(model, time))
    answer.require_supplied()
    hardy_cross.warn(answer)
    return hardy_cross.REPORTS[output](answer)
