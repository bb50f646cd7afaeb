"""NETWORK_DIAMETERS: stock diameters that meet the criteria at low cost."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.cost import EXAMPLE_PRICES, PRICES, prices_per_metre
from hydrosheet.calc.networks.model import build_network
from hydrosheet.calc.networks.search import Search, Trial
from hydrosheet.calc.networks.states import OptionalStates, State, read_states, require_source
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Number, Table, TableResult
from hydrosheet.core.quantities import DIAMETER, NUMBER, VELOCITY
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.text import listing, quote
from hydrosheet.core.working import step

MOST_SIZED = 2000  # links times states

_PIPES = Table(
    (*tables.PIPES.columns, tables.KEEP),
    'Pipes, as for HARDY_CROSS. Only one with "yes" in a keep column needs a diameter',
    others=tables.PIPES.others,
)


def _refuse_unmet(states: Sequence[State], largest: Trial) -> None:
    parts = np.split(largest.margins < 0, len(states))
    for state, answer, broken in zip(states, largest.answers, parts, strict=True):
        network, count = state.network, len(state.network.node_rows)
        when = f"in state {quote(state.name)}, " if state.name else ""
        if answer.starved.any():
            raise DomainError(f"{when}no size can supply {network.nodes_named(answer.starved)}")
        if broken[:count].any():
            fault = f"the pressure is too low at {network.nodes_named(broken[:count])}"
        elif broken.any():
            pipes = listing(network.link_ids[at] for at in np.flatnonzero(broken[count:]))
            fault = f"the velocity or gradient is too high in {pipes}"
        else:
            continue
        raise DomainError(f"{when}even with the largest stock size {fault}")


@declare(
    topic=tables.TOPIC,
    formula="least Σ length × price, by iterated local search; each design is solved in full",
    source="The problem of Alperovits and Shamir (1977), Water Resources Research 13",
    example=(tables.EXAMPLE_PIPES, tables.EXAMPLE_NODES, EXAMPLE_PRICES, 25, "L/s"),
)
def network_diameters(
    pipes: Annotated[Rows, _PIPES],
    nodes: tables.Nodes,
    prices: Annotated[Rows, PRICES],
    pressure_head: Annotated[
        Real, replace(tables.level("Minimum pressure head at any junction"), least=0)
    ],
    max_velocity: Annotated[
        Real, Number(VELOCITY, "Maximum velocity; by default no limit", least=0, most=100)
    ] = 0.0,
    viscosity: Viscosity = WATER_VISCOSITY,
    devices: tables.Devices = None,
    states: OptionalStates = None,
) -> Annotated[Report, TableResult("A stock diameter for each pipe", dimensional=True)]:
    """Stock diameters that meet a minimum pressure head and a maximum velocity, at low cost.

    The design always meets the limits, but a cheaper one may exist. With no prices, cost goes
    with D^1.5. With `states`, as for NETWORK_CHECK, it meets each one's minimum pressure head and
    maximum velocity and gradient. The cheapest loop is nearly a tree, so add a state with a pipe
    closed where a loop must really carry water.
    """
    rates, order = prices_per_metre(prices), np.argsort(prices["diameter"])
    priced = not np.isnan(rates).all()
    prices.require(priced & np.isnan(rates), "price")
    stock = prices["diameter"][order]
    rates = rates[order] if priced else stock**1.5
    # A size that costs as much as a larger one would stop the pipes from stepping down past it.
    useful = rates < np.append(np.minimum.accumulate(rates[::-1])[::-1][1:], np.inf)
    stock, rates = stock[useful], rates[useful]

    free = (np.array(pipes["keep"], object) != "yes") & ~(pipes["resistance"] > 0)
    columns = pipes.columns | {"diameter": np.where(free, stock[-1], pipes["diameter"])}
    sized = replace(pipes, columns=columns, given=pipes.given | {"diameter"})
    network = build_network(sized, nodes, float(viscosity), devices)
    require_source(network)
    loads = read_states(network, states, float(pressure_head), float(max_velocity))
    if not free.any():
        raise InputError("there is no pipe to size: each is kept, or has a resistance")
    if len(network.start) * len(loads) > MOST_SIZED:
        raise InputError(f"links times states may be at most {MOST_SIZED:,} for sizing")

    search = Search(loads, stock, rates, np.flatnonzero(free))
    best = search.run()
    _refuse_unmet(loads, best)
    cost = np.full(len(pipes), np.nan)
    if priced:
        cost[free] = network.pipes.length[free] * rates[best.design]
        step("cost", best.cost)
    fields = [
        Field("id", network.pipe_rows["id"]),
        Field("diameter", search.diameters(best.design), DIAMETER),
        Field("cost", cost, NUMBER),
    ]
    return Report(fields, beside=pipes)
