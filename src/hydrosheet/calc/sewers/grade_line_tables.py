"""SEWER_GRADE_LINE: its table of pipes, and its tables of levels and checks."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import Viscosity
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.grade_line import GradeLine, Losses
from hydrosheet.calc.sewers.long_section import long_section
from hydrosheet.calc.sewers.pipes import TOPIC
from hydrosheet.calc.sewers.tree import run_of
from hydrosheet.calc.sewers.verdicts import Rule, checks_report, reach_verdicts
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, TableResult, Text
from hydrosheet.core.quantities import LENGTH, NUMBER, SLOPE
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows

_NEEDED = (columns.DIAMETER_COLUMN, columns.INVERT_FROM, columns.INVERT_TO, columns.DESIGN_FLOW)
REACHES = columns.reaches_table(
    (
        columns.REACH_LENGTH,
        *(replace(column, required=True) for column in _NEEDED),
        *columns.GROUNDS,
        replace(columns.TAILWATER, hints=("tailwater",)),
        *columns.LOSSES,
        *columns.WALLS,
        replace(columns.SLOPE_COLUMN, kind=Number(SLOPE, "Slope, where the inverts are rounded")),
    ),
    "Pipes: from, to, length, diameter, invert_from, invert_to and design_flow; and ground_from, "
    "loss_k and tailwater",
)
_LEVELS = ("ground", "water level", "energy level", "freeboard")
_LINES = ("HGL from", "HGL to", "EGL from", "EGL to")
GRADE_COLUMNS = ResultColumns(
    {"id": None, "manhole": None}
    | dict.fromkeys((*_LEVELS, *_LINES), LENGTH)
    | {"state": None, "check": None}
)


def _rules(line: GradeLine, min_freeboard: float) -> list[Rule]:
    freeboard = line.freeboard
    over_crown = np.array([water.depth_from for water in line.water]) - line.rows["diameter"]
    return [
        Rule("flooding", freeboard, "min", 0.0, LENGTH),
        Rule("freeboard", freeboard, "min", min_freeboard or np.nan, LENGTH),
        Rule("surcharge", over_crown, "max", 0.0, LENGTH, advisory=True),
    ]


def _levels(line: GradeLine, rules: list[Rule]) -> Report:
    rows, waters = line.rows, line.water
    values = {
        "id": line.tree.ids,
        "manhole": rows["from"],
        "ground": line.ground_from,
        "water level": [water.level for water in waters],
        "energy level": [water.energy for water in waters],
        "freeboard": line.freeboard,
        "state": [water.state for water in waters],
    }
    depths = {"from": [w.depth_from for w in waters], "to": [w.depth_to for w in waters]}
    for end, depth in depths.items():
        values[f"HGL {end}"] = rows[f"invert_{end}"] + depth
        heads = [line.velocity_head(reach, each) for reach, each in enumerate(depth)]
        values[f"EGL {end}"] = values[f"HGL {end}"] + heads
    verdicts = reach_verdicts(rules, len(rows))
    values["check"] = np.where(np.isnan(line.ground_from), "no ground level", verdicts).tolist()
    return GRADE_COLUMNS.report(values, beside=rows)


@declare(
    topic=TOPIC,
    formula="from each outfall up: friction where a pipe is full, dy/dx = (S0 − Sf)/(1 − Fr²) "
    "where it is not, and a loss at each manhole",
    source=f"{HEC22}, sections 9.1.6 and 9.4",
    example=(
        [
            ["from", "to", "length", "diameter", "invert from", "invert to", "flow", "tailwater"],
            ["A", "B", 100, 0.4, 10, 9.5, 0.2, None],
            ["B", "O", 100, 0.5, 9.5, 9, 0.3, 11],
        ],
        "SI",
        0.013,
    ),
)
def sewer_grade_line(
    reaches: Annotated[Rows, REACHES],
    n: WallN = 0.0,
    method: Annotated[
        str,
        Choice(("k", "hec22"), "Losses at manholes", aliases={"HEC-22": "hec22", "FHWA": "hec22"}),
    ] = "k",
    output: Annotated[str, Choice(("reaches", "checks", "profile"), "Table to return")] = "reaches",
    min_freeboard: Annotated[
        float,
        Number(LENGTH, "Minimum height of the ground above the water", least=0, most=10),
    ] = 0.0,
    loss_k: Annotated[float, replace(columns.LOSS_K, help="loss_k, where a row has none")] = 0.0,
    bench: Annotated[str, replace(columns.BENCH, help="bench, where a row has none")] = "flat",
    start: Annotated[str, Text("Manhole at which the profile starts; the farthest if blank")] = "",
    end: Annotated[str, Text("Manhole at which the profile ends; the outfall if blank")] = "",
    most: Annotated[
        float, Number(NUMBER, "Maximum number of reaches in the profile", least=1, whole=True)
    ] = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
) -> Annotated[Report, TableResult("Water levels and freeboard", dimensional=True)]:
    """Hydraulic and energy grade lines up a tree of sewers, with the level in every manhole.

    SEWER_DESIGN's output "pipes" is such a table. Give one of n, roughness and gamma, as an
    argument or a column. tailwater is a level, on an outfall's row; blank is a free outfall.
    "water level" is in the reach's upstream manhole. By "k" it is the grade line at the pipe's
    head plus loss_k V²/2g. By "hec22" it is the energy level of the FHWA method, which reads
    angle, bench and ground_from. A level above the ground is the head that the flow would need:
    no water is taken to spill.
    """
    line = GradeLine(reaches, Wall(n, roughness, gamma, viscosity), Losses(method, loss_k, bench))
    rules = _rules(line, min_freeboard)
    if output == "checks":
        return checks_report(rules, reaches["from"])
    if output == "profile":
        run = run_of(reaches, line.tree, start, end)
        return long_section(line, run[: int(most) or None])
    return _levels(line, rules)
