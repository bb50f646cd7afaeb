"""Stepping a model through time.

The network is solved as steady, and its flows then fill and drain the tanks until something
happens: a pattern changes, a report is due, a tank is full or empty, or a control or rule acts.
These are EPANET's steps, in whole seconds.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import floor
from typing import NamedTuple

from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day.controls import NEAR, LevelSwitch, Timer
from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.operation import Action, Operation, pump_mode
from hydrosheet.calc.networks.day.options import clock_text
from hydrosheet.calc.networks.day.rules import Moment, apply_rules
from hydrosheet.calc.networks.day.tanks import Store
from hydrosheet.calc.networks.model import Network
from hydrosheet.calc.networks.solver import FULL, QUICK, Solver
from hydrosheet.calc.networks.statuses import CLOSED, OPEN
from hydrosheet.core.arrays import Floats
from hydrosheet.core.errors import DomainError, InputError

MOST_STEPS = 200_000
MOST_NODE_STEPS = 200_000_000  # steps times nodes
MOST_RULE_TESTS = 20_000_000  # rule steps times rules


class Step(NamedTuple):
    """The network from `time` on, for `seconds`. The last step has none."""

    time: int
    seconds: int
    answer: Answer
    factors: Floats


class Simulation:
    """One run, of `duration` seconds. Iterate over it once. It keeps no step after giving it."""

    def __init__(self, model: Model, duration: int) -> None:
        self.model, self.duration = model, duration
        options, network = model.options, model.network
        self._longest = min(options.step, model.patterns.step, options.report_step)
        self._rule_step = max(min(options.rule_step or self._longest // 10, self._longest), 1)
        self._most_steps = min(MOST_STEPS, MOST_NODE_STEPS // len(network.node_rows))
        self.stores: dict[int, Store] = {}  # by node
        if duration:
            model.read_all()
            self._require_within_limits()
            self.stores = {t.node: Store(t, float(network.head[t.node])) for t in model.tanks}
        self.operation = Operation(network)
        self._solver = Solver(network, QUICK if duration else FULL, psv_yields=True)
        switches = [control for control in model.controls if isinstance(control, LevelSwitch)]
        self._on_junctions = [switch for switch in switches if not network.fixed[switch.node]]

    def report_times(self) -> list[int]:
        """The end of the run is always among them."""
        start, step = self.model.options.report_start, self.model.options.report_step
        return [*range(start if start <= self.duration else 0, self.duration, step), self.duration]

    def _require_within_limits(self) -> None:
        steps, nodes = self.duration // self._longest, len(self.model.network.node_rows)
        if steps > self._most_steps:
            raise InputError(
                f"the run is too long: {steps:,} steps of {nodes:,} nodes. The limit is "
                f"{MOST_STEPS:,} steps, and {MOST_NODE_STEPS:,} steps times nodes"
            )
        if (tests := self.duration // self._rule_step * len(self.model.rules)) > MOST_RULE_TESTS:
            raise InputError(
                f"the run is too long: it would test rules {tests:,} times, and the limit is "
                f"{MOST_RULE_TESTS:,}. Shorten it, or lengthen the rule step"
            )

    def __iter__(self) -> Iterator[Step]:
        time, reports = 0, iter(self.report_times())
        report = next(reports)
        for _ in range(2 * self._most_steps):  # tanks and controls add steps of their own
            factors = self.model.patterns.at(time)
            try:
                answer = self._settle(time, factors)
            except DomainError as error:
                if self.duration:
                    error.args = (f"at {clock_text(time)}, {error}",)
                raise
            if time == self.duration:
                yield Step(time, 0, answer, factors)
                return
            report = report if report > time else next(reports)
            seconds = self._advance(time, self._step_length(time, report, answer), answer, factors)
            yield Step(time, seconds, answer, factors)
            time += seconds
        raise DomainError(
            f"by {clock_text(time)} tanks and controls have cut the run into "
            f"{2 * self._most_steps:,} steps, which is the limit: shorten it"
        )

    def _settle(self, time: int, factors: Floats) -> Answer:
        """The network at one time, once the patterns and controls have acted."""
        operation = self.operation
        for link, pattern in self.model.speeds.items():
            operation.order(link, pump_mode(float(factors[pattern])))
        for action in self._due(time, factors):
            operation.order(action.link, action.mode, action.source)
        tried, topped = set(), set[int]()
        while True:
            answer = self._solve(factors)
            head = answer.solution.head
            for switch in self._on_junctions:
                if switch.is_on(head[switch.node], NEAR):
                    operation.order(switch.action.link, switch.action.mode, switch.action.source)
            if links := operation.pending():
                if operation.modes in tried:
                    sources = operation.sources(links)
                    raise DomainError(f"the controls at {sources} keep undoing each other")
                tried.add(operation.modes)
            elif not self._reach_limits(topped):
                operation.log(time)
                return answer

    def _due(self, time: int, factors: Floats) -> Iterator[Action]:
        """The actions of the controls on time, on tanks and on reservoirs."""
        network = self.model.network
        for control in self.model.controls:
            if isinstance(control, Timer):
                due = control.wait(time) == 0
            elif store := self.stores.get(control.node):
                due = control.is_on_in(store)
            else:
                node = control.node
                due = network.fixed[node] and control.is_on(self._loaded(factors).head[node])
            if due:
                yield control.action

    def _loaded(self, factors: Floats) -> Network:
        return self.model.loads.on(self.operation.network(), factors)

    def _solve(self, factors: Floats) -> Answer:
        network, nodes = self._loaded(factors), list(self.stores)
        if nodes:
            head = network.head.copy()
            head[nodes] = [store.head for store in self.stores.values()]
            network = replace(network, head=head)
        answer = Answer(network, self._solver.solve(network))
        if nodes:
            inflows = answer.demand[nodes].tolist()
            for store, inflow in zip(self.stores.values(), inflows, strict=True):
                store.inflow = inflow
        return answer

    def _reach_limits(self, already: set[int]) -> bool:
        """Fill or empty the tanks that would take under half a second; say if there were any."""
        stores = [store for store in self.stores.values() if store.seconds_to_limit() < 0.5]
        for store in stores:
            if store.tank.node in already:
                raise DomainError(f"tank {store.tank.id} fills and empties within a second")
            already.add(store.tank.node)
            store.advance(0)
        return bool(stores)

    def _step_length(self, time: int, report: int, answer: Answer) -> int:
        every = self.model.options.report_step
        ends = report, (time // every + 1) * every, self.model.patterns.next_change(time)
        seconds = min(self._longest, min(ends) - time)
        for store in self.stores.values():
            seconds = _sooner(seconds, store.seconds_to_limit())
        for control in self.model.controls:
            if isinstance(control, Timer):
                sooner = _sooner(seconds, control.wait(time))
            elif watched := self.stores.get(control.node):
                sooner = _sooner(seconds, control.wait(watched))
            else:
                continue
            if sooner < seconds and self._would_change(control.action, answer):
                seconds = sooner
        return seconds

    def _would_change(self, action: Action, answer: Answer) -> bool:
        link, status = action.link, answer.solution.status[action.link]
        if self.operation.mode(link) != action.mode:
            return True
        # EPANET ends a step for a link that is not doing as it was told, too.
        if action.mode.status == "active" and answer.network.valve[link]:
            return status in (OPEN, CLOSED)
        return status == CLOSED and action.mode.status != "closed"

    def _advance(self, time: int, seconds: int, answer: Answer, factors: Floats) -> int:
        """Move the tanks on, until a rule acts if one does; give the seconds that went by."""
        rules, end, now = self.model.rules, time + seconds, time
        total = self.model.loads.total_demand(factors) if rules else 0.0
        clock = self.model.options.start_clock
        while now < end:
            since, now = (
                now,
                min((now // self._rule_step + 1) * self._rule_step, end) if rules else end,
            )
            for store in self.stores.values():
                store.advance(now - since)
            moment = Moment(since, now, clock, answer, total, self.stores, self.operation)
            if apply_rules(rules, moment):
                break
        return now - time


def _sooner(seconds: int, wait: float) -> int:
    """A step, cut short to the nearest second of an event. One that is upon us cuts nothing."""
    return floor(wait + 0.5) if 0.5 <= wait < seconds else seconds


def answer_at(model: Model, time: int = 0) -> Answer:
    """The network as it stands so many seconds into a run."""
    for step in Simulation(model, time):
        answer = step.answer
    answer.require_possible_speeds()
    return answer
