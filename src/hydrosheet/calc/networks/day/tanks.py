"""Tanks: their shapes, and the water in them as a run goes on."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf, isnan, pi

import numpy as np

from hydrosheet.calc.networks.day.tables import groups
from hydrosheet.calc.networks.laws import Curve
from hydrosheet.calc.networks.model import Network, find_node, node_index
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import quote
from hydrosheet.core.working import caution

STILL = 3e-8  # m³/s: a smaller flow moves no level
_ROUNDING = 1e-6  # m
_LEVELS = "A tank's levels count from its node's elevation"


@dataclass(frozen=True)
class Tank:
    """Heads are above datum. `volumes` gives the volume at a head, and `heads` the reverse."""

    id: str
    node: int
    row: int
    min_head: float
    max_head: float
    overflows: bool
    is_round: bool
    volumes: Curve
    heads: Curve

    def volume(self, head: float) -> float:
        return self.volumes.at(head)[0]


class Store:
    """The water in one tank. A level within a second's flow of a limit has reached it."""

    def __init__(self, tank: Tank, head: float) -> None:
        self.tank, self.head = tank, head
        self.empty, self.full = tank.volume(tank.min_head), tank.volume(tank.max_head)
        self.volume = tank.volume(head)
        self.inflow = 0.0
        self.spilled = 0.0

    def seconds_to(self, volume: float) -> float:
        """Infinite if the level stands still, or has passed it."""
        seconds = (volume - self.volume) / self.inflow if abs(self.inflow) > STILL else inf
        return seconds if seconds > 0 else inf

    def seconds_to_limit(self) -> float:
        return self.seconds_to(self.full if self.inflow > 0 else self.empty)

    def advance(self, seconds: int) -> None:
        if abs(self.inflow) <= STILL:
            return
        volume = self.volume + self.inflow * seconds
        if volume + self.inflow >= self.full and self.inflow > 0:
            self.spilled += max(volume - self.full, 0.0) if self.tank.overflows else 0.0
            self.volume, self.head = self.full, self.tank.max_head
        elif volume + self.inflow <= self.empty:
            self.volume, self.head = self.empty, self.tank.min_head
        else:
            self.volume, self.head = volume, self.tank.heads.at(volume)[0]


def with_tank_levels(nodes: Rows, rows: Rows | None) -> Rows:
    """The nodes, with each tank at its starting level and with its limits as heads."""
    if not rows:
        return nodes
    index = node_index(nodes)
    heads = {name: nodes[name].copy() for name in ("head", "min_head", "max_head")}
    for name, (at, *_) in _members(rows).items():
        node = find_node(index, name, rows.place(at, "id"))
        floor, own = nodes["elevation"][node], nodes["head"][node]
        if isnan(floor):
            raise InputError(f"its node needs an elevation. {_LEVELS}").at(rows.place(at))
        for column, level in zip(heads, ("start_level", "min_level", "max_level"), strict=True):
            if not isnan(rows[level][at]):
                heads[column][node] = floor + rows[level][at]
        if isnan(heads["head"][node]):
            raise InputError("give its start_level, or its node a head").at(rows.place(at))
        if isnan(heads["min_head"][node]):
            heads["min_head"][node] = floor
        astray = (
            own < heads["min_head"][node] - _ROUNDING or own > heads["max_head"][node] + _ROUNDING
        )
        if astray and own != heads["head"][node]:
            caution(True, f"{rows.where(at)}: its node's head is outside its levels. {_LEVELS}")
        if rows["overflow"][at] == "yes":  # and so it is never too full to take water
            heads["max_head"][node] = np.nan
    return replace(nodes, columns=nodes.columns | heads)


def _members(rows: Rows) -> dict[str, list[int]]:
    members = groups(rows, "id")
    if "" in members:
        rows.require(np.arange(len(rows)) == 0, "id")
    further = np.ones(len(rows), dtype=bool)
    further[[ats[0] for ats in members.values()]] = False
    for column in ("diameter", "min_level", "max_level", "start_level"):
        twice = further & ~np.isnan(rows[column])
        rows.refuse(twice, "a tank has one row, and then only rows of level and volume", column)
    return members


def read_tanks(network: Network, rows: Rows | None, nodes: Rows) -> list[Tank]:
    """`nodes` is the table as it was given."""
    index = node_index(nodes)
    members = _members(rows) if rows else {}
    return [_tank(network, rows, ats, index[name], nodes) for name, ats in members.items() if rows]


def require_sizes(network: Network, tanks: list[Tank]) -> None:
    """A node with a minimum or maximum head is a tank, and a run must know its size."""
    nodes = network.node_rows
    unsized = ~(np.isnan(nodes["min_head"]) & np.isnan(nodes["max_head"])) & ~np.isnan(
        nodes["head"]
    )
    unsized[[tank.node for tank in tanks]] = False
    nodes.refuse(unsized, "a run through time needs this tank's diameter, in a table of tanks")


def _tank(network: Network, rows: Rows, ats: list[int], node: int, nodes: Rows) -> Tank:
    at, floor, low = ats[0], float(network.elevation[node]), float(network.min_head[node])
    high = float(floor + rows["max_level"][at])
    high = float(nodes["max_head"][node]) if isnan(high) else high
    rows.require((np.arange(len(rows)) == at) & isnan(high), "max_level")
    if high < low:
        raise DomainError("max_level is below min_level").at(rows.place(at, "max_level"))
    if not low - _ROUNDING <= network.head[node] <= high + _ROUNDING:
        problem = f"it starts outside its minimum and maximum levels. {_LEVELS}"
        raise DomainError(problem).at(rows.place(at, "start_level"))
    if network.demand[node]:
        problem = f"tank {quote(network.node_ids[node])} has a demand: move that to a junction"
        raise InputError(problem).at(nodes.place(node, "demand"))
    levels, volumes = zip(*_volume_curve(rows, ats, low - floor, high - floor), strict=True)
    heads = tuple(floor + level for level in levels)
    overflows = rows["overflow"][at] == "yes"
    is_round = bool(np.isnan(rows["volume"][ats]).all())
    curves = Curve(heads, volumes), Curve(volumes, heads)
    return Tank(network.node_ids[node], node, at, low, high, overflows, is_round, *curves)


def _volume_curve(rows: Rows, ats: list[int], low: float, high: float) -> list[tuple[float, float]]:
    """Points of level and volume. A curve takes the place of a diameter."""
    points = [(float(rows["level"][at]), float(rows["volume"][at])) for at in ats]
    points = [point for point in points if not (isnan(point[0]) and isnan(point[1]))]
    if not points:
        if not (diameter := float(rows["diameter"][ats[0]])) > 0:
            problem = "give a diameter, or rows of level and volume"
            raise InputError(problem).at(rows.place(ats[0], "diameter"))
        return [(0.0, 0.0), (1.0, pi / 4 * diameter**2)]
    points.sort()
    if len(points) < 2 or not all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points)):
        problem = "its curve needs two or more points, whose volume rises with the level"
        raise DomainError(problem).at(rows.place(ats[0], "volume"))
    if points[0][0] > low + _ROUNDING or points[-1][0] < high - _ROUNDING:
        problem = "its curve must reach from its minimum level to its maximum"
        raise DomainError(problem).at(rows.place(ats[0], "level"))
    return points
