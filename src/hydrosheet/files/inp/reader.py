"""An .inp file, to the tables of HARDY_CROSS."""

from pathlib import Path
from typing import Any, NamedTuple

from hydrosheet.calc.common.arguments import PIPE_DIAMETER
from hydrosheet.calc.networks.answer import solve
from hydrosheet.cells.values import Grid
from hydrosheet.core.errors import DomainError, FileError, HydroError, InputError
from hydrosheet.core.quantities import DIAMETER, LENGTH
from hydrosheet.core.text import listing, quote
from hydrosheet.core.working import SILENT, listening
from hydrosheet.files.inp.links import Action, Link, find_link, read_action, read_links
from hydrosheet.files.inp.options import LAW_COLUMNS, POWER_NOTE, Options, read_options
from hydrosheet.files.inp.sections import Line, Sections, split_sections
from hydrosheet.files.network_file import NetworkFile
from hydrosheet.files.text import read_text

NODE_COLUMNS = ("id", "elevation", "demand", "head", "min_head", "max_head", "x", "y")
DEVICE_COLUMNS = (
    *("id", "type", "from", "to", "flow", "head", "pressure_head", "min_pressure_head"),
    *("power", "speed", "diameter", "minor_k", "exponent", "status"),
)
ELEVATION_TAG = "elevation="  # EPANET's reservoirs have no ground level, so ours travels as a tag
_MOST_PASSES = 20

Record = dict[str, Any]


class PressureControl(NamedTuple):
    line: Line
    link: Link
    action: Action
    node: int
    sign: int  # 1 if it acts above its level, and -1 below
    level: float  # a pressure head in m


def read_inp(path: Path) -> NetworkFile:
    return parse_inp(read_text(path), str(path))


def parse_inp(text: str, label: str = "the file") -> NetworkFile:
    """The network as it stands at time zero, after patterns, statuses and simple controls."""
    try:
        with listening(SILENT):
            return _parse(text, label)
    except HydroError as error:
        raise FileError(f"{label}: {error}") from None


def _parse(text: str, label: str) -> NetworkFile:
    sections, ended = split_sections(text)
    if not any(sections[name] for name in ("PIPES", "PUMPS", "VALVES")):
        raise InputError("it has no [PIPES] section with pipes in it: is it an EPANET file?")
    options = read_options(sections)
    _refuse_leakage(sections)
    nodes = _read_nodes(sections, options)
    links = read_links(sections, options, nodes)
    notes = _notes(sections, options, ended) + _mend_sizes(links, options)
    notes += [POWER_NOTE] * (options.metric and any(link.power for link in links.values()))
    waiting = _apply_controls(sections, options, nodes, links)
    title = " ".join(sections["TITLE"][0].words)[:200] if sections["TITLE"] else Path(label).stem
    outlets = _emitters(sections, options, nodes) + _pressure_driven(options, nodes)
    bends = _bends(sections)

    def as_file() -> NetworkFile:
        devices = [
            row for k in links.values() if k.type != "pipe" for row in k.device_rows(options)
        ]
        return NetworkFile(
            title,
            options.units,
            _pipe_grid(links, options),
            _grid(NODE_COLUMNS, list(nodes.values())),
            _grid(DEVICE_COLUMNS, devices + outlets) if devices or outlets else None,
            options.kinematic_viscosity if options.law == "D-W" else None,
            bends,
            notes,
        )

    for _ in range(_MOST_PASSES):
        found = as_file()
        found.check()
        if not (switched := _switch(found, waiting)):
            return found
    raise DomainError(f"the controls on lines {listing(switched)} keep undoing each other")


def _tidy(cell: Any) -> Any:
    """Without the last-digit noise of a change of units."""
    return float(f"{cell:.14g}") if isinstance(cell, float) else cell


def _grid(columns: tuple[str, ...], records: list[Record]) -> Grid:
    return [list(columns), *([_tidy(row.get(name)) for name in columns] for row in records)]


def _pipe_grid(links: dict[str, Link], options: Options) -> Grid:
    header = [
        "id",
        "from",
        "to",
        "length",
        "diameter",
        LAW_COLUMNS[options.law],
        "minor_k",
        "status",
    ]
    rows = [
        [
            *pipe.line.words[:3],
            pipe.length,
            _tidy(pipe.diameter * options.diameter),
            _tidy(pipe.coefficient * options.coefficient),
            pipe.minor_k or None,
            None if pipe.status == "open" else pipe.status,
        ]
        for pipe in links.values()
        if pipe.type == "pipe"
    ]
    return [header, *rows]


def _read_nodes(sections: Sections, options: Options) -> dict[str, Record]:
    nodes: dict[str, Record] = {}
    for line in (*sections["JUNCTIONS"], *sections["RESERVOIRS"], *sections["TANKS"]):
        if (name := line.words[0]) in nodes:
            raise line.error(f"duplicate id {quote(name)}")
        nodes[name] = {"id": name} | _node(line, options)
    if not sections["RESERVOIRS"] and not sections["TANKS"]:
        raise InputError("it has no reservoir or tank")

    multiplier, listed = options.multiplier, set()
    for line in sections["DEMANDS"]:
        if line.says(0, "MULT") and line.words[0] not in nodes:
            multiplier = line.number(1, "multiplier")
        elif "demand" in (node := _find_node(line, 0, nodes)):
            # A junction's categories take the place of the demand on its own line.
            before = node["demand"] if node["id"] in listed else 0.0
            factor = options.factor(line, 2, options.default_pattern)
            node["demand"] = before + line.number(1, "demand") * factor
            listed.add(node["id"])
    for node in nodes.values():
        if "demand" in node:
            node["demand"] *= multiplier * options.flow

    for line in sections["COORDINATES"]:
        if line.words[0] in nodes and (point := _point(line)):
            nodes[line.words[0]].update(x=point[0], y=point[1])
    for line in sections["TAGS"]:
        if line.says(0, "NODE") and line.says(2, ELEVATION_TAG.upper()):
            node = nodes.get(line.words[1], {})
            if node.keys() & {"head", "min_head"} == {"head"}:
                level = line._replace(words=[line.words[2][len(ELEVATION_TAG) :]])
                node["elevation"] = level.number(0, "elevation")
    return nodes


def _node(line: Line, options: Options) -> Record:
    if line.section == "JUNCTIONS":
        factor = options.factor(line, 3, options.default_pattern)
        demand = line.number(2, "demand", 0.0) * factor
        return {"elevation": line.number(1, "elevation", 0.0), "demand": demand}
    if len(line.words) <= 3:
        head = line.number(1, "head") * options.factor(line, 2)
        return {"elevation": head, "head": head}
    floor = line.number(1, "elevation")
    node = {"elevation": floor, "head": floor + line.number(2, "initial level")}
    if line.number(5, "diameter"):  # with no diameter it is a reservoir
        node["min_head"] = floor + line.number(3, "minimum level")
        if not line.says(8, "YES"):  # one that may overflow is never full
            node["max_head"] = floor + line.number(4, "maximum level")
    return node


def _find_node(line: Line, at: int, nodes: dict[str, Record]) -> Record:
    if (name := line.word(at, "node")) not in nodes:
        raise line.error(f"unknown node {quote(name)}")
    return nodes[name]


def _point(line: Line) -> tuple[float, float] | None:
    """A place on the map, which is never worth refusing a file for."""
    try:
        return line.number(1, "x"), line.number(2, "y")
    except InputError:
        return None


def _bends(sections: Sections) -> dict[str, list[tuple[float, float]]]:
    bends: dict[str, list[tuple[float, float]]] = {}
    for line in sections["VERTICES"]:
        if point := _point(line):
            bends.setdefault(line.words[0], []).append(point)
    return bends


def _emitters(sections: Sections, options: Options, nodes: dict[str, Record]) -> list[Record]:
    flows = {
        line.words[0]: line.number(1, "flow coefficient") * options.flow
        for line in sections["EMITTERS"]
        if "demand" in _find_node(line, 0, nodes)
    }
    if any(flows.values()) and options.emitter_exponent <= 0:
        raise InputError("the Emitter Exponent must be above 0")
    shared = {
        "type": "emitter",
        "pressure_head": options.emitter_pressure,
        "exponent": options.emitter_exponent,
        "status": None if options.backflow else "check",
    }
    return [{"id": f"emitter {n}", "from": n, "flow": q} | shared for n, q in flows.items() if q]


def _pressure_driven(options: Options, nodes: dict[str, Record]) -> list[Record]:
    """Under Demand Model PDA, move each demand from its node to a device."""
    if not options.pressure_driven:
        return []
    if options.pressure_exponent <= 0:
        raise InputError("the Pressure Exponent must be above 0")
    required = max(options.required_pressure, options.minimum_pressure + 0.1)
    shared = {
        "type": "demand",
        "pressure_head": required * options.pressure,
        "min_pressure_head": options.minimum_pressure * options.pressure,
        "exponent": options.pressure_exponent,
    }
    drawing = [(name, node) for name, node in nodes.items() if node.get("demand", 0) > 1e-12]
    return [{"id": f"demand {n}", "from": n, "flow": d.pop("demand")} | shared for n, d in drawing]


def _refuse_leakage(sections: Sections) -> None:
    for line in sections["LEAKAGE"]:
        if line.number(1, "leak area") or line.number(2, "leak expansion", 0.0):
            raise line.error("pipe LEAKAGE is not supported: give it as emitters or as demands")


def _notes(sections: Sections, options: Options, ended: bool) -> list[str]:
    notes = {
        "the file has no [END]: is it cut short?": not ended,
        "the file names no Units, so they are GPM, as in EPANET": not options.flow_units,
        "[RULES] first act after time zero, as in EPANET, so they have no part here": sections[
            "RULES"
        ],
    }
    return [note for note, applies in notes.items() if applies]


def _mend_sizes(links: dict[str, Link], options: Options) -> list[str]:
    """Modellers stand in for a missing pipe with a hair, and for no loss with a giant."""
    least, most = (
        DIAMETER.from_si(bound, options.units) / options.diameter for bound in PIPE_DIAMETER.limits
    )
    thin = [name for name, k in links.items() if k.type == "pipe" and k.diameter < 1.001 * least]
    wide = [name for name, link in links.items() if link.diameter > most]
    for name in thin:
        links[name].diameter, links[name].status = 1.001 * least, "closed"
        links[name].coefficient *= options.law != "D-W"
    for name in wide:
        links[name].diameter = 0.999 * most
    notes = {
        "under 0.1 mm wide, and taken as closed": thin,
        "over 20 m wide, and taken as 20 m": wide,
    }
    return [f"{listing(names)}: {note}" for note, names in notes.items() if names]


def _apply_controls(
    sections: Sections, options: Options, nodes: dict[str, Record], links: dict[str, Link]
) -> list[PressureControl]:
    """Act on the controls that are due, and return those that wait on a junction's pressure."""
    index = {name: at for at, name in enumerate(nodes)}
    waiting = []
    for line in sections["CONTROLS"]:
        if line.says(-1, "DISABLED"):
            continue
        link, action = find_link(line, 1, links), read_action(line, 2)
        if timer := line.says(4, "TIME", "CLOCKTIME"):
            time = line.seconds(5)
            due = time == 0 if timer == "TIME" else time % 86400 == options.clock
        else:
            node = _find_node(line, 5, nodes)
            sign = 1 if line.choice(6, "comparison", "ABOVE", "BELOW") == "ABOVE" else -1
            level = line.number(7, "level")
            if "head" not in node:
                metres = LENGTH.to_si(level * options.pressure, options.units)
                waiting.append(PressureControl(line, link, action, index[node["id"]], sign, metres))
                continue
            # EPANET compares volumes, and a reservoir's never changes: its controls always act.
            due = "min_head" not in node or sign * (node["head"] - (node["elevation"] + level)) >= 0
        if due:
            link.act(action, line)
    return waiting


def _switch(found: NetworkFile, controls: list[PressureControl]) -> list[str]:
    """Act on the controls that the pressures call for; the lines of those that change a link."""
    if not controls:
        return []
    answer = solve(found.network)
    pressure = answer.solution.head - found.network.elevation
    before = [(control.link.status, control.link.setting) for control in controls]
    for line, link, action, node, sign, level in controls:
        if sign * (pressure[node] - level) >= -1e-4:
            link.act(action, line)
    pairs = zip(controls, before, strict=True)
    return [str(c.line.row) for c, was in pairs if (c.link.status, c.link.setting) != was]
