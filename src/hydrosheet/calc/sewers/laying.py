"""Choosing each reach's diameter, slope and levels, from the heads of a sewer down."""

from collections.abc import Callable
from math import isnan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.pipes.stock import STOCK
from hydrosheet.calc.sewers.cleansing import FLATTEST, slope_at_depth, slope_at_flow
from hydrosheet.calc.sewers.criteria import Criteria
from hydrosheet.calc.sewers.levels import complete_ground_levels, existing_pipes, given_slopes
from hydrosheet.calc.sewers.pipes import SHALLOW
from hydrosheet.calc.sewers.tree import Tree
from hydrosheet.calc.sewers.wall import Wall, read_walls
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.errors import InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import require

# What a pipe is laid to where the criteria say nothing.
USUAL_COVER = 1.0  # m
USUAL_SLOPE = 0.002
SLACK = 1e-9  # so that a value laid exactly to its limit meets it


class Pipe(NamedTuple):
    """One reach as laid. With no levels to go by the inverts are NaN."""

    diameter: float
    slope: float
    invert_from: float
    invert_to: float


class Pipes(NamedTuple):
    """Every reach as laid."""

    diameter: Floats
    slope: Floats
    invert_from: Floats
    invert_to: Floats


def _least(*values: float) -> float:
    return min((value for value in values if not isnan(value)), default=np.nan)


def _most(*values: float) -> float:
    return max((value for value in values if not isnan(value)), default=np.nan)


class Sewer:
    """A tree of reaches, which `lay` turns into pipes one at a time, in the tree's order."""

    def __init__(
        self, rows: Rows, tree: Tree, wall: Wall, stock: Floats | None, criteria: Criteria
    ) -> None:
        self.rows, self.tree, self.criteria = rows, tree, criteria
        self.walls = read_walls(rows, wall)
        self.stock = STOCK["sewer"] if stock is None else np.unique(stock)
        self.ground_from, self.ground_to = complete_ground_levels(rows, tree)
        self.given_slope = given_slopes(rows)
        self.given_diameter = rows["diameter"]
        self.existing = existing_pipes(rows)
        allowed = self.stock[~(self.stock < criteria.min_diameter * (1 - SLACK))]
        self.head_size = allowed.min(initial=self.stock.max()) * (1 + SLACK)
        self.laid: dict[int, Pipe] = {}

    @property
    def pipes(self) -> Pipes:
        table = np.array([self.laid[reach] for reach in range(len(self.rows))], dtype=float)
        return Pipes(*table.reshape(-1, len(Pipes._fields)).T)

    def allowed_flow(self, wall: Wall, pipe: Pipe | Pipes) -> Real:
        """The flow at the maximum depth allowed, and never more than the full-bore flow."""
        depth_ratio = _least(self.criteria.max_depth_ratio, 1.0)
        at_limit = wall.part_full(pipe.diameter, pipe.slope, depth_ratio)[0]
        return np.minimum(at_limit, wall.capacity(pipe.diameter, pipe.slope))

    def lay(self, reach: int, flow_in: Callable[[Pipe], float]) -> Pipe:
        """Lay the smallest pipe that carries the flow it would get, or else the largest."""
        criteria, wall = self.criteria, self.walls.of(reach)
        for diameter in self._sizes(reach):
            flattest = self._minimum_slope(wall, diameter)
            pipe = self._placed(reach, diameter, flattest)
            if criteria.cleansing_velocity > 0 or criteria.cleansing_shear > 0:
                scouring = self._scouring_slope(wall, diameter, flow_in(pipe))
                pipe = self._placed(reach, diameter, _most(flattest, scouring))
            if flow_in(pipe) <= self.allowed_flow(wall, pipe) * (1 + SLACK):
                break
        self.laid[reach] = pipe
        return pipe

    def _sizes(self, reach: int) -> list[float]:
        """A sewer never narrows downstream."""
        if not isnan(self.given_diameter[reach]):
            return [self.given_diameter[reach]]
        above = (self.laid[other].diameter for other in self.tree.incoming[reach])
        least = _most(0.0, self.criteria.min_diameter, *above)
        sizes = self.stock[self.stock >= least * (1 - SLACK)]
        if sizes.size:
            return list(sizes)
        largest = self.stock.max()
        require(
            not self.criteria.min_diameter * (1 - SLACK) > largest,
            "the largest stock size, {d:diameter}, is under min_diameter: are they in one unit?",
            d=largest,
        )
        return [least]  # that of a pipe above, which was typed

    def _minimum_slope(self, wall: Wall, diameter: float) -> float:
        """By the rules that do not depend on the flow; NaN if there are none."""
        criteria, friction = self.criteria, wall.friction(diameter)
        rules = (1.0, criteria.min_full_velocity), (SHALLOW, criteria.min_shallow_velocity)
        slopes = [slope_at_depth(friction, diameter, *rule) for rule in rules if rule[1] > 0]
        return _most(float(criteria.min_slope_of(diameter)), *slopes)

    def _scouring_slope(self, wall: Wall, diameter: float, design_flow: float) -> float:
        """The slope that the cleansing flow needs, but no more than a head reach's rule."""
        criteria = self.criteria
        flow, needed = float(criteria.cleansing_flow(design_flow)), np.nan
        if flow > 1e-9:
            limits = _most(criteria.cleansing_velocity, 0.0), _most(criteria.cleansing_shear, 0.0)
            needed = slope_at_flow(wall.friction(diameter), diameter, flow, *limits)
        if diameter <= self.head_size and criteria.head_slope > 0:
            return _least(needed, criteria.head_slope)
        return needed

    def _highest_start(self, reach: int, diameter: float, cover: float) -> float:
        """Crowns or inverts are matched, and the outlet of a manhole is never above an inlet."""
        levels = []
        for other in self.tree.incoming[reach]:
            inlet = self.laid[other]
            step = 0.0 if self.criteria.match == "inverts" else max(diameter - inlet.diameter, 0)
            levels.append(inlet.invert_to - step - _most(self.criteria.drop, 0.0))
        return _least(self.ground_from[reach] - cover - diameter, *levels)

    def _placed(self, reach: int, diameter: float, flattest: float) -> Pipe:
        """The shallowest pipe of that diameter that keeps to what was typed, and the criteria."""
        rows, criteria = self.rows, self.criteria
        length, slope = rows["length"][reach], self.given_slope[reach]
        start, end = rows["invert_from"][reach], rows["invert_to"][reach]
        cover = USUAL_COVER if isnan(criteria.min_cover) else criteria.min_cover
        highest_start = self._highest_start(reach, diameter, cover)
        highest_end = self.ground_to[reach] - cover - diameter
        if isnan(slope):
            fall = (highest_start if isnan(start) else start) - (highest_end if isnan(end) else end)
            if isnan(fall) and (isnan(rows["tailwater"][reach]) or isnan(highest_start)):
                problem = "give its slope, its inverts, or its ground levels"
                raise InputError(problem).at(rows.place(reach, "slope"))
            flattest = USUAL_SLOPE if isnan(flattest) else max(flattest, FLATTEST)
            slope = _least(_most(fall / length, flattest), criteria.max_slope, 1.0)
        if isnan(start) and isnan(end):
            start = _least(highest_start, highest_end + slope * length)
        elif isnan(start):
            start = end + slope * length
        return Pipe(diameter, slope, start, start - slope * length if isnan(end) else end)
