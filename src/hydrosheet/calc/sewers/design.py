"""SEWER_DESIGN: the pipes of a sewer, how they run, and the criteria that they break."""

from math import pi
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import Viscosity
from hydrosheet.calc.common.columns import refuse_near_misses, spellings
from hydrosheet.calc.sewers.laying import SLACK, Pipe, Sewer
from hydrosheet.calc.sewers.pipes import SHALLOW, SOURCE, TOPIC
from hydrosheet.calc.sewers.tables import (
    DIAMETER_COLUMN,
    PIPE_COLUMNS,
    PIPE_HINTS,
    CriteriaTable,
    Diameters,
    read_criteria,
)
from hydrosheet.calc.sewers.tree import ID, TREE_COLUMNS, Tree, key, path_from, read_tree
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult, Text
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, NUMBER, SLOPE, VELOCITY
from hydrosheet.core.tables import Field, Figure, Report, Rows
from hydrosheet.core.text import listing, quote, suggest
from hydrosheet.core.working import caution

DESIGN_FLOW = Column(
    "design_flow",
    Number(FLOW, "Peak flow in the reach, with all that is upstream", least=0, most=1e4),
    aliases=spellings("""
    peak flow, total flow, cumulative flow, flow, Q, Qp, debit de projet, debit de pointe,
    debit cumule, debit, caudal de diseno, caudal punta, caudal acumulado, caudal,
    vazao de projeto, vazao de pico, vazao"""),
)
REACHES = Table(
    (*TREE_COLUMNS, *PIPE_COLUMNS, DESIGN_FLOW),
    "Reaches: from, to, length, design_flow, and slope or ground_from and ground_to",
)
LOADS = Table(
    (ID, DESIGN_FLOW, DIAMETER_COLUMN),
    "Design flows by id, as SEWER_LOADS, STORM_RATIONAL or STORM_CAQUOT gives them",
)


class Running(NamedTuple):
    """How each pipe carries its design flow. A surcharged one runs full."""

    flow: Real
    depth_ratio: Real
    velocity: Real


def running(wall: Wall, pipe: Pipe, flow: Real) -> Running:
    most = wall.most(pipe.diameter, pipe.slope)
    ratio = wall.depth_ratio(np.minimum(flow, most), pipe.diameter, pipe.slope)
    free = wall.part_full(pipe.diameter, pipe.slope, ratio)[1]
    velocity = np.where(flow > most, flow / (pi / 4 * pipe.diameter**2), free)
    return Running(flow, np.where(flow > most, 1.0, ratio), velocity)


def _from_loads(loads: Rows, reaches: Rows, tree: Tree) -> tuple[Real, Real]:
    """The flow of each reach, and its diameter where either table has one."""
    for column in ("id", "design_flow"):
        if column not in loads.given:
            raise InputError(f"loads has no {quote(column)} column")
    places = {key(name): row for row, name in enumerate(loads["id"])}
    for reach, name in enumerate(tree.ids):
        if key(name) not in places:
            raise InputError(f"{reaches.where(reach)}: loads has no row for {quote(name)}")
    rows = np.array([places[key(name)] for name in tree.ids], dtype=int)
    typed = reaches["diameter"]
    return loads["design_flow"][rows], np.where(np.isnan(typed), loads["diameter"][rows], typed)


def _of_inlets(tree: Tree, values: Real, pick: np.ufunc) -> Real:
    """The least or greatest value among the reaches that drain into each; NaN at a head."""
    return np.array([pick.reduce(values[inlets], initial=np.nan) for inlets in tree.incoming])


def _covers(sewer: Sewer, pipes: Pipe) -> tuple[Real, Real]:
    return (
        sewer.ground_from - pipes.invert_from - pipes.diameter,
        sewer.ground_to - pipes.invert_to - pipes.diameter,
    )


def _margins(sewer: Sewer, pipes: Pipe, run: Running) -> dict[str, Real]:
    """By how much each reach meets each check: negative where it fails, NaN where not checked."""
    limit, tree, walls = sewer.criteria, sewer.tree, sewer.walls
    diameter, slope = pipes.diameter, pipes.slope
    covers = _covers(sewer, pipes)
    full = walls.velocity(diameter, slope) - limit.min_full_velocity
    shallow = walls.part_full(diameter, slope, SHALLOW)[1] - limit.min_shallow_velocity
    smallest = np.fmax(limit.min_diameter, _of_inlets(tree, diameter, np.fmax))
    return {
        "capacity": 1 - run.flow / sewer.allowed_flow(walls, pipes),
        "flow continuity": run.flow - _of_inlets(tree, run.flow, np.fmax),
        "diameter": diameter - smallest,
        "slope": np.fmin(slope - limit.min_slope, limit.max_slope - slope),
        "self-cleansing": np.fmin(full, shallow),
        "low velocity": run.velocity - limit.min_velocity,
        "high velocity": limit.max_velocity - run.velocity,
        "water depth": run.depth_ratio * diameter - limit.min_water_depth,
        "cover": np.fmin(*covers) - np.fmax(limit.min_cover, 0),
        "trench depth": limit.max_depth - np.fmax(*covers) - diameter,
        "backfall": _of_inlets(tree, pipes.invert_to, np.fmin) - pipes.invert_from,
    }


def _reaches(sewer: Sewer, pipes: Pipe, run: Running) -> Report:
    broken = {name: margin < -SLACK for name, margin in _margins(sewer, pipes, run).items()}
    faults = [[name for name in broken if broken[name][reach]] for reach in range(len(run.flow))]
    cover_from, cover_to = _covers(sewer, pipes)
    drop = _of_inlets(sewer.tree, pipes.invert_to, np.fmax) - pipes.invert_from
    fields = [
        Field("id", sewer.tree.ids),
        Field("design flow", run.flow, FLOW),
        Field("diameter", pipes.diameter, DIAMETER),
        Field("slope", pipes.slope, SLOPE),
        Field("capacity", sewer.walls.capacity(pipes.diameter, pipes.slope), FLOW),
        Field("full velocity", sewer.walls.velocity(pipes.diameter, pipes.slope), VELOCITY),
        Field("depth ratio", run.depth_ratio, NUMBER),
        Field("velocity", run.velocity, VELOCITY),
        Field("invert from", pipes.invert_from, LENGTH),
        Field("invert to", pipes.invert_to, LENGTH),
        Field("cover from", cover_from, LENGTH),
        Field("cover to", cover_to, LENGTH),
        Field("drop", np.round(drop, 9), LENGTH),
        Field("check", [f"FAIL: {', '.join(names)}" if names else "PASS" for names in faults]),
    ]
    return Report(fields, beside=sewer.rows)


def _summary(sewer: Sewer, pipes: Pipe, run: Running) -> Report:
    figures = [
        Figure("reaches", len(run.flow)),
        Figure("length", sewer.rows["length"].sum(), LENGTH),
        Figure("outfalls", len(sewer.tree.outfalls)),
        Figure("outfall manholes", listing(sewer.tree.outfalls)),
    ]
    for name, margin in _margins(sewer, pipes, run).items():
        failing = [sewer.tree.ids[reach] for reach in np.flatnonzero(margin < -SLACK)]
        verdict = "not checked" if np.isnan(margin).all() else "PASS"
        figures.append(Figure(name, f"FAIL: {listing(failing)}" if failing else verdict))
    return Report(figures=figures)


def _path(sewer: Sewer, start: str) -> list[int]:
    """The reaches from a manhole to its outfall; with none named, the longest such path."""
    tree, rows = sewer.tree, sewer.rows
    if not len(rows):
        return []
    if not start:
        remaining = rows["length"].copy()
        for reach in reversed(tree.order):
            if (below := tree.following[reach]) is not None:
                remaining[reach] += remaining[below]
        return path_from(int(remaining.argmax()), tree.following)
    for reach, manhole in enumerate(rows["from"]):
        if key(manhole) == key(start):
            return path_from(reach, tree.following)
    raise InputError(f"start: no reach leaves manhole {quote(start)}{suggest(start, rows['from'])}")


def _profile(sewer: Sewer, pipes: Pipe, run: Running, start: str) -> Report:
    """Two rows for each reach, so that a step at a manhole is drawn upright."""
    path, rows = np.array(_path(sewer, start), dtype=int), sewer.rows

    def both(at_from: Real, at_to: Real) -> Real:
        return np.column_stack([np.asarray(at_from)[path], np.asarray(at_to)[path]]).ravel()

    invert, diameter = both(pipes.invert_from, pipes.invert_to), pipes.diameter[path].repeat(2)
    return Report(
        [
            Field("manhole", both(rows["from"], rows["to"]).tolist()),
            Field("reach", both(sewer.tree.ids, sewer.tree.ids).tolist()),
            Field("chainage", both(np.zeros(len(rows)), rows["length"]).cumsum(), LENGTH),
            Field("ground", both(sewer.ground_from, sewer.ground_to), LENGTH),
            Field("crown", invert + diameter, LENGTH),
            Field("water", invert + diameter * run.depth_ratio[path].repeat(2), LENGTH),
            Field("invert", invert, LENGTH),
        ]
    )


@declare(
    topic=TOPIC,
    formula="from the heads down, the smallest stock pipe that carries the flow, "
    "laid as shallow as the criteria allow, crown to crown",
    source=SOURCE,
    example=(
        [
            ["from", "to", "length", "ground from", "ground to", "design flow"],
            ["A", "B", 45, 509.1, 508.8, 0.024],
            ["B", "C", 50, 508.8, 508.7, 0.051],
        ],
        "SI",
        0.013,
    ),
)
def sewer_design(
    reaches: Annotated[Rows, REACHES],
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
    diameters: Diameters = None,
    criteria: CriteriaTable = None,
    loads: Annotated[Rows | None, LOADS] = None,
    output: Annotated[
        str, Choice(("reaches", "summary", "profile"), "Table to return")
    ] = "reaches",
    start: Annotated[str, Text("Manhole at which the profile starts; the farthest if blank")] = "",
) -> Annotated[Report, TableResult("Pipes, levels and checks", dimensional=True)]:
    """Diameters, slopes, invert levels and checks for a tree of gravity sewers.

    Give one of n, roughness and gamma, as an argument or a column. A diameter, slope or invert
    that is filled in is kept and checked; the rest are designed. A pipe follows the ground at
    min_cover (1 m if none is given), no flatter than min_slope and self-cleansing need (0.002 if
    neither is given), and starts deeper where max_slope would be passed. Cover is to the inside
    of the crown. The other criteria are only checked. Flow is uniform: there is no backwater.
    """
    refuse_near_misses(reaches, REACHES, PIPE_HINTS)
    tree = read_tree(reaches)
    sewer = Sewer(
        reaches, tree, Wall(n, roughness, gamma, viscosity), diameters, read_criteria(criteria)
    )
    flows = reaches["design_flow"]
    if loads is not None:
        flows, sewer.given_diameter = _from_loads(loads, reaches, tree)
    if (blank := np.isnan(flows)).any():
        raise InputError(
            f"{reaches.where(int(blank.argmax()))} has no design_flow: fill it in, or give loads"
        )
    for reach in tree.order:
        sewer.lay(reach, lambda at, _: flows[at])
    pipes = sewer.pipes
    caution(pipes.slope > 0.2, "a slope of {s:.3g} is very steep: is it in % or ‰?", s=pipes.slope)
    run = running(sewer.walls, pipes, flows)
    if output == "profile":
        return _profile(sewer, pipes, run, start)
    return (_summary if output == "summary" else _reaches)(sewer, pipes, run)
