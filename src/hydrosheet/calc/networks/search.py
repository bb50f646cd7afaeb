"""The search for cheap stock diameters.

A design is an index into the stock for each pipe. From the largest sizes, pipes step down in
order of saving for the pressure spent. The best design is then upset and repaired, again and again.
Linear forecasts choose the moves, but a design counts only once it has been solved in full.
"""

from collections.abc import Sequence
from math import pi
from random import Random
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.solver import Solver
from hydrosheet.calc.networks.states import State
from hydrosheet.core.arrays import Flags, Floats, Indices
from hydrosheet.core.errors import DomainError

# The search stops by work done, not by the clock, so one network always gives one design.
_WORK = 4000  # in solves of a small network
_UPSETS = 5  # at most, times the square of the number of pipes
_SPEED_AS_HEAD = 20.0  # m: what all of a velocity limit weighs against a pressure head
_DRIFT = 1.03  # a design this much dearer than the best may still be built on


class Trial(NamedTuple):
    """`margins` are in m, and below 0 where a limit is broken: for each state, nodes then pipes."""

    design: Indices
    cost: float
    margins: Floats
    answers: Sequence[Answer]

    @property
    def shortfall(self) -> float:
        return float(-self.margins.clip(max=0).sum())


class Search:
    def __init__(
        self, states: Sequence[State], stock: Floats, rates: Floats, free: Indices
    ) -> None:
        """`stock` rises, and `rates` are its prices. Only the `free` pipes are sized."""
        self._states, self._stock, self._free = states, stock, free
        self._pipes = states[0].network.pipes
        self._costs = np.outer(self._pipes.length[free], rates)
        self._solvers = [Solver(state.network) for state in states]
        self._solved: Indices | None = None  # the design that the solvers hold
        self._work = 0.0
        self._descents: dict[bytes, Trial] = {}

    def diameters(self, design: Indices) -> Floats:
        diameters = self._pipes.diameter.copy()
        diameters[self._free] = self._stock[design]
        return diameters

    def run(self) -> Trial:
        """The cheapest design found; if none meets the limits, that of the largest sizes."""
        largest = self._try(np.full(len(self._free), len(self._stock) - 1))
        if largest.shortfall:
            return largest
        nothing = np.zeros(len(self._free), dtype=bool)
        best = current = self._descend(largest, nothing)
        chance, self._work = Random(0), 0.0
        for _ in range(_UPSETS * len(self._free) ** 2):
            if self._work > _WORK:
                break
            design, locked = current.design.copy(), nothing.copy()
            for pipe in chance.choices(range(len(design)), k=chance.choice((1, 1, 2, 3))):
                wanted = chance.choice((0, *(design[pipe] + k for k in (-1, -1, 1, 2, 4))))
                design[pipe], locked[pipe] = np.clip(wanted, 0, len(self._stock) - 1), True
            try:
                repaired = self._repair(self._try(design), locked, 2 * best.cost)
                if repaired.shortfall:
                    continue
                trial = self._descend(self._descend(repaired, locked), nothing)
            except DomainError:  # an upset design need have no steady state
                continue
            best = trial if trial.cost < best.cost else best
            current = trial if trial.cost <= _DRIFT * best.cost else current
        return best

    def _try(self, design: Indices) -> Trial:
        diameters, answers, margins = self.diameters(design), [], []
        self._solved = None
        for state, solver in zip(self._states, self._solvers, strict=True):
            network = state.network.with_diameters(diameters)
            answer = Answer(network, solver.solve(network))
            spare = np.nan_to_num(answer.pressure_head - state.min_pressure_head, nan=-1e6)
            judged = answer.junctions & (answer.starved | ~answer.shut_off)
            use = self._use(state, answer.flow, answer.headloss, diameters)
            margins += [np.where(judged, spare, 1e6), _SPEED_AS_HEAD * (1 - use)]
            answers.append(answer)
            self._work += 1 + len(diameters) / 300
        self._solved = design
        cost = self._costs[np.arange(len(design)), design].sum()
        return Trial(design, float(cost), np.concatenate(margins), answers)

    def _use(self, state: State, flow: Floats, loss: Floats, diameter: Floats) -> Floats:
        """The share of its velocity or gradient limit that each pipe takes; it goes with flow."""
        speed = np.abs(flow) / (pi / 4 * diameter**2) / state.max_velocity
        slope = np.sqrt(np.abs(loss) / self._pipes.length / state.max_gradient)
        return np.nan_to_num(np.fmax(speed, slope))

    def _forecast(self, trial: Trial, design: Indices) -> Floats:
        """Row k: the change in each margin if only pipe k took its size in `design`."""
        if self._solved is not trial.design:
            self._try(trial.design)
        free, count, diameters = self._free, len(self._pipes.length), self.diameters(design)
        rows, changes = np.arange(len(free)), []
        for state, solver, answer in zip(self._states, self._solvers, trial.answers, strict=True):
            network, conductance = answer.network, solver.conductance[:count]
            start, end = network.start[:count], network.end[:count]
            # The fall of each head for a unit of extra flow in pipe k, and of each pipe's flow.
            sinking = np.array([solver.matrix.across(pipe) for pipe in free])
            slowing = (sinking[:, start] - sinking[:, end]) * conductance
            stiffness, kept = np.zeros(count), np.ones(count)
            stiffness[free] = sinking[rows, start[free]] - sinking[rows, end[free]]
            kept[free] -= slowing[rows, free]
            flow, loss = answer.solution.flow[:count], answer.solution.loss[:count]
            laws = network.pipes._replace(diameter=diameters).laws(
                network.viscosity, network.laws.friction
            )
            extra = np.zeros(count)
            for _ in range(4):  # Newton's method on the one pipe, with the rest held linear
                new_loss, gradient = laws.at(flow + extra * kept)
                slope = np.maximum(stiffness + gradient * kept, 1e-12)
                extra += (loss - extra * stiffness - new_loss) / slope * (conductance > 0)
            old_use = self._use(state, flow, loss, network.pipes.diameter)
            use = np.abs(flow - extra[free, None] * slowing) * (old_use / (np.abs(flow) + 1e-12))
            own = self._use(state, flow + extra * kept, loss - extra * stiffness, diameters)
            use[rows, free] = own[free]
            changes.append(-extra[free, None] * sinking[:, : len(network.node_rows)])
            changes.append(_SPEED_AS_HEAD * (old_use - use))
            self._work += 0.5 + len(free) * (1 / 60 + count / 20_000)
        return np.nan_to_num(np.hstack(changes))

    def _price_of(self, trial: Trial, design: Indices) -> Floats:
        pipes = np.arange(len(design))
        return self._costs[pipes, design] - self._costs[pipes, trial.design]

    def _descend(self, trial: Trial, locked: Flags) -> Trial:
        """Step pipes down until none can go."""
        key = trial.design.tobytes() + locked.tobytes()
        if key in self._descents:
            return self._descents[key]
        locked = locked.copy()
        while True:
            smaller = np.maximum(trial.design - 1, 0)
            change, saving = self._forecast(trial, smaller), -self._price_of(trial, smaller)
            hopeful = ~locked & (saving > 0) & (trial.margins + 0.9 * change >= 0).all(axis=1)
            if not hopeful.any():
                self._descents[key] = trial
                return trial
            spent = (-change / (trial.margins + 0.1)).clip(min=0).sum(axis=1)
            order = np.argsort(spent / np.maximum(saving, 1e-300), kind="stable")
            order = order[hopeful[order]]
            # Several go at once while together they take under half of any margin.
            taken = np.cumsum(change[order[: 1 + len(order) // 3]], axis=0)
            count = max(1, int(np.cumprod((trial.margins + 2 * taken >= 0).all(axis=1)).sum()))
            while count:
                design = trial.design.copy()
                design[order[:count]] -= 1
                if not (new := self._try(design)).shortfall:
                    trial = new
                    break
                count //= 2
            else:
                locked[order[0]] = True

    def _repair(self, trial: Trial, locked: Flags, dearest: float) -> Trial:
        """Step up the pipe that gains most for its price, until the limits are met."""
        while trial.shortfall and trial.cost < dearest and self._work < 2 * _WORK:
            larger = np.minimum(trial.design + 1, len(self._stock) - 1)
            left = -(trial.margins + self._forecast(trial, larger)).clip(max=0).sum(axis=1)
            gain = np.where(locked | (larger == trial.design), 0, trial.shortfall - left)
            if gain.max() <= 0.01 * trial.shortfall:
                break
            design = trial.design.copy()
            design[np.argmax(gain / np.maximum(self._price_of(trial, larger), 1e-9))] += 1
            trial = self._try(design)
        return trial
