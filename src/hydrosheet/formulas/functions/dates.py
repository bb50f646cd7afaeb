"""Dates and times. A date is a count of days, in which 1900 has a 29 February."""

import calendar
import math
import re
import time
from datetime import date, timedelta
from itertools import chain
from typing import Any

import numpy as np

from hydrosheet.cells.values import Cell
from hydrosheet.formulas.functions.registry import Context, define, plain_number
from hydrosheet.formulas.values import SKIPPED, Failure, Unsupported, to_number

_DAY = 86_400  # seconds
_EPOCH = date(1899, 12, 30)
_MARCH_1900, _JANUARY_1904, _JANUARY_1970, _BEYOND_9999 = 61, 1462, 25_569, 2_958_466
# For each kind of WEEKDAY: the day that starts its week (Sunday is 1), and the number that it has.
_WEEKS = {1: (1, 1), 2: (2, 1), 3: (2, 0)} | {kind: (kind - 9, 1) for kind in range(11, 18)}


def _offset(context: Context) -> int:
    return _JANUARY_1904 if context.source.book.from_1904 else 0


def day_number(context: Context, serial: float) -> int:
    """The whole days since 1900 began, whichever system the workbook counts in."""
    if not 0 <= serial < _BEYOND_9999 - _offset(context):
        raise Failure("#NUM!", f"{context.name} is given {serial:g}, which is no date")
    return round(serial * _DAY) // _DAY + _offset(context)


def _serial(context: Context, days: float) -> float:
    if not _offset(context) <= days < _BEYOND_9999:
        raise Failure("#NUM!", f"{context.name} gives a date outside the calendar")
    return float(days - _offset(context))


def year_month_day(days: int) -> tuple[int, int, int]:
    if days < _MARCH_1900:
        return (1900, 1, days) if days <= 31 else (1900, 2, days - 31)
    day = _EPOCH + timedelta(min(days, _BEYOND_9999 - 1))
    return day.year, day.month, day.day


def _first_of_month(year: int, month: int) -> float:
    """A month beyond 1 to 12 is in another year."""
    year, month = year + (month - 1) // 12, (month - 1) % 12 + 1
    if not 1 <= year <= 9999:
        return _BEYOND_9999 if (year, month) == (10_000, 1) else math.inf
    days = (date(year, month, 1) - _EPOCH).days
    return days if days >= _MARCH_1900 else days - 1


@define("DATE", "nnn")
def _date(context: Context, year: float, month: float, day: float) -> float:
    if not 0 <= year < 10_000:
        raise context.failure("#NUM!", year, month, day)
    first = _first_of_month(int(year + 1900 if year < 1900 else year), math.floor(month))
    return _serial(context, math.inf if first >= _BEYOND_9999 else first + math.floor(day) - 1)


@define("YEAR MONTH DAY", "n")
def _part_of_date(context: Context, serial: float) -> float:
    parts = year_month_day(day_number(context, serial))
    return float(parts[("YEAR", "MONTH", "DAY").index(context.name)])


@define("EDATE EOMONTH", "mm")
def _months_later(context: Context, serial: float, months: float) -> float:
    year, month, day = year_month_day(day_number(context, serial))
    first, following = (_first_of_month(year, month + int(months) + on) for on in (0, 1))
    last = following - 1 if following != _MARCH_1900 else following - 2
    return _serial(context, last if context.name == "EOMONTH" else min(first + day - 1, last))


@define("WEEKDAY", "n|n")
def _weekday(context: Context, serial: float, kind: float = 1) -> float:
    if int(kind) not in _WEEKS:
        raise context.failure("#NUM!", serial, kind)
    first_day, number = _WEEKS[int(kind)]
    return float((day_number(context, serial) - first_day) % 7 + number)


@define("DAYS", "nn")
def _days(context: Context, end: float, start: float) -> float:
    return float(day_number(context, end // 1) - day_number(context, start // 1))


@define("TIME", "nnn")
def _time(context: Context, *parts: float) -> float:
    hours, minutes, seconds = map(int, parts)
    total = (hours * 60 + minutes) * 60 + seconds
    if total < 0 or max(parts) >= 32_768:
        raise context.failure("#NUM!", *parts)
    return total % _DAY / _DAY


def hour_minute_second(serial: float) -> tuple[int, int, int]:
    seconds = math.floor(serial % 1 * _DAY + 0.5) % _DAY
    return seconds // 3600, seconds // 60 % 60, seconds % 60


@define("HOUR MINUTE SECOND", "n")
def _part_of_time(context: Context, serial: float) -> float:
    day_number(context, serial)
    return float(hour_minute_second(serial)[("HOUR", "MINUTE", "SECOND").index(context.name)])


@define("NOW TODAY", "")
def _now(context: Context) -> float:
    context.evaluator.note_volatile(context.name)
    now = _serial(context, calendar.timegm(time.localtime()) / _DAY + _JANUARY_1970)
    return now if context.name == "NOW" else now // 1


@define("DATEVALUE TIMEVALUE", "v")
def _from_text(context: Context, text: Cell) -> float:
    if not isinstance(text, str) or not re.search("[0-9].*[-/:. ].*[0-9]|[a-zA-Z]", text.strip()):
        raise context.failure("#VALUE!", text)
    if not re.search("[0-9]-[0-9]|:", text) and re.fullmatch(r"[-+0-9.eE% ]*", text):
        raise Unsupported(f"the value of {context.name} depends on the regional settings")
    serial = to_number(text)
    if context.name == "TIMEVALUE":
        return serial % 1
    return _serial(context, serial // 1) if "-" in text else 0.0


@define("ISOWEEKNUM", "n")
@define("WEEKNUM", "m|M")
def _week_number(context: Context, serial: float, kind: Any = SKIPPED) -> float:
    days, kind = day_number(context, serial), 1 if kind is SKIPPED else int(kind)
    if kind == 21 or context.name == "ISOWEEKNUM":  # a week belongs to the year of its Thursday
        thursday = days - (days - 2) % 7 + 3
        new_year = _first_of_month(year_month_day(thursday)[0], 1)
        return (thursday - new_year) // 7 + 1.0 if thursday > 0 else 52.0
    if kind == 3 or kind not in _WEEKS:
        raise context.failure("#NUM!", serial, float(kind))
    new_year = _first_of_month(year_month_day(days)[0], 1)
    return (days - new_year + (new_year - _WEEKS[kind][0]) % 7) // 7 + 1.0


@define("DAYS360", "nn|b")
def _days_360(context: Context, start: float, end: float, european: bool = False) -> float:
    first, last = (year_month_day(day_number(context, serial)) for serial in (start, end))
    if first[2] == 31 or (_ends_month(first) and not european):
        first = *first[:2], 30
    if european or first[2] == 30:
        last = *last[:2], min(last[2], 30)
    return _in_months_of_30(first, last)


def _ends_month(day: tuple[int, int, int]) -> bool:
    return day[2] >= calendar.monthrange(*day[:2])[1]


def _in_months_of_30(first: tuple[int, ...], last: tuple[int, ...]) -> float:
    years, months, days = (b - a for a, b in zip(first, last, strict=True))
    return 360.0 * years + 30 * months + days


@define("YEARFRAC", "mm|M")
def _years(context: Context, one: float, other: float, basis: Any = 0) -> float:
    basis = 0 if basis is SKIPPED else math.floor(basis)
    start, end = sorted((one // 1, other // 1))
    first, last = (year_month_day(day_number(context, serial)) for serial in (start, end))
    if basis == 0:
        is_february = first[1] == 2 and _ends_month(first)
        if (is_february and last[1] == 2 and _ends_month(last)) or first[2] >= 30 < last[2]:
            last = *last[:2], 30
        return _in_months_of_30((*first[:2], 30 if is_february else min(first[2], 30)), last) / 360
    if basis == 4:
        return _days_360(context, start, end, european=True) / 360
    if basis not in (1, 2, 3):
        raise context.failure("#NUM!", one, other, float(basis))
    return (end - start) / {1: _year_length(first, last), 2: 360, 3: 365}[basis]


def _year_length(first: tuple[int, int, int], last: tuple[int, int, int]) -> float:
    """The mean of the years that a period touches; for up to one year, 365 or 366."""
    years = range(first[0], last[0] + 1)
    if len(years) == 1 or last > (first[0] + 1, *first[1:]):
        return 365 + calendar.leapdays(years.start, years.stop) / len(years)
    return 366 if any(calendar.isleap(y) and first <= (y, 2, 29) <= last for y in years) else 365


@define("DATEDIF", "nnt")
def _difference(context: Context, start: float, end: float, unit: str) -> Any:
    first, last = day_number(context, start // 1), day_number(context, end // 1)
    (*one, day), (*other, last_day) = year_month_day(first), year_month_day(last)
    months = 12 * (other[0] - one[0]) + other[1] - one[1] - (1 if last_day < day else 0)
    counts = {"d": last - first, "m": months, "y": months // 12, "ym": months % 12}
    if first > last or unit.lower() not in (*counts, "md", "yd"):
        raise context.failure("#NUM!", start, end, unit)
    if unit.lower() in counts:
        return float(counts[unit.lower()])
    if first < _MARCH_1900:
        raise Unsupported(f'the embedded engine lacks DATEDIF "{unit}" before March 1900')
    return context.library("DATEDIF", float(first), float(last), unit)


@define("NETWORKDAYS", "mm|A")
def _working_days(context: Context, start: float, end: float, holidays: Any = SKIPPED) -> float:
    first, last = sorted(day_number(context, serial // 1) for serial in (start, end))
    days_off = _holidays(context, holidays)
    count = np.busday_count(_numpy_day(first), _numpy_day(last + 1), holidays=days_off)
    return float(count if start // 1 <= end // 1 else -count)


@define("WORKDAY", "mm|A")
def _workday(context: Context, start: float, days: float, holidays: Any = SKIPPED) -> float:
    first, days_off = day_number(context, start // 1), _holidays(context, holidays)
    if abs(days) < 1 or abs(days) >= _BEYOND_9999:
        return _serial(context, first + int(days))
    roll: Any = "backward" if days > 0 else "forward"
    found = np.busday_offset(_numpy_day(first), int(days), roll, holidays=days_off)
    return _serial(context, int(found.astype(int)) + _JANUARY_1970)


def _numpy_day(days: int) -> Any:
    return np.datetime64(days - _JANUARY_1970, "D")


def _holidays(context: Context, operand: Any) -> list[Any]:
    cells = () if operand is SKIPPED else chain(*context.array(operand).rows)
    serials = (plain_number(cell) // 1 for cell in cells if cell is not None)
    return [_numpy_day(day_number(context, serial)) for serial in serials]
