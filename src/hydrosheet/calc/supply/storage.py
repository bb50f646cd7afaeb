"""The capacity and shape of a service reservoir."""

from math import pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import AZIZ, DAY, HOUR, LECTURES, LIKELY_DEMAND, REZAK
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result, Series, TableResult
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import FLOW, HOURS, LENGTH, NUMBER, VOLUME
from hydrosheet.core.tables import Field, Report
from hydrosheet.core.working import caution, require, step

_PATTERN = [[share] for share in (1, 1, 2, 12, 14, 10, 11, 10, 12, 15, 9, 3)]

DailyDemand = Annotated[
    Real,
    Number(
        FLOW,
        "Demand on the design day, as a flow",
        above=0,
        most=100,
        too_high='is it the volume of a day? Type it with its unit, such as "900 m3/d".',
        likely=LIKELY_DEMAND,
    ),
]
Pattern = Annotated[
    Floats,
    Series(
        NUMBER,
        "Demand in each hour from midnight, as shares or multipliers",
        least=0,
        most=1e15,
        fewest=2,
    ),
]
PumpingHours = Annotated[
    float, Number(HOURS, "Hours of steady inflow in a day", least=0.1, most=24)
]
StartHour = Annotated[float, Number(HOURS, "Hour at which the inflow starts", least=0, most=24)]
Supply = Annotated[
    Floats | None,
    Series(NUMBER, "Inflow in each hour, in place of the pumping hours", least=0, most=1e15),
]


class _Day(NamedTuple):
    """The shares of a day's volume that have come in and gone out, by each of some hours."""

    hours: Floats
    inflow: Floats
    demand: Floats


def _shares(name: str, pattern: Floats) -> Floats:
    """The share that has passed at the start of the day and the end of each step."""
    so_far = np.concatenate([[0], np.cumsum(pattern)])
    require(so_far[-1] > 0, f"{name} is 0 in every hour")
    return so_far / so_far[-1]


def _day(pattern: Floats, pumping_hours: float, start_hour: float, supply: Floats | None) -> _Day:
    """The two mass curves, at every hour where either of them bends."""
    steps = len(pattern)
    require(
        24 % steps == 0 or steps % 24 == 0,
        f"pattern has {steps} values, which do not divide a day evenly: is an hour blank, or a "
        "total included?",
    )
    total = pattern.sum()
    caution(
        min(abs(total / whole - 1) for whole in (1, 100, steps)) > 0.005,
        f"pattern adds up to {total:.6g}, not 100, 1 or {steps}: it is scaled to the daily demand",
    )
    ends = np.arange(steps + 1) * 24 / steps
    demand = _shares("pattern", pattern)
    if supply is not None:
        require(
            pumping_hours == 24 and start_hour == 0,
            "give either supply, or pumping_hours and start_hour",
        )
        return _Day(ends, _shares("supply", supply), demand)
    stop = start_hour + pumping_hours
    hours = np.union1d(ends, [start_hour, stop % 24])
    pumped = np.clip(hours - start_hour, 0, pumping_hours) + np.clip(hours, 0, max(stop - 24, 0))
    return _Day(hours, pumped / pumping_hours, np.interp(hours, ends, demand))


@declare(
    topic="Storage",
    formula="V = the maximum cumulative surplus + the maximum cumulative deficit",
    source=f"{REZAK}, IV.4.4.2",
    example=(0.01, _PATTERN),
    rowwise=True,
)
def storage_balancing(
    daily_demand: DailyDemand,
    pattern: Pattern,
    pumping_hours: PumpingHours = 24.0,
    start_hour: StartHour = 0.0,
    supply: Supply = None,
) -> Annotated[Real, Result(VOLUME, "Balancing volume")]:
    """Volume that evens out inflow and demand over a day, by the mass curve.

    The pattern may have 24 values, or any number that divides the day evenly. It is scaled to
    the daily demand, and so is the inflow. Pumping may run past midnight.
    """
    day = _day(pattern, pumping_hours, start_hour, supply)
    balance = step("daily volume", daily_demand * DAY, VOLUME) * (day.inflow - day.demand)
    surplus = step("maximum surplus", balance.max(), VOLUME)
    step("fullest at", day.hours[balance.argmax()], HOURS)
    deficit = step("maximum deficit", abs(balance.min()), VOLUME)
    step("emptiest at", day.hours[balance.argmin()], HOURS)
    return surplus + deficit


@declare(
    topic="Storage",
    formula="balance = cumulative inflow − cumulative demand",
    source=f"{REZAK}, IV.5, application 2",
    example=(0.01, _PATTERN),
)
def storage_mass_curve(
    daily_demand: DailyDemand,
    pattern: Pattern,
    pumping_hours: PumpingHours = 24.0,
    start_hour: StartHour = 0.0,
    supply: Supply = None,
) -> Annotated[Report, TableResult("A row for each step of the pattern", dimensional=True)]:
    """The mass curve table behind STORAGE_BALANCING.

    Its columns are hour (the end of the step), inflow, demand, cumulative inflow, cumulative
    demand, balance, and stored: the water in the tank above its lowest level of the day.
    """
    day = _day(pattern, pumping_hours, start_hour, supply)
    volume = daily_demand * DAY
    ends = np.arange(len(pattern) + 1) * 24 / len(pattern)
    inflow = volume * np.interp(ends, day.hours, day.inflow)
    demand = volume * np.interp(ends, day.hours, day.demand)
    balance = (inflow - demand)[1:]
    lowest = (volume * day.inflow - volume * day.demand).min()
    return Report(
        [
            Field("hour", ends[1:]),
            Field("inflow", np.diff(inflow), VOLUME),
            Field("demand", np.diff(demand), VOLUME),
            Field("cumulative inflow", inflow[1:], VOLUME),
            Field("cumulative demand", demand[1:], VOLUME),
            Field("balance", balance, VOLUME),
            Field("stored", balance - lowest, VOLUME),
        ]
    )


@declare(
    topic="Storage",
    formula="V = balancing + breakdown hours × demand + the greater of the two fire volumes",
    source=f"{LECTURES}, distribution reservoirs; {REZAK}, IV.4.4.2",
    example=(14.88, 120),
)
def storage_total(
    balancing: Annotated[Real, Number(VOLUME, "Balancing volume", least=0)],
    fire_reserve: Annotated[Real, Number(VOLUME, "Minimum volume kept for fire", least=0)],
    daily_demand: DailyDemand = 0.0,
    breakdown_hours: Annotated[
        Real, Number(HOURS, "Hours of that demand kept for a breakdown", least=0, most=720)
    ] = 0.0,
    fire_flow: Annotated[
        Real,
        Number(
            FLOW, "Fire flow", least=0, likely=Likely(high=2, too_high="is it in {smaller_flow}?")
        ),
    ] = 0.0,
    fire_hours: Annotated[
        Real,
        Number(
            HOURS,
            "Duration of the fire",
            least=0,
            most=48,
            likely=Likely(high=12, too_high="is it in minutes?"),
        ),
    ] = 0.0,
) -> Annotated[Real, Result(VOLUME, "Capacity")]:
    """Capacity of a service reservoir: balancing volume, breakdown reserve and fire reserve."""
    require((breakdown_hours == 0) | (daily_demand > 0), "breakdown_hours needs daily_demand")
    require((fire_flow > 0) == (fire_hours > 0), "give both fire_flow and fire_hours, or neither")
    breakdown = step("breakdown reserve", daily_demand * breakdown_hours * HOUR, VOLUME)
    fire = step("fire reserve", np.maximum(fire_reserve, fire_flow * fire_hours * HOUR), VOLUME)
    return balancing + breakdown + fire


@declare(
    topic="Storage",
    formula="r = (k V/π)^(1/3) and depth = r/k; or for a given depth, r = √(V / (π depth))",
    source=f"{AZIZ}, 9.7",
    example=(500,),
)
def tank_diameter(
    volume: Annotated[
        Real,
        Number(
            VOLUME,
            "Capacity",
            above=0,
            most=1e8,
            likely=Likely(high=1e6, too_high="is it in litres or gallons?"),
        ),
    ],
    cost_ratio: Annotated[
        Real, Number(NUMBER, "Cost of a unit area of wall over that of floor", least=0.05, most=20)
    ] = 1.0,
    depth: Annotated[
        Real,
        Number(
            LENGTH,
            "Depth of water, if it is fixed",
            above=0,
            most=100,
            likely=Likely(high=40, too_high="is it in {smaller_length}?"),
        ),
    ] = 0.0,
) -> Annotated[Real, Result(LENGTH, "Inside diameter")]:
    """Diameter of the cheapest cylindrical tank of a capacity, or of one with a given depth.

    To count a roof, add its cost to the floor's.
    """
    cheapest = (volume / (pi * cost_ratio**2)) ** (1 / 3)
    depth = step("depth", np.where(depth > 0, depth, cheapest), LENGTH)
    return (4 * volume / (pi * depth)) ** 0.5
