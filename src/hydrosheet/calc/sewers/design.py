"""SEWER_DESIGN: the pipes of a sewer, how they run, and the criteria that they break."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from hydrosheet.calc.common.arguments import Viscosity
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.checks import design_rules
from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.criteria import (
    SHEAR,
    BySizeTable,
    CriteriaTable,
    Diameters,
    read_criteria,
)
from hydrosheet.calc.sewers.laying import Sewer
from hydrosheet.calc.sewers.levels import tailwaters
from hydrosheet.calc.sewers.loads import LOAD_COLUMNS
from hydrosheet.calc.sewers.pipes import SOURCE, TOPIC
from hydrosheet.calc.sewers.running import Design
from hydrosheet.calc.sewers.schedules import manhole_schedule, quantities
from hydrosheet.calc.sewers.storm_caquot import CAQUOT_COLUMNS
from hydrosheet.calc.sewers.storm_rational import RATIONAL_COLUMNS
from hydrosheet.calc.sewers.tree import Tree, key, read_tree, run_of
from hydrosheet.calc.sewers.verdicts import Rule, checks_report, reach_verdicts
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Table, TableResult, Text
from hydrosheet.core.quantities import ANGLE, DIAMETER, FLOW, LENGTH, NUMBER, SLOPE, VELOCITY
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Figure, Report, Rows
from hydrosheet.core.text import listing, quote
from hydrosheet.core.working import caution_rows

REACHES = columns.reaches_table(
    (*columns.PIPES, columns.DESIGN_FLOW, columns.MATERIAL, *columns.LOSSES),
    "Reaches: from, to, length, design_flow, and slope or ground_from and ground_to",
)
LOADS = Table(
    (columns.ID, columns.DESIGN_FLOW, replace(columns.DIAMETER_COLUMN, hints=None)),
    "Design flows by id, as SEWER_LOADS, STORM_RATIONAL or STORM_CAQUOT gives them",
    others=tuple(
        Column(name, Text("")) for name in {**LOAD_COLUMNS, **RATIONAL_COLUMNS, **CAQUOT_COLUMNS}
    ),
)

_RUNNING = {
    "slope": SLOPE,
    "capacity": FLOW,
    "full velocity": VELOCITY,
    "depth ratio": NUMBER,
    "velocity": VELOCITY,
}
_NAMES = {"id": None, "from": None, "to": None, "length": LENGTH}
_INVERTS = {"invert from": LENGTH, "invert to": LENGTH}
_GROUNDS = {"ground from": LENGTH, "ground to": LENGTH}
_COVERS = {"cover from": LENGTH, "cover to": LENGTH}

# The tables that have a row for each reach, by `output`.
BY_REACH = {
    "reaches": ResultColumns(
        {"id": None, "design flow": FLOW, "diameter": DIAMETER, **_RUNNING, **_INVERTS, **_COVERS}
        | {"drop": LENGTH, "check": None}
    ),
    "pipes": ResultColumns(
        {**_NAMES, "diameter": DIAMETER, "slope": SLOPE, **_INVERTS, "design flow": FLOW}
        | {**_GROUNDS, "n": NUMBER, "roughness": DIAMETER, "gamma": NUMBER, "loss k": NUMBER}
        | {"angle": ANGLE, "bench": None, "tailwater": LENGTH}
    ),
    "hydraulics": ResultColumns(
        {"id": None, "design flow": FLOW, "size": PIPE_SIZE, **_RUNNING}
        | {"cleansing velocity": VELOCITY, "cleansing shear": SHEAR, "note": None, "verdict": None}
    ),
    "schedule": ResultColumns(
        {**_NAMES, "size": PIPE_SIZE, "material": None, "slope": SLOPE, "1 in": NUMBER}
        | {**_GROUNDS, **_INVERTS, "depth from": LENGTH, "depth to": LENGTH, **_COVERS}
    ),
}
PROFILE_COLUMNS = ResultColumns(
    {"manhole": None, "reach": None}
    | dict.fromkeys(("chainage", "ground", "crown", "water", "invert"), LENGTH)
)
_OUTPUTS = (*BY_REACH, "summary", "profile", "manholes", "quantities", "checks")
# The summary's length is permanent, so it lists these only where their criteria are given.
_LISTED_IF_CHECKED = ("manhole spacing", "drop")


def _from_loads(loads: Rows, reaches: Rows, tree: Tree) -> tuple[Floats, Floats]:
    """The flow of each reach, and its diameter where either table has one."""
    for column in ("id", "design_flow"):
        if column not in loads.given:
            raise InputError(f"loads has no {quote(column)} column")
    places = {key(name): row for row, name in enumerate(loads["id"])}
    for reach, name in enumerate(tree.ids):
        if key(name) not in places:
            raise InputError(f"loads has no row for {quote(name)}").at(reaches.place(reach))
    rows = np.array([places[key(name)] for name in tree.ids], dtype=int)
    typed = reaches["diameter"]
    return loads["design_flow"][rows], np.where(np.isnan(typed), loads["diameter"][rows], typed)


def _by_reach(design: Design) -> dict[str, Any]:
    """Every column that a table of reaches may show."""
    rows, sewer, pipes = design.rows, design.sewer, design.pipes
    rules = design_rules(design)
    as_typed = ("from", "to", "length", "material", "angle", "bench")
    walls = {name: np.asarray(values) for name, values in sewer.walls._asdict().items()}
    notes = np.where(sewer.existing, "existing", np.where(design.head_reaches, "head reach", ""))
    return {
        "id": design.tree.ids,
        **{name: rows[name] for name in as_typed},
        **{name: np.where(values > 0, values, np.nan) for name, values in walls.items()},
        "design flow": design.flow,
        "diameter": pipes.diameter,
        "size": pipes.diameter,
        "slope": pipes.slope,
        "1 in": 1 / pipes.slope,
        "capacity": design.capacity,
        "full velocity": design.full_velocity,
        "depth ratio": design.running.depth_ratio,
        "velocity": design.running.velocity,
        "cleansing velocity": design.cleansing.velocity,
        "cleansing shear": design.cleansing.shear,
        "invert from": pipes.invert_from,
        "invert to": pipes.invert_to,
        "ground from": sewer.ground_from,
        "ground to": sewer.ground_to,
        "depth from": design.depth_from,
        "depth to": design.depth_to,
        "cover from": design.cover_from,
        "cover to": design.cover_to,
        "drop": design.drop,
        "loss k": rows["loss_k"],
        "tailwater": tailwaters(rows, design.tree),
        "note": notes.tolist(),
        "check": reach_verdicts(rules, len(rows), advice=False),
        "verdict": reach_verdicts(rules, len(rows)),
    }


def _summary(design: Design) -> Report:
    tree = design.tree
    figures = [
        Figure("reaches", len(tree.ids)),
        Figure("length", design.rows["length"].sum(), LENGTH),
        Figure("outfalls", len(tree.outfalls)),
        Figure("outfall manholes", listing(tree.outfalls)),
    ]
    by_word: dict[str, list[Rule]] = {}
    for rule in design_rules(design):
        if rule.advisory is not True:
            by_word.setdefault(rule.word or rule.name, []).append(rule)
    for word, rules in by_word.items():
        failing = np.flatnonzero(np.any([rule.failing for rule in rules], axis=0))
        if failing.size:
            figures.append(Figure(word, f"FAIL: {listing(tree.ids[at] for at in failing)}"))
        elif not np.isnan([rule.margin for rule in rules]).all():
            figures.append(Figure(word, "PASS"))
        elif word not in _LISTED_IF_CHECKED:
            figures.append(Figure(word, "not checked"))
    return Report(figures=figures)


def _profile(design: Design, start: str) -> Report:
    """Two rows for each reach, so that a step at a manhole is drawn upright."""
    rows, sewer, pipes = design.rows, design.sewer, design.pipes
    path = np.array(run_of(rows, design.tree, start) if len(rows) else [], dtype=int)

    def both(at_from: Any, at_to: Any) -> Any:
        return np.column_stack([np.asarray(at_from)[path], np.asarray(at_to)[path]]).ravel()

    invert, diameter = both(pipes.invert_from, pipes.invert_to), pipes.diameter[path].repeat(2)
    return PROFILE_COLUMNS.report(
        {
            "manhole": both(rows["from"], rows["to"]).tolist(),
            "reach": both(design.tree.ids, design.tree.ids).tolist(),
            "chainage": both(np.zeros(len(rows)), rows["length"]).cumsum(),
            "ground": both(sewer.ground_from, sewer.ground_to),
            "crown": invert + diameter,
            "water": invert + diameter * design.running.depth_ratio[path].repeat(2),
            "invert": invert,
        }
    )


@declare(
    topic=TOPIC,
    formula="from the heads down, the smallest stock pipe that carries the flow, "
    "laid as shallow as the criteria allow, with crowns or inverts matched",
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
    output: Annotated[str, Choice(_OUTPUTS, "Table to return")] = "reaches",
    start: Annotated[str, Text("Manhole at which the profile starts; the farthest if blank")] = "",
    by_size: BySizeTable = None,
    band: Annotated[
        float, Number(LENGTH, "Height of each band of depth, for quantities", least=0.1, most=100)
    ] = 0.5,
) -> Annotated[Report, TableResult("Pipes, levels and checks", dimensional=True)]:
    """Diameters, slopes, invert levels and checks for a tree of gravity sewers.

    Give one of n, roughness and gamma, as an argument or a column. A diameter, slope or invert
    that is filled in is kept and checked; the rest are designed. A pipe follows the ground at
    min_cover (1 m if none is given), no flatter than min_slope and self-cleansing need (0.002 if
    neither is given), and starts deeper where max_slope would be passed. Cover is to the inside
    of the crown. Flow is uniform: for backwater, pass the output "pipes" to SEWER_GRADE_LINE.
    "checks" gives each criterion's governing value and where it occurs.
    """
    tree = read_tree(reaches)
    wall = Wall(n, roughness, gamma, viscosity)
    sewer = Sewer(reaches, tree, wall, diameters, read_criteria(criteria, by_size))
    flows = reaches["design_flow"]
    if loads is not None:
        flows, sewer.given_diameter = _from_loads(loads, reaches, tree)
    reaches.refuse(
        np.isnan(flows), "it has no design_flow: fill it in, or give loads", "design_flow"
    )
    for reach in tree.order:
        sewer.lay(reach, lambda _: flows[reach])  # noqa: B023 (it is called at once)
    design = Design(sewer, flows)
    caution_rows(
        reaches,
        np.isnan(reaches["slope"]) & (design.pipes.slope > 0.2),
        "its levels give a slope of over 20%: check them, and its length",
    )
    match output:
        case "summary":
            return _summary(design)
        case "profile":
            return _profile(design, start)
        case "manholes":
            return manhole_schedule(design)
        case "quantities":
            return quantities(design, band)
        case "checks":
            return checks_report(design_rules(design), tree.ids)
    return BY_REACH[output].report(_by_reach(design), beside=reaches)
