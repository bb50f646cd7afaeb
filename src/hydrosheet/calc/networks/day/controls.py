"""Simple controls: one action, at a time or at a level."""

from collections.abc import Mapping
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import DAY, HOUR
from hydrosheet.calc.networks.day.operation import Action, read_mode
from hydrosheet.calc.networks.day.tanks import Store
from hydrosheet.calc.networks.model import Network, find_node, node_index, unknown
from hydrosheet.core.errors import InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import caution_rows

_TRIGGERS = ("below", "above", "hour", "clock")
NEAR = 1.5e-4  # m: a junction's head this near its control's has reached it, as in EPANET


class Timer(NamedTuple):
    action: Action
    time: int  # since the start
    daily: bool

    def wait(self, time: int) -> float:
        """Seconds until it next acts: 0 if that is now."""
        if self.daily:
            return (self.time - time) % DAY
        return self.time - time if self.time >= time else inf


class LevelSwitch(NamedTuple):
    action: Action
    node: int
    head: float
    sign: int  # 1 if it acts above that head, and -1 below

    def is_on(self, head: float, near: float = 1e-9) -> bool:
        return self.sign * (head - self.head) >= -near

    def is_on_in(self, store: Store) -> bool:
        """A step ends on a whole second, so a tank may be a second's flow short of the level."""
        beyond = self.sign * (store.volume - store.tank.volume(self.head))
        return beyond >= -abs(store.inflow) or self.is_on(store.head)

    def wait(self, store: Store) -> float:
        if self.sign * store.inflow <= 0:
            return inf
        return store.seconds_to(store.tank.volume(self.head))


Control = Timer | LevelSwitch


def find_link(links: Mapping[str, int], rows: Rows, at: int, column: str) -> int:
    if (name := rows[column][at]) not in links:
        raise InputError(unknown("link", name, links, "pipes or devices")).at(
            rows.place(at, column)
        )
    return links[name]


def read_controls(
    network: Network, rows: Rows | None, start_clock: int, units: str
) -> list[Control]:
    """In their order: of two that act at once, the later wins."""
    if not rows:
        return []
    given = ~np.isnan([rows[column] for column in _TRIGGERS])
    rows.refuse(given.sum(axis=0) != 1, "give one of below, above, hour and clock")
    watching = np.array([bool(name) for name in rows["node"]])
    rows.require((given[0] | given[1]) & ~watching, "node")
    rows.refuse(watching & (given[2] | given[3]), "a control on time has no node", "node")
    clocks = np.nan_to_num(rows["clock"])
    doubt = "every clock is under 1: type 6.5, and not the time 6:30"
    caution_rows(rows, (clocks > 0) & (clocks.max() < 1), doubt, "clock")

    nodes, links = node_index(network.node_rows), network.link_index
    controls: list[Control] = []
    for at, trigger in enumerate(_TRIGGERS[which] for which in given.argmax(axis=0)):
        link, place = find_link(links, rows, at, "link"), rows.place(at, "status")
        status, setting, value = rows["status"][at], rows["setting"][at], float(rows[trigger][at])
        mode = read_mode(network, link, status, setting, units, place)
        action = Action(link, mode, isnan(setting), rows.where(at))
        if trigger in ("hour", "clock"):
            daily = trigger == "clock"
            controls.append(
                Timer(action, round(value * HOUR) - (start_clock if daily else 0), daily)
            )
        else:
            node = find_node(nodes, rows["node"][at], rows.place(at, "node"))
            head = float(network.elevation[node]) + value
            controls.append(LevelSwitch(action, node, head, 1 if trigger == "above" else -1))
    _warn_of_levels(network, rows, controls)
    return controls


def _warn_of_levels(network: Network, rows: Rows, controls: list[Control]) -> None:
    """A level above a tank's top is likelier to be one above datum."""
    too_high = [
        isinstance(control, LevelSwitch) and control.head > network.max_head[control.node] + 1e-6
        for control in controls
    ]
    doubt = "the tank never rises to this level, which counts from its node's elevation"
    caution_rows(rows, np.array(too_high), doubt, "node")
