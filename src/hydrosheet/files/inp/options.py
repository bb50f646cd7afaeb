"""The options and times of an .inp file, and the patterns and curves that its lines name."""

from dataclasses import dataclass, field
from functools import cached_property

from hydrosheet.calc.networks.day.tables import MOST_HOURS
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, POWER, Quantity
from hydrosheet.core.text import quote
from hydrosheet.core.units import convert, unit
from hydrosheet.files.inp.records import Record, Remarks, scaled
from hydrosheet.files.inp.sections import Line, Sections

# EPANET's keyword: the unit of flow, and the nearest of our sets of units.
FLOW_UNITS = {
    "CFS": ("ft³/s", "cfs"),
    "GPM": ("gpm", "gpm"),
    "MGD": ("mgd", "gpm"),
    "IMGD": ("imgd", "igpm"),
    "AFD": ("afd", "cfs"),
    "LPS": ("L/s", "L/s"),
    "LPM": ("L/min", "L/s"),
    "MLD": ("ML/d", "m3/d"),
    "CMH": ("m³/h", "m3/h"),
    "CMD": ("m³/d", "m3/d"),
    "CMS": ("m³/s", "SI"),
    "SI": ("L/s", "L/s"),
}
LAW_COLUMNS = {"H-W": "C", "D-W": "roughness", "C-M": "n"}

# EPANET's own constants, which give a file's numbers their meaning.
WATER = 1.1e-5 * 0.3048**2  # m²/s: a relative viscosity of 1
_PSI = 0.3048 / 0.4333  # m of water
_PRESSURES = {"PSI": _PSI, "KPA": _PSI / 6.895, "BAR": _PSI / 0.068948}
_HEADS = {"METERS": 1.0, "METRES": 1.0, "FEET": 0.3048}

POWER_NOTE = "a pump's POWER is in kW; EPANET 2.3.5 itself gives such a pump 34% too much"

# How EPANET iterates, and what it does with water quality and its own files.
_WITHOUT_EFFECT = """QUAL DIFF TRIAL ACCU UNBA TOLER MAP VERI HYDR CHECKFREQ MAXCHECK DAMPLIMIT
    HEADERROR FLOWCHANGE HTOL QTOL RQTOL SEGM PREC"""
_OTHER_TIMES = ("QUAL", "STAT", "MINI")

# The words with which a line of [TIMES] starts, our column, and the seconds in its unit.
TIMES = {
    "Duration": ("hours", 3600),
    "Hydraulic Timestep": ("step", 60),
    "Pattern Timestep": ("pattern_step", 60),
    "Pattern Start": ("pattern_start", 3600),
    "Report Timestep": ("report_step", 60),
    "Report Start": ("report_start", 3600),
    "Rule Timestep": ("rule_step", 60),
    "Start ClockTime": ("start_clock", 3600),
}

Points = list[tuple[float, float]]


@dataclass
class Options:
    flow_units: str = ""
    law: str = "H-W"
    pressure_units: str = ""
    specific_gravity: float = 1.0
    viscosity: float = 1.0
    default_pattern: str = "1"
    multiplier: float = 1.0
    emitter_exponent: float = 0.5
    backflow: bool = True
    pressure_driven: bool = False
    minimum_pressure: float = 0.0
    required_pressure: float = 0.1
    pressure_exponent: float = 0.5
    times: dict[str, int] = field(default_factory=dict)  # in seconds, by our column of options
    patterns: dict[str, list[float]] = field(default_factory=dict)
    curves: dict[str, Points] = field(default_factory=dict)

    @cached_property
    def units(self) -> str:
        """The set of units in which we hold the network."""
        return FLOW_UNITS[self.flow_units or "GPM"][1]

    @cached_property
    def metric(self) -> bool:
        return LENGTH.symbol(self.units) == "m"

    def _size(self, symbol: str, quantity: Quantity) -> float:
        return convert(1.0, unit(symbol, quantity.dimension), quantity.unit(self.units))

    # Each of these is the size of one of the file's units, in our set of units.

    @cached_property
    def flow(self) -> float:
        return self._size(FLOW_UNITS[self.flow_units or "GPM"][0], FLOW)

    @cached_property
    def diameter(self) -> float:
        return self._size("mm" if self.metric else "in", DIAMETER)

    @cached_property
    def coefficient(self) -> float:
        """That of a pipe's "roughness", which only Darcy-Weisbach gives a unit."""
        return self._size("mm" if self.metric else "mft", DIAMETER) if self.law == "D-W" else 1.0

    @cached_property
    def power(self) -> float:
        return self._size("kW" if self.metric else "hp", POWER)

    @cached_property
    def pressure(self) -> float:
        """As a head."""
        return self._head(self.pressure_units) if self.pressure_units else self.emitter_pressure

    @cached_property
    def emitter_pressure(self) -> float:
        return self._head("METERS" if self.metric else "PSI")

    def _head(self, name: str) -> float:
        metres = _HEADS.get(name) or _PRESSURES[name] / self.specific_gravity
        return LENGTH.from_si(metres, self.units)

    @property
    def kinematic_viscosity(self) -> float:
        """In our set of units. A small figure is the viscosity itself, and others are relative."""
        relative = WATER * LENGTH.from_si(1.0, self.units) ** 2
        return self.viscosity * (relative if self.viscosity > 1e-3 else 1.0)

    def pattern(self, line: Line, at: int) -> str | None:
        """The pattern that a line names, if it names one."""
        if at >= len(line.words):
            return None
        if line.words[at] not in self.patterns:
            raise line.error(f"pattern {quote(line.words[at])} is not in [PATTERNS]")
        return line.words[at]

    def curve(self, line: Line, at: int) -> Points:
        if (name := line.word(at, "curve")) not in self.curves:
            raise line.error(f"curve {quote(name)} is not in [CURVES]")
        return self.curves[name]

    def pattern_rows(self) -> list[Record]:
        rows: list[Record] = []
        for name, factors in self.patterns.items():
            first, *further = factors or [1.0]
            rows += [{"pattern": name, "factor": first}, *({"factor": f} for f in further)]
        return rows

    def row(self) -> Record:
        """As the table of options."""
        times = {"hours": 0} | self.times
        if times.get("report_step") == 0:  # which EPANET takes for the pattern's step
            times["report_step"] = times.get("pattern_step", 0)
        row: Record = {
            column: min(times[column], MOST_HOURS * 3600) / seconds
            for column, seconds in TIMES.values()
            if column in times
        }
        row["pattern"] = self.default_pattern if self.default_pattern in self.patterns else None
        row |= {"demand_factor": self.multiplier, "specific_gravity": self.specific_gravity}
        if self.pressure_driven:
            if self.pressure_exponent <= 0:
                raise InputError("the Pressure Exponent must be above 0")
            required = max(self.required_pressure, self.minimum_pressure + 0.1)
            row["required_pressure_head"] = scaled(required, self.pressure)
            row["min_pressure_head"] = scaled(self.minimum_pressure, self.pressure)
            row["pressure_exponent"] = self.pressure_exponent
        return row


def read_options(sections: Sections, remarks: Remarks) -> Options:
    options, unused = Options(), False
    for line in sections["OPTIONS"]:
        if line.says(0, *_WITHOUT_EFFECT.split()):
            unused = True
        elif len(line.words) > 1:
            _read_option(options, line)
    if unused:
        remarks.dropped.append("the options for water quality and for EPANET's solver")
    if not options.flow_units:
        remarks.notes.append("the file names no Units, so they are GPM, as in EPANET")
    for line in sections["TIMES"]:
        if line.says(0, "PATT", "STAR"):
            _read_time(options, line)
        elif (
            line.choice(0, "time", "DURA", "HYDR", "RULE", "REPO", *_OTHER_TIMES)
            not in _OTHER_TIMES
        ):
            with remarks.only_for_a_run():
                _read_time(options, line)
    for line in sections["PATTERNS"]:
        factors = (line.number(at, "factor") for at in range(1, len(line.words)))
        options.patterns.setdefault(line.words[0], []).extend(factors)
    for line in sections["CURVES"]:
        point = line.number(1, "x"), line.number(2, "y")
        options.curves.setdefault(line.words[0], []).append(point)
    return options


def _read_time(options: Options, line: Line) -> None:
    known = {name: column for name, (column, _) in TIMES.items() if line.says(0, name[:4].upper())}
    if len(known) > 1:  # a pattern's or a report's
        second = line.choice(1, "time", "TIME", "STAR")
        known = {name: column for name, column in known.items() if f" {second}" in name.upper()}
    (column,) = known.values()
    options.times[column] = (
        line.last_time() % 86400 if column == "start_clock" else line.last_time()
    )


def _read_option(options: Options, line: Line) -> None:
    if line.says(0, "UNIT"):
        options.flow_units = line.choice(1, "flow unit", *FLOW_UNITS)
    elif line.says(0, "HEADL"):
        options.law = line.choice(1, "head loss formula", *LAW_COLUMNS)
    elif line.says(0, "PRESSURE"):
        if line.says(1, "EXP"):
            options.pressure_exponent = line.number(2, "exponent", 0.5)
        else:
            options.pressure_units = line.choice(1, "pressure unit", *_PRESSURES, *_HEADS)
    elif line.says(0, "SPEC"):
        options.specific_gravity = line.positive(len(line.words) - 1, "specific gravity")
    elif line.says(0, "VISC"):
        options.viscosity = line.positive(1, "viscosity")
    elif line.says(0, "PATT"):
        options.default_pattern = line.words[1]
    elif line.says(0, "DEMAND") and line.says(1, "MODEL"):
        options.pressure_driven = line.choice(2, "demand model", "DDA", "PDA") == "PDA"
    elif line.says(0, "DEMAND"):
        options.multiplier = line.number(2, "multiplier", 1.0)
    elif line.says(0, "BACK") or line.says(1, "BACK"):
        options.backflow = line.choice(2, "answer", "YES", "NO") == "YES"
    elif line.says(0, "EMIT"):
        options.emitter_exponent = line.number(2, "exponent", 0.5)
    elif line.says(0, "MINI"):
        options.minimum_pressure = line.number(2, "pressure", 0.0)
    elif line.says(0, "REQ"):
        options.required_pressure = line.number(2, "pressure", 0.1)
    else:
        raise line.error(f"option {quote(' '.join(line.words))} is not supported")
