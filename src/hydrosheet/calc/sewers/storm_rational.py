"""The rational method down a tree of storm sewers, with the travel times that its pipes give."""

from collections.abc import Callable
from functools import cache, partial
from math import isnan, pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import peak_depth_ratio
from hydrosheet.calc.common.arguments import BME, REZAK, Viscosity
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.hydrology.idf_curves import Tabulated
from hydrosheet.calc.hydrology.montana import MontanaB
from hydrosheet.calc.hydrology.rational import TOPIC, rational_flow
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.catchments import (
    CATCHMENT_COLUMNS,
    PathsTable,
    SurfacesTable,
    drained_areas,
    inlet_times,
)
from hydrosheet.calc.sewers.criteria import BySizeTable, CriteriaTable, Diameters, read_criteria
from hydrosheet.calc.sewers.laying import Pipe, Sewer
from hydrosheet.calc.sewers.rain import MontanaOrBlank, RainTable, read_rain
from hydrosheet.calc.sewers.tree import read_tree
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, TableResult
from hydrosheet.core.quantities import CATCHMENT, DIAMETER, FLOW, MINUTES, RAIN, VELOCITY
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.working import caution

REACHES = columns.reaches_table(
    (*columns.PIPES, *CATCHMENT_COLUMNS, columns.INLET_TIME_COLUMN),
    "Reaches: from, to, length, area, runoff, and slope or ground_from and ground_to",
)
RATIONAL_COLUMNS = ResultColumns(
    {
        "id": None,
        "total area": CATCHMENT,
        "active area": CATCHMENT,
        "diameter": DIAMETER,
        "velocity": VELOCITY,
        "travel time": MINUTES,
        "concentration time": MINUTES,
        "intensity": RAIN,
        "rational flow": FLOW,
        "design flow": FLOW,
    }
)
_CRAWL = 1e-12  # m/s, so that a dry pipe's travel time is long but finite


class _Storm(NamedTuple):
    """The rain, and how long it is taken to last."""

    intensity: Callable[[Real], Real]
    min_time: float
    to_end: bool

    def duration(self, arrival: float, travel: float) -> float:
        return max(arrival + travel if self.to_end else arrival, self.min_time)


class _Reach(NamedTuple):
    """What decides a reach's flow, apart from its own velocity."""

    storm: _Storm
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
            float(rational_flow(area, self.storm.intensity(self.storm.duration(time, travel))))
            for area, time in parts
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
            return float(carried) - self.flow(float(velocity))

        peak = peak_depth_ratio("circle", "flow")
        if spare(peak) >= 0:
            return float(wall.part_full(pipe.diameter, pipe.slope, find_root(spare, 0.0, peak))[1])
        bore = pi / 4 * pipe.diameter**2  # surcharged
        return find_root(lambda v: v * bore - self.flow(v), 0.0, 2 * self.flow(np.inf) / bore)


def _lay(sewer: Sewer, at: int, reach: _Reach) -> tuple[float, float]:
    """The diameter and velocity of the smallest pipe that carries the flow it brings about."""
    velocity_in = cache(partial(reach.velocity_in, sewer.walls.of(at)))
    pipe = sewer.lay(at, lambda trial: reach.flow(velocity_in(trial)))
    return pipe.diameter, velocity_in(pipe)


@declare(
    topic=TOPIC,
    formula="Q = i(tc) ΣCA, with tc = the longest time to the reach + L/V, "
    "and V that of Q in the pipe chosen for it",
    source=f"{BME}, storm water pipe; {REZAK}, V.7; {HEC22}, section 9.3",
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
    a: MontanaOrBlank,
    b: MontanaB,
    inlet_time: Annotated[float, columns.INLET_TIME],
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
    diameters: Diameters = None,
    criteria: CriteriaTable = None,
    velocity: Annotated[
        float, Number(VELOCITY, "An assumed velocity, in place of the pipes' own", above=0, most=10)
    ] = 0.0,
    rain: RainTable = None,
    min_time: Annotated[
        float, Number(MINUTES, "Minimum time of concentration", least=0, most=120)
    ] = 0.0,
    time_to: Annotated[
        str,
        Choice(
            ("end", "start"),
            "The end of each reach to which its time runs",
            aliases={"downstream end": "end", "upstream end": "start"},
        ),
    ] = "end",
    surfaces: SurfacesTable = None,
    paths: PathsTable = None,
    by_size: BySizeTable = None,
) -> Annotated[Report, TableResult("The time, rain and flow of each reach", dimensional=True)]:
    """Storm flows down a tree of sewers by the rational method, iterated on travel time.

    The rain is Montana's a and b; or leave them blank and give rain, an IDF table or curve. Each
    row holds only the area that drains to its own reach. The time of concentration runs to the
    reach's lower end, or to its "start" as in US practice, at the part-full velocity of the pipe
    that SEWER_DESIGN's rules choose; flow and velocity are solved together. min_time lengthens
    the rain, and is not carried downstream. The design flow is the rational flow, but no less
    than that of a reach upstream or of the reach's own area alone, plus any peak_inflow. Pass the
    result to SEWER_DESIGN as loads for levels and checks.
    """
    law = read_rain(a, float(b), rain)
    storm = _Storm(law.intensity, min_time, time_to == "end")
    tree = read_tree(reaches)
    own_area, own_active = drained_areas(reaches, tree, surfaces)
    area, active = tree.accumulated(own_area), tree.accumulated(own_active)
    steady = tree.accumulated(reaches["peak_inflow"])
    inlet = inlet_times(reaches, tree, paths, inlet_time)
    wall, limits = Wall(n, roughness, gamma, viscosity), read_criteria(criteria, by_size)
    sewer = None if velocity else Sewer(reaches, tree, wall, diameters, limits)
    diameter, speed, travel, leaving, duration = np.full((5, len(reaches)), np.nan)
    peak = np.zeros(len(reaches))
    for at in tree.order:
        arrivals = [leaving[above] for above in tree.incoming[at] if not isnan(leaving[above])]
        if own_active[at] or not arrivals:
            arrivals.append(inlet[at])
        reach = _Reach(
            storm=storm,
            length=reaches["length"][at],
            active_area=active[at],
            arrival=max(arrivals),
            own_active_area=own_active[at],
            inlet_time=inlet[at],
            largest_inflow=peak[tree.incoming[at]].max(initial=0),
            steady_flow=steady[at],
        )
        diameter[at], speed[at] = _lay(sewer, at, reach) if sewer else (np.nan, velocity)
        if active[at]:
            travel[at], peak[at] = reach.travel_time(speed[at]), reach.storm_flow(speed[at])
            leaving[at] = reach.arrival + travel[at]
            duration[at] = storm.duration(reach.arrival, travel[at])
    caution(area > 200, "{a:.4g catchment} is a large catchment for the rational method", a=area)
    if isinstance(law, Tabulated):
        law.caution_outside(duration)
    intensity = law.intensity(duration)
    return RATIONAL_COLUMNS.report(
        {
            "id": tree.ids,
            "total area": area,
            "active area": active,
            "diameter": diameter,
            "velocity": speed,
            "travel time": travel,
            "concentration time": duration,
            "intensity": intensity,
            "rational flow": rational_flow(active, intensity),
            "design flow": peak + steady,
        },
        beside=reaches,
    )
