"""NETWORK_COST: quantities and cost from a price list."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common import columns as named
from hydrosheet.calc.common.arguments import AL_KHOBAR, PIPE_DIAMETER
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.pipes import require_positive
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult, Text
from hydrosheet.core.quantities import DIAMETER, LENGTH, NUMBER
from hydrosheet.core.tables import Field, Figure, Report, Rows

_SAME_SIZE = 1e-6  # m

PRICES = Table(
    (
        Column("diameter", PIPE_DIAMETER, aliases=named.DIAMETER, required=True),
        Column(
            "price",
            Number(NUMBER, "For a metre, or a foot where lengths are in feet", least=0, most=1e15),
            aliases=named.spellings("""
                unit price, rate, unit cost, prix, prix unitaire, precio, precio unitario, preço,
                preço unitário, cost"""),
            hints=("price", "cost", "rate"),
        ),
        Column("per", Number(LENGTH, "The length that the price buys", above=0, most=1e7)),
    ),
    "Stock sizes, with a header row: diameter, and price for a metre or foot (or for `per`)",
    others=(*tables.PIPES.others, Column("pressure class", Text("For the reader"))),
)
_PIPES = Table(
    (tables.LINK_ID, tables.PIPE_LENGTH, tables.BORE),
    "Pipes, with a header row: id, length, diameter",
    others=(*tables.PIPES.columns, *tables.PIPES.others),
)
EXAMPLE_PRICES = [["diameter", "price"], [80, 38], [100, 45], [150, 70], [200, 100]]


def prices_per_metre(prices: Rows) -> Floats:
    """NaN where a price is blank. A size may be listed only once."""
    if not len(prices):
        raise InputError("prices has no rows under its header")
    order = np.argsort(prices["diameter"], kind="stable")
    repeated = np.zeros(len(prices), dtype=bool)
    repeated[order[1:]] = np.diff(prices["diameter"][order]) <= 2 * _SAME_SIZE
    prices.refuse(repeated, "this diameter is listed twice", "diameter")
    return prices["price"] / np.nan_to_num(prices["per"], nan=float(prices.units["per"].size))


@declare(
    topic=tables.TOPIC,
    formula="cost = Σ length × the price of that diameter",
    source=f"{AL_KHOBAR}, cost estimation",
    example=(tables.EXAMPLE_PIPES, EXAMPLE_PRICES, "L/s"),
)
def network_cost(
    pipes: Annotated[Rows, _PIPES],
    prices: Annotated[Rows, PRICES],
    output: Annotated[
        str, Choice(("diameters", "pipes", "summary"), "Table to return")
    ] = "diameters",
) -> Annotated[Report, TableResult("Length and cost, by diameter or pipe", dimensional=True)]:
    """The length of each diameter in a network, and its cost from a price list.

    A pipe whose diameter has no price is an error, never a cost of nothing.
    """
    rate = prices_per_metre(prices)
    require_positive(pipes, "length")
    require_positive(pipes, "diameter")
    order = np.argsort(prices["diameter"])
    above = np.searchsorted(prices["diameter"][order], pipes["diameter"] - _SAME_SIZE)
    size = order[np.minimum(above, len(prices) - 1)]
    unpriced = (abs(prices["diameter"][size] - pipes["diameter"]) > _SAME_SIZE) | np.isnan(
        rate[size]
    )
    if unpriced.any():
        at, unit = int(unpriced.argmax()), pipes.units["diameter"]
        diameter = f"{pipes['diameter'][at] / float(unit.size):g} {unit.symbol}"
        pipes.refuse(
            unpriced, f"prices has no price for diameter {diameter}", "diameter", DomainError
        )
    length = pipes["length"]
    cost = length * rate[size]
    if output == "pipes":
        return Report([Field("id", pipes["id"]), Field("cost", cost, NUMBER)], beside=pipes)
    if output == "summary":
        totals = Figure("length", length.sum(), LENGTH), Figure("cost", cost.sum(), NUMBER)
        return Report(figures=[Figure("pipes", len(pipes)), *totals])
    fields = [
        Field("diameter", prices["diameter"], DIAMETER),
        Field("pipes", np.bincount(size, minlength=len(prices)), NUMBER),
        Field("length", np.bincount(size, length, len(prices)), LENGTH),
        Field("cost", np.bincount(size, cost, len(prices)), NUMBER),
    ]
    return Report(fields, beside=prices)
