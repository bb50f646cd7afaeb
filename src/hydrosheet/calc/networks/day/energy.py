"""The power that pumps draw, and its price."""

from math import isnan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.day.controls import find_link
from hydrosheet.calc.networks.day.options import Options
from hydrosheet.calc.networks.day.patterns import Patterns
from hydrosheet.calc.networks.day.tables import groups
from hydrosheet.calc.networks.devices import SPECIFIC_WEIGHT
from hydrosheet.calc.networks.model import Network
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows


class PumpEnergy(NamedTuple):
    """With no `flows` there is one efficiency. `price` is that of a kWh."""

    link: int
    flows: tuple[float, ...]
    efficiencies: tuple[float, ...]
    price: float
    price_pattern: int
    specific_gravity: float

    def power(self, flow: float, head: float, speed: float) -> float:
        """The power drawn. A slower pump is a little less efficient (Sarbu and Borza)."""
        efficiency = self.efficiencies[0]
        if self.flows:
            at_full_speed = float(np.interp(flow / speed, self.flows, self.efficiencies))
            efficiency = 1 - (1 - at_full_speed) / speed**0.1
        water_power = self.specific_gravity * SPECIFIC_WEIGHT * abs(flow * head)
        return water_power / min(max(efficiency, 0.01), 1.0)


def read_energy(
    network: Network, rows: Rows | None, options: Options, patterns: Patterns, price_pattern: int
) -> list[PumpEnergy]:
    """For each pump: its own rows, or else the options."""
    usual = (), (options.efficiency,), options.price, price_pattern, options.specific_gravity
    devices = enumerate(network.devices, len(network.pipe_rows))
    pumps = {link: PumpEnergy(link, *usual) for link, device in devices if device.type == "pump"}
    if not rows:
        return list(pumps.values())
    for ats in groups(rows, "pump").values():
        at = ats[0]
        if (link := find_link(network.link_index, rows, at, "pump")) not in pumps:
            raise InputError("this link is not a pump").at(rows.place(at, "pump"))
        place = rows.place(at, "price_pattern")
        pumps[link] = _with_efficiency(pumps[link], rows, ats)._replace(
            price=float(np.nan_to_num(rows["price"][at])) or options.price,
            price_pattern=patterns.find(rows["price_pattern"][at], place, price_pattern),
        )
    return list(pumps.values())


def _with_efficiency(pump: PumpEnergy, rows: Rows, ats: list[int]) -> PumpEnergy:
    points = [(float(rows["flow"][at]), float(rows["efficiency"][at])) for at in ats]
    if len(points) == 1 and isnan(points[0][0]):
        return pump._replace(efficiencies=(points[0][1],)) if points[0][1] > 0 else pump
    flows, efficiencies = zip(*sorted(points), strict=True)
    if np.isnan(points).any() or len(set(flows)) < len(flows):
        problem = "each point of its curve needs an efficiency and a flow of its own"
        raise DomainError(problem).at(rows.place(ats[0], "efficiency"))
    return pump._replace(flows=flows, efficiencies=efficiencies)
