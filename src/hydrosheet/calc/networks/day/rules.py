"""Rules: conditions joined by AND and OR, with actions for when they hold and when they do not."""

import operator
from collections.abc import Callable, Mapping, Sequence
from math import isnan, nan
from typing import NamedTuple

from hydrosheet.calc.common.arguments import DAY, HOUR
from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day import tables
from hydrosheet.calc.networks.day.controls import find_link
from hydrosheet.calc.networks.day.operation import (
    Action,
    Mode,
    Operation,
    read_mode,
    setting_quantity,
)
from hydrosheet.calc.networks.day.tanks import STILL, Store
from hydrosheet.calc.networks.model import Network, find_node, node_index
from hydrosheet.calc.networks.statuses import CLOSED, STATUS_NAMES
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import FLOW, HOURS, LENGTH, Quantity
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import quote
from hydrosheet.core.working import caution

_TIMES = ("hour", "clock", "fill time", "drain time")
_QUANTITIES = dict.fromkeys(("level", "pressure head", "head"), LENGTH)
_QUANTITIES |= dict.fromkeys(("demand", "flow", "total demand"), FLOW)
_QUANTITIES |= dict.fromkeys(_TIMES, HOURS)
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "is": operator.eq,
    "not": operator.ne,
    "below": operator.lt,
    "above": operator.gt,
    "at most": operator.le,
    "at least": operator.ge,
}


class Moment(NamedTuple):
    """What a rule can see. Only the time and the tanks have moved since the last solve."""

    since: int  # the last test of the rules
    time: int
    start_clock: int
    answer: Answer
    total_demand: float
    stores: Mapping[int, Store]  # by node
    operation: Operation


class Condition(NamedTuple):
    """`value` is in SI, with times in seconds, or is a status. Within `near` of it is equal."""

    quantity: str
    item: int
    relation: str
    value: float | str
    near: float = 0.0

    def holds(self, now: Moment) -> bool:
        if isinstance(self.value, str):
            return (_status(now, self.item) == self.value) == (self.relation == "is")
        if self.quantity in ("hour", "clock"):
            gap = self._time_past(now, self.value)
        elif isnan(gap := self._measure(now) - self.value):
            return False
        side = 0 if abs(gap) <= self.near else 1 if gap > 0 else -1
        return _COMPARISONS[self.relation](side, 0)

    def _time_past(self, now: Moment, value: float) -> float:
        """A time "is" any that has gone by since the last test."""
        daily = self.quantity == "clock"
        past = ((now.time + now.start_clock) % DAY if daily else now.time) - value
        if self.relation not in ("is", "not"):
            return past
        return 0 if 0 <= (past % DAY if daily else past) < now.time - now.since else 1

    def _measure(self, now: Moment) -> float:
        """NaN for what is not there, such as the fill time of a tank that is draining."""
        item, network, solution = self.item, now.answer.network, now.answer.solution
        store = now.stores.get(item)
        match self.quantity:
            case "head" | "level" | "pressure head":
                head = store.head if store else solution.head[item]
                return head if self.quantity == "head" else head - network.elevation[item]
            case "demand":
                return now.answer.demand[item]
            case "total demand":
                return now.total_demand
            case "flow":
                return abs(solution.flow[item])
            case "setting":
                setting = now.operation.mode(item).setting
                return nan if setting is None else setting
            case "fill time" if store and store.inflow > STILL:
                return (store.full - store.volume) / store.inflow
            case "drain time" if store and store.inflow < -STILL:
                return (store.empty - store.volume) / store.inflow
        return nan


def _status(now: Moment, link: int) -> str:
    """A throttle or a pressure breaker counts as active while it has a setting."""
    status = now.answer.solution.status[link]
    if status != CLOSED and not now.answer.network.valve[link]:
        return now.operation.mode(link).status
    return STATUS_NAMES[status]


class Rule(NamedTuple):
    """It holds if any condition holds in each of the `conditions`: OR binds tighter than AND."""

    name: str
    conditions: list[list[Condition]]
    then: list[Action]
    otherwise: list[Action]
    priority: float


def apply_rules(rules: Sequence[Rule], now: Moment) -> bool:
    """Order what the rules call for, and say whether that is anything new.

    Of two actions on one link, that with the higher priority is taken, and then the earlier.
    """
    chosen: dict[int, tuple[float, Action]] = {}
    for rule in rules:
        holds = all(any(each.holds(now) for each in group) for group in rule.conditions)
        for action in rule.then if holds else rule.otherwise:
            if action.link not in chosen or rule.priority > chosen[action.link][0]:
                chosen[action.link] = rule.priority, action
    actions = [action for _, action in chosen.values() if _is_new(action, now)]
    for action in actions:
        now.operation.order(action.link, action.mode, action.source)
    return bool(actions)


def _is_new(action: Action, now: Moment) -> bool:
    """As in EPANET, "open" acts only on a link that is closed, and "active" on none."""
    if not action.by_status:
        return action.mode != now.operation.mode(action.link)
    closed = now.answer.solution.status[action.link] == CLOSED
    return action.mode.status == ("open" if closed else "closed")


def read_rules(network: Network, rows: Rows | None, units: str) -> list[Rule]:
    if not rows:
        return []
    reader = _Reader(network, rows, units)
    starts = [at for at, clause in enumerate(rows["clause"]) if clause == "if"]
    if starts[:1] != [0]:
        raise InputError('a rule starts with the clause "if"').at(rows.place(0, "clause"))
    return [
        reader.rule(range(*span)) for span in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]


def quantity_of(network: Network, name: str, item: int) -> Quantity:
    """That of the value in a condition or an action."""
    return setting_quantity(network, item) if name == "setting" else _QUANTITIES[name]


class _Reader:
    def __init__(self, network: Network, rows: Rows, units: str) -> None:
        self._network, self._rows, self._units = network, rows, units
        self._nodes = node_index(network.node_rows)

    def _error(self, at: int, column: str, problem: str) -> InputError:
        return InputError(problem).at(self._rows.place(at, column))

    def rule(self, ats: range) -> Rule:
        rows, part = self._rows, "if"
        priorities = [rows["priority"][at] for at in ats if not isnan(rows["priority"][at])]
        name = rows["rule"][ats[0]]
        rule = Rule(name, [], [], [], float(max(priorities, default=0.0)))
        source = f"rule {quote(name)}" if name else rows.where(ats[0])
        for at in ats:
            clause = rows["clause"][at]
            if rows["rule"][at] not in ("", name):
                raise self._error(at, "clause", 'a rule starts with the clause "if"')
            if {"or": "if", "then": "if", "else": "then"}.get(clause, part) != part:
                raise self._error(at, "clause", f'{quote(clause)} cannot follow "{part}"')
            part = clause if clause in ("then", "else") else part
            if part != "if":
                (rule.then if part == "then" else rule.otherwise).append(self._action(at, source))
            elif clause == "or":
                rule.conditions[-1].append(self._condition(at))
            else:
                rule.conditions.append([self._condition(at)])
        if not rule.then:
            raise self._error(ats[0], "clause", 'this rule has no clause "then"')
        return rule

    def _condition(self, at: int) -> Condition:
        rows, item = self._rows, 0
        name, relation = rows["quantity"][at], rows["relation"][at] or "is"
        if name in tables.LINK_QUANTITIES:
            item = find_link(self._network.link_index, rows, at, "id")
        elif name in tables.NODE_QUANTITIES:
            item = find_node(self._nodes, rows["id"][at], rows.place(at, "id"))
        if name == "status":
            if relation not in ("is", "not") or not rows["status"][at]:
                raise self._error(at, "status", 'give a status, and the relation "is" or "not"')
            return Condition(name, item, relation, rows["status"][at])
        if isnan(value := float(rows["value"][at])):
            raise self._error(at, "value", "value is blank")
        if name in _TIMES:
            return Condition(name, item, relation, round(value * HOUR))
        # EPANET takes values within 0.001 of their unit as equal, which is too coarse for m³/s.
        quantity = quantity_of(self._network, name, item)
        near = float(quantity.to_si(1e-3, self._units))
        near = min(near, 1e-6) if quantity is FLOW else near
        return Condition(name, item, relation, float(quantity.to_si(value, self._units)), near)

    def _action(self, at: int, source: str) -> Action:
        rows = self._rows
        if rows["quantity"][at] not in ("status", "setting") or rows["relation"][at] not in (
            "",
            "is",
        ):
            raise self._error(
                at, "quantity", 'an action says what a link\'s status or setting "is"'
            )
        link, status = find_link(self._network.link_index, rows, at, "id"), rows["status"][at]
        if status == "active":
            problem = 'as in EPANET, the action "active" does nothing: give a setting'
            caution(True, f"{rows.where(at, 'status')}: {problem}")
            return Action(link, Mode(status), True, source)
        place = rows.place(at, "value")
        mode = read_mode(self._network, link, status, rows["value"][at], self._units, place)
        return Action(link, mode, bool(status), source)
