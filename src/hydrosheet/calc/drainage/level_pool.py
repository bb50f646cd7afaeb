"""Routing a hydrograph through a level pool, by storage indication."""

from bisect import bisect_left, bisect_right
from math import inf
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.hydrology.hydrographs import Hydrograph
from hydrosheet.core.arrays import Floats
from hydrosheet.core.working import require

MOST_STEPS = 200_000  # rows of inflow
MOST_PARTS = 2_000_000  # steps, once they are divided
TOLERANCE = 0.01  # of the peak: the most that halving the step may change outflow or storage
VOLUME_TOLERANCE = 0.001  # of the water that passes


class Pond(NamedTuple):
    """A rating in rising order, with straight lines between its rows."""

    stages: Floats
    storages: Floats
    outflows: Floats


class Routed(NamedTuple):
    """The pond at each time. `spilled` has gone over the top of the rating by then."""

    times: Floats
    inflows: Floats
    outflows: Floats
    storages: Floats
    stages: Floats
    spilled: Floats
    parts: int  # into which each given step was divided

    def volume(self, flows: Floats) -> float:
        return float(30 * np.diff(self.times) @ (flows[:-1] + flows[1:]))

    @property
    def volume_error(self) -> float:
        """It is 0, except for steps in which the pool comes to rest before the step is over."""
        kept = self.storages[-1] - self.storages[0] + self.spilled[-1]
        return self.volume(self.inflows) - self.volume(self.outflows) - kept

    def at_given_times(self) -> "Routed":
        series = (values[:: self.parts] for values in self[:-1])
        return Routed._make((*series, 1))


class _Rating:
    """Storage and outflow on plain floats. A place on it is a row and a fraction of the next."""

    def __init__(self, pond: Pond) -> None:
        self.storages: list[float] = pond.storages.tolist()
        self.outflows: list[float] = pond.outflows.tolist()
        self.top = len(self.storages) - 1

    def segment(self, place: float) -> tuple[int, float, float, float]:
        """Its row, the outflow there, and the rises in storage and in outflow to the next."""
        row, storages, outflows = min(int(place), self.top - 1), self.storages, self.outflows
        rises = storages[row + 1] - storages[row], outflows[row + 1] - outflows[row]
        return row, outflows[row], *rises

    def _passing(self, flow: float, above: int) -> float:
        """The place where the outflow is `flow`, which is just below the row `above`."""
        if not 0 < above <= self.top:
            return inf if above else 0.0
        row, outflow, _, more_flow = self.segment(above - 1)
        return row + (flow - outflow) / more_flow

    def step(self, place: float, half: float, first: float, second: float) -> tuple[float, float]:
        """The place after a step from one inflow to another, and the volume spilled.

        A pool stops where outflow equals inflow. Storage indication overshoots that wherever the
        step is long for the pond, as it always is in the last of a cone, so it is held there.
        """
        storages, outflows = self.storages, self.outflows
        row, outflow, more_storage, more_flow = self.segment(place)
        indicator = storages[row] + (place - row) * (more_storage - half * more_flow)
        indicator += half * (first + second - outflow)
        while row > 0 and indicator < storages[row] + half * outflows[row]:
            row -= 1
        while row < self.top - 1 and indicator > storages[row + 1] + half * outflows[row + 1]:
            row += 1
        below, above = (storages[at] + half * outflows[at] for at in (row, row + 1))
        reached = row + (indicator - below) / (above - below)
        low, high = sorted((first, second))
        if reached < place:
            return max(reached, min(place, self._passing(low, bisect_right(outflows, low)))), 0.0
        reached = min(reached, max(place, self._passing(high, bisect_left(outflows, high))))
        return (self.top, indicator - above) if reached > self.top else (reached, 0.0)


def _march(pond: Pond, inflow: Hydrograph, place: float) -> tuple[Floats, Floats]:
    """The place on the rating at each time, and each step's spill.

    Each step solves S2 + O2 Δt/2 = S1 − O1 Δt/2 + (I1 + I2) Δt/2. Most stay between two rows of
    the rating and cannot overshoot, and for those that is one line.
    """
    rating, flows = _Rating(pond), inflow.flows.tolist()
    places, spills = [place], np.zeros(len(flows))
    row, outflow, more_storage, more_flow = rating.segment(place)
    share = place - row
    halves = (30 * np.diff(inflow.times)).tolist()
    for half, first, second in zip(halves, flows, flows[1:], strict=False):
        drained = half * more_flow
        net = half * (first + second - outflow - outflow)
        share = (share * (more_storage - drained) + net) / (more_storage + drained)
        if 0.0 <= share <= 1.0 and drained <= more_storage:
            place = row + share
        else:
            place, spills[len(places)] = rating.step(place, half, first, second)
            row, outflow, more_storage, more_flow = rating.segment(place)
            share = place - row
        places.append(place)
    return np.array(places), spills


def _route_in_parts(pond: Pond, inflow: Hydrograph, start: float, parts: int) -> Routed:
    given = np.arange(len(inflow.times))
    divided = np.arange(given[-1] * parts + 1) / parts
    fine = Hydrograph(*(np.interp(divided, given, values) for values in inflow))
    first = float(np.interp(start, pond.stages, np.arange(len(pond.stages))))
    if pond.outflows[0] > 0:  # a pump or a soakaway: when empty, it passes what comes
        pond = Pond(*(np.append(values[0], values) for values in pond))
        pond.outflows[0] = 0.0
        first = first + 1 if first > 0 else min(inflow.flows[0] / pond.outflows[1], 1.0)
    places, spills = _march(pond, fine, first)
    stages, storages, outflows = (np.interp(places, np.arange(len(v)), v) for v in pond)
    return Routed(*fine, outflows, storages, stages, np.cumsum(spills), parts)


def _agree(coarse: Routed, fine: Routed) -> bool:
    pairs = ((coarse.outflows, fine.outflows), (coarse.storages, fine.storages))
    return all(
        abs(few - many[::2]).max() <= TOLERANCE * np.ptp(many) + 1e-12 for few, many in pairs
    )


def _is_gradual(routed: Routed) -> bool:
    """Whether each step changes so little that there is no need to try shorter ones."""
    surges = 60 * np.diff(routed.times) * np.diff(routed.inflows)
    changes = (np.diff(routed.outflows), np.diff(routed.storages), surges)
    ranges = (np.ptp(routed.outflows), np.ptp(routed.storages), np.ptp(routed.storages))
    return all(abs(c).max() <= 2 * TOLERANCE * r for c, r in zip(changes, ranges, strict=True))


def _conserves(routed: Routed) -> bool:
    passing = routed.volume(routed.inflows) + np.ptp(routed.storages)
    return abs(routed.volume_error) <= VOLUME_TOLERANCE * float(passing) / 2 + 1e-12


def route(pond: Pond, inflow: Hydrograph, start: float) -> Routed:
    """Route from the stage `start`, at the inflow's own steps if halving them changes little."""
    routed = _route_in_parts(pond, inflow, start, 1)
    while not (_is_gradual(routed) and _conserves(routed)):
        require(
            2 * len(routed.times) <= MOST_PARTS,
            f"the steps are so long for this pond that it would need over {MOST_PARTS:,} of them: "
            "check the units of time, storage and outflow",
        )
        finer = _route_in_parts(pond, inflow, start, 2 * routed.parts)
        if _agree(routed, finer) and _conserves(routed):
            break
        routed = finer
    return routed
