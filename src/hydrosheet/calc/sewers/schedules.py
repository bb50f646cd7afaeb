"""What goes on the drawing: the schedules of pipes and manholes, and the quantities."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil, floor, isnan
from typing import Any

import numpy as np

from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.running import Design
from hydrosheet.calc.sewers.tree import key
from hydrosheet.core.quantities import LENGTH, NUMBER
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report
from hydrosheet.core.working import require

MANHOLE_COLUMNS = ResultColumns(
    {
        "manhole": None,
        "ground": LENGTH,
        "invert": LENGTH,
        "depth": LENGTH,
        "pipes in": None,
        "pipe out": None,
        "largest pipe": PIPE_SIZE,
        "drop": LENGTH,
        "note": None,
    }
)
QUANTITY_COLUMNS = ResultColumns(
    {
        "item": None,
        "size": PIPE_SIZE,
        "material": None,
        "deeper than": LENGTH,
        "up to": LENGTH,
        "length": LENGTH,
        "number": NUMBER,
    }
)
_MOST_BANDS = 500


def _is_existing_manhole(design: Design, reach: int) -> bool:
    """The manhole at a reach's head is there already if any existing pipe meets it."""
    return bool(design.sewer.existing[[reach, *design.tree.incoming[reach]]].any())


def _manhole_depths(design: Design) -> list[float]:
    """To the lowest invert, which is the outlet's unless there is a backfall."""
    return np.fmax(design.depth_from, design.tree.of_inlets(design.depth_to, np.fmax)).tolist()


def manhole_schedule(design: Design) -> Report:
    """The manhole at the head of each reach, in the table's order, then the outfalls."""
    rows, tree, pipes = design.rows, design.tree, design.pipes
    largest = np.fmax(pipes.diameter, tree.of_inlets(pipes.diameter, np.fmax))
    invert = np.fmin(pipes.invert_from, tree.of_inlets(pipes.invert_to, np.fmin))
    lines: list[tuple[Any, ...]] = []
    for reach, (name, inlets) in enumerate(zip(rows["from"], tree.incoming, strict=True)):
        notes = {
            "head": not inlets,
            "existing": _is_existing_manhole(design, reach),
            "drop pipe": design.drop[reach] > design.sewer.criteria.drop_pipe,
        }
        ground = design.sewer.ground_from[reach]
        joined = ", ".join(tree.ids[inlet] for inlet in inlets), tree.ids[reach]
        note = ", ".join(word for word, holds in notes.items() if holds)
        levels = ground, invert[reach], ground - invert[reach]
        lines.append((name, *levels, *joined, largest[reach], design.drop[reach], note))
    arriving = defaultdict(list)
    for reach in np.flatnonzero(tree.is_last).tolist():
        arriving[key(rows["to"][reach])].append(reach)
    for name in tree.outfalls:
        inlets = arriving[key(name)]
        ground, lowest = design.sewer.ground_to[inlets[0]], pipes.invert_to[inlets].min()
        joined = ", ".join(tree.ids[inlet] for inlet in inlets), ""
        size = pipes.diameter[inlets].max()
        lines.append((name, ground, lowest, ground - lowest, *joined, size, np.nan, "outfall"))
    return MANHOLE_COLUMNS.from_lines(lines)


def _band_of(depth: float, band: float) -> int:
    """From 0 for the shallowest; -1 if the depth is unknown. A band includes its deeper end."""
    return -1 if isnan(depth) else max(ceil(depth / band - 1e-9) - 1, 0)


def _shares(one: float, other: float, band: float) -> Iterator[tuple[int, float]]:
    """The share of a pipe in each band, where its depth runs evenly between those of its ends."""
    shallow, deep = float(np.fmin(one, other)), float(np.fmax(one, other))
    if _band_of(shallow, band) == _band_of(deep, band):
        yield _band_of(deep, band), 1.0
        return
    for at in range(max(floor(shallow / band + 1e-9), 0), _band_of(deep, band) + 1):
        top = max(at * band, shallow) if at else shallow
        yield at, (min((at + 1) * band, deep) - top) / (deep - shallow)


def quantities(design: Design, band: float) -> Report:
    """New pipes by size, material and depth to the invert; then new manholes by depth."""
    deepest = np.nan_to_num([design.depth_from, design.depth_to]).max(initial=0)
    require(
        deepest <= _MOST_BANDS * band,
        "a pipe {d:.4g length} deep makes too many bands of {b:length}: check the levels",
        d=deepest,
        b=band,
    )
    lengths: dict[tuple[float, str, int], float] = defaultdict(float)
    manholes: dict[int, int] = defaultdict(int)
    for reach, depth in enumerate(_manhole_depths(design)):
        if not _is_existing_manhole(design, reach):
            manholes[_band_of(depth, band)] += 1
        if not design.sewer.existing[reach]:
            kind = round(design.pipes.diameter[reach], 9), design.rows["material"][reach]
            for at, share in _shares(design.depth_from[reach], design.depth_to[reach], band):
                lengths[*kind, at] += share * design.rows["length"][reach]

    def depths(at: int) -> tuple[float, float]:
        return (at * band, (at + 1) * band) if at >= 0 else (np.nan, np.nan)

    lines = [
        ("pipe", size, material, *depths(at), length, np.nan)
        for (size, material, at), length in sorted(lengths.items())
    ]
    lines += [("manhole", np.nan, "", *depths(at), np.nan, manholes[at]) for at in sorted(manholes)]
    return QUANTITY_COLUMNS.from_lines(lines)
