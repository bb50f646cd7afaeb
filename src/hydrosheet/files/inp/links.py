"""The pipes, pumps and valves of an .inp file, with their first statuses."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field

import numpy as np

from hydrosheet.calc.common.arguments import PIPE_DIAMETER
from hydrosheet.core.quantities import DIAMETER, LENGTH
from hydrosheet.core.text import listing, quote
from hydrosheet.files.inp.options import Options, Points
from hydrosheet.files.inp.records import Record, Remarks, scaled
from hydrosheet.files.inp.sections import Line, Sections

Action = str | float  # "OPEN", "CLOSED" or a setting

_VALVES = ("PRV", "PSV", "FCV", "TCV", "PBV", "GPV", "PCV")
_STATUSES = {"OPEN": "open", "CLOSED": "closed", "CV": "check"}
# What EPANET 2.3 gives a pipe whose line stops short.
_DEFAULT_SIZE = {True: (100.0, 254.0), False: (330.0, 10.0)}  # by whether the file is metric
_DEFAULT_ROUGHNESS = {"H-W": 130.0, "D-W": 0.0005, "C-M": 0.01}
_DIAMETER_EXPONENTS = {"H-W": 4.871, "D-W": 5.0, "C-M": 16 / 3}  # in each law of friction
_SHUT = 1e15  # the largest loss coefficient


@dataclass(slots=True)
class Link:
    """In the file's own units. `setting` is a pump's speed, or None for a valve held open."""

    line: Line
    type: str
    status: str = "open"
    setting: float | None = None
    length: float = 0.0
    diameter: float = 0.0
    coefficient: float = 0.0
    minor_k: float = 0.0
    power: float = 0.0
    curve: Points = field(default_factory=list)
    pattern: str | None = None  # of a pump's speed
    leak: tuple[float, float] = (0.0, 0.0)
    narrowed: float = 1.0  # its diameter as we hold it, over that in the file

    def _check(self, action: Action, line: Line) -> None:
        name = quote(self.line.words[0])
        if self.status == "check":
            raise line.error(f"pipe {name} has a check valve, so it takes no status")
        if not isinstance(action, str) and (
            self.type == "GPV" or (action < 0 and self.type not in ("PRV", "PSV"))
        ):
            raise line.error(f"{self.type} {name} cannot be set to {action:g}")

    def act(self, action: Action, line: Line) -> None:
        self._check(action, line)
        shut = action == "CLOSED" or (action == 0 and self.type in ("pipe", "pump"))
        self.status = "closed" if shut else "open"
        if not isinstance(action, str):
            self.setting = self.setting if shut else action
        elif not shut:
            self.setting = 1.0 if self.type == "pump" else None

    def ordered(self, action: Action, line: Line, options: Options) -> Record:
        """The action of a control or a rule, as its `status` or its `setting`."""
        self._check(action, line)
        if isinstance(action, str):
            return {"status": action.lower()}
        if self.type == "pipe":
            return {"status": "open" if action else "closed"}
        return {"setting": self.our_setting(action, options)}

    def our_setting(self, setting: float, options: Options) -> float:
        """In our set of units. A positional valve is held as a throttle."""
        if self.type in ("TCV", "PCV"):
            return self._our_k(self._loss_at(setting) if self.type == "PCV" else setting)
        sizes = {"FCV": options.flow} | dict.fromkeys(("PRV", "PSV", "PBV"), options.pressure)
        return scaled(setting, sizes.get(self.type, 1.0))

    def _our_k(self, k: float) -> float:
        return min(scaled(k, self.narrowed**4), _SHUT)

    def _loss_at(self, opening: float) -> float:
        """A positional control valve's K, from the share of its full flow coefficient."""
        if opening >= 100:
            return self.minor_k
        points = [(0.0, 0.0), *(p for p in self.curve if 0 < p[0] < 100), (100.0, 100.0)]
        if self.curve and self.curve[-1][0] >= 100:
            points[-1] = self.curve[-1]
        openings, shares = zip(*points, strict=True)
        share = np.clip(np.interp(opening, openings, shares) / 100, 1e-6, 1)
        return _SHUT if opening <= 0 else self.minor_k / float(share) ** 2

    def pipe_row(self, options: Options) -> Record:
        name, start, end = self.line.words[:3]
        row = {
            "id": name,
            "from": start,
            "to": end,
            "length": scaled(self.length, self.narrowed ** _DIAMETER_EXPONENTS[options.law]),
            "diameter": scaled(self.diameter, self.narrowed * options.diameter),
            "law": scaled(self.coefficient, options.coefficient),
            "minor_k": self._our_k(self.minor_k) or None,
            "status": None if self.status == "open" else self.status,
            "line": self.line.row,
        }
        if any(self.leak):  # the file's are for 100 of its units of length, and ours for 100 m
            per_metre = LENGTH.from_si(1.0, options.units)
            row["leak_area"], row["leak_expansion"] = (scaled(x, per_metre) for x in self.leak)
        return row

    def device_rows(self, options: Options) -> list[Record]:
        name, start, end = self.line.words[:3]
        row: Record = {
            "id": name,
            "type": self.type,
            "from": start,
            "to": end,
            "line": self.line.row,
        }
        row["status"] = "closed" if self.status == "closed" else None
        if self.type == "pump":
            row["speed"] = None if self.setting == 1 else self.setting
            row["power"] = None if self.curve else scaled(self.power, options.power)
            row["pattern"] = self.pattern
        else:
            row["diameter"] = scaled(self.diameter, self.narrowed * options.diameter)
            if self.type != "GPV":  # to which EPANET gives no minor loss
                return [row | self._valve_setting(options)]
        first, *further = [
            {"id": name, "flow": scaled(flow, options.flow), "head": head, "line": self.line.row}
            for flow, head in self.curve
        ] or [{}]
        return [row | first, *further]

    def _valve_setting(self, options: Options) -> Record:
        held_open = self.setting is None
        row: Record = {"status": "open"} if held_open and self.status != "closed" else {}
        setting = self.our_setting(
            self.coefficient if self.setting is None else self.setting, options
        )
        open_k = self._our_k(self.minor_k)
        if self.type in ("TCV", "PCV"):
            return row | {
                "type": "TCV",
                "minor_k": open_k if held_open else setting,
                "open_k": open_k,
            }
        column = {"FCV": "flow", "PBV": "head"}.get(self.type, "pressure_head")
        return row | {column: setting, "minor_k": open_k}


def read_links(
    sections: Sections, options: Options, nodes: Container[str], remarks: Remarks
) -> dict[str, Link]:
    links: dict[str, Link] = {}
    for line in (*sections["PIPES"], *sections["PUMPS"], *sections["VALVES"]):
        name = line.words[0]
        for node in (line.word(1, "start node"), line.word(2, "end node")):
            if node not in nodes:
                raise line.error(f"link {quote(name)} joins the unknown node {quote(node)}")
        if name in links:
            raise line.error(f"duplicate id {quote(name)}, also on line {links[name].line.row}")
        if line.section == "PIPES":
            links[name] = _pipe(line, options)
        elif line.section == "PUMPS":
            links[name] = _pump(line, options, remarks)
        else:
            links[name] = _valve(line, options)
    for line in sections["STATUS"]:
        _set_status(line, links)
    for line in sections["LEAKAGE"]:
        leak = line.number(1, "leak area"), line.number(2, "leak expansion", 0.0)
        find_link(line, 0, links).leak = leak
    _note_defaults(sections, remarks)
    _fit_sizes(links, options, remarks)
    if positional := [name for name, link in links.items() if link.type == "PCV"]:
        remarks.dropped.append(f"the curves of PCVs, which become TCVs ({listing(positional)})")
    return links


def _note_defaults(sections: Sections, remarks: Remarks) -> None:
    short = [line for line in (*sections["PIPES"], *sections["VALVES"]) if len(line.words) < 6]
    for count, what in enumerate(("length, diameter or roughness", "diameter or roughness"), 3):
        if names := [line.words[0] for line in short if len(line.words) == count]:
            remarks.notes.append(f"{listing(names)}: no {what} is given, so EPANET's are assumed")
    for section, what in (("PIPES", "roughness"), ("VALVES", "setting")):
        lines = [line for line in short if len(line.words) == 5 and line.section == section]
        if names := [line.words[0] for line in lines]:
            remarks.notes.append(f"{listing(names)}: no {what} is given, so EPANET's is assumed")


def _fit_sizes(links: Mapping[str, Link], options: Options, remarks: Remarks) -> None:
    """Modellers stand in for a missing pipe with a hair, and for no loss with a giant."""
    least, most = (
        DIAMETER.from_si(bound, options.units) / options.diameter for bound in PIPE_DIAMETER.limits
    )
    thin = [name for name, k in links.items() if k.type == "pipe" and k.diameter < 1.001 * least]
    wide = [name for name, link in links.items() if link.diameter > most]
    for link in map(links.__getitem__, thin):
        link.diameter, link.status = 1.001 * least, "closed"
        link.coefficient = 0.0 if options.law == "D-W" else link.coefficient
    for link in map(links.__getitem__, wide):
        link.narrowed = 0.999 * most / link.diameter
    if thin:
        remarks.notes.append(f"{listing(thin)}: under 0.1 mm wide, and taken as closed")
    if wide:
        remarks.notes.append(
            f"{listing(wide)}: over 20 m wide, and taken as 20 m with the same loss"
        )


def _pipe(line: Line, options: Options) -> Link:
    count, (length, diameter) = len(line.words), _DEFAULT_SIZE[options.metric]
    link = Link(
        line,
        "pipe",
        length=line.positive(3, "length") if count > 3 else length,
        diameter=line.positive(4, "diameter") if count > 4 else diameter,
        coefficient=line.number(5, "roughness", _DEFAULT_ROUGHNESS[options.law]),
    )
    if count == 7 and (word := line.says(6, *_STATUSES)):
        link.status = _STATUSES[word]
        return link
    link.minor_k = line.number(6, "minor loss", 0.0)
    if count > 7:
        link.status = _STATUSES[line.choice(7, "status", *_STATUSES)]
    return link


def _pump(line: Line, options: Options, remarks: Remarks) -> Link:
    link = Link(line, "pump", setting=1.0)
    if line.word(3, "HEAD curve or POWER")[:1].isdigit():
        return _old_pump(link)
    for at in range(3, len(line.words) - 1, 2):
        keyword = line.choice(at, "pump keyword", "HEAD", "POWER", "SPEE", "PATT")
        if keyword == "HEAD":
            link.curve = options.curve(line, at + 1)
        elif keyword == "POWER":
            link.power = line.positive(at + 1, "power")
        elif keyword == "SPEE":
            link.act(line.number(at + 1, "speed"), line)
        else:
            link.pattern = options.pattern(line, at + 1)
    if not link.curve and not link.power:
        raise line.error(f"pump {quote(line.words[0])} has neither a HEAD curve nor a POWER")
    if len(line.words) % 2 == 0 and not line.says(-1, "PATT"):
        last = quote(line.words[-1])
        remarks.notes.append(
            f"line {line.row}: the last word, {last}, is passed over, as in EPANET"
        )
    return link


def _old_pump(link: Link) -> Link:
    """EPANET 1 gave bare numbers: a power, a head and flow, or the shut-off head and two such."""
    line = link.line
    numbers = [line.positive(at, "pump curve") for at in range(3, len(line.words))]
    if len(numbers) == 1:
        link.power = numbers[0]
    elif len(numbers) == 2:
        link.curve = [(numbers[1], numbers[0])]
    elif len(numbers) in (5, 6):
        link.curve = [(0.0, numbers[0]), (numbers[2], numbers[1]), (numbers[4], numbers[3])]
    else:
        raise line.error(f"pump {quote(line.words[0])} needs a HEAD curve or a POWER")
    return link


def _valve(line: Line, options: Options) -> Link:
    link = Link(line, line.choice(4, "valve type", *_VALVES), diameter=line.positive(3, "diameter"))
    link.minor_k = line.number(6, "minor loss", 0.0)
    if link.type == "GPV":
        link.curve = options.curve(line, 5)
    else:
        link.setting = link.coefficient = line.number(5, "setting", 0.0)
    if link.type == "PCV" and line.words[7:]:
        link.curve = sorted(options.curve(line, 7))
    return link


def read_action(line: Line, at: int) -> Action:
    return line.says(at, "OPEN", "CLOSED") or line.number(at, "status or setting")


def find_link(line: Line, at: int, links: Mapping[str, Link]) -> Link:
    if (name := line.word(at, "link")) not in links:
        raise line.error(f"link {quote(name)} is not known")
    return links[name]


def _set_status(line: Line, links: dict[str, Link]) -> None:
    line.word(1, "status")
    if len(line.words) == 2:
        chosen = [find_link(line, 0, links)]
    elif len(line.words) == 3 and all(word.isdecimal() for word in line.words[:2]):
        low, high = (float(word) for word in line.words[:2])
        numbered = (
            link for name, link in links.items() if name.isdecimal() and low <= float(name) <= high
        )
        chosen = [link for link in numbered if link.status != "check"]
    elif len(line.words) == 3:  # in the order of the alphabet
        first, last = line.words[:2]
        chosen = [k for name, k in links.items() if first <= name <= last and k.status != "check"]
    else:
        chosen = []
    if len(line.words) > 3 or not (chosen or line.words[0].isdecimal()):
        raise line.error("give one link, or the first and last of a range, and then its status")
    if line.says(-1, "ACTIVE"):  # as some programs write for a valve that is left to regulate
        return
    action = read_action(line, len(line.words) - 1)
    for link in chosen:
        if isinstance(action, str) or link.type != "pipe":
            link.act(action, line)
