"""Sewer criteria from codes and manuals, each value with the place that states it."""

from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common.criteria import CRITERIA
from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.criteria import LIMITS
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, TableResult
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.quantities import LENGTH, SLOPE
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report

_FOOT, _INCH = 0.3048, 0.0254
UNSOURCED = "No source: common practice"

Stated = dict[str, tuple[float, str]]  # each limit in SI, and its clause


class Preset(NamedTuple):
    """`by_size` has rows of diameter, minimum slope and manhole spacing, with their clauses."""

    stock: str
    limits: Stated
    by_size: tuple[tuple[float, float, float], ...] = ()
    by_size_clauses: tuple[str, str] = ("", "")


def _customary(**limits: float) -> Stated:
    return {name: (value, UNSOURCED) for name, value in limits.items()}


def _taught(source: str, clause: str) -> Stated:
    """What DESIGN_CRITERION has from a teaching text."""
    stated = {name: CRITERIA.get(f"sewer_{name}", (None, {}))[1] for name in LIMITS}
    return {name: (values[source], clause) for name, values in stated.items() if source in values}


_METRIC = _customary(min_cover=1.2, max_depth=6, max_length=120, max_drop=2.5, drop_pipe=0.6)
_US = _customary(min_cover=3 * _FOOT, max_depth=20 * _FOOT, max_drop=15 * _FOOT)
_BUDAPEST = _taught("Budapest", "Budapest manual, section 9") | _customary(head_slope=0.003)
_REZAK = _taught("Rezak", "Rezak, V.7")
_FOUL = _customary(max_depth_ratio=0.75) | {"min_full_velocity": _REZAK["min_full_velocity"]}
_STORM = _customary(max_depth_ratio=0.9, min_diameter=0.3, max_velocity=3, min_full_velocity=1)

# Inches, and per cent. From 48 inches the rule is 3 ft/s when full, here at an n of 0.013.
# The spacing is stated up to 30 inches, and is kept above that.
_TEN_STATES_SLOPES = {8: 0.40, 10: 0.28, 12: 0.22, 15: 0.15, 18: 0.12, 21: 0.10, 24: 0.08}
_TEN_STATES_SLOPES |= {27: 0.067, 30: 0.058, 33: 0.052, 36: 0.046, 39: 0.041, 42: 0.037}
_TEN_STATES_SLOPES |= {48: 0.069, 60: 0.052, 72: 0.041}
_TEN_STATES = Preset(
    "us_sewer",
    _US
    | _customary(max_depth_ratio=0.75, max_length=500 * _FOOT)
    | {
        "min_diameter": (8 * _INCH, "Ten States Standards (2014), 33.1"),
        "min_full_velocity": (2 * _FOOT, "Ten States Standards (2014), 33.41"),
        "max_velocity": (10 * _FOOT, "Ten States Standards (2014), 33.45"),
        "drop_pipe": (24 * _INCH, "Ten States Standards (2014), 34.2"),
    },
    tuple(
        (inches * _INCH, per_cent / 100, (400 if inches <= 15 else 500) * _FOOT)
        for inches, per_cent in _TEN_STATES_SLOPES.items()
    ),
    ("Ten States Standards (2014), 33.41", "Ten States Standards (2014), 34.1"),
)
_HEC22 = Preset(
    "us_sewer",
    _US
    | _customary(max_velocity=15 * _FOOT, max_length=1000 * _FOOT)
    | {
        "min_diameter": (18 * _INCH, "HEC-22 (4th edition), example 9.2"),
        "min_full_velocity": (3 * _FOOT, "HEC-22 (4th edition), 9.2.3"),
        "min_cover": (3 * _FOOT, "HEC-22 (4th edition), 9.2.4"),
        "max_depth_ratio": (1, "HEC-22 (4th edition), 9.3"),
    },
    tuple(
        (inches * _INCH, np.nan, feet * _FOOT)
        for inches, feet in {12: 300, 27: 400, 42: 500, 60: 1000}.items()
    ),
    ("", "HEC-22 (4th edition), table 8.1"),
)


def _water_uk(clause: str) -> str:
    return f"Water UK guidance (2022), {clause}"


_WATER_UK_FOUL = {
    "min_diameter": (0.15, _water_uk("B6.1")),
    "cleansing_velocity": (0.75, _water_uk("B6.9")),
    "cleansing_share": (1 / 3, _water_uk("B6.9")),
    "head_slope": (1 / 150, _water_uk("B6.9, for 10 dwellings or more")),
    "max_depth_ratio": (0.75, _water_uk("B3.1.4")),
    "min_cover": (1.2, _water_uk("B5.1.7, under highways")),
    "max_length": (90, _water_uk("B5.2.6")),
}
_WATER_UK_STORM = {
    name: (value, "No source: UK practice")
    for name, value in {
        "min_diameter": 0.15,
        "min_full_velocity": 1,
        "max_depth_ratio": 1,
        "max_length": 90,
    }.items()
}
_NBR_9649 = {
    name: (value, "NBR 9649 (1986); its clause was not checked")
    for name, value in {
        "cleansing_shear": 1.0,
        "flush_flow": 0.0015,
        "max_depth_ratio": 0.75,
        "max_velocity": 5,
        "min_cover": 0.9,
    }.items()
}

PRESETS = {
    "foul": {
        "Budapest": Preset("sewer", _METRIC | _BUDAPEST | _FOUL),
        "Rezak": Preset("sewer", _METRIC | _REZAK | _FOUL),
        "Ten States": _TEN_STATES,
        "Water UK": Preset("uk_sewer", _METRIC | _WATER_UK_FOUL),
        "NBR 9649": Preset("sewer_150", _METRIC | _customary(min_diameter=0.15) | _NBR_9649),
    },
    "storm": {
        "Budapest": Preset("sewer", _METRIC | _BUDAPEST | _STORM),
        "Rezak": Preset("sewer", _METRIC | _REZAK | _STORM),
        "HEC-22": _HEC22,
        "Water UK": Preset("uk_sewer", _METRIC | _WATER_UK_STORM),
    },
}
_CODES = tuple({**PRESETS["foul"], **PRESETS["storm"]})
_ALIASES = {"BME": "Budapest", "10 States": "Ten States", "GLUMRB": "Ten States", "DCG": "Water UK"}

LIMIT_COLUMNS = ResultColumns(
    {name: kind.quantity for name, kind in LIMITS.items()} | {"min_diameter": PIPE_SIZE}
)
SIZE_COLUMNS = ResultColumns({"diameter": PIPE_SIZE, "min_slope": SLOPE, "max_length": LENGTH})
SOURCE_COLUMNS = ResultColumns(dict.fromkeys(("criterion", "value", "unit", "source")))


def _sources(preset: Preset) -> Report:
    units = units_in_use.get()
    by_size = dict(zip(("min_slope", "max_length"), preset.by_size_clauses, strict=True))
    lines: list[tuple[str, float | str, str, str]] = []
    for name, quantity in LIMIT_COLUMNS.items():
        assert quantity is not None
        value, clause = preset.limits.get(name, (np.nan, ""))
        if by_size.get(name):
            clause = f"By size: {by_size[name]}"
        lines.append((name, float(quantity.from_si(value, units)), quantity.symbol(units), clause))
    lines.append(("stock", preset.stock, "", ""))
    return SOURCE_COLUMNS.from_lines(lines)


@declare(
    topic="Look-ups",
    formula="the values that the code states, and customary ones where it states none",
    source="FHWA HEC-22; Rezak; the Budapest manual; and, as others quote them, the Ten States "
    "Standards, Water UK's Design and Construction Guidance and NBR 9649",
    example=("Ten States",),
)
def sewer_criteria(
    code: Annotated[str, Choice(_CODES, "The code or manual", aliases=_ALIASES)],
    sewer: Annotated[
        str,
        Choice(tuple(PRESETS), "Kind of sewer", aliases={"sanitary": "foul", "surface": "storm"}),
    ] = "foul",
    output: Annotated[
        str, Choice(("criteria", "by size", "sources"), "Table to return")
    ] = "criteria",
) -> Annotated[Report, TableResult("The criteria", dimensional=True)]:
    """A code's criteria for sewers, as the tables criteria and by_size of SEWER_DESIGN.

    "sources" gives each value's clause, or says that it has none, and names the series of
    STOCK_DIAMETERS that goes with the code. Your own authority's rules come first.
    """
    if code not in PRESETS[sewer]:
        other = "storm" if sewer == "foul" else "foul"
        raise InputError(f'{code} is for {other} sewers: give "{other}" as sewer, after units')
    preset = PRESETS[sewer][code]
    if output == "sources":
        return _sources(preset)
    if output == "by size":
        return SIZE_COLUMNS.from_lines(preset.by_size)
    return LIMIT_COLUMNS.from_lines([[preset.limits.get(name, (np.nan,))[0] for name in LIMITS]])
