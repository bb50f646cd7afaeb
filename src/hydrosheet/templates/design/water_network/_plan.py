"""A plan of the network, from its nodes' X and Y."""

from hydrosheet.calc.networks.plan import COLUMNS
from hydrosheet.core.quantities import LENGTH
from hydrosheet.templates.model import (
    Block,
    Chart,
    Out,
    Result,
    Section,
    Series,
    Spill,
    Table,
    Text,
)
from hydrosheet.templates.picking import picked

_LINKS = 'COUNT(pipes.length) + SUMPRODUCT(1 * (devices.end <> ""))'
_PLACED = "=COUNT(nodes.x.here, nodes.y.here) = 2"
MOST_LINKS = 1000  # each takes some forty formulas
_SHAPE = 1.35  # the chart's width over its height


def plan(links: int, nodes: int) -> tuple[list[Block], list[Block]]:
    """The blocks to show, and those that work them out. The numbers are the tables' room."""
    links, nodes = min(links, MOST_LINKS), min(nodes, MOST_LINKS)
    fits = (
        f"=AND(COUNT(nodes.x[1:{nodes}]) = COUNT(nodes.x), COUNT(nodes.x) > 1, {_LINKS} <= {links})"
    )
    spill = Spill(
        "=NETWORK_PLAN(pipes, nodes[id:y], units, devices)",
        picked(COLUMNS, {"node": Out("node"), "x": Out("x"), "y": Out("y")}),
        ragged=True,
        when=fits,
        needs="",
    )
    # An axis would start at 0, so places count from the network's own corner.
    corner = [
        Result("west", "Smallest X", "=MIN(nodes.x)", LENGTH, needs=""),
        Result("south", "Smallest Y", "=MIN(nodes.y)", LENGTH, needs=""),
        Result(
            "across",
            "Width",
            f"=MAX(MAX(nodes.x) - west, {_SHAPE} * (MAX(nodes.y) - south))",
            needs="",
        ),
        Result("up", "Height", f"=across / {_SHAPE}", needs=""),
        Result("unnamed", "No name", '=" "', needs="", text=True),
    ]
    line: list[Result | Spill] = [
        spill,
        Result("east", "East", "=x - west"),
        Result("north", "North", "=y - south"),
    ]
    marks = [
        Result("name", "Node", "=nodes.id.here", text=True),
        Result("east", "East", "=nodes.x.here - west", when=_PLACED),
        Result("north", "North", "=nodes.y.here - south", when=_PLACED),
        Result("junction", "Junction", "=north", when="=COUNT(nodes.head.here) = 0"),
        Result("source", "Source", "=north", when="=COUNT(nodes.head.here) > 0"),
    ]
    series = [
        Series("Pipes", "outline.east", "outline.north"),
        Series(
            "Junctions", "marks.east", "marks.junction", "points", colour=0, labels="marks.name"
        ),
        Series(
            "Reservoirs and tanks",
            "marks.east",
            "marks.source",
            "points",
            colour=1,
            labels="marks.name",
        ),
        Series("=unnamed", "across", "up", "tag"),  # which keeps both axes near one scale
    ]
    chart = Chart("Plan", "X, from the smallest", "Y, from the smallest", series, height=30)
    note = f"Drawn from the nodes' X and Y, for up to {MOST_LINKS:,} links. Do not scale from it."
    working: list[Block] = [
        Section("Corner", corner),
        Table("marks", "Nodes", marks, room=nodes),
        Table("outline", "Line", line, room=2 * links + 1),
    ]
    return [Text(note), chart], working
