"""What a run leaves behind: extremes, totals, and the series that were asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isnan, pi

import numpy as np

from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.options import clock_text
from hydrosheet.calc.networks.day.simulation import Simulation, Step
from hydrosheet.calc.networks.statuses import OPEN
from hydrosheet.core.arrays import Floats, Indices
from hydrosheet.core.errors import InputError
from hydrosheet.core.text import listing

MOST_RESULTS = 20_000_000  # report times, times the nodes and links whose series are kept
_JOULES_IN_KWH = 3.6e6


class Extreme:
    """The highest value of each item so far, and its time. NaN counts for nothing.

    It keeps its time unless it is beaten by more than `tie`, so that rounding cannot move that.
    """

    def __init__(self, count: int, tie: float) -> None:
        self._tie = tie
        self._highest, self._timed = np.full((2, count), -np.inf)
        self._time = np.full(count, np.nan)

    def add(self, values: Floats, time: int) -> None:
        np.fmax(self._highest, values, out=self._highest)
        higher = np.flatnonzero(values > self._timed + self._tie)
        self._timed[higher], self._time[higher] = values[higher], time

    @property
    def value(self) -> Floats:
        return np.where(np.isinf(self._highest), np.nan, self._highest)

    @property
    def time(self) -> Floats:
        return self._time


@dataclass
class PumpTotals:
    seconds: int = 0
    starts: int = 0
    volume: float = 0.0
    energy: float = 0.0  # kWh
    peak_power: float = 0.0
    cost: float = 0.0
    running: bool = True  # a pump that runs at the start has not been started


@dataclass
class TankTotals:
    start_level: float
    end_level: float = 0.0
    inflow: float = 0.0
    outflow: float = 0.0
    overflow: float = 0.0
    seconds_empty: int = 0
    first_empty: int | None = None


class Series:
    """Results at the report times, a row for each: of the system, and of some nodes and links."""

    def __init__(self, times: list[int], tanks: int, nodes: Indices, links: Indices) -> None:
        self.size = size = len(times) * (len(nodes) + len(links))
        if size > MOST_RESULTS:
            raise InputError(
                f"there would be {size:,} results (report times, times nodes and links), and the "
                f"limit is {MOST_RESULTS:,}: shorten the run, or lengthen the report step"
            )
        self.times, self.nodes, self.links = times, nodes, links
        self.system = np.zeros((len(times), 4))  # demand, min and max pressure head, and power
        self.lowest_at = np.zeros(len(times), dtype=np.intp)
        self.levels = np.zeros((len(times), tanks))
        self.head, self.pressure_head, self.demand = np.zeros((3, len(times), len(nodes)))
        self.shut_off = np.zeros((len(times), len(nodes)), dtype=bool)
        self.flow, self.loss = np.zeros((2, len(times), len(links)))
        self.status = np.zeros((len(times), len(links)), dtype=np.int8)
        self.remarks: list[dict[int, str]] = []  # of the devices among the links

    def keep(self, row: int, answer: Answer) -> None:
        nodes, links = self.nodes, self.links
        self.head[row], self.pressure_head[row] = answer.head[nodes], answer.pressure_head[nodes]
        self.demand[row] = np.where(answer.starved, np.nan, answer.demand)[nodes]
        self.shut_off[row] = answer.shut_off[nodes]
        self.flow[row], self.loss[row] = answer.link_flow[links], answer.link_loss[links]
        self.status[row] = answer.solution.status[links]
        devices = links[links >= len(answer.network.pipe_rows)].tolist()
        self.remarks.append({link: text for link in devices if (text := answer.remark(link))})


class Record:
    """Every step counts towards the extremes and totals, and not only the report times."""

    def __init__(self, simulation: Simulation, nodes: Indices, links: Indices) -> None:
        model, network = simulation.model, simulation.model.network
        self._model, count = model, len(network.node_rows)
        self.duration, self.steps = simulation.duration, 0
        self.series = Series(simulation.report_times(), len(model.tanks), nodes, links)
        self.lowest = Extreme(count, tie=1e-4)  # of the pressure heads, negated
        self.highest = Extreme(count, tie=1e-4)
        self.flow = Extreme(len(network.pipe_rows), tie=1e-7)
        self.seconds_starved = np.zeros(count)
        self.starved = np.zeros(count, dtype=bool)
        self.asked = self.unmet = 0.0  # volumes of demand
        self.peak_power = 0.0
        self.pumps = [PumpTotals() for _ in model.pumps]
        self._tank_nodes = np.array([tank.node for tank in model.tanks], dtype=np.intp)
        depths = (network.head - network.elevation)[self._tank_nodes]
        self.tanks = [TankTotals(depth) for depth in depths.tolist()]
        self.shortages: dict[str, int] = {}  # each with the time at which it first held
        self._remarks: dict[str, dict[int, int]] = {}  # for each, its links and their first times
        devices = enumerate(network.devices, len(network.pipe_rows))
        self._watched = [link for link, device in devices if not device.is_outlet]
        self._area = pi / 4 * network.pipes.diameter**2
        self._row = 0
        self._hunting = simulation.operation.hunting
        self._stores = simulation.stores

    def add(self, step: Step) -> None:
        time, answer = step.time, step.answer
        self.steps += 1
        pressure = np.where(answer.shut_off, np.nan, answer.pressure_head)
        self.lowest.add(-pressure, time)
        self.highest.add(pressure, time)
        self.flow.add(np.abs(answer.flow), time)
        self._add_demands(step)
        self._add_tanks(step)
        power = self._add_pumps(step)
        for link in self._watched:
            if remark := answer.remark(link):
                self._remarks.setdefault(remark, {}).setdefault(link, time)
        if time == self.series.times[self._row]:
            self._report(answer, np.where(answer.junctions, pressure, np.nan), power)

    def _report(self, answer: Answer, pressure: Floats, power: float) -> None:
        series, row = self.series, self._row
        lowest = int(np.where(np.isnan(pressure), np.inf, pressure).argmin())
        drawn = answer.demand[answer.junctions & ~answer.starved].clip(min=0).sum()
        series.system[row] = drawn, pressure[lowest], np.fmax.reduce(pressure), power
        series.lowest_at[row] = lowest
        series.levels[row] = answer.pressure_head[self._tank_nodes]
        if series.nodes.size or series.links.size:
            series.keep(row, answer)
        self._row += 1

    def _add_demands(self, step: Step) -> None:
        time, seconds, answer, factors = step
        network, outlets = answer.network, self._model.loads.outlets
        self.asked += self._model.loads.total_demand(factors) * seconds
        if outlets.size:
            short = (network.setting - answer.solution.flow)[outlets] * ~network.closed[outlets]
            self.unmet += float(short.sum()) * seconds
            # Demands that pressure drives are simply not drawn where there is no water.
            dry = outlets[(short > 0) & (answer.solution.flow[outlets] <= 0)]
            self.seconds_starved[np.unique(network.start[dry])] += seconds
        if answer.starved.any():
            self.starved |= answer.starved
            self.seconds_starved[answer.starved] += seconds
            lost = network.demand[: len(self.starved)][answer.starved].clip(min=0).sum()
            self.unmet += float(lost) * seconds
            for shortage in answer.shortages() if len(self.shortages) < 20 else ():
                self.shortages.setdefault(shortage, time)

    def _add_tanks(self, step: Step) -> None:
        time, seconds, answer, _ = step
        for tank, totals in zip(self._model.tanks, self.tanks, strict=True):
            inflow, head = float(answer.demand[tank.node]), answer.network.head[tank.node]
            totals.inflow += max(inflow, 0.0) * seconds
            totals.outflow += max(-inflow, 0.0) * seconds
            totals.end_level = float(answer.pressure_head[tank.node])
            totals.overflow = self._stores[tank.node].spilled if self._stores else 0.0
            if head <= tank.min_head + 1e-9:
                totals.seconds_empty += seconds if inflow <= 0 else 0
                if time and totals.first_empty is None:
                    totals.first_empty = time

    def _add_pumps(self, step: Step) -> float:
        """Gives the power of them all."""
        _, seconds, answer, factors = step
        network, solution, together = answer.network, answer.solution, 0.0
        for pump, totals in zip(self._model.pumps, self.pumps, strict=True):
            link, was_running = pump.link, totals.running
            totals.running = solution.status[link] == OPEN and not isnan(answer.link_flow[link])
            if not totals.running:
                continue
            flow, head = float(solution.flow[link]), float(solution.loss[link])
            speed = network.devices[link - len(network.pipe_rows)].given("speed", 1.0)
            power = pump.power(flow, head, speed)
            together += power
            if seconds:
                energy = power * seconds / _JOULES_IN_KWH
                totals.starts += not was_running
                totals.seconds += seconds
                totals.volume += flow * seconds
                totals.energy += energy
                totals.cost += energy * pump.price * float(factors[pump.price_pattern])
                totals.peak_power = max(totals.peak_power, power)
        self.peak_power = max(self.peak_power, together if seconds else 0.0)
        return together

    @property
    def max_flow(self) -> Floats:
        return self.flow.value

    @property
    def max_velocity(self) -> Floats:
        return self.max_flow / self._area

    @property
    def time_of_min_pressure(self) -> int:
        """Of the lowest at any junction."""
        junctions = ~self._model.network.fixed[: len(self.starved)]
        worst = np.where(
            junctions & ~np.isnan(self.lowest.value), self.lowest.value, -np.inf
        ).argmax()
        return int(np.nan_to_num(self.lowest.time[worst]))

    @property
    def cost(self) -> float:
        """Of the energy, and of the peak power."""
        charge = self._model.options.demand_charge * self.peak_power / 1000
        return sum(pump.cost for pump in self.pumps) + charge

    def warnings(self) -> list[str]:
        """All but the `shortages`."""
        network, found = self._model.network, []
        junctions = ~network.fixed[: len(self.starved)]
        if (negative := junctions & (self.lowest.value > 1e-6) & network.has_source).any():
            worst = int(np.where(negative, self.lowest.value, 0).argmax())
            when = clock_text(int(self.lowest.time[worst]))
            found.append(f"negative pressure at {network.nodes_named(negative)}, worst at {when}")
        if (never := np.isnan(self.lowest.value) & ~self.starved).any():
            found.append(f"{network.nodes_named(never)}: cut off or shut off from every source")
        if (fast := self.max_velocity > 10).any():
            names = network.links_named(fast)
            found.append(f"velocity over 10 m/s in {names}: check the units of the demands")
        if self.unmet > 1e-4 * self.asked:
            found.append(f"{self.unmet / self.asked:.2%} of the demand is not met")
        for tank, totals in zip(self._model.tanks, self.tanks, strict=True):
            if totals.first_empty is not None:
                found.append(f"tank {tank.id} is empty at {clock_text(totals.first_empty)}")
            if totals.overflow > 1e-3:
                found.append(f"tank {tank.id} overflows")
        hunting = {"switches again and again: check its controls": self._hunting}
        for remark, links in (self._remarks | hunting).items():
            if links:
                names = listing(network.link_ids[link] for link in links)
                found.append(f"{names}: {remark}, first at {clock_text(min(links.values()))}")
        return found


def record(
    model: Model,
    duration: int,
    nodes: Sequence[int] = (),
    links: Sequence[int] = (),
    progress: Callable[[int], object] = lambda time: None,
) -> Record:
    """Run a model, and keep the series of some nodes and links. `progress` hears of each step."""
    simulation = Simulation(model, duration)
    kept = Record(simulation, np.array(nodes, dtype=np.intp), np.array(links, dtype=np.intp))
    for step in simulation:
        if not step.time:
            step.answer.require_possible_speeds()
        kept.add(step)
        progress(step.time)
    return kept
