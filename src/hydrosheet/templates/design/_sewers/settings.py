"""The sections of the sheet Design that both sewers have: pipes, criteria and the grade line."""

from collections.abc import Sequence

from hydrosheet.calc.pipes.stock import STOCK
from hydrosheet.calc.sewers.access_holes import BENCHES
from hydrosheet.calc.sewers.presets import LIMIT_COLUMNS, PRESETS, SOURCE_COLUMNS, UNSOURCED
from hydrosheet.core.quantities import DIAMETER, LENGTH
from hydrosheet.templates.design._limits import customary
from hydrosheet.templates.model import (
    AnyItem,
    Block,
    Criterion,
    Input,
    Result,
    Section,
    Spill,
    Table,
)
from hydrosheet.templates.picking import every_column

# The arguments that SEWER_DESIGN and STORM_RATIONAL both take, in order; and their last one.
PIPE_ARGUMENTS = "units, wall_n, wall_k, wall_gamma, 0, stock.size.headed, limits"
BY_SIZE = "stock[from_size:longest_reach]"

# Each criterion's label, and its decimals.
_CRITERIA = {
    "min_diameter": ("Minimum diameter", 0),
    "max_depth_ratio": ("Maximum depth of flow over diameter", 2),
    "min_slope": ("Minimum slope", 4),
    "max_slope": ("Maximum slope", 4),
    "min_full_velocity": ("Minimum velocity when full", 2),
    "min_shallow_velocity": ("Minimum velocity at 0.2 D", 2),
    "cleansing_velocity": ("Minimum velocity at the cleansing flow", 2),
    "cleansing_shear": ("Minimum shear stress at the cleansing flow", 3),
    "cleansing_share": ("Cleansing flow over design flow", 2),
    "flush_flow": ("Minimum cleansing flow", 2),
    "head_slope": ("Head reaches: slope that counts as cleansing", 4),
    "min_velocity": ("Minimum velocity at the design flow", 2),
    "max_velocity": ("Maximum velocity at the design flow", 2),
    "min_water_depth": ("Minimum depth of water at the design flow", 2),
    "min_cover": ("Minimum cover, to the inside of the crown", 2),
    "max_depth": ("Maximum depth to the invert", 2),
    "max_length": ("Maximum manhole spacing", 0),
    "drop": ("Fall across each manhole", 2),
    "drop_pipe": ("Drop above which a drop pipe is needed", 2),
    "max_drop": ("Maximum drop at a manhole", 2),
}
_WALLS = {
    "wall_n": ("Manning", "n"),
    "wall_k": ("Colebrook", "roughness"),
    "wall_gamma": ("Bazin", "gamma"),
}


def pipe_section(gamma: float) -> Section:
    def of_law(law: str) -> str:
        return f'=law = "{law}"'

    return Section(
        "Pipes",
        [
            Input("law", "Law of flow", "Manning", choices=["Manning", "Colebrook", "Bazin"]),
            Input(
                "n",
                "Manning's n",
                0.013,
                low=0.008,
                high=0.05,
                optional=True,
                needed_if=of_law("Manning"),
                note="For Manning. A pipe's own goes on the sheet Details",
            ),
            Input(
                "roughness",
                "Wall roughness",
                1.5,
                DIAMETER,
                above=0,
                optional=True,
                needed_if=of_law("Colebrook"),
                note="For Colebrook, with water at 10 °C",
            ),
            Input(
                "gamma",
                "Bazin's γ",
                gamma,
                "m^½",
                low=0.06,
                high=1.75,
                optional=True,
                needed_if=of_law("Bazin"),
                note="For Bazin",
            ),
            Input("usual_material", "Material", text=True, optional=True, note="For the schedule"),
            Input(
                "series",
                "Stock sizes",
                "As the preset",
                choices=["As the preset", *(name for name in STOCK if name != "aziz")],
                note="Or type your own on the sheet Stock",
            ),
            Input("matched", "Level across a manhole", "crowns", choices=["crowns", "inverts"]),
            Input(
                "outfalls",
                "Number of outfalls",
                1,
                low=1,
                whole=True,
                note="A misspelt manhole shows as one more",
            ),
        ],
    )


def _preset(name: str, column: str) -> str:
    return f'INDEX(presets.{column}, MATCH("{name}", presets.criterion, 0))'


def criteria_section(kind: str, more: Sequence[Criterion] = ()) -> Section:
    criteria = [
        Criterion(
            name,
            label,
            f"={_preset(name, 'value')}",
            LIMIT_COLUMNS[name] or "",
            digits=digits,
            note=f"={_preset(name, 'source')}",
            optional=True,
            high=1 if name in ("max_depth_ratio", "cleansing_share") else None,
        )
        for name, (label, digits) in _CRITERIA.items()
    ]
    return Section(
        "Criteria",
        [
            Input("source", "Preset from", "Budapest", choices=list(PRESETS[kind])),
            *criteria,
            *more,
        ],
        note="A blank is no limit; to lift a minimum, type 0. A head reach is a pipe of the "
        "minimum size. The clauses of Ten States and Water UK were checked against quotations of "
        "them. Your own authority's rules come first.",
    )


def grade_section(loss_k: float, clause: str, storm: bool) -> Section:
    fhwa: list[AnyItem] = [
        Input("losses", "Losses at manholes by", "K", choices=["K", "HEC-22"]),
        Input("usual_bench", "HEC-22: floor of the manholes", "flat", choices=list(BENCHES)),
    ]
    return Section(
        "Grade line and quantities",
        [
            *(fhwa if storm else ()),
            Criterion("usual_k", "Loss at a manhole, K in K V²/2g", loss_k, digits=2, note=clause),
            customary("min_freeboard", "Minimum freeboard", 0.3, LENGTH, note=UNSOURCED),
            Input("band", "Bands of depth, for the quantities", 0.5, LENGTH, above=0, default=True),
        ],
    )


def argument_blocks(kind: str) -> list[Block]:
    """The preset, and the wall and criteria as the functions take them."""
    walls = [
        Result(name, name, f'=IF(law = "{law}", IF({cell} = "", "", {cell}), 0)')
        for name, (law, cell) in _WALLS.items()
    ]
    series = Result("preset_series", "Series", f"={_preset('stock', 'value')}", text=True)
    sources = Spill(
        f'=SEWER_CRITERIA(source, units, "{kind}", "sources")',
        every_column(SOURCE_COLUMNS),
    )
    limits = [
        Result(f"the_{name}", name, f"={name}", quantity or "", needs="", optional=True)
        for name, quantity in LIMIT_COLUMNS.items()
    ]
    limits.append(Result("the_match", "match", "=matched"))
    return [
        Section("Wall and stock", [*walls, series]),
        Table("presets", "Preset", [sources], size=len(LIMIT_COLUMNS) + 1),
        Table("limits", "Criteria", limits, size=1),
    ]
