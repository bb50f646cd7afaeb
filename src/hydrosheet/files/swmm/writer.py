"""The text of a SWMM input file, which holds each design flow steady."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from math import ceil, isnan

import numpy as np

from hydrosheet.calc.sewers.grade_line import GradeLine
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import AREA, FLOW, LENGTH
from hydrosheet.core.text import counted, listing
from hydrosheet.files.swmm.model import Model, build_model

# For each of our sets of units, the nearest that SWMM has: as we name it, and as it does.
_UNITS = {
    "SI": ("SI", "CMS"),
    **dict.fromkeys(("L/s", "m3/h", "m3/d"), ("L/s", "LPS")),
    **dict.fromkeys(("cfs", "igpm"), ("cfs", "CFS")),
    "gpm": ("gpm", "GPM"),
}
_START = datetime(2000, 1, 1)
_SEALED = 1000.0  # m of surcharge, where there is no ground to flood
_PONDED = 2.0  # m²
_SLOWEST = 0.1  # m/s, for the time that a trickle takes


def _settling_hours(line: GradeLine) -> int:
    """Several times the longest time of travel, since the model starts empty."""
    seconds = np.zeros(len(line.rows))
    for reach in reversed(line.tree.order):
        below = line.tree.following[reach]
        speed = max(line.pipes[reach].velocity(max(line.water[reach].depth_from, 1e-3)), _SLOWEST)
        seconds[reach] = line.rows["length"][reach] / speed
        if below is not None:
            seconds[reach] += seconds[below]
    return 1 + ceil(4 * seconds.max() / 3600)


def _options(flow_units: str, hours: int) -> Iterator[tuple[str, object]]:
    yield from {"FLOW_UNITS": flow_units, "FLOW_ROUTING": "DYNWAVE"}.items()
    yield from {"LINK_OFFSETS": "ELEVATION", "ALLOW_PONDING": "YES"}.items()
    for name, after in ("START", 0), ("REPORT_START", hours), ("END", hours + 1):
        when = _START + timedelta(hours=after)
        yield from {f"{name}_DATE": f"{when:%m/%d/%Y}", f"{name}_TIME": f"{when:%H:%M:%S}"}.items()
    yield from {"REPORT_STEP": "00:15:00", "ROUTING_STEP": 1, "VARIABLE_STEP": 0.5}.items()
    yield from {"MINIMUM_STEP": 0.05, "INERTIAL_DAMPING": "NONE", "MAX_TRIALS": 20}.items()
    yield from {"NORMAL_FLOW_LIMITED": "BOTH", "HEAD_TOLERANCE": 0.0005}.items()


def _section(name: str, headings: str, rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield from ("", f"[{name}]", ";;" + " ".join(f"{h:<14}" for h in headings.split()).rstrip())
    for row in rows:
        cells = (f"{cell:.9g}" if isinstance(cell, float) else str(cell) for cell in row)
        yield " ".join(f"{cell:<14}" for cell in cells).rstrip()


def _nodes(model: Model, units: str) -> Iterator[str]:
    def length(metres: float) -> float:
        return float(LENGTH.from_si(metres, units))

    junctions = [
        (node.name, length(node.invert), 0, 0, length(_SEALED), 0)
        if not node.ground > node.invert
        else (
            *(node.name, length(node.invert), length(node.ground - node.invert)),
            *(0, 0, float(AREA.from_si(_PONDED, units))),
        )
        for node in model.junctions
    ]
    yield from _section("JUNCTIONS", "Name Invert MaxDepth InitDepth SurDepth Aponded", junctions)
    outfalls = [
        (node.name, length(node.invert), "FREE", "", "NO")
        if isnan(node.tailwater)
        else (node.name, length(node.invert), "FIXED", length(node.tailwater), "NO")
        for node in model.outfalls
    ]
    yield from _section("OUTFALLS", "Name Invert Type Stage Gated", outfalls)


def _links(model: Model, units: str) -> Iterator[str]:
    def length(metres: float) -> float:
        return float(LENGTH.from_si(metres, units))

    conduits = [
        (k.name, k.start.name, k.end.name, length(k.length), k.n, *map(length, k.inverts), 0, 0)
        for k in model.links
    ]
    headings = "Name From To Length Roughness InOffset OutOffset InitFlow MaxFlow"
    yield from _section("CONDUITS", headings, conduits)
    shapes = [(k.name, "CIRCULAR", length(k.diameter), 0, 0, 0, 1) for k in model.links]
    yield from _section("XSECTIONS", "Link Shape Geom1 Geom2 Geom3 Geom4 Barrels", shapes)
    losses = [(k.name, k.entry_loss, 0, 0, "NO", 0) for k in model.links if k.entry_loss]
    yield from _section("LOSSES", "Link Kentry Kexit Kavg FlapGate Seepage", losses)


def _notes(line: GradeLine, model: Model) -> Iterator[str]:
    if model.renamed:
        changes = (f"{ours} is {theirs}" for ours, theirs in model.renamed.items())
        yield f"some names were changed to suit SWMM: {listing(changes, 4)}"
    if model.divided:
        yield (
            f"{counted(model.divided, 'pipe')} with a backwater curve went in as several conduits, "
            "so that SWMM follows it; --whole-pipes keeps each as one"
        )
    if lost := [node.name for node in model.junctions if node.inflow < -1e-9]:
        yield (
            f"the peak flows do not add up at {listing(lost, 4)}: the excess is drawn off there, "
            "so that each pipe carries its design flow"
        )
    if any(not pipe.friction.n for pipe in line.pipes):
        yield "SWMM has only Manning's law: each n gives the same friction at the design flow"
    if line.losses.method == "hec22":
        yield "SWMM lacks HEC-22's losses: each entry loss is that which gives the same level"
    if steep := [i for i, w in zip(line.tree.ids, line.water, strict=True) if w.supercritical]:
        yield (
            f"the flow is supercritical in {listing(steep, 4)}: SWMM has normal depth at the head "
            "of such a pipe, which is lower than the level here"
        )


def swmm_text(line: GradeLine, title: str, units: str, divide: bool) -> tuple[str, list[str]]:
    """The file, and what its user should know of it."""
    if not len(line.rows):
        raise InputError(f"{title} has no reaches")
    model, (units, flow_units) = build_model(line, divide), _UNITS[units]
    one_line = "".join(letter if letter.isprintable() else " " for letter in title[:100])
    inflows = [
        (node.name, "FLOW", '""', "FLOW", 1, 1, float(FLOW.from_si(node.inflow, units)))
        for node in model.junctions
        if abs(node.inflow) > 1e-12
    ]
    places = [(node.name, *map(float, node.place)) for node in model.junctions + model.outfalls]
    lines = [
        "[TITLE]",
        f"Steady design flows of {one_line.replace(';', ',')}, from hydrosheet",
        *_section("OPTIONS", "Option Value", _options(flow_units, _settling_hours(line))),
        *_nodes(model, units),
        *_links(model, units),
        *_section("INFLOWS", "Node Constituent Series Type Mfactor Sfactor Baseline", inflows),
        *_section("REPORT", "Option Value", [("NODES", "ALL"), ("LINKS", "ALL")]),
        *_section("COORDINATES", "Node X Y", places),
    ]
    return "\n".join(lines) + "\n", list(_notes(line, model))
