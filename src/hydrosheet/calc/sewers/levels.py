"""The levels and slopes that a table of reaches gives, once they are seen to agree."""

import numpy as np

from hydrosheet.calc.sewers.tree import Tree, key
from hydrosheet.core.arrays import Flags, Floats
from hydrosheet.core.errors import InputError
from hydrosheet.core.messages import worded
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import fold, listing, quote

LEVEL_TOLERANCE = 0.011  # m: two levels rounded to the centimetre

_YES = {"yes", "y", "x", "1", "true", "existing", "ex", "oui", "si", "sim"}
_NO = {"", "no", "n", "0", "false", "new", "proposed", "non", "nao"}


def _by_manhole(rows: Rows, what: str, columns: dict[str, str]) -> dict[str, float]:
    """A level for each manhole that has one. `columns` gives the end that each is typed for."""
    known: dict[str, tuple[float, int, str]] = {}
    for column, end in columns.items():
        for reach in np.flatnonzero(~np.isnan(rows[column])).tolist():
            name, level = rows[end][reach], rows[column][reach]
            first, other, typed_as = known.setdefault(key(name), (level, reach, column))
            if abs(level - first) > LEVEL_TOLERANCE:
                both = worded("{one:length}, but {other:length}", {"one": level, "other": first})
                there = rows.where(other, typed_as)
                problem = f"the {what} at manhole {quote(name)} is {both} on {there}"
                raise InputError(problem).at(rows.place(reach, column))
    return {name: level for name, (level, _, _) in known.items()}


def _at(levels: dict[str, float], manholes: list[str]) -> Floats:
    return np.array([levels.get(key(name), np.nan) for name in manholes], dtype=float)


def ground_levels(rows: Rows) -> tuple[Floats, Floats]:
    """The ground at each end of each reach, or NaN. A manhole's level need be typed only once."""
    levels = _by_manhole(rows, "ground", {"ground_from": "from", "ground_to": "to"})
    return _at(levels, rows["from"]), _at(levels, rows["to"])


def complete_ground_levels(rows: Rows, tree: Tree) -> tuple[Floats, Floats]:
    """`ground_levels`, of which there are all or none. An outfall to open water needs none."""
    ground_from, ground_to = ground_levels(rows)
    if np.isnan([ground_from, ground_to]).all():
        return ground_from, ground_to
    open_water = ~np.isnan([rows["tailwater"], rows["invert_to"]]).all(axis=0)
    lacking = {
        "from": np.isnan(ground_from),
        "to": np.isnan(ground_to) & ~(tree.is_last & open_water),
    }
    for end, missing in lacking.items():
        if missing.any():
            reach = int(missing.argmax())
            raise InputError(
                f"manhole {quote(rows[end][reach])} has no ground level, though others have: "
                f"fill in ground_{end}, or check the manhole's name. An outfall to a pond or "
                "stream needs only its tailwater or invert_to"
            ).at(rows.place(reach, f"ground_{end}"))
    return ground_from, ground_to


def tailwaters(rows: Rows, tree: Tree) -> Floats:
    """The water level at each reach's outfall; NaN if it is free, or the reach has none."""
    rows.refuse(
        ~np.isnan(rows["tailwater"]) & ~tree.is_last,
        f"it has a tailwater, but does not end at an outfall ({listing(tree.outfalls)})",
        "tailwater",
    )
    return _at(_by_manhole(rows, "tailwater", {"tailwater": "to"}), rows["to"])


def slope_disagrees(rows: Rows) -> Flags:
    """Where a typed slope is not that of the two inverts, even allowing for their rounding."""
    fall = rows["invert_from"] - rows["invert_to"]
    return abs(fall - rows["slope"] * rows["length"]) > LEVEL_TOLERANCE + 0.02 * abs(fall)


def slopes(rows: Rows) -> Floats:
    """Each reach's slope from its two inverts, or as typed; NaN where it has neither.

    Rounded inverts cannot give the slope of a short, flat pipe: there a typed slope is kept.
    """
    fall = rows["invert_from"] - rows["invert_to"]
    steep = abs(fall) > rows["length"]
    rows.refuse(steep, "the inverts differ by more than the length", "invert_to")
    rounded = abs(fall - rows["slope"] * rows["length"]) > 0.1 * abs(fall)
    typed = np.isnan(fall) | (rounded & ~slope_disagrees(rows))
    return np.where(typed, rows["slope"], fall / rows["length"])


def given_slopes(rows: Rows) -> Floats:
    """`slopes`, for a design: every pipe falls, and NaN leaves its slope to be chosen."""
    given = slopes(rows)
    rows.refuse(
        given <= 0,
        "invert_to is not below invert_from. SEWER_GRADE_LINE takes a flat or adverse pipe",
        "invert_to",
    )
    problem = "the slope does not match the two inverts: clear one of the three"
    rows.refuse(slope_disagrees(rows), problem, "slope")
    return given


def existing_pipes(rows: Rows) -> Flags:
    """The pipes that are already in the ground, each of which must be described in full."""
    words = [fold(text) if text else "" for text in rows["existing"]]
    unclear = np.array([word not in _YES and word not in _NO for word in words], dtype=bool)
    rows.refuse(unclear, 'existing must be "yes", "no" or blank', "existing")
    existing = np.array([word in _YES for word in words], dtype=bool)
    for column in ("diameter", "invert_from", "invert_to"):
        problem = f"an existing pipe needs its {column}"
        rows.refuse(existing & np.isnan(rows[column]), problem, column)
    return existing
