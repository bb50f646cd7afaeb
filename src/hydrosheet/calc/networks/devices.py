"""Pumps, valves and outlets: from the rows of their table to their laws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf, isnan, nan
from typing import NamedTuple

from hydrosheet.calc.networks.laws import Breaker, ConstantPower, Curve, Friction, Special
from hydrosheet.calc.networks.tables import DEVICES
from hydrosheet.calc.supply.pump_curves import power_law, standard_points
from hydrosheet.core.errors import DomainError, HydroError, InputError
from hydrosheet.core.kinds import Number
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import quote

# N/m³. EPANET turns power into head with 62.4 lbf/ft³, and so do we, to give its heads.
SPECIFIC_WEIGHT = 9802.3
HIGHEST_LIFT = 1e4  # m: a pump of constant power that would pass this has nowhere to deliver
_OPEN_VALVE = 1e-5  # m per m³/s: too little to see, but it shares a flow between open valves

_VALVE = ("diameter", "minor_k")
_USES = {
    "pump": ("flow", "head", "power", "speed", "diameter"),
    "PRV": ("pressure_head", *_VALVE),
    "PSV": ("pressure_head", *_VALVE),
    "FCV": ("flow", *_VALVE),
    "TCV": _VALVE,
    "PBV": ("head", *_VALVE),
    "GPV": ("flow", "head", *_VALVE),
    "emitter": ("flow", "pressure_head", "exponent"),
    "demand": ("flow", "pressure_head", "min_pressure_head", "exponent"),
}
_NUMBERS = [column.name for column in DEVICES.columns if isinstance(column.kind, Number)]


@dataclass
class Device:
    """One device as its rows give it, in SI. A number that is not given is NaN."""

    id: str
    type: str
    start: str
    end: str
    status: str
    numbers: Mapping[str, float]
    rows: Rows | None = None  # none for an outlet that stands for a demand or a leak
    row: int = 0
    points: list[tuple[float, float]] = field(default_factory=list)

    @property
    def where(self) -> str:
        return self.rows.where(self.row) if self.rows else self.id

    def error(
        self, problem: str, column: str = "", kind: Callable[[str], HydroError] = InputError
    ) -> HydroError:
        if self.rows:
            return kind(problem).at(self.rows.place(self.row, column))
        return kind(f"{self.id}: {problem}")

    def given(self, name: str, default: float = 0.0) -> float:
        value = self.numbers.get(name, nan)
        return default if isnan(value) else value

    def needed(self, name: str, positive: bool = False) -> float:
        value = self.given(name, nan)
        if isnan(value):
            raise self.error(f"this {self.type} needs its {quote(name)}", name)
        if positive and value <= 0:
            raise self.error(f"{name} must be above 0", name, DomainError)
        return value

    def point(self) -> tuple[float, float]:
        return self.needed("flow"), self.needed("head")

    @property
    def closed(self) -> bool:
        return self.status == "closed" or (self.type == "pump" and self.given("speed", 1) == 0)

    @property
    def regulates(self) -> bool:
        """A demand device holds its flow as an FCV does, while it has the pressure."""
        free = self.type in ("PRV", "PSV", "FCV") and self.status in ("", "active")
        return free or self.type == "demand"

    @property
    def is_outlet(self) -> bool:
        """Whether it discharges from one node to the air."""
        return self.type in ("emitter", "demand")


class DeviceLaw(NamedTuple):
    """The terms of `Laws` for one device. `duty` is a pump's flow at the middle of its curve."""

    resistance: float = _OPEN_VALVE
    exponent: float = 1.0
    minor: float = 0.0
    lift: float = 0.0
    special: Special | None = None
    duty: float = 0.0
    curve_range: tuple[float, float] = (-inf, inf)


def read_devices(rows: Rows | None) -> list[Device]:
    """A row with no id, or the id of the row above, is a further point of that device's curve."""
    if rows is None:
        return []
    devices: dict[str, Device] = {}
    last = None
    for at, name in enumerate(rows["id"]):
        numbers = {column: float(rows[column][at]) for column in _NUMBERS}
        kind, start, end, status = (rows[c][at] for c in ("type", "from", "to", "status"))
        device = Device(name, kind, start, end, status, numbers, rows, at)
        if last is not None and name in ("", last.id):
            _continue_curve(last, device)
            continue
        if name in devices:
            raise device.error(f"duplicate id {quote(name)}, also on {devices[name].where}")
        _check(device)
        if not isnan(numbers["flow"]) and not isnan(numbers["head"]):
            device.points.append(device.point())
        devices[name] = last = device
    return list(devices.values())


def _check(device: Device) -> None:
    texts = {"id": device.id, "type": device.type, "from": device.start}
    for column, text in (texts | ({} if device.is_outlet else {"to": device.end})).items():
        if not text:
            raise device.error(f"{column} is blank", column)
    if device.is_outlet and device.end:
        raise device.error('it discharges to the air, so leave "to" blank', "to")
    if device.status == "check" and device.type in ("PRV", "PSV", "FCV"):
        raise device.error(f'a {device.type} is "active", "open" or "closed"', "status")
    for name in _NUMBERS:
        if device.given(name) and name not in _USES[device.type]:
            takes = ", ".join(_USES[device.type])
            raise device.error(
                f"this {device.type} can have no {quote(name)}; it takes {takes}", name
            )


def _continue_curve(device: Device, row: Device) -> None:
    texts = zip(
        (row.type, row.start, row.end, row.status),
        (device.type, device.start, device.end, device.status),
        strict=True,
    )
    same = all(new in ("", old) for new, old in texts) and all(
        row.given(name) in (0, device.given(name)) for name in _NUMBERS[2:]
    )
    if not same or device.type not in ("pump", "GPV"):
        fault = f"duplicate id {quote(row.id)}, also on {device.where}" if row.id else "id is blank"
        raise row.error(f"{fault}. A curve's further rows give just flow and head")
    row.type = device.type
    device.points = device.points or [device.point()]
    device.points.append(row.point())


def device_law(device: Device, friction: Friction) -> DeviceLaw:
    if device.type == "pump":
        return _pump(device)
    if device.is_outlet:
        flow = device.needed("flow", True)
        head = device.needed("pressure_head") - device.given("min_pressure_head")
        if head < 1e-6:
            raise device.error(
                "pressure_head must be above that of no flow", "pressure_head", DomainError
            )
        exponent = 1 / (device.given("exponent") or 0.5)
        if exponent > 10 or not 1e-15 < flow < 1e6:
            raise device.error("its flow or exponent is too small", "flow", DomainError)
        return DeviceLaw(head / flow**exponent, exponent)
    k = device.needed("minor_k") if device.type == "TCV" else device.given("minor_k")
    if k and device.needed("diameter", True) < 1e-4:
        raise device.error("diameter is under 0.1 mm", "diameter", DomainError)
    minor = k * float(friction.velocity_head(device.numbers["diameter"])) if k else 0.0
    if device.type == "GPV":
        return DeviceLaw(special=_loss_curve(device))
    if device.type == "PBV" and device.status != "open" and device.needed("head") > 0:
        return DeviceLaw(special=Breaker(device.numbers["head"], minor))
    return DeviceLaw(minor=minor)


def setting(device: Device) -> float:
    """The pressure head or flow that a valve holds, or NaN."""
    if not device.regulates:
        return nan
    return device.needed("pressure_head" if device.type in ("PRV", "PSV") else "flow")


def _pump(device: Device) -> DeviceLaw:
    """The affinity laws take each point (Q, H) of the curve to (s Q, s² H) at speed s."""
    speed = max(device.given("speed") or 1.0, 1e-6)
    if device.given("power"):
        if device.given("flow") or device.given("head"):
            raise device.error("give a pump a curve or a power, not both", "power")
        product = max(device.numbers["power"], 1e-6) * speed**3 / SPECIFIC_WEIGHT
        return DeviceLaw(special=ConstantPower(product, product / HIGHEST_LIFT), duty=product / 50)
    if not device.points:
        raise device.error('a pump needs "flow" and "head", or "power"', "flow")
    points = standard_points([(q * speed, head * speed**2) for q, head in sorted(device.points)])
    falls = all(b[0] - a[0] > 1e-12 and a[1] - b[1] > 1e-12 for a, b in pairwise(points))
    if not falls or points[0][1] <= 0:
        raise device.error(
            "a pump's head must fall from above 0 as its flow rises", "head", DomainError
        )
    flows, heads = zip(*points, strict=True)
    if law := power_law(points, device.where):
        return DeviceLaw(
            law.resistance,
            law.exponent,
            lift=law.shutoff,
            duty=flows[1],
            curve_range=(0, law.run_out),
        )
    # No head above that of the first point is assumed, and a reverse flow meets a steep rise.
    level = [(0.0, -heads[0])] if flows[0] > 0 else []
    losses = [(-flows[-1], -2 * heads[0]), *level, *((flow, -head) for flow, head in points)]
    return DeviceLaw(
        special=Curve(*zip(*losses, strict=True)),
        duty=(flows[0] + flows[-1]) / 2,
        curve_range=(flows[0], flows[-1]),
    )


def _loss_curve(device: Device) -> Curve:
    """A GPV's loss is the same in both directions, and passes steeply through zero flow."""
    points = sorted(device.points)
    if len(points) < 2 or any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(points)):
        raise device.error(
            "a GPV needs two or more points, rising with the flow", "head", DomainError
        )
    if points[0][1] < 0:
        raise device.error("a GPV cannot gain head", "head", DomainError)
    creep = 1e-8
    first, slope = Curve(*zip(*points, strict=True)).at(creep)
    lead_in = [(creep, max(first, 0.0))]
    # Run back towards no flow, the curve may reach no loss. Below that it gains nothing.
    if first < 0 and (no_loss := creep - first / slope) < points[0][0] * (1 - 1e-9):
        lead_in.append((no_loss, 0.0))
    points = [*lead_in, *(point for point in points if point[0] > creep)]
    mirrored = [(-flow, -loss) for flow, loss in reversed(points)]
    return Curve(*zip(*mirrored, *points, strict=True))
