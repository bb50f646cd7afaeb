"""A network, to an .inp file."""

import re
from collections.abc import Sequence
from math import isnan
from typing import Any

import numpy as np

from hydrosheet.calc.networks.devices import Device
from hydrosheet.calc.networks.model import Network
from hydrosheet.calc.networks.pipes import LAWS
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, POWER
from hydrosheet.core.text import listing, quote
from hydrosheet.files.inp.options import LAW_COLUMNS, POWER_NOTE, WATER, Options
from hydrosheet.files.inp.reader import ELEVATION_TAG
from hydrosheet.files.network_file import NetworkFile

# Only EPANET 2.3 has CMS, and none has Imperial gallons a minute.
_KEYWORDS = {"m3/h": "CMH", "m3/d": "CMD", "cfs": "CFS", "gpm": "GPM", "igpm": "IMGD"}
_LONGEST_ID = 31  # bytes
_TANK_DIAMETER = 20.0  # m
_HEADINGS = {
    "JUNCTIONS": "ID Elevation Demand",
    "RESERVOIRS": "ID Head",
    "TANKS": "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol VolCurve Overflow",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting MinorLoss",
    "TAGS": "Object ID Tag",
    "STATUS": "ID Status",
    "CURVES": "ID Flow Head",
    "EMITTERS": "Junction Coefficient",
    "OPTIONS": "Option Value",
    "COORDINATES": "Node X Y",
    "VERTICES": "Link X Y",
}


def inp_text(found: NetworkFile) -> tuple[str, list[str]]:
    """The file's text, and notes on what had to be changed or made up."""
    writer = _Writer(found)
    lines = ["[TITLE]", " ".join(found.title.split()).lstrip("[;")[:79], ""]
    for name, rows in writer.sections.items():
        if rows:
            heading = _HEADINGS[name].split()[: max(map(len, rows))]
            lines += [f"[{name}]", f";{_line(heading)}", *(f" {_line(row)}" for row in rows), ""]
    return "\n".join([*lines, "[END]", ""]), writer.notes


def _line(cells: Sequence[Any]) -> str:
    words = (cell if isinstance(cell, str) else f"{cell + 0.0:.14g}" for cell in cells)
    return " ".join(word.ljust(15) for word in words).rstrip()


def _law(network: Network) -> str:
    used = [LAWS[law] for law in np.unique(network.pipes.law)] or ["C"]
    keywords = {column: keyword for keyword, column in LAW_COLUMNS.items()}
    if len(used) > 1 or used[0] not in keywords:
        raise InputError(
            "an EPANET file has one loss law for all its pipes, with roughness, C or n; "
            f"this network uses {' and '.join(used)}"
        )
    return keywords[used[0]]


class _Writer:
    def __init__(self, found: NetworkFile) -> None:
        self.network = network = found.network
        if not network.has_source:
            raise InputError("EPANET needs a reservoir or tank: give a node its head")
        self.options = Options(_KEYWORDS.get(found.units, "LPS"), _law(network))
        self.sections: dict[str, list[list[Any]]] = {name: [] for name in _HEADINGS}
        self.notes: list[str] = []
        self.node_ids, self.link_ids = self._ids(network.node_ids), self._ids(network.link_ids)
        self.sections["OPTIONS"] = [
            ["Units", self.options.flow_units],
            ["Headloss", self.options.law],
            ["Viscosity", network.viscosity / WATER],
            ["Accuracy", 1e-5],
        ]
        self._nodes(found)
        self._pipes()
        for link, device in enumerate(network.devices, len(network.pipe_rows)):
            if not device.is_outlet:
                self._device(link, device)
        if self.options.metric and any(device.given("power") for device in network.devices):
            self.notes.append(POWER_NOTE)
        self._emitters([d for d in network.devices if d.type == "emitter" and not d.closed])
        for name, written in zip(network.link_ids, self.link_ids, strict=True):
            self.sections["VERTICES"] += [[written, *xy] for xy in found.bends.get(name, ())]

    def _length(self, metres: Any) -> Any:
        return LENGTH.from_si(metres, self.options.units)

    def _flow(self, flow: Any) -> Any:
        return FLOW.from_si(flow, self.options.units) / self.options.flow

    def _diameter(self, metres: Any) -> Any:
        return DIAMETER.from_si(metres, self.options.units) / self.options.diameter

    def _ids(self, names: list[str]) -> list[str]:
        """EPANET's ids are short, and hold no space, semicolon or double quote."""
        written = [re.sub(r'[\s;"]|^\[', "_", name) for name in names]
        seen: dict[str, str] = {}
        for old, new in zip(names, written, strict=True):
            if len(new.encode()) > _LONGEST_ID:
                raise InputError(f"id {quote(old)} is too long for EPANET's {_LONGEST_ID} bytes")
            if seen.setdefault(new, old) != old:
                raise InputError(f"ids {quote(old)} and {quote(seen[new])} are alike in EPANET")
        outlets = {device.id for device in self.network.devices if device.is_outlet}
        if changed := [
            quote(old) for new, old in seen.items() if new != old and old not in outlets
        ]:
            self.notes.append(f'"_" stands for what EPANET forbids in the ids {listing(changed)}')
        return written

    def _nodes(self, found: NetworkFile) -> None:
        network, rows, out = self.network, self.network.node_rows, self.sections
        columns = (network.elevation, network.head, rows["min_head"], rows["max_head"])
        levels = np.column_stack([self._length(column[: len(rows)]) for column in columns])
        demand = self._demands()
        for at, (ground, head, low, high) in enumerate(levels.tolist()):
            name = self.node_ids[at]
            if isnan(head):
                out["JUNCTIONS"].append([name, ground, self._flow(demand[at])])
            elif isnan(low) and isnan(high):
                out["RESERVOIRS"].append([name, head])
                out["TAGS"] += [["NODE", name, f"{ELEVATION_TAG}{ground:.14g}"]] * (ground != head)
            else:
                low = min(ground, head - 1) if isnan(low) else min(low, head)
                floor, top = min(ground, low), float(np.fmax(high, head))
                size = [self._length(_TANK_DIAMETER), 0.0, *["*", "YES"] * isnan(high)]
                out["TANKS"].append([name, floor, head - floor, low - floor, top - floor, *size])
            if not np.isnan(found.places[at]).any():
                out["COORDINATES"].append([name, *found.places[at]])
        if out["TANKS"]:
            self.notes.append("the tanks' diameters are made up: set them before a run over time")

    def _demands(self) -> Any:
        """The nodes' own, and those of demand devices, which make the model pressure-driven."""
        network, demand, kinds = self.network, self.network.demand.copy(), set()
        for link, device in enumerate(network.devices, len(network.pipe_rows)):
            if device.type == "demand" and not device.closed:
                demand[network.start[link]] += device.given("flow")
                heads = device.given("min_pressure_head"), device.given("pressure_head")
                kinds.add((*heads, device.given("exponent") or 0.5))
                mixed = (network.demand > 0).any() or network.demand[network.start[link]]
                if mixed or len(kinds) > 1 or heads[0] < 0:
                    raise InputError(
                        f"{device.where}: in EPANET every demand is pressure-driven or none is, "
                        "and all share their pressures and exponent"
                    )
        for least, required, exponent in kinds:
            self.sections["OPTIONS"] += [
                ["Demand Model", "PDA"],
                ["Minimum Pressure", self._length(least) / self.options.pressure],
                ["Required Pressure", self._length(required) / self.options.pressure],
                ["Pressure Exponent", exponent],
            ]
        return demand

    def _pipes(self) -> None:
        network, pipes, options = self.network, self.network.pipes, self.options
        coefficient = pipes.coefficient
        if options.law == "D-W":  # EPANET refuses a roughness of 0
            coefficient = DIAMETER.from_si(coefficient.clip(min=1e-12), options.units)
        numbers = (self._length(pipes.length), self._diameter(pipes.diameter))
        columns = np.column_stack([*numbers, coefficient / options.coefficient, pipes.minor_k])
        for at, values in enumerate(columns.tolist()):
            status = "Closed" if network.closed[at] else "CV" if network.check[at] else "Open"
            self.sections["PIPES"].append([*self._ends(at), *values, status])

    def _ends(self, link: int) -> list[str]:
        start, end = self.network.start[link], self.network.end[link]
        return [self.link_ids[link], self.node_ids[start], self.node_ids[end]]

    def _device(self, link: int, device: Device) -> None:
        name, out = self.link_ids[link], self.sections
        if device.type in ("pump", "GPV") and not device.given("power"):
            points = sorted(device.points)
            out["CURVES"] += [[name, self._flow(q), self._length(h)] for q, h in points]
        if device.type == "pump":
            power = POWER.from_si(device.given("power"), self.options.units) / self.options.power
            speed = ["SPEED", device.given("speed")] * (device.given("speed") not in (0, 1))
            out["PUMPS"].append(
                [*self._ends(link), *(["POWER", power] if power else ["HEAD", name]), *speed]
            )
        else:
            out["VALVES"].append([*self._ends(link), *self._valve(link, device)])
        if device.closed or (
            device.status == "open" and device.type in ("PRV", "PSV", "FCV", "PBV")
        ):
            out["STATUS"].append([name, "Closed" if device.closed else "Open"])

    def _valve(self, link: int, device: Device) -> list[Any]:
        network = self.network
        if device.status == "check":
            raise InputError(f"{device.where}: in EPANET only a pipe may have a check valve")
        at_source = network.fixed[network.start[link]] or network.fixed[network.end[link]]
        if at_source and device.type in ("PRV", "PSV", "FCV"):
            raise InputError(
                f"{device.where}: EPANET needs a pipe between a {device.type} and a fixed head"
            )
        head = device.given("head" if device.type == "PBV" else "pressure_head")
        setting = {
            "FCV": self._flow(device.given("flow")),
            "TCV": device.given("minor_k"),
            "GPV": self.link_ids[link],
        }.get(device.type, self._length(head) / self.options.pressure)
        # Without a minor loss a valve's diameter changes nothing.
        diameter = self._diameter(device.given("diameter") or 0.3)
        return [diameter, device.type, setting, device.given("minor_k") * (device.type != "TCV")]

    def _emitters(self, emitters: list[Device]) -> None:
        kinds = {(each.given("exponent") or 0.5, each.status == "check") for each in emitters}
        if len(kinds) > 1:
            raise InputError("in EPANET all emitters share one exponent and one status")
        index = dict(zip(self.network.node_ids, self.node_ids, strict=True))
        for exponent, one_way in kinds:
            total: dict[str, float] = {}
            for each in emitters:
                pressure = self._length(each.given("pressure_head")) / self.options.emitter_pressure
                coefficient = self._flow(each.given("flow")) / pressure**exponent
                total[index[each.start]] = total.get(index[each.start], 0.0) + coefficient
            self.sections["EMITTERS"] = [list(item) for item in total.items()]
            self.sections["OPTIONS"].append(["Emitter Exponent", exponent])
            self.sections["OPTIONS"] += [["Backflow Allowed", "No"]] * one_way
