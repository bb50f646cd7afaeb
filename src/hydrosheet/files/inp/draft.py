"""An .inp file as it is being written: its sections, ids, units and curves."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.operation import link_type
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH
from hydrosheet.core.text import listing, quote
from hydrosheet.files.inp.options import Options

_LONGEST_ID = 31  # bytes
_HEADINGS = {
    "JUNCTIONS": "ID Elevation Demand Pattern",
    "RESERVOIRS": "ID Head Pattern",
    "TANKS": "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol VolCurve Overflow",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting MinorLoss",
    "TAGS": "Object ID Tag",
    "DEMANDS": "Junction Demand Pattern",
    "STATUS": "ID Status",
    "PATTERNS": "ID Multipliers",
    "CURVES": "ID X Y",
    "CONTROLS": "",
    "RULES": "",
    "ENERGY": "",
    "EMITTERS": "Junction Coefficient",
    "LEAKAGE": "Pipe Area Expansion",
    "TIMES": "",
    "OPTIONS": "Option Value",
    "COORDINATES": "Node X Y",
    "VERTICES": "Link X Y",
}


class Draft:
    """`notes` say what had to be changed or made up. Its methods take SI."""

    def __init__(self, model: Model, options: Options) -> None:
        self.model, self.network, self.options = model, model.network, options
        self.sections: dict[str, list[list[Any]]] = {name: [] for name in _HEADINGS}
        self.notes: list[str] = []
        links = self.network.link_ids
        outlets = {device.id for device in self.network.devices if device.is_outlet}
        written = iter(self.ids([name for name in links if name not in outlets]))
        self.link_ids = ["" if name in outlets else next(written) for name in links]
        self.node_ids = self.ids(self.network.node_ids)
        self._curves: set[str] = set()

    def add(self, section: str, *cells: Any) -> None:
        self.sections[section].append(list(cells))

    def text(self, title: str) -> str:
        lines = ["[TITLE]", " ".join(title.split()).lstrip("[;")[:79], ""]
        for name, rows in self.sections.items():
            if not rows:
                continue
            if heading := _HEADINGS[name].split()[: max(map(len, rows))]:
                lines += [f"[{name}]", f";{_line(heading)}", *(f" {_line(r)}" for r in rows), ""]
            else:
                lines += [f"[{name}]", *(f" {_line(row, 0)}" for row in rows), ""]
        return "\n".join([*lines, "[END]", ""])

    def length(self, metres: Any) -> Any:
        return LENGTH.from_si(metres, self.options.units)

    def pressure(self, head: float) -> float:
        return self.length(head) / self.options.pressure

    def flow(self, flow: Any) -> Any:
        return FLOW.from_si(flow, self.options.units) / self.options.flow

    def diameter(self, metres: Any) -> Any:
        return DIAMETER.from_si(metres, self.options.units) / self.options.diameter

    def setting(self, link: int, setting: float) -> float:
        kind = link_type(self.network, link)
        if kind in ("PRV", "PSV", "PBV"):
            return self.pressure(setting)
        return self.flow(setting) if kind == "FCV" else setting

    def curve(self, owner: str, points: Iterable[tuple[float, float]]) -> str:
        """Add a curve, in the file's units, and give its id."""
        name = unused(owner, self._curves)
        self._curves.add(name)
        self.sections["CURVES"] += [[name, *point] for point in points]
        return name

    def ids(self, names: list[str]) -> list[str]:
        """EPANET's ids are short, and hold no space, semicolon or double quote."""
        written = [re.sub(r'[\s;"]|^\[', "_", name) for name in names]
        seen: dict[str, str] = {}
        for old, new in zip(names, written, strict=True):
            if len(new.encode()) > _LONGEST_ID:
                raise InputError(f"id {quote(old)} is too long for EPANET's {_LONGEST_ID} bytes")
            if seen.setdefault(new, old) != old:
                raise InputError(f"ids {quote(old)} and {quote(seen[new])} are alike in EPANET")
        if changed := [quote(old) for new, old in seen.items() if new != old]:
            self.notes.append(f'"_" stands for what EPANET forbids in the ids {listing(changed)}')
        return written


def unused(wanted: str, taken: Iterable[str]) -> str:
    """That id, or a short one like it if it is taken."""
    taken, name, number = set(taken), wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted[:6]}_{number}"
    return name


def _line(cells: Sequence[Any], width: int = 15) -> str:
    words = (cell if isinstance(cell, str) else f"{cell + 0.0:.14g}" for cell in cells)
    return " ".join(word.ljust(width) for word in words).rstrip()
