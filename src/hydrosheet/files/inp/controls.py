"""The controls, rules and energy data of an .inp file."""

from collections.abc import Mapping

from hydrosheet.calc.networks.day.tables import MOST_HOURS
from hydrosheet.core.text import listing, quote
from hydrosheet.files.inp.links import Link, find_link, read_action
from hydrosheet.files.inp.nodes import Nodes
from hydrosheet.files.inp.options import Options
from hydrosheet.files.inp.records import Record, Remarks, scaled
from hydrosheet.files.inp.sections import Line, Sections

# EPANET's signs, with our relation for a time. "<=" comes first, since it starts with "<".
TIME_RELATIONS = {
    "=": "is",
    "<>": "not",
    "<=": "at most",
    ">=": "at least",
    "<": "below",
    ">": "above",
}
# For any other value EPANET's "<" also holds at the limit, and its "<=" does not.
VALUE_RELATIONS = TIME_RELATIONS | {"<=": "below", ">=": "above", "<": "at most", ">": "at least"}
_WORDED = {"IS": "=", "NOT": "<>", "BELOW": "<", "ABOVE": ">"}
_MIRRORED = {"below": "above", "above": "below", "at most": "at least", "at least": "at most"}

NODE_WORDS = {"DEMA": "demand", "HEAD": "head", "GRADE": "head", "LEVEL": "level"}
NODE_WORDS |= {"PRES": "pressure head", "FILL": "fill time", "DRAI": "drain time"}
LINK_WORDS = {"FLOW": "flow", "STATUS": "status", "SETT": "setting"}
SYSTEM_WORDS = {"DEMA": "total demand", "TIME": "hour", "CLOCK": "clock"}
_NODE_KINDS, _LINK_KINDS = ("NODE", "JUNC", "RESER", "TANK"), ("LINK", "PIPE", "PUMP", "VALV")
_STATUSES = ("OPEN", "CLOSED", "ACTIVE")


class ControlReader:
    def __init__(
        self, options: Options, nodes: Nodes, links: Mapping[str, Link], remarks: Remarks
    ) -> None:
        self._options, self._nodes, self._links, self._remarks = options, nodes, links, remarks

    def controls(self, sections: Sections) -> list[Record]:
        lines = [line for line in sections["CONTROLS"] if not line.says(-1, "DISABLED")]
        if len(lines) < len(sections["CONTROLS"]):
            self._remarks.dropped.append("disabled controls")
        return [self._control(line) for line in lines]

    def _control(self, line: Line) -> Record:
        link = find_link(line, 1, self._links)
        control = {"link": line.words[1], "line": line.row}
        control |= link.ordered(read_action(line, 2), line, self._options)
        if timer := line.says(4, "TIME", "CLOCKTIME"):
            hours = line.seconds(5) / 3600
            return control | (
                {"hour": min(hours, MOST_HOURS)} if timer == "TIME" else {"clock": hours % 24}
            )
        node = self._nodes.find(line, 5)
        side = line.choice(6, "comparison", "ABOVE", "BELOW").lower()
        level = scaled(line.number(7, "level"), 1.0 if "head" in node else self._options.pressure)
        if "head" in node and "is_tank" not in node:
            self._remarks.notes.append(
                f"line {line.row}: this control acts only when reservoir {quote(node['id'])} is "
                f"{side} that level. EPANET 2.3.5 acts on it whatever the level"
            )
        return control | {"node": node["id"], side: level}

    def rules(self, sections: Sections) -> list[Record]:
        rules: list[list[Line]] = []
        for line in sections["RULES"]:
            if line.says(0, "RULE") or not rules:
                rules.append([])
            rules[-1].append(line)
        records, disabled = [], []
        for lines in rules:
            if lines[-1].says(0, "DISABLED"):
                disabled.append(" ".join(lines[0].words[1:]))
                continue
            with self._remarks.only_for_a_run():
                records += self._rule(lines)
        if disabled:
            self._remarks.dropped.append(f"disabled rules ({listing(disabled)})")
        return records

    def _rule(self, lines: list[Line]) -> list[Record]:
        first, *rest = lines
        first.choice(0, "clause", "RULE")
        records: list[Record] = []
        part, priority = "RULE", None
        for line in rest:
            clause = line.choice(0, "clause", "IF", "AND", "OR", "THEN", "ELSE", "PRIO", "DISABLED")
            follows = {"IF": ["RULE"], "OR": ["IF"], "THEN": ["IF"], "ELSE": ["THEN"]}
            if part not in follows.get(clause, ["IF", "THEN", "ELSE"]):
                raise line.error(f"{line.words[0]} is out of place in its rule")
            if clause == "PRIO":
                priority = line.number(1, "priority")
                continue
            part = clause if clause in ("IF", "THEN", "ELSE") else part
            said = self._condition(line) if part == "IF" else self._action(line)
            records.append({"clause": clause.lower(), "line": line.row} | said)
        if part not in ("THEN", "ELSE"):
            raise first.error("this rule has no THEN")
        records[0] |= {"rule": first.word(1, "name"), "priority": priority}
        return records

    def _condition(self, line: Line) -> Record:
        kind = line.choice(1, "object", "SYST", *_NODE_KINDS, *_LINK_KINDS)
        link, at = None, 2 if kind == "SYST" else 3
        words = (
            SYSTEM_WORDS if kind == "SYST" else NODE_WORDS if kind in _NODE_KINDS else LINK_WORDS
        )
        quantity = words[line.choice(at, "attribute", *words)]
        if kind in _LINK_KINDS:
            link = find_link(line, 2, self._links)
        elif kind in _NODE_KINDS:
            self._nodes.find(line, 2)
        sign = line.choice(at + 1, "relation", *TIME_RELATIONS, *_WORDED)
        sign = _WORDED.get(sign, sign)
        said: Record = {"id": None if kind == "SYST" else line.words[2], "quantity": quantity}
        if quantity in ("hour", "clock"):
            return said | {"relation": TIME_RELATIONS[sign], "value": line.seconds(4) / 3600}
        said["relation"] = relation = VALUE_RELATIONS[sign]
        if quantity == "status" or (link and line.says(at + 2, *_STATUSES)):
            if relation not in ("is", "not"):
                raise line.error("a status is tested with IS or NOT")
            status = line.choice(at + 2, "status", *_STATUSES).lower()
            return said | {"quantity": "status", "status": status}
        if quantity in ("fill time", "drain time"):
            return said | {"value": line.seconds(at + 2) / 3600}
        value, options = line.number(at + 2, "value"), self._options
        if link and quantity == "setting":
            if link.type == "PCV":  # the more it opens, the less it loses
                said["relation"] = _MIRRORED.get(relation, relation)
            return said | {"value": link.our_setting(value, options)}
        sizes = {"pressure head": options.pressure, "head": 1.0, "level": 1.0}
        return said | {"value": scaled(value, sizes.get(quantity, options.flow))}

    def _action(self, line: Line) -> Record:
        link = find_link(line, 2, self._links)
        said = {"id": line.words[2], "quantity": "status", "relation": "is"}
        if line.says(5, "ACTIVE"):
            return said | {"status": "active"}
        order = link.ordered(read_action(line, 5), line, self._options)
        if "status" in order:
            return said | order
        return said | {"quantity": "setting", "value": order["setting"]}

    def energy(self, sections: Sections) -> tuple[Record, list[Record]]:
        """The options that hold for every pump, and the rows of those that have their own."""
        shared: Record = {}
        pumps: dict[str, Record] = {}
        for line in sections["ENERGY"]:
            with self._remarks.only_for_a_run():
                scope = line.choice(0, "energy keyword", "GLOB", "PUMP", "DEMAN")
                if scope == "DEMAN":
                    shared["demand_charge"] = _not_negative(line, 2, "demand charge")
                elif scope == "GLOB":
                    shared |= self._energy_value(line, of_pump=False)
                elif find_link(line, 1, self._links).type == "pump":
                    own = pumps.setdefault(line.words[1], {"pump": line.words[1], "line": line.row})
                    own |= self._energy_value(line, of_pump=True)
                else:
                    raise line.error(f"{quote(line.words[1])} is not a pump")
        rows = []
        for pump in pumps.values():
            first, *further = pump.pop("curve", [{}])
            rows += [pump | first, *further]
        return shared, rows

    def _energy_value(self, line: Line, of_pump: bool) -> Record:
        last, options = len(line.words) - 1, self._options
        keyword = line.choice(last - 1, "energy keyword", "PRICE", "PATT", "EFFI")
        if keyword == "PRICE":
            return {"price": _not_negative(line, last, "price")}
        if keyword == "PATT":
            return {"price_pattern": options.pattern(line, last)}
        if not of_pump:
            return {"efficiency": _share(line.positive(last, "efficiency"))}
        curve = [
            {
                "flow": scaled(max(flow, 0), options.flow),
                "efficiency": _share(per_cent),
                "line": line.row,
            }
            for flow, per_cent in options.curve(line, last)
        ]
        return {"curve": curve}


def _share(per_cent: float) -> float:
    return scaled(min(max(per_cent, 0.0), 100.0), 0.01)


def _not_negative(line: Line, at: int, what: str) -> float:
    if not 0 <= (value := line.number(at, what)) <= 1e15:
        raise line.error(f"{what} must be from 0 to 1e15")
    return value
