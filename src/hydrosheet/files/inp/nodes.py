"""The junctions, reservoirs and tanks of an .inp file, with their demands and emitters."""

from typing import NamedTuple

from hydrosheet.core.errors import InputError
from hydrosheet.core.text import quote
from hydrosheet.files.inp.options import Options
from hydrosheet.files.inp.records import Record, Remarks, scaled
from hydrosheet.files.inp.sections import Line, Sections

ELEVATION_TAG = "elevation="  # EPANET's reservoirs have no ground level, so ours travels as a tag


class Nodes(NamedTuple):
    by_id: dict[str, Record]
    tanks: list[Record]
    demands: list[Record]  # after each junction's first

    def find(self, line: Line, at: int) -> Record:
        if (name := line.word(at, "node")) not in self.by_id:
            raise line.error(f"unknown node {quote(name)}")
        return self.by_id[name]


def read_nodes(sections: Sections, options: Options, remarks: Remarks) -> Nodes:
    if not sections["RESERVOIRS"] and not sections["TANKS"]:
        raise InputError("it has no reservoir or tank")
    nodes = Nodes({}, [], [])
    for line in (*sections["JUNCTIONS"], *sections["RESERVOIRS"], *sections["TANKS"]):
        if (name := line.words[0]) in nodes.by_id:
            raise line.error(f"duplicate id {quote(name)}")
        nodes.by_id[name] = node = {"id": name, "line": line.row}
        if line.section == "JUNCTIONS":
            node["elevation"] = line.number(1, "elevation", 0.0)
            node["demand"] = scaled(line.number(2, "demand", 0.0), options.flow)
            node["pattern"] = options.pattern(line, 3)
        elif len(line.words) <= 3:
            node["elevation"] = node["head"] = line.number(1, "head")
            node["pattern"] = options.pattern(line, 2)
        else:
            node["elevation"] = floor = line.number(1, "elevation")
            node["head"] = float(f"{floor + line.number(2, 'initial level'):.14g}")
            if line.number(5, "diameter"):  # with none it is a reservoir
                node["is_tank"] = True
                nodes.tanks.extend(_tank(line, options, remarks))
    _read_demands(sections, options, nodes)
    for line in sections["COORDINATES"]:
        if line.words[0] in nodes.by_id and (point := line.point()):
            nodes.by_id[line.words[0]].update(x=point[0], y=point[1])
    _read_tags(sections, nodes, remarks)
    return nodes


def _tank(line: Line, options: Options, remarks: Remarks) -> list[Record]:
    tank = {
        "id": line.words[0],
        "line": line.row,
        "diameter": abs(line.number(5, "diameter")),
        "min_level": line.number(3, "minimum level"),
        "max_level": line.number(4, "maximum level"),
        "overflow": "yes" if line.says(8, "YES") else None,
    }
    points: list[Record] = [{}]
    if line.words[7:8] not in ([], [""], ["*"]):
        with remarks.only_for_a_run():
            curve = options.curve(line, 7)
            points = [
                {"level": level, "volume": volume, "line": line.row} for level, volume in curve
            ]
    return [tank | points[0], *points[1:]]


def _read_demands(sections: Sections, options: Options, nodes: Nodes) -> None:
    """A junction's categories take the place of the demand on its own line."""
    listed = set()
    for line in sections["DEMANDS"]:
        if line.says(0, "MULT") and line.words[0] not in nodes.by_id:
            options.multiplier = line.number(1, "multiplier")
        elif "demand" in (node := nodes.find(line, 0)):
            demand = scaled(line.number(1, "demand"), options.flow)
            category = {"demand": demand, "pattern": options.pattern(line, 2)}
            if node["id"] in listed:
                nodes.demands.append({"node": node["id"], "line": line.row} | category)
            else:
                node.update(category)
            listed.add(node["id"])


def _read_tags(sections: Sections, nodes: Nodes, remarks: Remarks) -> None:
    others = False
    for line in sections["TAGS"]:
        if line.says(0, "NODE") and line.says(2, ELEVATION_TAG.upper()):
            node = nodes.by_id.get(line.words[1], {})
            if "head" in node and "is_tank" not in node:
                level = line._replace(words=[line.words[2][len(ELEVATION_TAG) :]])
                node["elevation"] = level.number(0, "elevation")
        else:
            others = True
    if others:
        remarks.dropped.append("[TAGS]")


def read_emitters(sections: Sections, options: Options, nodes: Nodes) -> list[Record]:
    lines = {
        line.words[0]: line for line in sections["EMITTERS"] if "demand" in nodes.find(line, 0)
    }
    shared = {
        "type": "emitter",
        "pressure_head": scaled(1.0, options.emitter_pressure),
        "exponent": options.emitter_exponent,
        "status": None if options.backflow else "check",
    }
    emitters = [
        {
            "id": f"emitter {name}",
            "from": name,
            "flow": scaled(flow, options.flow),
            "line": line.row,
        }
        for name, line in lines.items()
        if (flow := line.number(1, "flow coefficient"))
    ]
    if emitters and options.emitter_exponent <= 0:
        raise InputError("the Emitter Exponent must be above 0")
    return [emitter | shared for emitter in emitters]
