"""Choosing each reach's diameter, slope and levels, from the heads of a sewer down."""

from collections.abc import Callable
from functools import lru_cache
from math import isnan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.pipes.stock import STOCK
from hydrosheet.calc.sewers.pipes import SHALLOW
from hydrosheet.calc.sewers.tables import Criteria, given_slopes, ground_levels
from hydrosheet.calc.sewers.tree import Tree
from hydrosheet.calc.sewers.wall import ONE_LAW, Wall
from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.messages import worded
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import require

# What a pipe is laid to where the criteria say nothing.
USUAL_COVER = 1.0  # m
USUAL_SLOPE = 0.002
FLATTEST = 1e-4
SLACK = 1e-9  # so that a value laid exactly to its limit meets it


class Pipe(NamedTuple):
    """One reach as laid, or all of them as arrays. With no levels to go by the inverts are NaN."""

    diameter: Real
    slope: Real
    invert_from: Real
    invert_to: Real


def _least(*values: float) -> float:
    return min((value for value in values if not isnan(value)), default=np.nan)


def _most(*values: float) -> float:
    return max((value for value in values if not isnan(value)), default=np.nan)


@lru_cache(maxsize=256)
def _slope_for(wall: Wall, diameter: float, depth_ratio: float, velocity: float) -> float:
    """The slope that gives a velocity at a depth; 1 if none does."""

    def excess(slope: float) -> float:
        return wall.part_full(diameter, slope, depth_ratio)[1] - velocity

    if excess(FLATTEST) >= 0:
        return FLATTEST
    return find_root(excess, FLATTEST, 1.0) if excess(1.0) > 0 else 1.0


def _walls(rows: Rows, default: Wall) -> Wall:
    """A reach's own coefficient, where it has one, replaces the function's argument."""
    typed = np.nan_to_num([rows["n"], rows["roughness"], rows["gamma"]])
    n, roughness, gamma = np.where(typed.any(axis=0), typed, np.array(default[:3])[:, None])
    walls = Wall(n, roughness, gamma, np.full(len(rows), default.viscosity))
    if (unclear := walls.laws != 1).any():
        raise InputError(f"{rows.where(int(unclear.argmax()))}: {ONE_LAW}, as argument or column")
    if (rough := roughness > 0.05).any():
        why = worded(
            "roughness is over {k:.2g diameter}: is it in {smaller_diameter}?", {"k": 0.05}
        )
        raise DomainError(f"{rows.where(int(rough.argmax()))}: {why}")
    return walls


class Sewer:
    """A tree of reaches, which `lay` turns into pipes one at a time, in the tree's order."""

    def __init__(self, rows: Rows, tree: Tree, wall: Wall, stock: Real, criteria: Criteria) -> None:
        self.rows, self.tree, self.criteria = rows, tree, criteria
        self.walls = _walls(rows, wall)
        self.stock = STOCK["sewer"] if stock is None else np.unique(stock)
        self.ground_from, self.ground_to = ground_levels(rows)
        self.given_slope = given_slopes(rows)
        self.given_diameter = rows["diameter"]
        self.laid: dict[int, Pipe] = {}

    @property
    def pipes(self) -> Pipe:
        table = np.array([self.laid[reach] for reach in range(len(self.rows))], dtype=float)
        return Pipe(*table.reshape(-1, len(Pipe._fields)).T)

    def wall(self, reach: int) -> Wall:
        return Wall(*(values[reach] for values in self.walls))

    def allowed_flow(self, wall: Wall, pipe: Pipe) -> Real:
        """The flow at the greatest depth allowed, and never more than the full-bore flow."""
        depth_ratio = _least(self.criteria.max_depth_ratio, 1.0)
        at_limit = wall.part_full(pipe.diameter, pipe.slope, depth_ratio)[0]
        return np.minimum(at_limit, wall.capacity(pipe.diameter, pipe.slope))

    def lay(self, reach: int, flow_in: Callable[[int, Pipe], float]) -> Pipe:
        """Lay the smallest pipe that carries the flow it would get, or else the largest."""
        for diameter in self._sizes(reach):
            pipe = self._placed(reach, diameter)
            if flow_in(reach, pipe) <= self.allowed_flow(self.wall(reach), pipe) * (1 + SLACK):
                break
        self.laid[reach] = pipe
        return pipe

    def _sizes(self, reach: int) -> Real:
        """A sewer never narrows downstream."""
        if not isnan(self.given_diameter[reach]):
            return [self.given_diameter[reach]]
        above = (self.laid[other].diameter for other in self.tree.incoming[reach])
        least = _most(0.0, self.criteria.min_diameter, *above)
        sizes = self.stock[self.stock >= least * (1 - SLACK)]
        if sizes.size:
            return sizes
        largest = self.stock.max()
        require(
            not self.criteria.min_diameter * (1 - SLACK) > largest,
            "the largest stock size, {d:diameter}, is under min_diameter: are they in one unit?",
            d=largest,
        )
        return [least]  # that of a pipe above, which was typed

    def _least_slope(self, reach: int, diameter: float) -> float:
        criteria, wall = self.criteria, self.wall(reach)
        cleansing = (1.0, criteria.min_full_velocity), (SHALLOW, criteria.min_shallow_velocity)
        slopes = [_slope_for(wall, diameter, *rule) for rule in cleansing if rule[1] > 0]
        slope = _most(criteria.min_slope, *slopes)
        return USUAL_SLOPE if isnan(slope) else max(slope, FLATTEST)

    def _placed(self, reach: int, diameter: float) -> Pipe:
        """The shallowest pipe of that diameter that keeps to what was typed, and the criteria."""
        rows, criteria = self.rows, self.criteria
        length, slope = rows["length"][reach], self.given_slope[reach]
        start, end = rows["invert_from"][reach], rows["invert_to"][reach]
        cover = USUAL_COVER if isnan(criteria.min_cover) else criteria.min_cover
        # Crowns are matched, and the outlet of a manhole is never above an inlet.
        inlets = [self.laid[other] for other in self.tree.incoming[reach]]
        drop = _most(criteria.drop, 0.0)
        highest_start = _least(
            self.ground_from[reach] - cover - diameter,
            *(pipe.invert_to + min(pipe.diameter - diameter, 0) - drop for pipe in inlets),
        )
        highest_end = self.ground_to[reach] - cover - diameter
        if isnan(slope):
            fall = (highest_start if isnan(start) else start) - (highest_end if isnan(end) else end)
            if isnan(fall):
                raise InputError(
                    f"{rows.where(reach)}: give its slope, its inverts, or its ground levels"
                )
            wanted = max(fall / length, self._least_slope(reach, diameter))
            slope = _least(wanted, criteria.max_slope, 1.0)
        if isnan(start) and isnan(end):
            start = _least(highest_start, highest_end + slope * length)
        elif isnan(start):
            start = end + slope * length
        return Pipe(diameter, slope, start, start - slope * length)
