"""The points of a long section: ground, manholes, pipes and grade lines along one run."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydrosheet.calc.sewers.grade_line import GradeLine
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.quantities import LENGTH
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report

SECTION_COLUMNS = ResultColumns(
    {"manhole": None, "pipe": None}
    | dict.fromkeys(("chainage", "ground", "depth", "crown", "invert", "HGL", "EGL"), LENGTH)
)
_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
ROWS_FOR_A_REACH = len(_SHARES) + 1


def _label(name: str, diameter: float, slope: float) -> str:
    """As a drawing writes it: inches and per cent with feet, and mm and 1 in n with metres."""
    if LENGTH.symbol(units_in_use.get()) == "ft":
        return f"{name}: {diameter / 0.0254:.3g} in, {slope:.2%}"
    gradient = f"1 in {1 / slope:.0f}" if 1e-5 < slope < 0.1 else f"{slope:.1%}"
    return f"{name}: {1000 * diameter:.0f} mm, {gradient}"


def _points(line: GradeLine, run: list[int]) -> Iterator[dict[str, Any]]:
    """A row for each manhole, at its water level, and five along the pipe that leaves it."""
    rows, chainage = line.rows, 0.0
    for reach in run:
        pipe, water = line.pipes[reach], line.water[reach]
        ends = {
            "chainage": (chainage, chainage + rows["length"][reach]),
            "ground": (line.ground_from[reach], line.ground_to[reach]),
            "invert": (rows["invert_from"][reach], rows["invert_to"][reach]),
        }
        for share in _SHARES:
            point: dict[str, Any] = {
                name: start + share * (end - start) if share else start
                for name, (start, end) in ends.items()
            }
            depth = line.depth_along(reach, share)
            point |= {"crown": point["invert"] + pipe.diameter, "HGL": point["invert"] + depth}
            point["EGL"] = point["HGL"] + line.velocity_head(reach, depth)
            if share == 0:
                yield _manhole(point, rows["from"][reach], water.level, water.energy)
            if share == 0.5:
                point["pipe"] = _label(line.tree.ids[reach], pipe.diameter, pipe.slope)
            yield point
        chainage = point["chainage"]
    if run:
        level = max(line.level_below(run[-1]), point["HGL"])
        yield _manhole(point, rows["to"][run[-1]], level, np.fmax(level, point["EGL"]))


def _manhole(point: dict[str, Any], name: str, level: float, energy: float) -> dict[str, Any]:
    depth = point["ground"] - point["invert"]
    return point | {"manhole": name, "depth": depth, "HGL": level, "EGL": energy}


def long_section(line: GradeLine, run: list[int]) -> Report:
    points = list(_points(line, run))
    return SECTION_COLUMNS.report(
        {
            name: [point.get(name, "" if quantity is None else np.nan) for point in points]
            for name, quantity in SECTION_COLUMNS.items()
        }
    )
