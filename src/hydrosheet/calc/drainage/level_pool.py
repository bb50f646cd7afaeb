"""Routing a hydrograph through a level pool, by storage indication."""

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


def _bounds(outflows: Floats, inflows: Floats) -> tuple[list[float], list[float]]:
    """For each step, the places on the rating that a falling and a rising pool cannot pass.

    The pool stops where outflow equals inflow. Storage indication overshoots that wherever the
    step is long for the pond, as it always is in the last of a cone.
    """

    def place(flows: Floats, side: str) -> list[float]:
        rows = outflows.searchsorted(flows, "right" if side == "falling" else "left")
        below = np.clip(rows - 1, 0, len(outflows) - 2)
        share = (flows - outflows[below]) / np.maximum(np.diff(outflows)[below], 1e-300)
        inside = below + np.clip(share, 0, 1)
        return np.where(rows == len(outflows), np.inf, inside).tolist()

    before, after = inflows[:-1], inflows[1:]
    return place(np.minimum(before, after), "falling"), place(np.maximum(before, after), "rising")


def _march(rating: Pond, inflow: Hydrograph, start: float) -> tuple[Floats, Floats]:
    """The place on the rating at each time, as a row and a fraction, and each step's spill.

    Each step solves S2 + O2 Δt/2 = S1 − O1 Δt/2 + (I1 + I2) Δt/2.
    """
    storages, outflows = rating.storages.tolist(), rating.outflows.tolist()
    halves = 30 * np.diff(inflow.times)
    volumes = halves * (inflow.flows[:-1] + inflow.flows[1:])
    last = len(storages) - 2
    place, row = start, min(int(start), last)
    places, spills = [place], np.zeros(len(inflow.times))
    for half, volume, lowest, highest in zip(
        halves.tolist(), volumes.tolist(), *_bounds(rating.outflows, inflow.flows), strict=True
    ):
        below = storages[row] - half * outflows[row]
        above = storages[row + 1] - half * outflows[row + 1]
        indicator = below + (place - row) * (above - below) + volume
        while row > 0 and indicator < storages[row] + half * outflows[row]:
            row -= 1
        while row < last and indicator > storages[row + 1] + half * outflows[row + 1]:
            row += 1
        below = storages[row] + half * outflows[row]
        above = storages[row + 1] + half * outflows[row + 1]
        reached = row + (indicator - below) / (above - below)
        if reached < place:
            place = max(reached, min(place, lowest))
        else:
            place = min(reached, max(place, highest))
        if place > last + 1:
            spills[len(places)] = indicator - above
            place = last + 1
        row = min(int(place), last)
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


def _conserves(routed: Routed) -> bool:
    passing = routed.volume(routed.inflows) + np.ptp(routed.storages)
    return abs(routed.volume_error) <= VOLUME_TOLERANCE * float(passing) / 2 + 1e-12


def route(pond: Pond, inflow: Hydrograph, start: float) -> Routed:
    """Route from the stage `start`, at the inflow's own steps if halving them changes little."""
    routed = _route_in_parts(pond, inflow, start, 1)
    while True:
        require(
            2 * len(routed.times) <= MOST_PARTS,
            "the pond responds too quickly to be routed: check the units of storage and outflow",
        )
        finer = _route_in_parts(pond, inflow, start, 2 * routed.parts)
        if _agree(routed, finer) and _conserves(routed):
            return routed
        routed = finer
