"""The rational method down a tree of storm sewers, with the travel times that its pipes give."""

from functools import cache, partial
from math import isnan, pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import peak_depth_ratio
from hydrosheet.calc.common.arguments import BME, REZAK, Viscosity
from hydrosheet.calc.common.columns import refuse_near_misses, spellings
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology.montana import MontanaA, MontanaB, checked_exponent, intensity
from hydrosheet.calc.hydrology.rational import TOPIC, rational_flow
from hydrosheet.calc.sewers.catchments import CATCHMENT_COLUMNS, CATCHMENT_HINTS, drained_areas
from hydrosheet.calc.sewers.laying import Pipe, Sewer
from hydrosheet.calc.sewers.tables import (
    PIPE_COLUMNS,
    PIPE_HINTS,
    CriteriaTable,
    Diameters,
    read_criteria,
)
from hydrosheet.calc.sewers.tree import TREE_COLUMNS, read_tree
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Column, Number, Table, TableResult
from hydrosheet.core.quantities import CATCHMENT, DIAMETER, FLOW, MINUTES, RAIN, VELOCITY
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.working import caution

INLET_TIME = Number(
    MINUTES, "Time of flow over the surface to the sewer", above=0, most=240, too_high="is it in s?"
)
REACHES = Table(
    (
        *TREE_COLUMNS,
        *PIPE_COLUMNS,
        *CATCHMENT_COLUMNS,
        Column(
            "inlet_time",
            INLET_TIME,
            aliases=spellings("""
            time of entry, entry time, surface time, overland time, te, ti, temps d'entree,
            temps de ruissellement, tiempo de entrada, tempo de entrada"""),
        ),
    ),
    "Reaches: from, to, length, area, runoff, and slope or ground_from and ground_to",
)
_CRAWL = 1e-12  # m/s, so that a dry pipe's travel time is long but finite


class _Reach(NamedTuple):
    """What decides a reach's flow, apart from its own velocity."""

    a: float
    b: float
    length: float
    active_area: float  # C·A of all that drains through it
    arrival: float  # when the farthest water reaches its head
    own_active_area: float
    inlet_time: float
    largest_inflow: float  # of storm water, among the reaches that drain into it
    steady_flow: float

    def travel_time(self, velocity: float) -> float:
        return self.length / max(velocity, _CRAWL) / 60

    def storm_flow(self, velocity: float) -> float:
        """The whole catchment's peak, unless a part of it gives more in a shorter storm."""
        travel = self.travel_time(velocity)
        parts = (self.active_area, self.arrival), (self.own_active_area, self.inlet_time)
        peaks = (
            rational_flow(area, intensity(time + travel, self.a, self.b)) for area, time in parts
        )
        return max(*peaks, self.largest_inflow)

    def flow(self, velocity: float) -> float:
        return self.storm_flow(velocity) + self.steady_flow

    def velocity_in(self, wall: Wall, pipe: Pipe) -> float:
        """The velocity that gives a flow which runs at that very velocity in this pipe."""
        if not self.active_area and not self.steady_flow:
            return 0.0

        def spare(depth_ratio: float) -> float:
            carried, velocity = wall.part_full(pipe.diameter, pipe.slope, depth_ratio)
            return carried - self.flow(velocity)

        peak = peak_depth_ratio("circle", "flow")
        if spare(peak) >= 0:
            return wall.part_full(pipe.diameter, pipe.slope, find_root(spare, 0.0, peak))[1]
        bore = pi / 4 * pipe.diameter**2  # surcharged
        return find_root(lambda v: v * bore - self.flow(v), 0.0, 2 * self.flow(np.inf) / bore)


def _lay(sewer: Sewer, at: int, reach: _Reach) -> tuple[float, float]:
    """The diameter and velocity of the smallest pipe that carries the flow it brings about."""
    velocity_in = cache(partial(reach.velocity_in, sewer.wall(at)))
    pipe = sewer.lay(at, lambda _, trial: reach.flow(velocity_in(trial)))
    return pipe.diameter, velocity_in(pipe)


@declare(
    topic=TOPIC,
    formula="Q = i(tc) ΣCA, with tc = the longest time to the reach + L/V, "
    "and V that of Q in the pipe chosen for it",
    source=f"{BME}, storm water pipe; {REZAK}, V.7",
    example=(
        [
            ["from", "to", "length", "slope", "area", "runoff"],
            ["A", "B", 120, 0.008, 1.2, 0.5],
            ["B", "C", 150, 0.005, 2.5, 0.4],
        ],
        5.9,
        -0.59,
        10,
        "SI",
        0.013,
    ),
)
def storm_rational(
    reaches: Annotated[Rows, REACHES],
    a: MontanaA,
    b: MontanaB,
    inlet_time: Annotated[Real, INLET_TIME],
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
    diameters: Diameters = None,
    criteria: CriteriaTable = None,
    velocity: Annotated[
        Real, Number(VELOCITY, "An assumed velocity, in place of the pipes' own", above=0, most=10)
    ] = 0.0,
) -> Annotated[Report, TableResult("The time, rain and flow of each reach", dimensional=True)]:
    """Storm flows down a tree of sewers by the rational method, iterated on travel time.

    Each row holds only the area that drains to its own reach. The time of concentration runs to
    the reach's lower end, at the part-full velocity of the pipe that SEWER_DESIGN's rules choose;
    flow and velocity are solved together. The design flow is the rational flow, but no less than
    that of a reach upstream or of the reach's own area alone, plus any peak_inflow. Pass the
    result to SEWER_DESIGN as loads for levels and checks.
    """
    refuse_near_misses(reaches, REACHES, PIPE_HINTS | CATCHMENT_HINTS | {"inlet_time": ("inlet",)})
    b = checked_exponent(a, b)
    tree = read_tree(reaches)
    own_area, own_active = drained_areas(reaches)
    area, active = tree.accumulated(own_area), tree.accumulated(own_active)
    steady = tree.accumulated(reaches["peak_inflow"])
    inlet = np.where(np.isnan(reaches["inlet_time"]), inlet_time, reaches["inlet_time"])
    wall = Wall(n, roughness, gamma, viscosity)
    sewer = None if velocity else Sewer(reaches, tree, wall, diameters, read_criteria(criteria))
    diameter, speed, travel, time = np.full((4, len(reaches)), np.nan)
    storm = np.zeros(len(reaches))
    for at in tree.order:
        arrivals = [time[above] for above in tree.incoming[at] if not isnan(time[above])]
        arrivals += [inlet[at]] if own_active[at] or not arrivals else []
        reach = _Reach(
            a=a,
            b=b,
            length=reaches["length"][at],
            active_area=active[at],
            arrival=max(arrivals),
            own_active_area=own_active[at],
            inlet_time=inlet[at],
            largest_inflow=storm[tree.incoming[at]].max(initial=0),
            steady_flow=steady[at],
        )
        diameter[at], speed[at] = _lay(sewer, at, reach) if sewer else (np.nan, velocity)
        if active[at]:
            travel[at], storm[at] = reach.travel_time(speed[at]), reach.storm_flow(speed[at])
            time[at] = reach.arrival + travel[at]
    caution(area > 200, "{a:.4g catchment} is a large catchment for the rational method", a=area)
    rain = intensity(time, a, b)
    fields = [
        Field("id", tree.ids),
        Field("total area", area, CATCHMENT),
        Field("active area", active, CATCHMENT),
        Field("diameter", diameter, DIAMETER),
        Field("velocity", speed, VELOCITY),
        Field("travel time", travel, MINUTES),
        Field("concentration time", time, MINUTES),
        Field("intensity", rain, RAIN),
        Field("rational flow", rational_flow(active, rain), FLOW),
        Field("design flow", storm + steady, FLOW),
    ]
    return Report(fields, beside=reaches)
