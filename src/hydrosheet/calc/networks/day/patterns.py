"""Patterns: factors that change in steps, and repeat."""

from collections.abc import Mapping
from math import ceil, gcd

import numpy as np

from hydrosheet.calc.common.arguments import DAY
from hydrosheet.calc.networks.day.options import Options
from hydrosheet.calc.networks.day.tables import groups
from hydrosheet.calc.networks.model import unknown
from hydrosheet.core.arrays import Floats, Indices
from hydrosheet.core.errors import InputError
from hydrosheet.core.places import Place
from hydrosheet.core.tables import Rows

CONSTANT = -1  # the index of a factor that is always 1
MOST_FACTORS = 5_000_000


class Patterns:
    """All patterns share one `step`, and the run begins `start` seconds into them.

    The pattern with no name is that of the demands which name none.
    """

    def __init__(self, factors: Mapping[str, Floats], step: int, start: int) -> None:
        self.factors, self.step, self.start = factors, step, start
        self.index = {name: at for at, name in enumerate(factors)}
        every = [*factors.values(), np.ones(1)]
        self._all = np.concatenate(every)
        self._lengths = np.array([len(each) for each in every])
        self._firsts = np.cumsum(self._lengths) - self._lengths

    def period(self, time: int) -> int:
        return (time + self.start) // self.step

    def at(self, time: int) -> Floats:
        """The factor of each pattern, and then 1."""
        return self._all[self._firsts + self.period(time) % self._lengths]

    def next_change(self, time: int) -> int:
        return (self.period(time) + 1) * self.step - self.start

    def find(self, name: str, place: Place, default: int = CONSTANT) -> int:
        """A formula that points at a blank cell gives 0, which names nothing."""
        if name and name in self.index:
            return self.index[name]
        if name in ("", "0"):
            return default
        raise InputError(unknown("pattern", name, self.index, "patterns")).at(place)

    def named_in(self, rows: Rows, column: str, default: int = CONSTANT) -> Indices:
        """The pattern that each row names."""
        names = rows[column]
        found = {
            name: self.find(name, rows.place(names.index(name), column), default)
            for name in dict.fromkeys(names)
        }
        return np.fromiter(map(found.__getitem__, names), np.intp, len(names))


def read_patterns(rows: Rows | None, options: Options) -> Patterns:
    step, start = options.pattern_step, options.pattern_start
    if not rows:
        return Patterns({}, step, start)
    members = groups(rows, "pattern")
    starts = {name: _starts(rows, ats) for name, ats in members.items()}
    timed = [seconds for seconds in starts.values() if seconds is not None]
    if not timed:
        return Patterns({name: rows["factor"][ats] for name, ats in members.items()}, step, start)

    # Patterns that go by the clock are cut into steps short enough for them all.
    lead = options.start_clock - start
    short = gcd(int(DAY), lead, *np.concatenate(timed).tolist())
    short = gcd(short, step) if len(timed) < len(starts) else short
    factors, room = {}, MOST_FACTORS
    for name, ats in members.items():
        if (seconds := starts[name]) is None:
            lasting = np.full(len(ats), step)
        else:
            cycle = max(ceil(seconds[-1] / DAY), 1) * int(DAY)
            lasting = np.diff(seconds, append=cycle)
        if (room := room - lasting.sum() // short) < 0:
            raise InputError(f"the patterns make over {MOST_FACTORS:,} steps: round their hours")
        values = np.repeat(rows["factor"][ats], lasting // short)
        factors[name] = values if seconds is None else np.roll(values, -lead // short)
    return Patterns(factors, short, start)


def _starts(rows: Rows, ats: list[int]) -> Indices | None:
    """When each factor of one pattern starts, to the nearest minute; None if it has no hours."""
    hours = rows["hour"][ats]
    if np.isnan(hours).all():
        return None
    seconds = np.round(np.nan_to_num(hours) * 60).astype(np.intp) * 60
    faults = {
        "hour is blank": np.isnan(hours),
        "hour is when a factor starts, so a pattern's first is 0": seconds[:1] != 0,
        "a pattern's hours must rise": np.diff(seconds, prepend=-1) <= 0,
        "every hour is under 1: type 6.5, and not the time 6:30": (hours > 0) & (hours.max() <= 1),
    }
    for problem, faulty in faults.items():
        if faulty.any():
            raise InputError(problem).at(rows.place(ats[int(faulty.argmax())], "hour"))
    return seconds
