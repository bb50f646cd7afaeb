"""An .inp file, to the tables of a whole model. Nothing is solved here."""

from pathlib import Path

from hydrosheet.core.errors import FileError, HydroError, InputError
from hydrosheet.core.working import Working, listening
from hydrosheet.files.inp.controls import ControlReader
from hydrosheet.files.inp.links import read_links
from hydrosheet.files.inp.nodes import read_emitters, read_nodes
from hydrosheet.files.inp.options import LAW_COLUMNS, POWER_NOTE, read_options
from hydrosheet.files.inp.records import Record, Remarks, as_grid, line_of
from hydrosheet.files.inp.sections import UNUSED, Sections, split_sections
from hydrosheet.files.limits import read_file
from hydrosheet.files.network_file import NetworkFile, Point
from hydrosheet.files.text import code_page_note, decode_as


def read_inp(path: Path, encoding: str = "") -> NetworkFile:
    text, guessed = decode_as(read_file(path), str(path), encoding)
    found = parse_inp(text, str(path))
    found.notes += code_page_note(guessed, [*found.network.node_ids, *found.network.link_ids])
    return found


def parse_inp(text: str, label: str = "the file") -> NetworkFile:
    try:
        with listening(Working()) as working:
            found = _parse(text, label)
            _ = found.model  # which refuses tables that make no network
    except HydroError as error:
        raise FileError(f"{label}: {error}") from None
    found.notes += working.warnings
    return found


def _parse(text: str, label: str) -> NetworkFile:
    sections, ended = split_sections(text)
    if not any(sections[name] for name in ("PIPES", "PUMPS", "VALVES")):
        raise InputError("it has no [PIPES] section with pipes in it: is it an EPANET file?")
    remarks = Remarks(dropped=[f"[{name}]" for name in UNUSED if sections[name]])
    if not ended:
        remarks.notes.append("the file has no [END]: is it cut short?")
    options = read_options(sections, remarks)
    nodes = read_nodes(sections, options, remarks)
    links = read_links(sections, options, nodes.by_id, remarks)
    if options.metric and any(link.power for link in links.values()):
        remarks.notes.append(POWER_NOTE)
    reader = ControlReader(options, nodes, links, remarks)
    shared_energy, own_energy = reader.energy(sections)
    devices = [row for k in links.values() if k.type != "pipe" for row in k.device_rows(options)]
    records: dict[str, list[Record]] = {
        "pipes": [link.pipe_row(options) for link in links.values() if link.type == "pipe"],
        "nodes": list(nodes.by_id.values()),
        "devices": devices + read_emitters(sections, options, nodes),
        "patterns": options.pattern_rows(),
        "tanks": nodes.tanks,
        "controls": reader.controls(sections),
        "options": [options.row() | shared_energy],
        "rules": reader.rules(sections),
        "demands": nodes.demands,
        "energy": own_energy,
    }
    records = {name: rows for name, rows in records.items() if rows or name == "pipes"}
    law = LAW_COLUMNS[options.law]
    return NetworkFile(
        " ".join(sections["TITLE"][0].words)[:200] if sections["TITLE"] else Path(label).stem,
        options.units,
        {name: as_grid(name, rows, law) for name, rows in records.items()},
        options.kinematic_viscosity if options.law == "D-W" else None,
        _bends(sections),
        remarks.notes,
        remarks.dropped,
        remarks.flaws,
        {name: line_of(rows) for name, rows in records.items()},
        exact=True,
    )


def _bends(sections: Sections) -> dict[str, list[Point]]:
    bends: dict[str, list[Point]] = {}
    for line in sections["VERTICES"]:
        if point := line.point():
            bends.setdefault(line.words[0], []).append(point)
    return bends
