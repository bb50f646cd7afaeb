"""The options of a run. Times are in whole seconds, as in EPANET."""

from dataclasses import dataclass, fields
from math import isnan
from typing import Any

from hydrosheet.calc.common.arguments import DAY, HOUR
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows

_SECONDS_IN = dict.fromkeys(("hours", "start_clock", "pattern_start", "report_start"), HOUR)
_SECONDS_IN |= dict.fromkeys(("step", "pattern_step", "report_step", "rule_step"), 60)
_MAY_BE_ZERO = ("hours", "demand_factor")  # elsewhere 0 means the default


@dataclass(frozen=True)
class Options:
    duration: int = int(DAY)
    step: int = 3600
    pattern_step: int = 3600
    report_step: int = 3600
    rule_step: int = 0  # 0 for a tenth of the step
    start_clock: int = 0
    pattern_start: int = 0
    report_start: int = 0
    pattern: str = ""
    demand_factor: float = 1.0
    required_pressure_head: float = 0.0  # 0 if every demand is met in full
    min_pressure_head: float = 0.0
    pressure_exponent: float = 0.5
    friction: str = "colebrook"
    efficiency: float = 0.75
    price: float = 0.0
    price_pattern: str = ""
    demand_charge: float = 0.0
    specific_gravity: float = 1.0


def read_options(rows: Rows | None) -> Options:
    if not rows:
        return Options()
    if len(rows) > 1:
        raise InputError("options has one row under its header").at(rows.place(1))
    given: dict[str, Any] = {}
    for field in fields(Options):
        column = "hours" if field.name == "duration" else field.name
        value = rows[column][0]
        if not isinstance(value, str):
            if isnan(value):
                continue
            value = round(value * _SECONDS_IN[column]) if column in _SECONDS_IN else float(value)
        if value or column in _MAY_BE_ZERO:
            given[field.name] = value
    options = Options(**given)
    if options.min_pressure_head and not options.required_pressure_head:
        problem = "min_pressure_head is for pressure-driven demand: give required_pressure_head too"
        raise InputError(problem).at(rows.place(0, "min_pressure_head"))
    if (
        options.required_pressure_head
        and options.required_pressure_head <= options.min_pressure_head
    ):
        problem = "required_pressure_head must be above min_pressure_head"
        raise DomainError(problem).at(rows.place(0, "required_pressure_head"))
    return options


def clock_text(seconds: int) -> str:
    """A time as h:mm, with seconds if it has any.

    >>> clock_text(91_800), clock_text(3_661)
    ('25:30', '1:01:01')
    """
    minutes, rest = divmod(seconds, 60)
    text = f"{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{rest:02}" if rest else text
