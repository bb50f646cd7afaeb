"""What controls, rules and speed patterns have made of each link."""

from collections import deque
from dataclasses import replace
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import HOUR
from hydrosheet.calc.networks.day.options import clock_text
from hydrosheet.calc.networks.devices import Device
from hydrosheet.calc.networks.model import PRV, PSV, Network, check_held
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.places import Place
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, Quantity
from hydrosheet.core.text import listing, quote
from hydrosheet.core.working import caution

MOST_SWITCHES = 60  # of one link within an hour
_HUNTING = 10  # as many as this draw a warning

# For each type of device that has a setting: the column which holds it, and its quantity.
SETTINGS: dict[str, tuple[str, Quantity]] = {
    "pump": ("speed", NUMBER),
    "PRV": ("pressure_head", LENGTH),
    "PSV": ("pressure_head", LENGTH),
    "PBV": ("head", LENGTH),
    "FCV": ("flow", FLOW),
    "TCV": ("minor_k", NUMBER),
}


class Mode(NamedTuple):
    """A link as it is told to be. A valve that is held open or closed has no setting."""

    status: str  # "open", "closed", or "active" for a valve that works to its setting
    setting: float | None = None


class Action(NamedTuple):
    link: int
    mode: Mode
    by_status: bool  # it names a status, and no setting
    source: str  # the control or rule, for a message


def link_type(network: Network, link: int) -> str:
    at = link - len(network.pipe_rows)
    return network.devices[at].type if at >= 0 else "pipe"


def setting_quantity(network: Network, link: int) -> Quantity:
    return SETTINGS.get(link_type(network, link), ("", NUMBER))[1]


def pump_mode(speed: float) -> Mode:
    return Mode("open" if speed else "closed", speed)


def read_mode(
    network: Network, link: int, status: str, setting: float, units: str, place: Place
) -> Mode:
    """From a status, or a setting in a set of units. To open a pump is to run it at speed 1."""
    kind = link_type(network, link)
    if bool(status) != isnan(setting):
        raise InputError("give a status or a setting, and not both").at(place)
    if status:
        return pump_mode(float(status == "open")) if kind == "pump" else Mode(status)
    if kind not in SETTINGS:
        raise InputError(f"a {kind} has no setting: give it a status").at(place)
    if setting < 0 and kind not in ("PRV", "PSV"):
        raise DomainError(f"the setting of a {kind} cannot be negative").at(place)
    if kind == "pump" and setting > 10:
        caution(True, f"{place}: a pump's setting is its relative speed: is it in rpm or %?")
    setting = float(setting_quantity(network, link).to_si(setting, units))
    return pump_mode(setting) if kind == "pump" else Mode("active", setting)


def first_mode(network: Network, link: int) -> Mode:
    kind = link_type(network, link)
    if kind not in SETTINGS:
        return Mode("closed" if network.closed[link] else "open")
    device = network.devices[link - len(network.pipe_rows)]
    if kind == "pump":
        return pump_mode(0.0 if device.closed else device.given("speed", 1.0))
    if device.status in ("open", "closed"):
        return Mode(device.status)
    return Mode("active", device.given(SETTINGS[kind][0]))


class Operation:
    """Takes orders, and gives the network that has obeyed them."""

    def __init__(self, network: Network) -> None:
        self._first = self._network = network
        self._modes: dict[int, Mode] = {}  # as ordered
        self._obeyed: dict[int, Mode] = {}
        self._sources: dict[int, deque[str]] = {}
        self._logged: dict[int, Mode] = {}
        self._switches: dict[int, deque[int]] = {}
        self.hunting: dict[int, int] = {}  # links that switch again and again, and from when

    def mode(self, link: int) -> Mode:
        if link not in self._modes:
            mode = first_mode(self._first, link)
            self._modes[link] = self._obeyed[link] = self._logged[link] = mode
        return self._modes[link]

    def order(self, link: int, mode: Mode, source: str = "") -> None:
        if self.mode(link) != mode:
            self._modes[link] = mode
            if source:
                self._sources.setdefault(link, deque(maxlen=4)).append(source)

    @property
    def modes(self) -> tuple[Mode, ...]:
        return tuple(self._modes.values())

    def pending(self) -> list[int]:
        """The links whose orders the network does not show yet."""
        if self._modes == self._obeyed:
            return []
        return [link for link, mode in self._modes.items() if mode != self._obeyed[link]]

    def network(self) -> Network:
        if not (links := self.pending()):
            return self._network
        network, pipe_count = self._network, len(self._first.pipe_rows)
        if devices := {link: self._device(link) for link in links if link >= pipe_count}:
            network = network.with_devices(devices)
            _check_valves(network)
        if pipes := [link for link in links if link < pipe_count]:
            closed = network.closed.copy()
            closed[pipes] = [self._modes[link].status == "closed" for link in pipes]
            network = replace(network, closed=closed)
        self._network, self._obeyed = network, dict(self._modes)
        return network

    def _device(self, link: int) -> Device:
        first = self._first
        device, (status, setting) = first.devices[link - len(first.pipe_rows)], self._modes[link]
        numbers = dict(device.numbers)
        if setting is not None:
            numbers[SETTINGS[device.type][0]] = setting
        elif device.type == "TCV" and device.rows and "open_k" in device.rows.columns:
            open_k = device.rows["open_k"][device.row]
            numbers["minor_k"] = numbers.get("minor_k", nan) if isnan(open_k) else open_k
        if status != "closed" and device.status == "check":
            status = "check"
        return replace(device, status=status, numbers=numbers)

    def log(self, time: int) -> None:
        """Count the switches since the last step, and stop a link that chatters."""
        if self._modes == self._logged:
            return
        for link in self._sources:
            if self._modes[link] == self._logged[link]:
                continue
            times = self._switches.setdefault(link, deque())
            times.append(time)
            while times[0] <= time - HOUR:
                times.popleft()
            if len(times) >= _HUNTING:
                self.hunting.setdefault(link, times[0])
            if len(times) > MOST_SWITCHES:
                raise DomainError(
                    f"{quote(self._first.link_ids[link])} chatters: {self.sources([link])} "
                    f"switched it {len(times)} times from {clock_text(times[0])} on. Widen the gap "
                    "between the levels at which it opens and closes"
                )
        self._logged = dict(self._modes)

    def sources(self, links: list[int]) -> str:
        """The controls and rules that last changed some links."""
        return listing(sorted({name for link in links for name in self._sources.get(link, ())}))


def _check_valves(network: Network) -> None:
    held: dict[int, Device] = {}
    for link in np.flatnonzero((network.valve == PRV) | (network.valve == PSV)).tolist():
        device = network.devices[link - len(network.pipe_rows)]
        node = (network.end if device.type == "PRV" else network.start)[link]
        check_held(network, device, node, held.setdefault(node, device))
