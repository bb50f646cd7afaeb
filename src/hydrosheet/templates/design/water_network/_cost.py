"""Quantities and cost. A pipe with no price is named, and has no bearing on the verdict."""

from hydrosheet.core.quantities import DIAMETER, LENGTH
from hydrosheet.templates.design._limits import symbol
from hydrosheet.templates.design.water_network import _sample as sample
from hydrosheet.templates.model import Check, Input, Result, Table

_ANY_PRICE = "=COUNT(prices.price) > 0"
_FIRST_OF_ITS_SIZE = "=MATCH(diameter, prices.diameter, 0) = row"

TOTAL = Result(
    "cost",
    "Cost",
    "=SUM(prices.cost, fittings.cost)",
    digits=0,
    needs="pipes",
    when=_ANY_PRICE,
    note='=IF(COUNTIF(flows.priced, "ADVICE") > 0, "Without the pipes that have no price.", "")',
)
# A column of the table of flows.
PRICED = Check(
    "priced",
    "Every diameter has a price",
    "=IFERROR(ISNUMBER(INDEX(prices.price, MATCH(bore, prices.diameter, 0))), FALSE)",
    needs="bore",
    applies=_ANY_PRICE,
    advice=True,
    hidden=True,
    fix="Add it on the sheet Prices.",
)

_FITTINGS = Table(
    "fittings",
    "Fittings and other items",
    [
        Input("item", "Item", text=True, width=26),
        Input("count", "Number", low=0),
        Input("each", "Price of each", low=0),
        Result("cost", "Cost", "=count * each", digits=0, total=True),
    ],
    room=20,
    rows=sample.FITTINGS,
    entry="Fittings",
    optional=True,
)
_PRICES = Table(
    "prices",
    "Pipes, supplied and laid",
    [
        Input("material", "Material", text=True, optional=True),
        Input("grade", "Pressure class", text=True, optional=True),
        Input("diameter", "Inside diameter", unit=DIAMETER, above=0),
        Input(
            "price", "Price", unit=f'="per " & {symbol(LENGTH)}', low=0, optional=True, per=LENGTH
        ),
        Result(
            "count",
            "Pipes",
            "=COUNTIF(pipes.diameter, diameter)",
            needs="diameter",
            when=_FIRST_OF_ITS_SIZE,
            digits=0,
            total=True,
        ),
        Result(
            "length",
            "Length",
            "=SUMIF(pipes.diameter, diameter, pipes.length)",
            LENGTH,
            needs="count",
            digits=0,
            total=True,
        ),
        Result(
            "cost",
            "Cost",
            "=length * price",
            needs="length",
            when='=price <> ""',
            digits=0,
            total=True,
        ),
    ],
    room=30,
    rows=sample.PRICES,
    optional=True,
    entry="Prices",
    note="Of two rows with one diameter, the first counts.",
)
TABLES = [_FITTINGS, _PRICES]
