"""The hydraulic and energy grade lines of a tree of sewers, from its outfalls up."""

from itertools import compress
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import circle
from hydrosheet.calc.common.arguments import GRAVITY
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.sewers.access_holes import EXIT_LOSS, STRAIGHT, Inflow, Outlet, manhole_energy
from hydrosheet.calc.sewers.conduit import Conduit
from hydrosheet.calc.sewers.levels import ground_levels, slope_disagrees, slopes, tailwaters
from hydrosheet.calc.sewers.tree import read_tree
from hydrosheet.calc.sewers.wall import Wall, read_walls
from hydrosheet.core.arrays import Floats
from hydrosheet.core.errors import DomainError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing
from hydrosheet.core.working import caution, caution_rows

MOST_REACHES = 50_000
_DRY = 1e-7  # m³/s
_FASTEST = 50.0  # m/s
_BACKED_UP = 0.02  # of the diameter, above normal depth


class Losses(NamedTuple):
    """How manholes lose head. `k` and `bench` are for those that have none of their own."""

    method: str
    k: float
    bench: str


class Water(NamedTuple):
    """The water in one reach. Depths are those of the grade line over the invert."""

    depth_from: float
    depth_to: float
    control: float  # the subcritical depth at the outlet, from which the backwater starts
    level: float  # in the upstream manhole
    energy: float  # likewise
    state: str

    @property
    def supercritical(self) -> bool:
        return self.state in ("supercritical", "jump")


def _critical_depths(flow: Floats, diameter: Floats) -> Floats:
    def excess(ratio: Floats) -> Floats:
        wet = circle(ratio * diameter, diameter)
        return np.asarray(wet.area * np.sqrt(GRAVITY * wet.area) - flow * np.sqrt(wet.top_width))

    return diameter * find_root(excess, np.full(len(flow), 1e-8), 1.0)


@np.errstate(all="ignore")  # the laws that a wall does not use divide by 0
def _normal_depths(flow: Floats, diameter: Floats, slope: Floats, walls: Wall) -> Floats:
    falling = np.maximum(slope, 1e-12)
    most = walls.most(diameter, falling)
    ratio = walls.depth_ratio(np.minimum(flow, most), diameter, falling)
    return np.where((slope > 0) & (flow <= most), ratio * diameter, inf)


def _conduits(rows: Rows, walls: Wall) -> list[Conduit]:
    """A dry pipe is given a trickle, which no result shows."""
    flow, diameter = np.maximum(rows["design_flow"], _DRY), rows["diameter"]
    problem = "the flow is far too large for the diameter: check their units"
    rows.refuse(flow > _FASTEST * np.pi / 4 * diameter**2, problem, "design_flow", DomainError)
    problem = "the roughness is as large as the pipe: check their units"
    rows.refuse(np.asarray(walls.roughness > diameter / 4), problem, "roughness", DomainError)
    frictionless = np.asarray((walls.n > 0) & (walls.n < 0.001))
    rows.refuse(frictionless, "n is under 0.001: is it a roughness?", "n", DomainError)
    slope = slopes(rows)
    critical, normal = (
        _critical_depths(flow, diameter),
        _normal_depths(flow, diameter, slope, walls),
    )
    figures = np.column_stack([flow, diameter, slope, critical, normal, *walls]).tolist()
    return [
        Conduit(flow, diameter, slope, Wall(*wall).friction(diameter), critical, normal)
        for flow, diameter, slope, critical, normal, *wall in figures
    ]


def _under_jet(pipe: Conduit, backwater: float) -> float:
    """The depth in a steep pipe: normal, unless the backwater has the force to hold a jump."""
    holds = backwater > pipe.critical and pipe.force(backwater) > pipe.force(pipe.normal)
    return backwater if holds else pipe.normal


class GradeLine:
    """Each reach's `water`, worked out from the level below it."""

    def __init__(self, rows: Rows, wall: Wall, losses: Losses) -> None:
        if len(rows) > MOST_REACHES:
            raise DomainError(f"{rows.name} has {len(rows):,} pipes: the limit is {MOST_REACHES:,}")
        self.rows, self.losses = rows, losses
        self.tree = read_tree(rows)
        self.ground_from, self.ground_to = ground_levels(rows)
        self.tailwater = tailwaters(rows, self.tree)
        self.pipes = _conduits(rows, read_walls(rows, wall))
        self.dry = rows["design_flow"] < _DRY
        self.loss_k = np.where(np.isnan(rows["loss_k"]), losses.k, rows["loss_k"])
        turned = abs(np.nan_to_num(rows["angle"], nan=STRAIGHT))
        self._angles = np.minimum(turned, 360 - turned).tolist()
        self._warn()
        self._solved: dict[int, Water] = {}
        for reach in reversed(self.tree.order):
            self._solved[reach] = self._solve(reach, self.level_below(reach))
        self.water = [self._solved[reach] for reach in range(len(rows))]
        self.freeboard = self.ground_from - [water.level for water in self.water]
        flooded = list(compress(rows["from"], self.freeboard < -1e-9))
        caution(bool(flooded), f"the water rises above the ground at {listing(flooded)}")

    def level_below(self, reach: int) -> float:
        """The water level that a reach discharges into; minus infinity at a free outfall."""
        if (below := self.tree.following[reach]) is not None:
            return self._solved[below].level
        return -inf if isnan(self.tailwater[reach]) else float(self.tailwater[reach])

    def _warn(self) -> None:
        rows = self.rows
        adverse = rows["invert_to"] > rows["invert_from"]
        caution_rows(rows, adverse, "the pipe rises: are its inverts swapped?", "invert_to")
        caution_rows(rows, slope_disagrees(rows), "the slope is not that of the inverts", "slope")
        falling = rows["design_flow"] < 0.7 * self.tree.of_inlets(rows["design_flow"], np.fmax)
        doubt = "the flow is far less than that above: it must include all that is upstream"
        caution_rows(rows, falling, doubt, "design_flow")
        like_a_depth = (self.tailwater > 0) & (
            self.tailwater < np.minimum(rows["invert_to"] - 5, 10)
        )
        doubt = "the tailwater is far below the pipe: it is a level, not a depth"
        caution_rows(rows, like_a_depth, doubt, "tailwater")
        if self.losses.method == "hec22":
            doubt = '"hec22" works out its own losses, and makes no use of loss_k'
            caution_rows(rows, rows["loss_k"] > 0, doubt, "loss_k")
            doubt = "the pipe doubles back: a straight run is 180°, not 0°"
            caution_rows(rows, np.array(self._angles) < 50, doubt, "angle")
            doubt = "with no ground level, the fall of the surface inflow is left out"
            caution_rows(rows, np.isnan(self.ground_from), doubt, "ground_from")

    def _solve(self, reach: int, level_below: float) -> Water:
        rows, pipe = self.rows, self.pipes[reach]
        invert, outlet = float(rows["invert_from"][reach]), float(rows["invert_to"][reach])
        if self.dry[reach]:
            level = max(level_below, invert)
            depth = max(level_below - outlet, 0)
            return Water(level - invert, depth, depth, level, level, "dry")
        control = self._control(reach, level_below - outlet)
        depth = pipe.depth_upstream(control, float(rows["length"][reach]))
        supercritical = pipe.steep and depth <= pipe.critical
        if self.losses.method == "hec22":
            depth = pipe.normal if supercritical else depth
            level = energy = invert + self._fhwa_energy(reach, depth, supercritical)
        else:
            velocity_head = pipe.velocity_head(depth)
            level = invert + depth + float(self.loss_k[reach]) * velocity_head
            energy = level + velocity_head
        depth_to = _under_jet(pipe, control) if supercritical else control
        state = _state(pipe, depth, depth_to, supercritical)
        return Water(depth, depth_to, control, level, energy, state)

    def _control(self, reach: int, drowned: float) -> float:
        """The depth just inside the outlet, where the water below is `drowned` over its invert."""
        pipe = self.pipes[reach]
        if self.losses.method == "k":
            return max(drowned, pipe.critical)
        # HEC-22 takes normal depth at a free outlet (table 9.6), or failing that section 9.1.5's.
        free = pipe.normal if pipe.normal < inf else (pipe.critical + pipe.diameter) / 2
        free = max(free, pipe.critical)
        if drowned <= free:
            return free
        recovered = 0 if self.tree.following[reach] is None else 1 - EXIT_LOSS
        return max(drowned - recovered * pipe.velocity_head(drowned), free)

    def _fhwa_energy(self, reach: int, depth: float, supercritical: bool) -> float:
        rows, pipe = self.rows, self.pipes[reach]
        invert, velocity_head = float(rows["invert_from"][reach]), pipe.velocity_head(depth)
        outlet = Outlet(
            pipe.flow, pipe.diameter, depth + velocity_head, velocity_head, supercritical
        )
        inflows = [
            Inflow(self.pipes[at].flow, float(rows["invert_to"][at]) - invert, self._angles[at])
            for at in self.tree.incoming[reach]
        ]
        ground = float(self.ground_from[reach])
        fall = 0.0 if isnan(ground) else ground - invert
        return manhole_energy(outlet, inflows, fall, rows["bench"][reach] or self.losses.bench)

    def depth_along(self, reach: int, share: float) -> float:
        """The depth at a share of the way down a reach."""
        water, pipe = self.water[reach], self.pipes[reach]
        if share in (0, 1):
            return water.depth_to if share else water.depth_from
        length = float(self.rows["length"][reach])
        if self.dry[reach]:
            return max(water.depth_to - pipe.slope * length * (1 - share), 0)
        depth = pipe.depth_upstream(water.control, length * (1 - share))
        return _under_jet(pipe, depth) if water.supercritical else depth

    def equivalent_k(self, reach: int) -> float:
        """The loss_k that gives a manhole its level, whichever method found that."""
        if self.losses.method == "k" or self.dry[reach]:
            return float(self.loss_k[reach])
        rows, pipe = self.rows, self.pipes[reach]
        control = max(self.level_below(reach) - rows["invert_to"][reach], pipe.critical)
        depth = pipe.depth_upstream(control, rows["length"][reach])
        loss = self.water[reach].level - rows["invert_from"][reach] - depth
        return float(max(loss, 0) / pipe.velocity_head(depth))

    def velocity_head(self, reach: int, depth: float) -> float:
        return 0.0 if self.dry[reach] else self.pipes[reach].velocity_head(depth)


def _state(pipe: Conduit, depth_from: float, depth_to: float, supercritical: bool) -> str:
    if supercritical:
        return "supercritical" if depth_to == pipe.normal else "jump"
    if max(depth_from, depth_to) > pipe.diameter:
        return "surcharged"
    return "backed up" if depth_to > pipe.normal + _BACKED_UP * pipe.diameter else "part full"
