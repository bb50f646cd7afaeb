"""A model, to an .inp file."""

from math import isnan, pi, sqrt

import numpy as np

from hydrosheet.calc.networks.day.loads import pattern_of
from hydrosheet.calc.networks.day.operation import SETTINGS
from hydrosheet.calc.networks.day.patterns import CONSTANT
from hydrosheet.calc.networks.day.tanks import Tank
from hydrosheet.calc.networks.devices import Device
from hydrosheet.calc.networks.model import Network, find_nodes, node_index
from hydrosheet.calc.networks.pipes import LAWS
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import DIAMETER, POWER, VOLUME
from hydrosheet.files.inp.day_writer import PatternNames, write_day
from hydrosheet.files.inp.draft import Draft
from hydrosheet.files.inp.nodes import ELEVATION_TAG
from hydrosheet.files.inp.options import LAW_COLUMNS, POWER_NOTE, WATER, Options
from hydrosheet.files.network_file import NetworkFile

# Only EPANET 2.3 has CMS, and none has Imperial gallons a minute.
_KEYWORDS = {"m3/h": "CMH", "m3/d": "CMD", "cfs": "CFS", "gpm": "GPM", "igpm": "IMGD"}
_TANK_DIAMETER = 20.0  # m, where none is known


def inp_text(found: NetworkFile) -> tuple[str, list[str]]:
    """The file's text, and notes on what had to be changed or made up."""
    model, network = found.model, found.network
    if not network.has_source:
        raise InputError("EPANET needs a reservoir or tank: give a node its head")
    options = Options(_KEYWORDS.get(found.units, "LPS"), _law(network))
    options.specific_gravity = model.options.specific_gravity
    draft = Draft(model, options)
    draft.add("OPTIONS", "Units", options.flow_units)
    draft.add("OPTIONS", "Headloss", options.law)
    draft.add("OPTIONS", "Viscosity", network.viscosity / WATER)
    draft.add("OPTIONS", "Accuracy", 1e-5)
    if options.specific_gravity != 1:
        draft.add("OPTIONS", "Specific Gravity", options.specific_gravity)
    patterns = PatternNames(draft)
    with found.naming_cells():
        _nodes(draft, patterns)
        _pipes(draft)
        _devices(draft, patterns)
        if found.has_day:
            write_day(draft, patterns)
    for name, place in zip(draft.node_ids, found.places, strict=True):
        if not np.isnan(place).any():
            draft.add("COORDINATES", name, *place)
    for name, written in zip(network.link_ids, draft.link_ids, strict=True):
        for point in found.bends.get(name, ()):
            draft.add("VERTICES", written, *point)
    return draft.text(found.title), draft.notes


def _law(network: Network) -> str:
    used = [LAWS[law] for law in np.unique(network.pipes.law)] or ["C"]
    keywords = {column: keyword for keyword, column in LAW_COLUMNS.items()}
    if len(used) > 1 or used[0] not in keywords:
        raise InputError(
            "an EPANET file has one loss law for all its pipes, with roughness, C or n; "
            f"this network uses {' and '.join(used)}"
        )
    return keywords[used[0]]


def _nodes(draft: Draft, patterns: PatternNames) -> None:
    model, network = draft.model, draft.network
    demands, tanks = _demands(draft), {tank.node: tank for tank in model.tanks}
    usual = _usual(draft)
    moving = dict(zip(model.loads.heads.at.tolist(), model.loads.heads.pattern, strict=True))
    for node, name in enumerate(draft.node_ids):
        ground, head = draft.length(network.elevation[node]), draft.length(network.head[node])
        if isnan(head):
            words = [
                [draft.flow(demand), *patterns.unless(pattern, usual)]
                for demand, pattern in demands[node]
            ]
            draft.add("JUNCTIONS", name, ground, *words[0])
            if len(words) > 1:
                draft.sections["DEMANDS"] += [[name, *each] for each in words]
        elif node in tanks:
            _tank(draft, tanks[node])
        elif isnan(network.min_head[node]) and isnan(network.max_head[node]):
            draft.add("RESERVOIRS", name, head, *patterns.unless(moving.get(node, CONSTANT)))
            if ground != head:
                draft.add("TAGS", "NODE", name, f"{ELEVATION_TAG}{ground:.14g}")
        else:
            _tank_of_no_size(draft, node)


def _tank(draft: Draft, tank: Tank) -> None:
    network, name = draft.network, draft.node_ids[tank.node]
    floor = network.elevation[tank.node]
    if tank.min_head < floor:
        raise InputError(f"tank {name}: in EPANET no level is below the tank's elevation")
    heads = np.array([network.head[tank.node], tank.min_head, tank.max_head])
    levels, volumes = np.array(tank.volumes.flows) - floor, np.array(tank.volumes.losses)
    diameter = sqrt(4 / pi * np.ptp(volumes) / np.ptp(levels))
    words = ["*", "YES"] if tank.overflows else []
    if not tank.is_round:
        points = zip(
            draft.length(levels), VOLUME.from_si(volumes, draft.options.units), strict=True
        )
        words[:1] = [draft.curve(name, ((round(x, 10), y) for x, y in points))]
    sizes = draft.length(np.array([floor, *(heads - floor), diameter])).round(10)
    draft.add("TANKS", name, *sizes, 0.0, *words)


def _tank_of_no_size(draft: Draft, node: int) -> None:
    network = draft.network
    columns = network.elevation, network.head, network.min_head, network.max_head
    ground, head, low, high = (draft.length(column[node]) for column in columns)
    low = min(ground, head - 1) if isnan(low) else min(low, head)
    floor, top = min(ground, low), float(np.fmax(high, head))
    size = [draft.length(_TANK_DIAMETER), 0.0, *(["*", "YES"] if isnan(high) else [])]
    draft.add("TANKS", draft.node_ids[node], floor, head - floor, low - floor, top - floor, *size)
    draft.notes.append("the tanks' diameters are made up: set them before a run over time")


def _usual(draft: Draft) -> int:
    """Stands for the pattern of a demand that names none, and so is written with none."""
    return CONSTANT if draft.model.default_pattern == CONSTANT else CONSTANT - 1


def _demands(draft: Draft) -> list[list[tuple[float, int]]]:
    """Each node's demands with their patterns, before the multiplier."""
    model, nodes, more = draft.model, draft.network.node_rows, draft.model.tables.demands
    factor, default = model.options.demand_factor, _usual(draft)
    if not factor:
        raise InputError("EPANET takes no demand_factor of 0")
    if factor != 1:
        draft.add("OPTIONS", "Demand Multiplier", factor)
    own = zip(nodes["demand"], model.patterns.named_in(nodes, "pattern", default), strict=True)
    demands = [[(float(np.nan_to_num(demand)), int(pattern))] for demand, pattern in own]
    for node in np.flatnonzero(np.abs(nodes["steady_demand"]) > 0).tolist():
        _add_demand(demands[node], nodes["steady_demand"][node] / factor, CONSTANT)
    if more:
        at = find_nodes(more, "node", node_index(nodes))
        followed = model.patterns.named_in(more, "pattern", default)
        for node, demand, pattern in zip(at.tolist(), more["demand"], followed, strict=True):
            demands[node].append((demand, pattern))
    _pressure_driven(draft, demands)
    return demands


def _add_demand(demands: list[tuple[float, int]], demand: float, pattern: int) -> None:
    if demands[0][1] == pattern or not demands[0][0]:
        demands[0] = demands[0][0] + demand, pattern
    else:
        demands.append((demand, pattern))


def _pressure_driven(draft: Draft, demands: list[list[tuple[float, int]]]) -> None:
    """The options may say so, or demand devices, whose flows are then added to `demands`."""
    model, network, kinds = draft.model, draft.network, set()
    plain = not model.options.required_pressure_head and (model.loads.demands.base > 0).any()
    for link, device in enumerate(network.devices, len(network.pipe_rows)):
        if device.type != "demand" or device.closed:
            continue
        heads = device.given("min_pressure_head"), device.given("pressure_head")
        kinds.add((*heads, device.given("exponent") or 0.5))
        node = int(network.start[link])
        if plain or len(kinds) > 1 or heads[0] < 0 or (device.rows and network.demand[node] < 0):
            raise device.error(
                "in EPANET every demand is pressure-driven or none is, and all share their "
                "pressures and exponent"
            )
        if device.rows:
            pattern = pattern_of(device, model.patterns, _usual(draft))
            _add_demand(demands[node], device.given("flow"), pattern)
    for least, required, exponent in kinds:
        draft.add("OPTIONS", "Demand Model", "PDA")
        draft.add("OPTIONS", "Minimum Pressure", draft.pressure(least))
        # EPANET refuses a span that rounds to under its least, 0.1.
        span = max(draft.pressure(required - least), 0.1 + 1e-9)
        draft.add("OPTIONS", "Required Pressure", draft.pressure(least) + span)
        draft.add("OPTIONS", "Pressure Exponent", exponent)


def _pipes(draft: Draft) -> None:
    network, pipes, options = draft.network, draft.network.pipes, draft.options
    coefficient = pipes.coefficient
    if options.law == "D-W":  # EPANET refuses a roughness of 0
        coefficient = DIAMETER.from_si(coefficient.clip(min=1e-12), options.units)
    numbers = (draft.length(pipes.length), draft.diameter(pipes.diameter))
    columns = np.column_stack([*numbers, coefficient / options.coefficient, pipes.minor_k])
    for at, values in enumerate(columns.tolist()):
        status = "Closed" if network.closed[at] else "CV" if network.check[at] else "Open"
        draft.add("PIPES", *_ends(draft, at), *values, status)
    rows = network.pipe_rows
    leaks = np.nan_to_num([rows["leak_area"], rows["leak_expansion"]]).T / draft.length(1.0)
    for at in np.flatnonzero(leaks.any(axis=1)).tolist():
        draft.add("LEAKAGE", draft.link_ids[at], *leaks[at])


def _ends(draft: Draft, link: int) -> list[str]:
    start, end = draft.network.start[link], draft.network.end[link]
    return [draft.link_ids[link], draft.node_ids[start], draft.node_ids[end]]


def _devices(draft: Draft, patterns: PatternNames) -> None:
    devices = draft.network.devices
    for link, device in enumerate(devices, len(draft.network.pipe_rows)):
        if device.is_outlet:
            continue
        if device.type == "pump":
            draft.add("PUMPS", *_ends(draft, link), *_pump(draft, link, device, patterns))
        else:
            draft.add("VALVES", *_ends(draft, link), *_valve(draft, link, device))
        # A throttle that is held open loses only its open_k.
        opens = device.type != "TCV" or _open_k(device) == device.given("minor_k")
        if device.closed:
            draft.add("STATUS", draft.link_ids[link], "Closed")
        elif device.status == "open" and device.type not in ("pump", "GPV") and opens:
            draft.add("STATUS", draft.link_ids[link], "Open")
    if draft.options.metric and any(device.given("power") for device in devices):
        draft.notes.append(POWER_NOTE)
    _emitters(draft, [d for d in devices if d.type == "emitter" and d.rows and not d.closed])


def _head_curve(draft: Draft, link: int, device: Device) -> str:
    points = ((draft.flow(flow), draft.length(head)) for flow, head in sorted(device.points))
    return draft.curve(draft.link_ids[link], points)


def _pump(draft: Draft, link: int, device: Device, patterns: PatternNames) -> list[str | float]:
    power = POWER.from_si(device.given("power"), draft.options.units) / draft.options.power
    words: list[str | float] = (
        ["POWER", power] if power else ["HEAD", _head_curve(draft, link, device)]
    )
    if device.given("speed") not in (0, 1):
        words += ["SPEED", device.given("speed")]
    if link in draft.model.speeds:
        words += ["PATTERN", patterns[draft.model.speeds[link]]]
    return words


def _open_k(device: Device) -> float:
    open_k = device.rows["open_k"][device.row] if device.rows else np.nan
    return device.given("minor_k") if device.type != "TCV" or isnan(open_k) else open_k


def _valve(draft: Draft, link: int, device: Device) -> list[str | float]:
    network = draft.network
    if device.status == "check":
        raise device.error("in EPANET only a pipe may have a check valve", "status")
    at_source = network.fixed[network.start[link]] or network.fixed[network.end[link]]
    if at_source and device.type in ("PRV", "PSV", "FCV"):
        raise device.error(f"EPANET needs a pipe between a {device.type} and a fixed head")
    setting: str | float
    if device.type == "GPV":
        setting = _head_curve(draft, link, device)
    else:
        setting = draft.setting(link, device.given(SETTINGS[device.type][0]))
    # Without a minor loss a valve's diameter changes nothing.
    return [draft.diameter(device.given("diameter") or 0.3), device.type, setting, _open_k(device)]


def _emitters(draft: Draft, emitters: list[Device]) -> None:
    kinds = {(each.given("exponent") or 0.5, each.status == "check") for each in emitters}
    if len(kinds) > 1:
        raise InputError("in EPANET all emitters share one exponent and one status")
    index = dict(zip(draft.network.node_ids, draft.node_ids, strict=True))
    for exponent, one_way in kinds:
        total: dict[str, float] = {}
        for each in emitters:
            pressure = draft.length(each.given("pressure_head")) / draft.options.emitter_pressure
            coefficient = draft.flow(each.given("flow")) / pressure**exponent
            total[index[each.start]] = total.get(index[each.start], 0.0) + coefficient
        draft.sections["EMITTERS"] = [list(item) for item in total.items()]
        draft.add("OPTIONS", "Emitter Exponent", exponent)
        if one_way:
            draft.add("OPTIONS", "Backflow Allowed", "No")
