"""The sections of an .inp file that bear on time: patterns, controls, rules, energy and times."""

import re
from math import floor

import numpy as np

from hydrosheet.calc.common.arguments import DAY, HOUR
from hydrosheet.calc.networks.day import tables
from hydrosheet.calc.networks.day.controls import Control, Timer
from hydrosheet.calc.networks.day.operation import Action, link_type
from hydrosheet.calc.networks.day.options import Options, clock_text
from hydrosheet.calc.networks.day.patterns import CONSTANT
from hydrosheet.calc.networks.day.rules import Condition, Rule
from hydrosheet.core.errors import InputError
from hydrosheet.files.inp.controls import TIME_RELATIONS, VALUE_RELATIONS
from hydrosheet.files.inp.draft import Draft, unused
from hydrosheet.files.inp.options import TIMES

_ATTRIBUTES = {"pressure head": "PRESSURE", "total demand": "DEMAND", "hour": "TIME"}
_ATTRIBUTES |= {"clock": "CLOCKTIME", "fill time": "FILLTIME", "drain time": "DRAINTIME"}
_FACTORS_ON_A_LINE = 6


class PatternNames:
    """The id of each pattern. EPANET gives its default one to every demand that names none."""

    def __init__(self, draft: Draft) -> None:
        self._draft, patterns = draft, draft.model.patterns
        self._names = draft.ids([name or unused("day", patterns.index) for name in patterns.index])
        self._constant = ""
        for name, factors in zip(self._names, patterns.factors.values(), strict=True):
            for first in range(0, len(factors), _FACTORS_ON_A_LINE):
                draft.add("PATTERNS", name, *factors[first : first + _FACTORS_ON_A_LINE])
        if draft.model.default_pattern != CONSTANT or "1" in self._names:
            draft.add("OPTIONS", "Pattern", self[draft.model.default_pattern])

    def __getitem__(self, pattern: int) -> str:
        if pattern != CONSTANT:
            return self._names[pattern]
        if not self._constant:
            self._constant = unused("constant", self._names)
            self._draft.add("PATTERNS", self._constant, 1.0)
        return self._constant

    def unless(self, pattern: int, implied: int = CONSTANT) -> list[str]:
        """The last word of a line, which is left out where it goes without saying."""
        return [] if pattern == implied else [self[pattern]]


def write_day(draft: Draft, patterns: PatternNames) -> None:
    for control in draft.model.controls:
        _control(draft, control)
    for number, rule in enumerate(draft.model.rules, 1):
        _rule(draft, rule, number)
    _energy(draft, patterns)
    options = draft.model.options
    times = vars(options) | {"hours": options.duration, "pattern_step": draft.model.patterns.step}
    for name, (column, _) in TIMES.items():
        if times[column] or column == "hours":
            draft.add("TIMES", name, clock_text(times[column]))


def _time(seconds: float) -> str:
    """EPANET cuts the time of a control to whole seconds, and so can read 8:10 as 8:09:59."""
    hours, rest = divmod(round(seconds), 3600)
    if floor((hours + rest // 60 / 60 + rest % 60 / 3600) * 3600) == round(seconds):
        return clock_text(round(seconds))
    return f"{(seconds + 0.25) / HOUR:.6f}"


def _order(draft: Draft, action: Action) -> str | float:
    link, (status, setting), by_status, source = action
    if link >= len(draft.link_ids) or not draft.link_ids[link]:
        raise InputError(f"{source}: in EPANET no control acts on an emitter or a demand")
    if link_type(draft.network, link) == "pipe" and draft.network.check[link]:
        raise InputError(f"{source}: in EPANET no control acts on a pipe with a check valve")
    return status.upper() if by_status or setting is None else draft.setting(link, setting)


def _control(draft: Draft, control: Control) -> None:
    words = ["LINK", draft.link_ids[control.action.link], _order(draft, control.action)]
    if isinstance(control, Timer):
        clock = (control.time + draft.model.options.start_clock) % DAY
        when = ("CLOCKTIME", _time(clock)) if control.daily else ("TIME", _time(control.time))
        draft.add("CONTROLS", *words, "AT", *when)
        return
    node, network = control.node, draft.network
    depth = control.head - network.elevation[node]
    level = draft.length(depth) if network.fixed[node] else draft.pressure(depth)
    side = "ABOVE" if control.sign > 0 else "BELOW"
    draft.add("CONTROLS", *words, "IF", "NODE", draft.node_ids[node], side, level)


def _rule(draft: Draft, rule: Rule, number: int) -> None:
    draft.add("RULES", "RULE", re.sub(r'[\s;"]', "_", rule.name)[:31] or str(number))
    for at, (first, *others) in enumerate(rule.conditions):
        draft.add("RULES", "AND" if at else "IF", *_condition(draft, first))
        for condition in others:
            draft.add("RULES", "OR", *_condition(draft, condition))
    for clause, actions in (("THEN", rule.then), ("ELSE", rule.otherwise)):
        for at, action in enumerate(actions):
            what = "STATUS" if action.by_status else "SETTING"
            words = "LINK", draft.link_ids[action.link], what, "IS", _order(draft, action)
            draft.add("RULES", "AND" if at else clause, *words)
    if rule.priority:
        draft.add("RULES", "PRIORITY", rule.priority)


def _condition(draft: Draft, condition: Condition) -> list[str | float]:
    quantity, item, relation, value, _ = condition
    subject = ["SYSTEM"]
    if quantity in tables.NODE_QUANTITIES:
        subject = ["NODE", draft.node_ids[item]]
    elif quantity in tables.LINK_QUANTITIES:
        subject = ["LINK", draft.link_ids[item]]
    signs = TIME_RELATIONS if quantity in ("hour", "clock") else VALUE_RELATIONS
    sign = next(sign for sign, meaning in signs.items() if meaning == relation)
    written: str | float
    match quantity:
        case _ if isinstance(value, str):
            written = value.upper()
        case "hour" | "clock":
            written = _time(float(value))
        case "fill time" | "drain time":
            written = float(value) / HOUR
        case "setting":
            written = draft.setting(item, float(value))
        case "pressure head":
            written = draft.pressure(float(value))
        case _:
            written = draft.length(value) if quantity in ("head", "level") else draft.flow(value)
    return [*subject, _ATTRIBUTES.get(quantity, quantity.upper()), sign, written]


def _energy(draft: Draft, patterns: PatternNames) -> None:
    model, options = draft.model, draft.model.options
    if options.efficiency != Options.efficiency:
        draft.add("ENERGY", "Global Efficiency", 100 * options.efficiency)
    if options.price:
        draft.add("ENERGY", "Global Price", options.price)
    if model.price_pattern != CONSTANT:
        draft.add("ENERGY", "Global Pattern", patterns[model.price_pattern])
    if options.demand_charge:
        draft.add("ENERGY", "Demand Charge", options.demand_charge)
    for pump in model.pumps:
        name = draft.link_ids[pump.link]
        if pump.flows or pump.efficiencies != (options.efficiency,):
            flows = draft.flow(np.array(pump.flows or (0.0,)))
            points = zip(flows, 100 * np.array(pump.efficiencies), strict=True)
            draft.add("ENERGY", "Pump", name, "Efficiency", draft.curve(name, points))
        if pump.price != options.price:
            draft.add("ENERGY", "Pump", name, "Price", pump.price)
        if pump.price_pattern != model.price_pattern:
            draft.add("ENERGY", "Pump", name, "Pattern", patterns[pump.price_pattern])
